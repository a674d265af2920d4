//! A row of the policy sheet, before and after it is valued.

use crate::contract::PolicyRecord;
use crate::error::{Error, Result};
use crate::import::{Cell, Role};
use crate::portfolio::product::{Field, Results};

/// The header of the column that says why a row has no results.
pub(crate) const PROBLEM: &str = "problem";

pub(crate) struct ReadRow {
    /// As a spreadsheet shows it.
    pub(crate) number: u32,
    pub(crate) cells: Vec<Cell>,
    pub(crate) policy: Result<PolicyOnBasis>,
}

pub(crate) struct PolicyOnBasis {
    pub(crate) record: PolicyRecord,
    /// The place of its table among those used.
    pub(crate) table: usize,
    /// The same for a second life.
    pub(crate) second_table: Option<usize>,
}

pub(crate) struct ValuedRow {
    pub(crate) number: u32,
    pub(crate) cells: Vec<Cell>,
    pub(crate) outcome: Result<ValuedPolicy>,
    /// Why a policy that was valued has no projected results.
    pub(crate) not_projected: Option<Error>,
}

pub(crate) struct ValuedPolicy {
    pub(crate) record: PolicyRecord,
    pub(crate) table: usize,
    pub(crate) results: Results<f64>,
    /// How its table was closed, if that reaches its values.
    pub(crate) note: Option<String>,
}

impl ValuedRow {
    pub(crate) fn result(&self, name: &str) -> Option<f64> {
        self.outcome.as_ref().ok()?.results.get(name).copied()
    }

    pub(crate) fn problem(&self) -> Option<&Error> {
        self.outcome.as_ref().err().or(self.not_projected.as_ref())
    }
}

/// The columns from which a number can come, the direct one first.
pub(super) fn roles_of(field: Field) -> &'static [Role] {
    match field {
        Field::Age => &[Role::Age, Role::BirthDate],
        Field::Age2 => &[Role::Age2, Role::BirthDate2],
        Field::SumAssured => &[Role::SumAssured],
        Field::Term => &[Role::Term, Role::EndDate],
        Field::Defer => &[Role::Defer],
        Field::PremiumTerm => &[Role::PremiumTerm],
        Field::Duration => &[Role::Duration, Role::IssueDate],
        Field::Count => &[Role::Count],
    }
}
