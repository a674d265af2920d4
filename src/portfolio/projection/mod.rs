//! The cash flows of many policies, period by period, on plain numbers.

mod cohort;
mod costs;
mod engine;
mod groups;
mod kernels;
mod rates;
mod results;
mod sensitivity;
mod shape;
mod tables;

use crate::contract::{Expenses, PolicyRecord};
use crate::error::{Error, Result, ensure};
use crate::host::threads;
use crate::interest::Interest;
use crate::quantity::Quantity;
use crate::survival::{LifeTable, Mortality};
use crate::valuation::Basis;
use std::sync::Arc;
use tables::TableChoice;

pub use results::{Projected, ProjectedValues};
pub use sensitivity::Shift;
pub(crate) use sensitivity::sensitivities;

/// The assumptions on which policies are projected from the valuation date, which is time 0 of the
/// basis's interest.
///
/// Premiums, commission, expenses, annuities and maturities fall at the start of a period. Deaths
/// leave during it, and then lapses from those who remain.
///
/// ```
/// use lifesheet::contract::PolicyRecord;
/// use lifesheet::prelude::*;
///
/// let basis = Basis::new(LifeTable::sult(), Interest::effective(0.05)?);
/// let mut policy = PolicyRecord::new(Plan::Endowment, 40.0, 100_000.0);
/// policy.term = Some(20.0);
/// let projected = Projection::yearly(&basis).run(&[policy])?;
/// assert_eq!(format!("{:.2}", projected.policies()[0].premium), "2934.27");
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Projection {
    interest: Interest,
    tables: TableChoice,
    per_year: usize,
    lapses: Vec<f64>,
    commission: Vec<f64>,
    expenses: Expenses,
    inflation: f64,
    claims_at_start: bool,
    premiums: Premiums,
    rounds_premiums: bool,
    shares_work: bool,
    /// What multiplies the force of mortality and the expenses, and what is added to every spot
    /// rate.
    mortality_factor: f64,
    expense_factor: f64,
    interest_shift: f64,
}

/// The step of a [`Projection`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Period {
    /// Twelve steps a year.
    Monthly,
    /// One step a year.
    Yearly,
}

impl Period {
    pub(crate) fn name(self) -> &'static str {
        if self == Period::Monthly { "monthly" } else { "yearly" }
    }
}

impl std::str::FromStr for Period {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let all = [Period::Monthly, Period::Yearly];
        let found = all.into_iter().find(|period| period.name().eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| Error::unknown("projection", name, all.map(Period::name)))
    }
}

#[derive(Clone)]
enum Premiums {
    /// The net premium and this share of it.
    Loaded(f64),
    /// The amount a year of each policy.
    Given(Arc<[f64]>),
}

impl Projection {
    /// Month by month, with net premiums and as yet no lapses, commission or expenses.
    pub fn monthly(basis: &Basis) -> Self {
        Self::new(basis, Period::Monthly)
    }

    /// The same, year by year.
    pub fn yearly(basis: &Basis) -> Self {
        Self::new(basis, Period::Yearly)
    }

    /// The same, by either period.
    pub fn new(basis: &Basis, period: Period) -> Self {
        let tables = TableChoice::by_name(basis.mortality().clone());
        Self { tables, ..Self::at_interest(basis.interest().clone(), period) }
    }

    /// With no mortality yet; [`on_tables`](Self::on_tables) gives each record its own.
    pub(crate) fn at_interest(interest: Interest, period: Period) -> Self {
        Self {
            interest,
            tables: TableChoice::given(Vec::new(), Arc::default()),
            per_year: if period == Period::Monthly { 12 } else { 1 },
            lapses: Vec::new(),
            commission: Vec::new(),
            expenses: Expenses::new(),
            inflation: 0.0,
            claims_at_start: false,
            premiums: Premiums::Loaded(0.0),
            rounds_premiums: false,
            shares_work: true,
            mortality_factor: 1.0,
            expense_factor: 1.0,
            interest_shift: 0.0,
        }
    }

    /// Uses this table for the policies whose `table` is `name`, such as `female`. It takes the
    /// basis's assumption between whole ages.
    pub fn table_for(mut self, name: &str, table: &LifeTable) -> Self {
        self.tables.add(name, table);
        self
    }

    /// Projects each record, in order, on the table at its entry of `places`.
    pub(crate) fn on_tables(self, tables: Vec<Mortality>, places: Vec<usize>) -> Self {
        Self { tables: TableChoice::given(tables, places.into()), ..self }
    }

    /// The yearly rate of lapse in each policy year; the last holds for all later years. A policy
    /// lapses only while a premium is still to come, and is paid nothing.
    pub fn lapses(self, rates: impl IntoIterator<Item = f64>) -> Self {
        Self { lapses: rates.into_iter().collect(), ..self }
    }

    /// The share of the premiums paid as commission in each policy year; the last holds for all
    /// later years.
    pub fn commission(self, shares: impl IntoIterator<Item = f64>) -> Self {
        Self { commission: shares.into_iter().collect(), ..self }
    }

    /// The expenses, which fall when they would in a premium's calculation.
    pub fn expenses(self, expenses: impl Into<Expenses>) -> Self {
        Self { expenses: expenses.into(), ..self }
    }

    /// The expenses per policy and per claim are at the prices of the valuation date, and rise from
    /// there at this yearly rate, period by period.
    pub fn inflation(self, rate: f64) -> Self {
        Self { inflation: rate, ..self }
    }

    /// Discounts claims from the start of the period of death. Otherwise each policy's timing
    /// decides: the end of the policy year, or for payment at death the middle of the period.
    pub fn claims_at_start(self) -> Self {
        Self { claims_at_start: true, ..self }
    }

    /// Charges this share more than the net premium: 0.5 is half as much again. The net premium
    /// balances the benefits at issue on this projection's mortality, lapses and interest.
    pub fn loading(self, share: f64) -> Self {
        Self { premiums: Premiums::Loaded(share), ..self }
    }

    /// Rounds each instalment of a computed premium to two decimals.
    pub fn rounding_premiums(self) -> Self {
        Self { rounds_premiums: true, ..self }
    }

    /// Charges these amounts a year, one for each policy in order, in place of computed premiums.
    pub fn premiums(self, amounts: impl IntoIterator<Item = f64>) -> Self {
        Self { premiums: Premiums::Given(amounts.into_iter().collect()), ..self }
    }

    /// Projects every policy on its own. Otherwise policies that differ only in their amounts share
    /// one projection, which is faster and gives the same values.
    pub fn separately(self) -> Self {
        Self { shares_work: false, ..self }
    }

    /// Projects the policies on all cores. No result depends on the number of threads.
    ///
    /// # Errors
    ///
    /// If an assumption is out of range, or a record cannot be projected: it is on two lives, its
    /// age is outside its table, or its times or frequencies do not fit the period.
    pub fn run(&self, records: &[PolicyRecord]) -> Result<Projected> {
        let (projected, faults) = self.run_where_possible(records)?;
        faults
            .into_iter()
            .next()
            .map_or(Ok(projected), |(place, error)| Err(super::of_policy(place)(error)))
    }

    /// Leaves out the records that cannot be projected, and gives their places and reasons.
    pub(crate) fn run_where_possible(
        &self,
        records: &[PolicyRecord],
    ) -> Result<(Projected, Vec<(usize, Error)>)> {
        self.check(records.len())?;
        threads::on_pool(|| engine::run(self, records))
    }

    fn check(&self, policies: usize) -> Result<()> {
        for (year, rate) in (1..).zip(&self.lapses) {
            ensure!(
                (0.0..=1.0).contains(rate),
                "the lapse rate of year {year} is {rate}; it must be from 0 to 1"
            );
        }
        for (year, share) in (1..).zip(&self.commission) {
            ensure!(
                is_amount(*share),
                "the commission of year {year} is {share}; it must be 0 or more"
            );
        }
        match &self.premiums {
            Premiums::Loaded(share) => {
                ensure!(is_amount(1.0 + share), "the loading is {share}; it must be -1 or more");
            }
            Premiums::Given(amounts) => {
                let given = amounts.len();
                ensure!(given == policies, "there are {given} premiums for {policies} policies");
                for (number, amount) in (1..).zip(amounts.iter()) {
                    ensure!(
                        is_amount(*amount),
                        "policy {number}: the premium is {amount}; it must be 0 or more"
                    );
                }
            }
        }
        Ok(())
    }

    /// Quantities that move with the interest, each table and each expense.
    pub(crate) fn sources(&self, records: &[PolicyRecord]) -> Vec<Quantity> {
        let survival = self.tables.all.iter().enumerate().filter_map(|(place, mortality)| {
            let mut numbered = records.iter().enumerate();
            let (_, first) = numbered
                .find(|(position, record)| self.tables.place_for(*position, record) == place)?;
            mortality.lifetime(first.age).and_then(|lifetime| lifetime.p(0.5)).ok()
        });
        let discounts =
            (0..100).filter_map(|year| self.interest.discount(f64::from(year) + 0.5).ok());
        let Expenses { initial, renewal, yearly, per_claim, inflation, .. } = &self.expenses;
        let expenses =
            [initial, renewal, yearly].into_iter().flatten().chain([per_claim, inflation]).cloned();
        survival.chain(discounts).chain(expenses).collect()
    }

    /// The periods between payments that are made so many times a year.
    fn step(&self, name: &str, times: u32) -> Result<usize> {
        let per_year = self.per_year as u32;
        ensure!(
            per_year.is_multiple_of(times),
            "{name} is {times} a year, which does not fit a projection by {}s",
            self.period_name()
        );
        Ok((per_year / times) as usize)
    }

    fn period_name(&self) -> &'static str {
        if self.per_year == 1 { "year" } else { "month" }
    }
}

#[inline]
fn is_amount(value: f64) -> bool {
    (0.0..f64::INFINITY).contains(&value)
}

/// The entry for a policy year counted from 0, where the last entry holds for all later years.
fn in_year(by_year: &[f64], year: usize) -> f64 {
    by_year.get(year).or(by_year.last()).copied().unwrap_or(0.0)
}
