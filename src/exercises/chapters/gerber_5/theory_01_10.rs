//! Theory exercises 1 to 10.

use crate::prelude::*;

/// gerber-5-t01: A term premium from two others
pub fn t01(page: &mut Page) -> Result<()> {
    page.problem(
        "At age 25, whole life insurance paid for in 20 years costs {P_limited} a year, and a 20-year
        endowment {P_endowment}. At 45 the whole life single premium is {A_45}. Find the yearly premium
        at 25 for 20 years of term insurance.",
    );
    let limited = page.given("P_limited", 0.046, "premium for whole life, payable for 20 years");
    let endowment = page.given("P_endowment", 0.064, "premium for the endowment");
    let at_45 = page.given("A_45", 0.64, "whole life single premium at 45");

    page.step(
        "Both policies give the same cover for 20 years. Then the endowment hands a survivor 1, and the
        other a paid-up policy worth $A_{45}$. So the premiums differ by the price of a pure endowment
        of $1 - A_{45}$.",
    );
    let on_survival = page.answer("pure_endowment_premium", (&endowment - limited) / (1 - at_45));
    page.step("What is left of the endowment's premium pays for the cover on death.");
    page.answer("term_premium", endowment - on_survival);
    Ok(())
}

/// gerber-5-t02: The variance of the loss at a higher premium
pub fn t02(page: &mut Page) -> Result<()> {
    page.problem(
        "At its net premium, the loss on a whole life policy of 1 has variance {variance}. The premium is
        raised until the expected loss is {mean}. Find the new variance.",
    );
    let variance = page.given("variance", 0.3, "variance of the loss at the net premium");
    let mean = page.given("mean", -0.2, "expected loss at the new premium");
    page.practice(&variance, 0.1..=0.5, 0.05);
    page.practice(&mean, -0.4..=-0.1, 0.05);
    page.ask("loss_variance", "the variance of the loss at the new premium");

    page.step(
        r"With a premium $G$ the loss is $1 - (d + G) Y$, where $Y$ is the present value of the annuity.
        So its standard deviation is in proportion to $d + G$, and so is $1 - E[L] = (d + G) \ddot a_x$.
        At the net premium that last figure is 1.",
    );
    let scale = page.find("scale", 1 - mean);
    page.answer("loss_variance", scale.pow(2) * variance);
    Ok(())
}

/// gerber-5-t03: A benefit that rises in steps
pub fn t03(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} is insured for life for {S}. The sum rises by {rise} after every five years, five
        times in all. Find the net premium, payable for {h} years, on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 25, "age at issue");
    let sum = page.given("S", 50_000, "first sum insured");
    let rise = page.given("rise", 5_000, "each rise in the sum");
    let h = page.given("h", 10, "years of premiums");
    let i = page.rate("i", 0.05, "effective rate of interest");
    page.practice(&x, 20..=45, 5);
    page.practice(&h, 5..=20, 5);
    page.ask("premium", "the yearly net premium");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;

    page.step("Cut the benefit into layers. Each rise is a whole life insurance of its own, deferred until it starts.");
    let benefits =
        (1..=5).fold(insurance() * sum, |all, layer| all + insurance().defer(5 * layer) * &rise);
    let policy = life.price(Policy::new(benefits).premium_term(&h))?;
    page.find("benefits", policy.single_premium());

    page.step("Spread their value over the years in which premiums are paid.");
    page.show(life.value(annuity_due().term(h))?);
    page.answer("premium", policy.net_premium());
    Ok(())
}

/// gerber-5-t04: From the variance of one policy to that of another
pub fn t04(page: &mut Page) -> Result<()> {
    page.problem(
        "Two whole life policies cover the same life, at a discount rate of {d}. The first pays {S_A} for a
        yearly premium of {G_A}, and its loss has variance {variance}. The second pays {S_B} for {G_B}.
        Find the variance of its loss.",
    );
    let d = page.rate("d", 0.08, "effective rate of discount");
    let first_sum = page.given("S_A", 4, "first sum insured");
    let first_premium = page.given("G_A", 0.18, "first premium");
    let variance = page.given("variance", 3.25, "variance of the first loss");
    let second_sum = page.given("S_B", 6, "second sum insured");
    let second_premium = page.given("G_B", 0.22, "second premium");

    page.step(
        "Premiums until death are a perpetuity, less a perpetuity from death. So the loss is
        $(S + G/d) v^{K+1} - G/d$, and the two policies differ only in the factor before $v^{K+1}$.",
    );
    let first = page.find("factor_A", first_sum + first_premium / &d);
    let second = page.find("factor_B", second_sum + second_premium / d);
    page.answer("loss_variance", (second / first).pow(2) * variance);
    Ok(())
}

/// gerber-5-t05: Half of the last premium back
pub fn t05(page: &mut Page) -> Result<()> {
    page.problem(
        "Whole life insurance of {S} is paid for in {h} years. A death in those years also gets back half
        of the last premium. Write the net premium without a term insurance in it, and work it out at
        age {x} on the Illustrative Life Table at {i}.",
    );
    let sum = page.given("S", 10_000, "sum insured");
    let h = page.given("h", 20, "years of premiums");
    let x = page.given("x", 40, "age at issue");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;

    page.step(
        r"The refund is a term insurance of $P/2$, so $P (\ddot a - A^1 / 2) = S A_x$. The term insurance
        is the endowment less the pure endowment: $A^1 = 1 - d \ddot a - E$. Putting that in gives
        $$P = \frac{S A_x}{(1 + d/2) \ddot a - (1 - E)/2}.$$",
    );
    let cover = page.show(life.value(insurance())?);
    let annuity = page.show(life.value(annuity_due().term(&h))?);
    let on_survival = page.show(life.value(pure_endowment(&h))?);
    let d = life.interest().d()?;
    let premium =
        page.answer("premium", &sum * cover / ((1 + d / 2) * annuity - (1 - on_survival) / 2));

    let policy =
        Policy::new(insurance() * sum).premium_term(&h).refunding(insurance().term(h) * 0.5);
    page.check(
        "Pricing the policy with its refund agrees.",
        premium,
        life.price(policy)?.net_premium(),
    );
    Ok(())
}

/// gerber-5-t06: A limited premium from single premiums alone
pub fn t06(page: &mut Page) -> Result<()> {
    page.problem(
        "Write the premium for whole life insurance of 1, payable for {n} years, in terms of $d$ and single
        premiums for insurances. Try it at age {x} on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 40, "age at issue");
    let n = page.given("n", 20, "years of premiums");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;

    page.step(
        r"The premium is $A_x$ over the temporary annuity. A capital of 1 pays its interest $d$ in advance
        until it is returned, so that annuity is 1 less the endowment insurance, divided by $d$.",
    );
    let whole_life = page.show(life.value(insurance())?);
    let returned = page.show(life.value(endowment(&n))?);
    let premium = page.answer("premium", life.interest().d()? * whole_life / (1 - returned));

    let policy = life.price(Policy::new(insurance()).premium_term(n))?;
    page.check("Pricing the policy agrees.", premium, policy.net_premium());
    Ok(())
}

/// gerber-5-t07: A benefit that grows as fast as interest
pub fn t07(page: &mut Page) -> Result<()> {
    page.problem(
        "A whole life policy pays {S}, accumulated at {i} from issue, at the end of the year of death.
        Interest is {i} too, and a level policy of 1 costs {P_x} a year. Find the level net premium.",
    );
    let sum = page.given("S", 1_000, "sum at issue");
    let i = page.rate("i", 0.06, "rate of interest, and of growth");
    let level = page.given("P_x", 0.01, "premium for a level policy of 1");
    page.practice(&i, 0.03..=0.08, 0.01);
    page.practice(&level, 0.005..=0.03, 0.005);
    page.ask("premium", "the yearly net premium");

    page.step(
        r"Growth and discounting cancel, so the benefit is worth $S$ whenever it is paid. The annuity
        follows from the level premium, since $1/\ddot a_x = P_x + d$.",
    );
    let d = page.show(Interest::effective(i)?.d()?);
    page.answer("premium", sum * (level + d));
    Ok(())
}

/// gerber-5-t08: An endowment that pays at the moment of death
pub fn t08(page: &mut Page) -> Result<()> {
    page.problem(
        "The whole life single premium is {A_now} now and {A_later} at an age 20 years higher, and that of a
        20-year endowment is {A_endowment}. Interest is {i}, and deaths are spread evenly over each year.
        Find the yearly premium for an endowment of 1,000 that pays at the moment of death.",
    );
    let now = page.given("A_now", 0.25, "whole life single premium");
    let later = page.given("A_later", 0.4, "the same, 20 years older");
    let both = page.given("A_endowment", 0.55, "endowment single premium");
    let i = page.rate("i", 0.03, "effective rate of interest");
    let interest = Interest::effective(&i)?;

    page.step(
        "Only the death benefit is paid earlier, so part it from the rest. The two policies differ just in
        what a survivor holds after 20 years: 1, or a whole life insurance.",
    );
    let on_survival = page.answer("pure_endowment_nsp", (&both - now) / (1 - later));
    let on_death = page.answer("term_nsp", &both - &on_survival);

    page.step(r"The premiums are still yearly. The death benefit gains the factor $i/\delta$.");
    let annuity = page.answer("annuity_due", (1 - both) / interest.d()?);
    page.answer(
        "premium_per_1000",
        1000 * (i / interest.delta()? * on_death + on_survival) / annuity,
    );
    Ok(())
}

/// gerber-5-t09: The variance of the loss under a constant force
pub fn t09(page: &mut Page) -> Result<()> {
    page.problem(
        r"A whole life policy of 1 pays at death, and its net premium is paid continuously. Show that under
        constant forces the variance of the loss is $\mu/(\mu + 2\delta)$. Try it with a force of mortality
        of {mu} and a force of interest of {delta}.",
    );
    let mu = page.given("mu", 0.04, "force of mortality");
    let delta = page.given("delta", 0.06, "force of interest");
    let life = Basis::new(Law::constant_force(&mu)?, Interest::force(&delta)?).life(0)?;

    page.step(
        r"The risk never changes, so the premium is $\mu$, and the loss is $(1 + \mu/\delta) v^T - \mu/\delta$.
        The two moments of $v^T$ are $\mu/(\mu + \delta)$ and $\mu/(\mu + 2\delta)$, which makes its variance
        $$\frac{\mu \delta^2}{(\mu + 2\delta)(\mu + \delta)^2}.$$
        Multiplying by $(1 + \mu/\delta)^2$ cancels all but the stated fraction.",
    );
    let variance = page.answer("loss_variance", &mu / (&mu + 2 * delta));

    let policy = life.price(Policy::new(insurance().at_death()).continuous_premiums())?;
    page.check("Integrating the squared loss agrees.", variance, policy.loss()?.variance()?);
    Ok(())
}

/// gerber-5-t10: Term insurance that returns its premiums with interest
pub fn t10(page: &mut Page) -> Result<()> {
    page.problem(
        "A policy for {n} years has continuous premiums. On death it pays 1 at once, and all the premiums
        with interest at the valuation rate. Describe the loss, and find the net premium and the variance,
        for constant forces of {mu} for mortality and {delta} for interest.",
    );
    let n = page.given("n", 10, "term in years");
    let mu = page.given("mu", 0.04, "force of mortality");
    let delta = page.given("delta", 0.06, "force of interest");
    let life = Basis::new(Law::constant_force(mu)?, Interest::force(delta)?).life(0)?;
    let cover = insurance().term(&n).at_death();

    page.step(
        r"On death the refund undoes the premiums exactly, and the loss is $v^T$. On survival the insurer
        keeps $G$ times an annuity certain. So the survivors alone pay for the claims.",
    );
    let claims = page.show(life.value(&cover)?);
    let certain = page.show(life.interest().value(annuity_due().term(&n).continuous())?);
    let survival = page.show(life.p(&n)?);
    let premium = page.answer("premium_rate", &claims / (certain * &survival));

    page.step(
        "The mean is zero, so the variance is the mean square. Deaths give the second moment of the
        insurance. A survivor's loss is the single premium over the chance of survival, with a minus sign.",
    );
    let second = page.show(life.present_value(&cover)?.moment(2)?);
    let variance = page.answer("loss_variance", second + claims.pow(2) / survival);

    let policy = Policy::new(cover)
        .continuous_premiums()
        .refund_premiums_with_interest(n, life.interest().i()?);
    let policy = life.price(policy)?;
    page.check(
        "Pricing the policy with its refund gives the same premium.",
        premium,
        policy.net_premium(),
    );
    page.check("Its loss has the same variance.", variance, policy.loss()?.variance()?);
    Ok(())
}
