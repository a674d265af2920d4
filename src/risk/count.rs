//! The number of claims in the collective model.

use crate::error::{Result, ensure};
use crate::quantity::{Quantity, Real};
use realfft::num_complex::Complex64;

/// The distribution of a number of claims, from Panjer's class: Pr(n) = (a + b/n) Pr(n − 1).
#[derive(Clone, Debug)]
pub struct ClaimCount(pub(super) Family);

#[derive(Clone, Debug)]
pub(super) enum Family {
    Poisson(Quantity),
    /// The generating function is (1 + scale (z − 1))^power: binomial if both are positive, and
    /// negative binomial if both are negative.
    Power {
        scale: Quantity,
        power: Quantity,
    },
}

impl ClaimCount {
    /// Poisson, with this mean.
    ///
    /// # Errors
    ///
    /// If the mean is negative or not finite.
    pub fn poisson(mean: impl Into<Quantity>) -> Result<Self> {
        let mean = mean.into();
        ensure!(
            mean.value() >= 0.0 && mean.value().is_finite(),
            "the expected number of claims is {}; it must be 0 or more",
            mean.value()
        );
        Ok(Self(Family::Poisson(mean)))
    }

    /// Binomial: each of so many policies claims with this probability.
    ///
    /// # Errors
    ///
    /// If the probability is not 0 or more and below 1.
    pub fn binomial(policies: u32, probability: impl Into<Quantity>) -> Result<Self> {
        let scale = probability.into();
        ensure!(
            (0.0..1.0).contains(&scale.value()),
            "the probability of a claim is {}; it must be 0 or more, and below 1",
            scale.value()
        );
        Ok(Self(Family::Power { scale, power: policies.into() }))
    }

    /// Negative binomial, with the mean r β and the variance r β (1 + β).
    ///
    /// # Errors
    ///
    /// If r or β is not a finite number above 0.
    pub fn negative_binomial(r: impl Into<Quantity>, beta: impl Into<Quantity>) -> Result<Self> {
        let (r, beta) = (r.into(), beta.into());
        let is_valid =
            |parameter: &Quantity| parameter.value() > 0.0 && parameter.value().is_finite();
        ensure!(
            is_valid(&r) && is_valid(&beta),
            "r is {} and β is {}; both must be above 0",
            r.value(),
            beta.value()
        );
        Ok(Self(Family::Power { scale: -beta, power: -r }))
    }

    /// The mean.
    pub fn mean(&self) -> Quantity {
        match &self.0 {
            Family::Poisson(mean) => mean.clone(),
            Family::Power { scale, power } => scale * power,
        }
    }

    /// The variance.
    pub fn variance(&self) -> Quantity {
        match &self.0 {
            Family::Poisson(mean) => mean.clone(),
            Family::Power { scale, .. } => self.mean() * (1.0 - scale),
        }
    }

    /// Panjer's a and b.
    pub(super) fn recursion<R: Real>(&self) -> (R, R) {
        match &self.0 {
            Family::Poisson(mean) => (R::from(0.0), R::of(mean)),
            Family::Power { scale, power } => {
                let odds = R::of(scale) / R::of(scale).complement();
                (-odds.clone(), (R::of(power) + 1.0) * odds)
            }
        }
    }

    /// The logarithm of the generating function at 1 + `step`; NaN where that is infinite.
    pub(super) fn log_generating<R: Real>(&self, step: &R) -> R {
        match &self.0 {
            Family::Poisson(mean) => R::of(mean) * step,
            Family::Power { scale, power } => {
                R::of(power) * R::call(&crate::quantity::function::LN_1P, [&(R::of(scale) * step)])
            }
        }
    }

    pub(super) fn generating(&self, z: Complex64) -> Complex64 {
        match &self.0 {
            Family::Poisson(mean) => (mean.value() * (z - 1.0)).exp(),
            Family::Power { scale, power } => (1.0 + scale.value() * (z - 1.0)).powf(power.value()),
        }
    }
}
