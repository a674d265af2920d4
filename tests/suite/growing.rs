//! Growing cover whose sum converges slowly, and decreasing annuities with a guarantee.

use crate::support::assert_close;
use lifesheet::cells::{Files, Sheet};
use lifesheet::prelude::*;

fn life_on(law: &Law) -> Result<Life> {
    Basis::new(law, Interest::effective(0.05)?).life(40)
}

/// The force of interest less that of growth.
fn net(growth: f64) -> f64 {
    (1.05 / (1.0 + growth)).ln()
}

#[track_caller]
fn assert_near(found: Result<Quantity>, expected: f64) {
    assert_close(&found.unwrap(), expected, 1e-8 * expected);
}

#[test]
fn a_cell_gives_the_slow_annuity() -> Result<()> {
    let mut sheet = Sheet::new(Files::none());
    sheet.enter("a = annuity_due(40, table=constant_force(0.02), growth=7%)");
    assert_close(&sheet.get("a")?.quantity()?, 884.27, 0.005);
    Ok(())
}

#[test]
fn every_frequency_converges_however_slowly_under_a_constant_force() -> Result<()> {
    let (mu, delta) = (0.02f64, 1.05f64.ln());
    let adjusted = Law::constant_force(0.015)?.adjusted(Adjustment::add_force(0.005))?;
    for law in [Law::constant_force(mu)?, adjusted, Law::weibull(mu, 0)?] {
        let life = life_on(&law)?;
        for growth in [0.07, 0.0712] {
            let series = -1.0 / (-mu - net(growth)).exp_m1();
            let value = |contract: Contract| life.value(contract.growing(growth));
            for m in [1, 12] {
                let part = 1.0 / f64::from(m);
                let starts = (0..m).map(|j| (-(mu + delta) * f64::from(j) * part).exp());
                let due = starts.sum::<f64>() * series;
                assert_near(value(annuity_due().per_year(m)), due * part);
                let late = (-(mu + delta) * part).exp();
                assert_near(value(annuity_immediate().per_year(m)), due * part * late);
                let claim = -(-mu * part).exp_m1() * (-delta * part).exp();
                assert_near(value(insurance().per_year(m)), due * claim);
            }
            let year = -(-mu - delta).exp_m1() / (mu + delta);
            assert_near(value(annuity_due().continuous()), year * series);
            assert_near(value(insurance().at_death()), mu * year * series);
            let smooth = annuity_due().continuous().steps_continuously();
            assert_near(value(smooth), 1.0 / (mu + net(growth)));
            assert_near(value(annuity_due().defer(2.5)), series * (-2.5 * (mu + delta)).exp());
            let later = life.value_at(3.5, annuity_due().growing(growth));
            assert_near(later, series * (1.0 + growth).powi(4) * (-0.5 * (mu + delta)).exp());
        }
    }
    Ok(())
}

#[test]
fn a_force_that_creeps_up_agrees_with_a_sum_of_logarithms() -> Result<()> {
    let hazard = |t: f64| 0.018 / 1.01 * ((40.0 + t).powf(1.01) - 40f64.powf(1.01));
    let terms = (0..400_000).map(f64::from).map(|t| (-net(0.07) * t - hazard(t)).exp());
    let life = life_on(&Law::weibull(0.018, 0.01)?)?;
    assert_near(life.value(annuity_due().growing(0.07)), terms.sum());
    Ok(())
}

#[test]
fn two_lives_and_rising_amounts_converge_too() -> Result<()> {
    let mut sheet = Sheet::new(Files::none());
    sheet.enter_all([
        "table = constant_force(0.01)",
        "both = annuity_due(joint(40, 50), growth=7%)",
        "rising = annuity_due(40, pattern=\"increasing\", interest=-0.99%)",
    ]);
    assert_near(sheet.get("both")?.quantity(), -1.0 / (-0.02 - net(0.07)).exp_m1());
    assert_near(sheet.get("rising")?.quantity(), (1.0 - (-0.01f64).exp() / 0.9901).powi(-2));
    Ok(())
}

#[test]
fn a_sum_that_diverges_is_refused_with_the_growth_that_would_do() -> Result<()> {
    let life = life_on(&Law::constant_force(0.02)?)?;
    for contract in [annuity_due(), insurance().monthly(), annuity_due().continuous()] {
        for growth in [0.0713, 0.2, 1.05 * 0.02f64.exp() - 1.0] {
            let error = life.value(contract.clone().growing(growth)).unwrap_err().to_string();
            assert!(error.contains("not finite") && error.contains("below 7.1211%"), "{error}");
        }
    }
    Ok(())
}

#[test]
fn a_decreasing_annuity_with_a_guarantee_is_the_sum_of_its_payments() -> Result<()> {
    let life = Basis::new(LifeTable::gerber(), Interest::effective(0.05)?).life(70)?;
    let timings = [(1, 1), (12, 1), (12, 4), (2, 4)];
    let spans = [(0.0, 4.0), (3.0, 10.0), (1.5, 2.5), (0.0, 0.0)];
    for ((m, steps), (defer, guarantee)) in timings.into_iter().flat_map(|t| spans.map(|s| (t, s)))
    {
        for (annuity, delay) in [(annuity_due(), 0), (annuity_immediate(), 1)] {
            let mut sum = 0.0;
            for part in 0..10 * m {
                let amount = 10.0 - f64::from(part * steps / m) / f64::from(steps);
                let paid = f64::from(part + delay) / f64::from(m);
                let is_certain = paid < guarantee || (delay == 1 && paid == guarantee);
                let alive = life.p(defer + if is_certain { 0.0 } else { paid })?.value();
                sum += amount / f64::from(m) * alive * 1.05f64.powf(-defer - paid);
            }
            let annuity = annuity.term(10).defer(defer).per_year(m).steps_per_year(steps);
            assert_close(&life.value(annuity.decreasing().guaranteed(guarantee))?, sum, 1e-10);
        }
    }
    let smooth = annuity_due().term(10).continuous();
    let falling = smooth.clone().decreasing().steps_continuously().guaranteed(4);
    let written = smooth.amount_at(|t| 10.0 - t).guaranteed(4);
    assert_close(&life.value(&falling)?, life.value(&written)?.value(), 1e-10);
    assert_close(&life.value_at(2.5, falling)?, life.value_at(2.5, written)?.value(), 1e-10);
    Ok(())
}
