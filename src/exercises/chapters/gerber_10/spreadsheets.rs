//! The spreadsheet exercise.

use crate::prelude::*;

/// gerber-10-s01: An endowment with all three expenses
pub fn s01(page: &mut Page) -> Result<()> {
    page.problem(
        "An endowment of {S} for {n} years is issued at age {x}, on the Illustrative Life Table at {i}. Acquisition costs {alpha}
        of the sum, collection {beta} of each premium, and administration {gamma} of the sum each year. Find the parts of the
        loaded premium, and of the reserve in every year.",
    );
    let x = page.given("x", 40, "age at issue");
    let n = page.given("n", 20, "term in years");
    let sum = page.given("S", 1_000, "sum insured");
    let alpha = page.given("alpha", 0.02, "acquisition expense, per unit of the sum");
    let beta = page.rate("beta", 0.05, "collection expense, as a share of each premium");
    let gamma = page.given("gamma", 0.003, "yearly administration expense, per unit of the sum");
    let i = page.rate("i", 0.06, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;
    let costs = Expenses::classical(alpha, beta, &gamma);
    let policy = life.price(Policy::new(endowment(&n) * &sum).expenses(costs))?;

    page.step("Each loading is the value of its expense, spread over the premiums.");
    let parts = policy.premium_parts()?;
    page.answer("net_premium", parts.net);
    let acquisition = page.answer("acquisition_premium", parts.acquisition);
    page.answer("collection_premium", parts.collection);
    let administration = page.answer("administration_premium", parts.administration);
    page.answer("loaded_premium", parts.gross);

    page.step(
        "Start just after the acquisition expense is paid, so that its reserve is minus the loadings to come. Premiums run as
        long as the cover, so each year's administration is paid for in that year, and needs no reserve.",
    );
    let (money, three) =
        (Format::Money, ["net_reserve", "acquisition_reserve", "administration_reserve"]);
    let reserves = Schedule::new("Parts of the reserve")
        .column("k", 0..page.count(&n)?)
        .computed("annuity", ["k"], |[k]| life.value_at(k, annuity_due().term(&n)))?
        .computed_as(three[0], money, ["k"], |[k]| policy.reserve(k))?
        .computed_as(three[1], money, ["annuity"], |[annuity]| Ok(-&acquisition * annuity))?
        .computed_as(three[2], money, ["annuity"], |[annuity]| {
            Ok((&gamma * &sum - &administration) * annuity)
        })?
        .computed_as("loaded_reserve", money, three, |[net, acquisition, administration]| {
            Ok(net + acquisition + administration)
        })?;
    for name in three.into_iter().chain(["loaded_reserve"]) {
        page.answers_in(&reserves, name, "{column}[k={k}]");
    }
    page.show(
        reserves
            .chart_of(&[three[0], three[1], "loaded_reserve"])?
            .axes("years since issue", "reserve"),
    );
    page.check(
        "The parts add up to the gross reserve.",
        reserves.get("loaded_reserve", 1)?,
        policy.gross_reserve(1)?,
    );
    Ok(())
}
