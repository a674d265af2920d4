//! Everything that a notebook has in scope.

pub use crate::contract::{
    Contract, Plan, Policy, annuity_due, annuity_immediate, endowment, insurance, pure_endowment,
};
pub use crate::exercises::walkthrough;
pub use crate::export::{Book, CellOutput};
pub use crate::import::{PolicyOptions, PolicySheet, SelectBy, TableOptions, Tables};
pub use crate::interest::Interest;
pub use crate::quantity::{Chart, Explanation, Format, Quantity, Schedule, given, solve};
pub use crate::survival::{FractionalAges, Law, LifeTable, Lifetime};
pub use crate::valuation::{Basis, CommutationColumns, Life, PresentValue, PricedPolicy};
pub use crate::walkthrough::{Page, Walkthrough};
pub use crate::{Error, Result};
