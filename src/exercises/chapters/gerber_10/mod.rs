//! Gerber, chapter 10: Expense loadings
//!
//! Expenses are payments like any other, so equivalence prices them too. Acquisition is paid for
//! once, collection with every premium, and administration in every year of the cover. Each adds
//! its own loading to the net premium.
//!
//! Each has its own reserve as well. That for acquisition is negative, since the money is spent
//! first and recovered later; counting it is Zillmer's method. That for administration is positive
//! when the cover outlasts the premiums.
//!
//! The problems are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd edition, chapter 10
//! and appendix C.10 (exercises by S. H. Cox), in our own words.
#![cfg(feature = "exercises")]

mod spreadsheets;
mod theory;

chapter! {
    theory: [t01, t02, t03, t04, t05],
    spreadsheets: [s01],
}
