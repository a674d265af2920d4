//! Ramanathan, chapter 3: One life, two states
//!
//! A single life is the simplest model with states: alive, and then dead. One function describes it
//! in full, the probability $S(x)$ that a newborn reaches age $x$. Every probability for an older
//! life is that function, conditioned on having come so far: ${}_tp_x = S(x + t)/S(x)$.
//!
//! The problems are those of G. V. Ramanathan, *Models for Life Contingencies*, section 3.1, in our
//! own words. Where the book asks for a formula, we derive it and then try it on numbers.
#![cfg(feature = "exercises")]

mod exercises;

chapter! {
    exercises: [e1, e2, e3, e4, e5, e6, e7],
}
