//! Values, premiums and reserves of contracts on Markov models.
//!
//! A chain is valued by recursion. A model in continuous time is valued in closed form where one is
//! safe, and otherwise by Thiele's equations.

mod chain;
mod closed_form;
mod euler;
mod flows;
mod life;
mod loss;
mod policy;
mod thiele;

pub use life::StateLife;
pub use policy::StatePolicy;
