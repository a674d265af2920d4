//! Gerber, chapter 5: Net premiums
//!
//! The insurer's loss $L$ is the present value of the benefits less that of the premiums. It is a
//! random variable, and the net premium is the one that makes its mean zero. That single rule, the
//! equivalence principle, prices every policy here, however odd its benefits.
//!
//! Two further ideas recur. For a whole life or endowment policy the loss is a linear function of
//! $v^{K+1}$, so its variance follows from that of the insurance alone. And a refund of premiums is
//! one more benefit, whose size happens to be the unknown.
//!
//! The problems are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd edition, chapter 5 and
//! appendix C.5 (exercises by S. H. Cox), in our own words. Where the book asks for a proof or a
//! formula, we derive it and then try it on numbers.
#![cfg(feature = "exercises")]

mod sections;
mod spreadsheets;
mod theory_01_10;
mod theory_11_20;

chapter! {
    sections: [x2, x6],
    theory_01_10: [t01, t02, t03, t04, t05, t06, t07, t08, t09, t10],
    theory_11_20: [t11, t12, t13, t14, t15, t16, t17, t18, t19, t20],
    spreadsheets: [s01, s02, s03, s04, s05, s06, s07],
}
