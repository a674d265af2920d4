//! What was read from a file: shown as a list, and its tables written out clean.

use super::display::{Block, Show, displayed};
use super::xlsx::{Address, Document, Placement, Sheet, Style};
use crate::error::{Result, ensure};
use crate::import::{FoundTable, PolicySheet, Rate, TableKind, Tables};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The headers stand in row 4, as on the table sheets of every workbook of ours.
const HEADER: u32 = 3;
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
    /// written at single ages.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let (mut placement, mut document) = (Placement::default(), Document::new("Tables")?);
        for table in self.all() {
            let id = placement.add_sheet(&table.name.replace(" / ", " "));
            let mut sheet = Sheet::new(&placement, id)?;
            write(&mut sheet, table)?;
            document.push(sheet);
        }
        document.save(&placement, path)
    }
}

fn write(sheet: &mut Sheet, table: &FoundTable) -> Result<()> {
    let id = sheet.id;
    sheet.text(id.at(0, 0), &table.name, Style::Title)?;
    let place = table
        .sheet
        .iter()
        .map(|name| format!("sheet {name}"))
        .chain(Some(table.range.clone()).filter(|range| !range.is_empty()));
    let source = Some(place.collect::<Vec<_>>().join(", ")).filter(|place| !place.is_empty());
    let source = source.map(|place| format!("Read from {place}"));
    let note: Vec<String> = source.into_iter().chain(table.notes.iter().cloned()).collect();
    sheet.text(id.at(1, 0), &note.join("; "), Style::Note)?;

    let by_age = table.single_ages();
    let mut width = 0;
    if !table.is_mortality() || table.kind == TableKind::Select {
        let rates =
            table.rates.iter().filter(|rate| !table.is_mortality() || rate.duration.is_some());
        width = grid(sheet, table.kind, &rates.collect::<Vec<_>>())? + 1;
    }
    if table.is_mortality() && !by_age.is_empty() {
        let corner = id.at(HEADER, width);
        let mut last = corner;
        headers(sheet, corner, ["age", "q"].map(String::from))?;
        for (age, rate) in &by_age {
            last = last.down(1);
            sheet.number(last, f64::from(*age), &Style::Plain.format())?;
            sheet.number(last.right(1), *rate, &Style::Plain.numbers("0.000000"))?;
        }
        if let Some((age, _)) = by_age.last().filter(|(_, rate)| *rate < 1.0) {
            sheet.number(last.down(1), f64::from(age + 1), &Style::Plain.format())?;
            sheet.text_as(
                last.down(1).right(1),
                "closed",
                &Style::Note.format().set_align(rust_xlsxwriter::FormatAlign::Right),
            )?;
        }
        width += 2;
    }
    sheet.worksheet.set_column_range_width(0, width, 11)?.set_freeze_panes(HEADER + 1, 0)?;
    if table.kind == TableKind::Select {
        sheet.worksheet.set_column_width(0, 17)?;
    }
    sheet.print_setup(width > 8, Some((HEADER, HEADER)))
}

fn headers(
    sheet: &mut Sheet,
    corner: Address,
    names: impl IntoIterator<Item = String>,
) -> Result<()> {
    names
        .into_iter()
        .enumerate()
        .try_for_each(|(offset, name)| sheet.text(corner.right(offset), &name, Style::Header))
}

/// Ages down, and durations or years across. Gives its width.
fn grid(sheet: &mut Sheet, kind: TableKind, rates: &[&Rate]) -> Result<u16> {
    let mut rows = BTreeMap::<Option<u32>, Vec<&Rate>>::new();
    for rate in rates {
        rows.entry(rate.age.or(rate.duration)).or_default().push(rate);
    }
    let across = |rate: &Rate| (rate.year, rate.duration.filter(|_| rate.age.is_some()));
    let columns: Vec<_> =
        rates.iter().map(|rate| across(rate)).collect::<BTreeSet<_>>().into_iter().collect();
    let name = |column: &(Option<i32>, Option<u32>)| match column {
        (None, None) => {
            if kind == TableKind::Other {
                "value".to_owned()
            } else {
                kind.to_string()
            }
        }
        (Some(year), None) => year.to_string(),
        (None, Some(duration)) => format!("year_{duration}"),
        (Some(year), Some(duration)) => format!("{year} year_{duration}"),
    };
    let key = match kind {
        TableKind::Select => "age_at_selection",
        _ if rates.iter().any(|rate| rate.age.is_none()) => "duration",
        _ => "age",
    };
    ensure!(
        columns.len() < 16_000,
        "the table has {} columns, more than a sheet holds",
        columns.len()
    );
    let corner = sheet.id.at(HEADER, 0);
    headers(sheet, corner, [key.to_owned()].into_iter().chain(columns.iter().map(name)))?;
    for (offset, (key, rates)) in (1..).zip(rows) {
        sheet.number(corner.down(offset), f64::from(key.unwrap_or(0)), &Style::Plain.format())?;
        for rate in rates {
            let at = corner
                .down(offset)
                .right(1 + columns.partition_point(|column| *column < across(rate)));
            sheet.number(at, rate.value, &Style::Plain.numbers("0.000000"))?;
        }
    }
    Ok(columns.len() as u16 + 1)
}
