//! Tables, laws and bases, and the distribution of a lifetime.

use super::reading;
use crate::cells::eval::{
    Arguments, IntoValue, LibraryBuilder, Rule, Value, objects, plain_objects,
};
use crate::error::{Error, Result, ensure};
use crate::import::TableOptions;

use crate::quantity::Quantity;
use crate::survival::{
    Adjustment, Decrements, Improvement, Law, LifeTable, Lifetime, Model, Mortality, Process,
};
use crate::valuation::Basis;

objects! {
    saved: LifeTable = "a life table";
}

plain_objects! {
    shown: Law = "a law of mortality";
    shown: Basis = "a basis";
    shown: Lifetime = "a lifetime";
}

pub(super) fn mortality(library: &mut LibraryBuilder) {
    library
        .add("basis(table, interest, fractional_ages?)")
        .gives(
            "Mortality and interest together; between whole ages `\"uniform\"`, \
             `\"constant_force\"` or `\"balducci\"`",
        )
        .example("basis(\"gerber\", 4%)")
        .body(|call| call.basis_of(call.get("table")?, call.get("interest")?, call.assumption()?));
    library
        .add("table(name, pick?, select_by?, scale?, decimal?, expand?)")
        .gives("A built-in table, or one from a file")
        .example("table(\"portfolio.xlsx\", pick=\"female\")")
        .body(|call| {
            let name = call.text("name")?;
            // The options are for reading a file. Left unread here, they are refused.
            if !name.contains('.') {
                return call.files().table(&name, &TableOptions::default());
            }
            let options = TableOptions {
                pick: reading::word(call, "pick")?,
                select_by: reading::parsed(call, "select_by")?,
                scale: reading::parsed(call, "scale")?,
                decimal: reading::parsed(call, "decimal")?,
                expand: reading::parsed(call, "expand")?.unwrap_or_default(),
            };
            call.files().table(&name, &options)
        });
    library
        .add("rates(first_age, [q])")
        .gives("A table from death rates")
        .example("rates(60, [0.1, 0.2, 1])")
        .shared()
        .body(|call| LifeTable::from_rates(call.get("first_age")?, call.numbers("q")?));
    library
        .add("survivors(first_age, [l])")
        .gives("A table from survivors")
        .example("survivors(60, [100, 90, 60, 0])")
        .shared()
        .body(|call| LifeTable::from_survivors(call.get("first_age")?, call.numbers("l")?));
    library
        .add("select(first_age, [rows], ultimate)")
        .gives("A select table, from a row of rates for each age at selection")
        .example("select(60, [[0.01, 0.02]], rates(62, [0.05, 1]))")
        .shared()
        .body(|call| {
            LifeTable::select(
                call.get("first_age")?,
                call.get::<Vec<Vec<Quantity>>>("rows")?,
                call.get("ultimate")?,
            )
        });
    library
        .add("constant_force(mu)")
        .gives("The law with a constant force")
        .example("constant_force(0.02)")
        .shared()
        .body(|call| Law::constant_force(call.number("mu")?));
    library
        .add("de_moivre(omega, alpha?)")
        .gives("De Moivre's law, or its generalised form")
        .example("de_moivre(100)")
        .shared()
        .body(|call| {
            Law::generalised_de_moivre(call.number("omega")?, call.number_or("alpha", 1)?)
        });
    library
        .add("gompertz(b, c)")
        .gives("μ = B cˣ")
        .example("gompertz(0.0001, 1.1)")
        .shared()
        .body(|call| Law::gompertz(call.number("b")?, call.number("c")?));
    library
        .add("makeham(a, b, c)")
        .gives("μ = A + B cˣ")
        .example("makeham(0.0007, 0.00005, 1.1)")
        .shared()
        .body(|call| Law::makeham(call.number("a")?, call.number("b")?, call.number("c")?));
    library
        .add("weibull(k, n)")
        .gives("μ = k xⁿ")
        .example("weibull(0.0005, 1)")
        .shared()
        .body(|call| Law::weibull(call.number("k")?, call.number("n")?));
    library
        .add("perks(a, b, c, d)")
        .gives("μ = (A + B cˣ)/(1 + D cˣ)")
        .example("perks(0.0005, 0.00003, 1.11, 0.00004)")
        .shared()
        .body(|call| {
            Law::perks(call.number("a")?, call.number("b")?, call.number("c")?, call.number("d")?)
        });
    library
        .add("kannisto(a, b)")
        .gives("μ = a eᵇˣ/(1 + a eᵇˣ)")
        .example("kannisto(0.00002, 0.11)")
        .shared()
        .body(|call| Law::kannisto(call.number("a")?, call.number("b")?));
    library
        .add("siler(...)")
        .gives("Siler's law, from a₁, b₁, a₂, a₃ and b₃")
        .example("siler(0.02, 1.2, 0.0005, 0.00003, 0.1)")
        .body(|call| Law::siler(parameters::<5>(call)?));
    library
        .add("heligman_pollard(...)")
        .gives("Heligman and Pollard's law, from A to H")
        .example("heligman_pollard(0.0005, 0.02, 0.1, 0.001, 10, 20, 0.00005, 1.1)")
        .body(|call| Law::heligman_pollard(parameters::<8>(call)?));
    library
        .add("law(@law)")
        .gives(
            "Your own law, from a function of age: its force, or its survival function. \
             `ending_at` is the age at which that reaches 0",
        )
        .example("complete_expectation(40, table=law(force=mu))")
        .body(users_law);
    library
        .add("table_of(law, first_age?, last_age?)")
        .gives("The table of a law's yearly rates, by default for the ages 0 to 130")
        .example("scale_rates(table_of(gompertz(0.0001, 1.1)), 150%)")
        .shared()
        .body(|call| {
            let first = call.maybe("first_age")?.unwrap_or(0);
            let last = call.maybe("last_age")?.unwrap_or(130);
            call.get::<Law>("law")?.table(first..=last)
        });
    library
        .add("scale_rates(table, factor, [ages]?)")
        .gives("A table with its rates multiplied; only between two `ages`, if given")
        .example("scale_rates(\"sult\", 150%)")
        .shared()
        .body(|call| adjusted(call, Adjustment::scale_rates(call.number("factor")?)));
    library
        .add("scale_force(table, factor, [ages]?)")
        .gives("A table or law with its force multiplied")
        .example("scale_force(table, 2)")
        .shared()
        .body(|call| adjusted(call, Adjustment::scale_force(call.number("factor")?)));
    library
        .add("add_force(table, extra, [ages]?)")
        .gives("The same with a constant added to its force")
        .example("add_force(table, 0.01, ages=[50, 65])")
        .shared()
        .body(|call| adjusted(call, Adjustment::add_force(call.number("extra")?)));
    library
        .add("shift_age(table, years)")
        .gives("The same for lives rated so many years older")
        .example("shift_age(table, 5)")
        .shared()
        .body(|call| adjusted(call, Adjustment::shift_age(call.number("years")?)));
    library
        .add("cohort(table, improvement, base_year, birth_year)")
        .gives("The table of those born in a year, if rates fall by so much a year")
        .example("cohort(table, 1%, 2020, 1980)")
        .shared()
        .body(|call| {
            let years = [call.get::<u32>("base_year")?, call.get("birth_year")?]
                .map(|year| year.min(100_000) as i32);
            call.get::<LifeTable>("table")?.cohort(
                &Improvement::constant(call.number("improvement")?)?,
                years[0],
                years[1],
            )
        });
    library
        .add("commutation_columns(basis=, table?, interest?)")
        .gives("The columns D, N, S, C, M and R as a grid")
        .example("commutation_columns()")
        .body(|call| call.basis()?.commutation_columns()?.schedule());
}

fn users_law(call: &Arguments) -> Result<Law> {
    let law = match (call.maybe::<Rule>("force")?, call.maybe::<Rule>("survival")?) {
        (Some(force), None) => Law::from_force(force.into_fn()),
        (None, Some(survival)) => Law::from_survival(survival.into_fn()),
        _ => return Err(Error::invalid("give either `force` or `survival`")),
    };
    match call.maybe::<Quantity>("ending_at")? {
        Some(age) => law.ending_at(age),
        None => Ok(law),
    }
}

fn parameters<const N: usize>(call: &Arguments) -> Result<[Quantity; N]> {
    call.more::<Quantity>()?.try_into().map_err(|given: Vec<_>| {
        Error::invalid(format!("expected {N} parameters, found {}", given.len()))
    })
}

fn adjusted(call: &Arguments, adjustment: Adjustment) -> Result<Value> {
    let adjustment = match call.maybe::<Vec<Quantity>>("ages")?.as_deref() {
        None => adjustment,
        Some([from, to]) => adjustment.between_ages(from, to),
        Some(_) => return Err(Error::invalid("`ages` must be a pair, such as [50, 65]")),
    };
    match call.get::<Mortality>("table")?.0 {
        Model::Table(table) => table.adjusted(adjustment)?.into_value(),
        Model::Law(law) => law.adjusted(adjustment)?.into_value(),
    }
}

pub(super) fn functions(library: &mut LibraryBuilder) {
    library
        .add("life(x, model?, @life)")
        .gives("The lifetime of a life of this age, on the basis or on a model from `decrements`")
        .example("life(60, table=\"gerber\")")
        .about_survival()
        .body(|call| match call.maybe::<Decrements>("model")? {
            Some(model) => {
                call.needs_no_basis();
                let life = model.lifetime(call.number("x")?)?;
                call.maybe::<Quantity>("since")?.map_or(Ok(life.clone()), |years| life.since(years))
            }
            None => call.lifetime(),
        });
    library
        .add("p(x, t?, state?, @life)")
        .gives(
            "The probability of surviving t years, by default one; from `start`, that of \
             being in a state then",
        )
        .example("p(40, 25)")
        .about_survival()
        .body(survival);
    library
        .add("q(x, t?, defer?, cause?, @life)")
        .gives("The probability of dying within t years, after surviving any deferral")
        .example("q(40, 5, defer=10)")
        .about_survival()
        .body(|call| {
            let (life, defer, t) =
                (call.lifetime()?, call.number_or("defer", 0)?, call.number_or("t", 1)?);
            match call.maybe::<String>("cause")? {
                Some(cause) => life.deferred_q_by(&cause, defer, t),
                None => life.deferred_q(defer, t),
            }
        });
    library
        .add("force(x, t?, cause?, @life)")
        .gives("The force of mortality after t years, by default now")
        .example("force(40)")
        .about_survival()
        .body(|call| {
            let (life, t) = (call.lifetime()?, call.number_or("t", 0)?);
            call.maybe::<String>("cause")?
                .map_or_else(|| life.force(&t), |cause| life.force_by(&cause, &t))
        });
    library
        .add("density(x, t, @life)")
        .gives("The density of the time of death")
        .example("density(40, 10.5)")
        .about_survival()
        .body(|call| call.lifetime()?.density(call.number("t")?));
    library
        .add("complete_expectation(x, term?, @life)")
        .gives("The expected future lifetime")
        .example("complete_expectation(40)")
        .about_survival()
        .body(|call| {
            let life = call.lifetime()?;
            call.maybe::<Quantity>("term")?.map_or_else(
                || life.complete_expectation(),
                |term| life.complete_expectation_for(term),
            )
        });
    library
        .add("curtate_expectation(x, term?, @life)")
        .gives("The expected number of whole years")
        .example("curtate_expectation(40, term=10)")
        .about_survival()
        .body(|call| {
            let life = call.lifetime()?;
            call.maybe::<Quantity>("term")?.map_or_else(
                || life.curtate_expectation(),
                |term| life.curtate_expectation_for(term),
            )
        });
    library
        .add("complete_variance(x, @life)")
        .gives("The variance of the future lifetime")
        .example("complete_variance(80)")
        .about_survival()
        .body(|call| call.lifetime()?.complete_variance());
    library
        .add("curtate_variance(x, @life)")
        .gives("That of its whole years")
        .example("curtate_variance(80)")
        .about_survival()
        .body(|call| call.lifetime()?.curtate_variance());
    library
        .add("median(x, @life)")
        .gives("The time by which half have died")
        .example("median(40)")
        .about_survival()
        .body(|call| call.lifetime()?.median());
    library
        .add("central_rate(x, t?, @life)")
        .gives("The central death rate")
        .example("central_rate(60)")
        .about_survival()
        .body(|call| call.lifetime()?.central_rate(call.number_or("t", 1)?));
}

fn survival(call: &Arguments) -> Result<Quantity> {
    let (years, state) = (call.number_or("t", 1)?, call.maybe::<String>("state")?);
    let Some(process) = call.if_is::<Process>("x") else {
        ensure!(state.is_none(), "`state` needs a life from `start`");
        return call.lifetime()?.p(years);
    };
    call.needs_no_basis();
    match state {
        Some(state) => process.p(&state, years),
        None => process.stay(years),
    }
}
