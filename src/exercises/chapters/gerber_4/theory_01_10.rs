//! Theory exercises 1 to 10.

use super::sections::illustrative;
use crate::prelude::*;

/// A life with three years of survival probabilities, and an annuity-due of 2, 3 and 4 on it.
pub fn three_payments(page: &mut Page, interest: Interest) -> Result<(Life, Contract)> {
    let first = page.probability("p_0", 0.8, "probability of surviving the first year");
    let second = page.probability("p_1", 0.75, "probability of surviving the second year");
    let table =
        LifeTable::from_survival_rates(0, [first, second, 0.5.into()])?.named("Three years");
    Ok((Basis::new(table, interest).life(0)?, annuity_due().amounts([2, 3, 4])))
}

/// An extract of the column S, and the columns N and D that are its differences.
pub fn from_second_sums(first_age: u32, sums: &[u32]) -> Schedule {
    let differences =
        |column: &[Quantity]| column.windows(2).map(|pair| &pair[0] - &pair[1]).collect::<Vec<_>>();
    let extract = Schedule::new("Commutation columns")
        .column("x", (first_age..).take(sums.len()))
        .column("S", sums);
    let n = differences(&extract.cells("S").unwrap_or_default());
    extract.column("N", &n).column("D", differences(&n))
}

/// gerber-4-t01: A half-yearly temporary annuity
pub fn t01(page: &mut Page) -> Result<()> {
    page.problem("A life aged {x} is paid 1 a year, half-yearly in advance, for at most {n} years. Value this on the Illustrative Life Table at {i}, with uniform deaths.");
    let x = page.given("x", 40, "age");
    let n = page.given("n", 30, "term in years");
    page.practice(&x, 25..=60, 5);
    page.practice(&n, 10..=30, 5);
    page.ask("annuity_due", "the value of the half-yearly annuity");
    let life = illustrative(page)?.life(x)?;

    page.step("Start from the yearly annuity, and the pure endowment at which it stops.");
    let yearly = page.answer("annual_annuity_due", life.value(annuity_due().term(&n))?);
    let endowment = page.answer("pure_endowment", life.value(pure_endowment(&n))?);

    page.step(
        r"A temporary annuity is one for life, less another that starts at the end of the term. Each loses
        $\beta$ by being paid in parts, so the difference loses $\beta\,(1 - {}_nE_x)$.",
    );
    let alpha = page.answer("alpha[m=2]", life.interest().alpha(2)?);
    let beta = page.answer("beta[m=2]", life.interest().beta(2)?);
    let annuity = page.answer("annuity_due", alpha * yearly - beta * (1 - endowment));
    page.check(
        "Valuing the half-yearly payments themselves agrees.",
        annuity,
        life.value(annuity_due().term(n).per_year(2))?,
    );
    Ok(())
}

/// gerber-4-t02: The recursion for an increasing annuity
pub fn t02(page: &mut Page) -> Result<()> {
    page.problem(
        r"Prove that $$\frac{(I\ddot{a})_x - 1}{(I\ddot{a})_{x+1} + \ddot{a}_{x+1}} = a_{x:\overline{1}|},$$ and try it
        at age {x} on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 40, "age");
    let basis = illustrative(page)?;
    let (life, older) = (basis.life(&x)?, basis.life(&x + 1)?);

    page.step("After the first payment, those left are 2, 3, 4 and so on. A year later they are an increasing annuity and a level one.");
    let now = page.find("numerator", life.value(annuity_due().increasing())? - 1);
    let later = page.find(
        "denominator",
        older.value(annuity_due().increasing())? + older.value(annuity_due())?,
    );

    page.step("So the ratio is the value now of 1 to a survivor in a year, which is the annuity of one payment in arrears.");
    let ratio = page.answer("ratio", now / later);
    page.check("It is that annuity.", ratio, life.value(annuity_immediate().term(1))?);
    Ok(())
}

/// gerber-4-t03: An annuity that rises and then stays level
pub fn t03(page: &mut Page) -> Result<()> {
    page.problem(
        r"A life is paid continuously at the rate $\min(t, n)$. The forces of mortality and interest are {mu} and
        {delta}. How fast does the value grow with $n$? Try it at $n = 10$.",
    );
    let mu = page.given("mu", 0.04, "force of mortality");
    let delta = page.given("delta", 0.06, "force of interest");
    let life = Basis::new(Law::constant_force(&mu)?, Interest::force(&delta)?).life(0)?;

    page.step(
        "Raising $n$ a little raises every payment after time $n$ by as much, and leaves the earlier ones alone.
        So the derivative is a level annuity deferred for $n$ years.",
    );
    let derivative =
        page.answer("derivative[n=10]", life.value(annuity_due().continuous().defer(10))?);

    page.step(r"That is $e^{-(\mu + \delta) n}/(\mu + \delta)$. Integrating it from 0 to $n$ gives the annuity itself.");
    let annuity = page.answer(
        "annuity[n=10]",
        (life.value(annuity_due().continuous())? - derivative) / (mu + delta),
    );
    page.check(
        "Integrating the payments agrees.",
        annuity,
        life.value(annuity_due().continuous().amount_at(|t| t.min(10)))?,
    );
    Ok(())
}

/// gerber-4-t04: The variance of three payments
pub fn t04(page: &mut Page) -> Result<()> {
    page.problem(
        "A life is paid 2 now, 3 in a year and 4 in two years, while it lives. It survives the first year with
        probability {p_0} and the second with {p_1}, and $v$ is {v}. Find the variance of the present value.",
    );
    let v = page.given("v", 0.9, "discount factor");
    page.practice(&v, 0.85..=0.97, 0.01);
    page.ask("mean", "the mean of the present value");
    page.ask("variance", "its variance");
    let (life, payments) = three_payments(page, Interest::effective(1 / v - 1)?)?;
    let value = life.present_value(payments)?;

    page.step(
        "The life gets one, two or all three payments. Weight the present value of each outcome, and its square,
        by the outcome's probability.",
    );
    let mean = page.answer("mean", value.mean()?);
    let second = page.answer("second_moment", value.moment(2)?);
    page.explain(&second);
    page.answer("variance", second - mean.pow(2));
    Ok(())
}

/// gerber-4-t05: An increasing annuity without interest
pub fn t05(page: &mut Page) -> Result<()> {
    page.problem(
        "Ages at death are spread evenly up to {omega}, and there is no interest. A life aged {x} is paid continuously,
        at the rate 1 in the first year, 2 in the second, and so on. Find the expected total.",
    );
    let x = page.given("x", 95, "age");
    let omega = page.given("omega", 100, "limiting age");
    page.practice(&x, 92..=97, 1);
    page.ask("annuity", "the expected total");
    let years = page.count(&(&omega - &x))?;
    let life = Basis::new(Law::de_moivre(omega)?, Interest::effective(0)?).life(x)?;

    page.step("Survival is a straight line, so the time lived in a year is the probability of reaching its middle. Weight that by the year's rate.");
    let by_year = Schedule::new("Payments by year")
        .column("year", 1..=years)
        .computed("time lived", ["year"], |[year]| life.p(year - 0.5))?
        .computed("paid", ["year", "time lived"], |[rate, lived]| Ok(rate * lived))?;
    let by_year = page.show(by_year);
    let annuity = page.answer("annuity", by_year.total("paid")?);
    page.check(
        "Integrating numerically agrees.",
        annuity,
        life.value(annuity_due().continuous().increasing())?,
    );
    Ok(())
}

/// gerber-4-t06: A deferred monthly annuity, two ways
pub fn t06(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged 25 is to get 1 a year from age 35, monthly in advance, for at most {n} years. Value this on the
        Illustrative Life Table at {i}, with uniform deaths.",
    );
    let n = page.given("n", 10, "term in years");
    let basis = illustrative(page)?;
    let (life, interest) = (basis.life(25)?, basis.interest());

    page.step(r"The correction $\beta$ applies where the annuity starts, and is undone where it stops. Both ends are pure endowments.");
    let yearly = page.answer("annual_annuity_due", life.value(annuity_due().defer(10).term(&n))?);
    let start = life.value(pure_endowment(10))?;
    let ends =
        page.answer("pure_endowment_difference", &start - life.value(pure_endowment(10 + &n))?);
    let alpha = page.answer("alpha[m=12]", interest.alpha(12)?);
    let beta = page.answer("beta[m=12]", interest.beta(12)?);
    let annuity = page.answer("annuity_due", alpha * yearly - beta * ends);

    page.step(r"Or value it at 35 from the monthly endowment insurance, by $1 = d^{(12)} \ddot{a}^{(12)} + A^{(12)}$, and bring that back to 25.");
    let cover =
        page.answer("monthly_endowment[x=35]", basis.life(35)?.value(endowment(&n).monthly())?);
    page.answer("annuity_due_via_endowment", start * (1 - cover) / interest.nominal_d(12)?);
    page.check(
        "Valuing the monthly payments themselves agrees.",
        annuity,
        life.value(annuity_due().defer(10).term(n).monthly())?,
    );
    Ok(())
}

/// gerber-4-t07: An increasing monthly annuity from the column S
pub fn t07(page: &mut Page) -> Result<()> {
    page.problem(
        r"Only the values of $S_x$ below are known, with $\alpha(12)$ = {alpha} and $\beta(12)$ = {beta}. Value a ten-year
        annuity at age 70, paid monthly in advance at the yearly rates 1, 2, 3 and so on.",
    );
    let alpha = page.given("alpha", 1.00028, "factor on the yearly annuity");
    let beta = page.given("beta", 0.46812, "correction for monthly payment");

    page.step("$S$ sums $N$, and $N$ sums $D$. So differences recover them.");
    let start = page.show(from_second_sums(69, &[77_938, 67_117, 57_520, 49_043]));
    let end = page.show(from_second_sums(79, &[13_483, 10_875, 8691, 6875]));
    let (n_70, n_80) =
        (page.answer("N[x=70]", start.get("N", 70)?), page.answer("N[x=80]", end.get("N", 80)?));
    let (d_70, d_80) =
        (page.answer("D[x=70]", start.get("D", 70)?), page.answer("D[x=80]", end.get("D", 80)?));

    page.step(
        r"The payments are ten level annuities, starting a year apart and all stopping at 80. Each is $\alpha$ times
        a yearly one, less $\beta$ at its start and plus $\beta$ at its end.",
    );
    let yearly =
        page.find("yearly", (start.get("S", 70)? - end.get("S", 80)? - 10 * &n_80) / &d_70);
    let corrections = page.find("starts less ends", (n_70 - n_80 - 10 * d_80) / d_70);
    page.answer("annuity_due", alpha * yearly - beta * corrections);
    Ok(())
}

/// gerber-4-t08: One less an endowment, outcome by outcome
pub fn t08(page: &mut Page) -> Result<()> {
    page.problem(
        r"Prove that $${}_np_x\,d\,\ddot{a}_{\overline{n}|} + \sum_{k=0}^{n-1} (1 - v^{k+1})\,{}_kp_x\,q_{x+k} = 1 - A_{x:\overline{n}|},$$
        and try it at age {x}, for {n} years, on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 40, "age");
    let n = page.given("n", 20, "term in years");
    let life = illustrative(page)?.life(x)?;
    let (v, d) = (life.interest().v()?, life.interest().d()?);

    page.step(
        r"Let $Z$ be the endowment's present value. A death in year $k + 1$ makes $1 - Z = 1 - v^{k+1}$, and survival
        makes it $1 - v^n = d\,\ddot{a}_{\overline{n}|}$. The left side weights these by their probabilities, so it is $1 - E[Z]$.",
    );
    let on_death = life.value(insurance().term(&n).amount_at(move |t| v.pow(-t) - 1))?;
    let on_survival = life.p(&n)? * d * life.interest().value(annuity_due().term(&n))?;
    let on_death = page.find("sum over deaths", on_death);
    let sum = page.answer("one_minus_endowment", on_survival + on_death);
    page.check("It is 1 less the endowment.", sum, 1 - life.value(endowment(n))?);
    Ok(())
}

/// gerber-4-t09: An annuity's variance from two of its values
pub fn t09(page: &mut Page) -> Result<()> {
    page.problem("A whole life annuity-due is worth {a} at the rate of discount {d}, and {a_2} at twice that force of interest. Find the variance of its present value.");
    let a = page.given("a", 10, "annuity");
    let a_2 = page.given("a_2", 6, "annuity at twice the force");
    let d = page.rate("d", 0.04, "rate of discount");
    page.practice(&a_2, 5.6..=7.0, 0.2);
    page.ask("variance", "the variance of the present value");

    page.step(
        r"The present value is $(1 - Z)/d$, where $Z$ is that of the insurance. So its variance is that of $Z$ over
        $d^2$. Both moments of $Z$ come from $A = 1 - d\,\ddot{a}$; at twice the force, $d$ becomes $1 - (1 - d)^2$.",
    );
    let first = page.answer("insurance", 1 - &d * a);
    let second = page.answer("insurance_second_moment", 1 - (1 - (1 - &d).pow(2)) * a_2);
    page.require(
        second.value() >= first.value().powi(2),
        "no mortality gives both of those values",
    )?;
    page.answer("variance", (second - first.pow(2)) / d.pow(2));
    Ok(())
}

/// gerber-4-t10: The variance of a temporary annuity
pub fn t10(page: &mut Page) -> Result<()> {
    page.problem(
        r"Let $M$ be the moment generating function of the number of payments of a temporary annuity-due. Prove that
        its variance is $(M(-2\delta) - M(-\delta)^2)/d^2$. Try it at age {x}, for {n} years, on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 40, "age");
    let n = page.given("n", 20, "term in years");
    let life = illustrative(page)?.life(x)?;

    page.step(
        r"With $N$ payments the present value is $(1 - e^{-\delta N})/d$. Here $e^{-\delta N}$ is the present value of
        the endowment insurance, whose first two moments are $M(-\delta)$ and $M(-2\delta)$.",
    );
    let cover = life.present_value(endowment(&n))?;
    let (first, second) = (page.show(cover.mean()?), page.show(cover.moment(2)?));
    let variance = page.answer("variance", (second - first.pow(2)) / life.interest().d()?.pow(2));
    page.check(
        "Going through the annuity's outcomes agrees.",
        variance,
        life.present_value(annuity_due().term(n))?.variance()?,
    );
    Ok(())
}
