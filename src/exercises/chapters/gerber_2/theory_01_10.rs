//! Theory exercises 1 to 10.

use crate::prelude::*;

/// Makeham's law, with its parameters as givens.
pub fn makeham(page: &mut Page) -> Result<Law> {
    let a = page.given("A", 0.0007, "Makeham's constant force");
    let b = page.given("B", 0.00005, "Makeham's force of ageing at birth");
    Law::makeham(a, b, page.given("c", 1.1, "its yearly growth factor"))
}

/// The slope of a function, from its values just either side of a point.
pub fn slope(at: &Quantity, f: impl Fn(Quantity) -> Result<Quantity>) -> Result<Quantity> {
    Ok((f(at + 0.001)? - f(at - 0.001)?) / 0.002)
}

/// gerber-2-t01: The force under De Moivre's law
pub fn t01(page: &mut Page) -> Result<()> {
    page.problem(r"Survival is ${}_tp_x = (\omega - x - t)/(\omega - x)$, with $\omega$ = {omega}. Find the force of mortality at age 45.");
    let omega = page.given("omega", 100, "limiting age");
    page.practice(&omega, 80..=120, 5);
    page.ask("mu[x=45]", "the force of mortality at 45");

    page.step(
        r"Survival falls in a straight line, so the same number die in every year: this is De Moivre's law.
        The force is that number over those still alive, $1/(\omega - x)$.",
    );
    page.answer("mu[x=45]", Law::de_moivre(omega)?.lifetime(45)?.force(0)?);
    Ok(())
}

/// gerber-2-t02: An expectation from a survival function
pub fn t02(page: &mut Page) -> Result<()> {
    page.problem("A life survives $t$ years with probability $1 - (t/n)^k$, where $n$ = {n} and $k$ = {k}. Find its expected lifetime.");
    let n = page.given("n", 100, "longest future lifetime");
    let k = page.given("k", 1.5, "exponent");
    page.practice(&n, 40..=100, 10);
    page.practice(&k, 1.5..=4.0, 0.5);
    page.ask("complete_expectation", "the expected lifetime");

    page.step(r"The expectation is the area under the survival function: $\int_0^n (1 - (t/n)^k)\,dt = n - n/(k + 1)$.");
    let expectation = page.answer("complete_expectation", &n - &n / (&k + 1));

    let limit = n.clone();
    let life = Law::from_survival(move |t| 1 - (t / &n).pow(&k)).ending_at(limit)?.lifetime(0)?;
    page.check("Integrating numerically agrees.", expectation, life.complete_expectation()?);
    Ok(())
}

/// gerber-2-t03: A force with two parts
pub fn t03(page: &mut Page) -> Result<()> {
    page.problem("After $t$ years the force of mortality is $1/(a - t) + k/(b - t)$, with $a$ = {a}, $b$ = {b} and $k$ = {k}. Find the probability of surviving 20 years.");
    let a = page.given("a", 85, "limit of the first part");
    let b = page.given("b", 105, "limit of the second part");
    let k = page.given("k", 3, "weight of the second part");
    page.practice(&a, 50..=90, 5);
    page.practice(&k, 1..=4, 1);
    page.ask("survival[t=20]", "the probability of surviving 20 years");

    page.step(
        r"Survival is $\exp(-\int \mu)$, so where forces add, probabilities multiply. Each part is a law of
        De Moivre's kind: a force $k/(b - t)$ gives the survival $(1 - t/b)^k$.",
    );
    let first = page.find("first part", Law::de_moivre(a)?.lifetime(0)?.p(20)?);
    let second = page.find("second part", Law::generalised_de_moivre(b, k)?.lifetime(0)?.p(20)?);
    page.answer("survival[t=20]", first * second);
    Ok(())
}

/// gerber-2-t04: A lifetime with no limit
pub fn t04(page: &mut Page) -> Result<()> {
    page.problem("Survival is ${}_tp_x = ((1 + x)/(1 + x + t))^k$, with $k$ = {k}. Find the complete expectation of life at age {x}.");
    let x = page.given("x", 41, "age");
    let k = page.given("k", 3, "exponent");
    page.limit(&k, 2.5..=50.0)?;
    page.practice(&x, 20..=70, 1);
    page.practice(&k, 3..=6, 1);
    page.ask("complete_expectation", "the complete expectation of life");

    page.step(
        "The area under this survival function is $(1 + x)/(k - 1)$. It grows with age, because the force
        $k/(1 + x)$ falls: no human population is like that.",
    );
    let expectation = page.answer("complete_expectation", (1 + &x) / (&k - 1));

    let life = Law::from_survival(move |age| (1 + age).pow(-&k)).lifetime(x)?;
    page.check("Integrating numerically agrees.", expectation, life.complete_expectation()?);
    Ok(())
}

/// gerber-2-t05: The central death rate under Balducci's assumption
pub fn t05(page: &mut Page) -> Result<()> {
    page.problem(
        "A year of age has the death rate {q}. Find its central death rate under Balducci's assumption.",
    );
    let q = page.probability("q", 0.2, "death rate");
    page.limit(&q, 0.001..=0.999)?;
    page.practice(&q, 0.05..=0.5, 0.05);
    page.ask("central_death_rate", "the central death rate");

    page.step(
        r"The central rate divides the deaths by the time lived, not by the lives at the start. Under Balducci,
        ${}_tp_x = p/(p + tq)$, so the time lived in the year is $-p \ln(p)/q$.",
    );
    let lived = page.find("time lived", -(1 - &q) * (1 - &q).ln() / &q);
    let rate = page.answer("central_death_rate", &q / lived);

    let life =
        LifeTable::from_rates(0, [q])?.fractional_ages(FractionalAges::Balducci).lifetime(0)?;
    page.check("A table with that assumption agrees.", rate, life.central_rate(1)?);
    Ok(())
}

/// gerber-2-t06: A time from a survival probability
pub fn t06(page: &mut Page) -> Result<()> {
    page.problem("The force is constant over a year whose death rate is {q}. After what part of the year is the probability of survival {s}?");
    let q = page.probability("q", 0.16, "death rate");
    let s = page.probability("s", 0.95, "probability of survival");
    page.require(1.0 - q.value() <= s.value(), "survival must fall that far within the year")?;
    page.practice(&q, 0.1..=0.3, 0.02);
    page.practice(&s, 0.91..=0.99, 0.01);
    page.ask("t", "the time, in years");

    page.step("Under a constant force ${}_tp_x = (1 - q)^t$. Take logarithms.");
    let t = page.answer("t", s.ln() / (1 - &q).ln());

    let life = LifeTable::from_rates(0, [q])?
        .fractional_ages(FractionalAges::ConstantForce)
        .lifetime(0)?;
    page.check("That time has the probability asked for.", life.p(t)?, s);
    Ok(())
}

/// gerber-2-t07: A level curve of deaths
pub fn t07(page: &mut Page) -> Result<()> {
    page.problem(r"The product $l_x \mu_x$ is the same at all ages up to {omega}. Find the variance of the future lifetime at age {x}.");
    let x = page.given("x", 88, "age");
    let omega = page.given("omega", 100, "limiting age");
    page.practice(&x, 40..=88, 6);
    page.practice(&omega, 95..=120, 5);
    page.ask("variance", "the variance of the future lifetime");

    page.step(
        r"$l_x \mu_x$ is the rate at which deaths occur. As it is level, the lifetime is uniform over
        $n = \omega - x$ years, and a uniform variable has the variance $n^2/12$.",
    );
    let variance = page.answer("variance", (&omega - &x).pow(2) / 12);
    page.check(
        "Integrating numerically agrees.",
        variance,
        Law::de_moivre(omega)?.lifetime(x)?.complete_variance()?,
    );
    Ok(())
}

/// gerber-2-t08: A constant taken from the force
pub fn t08(page: &mut Page) -> Result<()> {
    page.problem("A year's death rate is {q}. When a constant $c$ is taken from the force all through the year, it becomes {r}. Find $c$.");
    let q = page.probability("q", 0.05, "death rate before");
    let r = page.probability("r", 0.07, "death rate after");
    page.practice(&q, 0.02..=0.06, 0.01);
    page.practice(&r, 0.07..=0.12, 0.01);
    page.ask("c", "$c$, with its sign");

    page.step(
        "Whatever its shape, taking $c$ from the force multiplies the year's survival by $e^c$. A higher death
        rate therefore means a negative $c$.",
    );
    let c = page.answer("c", ((1 - &r) / (1 - &q)).ln());

    let changed = LifeTable::from_rates(0, [q])?.adjusted(Adjustment::add_force(-c))?;
    page.check("Adjusting a table by that gives the new rate.", changed.lifetime(0)?.q(1)?, r);
    Ok(())
}

/// gerber-2-t09: How survival changes with age
pub fn t09(page: &mut Page) -> Result<()> {
    page.problem(
        r"Prove that ${}_tp_x = \exp(-\int_x^{x+t} \mu_s\,ds)$, and that its derivative in $x$ is
        $(\mu_x - \mu_{x+t})\,{}_tp_x$. Try it on Makeham's law at age {x}, over {t} years.",
    );
    let x = page.given("x", 40, "age");
    let t = page.given("t", 10, "years");
    let law = makeham(page)?;
    let life = law.lifetime(&x)?;

    page.step(
        r"The force at age $x + u$ is $-\frac{d}{du} \ln {}_up_x$. Integrate from 0 to $t$, and write $s$ for the age $x + u$.",
    );
    let survival = page.answer("survival", life.p(&t)?);

    page.step(
        r"Starting a little later drops a moment at the force $\mu_x$ from the integral, and adds one at
        $\mu_{x+t}$. The chain rule does the rest.",
    );
    let derivative = page.answer("d_survival_dx", (life.force(0)? - life.force(&t)?) * survival);
    page.check(
        "Two nearby ages give the same slope.",
        derivative,
        slope(&x, |age| law.lifetime(age)?.p(&t))?,
    );
    Ok(())
}

/// gerber-2-t10: Reading a select table
pub fn t10(page: &mut Page) -> Result<()> {
    page.problem(
        "The table below has two select years. A life was selected at age 30, a year ago. Find the probability
        that it survives one more year and dies in the next.",
    );
    let select = [
        [0.00438, 0.00574],
        [0.00453, 0.00599],
        [0.00472, 0.00634],
        [0.0051, 0.0068],
        [0.00551, 0.00737],
    ];
    let ultimate = LifeTable::from_rates(32, [0.00699, 0.00734, 0.0079, 0.00856, 0.00937])?;
    let table = LifeTable::select(30, select, ultimate)?.named("Select rates");
    page.show(table.schedule());
    let life = table.lifetime(30)?.since(1)?;

    page.step(
        "A life stays in its own row while it is select, so the coming year has the rate $q_{[30]+1}$. The year
        after that is past the select period, and has the ultimate rate of age 32.",
    );
    page.show(life.p(1)?);
    page.show(table.lifetime(30)?.since(2)?.q(1)?);
    page.answer("deferred_q", life.deferred_q(1, 1)?);
    Ok(())
}
