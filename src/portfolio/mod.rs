//! Many policies at once, each described by a row of a policy sheet.

mod bulk;
mod key;
mod projection;
mod record;
mod summary;
mod totals;
mod two_lives;
mod valued;

pub use bulk::PolicyValues;
pub(crate) use bulk::SharedExpenses;
pub use key::Key;
pub(crate) use projection::sensitivities;
pub use projection::{Period, Projected, ProjectedValues, Projection, Shift};
pub(crate) use record::{Fault, Field, Terms};
pub use totals::{Total, Totals};
pub use valued::Valued;

/// Says which of many records an error is about, counting from 1.
fn of_policy(place: usize) -> impl Fn(crate::Error) -> crate::Error {
    move |error| crate::Error::new(error.kind(), format!("policy {}: {error}", place + 1))
}
