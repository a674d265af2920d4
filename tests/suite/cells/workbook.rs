//! The `Cells` sheet, through `lifesheet calc`.

use super::{number, sheet};
use crate::calc::Desk;
use crate::libreoffice::{Cells, Package, recalculate};
use rust_xlsxwriter::Workbook;

/// In no order. Row 5 of the output is the first.
const QUOTE: [(&str, &str); 11] = [
    ("premium", "cover * endowment(x, n) / annuity_due(x, term=n, m=12)"),
    ("kept", "reserve(sold, 7)"),
    ("pension", "annuity_due(x, defer=n, m=12) + 100 * q(x, 5, defer=2)"),
    ("other", "insurance(x, m=continuous, table=\"sssm\", interest=3%)"),
    ("sold", "policy(x, \"endowment\", cover, term=n)"),
    ("x", "45"),
    ("n", "20"),
    ("cover", "100000"),
    ("interest", "4%"),
    ("table", "\"gerber\""),
    ("", "chart(reserves(sold))"),
];

pub(super) fn desk_with(rows: &[(&str, &str)]) -> Desk {
    let (desk, mut book) = (Desk::new(), Workbook::new());
    let sheet = book.add_worksheet().set_name("Cells").unwrap();
    sheet.write_row(0, 0, ["Name", "Formula", "Comment"]).unwrap();
    for (row, (name, formula)) in (1..).zip(rows) {
        sheet.write_row(row, 0, [*name, *formula, "=mine"]).unwrap();
    }
    book.save(desk.path("in.xlsx")).unwrap();
    desk
}

#[test]
fn the_output_keeps_the_formulas_and_can_be_run_again() {
    let desk = desk_with(&QUOTE);
    let first = desk.calc("in.xlsx -o one.xlsx").succeeds();
    let second = desk.calc("one.xlsx -o two.xlsx").succeeds();
    let premium = |out: &str| out.lines().next().unwrap().to_owned();
    assert_eq!(premium(&first.out), premium(&second.out));
    let (one, two) = (Cells::read(&desk.path("one.xlsx")), Cells::read(&desk.path("two.xlsx")));
    for cell in ["D5", "D6", "D7", "D8"] {
        assert!(
            (one.number("Cells", cell) / two.number("Cells", cell) - 1.0).abs() < 1e-12,
            "{cell}"
        );
    }
    let text = |cell: &str| two.values[&("Cells".to_owned(), cell.to_owned())].to_string();
    assert_eq!([text("B5"), text("F5")], [QUOTE[0].1, "=mine"]);
}

#[test]
fn a_failed_row_is_named_and_no_formula_writes_a_file() {
    let rows = [
        ("a", "1 +"),
        ("b", "2 * a"),
        ("good", "3 * 4"),
        ("", "save(\"stray.xlsx\")"),
        ("twice", "1"),
        ("twice", "2"),
        ("no name", "1"),
    ];
    let desk = desk_with(&rows);
    let mut run = desk.calc("in.xlsx -o out.xlsx");
    for words in [
        "B2",
        "needs `a`",
        "cannot write files",
        "2 rows are named `twice`",
        "`no name` cannot be a name",
    ] {
        run = run.fails_saying(words);
    }
    assert_eq!(Cells::read(&desk.path("out.xlsx")).number("Cells", "D7"), 12.0);
    assert!(!desk.path("stray.xlsx").exists());
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_recalculates_changed_inputs_to_the_values_of_the_engine() {
    let desk = desk_with(&QUOTE);
    desk.calc("in.xlsx -o out.xlsx").succeeds();
    let mut package = Package::open(&desk.path("out.xlsx"));
    let mut engine = sheet(&[]);
    engine.enter_all(QUOTE[..10].iter().map(|(name, formula)| format!("{name} = {formula}")));
    for (cell, name, value) in
        [("B10", "x", 52.0), ("B12", "cover", 7000.0), ("B13", "interest", 0.0625)]
    {
        package.set("Cells", cell, value);
        engine.enter(&format!("{name} = {value}"));
    }
    let recalculated = Cells::read(&recalculate(&[package], desk.folder())[0]);
    for (row, (name, _)) in (5..).zip(&QUOTE[..4]) {
        let found = recalculated.number("Cells", &format!("D{row}"));
        assert!((found / number(&engine, name) - 1.0).abs() < 1e-10, "{name}: {found}");
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn in_libreoffice_cells_beside_policies_follow_the_basis_and_its_tables() {
    let desk = Desk::with_sample();
    desk.calc("sample.xlsx -o out.xlsx").succeeds();
    let mut package = Package::open(&desk.path("out.xlsx"));
    package.set_named("interest", 0.061);
    package.set("Female", "B58", 0.0345);
    package.set("Cells", "B7", 25.0);
    let saved = recalculate(&[package], desk.folder()).remove(0);
    std::fs::copy(&saved, desk.path("saved.xlsx")).unwrap();
    desk.calc("saved.xlsx -o again.xlsx").succeeds();
    let [before, live, again] =
        [desk.path("out.xlsx"), saved, desk.path("again.xlsx")].map(|file| Cells::read(&file));
    for cell in (9..=14).map(|row| format!("D{row}")) {
        let [before, live, again] =
            [&before, &live, &again].map(|cells| cells.number("Cells", &cell));
        assert!(
            (live / again - 1.0).abs() < 1e-10 && (live / before - 1.0).abs() > 1e-3,
            "{cell}: {live}"
        );
    }
}
