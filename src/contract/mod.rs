//! What is paid, when, and on which event. Data only.

mod plan;

pub use plan::{Plan, PolicyRecord, SecondLife, Timing, TwoLives};
