//! The cash flows of many policies, period by period, on plain numbers.

mod engine;
mod kernels;
mod rates;
mod results;
mod sensitivity;
mod shape;

use crate::contract::PolicyRecord;
use crate::error::{Result, ensure};
use crate::valuation::Basis;
use std::sync::Arc;

pub use results::{Projected, ProjectedValues};
pub use sensitivity::Shift;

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
    basis: Basis,
    per_year: usize,
    lapses: Vec<f64>,
    commission: Vec<f64>,
    initial_expense: f64,
    yearly_expense: f64,
    inflation: f64,
    claims_at_start: bool,
    premiums: Premiums,
    rounds_premiums: bool,
    shares_work: bool,
    /// What multiplies the force of mortality, and what is added to every spot rate.
    mortality_factor: f64,
    interest_shift: f64,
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
        Self { per_year: 12, ..Self::yearly(basis) }
    }

    /// The same, year by year.
    pub fn yearly(basis: &Basis) -> Self {
        Self {
            basis: basis.clone(),
            per_year: 1,
            lapses: Vec::new(),
            commission: Vec::new(),
            initial_expense: 0.0,
            yearly_expense: 0.0,
            inflation: 0.0,
            claims_at_start: false,
            premiums: Premiums::Loaded(0.0),
            rounds_premiums: false,
            shares_work: true,
            mortality_factor: 1.0,
            interest_shift: 0.0,
        }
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

    /// An amount for each new policy at issue, and an amount a year, spread over the periods, for
    /// each policy in force.
    pub fn expenses(self, initial: f64, yearly: f64) -> Self {
        Self { initial_expense: initial, yearly_expense: yearly, ..self }
    }

    /// The yearly rate at which expenses grow, period by period, from the valuation date.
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
    pub fn run(&self, records: &[PolicyRecord]) -> Result<Projected> {
        self.check(records.len())?;
        engine::run(self, records)
    }

    fn check(&self, policies: usize) -> Result<()> {
        for (year, rate) in (1..).zip(&self.lapses) {
            ensure!(
                (0.0..=1.0).contains(rate),
                "the lapse rate of year {year} is {rate}; it must be from 0 to 1"
            );
        }
        for (year, share) in (1..).zip(&self.commission) {
            ensure!(is_amount(*share), "the commission of year {year} is {share}; it must be 0 or more");
        }
        for (which, amount) in [("initial", self.initial_expense), ("yearly", self.yearly_expense)] {
            ensure!(is_amount(amount), "the {which} expense is {amount}; it must be 0 or more");
        }
        let inflation = self.inflation;
        ensure!(inflation > -1.0 && inflation.is_finite(), "inflation is {inflation}; it must be above -1");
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

    fn period_name(&self) -> &'static str {
        if self.per_year == 1 { "year" } else { "month" }
    }
}

fn is_amount(value: f64) -> bool {
    value >= 0.0 && value.is_finite()
}

/// The entry for a policy year counted from 0, where the last entry holds for all later years.
fn in_year(by_year: &[f64], year: usize) -> f64 {
    by_year.get(year).or(by_year.last()).copied().unwrap_or(0.0)
}
