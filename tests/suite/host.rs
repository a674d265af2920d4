//! The library with its files in memory.

use crate::calc::Desk;
use lifesheet::calc::{self, Form, Options};
use lifesheet::cells::{Files, Sheet};
use lifesheet::host::Memory;
use lifesheet::portfolio::{Period, Shift};
use lifesheet::prelude::*;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread;

/// Live, as values, with a projection, as CSV, and for one policy.
fn jobs() -> Vec<(&'static str, Options)> {
    let changes: [(_, fn(&mut Options)); 5] = [
        ("live.xlsx", |_| {}),
        ("values.xlsx", |options| options.form = Form::Values),
        ("projected.xlsx", |options| options.shifts = vec![Shift::Mortality(0.1)]),
        ("rows.csv", |options| options.projection = Some(Period::Monthly)),
        ("one.xlsx", |options| options.policy = Some("P0007".to_owned())),
    ];
    let job = |(name, change): (&'static str, fn(&mut Options))| {
        let mut options = Options::default();
        change(&mut options);
        (name, options)
    };
    changes.map(job).into()
}

fn run_in_memory() -> Memory {
    let memory = Memory::new();
    let this_thread = thread::current().id();
    memory.run(|| {
        calc::save_sample("no folder/sample.xlsx").unwrap();
        for (name, mut options) in jobs() {
            options.output = Some(name.into());
            let watcher = |_| assert_eq!(thread::current().id(), this_thread);
            let report =
                calc::run_with_progress("no folder/sample.xlsx", &options, watcher).unwrap();
            assert!(report.is_complete() && report.valued > 0);
        }
    });
    memory
}

#[test]
fn calc_gives_in_memory_what_it_gives_on_the_disk() {
    let (memory, desk) = (run_in_memory(), Desk::with_sample());
    for (name, mut options) in jobs() {
        options.output = Some(desk.path(name));
        calc::run(desk.path("sample.xlsx"), &options).unwrap();
        let bytes = memory.get(name).unwrap();
        if name.ends_with(".csv") {
            assert!(bytes == std::fs::read(desk.path(name)).unwrap());
            continue;
        }
        std::fs::write(desk.path("from memory.xlsx"), bytes).unwrap();
        let [found, expected] = ["from memory.xlsx", name]
            .map(|name| crate::libreoffice::Cells::read(&desk.path(name)));
        assert!(found.values == expected.values && found.formulas == expected.formulas, "{name}");
    }
}

/// It starts itself again, alone in a process whose temporary folder does not exist.
#[test]
fn calc_in_memory_needs_no_file_no_temporary_folder_and_no_pool_of_threads() {
    const NAME: &str =
        "host::calc_in_memory_needs_no_file_no_temporary_folder_and_no_pool_of_threads";
    if std::env::var_os("LIFESHEET_TEST_ALONE").is_some() {
        assert!(tempfile::tempfile().is_err());
        assert_eq!(run_in_memory().paths().len(), 6);
        // This fails once anything has used the pool.
        assert!(rayon::ThreadPoolBuilder::new().build_global().is_ok());
        return;
    }
    let desk = Desk::new();
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["--exact", NAME])
        .current_dir(desk.folder())
        .env("LIFESHEET_TEST_ALONE", "1")
        .envs(["TMPDIR", "TMP", "TEMP"].map(|name| (name, desk.path("missing"))))
        .output()
        .unwrap();
    let text = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && text.contains("1 passed"), "{text}");
    assert_eq!(desk.folder().read_dir().unwrap().count(), 0);
}

#[test]
fn tables_books_and_cells_use_the_memory_too() -> Result<()> {
    let memory = Memory::new();
    memory.insert("q.csv", "age,qx\n60,0.1\n61,0.2\n62,1\n");
    memory.run(|| {
        Book::new().with(&LifeTable::open("./q.csv")?).save("book.xlsx")?;
        let mut sheet = Sheet::new(Files::reading_and_writing(""));
        let mut rate = || {
            sheet.enter("rate = q(61, table=\"q.csv\")");
            sheet.get("rate")?.quantity().map(|rate| rate.value())
        };
        assert!((rate()? - 0.2).abs() < 1e-15);
        memory.insert("q.csv", "age,qx\n60,0.1\n61,0.3\n62,1\n");
        assert!((rate()? - 0.3).abs() < 1e-15);
        let on_the_disk = Path::new(env!("CARGO_MANIFEST_DIR")).join("workbooks/portfolio.xlsx");
        assert!(
            Tables::open(on_the_disk).is_err_and(|error| error.message().contains("in memory"))
        );
        Ok::<(), Error>(())
    })?;
    assert_eq!(memory.paths(), ["book.xlsx", "q.csv"].map(PathBuf::from));
    assert!(LifeTable::open("q.csv").is_err(), "the disk serves again after the run");
    Ok(())
}

#[test]
fn an_input_in_memory_is_never_written_over() {
    let memory = Memory::new();
    memory.insert("in.csv", "plan,age,sum_assured\nwhole_life,40,1000\n");
    let mut options = Options::default();
    options.table = Some("sult".to_owned());
    options.interest = Some(0.05);
    options.output = Some("other/../in.csv".into());
    let error = memory.run(|| calc::run("in.csv", &options)).unwrap_err();
    assert!(error.message().contains("also an input"), "{error}");
}
