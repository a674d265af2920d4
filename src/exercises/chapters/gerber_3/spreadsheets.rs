//! The spreadsheet exercises.

use crate::prelude::*;

/// The ages of the Illustrative Life Table, each with its death rate.
fn death_rates(title: &str) -> Result<Schedule> {
    let table = LifeTable::gerber();
    let ages = Schedule::new(title).column("x", table.ages());
    ages.computed_as("q", Format::Decimals(6), ["x"], |[x]| table.lifetime(x)?.q(1))
}

/// gerber-3-s01: Whole life premiums by recursion
pub fn s01(page: &mut Page) -> Result<()> {
    page.problem(
        "Use the recursion from one age to the next to find $A_x$ at every age of the Illustrative Life
        Table, first at {i}. Then draw it against age for 0, 2.5%, 5%, 7.5% and 10%.",
    );
    let i = page.rate("i", 0.05, "effective rate of interest for the first column");

    page.step(
        "After one year the insurer pays 1 for a death, or holds the next premium for a survivor:
        $A_x = v (q_x + p_x A_{x+1})$. Nobody outlives the last age, so nothing is needed beyond it. Start
        there, and fill each column upwards.",
    );
    let add_column = |table: Schedule, name: &str, i: Quantity| {
        table.backward(name, 0, ["q"], |[q], next| Ok((&q + (1 - &q) * next) / (1 + &i)))
    };
    let mut premiums = add_column(death_rates("Whole life premiums")?, "A", i)?;
    let rates = [0.0, 0.025, 0.05, 0.075, 0.1];
    let names = rates.map(|rate| format!("i={rate}"));
    for (name, rate) in names.iter().zip(rates) {
        premiums = add_column(premiums, name, rate.into())?;
    }
    page.answers(&premiums, "A[x={x}]");
    for name in &names {
        page.answers_in(&premiums, name, "A[x={x},{column}]");
    }

    page.step(
        "Without interest the premium is 1, since everyone dies. Interest matters most to the young, whose
        claims are furthest away. The dip after age 0 comes from the deaths of infants.",
    );
    let curves = premiums.chart_of(&names.each_ref().map(String::as_str))?;
    page.show(curves.axes("age", "net single premium"));
    Ok(())
}

/// gerber-3-s02: Increasing insurances by recursion
pub fn s02(page: &mut Page) -> Result<()> {
    page.problem(
        "Tabulate $(IA)_x$ by recursion for every age of the Illustrative Life Table, at {i}.",
    );
    let i = page.rate("i", 0.05, "effective rate of interest");
    let interest = Interest::effective(i)?;
    let v = page.show(interest.v()?);

    page.step(
        "The cover 1, 2, 3 is a level cover of 1, and an increasing one that starts a year later if the life
        gets that far: $(IA)_x = A_x + v p_x (IA)_{x+1}$. Putting in the recursion for $A_x$ gives the
        book's form of this. Fill both columns upwards from the last age.",
    );
    let premiums = death_rates("Level and increasing insurances")?
        .backward("A", 0, ["q"], |[q], next| Ok(&v * (&q + (1 - &q) * next)))?
        .backward("IA", 0, ["q", "A"], |[q, level], next| Ok(level + &v * (1 - q) * next))?;
    page.answers(&premiums, "IA[x={x}]");

    page.step("The young are paid much, but late; the old are paid soon, but little. The peak lies between.");
    page.show(
        premiums
            .chart_of(&["IA"])?
            .titled("Increasing whole life insurance")
            .axes("age", "premium"),
    );

    let direct =
        Basis::new(LifeTable::gerber(), interest).life(40)?.value(insurance().increasing())?;
    page.check("At age 40 the commutation columns agree.", premiums.get("IA", 40)?, direct);
    Ok(())
}

/// gerber-3-s03: A term insurance that grows at a compound rate
pub fn s03(page: &mut Page) -> Result<()> {
    page.problem(
        "A term insurance for {n} years pays at the end of the year of death. The sum insured starts at 1
        and grows by {g} a year. Find the net single premium at age {x}, and then at every age, on the
        Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 25, "age at issue");
    let n = page.given("n", 20, "term in years");
    let g = page.rate("g", 0.06, "yearly growth of the sum insured");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(&i)?).life(&x)?;

    page.step(
        r"A death in year $k$ costs $(1 + g)^{k-1} v^k$. Growth and discount are both compound, so they merge
        into one rate $j$, with $1 + j = (1 + i)/(1 + g)$. It is negative when growth outruns interest,
        and that does no harm.",
    );
    let j = page.find("j", ((1 + &i) / (1 + &g) - 1).shown_as(Format::Percent));

    page.step("The cover is then a level one at the rate $j$, less the one year of growth too many in that.");
    let merged = Basis::new(LifeTable::gerber(), Interest::effective(j)?);
    let premium_at = |age: Quantity| Ok(merged.life(age)?.value(insurance().term(&n))? / (1 + &g));
    let premium = page.answer("premium", premium_at(x)?);
    page.check(
        "Adding up the years one by one agrees.",
        premium,
        life.value(insurance().term(&n).growing(&g))?,
    );

    page.step(
        "One set of columns now serves every age. The premium peaks where most lives die within the term,
        but late enough for the sum insured to have grown.",
    );
    let premiums = Schedule::new("Premium by age at issue")
        .column("x", LifeTable::gerber().ages())
        .computed("premium", ["x"], |[age]| premium_at(age))?;
    page.answers(&premiums, "premium[x={x}]");
    page.show(premiums.chart().axes("age at issue", "net single premium"));
    Ok(())
}

/// gerber-3-s04: A decreasing insurance to age 100
pub fn s04(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} is insured for as many units as it has years to go to age 100, and the sum falls by
        1 on each birthday. It is paid at the moment of death. Find the net single premium on the
        Illustrative Life Table at {i}, in a model that works for any age and rate.",
    );
    let x = page.given("x", 50, "age at issue");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let premium = |age: Quantity, rate: Quantity| {
        let life = Basis::new(LifeTable::gerber(), Interest::effective(rate)?).life(&age)?;
        life.value(insurance().term(100 - age).decreasing().at_death())
    };

    page.step(
        r"The sum is level within each year, so with uniform deaths paying at once multiplies each year's
        cost by $i/\delta$; the bar on a column includes that factor. A cover of $n$ that loses 1 a year is
        $n \bar{M}_x$ less each later $\bar{M}$, and the column $\bar{R}$ holds their sums. Looking these up
        by age keeps the model live.",
    );
    let value = page.show(premium(x, i)?);
    page.answer("premium", value);

    page.step("The book gives two cases by which to test such a model.");
    let cases = Schedule::new("Test cases")
        .column("x", [50, 25])
        .column_as("i", Format::Percent, [0.05, 0.06])
        .computed("premium", ["x", "i"], |[age, rate]| premium(age, rate))?;
    page.answers(&cases, "premium[x={x},i={i}]");
    Ok(())
}

/// gerber-3-s05: How the variance depends on interest
pub fn s05(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} has whole life cover of {S}, paid at the end of the year of death. On the
        Illustrative Life Table, draw the variance of its present value against the rate of interest, from
        0 to 25% in steps of 0.5%.",
    );
    let x = page.given("x", 35, "age at issue");
    let sum = page.given("S", 1000, "sum insured");
    let lifetime = LifeTable::gerber().lifetime(x)?;

    page.step("Interest does not change when the life dies, so list the chance of each year of death once.");
    let deaths = Schedule::new("Year of death").column("year", 1..=100).computed(
        "probability",
        ["year"],
        |[year]| lifetime.deferred_q(year - 1, 1),
    )?;
    page.show(&deaths);

    page.step(
        r"For each rate, the mean $A_x$ is the average of $v^{K+1}$ over that list, and the variance is the
        average squared distance from it. By hand one would take ${}^2A_x - A_x^2$, with ${}^2A_x$ the premium
        at twice the force of interest. That is equal, but near $i = 0$ it subtracts almost equal numbers.",
    );
    let mean = |i: Quantity| deaths.sum_over(["year", "probability"], |[t, f]| f / (1 + &i).pow(t));
    let spread = |i: Quantity, a: Quantity| {
        deaths.sum_over(["year", "probability"], |[t, f]| f * ((1 + &i).pow(-t) - &a).pow(2))
    };
    let variances = Schedule::new("Variance by rate of interest")
        .column_as("i", Format::Percent, (0..=50).map(|step| f64::from(step) / 200.0))
        .computed("A", ["i"], |[i]| mean(i))?
        .computed_as("variance", Format::Money, ["i", "A"], |[i, a]| {
            Ok(sum.pow(2) * spread(i, a)?)
        })?;
    page.answers(&variances, "variance[i={i}]");

    page.step(
        "Without interest the time of death does not matter, and there is no risk. At high rates nearly
        every claim is worth little, and the variance falls again.",
    );
    page.show(variances.chart_of(&["variance"])?.axes("rate of interest", "variance"));

    let z = lifetime.at_interest(Interest::effective(0.05)?).present_value(insurance() * sum)?;
    page.check(
        "At 5% the difference of moments agrees.",
        variances.get("variance", 0.05)?,
        z.variance()?,
    );
    Ok(())
}
