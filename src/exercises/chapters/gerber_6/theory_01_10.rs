//! Theory exercises 1 to 10.

use crate::prelude::*;

/// gerber-6-t01: A paid-up endowment
pub fn t01(page: &mut Page) -> Result<()> {
    page.problem(
        "An endowment of {S} for 20 years is issued at age 35, on the Illustrative Life Table at {i}. After
        five years the premiums stop, and the whole reserve buys a smaller endowment. Find its sum.",
    );
    let sum = page.given("S", 1_000, "sum insured");
    let i = page.rate("i", 0.05, "effective rate of interest");
    page.practice(&i, 0.02..=0.08, 0.01);
    page.ask("paid_up_amount", "the paid-up sum");
    let basis = Basis::new(LifeTable::gerber(), Interest::effective(i)?);

    page.step(
        "Compare the premium with that of the same cover bought new at 40. The old premium would buy only
        a part of it, so the reserve must be paying for the rest. That rest stays when the premiums stop.",
    );
    let old =
        page.answer("premium[x=35,n=20]", basis.life(35)?.price(endowment(20))?.net_premium());
    let new =
        page.answer("premium[x=40,n=15]", basis.life(40)?.price(endowment(15))?.net_premium());
    let paid_up = page.answer("paid_up_amount", &sum * (1 - old / new));

    let policy = basis.life(35)?.price(endowment(20) * sum)?;
    page.check(
        "Using the reserve as a single premium agrees.",
        paid_up,
        policy.paid_up(5, policy.reserve(5)?)?,
    );
    Ok(())
}

/// gerber-6-t02: Chaining two reserves
pub fn t02(page: &mut Page) -> Result<()> {
    page.problem(
        "After ten years, whole life insurance of 1 has a reserve of {V_25} if it was issued at 25, and of {V_35}
        if at 35. Find the reserve of the first after twenty years.",
    );
    let first = page.probability("V_25", 0.1, "reserve after ten years, for issue at 25");
    let second = page.probability("V_35", 0.2, "reserve after ten years, for issue at 35");
    page.practice(&first, 0.05..=0.15, 0.01);
    page.practice(&second, 0.16..=0.3, 0.02);
    page.ask("reserve", "the reserve after twenty years");

    page.step(
        r"One less the reserve is the ratio $\ddot a_{x+k} / \ddot a_x$. The ratio from 25 to 45 is that from 25
        to 35 times that from 35 to 45.",
    );
    page.answer("reserve", 1 - (1 - first) * (1 - second));
    Ok(())
}

/// gerber-6-t03: The reserve with continuous premiums
pub fn t03(page: &mut Page) -> Result<()> {
    page.problem(
        "Whole life insurance of 1, paid at death, is issued at 40. With yearly premiums its reserve at 60 is {V}.
        The continuous annuities at those ages are {a_40} and {a_60}. How much higher is the reserve with
        continuous premiums?",
    );
    let yearly = page.given("V", 0.3847, "reserve with yearly premiums");
    let at_40 = page.given("a_40", 20, "continuous annuity at 40");
    let at_60 = page.given("a_60", 12.25, "continuous annuity at 60");

    page.step("When the premiums run just until the benefit is paid, the reserve is 1 less the ratio of the annuities.");
    let continuous = page.find("V_continuous", 1 - at_60 / at_40);
    page.answer("difference", continuous - yearly);
    Ok(())
}

/// The three-year policy of exercises 4 and 12, without its maturity benefit: its life and its
/// cover.
pub fn three_year_policy(page: &mut Page) -> Result<(Life, Contract)> {
    let rates = [("q_0", 0.2), ("q_1", 0.25), ("q_2", 0.5)]
        .map(|(name, q)| page.probability(name, q, "death rate"));
    let sums = [("c_1", 2), ("c_2", 3), ("c_3", 4)]
        .map(|(name, sum)| page.given(name, sum, "death benefit"));
    let v = page.given("v", 0.9, "discount factor");
    let life =
        Basis::new(LifeTable::from_rates(0, rates)?, Interest::effective(1 / v - 1)?).life(0)?;
    Ok((life, insurance().amounts(sums)))
}

/// gerber-6-t04: Reserves by the forward recursion
pub fn t04(page: &mut Page) -> Result<()> {
    page.problem(
        "A three-year policy has a net premium of 1 a year. It pays {c_1}, {c_2} or {c_3} at the end of the year
        of death, and its final reserve to a survivor. The death rates are {q_0}, {q_1} and {q_2}, and the
        discount factor is {v}. Find the reserves, starting from 0.",
    );
    let (life, cover) = three_year_policy(page)?;
    let policy = life.valuation(cover, annuity_due().term(3))?;

    page.step(
        "Add the premium to the reserve, and a year's interest. Take out the expected claims, and share what
        is left among the survivors: $V_{k+1} = ((V_k + 1)/v - q c)/p$.",
    );
    let (years, v) = (policy.by_year()?, life.interest().v()?);
    let reserves = Schedule::new("Reserve at the end of each year")
        .column("k", 1..=3)
        .column("q", years.cells("q")?)
        .column("c", years.cells("death_benefit")?)
        .forward("reserve", 0, ["q", "c"], |[q, c], before| {
            Ok(((before + 1) / &v - &q * c) / (1 - q))
        })?;
    page.answers(&reserves, "reserve[k={k}]");
    page.check(
        "This is the retrospective reserve.",
        reserves.get("reserve", 3)?,
        policy.retrospective(3)?,
    );
    Ok(())
}

/// gerber-6-t05: A reserve at the end of a table
pub fn t05(page: &mut Page) -> Result<()> {
    page.problem(
        "A life has the death rates {q_0}, {q_1} and then 1. At {i}, find the reserve of whole life insurance
        of 1 after one year.",
    );
    let first = page.probability("q_0", 0.65, "death rate of the first year");
    let second = page.probability("q_1", 0.85, "death rate of the second year");
    let i = page.rate("i", 0.06, "effective rate of interest");
    page.practice(&first, 0.4..=0.7, 0.05);
    page.practice(&second, 0.75..=0.9, 0.05);
    page.practice(&i, 0.03..=0.08, 0.01);
    page.ask("reserve", "the reserve after one year");
    let interest = Interest::effective(i)?;
    let v = interest.v()?;

    page.step(r"In the last year the annuity is a single payment. Work back by $\ddot a_x = 1 + v p_x \ddot a_{x+1}$.");
    let later = page.answer("annuity_due[k=1]", 1 + &v * (1 - &second));
    let now = page.answer("annuity_due[k=0]", 1 + v * (1 - &first) * &later);
    page.step("The reserve is 1 less their ratio.");
    let reserve = page.answer("reserve", 1 - later / now);

    let life = Basis::new(LifeTable::from_rates(0, [first, second])?, interest).life(0)?;
    page.check("The prospective reserve agrees.", reserve, life.price(insurance())?.reserve(1)?);
    Ok(())
}

/// gerber-6-t06: A reserve on the balance sheet date
pub fn t06(page: &mut Page) -> Result<()> {
    page.problem(
        "A whole life policy has a yearly premium of {P}. Its reserve is {V_10} after ten years and {V_11}
        after eleven. Estimate it by the usual rule on the balance sheet date between, {months} months into
        the policy year.",
    );
    let premium = page.given("P", 33, "yearly net premium");
    let opening = page.given("V_10", 231.14, "reserve after ten years");
    let closing = page.given("V_11", 255.4, "reserve after eleven years");
    let months = page.given("months", 8, "months since the anniversary");
    page.limit(&months, 0..=12)?;
    page.practice(&months, 2..=11, 1);
    page.practice(&premium, 28..=36, 1);
    page.ask("reserve", "the reserve on that date");

    page.step(
        "The reserve jumps by the premium on the anniversary, and then moves almost in a straight line to the
        next one. So interpolate from just after the premium. The rule needs neither interest nor mortality.",
    );
    let u = page.find("u", months / 12);
    page.answer("reserve", (1 - &u) * (opening + premium) + u * closing);
    Ok(())
}

/// gerber-6-t07: The variance when half die each year
pub fn t07(page: &mut Page) -> Result<()> {
    page.problem(
        "Half of the survivors die in every year. Show that the loss on whole life insurance of 1, at its net
        premium, has the variance $v^2 / (2 (2 - v^2))$. Try it at {i}.",
    );
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(Law::constant_force(2f64.ln())?, Interest::effective(i)?).life(0)?;

    page.step(
        "Every year is like the first, so each premium pays for just its own year, and the reserve stays 0.
        The whole sum is at risk, and a year's loss has variance $v^2/4$. By Hattendorff's theorem, weight
        year $k$ by $v^{2k}$ and by the chance $2^{-k}$ of reaching it. The geometric series sums to
        $1/(1 - v^2/2)$.",
    );
    let v = page.show(life.interest().v()?);
    let variance = page.answer("loss_variance", v.pow(2) / (2 * (2 - v.pow(2))));
    page.check(
        "The distribution of the loss agrees.",
        variance,
        life.price(insurance())?.loss()?.variance()?,
    );
    Ok(())
}

/// gerber-6-t08: The reserve of a deferred annuity
pub fn t08(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} pays yearly premiums for {n} years, and then draws 1 a year in advance for life. Find the
        reserve after {k} years, on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 35, "age at issue");
    let n = page.given("n", 20, "years of deferral");
    let k = page.given("k", 10, "years since issue");
    let i = page.rate("i", 0.05, "effective rate of interest");
    page.practice(&x, 25..=45, 5);
    page.practice(&k, 5..=15, 1);
    page.ask("premium", "the yearly net premium");
    page.ask("reserve", "the reserve after {k} years");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;

    let policy = life.price(annuity_due().defer(n))?;
    page.step(
        "The premium is the value of the deferred annuity, spread over the years of deferral.",
    );
    page.answer("premium", policy.net_premium());
    page.step(
        "Looking forward, the reserve is the value of the annuity less that of the premiums still due.",
    );
    let reserve = page.show(policy.reserve(&k)?);
    let reserve = page.answer("reserve", reserve);
    page.step(
        "Looking back, it is the premiums so far, with interest and with the shares of those who have died.",
    );
    page.check("The two views agree.", reserve, policy.net().retrospective(k)?);
    Ok(())
}

/// gerber-6-t09: The sum insured plus the reserve
pub fn t09(page: &mut Page) -> Result<()> {
    page.problem(
        "A two-year endowment pays {S} on survival. On death it pays {S} and the reserve at the end of that
        year. The death rates are {q_0} and {q_1}, and interest is {i}. Find the reserve after one year.",
    );
    let sum = page.given("S", 1_000, "sum insured");
    let first = page.probability("q_0", 0.1, "death rate of the first year");
    let second = page.probability("q_1", 0.11, "death rate of the second year");
    let i = page.rate("i", 0.1, "effective rate of interest");

    page.step(
        "The amount at risk is always $S$, so the reserve is a savings account that is charged $q S$ at the
        end of each year. Two premiums with interest, less the two charges, must come to $S$.",
    );
    let needed = page.find("needed", &sum * (1 + &second + &first * (1 + &i)));
    let premium = page.answer("premium", needed / ((1 + &i) * (2 + &i)));
    let reserve = page.answer("reserve", premium * (1 + &i) - &first * &sum);

    let life =
        Basis::new(LifeTable::from_rates(0, [first, second])?, Interest::effective(i)?).life(0)?;
    let policy = life.price_linked(endowment(2) * sum, DeathBenefit::plus_reserve(1))?;
    page.check("The general recursion agrees.", reserve, policy.reserve(1)?);
    Ok(())
}

/// gerber-6-t10: The reserve of an endowment
pub fn t10(page: &mut Page) -> Result<()> {
    page.problem(
        "Find the reserve after {k} years of an endowment of {S} for {n} years, issued at age {x}, on the
        Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 45, "age at issue");
    let n = page.given("n", 20, "term in years");
    let k = page.given("k", 15, "years since issue");
    let sum = page.given("S", 1_000, "sum insured");
    let i = page.rate("i", 0.05, "effective rate of interest");
    page.practice(&x, 25..=55, 5);
    page.practice(&k, 5..=18, 1);
    page.ask("reserve", "the reserve after {k} years");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;

    page.step(
        r"An endowment is worth $1 - d \ddot a$ at every duration, and its premium is $1/\ddot a - d$. So the
        reserve needs only two annuities: the one at issue and the one that is left.",
    );
    let at_issue = page.show(life.value(annuity_due().term(&n))?);
    let left = page.show(life.value_at(&k, annuity_due().term(&n))?);
    let reserve = page.answer("reserve", &sum * (1 - left / at_issue));
    page.check(
        "The prospective reserve agrees.",
        reserve,
        life.price(endowment(n) * sum)?.reserve(k)?,
    );
    Ok(())
}
