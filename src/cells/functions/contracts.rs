//! Insurances and annuities, and the distribution of a present value.

use crate::cells::eval::{
    Arguments, Choices, LONGEST_LIST, LibraryBuilder, Rule, Value, plain_objects,
};
use crate::contract::{
    Contract, StateContract, Stream, annuity_due, annuity_immediate, endowment, insurance,
    pure_endowment,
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

pub(super) fn functions(library: &mut LibraryBuilder) {
    library
        .add("insurance(x, term?, defer?, m?, moment?, method?, @amounts, cause?, @life)")
        .gives("1 at the end of the year of death")
        .example("insurance(40, term=20, m=continuous)")
        .body(|call| valued(call, insurance()));
    library
        .add("endowment(x, term, defer?, m?, moment?, method?, @amounts, cause?, @life)")
        .gives("1 on death, or at the end of the term")
        .example("endowment(40, 20)")
        .body(|call| valued(call, endowment(0)));
    library
        .add("pure_endowment(x, term, defer?, moment?, @life)")
        .gives("1 to a survivor at the end of the term")
        .example("pure_endowment(40, 20)")
        .body(|call| valued(call, pure_endowment(0)));
    library
        .add("annuity_due(x, term?, defer?, m?, moment?, method?, @amounts, guarantee?, @life)")
        .gives("1 a year in advance")
        .example("annuity_due(65, m=12, guarantee=10)")
        .body(|call| valued(call, annuity_due()));
    library
        .add(
            "annuity_immediate(x, term?, defer?, m?, moment?, method?, @amounts, guarantee?, \
             @life)",
        )
        .gives("1 a year in arrears")
        .example("annuity_immediate(65, growth=2%)")
        .body(|call| valued(call, annuity_immediate()));
    library
        .add("contract(kind, term?, defer?, m?, @amounts, guarantee?, cause?)")
        .gives(
            "One of those five as a contract, not yet valued. Contracts add, subtract and \
             scale",
        )
        .example("10 * contract(\"insurance\", 20) + 4 * contract(\"pure_endowment\", 20)")
        .body(|call| {
            let kinds = [
                ("insurance", insurance()),
                ("endowment", endowment(0)),
                ("pure_endowment", pure_endowment(0)),
                ("annuity_due", annuity_due()),
                ("annuity_immediate", annuity_immediate()),
            ];
            let contract = call.choice("kind", &kinds)?.unwrap_or_else(insurance);
            ensure!(
                contract.end().is_none() || call.maybe::<Value>("term")?.is_some(),
                "an endowment needs a `term`"
            );
            shaped(call, contract)
        });
    library
        .add("value(x, contract, duration?, method?, @life)")
        .gives(
            "The expected present value of a contract, at issue or for a survivor at a \
             duration",
        )
        .example("value(40, contract(\"endowment\", 20), duration=5)")
        .body(|call| match call.if_is::<Process>("x") {
            Some(process) => {
                ensure!(
                    call.maybe::<Value>("duration")?.is_none(),
                    "for a later time, use `reserve` of a `state_policy`"
                );
                process.at_interest(call.interest()?).value(call.get::<StateContract>("contract")?)
            }
            None => {
                let (life, contract) = (call.life()?, call.get::<Contract>("contract")?);
                call.check_method(&[&contract])?;
                life.value_at(call.number_or("duration", 0)?, contract)
            }
        });
    library
        .add("present_value(x, contract, duration?, @life)")
        .gives("The present value as a random variable")
        .example("present_value(40, contract(\"insurance\"))")
        .body(|call| {
            call.life()?
                .present_value_at(call.number_or("duration", 0)?, call.get::<Contract>("contract")?)
        });
    library
        .add("covariance(x, one, other, @life)")
        .gives("The covariance of two present values")
        .example("covariance(40, contract(\"insurance\"), contract(\"annuity_due\"))")
        .body(|call| {
            call.life()?.covariance(call.get::<Contract>("one")?, call.get::<Contract>("other")?)
        });
    library
        .add("mean(of)")
        .gives("The mean of a present value, a loss or claims")
        .example("mean(book)")
        .body(|call| match Random::of(call)? {
            Random::Value(z) => z.mean(),
            Random::Model(model) => Ok(model.mean()),
            Random::Claims(claims) => Ok(claims.mean()),
            Random::Normal(normal) => Ok(normal.mean),
        });
    library.add("variance(of)").gives("Its variance").example("variance(loss(sold))").body(
        |call| match Random::of(call)? {
            Random::Value(z) => z.variance(),
            Random::Model(model) => Ok(model.variance()),
            Random::Claims(claims) => Ok(claims.variance()),
            Random::Normal(normal) => Ok(normal.deviation.pow(2)),
        },
    );
    library
        .add("cdf(of, amount)")
        .gives("The probability that it is at most an amount")
        .example("cdf(book, 3)")
        .body(|call| {
            let amount = call.number("amount")?;
            Random::of(call)?.ask(
                |z| z.cdf(&amount),
                |claims| claims.cdf(&amount),
                |normal| normal.cdf(&amount),
            )
        });
    library
        .add("percentile(of, probability)")
        .gives("Its percentile, or value at risk; or that of a lifetime")
        .example("percentile(book, 99%)")
        .body(|call| {
            let level = call.number("probability")?;
            match call.if_is::<Lifetime>("of") {
                Some(lifetime) => lifetime.percentile(level),
                None => Random::of(call)?.ask(
                    |z| z.percentile(&level),
                    |claims| claims.percentile(&level),
                    |normal| normal.percentile(&level),
                ),
            }
        });
    library
        .add("tail_expectation(of, probability)")
        .gives("The mean of its outcomes beyond that percentile")
        .example("tail_expectation(book, 99%)")
        .body(|call| {
            let level = call.number("probability")?;
            Random::of(call)?.ask(
                |z| z.tail_expectation(&level),
                |claims| claims.tail_expectation(&level),
                |normal| normal.tail_expectation(&level),
            )
        });
    library
        .add("simulate(of, draws, seed)")
        .gives("Seeded draws of a present value")
        .example("simulate(loss(sold), 20, 1)")
        .body(|call| {
            let draws = call.get::<u32>("draws")? as usize;
            ensure!(draws <= LONGEST_LIST, "the limit is {LONGEST_LIST} draws");
            call.get::<PresentValue>("of")?.simulate(draws, call.get::<u32>("seed")?.into())
        });
}

/// A contract with the term, deferral, frequency and amounts that the call gives.
pub(super) fn shaped(call: &Arguments, contract: Contract) -> Result<Contract> {
    let contract = call.with(contract, "term", |contract, years: Quantity| contract.term(years))?;
    let contract =
        call.with(contract, "defer", |contract, years: Quantity| contract.defer(years))?;
    let contract = call.with(contract, "m", |contract, m: Frequency| contract.per_year(m))?;
    let contract = call.with(contract, "steps", |contract, steps: Frequency| {
        contract.each(|stream| stream.steps = steps)
    })?;
    let contract =
        call.with(contract, "cause", |contract, cause: String| contract.by_cause(&cause))?;
    let (guarantee, pattern, growth) = (
        call.maybe::<Quantity>("guarantee")?,
        call.maybe::<Value>("pattern")?,
        call.maybe::<Quantity>("growth")?,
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
    let is_level =
        |pattern: &Value| pattern.text().is_some_and(|word| word.eq_ignore_ascii_case("level"));
    if growth.is_none() && pattern.as_ref().is_none_or(is_level) {
        call.does_not_matter("steps", "the amount is level without `pattern` or `growth`");
    }
    let pays_yearly =
        |stream: &Stream| stream.event.is_annuity() && stream.frequency == Frequency::YEARLY;
    if growth.is_some() && contract.streams.iter().all(pays_yearly) {
        call.does_not_matter("steps", "the annuity is paid only once a year");
    }
    match (pattern, growth) {
        (None, None) => Ok(contract),
        (None, Some(rate)) => Ok(contract.growing(rate)),
        (Some(rule), None) if rule.is_function() => {
            ensure!(
                call.value("steps").is_none(),
                "a function gives the amount of each payment, so it takes no `steps`"
            );
            Ok(contract.amount_at(call.get::<Rule>("pattern")?.into_fn()))
        }
        (Some(list), None) if list.items().is_some() => {
            Ok(contract.amounts(call.numbers("pattern")?))
        }
        (Some(_), None) => Ok(call
            .choice("pattern", &patterns)?
            .map_or(contract.clone(), |pattern| pattern(contract))),
        (Some(_), Some(_)) => Err(Error::invalid("give `pattern` or `growth`, not both")),
    }
}

fn valued(call: &Arguments, contract: Contract) -> Result<Quantity> {
    let (life, contract) = (call.life()?, shaped(call, contract)?);
    match call.maybe::<u32>("moment")? {
        None | Some(1) => {
            call.check_method(&[&contract])?;
            life.value(contract)
        }
        Some(k) => {
            ensure!(
                call.maybe::<Value>("method")?.is_none(),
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
    pub(super) fn of(call: &Arguments) -> Result<Self> {
        let of = call.get::<Value>("of")?;
        (of.object().cloned().map(Self::Value))
            .or_else(|| of.object().cloned().map(Self::Model))
            .or_else(|| of.object().cloned().map(Self::Claims))
            .or_else(|| of.object().cloned().map(Self::Normal))
            .ok_or_else(|| of.unexpected("a present value, a loss or claims"))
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
