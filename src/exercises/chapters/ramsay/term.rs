//! The functions of sections 3 to 5, on one set of numbers.

use super::tables::{STAGES, staged_model};
use crate::prelude::*;

/// One row for each stage from `first` on, and one column for each named figure.
pub(super) fn by_stage<const N: usize>(
    title: &str,
    first: usize,
    names: [&str; N],
    figures: impl Fn(&str) -> Result<[Quantity; N]>,
) -> Result<Schedule> {
    let rows: Vec<[Quantity; N]> =
        STAGES[first..].iter().map(|stage| figures(stage)).collect::<Result<_>>()?;
    let table = Schedule::new(title).column("stage", first..STAGES.len());
    Ok((0..N)
        .fold(table, |table, place| table.column(names[place], rows.iter().map(|row| &row[place]))))
}

/// One row for each stage, and a column `key=stage` for each stage that can be reached from it.
pub(super) fn triangle(
    title: &str,
    key: &str,
    entry: impl Fn(&str, &str) -> Result<Quantity>,
) -> Result<Schedule> {
    let mut table = Schedule::new(title).column("stage", 0..STAGES.len());
    for (last, to) in STAGES.iter().enumerate() {
        let cells: Vec<Quantity> =
            STAGES[..=last].iter().map(|from| entry(from, to)).collect::<Result<_>>()?;
        table = table.column(&format!("{key}={to}"), cells);
    }
    Ok(table)
}

/// ramsay-term: Probabilities, premiums, reserves and the loss, stage by stage
pub fn term(page: &mut Page) -> Result<()> {
    page.problem(
        "The forces of progression are 0.45, 0.86, 0.53 and 0.30. The force of mortality grows by equal
        factors from {B} in stage 0 to 1.1 in stage 4. At {i}, value cover of 1 for {n} years in each stage.
        For a policy sold in stage 1, find the reserve and the distribution of the loss three years on.",
    );
    let b = page.given("B", 0.005, "force of mortality in stage 0");
    let i = page.rate("i", 0.055, "effective rate of interest");
    let n = page.given("n", 10, "term in years");
    page.limit(&n, 4..=100)?;
    page.limit(&i, 0.001..=1.0)?;
    page.practice(&b, 0.01..=0.1, 0.01);
    page.restate(
        "A life passes through the stages 0 to 4 in order, at the forces 0.45, 0.86, 0.53 and 0.30, and may die
        in any of them. The force of mortality grows by equal factors from {B} in stage 0 to 1.1 in stage 4.",
    );
    page.ask(
        "occupancy[from=0,to=0,t=3]",
        "the probability that a life in stage 0 is still there after 3 years",
    );
    page.ask("occupancy[from=0,to=1,t=3]", "the probability that it is then in stage 1");
    page.ask("life_expectancy[stage=3]", "the expectation of life in stage 3, in years");
    let (model, interest) = (staged_model(&b, 1.1)?, Interest::effective(i)?);
    let (delta, start) = (interest.delta()?, |stage: &str| model.start(stage, 0));
    page.show(model.diagram());

    page.step(
        r"Staying in stage $j$ has the probability $e^{-\alpha_j t}$, where $\alpha_j$ is the sum of its two forces.
        Being in a later stage is a mixture of these exponentials, one for each stage on the way.",
    );
    let alive =
        triangle("Alive in each stage after 3 years", "to", |from, to| start(from)?.p(to, 3))?;
    page.answers(&alive, "occupancy[from={stage},{column},t=3]");
    page.show(start("0")?.occupancy(15, 2)?.chart().axes("years", "probability"));

    page.step(
        r"Deaths in a stage are its force of mortality times the expected time spent there. The expectation
        of life is the stay in this stage, $1/\alpha_j$, and then that of the next for the share who progress.",
    );
    let deaths = triangle("Death in each stage within 3 years", "in", |from, last| {
        start(from)?.moves_between(last, "dead", 3)
    })?;
    page.answers(&deaths, "death_in_stage[from={stage},{column},t=3]");
    let lives =
        by_stage("Death from any stage", 0, ["death_probability", "life_expectancy"], |stage| {
            Ok([start(stage)?.p("dead", 3)?, start(stage)?.time_in(STAGES)?])
        })?;
    page.answers(&lives, "death_probability[stage={stage},t=3]");
    page.answers(&lives, "life_expectancy[stage={stage}]");

    page.step(
        r#"Read "alive" as being in any stage, and the contracts are the usual ones. So are the variances: a
        second moment is a value at twice the force of interest, and the annuity is $(1 - Z)/\delta$ for the
        present value $Z$ of the endowment."#,
    );
    let cover = insurance().term(&n).at_death().while_in(STAGES);
    let maturity = pure_endowment(&n).while_in(STAGES);
    let (both, annuity) =
        (&cover + &maturity, annuity_due().term(&n).continuous().while_in(STAGES));
    let life = |stage: &str| -> Result<StateLife> { Ok(start(stage)?.at_interest(&interest)) };
    let doubled = Interest::force(2 * &delta)?;
    let variance = |stage: &str, contract: &StateContract| -> Result<Quantity> {
        Ok(start(stage)?.at_interest(&doubled).value(contract)?
            - life(stage)?.value(contract)?.pow(2))
    };
    let values = by_stage(
        "Continuous values",
        0,
        ["term_insurance", "pure_endowment", "annuity"],
        |stage| {
            Ok([
                life(stage)?.value(&cover)?,
                life(stage)?.value(&maturity)?,
                life(stage)?.value(&annuity)?,
            ])
        },
    )?;
    page.answers(&values, "{column}[stage={stage}]");
    let names = ["term_variance", "annuity_variance", "term_premium", "endowment_premium"];
    let prices = by_stage("Variances and premiums", 0, names, |stage| {
        let (term, endowment) =
            (life(stage)?.price(&cover, &annuity)?, life(stage)?.price(&both, &annuity)?);
        Ok([
            variance(stage, &cover)?,
            variance(stage, &both)? / delta.pow(2),
            term.premium(),
            endowment.premium(),
        ])
    })?;
    page.answers(&prices, "{column}[stage={stage}]");

    page.step(
        "The premium is fixed by the stage at issue, but the reserve depends on the stage that has been
        reached. If that is not known, average over the survivors.",
    );
    let (term, endowed) = (life("1")?.price(&cover, &annuity)?, life("1")?.price(&both, &annuity)?);
    let reserves =
        by_stage("Reserves after 3 years", 1, ["term_reserve", "endowment_reserve"], |stage| {
            Ok([term.reserve(stage, 3)?, endowed.reserve(stage, 3)?])
        })?;
    page.answers(&reserves, "{column}[issue=1,stage={stage},t=3]");
    page.answer("term_reserve_stage_unknown[issue=1,t=3]", term.reserve_among(STAGES, 3)?);
    page.answer("endowment_reserve_stage_unknown[issue=1,t=3]", endowed.reserve_among(STAGES, 3)?);
    page.show(term.chart()?);

    page.step(
        r"A death $s$ years from now loses $v^s - P \bar{a}_{\overline{s}|}$, which falls with $s$. Outliving the term
        gives the least loss of all, with a drop of $v^{n-3}$ as the cover ends.",
    );
    let (premium, left) = (page.find("P", term.premium()), &n - 3);
    let paid = |s: &Quantity| &premium * (1 - (-&delta * s).exp()) / &delta;
    let loss = Schedule::new("Figure 1: the future loss")
        .column("s", (0..=56).map(|step| &left * step / 40))
        .computed("loss", ["s"], |[s]| {
            Ok(s.is_below(&left + 1e-9) * (-&delta * &s).exp() - paid(&s.min(&left)))
        })?;
    page.show(loss.chart().axes("years to death", "loss"));

    page.step(
        r"So the loss is at most $x$ when the life outlives the time at which that curve reaches $x$, or else the
        term. Below the least loss the probability is 0. For a policy on any such model, `loss_cdf` does this.",
    );
    let mut cdf = Schedule::new("Distribution of the loss").column_as(
        "x",
        Format::Decimals(1),
        [-1.5, -0.8, 0.0, 0.5, 0.9],
    );
    cdf = cdf.computed("time", ["x"], |[x]| {
        let discount = (&premium + x * &delta) / (&premium + &delta);
        Ok((-discount.max(1e-9).ln() / &delta).min(&left))
    })?;
    let mut mixture = vec![Quantity::from(0); cdf.rows()];
    for stage in &STAGES[1..] {
        let name = format!("stage={stage}");
        cdf = cdf.computed(&name, ["x", "time"], |[x, time]| {
            Ok((-paid(&left)).is_at_most(x) * (1 - start(stage)?.p("dead", time)?))
        })?;
        let weight = start("1")?.p(stage, 3)? / (1 - start("1")?.p("dead", 3)?);
        mixture = mixture
            .iter()
            .zip(cdf.cells(&name)?)
            .map(|(sum, chance)| sum + &weight * chance)
            .collect();
    }
    let cdf = cdf.column("unknown", mixture);
    for stage in &STAGES[1..] {
        page.answers_in(&cdf, &format!("stage={stage}"), "loss_cdf[issue=1,{column},t=3,x={x:.1}]");
    }
    page.answers_in(&cdf, "unknown", "loss_cdf_stage_unknown[issue=1,t=3,x={x:.1}]");

    page.step(
        r"Without a term, time drops out: the reserve depends on the stage alone, and is 0 until the life moves
        on. The loss is $(1 + P/\delta) v^T$ less a constant, which gives its variance.",
    );
    let for_life = insurance().at_death().while_in(STAGES);
    let whole = life("1")?.price(&for_life, annuity_due().continuous().while_in(STAGES))?;
    let reserves =
        by_stage("Whole life", 1, ["whole_life_reserve", "whole_life_loss_variance"], |stage| {
            Ok([
                whole.reserve(stage, 3)?,
                (1 + whole.premium() / &delta).pow(2) * variance(stage, &for_life)?,
            ])
        })?;
    page.answers(&reserves, "{column}[issue=1,stage={stage}]");

    page.step("With yearly premiums, and claims paid at the end of the year, only the one-year probabilities matter.");
    let (cover, annuity) =
        (insurance().term(&n).while_in(STAGES), annuity_due().term(&n).while_in(STAGES));
    let names = ["discrete_term_insurance", "discrete_annuity_due", "discrete_term_premium"];
    let values = by_stage("Discrete values", 0, names, |stage| {
        let life = life(stage)?;
        Ok([life.value(&cover)?, life.value(&annuity)?, life.price(&cover, &annuity)?.premium()])
    })?;
    page.answers(&values, "{column}[stage={stage}]");
    let yearly = life("1")?.price(&cover, &annuity)?;
    let reserves = by_stage("Discrete reserves", 1, ["discrete_term_reserve"], |stage| {
        Ok([yearly.reserve(stage, 3)?])
    })?;
    page.answers(&reserves, "{column}[issue=1,stage={stage},t=3]");
    Ok(())
}
