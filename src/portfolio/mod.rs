//! Many policies at once, each described by a row of a policy sheet.

mod key;
pub(crate) mod product;
mod projection;
mod summary;
mod totals;

mod valued;

pub use key::Key;
pub use product::PolicyValues;
pub(crate) use projection::sensitivities;
pub use projection::{Period, Projected, ProjectedValues, Projection, Shift};

pub use totals::{Total, Totals};
pub use valued::Valued;

/// Says which of many records an error is about, counting from 1.
fn of_policy(place: usize) -> impl Fn(crate::Error) -> crate::Error {
    move |error| crate::Error::new(error.kind(), format!("policy {}: {error}", place + 1))
}
