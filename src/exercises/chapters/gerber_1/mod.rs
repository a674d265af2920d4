//! Gerber, chapter 1: The mathematics of compound interest
//!
//! Money at different times can be compared only after it has been moved to one time. Every problem
//! here is an equation of value: what is paid in and what is paid out, valued at the same moment,
//! and solved for an amount or for the rate.
//!
//! One rate has many names. The effective rate $i$, the discount $d$, the nominal rates and the
//! force $\delta$ all describe the same growth, and an annuity's formula differs only in which of
//! them it divides by.
//!
//! The problems are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd edition, chapter 1 and
//! appendix C.1 (exercises by S. H. Cox), in our own words.
#![cfg(feature = "exercises")]

mod sections;
mod spreadsheets;
mod theory;

chapter! {
    sections: [x3, x5, x6, x7, x9],
    theory: [t01, t02, t03, t04, t05, t06, t07, t08, t09, t10],
    spreadsheets: [s01, s02, s03, s04, s05, s06, s07, s08, s09, s10],
}
