//! What a product is given: a record, its bases and expenses, and its numbers as quantities.

use crate::contract::{Expenses, Per, Plan, PolicyRecord};
use crate::error::{Error, Result, ensure};
use crate::quantity::Quantity;
use crate::valuation::Basis;

/// A row of a policy sheet, with what it is valued on.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(crate) record: &'a PolicyRecord,
    pub(crate) basis: &'a Basis,
    /// That of the second life, if there is one.
    pub(crate) second_basis: Option<&'a Basis>,
    pub(crate) expenses: Option<&'a SharedExpenses>,
}

impl Row<'_> {
    /// How a table was closed, if that reaches this policy's values.
    pub(crate) fn closing_note(&self) -> Option<String> {
        let record = self.record;
        let end = Field::Term.of(record).map_or(f64::INFINITY, |term| record.defer + term);
        let last_payment =
            if record.plan == Plan::Annuity { end - 1.0 / f64::from(record.payments) } else { end };
        let note = |basis: &Basis, age: f64| {
            if age + last_payment <= basis.table()?.last_age(age).into() {
                return None;
            }
            basis.life(age).ok()?.notes_until(last_payment).pop()
        };
        note(self.basis, record.age).or_else(|| note(self.second_basis?, Field::Age2.of(record)?))
    }
}

/// Expenses that many policies share, with their rates read once.
#[derive(Clone)]
pub(crate) struct SharedExpenses {
    pub(crate) expenses: Expenses,
    /// In the first year and later; `None` if there is more to the expenses.
    pub(super) rates: Option<[ExpenseRates; 2]>,
}

#[derive(Clone, Copy)]
pub(super) struct ExpenseRates {
    per_policy: f64,
    per_sum: f64,
    pub(super) per_premium: f64,
}

impl ExpenseRates {
    /// What does not depend on the premium.
    pub(super) fn fixed(self, sum_assured: f64) -> f64 {
        self.per_policy + self.per_sum * sum_assured
    }
}

impl From<Expenses> for SharedExpenses {
    fn from(expenses: Expenses) -> Self {
        let named = |rates: [f64; 3]| ExpenseRates {
            per_policy: rates[Per::Policy as usize],
            per_sum: rates[Per::Sum as usize],
            per_premium: rates[Per::Premium as usize],
        };
        Self { rates: expenses.by_year().map(|years| years.map(named)), expenses }
    }
}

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

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { field: None, error }
    }
}

impl Field {
    const ALL: [Field; 8] = [
        Field::Age,
        Field::Age2,
        Field::Term,
        Field::Defer,
        Field::SumAssured,
        Field::PremiumTerm,
        Field::Duration,
        Field::Count,
    ];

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

/// The numbers of a record as quantities: plain ones, or givens that stand in a workbook's cells.
pub(crate) struct Inputs<'a> {
    pub(super) record: &'a PolicyRecord,
    quantities: Vec<(Field, Quantity)>,
}

impl<'a> Inputs<'a> {
    /// `quantity` makes each of the numbers that the record has.
    pub(crate) fn new(
        record: &'a PolicyRecord,
        mut quantity: impl FnMut(Field, f64) -> Quantity,
    ) -> Self {
        let present = |field: Field| Some((field, quantity(field, field.of(record)?)));
        Self { record, quantities: Field::ALL.into_iter().filter_map(present).collect() }
    }

    pub(crate) fn plain(record: &'a PolicyRecord) -> Self {
        Self::new(record, |_, value| value.into())
    }

    /// The number, once it is checked; `None` where it is for life or left to the default.
    pub(crate) fn get(&self, field: Field) -> Result<Option<Quantity>, Fault> {
        field.check(self.record).map_err(field.blamed())?;
        let found = self.quantities.iter().find(|(known, _)| *known == field);
        Ok(found.map(|(_, quantity)| quantity.clone()))
    }

    /// The same, with 0 for a number that the record lacks.
    pub(crate) fn number(&self, field: Field) -> Result<Quantity, Fault> {
        Ok(self.get(field)?.unwrap_or(0.into()))
    }
}
