//! Premiums, reserves, expenses and profit tests.

use crate::cells::eval::{AnyPolicy, Arguments, Choices, LibraryBuilder, Value, plain_objects};
use crate::contract::{Contract, Event, Expenses, Per, Plan, Policy, Timing};
use crate::error::{Error, Result, ensure};
use crate::interest::{Frequency, Interest};
use crate::quantity::Quantity;
use crate::survival::Mortality;
use crate::valuation::{
    DeathBenefit, ExperienceBasis, LinkedPolicy, PricedPolicy, ProfitTest, Valuation,
};

plain_objects! {
    shown: Expenses = "a set of expenses";
    policy: PricedPolicy = "a policy";
    policy: Valuation = "a way to hold reserves";
    policy: LinkedPolicy = "a policy whose benefit depends on its reserve";
    saved: ProfitTest = "a profit test";
}

pub(super) fn functions(library: &mut LibraryBuilder) {
    library
        .add(
            "policy(x, plan, sum_assured?, term?, defer?, premium_term?, frequency?, timing?, \
             payments?, expenses?, refund?, method?, @life)",
        )
        .gives(
            "A priced policy. The plan is a contract, or a word as in a policy sheet; the \
             other arguments are as its columns. `refund` returns the premiums on death \
             within so many years",
        )
        .example("policy(40, \"term\", 100000, term=20, frequency=12)")
        .body(|call| call.life()?.price(described(call)?));
    library
        .add(
            "linked_policy(x, plan, sum_assured?, term?, defer?, premium_term?, frequency?, \
             timing?, plus_reserve?, @life)",
        )
        .gives(
            "The same, when death also pays this multiple of the reserve; without one, the \
             greater of the benefit and the reserve",
        )
        .example("linked_policy(40, \"endowment\", 1000, term=20, plus_reserve=0.5)")
        .body(|call| {
            let benefit = call
                .maybe::<Quantity>("plus_reserve")?
                .map_or_else(DeathBenefit::at_least_reserve, DeathBenefit::plus_reserve);
            call.life()?.price_linked(
                described(call)?,
                if timing(call)? == Timing::AtDeath { benefit.at_death() } else { benefit },
            )
        });
    library
        .add("expenses(name=...)")
        .gives(
            "Expenses: `initial_`, `renewal_` or `yearly_` followed by `per_policy`, \
             `per_premium` or `per_sum`; and `per_claim` and `inflation`",
        )
        .example("expenses(initial_per_policy=300, yearly_per_premium=3%)")
        .body(|call| call.named::<Quantity>()?.into_iter().try_fold(Expenses::new(), expense));
    library
        .add("single_premium(policy)")
        .gives("The net single premium")
        .example("single_premium(sold)")
        .body(|call| Ok(priced(call)?.single_premium()));
    library
        .add("net_premium(policy)")
        .gives("The net premium for a year")
        .example("net_premium(sold)")
        .body(|call| Ok(any_policy(call)?.premium()));
    library
        .add("gross_premium(policy)")
        .gives("The premium with expenses")
        .example("gross_premium(sold)")
        .body(|call| Ok(priced(call)?.gross_premium()));
    library
        .add("charging(policy, premium)")
        .gives("The same policy, sold at this premium")
        .example("charging(sold, 40)")
        .body(|call| priced(call)?.charging(call.number("premium")?));
    library
        .add("utility_premium(policy, aversion)")
        .gives("The premium by exponential utility")
        .example("utility_premium(sold, 0.001)")
        .body(|call| priced(call)?.utility_premium(call.number("aversion")?));
    library
        .add("percentile_premium(policy, probability, policies?)")
        .gives("The premium that makes a loss with this probability, on one policy or on so many")
        .example("percentile_premium(sold, 5%, policies=100)")
        .body(|call| match call.maybe::<Quantity>("policies")? {
            Some(policies) => {
                priced(call)?.portfolio_premium(policies, call.number("probability")?)
            }
            None => priced(call)?.percentile_premium(call.number("probability")?),
        });
    library
        .add("reserve(policy, duration, state?)")
        .gives(
            "The net reserve; or that of `gross`, `zillmer` or `full_preliminary_term`; or \
             that in a state",
        )
        .example("reserve(sold, 10)")
        .body(|call| {
            let duration = call.number("duration")?;
            let state = call.maybe::<String>("state")?;
            reserved(call)?.reserve_in(state.as_deref(), duration)
        });
    library
        .add("gross_reserve(policy, duration)")
        .gives("The reserve with expenses")
        .example("gross_reserve(sold, 10)")
        .body(|call| priced(call)?.gross_reserve(call.number("duration")?));
    library
        .add("reserves(policy)")
        .gives("The reserves at each anniversary, as a grid")
        .example("reserves(sold)")
        .body(|call| any_policy(call)?.reserve_grid());
    library
        .add("gross(policy)")
        .gives("The valuation with expenses, for any function that takes a policy's reserves")
        .example("reserves(gross(sold))")
        .body(|call| Ok(priced(call)?.gross()));
    library
        .add("zillmer(policy, acquisition)")
        .gives("Zillmer's valuation")
        .example("reserve(zillmer(sold, 30), 5)")
        .body(|call| priced(call)?.zillmer(call.number("acquisition")?));
    library
        .add("full_preliminary_term(policy)")
        .gives("The full preliminary term valuation")
        .example("reserve(full_preliminary_term(sold), 5)")
        .body(|call| priced(call)?.full_preliminary_term());
    library
        .add("retrospective(policy, duration)")
        .gives("The reserve from the past")
        .example("retrospective(sold, 10)")
        .body(|call| valuation(call)?.retrospective(call.number("duration")?));
    library
        .add("thiele(policy, duration)")
        .gives("The reserve by Thiele's equation")
        .example("thiele(sold, 10.5)")
        .body(|call| valuation(call)?.thiele(call.number("duration")?));
    library
        .add("premium_split(policy)")
        .gives("Each year's savings and risk premium")
        .example("premium_split(sold)")
        .body(|call| valuation(call)?.premium_split());
    library
        .add("variance_by_year(policy)")
        .gives("Hattendorff's split of the variance of the loss")
        .example("variance_by_year(sold)")
        .body(|call| valuation(call)?.variance_by_year());
    library
        .add("loss(policy, duration?)")
        .gives("The insurer's loss as a random variable, with any expenses")
        .example("loss(sold, 5)")
        .body(|call| {
            let duration = call.number_or("duration", 0)?;
            any_policy(call)?.future_loss(duration).ok_or_else(|| unsuitable(call))?
        });
    library
        .add("paid_up(policy, duration, cash)")
        .gives("The sum assured that cash buys without further premiums")
        .example("paid_up(sold, 10, reserve(sold, 10))")
        .body(|call| priced(call)?.paid_up(call.number("duration")?, call.number("cash")?));
    library
        .add("surrender_value(policy, duration, charge)")
        .gives("The reserve less a charge, and at least 0")
        .example("surrender_value(sold, 10, 20)")
        .body(|call| {
            valuation(call)?.surrender_value(call.number("duration")?, call.number("charge")?)
        });
}

pub(super) fn profit(library: &mut LibraryBuilder) {
    library
        .add(
            "profit_test(policy, interest?, table?, [lapses]?, [surrender_values]?, \
             expenses?, outlay?, [holding]?)",
        )
        .gives(
            "The policy projected on an experience; what is left out is as in its basis. \
             `holding` is a valuation, a list of reserves or `\"zeroised\"`. `npv` and `irr` \
             take the result",
        )
        .example("npv(profit_test(sold, interest=6%), interest=10%)")
        .body(profit_test);
    library
        .add("profits(test)")
        .gives("The account of each year, as a grid")
        .example("profits(test)")
        .body(|call| Ok(call.get::<ProfitTest>("test")?.schedule()));
    library
        .add("margin(test, hurdle)")
        .gives("The profit margin at a risk discount rate")
        .example("margin(test, 10%)")
        .body(|call| call.get::<ProfitTest>("test")?.margin(&call.get("hurdle")?));
    library
        .add("payback(test, hurdle)")
        .gives("The discounted payback period")
        .example("payback(profit_test(sold, interest=7%, outlay=5), 10%)")
        .body(|call| call.get::<ProfitTest>("test")?.payback(&call.get("hurdle")?));
    library
        .add("asset_shares(test)")
        .gives("The asset shares, as a grid")
        .example("asset_shares(test)")
        .body(|call| Ok(call.get::<ProfitTest>("test")?.asset_shares()));
    library
        .add("gains(test)")
        .gives("Each year's profit by its source")
        .example("gains(test)")
        .body(|call| call.get::<ProfitTest>("test")?.gains());
    library
        .add("premium_for_margin(test, margin, hurdle)")
        .gives("The premium that gives a profit margin")
        .example("premium_for_margin(test, 15%, 10%)")
        .body(|call| {
            call.get::<ProfitTest>("test")?
                .premium_for_margin(call.number("margin")?, &call.get("hurdle")?)
        });
}

fn priced(call: &Arguments) -> Result<PricedPolicy> {
    call.get("policy")
}

fn any_policy<'a>(call: &Arguments<'a>) -> Result<&'a dyn AnyPolicy> {
    call.value("policy").and_then(Value::policy).ok_or_else(|| unsuitable(call))
}

/// The policy, for a result that rests on its reserves.
fn reserved<'a>(call: &Arguments<'a>) -> Result<&'a dyn AnyPolicy> {
    let policy = any_policy(call)?;
    if policy.ignores_premium_charged() {
        call.note(format!(
            "`{}` uses the net premium, whatever `charging` says. For the reserve at the premium \
             charged, use `gross_reserve`, or put `gross(…)` round the policy.",
            call.function()
        ));
    }
    Ok(policy)
}

fn valuation(call: &Arguments) -> Result<Valuation> {
    reserved(call)?.valuation().ok_or_else(|| unsuitable(call))
}

/// For an argument `policy` that is none, or of a kind that cannot answer.
fn unsuitable(call: &Arguments) -> Error {
    let found = call.value("policy").map(Value::what).unwrap_or_default();
    Error::invalid(format!("`policy`: expected a policy from `policy`, found {found}"))
}

fn timing(call: &Arguments) -> Result<Timing> {
    Ok(call
        .choice("timing", &[("end_of_year", Timing::EndOfYear), ("at_death", Timing::AtDeath)])?
        .unwrap_or_default())
}

fn described(call: &Arguments) -> Result<Policy> {
    let (term, payments) = (call.maybe::<Quantity>("term")?, call.maybe::<u32>("payments")?);
    let benefits = match call.if_is::<Contract>("plan") {
        Some(contract) => {
            ensure!(
                term.is_none() && payments.is_none(),
                "a contract has its own `term` and payments"
            );
            if timing(call)? == Timing::AtDeath { contract.at_death() } else { contract }
        }
        None => {
            let plan: Plan = call.text("plan")?.parse()?;
            ensure!(
                plan != Plan::WholeLife || term.is_none(),
                "whole life has no `term`; did you mean `premium_term`?"
            );
            plan.benefits(term, timing(call)?, payments.unwrap_or(1))?
        }
    };
    let policy = Policy::new(
        benefits.defer(call.number_or("defer", 0)?) * call.number_or("sum_assured", 1)?,
    );
    let policy =
        call.with(policy, "premium_term", |policy, years: Quantity| policy.premium_term(years))?;
    let policy =
        call.with(policy, "frequency", |policy, frequency: Frequency| match frequency {
            Frequency::PerYear(m) => policy.premiums_per_year(m),
            Frequency::Continuous => policy.continuous_premiums(),
        })?;
    let policy =
        call.with(policy, "refund", |policy, years: Quantity| policy.refund_premiums(years))?;
    let policy =
        call.with(policy, "expenses", |policy, expenses: Expenses| policy.expenses(expenses))?;
    note_idle_terms(call, &policy)?;
    Ok(policy)
}

/// Notes the arguments that a policy of this kind has no use for.
fn note_idle_terms(call: &Arguments, policy: &Policy) -> Result<()> {
    let has_benefit = |is_kind: fn(Event) -> bool| {
        policy.benefits.streams.iter().any(|stream| is_kind(stream.event))
    };
    if !has_benefit(Event::is_annuity) {
        call.does_not_matter(
            "payments",
            "it counts an annuity's payments; for premiums give `frequency`",
        );
    }
    // A linked policy pays its reserve on death, whatever its plan.
    if !has_benefit(Event::on_death) && call.function() == "policy" {
        call.does_not_matter("timing", "the plan pays nothing on death");
    }
    if !call.is_written("frequency") && !call.is_written("method") {
        return Ok(());
    }
    let premiums = policy.premium_pattern()?;
    let frequency = call.maybe::<Frequency>("frequency")?;
    if premiums.streams.iter().all(|stream| Some(stream.frequency) != frequency) {
        let reason = "there is a single premium; for the annuity's own frequency give `payments`";
        call.does_not_matter("frequency", reason);
    }
    call.check_method(&[&policy.benefits, &premiums])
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

fn profit_test(call: &Arguments) -> Result<ProfitTest> {
    let policy = priced(call)?;
    let interest =
        call.maybe::<Interest>("interest")?.unwrap_or_else(|| policy.life().interest().clone());
    let life = match (call.maybe::<Mortality>("table")?, policy.life().single()) {
        (None, _) => policy.life().at_interest(interest),
        (Some(table), Some(single)) => {
            let assumption = policy.life().assumption;
            call.basis_of(table, interest, assumption)?.life(&single.age)?.since(&single.since)?
        }
        (Some(_), None) => {
            return Err(Error::invalid("`table` can replace the mortality of one life only"));
        }
    };
    let experience =
        call.with(ExperienceBasis::new(&life), "lapses", |experience, rates: Vec<Quantity>| {
            experience.lapses(rates)
        })?;
    let experience =
        call.with(experience, "surrender_values", |experience, values: Vec<Quantity>| {
            experience.surrender_values(values)
        })?;
    if !call.is_written("lapses") {
        call.does_not_matter("surrender_values", "nobody surrenders without `lapses`");
    }
    let experience = call.with(experience, "expenses", |experience, expenses: Expenses| {
        experience.expenses(expenses)
    })?;
    let test = policy.profit_test(call.with(
        experience,
        "outlay",
        |experience, amount: Quantity| experience.outlay(amount),
    )?)?;
    match (call.maybe::<Value>("holding")?, call.if_is::<Valuation>("holding")) {
        (None, _) => Ok(test),
        (_, Some(valuation)) => test.holding(&valuation),
        (Some(word), _) if word.text().is_some() => {
            call.choice("holding", &[("zeroised", ())]).and_then(|_| test.zeroised())
        }
        _ => test.holding_amounts(call.numbers("holding")?),
    }
}
