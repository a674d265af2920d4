//! What `calc` is given: its settings, tables, formula cells and the sheet of its policies.

mod assumptions;
mod bases;
mod cells;
mod expenses;
mod file;
mod settings;
mod unused;
mod unused_tables;

pub(super) use assumptions::{Assumptions, percent};
pub(super) use bases::{Bases, SEXES, UsedTable};
pub(super) use cells::{CELLS_SHEET, TypedCells, WORKING_SHEET};
pub(super) use expenses::Rate;
pub(super) use file::Input;
pub(super) use settings::{BASIS_SHEET, Settings, TABLE_FOR, TOTALS_BY};
pub(super) use unused::{Job, unused};
