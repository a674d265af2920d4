//! Formula cells: the engine, `lifesheet eval`, and the `Cells` sheet.

mod cost;
mod extremes;
mod functions;
mod key;
mod notes;
mod workbook;

use lifesheet::cells::{Files, Sheet, reference};
use std::process::Command;

fn sheet(statements: &[&str]) -> Sheet {
    let mut sheet = Sheet::new(Files::none());
    sheet.enter_all(statements);
    sheet
}

fn number(sheet: &Sheet, name: &str) -> f64 {
    sheet.get(name).and_then(|value| value.quantity()).unwrap().value()
}

fn outcome(formula: &str) -> lifesheet::Result<f64> {
    let mut sheet = sheet(&["x = 40"]);
    let cell = sheet.enter(formula).cell;
    Ok(sheet.value(cell)?.quantity()?.value())
}

/// The exit status of `lifesheet eval`, its standard output and its standard error.
fn run_eval(arguments: &[&str]) -> (i32, String, String) {
    let program = env!("CARGO_BIN_EXE_lifesheet");
    let output = Command::new(program).arg("eval").args(arguments).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

#[track_caller]
fn assert_refused(formula: &str, words: &str) {
    let error = outcome(formula).unwrap_err().to_string();
    assert!(error.contains(words), "`{words}` is not in: {error}");
}

#[test]
fn the_habits_of_excel_are_accepted() {
    let formulas = [
        ("=2^3", 8.0),
        ("SQRT(16)", 4.0),
        ("50% * 8", 4.0),
        ("count(30..60)", 31.0),
        ("(-2)^2", 4.0),
        ("IF(x >= 40, 1, 1/0)", 1.0),
        ("1 + 2 * 3", 7.0),
    ];
    for (formula, expected) in formulas {
        assert_eq!(outcome(formula).unwrap(), expected, "{formula}");
    }
}

#[test]
fn what_excel_and_the_textbooks_read_differently_needs_brackets() {
    assert_refused("-2^2", "bracket");
    assert_refused("2^3^2", "bracket");
}

#[test]
fn a_fault_names_its_place() {
    assert_refused("1 + * 2", "column 5");
    assert_refused("max(100,000)", "100_000");
    assert_refused("anuity_due(40)", "annuity_due");
    assert_refused("2 * intrest", "interest");
    assert_refused("annuity_due(40, trem=5)", "term");
    assert_refused("save(\"a.xlsx\")", "cannot write files");
    assert!(outcome("1 / 0").is_err() && outcome("sqrt(-1)").is_err());
}

#[test]
fn a_change_reaches_only_the_cells_that_read_it() {
    let mut sheet = sheet(&["c = b + 1", "b = 2 * a", "a = 1", "other = 7"]);
    assert_eq!(sheet.enter("a = 5").recalculated.len(), 2);
    assert_eq!(number(&sheet, "c"), 11.0);
}

#[test]
fn a_failed_cell_fails_its_dependents_until_it_is_mended() {
    let mut sheet = sheet(&["a = 1", "b = 2 * a", "other = 7"]);
    sheet.enter("a = 1 +");
    assert!(sheet.get("b").unwrap_err().to_string().contains("needs `a`"));
    assert_eq!(number(&sheet, "other"), 7.0);
    sheet.enter("a = 4");
    assert_eq!(number(&sheet, "b"), 8.0);
}

#[test]
fn a_circle_is_shown_as_its_chain() {
    let mut sheet = sheet(&["a = b", "b = c", "c = a", "d = a"]);
    assert!(sheet.get("a").unwrap_err().to_string().contains("a → b → c → a"));
    assert!(sheet.get("d").is_err());
    sheet.enter("c = 3");
    assert_eq!(number(&sheet, "d"), 3.0);
}

#[test]
fn limits_are_refusals_and_long_chains_fit_the_stack() {
    assert_refused(&format!("{}1{}", "(".repeat(3000), ")".repeat(3000)), "64");
    assert_refused(&"1+".repeat(5000), "8192");
    assert_refused("sum(1..1e9)", "10000");
    assert_eq!(outcome(&format!("{}1", "1+".repeat(4000))).unwrap(), 4001.0);
    let mut sheet = sheet(&["c0 = 1"]);
    sheet.enter_all((1..=20_000).map(|n| format!("c{n} = c{} + 1", n - 1)));
    sheet.enter("c0 = 2");
    assert_eq!(number(&sheet, "c20000"), 20_002.0);
}

#[test]
fn what_ifs_leave_their_cells_as_they_were() {
    let mut sheet = sheet(&[
        "x = 45",
        "premium = 100000 * endowment(x, 20) / annuity_due(x, term=20, m=12)",
        "rate = goal_seek(premium, 3000, by=interest)",
        "at_50 = column(data_table(premium, x=30..60), \"premium\", 50)",
        "a = 0",
        "b = 0",
        "best = index(minimise((a - 1)^2 + (b - a - 2)^2 + 1, by=[a, b]), 2)",
    ]);
    let (rate, at_50) = (number(&sheet, "rate"), number(&sheet, "at_50"));
    assert_eq!((number(&sheet, "interest"), number(&sheet, "x")), (0.05, 45.0));
    assert!((number(&sheet, "best") - 3.0).abs() < 1e-7);
    sheet.enter(&format!("interest = {rate}"));
    assert!((number(&sheet, "premium") - 3000.0).abs() < 1e-7);
    sheet.enter_all(["interest = 5%", "x = 50"]);
    assert_eq!(number(&sheet, "premium"), at_50);
}

#[test]
fn eval_prints_a_value_its_working_or_a_fault() {
    let eval = |arguments: &[&str]| {
        let (status, out, err) = run_eval(arguments);
        (Some(status), out + &err)
    };
    // The Standard Ultimate Life Table at 5% has ä_65 = 13.5498.
    let (status, text) = eval(&["annuity_due(65)"]);
    assert!(status == Some(0) && text.contains("13.549") && text.contains("sult"), "{text}");
    let (_, text) =
        eval(&["annuity_due(65)", "--table", "gerber", "--interest", "5%", "--explain"]);
    assert!(text.contains("N_65") && !text.contains("sult"), "{text}");
    let (status, text) = eval(&["annuity_due(65"]);
    assert!(status == Some(1) && text.contains("column"), "{text}");
}

#[test]
fn the_reference_page_is_not_stale() {
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/functions.md")).unwrap();
    assert!(page == reference(), "run `cargo run -- generate .`");
}

#[test]
fn makehams_law_is_found_from_old_ages_where_its_constant_hardly_shows() {
    let sheet = sheet(&[
        "seen = experience(60, 1000 + 0 * (0..29), -1000 * ln(p(60..89)))",
        "gap = q(60, table=graduated(fit_makeham(seen))) / q(60) - 1",
    ]);
    assert!(number(&sheet, "gap").abs() < 1e-6);
}
