//! What stands in each row of a page's sheet.
//!
//! The problem, the givens and the working come first, so that a reader changes an input and sees
//! the answer on one screen. Long schedules and whatever only serves the formulas stand below.

use super::survey::{self, Survey};
use super::tables::side_by_side;
use crate::export::xlsx::{
    Address, ColumnBlock, Placed, Placement, Plot, Requirements, Scope, SheetId, Style,
};
use crate::quantity::node::Expr;
use crate::quantity::{Chart, Column, ColumnId, Quantity, Schedule};
use crate::walkthrough::{Answer, PagePart, Prose};
use std::collections::HashSet;

/// A longer schedule moves below the working, and so do more steps than this before one result.
const MAX_ROWS_IN_FLOW: usize = 24;
/// Nobody reads more steps behind a grid than this, so they stand side by side without labels.
const MAX_SUPPORTING_ROWS: usize = 200;
const HELPER_COLUMNS: usize = 10;

pub(super) enum Item<'a> {
    Section(String),
    Prose(&'a Prose),
    /// Says what a check compares.
    Check(&'a Prose),
    Note(String),
    /// A remark on the book's figures, which holds only for the book's givens.
    Remark(&'a str),
    Given(&'a Quantity),
    Step(&'a Quantity),
    Root(&'a Quantity, &'a Quantity),
    Answer(&'a Answer),
    /// Points to a schedule that stands elsewhere.
    Pointer(&'a Schedule),
    Chart(&'a Chart),
    Legend(Vec<Style>),
}

impl<'a> Item<'a> {
    /// What the row holds in its column of values.
    pub(super) fn quantity(&self) -> Option<&'a Quantity> {
        match *self {
            Item::Given(quantity) | Item::Step(quantity) | Item::Root(quantity, _) => {
                Some(quantity)
            }
            Item::Answer(answer) => Some(&answer.quantity),
            _ => None,
        }
    }
}

pub(super) struct Layout<'a> {
    pub(super) survey: &'a Survey<'a>,
    pub(super) items: Vec<(Address, Item<'a>)>,
    pub(super) grids: Vec<ColumnBlock>,
    /// The start of the first free row.
    pub(super) end: Address,
    scope: Scope,
}

fn ids(columns: &[Column]) -> Vec<ColumnId> {
    columns.iter().map(Column::id).collect()
}

impl<'a> Layout<'a> {
    /// Lays the page out, and gives its givens and steps their homes.
    pub(super) fn new(
        survey: &'a Survey<'a>,
        sheet: SheetId,
        scope: Scope,
        requirements: &Requirements,
        placement: &mut Placement,
    ) -> Self {
        let mut layout = Self {
            survey,
            items: Vec::new(),
            grids: Vec::new(),
            end: sheet.at(
                if survey.page.title.is_empty() || survey.page.id.is_empty() { 2 } else { 3 },
                0,
            ),
            scope,
        };
        let page = survey.page;
        if !page.problem.0.is_empty() {
            layout.section("Problem");
            layout.push(Item::Prose(&page.problem), 1);
        }
        if !survey.steps.givens.is_empty() {
            layout.section("Givens");
            survey.steps.givens.iter().for_each(|given| layout.push(Item::Given(given), 1));
        }
        let mut placed = survey.placed();
        let (schedules, mut steps) = layout.working(&mut placed);
        if !survey.steps.notes.is_empty() {
            layout.section("Notes");
            survey.steps.notes.iter().for_each(|note| layout.push(Item::Note(note.clone()), 1));
        }
        layout.legend(requirements);
        for schedule in survey.calls.grids.iter().chain(schedules) {
            layout.schedule(schedule);
        }
        let supporting = survey.steps.supporting(&mut placed);
        let is_too_many = page.id.is_empty() && supporting.len() > MAX_SUPPORTING_ROWS;
        let (set_aside, in_rows): (Vec<&Quantity>, Vec<&Quantity>) = supporting
            .into_iter()
            .partition(|step| is_too_many && survey.steps.check_of(step).is_none());
        steps.extend(in_rows);
        if !steps.is_empty() {
            layout.section("Supporting steps");
            steps.into_iter().for_each(|step| layout.step(step));
        }
        let shown: HashSet<ColumnId> =
            layout.grids.iter().flat_map(|grid| ids(&grid.columns)).collect();
        let unshown = survey
            .steps
            .columns
            .iter()
            .filter(|column| !column.group().is_table && !shown.contains(&column.id()));
        for (group, columns) in side_by_side(unshown.copied()) {
            layout.section(&group.title.replace('`', ""));
            layout.grid(ColumnBlock::new(layout.end, columns));
        }
        layout.place_rows(placement);
        placement.allow_helpers(layout.end.down(2).right(1), HELPER_COLUMNS);
        for step in set_aside {
            placement.set_aside(sheet, step);
            survey.steps.share_home(step, placement);
        }
        layout
    }

    /// Lays out the page's blocks, and returns the schedules and steps that are to stand below.
    fn working(&mut self, placed: &mut Placed) -> (Vec<&'a Schedule>, Vec<&'a Quantity>) {
        let (survey, blocks) = (self.survey, &self.survey.page.blocks);
        let (mut schedules, mut steps) = (Vec::new(), Vec::new());
        let listed = blocks
            .iter()
            .filter(|block| matches!(block, PagePart::Schedule(_)))
            .filter_map(survey::schedule);
        let listed: Vec<_> = listed.map(|schedule| ids(schedule.columns())).collect();
        let mut laid_out = HashSet::new();
        let mut is_after_grid = false;
        for (position, block) in blocks.iter().enumerate() {
            let is_short = |schedule: &Schedule| {
                schedule.rows() <= MAX_ROWS_IN_FLOW && !survey::is_table(schedule)
            };
            let is_grid = matches!(block, PagePart::Schedule(schedule) if is_short(schedule));
            if position == 0 && !is_grid {
                self.section(if survey.page.id.is_empty() { "Results" } else { "Solution" });
            } else if is_after_grid && !is_grid && !matches!(block, PagePart::Remark(_)) {
                self.end = self.end.down(1);
            }
            is_after_grid = is_grid || (is_after_grid && matches!(block, PagePart::Remark(_)));
            if let PagePart::Check(prose, _) = block {
                self.push(Item::Check(prose), 1);
            }
            for quantity in survey::shown(block) {
                let leading = if survey.is_in_column_of_calls(quantity) {
                    Vec::new()
                } else {
                    survey.steps.leading_to(quantity, placed)
                };
                let is_root = leading.iter().any(|step| step.id() == quantity.core().id());
                match leading.len() {
                    0..=MAX_ROWS_IN_FLOW => leading.into_iter().for_each(|step| self.step(step)),
                    _ => steps.extend(leading),
                }
                match block {
                    PagePart::Answer(answer) => self.push(Item::Answer(answer), 1),
                    _ if is_root => {}
                    _ => self.push(Item::Step(quantity), 1),
                }
            }
            match block {
                PagePart::Step(prose) => self.push(Item::Prose(prose), 1),
                PagePart::Remark(text) => self.push(Item::Remark(text), 1),
                PagePart::Schedule(schedule) if is_grid => self.schedule(schedule),
                PagePart::Schedule(schedule) => self.push(Item::Pointer(schedule), 1),
                PagePart::Chart(chart) => self.push(Item::Chart(chart), Plot::ROWS),
                _ => {}
            }
            if let Some(schedule) =
                survey::schedule(block).filter(|schedule| !is_grid && !survey::is_table(schedule))
            {
                let columns = ids(schedule.columns());
                let is_charted_only = !listed.contains(&columns);
                if (is_charted_only || matches!(block, PagePart::Schedule(_)))
                    && laid_out.insert(columns)
                {
                    schedules.push(schedule);
                }
            }
        }
        (schedules, steps)
    }

    fn push(&mut self, item: Item<'a>, rows: usize) {
        self.items.push((self.end, item));
        self.end = self.end.down(rows);
    }

    fn section(&mut self, title: &str) {
        self.end = self.end.down(usize::from(!self.items.is_empty()));
        self.push(Item::Section(title.to_owned()), 1);
    }

    fn step(&mut self, step: &'a Quantity) {
        let check = self.survey.steps.check_of(step);
        self.push(check.map_or(Item::Step(step), |check| Item::Root(step, check)), 1);
    }

    fn schedule(&mut self, schedule: &Schedule) {
        self.section(schedule.title());
        let row_names = schedule.row_names().cloned();
        self.grid(ColumnBlock {
            row_names,
            ..ColumnBlock::new(self.end, schedule.columns().to_vec())
        });
        for note in
            schedule.notes().into_iter().filter(|note| !self.survey.steps.notes.contains(note))
        {
            self.push(Item::Note(note), 1);
        }
    }

    fn grid(&mut self, grid: ColumnBlock) {
        self.end = self.end.down(grid.height());
        self.grids.push(grid);
    }

    fn legend(&mut self, requirements: &Requirements) {
        let survey = self.survey;
        let own_columns = survey.steps.columns.iter().filter(|column| !column.group().is_table);
        let entries = own_columns.filter_map(|column| requirements.column_entry(column));
        let entries =
            entries.chain(survey.steps.givens.iter().map(|given| requirements.entry(given)));
        let entered: Vec<Style> = entries.map(|entry| entry.style()).collect();
        let styles = [
            (Style::Input, entered.contains(&Style::Input)),
            (Style::Fixed, entered.contains(&Style::Fixed)),
            (Style::Figure, survey.steps.has_figures()),
            (Style::Root, survey.steps.has_roots()),
            (
                Style::Answer,
                survey.page.blocks.iter().any(|block| matches!(block, PagePart::Answer(_))),
            ),
        ];
        let styles: Vec<Style> =
            styles.into_iter().filter_map(|(style, is_used)| is_used.then_some(style)).collect();
        if !styles.is_empty() {
            self.section("Key");
            let rows = styles.len();
            self.push(Item::Legend(styles), rows);
            let has_ages = |(_, item): &(_, Item)| {
                matches!(item, Item::Step(step) if step.label().is_some_and(|label| {
                    label.name.is_none() && label.symbol.text.contains(|letter: char| letter.is_ascii_digit())
                }))
            };
            if entered.contains(&Style::Input) && self.items.iter().any(has_ages) {
                self.push(
                    Item::Note(
                        "Symbols keep the ages and terms with which this sheet was made.".into(),
                    ),
                    1,
                );
            }
        }
    }

    /// Givens take their names first, so that a step of the same name is the one to be numbered.
    fn place_rows(&self, placement: &mut Placement) {
        let steps = &self.survey.steps;
        let rows =
            || self.items.iter().filter_map(|(at, item)| Some((at.right(1), item.quantity()?)));
        for (at, quantity) in rows() {
            let name = match quantity.core().expr() {
                Some(Expr::Given(given)) => Some(&*given.name),
                Some(Expr::Named(_, label)) => label.name.as_deref(),
                _ => None,
            };
            match name {
                Some(name) => placement.put_named(quantity, at, name, self.scope),
                None if self.survey.is_in_column_of_calls(quantity) => {}
                None => placement.put(quantity, at),
            }
        }
        rows().for_each(|(_, quantity)| steps.share_home(quantity, placement));
    }

    /// Gives the page's columns their homes. Call it once the tables have theirs.
    pub(super) fn place_columns(&self, placement: &mut Placement) {
        let calls = self.survey.calls;
        // A function's own column holds its formulas, and any other grid refers to that.
        let of_functions = calls.grids.iter().filter_map(|grid| self.grid_of(grid));
        for grid in of_functions.chain(&self.grids) {
            grid.place(placement, "", self.scope);
        }
        for (argument, key) in &calls.keys_of_arguments {
            placement.share(argument, key);
        }
        self.survey.steps.share_all_homes(placement);
    }

    /// The grid that shows a schedule.
    pub(super) fn grid_of(&self, schedule: &Schedule) -> Option<&ColumnBlock> {
        self.grids.iter().find(|grid| ids(&grid.columns) == ids(schedule.columns()))
    }
}
