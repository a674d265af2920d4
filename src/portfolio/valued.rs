//! Many records valued at once, on all cores.

use super::product::SharedExpenses;
use super::summary::summary;
use super::{PolicyValues, Total, Totals, of_policy};
use crate::contract::{Expenses, Plan, PolicyRecord};
use crate::error::Result;
use crate::host::threads;
use crate::quantity::Schedule;
use crate::valuation::Basis;
use std::fmt::Display;

/// The premiums and reserves of many records.
///
/// ```
/// use lifesheet::contract::PolicyRecord;
/// use lifesheet::prelude::*;
///
/// let records = [35.0, 38.0, 52.0].map(|age| PolicyRecord::new(Plan::WholeLife, age, 1000.0));
/// let valued = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).value_records(&records)?;
/// let by_age = valued.totals_by("age", records.iter().map(|record| record.age_band(10)))?;
/// assert_eq!(by_age.cells("policies")?[0].value(), 2.0);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Valued {
    policies: Vec<PolicyValues>,
    /// Each record's plan, count and sum assured.
    sizes: Vec<(Plan, f64, f64)>,
    total: Total,
    note: Option<String>,
}

impl Basis {
    /// [`Basis::value_record`] for each record, on all cores. No result depends on the number of
    /// threads.
    ///
    /// # Errors
    ///
    /// If any record cannot be valued; the error names the first.
    pub fn value_records(&self, records: &[PolicyRecord]) -> Result<Valued> {
        self.value_all(records, None)
    }

    /// The same, with gross premiums and gross reserves for these expenses.
    ///
    /// # Errors
    ///
    /// If any record cannot be valued with these expenses; the error names the first.
    pub fn value_records_with(
        &self,
        records: &[PolicyRecord],
        expenses: &Expenses,
    ) -> Result<Valued> {
        self.value_all(records, Some(&expenses.clone().into()))
    }

    fn value_all(
        &self,
        records: &[PolicyRecord],
        expenses: Option<&SharedExpenses>,
    ) -> Result<Valued> {
        let outcomes = threads::map_slice(records, 1, |(place, record)| {
            self.row(record, expenses).policy_values().map_err(of_policy(place))
        });
        let policies: Vec<PolicyValues> = outcomes.into_iter().collect::<Result<_>>()?;
        let mut totals = Totals::default();
        records.iter().zip(&policies).for_each(|(record, values)| totals.add(record, *values));
        let sizes =
            records.iter().map(|record| (record.plan, record.count, record.sum_assured)).collect();
        let differ = records.windows(2).any(|pair| pair[0].table != pair[1].table);
        let name = self.mortality().name();
        let note = differ.then(|| {
            format!("Every policy is valued on `{name}`, whatever table or sex its row names.")
        });
        Ok(Valued { policies, sizes, total: totals.all(), note })
    }
}

impl Valued {
    /// The values of one policy of each record, in the order of the records.
    pub fn policies(&self) -> &[PolicyValues] {
        &self.policies
    }

    /// The sums over all the policies, each record weighted by its count.
    pub fn total(&self) -> Total {
        self.total
    }

    /// The totals for each key, given one key for each record in order.
    ///
    /// # Errors
    ///
    /// If there are more or fewer keys than records.
    pub fn totals_by<K: Ord + Display>(
        &self,
        header: &str,
        keys: impl IntoIterator<Item = K>,
    ) -> Result<Schedule> {
        let names = ["sum assured", "net premium", "reserve", "gross premium", "gross reserve"];
        let rows = self.sizes.iter().zip(&self.policies).map(|(&(_, count, sum), values)| {
            (
                count,
                [
                    sum,
                    values.net_premium,
                    values.reserve,
                    values.gross_premium,
                    values.gross_reserve,
                ],
            )
        });
        Ok(self
            .note
            .iter()
            .fold(summary("Totals", header, keys, names, rows)?, |totals, note| totals.note(note)))
    }

    pub(crate) fn by_plan(&self) -> Result<Schedule> {
        self.totals_by("plan", self.sizes.iter().map(|(plan, ..)| plan.name()))
    }
}
