//! Quadrature, roots and minima on plain numbers. Each either reaches its accuracy or says that it
//! did not.

mod exponential_sum;
mod minimum;
mod ode;
mod quadrature;
mod roots;
mod stiff;

pub(crate) use self::roots::root;
pub(crate) use exponential_sum::exponential_roots;
pub(crate) use minimum::minimum;
pub(crate) use ode::Ode;
pub(crate) use quadrature::{gauss_legendre, integrate, integrate_within};
pub(crate) use stiff::Solver;

/// Times closer than this, in years, are the same time: 25/12 is not 2 + 1/12 to the last bit.
pub(crate) const SAME_TIME: f64 = 1e-9;
