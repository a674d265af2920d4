//! Single-life values against figures worked by hand, and the engines against each other.

use lifesheet::Result;
use lifesheet::prelude::*;
use proptest::prelude::*;

use crate::support::{assert_close, seeded, table_u};

fn life(mortality: impl Into<lifesheet::survival::Mortality>, rate: f64, age: f64) -> Life {
    Basis::new(mortality, Interest::effective(rate).unwrap()).life(age).unwrap()
}

#[test]
fn the_last_year_of_a_table_pays_in_full() -> Result<()> {
    assert_close(&life(table_u(), 0.0, 7.0).value(insurance().per_year(2))?, 1.0, 1e-15);
    Ok(())
}

#[test]
fn a_short_table_is_closed_with_a_note_where_that_matters() -> Result<()> {
    let table = LifeTable::from_rates(60, [0.1, 0.2, 0.5])?;
    assert_close(&life(&table, 0.0, 60.0).value(insurance())?, 1.0, 1e-15);
    let life = life(&table, 0.05, 60.0);
    let whole_life = life.value(insurance())?;
    assert_close(&whole_life, 0.865658, 5e-7);
    assert_eq!(
        whole_life.notes(),
        ["Table `table` has no rate for age 63, so it was closed there with q = 1."]
    );
    assert!(life.value(insurance().term(3))?.notes().is_empty());
    assert!(life.value(annuity_due().term(4))?.notes().is_empty());
    assert_eq!(life.value(annuity_due().term(5))?.notes().len(), 1);
    Ok(())
}

#[test]
fn a_monthly_annuity_is_exact_and_names_its_method() -> Result<()> {
    let annuity = life(table_u(), 0.05, 7.0).value(annuity_due().monthly())?;
    assert_close(&annuity, 1.471137, 5e-7);
    assert!(annuity.explain().to_string().contains("exact, by commutation columns"));
    Ok(())
}

#[test]
fn select_rates_run_into_the_ultimate_ones() -> Result<()> {
    let table = LifeTable::select(60, [[0.01, 0.02]], LifeTable::from_rates(62, [0.05, 1.0])?)?;
    assert_close(&table.lifetime(60)?.p(3)?, 0.92169, 1e-15);
    assert_close(&table.lifetime(60)?.since(1)?.p(2)?, 0.98 * 0.95, 1e-15);
    assert!(table.lifetime(61).is_err());

    let short_row =
        LifeTable::select(118, [[0.8, 0.9, 1.0]], LifeTable::from_rates(118, [0.5; 10])?)?;
    assert_close(&life(short_row, 0.0, 118.0).value(annuity_due())?, 1.22, 1e-15);
    Ok(())
}

#[test]
fn deferral_and_fractional_ages() -> Result<()> {
    assert_close(&life(table_u(), 0.0, 7.0).value(annuity_due().defer(0))?, 2.0, 1e-15);
    assert_close(&life(table_u(), 0.0, 7.0).value(annuity_due().defer(1))?, 1.0, 1e-15);
    assert_close(&life(table_u(), 0.0, 7.5).value(annuity_due())?, 1.8, 1e-15);
    let expected = [
        (FractionalAges::Uniform, 0.875),
        (FractionalAges::ConstantForce, 0.880112),
        (FractionalAges::Balducci, 0.888889),
    ];
    for (assumption, p) in expected {
        let table = LifeTable::from_rates(0, [0.4])?.fractional_ages(assumption);
        assert_close(&table.lifetime(0.5)?.p(0.25)?, p, 5e-7);
    }
    Ok(())
}

#[test]
fn variances_scale_with_the_square_of_the_benefits() -> Result<()> {
    let life = life(LifeTable::from_rates(0, [0.5, 1.0])?, 0.0, 0.0);
    let contract = insurance().term(1) * 10 + pure_endowment(1) * 4;
    for (factor, mean, variance) in [(1, 7.0, 9.0), (2, 14.0, 36.0)] {
        let z = life.present_value(&contract * factor)?;
        assert_close(&z.mean()?, mean, 1e-14);
        assert_close(&z.variance()?, variance, 1e-13);
    }
    Ok(())
}

#[test]
fn a_users_law_is_valued_and_one_that_rises_refused() -> Result<()> {
    let law = Law::from_survival(|t| (1 - t / 20).pow(2));
    assert!(law.lifetime(0).is_err_and(|error| error.message().contains("must not rise")));
    let life = life(law.ending_at(20)?, 0.0, 0.0);
    assert_close(&life.value(insurance().at_death())?, 1.0, 1e-13);
    assert_close(&life.value(insurance().term(10).at_death())?, 0.75, 1e-13);
    assert_close(&life.force(10)?, 0.2, 1e-15);
    Ok(())
}

#[test]
fn the_standard_tables_give_their_published_values() -> Result<()> {
    assert_close(&life(LifeTable::sult(), 0.05, 60.0).value(annuity_due())?, 14.9041, 5e-5);
    assert_close(&life(LifeTable::sssm(), 0.05, 60.0).value(annuity_due())?, 14.9134, 5e-5);
    assert_close(&LifeTable::sult().schedule().get("l", 60)?, 96_634.1, 0.05);
    assert_close(&life(LifeTable::gerber(), 0.05, 40.0).value(insurance())?, 0.207987691038, 1e-12);
    Ok(())
}

#[test]
fn a_reserve_stands_just_before_the_payments_then_due() -> Result<()> {
    let life = life(table_u(), 0.0, 5.0);
    let policy = life.price(endowment(3) * 100)?;
    assert_close(&policy.net_premium(), 100.0 / 2.4, 1e-12);
    assert_close(&policy.reserve(1)?, 100.0 - 1.75 * 100.0 / 2.4, 1e-12);
    assert_close(&policy.reserve(1.5)?, 100.0 - 30.0 / 35.0 * 100.0 / 2.4, 1e-12);
    assert_close(&policy.reserve(3)?, 100.0, 1e-12);
    assert!(policy.reserve(3.5).is_err());
    assert!(life.price(Policy::new(endowment(3)).premium_term(4)).is_err());

    let annuity = life.price(Policy::new(annuity_due()).premiums_per_year(12))?;
    assert_close(&annuity.net_premium(), 3.0, 1e-14);
    assert_close(&annuity.reserve(1)?, 2.5, 1e-14);
    Ok(())
}

#[test]
fn percentiles_land_on_jumps_and_between_them() -> Result<()> {
    let uniform = life(Law::de_moivre(100)?, 0.05, 0.0);
    let z = uniform.present_value(insurance().term(60).at_death())?;
    assert_close(&z.percentile(0.3)?, 0.0, 0.0);
    assert_close(&z.percentile(0.75)?, 1.05f64.powi(-25), 1e-13);
    assert_close(&z.cdf(1.05f64.powi(-10))?, 0.9, 1e-13);
    assert_close(
        &life(table_u(), 0.0, 0.0).present_value(annuity_due())?.percentile(0.3)?,
        3.0,
        1e-14,
    );
    Ok(())
}

#[test]
fn a_value_that_is_not_finite_is_refused() -> Result<()> {
    let life = life(Law::constant_force(0.01)?, -0.02, 0.0);
    for contract in [annuity_due(), annuity_due().continuous(), insurance().increasing()] {
        assert!(life.value(contract).is_err());
    }
    Ok(())
}

#[test]
fn very_negative_interest_loses_no_digits() -> Result<()> {
    let life = life(LifeTable::sult(), -0.5, 20.0);
    assert_close(&life.value(annuity_due().term(2))?, 1.0 + 2.0 * life.p(1)?.value(), 1e-15);
    Ok(())
}

fn contracts() -> impl Strategy<Value = Contract> {
    let term = prop::option::of(prop_oneof![(0..30).prop_map(f64::from), Just(7.25), Just(3.3)]);
    (0..5, prop_oneof![Just(0.0), Just(3.0), Just(1.5)], term, 0..4usize, 0..4).prop_map(
        |(event, defer, term, frequency, pattern)| {
            let years = term.unwrap_or(12.0);
            let contract = match event {
                0 => insurance(),
                1 => endowment(years),
                2 => pure_endowment(years),
                3 => annuity_due(),
                _ => annuity_immediate(),
            };
            let contract = term.map_or(contract.clone(), |term| contract.term(term)).defer(defer);
            let contract = [1, 4, 12]
                .get(frequency)
                .map_or(contract.clone().continuous(), |m| contract.per_year(*m));
            match pattern {
                0 => contract.increasing(),
                1 if term.is_some() => contract.decreasing(),
                _ => contract,
            }
        },
    )
}

fn mortalities() -> impl Strategy<Value = lifesheet::survival::Mortality> {
    (0..8).prop_map(|choice| match choice {
        0 => LifeTable::gerber().into(),
        1 => LifeTable::gerber().fractional_ages(FractionalAges::ConstantForce).into(),
        2 => LifeTable::gerber().fractional_ages(FractionalAges::Balducci).into(),
        3 => LifeTable::sssm().into(),
        4 => Law::constant_force(0.2).unwrap().into(),
        5 => Law::de_moivre(105).unwrap().into(),
        6 => Law::generalised_de_moivre(105, 0.5).unwrap().into(),
        _ => Law::makeham(0.0007, 5e-5, 1.096).unwrap().into(),
    })
}

#[test]
fn every_engine_agrees_with_the_distribution_of_the_present_value() {
    let rates = prop_oneof![Just(0.0), -0.02..0.1];
    let times = prop_oneof![Just(0.0), Just(2.0), Just(2.25), 0.0..9.0f64];
    seeded(
        300,
        (mortalities(), rates, 60..90u32, contracts(), times),
        |(mortality, rate, age, contract, time)| {
            let life = life(mortality, rate, age.into());
            let mean = life.value_at(time, &contract)?.value();
            // Two streams are never valued by a short cut, and E[Z²] − Var(Z) tests the mean
            // against all outcomes.
            let z = life.present_value_at(time, &contract * 0.5 + &contract * 0.5)?;
            let (second, variance) = (z.moment(2)?.value(), z.variance()?.value());
            assert_close(&(second - variance).into(), mean * mean, 1e-10 * (1.0 + second));
            assert_close(
                &life.present_value_at(time, &contract)?.moment(2)?,
                second,
                1e-10 * (1.0 + second),
            );
            Ok(())
        },
    );
}
