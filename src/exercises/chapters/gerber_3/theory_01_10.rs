//! Theory exercises 1 to 10.

use crate::prelude::*;

/// gerber-3-t01: Whole life under De Moivre's law
pub fn t01(page: &mut Page) -> Result<()> {
    page.problem(
        "Ages at death are spread evenly from 0 to {omega}, and the force of interest is {delta}. What is
        the net single premium for {S}, paid at the moment when a life now aged {x} dies?",
    );
    let x = page.given("x", 30, "age at issue");
    let omega = page.given("omega", 100, "limiting age");
    let delta = page.given("delta", 0.1, "force of interest");
    let sum = page.given("S", 50_000, "sum insured");
    page.practice(&x, 20..=70, 5);
    page.practice(&omega, 90..=120, 5);
    page.practice(&delta, 0.03..=0.1, 0.01);
    page.ask("premium", "the net single premium");
    let life = Basis::new(Law::de_moivre(omega)?, Interest::force(delta)?).life(x)?;

    page.step(
        r"Reaching age $x$ rules out the earlier deaths, and leaves the later ones equally likely. So the
        future lifetime is uniform over $n = \omega - x$ years, and the premium for 1 is the average
        discount factor over them:
        $$\bar{A}_x = \frac{1}{n} \int_0^n e^{-\delta t}\,dt = \frac{1 - e^{-\delta n}}{\delta n}.$$",
    );
    let unit = page.show(life.value(insurance().at_death())?);

    page.step("A premium is an expected value, so it is in proportion to the sum insured.");
    page.answer("premium", sum * unit);
    Ok(())
}

/// gerber-3-t02: The recursion for an increasing insurance
pub fn t02(page: &mut Page) -> Result<()> {
    page.problem(
        r"Prove that
        $$\frac{(IA)_x - A_{\overset{1}{x}:\overline{1}|}}{(IA)_{x+1} + A_{x+1}} = v p_x,$$
        and try it at age {x} on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 40, "age");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let basis = Basis::new(LifeTable::gerber(), Interest::effective(i)?);
    let (life, older) = (basis.life(&x)?, basis.life(&x + 1)?);

    page.step(
        "The numerator is the increasing cover without its first year: 0, 2, 3, 4 and so on.",
    );
    let first_year = life.value(insurance().term(1))?;
    let now = page.find("numerator", life.value(insurance().increasing())? - first_year);

    page.step(
        "A year later a survivor holds the amounts 2, 3, 4, which are an increasing cover of 1, 2, 3 and a
        level one of 1. That is the denominator.",
    );
    let later = page
        .find("denominator", older.value(insurance().increasing())? + older.value(insurance())?);

    page.step(
        "These are the same payments, valued a year apart. To have the later value the life must survive
        the year, and it is discounted for that year; so the ratio is $v p_x$.",
    );
    let ratio = page.answer("ratio", now / later);
    page.check("The ratio is $v p_x$.", ratio, life.interest().v()? * life.p(1)?);
    Ok(())
}

/// gerber-3-t03: The variance of an endowment from that of its parts
pub fn t03(page: &mut Page) -> Result<()> {
    page.problem(
        "The present value of a term insurance of 1 has mean {mean} and variance {var}. The life survives
        the term with probability {p}, and the discount factor for the term is {v_n}. Find the variance
        of the present value of the endowment insurance with the same term.",
    );
    let mean = page.given("mean", 0.04, "mean of the term insurance");
    let var = page.given("var", 0.01, "variance of the term insurance");
    let p = page.probability("p", 0.8, "probability of surviving the term");
    let v_n = page.given("v_n", 0.3, "discount factor for the term");

    page.step(
        "The endowment is the term insurance and a pure endowment. The pure endowment is worth $v^n$ or
        nothing, so its mean and variance are those of a scaled coin toss.",
    );
    let pure_mean = page.find("pure_mean", &v_n * &p);
    let pure_variance = page.find("pure_variance", v_n.pow(2) * &p * (1 - &p));

    page.step(
        "Only one of the two ever pays, so their product is always 0. That leaves just the second term
        of the covariance $E[XY] - E[X] E[Y]$.",
    );
    let covariance = page.find("covariance", -(mean * pure_mean));

    page.step("The covariance is negative: the parts hedge each other, so one life with both is safer than two with one each.");
    let variance = page.answer("variance", var + pure_variance + 2 * covariance);
    page.require(
        variance.value() >= 0.0,
        "no term insurance has this mean with so small a variance",
    )
}

/// gerber-3-t04: An endowment insurance from the life table
pub fn t04(page: &mut Page) -> Result<()> {
    page.problem(
        "A policy on a life aged {x} pays 1 at the end of the year of death, or after {n} years if the
        life is still alive. Find its net single premium on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 45, "age at issue");
    let n = page.given("n", 20, "term in years");
    let i = page.rate("i", 0.05, "effective rate of interest");
    page.practice(&x, 20..=60, 5);
    page.practice(&n, 10..=30, 5);
    page.practice(&i, 0.03..=0.07, 0.01);
    page.ask("premium", "the net single premium");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;

    page.step(
        "The policy pays in one of two ways, so value each. $M_x$ is the discounted number of all deaths
        from age $x$ on. Taking away $M_{x+n}$ leaves those within the term, and dividing by the
        discounted survivors $D_x$ shares their cost among the lives who buy the policy.",
    );
    let on_death = page.show(life.value(insurance().term(&n))?);

    page.step("The payment on survival is worth $v^n {}_np_x$, which is $D_{x+n}/D_x$.");
    let on_survival = page.show(life.value(pure_endowment(&n))?);

    page.step(
        "Expected values add. Unless the policy runs into old age, the survival benefit is the larger part.",
    );
    page.answer("premium", on_death + on_survival);
    Ok(())
}

/// gerber-3-t05: Whole life from an endowment, a term insurance and a later premium
pub fn t05(page: &mut Page) -> Result<()> {
    page.problem(
        r"Write $A_x$ using only the endowment premium $u = A_{x:\overline{n}|}$, the term premium
        $y = A_{\overset{1}{x}:\overline{n}|}$ and $z = A_{x+n}$. Try the formula at age {x} with a term of
        {n} years, on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 45, "age at issue");
    let n = page.given("n", 20, "term in years");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let basis = Basis::new(LifeTable::gerber(), Interest::effective(i)?);
    let life = basis.life(&x)?;
    let u = page.find("u", life.value(endowment(&n))?);
    let y = page.find("y", life.value(insurance().term(&n))?);
    let z = page.find("z", basis.life(&x + &n)?.value(insurance())?);

    page.step("An endowment less its term insurance is a pure endowment: today's price of 1 to a survivor.");
    let pure = page.find("E", u - &y);

    page.step(
        "Whole life cover is the term insurance, and then enough money for a survivor to buy whole life
        cover at age $x + n$. So $A_x = y + (u - y) z$.",
    );
    let whole_life = page.answer("whole_life", y + pure * z);
    page.check(
        "Valuing the whole life insurance directly agrees.",
        whole_life,
        life.value(insurance())?,
    );
    Ok(())
}

/// gerber-3-t06: A falling benefit under simple interest
pub fn t06(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} follows De Moivre's law with limiting age {omega}. If it dies at time $t$, the
        amount $b - c t^2$ is paid at once, with $b$ = {b} and $c$ = {c}. Money earns simple interest at
        {i}. Find the expected present value.",
    );
    let x = page.given("x", 50, "age at issue");
    let omega = page.given("omega", 100, "limiting age");
    let b = page.given("b", 1000, "benefit at issue");
    let c = page.given("c", 0.1, "how fast the benefit falls");
    let i = page.rate("i", 0.01, "simple rate of interest");
    page.limit(&i, 0.001..=1.0)?;
    let lifetime = Law::de_moivre(&omega)?.lifetime(&x)?;

    page.step(
        r"Simple interest discounts by $1/(1 + it)$, not by $v^t$. Divide that into the benefit:
        $$Z = \frac{b - c T^2}{1 + iT} = \frac{c}{i^2} (1 - iT) + \frac{r}{1 + iT}.$$
        The book's figures are chosen to leave no remainder $r$, so that $Z$ is a straight line in $T$.",
    );
    let remainder = page.find("r", (&b - &c / i.pow(2)).round(9));

    page.step(
        r"$T$ is uniform over the $n = \omega - x$ years that are left. The mean of a straight line is its
        value at $n/2$, and the mean of $1/(1 + iT)$ is $\ln(1 + in)/(in)$.",
    );
    let n = page.find("n", omega - x);
    let line = &c / i.pow(2) * (1 - &i * &n / 2);
    let premium = page.answer("premium", line + remainder * (1 + &i * &n).ln() / (&i * &n));

    let discounted = insurance().at_death().amount_at(move |t| (&b - &c * t.pow(2)) / (1 + &i * t));
    let direct = lifetime.at_interest(Interest::effective(0)?).value(discounted)?;
    page.check("Integrating $Z$ over the moment of death agrees.", premium, direct);
    Ok(())
}

/// gerber-3-t07: The variance under constant forces
pub fn t07(page: &mut Page) -> Result<()> {
    page.problem(
        r"The force of mortality $\mu$ and the force of interest $\delta$ never change. Find a formula for
        the variance of $v^T$, and its value when they are {mu} and {delta}.",
    );
    let mu = page.given("mu", 0.04, "force of mortality");
    let delta = page.given("delta", 0.06, "force of interest");
    page.practice(&mu, 0.01..=0.08, 0.01);
    page.practice(&delta, 0.02..=0.1, 0.01);
    page.ask("variance", "the variance of $v^T$");

    page.step(
        r"$T$ has the density $\mu e^{-\mu t}$ at every age. Multiplying by $e^{-\delta t}$ and integrating
        gives the mean.",
    );
    let mean = page.find("mean", &mu / (&mu + &delta));

    page.step(
        r"Squaring $e^{-\delta T}$ doubles the force of interest, so no new integral is needed.",
    );
    let second = page.find("second_moment", &mu / (&mu + 2 * &delta));

    page.step(
        r"The variance is the second moment less the square of the mean. Over one denominator it is
        $$\frac{\mu \delta^2}{(\mu + 2\delta)(\mu + \delta)^2}.$$",
    );
    let variance = page.answer("variance", second - mean.pow(2));

    let life = Basis::new(Law::constant_force(mu)?, Interest::force(delta)?).life(0)?;
    let z = life.present_value(insurance().at_death())?;
    page.check("The present value, asked for its variance, agrees.", variance, z.variance()?);
    Ok(())
}

/// gerber-3-t08: What one year of selection saves
pub fn t08(page: &mut Page) -> Result<()> {
    page.problem(
        r"Selection lasts one year, and in that year the death rate is $q_{[x]} = k q_x$ with $k$ = {k}.
        Prove that $A_x - A_{[x]} = (1 - k)\,v q_x (1 - A_{x+1})$. Try it at age {x} and {i}, with ultimate
        rates from the Illustrative Life Table.",
    );
    let x = page.given("x", 40, "age at selection");
    let k = page.probability("k", 0.5, "select death rate as a share of the ultimate one");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let basis = Basis::new(LifeTable::gerber(), Interest::effective(i)?);
    let life = basis.life(&x)?;

    page.step(
        "In a year's time the insurer must hold $A_{x+1}$ whatever happens, and on death it must find the
        rest of the 1 too. So $A_x = v A_{x+1} + v q_x (1 - A_{x+1})$: savings, and one year's cover of
        the amount at risk.",
    );
    let at_risk = page.find("amount_at_risk", 1 - basis.life(&x + 1)?.value(insurance())?);

    page.step(
        "By then selection has worn off, so the select life has the same $A_{x+1}$ and the same amount at
        risk. Subtract the two recursions, and only the difference between the death rates is left.",
    );
    let q = page.show(life.q(1)?);
    let saving =
        page.answer("ultimate_minus_select", (1 - &k) * life.interest().v()? * &q * at_risk);

    let table = LifeTable::select(x.value() as u32, [[k * q]], LifeTable::gerber())?;
    let select = Basis::new(table, basis.interest()).life(&x)?.value(insurance())?.shaped_by(&x);
    page.check("A select table with that rate agrees.", saving, life.value(insurance())? - select);
    Ok(())
}

/// gerber-3-t09: A cover that steps up and refunds its premium
pub fn t09(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} buys whole life cover with one premium. Death within {n} years brings {S_1} and
        the premium back, without interest; a later death brings {S_2}. Both are paid at the end of the
        year. Write the net premium in commutation functions, and find it on the Illustrative Life Table
        at {i}.",
    );
    let x = page.given("x", 40, "age at issue");
    let n = page.given("n", 20, "years before the cover steps up");
    let early = page.given("S_1", 10_000, "sum insured at first");
    let late = page.given("S_2", 20_000, "sum insured afterwards");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let basis = Basis::new(LifeTable::gerber(), Interest::effective(i)?);
    let columns = basis.commutation_columns()?;

    page.step(
        "The premium $P$ is part of its own benefit, so it stands on both sides of the equation of value:
        $$P D_x = (S_1 + P)(M_x - M_{x+n}) + S_2 M_{x+n}.$$",
    );
    let later_deaths = page.show(columns.m(&x + &n)?);
    let early_deaths = page.find("early_deaths", columns.m(&x)? - &later_deaths);

    page.step(
        "The equation is linear in $P$. Gathering its terms shows that the refund shrinks the divisor.",
    );
    let benefits = &early * &early_deaths + &late * later_deaths;
    let premium = page.answer("premium", benefits / (columns.d(&x)? - early_deaths));

    let cover = insurance().term(&n) * (early + &premium) + insurance().defer(&n) * late;
    page.check(
        "With that refund, the cover is worth its premium.",
        premium,
        basis.life(x)?.value(cover)?,
    );
    Ok(())
}

/// gerber-3-t10: A term insurance that falls in steps
pub fn t10(page: &mut Page) -> Result<()> {
    page.problem(
        "A ten-year term insurance pays at the end of the year of death: 10 in years 1 and 2, 9 in years 3
        to 5, 8 in years 6 to 9, and 7 in year 10. Write its net single premium in commutation functions,
        and find it for age {x} on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 40, "age at issue");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let basis = Basis::new(LifeTable::gerber(), Interest::effective(i)?);
    let columns = basis.commutation_columns()?;

    page.step(
        "Follow the changes in the benefit, not its levels. A change after $k$ years is a whole life cover
        of that size, deferred $k$ years, and worth $M_{x+k}/D_x$ a unit. The end of the term is one more
        change, down to 0.",
    );
    let changes = Schedule::new("Changes in the benefit")
        .column("k", [0, 2, 5, 9, 10])
        .column("change", [10, -1, -1, -1, -7])
        .computed("M", ["k"], |[k]| columns.m(&x + k))?
        .computed("change × M", ["change", "M"], |[change, m]| Ok(change * m))?;
    page.show(&changes);

    page.step("So the premium is $(10 M_x - M_{x+2} - M_{x+5} - M_{x+9} - 7 M_{x+10})/D_x$.");
    let premium = page.answer("premium", changes.total("change × M")? / columns.d(&x)?);

    let cover = insurance().amounts([10, 10, 9, 9, 9, 8, 8, 8, 8, 7]);
    page.check("Adding up the ten years one by one agrees.", premium, basis.life(x)?.value(cover)?);
    Ok(())
}
