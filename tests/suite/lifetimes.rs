//! Laws, adjustments, approximations, and the identities of life contingencies on random bases.

use crate::support::{assert_close, seeded, table_u};
use lifesheet::prelude::*;
use lifesheet::survival::Mortality;
use proptest::prelude::*;

fn laws() -> Vec<Law> {
    let makeham = Law::makeham(0.0007, 5e-5, 1.096).unwrap();
    let laws = [
        Law::constant_force(0.25),
        Law::de_moivre(105),
        Law::generalised_de_moivre(110, 2.5),
        Law::gompertz(5e-5, 1.1),
        Law::weibull(2e-10, 4.5),
        Law::perks(0.0005, 3e-5, 1.11, 4e-5),
        Law::kannisto(2e-5, 0.11),
        Law::siler([0.02, 1.2, 0.0005, 3e-5, 0.1]),
        Law::heligman_pollard([0.0005, 0.02, 0.1, 0.001, 10.0, 20.0, 5e-5, 1.1]),
        Ok(Law::from_force(|x| 0.001 + (x / 110).pow(7))),
        Law::from_survival(|x| (1 - x / 120).sqrt()).ending_at(120),
        makeham.adjusted(Adjustment::scale_force(0.6).between_ages(45.5, 70)),
        makeham
            .adjusted(Adjustment::add_force(0.01).between_ages(40, 52.25))
            .and_then(|law| law.adjusted(Adjustment::shift_age(3.5))),
    ];
    laws.into_iter().map(Result::unwrap).chain([makeham]).collect()
}

#[test]
fn every_law_passes_the_same_checks() -> Result<()> {
    for law in laws() {
        for age in [0.0, 40.3] {
            let life = law.lifetime(age)?;
            assert_close(&life.p(0)?, 1.0, 0.0);
            assert_close(
                &(life.p(7.5)? * law.lifetime(age + 7.5)?.p(12)?),
                life.p(19.5)?.value(),
                1e-13,
            );
            let slope = (life.p(10.4999)? - life.p(10.5001)?) / 0.0002;
            assert_close(&life.density(10.5)?, slope.value(), 1e-9);
            assert_close(&life.q(life.median()?)?, 0.5, 1e-12);
            assert_close(
                &life
                    .at_interest(Interest::effective(0)?)
                    .value(insurance().at_death().increasing().steps_continuously())?,
                life.complete_expectation()?.value(),
                1e-9,
            );
            let part = (life.complete_expectation()? - life.curtate_expectation()?).value();
            assert!(part > 0.0 && part < 1.0, "{law}");
        }
        assert_close(
            &law.table(30..=60)?.lifetime(30)?.p(31)?,
            law.lifetime(30)?.p(31)?.value(),
            1e-13,
        );
        assert!(
            law.lifetime(-1).is_err()
                && law.lifetime(f64::NAN).is_err()
                && law.lifetime(1)?.p(-1).is_err()
        );
    }
    Ok(())
}

fn mortalities() -> impl Strategy<Value = Mortality> {
    let assumptions = prop::sample::select(vec![
        FractionalAges::Uniform,
        FractionalAges::ConstantForce,
        FractionalAges::Balducci,
    ]);
    let tables =
        (prop::collection::vec(0.0..0.6, 12..30), assumptions).prop_map(|(rates, assumption)| {
            LifeTable::from_rates(60, rates).unwrap().fractional_ages(assumption).into()
        });
    prop_oneof![tables, prop::sample::select(laws()).prop_map(Mortality::from)]
}

#[test]
fn the_identities_of_the_book_hold_on_random_bases() {
    let ages = prop_oneof![(60..70u32).prop_map(f64::from), 60.0..70.0];
    let rates = prop_oneof![Just(0.0), -0.03..0.12];
    seeded(150, (mortalities(), ages, rates, 1..15u32, 2..5u32), |(mortality, age, rate, n, m)| {
        let interest = Interest::effective(rate)?;
        let life = Basis::new(mortality, &interest).life(age)?;
        let value = |contract: Contract| life.value(contract);
        for frequency in [1.into(), m.into(), Frequency::Continuous] {
            let (annuity, cover) =
                (annuity_due().per_year(frequency), insurance().per_year(frequency));
            let d = interest.nominal_d(frequency)?;
            assert_close(&(&d * value(annuity.clone())? + value(cover.clone())?), 1.0, 1e-9);
            assert_close(
                &(d * value(annuity.clone().term(n))? + value(endowment(n).per_year(frequency))?),
                1.0,
                1e-9,
            );
            for whole in [annuity, cover] {
                assert_close(
                    &value(whole.clone().term(n) + whole.clone().defer(n))?,
                    value(whole.clone())?.value(),
                    1e-9,
                );
                let term = whole.term(n);
                let both = value(term.clone().increasing() + term.clone().decreasing())?;
                assert_close(&both, value(term * (n + 1))?.value(), 1e-9);
            }
        }
        let increasing =
            interest.d()? * value(annuity_due().increasing())? + value(insurance().increasing())?;
        assert_close(&increasing, value(annuity_due())?.value(), 1e-9);
        let variance =
            life.present_value(annuity_due().term(n))?.variance()? * interest.d()?.pow(2);
        assert_close(&variance, life.present_value(endowment(n))?.variance()?.value(), 1e-9);
        if rate >= 0.0 {
            let immediate = annuity_immediate();
            let order = [
                immediate.clone(),
                immediate.per_year(m),
                annuity_due().continuous(),
                annuity_due().per_year(m),
                annuity_due(),
            ];
            assert!(order.map(|annuity| value(annuity).unwrap().value()).is_sorted());
        }
        Ok(())
    });
}

#[test]
fn numerical_engines_agree_with_closed_forms() {
    seeded(
        60,
        (any::<bool>(), -0.02..0.1, 0..4u32, 1..40u32, 0..3usize),
        |(uniform, rate, defer, term, frequency)| {
            let (named, written) = match uniform {
                true => (Law::de_moivre(100)?, Law::from_survival(|x| 100 - x).ending_at(100)?),
                false => (Law::constant_force(0.2)?, Law::from_force(|_| 0.2)),
            };
            let frequency = [1.into(), 4.into(), Frequency::Continuous][frequency];
            for contract in
                [insurance(), endowment(term), annuity_due(), annuity_immediate().term(term)]
            {
                let contract = contract.defer(defer).per_year(frequency);
                let value = |law: &Law| {
                    Basis::new(law, Interest::effective(rate)?).life(70)?.value(&contract)
                };
                assert_close(&value(&written)?, value(&named)?.value(), 1e-9);
            }
            Ok(())
        },
    );
}

#[test]
fn approximations_are_asked_for_by_name_and_name_themselves() -> Result<()> {
    let life = Basis::new(table_u(), Interest::effective(0.05)?).life(7)?;
    let woolhouse = life.using(Approximation::Woolhouse2).value(annuity_due().monthly())?;
    assert_close(&woolhouse, 1.478930, 5e-7);
    assert!(woolhouse.explain().to_string().contains("two-term Woolhouse"));
    let accelerated =
        life.using(Approximation::ClaimsAcceleration).value(insurance().at_death())?;
    assert_close(&accelerated, 1.05f64.sqrt() * life.value(insurance())?.value(), 1e-15);
    assert!(
        life.using(Approximation::AlphaBeta).value(annuity_due().monthly().increasing()).is_err()
    );

    let table = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(60)?;
    let law =
        Basis::new(Law::makeham(0.00022, 2.7e-6, 1.124)?, Interest::effective(0.05)?).life(60)?;
    for annuity in [
        annuity_due().monthly(),
        annuity_immediate().per_year(4).defer(3).term(10),
        annuity_due().continuous().term(5),
    ] {
        for time in [0, 3, 4, 13, 20] {
            let contract = &annuity + endowment(20).monthly();
            assert_close(
                &table.using(Approximation::AlphaBeta).value_at(time, &contract)?,
                table.value_at(time, &contract)?.value(),
                1e-11,
            );
            let exact = law.value_at(time, &annuity)?.value();
            assert_close(
                &law.using(Approximation::Woolhouse3).value_at(time, &annuity)?,
                exact,
                2e-6,
            );
            assert_close(
                &table.using(Approximation::Woolhouse3).value_at(time, &annuity)?,
                exact,
                2e-5,
            );
        }
    }
    Ok(())
}

#[test]
fn a_scaled_table_stays_closed_and_the_scaling_reaches_every_quantity() -> Result<()> {
    let life =
        Basis::new(table_u().adjusted(Adjustment::scale_rates(0.75))?, Interest::effective(0)?)
            .life(8)?;
    assert_close(&life.q(1)?, 0.375, 1e-15);
    assert_close(&life.force(0)?, 0.375, 1e-15);
    assert_close(&life.curtate_expectation()?, 0.625, 1e-15);
    assert_close(&life.value(annuity_due())?, 1.625, 1e-15);
    assert_close(&life.value(insurance().at_death())?, 1.0, 1e-15);
    assert!(life.value(insurance())?.notes().is_empty());
    Ok(())
}

#[test]
fn adjustments_compose_and_reach_select_rates() -> Result<()> {
    let (table, extra) = (LifeTable::sssm(), Adjustment::add_force(0.01).between_ages(40.5, 43));
    let adjusted = table
        .adjusted(Adjustment::shift_age(5))?
        .adjusted(Adjustment::scale_force(2))?
        .adjusted(extra)?;
    assert_close(
        &adjusted.lifetime(40)?.p(10)?,
        table.lifetime(45)?.p(10)?.value().powi(2) * (-0.025f64).exp(),
        1e-14,
    );
    let lighter = Adjustment::add_force(-0.01);
    assert!(
        table.adjusted(lighter.clone()).unwrap_err().message().contains("allowing_negative_rates")
    );
    assert!(table.adjusted(lighter.allowing_negative_rates())?.lifetime(20)?.p(1)?.value() > 1.0);
    Ok(())
}

#[test]
fn improvement_follows_the_calendar() -> Result<()> {
    let table = LifeTable::from_rates(60, [0.1, 0.2, 0.4, 1.0])?;
    let q = |table: &LifeTable, age: u32| table.lifetime(age)?.q(1);
    assert_close(&q(&table.projected(&Improvement::constant(0.5)?, 2020, 2022)?, 61)?, 0.05, 1e-15);
    let scale = Improvement::by_age_and_year(60, 2021, [[0.1, 0.2], [0.3, 0.5]])?;
    let cohort = table.cohort(&scale, 2020, 1961)?;
    for (age, rate) in [(60, 0.09), (61, 0.07), (62, 0.07), (63, 1.0)] {
        assert_close(&q(&cohort, age)?, rate, 1e-15);
    }
    assert_close(&q(&table.projected(&scale, 2021, 2020)?, 60)?, 0.1 / 0.9, 1e-15);
    Ok(())
}

#[test]
fn a_guarantee_is_paid_once_the_annuity_has_started() -> Result<()> {
    let life = Basis::new(table_u(), Interest::effective(0)?).life(6)?;
    let annuity = annuity_due().defer(1).guaranteed(2);
    assert_close(&life.value(&annuity)?, 0.75 * 2.0 + 0.25, 1e-15);
    assert_close(&life.value(annuity.clone().increasing())?, 0.75 * 3.0 + 0.25 * 3.0, 1e-15);
    assert_close(&life.value_at(2, &annuity)?, 1.5, 1e-15);
    assert_close(&life.present_value(&annuity)?.moment(2)?, (4.0 + 4.0 + 9.0) / 4.0, 1e-14);
    assert_close(&life.accumulated(annuity_due().term(2))?, 3.5, 1e-15);
    Ok(())
}

#[test]
fn covariance_and_simulation_agree_with_the_moments() -> Result<()> {
    let life = Basis::new(LifeTable::gerber(), Interest::effective(0.05)?).life(50)?;
    let (term, survival) = (insurance().term(20) * 1e6, pure_endowment(20));
    assert_close(
        &life.covariance(&term, &survival)?,
        -(life.value(&term)? * life.value(&survival)?).value(),
        1e-8,
    );
    let z = life.present_value(annuity_due().continuous())?;
    let mean =
        |seed| Ok::<_, Error>(z.simulate(2000, seed)?.total("present value")?.value() / 2000.0);
    assert_close(&z.mean()?, mean(7)?, 4.0 * z.standard_deviation()?.value() / 2000f64.sqrt());
    assert!(mean(7)? == mean(7)? && mean(7)? != mean(8)?);
    Ok(())
}

#[test]
fn a_fit_recovers_the_law_that_made_the_table() -> Result<()> {
    let guesses = [("A", 0.001), ("B", 1e-5), ("c", 1.1)];
    let fit =
        Law::fit(&LifeTable::sult().lifetime(30)?, 70, guesses, |[a, b, c]| Law::makeham(a, b, c))?;
    fit.parameters
        .iter()
        .zip([0.00022, 2.7e-6, 1.124])
        .for_each(|(found, made)| assert_close(found, made, 1e-6 * made));
    Ok(())
}

#[test]
fn the_schedule_behind_an_endowment_ends_with_its_maturity() -> Result<()> {
    let life = Basis::new(table_u(), Interest::effective(0)?).life(0)?;
    for contract in [endowment(3), endowment(3).at_death()] {
        let working = life.value(contract)?.explain().to_string();
        assert!(
            working.contains("and last at maturity") && working.contains("0.700000"),
            "{working}"
        );
    }
    Ok(())
}

#[test]
fn the_working_under_de_moivres_law_has_no_factor_that_cancels() -> Result<()> {
    let life = Basis::new(Law::de_moivre(100)?, Interest::force(0.05)?).life(40)?;
    for (contract, years) in
        [(insurance(), "(100 − x)"), (insurance().term(10), "min(10, 100 − x)")]
    {
        let working = life.value(contract.at_death())?.explain().to_string();
        let expected = format!("= ((1 − exp(−δ × {years})) / δ) / (100 − x)\n");
        assert!(working.contains(&expected), "{working}");
    }
    Ok(())
}
