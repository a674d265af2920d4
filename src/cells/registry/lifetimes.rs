//! Tables, laws and bases, and the distribution of a lifetime.

use super::arguments::plain_objects;
use super::{Arguments, Function, functions};
use crate::cells::Value;
use crate::cells::value::{IntoValue, objects};
use crate::error::{Error, Result};
use crate::import::TableOptions;
use crate::interest::Interest;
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

pub(super) fn mortality() -> Vec<Function> {
    functions! {
        "basis(table, interest, fractional_ages?)", "Mortality and interest together; between whole ages `\"uniform\"`, `\"constant_force\"` or `\"balducci\"`",
            "basis(\"gerber\", 4%)", |a| {
            let basis = Basis::new(a.get::<Mortality>("table")?, a.get::<Interest>("interest")?);
            basis.fractional_ages(a.maybe::<String>("fractional_ages")?.map(|name| name.parse()).transpose()?.unwrap_or_default())
        };
        "table(name, pick?, select_by?)", "A built-in table, or one from a file", "table(\"portfolio.xlsx\", pick=\"female\")", |a| {
            let mut options = TableOptions::default();
            (options.pick, options.select_by) = (a.maybe("pick")?, a.maybe::<String>("select_by")?.map(|by| by.parse()).transpose()?);
            a.sheet.files.table(&a.text("name")?, &options)
        };
        "rates(first_age, q)", "A table from death rates", "rates(60, [0.1, 0.2, 1])", |a| LifeTable::from_rates(a.get("first_age")?, a.numbers("q")?);
        "survivors(first_age, l)", "A table from survivors", "survivors(60, [100, 90, 60, 0])", |a| LifeTable::from_survivors(a.get("first_age")?, a.numbers("l")?);
        "select(first_age, rows, ultimate)", "A select table, from a row of rates for each age at selection", "select(60, [[0.01, 0.02]], rates(62, [0.05, 1]))",
            |a| LifeTable::select(a.get("first_age")?, a.get::<Vec<Vec<Quantity>>>("rows")?, a.get("ultimate")?);
        "constant_force(mu)", "The law with a constant force", "constant_force(0.02)", |a| Law::constant_force(a.number("mu")?);
        "de_moivre(omega, alpha?)", "De Moivre's law, or its generalised form", "de_moivre(100)",
            |a| Law::generalised_de_moivre(a.number("omega")?, a.number_or("alpha", 1)?);
        "gompertz(b, c)", "μ = B cˣ", "gompertz(0.0001, 1.1)", |a| Law::gompertz(a.number("b")?, a.number("c")?);
        "makeham(a, b, c)", "μ = A + B cˣ", "makeham(0.0007, 0.00005, 1.1)", |a| Law::makeham(a.number("a")?, a.number("b")?, a.number("c")?);
        "weibull(k, n)", "μ = k xⁿ", "weibull(0.0005, 1)", |a| Law::weibull(a.number("k")?, a.number("n")?);
        "perks(a, b, c, d)", "μ = (A + B cˣ)/(1 + D cˣ)", "perks(0.0005, 0.00003, 1.11, 0.00004)",
            |a| Law::perks(a.number("a")?, a.number("b")?, a.number("c")?, a.number("d")?);
        "kannisto(a, b)", "μ = a eᵇˣ/(1 + a eᵇˣ)", "kannisto(0.00002, 0.11)", |a| Law::kannisto(a.number("a")?, a.number("b")?);
        "siler(...)", "Siler's law, from a₁, b₁, a₂, a₃ and b₃", "siler(0.02, 1.2, 0.0005, 0.00003, 0.1)", |a| Law::siler(parameters::<5>(a)?);
        "heligman_pollard(...)", "Heligman and Pollard's law, from A to H", "heligman_pollard(0.0005, 0.02, 0.1, 0.001, 10, 20, 0.00005, 1.1)",
            |a| Law::heligman_pollard(parameters::<8>(a)?);
        "scale_rates(table, factor, ages?)", "A table with its rates multiplied; only between two `ages`, if given", "scale_rates(\"sult\", 150%)",
            |a| adjusted(a, Adjustment::scale_rates(a.number("factor")?));
        "scale_force(table, factor, ages?)", "A table or law with its force multiplied", "scale_force(table, 2)",
            |a| adjusted(a, Adjustment::scale_force(a.number("factor")?));
        "add_force(table, extra, ages?)", "The same with a constant added to its force", "add_force(table, 0.01, ages=[50, 65])",
            |a| adjusted(a, Adjustment::add_force(a.number("extra")?));
        "shift_age(table, years)", "The same for lives rated so many years older", "shift_age(table, 5)", |a| adjusted(a, Adjustment::shift_age(a.number("years")?));
        "cohort(table, improvement, base_year, birth_year)", "The table of those born in a year, if rates fall by so much a year", "cohort(table, 1%, 2020, 1980)", |a| {
            let years = [a.get::<u32>("base_year")?, a.get("birth_year")?].map(|year| year.min(100_000) as i32);
            a.get::<LifeTable>("table")?.cohort(&Improvement::constant(a.number("improvement")?)?, years[0], years[1])
        };
        "commutation_columns(basis=, table?, interest?)", "The columns D, N, S, C, M and R as a grid", "commutation_columns()", |a| a.basis()?.commutation_columns()?.schedule();
    }
}

fn parameters<const N: usize>(a: &Arguments) -> Result<[Quantity; N]> {
    a.more::<Quantity>()?.try_into().map_err(|given: Vec<_>| {
        Error::invalid(format!("expected {N} parameters, found {}", given.len()))
    })
}

fn adjusted(a: &Arguments, adjustment: Adjustment) -> Result<Value> {
    let adjustment = match a.maybe::<Vec<Quantity>>("ages")?.as_deref() {
        None => adjustment,
        Some([from, to]) => adjustment.between_ages(from, to),
        Some(_) => return Err(Error::invalid("`ages` must be a pair, such as [50, 65]")),
    };
    match a.get::<Mortality>("table")?.0 {
        Model::Table(table) => table.adjusted(adjustment).into_value(),
        Model::Law(law) => law.adjusted(adjustment).into_value(),
    }
}

pub(super) fn functions() -> Vec<Function> {
    functions! {
        "life(x, model?, @life)", "The lifetime of a life of this age, on the basis or on a model from `decrements`", "life(60, table=\"gerber\")", |a| {
            match a.maybe::<Decrements>("model")? {
                Some(model) => model.lifetime(a.number("x")?)?,
                None => a.life()?.lifetime().clone(),
            }
        };
        "p(x, t?, state?, @life)", "The probability of surviving t years, by default one; from `start`, that of being in a state then", "p(40, 25)", |a| {
            match (a.if_is::<Process>("x"), a.maybe::<String>("state")?) {
                (Some(process), Some(state)) => process.p(&state, a.number_or("t", 1)?),
                (Some(process), None) => process.stay(a.number_or("t", 1)?),
                (None, Some(_)) => Err(Error::invalid("`state` needs a life from `start`")),
                (None, None) => a.life()?.p(a.number_or("t", 1)?),
            }
        };
        "q(x, t?, defer?, cause?, @life)", "The probability of dying within t years, after surviving any deferral", "q(40, 5, defer=10)", |a| {
            let (life, defer, t) = (a.life()?, a.number_or("defer", 0)?, a.number_or("t", 1)?);
            match a.maybe::<String>("cause")? {
                Some(cause) => life.deferred_q_by(&cause, defer, t),
                None => life.deferred_q(defer, t),
            }
        };
        "force(x, t?, cause?, @life)", "The force of mortality after t years, by default now", "force(40)", |a| {
            let (life, t) = (a.life()?, a.number_or("t", 0)?);
            a.maybe::<String>("cause")?.map_or_else(|| life.force(&t), |cause| life.force_by(&cause, &t))
        };
        "density(x, t, @life)", "The density of the time of death", "density(40, 10.5)", |a| a.life()?.density(a.number("t")?);
        "complete_expectation(x, term?, @life)", "The expected future lifetime", "complete_expectation(40)", |a| {
            let life = a.life()?;
            a.maybe::<Quantity>("term")?.map_or_else(|| life.complete_expectation(), |term| life.complete_expectation_for(term))
        };
        "curtate_expectation(x, term?, @life)", "The expected number of whole years", "curtate_expectation(40, term=10)", |a| {
            let life = a.life()?;
            a.maybe::<Quantity>("term")?.map_or_else(|| life.curtate_expectation(), |term| life.curtate_expectation_for(term))
        };
        "complete_variance(x, @life)", "The variance of the future lifetime", "complete_variance(80)", |a| a.life()?.complete_variance();
        "curtate_variance(x, @life)", "That of its whole years", "curtate_variance(80)", |a| a.life()?.curtate_variance();
        "median(x, @life)", "The time by which half have died", "median(40)", |a| a.life()?.median();
        "central_rate(x, t?, @life)", "The central death rate", "central_rate(60)", |a| a.life()?.central_rate(a.number_or("t", 1)?);
    }
}
