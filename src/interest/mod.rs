//! Rates and curves of interest.

mod curve;
mod frequency;
mod nominal;
mod rate;

pub use frequency::Frequency;
pub(crate) use rate::Flat;
pub use rate::Interest;
