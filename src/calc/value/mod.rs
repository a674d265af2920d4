//! The values of the policies and of the formula cells, and the report on them.

mod breakdown;
mod cells;
mod live;
mod pipeline;
mod projection;
mod report;
mod row;
mod valuer;

pub(super) use cells::{CalculatedCells, CalculatedRow};
pub(super) use live::{InputCell, LiveInputs, Working};
pub(super) use pipeline::{LivePolicies, Policies, UsesWorking};
pub(super) use projection::Outlook;
pub use report::Report;
pub(super) use report::{counted, title};
pub(super) use row::{PROBLEM, ValuedRow};
pub(super) use valuer::Valuer;
