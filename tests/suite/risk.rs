//! Aggregate claims and reinsurance.

use crate::support::{assert_close, seeded, table_u};
use lifesheet::contract::PolicyRecord;
use lifesheet::prelude::*;
use proptest::prelude::*;
use std::ops::Range;

fn outcomes<T: std::fmt::Debug>(
    amounts: impl Strategy<Value = T>,
    chances: Range<f64>,
) -> impl Strategy<Value = Vec<(T, f64)>> {
    prop::collection::vec((amounts, chances), 1..4)
}

#[track_caller]
fn assert_same(found: &Claims, expected: &Claims, amounts: Range<i32>) -> Result<()> {
    for amount in amounts {
        assert_close(&found.pmf(amount)?, expected.pmf(amount)?.value(), 1e-12);
    }
    assert_close(&found.expect(|_| 1.into()), 1.0, 1e-11);
    Ok(())
}

#[test]
fn dispersion_and_rounding_keep_the_mean() {
    seeded(300, (outcomes(-50.0..500.0, 0.0..0.2), 0.1..40.0), |(outcomes, span)| {
        let claims = Claims::new(outcomes)?;
        assert_close(&claims.dispersed(span)?.mean(), claims.mean().value(), 1e-11);
        assert_close(&claims.rounded(span)?.mean(), claims.mean().value(), 1e-11);
        assert!(claims.dispersed(span)?.variance().value() >= claims.variance().value() - 1e-9);
        Ok(())
    });
}

#[test]
fn panjer_fft_and_convolution_agree_on_a_collective_model() {
    seeded(
        60,
        (outcomes(-3..9, 0.05..0.33), 0..3, 0.2..3.0),
        |(outcomes, family, size): (_, _, f64)| {
            let has_negative = outcomes.iter().any(|(amount, _)| *amount < 0);
            let count = match family {
                0 => ClaimCount::poisson(size)?,
                1 => ClaimCount::binomial(12, size / 10.0)?,
                _ => ClaimCount::negative_binomial(size, 0.6)?,
            };
            let model = AggregateClaims::compound(count, Claims::new(outcomes)?);
            let direct = model.by_convolution()?;
            assert_close(&direct.mean(), model.mean().value(), 1e-10);
            assert_close(&direct.variance(), model.variance().value(), 1e-9);
            assert_same(&model.by_fft()?, &direct, -15..40)?;
            match model.by_panjer() {
                Ok(recursive) => assert_same(&recursive, &direct, -15..40)?,
                Err(_) => assert!(has_negative && family != 0),
            }
            Ok(())
        },
    );
}

#[test]
fn fft_and_convolution_agree_on_individual_policies() {
    let policies = prop::collection::vec((outcomes(-6..12, 0.0..0.33), 1..4u32), 1..5);
    seeded(80, policies, |policies| {
        let policies =
            policies.into_iter().map(|(outcomes, count)| Ok((Claims::new(outcomes)?, count)));
        let model = AggregateClaims::of_policies(policies.collect::<Result<Vec<_>>>()?);
        assert_same(&model.by_fft()?, &model.by_convolution()?, -30..60)
    });
}

#[test]
fn panjer_is_right_where_no_claim_underflows() -> Result<()> {
    let count = AggregateClaims::compound(ClaimCount::poisson(5000)?, Claims::new([(1, 1)])?)
        .by_panjer()?;
    // The Poisson probability at its mean, by Stirling's series.
    let at_mean = (-1.0 / 60_000.0f64 + 1.0 / (360.0 * 125e9)).exp()
        / (std::f64::consts::TAU * 5000.0).sqrt();
    assert_close(&count.pmf(5000)?, at_mean, 1e-11 * at_mean);
    let model = AggregateClaims::compound(
        ClaimCount::poisson(5000)?,
        Claims::new([(1, 0.5), (2, 0.3), (5, 0.2)])?,
    );
    let (recursive, transformed) = (model.by_panjer()?, model.by_fft()?);
    assert_close(&recursive.expect(Quantity::clone), 10_500.0, 1e-7);
    for total in [10_000, 10_500, 11_200] {
        assert_close(&recursive.cdf(total)?, transformed.cdf(total)?.value(), 1e-10);
    }
    Ok(())
}

#[test]
fn a_lattice_that_is_too_fine_is_refused_with_one_that_fits() -> Result<()> {
    let model =
        AggregateClaims::of_policies([(Claims::new([(1e6 + 0.01, 0.01), (2.5e5, 0.02)])?, 1000)]);
    let message = model.by_fft().map(drop).unwrap_err().to_string();
    assert!(message.ends_with("to a span of 50 or more"), "{message}");
    assert_close(
        &model.dispersed(50.0)?.by_fft()?.expect(Quantity::clone),
        model.mean().value(),
        1e-3,
    );
    assert!(Claims::new([(1, 0.7), (2, 0.4)]).is_err() && Claims::new([(f64::NAN, 0.1)]).is_err());
    Ok(())
}

#[test]
fn tail_measures_count_part_of_an_atom() -> Result<()> {
    let claims = Claims::new([(10, 0.08), (100, 0.02)])?;
    assert_close(&claims.percentile(0.9)?, 0.0, 0.0);
    assert_close(&claims.percentile(0.95)?, 10.0, 0.0);
    assert_close(&claims.tail_expectation(0.95)?, (0.03 * 10.0 + 0.02 * 100.0) / 0.05, 1e-12);
    assert_close(
        &NormalClaims::new(0, 1)?.tail_expectation(0.5)?,
        (2.0 / std::f64::consts::PI).sqrt(),
        1e-15,
    );
    Ok(())
}

#[test]
fn the_retained_and_the_ceded_add_up_and_a_retention_is_chosen() -> Result<()> {
    let model = AggregateClaims::of_policies([(Claims::new([(10, 0.1), (100, 0.01)])?, 40)]);
    for treaty in [
        Reinsurance::excess_of_loss(20).up_to(50),
        Reinsurance::stop_loss(150),
        Reinsurance::stop_loss(100).up_to(60),
    ] {
        let split = model.reinsured(treaty.loading(0.5))?;
        assert_close(&split.ceded.expect(Quantity::clone), split.net_premium.value(), 1e-10);
        assert_close(
            &split.retained.expect(Quantity::clone),
            model.mean().value() + 0.5 * split.net_premium.value(),
            1e-10,
        );
    }
    let best = |loading: f64| {
        model.choose_retention([10, 50, 100], 0.99, |r| {
            Reinsurance::excess_of_loss(r).loading(loading)
        })
    };
    assert_eq!([best(0.0)?.best.value(), best(50.0)?.best.value()], [10.0, 100.0]);
    Ok(())
}

#[test]
fn the_amount_at_risk_is_the_benefit_less_the_reserve() -> Result<()> {
    let basis = Basis::new(table_u(), Interest::effective(0)?);
    let mut term = PolicyRecord::new(Plan::Term, 5.0, 120.0);
    (term.term, term.count) = (Some(3.0), 2.0);
    assert_close(
        &AggregateClaims::at_risk(&basis, [&term])?.mean(),
        2.0 * 0.2 * (120.0 - 7.5),
        1e-12,
    );
    let annuity = PolicyRecord::new(Plan::Annuity, 8.0, 10.0);
    assert_close(&AggregateClaims::at_risk(&basis, [&annuity])?.mean(), -5.0, 1e-12);
    Ok(())
}
