//! Cover for life whose payments grow almost as fast as mortality and interest reduce them.
//!
//! Its sum needs so many years that the amounts overflow and the discount underflows, though their
//! product does neither. So each year is valued from its own start, and carried back by a running
//! product. Once every year is the same multiple of the one before, the rest is a geometric series.

use super::Life;
use super::span::Span;
use crate::contract::{Frequency, Pattern, Stream};
use crate::error::{Error, Result};
use crate::quantity::{Engine, Label, Quantity, Real, Requirement};
use crate::survival::Model;

/// Two ratios of one year to the next are the same if they differ by less than this.
const SAME_RATIO: f64 = 1e-13;
/// The ratios that are compared stand this many years apart.
const YEARS_APART: u32 = 128;
/// The sum stops where all that is left is this small a part of it.
const NEGLIGIBLE: f64 = 1e-16;
const MOST_YEARS: u32 = 200_000;
const MOST_PAYMENTS: u32 = 2_500_000;
/// Below this a probability is about to lose its digits.
const LEAST_SURVIVAL: f64 = 1e-280;

/// One year of cover, for a life that is there at its start.
struct Year {
    /// The value of the stream's first year, if it started now.
    first: f64,
    /// What each year gone by adds to that.
    rise: f64,
    /// The value of 1 at its end, to a survivor.
    kept: f64,
}

impl Life {
    /// The value of any stream, by the sum or the integral that can take it.
    pub(super) fn by_general_engine<R: Real>(
        &self,
        stream: &Stream,
        now: &R,
    ) -> Result<(R, Engine)> {
        let engine = if stream.is_continuous() { Engine::Integration } else { Engine::Payments };
        match self.within_span(stream, now) {
            Err(_) if self.outlasts_its_span(stream, now.value()) => {
                Ok(match self.as_geometric_series(stream, now)? {
                    Some(value) => (value, Engine::ClosedForm),
                    None => (self.year_by_year(stream, now)?, engine),
                })
            }
            value => Ok((value?, engine)),
        }
    }

    fn within_span<R: Real>(&self, stream: &Stream, now: &R) -> Result<R> {
        match stream.is_continuous() {
            true => self.by_integration(stream, now),
            false => self.by_payments(stream, now),
        }
    }

    fn outlasts_its_span(&self, stream: &Stream, now: f64) -> bool {
        matches!(stream.pattern, Pattern::Level | Pattern::Increasing | Pattern::Geometric(_))
            && stream.term.is_none()
            && parts_of_a_year(stream) <= 366
            && self.horizon::<f64>().is_none()
            && Span::of(self, stream, now).is_err()
    }

    /// Under a constant force and a flat rate the series is geometric from its first year.
    fn as_geometric_series<R: Real>(&self, stream: &Stream, now: &R) -> Result<Option<R>> {
        let force = self.lifetime.single().and_then(|single| match &single.model {
            Model::Law(law) => law.constant(),
            Model::Table(_) => None,
        });
        let (Some(mu), Some(rate), Pattern::Geometric(growth), true) =
            (force, self.interest.flat(), &stream.pattern, now.is_always_zero())
        else {
            return Ok(None);
        };
        let net = R::of(mu) + R::of(&rate.delta) - (R::from(1.0) + R::of(growth)).ln();
        let net = net
            .step(|| Label::new("kappa", "forces of mortality and interest, less that of growth"));
        if net.value() <= SAME_RATIO {
            return Ok(None);
        }
        let first_year =
            self.within_span(&Stream { term: Some(1.into()), ..stream.clone() }, now)?;
        let value = first_year / (-net.clone()).exp().complement();
        Ok(Some(value.given_that(&net, Requirement::Between(SAME_RATIO, 10.0))))
    }

    fn year_by_year<R: Real>(&self, stream: &Stream, now: &R) -> Result<R> {
        let total = self.sum_of_years(stream, now.value())?;
        let sources = || {
            let first_year = Stream { term: Some(1.into()), ..stream.clone() };
            let span = Span::of(self, &first_year, 0.0);
            span.map(|span| span.sources(self, stream, now.quantity())).unwrap_or_default()
        };
        let growth =
            if let Pattern::Geometric(growth) = &stream.pattern { Some(growth) } else { None };
        let sources = || sources().into_iter().chain(growth.cloned()).collect();
        Ok(R::figure(total, "adding up year by year", sources))
    }

    fn sum_of_years(&self, stream: &Stream, now: f64) -> Result<f64> {
        let growth = match &stream.pattern {
            Pattern::Geometric(growth) => 1.0 + growth.value(),
            _ => 1.0,
        };
        // The rest of the year that is under way comes first.
        let gone = (now - stream.defer.value()).max(0.0).ceil();
        let start = stream.defer.value() + gone;
        let under_way = Stream { term: Some(gone.into()), ..stream.clone() };
        let mut total = if gone > 0.0 { self.within_span(&under_way, &now)? } else { 0.0 };
        let mut weight = growth.powf(gone) * self.kept(now, start);
        let mut earlier_ratio = f64::NAN;
        // Without growth the span has looked far enough, and only a ratio that settles can help.
        let most_years = if growth > 1.0 { MOST_YEARS } else { 8 * YEARS_APART };
        for count in 0..most_years.min(MOST_PAYMENTS / parts_of_a_year(stream)) {
            let years = gone + f64::from(count);
            let Some(year) = self.year_of_cover(stream, years)? else { break };
            let (value, ratio) = (year.first + years * year.rise, growth * year.kept);
            if count > 0 && count.is_multiple_of(YEARS_APART) {
                let has_settled = (ratio - earlier_ratio).abs() <= SAME_RATIO;
                let left = 1.0 - ratio;
                let rest = weight * (value + year.rise * ratio / left) / left;
                if left > SAME_RATIO && (has_settled || rest < NEGLIGIBLE * total) {
                    return Ok(total + rest);
                }
                if has_settled {
                    return if value == 0.0 { Ok(total) } else { Err(diverges(growth, year.kept)) };
                }
                // A ratio that still creeps up, and is too near 1 already, will not get there in time.
                let is_hopeless =
                    ratio > earlier_ratio && ratio.powi(MOST_YEARS as i32) > NEGLIGIBLE;
                if is_hopeless && count >= 64 * YEARS_APART {
                    break;
                }
                earlier_ratio = ratio;
            }
            total += weight * value;
            weight *= ratio;
            if !total.is_finite() {
                break;
            }
        }
        Err(super::span::too_slow())
    }

    /// The year that starts so many years into the cover; `None` if it is out of reach.
    fn year_of_cover(&self, stream: &Stream, years: f64) -> Result<Option<Year>> {
        let defer = stream.defer.value();
        // An older life stands for this one then, however few live so long.
        let (life, start) = match self.interest.flat().and_then(|_| self.lifetime.older_by(years)) {
            Some(lifetime) => (Life { lifetime, ..self.clone() }, defer),
            None => (self.clone(), defer + years),
        };
        let (survival, kept) = (life.survival(&start), life.kept(start, start + 1.0));
        if survival < LEAST_SURVIVAL || !kept.is_finite() {
            return Ok(None);
        }
        let year = Stream { defer: Quantity::from(start), term: Some(1.into()), ..stream.clone() };
        let rise = match stream.pattern {
            Pattern::Increasing => {
                life.within_span(&Stream { pattern: Pattern::Level, ..year.clone() }, &start)?
            }
            _ => 0.0,
        };
        Ok(Some(Year { first: life.within_span(&year, &start)?, rise, kept }))
    }

    /// The value at one time of 1 at a later one, to a survivor.
    fn kept(&self, from: f64, to: f64) -> f64 {
        self.interest.discount_between(&from, &to) * self.survival(&to) / self.survival(&from)
    }
}

fn parts_of_a_year(stream: &Stream) -> u32 {
    let parts = |frequency| if let Frequency::PerYear(m) = frequency { m } else { 12 };
    parts(stream.frequency).max(parts(stream.steps)).max(1)
}

fn diverges(growth: f64, kept: f64) -> Error {
    if growth <= 1.0 {
        return Error::unsolved(
            "the value is not finite: mortality and interest do not reduce the payments; give the \
             cover a term",
        );
    }
    let percent = |factor: f64| (1e6 * (factor - 1.0)).round() / 1e4 + 0.0;
    Error::unsolved(format!(
        "the value is not finite: the payments grow by {}% a year, and in the long run mortality \
         and interest offset only growth below {}%; give the cover a term",
        percent(growth),
        percent(1.0 / kept)
    ))
}
