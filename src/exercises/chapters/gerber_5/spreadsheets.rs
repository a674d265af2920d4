//! The spreadsheet exercises.

use crate::prelude::*;

/// For each whole year k from now, the chance of being alive then and of dying in the year after.
fn survival_by_year(life: &Life, years: usize) -> Result<Schedule> {
    Schedule::new("Survival, year by year")
        .column("k", 0..years)
        .computed_as("alive", Format::Decimals(6), ["k"], |[k]| life.p(k))?
        .computed_as("dying", Format::Decimals(6), ["k"], |[k]| life.deferred_q(k, 1))
}

/// gerber-5-s01: The commutation columns for insurances
pub fn s01(page: &mut Page) -> Result<()> {
    page.problem(
        "Build the column $C_x$ of the Illustrative Life Table at {i}, for {l_0} births. Sum it from the
        last age upwards to get $M_x$, and sum that in the same way.",
    );
    let i = page.rate("i", 0.05, "effective rate of interest");
    let births = page.given("l_0", 10_000_000, "lives at age 0");
    let (table, v) = (LifeTable::gerber(), Interest::effective(i)?.v()?);
    let newborn = table.lifetime(0)?;

    page.step(
        "$C_x$ is the deaths at age $x$, discounted from the end of that year to age 0. Each sum is its own
        row's entry plus the sum below. The second sum values increasing insurances, and is usually called $R_x$.",
    );
    let columns = Schedule::new("Commutation columns")
        .column("x", table.ages())
        .computed_as("c", Format::Decimals(3), ["x"], |[x]| {
            Ok(&births * v.pow(&x + 1) * newborn.deferred_q(x, 1)?)
        })?
        .backward("m", 0, ["c"], |[c], below| Ok(c + below))?
        .backward("sum_of_m", 0, ["m"], |[m], below| Ok(m + below))?;
    page.answers(&columns, "{column}[x={x}]");
    page.show(
        columns.chart_of(&["c", "m", "sum_of_m"])?.log_scale().axes("age", "discounted deaths"),
    );
    Ok(())
}

/// gerber-5-s02: A policy that keeps pace with inflation
pub fn s02(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} buys whole life insurance of 1. From the second year on, the sum and the premium
        both grow by {j} a year. Find the first premium on the Illustrative Life Table, and draw it
        against interest from 5% to 8%.",
    );
    let x = page.given("x", 30, "age at issue");
    let j = page.rate("j", 0.06, "yearly growth");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(0.05)?).life(&x)?;
    let years = survival_by_year(&life, page.count(&(100 - x))?)?;

    page.step(
        "Year $k + 1$ has a sum of $(1 + j)^k$, and a premium of that times the first one. So the first
        premium is a ratio of two sums over the years, and no search is needed.",
    );
    let premiums = Schedule::new("First premium by rate of interest")
        .column_as("i", Format::Percent, [0.05, 0.06, 0.07, 0.08])
        .computed("initial_premium", ["i"], |[i]| {
            let value = |weight| {
                years.sum_over(["k", weight], |[k, chance]| ((1 + &j) / (1 + &i)).pow(k) * chance)
            };
            Ok(value("dying")? / (1 + &i) / value("alive")?)
        })?;
    page.answers(&premiums, "initial_premium[i={i}]");
    page.step(
        "Only interest in excess of the growth does any discounting, so the premium is high and falls fast.",
    );
    page.show(premiums.chart().axes("rate of interest", "first premium"));

    let policy =
        life.price(Policy::new(insurance().growing(&j)).premiums(annuity_due().growing(&j)))?;
    page.check(
        "Pricing the policy at 5% agrees.",
        premiums.get("initial_premium", 0.05)?,
        policy.net_premium(),
    );
    Ok(())
}

/// gerber-5-s03: Utility premiums by sum and by aversion to risk
pub fn s03(page: &mut Page) -> Result<()> {
    page.problem(
        "For term insurance of {n} years at age {x}, on the Illustrative Life Table at {i}, find the premium
        by exponential utility. Tabulate and draw its ratio to the net premium against the sum insured,
        for risk aversions from $10^{-4}$ to $10^{-8}$.",
    );
    let x = page.given("x", 40, "age at issue");
    let n = page.given("n", 10, "term in years");
    let i = page.rate("i", 0.04, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;
    let cover = insurance().term(&n);
    let rate = page.show(life.price(&cover)?.net_premium());

    page.step(
        "Each premium is the root of $E[e^{aL}] = 1$, a sum over the years of death and survival.",
    );
    let sums = [100_000, 500_000, 1_000_000, 5_000_000];
    let mut premiums = Schedule::new("Premiums").column("c", sums);
    let mut ratios = Schedule::new("Ratio to the net premium").column("c", sums);
    for power in 4..=8 {
        let (name, aversion) = (format!("a=1e-{power}"), 10f64.powi(-power));
        premiums = premiums.computed_as(&name, Format::Money, ["c"], |[sum]| {
            life.price(&cover * sum)?.utility_premium(aversion)
        })?;
        let ratio = premiums
            .cells(&name)?
            .into_iter()
            .zip(sums)
            .map(|(premium, sum)| premium / (sum * &rate));
        ratios = ratios.column_as(&name, Format::Decimals(4), ratio);
    }
    page.answers(&premiums, "premium[c={c},{column}]");
    page.answers(&ratios, "ratio_to_net[c={c},{column}]");

    page.step(
        "The ratio depends only on the product of the aversion and the sum. It levels off at the top, where
        one premium nearly covers a claim in the first year.",
    );
    page.show(ratios.chart().log_scale().axes("sum insured", "multiple of the net premium"));

    page.step(
        "Two of the book's figures belong to another policy: an endowment that runs a year longer.",
    );
    let longer = life.price(endowment(n + 1) * 500_000)?;
    page.answer("endowment_11_premium[c=500000,a=1e-5]", longer.utility_premium(1e-5)?);
    page.answer("endowment_11_premium[c=500000,a=1e-6]", longer.utility_premium(1e-6)?);
    Ok(())
}

/// gerber-5-s04: A child's policy
pub fn s04(page: &mut Page) -> Result<()> {
    page.problem(
        "A child aged {x} is insured for life, with premiums for life. A death in the first {r} years returns
        the premiums with interest; a later one pays {S}. Find the net premium on the Illustrative Life
        Table at {i}, and show that the death rates of those first years do not matter.",
    );
    let x = page.given("x", 10, "age at issue");
    let r = page.given("r", 5, "years before the full cover starts");
    let sum = page.given("S", 1_000, "sum insured");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let policy = Policy::new(insurance().defer(&r) * sum).refund_premiums_with_interest(&r, &i);
    let price =
        |table: LifeTable| Basis::new(table, Interest::effective(&i)?).life(&x)?.price(&policy);

    page.step(
        "The refund is a benefit in proportion to the premium, so equivalence is still a linear equation.",
    );
    let priced = price(LifeTable::gerber())?;
    let premium = page.answer("premium", priced.net_premium());

    page.step(
        "In the first years a death takes out just what that child paid in, so the policy is a savings
        account. The survivors gain and lose nothing by it. To see that, let nobody die in those years.",
    );
    let spared =
        LifeTable::gerber().adjusted(Adjustment::scale_rates(0).between_ages(&x, &x + &r))?;
    let again = page.answer("premium_without_early_mortality", price(spared)?.net_premium());
    page.check("The two premiums are the same.", premium, again);
    page.show(priced.reserves()?.chart().axes("years since issue", "reserve"));
    Ok(())
}

/// gerber-5-s05: Term insurance that rewards survival
pub fn s05(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} buys {S} of term insurance for {n} years, priced on the Illustrative Life Table at {i}.
        A survivor gets all the premiums back, accumulated at a rate $j$. Find the net premium for $j$
        from 5% to 9%.",
    );
    let x = page.given("x", 45, "age at issue");
    let n = page.given("n", 20, "term in years");
    let sum = page.given("S", 100_000, "sum insured");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;
    let (cover, premiums) = (insurance().term(&n) * sum, annuity_due().term(&n));

    page.step(
        "Premiums of 1 bring in the annuity, and cost a pure endowment of their accumulated amount. Only
        what the insurer keeps can pay for the claims.",
    );
    let claims = page.find("claims", life.value(&cover)?);
    let annuity = page.show(life.value(&premiums)?);
    let on_survival = page.show(life.value(pure_endowment(&n))?);
    let table = Schedule::new("Premium by the rate on the refund")
        .column_as("j", Format::Percent, [0.05, 0.06, 0.07, 0.08, 0.09])
        .computed("refund", ["j"], |[j]| Interest::effective(j)?.accumulated(&premiums))?
        .computed("kept", ["refund"], |[refund]| Ok(&annuity - &on_survival * refund))?
        .computed_as("premium", Format::Money, ["kept"], |[kept]| Ok(&claims / kept))?;
    page.answers(&table, "premium[j={j}]");

    page.step(
        "Where the insurer keeps less than nothing, the equation has only a negative root. No premium can
        pay for such a policy, and `price` refuses it.",
    );
    page.show(
        table
            .chart_of(&["kept"])?
            .titled("What is kept of premiums of 1")
            .axes("rate on the refund", "present value"),
    );
    Ok(())
}

/// gerber-5-s06: Saving for a pension
pub fn s06(page: &mut Page) -> Result<()> {
    page.problem(
        "From age {x}, a share of salary is saved at the start of each year, at {i}. From age {R} it is to pay
        a life annuity-due of {ratio} of the last salary; nothing is paid on earlier death. On the
        Illustrative Life Table, find and draw the share for salary growth from 3% to 7%.",
    );
    let x = page.given("x", 30, "age when saving starts");
    let retirement = page.given("R", 65, "age at retirement");
    let ratio = page.rate("ratio", 0.5, "pension as a share of the last salary");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(&i)?).life(&x)?;
    let n = page.find("n", retirement - x);
    let years = survival_by_year(&life, page.count(&n)?)?;

    page.step(
        "Take the first salary as 1, so that the last is $(1 + j)^{n-1}$. The share is a net premium: the
        value of the pension over the value of all the salaries.",
    );
    let pension = page.show(life.value(annuity_due().defer(&n))?);
    let shares = Schedule::new("Share of salary to save")
        .column_as("j", Format::Percent, (6..=14).map(|halves| f64::from(halves) / 200.0))
        .computed("salaries", ["j"], |[j]| {
            years.sum_over(["k", "alive"], |[k, alive]| ((1 + &j) / (1 + &i)).pow(k) * alive)
        })?
        .computed("saving_rate", ["j", "salaries"], |[j, salaries]| {
            Ok(&ratio * (1 + j).pow(&n - 1) * &pension / salaries)
        })?;
    page.answers(&shares, "saving_rate[j={j}]");

    page.step("Faster growth needs a larger share: the pension follows the last salary, but was saved from smaller ones.");
    page.show(shares.chart_of(&["saving_rate"])?.axes("growth of salary", "share saved"));
    Ok(())
}

/// gerber-5-s07: Premiums when mortality improves
pub fn s07(page: &mut Page) -> Result<()> {
    page.problem(
        "Each year every death rate is multiplied by {k}. Compare the whole life premium at age {x} on the
        Illustrative Life Table with that on the table of {t} years later, both at {i}.",
    );
    let k = page.probability("k", 0.99, "yearly factor on the death rates");
    let t = page.given("t", 10, "years of improvement");
    let x = page.given("x", 30, "age at issue");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let price =
        |table: LifeTable| Basis::new(table, Interest::effective(&i)?).life(&x)?.price(insurance());

    page.step("Scale every rate but the last, which stays 1 so that the table still ends.");
    let factor = page.find("factor", k.pow(t));
    let before = page.find("P_before", price(LifeTable::gerber())?.net_premium());
    let after = page.find(
        "P_after",
        price(LifeTable::gerber().adjusted(Adjustment::scale_rates(factor))?)?.net_premium(),
    );
    page.step(
        "The premium falls by less than the rates do, since every claim is still paid, only later.",
    );
    page.answer("premium_ratio", before / after);
    Ok(())
}
