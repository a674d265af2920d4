//! The example of section 11.5, and the theory exercises.

use crate::prelude::*;

/// Limits for a Poisson mean by the normal approximation: the roots of (count − λ)² = z² λ.
fn normal_limits(count: &Quantity, z: &Quantity) -> [Quantity; 2] {
    let reach = z * (count + z.pow(2) / 4).sqrt();
    [count + z.pow(2) / 2 - &reach, count + z.pow(2) / 2 + reach]
}

/// Records a pair of limits as two answers.
fn answer_limits(page: &mut Page, name: &str, [lower, upper]: [Quantity; 2]) -> [Quantity; 2] {
    [page.answer(&format!("{name}_lower"), lower), page.answer(&format!("{name}_upper"), upper)]
}

/// gerber-11-x5: Confidence limits and the mortality ratio
pub fn x5(page: &mut Page) -> Result<()> {
    page.problem(
        "Find 90% confidence limits for a year of age with {D} deaths in {E} years of exposure. Do the same for the mortality ratio of
        {A} deaths where a standard table expects {T}. Then tabulate the limits for a Poisson mean.",
    );
    let deaths = page.given("D", 19, "deaths in the year of age");
    let exposure = page.given("E", 2000, "its exposure");
    let actual = page.given("A", 932, "deaths at all ages");
    let expected = page.given("T", 1145.7, "deaths expected on the standard table");
    let z = page.given("z", 1.645, "normal percentile for the approximate limits");

    page.step("The lower limit is the mean at which so many deaths or more have a chance of 5%, and the upper one that at which so few have. Divide by the exposure for the force, and go from there to the death rate.");
    answer_limits(page, "example_lambda", poisson_limits(&deaths, 0.9)?);
    let estimate = Estimate::new(deaths, exposure)?;
    answer_limits(page, "example_mu", estimate.force_limits(0.9)?);
    answer_limits(page, "example_q", estimate.q_limits(0.9)?);

    page.step(r"For many deaths the Poisson distribution is nearly normal, with its variance equal to its mean. The limits then solve $(A - \lambda)^2 = z^2 \lambda$.");
    page.answer("mortality_ratio", &actual / &expected);
    let means = answer_limits(page, "ratio_lambda", normal_limits(&actual, &z));
    answer_limits(page, "ratio", means.map(|mean| mean / &expected));

    page.step("In the table, $w$ is the probability in each tail. Even no deaths at all leave room for a mean of 3.");
    let mut table = Schedule::new("Confidence limits for a Poisson mean")
        .column("n", (0..=30).chain((35..=60).step_by(5)));
    let columns = [("lower", 0, 0.01), ("lower", 0, 0.05), ("upper", 1, 0.05), ("upper", 1, 0.01)];
    for (side, end, w) in columns {
        let limit = |[n]: [Quantity; 1]| Ok(poisson_limits(n, 1.0 - 2.0 * w)?[end].clone());
        table = table.computed_as(&format!("{side}, w={w}"), Format::Decimals(2), ["n"], limit)?;
    }
    for (side, _, w) in columns {
        page.answers_in(
            &table,
            &format!("{side}, w={w}"),
            &format!("lambda_{side}[n={{n}},w={w}]"),
        );
    }
    page.show(table.chart().axes("count observed", "mean"));
    Ok(())
}

/// gerber-11-t01: Ten times the data
pub fn t01(page: &mut Page) -> Result<()> {
    page.problem("Find 90% confidence limits for the death rate from (a) {D} deaths in {E} years of exposure, and (b) ten times as many of each.");
    let deaths = page.given("D", 36, "deaths");
    let exposure = page.given("E", 4820, "exposure");
    let z = page.given("z", 1.645, "normal percentile for the approximate limits");

    page.step("For (a), take the exact Poisson limits for the deaths, divide by the exposure, and turn each force into a rate.");
    answer_limits(page, "a_q", Estimate::new(&deaths, &exposure)?.q_limits(0.9)?);

    page.step("The book's table stops short of (b), so it uses the normal approximation. The estimate is the same, and the interval about a third as wide.");
    let (deaths, exposure) = (10 * deaths, 10 * exposure);
    answer_limits(
        page,
        "b_q",
        normal_limits(&deaths, &z).map(|mean| 1 - (-mean / &exposure).exp()),
    );

    page.step("The exact limits are only a little wider.");
    answer_limits(page, "b_exact_q", Estimate::new(deaths, exposure)?.q_limits(0.9)?);
    Ok(())
}

/// gerber-11-t02: A Bayesian estimate
pub fn t02(page: &mut Page) -> Result<()> {
    page.problem("We believe a force to have a gamma distribution with mean {m} and variance {var}. Then we see {D} deaths in {E} years of exposure. Find its new mean and standard deviation, and the death rate.");
    let mean = page.given("m", 0.007, "prior mean");
    let variance = page.given("var", 0.000007, "prior variance");
    let deaths = page.given("D", 36, "deaths");
    let exposure = page.given("E", 4820, "exposure");
    page.practice(&deaths, 20..=60, 2);
    page.ask("posterior_mean", "the new mean of the force");
    page.ask("posterior_sd", "its new standard deviation");
    page.ask("q", "the death rate");

    page.step(r"A gamma prior is worth $\alpha = m^2/\mathrm{var}$ deaths in $\beta = m/\mathrm{var}$ years. The data are simply added to those.");
    page.step(
        r"With the new $\alpha$ and $\beta$, the mean is $\alpha/\beta$ and the variance $\alpha/\beta^2$.",
    );
    let posterior =
        Estimate::new(deaths, exposure)?.posterior(&GammaForce::with_moments(mean, variance)?);
    page.answer("posterior_mean", posterior.mean());
    page.answer("posterior_sd", posterior.standard_deviation());

    page.step(r"The death rate is the mean of $1 - e^{-\mu}$ over that distribution, which is $1 - (\beta/(\beta + 1))^\alpha$.");
    page.answer("q", posterior.q());
    Ok(())
}

/// gerber-11-t03: The equations behind the limits
pub fn t03(page: &mut Page) -> Result<()> {
    page.problem("Write the equations for the confidence limits of a Poisson mean, as sums and by the gamma distribution. Try them for a count of ten, with {w} in each tail.");
    let w = page.probability("w", 0.05, "probability in each tail");
    let at_most = |count: i32, mean: &Quantity| -> Quantity {
        (0..=count).map(|k| (k * mean.ln() - mean - Quantity::from(k + 1).ln_gamma()).exp()).sum()
    };

    page.step(
        r"At the lower limit, $n$ or more have the probability $w$; at the upper, $n$ or fewer do. Now think of events in time, at the rate 1.
        There are at least $n$ by time $\lambda$ just when the $n$-th has come by then, and its waiting time is gamma with shape $n$. So the limits
        are the $w$ percentile for the shape $n$, and the $1 - w$ percentile for the shape $n + 1$.",
    );
    let [lower, upper] = answer_limits(page, "lambda", poisson_limits(10, 1 - 2 * &w)?);
    page.check("The Poisson sum at the lower limit is $w$.", 1 - at_most(9, &lower), &w);
    page.check("So is the one at the upper limit.", at_most(10, &upper), w);
    Ok(())
}

/// gerber-11-t04: An experiment stopped at a death
pub fn t04(page: &mut Page) -> Result<()> {
    page.problem("Fifty rats are watched until {D} have died. By then they have lived {E} years in all. Estimate their constant force of mortality, and their expectation of life.");
    let deaths = page.given("D", 20, "deaths");
    let exposure = page.given("E", 27.3, "years lived");
    page.practice(&deaths, 10..=40, 1);
    page.ask("force", "the force of mortality");
    page.ask("life_expectancy", "the expectation of life, in years");

    page.step(
        "The likelihood depends only on the deaths and the time lived, however the experiment was stopped. It is
        greatest where the force is their ratio.",
    );
    let force = page.answer("force", Estimate::new(deaths, exposure)?.force());

    page.step("Under a constant force the expectation is its reciprocal.");
    page.answer("life_expectancy", 1 / force);
    Ok(())
}

/// gerber-11-t05: One cause among several
pub fn t05(page: &mut Page) -> Result<()> {
    page.problem("In {E} years of exposure at one age, {D_1} die by the first cause, {D_2} by the second and {D_3} by all others. Estimate the probability of dying by the first within the year.");
    let exposure = page.given("E", 9758.4, "exposure");
    let first = page.given("D_1", 357, "deaths by the first cause");
    let all = &first
        + page.given("D_2", 218, "deaths by the second")
        + page.given("D_3", 528, "deaths by the others");
    page.practice(&first, 100..=600, 25);
    page.ask("q1", "the probability of dying by the first cause");

    page.step("Estimate the rate for all causes together. With constant forces, each cause then takes its share of the deaths.");
    let estimate = Estimate::new(all, exposure)?;
    page.show(estimate.q());
    page.answer("q1", estimate.q_by(first)?);
    Ok(())
}

/// gerber-11-t06: The classical estimate and the most likely one
pub fn t06(page: &mut Page) -> Result<()> {
    page.problem("We observe {n} lives from a birthday, and {k} more from three months later. Of them {D} die, halfway through the year. Estimate the death rate by the classical method and by maximum likelihood.");
    let n = page.given("n", 100, "lives from the start");
    let k = page.given("k", 60, "later entrants");
    let deaths = page.given("D", 4, "deaths");
    page.practice(&k, 20..=100, 20);
    page.practice(&deaths, 2..=10, 1);
    page.restate(
        "For one year of age we observe {n} lives from the birthday, and {k} more from three months later. Of
        them {D} die, halfway through the year.",
    );
    page.ask("exposure", "the exposure, in years lived");
    page.ask("maximum_likelihood_q", "the most likely death rate, under a constant force");

    page.step("Count each life from its entry to the end of the year, and take away the half-year that each death did not live.");
    let exposure = page.answer("exposure", n + 0.75 * k - 0.5 * &deaths);
    let estimate = Estimate::new(deaths, exposure)?;

    page.step(r"The classical method puts that half-year back, and divides. Maximum likelihood estimates the force first, as deaths over exposure, and takes $1 - e^{-\mu}$. With so few deaths they hardly differ.");
    page.answer("classical_q", estimate.classical_q());
    page.answer("maximum_likelihood_q", estimate.q());
    Ok(())
}

/// gerber-11-t07: Exposure from entries and exits
pub fn t07(page: &mut Page) -> Result<()> {
    page.problem("Ten lives are observed from a birthday, and two more from 0.4 of a year later. One leaves at 0.2, one at 0.5 and two at 0.8; one dies at 0.6. Estimate the constant force.");

    page.step("It does not matter which life left when: the exposure is the sum of the times of exit less the sum of the times of entry.");
    let leavers = [0.2, 0.5, 0.8, 0.8].map(|exit| Observation::new(0, exit));
    let others = [
        Observation::new(0, 0.6).ending_in("death"),
        Observation::new(0, 1).count(5),
        Observation::new(0.4, 1).count(2),
    ];
    let estimate = Study::new(leavers.into_iter().chain(others))?.experience("death")?.at(0)?;
    page.answer("exposure", estimate.exposure());
    page.answer("force", estimate.force());
    Ok(())
}

/// gerber-11-t08: Two causes, without the times of death
pub fn t08(page: &mut Page) -> Result<()> {
    page.problem("Of {n} lives at the start of a year of age, {D_1} die in it by one cause and {D_2} by another. Both forces are constant. Estimate them.");
    let lives = page.given("n", 1000, "lives at the start");
    let deaths = [
        page.given("D_1", 40, "deaths by the first cause"),
        page.given("D_2", 50, "deaths by the second"),
    ];
    let all = page.find("D", &deaths[0] + &deaths[1]);

    page.step("The times of death are not given. The book takes the exposure as one year for every life, the dead included.");
    let estimate = Estimate::new(&all, &lives)?;
    page.answer("force", estimate.force());
    page.answer("q", estimate.q());
    for (j, deaths) in (1..).zip(&deaths) {
        page.answer(&format!("force[j={j}]"), deaths / &lives);
        page.answer(&format!("q[j={j}]"), estimate.q_by(deaths)?);
    }

    page.step("That overstates the exposure. With only the counts, the likelihood is highest where the death rate is the share who died. The force follows from that rate, and each cause takes its share.");
    let force = page.find("total force", -(1 - &all / lives).ln());
    for (j, deaths) in (1..).zip(&deaths) {
        page.answer(&format!("grouped_data_force[j={j}]"), deaths / &all * &force);
    }
    Ok(())
}

/// gerber-11-t09: An experience against a standard table
pub fn t09(page: &mut Page) -> Result<()> {
    page.problem("Compare the experience below with the Illustrative Life Table. Find the mortality ratio with 90% confidence limits, and the death rates that it implies.");
    let experience = ExperienceTable::new(40, [1150, 900, 1200, 1400, 1300], [6, 5, 12, 9, 13])?;
    page.show(experience.crude_rates(0.9)?);

    page.step(r"Each age alone has too few deaths to say much. So pool them: the table expects its force $-\ln p_x$ times the exposure at each age.");
    let comparison = experience.mortality_ratio(&LifeTable::gerber())?;
    page.answer("expected_deaths", &comparison.expected);
    page.answer("mortality_ratio", &comparison.ratio);

    page.step("The total is Poisson too. Its lower limit is well above what the table expects, so this group does die faster.");
    answer_limits(page, "lambda", poisson_limits(&comparison.deaths, 0.9)?);
    answer_limits(page, "ratio", comparison.limits(0.9)?);

    page.step("Multiplying the table's force by the ratio keeps the table's smooth shape, at the level of the experience.");
    let fitted = comparison.table()?;
    let rates = Schedule::new("Estimated death rates").column("x", 40..=45).computed_as(
        "q",
        Format::Decimals(6),
        ["x"],
        |[x]| fitted.lifetime(x)?.q(1),
    )?;
    page.answers(&rates, "q[x={x}]");
    Ok(())
}
