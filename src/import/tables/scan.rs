//! The stages in order, for one sheet.

use super::context::{Context, Margins};
use super::frames::{self, Frame};
use super::naming::{self, Draft, Named};
use super::series::{self, Series};
use super::sheet::SheetReader;
use super::vocabulary::ULTIMATE;
use super::{TableOptions, columns, own, select, xtbml};
use crate::error::Error;
use crate::import::Sex;
use crate::import::cell::{Grid, Row};
use crate::import::parse::Words;

/// A sheet with more rows is not tried with its ages across.
const LONGEST_ACROSS: usize = 16_384;

/// What a sheet gave.
#[derive(Default)]
pub(crate) struct Scan {
    pub tables: Vec<Named>,
    /// Blocks of numbers by age in which no rates were recognised, and cells that may hide a table.
    pub skipped: Vec<Error>,
}

pub(crate) fn sheet(grid: &Grid, name: &str, options: &TableOptions) -> Scan {
    if let Some((title, table)) = own::table(grid) {
        let range = table.as_ref().map_or_else(|_| String::new(), |table| table.range.clone());
        let sex = Sex::named(&Words::of(&title), false);
        let title = Some(title);
        return Scan {
            tables: vec![Named {
                name: String::new(),
                title,
                is_ours: true,
                sheet: name.into(),
                sex,
                range,
                table,
            }],
            skipped: Vec::new(),
        };
    }
    let sheet = SheetReader::new(grid, options.decimal, false);
    if let Some(document) = xtbml::from_grid(&sheet) {
        return Scan { tables: document.tables(name), skipped: Vec::new() };
    }
    let mut scan = by_layout(&sheet, name, options);
    if scan.tables.is_empty() && grid.rows.len() <= LONGEST_ACROSS {
        let across =
            by_layout(&SheetReader::new(&grid.transposed(), options.decimal, true), name, options);
        // Read across, the headers of an upright block can pass for a few ages.
        let is_long =
            |named: &Named| named.table.as_ref().is_ok_and(|table| table.rates.len() >= 20);
        if !across.tables.is_empty()
            && (scan.skipped.is_empty() || across.tables.iter().any(is_long))
        {
            return across;
        }
        if let Some((at, cell)) = grid.cells().find(|(_, cell)| cell.is_broken()) {
            scan.skipped.insert(0, Error::invalid(cell.unexpected("a value")).at_cell(at));
        }
    }
    scan
}

fn by_layout(sheet: &SheetReader<'_>, name: &str, options: &TableOptions) -> Scan {
    let frames = match frames::find(sheet) {
        Ok(frames) => frames,
        Err(error) => return Scan { tables: Vec::new(), skipped: vec![error] },
    };
    let margins = margins(sheet, name);

    let layouts: Vec<Vec<select::Layout>> =
        frames.iter().map(|frame| select::find(&frame.series)).collect();
    // Ultimate rates that stand apart, as a frame and a series of it, once a grid has taken them.
    let mut taken: Vec<(usize, usize)> = Vec::new();
    let mut drafts: Vec<Draft> = Vec::new();
    let mut skipped = Vec::new();
    for (index, frame) in frames.iter().enumerate() {
        let context = Context { frame, margins: &margins, options };
        let before = drafts.len();
        for layout in &layouts[index] {
            let later = (index + 1..frames.len())
                .filter(|other| !layout.has_ultimate && layouts[*other].is_empty());
            let apart = later
                .flat_map(|other| {
                    ultimate_columns(&frames[other]).map(move |column| (other, column))
                })
                .find(|place| !taken.contains(place));
            taken.extend(apart);
            drafts.push(select::read(
                &context,
                layout,
                apart.map(|(other, column)| &frames[other].series[column]),
            ));
        }
        let is_free = |column: &usize| {
            !taken.contains(&(index, *column))
                && !layouts[index].iter().any(|layout| layout.columns.contains(column))
        };
        let rest: Vec<&Series<'_>> =
            (0..frame.series.len()).filter(is_free).map(|column| &frame.series[column]).collect();
        drafts.extend(columns::read(&context, &rest));
        if drafts.len() == before && rest.iter().any(|series| series.entries.len() > 2) {
            let message = format!(
                "skipped {}: no column there looks like rates or survivors",
                series::range(rest)
            );
            skipped.push(Error::invalid(message));
        }
    }
    for table in drafts.iter_mut().filter_map(|draft| draft.table.as_mut().ok()) {
        table.notes.extend(sheet.note.clone());
    }
    Scan { tables: naming::name(drafts, &margins), skipped }
}

fn ultimate_columns<'a>(frame: &'a Frame<'_>) -> impl Iterator<Item = usize> + 'a {
    let says = |line: &String| Words::of(line).has(ULTIMATE) && !Words::of(line).has("select");
    let is_titled =
        frame.series.len() == 1 && frame.titles.iter().take(1).chain(&frame.captions).any(says);
    (0..frame.series.len())
        .filter(move |column| is_titled || frame.series[*column].labels.iter().any(says))
}

/// The lines of text above the first row of several cells, and below the last.
fn margins(sheet: &SheetReader<'_>, name: &str) -> Margins {
    let has_numbers = |row: &&Row| row.cells.iter().any(|(_, cell)| sheet.number(cell).is_some());
    let lines =
        |row: &Row| row.cells.iter().map(|(_, cell)| cell.label()).collect::<Vec<_>>().join(" ");
    let top = sheet.rows().iter().take(30).take_while(|row| !has_numbers(row));
    let mut titles: Vec<String> = top.filter(|row| row.cells.len() == 1).map(lines).collect();
    let mut footnotes: Vec<String> =
        sheet.rows().iter().rev().take(40).take_while(|row| !has_numbers(row)).map(lines).collect();
    if sheet.is_transposed {
        // The titles and notes now lie along the first row.
        let first = sheet.rows().iter().take(1).flat_map(|row| &row.cells);
        let is_alone =
            |column: u32| sheet.rows().iter().skip(1).all(|row| row.get(column).is_blank());
        titles = first
            .take(200)
            .filter(|(column, _)| is_alone(*column))
            .map(|(_, cell)| cell.label())
            .collect();
        footnotes.clear();
    }
    Margins { sheet: name.to_owned(), titles, footnotes }
}
