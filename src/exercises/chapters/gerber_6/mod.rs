//! Gerber, chapter 6: Net premium reserves
//!
//! A level premium is too high in the early years and too low in the late ones. The reserve is what
//! the insurer must hold meanwhile: the expected loss on the rest of the policy, for a life that is
//! still alive.
//!
//! One recursion carries the chapter. The reserve and the premium, with a year's interest, must pay
//! for the next reserve in any case, and on death for the amount at risk on top. From it come the
//! split into savings and risk premiums, Hattendorff's split of the variance, and the technical
//! gain.
//!
//! The problems are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd edition, chapter 6 and
//! appendix C.6 (exercises by S. H. Cox), in our own words. Where the book asks for a proof or a
//! formula, we derive it and then try it on numbers.
#![cfg(feature = "exercises")]

mod sections;
mod spreadsheets;
mod theory_01_10;
mod theory_11_20;

chapter! {
    sections: [x2, x3, x7, x11],
    theory_01_10: [t01, t02, t03, t04, t05, t06, t07, t08, t09, t10],
    theory_11_20: [t11, t12, t13, t14, t15, t16, t17, t18, t19, t20],
    spreadsheets: [s01, s02, s03, s04],
}
