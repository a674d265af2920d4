//! The two discussions of the paper.

use super::tables::{STAGES, staged_model};
use super::term::{by_stage, triangle};
use crate::prelude::*;

/// ramsay-spectral: Transition probabilities by spectral projections
pub fn spectral(page: &mut Page) -> Result<()> {
    page.problem(
        "Seah and Shiu write the transition matrix as a sum of fixed matrices, each times one exponential.
        Find those matrices for $B$ = {B} and a force of {last} in stage 4, and from them the one-year probabilities.",
    );
    let b = page.given("B", 0.2, "force of mortality in stage 0");
    let last = page.given("last", 2.2, "force of mortality in stage 4");
    let model = staged_model(&b, last)?;

    page.step(r"No life goes back, so the matrix $M$ of intensities is triangular. Its eigenvalues are its diagonal, $-\alpha_k$.");
    let exits = by_stage("Total rate of leaving", 0, ["alpha"], |stage| {
        Ok([-model.intensity(stage, stage, 0)?])
    })?;
    page.answers(&exits, "alpha[stage={stage}]");

    page.step(
        r"If they all differ, $e^{tM} = \sum_k e^{-\alpha_k t} E_k$. The projection $E_k$ has an entry only where the
        path from the row's stage to the column's passes through $k$. That entry is the product of the forces of
        progression on the path, over the product of $\alpha_m - \alpha_k$ for its other stages $m$.",
    );
    let mut projections = Vec::new();
    for k in STAGES {
        let projection = model.projection(k)?;
        let mut table =
            Schedule::new(&format!("Projection for stage {k}")).column("row", 0..STAGES.len());
        for to in STAGES {
            table = table.column(&format!("col={to}"), &projection.cells(to)?[..STAGES.len()]);
        }
        page.answers(&table, &format!("projection[k={k},row={{row}},{{column}}]"));
        projections.push(table);
    }

    page.step(
        r"Weight each by $e^{-\alpha_k}$ and add. Large entries of opposite sign cancel here, which is why this route
        fails as two eigenvalues draw together, although the probabilities themselves stay well behaved.",
    );
    let alphas = exits.cells("alpha")?;
    let year = triangle("One-year probabilities", "col", |from, to| {
        let row = STAGES.iter().position(|stage| *stage == from).unwrap_or(0);
        projections
            .iter()
            .zip(&alphas)
            .map(|(e, alpha)| Ok((-alpha).exp() * e.get(&format!("col={to}"), row)?))
            .sum()
    })?;
    page.answers(&year, "transition[t=1,row={stage},{column}]");
    page.check(
        "The model's own probability agrees.",
        year.get("col=4", 0)?,
        model.start("0", 0)?.p("4", 1)?,
    );
    Ok(())
}

/// ramsay-smith: Whole life premiums by reducing a matrix
pub fn smith(page: &mut Page) -> Result<()> {
    page.problem(
        "Smith finds whole life values from a linear system, with no differential equation. Follow him for
        $B$ = {B} at {i}, and find the continuous and the discrete premium for a sum of {S} in each stage.",
    );
    let b = page.given("B", 0.005, "force of mortality in stage 0");
    let i = page.rate("i", 0.055, "effective rate of interest");
    let sum = page.given("S", 1000, "sum insured");
    let (model, interest) = (staged_model(&b, 1.1)?, Interest::effective(i)?);
    let (delta, v) = (page.answer("force_of_interest", interest.delta()?), interest.v()?);
    let with_deaths =
        |table: Schedule, entry: &dyn Fn(&str) -> Result<Quantity>| -> Result<Schedule> {
            Ok(table.column("col=5", STAGES.into_iter().map(entry).collect::<Result<Vec<_>>>()?))
        };
    let reduced = |title: &str, m: Frequency| {
        by_stage(title, 0, ["col=5", "col=6"], |stage| {
            let life = model.start(stage, 0)?.at_interest(&interest);
            Ok([
                -life.value(insurance().per_year(m).while_in(STAGES))?,
                life.value(annuity_due().per_year(m).while_in(STAGES))?,
            ])
        })
    };

    page.step(
        r"A whole life value does not change with time, so set the slope in Thiele's equation to 0. What is left
        is linear: $\delta + \alpha_j$ on the diagonal, minus the force of progression beside it, and minus the force
        of mortality in a last column for the benefit.",
    );
    let m = triangle("Coefficients M", "col", |from, to| {
        Ok(f64::from(from == to) * &delta - model.intensity(from, to, 0)?)
    })?;
    page.answers(
        &with_deaths(m, &|from| Ok(-model.intensity(from, "dead", 0)?))?,
        "m[row={stage},{column}]",
    );

    page.step(
        "Add a column of ones for the annuity, and reduce the first five columns to the identity, as the library
        does for any model with constant forces. Column 5 becomes minus the insurance, and column 6 the annuity.",
    );
    let continuous = reduced("M, reduced", Frequency::Continuous)?;
    page.answers(&continuous, "m_reduced[row={stage},{column}]");

    page.step("For yearly payments, the matrix $F$ of one-year probabilities, discounted, takes the place of the forces.");
    let discounted =
        |from: &str, to: &str| -> Result<Quantity> { Ok(&v * model.start(from, 0)?.p(to, 1)?) };
    let f = with_deaths(triangle("Discounted probabilities F", "col", discounted)?, &|from| {
        discounted(from, "dead")
    })?;
    page.answers(&f, "f[row={stage},{column}]");

    page.step("A value is the same at both ends of the year. Gathering it on one side takes 1 off the diagonal. Then reduce as before.");
    let diagonal = by_stage("Diagonal of F, less 1", 0, ["f_prime"], |stage| {
        Ok([discounted(stage, stage)? - 1])
    })?;
    page.answers(&diagonal, "f_prime[row={stage},col={stage}]");
    let discrete = reduced("F, reduced", 1.into())?;
    page.answers(&discrete, "f_reduced[row={stage},{column}]");

    page.step(
        "Each premium is minus column 5 over column 6. They are the rows for this $B$ in Tables 1 and 5.",
    );
    let mut premiums = Schedule::new("Yearly premiums").column("stage", 0..STAGES.len());
    for (name, table) in [("continuous_premium", continuous), ("discrete_premium", discrete)] {
        let pairs = table.cells("col=5")?.into_iter().zip(table.cells("col=6")?);
        premiums = premiums.column_as(
            name,
            Format::Decimals(2),
            pairs.map(|(cover, annuity)| -&sum * cover / annuity),
        );
    }
    page.answers(&premiums, "{column}[stage={stage}]");
    Ok(())
}
