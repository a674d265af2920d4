//! Gerber, chapter 3: Life insurance
//!
//! An insurance pays once, at a time that depends on when the life dies. The present value $Z$ of
//! that payment is therefore a random variable. Its mean is the net single premium, and its
//! variance measures the insurer's risk.
//!
//! Four ideas carry the chapter: a complicated cover is a sum of simple ones; the second moment is
//! a premium at twice the force of interest; paying at the moment of death multiplies a premium by
//! $i/\delta$; and the premium at one age follows from that at the next.
//!
//! The problems are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd edition, chapter 3 and
//! appendix C.3 (exercises by S. H. Cox), in our own words. Where the book asks for a proof or a
//! formula, we derive it and then try it on numbers.
#![cfg(feature = "exercises")]

mod sections;
mod spreadsheets;
mod theory_01_10;
mod theory_11_20;

chapter! {
    sections: [x4, x5],
    theory_01_10: [t01, t02, t03, t04, t05, t06, t07, t08, t09, t10],
    theory_11_20: [t11, t12, t13, t14, t15, t16, t17, t18, t19, t20],
    spreadsheets: [s01, s02, s03, s04, s05],
}
