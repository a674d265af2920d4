//! The parts of a live workbook.
//!
//! A workbook is made in two passes. First a [`Placement`] learns which cell holds each quantity and
//! column. Then each [`Sheet`] is written, its formulas referring to those cells, and the
//! [`Document`] is saved.

mod address;
mod block;
mod document;
mod names;
mod placement;
mod plot;
mod ranges;
mod requirements;
mod sheet;
mod style;
#[cfg(test)]
mod tests;

pub(crate) use address::{Address, Area, SheetId};
pub(crate) use block::{Block, wrapped_lines};
pub(crate) use document::Document;
pub(crate) use names::Scope;
pub(crate) use placement::{Placement, View};
pub(crate) use plot::Plot;
pub(crate) use requirements::{Entry, Requirements};
pub(crate) use sheet::Sheet;
pub(crate) use style::{Style, number_format, width_for};
