//! Markov chains and models.

use super::arguments::{Argument, plain_objects};
use super::{Arguments, Function, functions};
use crate::cells::Value;
use crate::contract::{Contract, StateContract};
use crate::error::{Error, Result};
use crate::interest::Interest;
use crate::quantity::Quantity;
use crate::survival::{Intensity, Law, MarkovChain, MarkovModel, Process};
use crate::valuation::StatePolicy;

plain_objects! {
    shown: MarkovModel = "a Markov model";
    shown: MarkovChain = "a Markov chain";
    shown: Process = "a life in a state";
    : StateContract = "a contract on states";
    saved: StatePolicy = "a policy on states";
}

pub(super) fn functions() -> Vec<Function> {
    functions! {
        "markov_model(moves)", "A model in continuous time, from a list of [from, to, intensity]. An intensity is a number or a law",
            "markov_model([[\"alive\", \"dead\", gompertz(0.0001, 1.1)]])", |a| model(a);
        "markov_chain(states, matrix)", "A chain in discrete time", "markov_chain([\"a\", \"b\"], [[0.9, 0.1], [0.3, 0.7]])",
            |a| MarkovChain::new(a.get::<Vec<String>>("states")?, a.get::<Vec<Vec<Quantity>>>("matrix")?);
        "start(model, state, x?)", "A life in a state, for `p`, `value` and the functions below", "p(start(illness, \"well\", 50), 10, \"ill\")", |a| {
            match a.if_is::<MarkovChain>("model") {
                Some(chain) => chain.start(&a.text("state")?),
                None => a.get::<MarkovModel>("model")?.start(&a.text("state")?, a.number_or("x", 0)?),
            }
        };
        "occupancy(life, term, m?)", "The probability of each state, m times a year", "occupancy(well, 10)",
            |a| a.get::<Process>("life")?.occupancy(a.number("term")?, a.maybe("m")?.unwrap_or(1));
        "time_in(life, states)", "The expected time ever spent in some states", "time_in(well, \"ill\")",
            |a| a.get::<Process>("life")?.time_in(a.get::<Vec<String>>("states")?);
        "while_in(contract, states)", "An annuity or maturity benefit that is paid in some states", "value(well, while_in(contract(\"annuity_due\", 10, m=12), \"ill\"))",
            |a| a.get::<Contract>("contract")?.while_in(a.get::<Vec<String>>("states")?);
        "on_entering(contract, states)", "An insurance that pays on entering them", "value(well, on_entering(contract(\"insurance\", 10, m=continuous), \"dead\"))",
            |a| a.get::<Contract>("contract")?.on_entering(a.get::<Vec<String>>("states")?);
        "on_moving(contract, from, to)", "An insurance that pays on a direct move", "on_moving(contract(\"insurance\", 10), \"ill\", \"dead\")",
            |a| a.get::<Contract>("contract")?.on_moving(a.get::<Vec<String>>("from")?, a.get::<Vec<String>>("to")?);
        "state_policy(life, benefits, premiums, interest=)", "A priced policy on states, for `net_premium`, `reserve` and `reserves`",
            "reserve(state_policy(well, on_entering(contract(\"insurance\", 10), \"dead\"), while_in(contract(\"annuity_due\", 10), \"well\")), 5, \"ill\")", |a| {
            let life = a.get::<Process>("life")?.at_interest(a.get::<Interest>("interest")?);
            life.price(a.get::<StateContract>("benefits")?, a.get::<StateContract>("premiums")?)
        };
    }
}

fn model(a: &Arguments) -> Result<MarkovModel> {
    let (mut states, mut moves) = (Vec::new(), Vec::new());
    for row in a.get::<Vec<Vec<Value>>>("moves")? {
        let [from, to, rate] = &row[..] else {
            return Err(Error::invalid("each move must be a list [from, to, intensity]"));
        };
        let ends = [String::read(from, a)?, String::read(to, a)?];
        for state in &ends {
            states.extend((!states.contains(state)).then(|| state.clone()));
        }
        moves.push((
            ends,
            match rate.object::<Law>().cloned() {
                Some(law) => Intensity::from_fn(move |age| law.force(age)),
                None => rate.quantity()?.into(),
            },
        ));
    }
    moves.into_iter().try_fold(MarkovModel::new(states)?, |model, ([from, to], intensity)| {
        model.transition(&from, &to, intensity)
    })
}
