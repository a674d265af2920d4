//! What was read from a file: shown as a list, and its tables written out clean.

use super::block::Block;
use super::display::{Show, displayed};
use super::xlsx::{Document, Placement, Requirements, SheetId, TableLayout, TableSheet};
use crate::error::{Result, ensure};
use crate::import::{FoundTable, PolicySheet, Rate, TableKind, Tables};
use crate::quantity::{Column, Format, Schedule};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const RATES: Format = Format::Decimals(6);
const POLICIES_SHOWN: usize = 10;

displayed!(Tables, PolicySheet);
displayed!(keeping_debug: FoundTable);

fn list(tables: &[FoundTable]) -> Block {
    let row = |(number, table): (u32, &FoundTable)| {
        [
            if tables.len() > 1 { number.to_string() } else { String::new() },
            table.name.clone(),
            table.sheet.clone().unwrap_or_default(),
            table.range.clone(),
            table.kind.to_string(),
            table.ages().map_or_else(String::new, |(first, last)| format!("{first}–{last}")),
            table.scale.to_string(),
            table.ending().unwrap_or_default(),
        ]
    };
    let headers = ["#", "name", "sheet", "cells", "kind", "ages", "scale", "ends"];
    let rows: Vec<[String; 8]> = (1..).zip(tables).map(row).collect();
    let used: Vec<usize> =
        (0..8).filter(|column| rows.iter().any(|row| !row[*column].is_empty())).collect();
    let rows =
        rows.iter().map(|row| used.iter().map(|column| row[*column].clone()).collect()).collect();
    Block::List(used.iter().map(|column| headers[*column].to_owned()).collect(), rows)
}

impl Show for Tables {
    fn blocks(&self) -> Vec<Block> {
        let notes = self.notes().into_iter().chain(self.skipped().map(ToString::to_string));
        [list(self.all())].into_iter().chain(notes.map(Block::Note)).collect()
    }
}

impl Show for FoundTable {
    fn blocks(&self) -> Vec<Block> {
        [list(std::slice::from_ref(self))]
            .into_iter()
            .chain(self.notes.iter().cloned().map(Block::Note))
            .collect()
    }
}

impl Show for PolicySheet {
    fn blocks(&self) -> Vec<Block> {
        let shown = self.rows().iter().take(POLICIES_SHOWN);
        let rows = shown.map(|row| row.cells.iter().map(ToString::to_string).collect()).collect();
        let problems =
            || self.rows().iter().filter_map(|row| Some((row.number, row.record.as_ref().err()?)));
        let summary =
            format!("Rows: {}, of which {} give no policy.", self.rows().len(), problems().count());
        let named =
            problems().take(POLICIES_SHOWN).map(|(number, error)| format!("row {number}: {error}"));
        let notes =
            self.notes().iter().chain(self.warnings()).cloned().chain(named).map(Block::Note);
        [Block::List(self.headers().to_vec(), rows), Block::Text(summary)]
            .into_iter()
            .chain(notes)
            .collect()
    }
}

impl Tables {
    /// The list alone, without the notes.
    #[doc(hidden)]
    pub fn listing(&self) -> String {
        super::text::page(&[list(self.all())])
    }

    /// Writes each table to a sheet of its own, as plain probabilities by age. An abridged table is
    /// written at single ages. An earlier file is kept as [`Book::save`](super::Book::save) says.
    ///
    /// # Errors
    ///
    /// If the name does not end in `.xlsx`, a table is too wide for a sheet, or the file cannot be
    /// written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let (mut placement, mut document) = (Placement::default(), Document::new("Tables")?);
        for table in self.all() {
            let id = placement.add_sheet(&table.name.replace(" / ", " "));
            let sheet = table_sheet(id, table)?;
            document.push(sheet.write(&mut placement, &Requirements::default())?);
        }
        document.save(&placement, path)
    }
}

/// Each table's rates as plain numbers: those by duration or by year, and then those by age alone.
fn table_sheet(id: SheetId, table: &FoundTable) -> Result<TableSheet> {
    let mut groups = Vec::new();
    if !table.is_mortality() || table.kind == TableKind::Select {
        let rates =
            table.rates.iter().filter(|rate| !table.is_mortality() || rate.duration.is_some());
        groups.push(across_columns(table.kind, &rates.collect::<Vec<_>>())?);
    }
    let by_age = if table.is_mortality() { table.single_ages() } else { Default::default() };
    let open_end = by_age.last().filter(|(_, rate)| *rate < 1.0).map(|(age, _)| age + 1);
    if !by_age.is_empty() {
        let ages = by_age.iter().map(|(age, _)| *age).chain(open_end);
        let rates = by_age.iter().map(|(_, rate)| *rate);
        groups.push(Schedule::new("").column("age", ages).column_as("q", RATES, rates));
    }
    let groups = groups.iter().map(|group| group.columns().to_vec()).collect();
    let notes = vec![origin_and_notes(table)];
    let mut sheet = TableSheet::new(id, TableLayout::Valuation, table.name.clone(), notes, groups);
    if let (Some(_), Some(block)) = (open_end, sheet.blocks.last()) {
        sheet.closed_marks.push(block.area(0).bottom().right(1));
    }
    Ok(sheet)
}

fn origin_and_notes(table: &FoundTable) -> String {
    let mut place: Vec<String> = table.sheet.iter().map(|name| format!("sheet {name}")).collect();
    if !table.range.is_empty() {
        place.push(table.range.clone());
    }
    let origin = (!place.is_empty()).then(|| format!("Read from {}", place.join(", ")));
    origin.into_iter().chain(table.notes.iter().cloned()).collect::<Vec<_>>().join("; ")
}

/// Ages down, and durations or years across.
fn across_columns(kind: TableKind, rates: &[&Rate]) -> Result<Schedule> {
    let down = |rate: &Rate| rate.age.or(rate.duration).unwrap_or(0);
    let keys = Vec::from_iter(rates.iter().map(|rate| down(rate)).collect::<BTreeSet<_>>());
    let mut columns = BTreeMap::<_, Vec<&Rate>>::new();
    for rate in rates {
        let duration = rate.duration.filter(|_| rate.age.is_some());
        columns.entry((rate.year, duration)).or_default().push(rate);
    }
    let count = columns.len();
    ensure!(count < 16_000, "the table has {count} columns, more than a sheet holds");
    let key_header = match kind {
        TableKind::Select => "age_at_selection",
        _ if rates.iter().any(|rate| rate.age.is_none()) => "duration",
        _ => "age",
    };
    let mut grid = Schedule::new("").column(key_header, &keys);
    for (across, rates) in columns {
        let header = match across {
            (None, None) if kind == TableKind::Other => "value".to_owned(),
            (None, None) => kind.to_string(),
            (Some(year), None) => year.to_string(),
            (None, Some(duration)) => format!("year_{duration}"),
            (Some(year), Some(duration)) => format!("{year} year_{duration}"),
        };
        let mut cells = vec![Column::BLANK; keys.len()];
        for rate in rates {
            cells[keys.partition_point(|key| *key < down(rate))] = rate.value.into();
        }
        grid = grid.column_as(&header, RATES, cells);
    }
    Ok(grid)
}
