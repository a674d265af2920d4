//! What the discussions add.

use super::columns::Fund;
use crate::prelude::*;

/// mereu-amer: Limited premiums, claims at the year's end, and rising amounts
pub fn amer(page: &mut Page) -> Result<()> {
    page.problem(
        "A policy from age {x} matures for {K} after {n} years, and is paid for in {r} years, at {i}. Find the premium if death pays {L}
        and half the reserve at once; if it pays {L} at the end of the year; and if that sum and the premium both rise as 1, 2, 3.",
    );
    let fund = Fund::declare(page, 20)?;
    let on_death = page.given("L", 1_000, "fixed sum on death");
    let maturity = page.given("K", 1_000, "sum at the end of the term");
    let r = page.given("r", 10, "years of premiums");
    let (life, paying) = (fund.life()?, page.count(&r)?);

    page.step(
        "Amer puts each premium into the differential equation as a jump, and integrates over the whole term at once. Every
        payment then enters with the weight $D$ of its own time, so any pattern of premiums will do.",
    );
    fund.columns(0.5)?.work(
        page,
        "case=limited_pay",
        [&on_death, &maturity],
        paying,
        &[5.0, 15.0],
    )?;

    page.step(r"Claims at the end of the year are jumps too. They put $C$ in place of $\bar C$, which is the ordinary endowment.");
    let (cover, at_the_end) =
        (insurance().term(fund.years) * on_death, pure_endowment(fund.years) * maturity);
    let level = life.price(Policy::new(&cover + &at_the_end).premium_term(&r))?;
    page.answer("premium[case=year_end]", level.net_premium());

    page.step("Rising amounts only change the size of each jump. The answer is the first premium.");
    let rising =
        Policy::new(cover.increasing() + at_the_end).premiums(annuity_due().term(r).increasing());
    page.answer("premium[case=increasing]", life.price(rising)?.net_premium());
    Ok(())
}

/// mereu-nesbitt: A death benefit whose cost is level
pub fn nesbitt(page: &mut Page) -> Result<()> {
    page.problem(
        r"A policy from age {x} matures for {K} after {n} years, at {i}. Death pays $g$ times the reserve, and a sum that falls as
        mortality rises: $S/\mu$ at once, or $S/q$ at the end of the year, where $S$ is {S}. Find the yearly premium for $g$ from 0 to 2.",
    );
    let fund = Fund::declare(page, 20)?;
    let cost = page.given("S", 10, "yearly cost of the falling sum");
    let maturity = page.given("K", 1_000, "sum at the end of the term");
    let (life, n) = (fund.life()?, fund.years);
    let v = life.interest().v()?;

    page.step(
        r"Paid at once, the falling sum costs $S$ a year whatever the age. It is a continuous annuity, valued on the columns for $g$.
        Paid at the end of the year, it costs $v S$ out of each premium. The rest saves for $K$ as if the death rates were $(1 - g) q$,
        which are negative when $g$ is above 1.",
    );
    let multiples = [0.0, 0.5, 1.0, 2.0];
    let (mut continuous, mut discrete) = (Vec::new(), Vec::new());
    for g in multiples {
        let columns = fund.columns(g)?;
        let table = (columns.table.clone())
            .computed("D_bar", ["mu", "D"], |[mu, d]| columns.exposure(1.0, &mu, &d))?
            .forward("saved", 0, ["mu"], |[mu], before| {
                Ok((before + 1) / (&v * (1 - (1.0 - g) * (1 - (-mu).exp()))))
            })?;
        let outgo = &cost * table.total("D_bar")? + &maturity * columns.discounted(&n.into())?;
        continuous.push(outgo / table.get("N", 0)?);
        discrete.push(&v * &cost + &maturity / table.get("saved", n - 1)?);
    }
    let premiums = Schedule::new("Premiums")
        .column("g", multiples)
        .column("continuous_premium", continuous)
        .column("discrete_premium", discrete);
    page.answers(&premiums, "{column}[g={g}]");

    let insured = life.clone();
    let rule = DeathBenefit::new(move |time, _, reserve| {
        &cost / insured.force(time).unwrap_or(f64::NAN.into()) + 2 * reserve
    });
    let solved = life.price_linked(pure_endowment(n) * maturity, rule.at_death())?;
    page.check(
        "For twice the reserve, the differential equation agrees.",
        premiums.get("continuous_premium", 2)?,
        solved.premium(),
    );
    Ok(())
}

/// mereu-smith: Joint lives and rated lives in the same equation
pub fn smith(page: &mut Page) -> Result<()> {
    page.problem(
        r"With continuous premiums, let the reserve obey $V' = P + \delta V - \mu (a L - b V)$, and reach {K} after {n} years from age {x},
        where $L$ is {L} and interest {i}. Find $P$ for several $a$ and $b$. Then take {lives} such lives, each at {rating} times the standard
        force: what share of the reserve, added to $L$ at the first death, lets the standard table value the policy?",
    );
    let fund = Fund::declare(page, 20)?;
    let on_death = page.given("L", 1_000, "fixed sum on death");
    let maturity = page.given("K", 1_000, "sum at the end of the term");
    let lives = page.given("lives", 2, "number of lives");
    let rating = page.given("rating", 3, "multiple of the standard force");
    let rate = |a: &Quantity, b: f64| {
        let columns = fund.columns(1.0 - b)?;
        let table = columns
            .table
            .clone()
            .computed("D_bar", ["mu", "D"], |[mu, d]| columns.exposure(1.0, &mu, &d))?;
        Ok::<_, Error>(
            columns.benefits_from(0.0, &(a * &on_death), &maturity)? / table.total("D_bar")?,
        )
    };

    page.step(
        "This is Mereu's model with a sum of $a L$ and $g = 1 - b$. When $a = b$ the whole force is multiplied, as for the first death
        among that many equal lives, or for one life that is rated so.",
    );
    for (a, b) in [(1, 1.0), (1, 0.5), (2, 2.0), (3, 3.0), (1, 2.0)] {
        page.answer(&format!("premium_rate[a={a},b={b}]"), rate(&a.into(), b)?);
    }

    page.step(
        "The first death among the rated lives has $a$ times the standard force. If it also pays the share $g$ of the reserve, then
        $b = (1 - g) a$. The standard table serves when $b = 1$, with a sum of $a L$.",
    );
    let a = page.answer("rated_joint_a", lives * rating);
    let share = page.answer("rated_joint_reserve_fraction", 1 - 1 / &a);
    let premium = page.answer("rated_joint_premium_rate", rate(&a, 1.0)?);

    let table = LifeTable::gerber()
        .fractional_ages(FractionalAges::ConstantForce)
        .adjusted(Adjustment::scale_force(a))?;
    let first_death = Basis::new(table, fund.basis.interest()).life(&fund.age)?;
    let policy = Policy::new(fund.benefits(&on_death, &maturity)).continuous_premiums();
    let solved = first_death.price_linked(policy, DeathBenefit::plus_reserve(share).at_death())?;
    page.check("Solving the equation at the multiplied force agrees.", premium, solved.premium());
    Ok(())
}
