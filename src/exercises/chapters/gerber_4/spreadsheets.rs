//! The spreadsheet exercises.

use super::sections::{between_ages, illustrative};
use crate::prelude::*;

/// The Illustrative Life Table's ages from one on, each with its death rate.
fn ages_from(first: u32, title: &str) -> Result<Schedule> {
    let table = LifeTable::gerber();
    Schedule::new(title).column("x", first..100).computed_as(
        "q",
        Format::Decimals(6),
        ["x"],
        |[x]| table.lifetime(x)?.q(1),
    )
}

/// gerber-4-s01: Annuities by recursion
pub fn s01(page: &mut Page) -> Result<()> {
    page.problem(r"Find $\ddot{a}_x$ by recursion at every age of the Illustrative Life Table, at {i}. Then draw it for 0, 2.5%, 5%, 7.5% and 10%.");
    let i = page.rate("i", 0.05, "effective rate of interest for the first column");

    page.step(r"Pay 1 now, and hold next year's annuity for a survivor: $\ddot{a}_x = 1 + v\,p_x\,\ddot{a}_{x+1}$. Fill each column upwards from the last age.");
    let add = |table: Schedule, name: &str, i: Quantity| {
        table.backward(name, 0, ["q"], |[q], next| Ok(1 + (1 - q) * next / (1 + &i)))
    };
    let mut annuities = add(ages_from(0, "Whole life annuities-due")?, "annuity_due", i)?;
    let rates = [0.0, 0.025, 0.05, 0.075, 0.1];
    let names = rates.map(|rate| format!("i={rate}"));
    for (name, rate) in names.iter().zip(rates) {
        annuities = add(annuities, name, rate.into())?;
    }
    page.answers(&annuities, "annuity_due[x={x}]");
    for name in &names {
        page.answers_in(&annuities, name, "annuity_due[x={x},{column}]");
    }

    page.step("Without interest the annuity counts the payments. With it, no annuity exceeds the perpetuity $1/d$, so the curves are nearly flat at young ages.");
    page.show(annuities.chart_of(&names.each_ref().map(String::as_str))?.axes("age", "annuity"));
    Ok(())
}

/// gerber-4-s02: Matching a settlement that ends at death
pub fn s02(page: &mut Page) -> Result<()> {
    page.problem(
        "In mid-1994 an insurer owes the amounts below on the next six anniversaries, but only while the claimant lives. The
        claimant is 40, and has a constant added to the force of the Illustrative Life Table that leaves an expectation of {e}
        years. What do the bonds cost, each with a face amount of {F}, that meet the expected payments?",
    );
    let e = page.given("e", 10, "complete expectation of life");
    let face = page.given("F", 10_000, "face amount of one bond");

    page.step("First find the extra force. With uniform deaths, the complete expectation is the curtate one and half a year.");
    let standard =
        ages_from(40, "Standard survival")?
            .forward("survival", 1, ["q"], |[q], before| Ok(before * (1 - q)))?;
    let curtate =
        |c: &Quantity| standard.sum_over(["x", "survival"], |[x, p]| p * (-c * (x - 39)).exp());
    let c = page.show(solve("c", 0.0..=5.0, |c| Ok(curtate(c)? + 0.5 - &e))?);
    let claimant = LifeTable::gerber()
        .adjusted(Adjustment::add_force(c))?
        .named("The claimant")
        .lifetime(40)?;

    page.step(
        "Weight each amount by the chance that it is paid. Then work back from the last year, keeping count of the coupons from
        bonds already bought: in each year, the maturing bonds must supply the rest.",
    );
    let hedge = Schedule::new("Expected payments and bonds")
        .column("maturity", 1995..=2000)
        .column("owed", [50_000, 60_000, 75_000, 100_000, 125_000, 200_000])
        .column_as("coupon", Format::Percent, [0.0425, 0.07875, 0.055, 0.0525, 0.06875, 0.07875])
        .column("price", [9870, 10_180, 9600, 9210, 9740, 10_120])
        .computed("expected", ["maturity", "owed"], |[year, owed]| {
            Ok(owed * claimant.p(year - 1994)?)
        })?
        .backward("coupons", 0, ["expected", "coupon"], |[due, rate], later| {
            Ok(later + (due - later) * &rate / (1 + &rate))
        })?
        .computed("bonds", ["expected", "coupons"], |[due, coupons]| Ok((due - coupons) / &face))?
        .computed_as("cost", Format::Money, ["bonds", "price"], |[bonds, price]| {
            Ok(bonds * price)
        })?;
    page.answers(&hedge, "bonds[maturity={maturity}]");
    page.answer("market_value", hedge.total("cost")?);
    Ok(())
}

/// gerber-4-s03: Extra mortality and an annuity's variance
pub fn s03(page: &mut Page) -> Result<()> {
    page.problem(
        "For its first {n} years, a life aged 50 has $c$ added to the force of the Illustrative Life Table. The force of interest
        is {delta}. Draw the variance of its annuity-immediate for $c$ from −0.01 to 0.01.",
    );
    let n = page.given("n", 15, "years of the extra force");
    let delta = page.given("delta", 0.04, "force of interest");
    let interest = Interest::force(delta)?;
    let (v, d) = (interest.v()?, interest.d()?);

    page.step(
        r"The first payment is certain in an annuity-due, so both annuities have the variance $({}^2A - A^2)/d^2$. The moments are sums
        over the year of death, whose probabilities are differences of ${}_kp_{50}\,e^{-c \min(k, n)}$.",
    );
    let standard = LifeTable::gerber().lifetime(50)?;
    let years = Schedule::new("Standard survival from 50")
        .column("k", 0..50)
        .computed("start", ["k"], |[k]| standard.p(k))?
        .computed("end", ["k"], |[k]| standard.p(k + 1))?
        .computed("extra before", ["k"], |[k]| Ok(k.min(&n)))?
        .computed("extra after", ["k"], |[k]| Ok((k + 1).min(&n)))?;
    let moment = |c: &Quantity, power: i32| {
        years.sum_over(
            ["k", "start", "end", "extra before", "extra after"],
            |[k, start, end, before, after]| {
                v.pow(power * (k + 1)) * (start * (-c * before).exp() - end * (-c * after).exp())
            },
        )
    };
    let variances = Schedule::new("Variance by extra force")
        .column("c", [-0.01, -0.005, 0.0, 0.005, 0.01])
        .computed("A", ["c"], |[c]| moment(&c, 1))?
        .computed("second moment", ["c"], |[c]| moment(&c, 2))?
        .computed("variance", ["A", "second moment"], |[first, second]| {
            Ok((second - first.pow(2)) / d.pow(2))
        })?;
    page.answers(&variances, "variance[c={c}]");

    page.step(
        "Early deaths are the outcomes furthest from the mean, so more of them widen the spread. At $c = -0.01$ the first death
        rates are negative. That is arithmetic and no longer probability, and an adjusted table allows it only when asked.",
    );
    page.show(variances.chart_of(&["variance"])?.axes("extra force", "variance"));
    let lighter = Adjustment::add_force(-0.01).between_ages(50, 50 + n).allowing_negative_rates();
    let life =
        Basis::new(LifeTable::gerber().adjusted(lighter)?.named("gerber, lighter"), interest)
            .life(50)?;
    page.check(
        "The adjusted table agrees.",
        variances.get("variance", -0.01)?,
        life.present_value(annuity_immediate())?.variance()?,
    );
    Ok(())
}

/// gerber-4-s04: A calculator for ages between birthdays
pub fn s04(page: &mut Page) -> Result<()> {
    page.problem(
        "Build a model for the whole life insurance and the annuity-due paid $m$ times a year, at any age, on the Illustrative Life
        Table. Run it at age 24.5, half-yearly, at {i}; and at 30.25, monthly, at {j}.",
    );
    let first = illustrative(page)?;
    let second = Basis::new(
        LifeTable::gerber(),
        Interest::effective(page.rate("j", 0.06, "rate for the second case"))?,
    );

    page.step(
        r"Uniform deaths make a yearly value between birthdays a weighted mean of those at them. The book then applies $\alpha$ and
        $\beta$, which hold exactly only from a birthday. So the exact annuity is a little different.",
    );
    for (basis, x, u, m, rate) in [(first, 24, 0.5, 2, 0.05), (second, 30, 0.25, 12, 0.06)] {
        let (age, younger, older) = (f64::from(x) + u, basis.life(x)?, basis.life(x + 1)?);
        let between = |contract: Contract| -> Result<Quantity> {
            Ok(between_ages(
                &u.into(),
                &younger.q(1)?,
                &younger.value(&contract)?,
                &older.value(&contract)?,
            ))
        };
        let (alpha, beta) = (basis.interest().alpha(m)?, basis.interest().beta(m)?);
        page.answer(&format!("A[x={age},i={rate}]"), between(insurance())?);
        page.answer(
            &format!("annuity_due[x={age},m={m},i={rate}]"),
            alpha * between(annuity_due())? - beta,
        );
        page.answer(
            &format!("annuity_due_exact[x={age},m={m},i={rate}]"),
            basis.life(age)?.value(annuity_due().per_year(m))?,
        );
    }
    Ok(())
}

/// gerber-4-s05: Simulating an annuity
pub fn s05(page: &mut Page) -> Result<()> {
    page.problem(
        "Simulate the present value of a whole life annuity-due for 200 lives aged 40, on the Illustrative Life Table at {i}. Compare
        the sample's mean and variance with the true ones.",
    );
    let life = illustrative(page)?.life(40)?;
    let (v, d) = (life.interest().v()?, life.interest().d()?);

    page.step(
        r"In theory the mean is $\ddot{a}_{40}$, and the variance is that of the insurance over $d^2$.",
    );
    page.answer("mean", life.value(annuity_due())?);
    page.answer("variance", life.present_value(insurance())?.variance()? / d.pow(2));

    page.step(
        "To draw a lifetime, take a uniform random number and count the birthdays that a life reaches with a higher probability.
        Each such birthday brings one payment. The random numbers come from a fixed seed, so the sheet does not change by itself.",
    );
    let survival =
        Schedule::new("Survival from 40")
            .column("k", 0..60)
            .computed("p", ["k"], |[k]| life.p(k))?;
    let uniform = Basis::new(Law::de_moivre(1)?, Interest::effective(0)?)
        .life(0)?
        .present_value(insurance())?
        .simulate(200, 1)?;
    let sample = Schedule::new("The sample")
        .column("draw", 1..=200)
        .column("random", uniform.cells("lifetime")?.iter().map(|draw| draw.round(6).value()))
        .computed("payments", ["random"], |[random]| {
            survival.sum_over(["p"], |[p]| random.is_below(p))
        })?
        .computed("Y", ["payments"], |[payments]| Ok((1 - v.pow(payments)) / &d))?;
    page.show(sample.clone());
    let mean = page.find("sample mean", sample.total("Y")? / 200);
    page.find("sample variance", sample.sum_over(["Y"], |[y]| (y - &mean).pow(2))? / 199);

    page.step("The sample mean has a standard error of about 0.23. The variance is far less sure, since it rests on the few who die early.");
    Ok(())
}
