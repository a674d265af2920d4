//! Rates and curves of interest.

mod curve;
mod frequency;
mod nominal;
mod rate;
mod stored;

pub use frequency::Frequency;
pub(crate) use rate::Flat;
pub use rate::Interest;
