//! The five models and the two examples.

use super::columns::Fund;
use crate::prelude::*;

/// The durations at which each model's reserve is given, one of them between two premiums.
const TIMES: [f64; 4] = [5.0, 10.0, 10.5, 15.0];

/// mereu-model-1: A pure investment fund
pub fn model_1(page: &mut Page) -> Result<()> {
    page.problem(
        "Yearly premiums from age {x} are to build up {K} in {n} years, at {i}. On death the reserve is paid, and nothing more.
        Find the premium and the reserves.",
    );
    let fund = Fund::declare(page, 20)?;
    let maturity = page.given("K", 1_000, "sum at the end of the term");

    page.step(
        "Here $L = 0$ and $g = 1$. Nothing is at risk, so mortality drops out: survival is raised to the power 0, and $D$ is
        the bare discount factor. The policy is a savings account.",
    );
    let columns = fund.columns(1)?;
    page.show(&columns.table);
    columns.work(page, "", [&0.into(), &maturity], fund.years, &TIMES)
}

/// mereu-model-2: A pure endowment fund
pub fn model_2(page: &mut Page) -> Result<()> {
    page.problem(
        "Yearly premiums from age {x} are to give a survivor {K} after {n} years, at {i}. Nothing is paid on death. Find the
        premium and the reserves.",
    );
    let fund = Fund::declare(page, 20)?;
    let maturity = page.given("K", 1_000, "sum at the end of the term");

    page.step(
        r"Now $L = 0$ and $g = 0$. The survivors inherit every reserve that is released, so it grows at the force $\delta + \mu$.
        The columns are the ordinary ones, and the premium is lower than for the savings account.",
    );
    let columns = fund.columns(0)?;
    page.show(&columns.table);
    columns.work(page, "", [&0.into(), &maturity], fund.years, &TIMES)
}

/// mereu-model-3: A level death benefit
pub fn model_3(page: &mut Page) -> Result<()> {
    page.problem(
        "A policy for {n} years from age {x} pays {L} at the moment of death. At {i}, find the yearly premium and the reserves if
        a survivor gets {K}, and if a survivor gets nothing.",
    );
    let fund = Fund::declare(page, 20)?;
    let on_death = page.given("L", 1_000, "sum on death");
    let maturity = page.given("K", 1_000, "sum at the end of the term");

    page.step(
        r"With $g = 0$ this is the ordinary endowment. Multiplied by $D$, the reserve changes only by premiums and by claims at
        the rate $L D \mu$. Over a year those claims come to $L \bar C$.",
    );
    let columns = fund.columns(0)?;
    page.show(&columns.table);
    columns.work(page, "plan=endowment", [&on_death, &maturity], fund.years, &TIMES)?;
    page.step("With nothing due at the end, it is term insurance.");
    columns.work(page, "plan=term", [&on_death, &0.into()], fund.years, &TIMES)?;

    page.step(r"The usual assumption of uniform deaths, under which $\bar C = (i/\delta) C$, changes only the sixth digit.");
    let uniform = fund.with_uniform_deaths().life()?.price(fund.benefits(&on_death, &maturity))?;
    page.answer("premium[plan=endowment_udd]", uniform.net_premium());
    let reserves = TIMES.iter().map(|time| uniform.reserve(time)).collect::<Result<Vec<_>>>()?;
    let reserves = Schedule::new("Reserves").column("t", TIMES).column_as(
        "reserve",
        Format::Decimals(4),
        reserves,
    );
    page.answers(&reserves, "reserve[plan=endowment_udd,t={t}]");
    Ok(())
}

/// mereu-model-4: The face amount and the reserve
pub fn model_4(page: &mut Page) -> Result<()> {
    page.problem(
        "A policy for {n} years from age {x} pays {L} and the whole reserve on death, and {K} on survival. Find the yearly premium
        and the reserves at {i}.",
    );
    let fund = Fund::declare(page, 20)?;
    let on_death = page.given("L", 1_000, "fixed sum on death");
    let maturity = page.given("K", 1_000, "sum at the end of the term");

    page.step(
        r"With $g = 1$ the amount at risk is always $L$. The reserve is a savings account that is charged $\mu L$, and no survival
        factor dampens the later charges. They soon outgrow the discount, so the columns can be summed only over a term.",
    );
    let columns = fund.columns(1)?;
    page.show(&columns.table);
    columns.work(page, "", [&on_death, &maturity], fund.years, &TIMES)
}

/// mereu-model-5: A fixed sum and any multiple of the reserve
pub fn model_5(page: &mut Page) -> Result<()> {
    page.problem(
        "A policy for {n} years from age {x} pays {L} and $g$ times the reserve on death, and {K} on survival. At {i}, find the yearly
        premium and the reserves for several $g$.",
    );
    let fund = Fund::declare(page, 20)?;
    let on_death = page.given("L", 1_000, "fixed sum on death");
    let maturity = page.given("K", 2_000, "sum at the end of the term");
    let sums = [&on_death, &maturity];

    page.step(
        r"The equation is $V' = (\delta + (1 - g)\mu) V - \mu L$. Multiplying by $D = v^t p^{1-g}$ leaves $(D V)' = -L D \mu$, just as
        for a level benefit. Under a constant force a year's integral is
        $$\bar C = \frac{\mu (D_t - D_{t+1})}{\delta + (1 - g)\mu}.$$
        The more of the reserve is paid on death, the less the survivors inherit, and the higher is the premium.",
    );
    let quarter = fund.columns(0.25)?;
    fund.columns(-1)?.work(page, "g=-1", sums, fund.years, &TIMES)?;
    quarter.work(page, "g=0.25", sums, fund.years, &TIMES)?;
    fund.columns(1.5)?.work(page, "g=1.5", sums, fund.years, &TIMES)?;

    page.step(
        "If premiums stop after ten years, only the annuity is shortened. The benefits still run to the end.",
    );
    quarter.work(page, "g=0.25,pay=10", sums, 10, &TIMES)?;

    page.step(
        r"Under uniform deaths $\bar C$ has to be integrated numerically, and the results barely move.",
    );
    fund.with_uniform_deaths().columns(0.25)?.work(
        page,
        "g=0.25,fraction=udd",
        sums,
        fund.years,
        &TIMES,
    )
}

/// mereu-example-1: A fixed sum and half the reserve
pub fn example_1(page: &mut Page) -> Result<()> {
    page.problem(
        "A policy from age {x} matures for {K} after {n} years. On death it pays {L} and {g} times the reserve. Find the yearly
        premium and the reserves at {i}.",
    );
    let fund = Fund::declare(page, 20)?;
    let on_death = page.given("L", 1_000, "fixed sum on death");
    let maturity = page.given("K", 1_000, "sum at the end of the term");
    let g = page.given("g", 0.5, "multiple of the reserve that is paid on death");

    page.step("For half the reserve, the columns are built on the square root of the survivors. Then price an ordinary endowment on them.");
    let columns = fund.columns(g)?;
    page.show(&columns.table);
    columns.work(page, "", [&on_death, &maturity], fund.years, &TIMES)?;
    page.show(
        columns
            .table
            .chart_of(&["D"])?
            .titled("Discount with survival to the power 1 − g")
            .axes("years since issue", "D"),
    );
    Ok(())
}

/// mereu-example-2: Twice the reserve on death
pub fn example_2(page: &mut Page) -> Result<()> {
    page.problem(
        "A single premium at age {x} buys {K} after {n} years, and {g} times the reserve on earlier death. Find it, and the reserves,
        at {i}.",
    );
    let fund = Fund::declare(page, 30)?;
    let maturity = page.given("K", 1_000, "sum at the end of the term");
    let g = page.given("g", 2, "multiple of the reserve that is paid on death");
    page.practice(&fund.age, 20..=50, 3);
    page.restate(
        "A single premium at age {x} buys {K} after {n} years, and {g} times the reserve at the moment of an
        earlier death. Use the Illustrative Life Table at {i}.",
    );
    page.ask("P", "the single premium");
    page.require(fund.years > 20, "the term must be over 20 years")?;

    page.step(
        "Each death now costs the survivors one reserve, where in a pure endowment it gains them one. So survival comes to the power
        $-1$: the discounted sum is divided by the probability of survival, not multiplied by it.",
    );
    let life = fund.life()?;
    let discounted = page.find("discounted sum", &maturity * life.interest().discount(fund.years)?);
    let survival = page.show(life.p(fund.years)?);
    page.find("P", discounted * survival.pow(1 - &g));

    page.step("The columns give the same premium, and the reserves.");
    fund.columns(g)?.work(page, "", [&0.into(), &maturity], 1, &[10.0, 20.0])
}
