//! Tables E.0 and E.1.

use super::formulas::illustrative;
use crate::prelude::*;

/// The ages, survivors and deaths of the Illustrative Life Table.
fn lives(title: &str) -> Result<Schedule> {
    let survivors = LifeTable::gerber().schedule().cells("l")?;
    Ok(Schedule::new(title)
        .column("x", 0..100)
        .column_as("l", Format::Decimals(0), &survivors[..100])
        .column_as("d", Format::Decimals(0), survivors.windows(2).map(|l| &l[0] - &l[1])))
}

/// gerber-e0: The Illustrative Life Table
pub fn e0(page: &mut Page) -> Result<()> {
    page.problem("From the survivors, rebuild the Illustrative Life Table at {i}: deaths, death rates, the annuity-due, and the first two moments of the whole life insurance.");
    let basis = illustrative(page)?;
    let v = page.show(basis.interest().v()?);

    page.step(
        r"Each of the last three columns follows from its own next row, upwards from the last age. The second moment is the
        insurance again, with $v^2$ for $v$. The book built its figures from rounded commutation columns, so its last digits differ.",
    );
    let table = lives("The Illustrative Life Table")?
        .computed_as("q", Format::Decimals(5), ["d", "l"], |[d, l]| Ok(d / l))?
        .backward("annuity_due", 0, ["q"], |[q], next| Ok(1 + &v * (1 - q) * next))?
        .backward("A", 0, ["q"], |[q], next| Ok(&v * (&q + (1 - &q) * next)))?
        .backward("A_second_moment", 0, ["q"], |[q], next| Ok(v.pow(2) * (&q + (1 - &q) * next)))?;
    page.answers(&table, "{column}[x={x}]");
    page.show(
        table
            .chart_of(&["q"])?
            .titled("Death rates")
            .log_scale()
            .axes("age", "death rate, on a logarithmic scale"),
    );
    page.check(
        "At age 40 the library's own columns agree.",
        table.get("A", 40)?,
        basis.life(40)?.value(insurance())?,
    );
    Ok(())
}

/// gerber-e1: Its commutation columns
pub fn e1(page: &mut Page) -> Result<()> {
    page.problem(
        "Build the commutation columns $D$, $N$, $C$ and $M$ of the Illustrative Life Table at {i}.",
    );
    let basis = illustrative(page)?;
    let v = page.show(basis.interest().v()?);

    page.step("Survivors are discounted from their birthday, and deaths from the end of their year. $N$ and $M$ add those up from the last age.");
    let columns = lives("Commutation columns")?
        .computed_as("D", Format::Decimals(1), ["x", "l"], |[x, l]| Ok(v.pow(x) * l))?
        .backward("N", 0, ["D"], |[d], later| Ok(d + later))?
        .computed_as("C", Format::Decimals(3), ["x", "d"], |[x, deaths]| Ok(v.pow(x + 1) * deaths))?
        .backward("M", 0, ["C"], |[c], later| Ok(c + later))?;
    for name in ["D", "N", "C", "M"] {
        page.answers_in(&columns, name, "{column}[x={x}]");
    }
    page.check(
        "At age 40 the library's own columns agree.",
        columns.get("M", 40)?,
        basis.commutation_columns()?.m(40)?,
    );
    Ok(())
}
