//! The theory exercises.

use crate::prelude::*;

/// gerber-7-t01: One cause beside another
pub fn t01(page: &mut Page) -> Result<()> {
    page.problem("Two causes act with the constant forces {mu_1} and {mu_2}. What is the probability of leaving by the first within a year?");
    let first = page.given("mu_1", 0.01, "force of cause 1");
    let second = page.given("mu_2", 0.02, "force of cause 2");
    page.practice(&first, 0.01..=0.1, 0.01);
    page.practice(&second, 0.02..=0.2, 0.02);
    page.ask("q1", "the probability of leaving by the first cause");
    let model = Decrements::from_forces([
        ("1", Law::constant_force(&first)?),
        ("2", Law::constant_force(&second)?),
    ])?;
    let life = model.lifetime(0)?;

    page.step(
        r"To stay, the life must escape both causes, so the forces add: $q_x = 1 - e^{-(\mu_1 + \mu_2)}$.",
    );
    let any = page.show(life.q(1)?);

    page.step("At every moment the first cause takes the same share of the exits, so it takes that share of the year's.");
    let q = page.answer("q1", &first / (&first + second) * any);
    page.check(r"Integrating ${}_tp_x \, \mu_1$ over the year agrees.", q, life.q_by("1", 1)?);
    Ok(())
}

/// gerber-7-t02: The lifetime, given the cause
pub fn t02(page: &mut Page) -> Result<()> {
    page.problem("Three causes have constant forces: that of cause $j$ is $j$ divided by {k}. How long do those who leave by the third stay on average?");
    let k = page.given("k", 150, "divisor of the forces");
    let force = |j: u32| Law::constant_force(Quantity::from(j) / &k);
    let life = Decrements::from_forces([("1", force(1)?), ("2", force(2)?), ("3", force(3)?)])?
        .lifetime(0)?;

    page.step("Whenever the exit comes, the chance that it is by the third cause is that cause's share of the force.");
    let total = page.find("mu", (1 + 2 + 3) / &k);
    let chance = page.answer("probability_cause_3", 3 / &k / &total);

    page.step(
        r"That share never changes, so the cause says nothing about the time: $T$ and $J$ are independent. Hence
        $E[T \mid J = 3] = E[T]$, the mean of an exponential lifetime with the total force.",
    );
    let mean = page.answer("conditional_lifetime", 1 / total);

    let time_if_third = insurance().at_death().by_cause("3").amount_at(|t| t.clone());
    let direct = life.at_interest(Interest::effective(0)?).value(time_if_third)? / chance;
    page.check("Averaging the time over the exits by the third cause agrees.", mean, direct);
    Ok(())
}

/// gerber-7-t03: Higher benefits for accidents
pub fn t03(page: &mut Page) -> Result<()> {
    page.problem(
        "A whole life policy pays at once {c_1} for an accident on public transport, {c_2} for any other accident,
        and {c_3} for any other death. Those causes have the constant forces {mu_1}, {mu_2} and {mu_3}, and the force
        of interest is {delta}. Find the net premium a year, paid continuously.",
    );
    let c_1 = page.given("c_1", 3000, "benefit for an accident on public transport");
    let c_2 = page.given("c_2", 2000, "benefit for another accident");
    let c_3 = page.given("c_3", 1000, "benefit for another death");
    let mu_1 = page.given("mu_1", 0.01, "force of accidents on public transport");
    let mu_2 = page.given("mu_2", 0.03, "force of other accidents");
    let mu_3 = page.given("mu_3", 0.03, "force of other deaths");
    let delta = page.given("delta", 0.03, "force of interest");
    page.practice(&mu_3, 0.01..=0.05, 0.01);
    page.practice(&delta, 0.02..=0.08, 0.01);
    page.ask("nsp", "the net single premium");
    page.ask("premium_rate", "the net premium a year");

    page.step(
        "Premiums stop on any death, so their annuity is discounted by interest and by all three forces.",
    );
    let annuity = page.answer("continuous_annuity", 1 / (&delta + &mu_1 + &mu_2 + &mu_3));

    page.step(r"While the policy is in force, claims are expected at the steady rate $\sum c_j \mu_j$. They too are an annuity.");
    let single = page.answer("nsp", (&c_1 * &mu_1 + &c_2 * &mu_2 + &c_3 * &mu_3) * &annuity);

    page.step(
        "So the premium is just that rate. It meets the claims as they fall, and no reserve builds up.",
    );
    let premium = page.answer("premium_rate", single / annuity);

    let model = Decrements::from_forces([
        ("transport", Law::constant_force(mu_1)?),
        ("accident", Law::constant_force(mu_2)?),
        ("other", Law::constant_force(mu_3)?),
    ])?;
    let on = |cause| insurance().at_death().by_cause(cause);
    let policy = Policy::new(on("transport") * c_1 + on("accident") * c_2 + on("other") * c_3)
        .continuous_premiums();
    let priced = model.lifetime(0)?.at_interest(Interest::force(delta)?).price(policy)?;
    page.check("Pricing the policy cause by cause agrees.", premium, priced.net_premium());
    Ok(())
}

/// gerber-7-t04: A central rate of exit
pub fn t04(page: &mut Page) -> Result<()> {
    page.problem(
        "At time $t$ one cause has the force {mu_1}, and another $t/(t + 1)$. Find the central rate for the first year:
        the exits for each year that is lived in it.",
    );
    let first = page.given("mu_1", 1, "force of cause 1");

    page.step(
        r"The total force is $k - 1/(t + 1)$ with $k = \mu_1 + 1$. Its integral is $kt - \ln(t + 1)$, so
        ${}_tp_x = (t + 1) e^{-kt}$.",
    );
    let k = page.find("k", &first + 1);
    let q = page.find("q", 1 - 2 * (-&k).exp());

    page.step(
        "The time lived in the year is the integral of that, which one integration by parts gives.",
    );
    let lived = page.find("lived", &q / &k + (1 - (-&k).exp()) / k.pow(2));
    let rate = page.answer("central_rate", q / lived);

    let model = Decrements::from_forces([
        ("1", Law::constant_force(first)?),
        ("2", Law::from_force(|t| t / (t + 1))),
    ])?;
    page.check(
        "Integrating the two forces numerically agrees.",
        rate,
        model.lifetime(0)?.central_rate(1)?,
    );
    Ok(())
}

/// gerber-7-t05: Double indemnity
pub fn t05(page: &mut Page) -> Result<()> {
    page.problem(
        "A term insurance for {n} years pays at once {c_1} for an accidental death and {c_2} for any other. At time $t$
        the two forces are $t$ times {a_1} and $t$ times {a_2}. Find the net single premium without interest.",
    );
    let n = page.given("n", 2, "term in years");
    let c_1 = page.given("c_1", 2, "benefit for an accident");
    let c_2 = page.given("c_2", 1, "benefit for another death");
    let a_1 = page.given("a_1", 0.05, "slope of the force of accidents");
    let a_2 = page.given("a_2", 0.1, "slope of the force of other deaths");
    let model = Decrements::from_forces([
        ("accident", Law::weibull(&a_1, 1)?),
        ("other", Law::weibull(&a_2, 1)?),
    ])?;
    let life = model.lifetime(0)?.at_interest(Interest::effective(0)?);

    page.step("The two forces keep their proportion, so the average claim is the same whenever death comes.");
    let claim = page.find("claim", (&c_1 * &a_1 + &c_2 * &a_2) / (a_1 + a_2));

    page.step(r"Without interest, that only needs the chance of a death within the term, $1 - e^{-(a_1 + a_2) n^2/2}$.");
    let dies = page.show(life.q(&n)?);
    let premium = page.answer("nsp", claim * dies);

    let cover = insurance().term(n).at_death();
    let direct =
        life.value(cover.clone().by_cause("accident") * c_1 + cover.by_cause("other") * c_2)?;
    page.check("Valuing each cause by itself agrees.", premium, direct);
    Ok(())
}

/// gerber-7-t06: A yearly rate from three forces
pub fn t06(page: &mut Page) -> Result<()> {
    page.problem(
        "Three causes each spread their exits evenly over the year from age 30. The first has the force {mu_1} at
        {u_1} of the year, the second {mu_2} at {u_2}, and the third {mu_3} at {u_3}. Find the probability of leaving in that year.",
    );
    let mu = [("mu_1", 0.2), ("mu_2", 0.1), ("mu_3", 0.15)]
        .map(|(name, value)| page.given(name, value, "force of one cause"));
    let u = [("u_1", 0.2), ("u_2", 0.4), ("u_3", 0.8)]
        .map(|(name, value)| page.probability(name, value, "part of the year gone"));

    page.step(
        r"Even exits have the constant density $q_j$, and a density is survival times force: $q_j = (1 - u q) \mu_j$.
        Adding up the three gives $q = \sum \mu_j - q \sum u_j \mu_j$, which is linear in $q$.",
    );
    let weighted: Quantity = mu.iter().zip(&u).map(|(mu, u)| mu * u).sum();
    let q = page.answer("q", mu.iter().sum::<Quantity>() / (1 + weighted));

    let rate = |j: usize| [(1 - &u[j] * &q) * &mu[j]];
    let life = Decrements::from_rates(30, [("1", rate(0)), ("2", rate(1)), ("3", rate(2))])?
        .lifetime(30)?;
    page.check(
        "A table with these rates has the given third force.",
        life.force_by("3", &u[2])?,
        &mu[2],
    );
    Ok(())
}

/// gerber-7-t07: One cause crowds out another
pub fn t07(page: &mut Page) -> Result<()> {
    page.problem(
        "At age 25 two causes have the rates {q1_25} and {q2_25}, and at 26 the rates {q1_26} and {q2_26}. Of {l} lives aged
        25, how many will leave by the first cause in the second year? And if the second rate at 25 were {higher}?",
    );
    let lives = page.given("l", 10_000, "lives at age 25");
    let q1_25 = page.probability("q1_25", 0.01, "rate of cause 1 at 25");
    let q2_25 = page.probability("q2_25", 0.15, "rate of cause 2 at 25");
    let q1_26 = page.probability("q1_26", 0.02, "rate of cause 1 at 26");
    let q2_26 = page.probability("q2_26", 0.1, "rate of cause 2 at 26");
    let higher = page.probability("higher", 0.25, "the changed rate of cause 2 at 25");
    let exits = |second: &Quantity| -> Result<Quantity> {
        let model = Decrements::from_rates(25, [("1", [&q1_25, &q1_26]), ("2", [second, &q2_26])])?;
        Ok(&lives * model.lifetime(25)?.deferred_q_by("1", 1, 1)?)
    };

    page.step(
        r"A life must first escape both causes for a year, and then meet the first: $l \, (1 - q_{1,25} - q_{2,25}) \, q_{1,26}$.
        More exits by the second cause leave fewer lives exposed to the first, whose own rates have not moved.",
    );
    let cases = Schedule::new("Exits by cause 1 in the second year")
        .column("q2", [&q2_25, &higher])
        .computed("expected_exits", ["q2"], |[q2]| exits(&q2))?;
    page.answers(&cases, "expected_exits[q2={q2}]");
    Ok(())
}

/// gerber-7-t08: Filling the gaps of a table
pub fn t08(page: &mut Page) -> Result<()> {
    page.problem(
        "Of {l} lives aged 63, the parts {q1} and {q2} leave by two causes in the first year. The part {second} leaves in
        the second year by either, and the part {third} in the third year by the first cause. Nobody reaches 66. How many
        leave by the second cause in the third year?",
    );
    let lives = page.given("l", 500, "lives at age 63");
    let q1 = page.probability("q1", 0.05, "rate of cause 1 at 63");
    let q2 = page.probability("q2", 0.5, "rate of cause 2 at 63");
    let second = page.probability("second", 0.07, "chance at 63 of leaving in the second year");
    let third =
        page.probability("third", 0.042, "chance at 63 of leaving by cause 1 in the third year");

    page.step("Every figure is a part of the same starting group, so they simply subtract. No yearly rates are needed.");
    let left = page.answer("two_year_survival", 1 - q1 - q2 - second);
    page.limit(&(&left - &third), 0..=1)?;

    page.step(
        "All who reach 65 leave in that year. Those whom the first cause does not take go by the second.",
    );
    page.answer("expected_exits", lives * (left - third));
    Ok(())
}

/// gerber-7-t09: A rate from the force at mid-year
pub fn t09(page: &mut Page) -> Result<()> {
    page.problem(
        "Two causes each spread their exits evenly over a year. At mid-year the first has the force {mu_1}, and the
        second has the yearly rate {q_2}. How many of 1,000 lives leave by the first?",
    );
    let mu = page.given("mu_1", 0.02, "force of cause 1 at mid-year");
    let second = page.probability("q_2", 0.01, "rate of cause 2");
    page.practice(&mu, 0.01..=0.1, 0.01);
    page.practice(&second, 0.01..=0.2, 0.01);
    page.ask("q1_per_1000", "the expected number who leave by the first cause");

    page.step(
        r"By mid-year half of the year's exits by both causes have happened, so $\mu_1 = q_1 / (1 - (q_1 + q_2)/2)$.
        Solve that for $q_1$.",
    );
    let first = page.find("q_1", &mu * (1 - &second / 2) / (1 + &mu / 2));
    page.answer("q1_per_1000", 1000 * &first);

    let life = Decrements::from_rates(0, [("1", [first]), ("2", [second])])?.lifetime(0)?;
    page.check("A table with these rates has the given force.", life.force_by("1", 0.5)?, mu);
    Ok(())
}

/// gerber-7-t10: The price of an accident benefit
pub fn t10(page: &mut Page) -> Result<()> {
    page.problem(
        r"A whole life policy pays at once $c_1$ for an accident, whose force $\mu_1$ is constant, and $c_2$ for any other
        death. Show that its continuous premium is $c_2 \bar{P}_x + (c_1 - c_2) \mu_1$. Try it with benefits of {c_1} and {c_2},
        accidents at {mu_1}, other deaths spread evenly over {n} years, and a force of interest of {delta}.",
    );
    let c_1 = page.given("c_1", 2, "benefit for an accident");
    let c_2 = page.given("c_2", 1, "benefit for another death");
    let mu = page.given("mu_1", 0.002, "force of accidents");
    let n = page.given("n", 60, "years within which the other cause takes everybody");
    let delta = page.given("delta", 0.05, "force of interest");
    let model = Decrements::from_forces([
        ("accident", Law::constant_force(&mu)?),
        ("other", Law::de_moivre(n)?),
    ])?;
    let life = model.lifetime(0)?.at_interest(Interest::force(delta)?);

    page.step("See the policy as $c_2$ on any death, and an extra $c_1 - c_2$ on an accident. The first part has the usual premium.");
    let plain = page
        .show(life.price(Policy::new(insurance().at_death()).continuous_premiums())?.net_premium());

    page.step(
        r"The extra is worth $(c_1 - c_2) \int v^t \, {}_tp_x \, \mu_1 \, dt = (c_1 - c_2) \mu_1 \bar{a}_x$, since the
        constant comes out of the integral. Dividing by $\bar{a}_x$ leaves a premium that does not depend on age.",
    );
    let premium = page.answer("premium_rate", &c_2 * plain + (&c_1 - &c_2) * mu);

    let benefits = insurance().at_death().by_cause("accident") * c_1
        + insurance().at_death().by_cause("other") * c_2;
    page.check(
        "Pricing the two causes directly agrees.",
        premium,
        life.price(Policy::new(benefits).continuous_premiums())?.net_premium(),
    );
    Ok(())
}
