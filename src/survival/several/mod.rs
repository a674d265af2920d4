//! Lifetimes that are made of several others: statuses of lives, and competing causes of exit.

mod circuit;
mod compound;
mod formulas;
mod lives;
mod status;

pub(super) use circuit::Gate;
pub(super) use compound::{Clock, Compound, Moment, Part};
pub use formulas::{differences, schuette_nesbitt};
pub use lives::Lives;
pub use status::Status;
