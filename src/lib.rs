//! Life contingencies that show their working.

mod error;

pub mod contract;

pub use error::{Error, ErrorKind, Result};
