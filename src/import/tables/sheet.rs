//! A grid with what is needed to read its numbers.

use crate::error::advice::DECIMAL;
use crate::import::cell::{Address, Cell, Grid, Row};
use crate::import::parse::{Decimal, Numeral, is_missing};

/// The cells from which the decimal mark is learnt.
const SAMPLE: usize = 20_000;

/// Reads a sheet's cells as numbers or words, with the decimal mark that the sheet uses.
pub(crate) struct SheetReader<'a> {
    pub grid: &'a Grid,
    decimal: Decimal,
    /// Whether rows and columns were exchanged, for a table whose ages run across.
    pub is_transposed: bool,
    /// The guess that `decimal` rests on, if any.
    pub note: Option<String>,
}

impl<'a> SheetReader<'a> {
    pub(crate) fn new(grid: &'a Grid, decimal: Option<Decimal>, is_transposed: bool) -> Self {
        let sample = || grid.cells().map(|(_, cell)| cell).take(SAMPLE);
        if let Some(decimal) = decimal.or_else(|| Decimal::shown_by(sample())) {
            return Self { grid, decimal, is_transposed, note: None };
        }
        // Nothing shows the mark. Survivors, which have thousands, fall; rates, which have
        // decimals, rise.
        let doubtful = |(at, cell): (Address, &'a Cell)| {
            let numeral =
                Numeral::read(cell.text()?).filter(|numeral| numeral.value(None).is_none())?;
            Some((at.column, cell.text()?, numeral))
        };
        let mut all = grid.cells().take(SAMPLE).filter_map(doubtful);
        let Some((column, text, first)) = all.next() else {
            return Self { grid, decimal: Decimal::Point, is_transposed, note: None };
        };
        let last = all.filter(|(other, ..)| *other == column).last();
        let is_thousands = last.is_none_or(|(.., last)| last.larger() < first.larger());
        let decimal =
            if text.contains(',') == is_thousands { Decimal::Point } else { Decimal::Comma };
        let note = first
            .value(Some(decimal))
            .map(|value| format!("`{text}` is read as {value}; {DECIMAL} changes that"));
        Self { grid, decimal, is_transposed, note }
    }

    pub(crate) fn rows(&self) -> &'a [Row] {
        &self.grid.rows
    }

    /// The number in a cell, without any footnote mark after it.
    pub(crate) fn number(&self, cell: &Cell) -> Option<f64> {
        if let Cell::Number(number) = cell {
            return Some(*number);
        }
        let text = cell.text()?.trim_end_matches(['*', '†', '‡']);
        let unflagged =
            text.strip_suffix(|c: char| c.is_ascii_lowercase()).filter(|rest| rest.ends_with(' '));
        Numeral::read(unflagged.unwrap_or(text))?.value(Some(self.decimal))
    }

    /// Whether the cell holds words, and no number or mark for a missing one.
    pub(crate) fn is_words(&self, cell: &Cell) -> bool {
        cell.text().is_some_and(|text| !is_missing(text)) && self.number(cell).is_none()
    }

    /// Headers hold years and durations, but never a fraction.
    pub(crate) fn has_fraction(&self, cells: &[(u32, Cell)]) -> bool {
        cells.iter().any(|(_, cell)| self.number(cell).is_some_and(|number| number.fract() != 0.0))
    }
}
