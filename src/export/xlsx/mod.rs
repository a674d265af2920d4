//! The parts of a live workbook.
//!
//! A workbook is made in two passes. First [`Steps`] finds what deserves a cell, and a [`Placement`] learns which cell holds each quantity
//! and column. Then each [`SheetWriter`] is written, its formulas referring to those cells, and the
//! [`Document`] is saved.

mod address;
mod columns;
mod document;
mod names;
mod placement;
mod plot;
mod ranges;
mod requirements;
mod sheet;
mod steps;
mod style;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use address::{Address, Area, SheetId};
pub(crate) use columns::{ColumnBlock, wrapped_lines};
pub(crate) use document::Document;
pub(crate) use names::Scope;
pub(crate) use placement::Placement;
pub(crate) use plot::Plot;
pub(crate) use requirements::{InputRule, Requirements};
pub(crate) use sheet::SheetWriter;
pub(crate) use steps::{Placed, Steps};
pub(crate) use style::{Style, number_format, width_for};
pub(crate) use table::{TableLayout, TableSheet};
