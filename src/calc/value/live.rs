//! A row's numbers as the inputs of a workbook, so that its results can be formulas in them.

use super::row::{ReadRow, roles_of};
use crate::contract::PolicyRecord;
use crate::import::{Cell, PolicyLayout, Role};
use crate::portfolio::product::{Field, Inputs, Liveness, Results};
use crate::quantity::{Domain, Given, GivenKind, Quantity, Real};

const LONGEST_TERM: f64 = 200.0;

/// A row's results with their working.
pub(crate) struct Working {
    pub(crate) results: Results<Quantity>,
    pub(crate) liveness: Liveness,
    pub(crate) inputs: Vec<InputCell>,
}

/// A number of a row that the formulas read.
pub(crate) struct InputCell {
    pub(crate) field: Field,
    pub(crate) given: Quantity,
    /// The input column that holds just this number. Without one it needs a working column.
    pub(crate) column: Option<usize>,
}

/// What holds for the whole sheet, so that the formulas down a column are alike.
pub(crate) struct LiveInputs {
    has_part_years: bool,
    /// Whether some policy is in force, or could be made so by an edit.
    pub(crate) has_durations: bool,
    /// Whether the column of sums assured is in other units, or holds text.
    pub(crate) converts_sums: bool,
}

impl LiveInputs {
    pub(super) fn of(rows: &[ReadRow], layout: &PolicyLayout) -> Self {
        let policies =
            || rows.iter().filter_map(|row| Some((&row.cells, &row.policy.as_ref().ok()?.record)));
        Self {
            has_part_years: policies().any(|(_, record)| !record.duration.is_whole()),
            has_durations: layout.position(Role::Duration).is_some()
                || policies().any(|(_, record)| record.duration > 0.0),
            converts_sums: policies().any(|(cells, record)| {
                direct_column(layout, cells, Field::SumAssured, record.sum_assured).is_none()
            }),
        }
    }

    /// The record's numbers as givens, and where each stands.
    pub(super) fn givens<'a>(
        &self,
        record: &'a PolicyRecord,
        cells: &[Cell],
        layout: &PolicyLayout,
    ) -> (Inputs<'a>, Vec<InputCell>) {
        let mut input_cells = Vec::new();
        let inputs = Inputs::new(record, |field, value| {
            let column = direct_column(layout, cells, field, value);
            let column = match field {
                Field::Defer if column.is_none() && value == 0.0 => return value.into(),
                Field::Duration if !self.has_durations => return value.into(),
                Field::SumAssured if self.converts_sums => None,
                _ => column,
            };
            let domain = Some(self.domain(field, value));
            let given = Given { domain, ..Given::new(field.name(), GivenKind::Input) };
            let given = given.with_value(value);
            input_cells.push(InputCell { field, given: given.clone(), column });
            given
        });
        (inputs, input_cells)
    }

    /// The values to which a number may be changed.
    fn domain(&self, field: Field, value: f64) -> Domain {
        let whole = value.is_whole() && !(field == Field::Duration && self.has_part_years);
        let max = value.max(LONGEST_TERM);
        match field {
            Field::SumAssured | Field::Count => {
                Domain { min: 0.0, max: f64::INFINITY, whole: false }
            }
            Field::Term | Field::PremiumTerm => Domain { min: value.min(1.0), max, whole },
            _ => Domain { min: 0.0, max, whole },
        }
    }
}

/// The input column whose cell holds just this number.
fn direct_column(layout: &PolicyLayout, cells: &[Cell], field: Field, value: f64) -> Option<usize> {
    let is_direct = |position: &usize| match &cells[*position] {
        Cell::Number(number) => *number == value,
        // A blank counts as 0 in a formula too.
        Cell::Empty => value == 0.0 && field == Field::Duration,
        _ => false,
    };
    layout.position(roles_of(field)[0]).filter(is_direct)
}
