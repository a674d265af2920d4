//! The examples in the chapter's text.

use crate::prelude::*;

/// A nominal rate for each of the usual numbers of conversions a year.
fn by_conversions(name: &str, rate: impl Fn(Frequency) -> Result<Quantity>) -> Result<Schedule> {
    let counts = [1, 2, 3, 4, 6, 12];
    let frequencies = counts.map(Frequency::PerYear).into_iter().chain([Frequency::Continuous]);
    let names = counts.map(|m| m.to_string()).into_iter().chain(["inf".to_owned()]);
    let rates = frequencies.map(rate).collect::<Result<Vec<_>>>()?;
    Ok(Schedule::new("Equivalent nominal rates").rows_named("m", names).column_as(
        name,
        Format::Decimals(6),
        rates,
    ))
}

/// gerber-1-x3: Nominal rates of interest
pub fn x3(page: &mut Page) -> Result<()> {
    page.problem(
        "Find the effective rate when a nominal {j} is credited quarterly. Then go the other way: which
        nominal rates, credited $m$ times a year, are worth an effective {i}?",
    );
    let j = page.rate("j", 0.06, "nominal rate, convertible quarterly");
    let i = page.rate("i", 0.06, "effective rate of interest");

    page.step("A quarter of the nominal rate is credited four times, and each credit earns interest itself.");
    let quarterly = Interest::nominal(j, 4)?;
    page.answer("accumulation_factor", quarterly.accumulation(0, 1)?);
    page.answer("effective_rate", quarterly.i()?);

    page.step(
        r"For the same growth, more frequent credits can be smaller: $i^{(m)} = m((1 + i)^{1/m} - 1)$ falls
        with $m$. Its limit is the force of interest $\delta = \ln(1 + i)$.",
    );
    let interest = Interest::effective(i)?;
    page.answers(&by_conversions("nominal_i", |m| interest.nominal_i(m))?, "nominal_i[m={m}]");
    Ok(())
}

/// gerber-1-x5: Nominal rates of discount
pub fn x5(page: &mut Page) -> Result<()> {
    page.problem(
        "Which nominal rates, paid in advance $m$ times a year, are worth an effective {i}?",
    );
    let i = page.rate("i", 0.06, "effective rate of interest");
    let interest = Interest::effective(i)?;

    page.step(
        r"Interest in advance can be invested for the period, so less of it is needed:
        $d^{(m)} = m(1 - v^{1/m})$. That advantage shrinks with the period, and the rates rise to the
        same limit $\delta$ to which those in arrears fall.",
    );
    page.answers(&by_conversions("nominal_d", |m| interest.nominal_d(m))?, "nominal_d[m={m}]");
    Ok(())
}

/// gerber-1-x6: An increasing perpetuity
pub fn x6(page: &mut Page) -> Result<()> {
    page.problem(
        "A perpetuity is paid monthly in advance. Its yearly rate starts at 1/4 and rises by 1/4 every
        quarter. Value it at {i}.",
    );
    let i = page.rate("i", 0.06, "effective rate of interest");
    let interest = Interest::effective(i)?;

    page.step(
        r"Each rise starts a level monthly perpetuity of 1/4 a year, worth $\frac{1}{4} / d^{(12)}$ at that
        time. Those amounts, one a quarter, are a perpetuity again. So the value is
        $1 / (d^{(12)} d^{(4)})$.",
    );
    let payments = annuity_due().monthly().increasing().steps_per_year(4);
    page.answer("increasing_perpetuity_due", interest.value(payments)?);
    Ok(())
}

/// gerber-1-x7: Increasing and decreasing annuities
pub fn x7(page: &mut Page) -> Result<()> {
    page.problem(
        "For {n} years an annuity is paid monthly in advance. Its yearly rate starts at 1/4 and rises by 1/4
        every quarter. Value it at {i}, and also the same payments in the reverse order.",
    );
    let n = page.given("n", 10, "term in years");
    let i = page.rate("i", 0.06, "effective rate of interest");
    page.practice(&n, 5..=30, 5);
    page.practice(&i, 0.02..=0.1, 0.01);
    page.ask("increasing_annuity_due", "the value of the rising payments");
    page.ask("decreasing_annuity_due", "the value of the falling payments");
    let interest = Interest::effective(i)?;
    let monthly = annuity_due().term(&n).monthly().steps_per_year(4);

    page.step(
        r"Take the increasing perpetuity, and cancel what it pays after $n$ years: another increasing
        perpetuity, on top of a level one of $n$. That leaves $(\ddot a^{(4)}_{\overline{n}|} - n v^n)/d^{(12)}$.",
    );
    let rising =
        page.answer("increasing_annuity_due", interest.value(monthly.clone().increasing())?);

    page.step("The falling payments fill up the rising ones to a level $n + 1/4$ a year.");
    let falling =
        page.answer("decreasing_annuity_due", interest.value(monthly.clone().decreasing())?);
    page.check(
        "Together they are that level annuity.",
        rising + falling,
        (n + 0.25) * interest.value(monthly)?,
    );
    Ok(())
}

/// gerber-1-x9: The yield of a bond, by bounds and by iteration
pub fn x9(page: &mut Page) -> Result<()> {
    page.problem(
        "A bond with a face amount of {F} pays {c} at the end of each of {n} more years, and costs {p}. Find
        its yield. Then narrow the guess that it lies between 5% and 5.5%, and iterate to it from 1% and 10%.",
    );
    let face = page.given("F", 5000, "face amount");
    let coupon = page.given("c", 300, "yearly coupon");
    let n = page.given("n", 9, "years to run");
    let price = page.given("p", 5250, "price");
    let bond = Bond::new(&face, &coupon / &face, &n);

    page.step("The yield is the rate at which the payments are worth the price.");
    page.answer("yield", bond.yield_at(&price)?);

    page.step(
        r"Let $r$ be the payments' plain sum and $a(\delta)$ their value. $\ln(a(\delta)/r)$ is convex and
        nearly a straight line through 0. Treating it as one turns a guess into a better one, on the same
        side of the yield: $$\delta' = \delta \, \frac{\ln(p/r)}{\ln(a(\delta)/r)}.$$",
    );
    let total = page.find("r", &face + &n * &coupon);
    let improved = |delta: &Quantity| {
        let value =
            &coupon * (1 - (-delta * &n).exp()) / (delta.exp() - 1) + &face * (-delta * &n).exp();
        delta * (&price / &total).ln() / (value / &total).ln()
    };
    for (side, guess) in [("lower", 1.05), ("upper", 1.055)] {
        let delta =
            page.answer(&format!("delta_{side}_bound"), improved(&Quantity::from(guess).ln()));
        page.answer(&format!("i_{side}_bound"), delta.exp() - 1);
    }

    page.step("Repeating the step closes in from either side, even from a poor start.");
    for start in [0.01_f64, 0.1] {
        let steps = Schedule::new(&format!("Iterates from i = {start}"))
            .column("k", 0..=4)
            .forward("delta", start.ln_1p(), ["k"], |[k], last| {
                Ok(if k.value() == 0.0 { last.clone() } else { improved(last) })
            })?
            .computed("i", ["delta"], |[delta]| Ok(delta.exp() - 1))?;
        page.answers(&steps, &format!("{{column}}[i0={start},k={{k}}]"));
    }
    Ok(())
}
