//! Analytical laws of mortality.

use super::user_law::UserLaw;
use crate::error::{Result, ensure};
use crate::quantity::{Quantity, Real};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A force of mortality at every age, whole or not.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Law::de_moivre(100)?.lifetime(40)?;
/// assert_eq!(life.p(15)?.value(), 0.75);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
pub struct Law(pub(super) Arc<Form>);

#[derive(Serialize, Deserialize)]
pub(super) enum Form {
    ConstantForce {
        mu: Quantity,
    },
    DeMoivre {
        omega: Quantity,
        alpha: Quantity,
    },
    Makeham {
        a: Quantity,
        b: Quantity,
        c: Quantity,
    },
    #[serde(skip)]
    User(UserLaw),
}

/// A parameter that must be finite and above `limit`.
fn above(name: &str, parameter: impl Into<Quantity>, limit: f64) -> Result<Quantity> {
    let parameter = parameter.into();
    let value = parameter.value();
    ensure!(
        value > limit && value.is_finite(),
        "{name} is {value}; it must be a finite number above {limit}"
    );
    Ok(parameter)
}

/// A parameter that must be finite and not negative.
fn not_negative(name: &str, parameter: impl Into<Quantity>) -> Result<Quantity> {
    let parameter = parameter.into();
    let value = parameter.value();
    ensure!(value >= 0.0 && value.is_finite(), "{name} is {value}; it must be a finite number, 0 or more");
    Ok(parameter)
}

impl Law {
    /// The same force μ at every age: an exponential lifetime.
    pub fn constant_force(mu: impl Into<Quantity>) -> Result<Self> {
        Ok(Self(Arc::new(Form::ConstantForce { mu: not_negative("the force of mortality", mu)? })))
    }

    /// De Moivre's law: the age at death is uniform up to ω.
    pub fn de_moivre(omega: impl Into<Quantity>) -> Result<Self> {
        Self::generalised_de_moivre(omega, 1)
    }

    /// μ = α/(ω − x), so that survival from birth is (1 − x/ω)^α.
    pub fn generalised_de_moivre(omega: impl Into<Quantity>, alpha: impl Into<Quantity>) -> Result<Self> {
        Ok(Self(Arc::new(Form::DeMoivre {
            omega: above("ω", omega, 0.0)?, alpha: above("α", alpha, 0.0)?
        })))
    }

    /// Gompertz's law: μ = B cˣ.
    pub fn gompertz(b: impl Into<Quantity>, c: impl Into<Quantity>) -> Result<Self> {
        Self::makeham(0, b, c)
    }

    /// Makeham's law: μ = A + B cˣ.
    pub fn makeham(a: impl Into<Quantity>, b: impl Into<Quantity>, c: impl Into<Quantity>) -> Result<Self> {
        let (a, b, c) = (not_negative("A", a)?, not_negative("B", b)?, above("c", c, 0.0)?);
        Ok(Self(Arc::new(Form::Makeham { a, b, c })))
    }

    /// The law's name.
    pub fn name(&self) -> &str {
        match &*self.0 {
            Form::ConstantForce { .. } => "constant force",
            Form::DeMoivre { .. } => "De Moivre's law",
            Form::Makeham { a, .. } if a.is_always_zero() => "Gompertz's law",
            Form::Makeham { .. } => "Makeham's law",
            Form::User(_) => "the given law",
        }
    }

    pub(super) fn check_start(&self, age: f64) -> Result<()> {
        ensure!(age >= 0.0 && age.is_finite(), "the age is {age}; it must be a finite number, 0 or more");
        if let Some(limit) = self.limiting_age() {
            ensure!(
                age < limit.value(),
                "age {age} is not below {}, where {} ends",
                limit.value(),
                self.name()
            );
        }
        match &*self.0 {
            Form::User(law) => law.check_from(age),
            _ => Ok(()),
        }
    }

    /// The age that nobody reaches, if there is one.
    pub(crate) fn limiting_age(&self) -> Option<&Quantity> {
        match &*self.0 {
            Form::DeMoivre { omega, .. } => Some(omega),
            Form::User(law) => law.limiting_age.as_ref(),
            _ => None,
        }
    }

    /// μ, if it is the same at every age.
    pub(crate) fn constant(&self) -> Option<&Quantity> {
        match &*self.0 {
            Form::ConstantForce { mu } => Some(mu),
            _ => None,
        }
    }

    /// ω, if the age at death is uniform up to it.
    pub(crate) fn uniform_up_to(&self) -> Option<&Quantity> {
        match &*self.0 {
            Form::DeMoivre { omega, alpha } if alpha.is_constant() && alpha.value() == 1.0 => Some(omega),
            _ => None,
        }
    }

    pub(crate) fn survival<R: Real>(&self, age: &R, time: &R) -> R {
        match &*self.0 {
            Form::ConstantForce { mu } => (-(R::of(mu) * time)).exp(),
            Form::DeMoivre { omega, alpha } => {
                let left = (time.clone() / (R::of(omega) - age)).complement();
                left.at_least(&R::from(0.0)).raised_to(&R::of(alpha))
            }
            Form::Makeham { a, b, c } => {
                // ∫ cˢ ds from 0 to t is t (cᵗ − 1)/(t ln c), which holds at c = 1 too.
                let mean_growth = (R::of(c).ln() * time).exp_relative();
                (-((R::of(a) + R::of(b) * R::of(c).raised_to(age) * mean_growth) * time)).exp()
            }
            Form::User(law) => law.survival(age, time),
        }
    }

    pub(crate) fn force<R: Real>(&self, age: &R) -> R {
        match &*self.0 {
            Form::ConstantForce { mu } => R::of(mu),
            Form::DeMoivre { omega, alpha } => R::of(alpha) / (R::of(omega) - age),
            Form::Makeham { a, b, c } => R::of(a) + R::of(b) * R::of(c).raised_to(age),
            Form::User(law) => law.force(age),
        }
    }

    /// Whether the force may jump at whole ages, as one that the user writes in pieces does.
    pub(crate) fn may_jump(&self) -> bool {
        matches!(&*self.0, Form::User(_))
    }
}
