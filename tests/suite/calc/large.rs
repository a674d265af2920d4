//! Books of many batches, and runs that cannot finish.

use super::{Desk, number};
use lifesheet::prelude::*;
use std::fmt::Write;

const FLAGS: &str = "--table sult --interest 4%";

fn book(rows: usize) -> String {
    (0..rows).fold("id,plan,age,sum_assured,term,duration\n".to_owned(), |mut text, row| {
        let plan = ["term", "endowment", "annuity"][row % 3];
        writeln!(
            text,
            "P{row},{plan},{},{},{},{}",
            20 + row % 41,
            1000 + row,
            5 + row % 7,
            row % 5
        )
        .unwrap();
        text
    })
}

fn files(desk: &Desk) -> Vec<String> {
    let names = desk
        .folder()
        .read_dir()
        .unwrap()
        .map(|file| file.unwrap().file_name().into_string().unwrap());
    Vec::from_iter(names.collect::<std::collections::BTreeSet<_>>())
}

#[test]
fn rows_keep_their_order_and_no_result_depends_on_the_threads() -> Result<()> {
    let desk = Desk::new();
    desk.put("in.csv", &book(20_001));
    let on = |threads: &str| {
        let arguments =
            format!("calc in.csv {FLAGS} --projection yearly --shift mortality=10% -o out.csv");
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_lifesheet"));
        command
            .current_dir(desk.folder())
            .env("RAYON_NUM_THREADS", threads)
            .args(arguments.split(' '));
        (command.output().unwrap().stdout, std::fs::read(desk.path("out.csv")).unwrap())
    };
    let (summary, rows) = on("1");
    assert!((summary.clone(), rows) == on("5"));

    let records = PolicySheet::open(desk.path("in.csv"))?.records()?;
    let basis = Basis::new(LifeTable::sult(), Interest::effective(0.04)?);
    let shifted = Projection::yearly(&basis).sensitivities(&records, [Shift::Mortality(0.1)])?;
    assert!(String::from_utf8(summary).unwrap().contains(shifted.to_string().trim_end()));
    let run = desk.calc(&format!("in.csv {FLAGS}")).succeeds();
    assert!(
        run.err.contains("the results are values") && !run.err.contains('\u{1b}'),
        "{}",
        run.err
    );
    let stored = crate::libreoffice::Cells::read(&desk.path("in_results.xlsx"));
    let (rows, valued) = (desk.rows("in_results.xlsx"), basis.value_records(&records)?);
    assert_eq!(rows.len(), 20_001);
    for (place, (row, values)) in rows.iter().zip(valued.policies()).enumerate() {
        assert_eq!(row["id"], format!("P{place}"));
        // The table that is read back is rebuilt from its rates.
        assert!((number(row, "reserve") - values.reserve).abs() <= 1e-12 * values.single_premium);
        assert_eq!(stored.number("Results", &format!("I{}", place + 2)), values.reserve);
    }
    Ok(())
}

#[test]
fn a_fault_far_down_the_file_leaves_no_output() {
    let desk = Desk::new();
    desk.put("in.csv", &(book(5000) + "\"P,term,40,1000,10,0\n"));
    for output in ["out.csv", "out.xlsx"] {
        desk.calc(&format!("in.csv {FLAGS} --values -o {output}"))
            .fails_saying("row 5002 is never closed");
    }
    assert_eq!(files(&desk), ["in.csv"]);
}

#[test]
fn a_million_bad_rows_get_a_short_summary_and_do_not_fit_a_sheet() {
    let desk = Desk::new();
    desk.put("in.csv", &format!("age,sum_assured\n40,1\n{}", "200,1\n40,\n".repeat(524_288)));
    let arguments = format!("in.csv {FLAGS} --plan whole_life");
    desk.calc(&arguments).fails_saying("write a .csv file instead");
    assert_eq!(files(&desk), ["in.csv"]);

    let run = desk.calc(&format!("{arguments} -o out.csv")).fails_saying("cell A3: age 200");
    assert_eq!(run.err.matches("(and 524,287 more like it)").count(), 2, "{}", run.err);
    assert!(
        run.err.lines().count() < 5 && run.out.contains("1,048,576 rows left out"),
        "{}",
        run.out
    );
    let written = std::fs::read_to_string(desk.path("out.csv")).unwrap();
    assert_eq!(written.matches("cell ").count(), 1_048_576);
    assert!(written.lines().last().unwrap().contains("cell B1048578: `sum_assured`"));
}

#[cfg(unix)]
mod on_unix {
    use super::*;
    use std::process::{Command, Stdio};

    /// A limit on the size of files fails a write just as a full disk does.
    #[test]
    fn a_full_disk_leaves_the_earlier_output_and_nothing_else() {
        let desk = Desk::new();
        desk.put("many.csv", &book(3000));
        desk.put("few.csv", &book(1));
        for (input, output) in
            [("many.csv", "out.csv"), ("many.csv", "out.xlsx"), ("few.csv", "out.xlsx")]
        {
            desk.put(output, "earlier");
            let script = format!(
                "trap '' XFSZ; ulimit -f 16; exec \"$0\" calc {input} {FLAGS} --values -o {output}"
            );
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &script, env!("CARGO_BIN_EXE_lifesheet")])
                .env("TMPDIR", desk.folder());
            let run = shell.current_dir(desk.folder()).output().unwrap();
            let said = String::from_utf8(run.stderr).unwrap();
            assert!(said.starts_with(&format!("error: {output}: cannot write")), "{said}");
            assert_eq!((run.status.code(), said.lines().count()), (Some(1), 1), "{said}");
            assert_eq!(std::fs::read_to_string(desk.path(output)).unwrap(), "earlier");
        }
        assert_eq!(files(&desk), ["few.csv", "many.csv", "out.csv", "out.xlsx"]);
    }

    #[test]
    fn ctrl_c_leaves_the_earlier_output_and_nothing_else() {
        let desk = Desk::new();
        desk.put("in.csv", &book(300_000));
        desk.put("out.csv", "earlier");
        // A test runner in the background ignores the signal, and its children would too.
        let launch = "$SIG{INT} = $SIG{HUP} = 'DEFAULT'; exec @ARGV";
        let mut command = Command::new("perl");
        command.args(["-e", launch, env!("CARGO_BIN_EXE_lifesheet")]).current_dir(desk.folder());
        command.args(format!("calc in.csv {FLAGS} --projection monthly -o out.csv").split(' '));
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        while files(&desk).len() < 3 {
            assert!(child.try_wait().unwrap().is_none(), "it ended before it began its file");
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -INT {}", child.id())])
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert_eq!(files(&desk), ["in.csv", "out.csv"]);
        assert_eq!(std::fs::read_to_string(desk.path("out.csv")).unwrap(), "earlier");
    }

    #[test]
    fn a_terminal_shows_progress_once_the_work_lasts() {
        let desk = Desk::new();
        let (pipe, output) = (desk.path("in.csv"), desk.path("out.csv"));
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let paths = ["calc", pipe.to_str().unwrap(), "-o", output.to_str().unwrap()];
        let mut terminal = crate::terminal::Terminal::start(&Vec::from_iter(
            paths.into_iter().chain(FLAGS.split(' ')),
        ));
        // The input is held back until then.
        terminal.until("Reading");
        std::fs::write(&pipe, book(10)).unwrap();
        let (screen, status) = terminal.finish();
        assert!(screen.contains("Valued 10 rows.") && status == 0, "{screen}");
    }
}
