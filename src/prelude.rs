//! Everything that a notebook has in scope.

pub use crate::contract::Plan;
pub use crate::exercises::walkthrough;
pub use crate::export::CellOutput;
pub use crate::quantity::{Chart, Explanation, Format, Quantity, Schedule, given};
pub use crate::walkthrough::{Page, Walkthrough};
pub use crate::{Error, Result};
