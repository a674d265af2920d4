//! Multiple decrements, and statuses of several lives.

use super::arguments::{Argument, plain_objects};
use super::{Arguments, Function, functions};
use crate::cells::Value;
use crate::contract::Contract;
use crate::error::{Error, Result};
use crate::quantity::Quantity;
use crate::survival::{Decrements, ExitsWithinYear, Lifetime, Lives, Mortality};

plain_objects! {
    shown: Decrements = "a model of several causes";
    shown: Lives = "several lives";
}

pub(super) fn functions() -> Vec<Function> {
    functions! {
        "decrements(name=...)", "Several causes, each with a law or a single-decrement table. `life(x, model)` is a life on it",
            "q(life(40, decrements(death=table, lapse=constant_force(0.05))), 10, cause=\"death\")", |a| Decrements::from_forces(a.named::<Mortality>()?);
        "decrement_rates(first_age, name=...)", "Several causes, each with a list of dependent rates", "decrement_rates(60, death=[0.01, 0.02], retirement=[0.2, 0.98])",
            |a| Decrements::from_rates(a.get("first_age")?, a.named::<Vec<Quantity>>()?);
        "single_decrement_rates(first_age, name=...)", "The same from rates that act alone, each uniformly within the year",
            "single_decrement_rates(60, death=[0.01], lapse=[0.1])",
            |a| Decrements::from_single_rates(a.get("first_age")?, a.named::<Vec<Quantity>>()?, ExitsWithinYear::UniformInSingleTables);
        "service_table()", "Gerber's Illustrative Service Table", "annuity_due(life(40, service_table()))", |_| Decrements::gerber();
        "lives(name=..., common_shock?, basis=)", "Independent lives by name, each an age or a lifetime; `common_shock` is a force that kills all at once",
            "lives(his=65, hers=life(62, table=\"gerber\"))", |a| {
            let members = a.named::<Value>()?.into_iter().map(|(name, life)| Ok((name, member(a, &life)?)));
            let lives = Lives::new(members.collect::<Result<Vec<_>>>()?)?;
            a.maybe::<Quantity>("common_shock")?.map_or(Ok(lives.clone()), |force| lives.common_shock(force))
        };
        "joint(..., basis=)", "The lifetime until the first death among ages, lifetimes or `lives`", "annuity_due(joint(65, 62))", |a| group(a)?.joint();
        "last_survivor(..., basis=)", "The lifetime until the last death", "insurance(last_survivor(couple))", |a| group(a)?.last_survivor();
        "at_least(k, ..., basis=)", "The time for which at least k are alive", "p(at_least(2, 60, 65, 70), 20)", |a| group(a)?.at_least(a.get::<u32>("k")? as usize);
        "p_exactly(k, t, ..., basis=)", "The probability that exactly k are alive after t years", "p_exactly(1, 20, couple)",
            |a| group(a)?.p_exactly(a.get::<u32>("k")? as usize, a.number("t")?);
        "reversionary(lives, contract, after, to, interest=)", "The value of an annuity to one life once another has died",
            "reversionary(couple, contract(\"annuity_due\"), \"his\", \"hers\")",
            |a| insured(a)?.value(a.get::<Contract>("contract")?.reversionary(&a.text("after")?, &a.text("to")?));
        "contingent(lives, contract, life, order, interest=)", "The value of an insurance on one life, paid only if its death is the first, second, …",
            "contingent(couple, contract(\"insurance\", 10), \"his\", 1)",
            |a| insured(a)?.value(a.get::<Contract>("contract")?.on_death_of(&a.text("life")?, a.get::<u32>("order")? as usize));
    }
}

fn insured(a: &Arguments) -> Result<crate::valuation::InsuredLives> {
    Ok(a.get::<Lives>("lives")?.at_interest(a.get::<crate::interest::Interest>("interest")?))
}

fn member(a: &Arguments, life: &Value) -> Result<Lifetime> {
    match life.object::<Lifetime>() {
        Some(lifetime) => Ok(lifetime.clone()),
        None => a.basis()?.mortality().lifetime(
            Quantity::read(life, a).map_err(|_| life.unexpected("an age or a lifetime"))?,
        ),
    }
}

fn group(a: &Arguments) -> Result<Lives> {
    match &a.more::<Value>()?[..] {
        [only] if let Some(lives) = only.object::<Lives>() => Ok(lives.clone()),
        members if members.len() > 200 => Err(Error::invalid("a status takes at most 200 lives")),
        members => Lives::new(
            (1..)
                .zip(members)
                .map(|(number, life): (u32, _)| Ok((number.to_string(), member(a, life)?)))
                .collect::<Result<Vec<_>>>()?,
        ),
    }
}
