//! A sheet of named formulas, typed as text.

use super::cell::{Address, Row};
use super::parse::Words;
use super::{Cell, Setting, Source};
use crate::error::{Error, Result};

/// The columns that `calc` fills, and so does not read back.
pub(crate) const FORMULA_RESULTS: [&str; 3] = ["symbol", "value", "working"];

pub(crate) struct FormulaSheet {
    /// The headers of the user's other columns, such as comments.
    pub other_headers: Vec<String>,
    pub rows: Vec<FormulaRow>,
}

pub(crate) struct FormulaRow {
    pub name: String,
    pub formula: Cell,
    /// Of the formula.
    pub address: Address,
    pub others: Vec<Cell>,
}

impl Source {
    /// The rows under the headers `name` and `formula`; without those, the first two columns.
    pub(crate) fn formulas(&mut self, sheet: &str) -> Result<FormulaSheet> {
        let grid = self.grid(sheet)?;
        let find = |row: &Row, words| {
            row.cells
                .iter()
                .find(|(_, cell)| Words::of(&cell.label()).is(words))
                .map(|(column, _)| *column)
        };
        let header = grid.rows.iter().enumerate().find_map(|(place, row)| {
            Some((place, find(row, "name|names|cell")?, find(row, "formula|formulas")?))
        });
        let used = |rows: &[Row]| {
            let columns =
                rows.iter().flat_map(|row| &row.cells).filter(|(_, cell)| !cell.is_blank());
            Vec::from_iter(
                columns.map(|(column, _)| *column).collect::<std::collections::BTreeSet<_>>(),
            )
        };
        let (rows, names, formulas) = match (header, &used(&grid.rows)[..]) {
            (Some((place, names, formulas)), _) => (&grid.rows[place + 1..], names, formulas),
            (None, []) => (&grid.rows[..0], 0, 1),
            (None, [names, formulas, ..]) => (&grid.rows[..], *names, *formulas),
            (None, [_]) => {
                let message = "expected two columns, headed `name` and `formula`, and found one";
                return Err(self.locate(sheet, Error::invalid(message)));
            }
        };
        let header_of = |column| {
            header.map_or(String::new(), |(place, ..)| grid.rows[place].get(column).label())
        };
        let mut others = used(rows);
        others.retain(|column| {
            ![names, formulas].contains(column) && !FORMULA_RESULTS.contains(&&*header_of(*column))
        });
        let rows = rows.iter().map(|row| FormulaRow {
            name: row.get(names).label(),
            formula: as_typed(row, formulas),
            address: row.address(formulas),
            others: others.iter().map(|column| row.get(*column).clone()).collect(),
        });
        Ok(FormulaSheet {
            rows: rows.collect(),
            other_headers: others.into_iter().map(header_of).collect(),
        })
    }
}

/// An input that was typed as 150% comes back as 1.5, which as a rate would be ambiguous.
fn as_typed(row: &Row, column: u32) -> Cell {
    let is_marked =
        |cell: &Cell| cell.text().is_some_and(|text| text.contains(Setting::LARGE_RATE));
    match row.get(column) {
        Cell::Number(rate) if row.cells.iter().any(|(_, cell)| is_marked(cell)) => {
            Cell::Text(format!("{rate}e2%"))
        }
        other => other.clone(),
    }
}
