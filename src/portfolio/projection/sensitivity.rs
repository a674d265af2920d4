//! How the reserve moves when an assumption does.

use super::{Projection, is_amount};
use crate::contract::PolicyRecord;
use crate::error::{Error, Result, ensure};
use crate::quantity::{Format, Schedule};
use serde::{Deserialize, Serialize};
use std::fmt;

/// A change to one assumption of a [`Projection`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shift {
    /// Added to the effective spot rate of every term: 0.01 is one percentage point.
    Interest(f64),
    /// The share by which the force of mortality rises: 0.1 is 10% more.
    Mortality(f64),
    /// The share by which the yearly lapse rates rise, up to a rate of 1.
    Lapses(f64),
    /// The share by which expenses rise. Commission stays.
    Expenses(f64),
}

impl fmt::Display for Shift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, by) = self.parts();
        write!(f, "{name} {}{}", if by < 0.0 { "" } else { "+" }, Format::Percent.show(by))
    }
}

impl Shift {
    pub(crate) const NAMES: [&str; 4] = ["interest", "mortality", "lapses", "expenses"];

    /// The shift of `interest`, `mortality`, `lapses` or `expenses` by this much.
    ///
    /// # Errors
    ///
    /// If the name is none of those.
    pub fn named(name: &str, by: f64) -> Result<Self> {
        let all =
            [Shift::Interest(by), Shift::Mortality(by), Shift::Lapses(by), Shift::Expenses(by)];
        let found = all.into_iter().find(|shift| shift.parts().0 == name);
        found.ok_or_else(|| Error::unknown("shift", name, Self::NAMES))
    }

    pub(crate) fn parts(self) -> (&'static str, f64) {
        match self {
            Shift::Interest(by) => ("interest", by),
            Shift::Mortality(by) => ("mortality", by),
            Shift::Lapses(by) => ("lapses", by),
            Shift::Expenses(by) => ("expenses", by),
        }
    }

    pub(crate) fn apply(self, mut projection: Projection) -> Result<Projection> {
        let (name, by) = self.parts();
        let factor = 1.0 + by;
        ensure!(is_amount(factor), "the shift of {name} is {by}; it must be -1 or more");
        match self {
            Shift::Interest(_) => projection.interest_shift += by,
            Shift::Mortality(_) => projection.mortality_factor *= factor,
            Shift::Lapses(_) => {
                projection.lapses.iter_mut().for_each(|rate| *rate = (*rate * factor).min(1.0))
            }
            Shift::Expenses(_) => projection.expense_factor *= factor,
        }
        Ok(projection)
    }
}

impl Projection {
    /// The total reserve, which is outgo less premiums in present value, and its change under each
    /// shift on its own. The premiums stay as they are without a shift.
    ///
    /// # Errors
    ///
    /// As for [`run`](Self::run), and if a shift is below -100% or takes the interest that far.
    pub fn sensitivities(
        &self,
        records: &[PolicyRecord],
        shifts: impl IntoIterator<Item = Shift>,
    ) -> Result<Schedule> {
        let base = self.run(records)?;
        let fixed = self.clone().premiums(base.policies().iter().map(|values| values.premium));
        let reserve =
            |shift: Shift| Ok((shift, shift.apply(fixed.clone())?.run(records)?.total().reserve()));
        let shifted = shifts.into_iter().map(reserve).collect::<Result<Vec<_>>>()?;
        Ok(base.noted(sensitivities(base.total().reserve(), &shifted)))
    }
}

/// The table of a reserve, and of the reserves under some shifts.
pub(crate) fn sensitivities(unshifted: f64, shifted: &[(Shift, f64)]) -> Schedule {
    let names = shifted.iter().map(|(shift, _)| shift.to_string());
    let reserves = || [unshifted].into_iter().chain(shifted.iter().map(|(_, reserve)| *reserve));
    Schedule::new("Sensitivities")
        .rows_named("shift", ["none".to_owned()].into_iter().chain(names))
        .column_as("reserve", Format::Money, reserves())
        .column_as("change", Format::Money, reserves().map(|reserve| reserve - unshifted))
}
