//! Workbooks made from results.

use crate::libreoffice::{Cells, Package, recalculate};
use lifesheet::prelude::*;
use std::path::PathBuf;
use tempfile::TempDir;

fn saved(book: &Book) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("book.xlsx");
    book.save(&path).unwrap();
    (folder, path)
}

/// The formula beside a label on the sheet of loose results.
fn formula_beside<'a>(cells: &'a Cells, label: &str) -> &'a str {
    let ((sheet, cell), _) = cells.values.iter().find(|(_, value)| **value == *label).unwrap();
    &cells.formulas[&(sheet.clone(), cell.replace('A', "B"))]
}

/// A loan, with awkward names, a very long sum, a limit at i = 0 and text that looks like a
/// formula.
fn loan(rate: f64) -> Book {
    let (i, amount) = (given("i", rate), given("c", 1000));
    let discount = || (1 / (1 + &i)).named("v");
    let limit = i.is_equal_to(0).choose(5, ((1 - discount().pow(5)) / &i).named("a"));
    let payment = (&amount / limit).named("P");
    let balances: Vec<Quantity> =
        std::iter::successors(Some(amount), |owed| Some(owed / discount() - &payment))
            .take(6)
            .collect();
    let schedule = Schedule::new("=1+1")
        .rows_named("=id", ["=1+1", "<b>x</b>", "007"])
        .column("year", 0..6)
        .column_as("balance", Format::Money, balances);
    let long: Quantity = (1..400).map(|year| (1 + &i).pow(-year)).sum();
    let signs = (-given("q65", 2).pow(2) + given("A40", 2).pow(given("r", 3).pow(2))).named("p");
    Book::new()
        .with(&[
            payment,
            long.named("sum"),
            signs,
            schedule.total("balance").unwrap().named("TRUE"),
        ])
        .with(&schedule.chart().axes("=Working!A1", "a!b"))
}

#[test]
fn formulas_use_names_and_a_repeated_step_has_one_row() {
    let (_folder, path) = saved(&loan(0.05));
    let cells = Cells::read(&path);
    assert_eq!(formula_beside(&cells, "v"), "1/(1+i)");
    assert_eq!(formula_beside(&cells, "P"), "c_/IF(i=0,5,a)");
    assert_eq!(cells.values.values().filter(|value| **value == *"v").count(), 1);
    assert!(cells.formulas.values().all(|formula| formula.len() < 500));
}

#[test]
fn text_stays_text() {
    let (_folder, path) = saved(&loan(0.05));
    let cells = Cells::read(&path);
    for text in ["=1+1", "<b>x</b>", "007"] {
        let (place, _) = cells.values.iter().find(|(_, value)| **value == *text).unwrap();
        assert!(!cells.formulas.contains_key(place));
    }
}

#[test]
fn the_same_book_gives_the_same_bytes_and_says_its_version() {
    let [(_a, first), (_b, second)] = [(); 2].map(|()| saved(&loan(0.05)));
    assert_eq!(std::fs::read(&first).unwrap(), std::fs::read(second).unwrap());
    assert!(
        Package::open(&first).0["docProps/custom.xml"].contains("\"lifesheet_format\"><vt:i4>1<")
    );
}

#[test]
fn a_refused_book_leaves_the_earlier_file() {
    let (folder, path) = saved(&loan(0.05));
    let before = std::fs::read(&path).unwrap();
    let error = Book::new().with(&(given("a", 1) / given("b", 0) + 1)).save(&path).unwrap_err();
    assert_eq!((error.message(), error.sheet()), ("1 / 0 is not a finite number", Some("Working")));
    assert!(Book::new().save(&path).unwrap_err().message().contains("empty"));
    assert!(
        loan(0.05).save(folder.path().join("book.csv")).unwrap_err().message().contains(".xlsx")
    );
    assert!(
        loan(0.05)
            .save(folder.path().join("no/book.xlsx"))
            .unwrap_err()
            .message()
            .contains("no folder")
    );
    assert_eq!(std::fs::read(&path).unwrap(), before);
}

#[test]
fn a_setting_that_shaped_the_model_is_not_an_input() {
    let (n, i) = (given("n", 3), given("i", 0.05));
    let sum: Quantity = (1..=3).map(|year| (1 + &i).pow(-year)).sum();
    let folder = tempfile::tempdir().unwrap();
    let marks = Book::new()
        .with(&sum.shaped_by(&n))
        .save_with_landmarks(&folder.path().join("a.xlsx"))
        .unwrap();
    let roles: Vec<_> = marks.iter().map(|mark| (mark.name.as_str(), mark.role)).collect();
    assert_eq!(roles, [("i", "input"), ("n", "fixed")]);
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_follows_a_change_of_input() {
    let [(folder, first), (_other, second), (_third, at_zero)] =
        [0.05, 0.07, 0.0].map(|rate| saved(&loan(rate)));
    let mut changed = Package::open(&first);
    changed.set_named("i", 0.07);
    let files =
        recalculate(&[Package::open(&first), changed, Package::open(&at_zero)], folder.path());
    for (ours, theirs) in [first, second, at_zero].iter().zip(&files) {
        assert_eq!(Cells::read(ours).differences(&Cells::read(theirs)), [""; 0]);
    }
}

/// A notebook's results, in which the age and the rate are plain numbers.
fn policy(rate: f64, age: i32) -> Result<Book> {
    let table = LifeTable::sult();
    let life = Basis::new(&table, Interest::effective(rate)?).life(age)?;
    let policy = life
        .price(Policy::new(endowment(20).at_death() * given("S", 100_000)).premiums_per_year(12))?;
    Ok(Book::new().titled("Endowment").with(&policy).with(&table))
}

#[test]
fn plain_ages_and_rates_are_inputs_only_while_they_are_few() -> Result<()> {
    let (folder, basis) =
        (tempfile::tempdir().unwrap(), Basis::new(LifeTable::sult(), Interest::effective(0.05)?));
    let inputs = |lives: i32| -> Result<Vec<String>> {
        let values: Vec<_> =
            (0..lives).map(|life| basis.life(40 + life)?.value(insurance())).collect();
        let marks = Book::new().with(&values).save_with_landmarks(&folder.path().join("a.xlsx"))?;
        Ok(marks.into_iter().filter(|mark| mark.role == "input").map(|mark| mark.name).collect())
    };
    assert_eq!(inputs(3)?, ["age", "age", "age", "interest"]);
    assert_eq!(inputs(4)?, ["interest"]);
    Ok(())
}

#[test]
fn a_root_has_a_live_check_and_a_figure_fixes_what_it_came_from() -> Result<()> {
    let (target, mu) = (given("target", 2), given("mu", 0.02));
    let rate = solve("j", 0.0..=1.0, |j| Ok((1 + j).pow(10) - &target))?;
    let life = Basis::new(Law::constant_force(mu)?, Interest::force(given("delta", 0.04))?)
        .life(given("x", 0))?;
    let median = life.present_value(insurance().at_death())?.percentile(0.5)?;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.xlsx");
    let marks = Book::new()
        .with(&[(100 * rate).named("percent"), (2 * median).named("twice")])
        .save_with_landmarks(&path)?;
    let role = |name: &str| marks.iter().find(|mark| mark.name == name).unwrap().role;
    assert_eq!(["target", "j", "mu", "delta"].map(role), ["input", "root", "fixed", "fixed"]);
    let cells = Cells::read(&path);
    assert!(cells.formulas.values().any(|formula| formula == "(1+j)^10-target"));
    assert!(formula_beside(&cells, "twice").starts_with("2*B"));
    Ok(())
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_reprices_a_policy_at_another_age_and_rate() -> Result<()> {
    let ((folder, first), (_other, second)) = (saved(&policy(0.05, 40)?), saved(&policy(0.0, 55)?));
    let mut changed = Package::open(&first);
    changed.set_named("interest", 0.0);
    changed.set_named("age", 55.0);
    let files = recalculate(&[changed], folder.path());
    assert_eq!(Cells::read(&second).differences(&Cells::read(&files[0])), [""; 0]);
    Ok(())
}
