//! Our own sheets are known by what is in them, so a user's may have any name.

use super::{Desk, assert_same_results};

const NAMES: [&str; 7] =
    ["Working", "Working lives", "Workings", "Summary", "Totals", "Projection", "Results"];
const POLICIES: &str = "plan|age|sum_assured|term\nterm|40|1000|1";
const TABLE: &str = "age|qx\n40|0.125\n41|0.2\n42|0.3\n43|1";
const CELLS: (&str, &str) =
    ("Cells", "name|formula\nrate|q(40)\nother|q(40, table=table(\"gerber\"))");
/// With the version, as when a user adds sheets to an output.
const BASIS: (&str, &str) = ("Basis", "interest|0%\nformat_version|1");

#[test]
fn policies_and_tables_are_read_from_a_sheet_of_any_name() {
    let desk = Desk::new();
    for name in NAMES {
        for (policies, table) in [(name, "Mortality"), ("Policies", name)] {
            desk.put_book("in.xlsx", &[CELLS, BASIS, (policies, POLICIES), (table, TABLE)]);
            for line in ["in.xlsx -o out.xlsx", "out.xlsx -o again.xlsx"] {
                let out = desk.calc(line).succeeds().never_says("warning").out;
                let is_right = ["Valued 1 row", "125.00", "0.125"].map(|words| out.contains(words));
                assert_eq!(is_right, [true; 3], "{name}: {out}");
            }
        }
        desk.put_book("in.xlsx", &[CELLS, (name, TABLE)]);
        assert!(desk.calc("in.xlsx").succeeds().out.contains("0.125"), "{name}");
    }
}

#[test]
fn a_sheet_that_loses_to_another_is_named() {
    let desk = Desk::new();
    for winner in ["Policies", "Results"] {
        let sheets = [CELLS, BASIS, ("Working", POLICIES), (winner, POLICIES), ("Rates", TABLE)];
        desk.put_book("in.xlsx", &sheets);
        desk.calc("in.xlsx").succeeds().says("`Working` holds policies too");
        let chosen = desk.calc("in.xlsx --sheet Working").succeeds().never_says("warning");
        assert!(chosen.out.contains("Valued 1 row"));
    }
    let aside = TABLE.replace("0.125", "0.15");
    for name in ["Summary", "Working"] {
        let sheets = [CELLS, BASIS, ("Policies", POLICIES), (name, &aside), ("Rates", TABLE)];
        desk.put_book("in.xlsx", &sheets);
        let run = desk.calc("in.xlsx").succeeds().says(&format!("on the sheet `{name}`"));
        assert!(run.out.contains("125.00"), "{}", run.out);
        assert!(desk.calc(&format!("in.xlsx --pick {name}")).succeeds().out.contains("150.00"));
    }
}

#[test]
fn our_own_sheets_give_no_table_and_no_warning() {
    let desk = Desk::new();
    let cells = "name|formula\ngrid|data_table(rate, x=40..42)\nx|40\nrate|q(x)\n\
                 other|q(40, table=scale_rates(table(\"gerber\"), 2))";
    desk.put_book("in.xlsx", &[("Cells", cells), BASIS, ("Policies", POLICIES), ("Rates", TABLE)]);
    desk.calc("in.xlsx --projection yearly --totals-by age -o out.xlsx").succeeds();
    let sheets = crate::libreoffice::Cells::read(&desk.path("out.xlsx")).values.into_keys();
    assert!(sheets.into_iter().any(|(sheet, _)| sheet.starts_with("Working ")));
    desk.calc("out.xlsx -o again.xlsx").succeeds().never_says("warning");
    assert_same_results(&desk.rows("again.xlsx"), &desk.rows("in.xlsx"));
    desk.calc("out.xlsx --pick nothing").fails_saying("choose from `Rates`").never_says("Working");
}

#[test]
fn beside_the_table_of_a_book_a_users_working_sheet_is_read() {
    let desk = Desk::new();
    let of_book = "Life table: ours\n\nage|q\n|death rate\n40|0.1\n41|1";
    let titled = format!("My table\n\n{TABLE}");
    desk.put_book("in.xlsx", &[("ours", of_book), ("Working", &titled)]);
    assert!(desk.run("table in.xlsx").succeeds().never_says("skipped").out.contains("Working"));
}
