//! Cells that set a basis other than that of the policies.

use super::Desk;
use crate::libreoffice::Cells;

const WARNING: &str = "serves the cells only";
const MINERS: (&str, &str) = ("Miners", "age|qx\n40|0.125\n41|0.2\n42|0.3\n43|1");

fn desk_with(cell: &str) -> Desk {
    let desk = Desk::new();
    let policies = ("Policies", "plan|age|sum_assured|term\nterm|40|1000|1");
    let cells = format!("name|formula\nrate|q(40)\n{cell}");
    let basis = ("Basis", "interest|4%\ntable|sult");
    desk.put_book("in.xlsx", &[policies, basis, ("Cells", &cells), MINERS]);
    desk
}

#[test]
fn a_cell_that_differs_from_the_basis_of_the_policies_gets_a_warning() {
    let cases = [
        ("table|\"gerber\"", "valued on `sult`"),
        ("table|'Miners'", "valued on `sult`"),
        ("table|scale_rates(table(\"sult\"), 2)", "valued on `sult`"),
        ("table|constant_force(0.02)", "valued on `sult`"),
        ("interest|6%", "valued on 4%"),
        ("fractional_ages|\"balducci\"", "valued on `uniform`"),
        ("basis|basis(\"sult\", 6%)", "valued on `sult` at 4%"),
    ];
    for (cell, words) in cases {
        let desk = desk_with(cell);
        desk.calc("in.xlsx -o out.xlsx").succeeds().says(WARNING).says(words);
        let written = Cells::read(&desk.path("out.xlsx")).values;
        let mut summary = written.iter().filter(|((sheet, _), _)| sheet == "Summary");
        assert!(summary.any(|(_, text)| text.to_string().contains(words)), "{cell}");
        desk.calc("in.xlsx -o out.csv").succeeds().says(WARNING);
    }
}

#[test]
fn one_that_agrees_gets_none() {
    let cells = [
        "table|\"sult\"",
        "table|table(\"sult\")",
        "interest|0.04",
        "fractional_ages|\"uniform\"",
        "basis|basis(\"sult\", 4%)",
    ];
    for cell in cells {
        desk_with(cell).calc("in.xlsx").succeeds().never_says(WARNING);
    }
}

#[test]
fn without_policies_a_flag_that_loses_to_a_cell_is_named() {
    let desk = Desk::new();
    let cells = "name|formula\na|annuity_due(40)\ninterest|6%\ntable|\"gerber\"";
    desk.put_book("in.xlsx", &[("Cells", cells)]);
    desk.calc("in.xlsx --interest 3%").succeeds().says("`interest` serves the cells, in place");
    desk.calc("in.xlsx --table sult").succeeds().says("`table` serves the cells, in place");
    desk.calc("in.xlsx --table gerber --interest 6%").succeeds().never_says("warning");
    desk.calc("in.xlsx -o out.xlsx").succeeds().never_says("warning");
    desk.calc("out.xlsx").succeeds().never_says("warning");
}

#[test]
fn a_table_of_the_workbook_is_named_in_any_quotes() {
    for quoted in ["\"Miners\"", "'Miners'", "“Miners”", "‘Miners’"] {
        let desk = desk_with(&format!("theirs|q(40, table={quoted})"));
        desk.calc("in.xlsx -o out.xlsx").succeeds();
        let rate = Cells::read(&desk.path("out.xlsx")).number("Cells", "D6");
        assert!((rate - 0.125).abs() < 1e-15, "{quoted}: {rate}");
    }
}
