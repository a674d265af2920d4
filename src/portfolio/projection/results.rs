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
    /// The premiums less all that is paid out.
    pub fn net(&self) -> f64 {
        self.premiums - self.benefits() - self.commission - self.expenses
    }

    /// All that is paid out, less the premiums.
    pub fn reserve(&self) -> f64 {
        0.0 - self.net()
    }

    pub(super) fn add(&mut self, weight: f64, other: &Self) {
        self.premium += weight * other.premium;
        self.premiums += weight * other.premiums;
        self.claims += weight * other.claims;
        self.maturities += weight * other.maturities;
        self.annuities += weight * other.annuities;
        self.commission += weight * other.commission;
        self.expenses += weight * other.expenses;
    }

    pub(super) fn benefits(&self) -> f64 {
        self.claims + self.maturities + self.annuities
    }

    pub(crate) fn row(&self) -> [f64; 7] {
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

const AMOUNTS: [&str; 7] =
    ["premiums", "claims", "maturities", "annuities", "commission", "expenses", "net"];

/// Numbers and amounts by period from the valuation date.
#[derive(Clone, Default, PartialEq)]
pub(super) struct PeriodTotals {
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

impl PeriodTotals {
    pub(super) fn new(rows: usize) -> Self {
        let mut flows = Self::default();
        for column in columns!(&mut flows) {
            column.resize(rows, 0.0);
        }
        flows
    }

    pub(super) fn add(&mut self, other: &Self) {
        for (totals, terms) in columns!(&mut self).into_iter().zip(columns!(&other)) {
            totals.resize(totals.len().max(terms.len()), 0.0);
            add(totals, 1.0, terms, 1);
        }
    }
}

/// The numbers in force, cash flows and present values from
/// [`Projection::run`](super::Projection::run).
#[derive(Clone, PartialEq)]
pub struct Projected {
    per_year: usize,
    flows: PeriodTotals,
    policies: Vec<ProjectedValues>,
    counts: Vec<f64>,
    total: ProjectedValues,
    notes: Vec<String>,
}

impl Projected {
    pub(crate) const FLOWS: [&str; 7] = AMOUNTS;

    pub(super) fn new(
        per_year: usize,
        flows: PeriodTotals,
        policies: Vec<ProjectedValues>,
        counts: Vec<f64>,
        total: ProjectedValues,
        notes: Vec<String>,
    ) -> Self {
        Self { per_year, flows, policies, counts, total, notes }
    }

    /// Adds in the totals of other policies on the same assumptions, but not their own values.
    pub(crate) fn absorb(&mut self, other: &Self) {
        self.flows.add(&other.flows);
        self.total.add(1.0, &other.total);
        self.notes.extend(other.notes.iter().cloned());
        self.notes.sort();
        self.notes.dedup();
    }

    pub(crate) fn is_monthly(&self) -> bool {
        self.per_year == 12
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
    ///
    /// # Errors
    ///
    /// If there are more or fewer keys than records.
    pub fn totals_by<K: Ord + Display>(
        &self,
        header: &str,
        keys: impl IntoIterator<Item = K>,
    ) -> Result<Schedule> {
        let rows =
            self.counts.iter().zip(&self.policies).map(|(count, values)| (*count, values.row()));
        Ok(self.noted(summary("Present values", header, keys, AMOUNTS, rows)?))
    }

    /// The numbers of policies and the undiscounted cash flows, by period from the valuation date.
    /// A claim stands in the period of death; expiries leave as their period begins.
    pub fn cash_flows(&self) -> Schedule {
        self.schedule(&self.flows, if self.is_monthly() { "month" } else { "year" })
    }

    /// The same, added up by year, with the number in force at the start of each.
    pub fn cash_flows_by_year(&self) -> Schedule {
        let (mut years, m) = (self.flows.clone(), self.per_year);
        for column in columns!(&mut years) {
            *column = column.chunks(m).map(|periods| periods.iter().sum()).collect();
        }
        years.in_force = self.flows.in_force.iter().copied().step_by(m).collect();
        self.schedule(&years, "year")
    }

    fn schedule(&self, flows: &PeriodTotals, period: &str) -> Schedule {
        let columns = columns!(&flows);
        let is_used = |row: &usize| columns.iter().any(|column| column[*row] != 0.0);
        let rows = (0..flows.in_force.len()).rfind(is_used).map_or(0, |last| last + 1);
        let (numbers, amounts) = columns.split_at(4);
        let net =
            |row: usize| amounts[1..].iter().fold(amounts[0][row], |net, outgo| net - outgo[row]);
        let mut schedule = Schedule::new(&format!("Cash flows by {period}"))
            .column(period, (0..rows).map(|row| row as f64));
        for (name, column) in ["in force", "deaths", "lapses", "expiries"].iter().zip(numbers) {
            schedule =
                schedule.column_as(name, Format::Decimals(3), column[..rows].iter().copied());
        }
        for (name, column) in AMOUNTS.iter().zip(amounts) {
            schedule = schedule.column_as(name, Format::Money, column[..rows].iter().copied());
        }
        self.noted(schedule.column_as("net", Format::Money, (0..rows).map(net)))
    }

    /// The cash flows that occur, drawn by year.
    ///
    /// # Errors
    ///
    /// Never, as it draws only columns that it has made.
    pub fn chart(&self) -> Result<Chart> {
        let occurs = columns!(&self.flows).map(|column| column.iter().any(|amount| *amount != 0.0));
        let shown = AMOUNTS.into_iter().zip(&occurs[4..]).filter(|(_, occurs)| **occurs);
        let names: Vec<&str> = shown.map(|(name, _)| name).collect();
        let names = if names.is_empty() { vec!["net"] } else { names };
        Ok(self
            .cash_flows_by_year()
            .chart_of(&names)?
            .titled("Projected cash flows")
            .axes("year", "amount in the year"))
    }

    /// The present value of each kind of cash flow, for all the policies.
    pub fn present_values(&self) -> Schedule {
        let schedule = Schedule::new("Present values").rows_named("cash flow", AMOUNTS);
        schedule.column_as("present value", Format::Money, self.total.row())
    }

    /// What was assumed.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn noted(&self, schedule: Schedule) -> Schedule {
        self.notes.iter().fold(schedule, |schedule, note| schedule.note(note))
    }
}
