//! Expenses, period by period from issue.

use super::Projection;
use crate::contract::{Frequency, Per};
use crate::error::{Error, Result, ensure};

/// What one policy spends in each period. A kind of expense that is never spent is empty.
pub(super) struct Costs {
    pub(super) per_policy: Vec<f64>,
    pub(super) per_sum: Vec<f64>,
    pub(super) per_claim: Vec<f64>,
    /// The share of the premiums in the first year, and later.
    pub(super) per_premium: [f64; 2],
    /// The projection's own inflation since issue.
    prices: Vec<f64>,
}

impl Costs {
    pub(super) fn new(projection: &Projection, periods: usize) -> Result<Self> {
        let (expenses, m, factor) =
            (&projection.expenses, projection.per_year, projection.expense_factor);
        expenses.check()?;
        let (own_inflation, inflation) = (expenses.inflation.value(), projection.inflation);
        ensure!(
            inflation > -1.0 && inflation.is_finite(),
            "inflation is {inflation}; it must be above -1"
        );
        ensure!(
            own_inflation == 0.0 || inflation == 0.0,
            "both the expenses and the projection have an inflation; give only one"
        );
        ensure!(
            expenses.other.is_none(),
            "a projection cannot take expenses described as a contract"
        );
        let step = match expenses.frequency {
            Frequency::PerYear(times) => projection.step("the frequency of expenses", times)?,
            _ => {
                return Err(Error::invalid(
                    "a projection cannot take expenses that are spent continuously",
                ));
            }
        };
        let rates = |per: Per| {
            [&expenses.initial, &expenses.renewal, &expenses.yearly]
                .map(|all| factor * all[per as usize].value())
        };
        let spent = |[initial, renewal, yearly]: [f64; 3], period: usize| {
            let a_year = if period < m { yearly } else { yearly + renewal };
            let due =
                if period.is_multiple_of(step) { a_year * step as f64 / m as f64 } else { 0.0 };
            if period == 0 { initial + due } else { due }
        };
        let prices: Vec<f64> =
            (0..=periods).map(|k| (1.0 + inflation).powf(k as f64 / m as f64)).collect();
        let inflated = |k: usize| prices[k] * (1.0 + own_inflation).powi((k / m) as i32);
        let series = |amount: &dyn Fn(usize) -> f64| {
            let amounts: Vec<f64> = (0..periods).map(amount).collect();
            if amounts.iter().all(|amount| *amount == 0.0) { Vec::new() } else { amounts }
        };
        let ([initial, renewal, yearly], per_policy, per_sum) =
            (rates(Per::Premium), rates(Per::Policy), rates(Per::Sum));
        let per_claim = factor * expenses.per_claim.value();
        Ok(Self {
            per_policy: series(&|k| spent(per_policy, k) * inflated(k)),
            per_sum: series(&|k| spent(per_sum, k)),
            per_claim: series(&|k| per_claim * inflated(k)),
            per_premium: [initial + yearly, renewal + yearly],
            prices,
        })
    }

    /// What puts the inflated amounts at the prices of the valuation date, `now` periods after
    /// issue.
    pub(super) fn deflator(&self, now: usize) -> f64 {
        1.0 / self.prices[now]
    }
}
