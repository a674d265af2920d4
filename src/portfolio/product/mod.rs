//! A product is a function from a row of a policy sheet to named quantities.
//!
//! The five plans, on one life or two, are the built-in products.

mod definition;
mod look_ups;
mod plans;
mod public;
mod results;
mod row;
mod standard;
mod two_lives;

pub(crate) use plans::product_of;
pub(crate) use results::{Liveness, Results};
pub(crate) use row::{Fault, Field, Inputs, Row, SharedExpenses};
pub use standard::PolicyValues;
pub(crate) use standard::names;
