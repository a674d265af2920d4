//! Ramanathan, chapter 2: Multiple state models
//!
//! A life is always in one of a few states, and where it goes next depends only on where it is. In
//! discrete time, a matrix holds the probabilities of one step, and steps are joined by multiplying
//! matrices. In continuous time, intensities say how fast each move is made, and Kolmogorov's
//! equations turn them into probabilities.
//!
//! The problems are those of G. V. Ramanathan, *Models for Life Contingencies*, exercises 2.1 and
//! 2.2, in our own words. Where the text asks for a formula or gives no numbers, we try it on
//! numbers of our own.
#![cfg(feature = "exercises")]

mod chains;
mod intensities;

chapter! {
    chains: [c1, c2, c3, c4],
    intensities: [e1, e2, e3, e4, e5, e6, e7, e8, e9],
}
