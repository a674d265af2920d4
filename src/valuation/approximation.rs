//! The textbook's approximations for payments within the year, from yearly values.

use super::Life;
use crate::contract::{Event, Frequency, Pattern, Stream};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Label, Real, Requirement, Symbol};
use crate::survival::Model;
use serde::{Deserialize, Serialize};

/// A way to value level m-thly or continuous payments from yearly ones. What it does not cover
/// stays exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Approximation {
    /// Annuities by α(m) and β(m), and insurances by i/i⁽ᵐ⁾. It is exact for uniform deaths from a
    /// whole age.
    AlphaBeta,
    /// Annuities by two terms of Woolhouse's formula.
    Woolhouse2,
    /// Annuities by three terms of it. On a table, the force at an age is estimated from the years
    /// on both sides.
    Woolhouse3,
    /// Insurances as if every claim were paid at the mean time within its year.
    ClaimsAcceleration,
}

impl Approximation {
    pub(super) fn description(self) -> &'static str {
        match self {
            Self::AlphaBeta => "approximate, by the factors for uniform deaths",
            Self::Woolhouse2 => "approximate, by two-term Woolhouse",
            Self::Woolhouse3 => "approximate, by three-term Woolhouse",
            Self::ClaimsAcceleration => "approximate, by claims acceleration",
        }
    }

    pub(super) fn covers(self, stream: &Stream) -> bool {
        let kind = match self {
            Self::AlphaBeta => stream.event != Event::Maturity,
            Self::Woolhouse2 | Self::Woolhouse3 => stream.event.is_annuity(),
            Self::ClaimsAcceleration => stream.event.on_death(),
        };
        kind && stream.frequency != Frequency::YEARLY && !stream.is_certain
    }

    /// Whether it approximates any of a contract's payments.
    pub(crate) fn applies_to(self, contract: &crate::contract::Contract) -> bool {
        contract.elementary().streams.iter().any(|stream| self.covers(stream))
    }
}

impl Life {
    /// The same life, valuing payments within the year by an approximation. Variances and
    /// distributions stay exact.
    ///
    /// ```
    /// use lifesheet::prelude::*;
    ///
    /// let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(65)?;
    /// let monthly = life.using(Approximation::Woolhouse2).value(annuity_due().monthly())?;
    /// assert!((life.value(annuity_due())? - monthly - 11.0 / 24.0).value().abs() < 1e-14);
    /// # Ok::<(), lifesheet::Error>(())
    /// ```
    pub fn using(&self, approximation: Approximation) -> Life {
        Life { approximation: Some(approximation), ..self.clone() }
    }

    /// The same life without its approximation.
    pub(super) fn exact(&self) -> Life {
        Life { approximation: None, ..self.clone() }
    }

    pub(super) fn approximated<R: Real>(
        &self,
        method: Approximation,
        stream: &Stream,
        now: &R,
    ) -> Result<R> {
        let rate = self
            .interest
            .flat()
            .ok_or_else(|| Error::invalid("an approximation needs a flat rate of interest"))?;
        let (defer, end, m) = (R::of(&stream.defer), stream.end::<R>(), stream.frequency);
        let times = [now, &defer].into_iter().chain(&end);
        ensure!(
            matches!(stream.pattern, Pattern::Level)
                && times.clone().all(|time| time.value().is_whole()),
            "an approximation needs level amounts, and a term, deferral and duration in whole years"
        );
        let yearly = |event| {
            self.unit_value(&Stream { event, frequency: Frequency::YEARLY, ..stream.clone() }, now)
        };
        let pure_endowment =
            |time: &R| self.unit_value(&Stream::new(Event::Maturity, Some(time.quantity())), now);
        let value = if stream.event.on_death() {
            let factor = match method {
                Approximation::ClaimsAcceleration => {
                    (R::from(1.0) + R::of(&rate.i)).raised_to(&R::from((1.0 - m.period()) / 2.0))
                }
                _ => rate.acceleration(m),
            };
            factor * yearly(Event::Death)?
                + if stream.event.on_maturity() { yearly(Event::Maturity)? } else { R::from(0.0) }
        } else {
            let first = if now.is_always_zero() { defer.clone() } else { defer.at_least(now) };
            let at_first =
                if first.is_always_zero() { R::from(1.0) } else { pure_endowment(&first)? };
            let at_end = end.as_ref().map_or(Ok(R::from(0.0)), pure_endowment)?;
            let is_over = end.as_ref().is_some_and(|end| end.value() < now.value());
            let ends = if is_over { R::from(0.0).fixing(now) } else { at_first.clone() - &at_end };
            let mut due = match method {
                Approximation::AlphaBeta => {
                    rate.alpha::<R>(m) * yearly(Event::AnnuityDue)? - rate.beta::<R>(m) * &ends
                }
                _ => yearly(Event::AnnuityDue)? - R::from((1.0 - m.period()) / 2.0) * &ends,
            };
            if method == Approximation::Woolhouse3 && !is_over {
                let slope = |weight: &R, time: &R| match weight.value() {
                    0.0 => R::from(0.0).fixing(time),
                    _ => weight.clone() * (R::of(&rate.delta) + self.force_for_woolhouse(time)),
                };
                let slopes = slope(&at_first, &first)
                    - end.as_ref().map_or(R::from(0.0), |end| slope(&at_end, end));
                ensure!(
                    slopes.value().is_finite(),
                    "three-term Woolhouse needs the force in the table's last year, where it has \
                     none"
                );
                due = due - R::from((1.0 - m.period().powi(2)) / 12.0) * slopes;
            }
            match stream.event {
                // The first payment in advance is not made, unless it has passed; one more is made
                // at the end.
                Event::AnnuityImmediate => {
                    due - (at_first * defer.below(now).complement() - at_end) * m.period()
                }
                _ => due,
            }
        };
        Ok(times.fold(value, |value, time| value.given_that(time, Requirement::Whole)))
    }

    fn force_for_woolhouse<R: Real>(&self, time: &R) -> R {
        let table = self.single().and_then(|single| {
            if let Model::Table(table) = &single.model { Some((single, table)) } else { None }
        });
        let force = match table {
            None => self.hazard(time),
            Some((single, table)) => {
                let earliest = if table.is_select() {
                    single.age.value()
                } else {
                    f64::from(*table.ages().start())
                };
                let back = f64::from(single.attained_age::<f64>() + time.value() - 1.0 >= earliest);
                let ratio =
                    self.survival(&(time.clone() + 1.0)) / self.survival(&(time.clone() - back));
                let estimate = -ratio.ln() / (1.0 + back);
                if back == 0.0 {
                    estimate.fixing(&(single.attained_age::<R>() + time))
                } else {
                    estimate
                }
            }
        };
        force.step(|| {
            Label::new(
                Symbol::new("mu").sub(&self.symbol_after(time.value())),
                "force of mortality",
            )
        })
    }
}
