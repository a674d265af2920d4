use super::{SUM, agree, for_random_policies};
use lifesheet::prelude::*;

#[test]
fn prospective_retrospective_and_recursive_reserves_agree() {
    for_random_policies(120, |drawn| {
        let gross = drawn.policy.gross();
        let (years, listed) = (gross.by_year()?, gross.reserves()?);
        for k in 1..=drawn.term {
            let reserve = gross.reserve(k)?;
            agree("recursive", &reserve, years.get("closing", k - 1)?, 1e-8)?;
            agree("listed", &reserve, listed.get("reserve", k)?, 1e-8)?;
        }
        for time in [1.0, 1.3, 2.0, 2.75, f64::from(drawn.term)] {
            agree("retrospective", gross.reserve(time)?, gross.retrospective(time)?, 1e-8)?;
        }
        agree("loss at issue", drawn.policy.loss()?.mean()?, 0, 1e-9)
    });
}

#[test]
fn both_splits_and_all_parts_add_up() {
    for_random_policies(40, |drawn| {
        let (policy, gross) = (&drawn.policy, drawn.policy.gross());
        let years = gross.by_year()?;
        let income =
            years.get("premium", 1)? - years.get("expenses", 1)? - years.get("benefit", 1)?;
        for split in [gross.premium_split()?, gross.survival_split()?] {
            agree(
                "split",
                split.get("savings_premium", 1)? + split.get("risk_premium", 1)?,
                &income,
                1e-8,
            )?;
        }
        for parts in [policy.premium_parts()?, policy.reserve_parts(1.5)?] {
            let sum = parts.net
                + parts.acquisition
                + parts.collection
                + parts.administration
                + parts.settlement;
            agree("parts", sum, parts.gross, 1e-8)?;
        }
        Ok(())
    });
}

#[test]
fn hattendorffs_terms_sum_to_the_variance_of_the_loss() {
    for_random_policies(60, |drawn| {
        let variance = drawn.policy.loss()?.variance()?.value();
        agree(
            "variance",
            drawn.policy.gross().variance_by_year()?.total("term")?,
            variance,
            1e-9 * variance + 1e-9,
        )
    });
}

#[test]
fn thiele_agrees_with_the_prospective_reserve() {
    for_random_policies(100, |drawn| {
        let gross = drawn.policy.gross();
        [0.0, 1.0, 2.6].into_iter().try_for_each(|time| {
            agree("Thiele", gross.thiele(time)?, gross.reserve(time)?, 1e-11 * SUM)
        })
    });
}

#[test]
fn a_rule_that_adds_nothing_gives_the_plain_policy() -> Result<()> {
    let life = Basis::new(LifeTable::gerber(), Interest::effective(0.04)?).life(50)?;
    let costs = Expenses::classical(0.02, 0.05, 0.002).per_claim(30);
    let rule = DeathBenefit::plus_reserve(0);
    for (benefits, rule) in
        [(endowment(8), rule.clone()), (endowment(8).at_death(), rule.at_death())]
    {
        let policy = Policy::new(benefits * SUM).premiums_per_year(4).expenses(&costs);
        let (plain, linked) = (life.price(&policy)?, life.price_linked(&policy, rule)?);
        agree("premium", plain.gross_premium(), linked.premium(), 1e-8)?;
        agree("reserve", plain.gross_reserve(3.6)?, linked.reserve(3.6)?, 1e-8)?;
        agree("listed", plain.gross_reserve(5)?, linked.reserves()?.get("reserve", 5)?, 1e-8)?;
    }
    Ok(())
}

#[test]
fn the_greater_of_sum_and_reserve_is_term_cover_and_then_a_savings_account() -> Result<()> {
    let life = Basis::new(LifeTable::gerber(), Interest::effective(0.04)?).life(50)?;
    let cover = insurance().term(20).at_death() * SUM;
    let policy = Policy::new(&cover + pure_endowment(20) * (3.0 * SUM)).continuous_premiums();
    let linked = life.price_linked(policy, DeathBenefit::at_least_reserve().at_death())?;
    let premiums = |years: &Quantity| annuity_due().term(years).continuous() * linked.premium();
    // From the time at which the reserve reaches the sum, nothing is at risk.
    let saved = |years: &Quantity| {
        Ok(SUM * 1.04f64.powf(years.value()) + life.interest().accumulated(premiums(years))?
            - 3.0 * SUM)
    };
    let crossing = 20 - solve("s", 1.0..=19.0, saved)?;
    agree(
        "equivalence",
        life.value(endowment(&crossing).at_death() * SUM)?,
        life.value(premiums(&crossing))?,
        1e-6,
    )
}
