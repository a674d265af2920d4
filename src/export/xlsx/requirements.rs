//! Which inputs may be changed inside a workbook, and over what range.

use super::ranges;
use crate::quantity::node::{Expr, NodeId};
use crate::quantity::summary::{Part, Summaries};
use crate::quantity::{Column, ColumnId, Domain, Quantity, Requirement};
use foldhash::{HashMap, HashSet};

const ANY_NUMBER: Domain = Domain { min: f64::NEG_INFINITY, max: f64::INFINITY, whole: false };

/// What a reader may do with a cell that holds a given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum InputRule {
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

    /// The same without those inside columns, which are many and do not concern a single row's
    /// inputs.
    pub(crate) fn short_of_columns<'a>(roots: impl IntoIterator<Item = &'a Quantity>) -> Self {
        Self::read(roots, false)
    }

    fn read<'a>(roots: impl IntoIterator<Item = &'a Quantity>, enters_columns: bool) -> Self {
        let mut found = Self::default();
        let (mut settings, mut whole_numbers) = (Vec::new(), Vec::new());
        let mut pending: Vec<&Quantity> = roots.into_iter().collect();
        let (mut seen, mut seen_columns) = (HashSet::default(), HashSet::default());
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
            if enters_columns {
                let columns = columns_read(expr).filter(|column| seen_columns.insert(column.id()));
                pending.extend(columns.flat_map(Column::cells));
            }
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

    /// Hands the quantity back if no ranges can be found for its givens, which must then stay
    /// fixed.
    fn narrow<'a>(
        &mut self,
        quantity: &'a Quantity,
        min: f64,
        max: f64,
    ) -> Result<(), &'a Quantity> {
        for (id, min, max) in ranges_of(quantity, min, max).ok_or(quantity)? {
            let bounds = self.bounds.entry(id).or_insert((min, max));
            *bounds = (bounds.0.max(min), bounds.1.min(max));
        }
        Ok(())
    }

    /// Whether any given or input column is fixed.
    pub(crate) fn fixes_an_input(&self) -> bool {
        !self.fixed.is_empty() || !self.fixed_columns.is_empty()
    }

    /// For each of `numbers`, whether it is right only while this given and every input column stay
    /// as they are.
    pub(crate) fn fix_given_or_column(numbers: &[&Quantity], given: &Quantity) -> Vec<bool> {
        let (mut fixing, mut resting) = (Summaries::default(), Summaries::default());
        let is_input = |part: Part| match part {
            Part::Column(column) => column.heading().input.is_some(),
            Part::Number(number) => number.id() == given.core().id() || is_input_cell(number),
        };
        let mut rests_on_input = |setting| {
            resting.of(Part::Number(setting), parts_of_value, |part, below| {
                is_input(part) || below.contains(&true)
            })
        };
        let fixes = |number| {
            fixing.of(Part::Number(number), all_parts, |part, below| {
                below.contains(&true) || settings_of(part).into_iter().any(&mut rests_on_input)
            })
        };
        numbers.iter().copied().map(fixes).collect()
    }

    /// How the cell that holds a given may be used.
    pub(crate) fn entry(&self, given: &Quantity) -> InputRule {
        let given = given.core();
        let (Some(id), Some(Expr::Given(details))) = (given.id(), given.expr()) else {
            return InputRule::Fixed;
        };
        let own = details.domain.unwrap_or(ANY_NUMBER);
        let (min, max) = self.bounds.get(&id).copied().unwrap_or((own.min, own.max));
        let whole = own.whole || self.whole.contains(&id);
        if self.fixed.contains(&id) || (whole && given.value().fract() != 0.0) {
            return InputRule::Fixed;
        }
        InputRule::Input(Domain { min: min.max(own.min), max: max.min(own.max), whole })
    }

    /// How the plain numbers of a column may be used, if they are inputs at all.
    pub(crate) fn column_entry(&self, column: &Column) -> Option<InputRule> {
        let own = column.heading().input?;
        let whole = own.whole || self.whole_columns.contains(&column.id());
        let is_fractional = || column.values().iter().any(|value| value.fract().abs() > 0.0);
        if self.fixed_columns.contains(&column.id()) || (whole && is_fractional()) {
            return Some(InputRule::Fixed);
        }
        Some(InputRule::Input(Domain { whole, ..own }))
    }
}

/// The range for each given that keeps a quantity between two bounds, if there are such ranges.
fn ranges_of(quantity: &Quantity, min: f64, max: f64) -> Option<Vec<(NodeId, f64, f64)>> {
    match (quantity.core().id(), quantity.core().expr()) {
        (Some(id), Some(Expr::Given(_))) => Some(vec![(id, min, max)]),
        _ => ranges::of_givens(quantity, min, max),
    }
}

/// The numbers that a part itself needs to stay as they are.
fn settings_of(part: Part<'_>) -> Vec<&Quantity> {
    let Part::Number(number) = part else { return Vec::new() };
    match number.expr() {
        Some(Expr::Figure(_, sources)) => sources.iter().collect(),
        Some(Expr::Requires(requires)) => match (&requires.0[1], requires.1) {
            (setting, Requirement::Fixed) => vec![setting],
            (bounded, Requirement::Between(min, max)) if ranges_of(bounded, min, max).is_none() => {
                vec![bounded]
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

/// Each with the column of its keys.
fn columns_read(expr: &Expr) -> impl Iterator<Item = &Column> {
    expr.columns().iter().flat_map(|column| [Some(column), column.keys()]).flatten()
}

fn all_parts(part: Part) -> Vec<Part> {
    match part {
        Part::Column(column) => column.cells().iter().map(Part::Number).collect(),
        Part::Number(number) => {
            let columns = number.expr().into_iter().flat_map(columns_read).map(Part::Column);
            number.operands().iter().map(Part::Number).chain(columns).collect()
        }
    }
}

/// Those that decide a part's value. What it only requires does not, nor do other rows of a column.
fn parts_of_value(part: Part) -> Vec<Part> {
    let Part::Number(number) = part else { return all_parts(part) };
    match number.expr() {
        Some(Expr::Requires(requires)) => vec![Part::Number(&requires.0[0])],
        Some(Expr::Cell(column, row)) => vec![Part::Number(&column.cells()[*row])],
        Some(Expr::Total(schedule, position)) => {
            schedule.columns().get(*position).map(Part::Column).into_iter().collect()
        }
        Some(Expr::Each(column)) => vec![Part::Column(column)],
        _ => all_parts(part),
    }
}

/// Whether it is a plain number in a column of inputs.
fn is_input_cell(number: &Quantity) -> bool {
    let Some(Expr::Cell(column, row)) = number.expr() else { return false };
    column.heading().input.is_some() && column.cells()[*row].is_constant()
}

/// The givens and input columns on which the values of `numbers` depend, looking only below what
/// `enter` allows.
fn sources(
    numbers: Vec<&Quantity>,
    enter: impl Fn(&Expr) -> bool,
) -> (HashSet<NodeId>, HashSet<ColumnId>) {
    let (mut givens, mut columns) = (HashSet::default(), HashSet::default());
    let (mut nodes, mut read_whole) = (HashSet::default(), HashSet::default());
    let mut pending: Vec<Part> = numbers.into_iter().map(Part::Number).collect();
    while let Some(part) = pending.pop() {
        match part {
            Part::Column(column) if read_whole.insert(column.id()) => {
                columns.extend(column.heading().input.map(|_| column.id()));
            }
            Part::Number(number)
                if let (Some(id), Some(expr)) = (number.id(), number.expr())
                    && nodes.insert(id)
                    && enter(expr) =>
            {
                match expr {
                    Expr::Given(_) => givens.extend([id]),
                    Expr::Cell(column, _) if is_input_cell(number) => columns.extend([column.id()]),
                    _ => {}
                }
            }
            _ => continue,
        }
        pending.extend(parts_of_value(part));
    }
    (givens, columns)
}
