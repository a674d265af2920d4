//! Gerber, chapter 11: Estimating probabilities of death
//!
//! Lives come under observation and leave it at all ages, so we count the time that they spend in
//! each year of age: the exposure $E$. With $D$ deaths, a constant force is estimated by $D/E$.
//!
//! The deaths are very nearly Poisson, with the mean $\mu E$. That gives confidence limits, a way
//! to compare an experience with a standard table, and a Bayesian estimate in which the prior acts
//! like extra deaths and extra exposure.
//!
//! The problems are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd edition, chapter 11
//! and appendix C.11 (exercises by S. H. Cox), in our own words.
#![cfg(feature = "exercises")]

mod exercises;

chapter! {
    exercises: [x5, t01, t02, t03, t04, t05, t06, t07, t08, t09],
}
