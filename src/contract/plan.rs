//! The standard plans, and a policy as one row of a policy sheet describes it.

use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// One of the standard products.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Plan {
    /// Pays on death, whenever it comes.
    WholeLife,
    /// Pays on death within the term.
    Term,
    /// Pays on death within the term, or at its end.
    Endowment,
    /// Pays at the end of the term, to a survivor.
    PureEndowment,
    /// Pays the sum assured each year, in advance, while the life survives.
    Annuity,
}

impl Plan {
    pub(crate) const ALL: [Plan; 5] =
        [Plan::WholeLife, Plan::Term, Plan::Endowment, Plan::PureEndowment, Plan::Annuity];

    /// The word for this plan in a policy sheet.
    pub fn name(self) -> &'static str {
        match self {
            Plan::WholeLife => "whole_life",
            Plan::Term => "term",
            Plan::Endowment => "endowment",
            Plan::PureEndowment => "pure_endowment",
            Plan::Annuity => "annuity",
        }
    }
}

/// When a death benefit is paid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Timing {
    /// At the end of the policy year in which death falls.
    #[default]
    EndOfYear,
    /// At the moment of death.
    AtDeath,
}

/// On which of two lives a policy depends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TwoLives {
    /// It lasts until the first death.
    Joint,
    /// It lasts until the second death.
    LastSurvivor,
    /// It pays the second life after the first has died.
    Reversionary,
}

/// The second life of a policy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SecondLife {
    /// Age at issue.
    pub age: f64,
    /// The table's name, or `male` or `female`.
    pub table: Option<Arc<str>>,
    /// How the two lives combine.
    pub status: TwoLives,
}

/// One row of a policy sheet, in plain numbers. Times are in years.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PolicyRecord {
    /// The product.
    pub plan: Plan,
    /// Age at issue.
    pub age: f64,
    /// The benefit; for an annuity, the amount a year.
    pub sum_assured: f64,
    /// Length of the cover from the end of the deferral; `None` is for life.
    pub term: Option<f64>,
    /// Time from issue until the cover starts.
    pub defer: f64,
    /// How long premiums are paid; `None` is to the end of the cover, or for an annuity the
    /// deferral, or else one premium.
    pub premium_term: Option<f64>,
    /// Time in force.
    pub duration: f64,
    /// When a death benefit is paid.
    pub timing: Timing,
    /// Premiums a year.
    pub frequency: u32,
    /// An annuity's instalments a year.
    pub payments: u32,
    /// The table's name, or `male` or `female`.
    pub table: Option<Arc<str>>,
    /// How many such policies there are.
    pub count: f64,
    /// The second life, if the policy has one.
    pub second_life: Option<SecondLife>,
}

impl PolicyRecord {
    /// One new policy for life, with yearly payments and no deferral.
    pub fn new(plan: Plan, age: f64, sum_assured: f64) -> Self {
        Self {
            plan,
            age,
            sum_assured,
            term: None,
            defer: 0.0,
            premium_term: None,
            duration: 0.0,
            timing: Timing::EndOfYear,
            frequency: 1,
            payments: 1,
            table: None,
            count: 1.0,
            second_life: None,
        }
    }
}
