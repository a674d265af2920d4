//! Gerber, chapter 8: Multiple life insurance
//!
//! A *status* is a condition on several lives that holds for a while and then fails: all are alive,
//! or at least one is. Its time to failure is a lifetime like any other, so every formula for one
//! life carries over.
//!
//! Three ideas do the rest. For independent lives, the chance that all survive is a product. The
//! first and the second death are the two deaths in some order, so joint life and last survivor add
//! up to the two single lives. And a benefit that depends on who dies is a benefit by cause, as in
//! chapter 7.
//!
//! The problems are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd edition, chapter 8 and
//! appendix C.8 (exercises by S. H. Cox), in our own words. Where the book asks for a proof or a
//! formula, we derive it and then try it on numbers.
#![cfg(feature = "exercises")]

mod sections;
mod spreadsheets;
mod theory;

chapter! {
    sections: [x4, x5, x6, x7, x8],
    theory: [t01, t02, t03, t04, t05, t06, t07, t08, t09, t10],
    spreadsheets: [s01, s02, s03, s04, s05],
}
