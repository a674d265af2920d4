//! Aggregate claims, and estimation.

use super::arguments::Choices;
use super::arguments::plain_objects;
use super::contracts::Random;
use super::{Arguments, Function, functions};
use crate::cells::value::IntoValue;
use crate::error::{Error, Result, ensure};
use crate::estimation::{Estimate, ExperienceTable, GammaForce, Graduation, Study, poisson_limits};
use crate::quantity::Quantity;
use crate::risk::{AggregateClaims, ClaimCount, Claims, NormalClaims, Reinsurance};
use crate::survival::Law;

plain_objects! {
    saved: Claims = "a distribution of claims";
    shown: AggregateClaims = "a model of total claims";
    shown: NormalClaims = "normal claims";
    shown: Study = "records of lives";
    shown: ExperienceTable = "an experience";
    saved: Graduation = "a graduation";
}

pub(super) fn claims() -> Vec<Function> {
    functions! {
        "claims(amounts, probabilities)", "The claims of one policy; what is left of 1 is no claim", "claims([100, 1000], [0.15, 0.001])", |a| {
            let (amounts, probabilities) = (a.numbers("amounts")?, a.numbers("probabilities")?);
            ensure!(amounts.len() == probabilities.len(), "there are {} amounts and {} probabilities", amounts.len(), probabilities.len());
            Claims::new(amounts.into_iter().zip(probabilities))
        };
        "aggregate_claims(..., counts?, span?)", "The total of independent policies, so many of each, dispersed to a lattice if a span is given. `mean`, `cdf` and the like take it",
            "cdf(aggregate_claims(claims([100, 1000], [0.15, 0.001]), counts=5), 200)", |a| {
            let policies = a.more::<Claims>()?;
            let counts = a.maybe::<Vec<u32>>("counts")?.unwrap_or(vec![1; policies.len()]);
            ensure!(counts.len() == policies.len(), "there are {} policies and {} counts", policies.len(), counts.len());
            on_lattice(a, AggregateClaims::of_policies(policies.into_iter().zip(counts)))
        };
        "compound_poisson(of, expected?, span?)", "The compound Poisson model of a portfolio or a policy; or of so many claims expected, each with this distribution",
            "compound_poisson(claims([1, 2], [0.6, 0.4]), 50)", |a| on_lattice(a, match a.maybe::<Quantity>("expected")? {
            Some(expected) => AggregateClaims::compound(ClaimCount::poisson(expected)?, a.get("of")?),
            None => model(a)?.compound_poisson()?,
        });
        "compound_binomial(of, policies, probability, span?)", "A binomial number of claims", "compound_binomial(claims([1, 2], [0.6, 0.4]), 20, 0.1)",
            |a| on_lattice(a, AggregateClaims::compound(ClaimCount::binomial(a.get("policies")?, a.number("probability")?)?, a.get("of")?));
        "compound_negative_binomial(of, r, beta, span?)", "A negative binomial number of claims", "compound_negative_binomial(claims([1, 2], [0.6, 0.4]), 3, 0.5)",
            |a| on_lattice(a, AggregateClaims::compound(ClaimCount::negative_binomial(a.number("r")?, a.number("beta")?)?, a.get("of")?));
        "normal(of)", "The normal approximation to a total", "percentile(normal(book), 99%)", |a| model(a)?.normal();
        "distribution(of, method?)", "The distribution of a total as a grid, by `\"convolution\"`, `\"panjer\"` or `\"fft\"`", "distribution(book, \"panjer\")", |a| {
            let methods: Choices<fn(&AggregateClaims) -> Result<Claims>, 3> =
                [("convolution", AggregateClaims::by_convolution), ("panjer", AggregateClaims::by_panjer), ("fft", AggregateClaims::by_fft)];
            a.choice("method", &methods)?.unwrap_or(AggregateClaims::distribution)(&model(a)?)?.schedule()
        };
        "stop_loss_premium(of, deductible)", "The expected excess of a total over a deductible", "stop_loss_premium(book, 3)", |a| {
            let deductible = a.number("deductible")?;
            let no_premium = |_| Err(Error::invalid("expected claims, found a present value"));
            Random::of(a)?.ask(no_premium, |claims| claims.stop_loss_premium(&deductible), |normal| normal.stop_loss_premium(&deductible))
        };
        "retained(of, stop_loss?, excess_of_loss?, premium?, loading?)", "The insurer's cost under one of the two treaties, its premium included",
            "mean(retained(book, stop_loss=3, premium=1.1))", |a| {
            let treaty = match (a.maybe::<Quantity>("stop_loss")?, a.maybe::<Quantity>("excess_of_loss")?) {
                (Some(deductible), None) => Reinsurance::stop_loss(deductible),
                (None, Some(priority)) => Reinsurance::excess_of_loss(priority),
                _ => return Err(Error::invalid("give either `stop_loss` or `excess_of_loss`")),
            };
            let treaty = a.with(treaty, "premium", |treaty, premium: Quantity| treaty.premium(premium))?;
            model(a)?.reinsured(treaty.loading(a.number_or("loading", 0)?))?.retained
        };
    }
}

/// The argument `of` as a model; one policy's claims are a portfolio of one.
fn model(a: &Arguments) -> Result<AggregateClaims> {
    a.if_is::<Claims>("of")
        .map_or_else(|| a.get("of"), |claims| Ok(AggregateClaims::of_policies([(claims, 1)])))
}

fn on_lattice(a: &Arguments, model: AggregateClaims) -> Result<AggregateClaims> {
    a.maybe("span")?.map_or(Ok(model.clone()), |span| model.dispersed(span))
}

pub(super) fn estimation() -> Vec<Function> {
    functions! {
        "estimate_q(deaths, exposure, method?)", "The death rate by maximum likelihood, or by the method `\"classical\"`", "estimate_q(4, 143)", |a| {
            let methods: Choices<fn(&Estimate) -> Quantity, 2> = [("likelihood", Estimate::q), ("classical", Estimate::classical_q)];
            a.choice("method", &methods)?.unwrap_or(Estimate::q)(&estimate(a)?)
        };
        "q_limits(deaths, exposure, confidence)", "Exact confidence limits for it, as a pair", "q_limits(19, 2000, 90%)", |a| estimate(a)?.q_limits(a.number("confidence")?);
        "poisson_limits(count, confidence)", "The same for a Poisson mean", "poisson_limits(19, 90%)", |a| poisson_limits(a.number("count")?, a.number("confidence")?);
        "bayes_q(deaths, exposure, mean, variance)", "The death rate, given a gamma prior for the force", "bayes_q(36, 4820, 0.007, 0.000007)",
            |a| estimate(a)?.posterior(&GammaForce::with_moments(a.number("mean")?, a.number("variance")?)?).q();
        "study(file)", "Records of individual lives, from a file", "study(\"records.csv\")", |a| Study::open(a.sheet.files.path_to_read(&a.text("file")?)?);
        "experience(first_age, exposure, deaths)", "Exposure and deaths by age", "experience(40, [1150, 900], [6, 5])",
            |a| ExperienceTable::new(a.get("first_age")?, a.numbers("exposure")?, a.numbers("deaths")?);
        "crude_rates(of, confidence?, cause?)", "The rates of an experience or of records, with their limits", "crude_rates(seen, 90%)",
            |a| experience(a)?.crude_rates(a.number_or("confidence", 0.95)?);
        "mortality_ratio(of, table=, cause?)", "Its force as a multiple of a standard table's", "mortality_ratio(seen, \"gerber\")",
            |a| experience(a)?.mortality_ratio(&a.get("table")?)?.ratio;
        "kaplan_meier(of, cause?)", "Kaplan and Meier's estimate from records", "kaplan_meier(study(\"records.csv\"))", |a| a.get::<Study>("of")?.kaplan_meier(&cause(a)?);
        "nelson_aalen(of, cause?)", "Nelson and Aalen's", "nelson_aalen(study(\"records.csv\"))", |a| a.get::<Study>("of")?.nelson_aalen(&cause(a)?);
        "fit_gompertz(of, cause?)", "Graduation by Gompertz's law", "fit_gompertz(seen)", |a| fit_gompertz(&experience(a)?);
        "fit_makeham(of, cause?)", "Graduation by Makeham's law", "fit_makeham(experience(30, 1000 + 0 * (0..59), 1000 * force(30..89)))",
            |a| fit_makeham(&experience(a)?);
        "whittaker_henderson(of, order, smoothing, cause?)", "Graduation by smoothing", "whittaker_henderson(seen, 2, 10)",
            |a| experience(a)?.whittaker_henderson(a.get::<u32>("order")? as usize, a.get("smoothing")?);
        "graduated(graduation)", "The life table of a graduation", "q(42, table=graduated(fit_gompertz(seen)))", |a| a.get::<Graduation>("graduation")?.table.into_value();
    }
}

fn estimate(a: &Arguments) -> Result<Estimate> {
    Estimate::new(a.number("deaths")?, a.number("exposure")?)
}

fn cause(a: &Arguments) -> Result<String> {
    Ok(a.maybe("cause")?.unwrap_or_else(|| "death".to_owned()))
}

fn experience(a: &Arguments) -> Result<ExperienceTable> {
    a.if_is::<Study>("of").map_or_else(|| a.get("of"), |study| study.experience(&cause(a)?))
}

fn fit_gompertz(seen: &ExperienceTable) -> Result<Graduation> {
    seen.fit_law([("B", 1e-4), ("c", 1.08)], |[b, c]| Law::gompertz(b, c))
}

/// Gompertz's fit gives the first guess.
fn fit_makeham(seen: &ExperienceTable) -> Result<Graduation> {
    let Graduation { table, parameters, .. } = fit_gompertz(seen)?;
    let (a, b, c) =
        (table.columns().q.values()[0] / 20.0, parameters[0].value(), parameters[1].value());
    seen.fit_law([("A", a), ("B", b), ("c", c)], |[a, b, c]| Law::makeham(a, b, c))
}
