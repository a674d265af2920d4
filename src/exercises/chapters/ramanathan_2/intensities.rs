//! The exercises of section 2.2.

use crate::prelude::*;

/// A computer that is in use (0) or idle (1), with its rates a minute.
fn computer(page: &mut Page) -> Result<(MarkovModel, Quantity, Quantity)> {
    let a = page.given("a", 0.1, "rate of falling idle, a minute");
    let b = page.given("b", 0.15, "rate of being taken up, a minute");
    Ok((MarkovModel::new(0..2)?.transition("0", "1", &a)?.transition("1", "0", &b)?, a, b))
}

/// ramanathan-2.2-1: A state that is never left
pub fn e1(page: &mut Page) -> Result<()> {
    page.problem("From some state, the probability of being in any other is 0 at all times. What are the intensities out of it?");
    page.step("An intensity is the slope of a transition probability at time 0, and a probability that stays at 0 has no slope. They are all 0. Arrows may still lead in, as they do to state 0 here.");
    let model = MarkovModel::new(0..3)?.transition("1", "0", 0.1)?.transition("1", "2", 0.2)?;
    page.show(model.diagram());
    page.answer("probability[from=0,to=0,t=10]", model.start("0", 0)?.p("0", 10)?);
    Ok(())
}

/// ramanathan-2.2-2: No probability, and no intensity
pub fn e2(page: &mut Page) -> Result<()> {
    page.problem("The probability of getting from state 5 to state 0 is 0 at all times. Must the intensity of that move be 0? Does the converse hold?");
    let a = page.given("a", 0.2, "intensity from 5 to 1");
    let b = page.given("b", 0.1, "intensity from 1 to 0");

    page.step("It must, for any intensity would carry some lives across in the first moment. Here no route leads to 0.");
    let model = MarkovModel::new([5, 1, 0])?.transition("5", "1", a)?;
    page.answer("no_route[from=5,to=0,t=10]", model.start("5", 0)?.p("0", 10)?);

    page.step("The converse fails. An intensity speaks only of the direct move, and lives can arrive by way of another state.");
    let model = model.transition("1", "0", b)?;
    page.show(model.diagram());
    page.answer("indirect_route[from=5,to=0,t=10]", model.start("5", 0)?.p("0", 10)?);
    Ok(())
}

/// ramanathan-2.2-3: Writing down Kolmogorov's equations
pub fn e3(page: &mut Page) -> Result<()> {
    page.problem("With four states, write the differential equations for getting from 1 to 3, and for never leaving 1. Try them after two years, with the intensities in the diagram.");
    let moves = [
        ("0", "1", 0.05),
        ("0", "2", 0.01),
        ("0", "3", 0.02),
        ("1", "0", 0.3),
        ("1", "2", 0.1),
        ("1", "3", 0.04),
        ("2", "3", 0.2),
    ];
    let model =
        moves.into_iter().try_fold(MarkovModel::new(0..4)?, |model, (from, to, rate)| {
            model.transition(from, to, rate)
        })?;
    page.show(model.diagram());
    let life = model.start("1", 0)?;

    page.step(r"State 3 gains from every other state $k$, and loses to each: $\frac{d}{dt} {}_tp^{13} = \sum_{k \ne 3} ({}_tp^{1k} \mu^{k3} - {}_tp^{13} \mu^{3k})$. Here nothing leaves it.");
    page.answer("probability[from=1,to=3,t=2]", life.p("3", 2)?);
    page.answer("derivative[from=1,to=3,t=2]", life.slope("3", 2)?);

    page.step("An unbroken stay gains nothing from those who come back. It only loses, at the total intensity of leaving, so it decays exponentially.");
    let stay = page.answer("stay[state=1,t=2]", life.stay(2)?);
    page.answer("stay_derivative[state=1,t=2]", stay * model.intensity("1", "1", 2)?);
    Ok(())
}

/// ramanathan-2.2-4: From probabilities to intensities
pub fn e4(page: &mut Page) -> Result<()> {
    page.problem("From age 0, the probability of still being in state 0 falls in a straight line, to nothing at {omega}. Nobody returns from state 1. Find the transition probabilities for 20 years from age 30, and the intensity at 50.");
    let omega = page.given("omega", 100, "limiting age");
    page.limit(&omega, 51..=200)?;

    page.step(r"With no way back this is a single life, under De Moivre's law. Of the $\omega - x$ years that are left, each is as likely as the next.");
    let law = Law::de_moivre(omega)?;
    page.answer("probability[from=0,to=0]", law.lifetime(30)?.p(20)?);
    page.answer("probability[from=0,to=1]", law.lifetime(30)?.q(20)?);

    page.step(r"The intensity is the rate of leaving over the share still there, $1/(\omega - x)$. The one back is 0.");
    let model = MarkovModel::new(0..2)?.transition("0", "1", law)?;
    page.answer("intensity[from=0,to=1,age=50]", model.intensity("0", "1", 50)?);
    Ok(())
}

/// ramanathan-2.2-5: An unbroken stay
pub fn e5(page: &mut Page) -> Result<()> {
    page.problem("A computer in use (0) falls idle at the rate {a} a minute, and an idle one (1) is taken up at the rate {b}. How likely is each state to last for the next ten minutes?");
    let (model, a, b) = computer(page)?;
    page.practice(&a, 0.05..=0.3, 0.05);
    page.practice(&b, 0.12..=0.24, 0.02);
    page.ask("stay[state=0,t=10]", "the probability that a computer in use stays so throughout");
    page.ask("stay[state=1,t=10]", "the probability that an idle one stays so throughout");
    page.show(model.diagram());

    page.step(r"The first move ends the stay, so only the rate of leaving counts: $e^{-10 \mu}$. Being in the same state after ten minutes is more likely, since it allows a round trip.");
    page.answer("stay[state=0,t=10]", model.start("0", 0)?.stay(10)?);
    page.answer("stay[state=1,t=10]", model.start("1", 0)?.stay(10)?);
    Ok(())
}

/// ramanathan-2.2-6: Two states, with a way back
pub fn e6(page: &mut Page) -> Result<()> {
    page.problem("A computer in use (0) falls idle at the rate {a} a minute, and an idle one (1) is taken up at the rate {b}. Write the equations for all four transition probabilities, and solve them at ten minutes.");
    let (_, a, b) = computer(page)?;
    page.limit(&a, 0.001..=100.0)?;
    page.practice(&a, 0.05..=0.2, 0.05);
    page.practice(&b, 0.05..=0.2, 0.05);
    page.ask(
        "probability[from=0,to=0,t=10]",
        "the probability that a computer in use is in use ten minutes later",
    );
    page.ask("probability[from=1,to=0,t=10]", "the probability that an idle one is in use then");

    page.step(
        r"From either start, $\frac{d}{dt} p^{i0} = b p^{i1} - a p^{i0}$, and $p^{i1}$ changes by the opposite. The two sum
        to 1, so $p^{i0}$ closes its gap to the long-run share $b/(a + b)$ at the rate $a + b$.",
    );
    let share = page.find("share", &b / (&a + &b));
    for (from, at_first) in [(0, 1), (1, 0)] {
        let in_use = &share + (at_first - &share) * (-10 * (&a + &b)).exp();
        let in_use = page.answer(&format!("probability[from={from},to=0,t=10]"), in_use);
        let idle = page.answer(&format!("probability[from={from},to=1,t=10]"), 1 - &in_use);
        let slope =
            page.answer(&format!("derivative[from={from},to=0,t=10]"), &b * idle - &a * in_use);
        page.answer(&format!("derivative[from={from},to=1,t=10]"), -slope);
    }
    Ok(())
}

/// ramanathan-2.2-7: Two ways out
pub fn e7(page: &mut Page) -> Result<()> {
    page.problem("The only moves are from 0 to 1, at the intensity {a}, and from 0 to 2, at {b}. Where is a life in state 0 after two years?");
    let a = page.given("a", 0.01, "intensity from 0 to 1");
    let b = page.given("b", 0.02, "intensity from 0 to 2");
    page.practice(&b, 0.02..=0.1, 0.01);
    page.practice(&a, 0.01..=0.05, 0.01);
    page.ask("probability[from=0,to=0,t=2]", "the probability that it is still in state 0");
    page.ask("probability[from=0,to=2,t=2]", "the probability that it is in state 2");
    let model = MarkovModel::new(0..3)?.transition("0", "1", a)?.transition("0", "2", b)?;

    page.step("State 0 empties at the sum of the intensities. Those who leave are shared out in proportion to them.");
    for state in model.states() {
        page.answer(
            &format!("probability[from=0,to={state},t=2]"),
            model.start("0", 0)?.p(state, 2)?,
        );
    }
    Ok(())
}

/// ramanathan-2.2-8: Nine ways out
pub fn e8(page: &mut Page) -> Result<()> {
    page.problem("The intensity from state 0 to state $j$ is $j$ times {c}, for $j$ from 1 to 9. How likely is a stay of ten years in state 0?");
    let c = page.given("c", 0.001, "intensity from 0 to 1");
    let model = (1..10).try_fold(MarkovModel::new(0..10)?, |model, j| {
        model.transition("0", &j.to_string(), j * &c)
    })?;

    page.step("Where a life would go does not matter, nor what would happen to it there. Only the total counts, which is $45 c$.");
    page.answer("stay[state=0,t=10]", model.start("0", 0)?.stay(10)?);
    Ok(())
}

/// ramanathan-2.2-9: Intensities that jump
pub fn e9(page: &mut Page) -> Result<()> {
    page.problem("Below age 30, the intensities from state 0 to the final states 1 and 2 are 0.01 and 0.015. From 30 on, each is higher by {d}. How likely is a life aged 20 to be in state 0 at 55, and in state 1?");
    let d = page.given("d", 0.01, "rise in each intensity at age 30");
    let model = |rise: &Quantity| {
        MarkovModel::new(0..3)?.transition("0", "1", 0.01 + rise)?.transition(
            "0",
            "2",
            0.015 + rise,
        )
    };
    let (young, old) = (model(&0.into())?.start("0", 20)?, model(&d)?.start("0", 30)?);

    page.step("Cut the time at the jump, so that each piece has constant intensities. To be in state 0 at the end, a life must get through both.");
    let at_30 = page.show(young.p("0", 10)?);
    page.answer("probability[from=0,to=0,t=35]", &at_30 * old.p("0", 25)?);

    page.step("State 1 is reached either in the first ten years, or later by those who were still in state 0 at 30.");
    page.answer("probability[from=0,to=1,t=35]", young.p("1", 10)? + at_30 * old.p("1", 25)?);
    Ok(())
}
