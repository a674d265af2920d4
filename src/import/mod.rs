//! Life tables and policy sheets, read as their publishers issue them and users save them.
//!
//! A file becomes a grid of cells, whatever its format. [`Tables`] finds the blocks in the grid,
//! gives their columns roles and checks those against the numbers. [`PolicySheet`] finds the header
//! and reads a policy from each row. Whatever is guessed is put in a note, and what could be read
//! in two ways is refused with the option that settles it.

mod cell;
mod file;
mod formulas;
mod parse;
mod policies;
mod records;
mod settings;
mod sex;
mod tables;
pub(crate) mod version;

pub use cell::Cell;
pub use jiff::civil::Date;
pub use parse::{DateOrder, Decimal, parse_date, parse_number, parse_rate};
pub use policies::{AgeRule, PolicyOptions, PolicyRow, PolicySheet};
pub use records::StudyOptions;
pub use sex::Sex;
pub use tables::{Expansion, FoundTable, Rate, Scale, SelectBy, TableKind, TableOptions, Tables};

pub(crate) use {
    cell::Row,
    file::Source,
    formulas::{FORMULA_RESULTS, FormulaRow, FormulaSheet},
    policies::{Grouping, PolicyLayout, PolicyReader, Role},
    settings::Setting,
};

/// The value that occurs most often, the least of equals, with its count.
fn commonest<T: Ord>(values: impl IntoIterator<Item = T>) -> Option<(T, usize)> {
    let mut counts = std::collections::BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0) += 1;
    }
    counts.into_iter().rev().max_by_key(|(_, count)| *count)
}
