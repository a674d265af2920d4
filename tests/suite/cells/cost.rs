//! The size of what is built grows with the job. The benchmark `growth` measures time and memory.

use super::workbook::desk_with;
use super::{number, outcome, sheet};
use crate::calc::Desk;
use crate::libreoffice::{Cells, Package, recalculate};
use lifesheet::cells::{Files, Sheet};
use lifesheet::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

fn calculated(rows: &[(String, String)]) -> (Desk, String) {
    let rows: Vec<(&str, &str)> = rows.iter().map(|(name, text)| (&**name, &**text)).collect();
    let desk = desk_with(&rows);
    let run = desk.calc("in.xlsx -o out.xlsx").succeeds();
    (desk, run.out + &run.err)
}

/// The cells of the output whose text starts so.
fn count_of(desk: &Desk, start: &str) -> usize {
    let cells = Cells::read(&desk.path("out.xlsx"));
    cells.values.values().filter(|value| value.to_string().starts_with(start)).count()
}

fn rows(count: u32, formula: impl Fn(u32) -> String) -> Vec<(String, String)> {
    (0..count).map(|k| (format!("value_{k}"), formula(k))).collect()
}

#[test]
fn a_value_with_its_symbol_and_its_notes_needs_no_schedule() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let amount = move |time: &Quantity| {
        counter.fetch_add(1, Ordering::Relaxed);
        1 + time
    };
    let life = Basis::new(LifeTable::sult(), Interest::effective(0.05).unwrap()).life(40).unwrap();
    let value = life.value(annuity_due().term(50).amount_at(amount)).unwrap();
    let _ = (value.to_string(), value.notes());
    let before = calls.load(Ordering::Relaxed);
    assert!(value.explain().to_string().contains("Payments on survival"));
    assert!(calls.load(Ordering::Relaxed) >= before + 50, "the schedule was built already");
}

#[test]
fn growing_monthly_payments_by_years_equal_the_sum_of_the_payments() {
    for assumption in ["uniform", "constant_force", "balducci"] {
        let sheet = sheet(&[
            &format!("fractional_ages = \"{assumption}\""),
            "table = \"gerber\"",
            "t = (0..119) / 12",
            "amount = 1.03^floor(t)",
            "due = annuity_due(88, term=10, defer=2, m=12, growth=3%) \
             - sum(amount * v(t + 2) * p(88, t + 2)) / 12",
            "arrears = annuity_immediate(88, term=10, m=12, growth=3%) \
             - sum(amount * v(t + 1/12) * p(88, t + 1/12)) / 12",
            "death = endowment(88, 10, m=12, growth=3%) - 1.03^9 * pure_endowment(88, 10) \
             - sum(amount * v(t + 1/12) * q(88, 1/12, defer=t))",
            "life = annuity_immediate(90, m=12, growth=3%) \
             - sum(amount * v(t + 1/12) * p(90, t + 1/12)) / 12",
        ]);
        for gap in ["due", "arrears", "death", "life"] {
            assert!(number(&sheet, gap).abs() < 1e-10, "{gap} with {assumption}");
        }
    }
}

#[test]
fn a_hundred_growing_monthly_annuities_take_a_row_a_year() {
    let annuity = |k: u32| format!("annuity_due({}, m=12, growth={}%)", 20 + k % 60, 1 + k % 7);
    let (desk, said) = calculated(&rows(100, annuity));
    assert!(!said.contains("written as values"), "{said}");
    let cells = Cells::read(&desk.path("out.xlsx"));
    assert!((cells.number("Cells", "D104") - outcome(&annuity(99)).unwrap()).abs() < 1e-9);
    assert!(cells.values.len() < 100 * 110 * 5);
}

#[test]
fn beyond_the_limit_on_schedules_a_sum_is_a_value_with_a_note() {
    let (desk, said) = calculated(&rows(2, |k| format!("annuity_due({k}.5, m=365)")));
    assert!(said.contains("2 of the sums behind the cells are written as values"), "{said}");
    let found = Cells::read(&desk.path("out.xlsx")).number("Cells", "D6");
    assert_eq!(found, outcome("annuity_due(1.5, m=365)").unwrap());
}

#[test]
fn save_notes_the_sums_that_it_writes_as_values() {
    let folder = tempfile::tempdir().unwrap();
    let mut sheet = Sheet::new(Files::reading_and_writing(folder.path()));
    sheet.enter("daily = annuity_due(0.5, m=365)");
    let cell = sheet.enter("save(\"out.xlsx\")").cell;
    let said = sheet.value(cell).unwrap().to_string();
    assert!(said.contains("1 of the sums behind the cells"), "{said}");
}

#[test]
fn equal_bases_are_laid_out_once() {
    let formulas = [
        "sum(insurance(18..50, term=30, since=0, table=\"sssm\"))",
        "insurance(life(40, table=\"sssm\"))",
        "sum(insurance(40..45, table=\"gerber\", interest=3%))",
        "insurance(50, basis=basis(\"gerber\", 3%))",
        "insurance(40, table=scale_rates(\"sult\", 150%))",
        "insurance(50, table=scale_rates(\"sult\", 150%))",
    ];
    let (desk, _) = calculated(&rows(6, |k| formulas[k as usize].to_owned()));
    assert_eq!(count_of(&desk, "Commutation columns of"), 3);
}

const RATE_BOOK: [(&str, &str); 6] = [
    ("x", "40"),
    ("n", "20"),
    ("costs", "expenses(initial_per_policy=150, renewal_per_premium=3%)"),
    ("rate", "gross_premium(policy(x, \"term\", 1000, term=n, frequency=12, expenses=costs))"),
    ("by_term", "data_table(rate, x=20..60, n=[10, 20, 30])"),
    ("by_table", "data_table(rate, table=[\"sult\", \"gerber\"], x=20..60)"),
];

#[test]
fn a_rate_book_has_one_set_of_columns_for_each_table_which_can_be_an_axis() {
    let desk = desk_with(&RATE_BOOK);
    desk.calc("in.xlsx -o out.xlsx").succeeds();
    assert_eq!(count_of(&desk, "Commutation columns of"), 2);
    let cells = Cells::read(&desk.path("out.xlsx"));
    let on_working = cells.values.keys().filter(|(sheet, _)| sheet == "Working");
    let row =
        |(_, cell): &(String, String)| cell.trim_start_matches(char::is_alphabetic).parse::<u32>();
    assert!(on_working.map(|cell| row(cell).unwrap()).max().unwrap() < 2 * 275);

    let mut engine = sheet(&["one = column(by_table, \"table = gerber\", 40)"]);
    engine.enter_all(RATE_BOOK.map(|(name, formula)| format!("{name} = {formula}")));
    let from_table = number(&engine, "one");
    engine.enter("table = \"gerber\"");
    assert_eq!(from_table, number(&engine, "rate"));

    let idle =
        "data_table(q(x, n, table=\"sssm\"), x=20..22, n=[10, 15], table=[\"sult\", \"gerber\"])";
    let cell = engine.enter(idle).cell;
    let notes = engine.value(cell).unwrap().notes();
    assert!(matches!(&notes[..], [note] if note.starts_with("`table` makes no difference")));
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_recalculates_sums_by_years_and_shared_bases() {
    let formulas = [
        ("a", "annuity_immediate(60, m=12, growth=g)"),
        ("b", "endowment(50, 10, m=4, pattern=[1, 2, 3, 4, 5, 4, 3, 2, 1, 9])"),
        (
            "c_sum",
            "sum(annuity_due(60..62, table=\"gerber\")) + annuity_due(joint(60, 60), table=\"gerber\")",
        ),
        ("g", "2%"),
        ("interest", "4%"),
    ];
    let desk = desk_with(&formulas);
    desk.calc("in.xlsx -o out.xlsx").succeeds();
    let mut package = Package::open(&desk.path("out.xlsx"));
    package.set("Cells", "B8", 0.035);
    package.set("Cells", "B9", 0.06);
    let mut engine = sheet(&["g = 3.5%", "interest = 6%"]);
    engine.enter_all(formulas[..3].iter().map(|(name, formula)| format!("{name} = {formula}")));
    let recalculated = Cells::read(&recalculate(&[package], desk.folder())[0]);
    for (row, (name, _)) in (5..).zip(&formulas[..3]) {
        let found = recalculated.number("Cells", &format!("D{row}"));
        assert!((found / number(&engine, name) - 1.0).abs() < 1e-10, "{name}: {found}");
    }
}
