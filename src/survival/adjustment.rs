//! Changes to mortality that apply to a table or a law, one after another.

use super::law::Form;
use super::table::Rates;
use super::{Law, LifeTable};
use crate::error::advice::Way;
use crate::error::{Error, Result, ensure};
use crate::quantity::{Quantity, Real};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A change to mortality. Apply several in turn to compose them.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let impaired = LifeTable::gerber()
///     .adjusted(Adjustment::scale_rates(1.5))?
///     .adjusted(Adjustment::add_force(0.01).between_ages(50, 65))?;
/// assert!(impaired.lifetime(50)?.q(1)?.value() > 0.018);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Adjustment {
    change: Change,
    by: Quantity,
    ages: Option<[Quantity; 2]>,
    allows_negative: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Change {
    ScaleRates,
    ScaleForce,
    AddForce,
    ShiftAge,
}

impl Adjustment {
    fn new(change: Change, by: impl Into<Quantity>) -> Self {
        Self { change, by: by.into(), ages: None, allows_negative: false }
    }

    /// Multiplies a table's death rates, up to 1. A rate of 1 stays 1, so a closed table stays
    /// closed.
    pub fn scale_rates(factor: impl Into<Quantity>) -> Self {
        Self::new(Change::ScaleRates, factor)
    }

    /// Multiplies the force of mortality.
    pub fn scale_force(factor: impl Into<Quantity>) -> Self {
        Self::new(Change::ScaleForce, factor)
    }

    /// Adds a constant to the force of mortality.
    pub fn add_force(extra: impl Into<Quantity>) -> Self {
        Self::new(Change::AddForce, extra)
    }

    /// Gives a life the mortality of one that is this many years older; or younger, if negative.
    pub fn shift_age(years: impl Into<Quantity>) -> Self {
        Self::new(Change::ShiftAge, years)
    }

    /// Limits the change to the time from one attained age up to another.
    pub fn between_ages(self, from: impl Into<Quantity>, to: impl Into<Quantity>) -> Self {
        Self { ages: Some([from.into(), to.into()]), ..self }
    }

    /// Keeps death rates that the change makes negative, which are otherwise refused.
    pub fn allowing_negative_rates(self) -> Self {
        Self { allows_negative: true, ..self }
    }

    fn check(&self) -> Result<()> {
        let by = self.by.value();
        ensure!(by.is_finite(), "the adjustment is {by}; it must be a finite number");
        match self.change {
            Change::ScaleRates => ensure!(by >= 0.0, "the factor is {by}; it must be 0 or more"),
            Change::ScaleForce => ensure!(by > 0.0, "the factor is {by}; it must be above 0"),
            Change::ShiftAge => {
                ensure!(self.ages.is_none(), "a shift of age cannot be limited to some ages")
            }
            Change::AddForce => {}
        }
        if let Some([from, to]) =
            self.ages.as_ref().map(|ages| ages.each_ref().map(Quantity::value))
        {
            ensure!(
                from <= to && (to - from).is_finite(),
                "the ages run from {from} to {to}; the first must not be the greater"
            );
        }
        Ok(())
    }

    /// The death rate at a whole age. The table's assumption then applies to the new rates.
    fn rate(&self, age: u32, q: Quantity) -> Quantity {
        let share = match &self.ages {
            Some([from, to]) => (to.min(age + 1) - from.max(age)).max(0),
            None => 1.into(),
        };
        let factor =
            || if self.ages.is_some() { 1.0 + &share * (&self.by - 1.0) } else { self.by.clone() };
        match self.change {
            _ if share.is_always_zero() || q.value() == 1.0 => q,
            Change::ScaleRates => (factor() * q).min(1),
            Change::ScaleForce => 1.0 - (1.0 - q).pow(factor()),
            Change::AddForce => 1.0 - (-(&share * &self.by)).exp() * (1.0 - q),
            Change::ShiftAge => q,
        }
    }

    /// How far a law's ages are moved.
    pub(super) fn shift(&self) -> Quantity {
        if self.change == Change::ShiftAge { self.by.clone() } else { 0.into() }
    }

    pub(super) fn corners(&self) -> impl Iterator<Item = f64> {
        self.ages.iter().flatten().map(Quantity::value)
    }

    pub(super) fn survival<R: Real>(&self, base: &Law, age: &R, time: &R) -> R {
        let (by, end) = (R::of(&self.by), age.clone() + time);
        let standard = base.survival(&(age.clone() + R::of(&self.shift())), time);
        let clamp = |limit: &Quantity| R::of(limit).at_least(age).at_most(&end);
        let (from, years) = self.ages.as_ref().map_or((age.clone(), time.clone()), |[from, to]| {
            (clamp(from), clamp(to) - clamp(from))
        });
        match (self.change, &self.ages) {
            (Change::AddForce, _) => standard * (-(by * years)).exp(),
            (Change::ScaleForce, None) => standard.raised_to(&by),
            (Change::ScaleForce, Some(_)) => {
                let scaled =
                    || standard.clone() * base.survival(&from, &years).raised_to(&(by - 1.0));
                R::either(&R::from(0.0).below(&standard), scaled, || R::from(0.0))
            }
            _ => standard,
        }
    }

    pub(super) fn force<R: Real>(&self, base: &Law, age: &R) -> R {
        let standard = base.force(&(age.clone() + R::of(&self.shift())));
        let within = |[from, to]: &[Quantity; 2]| age.below(&R::of(to)) - age.below(&R::of(from));
        let applies = self.ages.as_ref().map_or(R::from(1.0), within);
        match self.change {
            Change::AddForce => standard + applies * R::of(&self.by),
            Change::ScaleForce => standard * (applies * (R::of(&self.by) - 1.0) + 1.0),
            _ => standard,
        }
    }

    pub(super) fn check_start(&self, base: &Law, age: f64) -> Result<()> {
        base.check_start(age + self.shift().value())?;
        if self.change == Change::AddForce && self.by.value() < 0.0 && !self.allows_negative {
            let end = base.limiting_age().map_or(age + 200.0, |limit| limit.value());
            for age in (0..).map(|step| age + f64::from(step) / 8.0).take_while(|age| *age < end) {
                let force = self.force(base, &age);
                ensure!(force >= 0.0, "the force at age {age} becomes {force}; {OPT_IN}");
            }
        }
        Ok(())
    }
}

const OPT_IN: Way = Way {
    in_rust: "it must be 0 or more, unless the adjustment is made `allowing_negative_rates`",
    elsewhere: "it must be 0 or more, so take less away, or only between some `ages`",
};

const TABLE_OF: Way = Way { in_rust: "`Law::table`", elsewhere: "`table_of`" };

impl LifeTable {
    /// The table with its rates adjusted. In a workbook they are formulas in this table's rates.
    ///
    /// # Errors
    ///
    /// If the amount is not finite, a factor is negative (for a force, 0 too), the ages are in the
    /// wrong order, a shift is not whole, has a range of ages or leaves no valid table, or a rate
    /// becomes negative without [`Adjustment::allowing_negative_rates`].
    pub fn adjusted(&self, adjustment: Adjustment) -> Result<Self> {
        adjustment.check()?;
        let mut rates = self.map_rates("adjusted", |age, q| adjustment.rate(age, q));
        if adjustment.change == Change::ShiftAge {
            rates = shifted(rates, &adjustment.by)?;
        }
        rates.allows_negative |= adjustment.allows_negative;
        let mut all =
            rates.ultimate.iter().chain(rates.select.iter().flatten()).map(Quantity::value);
        if !rates.allows_negative
            && let Some(q) = all.find(|q| *q < 0.0)
        {
            return Err(Error::invalid(format!("a death rate becomes {q}; {OPT_IN}")));
        }
        self.with_rates(rates)
    }
}

fn shifted(mut rates: Rates, years: &Quantity) -> Result<Rates> {
    let shift = years.value();
    ensure!(
        shift.is_whole() && shift.abs() < 200.0,
        "the shift is {shift}; a table's ages move by whole years"
    );
    // Ages that would fall below 0 are dropped.
    let moved =
        |first: u32| (f64::from(first) - shift, (shift - f64::from(first)).max(0.0) as usize);
    let (first, dropped) = moved(rates.first_age);
    let (first_select, dropped_select) = moved(rates.first_select_age);
    rates.ultimate = rates.ultimate.into_iter().skip(dropped).map(|q| q.shaped_by(years)).collect();
    rates.select = rates.select.into_iter().skip(dropped_select).collect();
    Ok(Rates { first_age: first as u32, first_select_age: first_select as u32, ..rates })
}

impl Law {
    /// The law with its force adjusted.
    ///
    /// # Errors
    ///
    /// If the adjustment scales rates, its amount is not finite, its factor is not above 0, its
    /// ages are in the wrong order, or it is a shift with a range of ages.
    pub fn adjusted(&self, adjustment: Adjustment) -> Result<Self> {
        adjustment.check()?;
        ensure!(
            adjustment.change != Change::ScaleRates,
            "a law has a force and no yearly rates; use `scale_force`, or make a table of the law \
             first, with {TABLE_OF}"
        );
        Ok(Self(Arc::new(Form::Adjusted { base: self.clone(), adjustment })))
    }
}
