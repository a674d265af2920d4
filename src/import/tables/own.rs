//! The table sheets of our own workbooks, read without guessing.
//!
//! The name stands in A1 and the headers in row 4: `age`, `q`; or `age_at_selection`, `year_1`, …, a
//! blank column, `age`, `q`. The text `closed` marks a rate that we added. Other columns are derived.

use super::age::Age;
use super::found::{FoundTable, Rate, TableKind};
use crate::error::{Error, Result};

use crate::import::cell::{Address, Cell, Grid, Row};

const HEADER: u32 = 3;

/// The number of select years, if the sheet has our layout.
fn select_years(header: &Row) -> Option<u32> {
    let is = |column, name: &str| header.get(column).text() == Some(name);
    let years = (1..).take_while(|year| is(*year, &format!("year_{year}"))).count() as u32;
    let start = if years > 0 && is(0, "age_at_selection") { years + 2 } else { 0 };
    (is(start, "age") && is(start + 1, "q")).then_some(years)
}

/// Whether the sheet is certainly ours, and not a user's that happens to start alike.
pub fn is_ours(grid: &Grid) -> bool {
    let Some(header) = grid.row(HEADER) else { return false };
    let is_closed = || grid.cells().any(|(_, cell)| cell.text() == Some("closed"));
    select_years(header).is_some_and(|years| years > 0 || is_closed())
}

pub fn read(grid: &Grid) -> Result<FoundTable> {
    let years = grid.row(HEADER).and_then(select_years);
    let years = years.ok_or_else(|| {
        Error::invalid("expected the headers `age` and `q`, or `age_at_selection`").at_cell("A4")
    })?;
    let start = if years > 0 { years + 2 } else { 0 };
    let mut rates = Vec::new();
    if years > 0 {
        block(grid, 0, years, |age, year, value| {
            rates.push(Rate { age: Some(age), duration: Some(year), year: None, value })
        })?;
    }
    let last = block(grid, start, 1, |age, _, value| {
        rates.push(Rate { age: Some(age), duration: None, year: None, value })
    })?;

    let kind = if years > 0 { TableKind::Select } else { TableKind::Life };

    Ok(FoundTable { range: format!("A5:{last}"), ..FoundTable::new(kind, rates) })
}

/// Reads the ages in `column` and the `width` rates beside each. Gives the last cell.
fn block(grid: &Grid, column: u32, width: u32, mut keep: impl FnMut(u32, u32, f64)) -> Result<Address> {
    let fault = |row: &Row, column, expected: &str| {
        Error::invalid(row.get(column).unexpected(expected)).at_cell(row.address(column))
    };
    let is_caption = |row: &Row| row.index == HEADER + 1 && row.get(column).is_blank();
    // In a live table the added rows hold q = 1 for the formulas, with the word after their last column.
    let is_added =
        |row: &Row| row.cells.iter().any(|(at, cell)| *at > column + width && cell.text() == Some("closed"));
    let rows = grid
        .rows
        .iter()
        .filter(|row| row.index > HEADER && !row.within(column..column + width + 1).is_empty())
        .filter(|row| !is_caption(row) && !is_added(row));
    let mut last = Address { row: HEADER, column: column + width };
    let (mut next, mut is_closed) = (None, false);
    for row in rows {
        let age = Age::read(row.get(column))
            .map(|age| age.start)
            .filter(|age| next.is_none_or(|next| next == *age));
        let age =
            age.ok_or_else(|| fault(row, column, &next.map_or("an age".into(), |age| format!("age {age}"))))?;
        next = Some(age + 1);
        // A select row may stop short; the ultimate rates end only where they are closed.
        let is_select = column == 0 && grid.get(HEADER, 0).text() != Some("age");
        let mut has_ended = is_closed && !is_select;
        for year in 1..=width {
            match row.get(column + year) {
                Cell::Number(rate) if (0.0..=1.0).contains(rate) && !has_ended => keep(age, year, *rate),
                cell if cell.text() == Some("closed") || (cell.is_blank() && (is_select || has_ended)) => {
                    has_ended = true
                }
                _ if has_ended => return Err(fault(row, column + year, "no rate after the last")),
                _ => return Err(fault(row, column + year, "a rate from 0 to 1")),
            }
        }
        (is_closed, last.row) = (has_ended, row.index);
    }
    Ok(last)
}
