//! Models in which a life moves between named states: chains in discrete time, and intensities in
//! continuous time.

mod chain;
mod constant;
mod euler;
mod intensity;
mod kolmogorov;
mod model;
mod network;
mod process;

pub use chain::MarkovChain;
pub(crate) use constant::{Matrix, Rates, solve_linear};
pub use euler::EulerGrid;
pub use intensity::Intensity;
pub(crate) use kolmogorov::{MOST_YEARS, SOLVED, inside, sorted_stops};
pub use model::MarkovModel;
pub(crate) use network::Network;
pub(crate) use process::Dynamics;
pub use process::Process;
