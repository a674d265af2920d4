//! The exercises of section 2.1.

use crate::prelude::*;

/// ramanathan-2.1-1: Two ways to die
pub fn c1(page: &mut Page) -> Result<()> {
    page.problem("A life dies within a year with probability {q}. Other causes take {k} times as many lives as accidents do. Find the one-year transition probabilities.");
    let q = page.probability("q", 0.01, "probability of death");
    let k = page.given("k", 9, "other deaths for each accidental one");
    page.limit(&k, 0..=1000)?;
    page.practice(&q, 0.01..=0.05, 0.005);
    page.practice(&k, 3..=12, 1);
    page.ask("probability[to=accident]", "the probability of death by accident");
    page.ask("probability[to=other]", "the probability of death by another cause");

    page.step("Split the deaths into $k + 1$ equal parts, of which accidents are one. Nobody leaves either state of death, so their rows hold a single 1.");
    let accident = &q / (&k + 1);
    let rows = [
        [1 - &q, accident.clone(), k * accident],
        [0, 1, 0].map(Quantity::from),
        [0, 0, 1].map(Quantity::from),
    ];
    let chain = MarkovChain::new(["alive", "accident", "other"], rows)?;
    page.show(chain.diagram());
    for state in chain.states() {
        page.answer(&format!("probability[to={state}]"), chain.start("alive")?.p(state, 1)?);
    }
    Ok(())
}

/// ramanathan-2.1-2: A chain that changes from day to day
pub fn c2(page: &mut Page) -> Result<()> {
    page.problem(
        "Someone works either at home or in town. Tuesday is spent at home with probability {a} after a Monday at
        home, and {b} after one in town. Wednesday is spent at home with probability {c} after a Tuesday at home,
        and surely after one in town. After a Monday at home, how likely is a Wednesday at home? And both days?",
    );
    let a = page.probability("a", 0.2, "home on Tuesday, after home");
    let b = page.probability("b", 0.7, "home on Tuesday, after town");
    let c = page.probability("c", 0.5, "home on Wednesday, after home");
    page.practice(&a, 0.1..=0.9, 0.1);
    page.practice(&c, 0.2..=0.8, 0.1);
    page.ask("home_wednesday", "the probability of a Wednesday at home");
    page.ask("home_both_days", "the probability of both days at home");
    let row = |home: Quantity| [home.clone(), 1 - home];
    let monday = MarkovChain::new(["home", "town"], [row(a), row(b)])?
        .then([row(c), row(1.into())])?
        .start("home")?;

    page.step("Two paths lead home on Wednesday, one through each place on Tuesday. Multiplying the two matrices adds them up.");
    page.answer("home_wednesday", monday.p("home", 2)?);
    page.step("Only one of those paths never leaves home.");
    page.answer("home_both_days", monday.stay(2)?);
    Ok(())
}

/// ramanathan-2.1-3: Completing a matrix
pub fn c3(page: &mut Page) -> Result<()> {
    page.problem("In two years a life that is well stays so with probability {a}, and is disabled for good with probability {b}. A disabled life dies with probability {c}. Find the two-year transition probabilities.");
    let a = page.probability("a", 0.95, "still well");
    let b = page.probability("b", 0.04, "disabled, from well");
    let c = page.probability("c", 0.3, "dead, from disabled");

    page.step("Nobody recovers, which puts zeros below the diagonal. Each row sums to 1, which gives the rest. One step of this chain is two years.");
    let rows =
        [[a.clone(), b.clone(), 1 - a - b], [0.into(), 1 - &c, c], [0, 0, 1].map(Quantity::from)];
    let chain = MarkovChain::new(["well", "disabled", "dead"], rows)?;
    page.show(chain.diagram());
    for (place, from) in chain.states()[..2].iter().enumerate() {
        for to in &chain.states()[place..] {
            page.answer(&format!("probability[from={from},to={to}]"), chain.start(from)?.p(to, 1)?);
        }
    }
    Ok(())
}

/// ramanathan-2.1-4: Temporary and permanent disability
pub fn c4(page: &mut Page) -> Result<()> {
    page.problem(
        "A life is well (0), disabled for a time (1), disabled for good (2) or dead (3). The sample pages end before
        the data, so take the yearly probabilities in the diagram, with {r} for recovery. Where is a life that is
        well now after three years?",
    );
    let r = page.probability("r", 0.5, "yearly probability of recovery");
    page.limit(&r, 0.0..=0.8)?;
    let plain = |row: [f64; 4]| row.map(Quantity::from);
    let recovering = [r.clone(), 0.8 - r, 0.15.into(), 0.05.into()];
    let rows = [
        plain([0.9, 0.05, 0.03, 0.02]),
        recovering,
        plain([0.0, 0.0, 0.8, 0.2]),
        plain([0.0, 0.0, 0.0, 1.0]),
    ];
    let chain = MarkovChain::new(0..4, rows)?;
    page.show(chain.diagram());

    page.step("Carry the row of probabilities through the matrix, once for each year. There is no need for the whole third power.");
    let years = page.show(chain.start("0")?.occupancy(3, 1)?);
    for state in chain.states() {
        page.answer(&format!("probability[from=0,to={state},t=3]"), years.get(state, 3)?);
    }
    Ok(())
}
