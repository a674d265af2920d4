//! Cases with a known answer, and what is refused.

use super::agree;
use lifesheet::prelude::*;

fn life() -> Result<Life> {
    Basis::new(LifeTable::gerber(), Interest::effective(0.05)?).life(40)
}

#[test]
fn percentiles_and_the_tail_of_a_loss_are_those_of_the_closed_form() -> Result<()> {
    // With μ = δ the discount at death is uniform on (0, 1), and the loss is 2U − 1.
    let life = Basis::new(Law::constant_force(0.05)?, Interest::force(0.05)?).life(0)?;
    let policy = life.price(Policy::new(insurance().at_death()).continuous_premiums())?;
    let loss = policy.loss()?;
    agree("chance", loss.probability_above(0)?, 0.5, 1e-10)?;
    agree("tail", loss.tail_expectation(0.9)?, 0.9, 1e-9)?;
    agree("utility", loss.expected_utility(|loss| loss.exp())?, 1f64.sinh(), 1e-10)?;
    agree("equivalent", loss.certainty_equivalent(1)?, 1f64.sinh().ln(), 1e-10)?;
    agree("percentile", policy.percentile_premium(0.25)?, 0.05 * 0.75 / 0.25, 1e-9)?;
    // The mean is (1 − r)/2 and the variance (1 + r)²/12, where r is the premium over δ.
    let spread = 1.644_853_626_951_472_2 / 1200f64.sqrt();
    agree(
        "portfolio",
        policy.portfolio_premium(100, 0.05)?,
        0.05 * (0.5 + spread) / (0.5 - spread),
        1e-9,
    )?;
    assert_eq!(loss.variance()?.symbol().unwrap().text(), "Var(L)");
    Ok(())
}

#[test]
fn a_discrete_loss_has_the_percentile_premium_of_one_year_of_death() -> Result<()> {
    let life = Basis::new(Law::de_moivre(10)?, Interest::effective(0)?).life(0)?;
    let policy = life.price(insurance())?;
    agree("premium", policy.percentile_premium(0.25)?, 1.0 / 3.0, 1e-12)?;
    agree(
        "tail",
        policy.charging(0.1)?.loss()?.tail_expectation(0.75)?,
        (0.9 + 0.8 + 0.35) / 2.5,
        1e-12,
    )
}

#[test]
fn a_refund_with_interest_leaves_only_the_survivors_premiums() -> Result<()> {
    let life = life()?;
    for (cover, m) in [
        (insurance(), 1),
        (insurance(), 12),
        (insurance().at_death(), 4),
        (insurance().per_year(3), 2),
    ] {
        let policy =
            Policy::new(cover.term(5)).premiums_per_year(m).refund_premiums_with_interest(5, 0.05);
        let (policy, certain) =
            (life.price(policy)?, life.interest().value(annuity_due().term(5).per_year(m))?);
        agree(
            "premium",
            policy.net_premium(),
            policy.single_premium() / (certain * life.p(5)?),
            1e-11,
        )?;
    }
    Ok(())
}

#[test]
fn conversions_and_modified_reserves_are_the_policies_that_they_stand_for() -> Result<()> {
    let life = life()?;
    let policy = life.price(endowment(20) * 1000)?;
    let (cash, later) = (policy.net().surrender_value(10, 25)?, life.since(10)?);
    let long = policy.extended_term(10, &cash)?;
    agree(
        "cash",
        later.value(
            insurance().term(long.years) * 1000 + pure_endowment(10) * long.pure_endowment,
        )?,
        cash,
        1e-9,
    )?;
    agree(
        "short",
        later.value(insurance().term(policy.extended_term(10, 20)?.years) * 1000)?,
        20,
        1e-9,
    )?;

    let (preliminary, next_year) =
        (policy.full_preliminary_term()?, life.since(1)?.price(endowment(19) * 1000)?);
    agree("preliminary", preliminary.reserve(7)?, next_year.reserve(6)?, 1e-9)?;
    agree("balance", preliminary.retrospective(7)?, next_year.reserve(6)?, 1e-9)?;
    let zillmer = policy.zillmer(40)?;
    agree("Zillmer", zillmer.reserve(1)?, 1.04 * policy.reserve(1)? - 40, 1e-9)?;
    assert!(zillmer.reserve(1)?.value() < 0.0 && zillmer.floored().reserve(1)?.value() == 0.0);
    let line = 0.75 * (policy.reserve(3)? + policy.net_premium()) + 0.25 * policy.reserve(4)?;
    agree("interpolated", policy.net().interpolated(3.25)?, line, 1e-9)
}

#[test]
fn cover_for_life_is_followed_to_its_end() -> Result<()> {
    let constant = Basis::new(Law::constant_force(0.01)?, Interest::effective(0.01)?).life(0)?;
    for life in [life()?, constant] {
        let policy = life.price(Policy::new(insurance()).premium_term(10))?;
        agree(
            "variance",
            policy.net().variance_by_year()?.total("term")?,
            policy.loss()?.variance()?,
            1e-12,
        )?;
        agree("Thiele", policy.net().thiele(12.5)?, policy.reserve(12.5)?, 1e-10)?;
    }
    Ok(())
}

#[test]
fn eulers_error_halves_with_its_step() -> Result<()> {
    let net = life()?.price(Policy::new(endowment(10).at_death()).continuous_premiums())?.net();
    let error = |m| net.thiele_by_euler(m)?.get("reserve", 0);
    agree("ratio", error(24)? / error(48)?, 2, 0.02)
}

#[test]
fn each_refusal_says_which_rule_is_broken() -> Result<()> {
    let life = life()?;
    let (term, whole) = (Policy::new(insurance().term(10)), life.price(insurance())?);
    let priced = life.price(&term)?;
    let refusals = [
        (life.price(term.clone().premium_term(11)).map(drop), "longer than the cover"),
        (priced.gross_reserve(10.5).map(drop), "past the end of the cover"),
        (
            life.price(term.clone().expenses(Expenses::classical(0, 1, 0))).map(drop),
            "the expenses take 100%",
        ),
        (
            life.price(term.clone().expenses(Expenses::new().per_claim(-1))).map(drop),
            "per claim is -1",
        ),
        (
            life.price(term.clone().refunding(pure_endowment(10) * 20)).map(drop),
            "the refunds are worth",
        ),
        (life.price(term.clone().refund_premiums(12)).map(drop), "the refund runs for 12"),
        (life.price_linked(insurance(), DeathBenefit::plus_reserve(1)).map(drop), "needs a term"),
        (
            life.price_linked(&term, DeathBenefit::plus_reserve(1).at_death()).map(drop),
            "both be paid",
        ),
        (priced.profit_test(&life)?.premium_for_margin(2, life.interest()).map(drop), "no premium"),
        (
            priced.profit_test(ExperienceBasis::new(&life).lapses([1.5])).map(drop),
            "lapse rate of year 1",
        ),
        (whole.net().thiele(59.5).map(drop), "stops at 59"),
    ];
    for (outcome, words) in refusals {
        let message = outcome.expect_err(words).to_string();
        assert!(message.contains(words), "`{words}` is not in: {message}");
    }
    Ok(())
}
