//! A policy with its premiums, and all that follows from them: reserves, losses, changes and
//! profit.
//!
//! Benefits, refunds and expenses are all contracts, so one equivalence and one prospective formula
//! serve every policy.

mod conversion;
mod experience;
mod linked;
mod modified;
mod parts;
mod principles;
mod profit;
mod refund;
mod reserve;
mod thiele;
mod universal;
mod yearly;
mod years;

pub use conversion::ExtendedTerm;
pub use experience::ExperienceBasis;
pub use linked::{DeathBenefit, LinkedPolicy};
pub use parts::Parts;
pub use profit::ProfitTest;
pub use reserve::Valuation;
pub use universal::{Account, UniversalLife};

use super::{Balance, ExpenseValues, Life, PresentValue};
use crate::contract::{Contract, Cost, Expenses, Policy};
use crate::error::{Result, ensure};
use crate::quantity::{Format, Label, Quantity, Schedule};
use reserve::PolicyFlows;
use std::sync::Arc;

/// A policy on a life, with its premium.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(40)?;
/// let policy = life.price(Policy::new(endowment(20) * 100_000))?;
/// assert_eq!(policy.net_premium().to_string(), "P = 2,934.27");
/// assert_eq!(policy.reserve(20)?.value(), 100_000.0);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct PricedPolicy {
    terms: Arc<Terms>,
    net: Valuation,
    /// `None` where there are no expenses and the net premium is charged.
    gross: Option<Valuation>,
}

struct Terms {
    policy: Policy,
    /// What is paid in, and what is paid back, for a premium of 1 a year.
    premiums: Contract,
    refunds: Contract,
    /// The value at issue of the one less the other.
    annuity: Quantity,
    single_premium: Quantity,
}

/// Amounts of money are shown in cents; the rates for a sum of 1 are not.
fn format_for(amount: f64) -> Format {
    if amount.abs() >= 100.0 { Format::Money } else { Format::General }
}

impl Life {
    /// Finds the net premium, at which the premiums are worth as much as the benefits, and the
    /// gross premium, which meets the expenses too.
    ///
    /// # Errors
    ///
    /// If the benefits or the expenses are not valid, premiums outlast the cover or are never paid,
    /// or the refunds or the expenses take the whole premium.
    pub fn price(&self, policy: impl Into<Policy>) -> Result<PricedPolicy> {
        let policy = policy.into();
        let premiums = policy.premium_pattern()?;
        let refunds = self.refunds(&policy, &premiums)?;
        let single_premium = self.value(&policy.benefits)?;
        let income = self.value(&premiums)?;
        Balance::net(single_premium.value(), income.value()).check()?;
        let returned = self.value_if_any(&refunds)?;
        ensure!(
            returned.value() < income.value() * (1.0 - 1e-12),
            "the refunds are worth {} of the premiums, so no premium can meet the benefits",
            Format::Percent.show(returned.value() / income.value())
        );
        let format = format_for(policy.sum().value());
        let annuity = income - returned;
        let premium = Balance::net(single_premium.clone(), annuity.clone())
            .premium()
            .labelled(Label::new("P", "net premium a year").format(format));
        let terms = Arc::new(Terms { policy, premiums, refunds, annuity, single_premium });
        let net = PolicyFlows {
            is_balanced: true,
            name: "net reserve",
            format,
            ..terms.flows(self, premium, None)?
        };
        let mut priced = PricedPolicy { terms, net: net.into(), gross: None };
        if let Some(expenses) = priced.expenses() {
            let premium = priced.loaded_premium(expenses)?;
            priced.gross =
                Some(PolicyFlows { is_balanced: true, ..priced.flows_at(premium)? }.into());
        }
        Ok(priced)
    }

    fn value_if_any(&self, contract: &Contract) -> Result<Quantity> {
        if contract.streams.is_empty() { Ok(0.into()) } else { self.value(contract) }
    }
}

impl Terms {
    fn costs(&self, expenses: &Expenses) -> Result<[Cost; 4]> {
        let (benefits, sum) = (&self.policy.benefits + &self.refunds, self.policy.sum().finite()?);
        expenses.costs(&benefits, &sum, &self.premiums)
    }

    fn flows(
        &self,
        life: &Life,
        premium: Quantity,
        expenses: Option<&Expenses>,
    ) -> Result<PolicyFlows> {
        let costs = expenses.map(|expenses| self.costs(expenses)).transpose()?;
        Ok(PolicyFlows {
            life: life.clone(),
            benefits: &self.policy.benefits + &self.refunds * &premium,
            expenses: costs
                .iter()
                .flatten()
                .fold(Contract::NOTHING, |all, cost| all + cost.at(&premium)),
            premiums: self.premiums.clone(),
            premium,
            is_balanced: false,
            is_floored: false,
            name: "gross reserve",
            format: Format::General,
        })
    }
}

impl PricedPolicy {
    /// The net single premium: the expected present value at issue of the benefits, without any
    /// refund of premiums.
    pub fn single_premium(&self) -> Quantity {
        self.terms.single_premium.clone()
    }

    /// The net premium for a year, however many parts it is paid in.
    pub fn net_premium(&self) -> Quantity {
        self.net.premium()
    }

    /// The premium that is charged for a year: by equivalence with the expenses, unless
    /// [`charging`](Self::charging) has set another.
    pub fn gross_premium(&self) -> Quantity {
        self.gross().premium()
    }

    /// The same policy, sold at this yearly premium. Its net premium and net reserves do not
    /// change.
    ///
    /// # Errors
    ///
    /// If the premium is not a finite number.
    pub fn charging(&self, premium: impl Into<Quantity>) -> Result<Self> {
        Ok(Self { gross: Some(self.flows_at(premium.into().finite()?)?.into()), ..self.clone() })
    }

    /// Whether it is sold at a premium that was given, and not found by equivalence.
    pub(crate) fn has_given_premium(&self) -> bool {
        self.gross.as_ref().is_some_and(|gross| !gross.0.is_balanced)
    }

    /// The benefits against the net premium, without expenses.
    pub fn net(&self) -> Valuation {
        self.net.clone()
    }

    /// The benefits and the expenses against the premium that is charged.
    pub fn gross(&self) -> Valuation {
        self.gross.as_ref().unwrap_or(&self.net).clone()
    }

    /// The net reserve for a survivor at a duration, whole or not, just before any premium,
    /// annuity payment or maturity benefit then due.
    ///
    /// # Errors
    ///
    /// If the duration is negative or past the end of the cover, or nobody is alive by then.
    pub fn reserve(&self, duration: impl Into<Quantity>) -> Result<Quantity> {
        self.net.reserve(duration)
    }

    /// The gross reserve at a duration, just before any payment or expense then due.
    ///
    /// # Errors
    ///
    /// If the duration is negative or past the end of the cover, or nobody is alive by then.
    pub fn gross_reserve(&self, duration: impl Into<Quantity>) -> Result<Quantity> {
        self.gross().reserve(duration)
    }

    /// The net `reserve` at each anniversary, and the `gross_reserve` if that differs.
    ///
    /// # Errors
    ///
    /// If the payments of some year cannot be valued, as when a sum or an integral does not
    /// converge.
    pub fn reserves(&self) -> Result<Schedule> {
        let Some(gross) = &self.gross else { return self.net.reserves() };
        let (years, format) = (self.net.0.anniversaries(), self.format());
        let schedule = Schedule::new("Reserves by duration");
        Ok(self
            .life()
            .note_on_states(1.0)
            .iter()
            .fold(schedule, |schedule, note| schedule.note(note))
            .column("duration", &years)
            .column_as("reserve", format, self.net.at_each(&years)?)
            .column_as("gross_reserve", format, gross.at_each(&years)?))
    }

    /// The insurer's loss at issue, with the expenses and the premium that is charged.
    ///
    /// # Errors
    ///
    /// If the payments have no distribution that can be listed, as for [`Life::present_value`].
    pub fn loss(&self) -> Result<PresentValue> {
        self.gross().loss_at(0)
    }

    /// The same, of the payments still to come, for a survivor at a duration.
    ///
    /// # Errors
    ///
    /// If the duration is negative or past the end of the cover, or nobody is alive by then.
    pub fn loss_at(&self, duration: impl Into<Quantity>) -> Result<PresentValue> {
        self.gross().loss_at(duration)
    }

    /// The life that is insured.
    pub fn life(&self) -> &Life {
        &self.net.0.life
    }

    /// The single, the net and any gross premium, each under its name.
    pub(crate) fn premiums(&self) -> Vec<Quantity> {
        let single = self
            .single_premium()
            .labelled(Label::new("NSP", "net single premium").format(self.format()));
        [single, self.net_premium()]
            .into_iter()
            .chain(self.gross.as_ref().map(Valuation::premium))
            .collect()
    }

    fn format(&self) -> Format {
        self.net.0.format
    }

    fn expenses(&self) -> Option<&Expenses> {
        self.terms.policy.expenses.as_deref()
    }

    fn flows_at(&self, premium: Quantity) -> Result<PolicyFlows> {
        Ok(PolicyFlows {
            format: self.format(),
            ..self.terms.flows(self.life(), premium, self.expenses())?
        })
    }

    fn loaded_premium(&self, expenses: &Expenses) -> Result<Quantity> {
        let (terms, life) = (&self.terms, self.life());
        let costs = Cost::total(terms.costs(expenses)?);
        let per_premium = life.value_if_any(&costs.per_premium)?;
        let fixed = life.value_if_any(&costs.fixed)?;
        let balance = Balance {
            benefits: terms.single_premium.clone(),
            annuity: terms.annuity.clone(),
            expenses: Some(ExpenseValues { fixed, per_premium }),
        };
        balance.check()?;
        Ok(balance
            .premium()
            .labelled(Label::new("G", "gross premium a year").format(self.format())))
    }
}
