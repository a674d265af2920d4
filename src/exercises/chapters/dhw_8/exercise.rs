//! Exercise 8.7.

use crate::prelude::*;

/// The four states, with the givens of their intensities.
fn disability_model(page: &mut Page) -> Result<MarkovModel> {
    let mut makeham = |number: u32, [a, b, c]: [f64; 3], what: &str| {
        let a = page.given(
            &format!("a_{number}"),
            a,
            &format!("constant part of the intensity of {what}"),
        );
        let b = page.given(&format!("b_{number}"), b, "its growing part, at age 0");
        let c = page.given(&format!("c_{number}"), c, "the rate at which that grows");
        move |factor: f64| {
            let (a, b, c) = (a.clone(), b.clone(), c.clone());
            Intensity::from_fn(move |x| factor * (&a + &b * (&c * x).exp()))
        }
    };
    let sickness = makeham(1, [4e-4, 3.5e-6, 0.14], "sickness");
    let death = makeham(2, [5e-4, 7.6e-5, 0.09], "death");
    MarkovModel::new(["healthy", "sick", "dead", "critical"])?
        .transition("healthy", "sick", sickness(1.0))?
        .transition("sick", "healthy", sickness(0.1))?
        .transition("healthy", "critical", sickness(0.05))?
        .transition("sick", "critical", sickness(0.05))?
        .transition("healthy", "dead", death(1.0))?
        .transition("sick", "dead", death(1.0))?
        .transition("critical", "dead", death(1.2))
}

/// dhw-8.7: Disability cover, by Euler's method and exactly
pub fn e7(page: &mut Page) -> Result<()> {
    page.problem(
        "A healthy life aged {x} buys cover for 35 years. It pays {S} at once on death or critical illness,
        whichever comes first, and {B} a year continuously during sickness. Premiums are due only while the
        life is healthy. Sickness and death each have an intensity $a + b e^{cx}$. Recovery has a tenth of the
        first, and critical illness a twentieth; the critically ill die at 1.2 times the second. At {i}, with
        monthly steps, find the probability of being healthy at the end, the monthly premium, the continuous
        premium, and the reserve after ten years.",
    );
    let x = page.given("x", 30, "age at issue");
    let sum = page.given("S", 100_000, "lump sum");
    let income = page.given("B", 75_000, "yearly income during sickness");
    let i = page.rate("i", 0.05, "effective rate of interest");
    page.limit(&x, 0..=60)?;
    page.practice(&x, 25..=35, 1);
    page.restate(
        r"A life aged {x} is healthy (state 0). Sickness (1) comes at the intensity $a_1 + b_1 \exp(c_1 x)$, with
        {a_1}, {b_1} and {c_1} for the three constants, and death (2) at $a_2 + b_2 \exp(c_2 x)$, with {a_2}, {b_2} and
        {c_2}. Recovery has a tenth of the first intensity, and critical illness (3) a twentieth. The sick die and
        fall critically ill as the healthy do. Use Euler's method, with monthly steps.",
    );
    page.ask("euler_p01[month=1]", "the probability of being sick after one month");
    page.ask("euler_p01[month=2]", "the probability of being sick after two months");
    let (model, interest) = (disability_model(page)?, Interest::effective(i)?);
    page.show(model.diagram());

    page.step(
        r"Kolmogorov's equation says that a state gains what flows in and loses what flows out. Euler's method
        holds those flows still for a month: ${}_{t+h}p^{00} = {}_tp^{00} + h ({}_tp^{01} \mu^{10} - {}_tp^{00} (\mu^{01}
        + \mu^{02} + \mu^{03}))$, and likewise for the other states.",
    );
    let grid = model.start("healthy", &x)?.euler(35, 12)?;
    page.show(grid.schedule());
    page.show(
        grid.schedule()
            .chart_of(&["healthy", "sick", "critical", "dead"])?
            .titled("Probability of each state")
            .axes("years", "probability"),
    );
    let listed = Schedule::new("Healthy and sick, by month")
        .column("month", (0..12).chain((12..=420).step_by(12)))
        .computed("euler_p00", ["month"], |[month]| grid.p("healthy", month / 12))?
        .computed("euler_p01", ["month"], |[month]| grid.p("sick", month / 12))?;
    page.answers(&listed, "{column}[month={month}]");

    page.step(
        "Each benefit is an integral of discount, probability and rate of payment. Simpson's rule weights the
        months by 1, 4, 2, 4 and so on. A death after critical illness pays nothing, since the sum is spent.",
    );
    let lump = insurance().term(35).at_death() * sum;
    let critical = lump.on_entering("critical");
    let death = lump.on_moving(["healthy", "sick"], "dead");
    let sickness = annuity_due().term(35).continuous().while_in("sick") * income;
    let parts = [("critical_illness", &critical), ("death", &death), ("sickness", &sickness)];
    let mut cost = Quantity::from(0);
    for (name, benefit) in parts {
        cost += page.answer(&format!("euler_apv_{name}"), grid.simpson(benefit, &interest)?);
    }

    page.step("There are 420 premiums, the last of them a month before the cover ends.");
    let monthly = annuity_due().term(35).monthly().while_in("healthy") * 12;
    let annuity = page.answer("euler_annuity", grid.simpson(&monthly, &interest)?);
    page.answer("euler_monthly_premium", &cost / &annuity);

    page.step(
        "The printed solution adds up all 421 rows of the grid, and so collects one more premium on the day
        when the cover ends. Putting that payment in gives its figures.",
    );
    let extra = interest.discount(35)? * grid.p("healthy", 35)?;
    let too_long = page.answer("euler_annuity_421_payments", annuity + extra);
    page.answer("euler_monthly_premium_421_payments", cost / too_long);

    page.step(
        r"Thiele's equation runs the other way, from reserves of 0 at the end. In each state the reserve earns
        interest, takes in premiums, and pays for each move its intensity times the sum at risk. The equations
        are linear, so no search for the premium is needed: step the benefits and a premium of 1 back to issue
        separately, and divide.",
    );
    let benefits = &critical + &death + &sickness;
    let continuous = annuity_due().term(35).continuous().while_in("healthy");
    let (outgo, unit) = (grid.thiele(&benefits, &interest)?, grid.thiele(&continuous, &interest)?);
    let rate =
        page.answer("euler_premium_rate", outgo.get("healthy", 0)? / unit.get("healthy", 0)?);

    page.step(
        "With that premium, the same steps give the reserves. A sick life needs far more, since few recover.",
    );
    let reserves = page.show(grid.thiele(&benefits - &continuous * rate, &interest)?);
    page.answer("euler_reserve[state=0,t=10]", reserves.get("healthy", 10)?);
    page.answer("euler_reserve[state=1,t=10]", reserves.get("sick", 10)?);
    page.show(reserves.chart().titled("Reserves by state").axes("years since issue", "reserve"));

    page.step(
        "Now let the library choose the steps, to eight digits. Euler's method uses each month's opening
        intensities, and these rise with age. So it keeps too many lives healthy, and understates sickness.",
    );
    let exact = model.start("healthy", &x)?;
    let converged = Schedule::new("Without the error of the steps")
        .column("month", [12, 120, 240, 420])
        .computed("converged_p00", ["month"], |[month]| exact.p("healthy", month / 12))?
        .computed("converged_p01", ["month"], |[month]| exact.p("sick", month / 12))?;
    page.answers(&converged, "{column}[month={month}]");
    let life = exact.at_interest(&interest);
    for (name, benefit) in parts {
        page.answer(&format!("converged_apv_{name}"), life.value(benefit)?);
    }
    page.answer("converged_annuity", life.value(&monthly)?);
    page.answer("converged_monthly_premium", life.price(&benefits, &monthly)?.premium());

    page.step(
        "So the monthly premium is {euler_monthly_premium_421_payments} as printed, {euler_monthly_premium} with the
        right number of payments, and {converged_monthly_premium} in truth. The steps cost more than the slip.
        Backwards they err on the other side, since each takes the intensities at its later end.",
    );
    page.answer("converged_continuous_annuity", life.value(&continuous)?);
    let policy = life.price(&benefits, &continuous)?;
    page.answer("converged_premium_rate", policy.premium());
    page.answer("converged_reserve[state=0,t=10]", policy.reserve("healthy", 10)?);
    page.answer("converged_reserve[state=1,t=10]", policy.reserve("sick", 10)?);
    page.check(
        "Without that error, the two directions agree.",
        life.value(&benefits)?,
        life.value_forwards(&benefits)?,
    );
    Ok(())
}
