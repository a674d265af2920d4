//! The table sheets of our own workbooks, read without guessing.
//!
//! The name stands in A1 and the headers in row 4: `age`, `q`; or `age_at_selection`, `year_1`, …,
//! a blank column, `age`, `q`. The text `closed` marks a rate that we added. Other columns are
//! derived. A `Book` has the same headers under its notes, with no blank column.
//!
//! Our other sheets are known by what we wrote in them too, since a user may choose any name.

use super::age::Age;
use super::found::{FoundTable, Rate, TableKind};
use crate::error::{Error, Result};
use crate::import::cell::{Address, Cell, Grid, Row};
use crate::import::policies::heads_policies;
use crate::import::{PolicyOptions, Source};

const HEADER: u32 = 3;

/// Where the rates stand.
#[derive(Clone, Copy)]
struct Layout {
    header: u32,
    select_years: u32,
    /// The column of the ultimate rates' ages.
    ages: u32,
}

impl Layout {
    /// `gap` is the number of blank columns after the select rates.
    fn headed_by(header: &Row, gap: u32) -> Option<Self> {
        let is = |column, name: &str| header.get(column).text() == Some(name);
        let years = (1..).take_while(|year| is(*year, &format!("year_{year}"))).count() as u32;
        let ages = if years > 0 && is(0, "age_at_selection") { years + 1 + gap } else { 0 };
        (is(ages, "age") && is(ages + 1, "q")).then_some(Self {
            header: header.index,
            select_years: years,
            ages,
        })
    }
}

/// The title and the table of a sheet that is certainly ours, and not a user's that happens to
/// start alike.
pub(crate) fn table(grid: &Grid) -> Option<(String, Result<FoundTable>)> {
    if let Some(title) = title_in_book(grid)
        && let Some(layout) = grid.rows.iter().take(12).find_map(|row| Layout::headed_by(row, 0))
        && grid.get(layout.header + 1, layout.ages + 1).text() == Some("death rate")
    {
        let without_added_row = |mut table: FoundTable| {
            let end =
                table.rates.iter().position(|rate| rate.duration.is_none() && rate.value == 1.0);
            table.rates.truncate(end.map_or(usize::MAX, |end| end + 1));
            table
        };
        return Some((title.to_owned(), read(grid, layout).map(without_added_row)));
    }
    let layout = Layout::headed_by(grid.row(HEADER)?, 1)?;
    let is_closed = || grid.cells().any(|(_, cell)| cell.text() == Some("closed"));
    (layout.select_years > 0 || is_closed()).then(|| (grid.get(0, 0).label(), read(grid, layout)))
}

/// The name of the table, if this is the sheet on which a `Book` keeps one.
pub(crate) fn title_in_book(grid: &Grid) -> Option<&str> {
    grid.get(0, 0).text()?.strip_prefix("Life table: ")
}

/// Whether it is a `Book`'s sheet of working, by its legend or by how it starts. Its survivors
/// follow from a table.
pub(crate) fn is_working_of_book(grid: &Grid, sheet: &str) -> bool {
    let is_legend = |row: &Row| match (row.get(0).text(), row.get(1).text()) {
        (Some("Input"), Some(meaning)) => meaning == "Change it, and the formulas follow.",
        (Some("Answer"), Some(meaning)) => meaning.starts_with("A live formula"),
        _ => false,
    };
    // A title, a blank row, and the heading of a section.
    let is_heading = |row: &Row| row.cells.len() == 1 && row.get(0).text().is_some();
    let starts_so = matches!(&grid.rows[..], [title, section, ..]
        if (title.index, section.index) == (0, 2) && is_heading(title) && is_heading(section));
    (sheet == "Working" && starts_so) || grid.rows.iter().any(is_legend)
}

/// Whether it is a table that `calc` laid out for the working of its cells. Such a sheet is named
/// `Working` and then as the table is.
fn is_table_of_working(top: &Grid, sheet: &str) -> bool {
    let start =
        |text: &str| text.chars().filter(|c| c.is_alphanumeric()).take(3).collect::<String>();
    match (sheet.strip_prefix("Working "), title_in_book(top)) {
        (Some(name), Some(title)) => start(name).starts_with(&start(title)),
        _ => false,
    }
}

impl Source {
    /// Whether `calc` wrote this sheet from the others, so that it is not read back.
    pub(crate) fn is_derived(&mut self, sheet: &str) -> Result<bool> {
        let top = self.top(sheet, 3)?;
        let line = |row| top.get(row, 0).text().unwrap_or_default();
        Ok(match line(0) {
            "Valuation summary" => line(1).contains("weighted by their count"),
            "Totals" => line(1).starts_with("Weighted by count."),
            "Projection" => line(2).starts_with("These are values, not formulas."),
            "The working of the cells" => true,
            _ => is_table_of_working(&top, sheet),
        })
    }

    /// Whether a sheet's headers are those of policies.
    pub(crate) fn lists_policies(&mut self, sheet: &str, options: &PolicyOptions) -> Result<bool> {
        heads_policies(&self.top(sheet, 100)?.rows, options)
    }
}

fn read(grid: &Grid, Layout { header, select_years, ages }: Layout) -> Result<FoundTable> {
    let mut rates = Vec::new();
    if select_years > 0 {
        block(grid, header, 0, select_years, |age, year, value| {
            rates.push(Rate { age: Some(age), duration: Some(year), year: None, value })
        })?;
    }
    let last = block(grid, header, ages, 1, |age, _, value| {
        rates.push(Rate { age: Some(age), duration: None, year: None, value })
    })?;
    if rates.is_empty() {
        return Err(Error::invalid("expected rates under the headers").at_cell(last));
    }
    let kind = if select_years > 0 { TableKind::Select } else { TableKind::Life };
    Ok(FoundTable { range: format!("A{}:{last}", header + 2), ..FoundTable::new(kind, rates) })
}

/// Reads the ages in `column` and the `width` rates beside each. Gives the last cell.
fn block(
    grid: &Grid,
    header: u32,
    column: u32,
    width: u32,
    mut keep: impl FnMut(u32, u32, f64),
) -> Result<Address> {
    let fault = |row: &Row, column, expected: &str| {
        Error::invalid(row.get(column).unexpected(expected)).at_cell(row.address(column))
    };
    let is_caption = |row: &Row| row.index == header + 1 && row.get(column).is_blank();
    // In a live table the added rows hold q = 1 for the formulas, with the word after their last
    // column.
    let is_added = |row: &Row| {
        row.cells.iter().any(|(at, cell)| *at > column + width && cell.text() == Some("closed"))
    };
    let rows = grid
        .rows
        .iter()
        .take_while(|row| row.get(0).text() != Some("Parts of long formulas"))
        .filter(|row| row.index > header && !row.within(column..column + width + 1).is_empty())
        .filter(|row| !is_caption(row) && !is_added(row));
    let mut last = Address { row: header, column: column + width };
    let mut next = None;
    let mut is_closed = false;
    for row in rows {
        let age = Age::read(row.get(column))
            .map(|age| age.start)
            .filter(|age| next.is_none_or(|next| next == *age));
        let age = age.ok_or_else(|| {
            fault(row, column, &next.map_or("an age".into(), |age| format!("age {age}")))
        })?;
        next = Some(age + 1);
        // A select row may stop short; the ultimate rates end only where they are closed.
        let is_select = column == 0 && grid.get(header, 0).text() != Some("age");
        let mut has_ended = is_closed && !is_select;
        for year in 1..=width {
            match row.get(column + year) {
                Cell::Number(rate) if (0.0..=1.0).contains(rate) && !has_ended => {
                    keep(age, year, *rate)
                }
                cell if cell.text() == Some("closed")
                    || (cell.is_blank() && (is_select || has_ended)) =>
                {
                    has_ended = true
                }
                _ if has_ended => return Err(fault(row, column + year, "no rate after the last")),
                _ => return Err(fault(row, column + year, "a rate from 0 to 1")),
            }
        }
        is_closed = has_ended;
        last.row = row.index;
    }
    Ok(last)
}
