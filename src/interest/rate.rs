//! The interest model that every valuation takes.

use super::Frequency;
use super::curve::Curve;
use crate::error::{Result, ensure};
use crate::quantity::{Format, Label, Quantity, Real, Symbol, function};
use std::sync::Arc;

/// How money grows with time.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let interest = Interest::effective(0.25)?;
/// assert_eq!(interest.v()?.value(), 0.8);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Interest(pub(super) Arc<Model>);

pub(super) enum Model {
    Flat(Flat),
    Curve(Curve),
}

/// A rate that is the same at all times, in its usual forms.
#[derive(Clone)]
pub(crate) struct Flat {
    pub(crate) i: Quantity,
    pub(crate) v: Quantity,
    pub(crate) delta: Quantity,
}

impl Flat {
    fn new(i: Quantity, delta: Option<Quantity>) -> Self {
        let force = || {
            Quantity::call(&function::LN_1P, [i.clone()])
                .labelled(Label::new("delta", "force of interest"))
        };
        Self {
            v: (1.0 / (1.0 + &i)).labelled(Label::new("v", "discount factor")),
            delta: delta.unwrap_or_else(force),
            i,
        }
    }
}

impl Interest {
    /// The same for its clones, and for no other that is alive.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// An effective yearly rate: 0.05 is 5%. Zero and negative rates above −100% are allowed.
    ///
    /// # Errors
    ///
    /// If the rate is not a finite number above −100%.
    pub fn effective(rate: impl Into<Quantity>) -> Result<Self> {
        Self::flat_at(rate.into().or_given("interest", "i", Format::Percent), None)
    }

    /// A constant force of interest δ.
    ///
    /// # Errors
    ///
    /// If δ is not finite, or is so far from 0 that the effective rate overflows or rounds to
    /// −100%.
    pub fn force(delta: impl Into<Quantity>) -> Result<Self> {
        let delta = delta.into().or_given("force_of_interest", "delta", Format::General);
        Self::flat_at(effective_rate(&delta * Real::exp_relative(&delta)), Some(delta))
    }

    /// No interest, and no input for it.
    pub(crate) fn none() -> Self {
        Self(Arc::new(Model::Flat(Flat { i: 0.into(), v: 1.into(), delta: 0.into() })))
    }

    pub(super) fn flat_at(i: Quantity, delta: Option<Quantity>) -> Result<Self> {
        check_rate("the interest rate", &i)?;
        Ok(Self(Arc::new(Model::Flat(Flat::new(i, delta)))))
    }

    /// The effective yearly rate i.
    ///
    /// # Errors
    ///
    /// If the interest varies with time.
    pub fn i(&self) -> Result<Quantity> {
        Ok(self.constant()?.i.clone())
    }

    /// The discount factor v = 1/(1 + i).
    ///
    /// # Errors
    ///
    /// If the interest varies with time.
    pub fn v(&self) -> Result<Quantity> {
        Ok(self.constant()?.v.clone())
    }

    /// The effective rate of discount d = i/(1 + i).
    ///
    /// # Errors
    ///
    /// If the interest varies with time.
    pub fn d(&self) -> Result<Quantity> {
        self.nominal_d(Frequency::YEARLY)
    }

    /// The force of interest δ = ln(1 + i).
    ///
    /// # Errors
    ///
    /// If the interest varies with time.
    pub fn delta(&self) -> Result<Quantity> {
        Ok(self.constant()?.delta.clone())
    }

    /// The present value of 1 due at a time.
    ///
    /// # Errors
    ///
    /// If the factor is not finite; or, on a curve, if the time or the factor is negative.
    pub fn discount(&self, time: impl Into<Quantity>) -> Result<Quantity> {
        let time = time.into();
        if self.flat().is_none() {
            time.check_years("the time")?;
        }
        let symbol = Symbol::new("v").then("", &Symbol::number(time.value()).between("(", ")"));
        self.discount_between(&0.into(), &time)
            .labelled(Label::new(symbol, "present value of 1"))
            .finite()
    }

    /// What 1 at one time has grown to at another.
    ///
    /// # Errors
    ///
    /// If the factor is not finite; or, on a curve, if [`discount`](Self::discount) fails at either
    /// time.
    pub fn accumulation(
        &self,
        from: impl Into<Quantity>,
        to: impl Into<Quantity>,
    ) -> Result<Quantity> {
        let (from, to) = (from.into(), to.into());
        let growth = match self.flat() {
            Some(flat) => (1.0 + &flat.i).pow(&to - &from),
            None => self.discount(&from)? / self.discount(&to)?,
        };
        let span =
            Symbol::number(from.value()).then(", ", &Symbol::number(to.value())).between("(", ")");
        growth
            .labelled(Label::new(Symbol::new("A").then("", &span), "accumulation factor"))
            .finite()
    }

    /// The rate, if it is the same at all times.
    pub(crate) fn flat(&self) -> Option<&Flat> {
        if let Model::Flat(flat) = &*self.0 { Some(flat) } else { None }
    }

    pub(super) fn constant(&self) -> Result<&Flat> {
        self.flat().ok_or_else(|| {
            crate::Error::invalid("this interest varies with time, so it has no single rate")
        })
    }

    /// The value at `from` of 1 due at `time`.
    pub(crate) fn discount_between<R: Real>(&self, from: &R, time: &R) -> R {
        match &*self.0 {
            Model::Flat(flat) => R::of(&flat.v).raised_to(&(time.clone() - from)),
            Model::Curve(curve) => curve.discount(time) / curve.discount(from),
        }
    }

    /// The times before `until` at which the discount function has a corner.
    pub(crate) fn corners(&self, until: f64) -> Vec<f64> {
        match &*self.0 {
            Model::Flat(_) => Vec::new(),
            Model::Curve(curve) => curve.corners().take_while(|time| *time < until).collect(),
        }
    }

    /// The interest whose discount factors are the k-th powers of these.
    pub(crate) fn for_moment(&self, k: u32) -> Result<Self> {
        let flat = match &*self.0 {
            Model::Flat(flat) => flat,
            Model::Curve(curve) => {
                return Ok(Self::curved(Curve::Power(Box::new(curve.clone()), k)));
            }
        };
        let label =
            Label::new(Symbol::spelled("i*", "i^{*}"), format!("interest at {k} times the force"));
        let i = ((1.0 + &flat.i).pow(k) - 1.0).labelled(label.format(Format::Percent));
        let starred = |letter: &str, meaning: &str, value: Quantity| {
            let Symbol { text, latex } = Symbol::new(letter);
            value.labelled(Label::new(Symbol::spelled(text + "*", latex + "^{*}"), meaning))
        };
        let v = starred("v", "discount factor at that interest", flat.v.pow(k)).finite()?;
        let delta = starred("delta", "that force of interest", &flat.delta * k);
        Ok(Self(Arc::new(Model::Flat(Flat { i, v, delta }))))
    }
}

pub(super) fn check_rate(what: &str, rate: &Quantity) -> Result<()> {
    let rate = rate.value();
    ensure!(
        rate > -1.0 && rate.is_finite(),
        "{what} is {}; it must be a finite number above -100%",
        Format::Percent.show(rate)
    );
    Ok(())
}

pub(super) fn effective_rate(i: Quantity) -> Quantity {
    i.labelled(Label::new("i", "effective rate of interest").format(Format::Percent))
}
