//! Which inputs may be changed inside a workbook, and over what range.

use super::ranges;
use crate::quantity::node::{Expr, NodeId};
use crate::quantity::{Column, ColumnId, Domain, Quantity, Requirement};
use std::collections::{HashMap, HashSet};

const ANY_NUMBER: Domain = Domain { min: f64::NEG_INFINITY, max: f64::INFINITY, whole: false };

/// What a reader may do with a cell that holds a given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Entry {
    /// The formulas stay right for any value in the domain.
    Input(Domain),
    /// It decided the model's shape, or a figure that has no formula.
    Fixed,
}

/// What the formulas of a workbook require of its givens and input columns.
#[derive(Default)]
pub(crate) struct Requirements {
    fixed: HashSet<NodeId>,
    fixed_columns: HashSet<ColumnId>,
    whole: HashSet<NodeId>,
    whole_columns: HashSet<ColumnId>,
    bounds: HashMap<NodeId, (f64, f64)>,
}

impl Requirements {
    /// Reads every requirement under `roots`, which must stay alive while this is used.
    pub(crate) fn of<'a>(roots: impl IntoIterator<Item = &'a Quantity>) -> Self {
        Self::read(roots, true)
    }

    /// The same without those inside columns, which are many and do not concern a single row's inputs.
    pub(crate) fn short_of_columns<'a>(roots: impl IntoIterator<Item = &'a Quantity>) -> Self {
        Self::read(roots, false)
    }

    fn read<'a>(roots: impl IntoIterator<Item = &'a Quantity>, enters_columns: bool) -> Self {
        let mut found = Self::default();
        let (mut settings, mut whole_numbers) = (Vec::new(), Vec::new());
        let mut pending: Vec<&Quantity> = roots.into_iter().collect();
        let (mut seen, mut seen_columns) = (HashSet::new(), HashSet::new());
        while let Some(quantity) = pending.pop() {
            let Some(expr) = quantity.expr().filter(|_| seen.insert(quantity.id())) else {
                continue;
            };
            match expr {
                Expr::Figure(_, sources) => settings.extend(sources),
                Expr::Requires(requires) => match (&requires.0[1], requires.1) {
                    (setting, Requirement::Fixed) => settings.push(setting),
                    (number, Requirement::Whole) => whole_numbers.push(number),
                    (number, Requirement::Between(min, max)) => {
                        settings.extend(found.narrow(number, min, max).err())
                    }
                },
                _ => {}
            }
            let columns = expr
                .columns()
                .iter()
                .filter(|_| enters_columns)
                .flat_map(|column| [Some(column), column.keys()])
                .flatten();
            pending.extend(
                columns.filter(|column| seen_columns.insert(column.id())).flat_map(Column::cells),
            );
            pending.extend(quantity.operands());
        }
        (found.fixed, found.fixed_columns) = sources(settings, |_| true);
        let may_be_fractional = |expr: &Expr| match expr {
            Expr::Call(function, _) => !function.gives_whole_numbers,
            Expr::Binary(operator, _) => !operator.compares(),
            _ => true,
        };
        (found.whole, found.whole_columns) = sources(whole_numbers, may_be_fractional);
        found
    }

    /// Hands the quantity back if no ranges can be found for its givens, which must then stay fixed.
    fn narrow<'a>(
        &mut self,
        quantity: &'a Quantity,
        min: f64,
        max: f64,
    ) -> Result<(), &'a Quantity> {
        let ranges = match (quantity.core().id(), quantity.core().expr()) {
            (Some(id), Some(Expr::Given(_))) => vec![(id, min, max)],
            _ => ranges::of_givens(quantity, min, max).ok_or(quantity)?,
        };
        for (id, min, max) in ranges {
            let bounds = self.bounds.entry(id).or_insert((min, max));
            *bounds = (bounds.0.max(min), bounds.1.min(max));
        }
        Ok(())
    }

    /// Whether any given or input column is fixed.
    pub(crate) fn fixes_an_input(&self) -> bool {
        !self.fixed.is_empty() || !self.fixed_columns.is_empty()
    }

    pub(crate) fn fixes_a_column(&self) -> bool {
        !self.fixed_columns.is_empty()
    }

    pub(crate) fn fixes(&self, given: &Quantity) -> bool {
        given.core().id().is_some_and(|id| self.fixed.contains(&id))
    }

    /// How the cell that holds a given may be used.
    pub(crate) fn entry(&self, given: &Quantity) -> Entry {
        let given = given.core();
        let (Some(id), Some(Expr::Given(details))) = (given.id(), given.expr()) else {
            return Entry::Fixed;
        };
        let own = details.domain.unwrap_or(ANY_NUMBER);
        let (min, max) = self.bounds.get(&id).copied().unwrap_or((own.min, own.max));
        let whole = own.whole || self.whole.contains(&id);
        if self.fixed.contains(&id) || (whole && given.value().fract() != 0.0) {
            return Entry::Fixed;
        }
        Entry::Input(Domain { min: min.max(own.min), max: max.min(own.max), whole })
    }

    /// How the plain numbers of a column may be used, if they are inputs at all.
    pub(crate) fn column_entry(&self, column: &Column) -> Option<Entry> {
        let own = column.heading().input?;
        let whole = own.whole || self.whole_columns.contains(&column.id());
        let is_fractional = || column.values().iter().any(|value| value.fract().abs() > 0.0);
        if self.fixed_columns.contains(&column.id()) || (whole && is_fractional()) {
            return Some(Entry::Fixed);
        }
        Some(Entry::Input(Domain { whole, ..own }))
    }
}

/// The givens and input columns on which the values of `pending` depend, looking only below what `enter` allows.
fn sources(
    mut pending: Vec<&Quantity>,
    enter: impl Fn(&Expr) -> bool,
) -> (HashSet<NodeId>, HashSet<ColumnId>) {
    let (mut givens, mut columns) = (HashSet::new(), HashSet::new());
    let (mut nodes, mut read_whole) = (HashSet::new(), HashSet::new());
    while let Some(quantity) = pending.pop() {
        let (Some(id), Some(expr)) = (quantity.id(), quantity.expr()) else { continue };
        if !nodes.insert(id) || !enter(expr) {
            continue;
        }
        let read = match expr {
            Expr::Given(_) => {
                givens.insert(id);
                continue;
            }
            Expr::Requires(requires) => {
                pending.push(&requires.0[0]);
                continue;
            }
            Expr::Cell(column, row) => {
                let cell = &column.cells()[*row];
                columns.extend(
                    column.heading().input.filter(|_| cell.is_constant()).map(|_| column.id()),
                );
                pending.push(cell);
                continue;
            }
            Expr::Lookup(column, _) => [Some(column), column.keys()],
            Expr::Total(schedule, position) => [schedule.columns().get(*position), None],
            Expr::Each(column) => [Some(column), None],
            _ => [None, None],
        };
        for column in read.into_iter().flatten().filter(|column| read_whole.insert(column.id())) {
            columns.extend(column.heading().input.map(|_| column.id()));
            pending.extend(column.cells());
        }
        pending.extend(quantity.operands());
    }
    (givens, columns)
}
