//! Laws that the user writes as a force or as a survival function.

use super::Law;
use super::law::Form;
use crate::error::{Error, Result, ensure};
use crate::quantity::{Closure, Quantity, Real};
use std::sync::Arc;

/// A law is checked at this spacing, for this many years from a life's age.
const CHECK_STEP: f64 = 0.125;
const CHECKED_YEARS: f64 = 200.0;
/// Past this integrated force, survival is 0 in floating point.
const FATAL_HAZARD: f64 = 750.0;

#[derive(Clone)]
pub(super) struct UserLaw {
    written_as: WrittenAs,
    pub(super) limiting_age: Option<Quantity>,
}

#[derive(Clone)]
enum WrittenAs {
    Force(Closure),
    Survival(Closure),
}

impl Law {
    /// The law with this force of mortality, as a function of age.
    ///
    /// ```
    /// use lifesheet::prelude::*;
    ///
    /// let law = Law::from_force(|x| 0.001 * x);
    /// assert!((law.lifetime(0)?.p(10)?.value() - (-0.05f64).exp()).abs() < 1e-14);
    /// # Ok::<(), lifesheet::Error>(())
    /// ```
    pub fn from_force<T: Into<Quantity>>(
        force: impl Fn(&Quantity) -> T + Send + Sync + 'static,
    ) -> Self {
        Self::user(WrittenAs::Force(Closure::new(force)), None)
    }

    /// The law with this survival function of age, or any multiple of it such as the survivors l.
    /// If it reaches 0, say where with [`Law::ending_at`].
    pub fn from_survival<T: Into<Quantity>>(
        survival: impl Fn(&Quantity) -> T + Send + Sync + 'static,
    ) -> Self {
        Self::user(WrittenAs::Survival(Closure::new(survival)), None)
    }

    /// Gives the age at which the survival function of a law that you wrote reaches 0.
    ///
    /// # Errors
    ///
    /// If the age is not a finite number above 0, or the law does not come straight from
    /// [`from_force`](Self::from_force) or [`from_survival`](Self::from_survival).
    pub fn ending_at(self, age: impl Into<Quantity>) -> Result<Self> {
        let age = age.into();
        ensure!(
            age.value() > 0.0 && age.value().is_finite(),
            "the limiting age is {}; it must be above 0",
            age.value()
        );
        match &*self.0 {
            Form::User(law) => Ok(Self::user(law.written_as.clone(), Some(age))),
            _ => Err(Error::invalid(format!("{} sets its own limiting age", self.name()))),
        }
    }

    fn user(written_as: WrittenAs, limiting_age: Option<Quantity>) -> Self {
        Self(Arc::new(Form::User(UserLaw { written_as, limiting_age })))
    }
}

impl UserLaw {
    fn limit(&self) -> f64 {
        self.limiting_age.as_ref().map_or(f64::INFINITY, Quantity::value)
    }

    pub(super) fn check_from(&self, start: f64) -> Result<()> {
        let ages = (1..).map(|step| start + f64::from(step) * CHECK_STEP);
        let ages = ages.take_while(|age| *age < self.limit().min(start + CHECKED_YEARS));
        let hint = if self.limiting_age.is_none() {
            "; if the law ends by then, say where with `ending_at`"
        } else {
            ""
        };
        match &self.written_as {
            WrittenAs::Force(force) => {
                let mut hazard = 0.0;
                for age in ages {
                    let mu = force.at(&age);
                    ensure!(
                        mu >= 0.0 && mu.is_finite(),
                        "the force at age {age} is {mu}; it must be finite, 0 or more{hint}"
                    );
                    hazard += mu * CHECK_STEP;
                    if hazard > FATAL_HAZARD {
                        break;
                    }
                }
            }
            WrittenAs::Survival(survival) => {
                let mut before = survival.at(&start);
                ensure!(
                    before > 0.0 && before.is_finite(),
                    "survival to age {start} is {before}; it must be above 0"
                );
                for age in ages {
                    let now = survival.at(&age);
                    ensure!(
                        (0.0..=before * (1.0 + 1e-12)).contains(&now),
                        "the survival function goes from {before} to {now} at age {age}; it must \
                         not rise or fall below 0{hint}"
                    );
                    before = now;
                }
            }
        }
        Ok(())
    }

    pub(super) fn survival<R: Real>(&self, age: &R, time: &R) -> R {
        let later = age.clone() + time;
        let unlimited = || match &self.written_as {
            WrittenAs::Survival(survival) => survival.at(&later) / survival.at(age),
            WrittenAs::Force(force) => {
                let value = (-force.integral(age.value(), later.value().min(self.limit()))).exp();
                R::figure(value, "integrating the force", || {
                    vec![force.at(&later.quantity()), later.quantity()]
                })
            }
        };
        match &self.limiting_age {
            Some(limit) => R::either(&later.below(&R::of(limit)), unlimited, || R::from(0.0)),
            None => unlimited(),
        }
    }

    pub(super) fn force<R: Real>(&self, age: &R) -> R {
        match &self.written_as {
            WrittenAs::Force(force) => force.at(age),
            WrittenAs::Survival(survival) => {
                let value = -survival.slope_at(age.value()) / survival.at(&age.value());
                R::figure(value, "differentiating the survival function", || {
                    vec![survival.at(&age.quantity()), age.quantity()]
                })
            }
        }
    }
}
