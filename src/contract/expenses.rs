//! What it costs to sell, run and settle a policy.

use super::{Contract, Frequency, annuity_due, insurance};
use crate::error::{Result, ensure};
use crate::quantity::{Quantity, Real};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// What an expense is in proportion to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Per {
    /// Nothing: it is an amount for each policy.
    Policy,
    /// The gross premium. It is spent as each premium comes in.
    Premium,
    /// The sum assured, or an annuity's yearly amount.
    Sum,
}

impl Per {
    pub(crate) const ALL: [Per; 3] = [Per::Policy, Per::Premium, Per::Sum];

    pub(crate) fn name(self) -> &'static str {
        ["per_policy", "per_premium", "per_sum"][self as usize]
    }
}

/// The expenses of a policy. Each call adds to those before it.
///
/// An expense per policy or per sum falls at the start of a policy year, for as long as the cover
/// runs, whether or not premiums are still paid.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let costs = Expenses::new()
///     .initial(Per::Policy, 200)
///     .initial(Per::Premium, 0.5)
///     .renewal(Per::Premium, 0.05)
///     .per_claim(100);
/// let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(40)?;
/// let policy = life.price(Policy::new(endowment(20) * 100_000.0).expenses(costs))?;
/// assert!(policy.gross_premium().value() > policy.net_premium().value() / 0.95);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Expenses {
    /// Each in the order of [`Per::ALL`].
    pub(crate) initial: [Quantity; 3],
    pub(crate) renewal: [Quantity; 3],
    pub(crate) yearly: [Quantity; 3],
    pub(crate) per_claim: Quantity,
    pub(crate) inflation: Quantity,
    pub(crate) frequency: Frequency,
    pub(crate) other: Option<Contract>,
}

/// One class of expenses, as payments.
#[derive(Clone)]
pub(crate) struct Cost {
    pub(crate) fixed: Contract,
    /// For a premium of 1 a year.
    pub(crate) per_premium: Contract,
}

impl Cost {
    /// All the classes together.
    pub(crate) fn total(classes: [Cost; 4]) -> Cost {
        let nothing = Cost { fixed: Contract::NOTHING, per_premium: Contract::NOTHING };
        classes.into_iter().fold(nothing, |total, class| Cost {
            fixed: total.fixed + class.fixed,
            per_premium: total.per_premium + class.per_premium,
        })
    }

    pub(crate) fn at(&self, premium: &Quantity) -> Contract {
        &self.fixed + &self.per_premium * premium
    }
}

impl Default for Expenses {
    fn default() -> Self {
        Self::new()
    }
}

impl From<&Expenses> for Expenses {
    fn from(expenses: &Expenses) -> Self {
        expenses.clone()
    }
}

impl Expenses {
    /// No expenses yet.
    pub fn new() -> Self {
        let none = || [0, 0, 0].map(Quantity::from);
        Self {
            initial: none(),
            renewal: none(),
            yearly: none(),
            per_claim: 0.into(),
            inflation: 0.into(),
            frequency: Frequency::YEARLY,
            other: None,
        }
    }

    /// The three classical rates: α of the sum at issue, β of each premium, and γ of the sum each
    /// year.
    pub fn classical(
        acquisition: impl Into<Quantity>,
        collection: impl Into<Quantity>,
        administration: impl Into<Quantity>,
    ) -> Self {
        let acquired = Self::new().initial(Per::Sum, acquisition);
        acquired.yearly(Per::Premium, collection).yearly(Per::Sum, administration)
    }

    /// An expense at issue, or a share of each premium of the first year.
    pub fn initial(mut self, per: Per, rate: impl Into<Quantity>) -> Self {
        self.initial[per as usize] += rate.into();
        self
    }

    /// An expense of each year from the second.
    pub fn renewal(mut self, per: Per, rate: impl Into<Quantity>) -> Self {
        self.renewal[per as usize] += rate.into();
        self
    }

    /// An expense of each year, the first included.
    pub fn yearly(mut self, per: Per, rate: impl Into<Quantity>) -> Self {
        self.yearly[per as usize] += rate.into();
        self
    }

    /// An amount that is spent with each death benefit.
    pub fn per_claim(mut self, amount: impl Into<Quantity>) -> Self {
        self.per_claim += amount.into();
        self
    }

    /// The amounts per policy and per claim are at the prices of the first year, and rise at this
    /// rate on each anniversary.
    pub fn inflation(self, rate: impl Into<Quantity>) -> Self {
        Self { inflation: rate.into(), ..self }
    }

    /// The yearly and renewal expenses per policy and per sum are spread over m parts of the year.
    pub fn per_year(self, m: impl Into<Frequency>) -> Self {
        Self { frequency: m.into(), ..self }
    }

    /// Those expenses are spent continuously.
    pub fn continuous(self) -> Self {
        self.per_year(Frequency::Continuous)
    }

    /// Any other expense, described as a contract is. It counts as administration.
    pub fn other(self, payments: impl Into<Contract>) -> Self {
        Self { other: Some(self.other.unwrap_or(Contract::NOTHING) + payments), ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        for (when, rates) in
            [("initial", &self.initial), ("renewal", &self.renewal), ("yearly", &self.yearly)]
        {
            for (per, rate) in Per::ALL.iter().zip(rates) {
                let (per, rate) = (per.name(), rate.value());
                ensure!(
                    rate >= 0.0 && rate.is_finite(),
                    "the expense {when}_{per} is {rate}; it must be 0 or more"
                );
            }
        }
        let (claim, inflation) = (self.per_claim.value(), self.inflation.value());
        ensure!(
            claim >= 0.0 && claim.is_finite(),
            "the expense per claim is {claim}; it must be 0 or more"
        );
        ensure!(
            inflation > -1.0 && inflation.is_finite(),
            "inflation is {inflation}; it must be above -1"
        );
        self.frequency.check("the number of expense payments")?;
        self.other.as_ref().map_or(Ok(()), Contract::check)
    }

    /// The rates of the first year and of later years, if they are valid and say everything.
    pub(crate) fn by_year(&self) -> Option<[[f64; 3]; 2]> {
        let is_plain = self.per_claim.value() == 0.0
            && self.inflation.value() == 0.0
            && self.frequency == Frequency::YEARLY
            && self.other.is_none();
        let with_yearly = |rates: &[Quantity; 3]| {
            [0, 1, 2].map(|per| rates[per].value() + self.yearly[per].value())
        };
        (is_plain && self.check().is_ok()).then(|| [&self.initial, &self.renewal].map(with_yearly))
    }

    /// Acquisition, collection, administration and settlement, for a policy with these benefits.
    pub(crate) fn costs(
        &self,
        benefits: &Contract,
        sum: &Quantity,
        premiums: &Contract,
    ) -> Result<[Cost; 4]> {
        self.check()?;
        let scaled = |payments: Contract, amount: Quantity| match amount.is_always_zero() {
            true => Contract::NOTHING,
            false => payments * amount,
        };
        let inflated = |payments: Contract, amount: Quantity, from: &Quantity| match self
            .inflation
            .is_always_zero()
        {
            true => scaled(payments, amount),
            false => {
                scaled(payments.growing(&self.inflation), amount * (1 + &self.inflation).pow(from))
            }
        };
        let end = benefits.end();
        let running = |[per_policy, _, per_sum]: &[Quantity; 3], from: Quantity| {
            let years = annuity_due().per_year(self.frequency).defer(&from);
            let years =
                years.each(|stream| stream.term = end.as_ref().map(|end| (end - &from).max(0)));
            match self.inflation.is_always_zero() {
                true => scaled(years, per_policy + per_sum * sum),
                false => {
                    inflated(years.clone(), per_policy.clone(), &from)
                        + scaled(years, per_sum * sum)
                }
            }
        };
        let first_year = premiums.before(&1.into());
        let [per_policy, per_premium, per_sum] = &self.initial;
        let acquisition = Cost {
            fixed: scaled(annuity_due().term(1), per_policy + per_sum * sum),
            per_premium: scaled(first_year.clone(), per_premium.clone()),
        };
        let (renewal, yearly) =
            (&self.renewal[Per::Premium as usize], &self.yearly[Per::Premium as usize]);
        let collection =
            scaled(premiums.clone(), renewal + yearly) - scaled(first_year, renewal.clone());
        let administration = running(&self.yearly, 0.into())
            + running(&self.renewal, 1.into())
            + self.other.clone().unwrap_or(Contract::NOTHING);
        let settlement = benefits.death_cover().map_or(Contract::NOTHING, |cover| {
            // Prices rise on anniversaries, so they are counted from issue and not from the
            // deferral.
            let (from, issue) = (&cover.streams[0].defer, 0.into());
            let to_the_end =
                cover.clone().each(|stream| (stream.term, stream.defer) = (cover.end(), 0.into()));
            let priced = |cover: Contract| inflated(cover, self.per_claim.clone(), &issue);
            priced(to_the_end.clone()) - priced(to_the_end.before(from))
        });
        let fixed = |fixed| Cost { fixed, per_premium: Contract::NOTHING };
        let collection = Cost { fixed: Contract::NOTHING, per_premium: collection };
        Ok([acquisition, collection, fixed(administration), fixed(settlement)])
    }
}

impl Contract {
    /// 1 on death, from the start of the first death benefit to the end of the last, timed as the
    /// first is.
    pub(crate) fn death_cover(&self) -> Option<Contract> {
        let streams = self.streams.iter().filter(|stream| stream.event.on_death());
        let on_death = Contract { streams: streams.cloned().collect() };
        let from =
            on_death.streams.iter().map(|stream| stream.defer.clone()).reduce(|a, b| a.min(b))?;
        let cover = insurance().per_year(on_death.streams[0].frequency).defer(&from);
        let cover = cover.each(|stream| stream.term = on_death.end().map(|end| end - &from));
        // If every benefit names its cause, an exit by another is no claim.
        let causes: Option<BTreeSet<&str>> =
            on_death.streams.iter().map(|stream| stream.cause.as_deref()).collect();
        let Some(causes) = causes else { return Some(cover) };
        causes.into_iter().map(|cause| cover.clone().by_cause(cause)).reduce(|all, next| all + next)
    }
}
