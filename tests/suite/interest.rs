//! Rates, curves, annuities certain, loans, bonds and yields.

use crate::support::{assert_close, seeded};
use lifesheet::prelude::*;
use proptest::prelude::*;

#[test]
fn growing_payments_have_their_known_value() -> Result<()> {
    assert_close(
        &Interest::effective(0.05)?.value(annuity_due().term(20).growing(0.02))?,
        15.398672,
        5e-7,
    );
    assert_close(
        &Interest::effective(0.05)?.value(annuity_due().term(20).growing(0.05))?,
        20.0,
        1e-13,
    );
    Ok(())
}

/// The quotients that are 0/0 at i = 0.
fn limits(interest: &Interest) -> Result<[Quantity; 6]> {
    Ok([
        interest.alpha(12)?,
        interest.beta(12)?,
        interest.acceleration(Frequency::Continuous)?,
        interest.value(annuity_due().term(10).monthly())?,
        interest.value(annuity_immediate().term(10).increasing())?,
        interest.value(annuity_due().term(10).continuous().decreasing().steps_continuously())?,
    ])
}

#[test]
fn quotients_have_their_limits_at_and_near_no_interest() -> Result<()> {
    for (rate, tolerance) in [(0.0, 1e-14), (1e-13, 1e-10), (-1e-13, 1e-10)] {
        let found = limits(&Interest::effective(rate)?)?;
        for (found, limit) in found.iter().zip([1.0, 11.0 / 24.0, 1.0, 10.0, 55.0, 50.0]) {
            assert_close(found, limit, tolerance);
        }
    }
    // Each side of the rate at which one form of a quotient gives way to the other.
    let [below, above] =
        [0.005 - 1e-14, 0.005 + 1e-14].map(|delta| limits(&Interest::force(delta)?));
    below?.iter().zip(above?).for_each(|(below, above)| assert_close(below, above.value(), 1e-9));
    Ok(())
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_finds_those_limits_too() -> Result<()> {
    use crate::libreoffice::{Cells, Package, recalculate};
    let folder = tempfile::tempdir().unwrap();
    let (mut ours, mut packages) = (Vec::new(), Vec::new());
    for rate in [0.05, 0.0, -0.01, 1e-9] {
        let path = folder.path().join(format!("{}.xlsx", ours.len()));
        limits(&Interest::effective(rate)?)?.iter().fold(Book::new(), Book::with).save(&path)?;
        ours.push(Cells::read(&path));
        packages.push(Package::open(&path));
    }
    for (ours, file) in ours.iter().zip(recalculate(&packages, folder.path())) {
        assert!(ours.formulas.len() >= 6);
        assert_eq!(ours.differences(&Cells::read(&file)), [""; 0]);
    }
    Ok(())
}

#[test]
fn closed_forms_agree_with_sums_and_integrals() {
    let rates = prop_oneof![Just(0.0), -0.004..0.004, -0.05..0.15];
    let shapes =
        prop::sample::select(vec![(1, 1), (4, 1), (12, 4), (12, 12), (0, 1), (0, 4), (0, 0)]);
    seeded(
        300,
        (rates, shapes, 0..4, any::<bool>(), 1..25u32, 0..3u32),
        |(rate, (m, q), pattern, due, term, defer)| {
            let annuity =
                if due { annuity_due() } else { annuity_immediate() }.term(term).defer(defer);
            let annuity = if m == 0 { annuity.continuous() } else { annuity.per_year(m) };
            let annuity =
                if q == 0 { annuity.steps_continuously() } else { annuity.steps_per_year(q) };
            let annuity = match pattern {
                0 => annuity,
                1 => annuity.increasing(),
                2 => annuity.decreasing(),
                _ => annuity.growing(0.03),
            };
            // The same rate as a curve has no closed form.
            let general = Interest::yearly([rate])?.value(&annuity)?.value();
            assert_close(&Interest::effective(rate)?.value(&annuity)?, general, 1e-10 * general);
            Ok(())
        },
    );
}

#[test]
fn every_kind_of_rate_describes_the_same_growth() -> Result<()> {
    let flat = Interest::effective(0.06)?;
    let delta = flat.delta()?;
    let same = [
        Interest::nominal(flat.nominal_i(4)?, 4)?,
        Interest::nominal_discount(flat.nominal_d(12)?, 12)?,
        Interest::effective_discount(flat.d()?)?,
        Interest::force(&delta)?,
        Interest::spot([0.06; 3])?,
        Interest::from_discount(|t| Quantity::from(1.06).pow(-t)),
        Interest::from_force(move |_| delta.clone()),
    ];
    let contract = endowment(10).at_death() + annuity_due().monthly().term(7);
    let value = |interest: &Interest| {
        Basis::new(LifeTable::sult(), interest).life(50)?.present_value(&contract)?.moment(2)
    };
    for interest in &same {
        assert_close(&interest.discount(7.3)?, 1.06f64.powf(-7.3), 1e-14);
        assert_close(&value(interest)?, value(&flat)?.value(), 1e-10);
    }
    Ok(())
}

#[test]
fn curves_give_their_own_discount_factors() -> Result<()> {
    let spot = Interest::spot([0.02, 0.03])?;
    assert_close(&spot.discount(1.5)?, (1.02f64 * 1.03 * 1.03).powf(-0.5), 1e-15);
    assert_close(&spot.discount(4)?, 1.03f64.powi(-4), 1e-15);
    assert_close(&Interest::yearly([0.02, 0.03])?.accumulation(0, 3)?, 1.02 * 1.03 * 1.03, 1e-15);
    assert_close(&Interest::simple(0.1)?.accumulation(0, 2.5)?, 1.25, 1e-15);
    assert_close(&Interest::from_force(|t| 0.01 * t).discount(10)?, (-0.5f64).exp(), 1e-14);
    assert!(spot.i().is_err() && Interest::simple(-0.5)?.discount(3).is_err());
    Ok(())
}

#[test]
fn a_rate_of_return_is_given_only_when_there_is_just_one() -> Result<()> {
    let two = CashFlows::new([(0, -100), (1, 230), (2, -132)])?;
    assert!(two.internal_rate_of_return().unwrap_err().message().ends_with("10%, 20%"));
    let none = CashFlows::new([(0, -100), (1, 230), (2, -140)])?;
    assert!(none.internal_rate_of_return().unwrap_err().message().contains("no internal rate"));
    assert_close(
        &CashFlows::new([(0, -100), (1, 220), (2, -121)])?.internal_rate_of_return()?,
        0.1,
        1e-12,
    );
    assert_close(&CashFlows::new([(0, -100), (2, 81)])?.internal_rate_of_return()?, -0.1, 1e-15);
    Ok(())
}

#[test]
fn duration_and_convexity_are_the_derivatives_of_the_price() -> Result<()> {
    let bond = Bond::new(100, 0.07, 12).coupons_per_year(2).redeemed_at(1.05);
    let price = |rate: f64| Ok::<_, Error>(bond.price(&Interest::effective(rate)?)?.value());
    let (flows, interest, h) = (bond.cash_flows()?, Interest::effective(0.05)?, 1e-4);
    let (down, at, up) = (price(0.05 - h)?, price(0.05)?, price(0.05 + h)?);
    assert_close(&flows.modified_duration(&interest)?, (down - up) / (2.0 * h * at), 1e-5);
    assert_close(&flows.convexity(&interest)?, (down + up - 2.0 * at) / (h * h * at), 1e-4);
    assert_close(&bond.yield_at(at)?, 0.05, 1e-14);
    let callable = bond.callable([(5, 100)]);
    assert_close(&callable.yield_at(callable.price(&interest)?)?, 0.05, 1e-14);
    Ok(())
}

#[test]
fn a_loan_ends_at_nothing_and_a_fund_at_its_target() -> Result<()> {
    let interest = Interest::spot([0.02, 0.03, 0.04])?;
    let loan = Loan::new(1000, &interest, annuity_immediate().term(3).per_year(4))?;
    assert_close(&loan.schedule().get("balance", 3)?, 0.0, 1e-11);
    assert_close(&loan.schedule().total("principal")?, 1000.0, 1e-11);
    assert_close(&loan.balance(1.5)?, loan.schedule().get("balance", 1.5)?.value(), 1e-11);
    let fund = SinkingFund::new(1000, &interest, annuity_due().term(3))?;
    assert_close(&fund.schedule().get("balance", 3)?, 1000.0, 1e-11);
    Ok(())
}

#[test]
fn bad_input_is_refused_with_the_value_and_the_limit() -> Result<()> {
    let message = |result: Result<Quantity>| result.unwrap_err().to_string();
    let zero = Interest::effective(0)?;
    assert_eq!(
        message(Interest::effective(-1).and_then(|i| i.v())),
        "the interest rate is -100%; it must be a finite number above -100%"
    );
    assert!(message(Interest::effective(f64::NAN).and_then(|i| i.v())).contains("NaN"));
    assert!(message(zero.value(annuity_due().term(-2))).contains("the term is -2"));
    assert!(message(zero.value(annuity_due())).contains("no finite value"));
    assert!(message(zero.value(insurance())).contains("needs a life"));
    assert!(message(solve("x", 0.0..=1.0, |x| Ok(x + 1))).contains("no solution"));
    assert!(message(solve("x", 0.0..=1.0, |x| Ok(1 / (x - 0.3)))).contains("never met"));
    Ok(())
}

#[test]
fn a_loan_too_long_to_list_exactly_is_refused() -> Result<()> {
    let loan = |principal: f64, rate: f64, years: f64| {
        Loan::new(principal, Interest::effective(rate)?, annuity_immediate().term(years))
    };
    let says = |loan: Result<Loan>, words| loan.is_err_and(|error| error.message().contains(words));
    assert!(says(loan(1e308, 0.05, 999_999.999), "more than a billion times"));
    assert!(says(loan(1000.0, 0.0, 100_001.0), "100001 payments to list"));
    let balances = loan(1000.0, 0.05, 420.0)?.schedule().cells("balance")?;
    assert!(balances[419].value().abs() < 0.005);
    Ok(())
}
