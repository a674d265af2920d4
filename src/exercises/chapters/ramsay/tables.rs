//! Tables 1 to 8, and Figures 2 to 5.

use crate::prelude::*;

/// The stages in which a life is alive.
pub(super) const STAGES: [&str; 5] = ["0", "1", "2", "3", "4"];

/// The force of mortality rises by equal factors from `b` in stage 0 towards 1.1, and is `last` in
/// stage 4.
pub(super) fn staged_model(b: &Quantity, last: impl Into<Quantity>) -> Result<MarkovModel> {
    let early = [0.0, 0.25, 0.5, 0.75].map(|share: f64| b.pow(1.0 - share) * 1.1f64.powf(share));
    MarkovModel::staged([0.45, 0.86, 0.53, 0.30], early.into_iter().chain([last.into()]))
}

/// One row for each level B of early mortality, and one column for each stage at issue.
fn by_level_and_stage(
    title: &str,
    interest: &Interest,
    figure: impl Fn(StateLife) -> Result<Quantity>,
) -> Result<Schedule> {
    let levels = (0..=40).map(|step| f64::from(step) / 200.0);
    let mut table = Schedule::new(title).column_as("B", Format::Decimals(3), levels);
    let models: Vec<MarkovModel> =
        table.cells("B")?.iter().map(|b| staged_model(b, 1.1)).collect::<Result<_>>()?;
    for stage in STAGES {
        let cell = |model: &MarkovModel| figure(model.start(stage, 0)?.at_interest(interest));
        let cells: Vec<Quantity> = models.iter().map(cell).collect::<Result<_>>()?;
        table = table.column_as(&format!("stage={stage}"), Format::Decimals(2), cells);
    }
    Ok(table)
}

/// States the problem of a table, and declares its givens. `m` is 1, or continuous.
fn whole_life(
    page: &mut Page,
    rate: f64,
    m: Frequency,
    kind: &str,
    more: &str,
) -> Result<(Interest, StateContract)> {
    let paid = if m == Frequency::Continuous { "the moment" } else { "the end of the year" };
    page.problem(&format!(
        "Whole life cover of {{S}} is paid at {paid} of death. Tabulate the net {kind} premium at {{i}}
        for each stage at issue, as the force of mortality $B$ in stage 0 runs from 0 to 0.2. {more}"
    ));
    let sum = page.given("S", 1000, "sum insured");
    let i = page.rate("i", rate, "effective rate of interest");
    Ok((Interest::effective(i)?, insurance().per_year(m).while_in(STAGES) * sum))
}

/// Tables 1, 3, 5 and 7.
fn yearly_premiums(page: &mut Page, rate: f64, m: Frequency) -> Result<Schedule> {
    let paid = if m == Frequency::Continuous { "continuously" } else { "yearly in advance" };
    let (interest, cover) =
        whole_life(page, rate, m, "yearly", &format!("Premiums are paid {paid} for life."))?;
    let premiums = annuity_due().per_year(m).while_in(STAGES);
    by_level_and_stage("Net yearly premium", &interest, |life| {
        Ok(life.price(&cover, &premiums)?.premium())
    })
}

/// Tables 2, 4, 6 and 8.
fn single_premiums(page: &mut Page, rate: f64, m: Frequency) -> Result<Schedule> {
    let (interest, cover) = whole_life(page, rate, m, "single", "")?;
    by_level_and_stage("Net single premium", &interest, |life| life.value(&cover))
}

/// ramsay-table-1: Yearly premiums, fully continuous, at 5.5%
pub fn table_1(page: &mut Page) -> Result<()> {
    let table = yearly_premiums(page, 0.055, Frequency::Continuous)?;

    page.step(
        r"A life in stage $j$ leaves it at the total rate $\alpha_j = \mu_j + \mu'_j$. It either dies, or takes
        on the value of the next stage: $\bar{A}_j = (\mu'_j + \mu_j \bar{A}_{j+1})/(\delta + \alpha_j)$. The annuity
        follows the same rule with 1 in place of $\mu'_j$, and the premium is their ratio. In the last stage
        it is just the force of mortality.",
    );
    page.answers(&table, "premium[B={B:.3},{column}]");
    page.show(
        table
            .chart()
            .titled("Figure 2: net yearly premium")
            .axes("force of mortality in stage 0", "premium"),
    );
    Ok(())
}

/// ramsay-table-2: Single premiums, fully continuous, at 5.5%
pub fn table_2(page: &mut Page) -> Result<()> {
    let table = single_premiums(page, 0.055, Frequency::Continuous)?;

    page.step(
        r"Start from $\bar{A}_4 = 1.1/(\delta + 1.1)$ and work back by
        $\bar{A}_j = (\mu'_j + \mu_j \bar{A}_{j+1})/(\delta + \alpha_j)$, where $\alpha_j$ is the total rate of leaving
        stage $j$. The first step away from $B = 0$ matters most, because the forces in stages 1 to 3 grow as
        roots of $B$.",
    );
    page.answers(&table, "single_premium[B={B:.3},{column}]");
    page.show(
        table
            .chart()
            .titled("Figure 3: net single premium")
            .axes("force of mortality in stage 0", "premium"),
    );
    Ok(())
}

/// ramsay-table-3: Yearly premiums, fully continuous, at 7.0%
pub fn table_3(page: &mut Page) -> Result<()> {
    let table = yearly_premiums(page, 0.07, Frequency::Continuous)?;

    page.step(
        r"Higher interest lowers the insurance and the annuity alike, so the premium hardly moves from Table 1. In
        the last stage it does not move at all: under one constant force, each moment's premium pays for that
        moment's risk.",
    );
    page.answers(&table, "premium[B={B:.3},{column}]");
    Ok(())
}

/// ramsay-table-4: Single premiums, fully continuous, at 7.0%
pub fn table_4(page: &mut Page) -> Result<()> {
    let table = single_premiums(page, 0.07, Frequency::Continuous)?;

    page.step(
        r"A single premium has no annuity to offset the change of rate, so it falls further than the yearly one.
        It falls most in stage 0, whose claims are furthest away.",
    );
    page.answers(&table, "single_premium[B={B:.3},{column}]");
    Ok(())
}

/// ramsay-table-5: Yearly premiums, fully discrete, at 5.5%
pub fn table_5(page: &mut Page) -> Result<()> {
    let table = yearly_premiums(page, 0.055, Frequency::PerYear(1))?;

    page.step(
        r"Within a year a life can pass several stages, so first find the one-year probabilities $p_{jk}$. Then
        $A_j = v q_j + v \sum_k p_{jk} A_k$ and $\ddot{a}_j = 1 + v \sum_k p_{jk} \ddot{a}_k$. Each has its own unknown
        on both sides, and otherwise only later stages. The premium is lower than the continuous one, because
        even those who die early pay for a whole year.",
    );
    page.answers(&table, "premium[B={B:.3},{column}]");
    page.show(
        table
            .chart()
            .titled("Figure 4: net yearly premium")
            .axes("force of mortality in stage 0", "premium"),
    );
    Ok(())
}

/// ramsay-table-6: Single premiums, fully discrete, at 5.5%
pub fn table_6(page: &mut Page) -> Result<()> {
    let table = single_premiums(page, 0.055, Frequency::PerYear(1))?;

    page.step(
        r"Solve $A_j = v q_j + v \sum_k p_{jk} A_k$ from the last stage back. Near $B = 0.145$ the total rates of
        leaving stages 1 and 4 almost meet, and the usual formula for $p_{jk}$ divides by their difference. The
        library bounds the digits that this loses, and solves the differential equations if they are too many.",
    );
    page.answers(&table, "single_premium[B={B:.3},{column}]");
    page.show(
        table
            .chart()
            .titled("Figure 5: net single premium")
            .axes("force of mortality in stage 0", "premium"),
    );

    page.step(
        "The paper sets its lowest figures, those for $B = 0$, beside the 573 and 876 that the Society of
        Actuaries' task force found for the first and last stages. Its own are higher in both.",
    );
    page.answer("task_force_comparison[stage=0]", table.get("stage=0", 0)?);
    page.answer("task_force_comparison[stage=4]", table.get("stage=4", 0)?);
    Ok(())
}

/// ramsay-table-7: Yearly premiums, fully discrete, at 7.0%
pub fn table_7(page: &mut Page) -> Result<()> {
    let table = yearly_premiums(page, 0.07, Frequency::PerYear(1))?;

    page.step(
        r"The recursions are those of Table 5. Now interest shows in the last stage too: the premium there is
        $v q_4$, the cost of one year's cover paid a year ahead.",
    );
    page.answers(&table, "premium[B={B:.3},{column}]");
    Ok(())
}

/// ramsay-table-8: Single premiums, fully discrete, at 7.0%
pub fn table_8(page: &mut Page) -> Result<()> {
    let table = single_premiums(page, 0.07, Frequency::PerYear(1))?;

    page.step(
        r"The recursion is that of Table 6. Paying at the end of the year delays a claim by a little over half a
        year, so these figures lie 3 to 4% below those of Table 4.",
    );
    page.answers(&table, "single_premium[B={B:.3},{column}]");

    page.step(
        "The paper sets its lowest figures, those for $B = 0$, beside the 502 and 849 that the Society of
        Actuaries' task force found for the first and last stages. Its own are higher in both.",
    );
    page.answer("task_force_comparison[stage=0]", table.get("stage=0", 0)?);
    page.answer("task_force_comparison[stage=4]", table.get("stage=4", 0)?);
    Ok(())
}
