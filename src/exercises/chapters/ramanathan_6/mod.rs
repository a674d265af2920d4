//! Ramanathan, chapter 6: Multiple decrements
//!
//! Several causes of exit make a Markov model with one state that can be left, and a final state
//! for each cause. Survival depends on the sum of the forces, and each cause takes its share of the
//! exits.
//!
//! The problem is example 6.1.1 of G. V. Ramanathan, *Models for Life Contingencies*, in our own
//! words.
#![cfg(feature = "exercises")]

mod example;

chapter! {
    example: [two_causes],
}
