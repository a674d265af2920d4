//! The built-in products, as a program calls them on one record.

use super::look_ups;
use super::row::{Inputs, Row, SharedExpenses};
use super::standard::PolicyValues;
use crate::contract::{Expenses, PolicyRecord};
use crate::error::{Result, ensure};
use crate::valuation::{Basis, PricedPolicy};

impl Basis {
    /// Prices a row of a policy sheet on this basis, with its working.
    ///
    /// # Errors
    ///
    /// If a number of the row is out of range, an endowment has no term, premiums outlast the
    /// cover, the age is outside the table, or the row has a second life.
    pub fn price_record(&self, record: &PolicyRecord) -> Result<PricedPolicy> {
        price(&self.row(record, None))
    }

    /// The same, with expenses.
    ///
    /// # Errors
    ///
    /// As for [`price_record`](Self::price_record), and if an expense is negative or the expenses
    /// take the whole premium.
    pub fn price_record_with(
        &self,
        record: &PolicyRecord,
        expenses: &Expenses,
    ) -> Result<PricedPolicy> {
        price(&self.row(record, Some(&expenses.clone().into())))
    }

    /// The values of a row of a policy sheet, without their working. They are the numbers of
    /// [`Basis::price_record`], found far faster.
    ///
    /// # Errors
    ///
    /// As for [`price_record`](Self::price_record), and if the policy cannot be in force at its
    /// duration.
    #[inline]
    pub fn value_record(&self, record: &PolicyRecord) -> Result<PolicyValues> {
        self.row(record, None).policy_values()
    }

    /// The same, with the gross premium and the gross reserve for these expenses.
    ///
    /// # Errors
    ///
    /// As for [`value_record`](Self::value_record) and
    /// [`price_record_with`](Self::price_record_with).
    pub fn value_record_with(
        &self,
        record: &PolicyRecord,
        expenses: &Expenses,
    ) -> Result<PolicyValues> {
        self.row(record, Some(&expenses.clone().into())).policy_values()
    }

    /// The values of a row of a policy sheet that has a second life, who is on the basis `second`.
    /// The reserves are those for when both are alive.
    ///
    /// # Errors
    ///
    /// If the row has no second life, the bases differ in their flat rate of interest, or a
    /// reversionary policy pays on death; and as for one life.
    pub fn value_two_lives(
        &self,
        second: &Basis,
        record: &PolicyRecord,
        expenses: Option<&Expenses>,
    ) -> Result<PolicyValues> {
        let rates = [self, second].map(|basis| basis.interest().i().map(|i| i.value()).ok());
        ensure!(
            rates[0].is_some() && rates[0] == rates[1],
            "the two bases must have the same flat rate of interest"
        );
        let expenses = expenses.cloned().map(SharedExpenses::from);
        Row { second_basis: Some(second), ..self.row(record, expenses.as_ref()) }.policy_values()
    }

    /// A record of one life on this basis.
    #[inline]
    pub(crate) fn row<'a>(
        &'a self,
        record: &'a PolicyRecord,
        expenses: Option<&'a SharedExpenses>,
    ) -> Row<'a> {
        Row { record, basis: self, second_basis: None, expenses }
    }
}

fn price(row: &Row) -> Result<PricedPolicy> {
    row.record.plan.price(row, &Inputs::plain(row.record)).map_err(|fault| fault.error)
}

impl Row<'_> {
    #[inline(always)]
    pub(in crate::portfolio) fn policy_values(self) -> Result<PolicyValues> {
        // Apart from the rest, the commonest case keeps all its numbers in registers.
        match look_ups::by_whole_years(&self) {
            Some(results) => Ok(results.values()),
            None => other_policy_values(self.record, self.basis, self.second_basis, self.expenses),
        }
    }
}

/// It takes a row in parts, so that the commonest case need not put one in memory.
#[inline(never)]
fn other_policy_values(
    record: &PolicyRecord,
    basis: &Basis,
    second_basis: Option<&Basis>,
    expenses: Option<&SharedExpenses>,
) -> Result<PolicyValues> {
    let results = record.plan.standard_values(&Row { record, basis, second_basis, expenses });
    results.map(|results| results.values()).map_err(|fault| fault.error)
}
