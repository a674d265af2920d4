//! Section 4.1.

use crate::prelude::*;

/// ramanathan-4.1: Permanent disability
pub fn permanent(page: &mut Page) -> Result<()> {
    page.problem("A life that is well (0) becomes disabled for good (1) at the intensity {sigma}, and dies (2) at {mu}. A disabled life dies at {nu}. Find the transition probabilities over ten years.");
    let sigma = page.given("sigma", 0.02, "intensity of disability");
    let mu = page.given("mu", 0.01, "force of mortality when well");
    let nu = page.given("nu", 0.05, "force of mortality when disabled");
    page.practice(&nu, 0.04..=0.12, 0.01);
    page.practice(&sigma, 0.005..=0.025, 0.005);
    page.ask(
        "probability[from=1,to=1,t=10]",
        "the probability that a disabled life is alive after ten years",
    );
    page.ask(
        "probability[from=0,to=0,t=10]",
        "the probability that a life who is well is still well then",
    );
    page.ask("probability[from=0,to=1,t=10]", "the probability that it is alive and disabled then");
    let model = MarkovModel::new(0..3)?
        .transition("0", "1", sigma)?
        .transition("0", "2", mu)?
        .transition("1", "2", nu)?;
    page.show(model.diagram());
    let (well, disabled) = (model.start("0", 0)?, model.start("1", 0)?);

    page.step("A disabled life can only die, so it is an ordinary single life.");
    page.answer("probability[from=1,to=1,t=10]", disabled.p("1", 10)?);
    page.answer("probability[from=1,to=2,t=10]", disabled.p("2", 10)?);

    page.step(
        "Nobody comes back to state 0, so being well at the end means having been well throughout.",
    );
    page.answer("probability[from=0,to=0,t=10]", well.p("0", 10)?);

    page.step(r"To be disabled at the end, a life stays well until some time $s$, moves, and survives the rest: $\int_0^t e^{-(\sigma + \mu) s} \sigma e^{-\nu (t - s)} ds$. Everyone else is dead.");
    page.answer("probability[from=0,to=1,t=10]", well.p("1", 10)?);
    page.answer("probability[from=0,to=2,t=10]", well.p("2", 10)?);

    page.step(
        "The disabled share rises while there are many healthy lives to feed it, and then falls.",
    );
    page.show(well.occupancy(80, 1)?.chart().axes("years", "probability"));
    Ok(())
}
