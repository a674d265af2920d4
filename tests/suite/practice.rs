//! Practice as a student meets it: in a terminal, through a pipe, and as a workbook.

use crate::libreoffice::{Cells, Package, recalculate};
use std::io::Write;
use std::process::{Command, Stdio};

/// Standard output, standard error and the exit status.
fn practise(arguments: &[&str], typed: &[u8]) -> (String, String, i32) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lifesheet"));
    command
        .arg("practice")
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(typed).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (text(output.stdout), text(output.stderr), output.status.code().unwrap())
}

/// The words of the line that starts with `first`.
fn row<'a>(screen: &'a str, first: &str) -> Vec<&'a str> {
    let line = screen.lines().find(|line| line.starts_with(first));
    line.unwrap_or_else(|| panic!("no `{first}` in:\n{screen}")).split_whitespace().collect()
}

#[cfg(unix)]
mod in_a_terminal {
    use super::row;
    use crate::terminal::Terminal;

    const PROMPT: &str = "\n> ";

    /// Enters a line, and reads up to the next prompt.
    fn say(terminal: &mut Terminal, line: &str) -> String {
        terminal.enter(line);
        terminal.until(PROMPT)
    }

    /// The premium of gerber-3-t01, worked here from the givens on the screen.
    fn premium(screen: &str) -> f64 {
        let given = |name| {
            row(screen, &format!("    {name} = "))[2].replace(',', "").parse::<f64>().unwrap()
        };
        let exponent = given("δ") * (given("ω") - given("x"));
        given("S") * (1.0 - (-exponent).exp()) / exponent
    }

    #[test]
    fn a_run_is_played_to_its_score() {
        let mut terminal =
            Terminal::start(&["practice", "gerber-3-t01", "--seed", "5", "--count", "3"]);
        let screen = terminal.until(PROMPT);
        assert!(
            screen.starts_with("Practice: 3 questions, seed 5")
                && screen.contains("four significant figures")
        );
        assert!(
            screen.contains("Question 1 of 3")
                && screen.trim_end().ends_with("Give the net single premium."),
            "{screen}"
        );

        let first = premium(&screen);
        let (thousands, rest) = ((first / 1000.0).floor(), first % 1000.0);
        assert!(say(&mut terminal, "a lot").starts_with("Not marked: `a lot` is not a number"));
        assert!(say(&mut terminal, "hint").starts_with("Hint 1 of 4\nReaching age x"));
        let screen = say(&mut terminal, &format!("{thousands},{rest:05.1}"));
        assert!(
            screen.starts_with("Right.") && screen.contains("Working") && !screen.contains("book"),
            "{screen}"
        );

        let screen = say(&mut terminal, &(premium(&screen) * 1.01).to_string());
        assert!(
            screen.starts_with("Wrong.") && screen.contains("So far 1 of 2 right."),
            "{screen}"
        );

        terminal.enter(&format!("{:.3e}", premium(&screen)));
        let (screen, status) = terminal.finish();
        assert_eq!((row(&screen, "insurance"), status), (vec!["insurance", "2", "3", "1"], 0));
    }

    #[test]
    fn a_rate_needs_its_sign_and_the_end_of_input_gives_the_score() {
        let mut terminal = Terminal::start(&["practice", "gerber-1-t04", "--count", "2"]);
        let value: f64 = row(&terminal.until(PROMPT), "    V = ")[2].parse().unwrap();
        let percent = 200.0 * ((1.0 + 1.0 / value).powf(0.25) - 1.0);
        assert!(say(&mut terminal, &format!("{percent:.3}")).contains("is ambiguous"));
        assert!(say(&mut terminal, &format!("{percent:.3}%")).starts_with("Right."));
        terminal.end_input();
        let (screen, status) = terminal.finish();
        assert_eq!((row(&screen, "total"), status), (vec!["total", "1", "1", "0"], 0));
    }
}

#[test]
fn the_printed_seed_gives_the_same_run_again() {
    let typed = b"\xef\xbb\xbfskip\r\n\xff\n\nSKIP\nquit\nskip\n";
    let (first, errors, status) = practise(&["net", "premiums"], typed);
    assert_eq!((row(&first, "total"), &*errors, status), (vec!["total", "0", "2", "0"], "", 0));
    assert_eq!(practise(&["premiums", "--seed", row(&first, "Practice:")[4]], typed).0, first);
}

#[test]
fn a_wrong_topic_or_count_is_refused() {
    let (screen, errors, status) = practise(&["reserfes"], b"");
    assert!(
        screen.is_empty() && errors.contains("did you mean `reserves`?") && status == 1,
        "{errors}"
    );
    assert_eq!(practise(&["--count", "0"], b"").2, 2);
    assert_eq!(row(&practise(&["--list"], b"").0, "annuities").last(), Some(&"gerber-4"));
}

#[test]
fn the_index_and_the_errata_are_not_stale() {
    for (name, fresh) in lifesheet::exercises::pages().unwrap() {
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(name);
        let committed = std::fs::read_to_string(path).unwrap().replace('\r', "");
        let mut pairs = committed.split('\n').zip(fresh.split('\n'));
        assert!(
            committed.lines().count() == fresh.lines().count()
                && pairs.all(|(before, now)| crate::generated::is_same(before, now)),
            "docs/{name} is stale; run `cargo run -- generate .`"
        );
    }
}

fn text(cells: &Cells, sheet: &str, cell: &str) -> String {
    cells
        .values
        .get(&(sheet.to_owned(), cell.to_owned()))
        .map(ToString::to_string)
        .unwrap_or_default()
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_marks_what_is_typed_into_the_workbook() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("practice.xlsx");
    // Enough questions for every exercise to be asked.
    assert_eq!(
        practise(&["--seed", "1", "--count", "100", "-o", path.to_str().unwrap()], b"").2,
        0
    );
    let (stored, untouched) = (Cells::read(&path), Package::open(&path));

    // Each part's row among the questions, its topic and its true answer.
    let part = |row: usize| {
        let mark = stored.formulas.get(&("Solutions".to_owned(), format!("F{row}")))?;
        let at = |column| format!("{column}{row}");
        let asked = mark.rsplit('$').next().unwrap().to_owned();
        Some((asked, text(&stored, "Solutions", &at("B")), stored.number("Solutions", &at("D"))))
    };
    let parts: Vec<(String, String, f64)> = (5..).map_while(part).collect();
    let is_rate = |row: &str| {
        stored.formulas[&("Questions".to_owned(), format!("G{row}"))].contains("% sign")
    };
    assert!(parts.len() > 100 && parts.iter().any(|(row, ..)| is_rate(row)));

    let (mut right, mut mixed, mut expected) = (untouched.clone(), untouched.clone(), Vec::new());
    for (place, (row, _, truth)) in parts.iter().enumerate() {
        let cell = format!("F{row}");
        right.set("Questions", &cell, format!("{truth:.3e}").parse().unwrap());
        let (typed, mark) = match place % 6 {
            _ if is_rate(row) => (Some(truth * 100.0), "Add the % sign"),
            0 => (Some(*truth), "Right"),
            1 => (Some(truth * 1.002), "Wrong"),
            2 => (Some(0.0), "Wrong"),
            3 => (Some(-truth), "Wrong"),
            4 => (None, "Type a number"),
            _ => (None, "Not answered"),
        };
        match typed {
            Some(number) => mixed.set("Questions", &cell, number),
            None if mark == "Type a number" => mixed.set_text("Questions", &cell, "no idea"),
            None => {}
        }
        expected.push(mark);
    }
    let files = recalculate(&[untouched, right, mixed], folder.path());
    let [untouched, right, mixed] = [0, 1, 2].map(|place| Cells::read(&files[place]));
    assert_eq!(stored.differences(&untouched), [""; 0]);

    let count = parts.len();
    for (cells, expected) in
        [(untouched, vec!["Not answered"; count]), (right, vec!["Right"; count]), (mixed, expected)]
    {
        let marks: Vec<String> =
            parts.iter().map(|(row, ..)| text(&cells, "Questions", &format!("G{row}"))).collect();
        assert_eq!(marks, expected);
        let right_in = |topic: &str| {
            let marked = parts.iter().zip(&marks).filter(|(_, mark)| *mark == "Right");
            marked.filter(|((_, own, _), _)| own == topic || topic == "total").count()
        };
        assert_eq!(text(&cells, "Questions", "G1"), format!("{} of {count}", right_in("total")));
        let last: usize = parts[count - 1].0.parse().unwrap();
        let topics = (last + 5..).map(|row| (row, text(&cells, "Questions", &format!("A{row}"))));
        let topics: Vec<_> = topics.take_while(|(_, topic)| !topic.is_empty()).collect();
        assert_eq!(topics.len(), 14);
        for (row, topic) in topics {
            assert_eq!(
                cells.number("Questions", &format!("B{row}")),
                right_in(&topic) as f64,
                "{topic}"
            );
        }
    }
}
