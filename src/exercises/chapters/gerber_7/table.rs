//! Table E.2.

use crate::prelude::*;

/// gerber-e2: The Illustrative Service Table
pub fn e2(page: &mut Page) -> Result<()> {
    page.problem(
        "The Illustrative Service Table follows 100,000 employees from age 30 until the last has left, by
        four causes that we read as death, withdrawal, disability and retirement. Rebuild its column of lives,
        and find the yearly rates at ages 40 and 60, and how an employee aged 30 will leave in the end.",
    );
    let model = Decrements::gerber()?;

    page.step(
        "The lives at each age are those of the year before, less the exits by all four causes.",
    );
    let table = model.schedule()?;
    page.answers_in(&table, "l", "l[x={age}]");

    page.step("A cause's yearly rate is its exits over the lives at the start of the year.");
    let causes = model.causes();
    for age in [40, 60] {
        let mut rates = Vec::new();
        for cause in &causes {
            rates.push(table.get(cause, age)? / table.get("l", age)?);
        }
        let rates = Schedule::new(&format!("Rates at age {age}"))
            .rows_named("cause", &causes)
            .column("j", 1..=4)
            .column("q", rates);
        page.answers(&rates, &format!("q[x={age},j={{j}}]"));
    }

    page.step(
        "Everybody leaves by age 71, so the total of a column, over the lives at 30, is the chance of that
        cause. Most withdraw within a few years, and only about one in five stays to retire.",
    );
    let mut chances = Vec::new();
    for cause in &causes {
        chances.push(table.total(cause)? / table.get("l", 30)?);
    }
    let ends = Schedule::new("How an employee aged 30 leaves")
        .rows_named("cause", &causes)
        .column("j", 1..=4)
        .column("exit_probability", chances);
    page.answers(&ends, "exit_probability[x=30,j={j}]");
    page.check("The four chances add up to 1.", ends.total("exit_probability")?, 1);
    page.show(
        table
            .chart_of(&["death", "withdrawal", "disability", "retirement"])?
            .titled("Exits by cause")
            .axes("age", "exits"),
    );
    Ok(())
}
