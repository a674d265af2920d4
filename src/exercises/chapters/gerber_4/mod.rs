//! Gerber, chapter 4: Life annuities
//!
//! A life annuity is an annuity certain whose term is the lifetime. It is also a row of pure
//! endowments, one for each payment. The first view gives its variance, and the second its value.
//!
//! One identity ties this chapter to the last: $1 = d\,\ddot{a}_x + A_x$. A loan of 1 is repaid by
//! interest in advance while the borrower lives, and the principal at death. So whatever is known
//! of an insurance is known of an annuity.
//!
//! The problems are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd edition, chapter 4 and
//! appendix C.4 (exercises by S. H. Cox), in our own words. Where the book asks for a proof or a
//! formula, we derive it and then try it on numbers.
#![cfg(feature = "exercises")]

mod sections;
mod spreadsheets;
mod theory_01_10;
mod theory_11_20;

chapter! {
    sections: [x3, x4, x5, x7, x8],
    theory_01_10: [t01, t02, t03, t04, t05, t06, t07, t08, t09, t10],
    theory_11_20: [t11, t12, t13, t14, t15, t16, t17, t18, t19, t20],
    spreadsheets: [s01, s02, s03, s04, s05],
}
