//! The theory exercises.

use crate::prelude::*;

/// The life of section 6.2, under De Moivre's law, with the term and the sum of its policies.
fn short_policy(page: &mut Page) -> Result<(Life, Quantity, Quantity)> {
    let x = page.given("x", 40, "age at issue");
    let n = page.given("n", 10, "term in years");
    let sum = page.given("S", 1_000, "sum insured");
    let omega = page.given("omega", 100, "limiting age of De Moivre's law");
    let i = page.rate("i", 0.04, "effective rate of interest");
    Ok((Basis::new(Law::de_moivre(omega)?, Interest::effective(i)?).life(x)?, n, sum))
}

/// Records and draws a policy's net and loaded reserves.
fn both_reserves(page: &mut Page, policy: &PricedPolicy) -> Result<()> {
    let reserves = policy.reserves()?;
    page.answers_in(&reserves, "reserve", "net_reserve[k={duration}]");
    page.answers_in(&reserves, "gross_reserve", "loaded_reserve[k={duration}]");
    page.show(reserves.chart().axes("years since issue", "reserve"));
    Ok(())
}

/// gerber-10-t01: An endowment with an acquisition expense
pub fn t01(page: &mut Page) -> Result<()> {
    page.problem(
        "An endowment of {S} for {n} years is issued at age {x}, under De Moivre's law up to age {omega},
        at {i}. Selling it costs {alpha}, and there
        are no other expenses. Find the loaded premium and reserves. How much could selling cost before a reserve is negative?",
    );
    let (life, n, sum) = short_policy(page)?;
    let alpha = page.given("alpha", 50, "acquisition expense");
    page.practice(&alpha, 20..=80, 10);
    page.restate(
        "An endowment of {S} for {n} years is issued at age {x}, under De Moivre's law up to age {omega}, at {i}.
        Death is paid for at the end of the year. Selling it costs {alpha}, and there are no other expenses.",
    );
    page.ask("loaded_premium", "the yearly loaded premium");
    page.ask("loaded_reserve[k=5]", "the loaded reserve after five years");
    let policy = life.price(
        Policy::new(endowment(n) * sum).expenses(Expenses::new().initial(Per::Policy, alpha)),
    )?;

    page.step("The expense is one more payment at issue, and is spread over the premiums like the benefits.");
    let premium = page.show(policy.gross_premium());
    page.answer("loaded_premium", premium);
    page.step("The loadings still to come are an asset, so the loaded reserve lies below the net one until the last is paid.");
    both_reserves(page, &policy)?;

    page.step(
        "The first reserve is the lowest. It is 0 when the loaded premium is just the net premium of the same policy bought a
        year later. The limit is the value of the difference between those two net premiums.",
    );
    let limit = page.answer("maximum_acquisition_expense", policy.zillmer_limit()?);
    let (zillmer, preliminary) = (policy.zillmer(limit)?, policy.full_preliminary_term()?);
    page.check(
        "At that limit Zillmer's premium is that of full preliminary term.",
        zillmer.premium(),
        preliminary.premium(),
    );
    Ok(())
}

/// gerber-10-t02: What the acquisition reserve means
pub fn t02(page: &mut Page) -> Result<()> {
    page.problem(
        "Say in words what the negative reserve for acquisition is. Show it on the endowment of exercise 1, after {k} years.",
    );
    let (life, n, sum) = short_policy(page)?;
    let alpha = page.given("alpha", 50, "acquisition expense");
    let k = page.given("k", 5, "years since issue");
    let policy = life.price(
        Policy::new(endowment(n) * sum).expenses(Expenses::new().initial(Per::Policy, &alpha)),
    )?;

    page.step(
        "It is the part of the expense that is not yet recovered. Think of the expense as a loan to the policyholders, which
        the loadings repay. The debt grows with interest, and the survivors take over the shares of the dead.",
    );
    let loading = page.show(policy.premium_parts()?.acquisition);
    let repaid = page.find("repaid", loading * life.value(annuity_due().term(&k))?);
    let debt = page.answer(
        "unamortised_acquisition_expense[k=5]",
        (alpha - repaid) / life.value(pure_endowment(&k))?,
    );
    page.check(
        "The debt is the value of the loadings still to come.",
        debt,
        -policy.reserve_parts(k)?.acquisition,
    );
    Ok(())
}

/// gerber-10-t03: Term insurance with an acquisition expense
pub fn t03(page: &mut Page) -> Result<()> {
    page.problem(
        "Term insurance of {S} for {n} years is issued at age {x}, under De Moivre's law up to age {omega},
        at {i}. Selling it costs {alpha}. Find
        the loaded premium and reserves. If a reserve may not be negative, how much must the insurer invest in the sale?",
    );
    let (life, n, sum) = short_policy(page)?;
    let alpha = page.given("alpha", 40, "acquisition expense");
    page.practice(&alpha, 20..=60, 10);
    page.ask("loaded_premium", "the yearly loaded premium");
    page.ask("initial_investment", "the amount that the insurer must invest");
    let costs = Expenses::new().initial(Per::Policy, &alpha);
    let policy = life.price(Policy::new(insurance().term(n) * &sum).expenses(costs))?;
    page.step("The premiums must pay for the cover and for the expense at issue.");
    let premium = page.answer("loaded_premium", policy.gross_premium());

    page.step("The net reserve is tiny, so the unrecovered expense outweighs it. A lapse would leave the insurer out of pocket.");
    both_reserves(page, &policy)?;

    page.step(
        "With a reserve of 0 after a year, the first premium must pay for that year's cover, and only the rest can go towards
        the expense. The insurer's own funds make up the difference.",
    );
    let cost = page.answer("first_year_cost", life.value(insurance().term(1) * sum)?);
    let loading = page.answer("first_year_loading", premium - cost);
    page.answer("initial_investment", alpha - loading);
    Ok(())
}

/// The whole life policy of exercises 4 and 5.
fn limited_payment_policy(page: &mut Page, x: &Quantity) -> Result<PricedPolicy> {
    let h = page.given("h", 30, "years of premiums");
    let sum = page.given("S", 1_000, "sum insured");
    let alpha = page.given("alpha", 0.012, "acquisition expense, per unit of the sum");
    let beta = page.rate("beta", 0.15, "collection expense, as a share of each premium");
    let gamma = page.given("gamma", 0.001, "yearly administration expense, per unit of the sum");
    let i = page.rate("i", 0.05, "effective rate of interest");
    let life = Basis::new(LifeTable::gerber(), Interest::effective(i)?).life(x)?;
    life.price(
        Policy::new(insurance() * sum)
            .premium_term(h)
            .expenses(Expenses::classical(alpha, beta, gamma)),
    )
}

/// gerber-10-t04: The parts of a loaded premium
pub fn t04(page: &mut Page) -> Result<()> {
    page.problem(
        "Whole life insurance of {S} is issued at age {x}, with premiums for {h} years, on the Illustrative Life Table at {i}.
        Acquisition costs {alpha} of the sum, collection {beta} of each premium, and administration {gamma} of the sum each
        year for life. Find the loaded premium and its parts.",
    );
    let x = page.given("x", 35, "age at issue");
    page.practice(&x, 25..=45, 1);
    page.ask("net_premium", "the yearly net premium");
    page.ask("loaded_premium", "the yearly loaded premium");
    let parts = limited_payment_policy(page, &x)?.premium_parts()?;

    page.step(
        "The benefits, acquisition and administration are each spread over the premiums. Administration runs for life but is
        paid for in fewer years, so its loading exceeds its yearly cost.",
    );
    for part in [&parts.net, &parts.acquisition, &parts.administration] {
        page.show(part);
    }
    page.answer("net_premium", parts.net);
    page.answer("acquisition_premium", parts.acquisition);
    page.answer("administration_premium", parts.administration);
    page.step(
        r"Those three must be left after collection has taken its share, so divide their sum by $1 - \beta$.",
    );
    page.answer("loaded_premium", parts.gross);
    page.answer("collection_premium", parts.collection);
    Ok(())
}

/// The parts of a policy's reserve at each of these durations.
fn reserve_table(policy: &PricedPolicy, durations: std::ops::Range<usize>) -> Result<Schedule> {
    let parts = durations.clone().map(|k| policy.reserve_parts(k)).collect::<Result<Vec<_>>>()?;
    Ok(Schedule::new("Parts of the reserve")
        .column("k", durations)
        .column_as("net_reserve", Format::Money, parts.iter().map(|parts| &parts.net))
        .column_as(
            "acquisition_reserve",
            Format::Money,
            parts.iter().map(|parts| &parts.acquisition),
        )
        .column_as(
            "administration_reserve",
            Format::Money,
            parts.iter().map(|parts| &parts.administration),
        )
        .column_as("loaded_reserve", Format::Money, parts.iter().map(|parts| &parts.gross)))
}

/// gerber-10-t05: The parts of a loaded reserve
pub fn t05(page: &mut Page) -> Result<()> {
    page.problem("For the whole life policy of exercise 4, issued at age {x}, find the parts of the loaded reserve up to year 10.");
    let x = page.given("x", 35, "age at issue");
    let policy = limited_payment_policy(page, &x)?;

    page.step(
        "Each part is the value of its own expenses to come, less that of its own loadings. Collection needs no reserve, since
        it is spent as it comes in. Administration saves up for the years after the last premium.",
    );
    let reserves = reserve_table(&policy, 1..11)?;
    page.answers(&reserves, "{column}[k={k}]");
    page.show(reserves.chart().axes("years since issue", "reserve"));
    Ok(())
}
