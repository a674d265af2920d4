//! The exercises of section 3.1.

use crate::prelude::*;

/// A newborn's density of 1/100 up to age 25 and $c e^{-kx}$ after it: the constant c, and the law.
fn two_piece_law(page: &mut Page) -> Result<(Quantity, Law)> {
    let k = page.given("k", 0.02, "rate of decay after age 25");
    page.limit(&k, 0.001..=1.0)?;
    let c = 0.75 * &k * (25 * &k).exp();
    let tail = &c / &k;
    Ok((
        c,
        Law::from_survival(move |x| x.is_below(25).choose(1 - x / 100, &tail * (-&k * x).exp())),
    ))
}

/// ramanathan-3.1-1: Deferred death by the survival function
pub fn e1(page: &mut Page) -> Result<()> {
    page.problem("Write the probability of living $t$ years and dying in the next $s$ by the survival function. Try it at age 40, with $t = 10$ and $s = 5$, on Gerber's Illustrative Life Table.");
    let table = LifeTable::gerber();
    let newborn = table.lifetime(0)?;

    page.step("Of all newborns, $S(x + t) - S(x + t + s)$ die in that stretch. Divide by the $S(x)$ who reach the starting age.");
    let share = (newborn.p(50)? - newborn.p(55)?) / newborn.p(40)?;
    let probability = page.answer("deferred_death[x=40,t=10,s=5]", share);
    page.check(
        "Starting from age 40 gives the same.",
        probability,
        table.lifetime(40)?.deferred_q(10, 5)?,
    );
    Ok(())
}

/// ramanathan-3.1-2: A life that does not age
pub fn e2(page: &mut Page) -> Result<()> {
    page.problem(
        r"Find ${}_tp_x$ when $S(x) = e^{-\mu x}$. Try it for ten years from age 40, with $\mu$ = {mu}.",
    );
    let mu = page.given("mu", 0.02, "force of mortality");
    page.practice(&mu, 0.01..=0.08, 0.005);
    page.ask("survival[x=40,t=10]", "the probability of surviving from 40 to 50");

    page.step(r"In $S(x + t)/S(x)$ the age cancels, and leaves $e^{-\mu t}$. Such a life is as good as new at every age.");
    page.answer("survival[x=40,t=10]", Law::constant_force(mu)?.lifetime(40)?.p(10)?);
    Ok(())
}

/// ramanathan-3.1-3: A uniform age at death
pub fn e3(page: &mut Page) -> Result<()> {
    page.problem("The age at death is uniform up to {omega}. For age 40, find the survival function, the density of the future lifetime at 10 years, and the probability of dying 10 to 15 years on.");
    let omega = page.given("omega", 100, "limiting age");
    page.limit(&omega, 56..=200)?;
    page.practice(&omega, 80..=120, 5);
    page.ask("survival_function[x=40]", "the survival function at 40");
    page.ask("density[x=40,t=10]", "the density of the future lifetime at 10 years");
    page.ask("deferred_death[x=40,t=10,s=5]", "the probability of dying 10 to 15 years on");
    let law = Law::de_moivre(omega)?;

    page.step(r"The share of newborns who reach $x$ is $1 - x/\omega$.");
    page.answer("survival_function[x=40]", law.lifetime(0)?.p(40)?);

    page.step(r"For those who do, the $\omega - x$ years that are left are all equally likely. So the density is level, and a stretch of $s$ years has $s$ times it, wherever it lies.");
    let life = law.lifetime(40)?;
    page.answer("density[x=40,t=10]", life.density(10)?);
    page.answer("deferred_death[x=40,t=10,s=5]", life.deferred_q(10, 5)?);
    Ok(())
}

/// ramanathan-3.1-4: A density in two pieces
pub fn e4(page: &mut Page) -> Result<()> {
    page.problem("A newborn's age at death has the density 1/100 up to 25, and $c e^{-kx}$ after it, with $k$ = {k}. Find $c$, the survival function, ${}_{10}p_{20}$ and ${}_{20}p_{30}$.");
    let (c, law) = two_piece_law(page)?;

    page.step(
        "A quarter die by 25. So the tail, whose area is $c e^{-25k}/k$, must hold the other three quarters.",
    );
    page.answer("c", c);

    page.step(
        "The survival function is the area to the right: $1 - x/100$ up to 25, and $c e^{-kx}/k$ after it.",
    );
    page.answer("survival_function[x=20]", law.lifetime(0)?.p(20)?);
    page.answer("survival_function[x=60]", law.lifetime(0)?.p(60)?);

    page.step("From age 20, ten years cross the break and need both pieces. From 30 only the tail matters, and there the force is constant.");
    page.answer("survival[x=20,t=10]", law.lifetime(20)?.p(10)?);
    page.answer("survival[x=30,t=20]", law.lifetime(30)?.p(20)?);
    Ok(())
}

/// ramanathan-3.1-5: The density of an older life
pub fn e5(page: &mut Page) -> Result<()> {
    page.problem("Write the density of a life aged $x + t$ by that of one aged $x$. Try it on the density in two pieces, with $k$ = {k}, for $x = 20$, $t = 10$ and a death 5 years later.");
    let (_, law) = two_piece_law(page)?;
    let life = law.lifetime(20)?;

    page.step("It is the same death, $t + s$ years after age $x$. Knowing that the life has survived $t$ years rules out the earlier deaths, so divide by ${}_tp_x$.");
    let density = page.answer("density[x=20,t=10,s=5]", life.density(15)? / life.p(10)?);
    page.check("Starting from age 30 gives the same.", density, law.lifetime(30)?.density(5)?);
    Ok(())
}

/// ramanathan-3.1-6: That density, seen from age 20
pub fn e6(page: &mut Page) -> Result<()> {
    page.problem("For the density in two pieces, with $k$ = {k}, find that of the future lifetime at age 20. Try it after 3 and after 15 years.");
    let (c, law) = two_piece_law(page)?;
    let reached = page.show(law.lifetime(0)?.p(20)?);

    page.step("Take the newborn's density at the age $20 + t$, and divide by the probability of reaching 20. The break then falls at $t = 5$.");
    let k = -law.lifetime(30)?.p(1)?.ln();
    page.answer("density[x=20,t=3]", 0.01 / &reached);
    let density = page.answer("density[x=20,t=15]", c * (-35 * k).exp() / reached);
    page.check("Survival times the force gives the same.", density, law.lifetime(20)?.density(15)?);
    Ok(())
}

/// ramanathan-3.1-7: A density with a long tail
pub fn e7(page: &mut Page) -> Result<()> {
    page.problem("A newborn's age at death has the density $c (1 + x)^{-k}$, with $k$ = {k}. Find $c$ and ${}_tp_x$, and try it for ten years from age 40.");
    let k = page.given("k", 3, "exponent");
    page.limit(&k, 1.1..=20.0)?;
    page.practice(&k, 2..=6, 1);
    page.ask("c", "$c$");
    page.ask("survival[x=40,t=10]", "the probability of surviving from 40 to 50");

    page.step("The area to the right of $x$ is $c (1 + x)^{1-k}/(k - 1)$. That is the survival function, and it must be 1 at birth.");
    let c = page.answer("c", k - 1);
    let law = Law::from_survival(move |x| (1 + x).pow(-&c));
    page.answer("survival[x=40,t=10]", law.lifetime(40)?.p(10)?);
    Ok(())
}
