//! Life contingencies that show their working.

mod error;

pub mod contract;
pub mod exercises;
pub mod export;
pub mod prelude;
pub mod quantity;
pub mod walkthrough;

pub use error::{Error, ErrorKind, Result};
