//! Theory exercises 11 to 20.

use super::sections::{between_ages, illustrative};
use super::theory_01_10::{from_second_sums, three_payments};
use crate::prelude::*;

/// With no interest and De Moivre's law: a continuous annuity of 1 in the first year and 2 after
/// it, to a given time.
fn doubling_annuity(page: &mut Page, life: Lifetime, until: &Quantity) -> Result<()> {
    page.step(
        "This is an annuity of 2 throughout, less one of 1 in the first year. Without interest each is the time lived,
        and as survival is a straight line, that is the length of time times the survival to its middle.",
    );
    let throughout = page.find("time lived", until * life.p(until / 2)?);
    let first_year = page.find("time lived in the first year", life.p(0.5)?);
    let annuity = page.answer("annuity", 2 * throughout - first_year);
    let direct = 2 * life.complete_expectation_for(until)? - life.complete_expectation_for(1)?;
    page.check("Integrating numerically agrees.", annuity, direct);
    Ok(())
}

/// gerber-4-t11: The column M from the column S
pub fn t11(page: &mut Page) -> Result<()> {
    page.problem("Only the values of $S_x$ below are known, at {i}. Find $M_{28}$.");
    let i = page.rate("i", 0.03, "effective rate of interest");

    page.step("$S$ sums $N$, and $N$ sums $D$. So differences recover them.");
    let columns = page.show(from_second_sums(27, &[1868, 1767, 1670, 1577, 1488]));

    page.step(r"Multiply $A_x = 1 - d\,\ddot{a}_x$ by $D_x$, and it reads $M_x = D_x - d\,N_x$.");
    page.answer(
        "M[x=28]",
        columns.get("D", 28)? - Interest::effective(i)?.d()? * columns.get("N", 28)?,
    );
    Ok(())
}

/// gerber-4-t12: Survival from two annuities
pub fn t12(page: &mut Page) -> Result<()> {
    page.problem("At {i}, the annuity-due is {a_73} at age 73 and {a_74} at 74. Find $p_{73}$.");
    let younger = page.given("a_73", 7.73, "annuity at 73");
    let older = page.given("a_74", 7.43, "annuity at 74");
    let i = page.rate("i", 0.03, "effective rate of interest");
    page.practice(&younger, 7.5..=8.0, 0.05);
    page.practice(&i, 0.02..=0.05, 0.01);
    page.ask("p[x=73]", "$p_{73}$");

    page.step(r"The annuity pays 1 now, and a survivor holds the next one in a year: $\ddot{a}_x = 1 + v\,p_x\,\ddot{a}_{x+1}$. Solve for $p_x$.");
    let p = page.answer("p[x=73]", (younger - 1) * (1 + i) / older);
    page.require((0.0..=1.0).contains(&p.value()), "no mortality gives both of those annuities")
}

/// gerber-4-t13: The chance that three payments exceed an amount
pub fn t13(page: &mut Page) -> Result<()> {
    page.problem(
        "A life is paid 2 now, 3 in a year and 4 in two years, while it lives. It survives the first year with probability
        {p_0} and the second with {p_1}. At {i}, how likely is the present value to exceed {y}?",
    );
    let interest = Interest::effective(page.rate("i", 0.1, "effective rate of interest"))?;
    let y = page.given("y", 4, "amount to exceed");
    let (life, payments) = three_payments(page, interest.clone())?;

    page.step("The present value is 2 if the life dies in the first year, and steps up with each year that it survives.");
    let two = page.answer("present_value[k=1]", 2 + 3 * interest.v()?);
    let three = page.answer("present_value[k=2]", &two + 4 * interest.discount(2)?);

    page.step("Find the first step that is above the amount. The life need only live to reach it.");
    let later = y.is_below(two).choose(life.p(1)?, y.is_below(three).choose(life.p(2)?, 0));
    let probability = page.answer("probability", y.is_below(2).choose(1, later));
    page.check(
        "The distribution function agrees.",
        probability,
        1 - life.present_value(payments)?.cdf(y)?,
    );
    Ok(())
}

/// gerber-4-t14: An annuity that doubles after a year
pub fn t14(page: &mut Page) -> Result<()> {
    page.problem(
        "Ages at death are spread evenly up to {omega}, and there is no interest. A life aged {x} is paid continuously, at
        the rate 1 for a year and then 2 for life. Find the expected total.",
    );
    let x = page.given("x", 80, "age");
    let omega = page.given("omega", 100, "limiting age");
    page.limit(&(&omega - &x), 1..=200)?;
    page.practice(&x, 50..=90, 5);
    page.ask("annuity", "the expected total");
    doubling_annuity(page, Law::de_moivre(&omega)?.lifetime(&x)?, &(omega - x))
}

/// gerber-4-t15: A temporary annuity that doubles after a year
pub fn t15(page: &mut Page) -> Result<()> {
    page.problem(
        "Ages at death are spread evenly up to {omega}, and there is no interest. A life aged {x} is paid continuously for at
        most {n} years, at the rate 1 in the first and 2 after it. Find the expected total.",
    );
    let x = page.given("x", 80, "age");
    let n = page.given("n", 5, "term in years");
    let omega = page.given("omega", 100, "limiting age");
    page.limit(&n, 1.0..=(&omega - &x).value())?;
    page.practice(&n, 3..=15, 1);
    page.practice(&x, 60..=80, 5);
    page.ask("annuity", "the expected total");
    doubling_annuity(page, Law::de_moivre(omega)?.lifetime(x)?, &n)
}

/// gerber-4-t16: The mean lifetime from two other figures
pub fn t16(page: &mut Page) -> Result<()> {
    page.problem(
        r"There is no interest, $\int_0^\infty t\,{}_tp_x\,dt = g$, and a continuous life annuity has the variance $h$. Express
        the expected lifetime by them, and try it with $g$ = {g} and $h$ = {h}.",
    );
    let g = page.given("g", 600, "the integral");
    let h = page.given("h", 300, "variance of the annuity");
    page.require(h.value() <= 2.0 * g.value(), "the variance cannot exceed the second moment")?;

    page.step(
        r"Without interest the annuity pays just $T$, so $h = E[T^2] - E[T]^2$. Integrating by parts, $E[T^2] = 2g$.
        These figures are those of a lifetime that is uniform over 60 years.",
    );
    page.answer("complete_expectation", (2 * g - h).sqrt());
    Ok(())
}

/// gerber-4-t17: A decreasing annuity from the column S
pub fn t17(page: &mut Page) -> Result<()> {
    page.problem("Only the values of $S_x$ below are known. Value an annuity-due at age 70 that pays 10, then 9, and so on down to 1.");
    let start = page.show(from_second_sums(69, &[77_938, 67_117, 57_520, 49_043]));
    let end = page.show(from_second_sums(79, &[13_483, 10_875, 8691, 6875]));

    page.step(
        "Start with 10 a year for life, which is $10 N_{70}$. At each age from 71 to 80, take away 1 a year for life. Those
        ten values of $N$ add up to $S_{71} - S_{81}$.",
    );
    let reductions = page.find("reductions", start.get("S", 71)? - end.get("S", 81)?);
    page.answer("annuity_due", (10 * start.get("N", 70)? - reductions) / start.get("D", 70)?);
    Ok(())
}

/// gerber-4-t18: An insurance from three values of S
pub fn t18(page: &mut Page) -> Result<()> {
    page.problem("Prove that $(v S_x - (1 + v) S_{x+1} + S_{x+2})/D_x = A_x$, and try it at age {x} on the Illustrative Life Table at {i}.");
    let x = page.given("x", 40, "age");
    let basis = illustrative(page)?;
    let (columns, v) = (basis.commutation_columns()?, basis.interest().v()?);

    page.step(
        r"Differences of $S$ are values of $N$, so the fraction is $v\,\ddot{a}_x - a_x$. The first annuity pays 1 at the end
        of each year that the life begins, and the second at the end of each that it completes. They differ by one
        payment, at the end of the year of death.",
    );
    let sums = &v * columns.s(&x)? - (1 + &v) * columns.s(&x + 1)? + columns.s(&x + 2)?;
    let value = page.answer("insurance", sums / columns.d(&x)?);
    page.check("It is the whole life insurance.", value, basis.life(x)?.value(insurance())?);
    Ok(())
}

/// gerber-4-t19: The force of interest from an annuity's variance
pub fn t19(page: &mut Page) -> Result<()> {
    page.problem("A continuous life annuity is worth {a}, and {a_2} at twice the force of interest. Its variance is {var}. Find the whole life insurance paid at death.");
    let a = page.given("a", 10, "annuity");
    let a_2 = page.given("a_2", 7.375, "annuity at twice the force");
    let var = page.given("var", 50, "variance of the annuity");
    page.practice(&var, 20..=60, 5);
    page.ask("insurance", "the net single premium for 1 paid at death");

    page.step(
        r"The insurance has the moments $1 - \delta\,\bar{a}$ and $1 - 2\delta\,{}^2\bar{a}$, and the annuity's variance is the
        insurance's over $\delta^2$. That comes to $2(\bar{a} - {}^2\bar{a})/\delta - \bar{a}^2$, which gives $\delta$.",
    );
    let delta = page.answer("delta", 2 * (&a - a_2) / (var + a.pow(2)));
    page.answer("insurance", 1 - delta * a);
    Ok(())
}

/// gerber-4-t20: A continuous annuity between birthdays
pub fn t20(page: &mut Page) -> Result<()> {
    page.problem("Value a continuous life annuity at the age of {x} years and {u} of a year, on the Illustrative Life Table at {i}, with uniform deaths.");
    let x = page.given("x", 35, "age last birthday");
    let u = page.probability("u", 0.75, "part of the year since");
    let basis = illustrative(page)?;
    let (life, interest) = (basis.life(&x)?, basis.interest());

    page.step(
        "Uniform deaths make the yearly insurance a weighted mean of those at the birthdays on either side.",
    );
    let (younger, older) = (life.value(insurance())?, basis.life(&x + 1)?.value(insurance())?);
    let yearly = page.answer("insurance", between_ages(&u, &life.q(1)?, &younger, &older));

    page.step(r"The book brings it forward to the moment of death by $i/\delta$, and turns it into the annuity $(1 - \bar{A})/\delta$.");
    let at_death =
        page.answer("insurance_at_death", interest.acceleration(Frequency::Continuous)? * yearly);
    page.answer("annuity", (1 - at_death) / interest.delta()?);

    page.step(
        r"That is close, but not exact. Deaths are uniform over years of age, and these policy years straddle two of them,
        so $i/\delta$ does not quite apply. The exact value for the table is:",
    );
    page.answer("annuity_exact", basis.life(x + u)?.value(annuity_due().continuous())?);
    Ok(())
}
