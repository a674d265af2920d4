//! The examples in the chapter's text.

use crate::prelude::*;

/// The Illustrative Life Table, at a rate of interest that is a given.
pub fn illustrative(page: &mut Page) -> Result<Basis> {
    let i = page.rate("i", 0.05, "effective rate of interest");
    Ok(Basis::new(LifeTable::gerber(), Interest::effective(i)?))
}

/// Uniform deaths make a value between two whole ages a weighted mean of those at them.
pub fn between_ages(u: &Quantity, q: &Quantity, younger: &Quantity, older: &Quantity) -> Quantity {
    ((1 - u) * younger + u * (1 - q) * older) / (1 - u * q)
}

/// gerber-4-x3: The factors for payments within the year
pub fn x3(page: &mut Page) -> Result<()> {
    page.problem(
        r"With uniform deaths, $\ddot{a}_x^{(m)} = \alpha(m)\,\ddot{a}_x - \beta(m)$. Find the two factors at {i},
        for monthly and for continuous payments.",
    );
    let i = page.rate("i", 0.05, "effective rate of interest");
    let interest = Interest::effective(i)?;

    page.step(
        r"Write both annuities as insurances, by $1 = d^{(m)} \ddot{a}^{(m)} + A^{(m)}$. Uniform deaths give
        $A^{(m)} = A\,i/i^{(m)}$, and what is left depends on the interest alone.",
    );
    page.answer("alpha[m=12]", interest.alpha(12)?);
    page.answer("beta[m=12]", interest.beta(12)?);

    page.step(r"$\alpha$ is nearly 1, and $\beta$ nearly $(m - 1)/2m$: the mean delay of a year's payments.");
    page.answer("alpha[m=inf]", interest.alpha(Frequency::Continuous)?);
    page.answer("beta[m=inf]", interest.beta(Frequency::Continuous)?);
    Ok(())
}

/// gerber-4-x4: A continuous annuity that grows exponentially
pub fn x4(page: &mut Page) -> Result<()> {
    page.problem(r"A life aged {x} is paid continuously at the rate $e^{\tau t}$, with $\tau$ = {tau}. Value this on the Illustrative Life Table at {i}.");
    let x = page.given("x", 40, "age");
    let tau = page.given("tau", 0.02, "force of growth");
    let basis = illustrative(page)?;

    page.step(
        r"Growth undoes some of the discount: $e^{\tau t} e^{-\delta t} = e^{-(\delta - \tau) t}$. So this is a
        level annuity at the force $\delta - \tau$. The book's yearly amounts $r_k$, less its corrections for the
        year of death, add up to the same.",
    );
    let net = Interest::force(page.find("net force", basis.interest().delta()? - &tau))?;
    let level = Basis::new(LifeTable::gerber(), net).life(&x)?.value(annuity_due().continuous())?;
    let premium = page.answer("premium", level);
    let growing = annuity_due().continuous().amount_at(move |t| (&tau * t).exp());
    page.check("Integrating the growing payments agrees.", premium, basis.life(x)?.value(growing)?);
    Ok(())
}

/// gerber-4-x5: Increasing annuities paid within the year
pub fn x5(page: &mut Page) -> Result<()> {
    page.problem(
        "On the Illustrative Life Table at {i}, value two annuities for a life aged {x}: one paid monthly in
        advance at the yearly rates 1, 2, 3 and so on; and one paid continuously at the rate $t$.",
    );
    let x = page.given("x", 40, "age");
    let life = illustrative(page)?.life(x)?;
    let interest = life.interest();

    page.step(
        r"The first is a sum of level monthly annuities, one starting each year. Each is $\alpha$ times a yearly
        one less $\beta$, and the sums of those are $(I\ddot{a})_x$ and $\ddot{a}_x$.",
    );
    let (rising, level) =
        (page.show(life.value(annuity_due().increasing())?), page.show(life.value(annuity_due())?));
    let monthly = page.answer(
        "increasing_yearly_paid_monthly",
        interest.alpha(12)? * rising - interest.beta(12)? * level,
    );
    page.check(
        "Valuing the monthly payments themselves agrees.",
        monthly,
        life.value(annuity_due().monthly().increasing())?,
    );

    page.step(
        r"Integrating $t v^t$ by parts up to death gives $(\bar{a}_x - (\bar{I}\bar{A})_x)/\delta$. That insurance
        is the one with yearly steps, less the part of the year that is still to run at death.",
    );
    let at_death = life.value(insurance().at_death())?;
    let stepped = life.value(insurance().at_death().increasing())?;
    let insured = page
        .find("insurance of t", stepped - (1 / interest.d()? - 1 / interest.delta()?) * at_death);
    let continuous = annuity_due().continuous();
    let smooth = page.answer(
        "increasing_continuously",
        (life.value(&continuous)? - insured) / interest.delta()?,
    );
    page.check(
        "Integrating numerically agrees.",
        smooth,
        life.value(continuous.increasing().steps_continuously())?,
    );
    Ok(())
}

/// gerber-4-x7: Bounds without a table
pub fn x7(page: &mut Page) -> Result<()> {
    page.problem("A whole life insurance, paid at death, is worth {A_1} at {i_1} and {A_2} at {i_2}. Bound it, and the continuous annuity, at {i}.");
    let (at_low, at_high) = (
        page.given("A_1", 0.41272, "premium at the lower rate"),
        page.given("A_2", 0.34119, "premium at the higher rate"),
    );
    let low = Interest::effective(page.rate("i_1", 0.04, "lower rate"))?;
    let high = Interest::effective(page.rate("i_2", 0.05, "higher rate"))?;
    let interest = Interest::effective(page.rate("i", 0.045, "rate between them"))?;
    let bounds = InsuranceBounds::at(&interest, [(&low, &at_low), (&high, &at_high)])?;
    let delta = interest.delta()?;

    page.step(
        r"By Jensen's inequality $\bar{A}(\delta)^{1/\delta}$ rises with $\delta$, whatever the mortality. So each
        known premium, raised to the ratio of the forces, is a bound.",
    );
    let lower = page.answer("insurance_lower_bound", bounds.lower);
    let upper = page.answer("insurance_upper_bound", bounds.upper);

    page.step(
        r"As $\bar{a} = (1 - \bar{A})/\delta$, a lower bound on the one is an upper bound on the other.",
    );
    page.answer("annuity_upper_bound", (1 - lower) / &delta);
    page.answer("annuity_lower_bound", (1 - upper) / &delta);

    page.step(r"$\bar{A}$ is also convex in $\delta$, so it lies below the straight line between the known points. Here that is the closer bound.");
    let secant = page.answer("insurance_secant_bound", bounds.secant);
    page.answer("annuity_secant_bound", (1 - secant) / delta);
    Ok(())
}

/// gerber-4-x8: An annuity that starts between birthdays
pub fn x8(page: &mut Page) -> Result<()> {
    page.problem("The annuity-due is {a_70} at age 70 and {a_71} at 71, and $q_{70}$ is {q}. Find it at each month between, exactly for uniform deaths and by a straight line.");
    let younger = page.given("a_70", 8.096, "annuity at 70");
    let older = page.given("a_71", 7.7364, "annuity at 71");
    let q = page.probability("q", 0.05526, "death rate at 70");

    page.step(
        r"Uniform deaths make the survivors at every later payment a straight line in the starting age. So the
        annuity is a weighted mean, $$\ddot{a}_{x+u} = \frac{(1 - u)\,\ddot{a}_x + u\,p_x\,\ddot{a}_{x+1}}{1 - u\,q_x}.$$
        Its weights are nearly $1 - u$ and $u$, the more so the smaller $q$ is.",
    );
    let table = Schedule::new("The annuity between 70 and 71")
        .column("months", 1..=11)
        .computed("annuity_due", ["months"], |[months]| {
            Ok(between_ages(&(months / 12), &q, &younger, &older))
        })?
        .computed("annuity_due_linear", ["months"], |[months]| {
            Ok(&younger + months / 12 * (&older - &younger))
        })?;
    page.answers(&table, "{column}[months={months}]");
    Ok(())
}
