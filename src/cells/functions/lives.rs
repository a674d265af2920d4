//! Multiple decrements, and statuses of several lives.

use crate::cells::eval::{Argument, Arguments, LibraryBuilder, Value, plain_objects};
use crate::contract::Contract;
use crate::error::{Error, Result, ensure};
use crate::interest::Interest;
use crate::quantity::Quantity;
use crate::survival::{Decrements, ExitsWithinYear, Lifetime, Lives, Mortality};
use crate::valuation::InsuredLives;

plain_objects! {
    shown: Decrements = "a model of several causes";
    shown: Lives = "several lives";
}

/// Arguments of other functions, which `lives` would take for the names of lives.
const NOT_LIVES: [&str; 4] = ["table", "interest", "since", "fractional_ages"];

const OWN_TABLES: &str = "the lives were given mortality of their own";

pub(super) fn functions(library: &mut LibraryBuilder) {
    library
        .add("decrements(name=...)")
        .gives(
            "Several causes, each with a law or a single-decrement table. `life(x, model)` is \
             a life on it",
        )
        .example(
            "q(life(40, decrements(death=table, lapse=constant_force(0.05))), 10, \
             cause=\"death\")",
        )
        .body(|call| Decrements::from_forces(call.named::<Mortality>()?));
    library
        .add("decrement_rates(first_age, name=...)")
        .gives("Several causes, each with a list of dependent rates")
        .example("decrement_rates(60, death=[0.01, 0.02], retirement=[0.2, 0.98])")
        .body(|call| {
            Decrements::from_rates(call.get("first_age")?, call.named::<Vec<Quantity>>()?)
        });
    library
        .add("single_decrement_rates(first_age, name=...)")
        .gives("The same from rates that act alone, each uniformly within the year")
        .example("single_decrement_rates(60, death=[0.01], lapse=[0.1])")
        .body(|call| {
            Decrements::from_single_rates(
                call.get("first_age")?,
                call.named::<Vec<Quantity>>()?,
                ExitsWithinYear::UniformInSingleTables,
            )
        });
    library
        .add("service_table()")
        .gives("Gerber's Illustrative Service Table")
        .example("annuity_due(life(40, service_table()))")
        .body(|_| Decrements::gerber());
    library
        .add("lives(name=..., common_shock?, basis=)")
        .gives(
            "Independent lives by name, each an age or a lifetime; `common_shock` is a force \
             that kills all at once",
        )
        .example("lives(his=65, hers=life(62, table=\"gerber\"))")
        .about_survival()
        .body(|call| {
            let members = call.named::<Value>()?;
            if let Some((name, _)) = members.iter().find(|(name, _)| NOT_LIVES.contains(name)) {
                return Err(Error::invalid(format!(
                    "`{name}` would be the name of a life; give `basis`, or `life(…, {name}=…)` for each"
                )));
            }
            let lives = lives_of(call, members)?;
            call.maybe::<Quantity>("common_shock")?
                .map_or(Ok(lives.clone()), |force| lives.common_shock(force))
        });
    library
        .add("joint(..., basis=)")
        .gives("The lifetime until the first death among ages, lifetimes or `lives`")
        .example("annuity_due(joint(65, 62))")
        .about_survival()
        .body(|call| group(call)?.joint());
    library
        .add("last_survivor(..., basis=)")
        .gives("The lifetime until the last death")
        .example("insurance(last_survivor(couple))")
        .about_survival()
        .body(|call| group(call)?.last_survivor());
    library
        .add("at_least(k, ..., basis=)")
        .gives("The time for which at least k are alive")
        .example("p(at_least(2, 60, 65, 70), 20)")
        .about_survival()
        .body(|call| group(call)?.at_least(call.get::<u32>("k")? as usize));
    library
        .add("p_exactly(k, t, ..., basis=)")
        .gives("The probability that exactly k are alive after t years")
        .example("p_exactly(1, 20, couple)")
        .about_survival()
        .body(|call| group(call)?.p_exactly(call.get::<u32>("k")? as usize, call.number("t")?));
    library
        .add("reversionary(lives, contract, after, to, interest=)")
        .gives("The value of an annuity to one life once another has died")
        .example("reversionary(couple, contract(\"annuity_due\"), \"his\", \"hers\")")
        .body(|call| {
            insured(call)?.value(
                call.get::<Contract>("contract")?
                    .reversionary(&call.text("after")?, &call.text("to")?),
            )
        });
    library
        .add("contingent(lives, contract, life, order, interest=)")
        .gives(
            "The value of an insurance on one life, paid only if its death is the first, \
             second, …",
        )
        .example("contingent(couple, contract(\"insurance\", 10), \"his\", 1)")
        .body(|call| {
            insured(call)?.value(
                call.get::<Contract>("contract")?
                    .on_death_of(&call.text("life")?, call.get::<u32>("order")? as usize),
            )
        });
}

fn insured(call: &Arguments) -> Result<InsuredLives> {
    let (lives, interest) = (call.get::<Lives>("lives")?, call.get::<Interest>("interest")?);
    call.check_interest_of("lives", &interest)?;
    Ok(lives.at_interest(interest))
}

/// Whether a life or lives that are made already move to the basis of this call.
fn follows_basis(call: &Arguments, made: &Value) -> bool {
    call.states_a_table() && !made.has_own_table()
}

fn member(call: &Arguments, life: &Value) -> Result<Lifetime> {
    match life.object::<Lifetime>() {
        Some(made) if follows_basis(call, life) => made.moved_to(call.basis()?.mortality()),
        Some(made) => Ok(made.clone()),
        None => {
            let age =
                Quantity::read(life, call).map_err(|_| life.unexpected("an age or a lifetime"));
            call.basis()?.mortality().lifetime(age?)
        }
    }
}

fn lives_of(call: &Arguments, members: Vec<(impl AsRef<str>, Value)>) -> Result<Lives> {
    if members.iter().all(|(_, life)| life.has_own_table()) {
        call.does_not_matter("basis", OWN_TABLES);
    }
    let members = members.into_iter().map(|(name, life)| Ok((name, member(call, &life)?)));
    Lives::new(members.collect::<Result<Vec<_>>>()?)
}

fn group(call: &Arguments) -> Result<Lives> {
    let members = call.more::<Value>()?;
    if let [only] = &members[..]
        && let Some(lives) = only.object::<Lives>()
    {
        if follows_basis(call, only) {
            return lives.moved_to(call.basis()?.mortality());
        }
        call.does_not_matter("basis", OWN_TABLES);
        return Ok(lives.clone());
    }
    ensure!(members.len() <= 200, "a status takes at most 200 lives");
    lives_of(call, (1..).map(|number: u32| number.to_string()).zip(members).collect())
}
