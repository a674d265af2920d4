//! The results as a workbook: a summary, the basis, the tables, and a row for each policy.

mod assembly;
mod basis;
mod cells;
mod formulas;
mod projection;
mod ranges;
mod results;
mod second_basis;
mod summary;
mod table;
mod totals;

pub(crate) use assembly::{of_cells, of_policies};
