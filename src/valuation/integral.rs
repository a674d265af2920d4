//! The general engine for continuous streams: adaptive quadrature between the corners of the
//! integrand.

use super::Life;
use super::payments::payment_after_death;
use super::span::Span;
use crate::contract::{Frequency, Pattern, Stream};
use crate::error::Result;
use crate::numeric::integrate_within;
use crate::quantity::Real;
use crate::survival::{Causes, Lifetime};

/// A user's function may jump on policy anniversaries; past this many, the quadrature must find
/// them.
const ANNIVERSARIES: usize = 200;

impl Life {
    pub(super) fn by_integration<R: Real>(&self, stream: &Stream, now: &R) -> Result<R> {
        let (span, start) = (Span::of(self, stream, now.value())?, now.value());
        let mut total = 0f64;
        for (from, to) in span.pieces(self.corners_of(stream, &span).into_iter()) {
            let payment = |time: f64| self.payment(stream, start, from.midpoint(to), time);
            total += if stream.event.is_annuity() {
                integrate_within(
                    |time| payment(time) * self.survival(&time),
                    from,
                    to,
                    total.abs(),
                )?
            } else {
                self.expect_on_death(&stream.causes(), payment, from, to, total.abs())?
            };
        }
        let sources = || span.sources(self, stream, now.quantity());
        Ok(R::figure(total / self.survival(&start), "numerical integration", sources)
            + self.maturity(stream, now))
    }

    /// The value at `now` of the death benefit for, or the rate of annuity at, a time near
    /// `within`.
    pub(super) fn payment(&self, stream: &Stream, now: f64, within: f64, time: f64) -> f64 {
        let paid = match stream.frequency {
            Frequency::PerYear(m) => payment_after_death(within, m),
            Frequency::Continuous => time,
        };
        stream.pattern_at(within, &time, &paid) * self.interest.discount_between(&now, &paid)
    }

    /// The times between which a stream's payments and this life's density are smooth.
    pub(super) fn corners_of(&self, stream: &Stream, span: &Span) -> Vec<f64> {
        let mut corners = self.corners(span.to);
        corners.extend(self.interest.corners(span.to));
        corners.extend(span.amount_steps(stream));
        if let Frequency::PerYear(m) = stream.frequency
            && stream.event.on_death()
        {
            corners.extend(span.steps(0.0, m));
        }
        if matches!(stream.pattern, Pattern::Function(_)) {
            corners.extend(span.steps(0.0, 1).take(ANNIVERSARIES));
        }
        // Doubling lengths keep a rule from stepping over the first years of a very long span.
        corners.extend((0..70).map(|doublings| span.from + 2f64.powi(doublings)));
        corners
    }
}

impl Lifetime {
    /// E[g(T)] over deaths by some causes from `from` up to `to`, between which g and the density
    /// are smooth. `scale` is the size of the total that this is part of.
    pub(crate) fn expect_on_death(
        &self,
        causes: &Causes,
        g: impl Fn(f64) -> f64,
        from: f64,
        to: f64,
        scale: f64,
    ) -> Result<f64> {
        // Taking g at the nearer end out of the integral counts deaths at that exact time, and
        // tames a density that is unbounded there.
        let half = |a: f64, b: f64, end: f64| -> Result<f64> {
            let at_end = Some(g(end)).filter(|value| value.is_finite()).unwrap_or(0.0);
            let base = at_end * self.exits::<f64>(causes, a, b)?;
            Ok(base
                + integrate_within(
                    |time| (g(time) - at_end) * self.density_by(causes, time),
                    a,
                    b,
                    scale + base.abs(),
                )?)
        };
        Ok(half(from, from.midpoint(to), from)? + half(from.midpoint(to), to, to)?)
    }
}
