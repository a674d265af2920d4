use super::{agree, for_random_policies};
use lifesheet::prelude::*;

#[test]
fn profit_is_zero_when_experience_equals_the_basis() {
    for_random_policies(60, |drawn| {
        let policy = &drawn.policy;
        let reserves = policy.gross().reserves()?.cells("reserve")?;
        let test = policy.profit_test(
            ExperienceBasis::new(policy.life()).lapses([0.1]).surrender_values(&reserves[1..]),
        )?;
        test.profit_vector().iter().try_for_each(|profit| agree("profit", profit, 0, 1e-8))?;
        agree(
            "asset share",
            test.asset_shares().get("asset_share", drawn.term)?,
            &reserves[drawn.term as usize],
            1e-7,
        )
    });
}

#[test]
fn gains_by_source_sum_to_the_profit_whose_value_no_reserve_changes() {
    for_random_policies(40, |drawn| {
        let earned = Interest::effective(0.05)?;
        let actual = Basis::new(drawn.basis.mortality().clone(), &earned).life(drawn.age + 3.0)?;
        let experience = ExperienceBasis::new(&actual)
            .expenses(Expenses::classical(0.01, 0.02, 0.002))
            .outlay(20);
        let test = drawn.policy.profit_test(experience.lapses([0.1, 0.03]))?;
        let (gains, table) = (test.gains()?, test.schedule());
        for year in 1..=drawn.term {
            let sum = |table: &Schedule, names: &[&str]| {
                names.iter().map(|name| table.get(name, year)).sum::<Result<Quantity>>()
            };
            let account = sum(&table, &["reserve", "premium", "interest"])?
                - sum(&table, &["expenses", "benefit", "claims", "surrenders", "carried"])?;
            agree(
                "sources",
                sum(&gains, &["interest", "expenses", "mortality", "lapses"])?,
                account,
                1e-8,
            )?;
        }
        let zeroised = test.zeroised()?;
        assert!(zeroised.profit_vector()[1..].iter().all(|profit| profit.value() > -1e-8));
        agree("value", zeroised.net_present_value(&earned)?, test.net_present_value(&earned)?, 1e-8)
    });
}

/// Two years of term insurance of 1,000 for 150 a year, with q = 0.1 and 10% interest.
fn small_policy() -> Result<PricedPolicy> {
    let life =
        Basis::new(LifeTable::from_rates(0, [0.1; 3])?, Interest::effective(0.1)?).life(0)?;
    life.price(insurance().term(2) * 1000)?.charging(150)
}

#[test]
fn the_measures_are_those_worked_by_hand() -> Result<()> {
    let (policy, none) = (small_policy()?, Interest::effective(0)?);
    let test = policy
        .profit_test(ExperienceBasis::new(policy.life()).outlay(80).lapses([0.5]))?
        .holding_amounts([0, 0])?;
    // Each year makes 165 − 100, and 0.9 × 0.5 of the policies see the second.
    agree("value", test.net_present_value(&none)?, -80.0 + 65.0 + 29.25, 1e-10)?;
    agree("margin", test.margin(&none)?, 14.25 / (150.0 * 1.45), 1e-12)?;
    agree("payback", test.payback(&none)?, 2, 0.0)?;
    agree(
        "return",
        test.internal_rate_of_return()?,
        (65.0 + (65.0f64 * 65.0 + 320.0 * 29.25).sqrt()) / 160.0 - 1.0,
        1e-12,
    )?;
    agree("break even", test.premium_for_value(0, &none)?, (80.0 / 1.45 + 100.0) / 1.1, 1e-9)?;
    agree("target", test.premium_for_margin(0.1, &none)?, 80.0 / 1.45 + 100.0, 1e-9)?;
    assert!(
        test.payback(&Interest::effective(0.5)?).unwrap_err().message().contains("never paid back")
    );
    Ok(())
}

#[test]
fn each_gain_is_the_textbooks() -> Result<()> {
    let policy = small_policy()?;
    let actual =
        Basis::new(LifeTable::from_rates(0, [0.08; 3])?, Interest::effective(0.12)?).life(0)?;
    let experience = ExperienceBasis::new(&actual)
        .expenses(Expenses::new().yearly(Per::Policy, 5))
        .lapses([0.25]);
    let gains = policy.profit_test(experience)?.holding_amounts([0, 40])?.gains()?;
    let expected = [
        ("interest", 150.0 * 0.02),
        ("expenses", -5.0 * 1.12),
        ("mortality", 0.02 * 960.0),
        ("lapses", 0.92 * 0.25 * 40.0),
    ];
    expected
        .into_iter()
        .try_for_each(|(source, gain)| agree(source, gains.get(source, 1)?, gain, 1e-10))
}

#[test]
fn an_account_at_the_net_premium_is_the_reserve_and_makes_no_profit() -> Result<()> {
    let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(50)?;
    let policy = life.price(endowment(10) * 1000)?;
    let premiums = vec![policy.net_premium(); 10];
    let account =
        life.account(&UniversalLife::level([1000]).premiums(&premiums), life.interest())?;
    agree("option A", account.schedule().get("account_value", 6)?, policy.reserve(6)?, 1e-9)?;
    account
        .profit_test(&life)?
        .profit_vector()
        .iter()
        .try_for_each(|profit| agree("profit", profit, 0, 1e-9))?;

    let linked = life.price_linked(endowment(10) * 1000, DeathBenefit::plus_reserve(1))?;
    let terms = UniversalLife::additional([1000]).premiums(vec![linked.premium(); 10]);
    agree(
        "option B",
        life.account(&terms, life.interest())?.schedule().get("account_value", 6)?,
        linked.reserve(6)?,
        1e-9,
    )?;

    let corridor = life
        .account(
            &UniversalLife::level([1000]).premiums(&premiums).corridor([2.5]),
            life.interest(),
        )?
        .schedule();
    agree(
        "corridor",
        corridor.get("death_benefit", 9)?,
        2.5 * corridor.get("account_value", 9)?,
        1e-9,
    )
}
