//! From a row of a policy sheet to a priced policy with its working.

use crate::contract::{Expenses, Plan, Policy, PolicyRecord};
use crate::error::{Error, Result, ensure};
use crate::quantity::Quantity;
use crate::valuation::{Basis, PricedPolicy, Valuation};

/// The numbers of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Field {
    Age,
    Age2,
    SumAssured,
    Term,
    Defer,
    PremiumTerm,
    Duration,
    Count,
}

/// Why a record cannot be valued, with the number that is to blame.
pub(crate) struct Fault {
    pub(crate) field: Option<Field>,
    pub(crate) error: Error,
}

impl Field {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Field::Age => "age",
            Field::Age2 => "age_2",
            Field::SumAssured => "sum_assured",
            Field::Term => "term",
            Field::Defer => "defer",
            Field::PremiumTerm => "premium_term",
            Field::Duration => "duration",
            Field::Count => "count",
        }
    }

    /// The record's number; `None` where it is for life or left to the default.
    pub(crate) fn of(self, record: &PolicyRecord) -> Option<f64> {
        match self {
            Field::Age => Some(record.age),
            Field::Age2 => record.second_life.as_ref().map(|second| second.age),
            Field::SumAssured => Some(record.sum_assured),
            Field::Term => record.term.filter(|_| record.plan != Plan::WholeLife),
            Field::Defer => Some(record.defer),
            Field::PremiumTerm => record.premium_term,
            Field::Duration => Some(record.duration),
            Field::Count => Some(record.count),
        }
    }

    pub(super) fn blamed(self) -> impl Fn(Error) -> Fault {
        move |error| Fault { field: Some(self), error }
    }

    fn check(self, record: &PolicyRecord) -> Result<()> {
        let (Some(value), name) = (self.of(record), self.name()) else { return Ok(()) };
        match self {
            Field::Term | Field::PremiumTerm => {
                ensure!(
                    value > 0.0 && value.is_finite(),
                    "{name} is {value}; it must be above 0, or blank"
                );
            }
            _ => ensure!(
                value >= 0.0 && value.is_finite(),
                "{name} is {value}; it must be 0 or more"
            ),
        }
        Ok(())
    }
}

/// A record whose numbers are quantities: plain ones, or givens that stand in a workbook's cells.
pub(crate) struct Terms<'a, F: Fn(Field, f64) -> Quantity> {
    pub(crate) record: &'a PolicyRecord,
    pub(crate) quantity: F,
}

impl<F: Fn(Field, f64) -> Quantity> Terms<'_, F> {
    fn get(&self, field: Field) -> Result<Option<Quantity>, Fault> {
        field.check(self.record).map_err(field.blamed())?;
        Ok(field.of(self.record).map(|value| (self.quantity)(field, value)))
    }

    pub(super) fn number(&self, field: Field) -> Result<Quantity, Fault> {
        Ok(self.get(field)?.unwrap_or(0.into()))
    }

    pub(crate) fn price(
        &self,
        basis: &Basis,
        expenses: Option<&Expenses>,
    ) -> Result<PricedPolicy, Fault> {
        let record = self.record;
        if record.second_life.is_some() {
            let error = Error::invalid(
                "a policy on two lives needs a basis for each; use `value_two_lives`",
            );
            return Err(Fault { field: None, error });
        }
        let life = basis.life(self.number(Field::Age)?).map_err(Field::Age.blamed())?;
        let policy = expenses.into_iter().fold(self.policy()?, Policy::expenses);
        life.price(policy).map_err(|error| Fault {
            field: record.premium_term.map(|_| Field::PremiumTerm),
            error,
        })
    }

    pub(super) fn policy(&self) -> Result<Policy, Fault> {
        let record = self.record;
        Field::Count.check(record).map_err(Field::Count.blamed())?;
        let unit = record.plan.benefits(self.get(Field::Term)?, record.timing, record.payments);
        let benefits = unit.map_err(Field::Term.blamed())?.defer(self.number(Field::Defer)?);
        let policy = Policy::new(benefits * self.number(Field::SumAssured)?)
            .premiums_per_year(record.frequency);
        Ok(self.get(Field::PremiumTerm)?.into_iter().fold(policy, Policy::premium_term))
    }

    pub(crate) fn reserve(&self, valuation: &Valuation) -> Result<Quantity, Fault> {
        valuation.reserve(self.number(Field::Duration)?).map_err(Field::Duration.blamed())
    }
}

impl PolicyRecord {
    pub(crate) fn terms(&self) -> Terms<'_, impl Fn(Field, f64) -> Quantity> {
        Terms { record: self, quantity: |_, value: f64| value.into() }
    }
}

impl Basis {
    /// Prices a row of a policy sheet on this basis, with its working.
    pub fn price_record(&self, record: &PolicyRecord) -> Result<PricedPolicy> {
        record.terms().price(self, None).map_err(|fault| fault.error)
    }

    /// The same, with expenses.
    pub fn price_record_with(
        &self,
        record: &PolicyRecord,
        expenses: &Expenses,
    ) -> Result<PricedPolicy> {
        record.terms().price(self, Some(expenses)).map_err(|fault| fault.error)
    }
}
