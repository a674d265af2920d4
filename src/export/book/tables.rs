//! Life tables, each on a sheet of its own however many pages read it.

use super::survey::{self, Survey};
use crate::error::Result;
use crate::export::xlsx::{Block as Grid, Placement, Requirements, Scope, Sheet, SheetId, Style};
use crate::quantity::{Column, Group};
use std::sync::Arc;

/// How much of a table's title goes into the names of its columns.
const MAX_PREFIX: usize = 12;

pub(super) struct Tables(Vec<Table>);

struct Table {
    title: String,
    notes: Vec<String>,
    grid: Grid,
}

/// The columns by group, each group in its own order with the keys of its rows on the left.
pub(super) fn side_by_side<'a>(
    columns: impl Iterator<Item = &'a Column>,
) -> Vec<(&'a Group, Vec<Column>)> {
    let mut groups: Vec<(&Group, Vec<Column>)> = Vec::new();
    for column in columns {
        match groups.iter_mut().find(|(group, _)| std::ptr::eq(*group, &**column.group())) {
            Some((_, members)) => members.push(column.clone()),
            None => groups.push((column.group(), vec![column.clone()])),
        }
    }
    for (_, members) in &mut groups {
        members.sort_by_key(Column::position);
        for keys in members.clone().iter().rev().filter_map(Column::keys) {
            if members.iter().all(|member| member.id() != keys.id()) {
                members.insert(0, keys.clone());
            }
        }
    }
    groups
}

impl Tables {
    /// Each sheet is named by `lead` and the table's title.
    pub(super) fn place(surveys: &[Survey], lead: &str, placement: &mut Placement) -> Self {
        let columns = surveys
            .iter()
            .flat_map(|survey| &survey.columns)
            .filter(|column| column.group().is_table);
        let shown =
            || surveys.iter().flat_map(|survey| &survey.page.blocks).filter_map(survey::schedule);
        let tables = side_by_side(columns.copied()).into_iter().map(|(group, columns)| {
            let is_of_group = |column: &Column| std::ptr::eq(Arc::as_ptr(column.group()), group);
            let view = shown().find(|schedule| {
                survey::is_table(schedule) && schedule.columns().iter().any(is_of_group)
            });
            let notes = view.map(|schedule| schedule.notes()).unwrap_or_default();
            let grid = Grid::new(
                placement
                    .add_sheet(format!("{lead} {}", group.title).trim())
                    .at(2 + notes.len() as u32, 0),
                columns,
            );
            grid.place(placement, &prefix(&group.title), Scope::Workbook);
            placement.allow_helpers(grid.corner.down(grid.height() + 2));
            Table { title: format!("Life table: {}", group.title), notes, grid }
        });
        Self(tables.collect())
    }

    pub(super) fn sheets(&self) -> impl Iterator<Item = (SheetId, &str)> {
        self.0.iter().map(|table| (table.grid.corner.sheet, table.title.as_str()))
    }

    pub(super) fn write(
        &self,
        placement: &mut Placement,
        requirements: &Requirements,
    ) -> Result<Vec<Sheet>> {
        self.0.iter().map(|table| table.write(placement, requirements)).collect()
    }
}

impl Table {
    fn write(&self, placement: &mut Placement, requirements: &Requirements) -> Result<Sheet> {
        let Self { title, notes, grid } = self;
        let (id, first_row) = (grid.corner.sheet, grid.corner.down(grid.header_rows()).row);
        let mut sheet = Sheet::new(placement, id)?;
        sheet.text(id.at(0, 0), title, Style::Title)?;
        for (row, note) in notes.iter().enumerate() {
            sheet.text(id.at(2, 0).down(row), note, Style::Note)?;
        }
        let used = grid.write(&mut sheet, placement, requirements)?;
        let legends = [Style::Input, Style::Fixed, Style::Figure]
            .into_iter()
            .filter(|style| used.contains(style));
        sheet.legend(id.at(1, 0), &legends.take(1).collect::<Vec<_>>())?;
        if sheet.helpers(placement)? > 0 {
            sheet.text(
                grid.corner.down(grid.height() + 1),
                "Parts of long formulas",
                Style::Section,
            )?;
        }
        let last = id.at(0, 0).right(grid.width().max(2) - 1).col;
        sheet
            .worksheet
            .set_column_range_width(0, last, Grid::COLUMN_WIDTH)?
            .set_freeze_panes(first_row, 1)?;
        for (col, width) in grid.widths() {
            sheet.worksheet.set_column_width(col, width)?;
        }
        sheet.worksheet.set_screen_gridlines(false);
        sheet.print_setup(grid.width() > 8, Some((grid.corner.row, first_row - 1)))?;
        Ok(sheet)
    }
}

/// The first words of a title, in lower case.
fn prefix(title: &str) -> String {
    let mut words = title
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| word.chars().count() > 1);
    let mut prefix = words.next().unwrap_or("table").to_owned();
    while let Some(word) = words.next().filter(|word| prefix.len() + word.len() < MAX_PREFIX) {
        prefix = format!("{prefix} {word}");
    }
    prefix.to_lowercase()
}
