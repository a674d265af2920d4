//! Theory exercises 11 to 20.

use crate::prelude::*;

/// gerber-3-t11: An endowment under De Moivre's law
pub fn t11(page: &mut Page) -> Result<()> {
    page.problem(
        "Ages at death are spread evenly from 0 to {omega}, and the force of interest is {delta}. A life
        aged {x} is to receive {S} at the moment of death, or after {n} years if that comes first. Find the
        net single premium.",
    );
    let x = page.given("x", 50, "age at issue");
    let n = page.given("n", 10, "term in years");
    let omega = page.given("omega", 100, "limiting age");
    let delta = page.given("delta", 0.1, "force of interest");
    let sum = page.given("S", 50_000, "sum insured");
    page.practice(&x, 30..=60, 5);
    page.practice(&n, 5..=30, 5);
    page.practice(&delta, 0.03..=0.1, 0.01);
    page.ask("premium", "the net single premium");
    let life = Basis::new(Law::de_moivre(omega)?, Interest::force(delta)?).life(x)?;

    page.step(
        r"Deaths fall at the steady rate $1/(\omega - x)$, so the death benefit is in effect a continuous
        annuity certain of that much a year.",
    );
    let on_death = page.show(life.value(insurance().term(&n).at_death())?);

    page.step(r"The share $1 - n/(\omega - x)$ of the lives is left at the end, and is paid then.");
    let on_survival = page.show(life.value(pure_endowment(&n))?);

    page.step("Add the two, and scale by the sum insured.");
    page.answer("premium", sum * (on_death + on_survival));
    Ok(())
}

/// gerber-3-t12: The median present value
pub fn t12(page: &mut Page) -> Result<()> {
    page.problem(
        "The force of mortality is {mu} at every age, and the force of interest is {delta}. Find the
        median of the present value of 1 paid at the moment of death.",
    );
    let mu = page.given("mu", 0.02, "force of mortality");
    let delta = page.given("delta", 0.04, "force of interest");
    page.practice(&mu, 0.01..=0.05, 0.01);
    page.practice(&delta, 0.02..=0.08, 0.01);
    page.ask("median", "the median of the present value");

    page.step(
        r"The later the death, the smaller $Z = v^T$. So the middle value of $Z$ belongs to the middle value
        of $T$, the time at which $e^{-\mu t}$ has fallen to one half.",
    );
    let half_life = page.find("t", 2f64.ln() / &mu);

    page.step("Discount for that long. This works for any percentile, but not for the mean.");
    let median = page.answer("median", (-&delta * half_life).exp());

    let life = Basis::new(Law::constant_force(mu)?, Interest::force(delta)?).life(0)?;
    let z = life.present_value(insurance().at_death())?;
    page.check("Inverting the distribution function of $Z$ agrees.", median, z.percentile(0.5)?);
    Ok(())
}

/// gerber-3-t13: A death rate from a variance
pub fn t13(page: &mut Page) -> Result<()> {
    page.problem(
        "A two-year term insurance of 1 is valued without interest, and its present value has variance
        {var}. The death rate in the first year is {q}. What is it in the second?",
    );
    let q = page.probability("q", 0.5, "death rate in the first year");
    let var = page.given("var", 0.1771, "variance of the present value");
    page.limit(&var, 0.0..=0.25)?;

    page.step(
        r"Without interest the present value is 1 if the life dies within two years, and 0 if not. With
        $Q = {}_2q_x$ its variance is $Q(1 - Q)$, a quadratic whose roots lie either side of one half.
        $Q$ cannot be less than the first year's rate, so take the larger.",
    );
    let within_two = page.find("Q", 0.5 + (0.25 - &var).sqrt());

    page.step(
        "The deaths of the second year fall among the survivors of the first: $Q = q_x + p_x q_{x+1}$.",
    );
    let second = page.answer("q_second_year", (within_two - &q) / (1 - &q));

    let table = LifeTable::from_rates(0, [q, second])?.named("gerber-3-t13 rates");
    let life = Basis::new(table, Interest::effective(0)?).life(0)?;
    let z = life.present_value(insurance().term(2))?;
    page.check("A table with these two rates gives the variance back.", var, z.variance()?);
    Ok(())
}

/// gerber-3-t14: The chance that the premium is not enough
pub fn t14(page: &mut Page) -> Result<()> {
    page.problem(
        "A three-year term insurance pays 3, 2 or 1 at the end of the first, second or third year, if the
        life dies in that year. The death rates are {q_0}, {q_1} and {q_2}, and $v$ is {v}. How likely is
        the present value of the payment to exceed the net single premium?",
    );
    let rates = [
        page.probability("q_0", 0.2, "death rate in the first year"),
        page.probability("q_1", 0.25, "death rate in the second year"),
        page.probability("q_2", 0.5, "death rate in the third year"),
    ];
    let v = page.given("v", 0.9, "discount factor");

    page.step(
        "With so few outcomes, list them. To die in a year the life must first reach it, so each
        probability is the chance of being alive times that year's rate. A survivor gets nothing.",
    );
    let outcomes = Schedule::new("Outcomes by year of death")
        .column("year", 1..=3)
        .column("benefit", [3, 2, 1])
        .column("q", rates)
        .forward("alive after", 1, ["q"], |[q], alive| Ok(alive * (1 - q)))?;
    let alive_before = [Quantity::from(1)].into_iter().chain(outcomes.cells("alive after")?);
    let deaths: Vec<_> =
        alive_before.zip(outcomes.cells("q")?).map(|(alive, q)| alive * q).collect();
    let outcomes = outcomes.column("probability", deaths).computed(
        "Z",
        ["year", "benefit"],
        |[year, benefit]| Ok(benefit * v.pow(year)),
    )?;
    page.show(&outcomes);

    page.step("The net single premium is the mean of $Z$.");
    let premium = page.answer("premium", outcomes.sum_over(["Z", "probability"], |[z, f]| z * f)?);

    page.step(
        "Now add the probabilities of the outcomes above it. A fair premium can fall short often.",
    );
    page.answer(
        "probability",
        outcomes.sum_over(["Z", "probability"], |[z, f]| premium.is_below(z) * f)?,
    );
    Ok(())
}

/// gerber-3-t15: One step of the recursion, forwards
pub fn t15(page: &mut Page) -> Result<()> {
    page.problem(
        "At {i} interest a table has $A_{76}$ = {A_76}, $D_{76}$ = {D_76} and $D_{77}$ = {D_77}.
        Find $A_{77}$.",
    );
    let premium = page.given("A_76", 0.8, "whole life premium at age 76");
    let now = page.given("D_76", 400, "discounted survivors at age 76");
    let next = page.given("D_77", 360, "discounted survivors at age 77");
    let i = page.rate("i", 0.03, "effective rate of interest");
    page.practice(&premium, 0.7..=0.85, 0.01);
    page.practice(&next, 350..=380, 5);
    page.practice(&i, 0.02..=0.05, 0.01);
    page.ask("A[x=77]", "$A_{77}$");

    page.step(
        "From one age to the next, $D_x = v^x l_x$ shrinks by a year's discount and a year's deaths. Undo
        the discount, and the probability of survival is left.",
    );
    let p = page.answer("p[x=76]", (1 + &i) * next / now);
    page.limit(&p, 0.0..=1.0)?;

    page.step(
        "The premium, with a year's interest, must pay 1 for each death and the next premium for each
        survivor: $(1 + i) A_x = q_x + p_x A_{x+1}$. Solve for the last of these.",
    );
    page.answer("A[x=77]", ((1 + i) * premium - (1 - &p)) / p);
    Ok(())
}

/// gerber-3-t16: A lifetime with a rising density
pub fn t16(page: &mut Page) -> Result<()> {
    page.problem(
        "The density of a future lifetime rises in a straight line from 0, and ends after {n} years. Find
        the net single premium for {S} at the moment of death, if the force of interest is {delta}.",
    );
    let n = page.given("n", 100, "longest future lifetime");
    let delta = page.given("delta", 0.1, "force of interest");
    let sum = page.given("S", 50, "sum insured");

    page.step(
        r"The area under the density is 1, so it is $2t/n^2$. The premium then needs the integral of
        $t e^{-\delta t}$ from 0 to $n$, which is an increasing annuity certain. Integrate it by parts.",
    );
    let annuity =
        page.find("annuity", (1 - (1 + &delta * &n) * (-&delta * &n).exp()) / delta.pow(2));

    page.step(
        "Most deaths come late, when discounting has left little, so the premium is a small part of $S$.",
    );
    let premium = page.answer("premium", &sum * 2 / n.pow(2) * annuity);

    let end = n.clone();
    let law = Law::from_survival(move |t| 1 - (t / &end).pow(2)).ending_at(n)?;
    let life = Basis::new(law, Interest::force(delta)?).life(0)?;
    page.check(
        "The survival function $1 - (t/n)^2$ agrees.",
        premium,
        life.value(insurance().at_death() * sum)?,
    );
    Ok(())
}

/// gerber-3-t17: The mean from the second moment
pub fn t17(page: &mut Page) -> Result<()> {
    page.problem(
        "Mortality and interest have constant forces. The present value of 1 paid at the moment of death
        has the second moment {second}. Find its mean.",
    );
    let second = page.probability("second", 0.25, "second moment of the present value");
    page.practice(&second, 0.1..=0.5, 0.05);
    page.ask("premium", "the mean of the present value");

    page.step(
        r"The second moment is $\mu/(\mu + 2\delta)$. One equation cannot give both forces, but it does give
        their ratio $r = \delta/\mu$.",
    );
    let ratio = page.find("r", (1 / second - 1) / 2);

    page.step(r"That is enough, because the mean $\mu/(\mu + \delta)$ depends on nothing else.");
    page.answer("premium", 1 / (1 + ratio));
    Ok(())
}

/// gerber-3-t18: A fund that is large enough, most of the time
pub fn t18(page: &mut Page) -> Result<()> {
    page.problem(
        r"{N} people of one age pay equal amounts into a fund, which will pay {S} at the moment when each
        dies. Their lifetimes are independent, and at the fund's rate of interest $\bar{A}_x$ = {mean} and
        ${}^2\bar{A}_x$ = {second}. By the normal approximation, what must each pay for the fund to be
        enough with probability {p}?",
    );
    let members = page.given("N", 100, "number of members");
    let sum = page.given("S", 1000, "sum insured");
    let mean = page.probability("mean", 0.06, "mean of the present value of 1");
    let second = page.probability("second", 0.01, "its second moment");
    let p = page.probability("p", 0.95, "probability that the fund is enough");
    page.practice(&members, 100..=900, 100);
    page.practice(&mean, 0.04..=0.08, 0.01);
    page.practice(&p, 0.9..=0.99, 0.01);
    page.ask("contribution", "the amount that each must pay");

    page.step(
        "The fund is enough if each contribution covers the average present value of the claims. Averaging
        independent lives keeps the mean, and divides the variance by their number.",
    );
    let variance = page.answer("variance_of_average", (second - mean.pow(2)) / members);
    let deviation = page.answer("deviation_of_average", variance.sqrt());

    page.step(
        "The average is nearly normal, so go $z$ standard deviations above its mean. This margin shrinks
        with the square root of the number of members, which is why pooling pays.",
    );
    let z = page.find("z", p.normal_quantile());
    page.answer("contribution", sum * (mean + z * deviation));
    Ok(())
}

/// gerber-3-t19: A pure endowment that refunds its premium on death
pub fn t19(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} pays one premium for {S}, due in {n} years if it is then alive. If it dies sooner,
        the premium is returned at the end of that year. Write the net premium in commutation functions,
        and find it on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 40, "age at issue");
    let n = page.given("n", 20, "term in years");
    let sum = page.given("S", 10_000, "sum on survival");
    let i = page.rate("i", 0.05, "effective rate of interest");
    page.practice(&x, 25..=55, 5);
    page.practice(&n, 10..=30, 5);
    page.practice(&i, 0.03..=0.07, 0.01);
    page.ask("premium", "the net single premium");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;

    page.step(
        "The premium $P$ buys two things: a pure endowment of $S$, and a term insurance of $P$ itself.",
    );
    let on_survival = page.show(life.value(pure_endowment(&n))?);
    let on_death = page.show(life.value(insurance().term(&n))?);

    page.step(
        r"Of each 1 of premium, the term insurance takes its price and the rest is left for the endowment. So
        $$P = \frac{S D_{x+n}}{D_x - M_x + M_{x+n}}.$$",
    );
    page.answer("premium", sum * on_survival / (1 - on_death));
    Ok(())
}

/// gerber-3-t20: A whole life insurance that falls in steps
pub fn t20(page: &mut Page) -> Result<()> {
    page.problem(
        "A whole life insurance pays at the end of the year of death: 10 in years 1 and 2, 9 in years 3 to
        5, 8 in years 6 to 9, and 7 from then on. Find its net single premium, in commutation functions and
        for age {x} on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 40, "age at issue");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;

    page.step(
        "Start from a cover of 10 for life, and give back 1 for life after each of 2, 5 and 9 years.
        Contracts add and subtract as their payments do, and so the premium is
        $(10 M_x - M_{x+2} - M_{x+5} - M_{x+9})/D_x$.",
    );
    let cover =
        insurance() * 10 - insurance().defer(2) - insurance().defer(5) - insurance().defer(9);
    let value = page.show(life.value(cover)?);
    let premium = page.answer("premium", value);

    let layers = insurance() * 7 + insurance().term(9) + insurance().term(5) + insurance().term(2);
    page.check(
        "A cover of 7 with three term insurances on top is the same.",
        premium,
        life.value(layers)?,
    );
    Ok(())
}
