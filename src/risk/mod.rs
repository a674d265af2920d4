//! The total claims of a portfolio in one period, and their reinsurance.

mod aggregate;
mod at_risk;
mod claims;
mod convolution;
mod count;
mod fourier;
mod lattice;
mod normal;
mod panjer;
mod reinsurance;

pub use aggregate::AggregateClaims;
pub use claims::Claims;
pub use count::ClaimCount;
pub use normal::NormalClaims;
pub use reinsurance::{Reinsurance, Reinsured, Retention};
