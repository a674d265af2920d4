//! A policy's schedules in a workbook, recalculated from changed inputs.

use crate::libreoffice::{Cells, Package, recalculate};
use lifesheet::prelude::*;

const INPUTS: [&str; 6] = ["entry", "basis_rate", "earned", "face", "commission", "lapse"];

fn book(values: [f64; 6]) -> Result<Book> {
    let [age, assumed, earned, sum, commission, lapse] =
        std::array::from_fn(|place| given(INPUTS[place], values[place]));
    let life = Basis::new(LifeTable::gerber(), Interest::effective(assumed)?).life(age)?;
    let (earned, costs) = (
        Interest::effective(earned)?,
        Expenses::classical(0.01, commission, 0.001).inflation(0.02),
    );
    let terms = Policy::new(endowment(6) * &sum).premiums_per_year(4).refund_premiums(3);
    let policy = life.price(terms.expenses(costs.per_claim(40).renewal(Per::Policy, 9)))?;
    let experience = ExperienceBasis::new(&life.at_interest(&earned)).lapses([lapse]);
    let test = policy.profit_test(experience)?.holding(&policy.full_preliminary_term()?)?;
    let account =
        life.account(&UniversalLife::level([sum]).premiums([1500; 6]).corridor([1.5]), &earned)?;
    Ok(Book::new()
        .with(&policy)
        .with(&policy.gross().premium_split())
        .with(&policy.reserve_parts(2.5))
        .with(&test)
        .with(&test.gains())
        .with(&test.zeroised()?.margin(&earned))
        .with(&account))
}

#[test]
#[ignore = "needs LibreOffice"]
fn reserves_profits_and_accounts_follow_their_inputs() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let [before, after] = ["before.xlsx", "after.xlsx"].map(|name| folder.path().join(name));
    let changed = [52.0, 0.03, 0.045, 8_000.0, 0.08, 0.2];
    book([40.0, 0.05, 0.06, 20_000.0, 0.04, 0.1])?.save(&before)?;
    book(changed)?.save(&after)?;
    let mut package = Package::open(&before);
    INPUTS.into_iter().zip(changed).for_each(|(name, value)| package.set_named(name, value));
    let recalculated = recalculate(&[package], folder.path());
    assert_eq!(Cells::read(&after).differences(&Cells::read(&recalculated[0])), [""; 0]);
    Ok(())
}
