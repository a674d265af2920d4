//! The built-in functions, a file for each area. They only wrap the library, and hold no
//! mathematics.

mod basis;
mod contracts;
mod data_table;
mod estimation;

mod general;
mod help;
mod interest;
mod lifetimes;
mod lives;
mod output;
mod policies;
mod portfolios;
mod reading;
mod reference;
mod registry;
mod risk;
mod save;
mod states;
#[cfg(test)]
mod tests;
mod what_ifs;

pub(super) use help::help_for;
pub use reference::reference;
pub(super) use registry::library;
