//! Dickson, Hardy and Waters, exercise 8.7: Disability income with critical illness cover
//!
//! When lives can recover and the intensities change with age, there is no formula for the
//! probability of a state. It must be built up in small steps. This exercise does so by Euler's
//! method, as one would in a spreadsheet, and then measures what the steps cost in accuracy.
//!
//! The problem is exercise 8.7 of D. C. M. Dickson, M. R. Hardy and H. R. Waters, *Actuarial
//! Mathematics for Life Contingent Risks*, in our own words. The printed figures are those of a
//! worked solution to it.
#![cfg(feature = "exercises")]

mod exercise;

chapter! {
    exercise: [e7],
}
