//! What stands in each row of a page's sheet.
//!
//! The problem, the givens and the working come first, so that a reader changes an input and sees
//! the answer on one screen. Long schedules and whatever only serves the formulas stand below.

use super::survey::{self, Class, Survey};
use super::tables::side_by_side;
use crate::export::xlsx::{
    Address, Block as Grid, Placement, Plot, Requirements, Scope, SheetId, Style,
};
use crate::quantity::node::Expr;
use crate::quantity::{Chart, Column, ColumnId, Quantity, Schedule};
use crate::walkthrough::{Answer, Block, Prose};
use std::collections::{HashMap, HashSet};

/// A longer schedule moves below the working, and so do more steps than this before one result.
const MAX_ROWS_IN_FLOW: usize = 24;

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

pub(super) struct Layout<'a> {
    pub(super) survey: &'a Survey<'a>,
    pub(super) items: Vec<(Address, Item<'a>)>,
    pub(super) grids: Vec<Grid>,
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
        if !survey.givens.is_empty() {
            layout.section("Givens");
            survey.givens.iter().for_each(|given| layout.push(Item::Given(given), 1));
        }
        let mut housed = survey.housed();
        let (schedules, mut steps) = layout.working(&mut housed);
        if !survey.notes.is_empty() {
            layout.section("Notes");
            survey.notes.iter().for_each(|note| layout.push(Item::Note(note.clone()), 1));
        }
        layout.legend(requirements);
        schedules.into_iter().for_each(|schedule| layout.schedule(schedule));
        steps.extend(survey.supporting(&mut housed));
        if !steps.is_empty() {
            layout.section("Supporting steps");
            steps.into_iter().for_each(|step| layout.step(step));
        }
        let shown: HashSet<ColumnId> =
            layout.grids.iter().flat_map(|grid| ids(&grid.columns)).collect();
        let unshown = survey
            .columns
            .iter()
            .filter(|column| !column.group().is_table && !shown.contains(&column.id()));
        for (group, columns) in side_by_side(unshown.copied()) {
            layout.section(&group.title.replace('`', ""));
            layout.grid(Grid::new(layout.end, columns));
        }
        layout.place_rows(placement);
        placement.allow_helpers(layout.end.down(2).right(1));
        layout
    }

    /// Lays out the page's blocks, and returns the schedules and steps that are to stand below.
    fn working(&mut self, housed: &mut HashSet<Class>) -> (Vec<&'a Schedule>, Vec<&'a Quantity>) {
        let (survey, blocks) = (self.survey, &self.survey.page.blocks);
        let (mut schedules, mut steps) = (Vec::new(), Vec::new());
        let listed = blocks
            .iter()
            .filter(|block| matches!(block, Block::Schedule(_)))
            .filter_map(survey::schedule);
        let listed: Vec<_> = listed.map(|schedule| ids(schedule.columns())).collect();
        let mut laid_out = HashSet::new();
        let mut is_after_grid = false;
        for (position, block) in blocks.iter().enumerate() {
            let is_short = |schedule: &Schedule| {
                schedule.rows() <= MAX_ROWS_IN_FLOW && !survey::is_table(schedule)
            };
            let is_grid = matches!(block, Block::Schedule(schedule) if is_short(schedule));
            if position == 0 && !is_grid {
                self.section(if survey.page.id.is_empty() { "Results" } else { "Solution" });
            } else if is_after_grid && !is_grid && !matches!(block, Block::Remark(_)) {
                self.end = self.end.down(1);
            }
            is_after_grid = is_grid || (is_after_grid && matches!(block, Block::Remark(_)));
            if let Block::Check(prose, _) = block {
                self.push(Item::Check(prose), 1);
            }
            for quantity in survey::shown(block) {
                let leading = survey.steps_to(quantity, housed);
                let is_root = leading.iter().any(|step| step.id() == quantity.core().id());
                match leading.len() {
                    0..=MAX_ROWS_IN_FLOW => leading.into_iter().for_each(|step| self.step(step)),
                    _ => steps.extend(leading),
                }
                match block {
                    Block::Answer(answer) => self.push(Item::Answer(answer), 1),
                    _ if is_root => {}
                    _ => self.push(Item::Step(quantity), 1),
                }
            }
            match block {
                Block::Step(prose) => self.push(Item::Prose(prose), 1),
                Block::Remark(text) => self.push(Item::Remark(text), 1),
                Block::Schedule(schedule) if is_grid => self.schedule(schedule),
                Block::Schedule(schedule) => self.push(Item::Pointer(schedule), 1),
                Block::Chart(chart) => self.push(Item::Chart(chart), Plot::ROWS),
                _ => {}
            }
            if let Some(schedule) =
                survey::schedule(block).filter(|schedule| !is_grid && !survey::is_table(schedule))
            {
                let columns = ids(schedule.columns());
                let is_charted_only = !listed.contains(&columns);
                if (is_charted_only || matches!(block, Block::Schedule(_)))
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
        let check = self.survey.class(step).and_then(|class| self.survey.checks.get(&class));
        self.push(check.map_or(Item::Step(step), |check| Item::Root(step, check)), 1);
    }

    fn schedule(&mut self, schedule: &Schedule) {
        self.section(schedule.title());
        let row_names = schedule.row_names().cloned();
        self.grid(Grid { row_names, ..Grid::new(self.end, schedule.columns().to_vec()) });
        for note in schedule.notes().into_iter().filter(|note| !self.survey.notes.contains(note)) {
            self.push(Item::Note(note), 1);
        }
    }

    fn grid(&mut self, grid: Grid) {
        self.end = self.end.down(grid.height());
        self.grids.push(grid);
    }

    fn legend(&mut self, requirements: &Requirements) {
        let survey = self.survey;
        let own_columns = survey.columns.iter().filter(|column| !column.group().is_table);
        let entries = own_columns.filter_map(|column| requirements.column_entry(column));
        let entries = entries.chain(survey.givens.iter().map(|given| requirements.entry(given)));
        let entered: Vec<Style> = entries.map(|entry| entry.style()).collect();
        let styles = [
            (Style::Input, entered.contains(&Style::Input)),
            (Style::Fixed, entered.contains(&Style::Fixed)),
            (Style::Figure, survey.has_figures()),
            (Style::Root, !survey.checks.is_empty()),
            (
                Style::Answer,
                survey.page.blocks.iter().any(|block| matches!(block, Block::Answer(_))),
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
        let mut first_of_class = HashMap::new();
        for (at, item) in &self.items {
            let quantity = match item {
                Item::Given(quantity) | Item::Step(quantity) | Item::Root(quantity, _) => quantity,
                Item::Answer(answer) => &answer.quantity,
                _ => continue,
            };
            let name = match quantity.core().expr() {
                Some(Expr::Given(given)) => Some(&*given.name),
                Some(Expr::Named(_, label)) => label.name.as_deref(),
                _ => None,
            };
            match name {
                Some(name) => placement.put_named(quantity, at.right(1), name, self.scope),
                None => placement.put(quantity, at.right(1)),
            }
            first_of_class.entry(self.survey.class(quantity)).or_insert(quantity);
        }
        for (twin, class) in &self.survey.named {
            if let Some(original) = first_of_class.get(&Some(*class)) {
                placement.share(twin, original);
            }
        }
    }

    /// Gives the page's columns their homes. Call it once the tables have theirs.
    pub(super) fn place_columns(&self, placement: &mut Placement) {
        self.grids.iter().for_each(|grid| grid.place(placement, "", self.scope));
        let mut homed = HashMap::new();
        for (step, class) in
            self.survey.named.iter().filter(|(step, _)| placement.home(step).is_some())
        {
            homed.entry(class).or_insert(step);
        }
        for (twin, class) in &self.survey.named {
            if let Some(original) = homed.get(class) {
                placement.share(twin, original);
            }
        }
    }

    /// The grid that shows a schedule.
    pub(super) fn grid_of(&self, schedule: &Schedule) -> Option<&Grid> {
        self.grids.iter().find(|grid| ids(&grid.columns) == ids(schedule.columns()))
    }
}
