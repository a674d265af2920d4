//! Section 6.1.

use crate::prelude::*;

/// ramanathan-6.1.1: Exit by one of two causes
pub fn two_causes(page: &mut Page) -> Result<()> {
    page.problem("At time $t$ the force of cause 1 is $1/(a - t)$, and the total force is that plus $1/(b - t)$, with $a$ = {a} and $b$ = {b}. How likely is an exit by cause 2 in the sixth year? And how likely is it that an exit at time 5 is by cause 2?");
    let a = page.given("a", 30, "time by which cause 1 alone would take everyone");
    let b = page.given("b", 20, "the same for cause 2");
    page.limit(&a, 7..=200)?;
    page.limit(&b, 7..=200)?;
    page.practice(&b, 10..=25, 1);
    page.ask(
        "probability[cause=2,year=6]",
        "the probability of an exit by cause 2 in the sixth year",
    );
    page.ask(
        "cause_given_time[cause=2,t=5]",
        "the probability that an exit at time 5 is by cause 2",
    );

    page.step(
        "Forces add, so cause 2 has the force $1/(b - t)$. Each cause alone is a De Moivre law.",
    );
    let (first, second) = (Law::de_moivre(&a)?, Law::de_moivre(&b)?);
    let model = MarkovModel::new(["active", "1", "2"])?
        .transition("active", "1", &first)?
        .transition("active", "2", &second)?;
    page.show(model.diagram());

    page.step(
        r"The density of exit by cause 2 is the survival of both causes times its own force, $(a - t)/(ab)$. That is
        a straight line, so its integral over the sixth year is its value in the middle.",
    );
    let surviving = page.find("survival to 5.5", (1 - 5.5 / &a) * (1 - 5.5 / &b));
    page.answer("probability[cause=2,year=6]", surviving / (&b - 5.5));

    page.step(
        "Given an exit at a known time, survival up to then cancels. The causes share it as their forces do.",
    );
    let (one, two) = (page.find("mu_1", 1 / (a - 5)), page.find("mu_2", 1 / (b - 5)));
    let share = page.answer("cause_given_time[cause=2,t=5]", &two / (one + &two));
    let total = -model.intensity("active", "active", 5)?;
    page.check("The model's intensities agree.", share, model.intensity("active", "2", 5)? / total);
    Ok(())
}
