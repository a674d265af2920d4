//! Premiums, reserves and profit, held to their identities on seeded random policies.

mod cases;
mod libreoffice;
mod profit;
mod reserves;

use fastrand::Rng;
use lifesheet::prelude::*;

const SUM: f64 = 1000.0;

struct Drawn {
    policy: PricedPolicy,
    basis: Basis,
    age: f64,
    term: u32,
    /// What to print if it fails.
    story: String,
}

fn pick<T: Clone>(draws: &mut Rng, choices: &[T]) -> T {
    choices[draws.usize(..choices.len())].clone()
}

fn draw(seed: u64) -> Result<Drawn> {
    let draws = &mut Rng::with_seed(seed);
    let interest = match draws.u32(..4) {
        0 => Interest::yearly((0..12).map(|year| 0.02 + 0.003 * f64::from(year)))?,
        _ => Interest::effective(pick(draws, &[-0.01, 0.0, 0.03, 0.07]))?,
    };
    let basis = match draws.u32(..4) {
        0 => Basis::new(Law::makeham(0.0007, 5e-5, 1.096)?, interest),
        1 => Basis::new(LifeTable::sssm(), interest),
        2 => {
            Basis::new(LifeTable::gerber(), interest).fractional_ages(FractionalAges::ConstantForce)
        }
        _ => Basis::new(LifeTable::gerber(), interest),
    };
    let age = f64::from(draws.u32(25..70))
        + if basis.mortality().name() == LifeTable::sssm().name() {
            0.0
        } else {
            pick(draws, &[0.0, 0.0, 0.4])
        };
    let term = draws.u32(4..12);
    let timing =
        pick(draws, &[Frequency::PerYear(1), Frequency::PerYear(4), Frequency::Continuous]);
    let benefits = match draws.u32(..8) {
        0 => endowment(term).per_year(timing),
        1 => insurance().term(term).decreasing().per_year(timing) * 0.2,
        2 => endowment(term).growing(0.03).per_year(timing),
        3 => insurance().term(term - 2).defer(2).per_year(timing) + pure_endowment(term - 1) * 0.5,
        4 => annuity_immediate().term(term - 2).defer(2).per_year(timing) * 0.2,
        5 => annuity_due().term(term - 2).defer(2).guaranteed(2) * 0.2,
        6 => endowment(term).increasing().per_year(timing) * 0.2,
        _ => pure_endowment(term),
    };
    let mut policy = match draws.u32(..5) {
        0 => Policy::new(benefits * SUM),
        1 => Policy::new(benefits * SUM).premiums_per_year(12).premium_term(2.5),
        2 => Policy::new(benefits * SUM).continuous_premiums().premium_term(3),
        3 => Policy::new(benefits * SUM).premiums(annuity_due().term(3).growing(0.1)),
        _ => Policy::new(benefits * SUM).premium_term(1),
    };
    if draws.u32(..3) == 0 {
        policy = policy.refund_premiums_with_interest(2, pick(draws, &[0.0, 0.04]));
    }
    if draws.bool() {
        let costs = Expenses::classical(0.02, 0.03, 0.001)
            .initial(Per::Premium, 0.2)
            .renewal(Per::Policy, 4);
        policy = policy.expenses(costs.per_claim(15).inflation(pick(draws, &[0.0, 0.03])));
    }
    let story = format!("seed {seed}: age {age} on {}, {policy:?}", basis.mortality().name());
    Ok(Drawn { policy: basis.life(age)?.price(policy)?, basis, age, term, story })
}

fn for_random_policies(count: u64, test: impl Fn(&Drawn) -> Result<()>) {
    for seed in 0..count {
        let drawn = draw(seed).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        test(&drawn).unwrap_or_else(|error| panic!("{error}\n{}", drawn.story));
    }
}

fn agree(
    what: &str,
    one: impl Into<Quantity>,
    other: impl Into<Quantity>,
    within: f64,
) -> Result<()> {
    let (one, other) = (one.into().value(), other.into().value());
    if (one - other).abs() <= within {
        Ok(())
    } else {
        Err(Error::invalid(format!("{what}: {one} is not {other}")))
    }
}
