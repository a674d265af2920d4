//! What one page's formulas need: its givens, its steps, and the columns that they read.

use crate::export::xlsx::{Placed, Steps};
use crate::quantity::{CallGrids, Column, ColumnId, Quantity, Schedule};
use crate::walkthrough::{PagePart, Walkthrough};
use foldhash::HashSet;

pub(super) struct Survey<'a> {
    pub(super) page: &'a Walkthrough,
    /// The columns of the users' functions that the page calls.
    pub(super) calls: &'a CallGrids,
    pub(super) steps: Steps<'a>,
}

/// The quantities that a part shows, each in a cell of its own.
pub(super) fn shown(part: &PagePart) -> &[Quantity] {
    match part {
        PagePart::Working(quantity) => std::slice::from_ref(quantity),
        PagePart::Answer(answer) => std::slice::from_ref(&answer.quantity),
        PagePart::Check(_, pair) => pair,
        _ => &[],
    }
}

pub(super) fn schedule(part: &PagePart) -> Option<&Schedule> {
    match part {
        PagePart::Schedule(schedule) => Some(schedule),
        PagePart::Chart(chart) => Some(&chart.schedule),
        _ => None,
    }
}

/// Whether the schedule is just a view of a table, which has a sheet of its own.
pub(super) fn is_table(schedule: &Schedule) -> bool {
    let columns = schedule.columns();
    !columns.is_empty()
        && schedule.row_names().is_none()
        && columns.iter().all(|column| column.group().is_table)
}

fn columns(page: &Walkthrough) -> impl Iterator<Item = &Column> {
    page.blocks.iter().filter_map(schedule).flat_map(Schedule::columns)
}

/// Everything on the page from which its formulas and their requirements can be reached.
pub(super) fn roots(page: &Walkthrough) -> Vec<&Quantity> {
    let cells = columns(page).flat_map(Column::cells);
    page.blocks.iter().flat_map(shown).chain(cells).chain(&page.conditions).collect()
}

/// The grids of the calls under a page, other than those that it shows whole by itself.
pub(super) fn calls_under(page: &Walkthrough) -> CallGrids {
    let cell_ids = |column: &Column| {
        let filled = column.cells().iter().filter_map(|cell| cell.core().id());
        filled.collect::<HashSet<_>>()
    };
    let mut calls = CallGrids::under(roots(page));
    if !calls.grids.is_empty() {
        let on_page: Vec<_> = columns(page).map(cell_ids).collect();
        let is_on_page = |column: &Column| on_page.contains(&cell_ids(column));
        calls.grids.retain(|grid| !grid.columns().iter().all(is_on_page));
    }
    calls
}

impl<'a> Survey<'a> {
    /// `known_columns` are those that earlier pages have read, and gains this page's.
    pub(super) fn of(
        page: &'a Walkthrough,
        calls: &'a CallGrids,
        has_implicit_inputs: bool,
        known_columns: &mut HashSet<ColumnId>,
    ) -> Self {
        let mut steps = Steps::default();
        steps.known_columns = std::mem::take(known_columns);
        if has_implicit_inputs {
            steps.allow_implicit_inputs(roots(page));
        }
        let declared = page.givens.iter().map(|given| &given.quantity);
        for quantity in declared.chain(page.blocks.iter().flat_map(shown)) {
            steps.add(quantity);
        }
        for column in columns(page).chain(calls.grids.iter().flat_map(Schedule::columns)) {
            steps.add_column(column);
        }
        steps.complete();
        *known_columns = std::mem::take(&mut steps.known_columns);
        Self { page, calls, steps }
    }

    /// Whether there is more to the page than tables.
    pub(super) fn needs_sheet(&self) -> bool {
        let is_table = |part: &PagePart| matches!(part, PagePart::Schedule(grid) if is_table(grid));
        !self.page.id.is_empty()
            || !self.page.problem.0.is_empty()
            || !self.page.blocks.iter().all(is_table)
            || !self.steps.givens.is_empty()
            || !self.steps.supporting(&mut Placed::default()).is_empty()
            || self.steps.columns.iter().any(|column| !column.group().is_table)
    }

    /// Whether it is a call that is worked out in its function's column, like its neighbours.
    pub(super) fn is_in_column_of_calls(&self, quantity: &Quantity) -> bool {
        quantity.as_call().is_some() && self.steps.is_cell_of_column(quantity)
    }

    /// The steps that the page shows in rows of their own.
    pub(super) fn placed(&self) -> Placed {
        let mut placed = Placed::default();
        for result in self.page.blocks.iter().flat_map(shown) {
            self.steps.mark_shown(result, &mut placed);
        }
        placed
    }
}
