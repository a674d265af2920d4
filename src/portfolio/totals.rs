//! Totals by plan.

use super::PolicyValues;
use crate::contract::{Plan, PolicyRecord};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The sums over some policies, each weighted by its count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Total {
    /// The number of policies.
    pub policies: f64,
    /// Their sums assured.
    pub sum_assured: f64,
    /// Their premiums and reserves.
    pub values: PolicyValues,
}

/// The totals of a portfolio, by plan.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Totals(BTreeMap<Plan, Total>);

impl Total {
    /// The name of the sums assured among the amounts.
    pub(crate) const SUM_ASSURED: &str = "sum_assured";

    /// The total of the sums assured, or of the result with this name.
    pub(crate) fn amount(&self, name: &str) -> Option<f64> {
        if name == Self::SUM_ASSURED { Some(self.sum_assured) } else { self.values.get(name) }
    }

    pub(crate) fn count(&mut self, record: &PolicyRecord, values: PolicyValues) {
        self.add(record.count, &Total { policies: 1.0, sum_assured: record.sum_assured, values });
    }

    fn add(&mut self, weight: f64, other: &Total) {
        self.policies += weight * other.policies;
        self.sum_assured += weight * other.sum_assured;
        self.values.single_premium += weight * other.values.single_premium;
        self.values.net_premium += weight * other.values.net_premium;
        self.values.reserve += weight * other.values.reserve;
        self.values.gross_premium += weight * other.values.gross_premium;
        self.values.gross_reserve += weight * other.values.gross_reserve;
    }
}

impl Totals {
    pub(crate) fn add(&mut self, record: &PolicyRecord, values: PolicyValues) {
        self.0.entry(record.plan).or_default().count(record, values);
    }

    /// The total of each plan that occurs.
    pub fn by_plan(&self) -> Vec<(Plan, Total)> {
        self.0.iter().map(|(plan, total)| (*plan, *total)).collect()
    }

    /// The total of all plans.
    pub fn all(&self) -> Total {
        let mut all = Total::default();
        self.0.values().for_each(|total| all.add(1.0, total));
        all
    }
}
