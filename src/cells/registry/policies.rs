//! Premiums, reserves, expenses and profit tests.

use super::arguments::Choices;
use super::arguments::plain_objects;
use super::{Arguments, Function, functions};
use crate::cells::Value;
use crate::contract::{Contract, Expenses, Per, Plan, Policy, Timing};
use crate::error::{Error, Result, ensure};
use crate::interest::{Frequency, Interest};
use crate::quantity::Quantity;
use crate::survival::Mortality;
use crate::valuation::{
    Basis, DeathBenefit, ExperienceBasis, LinkedPolicy, PricedPolicy, ProfitTest, StatePolicy,
    Valuation,
};

plain_objects! {
    shown: Expenses = "a set of expenses";
    saved: PricedPolicy = "a policy";
    saved: Valuation = "a way to hold reserves";
    saved: LinkedPolicy = "a policy whose benefit depends on its reserve";
    saved: ProfitTest = "a profit test";
}

pub(super) fn functions() -> Vec<Function> {
    functions! {
        "policy(x, plan, sum_assured?, term?, defer?, premium_term?, frequency?, timing?, payments?, expenses?, refund?, method?, @life)",
            "A priced policy. The plan is a contract, or a word as in a policy sheet; the other arguments are as its columns. `refund` returns the premiums on death within so many years",
            "policy(40, \"term\", 100000, term=20, frequency=12)", |a| a.life()?.price(described(a)?);
        "linked_policy(x, plan, sum_assured?, term?, defer?, premium_term?, frequency?, timing?, plus_reserve?, @life)",
            "The same, when death also pays this multiple of the reserve; without one, the greater of the benefit and the reserve",
            "linked_policy(40, \"endowment\", 1000, term=20, plus_reserve=0.5)", |a| {
            let benefit = a.maybe::<Quantity>("plus_reserve")?.map_or_else(DeathBenefit::at_least_reserve, DeathBenefit::plus_reserve);
            a.life()?.price_linked(described(a)?, if timing(a)? == Timing::AtDeath { benefit.at_death() } else { benefit })
        };
        "expenses(name=...)", "Expenses: `initial_`, `renewal_` or `yearly_` followed by `per_policy`, `per_premium` or `per_sum`; and `per_claim` and `inflation`",
            "expenses(initial_per_policy=300, yearly_per_premium=3%)", |a| a.named::<Quantity>()?.into_iter().try_fold(Expenses::new(), expense);
        "single_premium(policy)", "The net single premium", "single_premium(sold)", |a| priced(a)?.single_premium();
        "net_premium(policy)", "The net premium for a year", "net_premium(sold)", |a| {
            let other = a.if_is::<StatePolicy>("policy").map(|policy| policy.premium());
            let other = other.or_else(|| a.if_is::<LinkedPolicy>("policy").map(|policy| policy.premium()));
            other.map_or_else(|| Ok(valuation(a)?.premium()), Ok::<_, Error>)
        };
        "gross_premium(policy)", "The premium with expenses", "gross_premium(sold)", |a| priced(a)?.gross_premium();
        "charging(policy, premium)", "The same policy, sold at this premium", "charging(sold, 40)", |a| priced(a)?.charging(a.number("premium")?);
        "utility_premium(policy, aversion)", "The premium by exponential utility", "utility_premium(sold, 0.001)", |a| priced(a)?.utility_premium(a.number("aversion")?);
        "percentile_premium(policy, probability, policies?)", "The premium that makes a loss with this probability, on one policy or on so many",
            "percentile_premium(sold, 5%, policies=100)", |a| match a.maybe::<Quantity>("policies")? {
            Some(policies) => priced(a)?.portfolio_premium(policies, a.number("probability")?),
            None => priced(a)?.percentile_premium(a.number("probability")?),
        };
        "reserve(policy, duration, state?)", "The net reserve; or that of `gross`, `zillmer` or `full_preliminary_term`; or that in a state", "reserve(sold, 10)", |a| {
            let duration = a.number("duration")?;
            match (a.if_is::<StatePolicy>("policy"), a.if_is::<LinkedPolicy>("policy")) {
                (Some(policy), _) => policy.reserve(&a.text("state")?, duration),
                _ if a.maybe::<Value>("state")?.is_some() => Err(Error::invalid("`state` needs a `state_policy`")),
                (_, Some(policy)) => policy.reserve(duration),
                _ => valuation(a)?.reserve(duration),
            }
        };
        "gross_reserve(policy, duration)", "The reserve with expenses", "gross_reserve(sold, 10)", |a| priced(a)?.gross_reserve(a.number("duration")?);
        "reserves(policy)", "The reserves at each anniversary, as a grid", "reserves(sold)", |a| {
            let found = a.if_is::<StatePolicy>("policy").map(|policy| policy.reserves());
            let found = found.or_else(|| a.if_is::<LinkedPolicy>("policy").map(|policy| policy.reserves()));
            found.or_else(|| a.if_is::<PricedPolicy>("policy").map(|policy| policy.reserves())).unwrap_or_else(|| valuation(a)?.reserves())
        };
        "gross(policy)", "The valuation with expenses, for any function that takes a policy's reserves", "reserves(gross(sold))", |a| priced(a)?.gross();
        "zillmer(policy, acquisition)", "Zillmer's valuation", "reserve(zillmer(sold, 30), 5)", |a| priced(a)?.zillmer(a.number("acquisition")?);
        "full_preliminary_term(policy)", "The full preliminary term valuation", "reserve(full_preliminary_term(sold), 5)", |a| priced(a)?.full_preliminary_term();
        "retrospective(policy, duration)", "The reserve from the past", "retrospective(sold, 10)", |a| valuation(a)?.retrospective(a.number("duration")?);
        "thiele(policy, duration)", "The reserve by Thiele's equation", "thiele(sold, 10.5)", |a| valuation(a)?.thiele(a.number("duration")?);
        "premium_split(policy)", "Each year's savings and risk premium", "premium_split(sold)", |a| valuation(a)?.premium_split();
        "variance_by_year(policy)", "Hattendorff's split of the variance of the loss", "variance_by_year(sold)", |a| valuation(a)?.variance_by_year();
        "loss(policy, duration?)", "The insurer's loss as a random variable, with any expenses", "loss(sold, 5)", |a| {
            let duration = a.number_or("duration", 0)?;
            a.if_is::<Valuation>("policy").map_or_else(|| priced(a)?.loss_at(&duration), |valuation| valuation.loss_at(&duration))
        };
        "paid_up(policy, duration, cash)", "The sum assured that cash buys without further premiums", "paid_up(sold, 10, reserve(sold, 10))",
            |a| priced(a)?.paid_up(a.number("duration")?, a.number("cash")?);
        "surrender_value(policy, duration, charge)", "The reserve less a charge, and at least 0", "surrender_value(sold, 10, 20)",
            |a| valuation(a)?.surrender_value(a.number("duration")?, a.number("charge")?);
    }
}

pub(super) fn profit() -> Vec<Function> {
    functions! {
        "profit_test(policy, interest?, table?, lapses?, surrender_values?, expenses?, outlay?, holding?)",
            "The policy projected on an experience; what is left out is as in its basis. `holding` is a valuation, a list of reserves or `\"zeroised\"`. `npv` and `irr` take the result",
            "npv(profit_test(sold, interest=6%), interest=10%)", |a| profit_test(a);
        "profits(test)", "The account of each year, as a grid", "profits(test)", |a| a.get::<ProfitTest>("test")?.schedule();
        "margin(test, hurdle)", "The profit margin at a risk discount rate", "margin(test, 10%)", |a| a.get::<ProfitTest>("test")?.margin(&a.get("hurdle")?);
        "payback(test, hurdle)", "The discounted payback period", "payback(profit_test(sold, interest=7%, outlay=5), 10%)", |a| a.get::<ProfitTest>("test")?.payback(&a.get("hurdle")?);
        "asset_shares(test)", "The asset shares, as a grid", "asset_shares(test)", |a| a.get::<ProfitTest>("test")?.asset_shares();
        "gains(test)", "Each year's profit by its source", "gains(test)", |a| a.get::<ProfitTest>("test")?.gains();
        "premium_for_margin(test, margin, hurdle)", "The premium that gives a profit margin", "premium_for_margin(test, 15%, 10%)",
            |a| a.get::<ProfitTest>("test")?.premium_for_margin(a.number("margin")?, &a.get("hurdle")?);
    }
}

fn priced(a: &Arguments) -> Result<PricedPolicy> {
    a.get("policy")
}

fn valuation(a: &Arguments) -> Result<Valuation> {
    a.if_is("policy").map_or_else(|| Ok(priced(a)?.net()), Ok)
}

fn timing(a: &Arguments) -> Result<Timing> {
    Ok(a.choice("timing", &[("end_of_year", Timing::EndOfYear), ("at_death", Timing::AtDeath)])?
        .unwrap_or_default())
}

fn described(a: &Arguments) -> Result<Policy> {
    let (term, payments) = (a.maybe::<Quantity>("term")?, a.maybe::<u32>("payments")?);
    let benefits = match a.if_is::<Contract>("plan") {
        Some(contract) => {
            ensure!(
                term.is_none() && payments.is_none(),
                "a contract has its own `term` and payments"
            );
            if timing(a)? == Timing::AtDeath { contract.at_death() } else { contract }
        }
        None => {
            let plan: Plan = a.text("plan")?.parse()?;
            ensure!(
                plan != Plan::WholeLife || term.is_none(),
                "whole life has no `term`; did you mean `premium_term`?"
            );
            plan.benefits(term, timing(a)?, payments.unwrap_or(1))?
        }
    };
    let policy =
        Policy::new(benefits.defer(a.number_or("defer", 0)?) * a.number_or("sum_assured", 1)?);
    let policy =
        a.with(policy, "premium_term", |policy, years: Quantity| policy.premium_term(years))?;
    let policy = a.with(policy, "frequency", |policy, frequency: Frequency| match frequency {
        Frequency::PerYear(m) => policy.premiums_per_year(m),
        Frequency::Continuous => policy.continuous_premiums(),
    })?;
    let policy =
        a.with(policy, "refund", |policy, years: Quantity| policy.refund_premiums(years))?;
    a.with(policy, "expenses", |policy, expenses: Expenses| policy.expenses(expenses))
}

fn expense(expenses: Expenses, (name, amount): (&str, Quantity)) -> Result<Expenses> {
    let whens: Choices<fn(Expenses, Per, Quantity) -> Expenses, 3> = [
        ("initial", Expenses::initial),
        ("renewal", Expenses::renewal),
        ("yearly", Expenses::yearly),
    ];
    let kinds = whens
        .into_iter()
        .flat_map(|(when, add)| Per::ALL.map(|per| (format!("{when}_{}", per.name()), add, per)));
    match (name, kinds.clone().find(|(known, ..)| known == name)) {
        (_, Some((_, add, per))) => Ok(add(expenses, per, amount)),
        ("per_claim", _) => Ok(expenses.per_claim(amount)),
        ("inflation", _) => Ok(expenses.inflation(amount)),
        _ => Err(Error::unknown(
            "expense",
            name,
            kinds.map(|(known, ..)| known).chain(["per_claim".into(), "inflation".into()]),
        )),
    }
}

fn profit_test(a: &Arguments) -> Result<ProfitTest> {
    let policy = priced(a)?;
    let interest =
        a.maybe::<Interest>("interest")?.unwrap_or_else(|| policy.life().interest().clone());
    let life = match (a.maybe::<Mortality>("table")?, policy.life().single()) {
        (None, _) => policy.life().at_interest(interest),
        (Some(table), Some(single)) => {
            Basis::new(table, interest).life(&single.age)?.since(&single.since)?
        }
        (Some(_), None) => {
            return Err(Error::invalid("`table` can replace the mortality of one life only"));
        }
    };
    let experience =
        a.with(ExperienceBasis::new(&life), "lapses", |experience, rates: Vec<Quantity>| {
            experience.lapses(rates)
        })?;
    let experience =
        a.with(experience, "surrender_values", |experience, values: Vec<Quantity>| {
            experience.surrender_values(values)
        })?;
    let experience = a.with(experience, "expenses", |experience, expenses: Expenses| {
        experience.expenses(expenses)
    })?;
    let test =
        policy.profit_test(a.with(experience, "outlay", |experience, amount: Quantity| {
            experience.outlay(amount)
        })?)?;
    match (a.maybe::<Value>("holding")?, a.if_is::<Valuation>("holding")) {
        (None, _) => Ok(test),
        (_, Some(valuation)) => test.holding(&valuation),
        (Some(word), _) if word.text().is_some() => {
            a.choice("holding", &[("zeroised", ())]).and_then(|_| test.zeroised())
        }
        _ => test.holding_amounts(a.numbers("holding")?),
    }
}
