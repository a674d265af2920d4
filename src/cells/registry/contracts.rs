//! Insurances and annuities, and the distribution of a present value.

use super::arguments::Choices;
use super::arguments::plain_objects;
use super::{Arguments, Function, functions};
use crate::cells::Value;
use crate::contract::{
    Contract, StateContract, annuity_due, annuity_immediate, endowment, insurance, pure_endowment,
};
use crate::error::{Error, Result, ensure};
use crate::interest::Frequency;
use crate::quantity::Quantity;
use crate::risk::{AggregateClaims, Claims, NormalClaims};
use crate::survival::{Lifetime, Process};
use crate::valuation::PresentValue;

plain_objects! {
    shown: Contract = "a contract";
    shown: PresentValue = "a random present value";
}

pub(super) fn functions() -> Vec<Function> {
    functions! {
        "insurance(x, term?, defer?, m?, moment?, method?, @amounts, cause?, @life)", "1 at the end of the year of death", "insurance(40, term=20, m=continuous)",
            |a| valued(a, insurance());
        "endowment(x, term, defer?, m?, moment?, method?, @amounts, cause?, @life)", "1 on death, or at the end of the term", "endowment(40, 20)", |a| valued(a, endowment(0));
        "pure_endowment(x, term, defer?, moment?, @life)", "1 to a survivor at the end of the term", "pure_endowment(40, 20)", |a| valued(a, pure_endowment(0));
        "annuity_due(x, term?, defer?, m?, moment?, method?, @amounts, guarantee?, @life)", "1 a year in advance", "annuity_due(65, m=12, guarantee=10)", |a| valued(a, annuity_due());
        "annuity_immediate(x, term?, defer?, m?, moment?, method?, @amounts, guarantee?, @life)", "1 a year in arrears", "annuity_immediate(65, growth=2%)", |a| valued(a, annuity_immediate());
        "contract(kind, term?, defer?, m?, @amounts, guarantee?, cause?)", "One of those five as a contract, not yet valued. Contracts add, subtract and scale",
            "10 * contract(\"insurance\", 20) + 4 * contract(\"pure_endowment\", 20)", |a| {
            let kinds = [
                ("insurance", insurance()), ("endowment", endowment(0)), ("pure_endowment", pure_endowment(0)),
                ("annuity_due", annuity_due()), ("annuity_immediate", annuity_immediate()),
            ];
            let contract = a.choice("kind", &kinds)?.unwrap_or_else(insurance);
            ensure!(contract.end().is_none() || a.maybe::<Value>("term")?.is_some(), "an endowment needs a `term`");
            shaped(a, contract)
        };
        "value(x, contract, duration?, method?, @life)", "The expected present value of a contract, at issue or for a survivor at a duration",
            "value(40, contract(\"endowment\", 20), duration=5)", |a| match a.if_is::<Process>("x") {
            Some(process) => {
                ensure!(a.maybe::<Value>("duration")?.is_none(), "for a later time, use `reserve` of a `state_policy`");
                process.at_interest(a.basis()?.interest()).value(a.get::<StateContract>("contract")?)
            }
            None => a.life()?.value_at(a.number_or("duration", 0)?, a.get::<Contract>("contract")?),
        };
        "present_value(x, contract, duration?, @life)", "The present value as a random variable", "present_value(40, contract(\"insurance\"))",
            |a| a.life()?.present_value_at(a.number_or("duration", 0)?, a.get::<Contract>("contract")?);
        "covariance(x, one, other, @life)", "The covariance of two present values", "covariance(40, contract(\"insurance\"), contract(\"annuity_due\"))",
            |a| a.life()?.covariance(a.get::<Contract>("one")?, a.get::<Contract>("other")?);
        "mean(of)", "The mean of a present value, a loss or claims", "mean(book)", |a| match Random::of(a)? {
            Random::Value(z) => z.mean(),
            Random::Model(model) => Ok(model.mean()),
            Random::Claims(claims) => Ok(claims.mean()),
            Random::Normal(normal) => Ok(normal.mean),
        };
        "variance(of)", "Its variance", "variance(loss(sold))", |a| match Random::of(a)? {
            Random::Value(z) => z.variance(),
            Random::Model(model) => Ok(model.variance()),
            Random::Claims(claims) => Ok(claims.variance()),
            Random::Normal(normal) => Ok(normal.deviation.pow(2)),
        };
        "cdf(of, amount)", "The probability that it is at most an amount", "cdf(book, 3)", |a| {
            let amount = a.number("amount")?;
            Random::of(a)?.ask(|z| z.cdf(&amount), |claims| claims.cdf(&amount), |normal| normal.cdf(&amount))
        };
        "percentile(of, probability)", "Its percentile, or value at risk; or that of a lifetime", "percentile(book, 99%)", |a| {
            let level = a.number("probability")?;
            match a.if_is::<Lifetime>("of") {
                Some(lifetime) => lifetime.percentile(level),
                None => Random::of(a)?.ask(|z| z.percentile(&level), |claims| claims.percentile(&level), |normal| normal.percentile(&level)),
            }
        };
        "tail_expectation(of, probability)", "The mean of its outcomes beyond that percentile", "tail_expectation(book, 99%)", |a| {
            let level = a.number("probability")?;
            Random::of(a)?.ask(|z| z.tail_expectation(&level), |claims| claims.tail_expectation(&level), |normal| normal.tail_expectation(&level))
        };
        "simulate(of, draws, seed)", "Seeded draws of a present value", "simulate(loss(sold), 20, 1)", |a| {
            let draws = a.get::<u32>("draws")? as usize;
            ensure!(draws <= crate::cells::operators::LONGEST_LIST, "the limit is {} draws", crate::cells::operators::LONGEST_LIST);
            a.get::<PresentValue>("of")?.simulate(draws, a.get::<u32>("seed")?.into())
        };
    }
}

/// A contract with the term, deferral, frequency and amounts that the call gives.
pub(super) fn shaped(a: &Arguments, contract: Contract) -> Result<Contract> {
    let contract = a.with(contract, "term", |contract, years: Quantity| contract.term(years))?;
    let contract = a.with(contract, "defer", |contract, years: Quantity| contract.defer(years))?;
    let contract = a.with(contract, "m", |contract, m: Frequency| contract.per_year(m))?;
    let contract = a.with(contract, "steps", |contract, steps: Frequency| {
        contract.each(|stream| stream.steps = steps)
    })?;
    let contract =
        a.with(contract, "cause", |contract, cause: String| contract.by_cause(&cause))?;
    let (guarantee, pattern, growth) = (
        a.maybe::<Quantity>("guarantee")?,
        a.maybe::<Value>("pattern")?,
        a.maybe::<Quantity>("growth")?,
    );
    ensure!(
        guarantee.is_none() || contract.streams.iter().all(|stream| stream.event.is_annuity()),
        "only an annuity has a `guarantee`"
    );
    let contract = guarantee.into_iter().fold(contract, Contract::guaranteed);
    let patterns: Choices<fn(Contract) -> Contract, 3> = [
        ("level", |contract| contract),
        ("increasing", Contract::increasing),
        ("decreasing", Contract::decreasing),
    ];
    match (pattern, growth) {
        (None, None) => Ok(contract),
        (None, Some(rate)) => Ok(contract.growing(rate)),
        (Some(list), None) if list.items().is_some() => Ok(contract.amounts(a.numbers("pattern")?)),
        (Some(_), None) => Ok(a
            .choice("pattern", &patterns)?
            .map_or(contract.clone(), |pattern| pattern(contract))),
        (Some(_), Some(_)) => Err(Error::invalid("give `pattern` or `growth`, not both")),
    }
}

fn valued(a: &Arguments, contract: Contract) -> Result<Quantity> {
    let (life, contract) = (a.life()?, shaped(a, contract)?);
    match a.maybe::<u32>("moment")? {
        None | Some(1) => life.value(contract),
        Some(k) => {
            ensure!(
                a.maybe::<Value>("method")?.is_none(),
                "a higher moment is always exact, so it takes no `method`"
            );
            life.present_value(contract)?.moment(k)
        }
    }
}

/// The argument `of`: something with a distribution.
pub(super) enum Random {
    Value(PresentValue),
    Model(AggregateClaims),
    Claims(Claims),
    Normal(NormalClaims),
}

impl Random {
    pub(super) fn of(a: &Arguments) -> Result<Self> {
        let found = a.if_is("of").map(Self::Value).or_else(|| a.if_is("of").map(Self::Model));
        let found = found
            .or_else(|| a.if_is("of").map(Self::Claims))
            .or_else(|| a.if_is("of").map(Self::Normal));
        found.ok_or(a.get::<Value>("of")?.unexpected("a present value, a loss or claims"))
    }

    pub(super) fn ask(
        self,
        value: impl FnOnce(PresentValue) -> Result<Quantity>,
        claims: impl FnOnce(Claims) -> Result<Quantity>,
        normal: impl FnOnce(NormalClaims) -> Result<Quantity>,
    ) -> Result<Quantity> {
        match self {
            Self::Value(z) => value(z),
            Self::Model(model) => claims(model.distribution()?),
            Self::Claims(distribution) => claims(distribution),
            Self::Normal(distribution) => normal(distribution),
        }
    }
}
