//! The rows above a block: its header, however many rows deep, and its titles.

use super::blocks::{AgeBlock, is_ruler};
use super::sheet::SheetReader;
use super::vocabulary::names_age;
use crate::import::cell::{Cell, Row};
use crate::import::parse::is_missing;
use std::collections::BTreeMap;

/// Text longer than this, above the lowest row of a header, is a title or a remark.
const LONGEST_LABEL: usize = 70;

#[derive(Clone, Default)]
pub(crate) struct Headings {
    /// For each column of values, from the top. Empty if the block has no header of its own.
    pub labels: BTreeMap<u32, Vec<String>>,
    /// Lines between the header and the ages, which name a section.
    pub captions: Vec<String>,
    /// Lines above the header, the nearest first.
    pub titles: Vec<String>,
    /// A row of values just above the first age, whose own age could not be read.
    pub stray: Option<usize>,
}

impl Headings {
    pub(crate) fn of(sheet: &SheetReader<'_>, block: &AgeBlock) -> Self {
        let mut headings = Self::default();
        let last = block.values.last().copied().unwrap_or(0).max(block.column);
        let first = block.values.first().copied().unwrap_or(0);
        let span = if first < block.column { first } else { block.column + 1 }..last + 1;
        let mut header: Vec<&Row> = Vec::new();
        let mut is_complete = false;
        for position in block.lead.clone().rev().take(60) {
            let row = &sheet.rows()[position];
            let own = row.within(block.left..last + 1);
            let is_over = |column: u32| {
                span.contains(&column) && column != block.column && !block.keys.contains(&column)
            };
            let over = own.iter().filter(|(column, _)| is_over(*column)).count();
            if own.is_empty() || is_ruler(sheet, row) {
                continue;
            }
            let is_number =
                |(column, cell): &(u32, Cell)| is_over(*column) && sheet.number(cell).is_some();
            let has_bad_age = row.get(block.column).is_broken() && own.iter().any(is_number);
            let is_count =
                |column: &u32| sheet.number(row.get(*column)).is_some_and(|number| number > 2250.0);
            if sheet.has_fraction(row.within(span.clone()))
                || has_bad_age
                || block.values.iter().any(is_count)
            {
                if position + 1 == block.lead.end {
                    headings.stray = Some(position);
                }
                is_complete |= !header.is_empty();
                continue;
            }
            let line = own.iter().map(|(_, cell)| cell.label()).collect::<Vec<_>>().join(" ");
            let is_adjacent = header.last().is_none_or(|below| below.index == row.index + 1);
            let has_sentence =
                own.iter().any(|(_, cell)| cell.label().chars().count() > LONGEST_LABEL);
            let has_age_header =
                own.len() > 1 && block.age_header == Some(row.get(block.column).label());
            let is_header = match own {
                _ if over == 0 || is_complete || own[0].1.label().ends_with(':') => false,
                [_] if header.is_empty() => block.values.len() == 1,
                _ if !header.is_empty() && has_sentence && !has_age_header => false,
                [_] => is_adjacent,
                _ => is_adjacent || (over > 1 && row.get(block.column).is_blank()),
            };
            let is_age_header = over == 0
                && line.len() < 30
                && block.age_header.as_ref() == Some(&row.get(block.column).label())
                && names_age(&line) == Some(true);
            if is_header {
                header.push(row);
            } else if is_age_header || is_missing(&line.replace([' ', '=', '+'], "")) {
                continue;
            } else if header.is_empty() {
                headings.captions.insert(0, line);
            } else {
                headings.titles.push(line);
                is_complete = true;
            }
        }
        header.reverse();
        headings.labels = spread(&header, block, span.start);
        headings
    }
}

/// Gives each column the labels over it. A merged cell leaves its text in its first column alone,
/// so a label of an upper row reaches right, as far as the next label in its own row or in one
/// above.
fn spread(header: &[&Row], block: &AgeBlock, start: u32) -> BTreeMap<u32, Vec<String>> {
    let Some(bottom) = header.last() else { return BTreeMap::new() };
    let columns = &block.values;
    let end = columns.last().map_or(start, |last| last + 1);
    let mut labels: BTreeMap<u32, Vec<String>> =
        columns.iter().map(|column| (*column, Vec::new())).collect();
    let groups = groups(columns, bottom);
    let mut edges: Vec<u32> = Vec::new();
    for row in header {
        let is_label = |(column, cell): &&(u32, Cell)| {
            *column != block.column
                && !block.keys.contains(column)
                && !cell.text().is_some_and(is_missing)
        };
        let cells: Vec<&(u32, Cell)> = row.within(start..end).iter().filter(is_label).collect();
        // One label to each group is the group's, even where it is centred.
        let is_within = |(cell, group): (&&(u32, Cell), &&[u32])| {
            (group[0].saturating_sub(1)..=group[group.len() - 1]).contains(&cell.0)
        };
        let by_group = groups.len() > 1
            && cells.len() == groups.len()
            && cells.iter().zip(&groups).all(is_within);
        let starts: Vec<u32> = if by_group && row.index != bottom.index {
            groups.iter().map(|group| group[0]).collect()
        } else {
            cells.iter().map(|(column, _)| *column).collect()
        };
        for (column, labels) in &mut labels {
            let Some(nearest) = starts.partition_point(|start| start <= column).checked_sub(1)
            else {
                continue;
            };
            let from = starts[nearest];
            let is_cut = edges
                .get(edges.partition_point(|edge| *edge <= from))
                .is_some_and(|edge| edge <= column);
            let label = cells[nearest].1.label();
            let spans_all = cells.len() == 1 && from == columns[0] && edges.len() > 4;
            if (from == *column || (row.index != bottom.index && (spans_all || !is_cut)))
                && labels.last() != Some(&label)
            {
                labels.push(label);
            }
        }
        edges.extend(starts);
        edges.sort_unstable();
    }
    labels
}

/// The columns in groups: by the repeats of the lowest header, or else by the spacers between them.
fn groups<'a>(columns: &'a [u32], bottom: &Row) -> Vec<&'a [u32]> {
    let labels: Vec<&Cell> = columns.iter().map(|column| bottom.get(*column)).collect();
    let repeats = |size: &usize| {
        labels.len().is_multiple_of(*size)
            && labels.iter().zip(&labels[*size..]).all(|(a, b)| a == b)
    };
    match (1..=labels.len() / 2).find(repeats) {
        Some(size) => columns.chunks(size).collect(),
        None => columns.chunk_by(|a, b| a + 1 == *b).collect(),
    }
}
