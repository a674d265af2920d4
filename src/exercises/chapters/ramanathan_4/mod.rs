//! Ramanathan, chapter 4: Disability models
//!
//! A third state, disabled, lies between life and death. If nobody recovers, Kolmogorov's equations
//! can be solved one after another.
//!
//! The model is that of G. V. Ramanathan, *Models for Life Contingencies*, section 4.1, in our own
//! words and on numbers of our own.
#![cfg(feature = "exercises")]

mod permanent;

chapter! {
    permanent: [permanent],
}
