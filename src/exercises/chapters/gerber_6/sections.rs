//! The examples of the chapter's own sections.

use crate::prelude::*;

/// The chapter's two policies, an endowment and a term insurance, with their term and their sum.
fn two_policies(page: &mut Page) -> Result<([PricedPolicy; 2], Quantity, Quantity)> {
    let x = page.given("x", 40, "age at issue");
    let n = page.given("n", 10, "term in years");
    let sum = page.given("S", 1_000, "sum insured");
    let omega = page.given("omega", 100, "limiting age of De Moivre's law");
    let i = page.rate("i", 0.04, "effective rate of interest");
    let life = Basis::new(Law::de_moivre(omega)?, Interest::effective(i)?).life(x)?;
    Ok(([life.price(endowment(&n) * &sum)?, life.price(insurance().term(&n) * &sum)?], n, sum))
}

/// gerber-6-x2: The reserves of an endowment and a term insurance
pub fn x2(page: &mut Page) -> Result<()> {
    page.problem(
        "A life aged {x} buys an endowment and a term insurance, each of {S} for {n} years. Under De Moivre's
        law up to age {omega}, at {i}, follow the net premium reserve of each.",
    );
    let ([saving, term], n, sum) = two_policies(page)?;
    let life = saving.life();
    let dearer = page.answer("endowment_premium", saving.net_premium());
    let cheaper = page.answer("term_premium", term.net_premium());

    page.step(
        "After $k$ years the reserve is the value of the benefits that are left, less that of the premiums
        that are left. The annuity follows from the endowment, and serves both policies.",
    );
    let (d, money) = (life.interest().d()?, Format::Money);
    let table = Schedule::new("Reserves")
        .column("k", 0..page.count(&n)?)
        .computed_as("endowment_nsp", money, ["k"], |[k]| life.value_at(k, endowment(&n) * &sum))?
        .computed_as("term_nsp", money, ["k"], |[k]| life.value_at(k, insurance().term(&n) * &sum))?
        .computed("annuity_due", ["endowment_nsp"], |[cover]| Ok((1 - cover / &sum) / &d))?
        .computed_as(
            "endowment_reserve",
            money,
            ["endowment_nsp", "annuity_due"],
            |[cover, annuity]| Ok(cover - &dearer * annuity),
        )?
        .computed_as("term_reserve", money, ["term_nsp", "annuity_due"], |[cover, annuity]| {
            Ok(cover - &cheaper * annuity)
        })?;
    page.answers(&table, "{column}[k={k}]");

    page.step(
        "The endowment's reserve climbs towards the sum insured. That of the term insurance stays tiny: it
        only evens out a slowly rising death rate, and is used up by the end.",
    );
    page.show(
        table
            .chart_of(&["endowment_reserve"])?
            .titled("Endowment")
            .axes("years since issue", "reserve"),
    );
    page.show(
        table
            .chart_of(&["term_reserve"])?
            .titled("Term insurance")
            .axes("years since issue", "reserve"),
    );
    Ok(())
}

/// gerber-6-x3: Savings premium and risk premium
pub fn x3(page: &mut Page) -> Result<()> {
    page.problem(
        "For the endowment and the term insurance of {S} over {n} years at age {x}, split each premium into
        the part that is saved and the part that pays for that year's risk.",
    );
    let ([saving, term], ..) = two_policies(page)?;

    page.step(
        r"The closing reserve is needed whether the life dies or not. Building it takes the savings premium
        $v V_{k+1} - V_k$. A death needs only the amount at risk on top, and a year's insurance of that
        costs the risk premium $v q (S - V_{k+1})$.",
    );
    let split = saving.net().premium_split()?;
    page.answers_in(&split, "savings_premium", "endowment_savings_premium[k={duration}]");
    page.answers_in(&split, "risk_premium", "endowment_risk_premium[k={duration}]");
    page.step(
        "As the endowment's reserve grows, less is at risk. In the last year the sum is due in any case.",
    );
    page.show(
        split
            .chart_of(&["savings_premium", "risk_premium"])?
            .bars()
            .titled("Endowment")
            .axes("k", "premium"),
    );

    page.step(
        "The term insurance has nearly the whole sum at risk throughout. In its later years the risk costs
        more than the premium, and the savings are drawn down.",
    );
    let split = term.net().premium_split()?;
    page.answers_in(&split, "savings_premium", "term_savings_premium[k={duration}]");
    page.answers_in(&split, "risk_premium", "term_risk_premium[k={duration}]");
    page.show(
        split
            .chart_of(&["savings_premium", "risk_premium"])?
            .bars()
            .titled("Term insurance")
            .axes("k", "premium"),
    );
    Ok(())
}

/// gerber-6-x7: Hattendorff's theorem
pub fn x7(page: &mut Page) -> Result<()> {
    page.problem(
        "For the endowment and the term insurance of {S} over {n} years at age {x}, find the variance of the
        loss, and how much of it comes from each year.",
    );
    let ([saving, term], ..) = two_policies(page)?;

    page.step(
        "Once the reserve is set aside, each year is a one-year insurance of the amount at risk, with an
        expected loss of zero. The years' losses are uncorrelated, so their discounted variances add up.
        For a life that starts the year, the variance is $v^2 (S - V_{k+1})^2 p q$.",
    );
    let mut chart = Schedule::new("Variance by year");
    for (name, policy) in [("endowment", saving), ("term", term)] {
        let years = policy.net().variance_by_year()?;
        page.answers_in(&years, "term", &format!("{name}_variance_term[k={{duration}}]"));
        let variance = page.answer(&format!("{name}_loss_variance"), years.total("term")?);
        page.check(
            "The distribution of the whole loss has the same variance.",
            variance,
            policy.loss()?.variance()?,
        );
        if chart.rows() == 0 {
            chart = chart.column("k", years.cells("duration")?);
        }
        chart = chart.column_as(name, Format::Money, years.cells("term")?);
    }

    page.step("The endowment costs far more, yet is the smaller risk: its growing reserve leaves ever less to chance.");
    page.show(chart.chart().bars().axes("k", "variance, discounted to issue"));
    Ok(())
}

/// gerber-6-x11: A tontine
pub fn x11(page: &mut Page) -> Result<()> {
    page.problem(
        "Each of {n} lives aged {x} starts a continuous annuity of 1 a year, and they agree to share all gains
        and losses from mortality. De Moivre's law holds up to age {omega}. At what rate is each paid
        after {t} years, if {k} are then alive?",
    );
    let n = page.given("n", 5, "members at the start");
    let x = page.given("x", 60, "their age");
    let omega = page.given("omega", 100, "limiting age");
    let t = page.given("t", 20, "years since the start");
    let k = page.given("k", 3, "members still alive");
    page.practice(&t, 5..=30, 5);
    page.practice(&k, 2..=4, 1);
    page.ask("tontine_rate", "the yearly rate paid to each survivor");
    let lifetime = Law::de_moivre(omega)?.lifetime(x)?;

    page.step(
        r"While nobody dies, the deaths that the price counted on fail to come, and the rate sinks at the force
        of mortality. When one of $k$ dies, the others share that reserve, and the rate jumps by $k/(k-1)$.
        The sinking multiplies up to the probability of survival, and the jumps to $n/k$.",
    );
    page.show(lifetime.p(&t)?);
    page.answer("tontine_rate", lifetime.tontine_rate(n, k, t)?);
    page.step("So the group as a whole always draws just what was expected, and the organiser runs no risk.");
    Ok(())
}
