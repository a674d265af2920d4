//! Gerber, chapter 2: The future lifetime
//!
//! The time $T$ that a life has still to live is a random variable. Its survival function
//! ${}_tp_x$, its force of mortality $\mu$ and a column of survivors $l_x$ all say the same thing,
//! and most problems here go from one of them to another.
//!
//! A table speaks only of whole ages. Between them we must assume something: uniform deaths, a
//! constant force, or Balducci's rule. A law gives the force at every age, and needs no such
//! assumption.
//!
//! The problems are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd edition, appendix C.2
//! (exercises by S. H. Cox), in our own words. Where the book asks for a proof or a formula, we
//! derive it and then try it on numbers.
#![cfg(feature = "exercises")]

mod spreadsheets;
mod theory_01_10;
mod theory_11_20;

chapter! {
    theory_01_10: [t01, t02, t03, t04, t05, t06, t07, t08, t09, t10],
    theory_11_20: [t11, t12, t13, t14, t15, t16, t17, t18, t19, t20],
    spreadsheets: [s01, s02, s03, s04, s05, s06, s07, s08],
}
