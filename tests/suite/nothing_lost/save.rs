//! What is written holds every formula, and can be read back.

use super::{CALC, POLICY_SHEET, desk};
use crate::calc::assert_same_results;
use crate::libreoffice::Cells;
use lifesheet::cells::{Files, Sheet};

/// What `save` says after these statements, the labels of its sheet from the top, and its cells.
fn saved(statements: &[&str]) -> (String, Vec<String>, Cells) {
    let desk = desk();
    let mut sheet = Sheet::new(Files::reading_and_writing(desk.folder()));
    for statement in statements {
        sheet.enter(statement);
    }
    let saving = sheet.enter("save(\"out.xlsx\")").cell;
    let message = sheet.value(saving).unwrap().to_string();
    let cells = Cells::read(&desk.path("out.xlsx"));
    let label = |row| cells.values.get(&("Working".to_owned(), format!("A{row}")));
    let labels = (1..300).map(|row| label(row).map(ToString::to_string).unwrap_or_default());
    (message, labels.collect(), cells)
}

#[test]
fn save_writes_every_formula_in_the_order_of_the_notebook() {
    let (message, labels, cells) = saved(&[
        "first = 2 * x",
        "annuity_due(x)",
        "x = 40",
        "rates = q([x, 50])",
        "first * 12",
        "6 * 7",
        "[1, 2] * x",
        "f(t) := t * x",
        "steps = f(0..2)",
        "pairs = [[x, 1], [2, x]]",
        "title = \"=Quote\"",
        "first = 3 * x",
    ]);
    assert_eq!(message, "Saved out.xlsx");
    let row_of = |label: &str| {
        let place = labels.iter().position(|found| found == label);
        1 + place.unwrap_or_else(|| panic!("no `{label}` in {labels:?}"))
    };
    let order = [
        "first",
        "annuity_due(x)",
        "rates",
        "first * 12",
        "6 * 7",
        "[1, 2] * x",
        "f(t) := t * x",
        "steps",
        "pairs, item 1",
        "pairs, item 2",
        "title = \"=Quote\"",
    ];
    assert!(order.map(row_of).is_sorted(), "{labels:?}");
    let cell_of = |label| format!("B{}", row_of(label));
    assert_eq!(cells.number("Working", &cell_of("first * 12")), 1440.0);
    assert_eq!(cells.number("Working", &cell_of("6 * 7")), 42.0);
    assert!((cells.number("Working", &cell_of("annuity_due(x)")) - 18.4578).abs() < 1e-4);
    for label in ["first * 12", "annuity_due(x)"] {
        assert!(cells.formulas.contains_key(&("Working".to_owned(), cell_of(label))), "{label}");
    }
}

#[test]
fn save_names_what_it_leaves_out() {
    let statements = ["x = 40", "bad = q(-1)", "1 / 0", "law = constant_force(0.02)"];
    let (message, labels, _) = saved(&statements);
    assert!(message.contains("failed: bad, 1 / 0. "), "{message}");
    assert!(message.ends_with("cannot hold their values: law"), "{message}");
    assert!(labels.contains(&statements[3].to_owned()));
}

#[test]
fn an_output_at_100_per_cent_or_more_is_read_back() {
    let desk = desk();
    for rate in ["100%", "150%", "1200%"] {
        for form in ["--formulas", "--values"] {
            desk.run(&format!("{CALC} {rate} {form} -o out.xlsx")).succeeds();
            desk.calc("out.xlsx -o again.xlsx").succeeds().never_says("warning");
            let expected = desk.rows(&format!("in.csv --table sult --interest {rate}"));
            assert_same_results(&desk.rows("again.xlsx"), &expected);
        }
        let cells = format!("name|formula\na|annuity_due(40)\ninterest|{rate}");
        desk.put_book("cells.xlsx", &[("Cells", &cells)]);
        let first = desk.calc("cells.xlsx -o out.xlsx").succeeds();
        let again = desk.calc("out.xlsx -o again.xlsx").succeeds();
        assert_eq!(first.out.lines().next(), again.out.lines().next());
    }
    let basis = "interest|4%\ntable|sult\ninitial_per_sum|120%";
    desk.put_book("in.xlsx", &[("Policies", POLICY_SHEET), ("Basis", basis)]);
    desk.calc("in.xlsx -o out.xlsx").succeeds();
    assert_same_results(&desk.rows("out.xlsx"), &desk.rows("in.xlsx"));
}

#[test]
fn a_bare_rate_stays_ambiguous_unless_it_is_the_most_that_our_cell_allows() {
    let desk = desk();
    let run = |basis: &str| {
        desk.put_book("in.xlsx", &[("Policies", POLICY_SHEET), ("Basis", basis)]);
        desk.calc("in.xlsx --table sult")
    };
    run("interest|1").fails_saying("ambiguous");
    run("interest|5\nformat_version|1").fails_saying("ambiguous");
    run("interest|1\nformat_version|1").succeeds().says("read as 100%");
}
