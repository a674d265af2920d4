//! Theory exercises 11 to 20.

use crate::prelude::*;

/// gerber-5-t11: A term premium from an annuity in arrears
pub fn t11(page: &mut Page) -> Result<()> {
    page.problem(
        "At age 30 and {i}, a life annuity in arrears for nine years is worth {a}, and a ten-year pure
        endowment {E}. Find the yearly premium for ten years of term insurance of 1,000.",
    );
    let i = page.rate("i", 0.1, "effective rate of interest");
    let arrears = page.given("a", 5.6, "annuity in arrears for nine years");
    let on_survival = page.given("E", 0.35, "ten-year pure endowment");

    page.step("One more payment, made at once, turns nine in arrears into ten in advance. That gives the endowment.");
    let annuity = page.find("annuity_due", 1 + arrears);
    let both = page.answer("endowment_nsp", 1 - Interest::effective(i)?.d()? * &annuity);
    page.step("Take away what goes to survivors, and spread the rest over the premiums.");
    let on_death = page.answer("term_nsp", both - on_survival);
    page.answer("premium_per_1000", 1000 * on_death / annuity);
    Ok(())
}

/// gerber-5-t12: Continuous premiums against yearly ones
pub fn t12(page: &mut Page) -> Result<()> {
    page.problem(
        "At {i}, whole life insurance paid at the end of the year has the single premium {A}. A policy pays
        {S} at the moment of death, and deaths are spread evenly over each year. How much more does it
        cost a year with continuous premiums than with yearly ones?",
    );
    let i = page.rate("i", 0.05, "effective rate of interest");
    let discrete = page.given("A", 0.2, "single premium for 1 at the end of the year");
    let sum = page.given("S", 10_000, "sum insured");
    page.practice(&i, 0.03..=0.08, 0.01);
    page.practice(&discrete, 0.1..=0.5, 0.05);
    page.ask("annual_premium", "the premium when it is paid yearly");
    page.ask("difference", "the extra cost a year of continuous premiums");
    let interest = Interest::effective(&i)?;
    let delta = interest.delta()?;

    page.step(
        "The benefit is the same in both. Each annuity comes from the insurance that ends when it does.",
    );
    let cover = page.answer("continuous_nsp", i / &delta * &discrete);
    let yearly = page.answer("annuity_due", (1 - discrete) / interest.d()?);
    let continuous = page.answer("continuous_annuity", (1 - &cover) / delta);

    page.step("Continuous premiums come later and stop at death, so their rate must be higher.");
    let lower = page.answer("annual_premium", &sum * &cover / yearly);
    let higher = page.answer("continuous_premium", sum * cover / continuous);
    page.answer("difference", higher - lower);
    Ok(())
}

/// gerber-5-t13: A single premium hidden in two yearly ones
pub fn t13(page: &mut Page) -> Result<()> {
    page.problem(
        "At age 30, take the premium of a 15-year endowment less that of whole life paid for in 15 years.
        Accumulate the difference for 15 years with interest and survivorship, and subtract it from 1.
        Show that this is $A_{45}$, and try it on the Illustrative Life Table at {i}.",
    );
    let i = page.rate("i", 0.05, "effective rate of interest");
    let basis = Basis::new(LifeTable::gerber(), Interest::effective(i)?);
    let life = basis.life(30)?;

    page.step(
        "Both policies pay the same claims for 15 years, so the extra premium is pure saving. By 45 it
        must have grown to the difference in what a survivor holds, which is $1 - A_{45}$.",
    );
    let dearer = page.find("P_endowment", life.price(endowment(15))?.net_premium());
    let cheaper = page
        .find("P_limited", life.price(Policy::new(insurance()).premium_term(15))?.net_premium());
    let saved = page.find("saved", (dearer - cheaper) * life.accumulated(annuity_due().term(15))?);
    let premium = page.answer("whole_life_nsp[x=45]", 1 - saved);
    page.check("The table gives the same at 45.", premium, basis.life(45)?.value(insurance())?);
    Ok(())
}

/// gerber-5-t14: Half-yearly premiums
pub fn t14(page: &mut Page) -> Result<()> {
    page.problem(
        "Whole life insurance of 1 at the moment of death has the single premium {A_bar}, at a force of interest
        of {delta}. Deaths are spread evenly over each year. Find each half-yearly premium for a sum of {S}.",
    );
    let cover = page.given("A_bar", 0.3, "single premium for 1 at death");
    let delta = page.given("delta", 0.07, "force of interest");
    let sum = page.given("S", 1_000, "sum insured");
    page.practice(&cover, 0.2..=0.5, 0.05);
    page.practice(&delta, 0.04..=0.08, 0.01);
    page.ask("half_yearly_instalment", "each half-yearly premium");
    let interest = Interest::force(&delta)?;

    page.step("Go from the insurance at death to that at the end of the year, and from there to the yearly annuity.");
    let discrete = page.answer("discrete_nsp", delta / interest.i()? * &cover);
    let yearly = page.answer("annuity_due", (1 - discrete) / interest.d()?);

    page.step(r"Under uniform deaths $\ddot a^{(2)} = \alpha(2) \ddot a - \beta(2)$. It values 1 a year, so halve the premium.");
    let annuity =
        page.answer("half_yearly_annuity_due", interest.alpha(2)? * yearly - interest.beta(2)?);
    page.answer("half_yearly_instalment", sum * cover / annuity / 2);
    Ok(())
}

/// gerber-5-t15: The variance at another continuous premium
pub fn t15(page: &mut Page) -> Result<()> {
    page.problem(
        "A fully continuous whole life policy of 1 has the single premium {A_bar} at a force of interest of
        {delta}. At the net premium its loss has variance {variance}. Find the variance at a premium of {G}.",
    );
    let cover = page.given("A_bar", 0.4, "net single premium");
    let delta = page.given("delta", 0.06, "force of interest");
    let variance = page.given("variance", 0.25, "variance of the loss at the net premium");
    let premium = page.given("G", 0.05, "premium rate that is charged");

    page.step(
        r"The loss is $(1 + G/\delta) v^T - G/\delta$. At the net premium the factor is $1/(1 - \bar A)$.
        Divide that factor out to get the variance of $v^T$, and then put the new one in.",
    );
    let of_benefit = page.answer("benefit_variance", variance * (1 - cover).pow(2));
    page.answer("loss_variance", (1 + premium / delta).pow(2) * of_benefit);
    Ok(())
}

/// gerber-5-t16: An endowment with an early refund
pub fn t16(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} buys an endowment of 1 for {n} years. A death in the first {r} years also gets the
        premiums back, with interest at the valuation rate. The net premium is the endowment's single
        premium divided by some $k$. Find $k$ on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 40, "age at issue");
    let n = page.given("n", 20, "term in years");
    let r = page.given("r", 10, "years of the refund");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(&i)?).life(x)?;

    page.step(
        "Whoever dies early has in effect paid nothing. So $k$ counts only the lives that outlast the
        refund: their premiums until then with interest, and their life annuity from then on.",
    );
    let survivors = page.show(life.value(pure_endowment(&r))?);
    let saved = page.show(life.interest().accumulated(annuity_due().term(&r))?);
    let to_come = page.show(life.value_at(&r, annuity_due().term(&n))?);
    let k = page.answer("k", survivors * (saved + to_come));

    let policy = life.price(Policy::new(endowment(n)).refund_premiums_with_interest(r, i))?;
    page.check(
        "Pricing the policy with its refund agrees.",
        k,
        policy.single_premium() / policy.net_premium(),
    );
    Ok(())
}

/// gerber-5-t17: Every outcome of a two-year policy
pub fn t17(page: &mut Page) -> Result<()> {
    page.problem(
        "Two years of term insurance of 1 are paid for by level net premiums. The death rates are {q_0} and
        {q_1}, and the discount factor is {v}. Find the variance of the loss.",
    );
    let first = page.probability("q_0", 0.1, "death rate of the first year");
    let second = page.probability("q_1", 0.2, "death rate of the second year");
    let v = page.given("v", 0.9, "discount factor");
    page.practice(&first, 0.05..=0.2, 0.05);
    page.practice(&second, 0.2..=0.4, 0.05);
    page.ask("premium", "the yearly net premium");
    page.ask("loss_variance", "the variance of the loss");
    let life =
        Basis::new(LifeTable::from_rates(0, [first, second])?, Interest::effective(1 / v - 1)?)
            .life(0)?;

    let policy = life.price(insurance().term(2))?;
    page.step("The premium is the value of the two possible claims, over that of 1 at the start of each year alive.");
    page.answer("premium", policy.net_premium());
    page.step(
        "Only three things can happen: death in either year, or survival. List the loss in each.",
    );
    let outcomes = page.show(policy.loss()?.outcomes()?);
    page.answer("loss_on_death[year=1]", outcomes.get("value", 0)?);
    page.answer("loss_on_death[year=2]", outcomes.get("value", 1)?);
    page.answer("loss_on_survival", outcomes.get("value", 2)?);

    page.step("The net premium makes their mean zero, so the variance is their mean square.");
    page.answer(
        "loss_variance",
        outcomes.sum_over(["value", "probability"], |[loss, chance]| loss.pow(2) * chance)?,
    );
    Ok(())
}

/// gerber-5-t18: An endowment of unknown term
pub fn t18(page: &mut Page) -> Result<()> {
    page.problem(
        "The forces of mortality and interest are {mu} and {delta}. Term insurance of 1 at the moment of death
        has the single premium {A_term}. Find the continuous premium for an endowment of 1,000 of the same term.",
    );
    let mu = page.given("mu", 0.045, "force of mortality");
    let delta = page.given("delta", 0.055, "force of interest");
    let on_death = page.given("A_term", 0.4275, "single premium of the term insurance");

    page.step(
        r"The term is not needed. Claims arrive at the rate $\mu$ while the life is alive, so the term
        insurance is $\mu$ times the annuity. And the endowment is $1 - \delta$ times the same annuity.",
    );
    let annuity = page.answer("continuous_annuity", on_death / mu);
    let both = page.answer("endowment_nsp", 1 - delta * &annuity);
    page.answer("premium_per_1000", 1000 * both / annuity);
    Ok(())
}

/// gerber-5-t19: Insuring a car loan
pub fn t19(page: &mut Page) -> Result<()> {
    page.problem(
        "A loan at {i} is repaid by four equal payments in arrears. An insurance clears it at the end of the
        year of death, that year's payment included. The borrower's four-year annuity-due is worth {a},
        and the chance of dying in that time is {q}. Find the single premium for each 1,000 lent. Then
        find the yearly payment if {B} is borrowed, and the premium too.",
    );
    let i = page.rate("i", 0.06, "rate of interest, for the loan and the insurance");
    let annuity = page.given("a", 3.667, "life annuity-due for four years");
    let q = page.probability("q", 0.005, "chance of dying within four years");
    let borrowed = page.given("B", 10_000, "price of the car");
    let interest = Interest::effective(i)?;
    let (v, d) = (interest.v()?, interest.d()?);
    let payment =
        page.answer("loan_payment_per_1000", 1000 / interest.value(annuity_immediate().term(4))?);

    page.step(
        "After a death in year $K + 1$ the insurer makes the payments at times $K + 1$ to 4. For each 1 of
        payment they are worth $(v^{K+1} - v^5)/d$ today, and the loss is their value less the premium. So we
        need the term insurance, which the annuity gives.",
    );
    let cover = page.answer("term_nsp", 1 - &d * annuity - v.pow(4) * (1 - &q));
    let premium = page.answer("single_premium_per_1000", &payment * (cover - v.pow(5) * q) / d);

    page.step("The borrowed premium must be insured as well, so it is that rate on the price and on itself.");
    let extra = page.answer("extra_borrowing", &borrowed * &premium / (1000 - premium));
    page.answer("total_annual_payment", (borrowed + extra) * payment / 1000);
    Ok(())
}

/// gerber-5-t20: How many policies make a loss unlikely
pub fn t20(page: &mut Page) -> Result<()> {
    page.problem(
        "Whole life insurance of 1 is sold for {G} a year. Its single premium is {A}, its second moment {A_2},
        and the rate of discount {d}. Find the mean and variance of the loss. By the normal approximation,
        how many independent policies bring the chance of an overall loss down to {alpha}?",
    );
    let premium = page.given("G", 0.019, "yearly premium");
    let first = page.given("A", 0.19, "net single premium");
    let second = page.given("A_2", 0.064, "second moment of the benefit");
    let d = page.rate("d", 0.057, "effective rate of discount");
    let chance = page.probability("alpha", 0.05, "acceptable chance of a loss");

    page.step(
        "The loss is $(1 + G/d) v^{K+1} - G/d$, so its moments follow from those of the insurance.",
    );
    let factor = page.find("factor", 1 + &premium / &d);
    let mean = page.answer("loss_mean", &factor * &first - premium / d);
    let variance = page.answer("loss_variance", factor.pow(2) * (second - first.pow(2)));
    page.require(mean.value() < 0.0, "the premium must exceed the net premium")?;

    page.step(
        r"Over $n$ policies the expected gain grows as $n$, and the standard deviation only as $\sqrt n$.
        The gain must reach $z$ standard deviations.",
    );
    let z = page.find("z", (1 - chance).normal_quantile());
    let size = page.answer("break_even_size", (z / mean).pow(2) * variance);
    page.answer("minimum_policies", size.ceil());
    Ok(())
}
