//! A policy: benefits, and the pattern of the premiums that pay for them.

use super::{
    Contract, Expenses, Frequency, Plan, PremiumTerm, Stream, Timing, annuity_due, endowment,
    insurance, pure_endowment,
};
use crate::error::{Error, Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::Quantity;
use serde::{Deserialize, Serialize};

/// Benefits, and how they are paid for.
///
/// Unless said otherwise, level premiums are paid yearly in advance to the end of the cover. An
/// annuity is paid for during its deferral, or else by one premium.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(40)?;
/// let limited = life.price(Policy::new(insurance() * 1000).premium_term(20))?;
/// assert!(limited.net_premium().value() > life.price(insurance() * 1000)?.net_premium().value());
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Policy {
    pub(crate) benefits: Contract,
    premium_term: Option<Quantity>,
    frequency: Frequency,
    pattern: Option<Contract>,
    pub(crate) expenses: Option<Box<Expenses>>,
    pub(crate) refunds: Vec<Refund>,
    sum_assured: Option<Quantity>,
}

/// A benefit that is in proportion to the premium.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Refund {
    /// The premiums paid, on death within some years, with interest at a rate.
    Paid { years: Quantity, rate: Quantity },
    /// For a premium of 1 a year.
    Payments(Contract),
}

impl Policy {
    /// A policy with these benefits.
    pub fn new(benefits: impl Into<Contract>) -> Self {
        Self {
            benefits: benefits.into(),
            premium_term: None,
            frequency: Frequency::YEARLY,
            pattern: None,
            expenses: None,
            refunds: Vec::new(),
            sum_assured: None,
        }
    }

    /// Premiums are paid for this many years from issue.
    pub fn premium_term(self, years: impl Into<Quantity>) -> Self {
        Self { premium_term: Some(years.into()), ..self }
    }

    /// The yearly premium is paid in m parts, none of which is owed after death.
    pub fn premiums_per_year(self, m: u32) -> Self {
        Self { frequency: Frequency::PerYear(m), ..self }
    }

    /// Premiums are paid continuously.
    pub fn continuous_premiums(self) -> Self {
        Self { frequency: Frequency::Continuous, ..self }
    }

    /// Premiums are in proportion to the payments of this contract, whatever their term and
    /// frequency.
    pub fn premiums(self, pattern: impl Into<Contract>) -> Self {
        Self { pattern: Some(pattern.into()), ..self }
    }

    /// The gross premium must meet these expenses too.
    pub fn expenses(self, expenses: impl Into<Expenses>) -> Self {
        Self { expenses: Some(Box::new(expenses.into())), ..self }
    }

    /// The sum by which expenses and conversions go. By default it is the largest amount with which
    /// one of the benefits starts.
    pub fn sum_assured(self, amount: impl Into<Quantity>) -> Self {
        Self { sum_assured: Some(amount.into()), ..self }
    }

    /// On death within this many years the premiums paid are returned too, without interest. That
    /// is done when the death benefit is paid, or else at the end of the year; continuous premiums
    /// are returned at once.
    pub fn refund_premiums(self, years: impl Into<Quantity>) -> Self {
        self.refund_premiums_with_interest(years, 0)
    }

    /// The same, with interest at this effective yearly rate.
    pub fn refund_premiums_with_interest(
        mut self,
        years: impl Into<Quantity>,
        rate: impl Into<Quantity>,
    ) -> Self {
        self.refunds.push(Refund::Paid { years: years.into(), rate: rate.into() });
        self
    }

    /// Further benefits, of this contract's amounts times the yearly premium.
    pub fn refunding(mut self, per_premium: impl Into<Contract>) -> Self {
        self.refunds.push(Refund::Payments(per_premium.into()));
        self
    }

    pub(crate) fn sum(&self) -> Quantity {
        let first_amount = |stream: &Stream| {
            let paid =
                if stream.event.is_annuity() { stream.defer.clone() } else { &stream.defer + 1 };
            &stream.amount * stream.pattern_at(stream.defer.value() + 1e-6, &stream.defer, &paid)
        };
        let largest = || self.benefits.streams.iter().map(first_amount).reduce(|a, b| a.max(b));
        self.sum_assured.clone().or_else(largest).unwrap_or(0.into())
    }

    /// What the policyholder pays for a premium of 1 a year.
    pub(crate) fn premium_pattern(&self) -> Result<Contract> {
        self.benefits.check()?;
        let cover = self.benefits.end();
        let level = annuity_due().each(|stream| stream.frequency = self.frequency);
        let deferral = self.annuity_deferral();
        let pattern =
            match (&self.pattern, PremiumTerm::new(self.premium_term.clone(), deferral.clone())) {
                (Some(pattern), _) => pattern.clone(),
                (None, PremiumTerm::Years(term)) => {
                    let years = term.value();
                    ensure!(years > 0.0, "the premium term is {years}; it must be above 0");
                    level.term(term)
                }
                (None, PremiumTerm::ToEndOfCover) => {
                    level.each(|stream| stream.term.clone_from(&cover))
                }
                (None, PremiumTerm::Single) => {
                    annuity_due().term(deferral.iter().fold(Quantity::from(1), Quantity::shaped_by))
                }
            };
        pattern.check()?;
        let is_chosen = self.pattern.is_some() || self.premium_term.is_some();
        if let Some(cover) = cover.filter(|_| is_chosen).map(|end| end.value()) {
            let paying = pattern.end().map(|end| end.value());
            ensure!(
                paying.is_some_and(|paying| paying <= cover + SAME_TIME),
                "premiums are paid for {}, which is longer than the cover of {cover} years",
                paying.map_or("life".to_owned(), |years| format!("{years} years"))
            );
        }
        Ok(pattern)
    }

    /// When the first payment's period starts, if all the benefits are annuities.
    fn annuity_deferral(&self) -> Option<Quantity> {
        let streams = &self.benefits.streams;
        let deferrals = streams.iter().map(|stream: &Stream| stream.defer.clone());
        deferrals
            .reduce(|a, b| a.min(b))
            .filter(|_| streams.iter().all(|stream| stream.event.is_annuity()))
    }
}

impl From<Contract> for Policy {
    fn from(benefits: Contract) -> Self {
        Self::new(benefits)
    }
}

impl From<&Policy> for Policy {
    fn from(policy: &Policy) -> Self {
        policy.clone()
    }
}

impl Plan {
    /// The plan's benefits for a sum assured of 1. `payments` is an annuity's instalments a year.
    pub(crate) fn benefits(
        self,
        term: Option<Quantity>,
        timing: Timing,
        payments: u32,
    ) -> Result<Contract> {
        let needed = || {
            term.clone()
                .ok_or_else(|| Error::invalid(format!("the plan `{}` needs a term", self.name())))
        };
        let contract = match self {
            Plan::Endowment => endowment(needed()?),
            Plan::PureEndowment => pure_endowment(needed()?),
            Plan::WholeLife => insurance(),
            Plan::Term => insurance().each(|stream| stream.term.clone_from(&term)),
            Plan::Annuity => {
                annuity_due().per_year(payments).each(|stream| stream.term.clone_from(&term))
            }
        };
        Ok(if timing == Timing::AtDeath { contract.at_death() } else { contract })
    }
}

impl From<&Contract> for Policy {
    fn from(benefits: &Contract) -> Self {
        Self::new(benefits)
    }
}
