//! The examples of the chapter's own sections.

use crate::prelude::*;

/// gerber-5-x2: The net premium, and a premium that allows for risk
pub fn x2(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} buys term insurance for {n} years, with yearly premiums. Mortality follows De
        Moivre's law up to age {omega}, and interest is {i}. Find the net premium for a sum of 1. Then find,
        for several sums, the premium of an insurer with exponential utility and risk aversion {a}.",
    );
    let x = page.given("x", 40, "age at issue");
    let n = page.given("n", 10, "term in years");
    let omega = page.given("omega", 100, "limiting age");
    let i = page.rate("i", 0.04, "effective rate of interest");
    let a = page.given("a", 1e-6, "risk aversion");
    let life = Basis::new(Law::de_moivre(omega)?, Interest::effective(i)?).life(x)?;

    page.step(
        "The same number die each year, so the term insurance is an annuity certain times that number.
        Adding the pure endowment gives the endowment, and from that comes the annuity.",
    );
    let cover = page.answer("term_nsp", life.value(insurance().term(&n))?);
    let on_survival = page.answer("pure_endowment_nsp", life.value(pure_endowment(&n))?);
    let both = page.answer("endowment_nsp", &cover + on_survival);
    let annuity = page.answer("annuity_due", (1 - both) / life.interest().d()?);

    page.step("The net premium makes the expected loss zero.");
    let rate = page.answer("net_premium_rate", cover / annuity);

    page.step(
        "An insurer that dislikes risk asks more: it is indifferent when $E[e^{aL}] = 1$. The loss takes
        one value for each year of death and one for survival, so this is one equation in the premium.",
    );
    let premiums = Schedule::new("Premiums by exponential utility")
        .column("c", [100_000, 500_000, 1_000_000, 2_000_000, 3_000_000, 4_000_000, 5_000_000])
        .computed_as("utility_premium", Format::Money, ["c"], |[sum]| {
            life.price(insurance().term(&n) * sum)?.utility_premium(&a)
        })?
        .computed_as(
            "ratio_to_net",
            Format::Decimals(4),
            ["c", "utility_premium"],
            |[sum, premium]| Ok(premium / (sum * &rate)),
        )?;
    page.answers(&premiums, "{column}[c={c}]");

    page.step(
        "The loading is slight while a claim is small beside $1/a$, and then grows fast. An insurer that
        charges one rate for all sums must therefore reinsure the large ones.",
    );
    let ratios = premiums.chart_of(&["ratio_to_net"])?.titled("The price of risk");
    page.show(ratios.axes("sum insured", "multiple of the net premium"));
    Ok(())
}

/// gerber-5-x6: A pure endowment that refunds the premiums charged
pub fn x6(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} buys a pure endowment of 1, due in {n} years. The yearly premium charged is the
        net premium plus {loading}. On earlier death all that was charged is returned, without interest.
        Find the net premium on the Illustrative Life Table at {i}.",
    );
    let x = page.given("x", 40, "age at issue");
    let n = page.given("n", 20, "term in years");
    let loading = page.rate("loading", 0.4, "loading on the net premium");
    let i = page.rate("i", 0.05, "effective rate of interest");
    page.practice(&x, 25..=45, 5);
    page.practice(&n, 10..=20, 5);
    page.ask("premium", "the yearly net premium");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;

    page.step("A death in year $k$ gets $k$ premiums back, so the refund is an increasing term insurance.");
    let refund = insurance().term(&n).increasing();
    let increasing = page.show(life.value(&refund)?);
    let on_survival = page.show(life.value(pure_endowment(&n))?);
    let annuity = page.show(life.value(annuity_due().term(&n))?);

    page.step(
        "The premium stands on both sides of the equivalence. Collect it on one, and divide.",
    );
    let premium = page.answer("premium", on_survival / (annuity - (1 + &loading) * increasing));

    let policy = life.price(Policy::new(pure_endowment(n)).refunding(refund * (1 + loading)))?;
    page.check("Pricing the policy with its refund agrees.", premium, policy.net_premium());
    Ok(())
}
