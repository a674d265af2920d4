//! A policy: benefits, and the pattern of the premiums that pay for them.

use super::{Contract, Frequency, Plan, Stream, Timing, annuity_due, endowment, insurance, pure_endowment};
use crate::error::{Error, Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::Quantity;
use serde::{Deserialize, Serialize};

/// Benefits, and how they are paid for.
///
/// Unless said otherwise, level premiums are paid yearly in advance to the end of the cover. An
/// annuity is paid for during its deferral, or else by one premium.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Policy {
    pub(crate) benefits: Contract,
    premium_term: Option<Quantity>,
    frequency: Frequency,
    pattern: Option<Contract>,
}

impl Policy {
    /// A policy with these benefits.
    pub fn new(benefits: impl Into<Contract>) -> Self {
        Self { benefits: benefits.into(), premium_term: None, frequency: Frequency::YEARLY, pattern: None }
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

    /// Premiums are in proportion to the payments of this contract, whatever their term and frequency.
    pub fn premiums(self, pattern: impl Into<Contract>) -> Self {
        Self { pattern: Some(pattern.into()), ..self }
    }

    /// What the policyholder pays for a premium of 1 a year.
    pub(crate) fn premium_pattern(&self) -> Result<Contract> {
        self.benefits.check()?;
        let cover = self.benefits.end();
        let level = annuity_due().each(|stream| stream.frequency = self.frequency);
        let pattern = match (&self.pattern, &self.premium_term, self.annuity_deferral()) {
            (Some(pattern), ..) => pattern.clone(),
            (_, Some(term), _) => {
                ensure!(term.value() > 0.0, "the premium term is {}; it must be above 0", term.value());
                level.term(term)
            }
            (.., Some(defer)) if defer.value() > 0.0 => level.term(defer),
            (.., Some(defer)) => annuity_due().term(Quantity::from(1).shaped_by(&defer)),
            _ => level.each(|stream| stream.term.clone_from(&cover)),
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
        deferrals.reduce(|a, b| a.min(b)).filter(|_| streams.iter().all(|stream| stream.event.is_annuity()))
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
    pub(crate) fn benefits(self, term: Option<Quantity>, timing: Timing, payments: u32) -> Result<Contract> {
        let needed =
            || term.clone().ok_or_else(|| Error::invalid(format!("the plan `{}` needs a term", self.name())));
        let contract = match self {
            Plan::Endowment => endowment(needed()?),
            Plan::PureEndowment => pure_endowment(needed()?),
            Plan::WholeLife => insurance(),
            Plan::Term => insurance().each(|stream| stream.term.clone_from(&term)),
            Plan::Annuity => annuity_due().per_year(payments).each(|stream| stream.term.clone_from(&term)),
        };
        Ok(if timing == Timing::AtDeath { contract.at_death() } else { contract })
    }
}
