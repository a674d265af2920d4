//! Level streams under a constant force or De Moivre's law, whose sums and integrals have closed
//! forms.

use super::Life;
use crate::contract::{Event, Frequency, Pattern, Stream};
use crate::error::Result;
use crate::quantity::function::{EXP_RELATIVE, Function};
use crate::quantity::{Real, Requirement};
use crate::survival::Model;

/// (1 − exp(−force × years))/force. It is shown so, and calculated in a form that holds at a force
/// of 0 too.
const CONTINUOUS: Function = Function::new(
    |x| x[1] * (EXP_RELATIVE.apply)(&[-(x[0] * x[1])]),
    [
        "((1 − exp(−#0 × #1)) / #0)",
        r"\frac{1 - \exp\left(-#0 \times #1\right)}{$0}",
        "IF(#0=0,$1,2*EXP(-#0*#1/2)*SINH(#0*#1/2)/#0)",
    ],
);

impl Life {
    pub(super) fn in_closed_form<R: Real>(&self, stream: &Stream, now: &R) -> Result<Option<R>> {
        match self.interest.flat() {
            _ if stream.event == Event::Maturity => Ok(Some(self.maturity(stream, now))),
            Some(rate) if stream.is_certain && now.is_always_zero() => {
                super::certain::closed_form(rate, stream)
            }
            _ => Ok(self.by_law(stream, now)),
        }
    }

    fn by_law<R: Real>(&self, stream: &Stream, now: &R) -> Option<R> {
        let (single, rate) = (self.lifetime.single()?, self.interest.flat()?);
        let (Model::Law(law), Pattern::Level) = (&single.model, &stream.pattern) else {
            return None;
        };
        if !now.is_always_zero() {
            return None;
        }
        let (delta, defer, term) =
            (R::of(&rate.delta), R::of(&stream.defer), stream.term.as_ref().map(R::of));
        let part = stream.frequency.period();
        // A sum over whole parts of a year is the integral, divided by the mean of its integrand
        // over one part.
        let integral = |force: &R, years: &R| R::call(&CONTINUOUS, [force, years]);
        let in_advance = |force: &R| {
            if part == 0.0 { R::from(1.0) } else { (-(force.clone() * part)).exp_relative() }
        };
        let to_end_of_part = (-(delta.clone() * part)).exp();
        let mut lengths = vec![defer.clone()];
        let value = if let Some(mu) = law.constant().map(R::of) {
            let force = mu.clone() + &delta;
            let continuous = match &term {
                Some(term) => integral(&force, term),
                None if force.value() > 0.0 => {
                    (R::from(1.0) / &force).given_that(&delta, positive_above(&mu))
                }
                None => return None,
            };
            lengths.extend(term);
            let due = (-(force.clone() * &defer)).exp() * continuous / in_advance(&force);
            match stream.event {
                Event::AnnuityDue => due,
                Event::AnnuityImmediate => due * (-(force * part)).exp(),
                _ => mu.clone() * in_advance(&mu) * to_end_of_part * due,
            }
        } else {
            let left = R::of(law.uniform_up_to().filter(|_| stream.event.on_death())?)
                - single.attained_age::<R>();
            let covered = if defer.is_always_zero() {
                left.clone()
            } else {
                (left.clone() - &defer).at_least(&R::from(0.0))
            };
            let covered = term.map_or(covered.clone(), |term| term.at_most(&covered));
            lengths.push(covered.clone());
            let at_death = (-(delta.clone() * &defer)).exp() * integral(&delta, &covered) / left;
            at_death * to_end_of_part / in_advance(&delta)
        };
        let whole_parts = |value: R, length: R| match stream.frequency {
            Frequency::PerYear(m) => {
                let parts = length * f64::from(m);
                parts.value().is_whole().then(|| value.given_that(&parts, Requirement::Whole))
            }
            Frequency::Continuous => Some(value),
        };
        Some(lengths.into_iter().try_fold(value, whole_parts)? + self.maturity(stream, now))
    }
}

/// The forces of interest at which μ + δ stays positive.
fn positive_above<R: Real>(mu: &R) -> Requirement {
    Requirement::Between(-mu.value() * 0.99, 10.0)
}
