//! The spreadsheet exercises.

use crate::prelude::*;

/// gerber-6-s01: Whole life reserves at three rates of interest
pub fn s01(page: &mut Page) -> Result<()> {
    page.problem(
        "Tabulate and draw the reserve of whole life insurance of 1, issued at age {x}, on the Illustrative Life
        Table at 4%, 6% and 8%.",
    );
    let x = page.given("x", 30, "age at issue");
    let (table, years) = (LifeTable::gerber(), page.count(&(100 - &x))?);
    let death_rate = |[t]: [Quantity; 1]| table.lifetime(&x + t)?.q(1);
    let mut reserves = Schedule::new("Whole life reserves").column("t", 0..years).computed_as(
        "q",
        Format::Decimals(6),
        ["t"],
        death_rate,
    )?;

    page.step(
        r"The reserve is $1 - \ddot a_{x+t} / \ddot a_x$, so one column of annuities serves each rate. Fill it from the
        last age upwards, by $\ddot a = 1 + v p \ddot a_{next}$.",
    );
    let rates = [0.04, 0.06, 0.08];
    let names = rates.map(|rate| format!("i={rate}"));
    for (name, rate) in names.iter().zip(rates) {
        let annuity = format!("annuity at {rate}");
        reserves = reserves
            .backward(&annuity, 0, ["q"], |[q], next| Ok(1 + (1 - q) * next / (1.0 + rate)))?;
        let at_issue = reserves.get(&annuity, 0)?;
        reserves = reserves.computed_as(name, Format::Decimals(6), [&annuity], |[left]| {
            Ok(1 - left / &at_issue)
        })?;
    }
    for name in &names {
        page.answers_in(&reserves, name, "reserve[{column},t={t}]");
    }

    page.step("The more the reserve will earn, the less of it is needed now. At every rate it ends close to the sum insured.");
    page.show(
        reserves
            .chart_of(&names.each_ref().map(String::as_str))?
            .axes("years since issue", "reserve"),
    );
    let policy = Basis::new(&table, Interest::effective(0.04)?).life(&x)?.price(insurance())?;
    page.check(
        "The prospective reserve at 4% agrees after a year.",
        reserves.get("i=0.04", 1)?,
        policy.reserve(1)?,
    );
    Ok(())
}

/// gerber-6-s02: How interest moves the savings premium
pub fn s02(page: &mut Page) -> Result<()> {
    page.problem(
        "An endowment of 1 for {n} years is issued at age {x}, on the Illustrative Life Table. Split its premium into
        savings and risk for each year, at {i_1}, {i_2}, {i_3} and {i_4}, and draw the savings premiums.",
    );
    let x = page.given("x", 50, "age at issue");
    let n = page.given("n", 10, "term in years");
    let rates = [("i_1", 0.01), ("i_2", 0.04), ("i_3", 0.06), ("i_4", 0.07)];

    page.step(
        "The savings premium takes the reserve from one anniversary to the next, and the risk premium insures the rest
        of the sum for a year. There is one table for each rate, in order.",
    );
    let mut savings = Schedule::new("Savings premiums").column("k", 0..page.count(&n)?);
    for (name, rate) in rates {
        let i = page.rate(name, rate, "effective rate of interest");
        let label = format!("i={}", page.fixed(&i));
        let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(&x)?;
        let split = life.price(endowment(&n))?.net().premium_split()?;
        page.answers_in(
            &split,
            "savings_premium",
            &format!("savings_premium[{label},k={{duration}}]"),
        );
        page.answers_in(&split, "risk_premium", &format!("risk_premium[{label},k={{duration}}]"));
        savings = savings.column(&label, split.cells("savings_premium")?);
    }

    page.step(
        "Higher interest does more of the saving, so the curves shift down. The risk premium hardly moves, because the
        amount at risk is much the same at any rate.",
    );
    page.show(savings.chart().axes("k", "savings premium"));
    Ok(())
}

/// gerber-6-s03: Gains from higher interest
pub fn s03(page: &mut Page) -> Result<()> {
    page.problem(
        "Whole life insurance of {S} is issued at age {x}, on the Illustrative Life Table at {i}. For five years the
        insurer earns {earned}, and the life survives. Find each year's gain from savings and from risk, and what the
        gains accumulate to. What rate would make that {target}?",
    );
    let sum = page.given("S", 10_000, "sum insured");
    let x = page.given("x", 30, "age at issue");
    let i = page.rate("i", 0.05, "rate of interest in the premium");
    let earned = page.rate("earned", 0.06, "rate that is earned");
    let target = page.given("target", 400, "accumulated gain that is wanted");
    let policy = Basis::new(LifeTable::gerber(), Interest::effective(&i)?)
        .life(x)?
        .price(insurance() * &sum)?;

    page.step(
        "The savings part holds $v V_{k+1}$ through the year, and gains the extra interest on that. The risk part has no
        claim to pay, so it gains the whole risk premium, with interest.",
    );
    let years = Schedule::new("Gains, if the life survives")
        .column("year", 1..=5)
        .computed("saved", ["year"], |[year]| Ok(policy.reserve(year)? / (1 + &i)))?
        .computed("risk_premium", ["year", "saved"], |[year, saved]| {
            Ok(policy.life().since(year - 1)?.q(1)? * (&sum / (1 + &i) - saved))
        })?;
    let gains_at = |rate: &Quantity| {
        years
            .clone()
            .computed("savings_gain", ["saved"], |[saved]| Ok(saved * (rate - &i)))?
            .computed("risk_gain", ["risk_premium"], |[premium]| Ok(premium * (1 + rate)))?
            .computed("gain", ["savings_gain", "risk_gain"], |[savings, risk]| Ok(savings + risk))
    };
    let gain =
        |saved: Quantity, risk: Quantity, rate: &Quantity| saved * (rate - &i) + risk * (1 + rate);
    let accumulated = |rate: &Quantity| {
        years.sum_over(["year", "saved", "risk_premium"], |[year, saved, risk]| {
            gain(saved, risk, rate) * (1 + rate).pow(5 - year)
        })
    };
    let gains = gains_at(&earned)?;
    for name in ["savings_gain", "risk_gain", "gain"] {
        page.answers_in(&gains, name, "{column}[year={year}]");
    }
    page.show(gains.chart_of(&["savings_gain", "risk_gain"])?.bars().axes("year", "gain"));
    page.answer("accumulated_gain", accumulated(&earned)?);
    let direct = policy.net().technical_gains(Interest::effective(&earned)?)?;
    page.check(
        "The fund less the closing reserve gives the same last gain.",
        gains.get("gain", 5)?,
        direct.get("gain", 5)?,
    );

    page.step("The book's figures come out if the rate earned is 5.5%.");
    let lower = Quantity::from(0.055);
    for year in [1, 5] {
        let name = format!("gain[year={year},earned=0.055]");
        page.answer(
            &name,
            gain(years.get("saved", year)?, years.get("risk_premium", year)?, &lower),
        );
    }
    page.answer("accumulated_gain[earned=0.055]", accumulated(&lower)?);

    page.step("The reserve is still small, so it takes a very high rate to move the total much.");
    page.answer(
        "required_rate",
        solve("rate", -0.5..=5.0, |rate| Ok(accumulated(rate)? - &target))?,
    );
    Ok(())
}

/// gerber-6-s04: A flexible policy, used in two ways
pub fn s04(page: &mut Page) -> Result<()> {
    page.problem(
        "A flexible policy at age {x} starts with a sum of {S} and the whole life premium for it, on the Illustrative Life
        Table at {i}. The sum and the premium may each rise by {rise} a year, and the account must not go below 0. The
        insurer earns {earned}. Find its gains over five years from one holder who raises the sum at the least level
        cost and dies in the fifth year, and from another who raises the premium and survives.",
    );
    let x = page.given("x", 40, "age at issue");
    let sum = page.given("S", 100_000, "first sum insured");
    let i = page.rate("i", 0.05, "rate that is credited");
    let rise = page.rate("rise", 0.2, "greatest yearly rise");
    let earned = page.rate("earned", 0.055, "rate that the insurer earns");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(&i)?).life(x)?;
    let first = page.answer("first_premium", life.price(insurance() * &sum)?.net_premium());
    let rising = |start: &Quantity| (0..5).map(|k| start * (1 + &rise).pow(k)).collect::<Vec<_>>();

    page.step(
        "The first holder empties the account in five years. So the four later premiums are the net premium for the rising
        cover, less what the first premium has paid.",
    );
    let cover = insurance().amounts(rising(&sum)) - annuity_due().term(1) * &first;
    let covered = life.price(Policy::new(cover).premiums(annuity_due().defer(1).term(4)))?;
    page.answer("s1_level_premium", covered.net_premium());

    page.step(
        "Each year's gain is the account and the premium, with the interest earned, less what is owed at the end. That is
        the next account for four years, and then the claim.",
    );
    let gains = covered.net().technical_gains(Interest::effective(&earned)?)?;
    let outcome = |year| gains.get(if year < 5 { "gain" } else { "gain_on_death" }, year);
    let realised = (1..=5).map(outcome).collect::<Result<Vec<_>>>()?;
    let realised = Schedule::new("Gains from the first holder").column("year", 1..=5).column_as(
        "s1_gain",
        Format::Money,
        realised,
    );
    page.answers(&realised, "s1_gain[year={year}]");

    page.step("The second holder keeps the sum level. The account grows, so less is at risk, and more earns the extra interest.");
    let terms = UniversalLife::level([sum]).premiums(rising(&first));
    let account = life.account(&terms, Interest::effective(&i)?)?.schedule();
    let from = ["account_value", "cost_of_insurance"];
    let account = account.computed_as("s2_gain", Format::Money, from, |[value, cost]| {
        Ok((&value / (1 + &i) + cost) * (1 + &earned) - value)
    })?;
    page.answers(&account, "s2_gain[year={year}]");
    page.answer(
        "s2_present_value",
        account.sum_over(["year", "s2_gain"], |[year, gain]| gain / (1 + &earned).pow(year))?,
    );
    page.show(
        account
            .chart_of(&["premium", "account_value"])?
            .titled("The second holder's account")
            .axes("year", "amount"),
    );
    Ok(())
}
