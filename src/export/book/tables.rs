//! Life tables, each on a sheet of its own however many pages read it.

use super::survey::{self, Survey};
use crate::export::xlsx::{Placement, TableLayout, TableSheet};
use crate::quantity::{Column, Group, Schedule};
use std::sync::Arc;

/// How much of a table's title goes into the names of its columns.
const MAX_PREFIX: usize = 12;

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

/// Gives a sheet to each table that the pages read, named by `lead` and the table's title.
pub(super) fn place(surveys: &[Survey], lead: &str, placement: &mut Placement) -> Vec<TableSheet> {
    let read = surveys.iter().flat_map(|survey| &survey.steps.columns).copied();
    let mut sheets = Vec::new();
    for (group, columns) in side_by_side(read.filter(|column| column.group().is_table)) {
        let id = placement.add_sheet(format!("{lead} {}", group.title).trim());
        let title = format!("Life table: {}", group.title);
        let notes = view_of(group, surveys).map(Schedule::notes).unwrap_or_default();
        let sheet = TableSheet::new(id, TableLayout::Book, title, notes, vec![columns]);
        sheet.place(&prefix(&group.title), placement);
        sheets.push(sheet);
    }
    sheets
}

/// The schedule by which some page shows a table, if one does.
fn view_of<'a>(group: &Group, surveys: &[Survey<'a>]) -> Option<&'a Schedule> {
    let is_of_group = |column: &Column| std::ptr::eq(Arc::as_ptr(column.group()), group);
    let shown = surveys.iter().flat_map(|survey| &survey.page.blocks).filter_map(survey::schedule);
    shown.filter(|grid| survey::is_table(grid)).find(|grid| grid.columns().iter().any(is_of_group))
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
