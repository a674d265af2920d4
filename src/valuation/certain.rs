//! Annuities certain and perpetuities: contracts on a life that never ends.

use super::Life;
use crate::contract::{Contract, Event, Frequency, Pattern, Stream};
use crate::error::{Error, Result, ensure};
use crate::interest::{Flat, Interest};
use crate::quantity::{Label, Quantity, Real, Requirement, Symbol};
use crate::survival::Lifetime;

impl Interest {
    /// The present value of a contract's payments when all are certain. An annuity without a term
    /// is a perpetuity.
    ///
    /// ```
    /// use lifesheet::prelude::*;
    ///
    /// let interest = Interest::effective(0.05)?;
    /// assert_eq!(interest.value(annuity_immediate())?.to_string(), "a_∞⌉ = 20");
    /// let growing = interest.value(annuity_due().term(20).growing(0.02))?;
    /// assert_eq!(format!("{:.6}", growing.value()), "15.398672");
    /// # Ok::<(), lifesheet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the contract has a death benefit, is a perpetuity with no finite value, or is refused as
    /// by [`Life::value`].
    pub fn value(&self, contract: impl Into<Contract>) -> Result<Quantity> {
        self.immortal().value(contract.into().certain()?)
    }

    /// What a contract's certain payments have grown to at the end of its term.
    ///
    /// # Errors
    ///
    /// If the contract has no term, or as [`value`](Self::value).
    pub fn accumulated(&self, contract: impl Into<Contract>) -> Result<Quantity> {
        self.immortal().accumulated(contract.into().certain()?)
    }

    pub(super) fn immortal(&self) -> Life {
        Lifetime::endless().at_interest(self)
    }
}

impl Contract {
    pub(super) fn certain(self) -> Result<Self> {
        ensure!(
            self.streams.iter().all(|stream| !stream.event.on_death()),
            "a death benefit needs a life to be valued on"
        );
        Ok(self.each(|stream| {
            stream.is_certain = true;
            stream.guarantee = None;
        }))
    }
}

impl Life {
    /// What a contract's payments have grown to at the end of its term, with interest and
    /// survivorship: their value shared among those who are alive then.
    ///
    /// # Errors
    ///
    /// If the contract has no term, nobody is alive at its end, or as [`value`](Self::value).
    pub fn accumulated(&self, contract: impl Into<Contract>) -> Result<Quantity> {
        let contract = contract.into();
        let end = contract
            .end()
            .ok_or_else(|| Error::invalid("a contract needs a term to be accumulated to"))?;
        let value = self.value(&contract)?;
        self.check_alive_at(&end)?;
        let is_certain =
            contract.streams.iter().all(|stream| stream.is_certain) && self.is_endless();
        let factor =
            self.value(Stream { is_certain, ..Stream::new(Event::Maturity, Some(end)) })?;
        let symbol = match &contract.streams[..] {
            [only]
                if only.event.is_annuity()
                    && only.amount.value() == 1.0
                    && only.guarantee.is_none() =>
            {
                self.symbol_with(only, 0.0, 's')
            }
            _ => Symbol::words("AV"),
        };
        (value / factor).labelled(Label::new(symbol, "accumulated value")).finite()
    }

    /// The value of a stream that is paid in full if the life reaches its start.
    pub(super) fn guaranteed<R: Real>(&self, stream: &Stream, now: &R) -> Result<R> {
        let defer = R::of(&stream.defer);
        let start = if now.is_always_zero() { defer } else { defer.at_least(now) };
        Ok(self.survival(&start) / self.survival(now)
            * self.interest.immortal().unit_value(stream, now)?)
    }
}

/// The closed form of a certain stream at issue, where it has one.
pub(super) fn closed_form<R: Real>(rate: &Flat, stream: &Stream) -> Result<Option<R>> {
    let term = stream.term.as_ref().map(R::of);
    let steps = if stream.has_steps() { stream.steps } else { stream.frequency };
    let fits = match (steps, stream.frequency) {
        (Frequency::PerYear(q), Frequency::PerYear(m)) => m.is_multiple_of(q),
        (Frequency::Continuous, Frequency::PerYear(_)) => false,
        _ => true,
    };
    let count =
        term.clone().filter(|_| steps != Frequency::Continuous).map(|term| term / steps.period());
    if !fits
        || !stream.event.is_annuity()
        || count.as_ref().is_some_and(|count| (count.value() - count.value().round()).abs() > 1e-9)
    {
        return Ok(None);
    }
    let annuity = Certain {
        rate,
        frequency: stream.frequency,
        in_arrears: stream.event == Event::AnnuityImmediate,
    };
    let growth =
        if let Pattern::Geometric(growth) = &stream.pattern { growth.value() } else { 0.0 };
    let is_listed = matches!(stream.pattern, Pattern::Listed(_) | Pattern::Function(_));
    ensure!(
        term.is_some() || is_listed || rate.i.value() > growth,
        "a perpetuity has no finite value unless the interest, here {}, is above {growth}",
        rate.i.value()
    );
    let mut value = match (&stream.pattern, &term) {
        (Pattern::Level, None) => R::from(1.0) / annuity.denominator::<R>(),
        (Pattern::Level, Some(term)) => annuity.level(term),
        (Pattern::Increasing, None) => {
            R::from(1.0) / (annuity.denominator::<R>() * rate.nominal_d::<R>(steps))
        }
        (Pattern::Increasing, Some(term)) => annuity.increasing(term, steps),
        (Pattern::Decreasing, Some(term)) => annuity.decreasing(term, steps),
        (Pattern::Geometric(growth), term) => annuity.geometric(term.as_ref(), steps, growth),
        _ => return Ok(None),
    };
    if let Some(count) = &count {
        value = value.given_that(count, Requirement::Whole);
    }
    if term.is_none() {
        value = value.given_that(
            &R::of(&rate.i),
            Requirement::Between(growth.midpoint(rate.i.value()).min(growth + 1e-4), 10.0),
        );
    }
    Ok(Some(R::of(&rate.v).raised_to(&R::of(&stream.defer)) * value))
}

#[derive(Clone, Copy)]
struct Certain<'a> {
    rate: &'a Flat,
    frequency: Frequency,
    in_arrears: bool,
}

impl Certain<'_> {
    /// i⁽ᵐ⁾, d⁽ᵐ⁾ or δ.
    fn denominator<R: Real>(self) -> R {
        if self.in_arrears {
            self.rate.nominal_i(self.frequency)
        } else {
            self.rate.nominal_d(self.frequency)
        }
    }

    /// The same over δ, which is 1 at i = 0.
    fn denominator_over_force<R: Real>(self) -> R {
        self.rate.over_force(self.frequency.period() * if self.in_arrears { 1.0 } else { -1.0 })
    }

    fn level<R: Real>(self, term: &R) -> R {
        let textbook =
            || R::of(&self.rate.v).raised_to(term).complement() / self.denominator::<R>();
        let continuous = || term.clone() * (-(R::of(&self.rate.delta) * term)).exp_relative();
        self.rate.textbook_or(textbook, || continuous() / self.denominator_over_force::<R>())
    }

    fn increasing<R: Real>(self, term: &R, steps: Frequency) -> R {
        let (delta, last) =
            (R::of(&self.rate.delta), term.clone() * R::of(&self.rate.v).raised_to(term));
        let due = Self { frequency: steps, in_arrears: false, ..self };
        // s̈ − n = n δ (n g(nδ) + g(−δ/q)/q) / (d⁽q⁾/δ), where g(x) = (eˣ − 1 − x)/x².
        let near_zero = || {
            let excess = (delta.clone() * term).exp_second() * term
                + (-delta.clone() * steps.period()).exp_second() * steps.period();
            last.clone() * excess
                / (due.denominator_over_force::<R>() * self.denominator_over_force::<R>())
        };
        self.rate.textbook_or(|| (due.level(term) - &last) / self.denominator::<R>(), near_zero)
    }

    fn decreasing<R: Real>(self, term: &R, steps: Frequency) -> R {
        let immediate = Self { frequency: steps, in_arrears: true, ..self };
        let near_zero =
            || (term.clone() + steps.period()) * self.level(term) - self.increasing(term, steps);
        self.rate.textbook_or(
            || (term.clone() - immediate.level(term)) / self.denominator::<R>(),
            near_zero,
        )
    }

    /// One step's level payments, times a geometric series at the force of interest less that of
    /// growth.
    fn geometric<R: Real>(self, term: Option<&R>, steps: Frequency, growth: &Quantity) -> R {
        let net = (R::of(&self.rate.delta) - (R::from(1.0) + R::of(growth)).ln()).step(|| {
            Label::new(Symbol::spelled("δ′", r"\delta'"), "force of interest less that of growth")
        });
        let continuous = term.map_or(R::from(1.0) / &net, |term| {
            term.clone() * (-(net.clone() * term)).exp_relative()
        });
        let one_step =
            self.rate.over_force::<R>(-steps.period()) / self.denominator_over_force::<R>();
        let series = continuous / (-net * steps.period()).exp_relative();
        let value =
            if steps == self.frequency && !self.in_arrears { series } else { series * one_step };
        if term.is_none() {
            value.given_that(
                &R::of(growth),
                Requirement::Between(-0.99, growth.value().midpoint(self.rate.i.value())),
            )
        } else {
            value
        }
    }
}
