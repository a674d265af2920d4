//! What a projection gives.

use super::kernels::add;
use crate::error::Result;
use crate::portfolio::summary::summary;
use crate::quantity::{Chart, Format, Schedule};
use serde::{Deserialize, Serialize};
use std::fmt::Display;

/// The present values at the valuation date of one policy's cash flows, or of many policies'.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProjectedValues {
    /// The premium charged for a year. It alone is not a present value.
    pub premium: f64,
    /// The premiums to come.
    pub premiums: f64,
    /// The benefits on death.
    pub claims: f64,
    /// The benefits at the end of the term.
    pub maturities: f64,
    /// The payments of annuities.
    pub annuities: f64,
    /// The commission.
    pub commission: f64,
    /// The expenses.
    pub expenses: f64,
}

impl ProjectedValues {
    /// The premiums less all that is paid out. The reserve is the negative of this.
    pub fn net(&self) -> f64 {
        self.premiums - self.benefits() - self.commission - self.expenses
    }

    pub(super) fn benefits(&self) -> f64 {
        self.claims + self.maturities + self.annuities
    }

    fn row(&self) -> [f64; 7] {
        [
            self.premiums,
            self.claims,
            self.maturities,
            self.annuities,
            self.commission,
            self.expenses,
            self.net(),
        ]
    }
}

const AMOUNTS: [&str; 7] = ["premiums", "claims", "maturities", "annuities", "commission", "expenses", "net"];

/// Numbers and amounts by period from the valuation date.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Flows {
    pub(super) in_force: Vec<f64>,
    pub(super) deaths: Vec<f64>,
    pub(super) lapses: Vec<f64>,
    pub(super) expiries: Vec<f64>,
    pub(super) premiums: Vec<f64>,
    pub(super) claims: Vec<f64>,
    pub(super) maturities: Vec<f64>,
    pub(super) annuities: Vec<f64>,
    pub(super) commission: Vec<f64>,
    pub(super) expenses: Vec<f64>,
}

macro_rules! columns {
    ($($borrowed:tt)+) => {
        [
            $($borrowed)+.in_force, $($borrowed)+.deaths, $($borrowed)+.lapses, $($borrowed)+.expiries,
            $($borrowed)+.premiums, $($borrowed)+.claims, $($borrowed)+.maturities, $($borrowed)+.annuities,
            $($borrowed)+.commission, $($borrowed)+.expenses,
        ]
    };
}

impl Flows {
    pub(super) fn new(rows: usize) -> Self {
        let mut flows = Self::default();
        for column in columns!(&mut flows) {
            column.resize(rows, 0.0);
        }
        flows
    }

    pub(super) fn add(&mut self, other: &Self) {
        for (totals, terms) in columns!(&mut self).into_iter().zip(columns!(&other)) {
            add(totals, 1.0, terms, 1);
        }
    }
}

/// The numbers in force, cash flows and present values from [`Projection::run`](super::Projection::run).
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Projected {
    period: String,
    flows: Flows,
    policies: Vec<ProjectedValues>,
    counts: Vec<f64>,
    total: ProjectedValues,
    notes: Vec<String>,
}

impl Projected {
    pub(super) fn new(
        period: &str,
        flows: Flows,
        policies: Vec<ProjectedValues>,
        counts: Vec<f64>,
        notes: Vec<String>,
    ) -> Self {
        let mut total = ProjectedValues::default();
        for (values, count) in policies.iter().zip(&counts) {
            total.premium += count * values.premium;
            total.premiums += count * values.premiums;
            total.claims += count * values.claims;
            total.maturities += count * values.maturities;
            total.annuities += count * values.annuities;
            total.commission += count * values.commission;
            total.expenses += count * values.expenses;
        }
        Self { period: period.to_owned(), flows, policies, counts, total, notes }
    }

    /// The values of one policy of each record, in the order of the records.
    pub fn policies(&self) -> &[ProjectedValues] {
        &self.policies
    }

    /// The values of all the policies, each record weighted by its count.
    pub fn total(&self) -> ProjectedValues {
        self.total
    }

    /// The present values in total for each key, given one key for each record in order.
    pub fn totals_by<K: Ord + Display>(
        &self,
        header: &str,
        keys: impl IntoIterator<Item = K>,
    ) -> Result<Schedule> {
        let rows = self.counts.iter().zip(&self.policies).map(|(count, values)| (*count, values.row()));
        Ok(self.noted(summary("Present values", header, keys, AMOUNTS, rows)?))
    }

    /// The numbers of policies and the undiscounted cash flows, by period from the valuation date.
    /// A claim stands in the period of death; expiries leave as their period begins.
    pub fn cash_flows(&self) -> Schedule {
        let columns = columns!(&self.flows);
        let is_used = |row: &usize| columns.iter().any(|column| column[*row] != 0.0);
        let rows = (0..self.flows.in_force.len()).rfind(is_used).map_or(0, |last| last + 1);
        let (numbers, amounts) = columns.split_at(4);
        let net = |row: usize| amounts[1..].iter().fold(amounts[0][row], |net, outgo| net - outgo[row]);
        let mut schedule = Schedule::new("Projection").column(&self.period, (0..rows).map(|row| row as f64));
        for (name, column) in ["in force", "deaths", "lapses", "expiries"].iter().zip(numbers) {
            schedule = schedule.column_as(name, Format::Decimals(4), column[..rows].iter().copied());
        }
        for (name, column) in AMOUNTS.iter().zip(amounts) {
            schedule = schedule.column_as(name, Format::Money, column[..rows].iter().copied());
        }
        self.noted(schedule.column_as("net", Format::Money, (0..rows).map(net)))
    }

    /// The cash flows that occur, drawn by period.
    pub fn chart(&self) -> Result<Chart> {
        let occurs = columns!(&self.flows).map(|column| column.iter().any(|amount| *amount != 0.0));
        let shown = AMOUNTS.into_iter().zip(&occurs[4..]).filter(|(_, occurs)| **occurs);
        let names: Vec<&str> = shown.map(|(name, _)| name).chain(["net"]).collect();
        Ok(self.cash_flows().chart_of(&names)?.titled("Projected cash flows").axes(&self.period, "amount"))
    }

    pub(crate) fn present_values(&self) -> Schedule {
        let schedule = Schedule::new("Present values").rows_named("cash flow", AMOUNTS);
        schedule.column_as("present value", Format::Money, self.total.row())
    }

    pub(super) fn noted(&self, schedule: Schedule) -> Schedule {
        self.notes.iter().fold(schedule, |schedule, note| schedule.note(note))
    }
}
