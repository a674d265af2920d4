//! Theory exercises 11 to 20.

use super::theory_01_10::{makeham, slope};
use crate::prelude::*;

/// gerber-2-t11: Dying between two ages
pub fn t11(page: &mut Page) -> Result<()> {
    page.problem(r"The survivors are $l_x = \sqrt{\omega - x}$, with $\omega$ = {omega}. Find the probability that a life aged {x} dies between the ages {a} and {b}.");
    let x = page.given("x", 21, "age now");
    let a = page.given("a", 40, "first age");
    let b = page.given("b", 57, "second age");
    let omega = page.given("omega", 121, "limiting age");
    page.practice(&x, 20..=35, 1);
    page.practice(&b, 50..=90, 1);
    page.ask("probability", "the probability of dying between those ages");

    page.step("Count those who reach the first age but not the second, as a share of those alive now: $(l_a - l_b)/l_x$.");
    let life = Law::generalised_de_moivre(omega, 0.5)?.lifetime(&x)?;
    page.answer("probability", life.deferred_q(&a - x, b - &a)?);
    Ok(())
}

/// gerber-2-t12: Survival from expectations of life
pub fn t12(page: &mut Page) -> Result<()> {
    page.problem("The curtate expectations at the ages 75, 76 and 77 are {e_75}, {e_76} and {e_77}. Find the probability that a life aged 75 reaches 77.");
    let e_75 = page.given("e_75", 10.5, "expectation at 75");
    let e_76 = page.given("e_76", 10, "expectation at 76");
    let e_77 = page.given("e_77", 9.5, "expectation at 77");
    page.practice(&e_75, 10.1..=10.9, 0.1);
    page.practice(&e_77, 9.1..=9.9, 0.1);
    page.ask("survival[t=2]", "the probability of reaching 77");

    page.step(
        "A life that survives the year has lived one whole year, and expects $e_{x+1}$ more; one that dies has
        lived none. So $e_x = p_x (1 + e_{x+1})$, which gives each year's survival.",
    );
    let first = page.find("p_75", e_75 / (1 + &e_76));
    let second = page.find("p_76", e_76 / (1 + e_77));
    page.require(
        first.value() <= 1.0 && second.value() <= 1.0,
        "an expectation cannot fall by more than 1 in a year",
    )?;
    page.answer("survival[t=2]", first * second);
    Ok(())
}

/// gerber-2-t13: De Moivre's variance from its mean
pub fn t13(page: &mut Page) -> Result<()> {
    page.problem("Under De Moivre's law a life aged {x} expects to live {e} more years. Find the variance of its future lifetime.");
    let x = page.given("x", 16, "age");
    let e = page.given("e", 36, "complete expectation of life");
    page.practice(&e, 15..=45, 3);
    page.ask("variance", "the variance of the future lifetime");

    page.step("The lifetime is uniform, so its range is twice its mean, and its variance is the range squared over 12.");
    let range = page.find("n", 2 * e);
    let variance = page.answer("variance", range.pow(2) / 12);
    page.check(
        "Integrating numerically agrees.",
        variance,
        Law::de_moivre(&x + range)?.lifetime(x)?.complete_variance()?,
    );
    Ok(())
}

/// gerber-2-t14: A death rate and a force compared
pub fn t14(page: &mut Page) -> Result<()> {
    page.problem(r"A life aged 30 survives $t$ years, up to 60, with probability $(7800 - 70t - t^2)/7800$. Find $q_{50} - \mu_{50}$.");
    let survivors = |t: Quantity| 7800 - 70 * &t - t.pow(2);
    let life = Law::from_survival(move |age| survivors(age - 30)).ending_at(90)?.lifetime(50)?;

    page.step("Age 50 is $t = 20$, when 6000 of the 7800 are left. The death rate counts those who go in the next year.");
    let q = page.answer("q[x=50]", life.q(1)?);

    page.step(
        "The force uses the speed of the fall at that instant, $70 + 2t$. Deaths speed up during the year, so
        the force at its start is a little lower than the year's rate.",
    );
    let mu = page.answer("mu[x=50]", life.force(0)?);
    page.answer("q_minus_mu", q - mu);
    Ok(())
}

/// gerber-2-t15: The variance under a quadratic survival function
pub fn t15(page: &mut Page) -> Result<()> {
    page.problem(r"Survival is ${}_tp_x = (1 - t/n)^2$, where $n = \omega - x$. Find the variance of the lifetime, and try it at age {x} with $\omega$ = {omega}.");
    let x = page.given("x", 40, "age");
    let omega = page.given("omega", 100, "limiting age");
    let n = page.find("n", &omega - &x);

    page.step(r"Both moments are areas: $E[T] = \int_0^n {}_tp_x\,dt = n/3$, and $E[T^2] = \int_0^n 2t\,{}_tp_x\,dt = n^2/6$.");
    let variance = page.answer("variance", n.pow(2) / 6 - (n / 3).pow(2));
    let life = Law::generalised_de_moivre(omega, 2)?.lifetime(x)?;
    page.check("Integrating numerically agrees.", variance, life.complete_variance()?);
    Ok(())
}

/// gerber-2-t16: The central death rate under a constant force
pub fn t16(page: &mut Page) -> Result<()> {
    page.problem(
        "A year of age has the death rate {q}, and a constant force. Find its central death rate.",
    );
    let q = page.probability("q", 0.42, "death rate");
    page.limit(&q, 0.001..=0.999)?;
    page.practice(&q, 0.1..=0.6, 0.02);
    page.ask("central_death_rate", "the central death rate");

    page.step(
        r"The central rate is the mean of the force over the time lived. The mean of a constant is that constant,
        so it is the force itself, $-\ln(1 - q)$.",
    );
    let life = LifeTable::from_rates(0, [q])?
        .fractional_ages(FractionalAges::ConstantForce)
        .lifetime(0)?;
    let rate = page.answer("central_death_rate", life.force(0)?);
    page.check("Deaths over the time lived give the same.", rate, life.central_rate(1)?);
    Ok(())
}

/// gerber-2-t17: Will the smoker outlive the non-smoker?
pub fn t17(page: &mut Page) -> Result<()> {
    page.problem(
        "Two independent lives are alike, except that one has {k} times the other's force of mortality at every
        age. Find the probability that this one lives the longer, and try it on Makeham's law at age {x}.",
    );
    let k = page.given("k", 2, "the smoker's force, as a multiple");
    let x = page.given("x", 40, "age");
    let law = makeham(page)?;
    page.practice(&k, 1.5..=4.0, 0.25);
    page.restate(
        "Two independent lives are alike, except that one smokes, and so has {k} times the other's force of
        mortality at every age.",
    );
    page.ask("probability", "the probability that the smoker lives the longer");

    page.step(
        r"While both live, the first death comes at the force $(1 + k)\mu$, and the non-smoker's share of that
        is $1/(1 + k)$. The share is the same at every moment, so it is the probability, whatever $\mu$ is.",
    );
    let probability = page.answer("probability", 1 / (1 + &k));

    page.step("To try it, pay at the non-smoker's death the chance that the smoker is still alive, with no interest.");
    let smoker = law.adjusted(Adjustment::scale_force(k))?.lifetime(&x)?;
    let if_alive =
        insurance().at_death().amount_at(move |t| smoker.p(t).unwrap_or(f64::NAN.into()));
    let by_integration = Basis::new(law, Interest::effective(0)?).life(x)?.value(if_alive)?;
    page.check("That integral is the same.", probability, by_integration);
    Ok(())
}

/// gerber-2-t18: How the death rate changes with age
pub fn t18(page: &mut Page) -> Result<()> {
    page.problem("Express the derivative of $q_x$ in $x$ by the force of mortality. Try it on Makeham's law at age {x}.");
    let x = page.given("x", 40, "age");
    let law = makeham(page)?;
    let life = law.lifetime(&x)?;

    page.step(
        r"Exercise 9, over one year, gives the derivative of $p_x$. That of $q_x = 1 - p_x$ has the other sign:
        $p_x (\mu_{x+1} - \mu_x)$. So death rates rise where the force does.",
    );
    let derivative = page.answer("dq_dx", life.p(1)? * (life.force(1)? - life.force(0)?));
    page.check(
        "Two nearby ages give the same slope.",
        derivative,
        slope(&x, |age| law.lifetime(age)?.q(1))?,
    );
    Ok(())
}

/// gerber-2-t19: A force in proportion to age
pub fn t19(page: &mut Page) -> Result<()> {
    page.problem("The force of mortality is $kx$, and a life aged 35 reaches 45 with probability {p}. Find the probability that one aged 40 reaches 60.");
    let p = page.probability("p", 0.81, "probability of surviving from 35 to 45");
    page.limit(&p, 0.001..=0.999)?;
    page.practice(&p, 0.7..=0.95, 0.01);
    page.ask("survival[x=40,t=20]", "the probability that a life aged 40 reaches 60");

    page.step("The force integrates to $k (45^2 - 35^2)/2 = 400k$ over those ten years, which settles $k$.");
    let k = page.find("k", -p.ln() / 400);

    page.step(
        "This is Weibull's law with the power 1. From 40 to 60 the force integrates to $1000k$.",
    );
    page.answer("survival[x=40,t=20]", Law::weibull(k, 1)?.lifetime(40)?.p(20)?);
    Ok(())
}

/// gerber-2-t20: The variance of the age at death
pub fn t20(page: &mut Page) -> Result<()> {
    page.problem(r"The survivors are in proportion to $\omega^3 - x^3$, so a newborn expects to live $3\omega/4$ years. Find the variance of its lifetime, and try it with $\omega$ = {omega}.");
    let omega = page.given("omega", 100, "limiting age");

    page.step(r"The second moment is $\int_0^\omega 2x (1 - x^3/\omega^3)\,dx = 3\omega^2/5$. Take away the squared mean.");
    let variance = page.answer("variance", 3 * omega.pow(2) / 5 - (3 * &omega / 4).pow(2));

    let cube = omega.pow(3);
    let newborn = Law::from_survival(move |x| &cube - x.pow(3)).ending_at(omega)?.lifetime(0)?;
    page.check("Integrating numerically agrees.", variance, newborn.complete_variance()?);
    Ok(())
}
