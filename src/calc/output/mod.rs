//! What `calc` writes: a workbook, a CSV file, or one policy in full.

pub(super) mod csv;
mod display;
mod file;
pub(super) mod one_policy;
pub(super) mod workbook;

pub(super) use file::{FileKind, choose};
