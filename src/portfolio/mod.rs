//! Many policies at once, each described by a row of a policy sheet.

mod bulk;
mod record;
mod totals;
mod two_lives;

pub use bulk::PolicyValues;
pub(crate) use bulk::SharedExpenses;
pub(crate) use record::{Fault, Field, Terms};
pub use totals::{Total, Totals};
