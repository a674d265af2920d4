//! Rates of interest.

mod rate;

pub(crate) use rate::Flat;
pub use rate::Interest;
