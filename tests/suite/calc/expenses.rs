//! Expenses on the `Basis` sheet, and one policy on its own.

use super::{Desk, number};
use lifesheet::contract::PolicyRecord;
use lifesheet::prelude::*;

/// A workbook with one five-year term policy, and this expense.
fn desk_with(expense: &str, value: f64) -> Desk {
    let (desk, mut book) = (Desk::new(), rust_xlsxwriter::Workbook::new());
    let basis = book.add_worksheet().set_name("Basis").unwrap();
    basis
        .write_column(0, 0, ["interest", expense])
        .unwrap()
        .write_column(0, 1, [0.05, value])
        .unwrap();
    let policies = book.add_worksheet().set_name("Policies").unwrap();
    policies.write_row(0, 0, ["age", "sum_assured", "term", "duration"]).unwrap();
    policies.write_row(1, 0, [40, 1000, 5, 1]).unwrap();
    book.save(desk.path("in.xlsx")).unwrap();
    desk
}

const FLAGS: &str = "in.xlsx --table sult --plan term";

#[test]
fn an_initial_expense_is_spread_over_the_premiums() -> Result<()> {
    let row = &desk_with("initial_per_policy", 40.0).rows(FLAGS)[0];
    let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(40)?;
    let loading = 40.0 / life.value(annuity_due().term(5))?.value();
    let unrecovered = loading * life.value_at(1, annuity_due().term(5))?.value();
    assert!((number(row, "gross_premium") - number(row, "net_premium") - loading).abs() < 1e-10);
    assert!((number(row, "gross_reserve") - number(row, "reserve") + unrecovered).abs() < 1e-10);
    Ok(())
}

#[test]
fn a_bad_expense_is_refused_at_its_cell() {
    desk_with("renewal_per_policy", -1.0)
        .calc(FLAGS)
        .fails_saying("cell B2: renewal_per_policy is -1");
    desk_with("renewal_per_premium", 5.0).calc(FLAGS).fails_saying("cell B2");
    let misspelt = desk_with("renewal_per_polcy", 5.0).calc(FLAGS).succeeds();
    assert!(misspelt.err.contains("`renewal_per_policy`"), "{}", misspelt.err);
}

#[test]
fn look_ups_give_the_gross_values_of_the_priced_policy() -> Result<()> {
    let basis = Basis::new(LifeTable::gerber(), Interest::effective(0.03)?);
    let rates = [(Per::Policy, 90.0, 11.0), (Per::Premium, 0.4, 0.06), (Per::Sum, 0.01, 0.002)];
    let add = |costs: Expenses, (per, first, later)| costs.initial(per, first).renewal(per, later);
    let costs = rates.into_iter().fold(Expenses::new(), add);
    let mut draws = fastrand::Rng::with_seed(5);
    for _ in 0..400 {
        let plans =
            [Plan::WholeLife, Plan::Term, Plan::Endowment, Plan::PureEndowment, Plan::Annuity];
        let mut record =
            PolicyRecord::new(plans[draws.usize(..5)], draws.u32(20..85).into(), 1000.0);
        let term = [0.5, 1.0, 7.25, 20.0][draws.usize(..4)];
        (record.term, record.defer) = (Some(term), [0.0, 0.0, 3.0][draws.usize(..3)]);
        record.premium_term = [None, Some(term / 2.0)][draws.usize(..2)];
        (record.frequency, record.duration) =
            ([1, 4, 12][draws.usize(..3)], term * f64::from(draws.u32(..5)) / 8.0);
        let (values, policy) =
            (basis.value_record_with(&record, &costs)?, basis.price_record_with(&record, &costs)?);
        assert!((values.gross_premium - policy.gross_premium().value()).abs() < 1e-8, "{record:?}");
        assert!(
            (values.gross_reserve - policy.gross_reserve(record.duration)?.value()).abs() < 1e-8,
            "{record:?}"
        );
    }
    Ok(())
}

#[test]
fn one_policy_is_written_by_its_id() {
    let desk = Desk::with_sample();
    assert!(desk.calc("sample.xlsx --policy P0002").succeeds().out.contains("Valued 1 row."));
    assert!(desk.path("sample_policy.xlsx").exists());
    desk.calc("sample.xlsx --policy P002").fails_saying("there is no policy `P002`");
    desk.calc("sample.xlsx --policy P0002 -o out.csv").fails_saying(".xlsx");
}
