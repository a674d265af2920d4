//! Aggregate claims.

use super::contracts::Random;
use crate::cells::eval::{Arguments, Choices, LibraryBuilder, plain_objects};
use crate::error::{Error, Result, ensure};
use crate::quantity::Quantity;
use crate::risk::{AggregateClaims, ClaimCount, Claims, NormalClaims, Reinsurance};

plain_objects! {
    saved: Claims = "a distribution of claims";
    shown: AggregateClaims = "a model of total claims";
    shown: NormalClaims = "normal claims";
}

pub(super) fn claims(library: &mut LibraryBuilder) {
    library
        .add("claims([amounts], [probabilities])")
        .gives("The claims of one policy; what is left of 1 is no claim")
        .example("claims([100, 1000], [0.15, 0.001])")
        .body(|call| {
            let (amounts, probabilities) =
                (call.numbers("amounts")?, call.numbers("probabilities")?);
            ensure!(
                amounts.len() == probabilities.len(),
                "there are {} amounts and {} probabilities",
                amounts.len(),
                probabilities.len()
            );
            Claims::new(amounts.into_iter().zip(probabilities))
        });
    library
        .add("aggregate_claims(..., [counts]?, span?)")
        .gives(
            "The total of independent policies, so many of each, dispersed to a lattice if a \
             span is given. `mean`, `cdf` and the like take it",
        )
        .example("cdf(aggregate_claims(claims([100, 1000], [0.15, 0.001]), counts=5), 200)")
        .body(|call| {
            let policies = call.more::<Claims>()?;
            let counts = call.maybe::<Vec<u32>>("counts")?.unwrap_or(vec![1; policies.len()]);
            ensure!(
                counts.len() == policies.len(),
                "there are {} policies and {} counts",
                policies.len(),
                counts.len()
            );
            on_lattice(call, AggregateClaims::of_policies(policies.into_iter().zip(counts)))
        });
    library
        .add("compound_poisson(of, expected?, span?)")
        .gives(
            "The compound Poisson model of a portfolio or a policy; or of so many claims \
             expected, each with this distribution",
        )
        .example("compound_poisson(claims([1, 2], [0.6, 0.4]), 50)")
        .body(|call| {
            on_lattice(
                call,
                match call.maybe::<Quantity>("expected")? {
                    Some(expected) => {
                        AggregateClaims::compound(ClaimCount::poisson(expected)?, call.get("of")?)
                    }
                    None => model(call)?.compound_poisson()?,
                },
            )
        });
    library
        .add("compound_binomial(of, policies, probability, span?)")
        .gives("A binomial number of claims")
        .example("compound_binomial(claims([1, 2], [0.6, 0.4]), 20, 0.1)")
        .body(|call| {
            on_lattice(
                call,
                AggregateClaims::compound(
                    ClaimCount::binomial(call.get("policies")?, call.number("probability")?)?,
                    call.get("of")?,
                ),
            )
        });
    library
        .add("compound_negative_binomial(of, r, beta, span?)")
        .gives("A negative binomial number of claims")
        .example("compound_negative_binomial(claims([1, 2], [0.6, 0.4]), 3, 0.5)")
        .body(|call| {
            on_lattice(
                call,
                AggregateClaims::compound(
                    ClaimCount::negative_binomial(call.number("r")?, call.number("beta")?)?,
                    call.get("of")?,
                ),
            )
        });
    library
        .add("normal(of)")
        .gives("The normal approximation to a total")
        .example("percentile(normal(book), 99%)")
        .body(|call| model(call)?.normal());
    library
        .add("distribution(of, method?)")
        .gives(
            "The distribution of a total as a grid, by `\"convolution\"`, `\"panjer\"` or \
             `\"fft\"`",
        )
        .example("distribution(book, \"panjer\")")
        .body(|call| {
            let methods: Choices<fn(&AggregateClaims) -> Result<Claims>, 3> = [
                ("convolution", AggregateClaims::by_convolution),
                ("panjer", AggregateClaims::by_panjer),
                ("fft", AggregateClaims::by_fft),
            ];
            Ok(call.choice("method", &methods)?.unwrap_or(AggregateClaims::distribution)(&model(
                call,
            )?)?
            .schedule())
        });
    library
        .add("stop_loss_premium(of, deductible)")
        .gives("The expected excess of a total over a deductible")
        .example("stop_loss_premium(book, 3)")
        .body(|call| {
            let deductible = call.number("deductible")?;
            let no_premium = |_| Err(Error::invalid("expected claims, found a present value"));
            Random::of(call)?.ask(
                no_premium,
                |claims| claims.stop_loss_premium(&deductible),
                |normal| normal.stop_loss_premium(&deductible),
            )
        });
    library
        .add("retained(of, stop_loss?, excess_of_loss?, premium?, loading?)")
        .gives("The insurer's cost under one of the two treaties, its premium included")
        .example("mean(retained(book, stop_loss=3, premium=1.1))")
        .body(|call| {
            let treaty = match (
                call.maybe::<Quantity>("stop_loss")?,
                call.maybe::<Quantity>("excess_of_loss")?,
            ) {
                (Some(deductible), None) => Reinsurance::stop_loss(deductible),
                (None, Some(priority)) => Reinsurance::excess_of_loss(priority),
                _ => return Err(Error::invalid("give either `stop_loss` or `excess_of_loss`")),
            };
            let treaty =
                call.with(treaty, "premium", |treaty, premium: Quantity| treaty.premium(premium))?;
            if call.is_written("premium") {
                call.does_not_matter("loading", "`premium` is the whole premium");
            }
            Ok(model(call)?.reinsured(treaty.loading(call.number_or("loading", 0)?))?.retained)
        });
}

/// The argument `of` as a model; one policy's claims are a portfolio of one.
fn model(call: &Arguments) -> Result<AggregateClaims> {
    call.if_is::<Claims>("of")
        .map_or_else(|| call.get("of"), |claims| Ok(AggregateClaims::of_policies([(claims, 1)])))
}

fn on_lattice(call: &Arguments, model: AggregateClaims) -> Result<AggregateClaims> {
    call.maybe("span")?.map_or(Ok(model.clone()), |span| model.dispersed(span))
}
