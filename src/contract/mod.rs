//! What is paid, when, and on which event. Data only.

mod builder;
mod cover;
mod expenses;
mod pension;
mod plan;
mod policy;
mod premium_term;
mod states;
mod stream;
mod window;

pub(crate) use crate::interest::Frequency;
pub use builder::{Contract, annuity_due, annuity_immediate, endowment, insurance, pure_endowment};
pub use cover::Cover;
pub(crate) use expenses::Cost;
pub use expenses::{Expenses, Per};
pub use pension::{Pension, Salaries};
pub use plan::{Plan, PolicyRecord, SecondLife, Timing, TwoLives};
pub use policy::Policy;
pub(crate) use policy::Refund;
pub(crate) use premium_term::PremiumTerm;
pub(crate) use states::Trigger;
pub use states::{StateContract, States};
pub(crate) use stream::{Event, Pattern, Stream};
