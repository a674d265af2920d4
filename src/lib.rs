//! Life contingencies that show their working.

mod error;

pub mod contract;
pub mod export;
pub mod prelude;
pub mod quantity;

pub use error::{Error, ErrorKind, Result};
