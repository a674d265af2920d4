//! The rules of a defined-benefit pension, and the salaries that it follows.

use super::Contract;
use crate::error::{Error, Result, ensure};
use crate::quantity::Quantity;

const MOST_AVERAGED: u32 = 60;

/// A salary scale: the pay for the year from each age, up to a constant factor.
#[derive(Clone, Debug)]
pub struct Salaries(Scale);

#[derive(Clone, Debug)]
enum Scale {
    Growing(Quantity),
    Listed(u32, Vec<Quantity>),
}

impl Salaries {
    /// Pay that rises at this rate on each birthday.
    ///
    /// # Errors
    ///
    /// If the rate is not a finite number above −100%.
    pub fn growing(rate: impl Into<Quantity>) -> Result<Self> {
        let rate = rate.into();
        ensure!(
            rate.value() > -1.0 && rate.value().is_finite(),
            "salaries grow at {}; the rate must be above -1",
            rate.value()
        );
        Ok(Self(Scale::Growing(rate)))
    }

    /// The scale at consecutive ages.
    ///
    /// # Errors
    ///
    /// If the scale is empty, or an entry is not a finite number above 0.
    pub fn by_age(
        first_age: u32,
        scale: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<Self> {
        let scale: Vec<Quantity> = scale.into_iter().map(Into::into).collect();
        ensure!(!scale.is_empty(), "a salary scale needs at least one age");
        for (age, value) in (u64::from(first_age)..).zip(scale.iter().map(Quantity::value)) {
            ensure!(
                value > 0.0 && value.is_finite(),
                "the salary scale at age {age} is {value}; it must be above 0"
            );
        }
        Ok(Self(Scale::Listed(first_age, scale)))
    }

    /// The scale for the year from an age. Such a year may hold parts of two years of age.
    pub(crate) fn at(&self, age: f64) -> Result<Quantity> {
        let (year, part) = (age.floor(), age - age.floor());
        let whole = |year: f64| match &self.0 {
            Scale::Growing(rate) => Ok((1 + rate).pow(year)),
            Scale::Listed(first, scale) => {
                let place = Some(year - f64::from(*first)).filter(|place| *place >= 0.0);
                place.and_then(|place| scale.get(place as usize)).cloned().ok_or_else(|| {
                    let last = f64::from(*first) + scale.len() as f64 - 1.0;
                    Error::invalid(format!(
                        "the salary scale runs from {first} to {last}, but age {year} is needed"
                    ))
                })
            }
        };
        if part == 0.0 {
            whole(year)
        } else {
            Ok((1.0 - part) * whole(year)? + part * whole(year + 1.0)?)
        }
    }
}

/// What a pension plan promises. Unless said otherwise, the pension starts on an exit by the cause
/// `retirement`, and is paid monthly in advance for life.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let plan = Pension::final_salary(1.0 / 60.0)
///     .averaging(3)
///     .paid_on("retirement")
///     .deferred_on("withdrawal", 65);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Pension {
    pub(crate) accrual: Quantity,
    pub(crate) averaged: u32,
    /// `None` in a final-salary plan.
    pub(crate) revaluation: Option<Quantity>,
    exits: Vec<(String, Option<f64>)>,
    pub(crate) annuity: Option<Contract>,
}

impl Pension {
    /// Each year of service earns this share of the final year's salary.
    pub fn final_salary(accrual: impl Into<Quantity>) -> Self {
        Self {
            accrual: accrual.into(),
            averaged: 1,
            revaluation: None,
            exits: Vec::new(),
            annuity: None,
        }
    }

    /// Each year of service earns this share of that year's salary, revalued at a yearly rate until
    /// the exit.
    pub fn career_average(accrual: impl Into<Quantity>, revaluation: impl Into<Quantity>) -> Self {
        Self { revaluation: Some(revaluation.into()), ..Self::final_salary(accrual) }
    }

    /// The final salary is the mean of this many last years.
    pub fn averaging(self, years: u32) -> Self {
        Self { averaged: years, ..self }
    }

    /// An exit by this cause starts the pension at once. Once a cause is named, only the named ones
    /// count.
    pub fn paid_on(mut self, cause: &str) -> Self {
        self.exits.push((cause.to_owned(), None));
        self
    }

    /// An exit by this cause earns a pension that waits, without increases, until an age.
    pub fn deferred_on(mut self, cause: &str, age: impl Into<f64>) -> Self {
        self.exits.push((cause.to_owned(), Some(age.into())));
        self
    }

    /// How a pension of 1 a year is paid, such as `annuity_due().monthly().guaranteed(5)`.
    pub fn paid_as(self, annuity: impl Into<Contract>) -> Self {
        Self { annuity: Some(annuity.into()), ..self }
    }

    /// The causes that earn a pension, each with the age until which it waits.
    pub(crate) fn exits(&self) -> Vec<(String, Option<f64>)> {
        if self.exits.is_empty() {
            vec![("retirement".to_owned(), None)]
        } else {
            self.exits.clone()
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let (accrual, years) = (self.accrual.value(), self.averaged);
        ensure!(
            (0.0..=1.0).contains(&accrual),
            "the accrual rate is {accrual}; it must lie from 0 to 1"
        );
        ensure!(
            (1..=MOST_AVERAGED).contains(&years),
            "the final salary averages {years} years; that must be from 1 to {MOST_AVERAGED}"
        );
        if let Some(rate) = self.revaluation.as_ref().map(Quantity::value) {
            ensure!(
                rate > -1.0 && rate.is_finite(),
                "the rate of revaluation is {rate}; it must be above -1"
            );
            ensure!(years == 1, "a career-average pension has no final salary to average");
        }
        for (place, (cause, age)) in self.exits.iter().enumerate() {
            ensure!(
                self.exits[..place].iter().all(|(known, _)| known != cause),
                "the cause `{cause}` earns a pension twice"
            );
            let age = age.unwrap_or(0.0);
            ensure!(
                age >= 0.0 && age.is_finite(),
                "the pension on `{cause}` waits until age {age}; that must be 0 or more"
            );
        }
        Ok(())
    }
}
