//! What is expected really to happen to a policy.

use crate::contract::Expenses;
use crate::error::{Result, ensure};
use crate::quantity::Quantity;
use crate::valuation::Life;

/// Mortality, interest, expenses and lapses for a [profit test](super::ProfitTest).
#[derive(Clone, Debug)]
#[must_use]
pub struct ExperienceBasis {
    pub(super) life: Life,
    pub(super) expenses: Option<Expenses>,
    pub(super) outlay: Quantity,
    lapses: Vec<Quantity>,
    pub(super) surrender_values: Vec<Quantity>,
}

impl ExperienceBasis {
    /// The mortality and the earned interest of this life, the policy's own expenses, and no
    /// lapses.
    pub fn new(life: &Life) -> Self {
        Self {
            life: life.exact(),
            expenses: None,
            outlay: 0.into(),
            lapses: Vec::new(),
            surrender_values: Vec::new(),
        }
    }

    /// These expenses, in place of the policy's.
    pub fn expenses(self, expenses: impl Into<Expenses>) -> Self {
        Self { expenses: Some(expenses.into()), ..self }
    }

    /// A further amount that is spent before the policy starts. It is a loss at time 0, whereas
    /// initial expenses fall in the first year's profit.
    pub fn outlay(self, amount: impl Into<Quantity>) -> Self {
        Self { outlay: amount.into(), ..self }
    }

    /// The share of the survivors that lapse at the end of each year. The last rate serves all
    /// later years, and nobody lapses when the cover ends.
    pub fn lapses(self, by_year: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self { lapses: by_year.into_iter().map(Into::into).collect(), ..self }
    }

    /// What is paid on a lapse at the end of each year. Without these, a lapse is paid nothing.
    pub fn surrender_values(self, by_year: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self { surrender_values: by_year.into_iter().map(Into::into).collect(), ..self }
    }

    /// The lapse rate and the surrender value at the end of each of so many years.
    pub(super) fn exits(&self, years: usize) -> Result<Vec<(Quantity, Quantity)>> {
        let exit = |year: usize| {
            let rate = self.lapses.get(year - 1).or(self.lapses.last()).filter(|_| year < years);
            let rate = rate.cloned().unwrap_or(0.into());
            let (share, listed) = (rate.value(), self.surrender_values.len());
            ensure!(
                (0.0..=1.0).contains(&share),
                "the lapse rate of year {year} is {share}; it must be from 0 to 1"
            );
            ensure!(
                listed == 0 || listed >= year || share == 0.0,
                "policies lapse in year {year}, but the surrender values cover only {listed}"
            );
            Ok((rate, self.surrender_values.get(year - 1).cloned().unwrap_or(0.into()).finite()?))
        };
        (1..=years).map(exit).collect()
    }
}

impl From<&ExperienceBasis> for ExperienceBasis {
    fn from(experience: &ExperienceBasis) -> Self {
        experience.clone()
    }
}

impl From<&Life> for ExperienceBasis {
    fn from(life: &Life) -> Self {
        Self::new(life)
    }
}
