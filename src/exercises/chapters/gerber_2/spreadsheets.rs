//! The spreadsheet exercises.

use crate::prelude::*;

/// The Illustrative Life Table's ages from one on, each with its death rate.
fn death_rates(title: &str, from: u32) -> Result<Schedule> {
    let table = LifeTable::gerber();
    let ages = Schedule::new(title).column("x", from..=*table.ages().end());
    ages.computed_as("q", Format::Decimals(6), ["x"], |[x]| table.lifetime(x)?.q(1))
}

/// A quantity at twenty points of a year of age, under each of the book's three assumptions.
fn within_the_year(
    title: &str,
    q: &Quantity,
    of: impl Fn(&Lifetime, Quantity) -> Result<Quantity>,
) -> Result<Schedule> {
    let assumptions = [
        ("a", FractionalAges::Uniform),
        ("b", FractionalAges::ConstantForce),
        ("c", FractionalAges::Balducci),
    ];
    let table = LifeTable::from_rates(0, [q])?.named("One year of age");
    let mut points = Schedule::new(title).column("u", (0..20).map(|step| f64::from(step) / 20.0));
    for (name, assumption) in assumptions {
        let life = table.clone().fractional_ages(assumption).lifetime(0)?;
        points = points.computed(name, ["u"], |[u]| of(&life, u))?;
    }
    Ok(points)
}

/// gerber-2-s01: Deaths and death rates from survivors
pub fn s01(page: &mut Page) -> Result<()> {
    page.problem(
        "From the survivors of the Illustrative Life Table, find the deaths and the death rate at every age.",
    );

    page.step(
        "Those who die at an age are the survivors at it less those at the next: $d_x = l_x - l_{x+1}$. The
        death rate is their share, $q_x = d_x/l_x$.",
    );
    let survivors = LifeTable::gerber().schedule().cells("l")?;
    let table = Schedule::new("Deaths and death rates")
        .column("x", 0..100)
        .column_as("l", Format::Decimals(0), &survivors[..100])
        .column_as("d", Format::Decimals(0), survivors.windows(2).map(|l| &l[0] - &l[1]))
        .computed_as("q", Format::Decimals(5), ["d", "l"], |[d, l]| Ok(d / l))?;
    page.answers(&table, "d[x={x}]");
    page.answers(&table, "q[x={x}]");

    page.step("Deaths peak near 80. After that the rate still rises, but few are left to die.");
    page.show(table.chart_of(&["d"])?.titled("The curve of deaths").axes("age", "deaths"));
    Ok(())
}

/// gerber-2-s02: Expectations of life by recursion
pub fn s02(page: &mut Page) -> Result<()> {
    page.problem(
        "Find the curtate expectation of life at every age of the Illustrative Life Table.",
    );

    page.step(
        "Nobody lives a whole year from the last age. Start there, and go up with $e_x = p_x (1 + e_{x+1})$.",
    );
    let table =
        death_rates("Curtate expectation of life", 0)?
            .backward("e", 0, ["q"], |[q], next| Ok((1 - q) * (1 + next)))?;
    page.answers(&table, "e[x={x}]");
    page.show(table.chart_of(&["e"])?.axes("age", "years"));
    page.check(
        "At age 40 the sum of the survival probabilities agrees.",
        table.get("e", 40)?,
        LifeTable::gerber().lifetime(40)?.curtate_expectation()?,
    );
    Ok(())
}

/// gerber-2-s03: An extra force from a doctor's estimate
pub fn s03(page: &mut Page) -> Result<()> {
    page.problem(
        "A doctor expects a patient aged 40 to live {e} more years. Find the constant $c$ that, added to the force
        of the Illustrative Life Table, gives that expectation. Compare the new death rates with the table's.",
    );
    let e = page.given("e", 10, "complete expectation of life");
    let standard = death_rates("Standard and impaired death rates", 40)?;

    page.step(
        "The extra force multiplies each year's survival by $e^{-c}$. With uniform deaths, the complete
        expectation is the curtate one and half a year. It falls as $c$ rises, so seek the $c$ that gives it.",
    );
    let survival =
        standard.clone().forward("survival", 1, ["q"], |[q], before| Ok(before * (1 - q)))?;
    let curtate =
        |c: &Quantity| survival.sum_over(["x", "survival"], |[x, p]| p * (-c * (x - 39)).exp());
    let c = page.answer("c", solve("c", -0.05..=5.0, |c| Ok(curtate(c)? + 0.5 - &e))?);

    page.step(
        "An added force swamps the low rates of middle age, and matters little beside those of old age.",
    );
    let rates = standard
        .computed_as("q_substandard", Format::Decimals(6), ["q"], |[q]| {
            Ok(1 - (-&c).exp() * (1 - q))
        })?
        .computed("mortality_ratio", ["q_substandard", "q"], |[impaired, q]| Ok(impaired / q))?;
    page.answers(&rates, "q_substandard[x={x}]");
    page.answers(&rates, "mortality_ratio[x={x}]");
    page.show(
        rates
            .chart_of(&["mortality_ratio"])?
            .titled("Impaired over standard death rate")
            .axes("age", "ratio"),
    );
    Ok(())
}

/// gerber-2-s04: Gompertz's law for four rates of ageing
pub fn s04(page: &mut Page) -> Result<()> {
    page.problem(r"Draw the force $\mu_x = Bc^x$ and the survivors of {l_0} births up to age 110, with $B$ = {B} and $c$ = 1.01, 1.05, 1.1 and 1.2.");
    let b = page.given("B", 0.0001, "force at birth");
    let births = page.given("l_0", 100_000, "births");

    page.step(r"The force integrates to $B (c^x - 1)/\ln c$, and the survivors are $l_0$ times the exponential of minus that.");
    let mut forces = Schedule::new("Force of mortality").column("x", 0..=110);
    let mut survivors = Schedule::new("Survivors").column("x", 0..=110);
    for c in [1.01, 1.05, 1.1, 1.2] {
        let (law, name) = (Law::gompertz(&b, c)?, format!("c={c}"));
        forces = forces.computed(&name, ["x"], |[x]| law.lifetime(x)?.force(0))?;
        survivors = survivors.computed_as(&name, Format::Decimals(0), ["x"], |[x]| {
            Ok(&births * law.lifetime(0)?.p(x)?)
        })?;
    }
    page.answers(&forces, "mu[{column},x={x}]");
    page.show(forces.chart().log_scale().axes("age", "force, on a logarithmic scale"));

    page.step("A small change in $c$ is a large one in the length of life, because it compounds with every year of age.");
    page.answers(&survivors, "l[{column},x={x}]");
    page.show(survivors.chart().axes("age", "survivors"));
    Ok(())
}

/// gerber-2-s05: The force within a year, three ways
pub fn s05(page: &mut Page) -> Result<()> {
    page.problem("A year of age has the death rate {q}. Draw its force under (a) uniform deaths, (b) a constant force and (c) Balducci's assumption.");
    let q = page.probability("q", 0.1, "death rate");

    page.step(
        "With uniform deaths the same number die from ever fewer lives, so the force $q/(1 - uq)$ rises.
        Balducci's $q/(1 - (1 - u)q)$ is its mirror image and falls, which real mortality seldom does.",
    );
    let forces =
        within_the_year("Force of mortality within the year", &q, |life, u| life.force(u))?;
    page.answers(&forces, "mu[assumption={column},u={u}]");
    page.show(forces.chart().axes("part of the year", "force"));
    Ok(())
}

/// gerber-2-s06: Deaths within a year, three ways
pub fn s06(page: &mut Page) -> Result<()> {
    page.problem("A year of age has the death rate {q}. Draw the probability of dying within a part $u$ of it, under the same three assumptions.");
    let q = page.probability("q", 0.1, "death rate");

    page.step(
        "All three run from 0 to $q$, and differ only by terms in $q^2$. The sooner an assumption's force acts,
        the higher its curve: Balducci's is on top, and the straight line of uniform deaths below.",
    );
    let deaths = within_the_year("Probability of death within the year", &q, |life, u| life.q(u))?;
    page.answers(&deaths, "q[assumption={column},u={u}]");
    page.show(deaths.chart().axes("part of the year", "probability"));
    Ok(())
}

/// gerber-2-s07: Fitting Gompertz's law to a table
pub fn s07(page: &mut Page) -> Result<()> {
    page.problem("Fit Gompertz's law by least squares to the probabilities that a life aged 50 on the Illustrative Life Table survives 1 to 50 years.");
    let life = LifeTable::gerber().lifetime(50)?;
    let table = Schedule::new("Survival from age 50").column("t", 1..=50).computed(
        "table",
        ["t"],
        |[t]| life.p(t),
    )?;
    let hazard = |b: &Quantity, c: &Quantity, t: Quantity| b * c.pow(50) * (c.pow(t) - 1) / c.ln();

    page.step("Choose $B$ and $c$ so that the squared gaps between the law's probabilities and the table's add up to the least.");
    let squares = |[b, c]: &[Quantity; 2]| {
        table.sum_over(["t", "table"], |[t, p]| ((-hazard(b, c, t)).exp() - p).pow(2))
    };
    let best = minimise([("B", 1e-4), ("c", 1.08)], squares)?;
    let law = Law::gompertz(page.answer("b", &best[0]), page.answer("c", &best[1]))?;
    page.answer("sum_of_squares", squares(&best)?);
    let fitted = table.clone().computed("fitted_survival", ["t"], |[t]| law.lifetime(50)?.p(t))?;
    page.answers(&fitted, "fitted_survival[t={t}]");
    page.show(
        fitted
            .chart_of(&["fitted_survival"])?
            .points("table")?
            .axes("years", "probability of survival"),
    );
    let fit = Law::fit(&life, 50, [("B", 1e-4), ("c", 1.08)], |[b, c]| Law::gompertz(b, c))?;
    page.check(
        "The library's own fit finds the same $c$.",
        best[1].value(),
        fit.parameters[1].value(),
    );

    page.step(
        "The book's answer is close to another fit: that of the logarithms, which gives far more weight to the
        oldest ages. The last year must then be left out, as nobody survives it.",
    );
    let logs = Schedule::new("Logarithms of survival").column("t", 1..=49).computed(
        "log",
        ["t"],
        |[t]| Ok(life.p(t)?.ln()),
    )?;
    let log_squares = |b: &Quantity, c: &Quantity| {
        logs.sum_over(["t", "log"], |[t, log]| (hazard(b, c, t) + log).pow(2))
    };
    let [b, c] = minimise([("B_log", 1e-4), ("c_log", 1.08)], |[b, c]| log_squares(b, c))?;
    page.answer("b_log_fit", b);
    page.answer("c_log_fit", c);

    page.step("A solver that stops early, at $c$ = {c_held}, has this best $B$ to go with it.");
    let held = page.given("c_held", 1.105261, "value at which c is held");
    let unit = |t| hazard(&1.into(), &held, t);
    let slope = logs.sum_over(["t", "log"], |[t, log]| -log * unit(t))?
        / logs.sum_over(["t"], |[t]| unit(t).pow(2))?;
    page.answer("b_log_fit_at_printed_c", slope);
    Ok(())
}

/// gerber-2-s08: Multiples of the standard death rates
pub fn s08(page: &mut Page) -> Result<()> {
    page.problem(
        "Multiply the death rates of the Illustrative Life Table by $k$, up to a rate of 1. For $k$ from 1 to 10,
        draw the survival of a life aged 45 and find its curtate expectation.",
    );
    let factors: Vec<f64> = (2..=20).map(|halves| f64::from(halves) / 2.0).collect();
    let names: Vec<String> = factors.iter().map(|k| format!("k={k}")).collect();

    page.step("Each curve is the running product of $1 - \\min(kq, 1)$. The curtate expectation is the sum of its points.");
    let table = LifeTable::gerber();
    let years = Schedule::new("Survival from age 45").column("t", 1..=55);
    let mut curves =
        years.computed_as("q", Format::Decimals(6), ["t"], |[t]| table.lifetime(44 + t)?.q(1))?;
    for (name, k) in names.iter().zip(&factors) {
        curves = curves.forward(name, 1, ["q"], |[q], before| Ok(before * (1 - (q * k).min(1))))?;
    }
    for name in &names {
        page.answers_in(&curves, name, "survival[{column},t={t}]");
    }
    let drawn: Vec<&str> = names.iter().map(String::as_str).collect();
    page.show(curves.chart_of(&drawn)?.axes("years", "probability of survival"));

    page.step(
        "Each doubling of the rates costs about the same number of years, as it would under Gompertz's law.",
    );
    let totals = names.iter().map(|name| curves.total(name)).collect::<Result<Vec<_>>>()?;
    let expectations =
        Schedule::new("Curtate expectation at 45").column("k", factors).column("e", totals);
    page.answers(&expectations, "e[k={k}]");
    page.show(expectations.chart().axes("multiple of the death rates", "years"));
    let doubled =
        table.adjusted(Adjustment::scale_rates(2))?.named("gerber, doubled").lifetime(45)?;
    page.check(
        "An adjusted table gives the same for $k = 2$.",
        expectations.get("e", 2)?,
        doubled.curtate_expectation()?,
    );
    Ok(())
}
