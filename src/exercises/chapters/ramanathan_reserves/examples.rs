//! The examples.

use crate::prelude::*;

/// ramanathan-1.2.1: One small policy from start to end
pub fn illustration(page: &mut Page) -> Result<()> {
    page.problem(
        "A life dies in any year with probability {q}, and interest is {i}. A three-year policy pays {S_1} at the end of the first year
        for a death in it, {S_2} for a death in either later year, and {S_E} on survival. The second and third premiums are twice the
        first. Expenses are {e_0} at issue and {e} on each anniversary. Find the value of the benefits, the premiums and the reserves.
        Then show that the fund per survivor after two years is the reserve.",
    );
    let q = page.probability("q", 0.1, "yearly death rate");
    let i = page.rate("i", 0.25, "effective rate of interest");
    let early = page.given("S_1", 200_000, "sum for a death in the first year");
    let late = page.given("S_2", 100_000, "sum for a later death");
    let maturity = page.given("S_E", 50_000, "sum on survival");
    let initial = page.given("e_0", 100, "expense at issue");
    let renewal = page.given("e", 50, "expense on each anniversary");
    page.practice(&q, 0.05..=0.2, 0.05);
    page.practice(&i, 0.05..=0.25, 0.05);
    page.restate(
        "A life dies in any year with probability {q}, and interest is {i}. A three-year policy pays {S_1} at the
        end of the first year for a death in it, {S_2} at the end of either later year for a death in that, and
        {S_E} on survival. The second and third premiums are twice the first. Expenses are {e_0} at issue, and {e}
        with each later premium.",
    );
    page.ask("epv", "the expected present value of the benefits");
    page.ask("net_premium", "the first net premium");
    page.ask("gross_premium", "the first gross premium");
    let life = Basis::new(LifeTable::from_rates(0, [&q; 3])?, Interest::effective(&i)?).life(0)?;
    let benefits = insurance().amounts([&early, &late, &late]) + pure_endowment(3) * maturity;

    page.step("There are four outcomes: death after 0, 1 or 2 whole years, or survival. Each has its own present value.");
    let value = life.present_value(&benefits)?;
    let outcomes = value.outcomes()?;
    page.answers_in(&outcomes, "value", "present_value[k={from}]");
    page.answers_in(&outcomes, "probability", "probability[k={from}]");
    let mean =
        page.answer("epv", outcomes.sum_over(["value", "probability"], |[z, chance]| z * chance)?);
    page.answer(
        "variance",
        outcomes.sum_over(["value", "probability"], |[z, chance]| (z - &mean).pow(2) * chance)?,
    );

    page.step("The net premium meets the benefits alone, and the gross premium the expenses too. Both are the first of the three.");
    let costs = Expenses::new().initial(Per::Policy, &initial).renewal(Per::Policy, &renewal);
    let policy = life
        .price(Policy::new(benefits).premiums(annuity_due().amounts([1, 2, 2])).expenses(costs))?;
    page.answer("net_premium", policy.net_premium());
    let premium = page.answer("gross_premium", policy.gross_premium());
    page.answer("gross_renewal_premium", 2 * &premium);

    page.step(
        "The first year has the largest sum and the smallest premium, so the reserve after it is negative.",
    );
    let reserves = policy.reserves()?;
    page.answers_in(&reserves, "reserve", "net_reserve[t={duration}]");
    page.answers_in(&reserves, "gross_reserve", "gross_reserve[t={duration}]");
    page.step(
        "Looking back from time 2 gives the same, because the premium was found by equivalence.",
    );
    page.answer("retrospective_reserve[t=2]", policy.gross().retrospective(2)?);

    page.step("The book goes on with the premium rounded to a whole unit. For a survivor at time 2, two outcomes are left.");
    let rounded = page.find("G_rounded", premium.round(0));
    let sold = policy.charging(&rounded)?;
    let ahead = sold.loss_at(2)?.outcomes()?;
    page.answer("rounded_premium_loss[t=2,outcome=death]", ahead.get("value", 2)?);
    page.answer("rounded_premium_loss[t=2,outcome=survival]", ahead.get("value", 3)?);
    page.answer("rounded_premium_reserve[t=2]", sold.gross_reserve(2)?);

    page.step("Now accumulate to time 2 what each policy has brought in: one that ended in the first year, in the second, or not yet.");
    let (first, second) =
        ((&rounded - initial) * (1 + &i).pow(2), (2 * rounded - renewal) * (1 + &i));
    let funds = Schedule::new("The fund at time 2")
        .column("k", 0..3)
        .column_as(
            "fund",
            Format::Money,
            [&first - early * (1 + i), &first + &second - late, first + second],
        )
        .column("chance", [life.q(1)?, life.deferred_q(1, 1)?, life.p(2)?]);
    page.answers_in(&funds, "fund", "rounded_premium_fund[k={k}]");
    let fund = page.answer(
        "rounded_premium_fund_per_policy",
        funds.sum_over(["fund", "chance"], |[fund, chance]| fund * chance)?,
    );
    page.step(
        "Shared among the survivors, that is the reserve. The small gap comes from the rounded premium.",
    );
    let share = page.answer("rounded_premium_fund_per_survivor", fund / life.p(2)?);
    page.check(
        "It is the retrospective reserve at that premium.",
        share,
        sold.gross().retrospective(2)?,
    );
    Ok(())
}

/// ramanathan-10.2: The recursion for gross reserves
pub fn recursion(page: &mut Page) -> Result<()> {
    page.problem(
        "Link one year's gross reserve to the next, when interest may change. We try it on a ten-year endowment of {S} at age {x}, on the
        Illustrative Life Table, at {i_1} for five years and then {i_2}. Expenses are {e_0} at issue, {e} on each anniversary, and {E} for a claim
        on death.",
    );
    let x = page.given("x", 40, "age at issue");
    let sum = page.given("S", 10_000, "sum insured");
    let early = page.rate("i_1", 0.05, "interest in the first five years");
    let late = page.rate("i_2", 0.04, "interest in the last five");
    let initial = page.given("e_0", 200, "expense at issue");
    let renewal = page.given("e", 20, "expense on each anniversary");
    let claim = page.given("E", 100, "expense of a death claim");
    let interest = Interest::yearly([&early; 5].into_iter().chain([&late; 5]))?;
    let costs = Expenses::new()
        .initial(Per::Policy, initial)
        .renewal(Per::Policy, renewal)
        .per_claim(claim);
    let policy = Basis::new(LifeTable::gerber(), interest)
        .life(x)?
        .price(Policy::new(endowment(10) * sum).expenses(costs))?;
    page.answer("gross_premium", policy.gross_premium());

    page.step(
        "The reserve and the premium, less expenses, earn that year's interest. They must then pay the claim and its cost for each death,
        and the next reserve for each survivor:
        $$(V_k + P - e_k)(1 + i_k) = q (S + E) + p V_{k+1}.$$
        The last reserve is the sum insured, so work upwards from there.",
    );
    let years = policy.gross().by_year()?;
    page.answers(&years, "reserve[t={duration}]");
    page.show(
        years.chart_of(&["reserve"])?.titled("Gross reserve").axes("years since issue", "reserve"),
    );
    page.check(
        "The prospective reserve agrees.",
        years.get("reserve", 5)?,
        policy.gross_reserve(5)?,
    );
    Ok(())
}

/// The Makeham law behind the text's Illustrative Life Table, which is not Gerber's table.
fn illustrative_law() -> Result<Law> {
    Law::makeham(0.0007, 0.00005, 10f64.powf(0.04))
}

/// ramanathan-10.2-thiele: From the recursion to Thiele's equation
pub fn thiele(page: &mut Page) -> Result<()> {
    page.problem(
        "Shrink the year of the recursion to an instant. We try the result on a fully continuous endowment of {S} for ten years at age {x},
        under Makeham's law, at a force of interest of {delta}. Expenses run at {e} a year, and a claim on death costs {E}.",
    );
    let x = page.given("x", 40, "age at issue");
    let sum = page.given("S", 10_000, "sum insured");
    let delta = page.given("delta", 0.05, "force of interest");
    let running = page.given("e", 20, "yearly rate of expenses");
    let claim = page.given("E", 100, "expense of a death claim");
    let life = Basis::new(illustrative_law()?, Interest::force(delta)?).life(x)?;
    let costs = Expenses::new().yearly(Per::Policy, running).continuous().per_claim(claim);
    let policy = life
        .price(Policy::new(endowment(10).at_death() * sum).continuous_premiums().expenses(costs))?;
    page.answer("premium_rate", policy.gross_premium());

    page.step(
        r"Over a short time $h$, interest is $\delta h$ and the chance of death $\mu h$. Dropping the terms in $h^2$ leaves
        $$V' = \delta V + P - e - \mu (S + E - V).$$
        Solve it backwards from the sum insured at the end.",
    );
    page.answer("reserve[t=2.5]", policy.gross().thiele(2.5)?);
    let halfway = page.answer("reserve[t=5]", policy.gross().thiele(5)?);
    page.check("The prospective integral agrees.", halfway, policy.gross_reserve(5)?);

    page.step("Keeping $h$ finite is Euler's method. With quarterly steps it misses the reserve of 0 at issue, by an amount in proportion to $h$.");
    let steps = policy.gross().thiele_by_euler(4)?;
    page.find("error_at_issue", steps.get("reserve", 0)?);
    page.show(steps.chart_of(&["reserve"])?.axes("years since issue", "reserve"));
    Ok(())
}

/// ramanathan-11.1.1: The asset share of a deferred annuity
pub fn asset_shares(page: &mut Page) -> Result<()> {
    page.problem(
        "One premium at age {x} buys {B} a year in advance, from {n} years on. It is returned without interest on earlier death. The basis is
        the text's Illustrative Life Table at {i}. The page breaks off here, so we choose the rest. Expenses are {c} of the premium and {e} at
        the start of each year. In fact the insurer earns {earned}, spends {spent} a year, and sees {ratio} of the expected deaths.
        Compare the asset share with the reserve.",
    );
    let x = page.given("x", 50, "age at issue");
    let n = page.given("n", 10, "years of deferral");
    let pension = page.given("B", 10_000, "yearly annuity");
    let i = page.rate("i", 0.06, "interest in the basis");
    let commission = page.rate("c", 0.05, "expense as a share of the premium");
    let assumed = page.given("e", 50, "yearly expense in the basis");
    let earned = page.rate("earned", 0.07, "interest that is earned");
    let spent = page.given("spent", 60, "yearly expense in fact");
    let ratio = page.rate("ratio", 0.9, "actual deaths as a share of those expected");
    let law = illustrative_law()?;
    let rates =
        (20..130).map(|age| Ok(law.lifetime(age)?.q(1)?.value())).collect::<Result<Vec<_>>>()?;
    let table = LifeTable::from_rates(20, rates)?.named("Makeham");
    let costs =
        |yearly| Expenses::new().initial(Per::Premium, &commission).yearly(Per::Policy, yearly);

    page.step("The refund is term insurance of the premium itself, so the premium stands on both sides of the equivalence.");
    let terms = Policy::new(annuity_due().defer(&n) * pension)
        .premium_term(1)
        .refunding(insurance().term(&n));
    let policy = Basis::new(&table, Interest::effective(i)?)
        .life(&x)?
        .price(terms.expenses(costs(assumed)))?;
    page.show(policy.net_premium());
    page.answer("net_single_premium", policy.net_premium());
    page.answer("gross_single_premium", policy.gross_premium());

    page.step(
        "The reserve looks ahead on the basis. The asset share looks back on what happened: the premium less expenses and refunds, with the
        interest earned, for each survivor.",
    );
    let actual =
        Basis::new(table.adjusted(Adjustment::scale_rates(ratio))?, Interest::effective(earned)?)
            .life(x)?;
    let test = policy.profit_test(ExperienceBasis::new(&actual).expenses(costs(spent)))?;
    let shares = test.asset_shares_for(page.count(&n)?);
    page.answers_in(&shares, "reserve", "reserve[t={duration}]");
    page.answers_in(&shares, "asset_share", "asset_share[t={duration}]");

    page.step(
        "The gap is the insurer's surplus. It comes from interest: the expenses are higher than assumed, and fewer deaths are a small loss
        once the reserve exceeds the refund.",
    );
    page.show(
        shares
            .chart_of(&["asset_share", "reserve"])?
            .axes("years since issue", "amount for each survivor"),
    );
    Ok(())
}
