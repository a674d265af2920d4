//! Present values, premiums and reserves: a contract and a basis, brought together.
//!
//! A stream of payments is valued by the first engine that fits it: commutation columns, a closed
//! form, a sum payment by payment, or an integral. All are exact for the basis.

mod basis;
mod closed_form;
mod columns;
mod commutation;
mod expected;
mod integral;
mod payments;
mod policy;
mod present_value;
mod realisation;
mod span;
mod symbol;
mod within_year;

pub use basis::{Basis, Life};
pub use columns::CommutationColumns;
pub(crate) use commutation::{Commutation, Kind, LIVE_RATES};
pub use policy::PricedPolicy;
pub use present_value::PresentValue;
