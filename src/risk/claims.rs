//! A distribution of claims on finitely many amounts.

use crate::error::{Result, ensure};
use crate::quantity::{Format, Label, Quantity, Real, Schedule, Symbol};
use std::sync::Arc;

/// Probabilities that differ by less are equal.
pub(super) const ROUNDING: f64 = 1e-12;

/// The distribution of an amount of claims: of one policy, of one claim, or of a whole portfolio.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let policy = Claims::new([(100, 0.15), (1000, 0.001)])?;
/// assert_eq!(policy.mean().value(), 16.0);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Claims {
    /// Amounts in rising order, with their probabilities.
    pub(super) points: Arc<[(Quantity, Quantity)]>,
    /// The mean and variance, where a negligible tail has been cut from the points.
    pub(super) moments: Option<[Quantity; 2]>,
    /// Where there are too many points for formulas, a figure that stands for how they were found.
    pub(super) origin: Option<Quantity>,
}

/// Whether two amounts are the same but for rounding.
pub(super) fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-11 * a.abs().max(b.abs()) + 1e-300
}

impl Claims {
    /// From amounts with their probabilities. What is left of 1 is the probability of no claim.
    ///
    /// # Errors
    ///
    /// If an amount is not finite, a probability is outside 0 to 1, or the probabilities add up to
    /// more than 1.
    pub fn new(
        outcomes: impl IntoIterator<Item = (impl Into<Quantity>, impl Into<Quantity>)>,
    ) -> Result<Self> {
        let mut points = Vec::new();
        for (amount, probability) in outcomes {
            let (amount, probability): (Quantity, Quantity) = (amount.into(), probability.into());
            let (x, p) = (amount.value(), probability.value());
            ensure!(x.is_finite(), "a claim is {x}; it must be a finite amount");
            ensure!(
                (0.0..=1.0).contains(&p),
                "the probability of a claim of {x} is {p}; it must lie from 0 to 1"
            );
            points.push((amount, probability));
        }
        let total: Quantity = points.iter().map(|(_, probability)| probability).sum();
        ensure!(
            total.value() <= 1.0 + ROUNDING,
            "the probabilities add up to {}; they must not exceed 1",
            total.value()
        );
        if !total.is_constant() || total.value() < 1.0 - ROUNDING {
            points.push((0.into(), 1.0 - total));
        }
        Ok(Self::of_points(points))
    }

    /// Sorts the points, and joins those with the same amount.
    pub(super) fn of_points(mut points: Vec<(Quantity, Quantity)>) -> Self {
        points.retain(|(_, probability)| !probability.is_always_zero());
        points.sort_by(|a, b| a.0.value().total_cmp(&b.0.value()));
        points.dedup_by(|(amount, probability), (kept, sum)| {
            let joins = is_same(amount.value(), kept.value());
            if joins {
                *sum = (&*sum + &*probability).shaped_by(amount).shaped_by(kept);
            }
            joins
        });
        Self { points: points.into(), moments: None, origin: None }
    }

    /// Plain probabilities on a lattice, found in a way that has no spreadsheet form.
    pub(super) fn of_figures(
        first: i64,
        span: f64,
        probabilities: &[f64],
        origin: Quantity,
    ) -> Self {
        let points = (first..).zip(probabilities).filter(|(_, p)| **p > 0.0);
        let points = points.map(|(index, p)| ((index as f64 * span).into(), p.into())).collect();
        Self { points, moments: None, origin: Some(origin) }
    }

    /// The distribution of a function of the amount.
    pub(super) fn mapped(&self, f: impl Fn(&Quantity) -> Quantity) -> Self {
        let points =
            self.points.iter().map(|(amount, probability)| (f(amount), probability.clone()));
        Self { origin: self.origin.clone(), ..Self::of_points(points.collect()) }
    }

    /// The expected value of a function of the amount.
    pub fn expect(&self, f: impl Fn(&Quantity) -> Quantity) -> Quantity {
        if self.origin.is_none() {
            return self.points.iter().map(|(amount, probability)| f(amount) * probability).sum();
        }
        let terms = self
            .points
            .iter()
            .map(|(amount, probability)| f(&amount.value().into()).value() * probability.value());
        self.figure(terms.sum(), vec![f(&Quantity::literal(1.0))])
    }

    fn figure(&self, value: f64, mut sources: Vec<Quantity>) -> Quantity {
        sources.extend(self.sources());
        Quantity::figure(value, "summing the distribution", sources)
    }

    /// What the distribution depends on.
    pub(super) fn sources(&self) -> impl Iterator<Item = Quantity> {
        let all = self
            .points
            .iter()
            .flat_map(|(amount, probability)| [amount, probability])
            .chain(&self.origin);
        all.filter(|quantity| !quantity.is_constant()).cloned()
    }

    /// The number of amounts that have a probability.
    pub(crate) fn amounts(&self) -> usize {
        self.points.len()
    }

    /// The mean.
    pub fn mean(&self) -> Quantity {
        let mean = self
            .moments
            .as_ref()
            .map_or_else(|| self.expect(Quantity::clone), |[mean, _]| mean.clone());
        mean.labelled(Label::new(of_claims("E", ""), "expected claims"))
    }

    /// The variance.
    pub fn variance(&self) -> Quantity {
        let about_mean = || {
            let mean = self.mean();
            self.expect(|amount| (amount - &mean).pow(2))
        };
        let variance =
            self.moments.as_ref().map_or_else(about_mean, |[_, variance]| variance.clone());
        variance.labelled(Label::new(of_claims("Var", ""), "variance of the claims"))
    }

    /// The probability of exactly this amount.
    ///
    /// # Errors
    ///
    /// If the amount is not finite.
    pub fn pmf(&self, amount: impl Into<Quantity>) -> Result<Quantity> {
        let amount = amount.into().finite()?;
        self.chance("=", &amount, |x| is_same(x, amount.value()))
    }

    /// The distribution function: the probability of at most this amount.
    ///
    /// # Errors
    ///
    /// If the amount is not finite.
    pub fn cdf(&self, amount: impl Into<Quantity>) -> Result<Quantity> {
        let amount = amount.into().finite()?;
        self.chance("≤", &amount, |x| x < amount.value() || is_same(x, amount.value()))
    }

    fn chance(
        &self,
        relation: &str,
        amount: &Quantity,
        counts: impl Fn(f64) -> bool,
    ) -> Result<Quantity> {
        let counted = self
            .points
            .iter()
            .filter(|(x, _)| counts(x.value()))
            .map(|(_, probability)| probability);
        let sum: Quantity = counted.sum();
        let sum = match self.origin {
            Some(_) => self.figure(sum.value().min(1.0), vec![amount.clone()]),
            None => self.points.iter().fold(sum.shaped_by(amount), |sum, (x, _)| sum.shaped_by(x)),
        };
        let event = format!(" {relation} {}", Symbol::number(amount.value()));
        sum.labelled(Label::new(of_claims("Pr", &event), "probability")).finite()
    }

    /// The percentile: the least amount that the claims stay at or below with this probability.
    ///
    /// # Errors
    ///
    /// If the probability is not strictly between 0 and 1.
    pub fn percentile(&self, probability: impl Into<Quantity>) -> Result<Quantity> {
        let (probability, mut reached) = (check_level(probability.into())?, 0.0);
        let mut amounts = self.points.iter().skip_while(|(_, p)| {
            reached += p.value();
            reached < probability.value() - ROUNDING
        });
        let amount =
            amounts.next().or(self.points.last()).map_or(0.0, |(amount, _)| amount.value());
        Ok(self.figure(amount, vec![probability.clone()]).labelled(at_level(
            "VaR",
            &probability,
            "value at risk",
        )))
    }

    /// The mean of the worst outcomes, which together have the probability 1 less this one.
    ///
    /// # Errors
    ///
    /// If the probability is not strictly between 0 and 1.
    pub fn tail_expectation(&self, probability: impl Into<Quantity>) -> Result<Quantity> {
        let probability = probability.into();
        let threshold = self.percentile(&probability)?;
        let mean = &threshold + self.stop_loss_premium(&threshold)? / (1.0 - &probability);
        Ok(mean.labelled(at_level("TVaR", &probability, "tail expectation")))
    }

    /// The net stop-loss premium: the expected excess of the claims over a deductible.
    ///
    /// # Errors
    ///
    /// If the deductible is not finite.
    pub fn stop_loss_premium(&self, deductible: impl Into<Quantity>) -> Result<Quantity> {
        let deductible = deductible.into().finite()?;
        let premium = match &self.moments {
            // From below, so that the formula does not depend on where the tail was cut.
            Some([mean, _])
                if self.origin.is_none() && self.cdf(&deductible)?.value() < 1.0 - 1e-7 =>
            {
                let below =
                    self.points.iter().filter(|(amount, _)| amount.value() < deductible.value());
                (mean - &deductible
                    + below.map(|(amount, p)| (&deductible - amount) * p).sum::<Quantity>())
                .shaped_by(&deductible)
            }
            Some([mean, _]) => self.expect(|amount| (amount - &deductible).max(0)).shaped_by(mean),
            None => self.expect(|amount| (amount - &deductible).max(0)),
        };
        Ok(premium.labelled(stop_loss_label(&deductible)))
    }

    /// Each `amount` with its `pmf`, the probability of just that amount, and its `cdf`.
    pub fn schedule(&self) -> Schedule {
        self.schedule_up_to(f64::INFINITY)
    }

    /// The same, as far as an amount.
    pub fn schedule_up_to(&self, amount: impl Into<f64>) -> Schedule {
        let limit = amount.into();
        let points = || {
            self.points.iter().take_while(|(x, _)| x.value() <= limit || is_same(x.value(), limit))
        };
        let shown = |p: &Quantity| match &self.origin {
            Some(origin) => {
                Quantity::figure(p.value(), "a transform or a long recursion", vec![origin.clone()])
            }
            None if p.is_constant() => Quantity::literal(p.value()),
            None => p.clone(),
        };
        let pmf: Vec<Quantity> = points().map(|(_, p)| shown(p)).collect();
        let cdf = pmf.iter().scan(Quantity::from(0), |sum, p| {
            *sum += p;
            Some(sum.clone())
        });
        let cdf: Vec<Quantity> = cdf.collect();
        Schedule::new("Distribution of the claims")
            .column("amount", points().map(|(x, _)| x))
            .column_as("pmf", Format::Decimals(6), pmf)
            .column_as("cdf", Format::Decimals(6), cdf)
    }
}

pub(super) fn check_level(probability: Quantity) -> Result<Quantity> {
    let level = probability.value();
    ensure!(level > 0.0 && level < 1.0, "the probability is {level}; it must lie between 0 and 1");
    Ok(probability)
}

/// As E[S], or Pr[S ≤ 3].
pub(super) fn of_claims(operator: &str, event: &str) -> Symbol {
    let latex = event.replace('≤', r"\le").replace('>', r"\gt");
    Symbol::spelled(format!("{operator}[S{event}]"), format!(r"\mathrm{{{operator}}}[S{latex}]"))
}

pub(super) fn at_level(name: &str, probability: &Quantity, meaning: &str) -> Label {
    Label::new(Symbol::words(name).sub(&Symbol::number(probability.value())), meaning)
}

pub(super) fn stop_loss_label(deductible: &Quantity) -> Label {
    Label::new(
        Symbol::new("rho").then("", &Symbol::number(deductible.value()).between("(", ")")),
        "net stop-loss premium",
    )
}
