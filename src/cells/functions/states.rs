//! Markov chains and models.

use crate::cells::eval::{Argument, Arguments, LibraryBuilder, Rule, Value, plain_objects};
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
    policy: StatePolicy = "a policy on states";
}

pub(super) fn functions(library: &mut LibraryBuilder) {
    library
        .add("markov_model([moves])")
        .gives(
            "A model in continuous time, from a list of [from, to, intensity]. An intensity \
             is a number, a law or a function of age",
        )
        .example("markov_model([[\"alive\", \"dead\", gompertz(0.0001, 1.1)]])")
        .body(model);
    library
        .add("markov_chain([states], [matrix])")
        .gives("A chain in discrete time")
        .example("markov_chain([\"a\", \"b\"], [[0.9, 0.1], [0.3, 0.7]])")
        .body(|call| {
            MarkovChain::new(
                call.get::<Vec<String>>("states")?,
                call.get::<Vec<Vec<Quantity>>>("matrix")?,
            )
        });
    library
        .add("start(model, state, x?)")
        .gives("A life in a state, for `p`, `value` and the functions below")
        .example("p(start(illness, \"well\", 50), 10, \"ill\")")
        .body(|call| match call.if_is::<MarkovChain>("model") {
            Some(chain) => {
                call.does_not_matter("x", "a chain has the same matrix at every age");
                chain.start(&call.text("state")?)
            }
            None => call
                .get::<MarkovModel>("model")?
                .start(&call.text("state")?, call.number_or("x", 0)?),
        });
    library
        .add("occupancy(life, term, m?)")
        .gives("The probability of each state, m times a year")
        .example("occupancy(well, 10)")
        .body(|call| {
            call.get::<Process>("life")?
                .occupancy(call.number("term")?, call.maybe("m")?.unwrap_or(1))
        });
    library
        .add("time_in(life, [states])")
        .gives("The expected time ever spent in some states")
        .example("time_in(well, \"ill\")")
        .body(|call| call.get::<Process>("life")?.time_in(call.get::<Vec<String>>("states")?));
    library
        .add("while_in(contract, [states])")
        .gives("An annuity or maturity benefit that is paid in some states")
        .example("value(well, while_in(contract(\"annuity_due\", 10, m=12), \"ill\"))")
        .body(|call| {
            Ok(call.get::<Contract>("contract")?.while_in(call.get::<Vec<String>>("states")?))
        });
    library
        .add("on_entering(contract, [states])")
        .gives("An insurance that pays on entering them")
        .example("value(well, on_entering(contract(\"insurance\", 10, m=continuous), \"dead\"))")
        .body(|call| {
            Ok(call.get::<Contract>("contract")?.on_entering(call.get::<Vec<String>>("states")?))
        });
    library
        .add("on_moving(contract, [from], [to])")
        .gives("An insurance that pays on a direct move")
        .example("on_moving(contract(\"insurance\", 10), \"ill\", \"dead\")")
        .body(|call| {
            Ok(call
                .get::<Contract>("contract")?
                .on_moving(call.get::<Vec<String>>("from")?, call.get::<Vec<String>>("to")?))
        });
    library
        .add("state_policy(life, benefits, premiums, interest=)")
        .gives("A priced policy on states, for `net_premium`, `reserve` and `reserves`")
        .example(
            "reserve(state_policy(well, on_entering(contract(\"insurance\", 10), \"dead\"), \
             while_in(contract(\"annuity_due\", 10), \"well\")), 5, \"ill\")",
        )
        .body(|call| {
            let life = call.get::<Process>("life")?.at_interest(call.get::<Interest>("interest")?);
            life.price(
                call.get::<StateContract>("benefits")?,
                call.get::<StateContract>("premiums")?,
            )
        });
}

fn model(call: &Arguments) -> Result<MarkovModel> {
    let (mut states, mut moves) = (Vec::new(), Vec::new());
    for row in call.get::<Vec<Vec<Value>>>("moves")? {
        let [from, to, rate] = &row[..] else {
            return Err(Error::invalid("each move must be a list [from, to, intensity]"));
        };
        let ends = [String::read(from, call)?, String::read(to, call)?];
        for state in &ends {
            if !states.contains(state) {
                states.push(state.clone());
            }
        }
        moves.push((ends, intensity(rate, call)?));
    }
    moves.into_iter().try_fold(MarkovModel::new(states)?, |model, ([from, to], intensity)| {
        model.transition(&from, &to, intensity)
    })
}

fn intensity(rate: &Value, call: &Arguments) -> Result<Intensity> {
    if let Some(law) = rate.object::<Law>().cloned() {
        return Ok(Intensity::from_fn(move |age| law.force(age)));
    }
    if rate.is_function() {
        return Ok(Intensity::from_fn(Rule::read(rate, call)?.into_fn()));
    }
    Ok(rate.quantity()?.into())
}
