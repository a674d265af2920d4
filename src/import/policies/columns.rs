//! The columns of a policy sheet that are asked for by name.

use super::layout::PolicyLayout;
use super::{PolicySheet, Role};
use crate::contract::PolicyRecord;
use crate::error::{Error, Result};
use crate::import::Setting;
use crate::import::cell::{Address, Cell};
use crate::import::parse::number_in;
use crate::portfolio::Key;

const AGE_BAND: &str = "age_band";

/// What gives each policy its key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Grouping {
    Plan,
    AgeBand,
    /// By its place among the headers.
    Column(usize),
}

impl Grouping {
    pub(crate) fn key(self, cells: &[Cell], record: &PolicyRecord) -> Key {
        match self {
            Self::Plan => Key::new(record.plan.name().to_owned()),
            Self::AgeBand => record.age_band(10),
            Self::Column(position) => Key::new(cells[position].label()),
        }
    }

    pub(crate) fn name(self, headers: &[String]) -> &str {
        match self {
            Self::Plan => Role::Plan.name(),
            Self::AgeBand => AGE_BAND,
            Self::Column(position) => &headers[position],
        }
    }
}

impl PolicyLayout {
    /// The place of the column with this header, or else with this name of ours.
    pub(crate) fn column_named(&self, name: &str) -> Result<usize> {
        let plain = Setting::name_for(name);
        let places = || 0..self.headers.len();
        places()
            .find(|place| self.headers[*place] == name)
            .or_else(|| places().find(|place| Setting::name_for(&self.headers[*place]) == plain))
            .or_else(|| {
                places().find(|place| self.role(*place).is_some_and(|role| role.name() == plain))
            })
            .ok_or_else(|| self.locate(Error::unknown("column", name, &self.headers)))
    }

    pub(crate) fn grouping(&self, name: &str) -> Result<Grouping> {
        match (Setting::name_for(name).as_str(), self.column_named(name)) {
            ("plan", _) => Ok(Grouping::Plan),
            (_, Ok(position)) => Ok(Grouping::Column(position)),
            (AGE_BAND, _) => Ok(Grouping::AgeBand),
            _ => {
                let known = self.headers.iter().map(String::as_str).chain([AGE_BAND]);
                Err(self.locate(Error::unknown("column", name, known)))
            }
        }
    }

    pub(crate) fn first_cell(&self, number: u32) -> Address {
        Address {
            row: number.saturating_sub(1),
            column: self.columns.first().copied().unwrap_or(0),
        }
    }

    /// The amount, 0 or more, in one cell of the row of this `number`.
    pub(crate) fn amount(&self, number: u32, cells: &[Cell], position: usize) -> Result<f64> {
        let cell = &cells[position];
        let amount = number_in(cell, self.decimal).and_then(|amount| {
            if amount >= 0.0 {
                Ok(amount)
            } else {
                Err(Error::invalid(cell.unexpected("an amount of 0 or more")))
            }
        });
        amount.map_err(|error| {
            Error::new(error.kind(), format!("`{}`: {}", self.headers[position], error.message()))
                .at_cell(Address { row: number.saturating_sub(1), column: self.columns[position] })
        })
    }
}

impl PolicySheet {
    /// Each policy's key for totals: its `plan`, its `age_band` of ten years, or its cell under any
    /// header.
    ///
    /// # Errors
    ///
    /// If `by` is not `plan`, `age_band` or a column of the sheet, or a row gives no policy.
    pub fn keys(&self, by: &str) -> Result<Vec<Key>> {
        let grouping = self.layout.grouping(by)?;
        Ok(self
            .rows
            .iter()
            .zip(self.records()?)
            .map(|(row, record)| grouping.key(&row.cells, &record))
            .collect())
    }

    /// Each policy's amount under a header, such as its premium.
    ///
    /// # Errors
    ///
    /// If the sheet has no such column, or a cell in it is not a number of 0 or more.
    pub fn amounts(&self, header: &str) -> Result<Vec<f64>> {
        let position = self.layout.column_named(header)?;
        let amounts =
            self.rows.iter().map(|row| self.layout.amount(row.number, &row.cells, position));
        amounts.collect::<Result<_>>().map_err(|error| self.layout.locate(error))
    }
}
