//! A message gives advice for the place where it is read, and the advice can be followed.

use crate::calc::Desk;
use lifesheet::Error;
use lifesheet::import::{PolicySheet, Tables};
use std::path::Path;
use std::process::Command;

fn desk() -> Desk {
    let desk = Desk::new();
    let rows = |row: fn(i32) -> String| (60..70).map(row).collect::<String>();
    let two = rows(|age| format!("{age},0.0{age},0.00{age}\n"));
    desk.put("two.csv", &format!("age,male qx,female qx\n{two}"));
    desk.put("high.csv", "age,qx\n10,40\n11,50\n12,600\n");
    desk.put("own.csv", "plan,age,worth\nwhole_life,40,1000\n");
    desk.put("bare.csv", "age,sum_assured\n40,1000\n");
    desk.put("dated.csv", "plan,dob,issue_date,sum_assured\nwl,01/02/1980,03/04/2020,1000\n");
    desk
}

/// Whether the program succeeded, and all that it printed.
fn run(desk: &Desk, arguments: &[&str]) -> (bool, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lifesheet"));
    let output = command.args(arguments).current_dir(desk.folder()).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
fn assert_says(text: impl ToString, words: &str) {
    let text = text.to_string();
    assert!(text.contains(words), "`{words}` is not in: {text}");
    assert!(words.contains("--") || !text.contains(" --"), "a flag is in: {text}");
}

#[test]
fn one_fault_is_worded_for_each_reader() {
    let desk = desk();
    let in_rust = Tables::open(desk.path("two.csv")).unwrap().only().map(drop).unwrap_err();
    assert_says(in_rust, "choose one with `TableOptions::pick`");
    let calc = ["calc", "bare.csv", "--plan=wl", "--interest=4%", "--table=two.csv"];
    assert_says(run(&desk, &calc).1, "choose one with --pick");
    assert_says(run(&desk, &["eval", "q(60)", "--table=two.csv"]).1, "choose one with --pick");
    assert_says(run(&desk, &["eval", "table(\"two.csv\")"]).1, "choose one with `pick=`");
    assert_says(run(&desk, &["table", "high.csv"]).1, "--scale 1000");
    let no_such_flag = run(&desk, &["eval", "q(60)", "--table=high.csv"]).1;
    assert_says(no_such_flag, "`scale=1000` in the statement `table = table(");
}

#[test]
fn notes_are_worded_for_their_reader_too() {
    let desk = desk();
    let notes = PolicySheet::open(desk.path("dated.csv")).unwrap().notes().concat();
    assert_says(notes, "`PolicyOptions::age_rule` changes that");
    let calc = ["calc", "dated.csv", "--interest=4%", "--table=sult", "--date-order=dmy"];
    assert_says(run(&desk, &calc).1, "--age-rule changes that");
    let cell = "policies(\"dated.csv\", date_order=\"dmy\")";
    assert_says(run(&desk, &["eval", cell]).1, "`age_rule=` changes that");
}

#[test]
fn rows_read_on_other_threads_keep_their_reader() {
    let desk = desk();
    let rows = "wl,01/02/1980,03/04/2020,1000\n".repeat(5000);
    desk.put("many.csv", &format!("plan,dob,issue_date,sum_assured\n{rows}"));
    run(&desk, &["calc", "many.csv", "--interest=4%", "--table=sult", "-oout.csv"]);
    let written = std::fs::read_to_string(desk.path("out.csv")).unwrap();
    assert_eq!(written.matches("--date-order dmy").count(), 5000);
}

#[test]
fn a_cell_inside_calc_is_advised_as_a_cell() {
    let desk = desk();
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet().set_name("Cells").unwrap();
    sheet.write_row_matrix(0, 0, [["name", "formula"], ["t", "table(\"two.csv\")"]]).unwrap();
    book.save(desk.path("cells.xlsx")).unwrap();
    assert_says(run(&desk, &["calc", "cells.xlsx"]).1, "choose one with `pick=`");
}

#[test]
fn the_advice_to_a_cell_can_be_followed() {
    let desk = desk();
    for (call, advice, followed) in [
        ("table(\"high.csv\"", "`scale=1000`", "scale=1000"),
        ("table(\"two.csv\"", "`pick=`", "pick=2, decimal=\"point\", expand=\"uniform\""),
        ("policies(\"bare.csv\"", "`plan=`", "plan=\"wl\", decimal=\"comma\""),
        (
            "policies(\"own.csv\"",
            "`columns=[\"sum_assured=HEADER\"]`",
            "columns=[\"sum_assured=worth\"]",
        ),
        ("policies(\"dated.csv\"", "`date_order=\"dmy\"`", "date_order=\"dmy\", age_rule=\"next\""),
    ] {
        assert_says(run(&desk, &["eval", &format!("{call})")]).1, advice);
        let (succeeded, text) = run(&desk, &["eval", &format!("{call}, {followed})")]);
        assert!(succeeded, "{text}");
    }
}

#[test]
fn a_cell_is_not_sent_to_a_rust_method() {
    let desk = desk();
    let many = "distribution(compound_poisson(claims([1], [1]), 900), \"convolution\")";
    assert_says(run(&desk, &["eval", many]).1, "`distribution(…, \"fft\")`");
    assert_says(run(&desk, &["eval", "add_force(table, -0.01)"]).1, "take less away");
}

/// Each line of the library that is not a comment, with its place.
fn lines_of_code(folder: &Path, lines: &mut Vec<(String, String)>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("bin") {
            lines_of_code(&path, lines);
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().starts_with("//"));
            lines
                .extend(code.map(|(n, line)| (format!("{}:{n}", path.display()), line.to_owned())));
        }
    }
}

#[test]
fn no_message_of_the_library_spells_out_a_flag() {
    let has_flag = |line: &str| {
        let ends =
            |(at, _): (usize, &str)| (line[..at].chars().last(), line[at + 2..].chars().next());
        line.match_indices("--").map(ends).any(|(before, after)| {
            before.is_some_and(|c| " \"`(".contains(c)) && after.is_some_and(char::is_lowercase)
        })
    };
    let mut lines = Vec::new();
    lines_of_code(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &mut lines);
    lines.retain(|(_, line)| has_flag(line));
    let (own, others): (Vec<_>, Vec<_>) =
        lines.iter().partition(|(at, _)| at.contains("advice.rs"));
    assert!(!own.is_empty(), "the search finds no flag at all");
    assert!(others.is_empty(), "name these options by `error::advice`: {others:#?}");
}

#[test]
fn the_lists_in_messages_have_one_order() {
    let message = |known: [&str; 4]| Error::unknown("cell", "z", known).to_string();
    assert_eq!(message(["c", "a", "b", "a"]), "there is no cell `z`; choose from `a`, `b`, `c`");
    assert_eq!(message(["b", "c", "a", "b"]), message(["a", "b", "c", "c"]));

    // Each process orders its hash maps anew.
    let desk = desk();
    for formula in [
        "x4 = 1; x2 = 1; x3 = 1; x1 = 1; x5 = 1; x9",
        "f4(t) := t; f2(t) := t; f3(t) := t; f1(t) := t; f9(1)",
        "f4(t) := t; f2(t) := t; f3(t) := t; f1(t) := t; help(\"f9\")",
        "a = b + c; b = c + d; c = d + a; d = a + b; a",
        "table(\"two.csv\", pick=\"zz\")",
    ] {
        let first = run(&desk, &["eval", formula]);
        assert!(!first.0 && (0..5).all(|_| run(&desk, &["eval", formula]) == first), "{first:?}");
    }
}
