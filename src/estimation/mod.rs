//! From records of lives to death rates: exposure, estimates and graduation.

mod estimate;
mod experience;
mod graduation;
mod origin;
mod product_limit;
mod study;

pub use estimate::{Estimate, GammaForce, poisson_limits};
pub use experience::{ExperienceTable, MortalityRatio};
pub use graduation::Graduation;
pub use study::{Observation, Study};
