//! Life contingencies that show their working.

mod error;
mod numeric;

pub mod calc;
pub mod cells;
pub mod contract;
pub mod estimation;
pub mod exercises;
pub mod export;
pub mod import;
pub mod interest;
pub mod portfolio;
#[cfg(feature = "exercises")]
pub mod practice;
pub mod prelude;
pub mod quantity;
pub mod risk;
pub mod survival;
pub mod valuation;
pub mod walkthrough;

pub use error::{Error, ErrorKind, Result};
