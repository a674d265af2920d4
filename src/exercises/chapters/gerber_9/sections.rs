//! The running example of the chapter's text.

use crate::prelude::*;

/// The three policies of the example. Each has a small claim and a large one, whose probabilities
/// are givens.
pub fn three_policies(page: &mut Page) -> Result<Vec<Claims>> {
    let policies = [[(0.5, 0.1), (2.5, 0.1)], [(1.25, 0.2), (2.5, 0.1)], [(1.5, 0.2), (2.75, 0.2)]];
    let mut claims = Vec::new();
    for (policy, outcomes) in (1..).zip(policies) {
        let outcomes = [0, 1].map(|size| {
            let (amount, probability) = outcomes[size];
            let meaning = format!("probability that policy {policy} claims {amount}");
            (
                amount,
                page.probability(&format!("{}_{policy}", ["q", "r"][size]), probability, &meaning),
            )
        });
        claims.push(Claims::new(outcomes)?);
    }
    Ok(claims)
}

/// The example as a portfolio on a lattice.
pub fn on_lattice(policies: Vec<Claims>, span: f64) -> Result<AggregateClaims> {
    AggregateClaims::of_policies(policies.into_iter().map(|claims| (claims, 1))).dispersed(span)
}

/// The example's compound Poisson model, from the expected numbers of claims of 1, 2 and 3.
pub fn pooled(page: &mut Page) -> Result<AggregateClaims> {
    let frequencies = [(1, 0.3), (2, 0.3), (3, 0.25)].map(|(amount, q)| {
        (
            amount,
            page.given(
                &format!("q_{amount}"),
                q,
                &format!("expected number of claims of {amount}"),
            ),
        )
    });
    for (_, frequency) in &frequencies {
        page.limit(frequency, 0.0..=1.0)?;
    }
    let expected = frequencies.iter().map(|(_, q)| q).sum::<Quantity>().named("q");
    let severity = Claims::new(frequencies.map(|(amount, q)| (amount, q / &expected)))?;
    Ok(AggregateClaims::compound(ClaimCount::poisson(expected)?, severity))
}

/// Records a distribution's two columns as answers under a prefix, and draws it.
pub fn tabulate(page: &mut Page, table: Schedule, prefix: &str, row: &str) -> Result<()> {
    for column in ["pmf", "cdf"] {
        page.answers_in(&table, column, &format!("{prefix}{column}[x={row}]"));
    }
    page.show(table.chart_of(&["pmf"])?.bars().axes("amount", "probability"));
    Ok(())
}

/// gerber-9-x3: Dispersion and convolution
pub fn x3(page: &mut Page) -> Result<()> {
    page.problem("Three independent policies can each make one of two claims, as given. Move the claims onto whole numbers without changing their means, and find the distribution of the total.");
    let policies = three_policies(page)?;

    page.step("Split each claim's probability between the whole numbers on either side, giving the nearer one more. A claim of 1.25 goes to 1 three times in four, and otherwise to 2.");
    let dispersed =
        policies.iter().map(|claims| claims.dispersed(1)).collect::<Result<Vec<_>>>()?;
    let mut table = Schedule::new("The policies on whole numbers").column("x", 0..=3);
    for (policy, claims) in (1..).zip(&dispersed) {
        table = table.column(&format!("policy={policy}"), claims.schedule().cells("pmf")?);
    }
    page.answers(&table, "dispersed[{column},x={x}]");

    page.step("Add one policy at a time. A total of $x$ arises from each of the new policy's amounts, with the rest coming from those before it.");
    let first_two = dispersed[0].convolved(&dispersed[1])?;
    page.answers_in(&first_two.schedule(), "pmf", "pmf_first_two[x={amount}]");
    tabulate(page, first_two.convolved(&dispersed[2])?.schedule(), "", "{amount}")
}

/// gerber-9-x4: The compound Poisson model
pub fn x4(page: &mut Page) -> Result<()> {
    page.problem("Replace the three policies, dispersed to whole numbers, by a Poisson number of claims with one distribution of amounts.");
    let portfolio = on_lattice(three_policies(page)?, 1.0)?;
    let (count, severity) = portfolio
        .compound_poisson()?
        .count_and_severity()
        .ok_or(Error::invalid("no collective model"))?;

    page.step("Forget which policy a claim comes from. The expected number of claims is the sum of all their probabilities.");
    let expected = page.answer("poisson_parameter", count.mean());

    page.step("Each amount keeps its own expected number, and its share of all claims is its probability. The mean total is unchanged; the variance is a little larger, since a policy may now claim twice.");
    let sizes = Schedule::new("Claims by amount")
        .column("j", 1..=3)
        .column("severity", severity.schedule().cells("pmf")?)
        .computed("frequency", ["severity"], |[share]| Ok(&expected * share))?;
    page.answers(&sizes, "{column}[j={j}]");
    Ok(())
}

/// gerber-9-x5: Panjer's recursion
pub fn x5(page: &mut Page) -> Result<()> {
    page.problem("In a compound Poisson model we expect {q_1} claims of 1, {q_2} of 2 and {q_3} of 3. Tabulate the distribution of the total.");
    let model = pooled(page)?;

    page.step(
        r"The total is 0 only if there is no claim, so $f(0) = e^{-q}$. After that, each probability follows from the three before it:
        $$f(x) = \frac{1}{x} \sum_j j\,q_j\,f(x - j).$$ To see why, differentiate the generating function $\exp \sum_j q_j (z^j - 1)$.",
    );
    let total = model.by_panjer()?;
    tabulate(page, total.schedule_up_to(18), "", "{amount}")?;
    page.check(
        "The Fourier transform gives the same at 5.",
        total.pmf(5)?,
        model.by_fft()?.pmf(5)?,
    );
    Ok(())
}

/// gerber-9-x6: Excess of loss reinsurance
pub fn x6(page: &mut Page) -> Result<()> {
    page.problem("In that compound Poisson model, a reinsurer pays what each claim exceeds 1 by, for a premium of 1.2. Find the distribution of the insurer's cost.");
    let model = pooled(page)?;
    page.answer("claims_mean", model.mean());

    page.step(
        "The insurer now pays 1 for every claim, so its cost is the premium and a Poisson number.",
    );
    let cost = model.reinsured(Reinsurance::excess_of_loss(1).premium(1.2))?.retained;
    tabulate(page, cost.schedule_up_to(9.2), "retention_", "{amount:.1}")?;

    page.step(
        "The mean has risen by the reinsurer's loading. In return, large totals have become far rarer.",
    );
    page.answer("retention_mean", cost.mean());
    Ok(())
}

/// gerber-9-x7: Stop-loss reinsurance
pub fn x7(page: &mut Page) -> Result<()> {
    page.problem("Instead, a reinsurer pays what the total exceeds 3 by, for a premium of 1.1. Find the insurer's cost, and the net premium for each deductible up to 10.");
    let model = pooled(page)?;

    page.step("Totals below 3 keep their probabilities, and all the rest gathers at 3.");
    let treaty = model.reinsured(Reinsurance::stop_loss(3).premium(1.1))?;
    tabulate(page, treaty.retained.schedule(), "retention_", "{amount:.1}")?;
    page.answer("retention_mean", treaty.retained.mean());

    page.step(r"With no deductible the reinsurer pays everything. Each unit more of it saves the reinsurer 1 whenever the total is above it: $\rho(\beta + 1) = \rho(\beta) - (1 - F(\beta))$.");
    let total = model.by_panjer()?;
    let premiums = Schedule::new("Net stop-loss premiums")
        .column("deductible", 0..=10)
        .computed_as("stop_loss_premium", Format::Decimals(6), ["deductible"], |[deductible]| {
            total.stop_loss_premium(deductible)
        })?;
    page.answers(&premiums, "{column}[deductible={deductible}]");
    page.show(premiums.chart().axes("deductible", "net premium"));

    page.step(
        "The reinsurer takes the rare and costly outcomes, and charges several times their mean.",
    );
    page.answer(
        "loading",
        (treaty.premium / treaty.net_premium - 1).named("loading").shown_as(Format::Percent),
    );
    Ok(())
}
