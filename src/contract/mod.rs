//! What is paid, when, and on which event. Data only.

mod builder;
mod plan;
mod policy;
mod stream;

pub(crate) use crate::interest::Frequency;
pub use builder::{Contract, annuity_due, annuity_immediate, endowment, insurance, pure_endowment};
pub use plan::{Plan, PolicyRecord, SecondLife, Timing, TwoLives};
pub use policy::Policy;
pub(crate) use stream::{Event, Pattern, Stream};
