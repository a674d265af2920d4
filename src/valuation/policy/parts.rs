//! The parts of a gross premium and of a gross reserve.

use super::PricedPolicy;
use crate::contract::{Contract, Expenses};
use crate::error::Result;
use crate::quantity::{Label, Quantity, Schedule, Symbol};
use serde::{Deserialize, Serialize};

/// A gross premium or a gross reserve, by what it pays for.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Basis::new(LifeTable::gerber(), Interest::effective(0.06)?).life(40)?;
/// let expenses = Expenses::classical(0.02, 0.05, 0.003);
/// let policy = life.price(Policy::new(endowment(20) * 1000).expenses(expenses))?;
/// assert_eq!(format!("{:.2}", policy.premium_parts()?.acquisition.value()), "1.70");
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Parts {
    /// The benefits.
    pub net: Quantity,
    /// The initial expenses.
    pub acquisition: Quantity,
    /// The yearly and renewal expenses per premium.
    pub collection: Quantity,
    /// The other running expenses.
    pub administration: Quantity,
    /// The expenses per claim.
    pub settlement: Quantity,
    /// What is left, if more or less is charged than equivalence asks.
    pub margin: Quantity,
    /// The sum of them all.
    pub gross: Quantity,
}

const CLASSES: [(&str, &str); 4] = [
    ("acquisition", "alpha"),
    ("collection", "beta"),
    ("administration", "gamma"),
    ("settlement", "sigma"),
];

impl Parts {
    /// The parts, one a row.
    pub fn schedule(&self) -> Schedule {
        let names =
            ["net"].into_iter().chain(CLASSES.map(|(name, _)| name)).chain(["margin", "gross"]);
        let Parts { net, acquisition, collection, administration, settlement, margin, gross } =
            self;
        let amounts = [net, acquisition, collection, administration, settlement, margin, gross];
        Schedule::new("Parts").rows_named("part", names).column_as("amount", net.format(), amounts)
    }
}

impl PricedPolicy {
    /// The parts of the gross premium. Each expense is spread over the premiums by equivalence.
    ///
    /// # Errors
    ///
    /// If one class of expenses cannot be valued on its own, as for
    /// [`Life::value`](crate::valuation::Life::value).
    pub fn premium_parts(&self) -> Result<Parts> {
        let loading = |cost: &Contract| Ok(self.life().value_if_any(cost)? / &self.terms.annuity);
        let loadings = self.expense_classes()?.iter().map(loading).collect::<Result<Vec<_>>>()?;
        Ok(self.parts("P", "premium", self.net_premium(), loadings, self.gross_premium()))
    }

    /// The parts of the gross reserve at a duration: for each, the expenses to come less their
    /// loadings to come. That for acquisition is negative until the outlay is recovered.
    ///
    /// # Errors
    ///
    /// If the duration is negative or past the end of the cover, or nobody is alive at it.
    pub fn reserve_parts(&self, duration: impl Into<Quantity>) -> Result<Parts> {
        let (duration, life, terms) = (duration.into(), self.life(), &self.terms);
        let (net, gross) = (self.reserve(&duration)?, self.gross_reserve(&duration)?);
        let left = life.value_at(&duration, &terms.premiums - &terms.refunds)? / &terms.annuity;
        let reserve = |cost: &Contract| {
            if cost.streams.is_empty() {
                Ok(0.into())
            } else {
                Ok(life.value_at(&duration, cost)? - life.value(cost)? * &left)
            }
        };
        let reserves = self.expense_classes()?.iter().map(reserve).collect::<Result<Vec<_>>>()?;
        Ok(self.parts("V", "reserve", net, reserves, gross))
    }

    fn expense_classes(&self) -> Result<[Contract; 4]> {
        let costs = self.terms.costs(self.expenses().unwrap_or(&Expenses::new()))?;
        Ok(costs.map(|cost| cost.at(&self.gross_premium())))
    }

    fn parts(
        &self,
        letter: &str,
        noun: &str,
        net: Quantity,
        classes: Vec<Quantity>,
        gross: Quantity,
    ) -> Parts {
        let [acquisition, collection, administration, settlement] = std::array::from_fn(|class| {
            let (name, mark) = CLASSES[class];
            let mark = Symbol::new(mark);
            let symbol = Symbol::spelled(
                format!("{letter}^{}", mark.text),
                format!("{letter}^{{{}}}", mark.latex),
            );
            classes[class]
                .clone()
                .labelled(Label::new(symbol, format!("{name} {noun}")).format(self.format()))
        });
        let margin = if self.gross().0.is_balanced {
            0.into()
        } else {
            &gross - &net - &acquisition - &collection - &administration - &settlement
        };
        Parts { net, acquisition, collection, administration, settlement, margin, gross }
    }
}
