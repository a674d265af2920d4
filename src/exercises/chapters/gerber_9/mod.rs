//! Gerber, chapter 9: The total claim amount in a portfolio
//!
//! Premiums and reserves are means. Whether an insurer survives a year depends on the whole
//! distribution of its total claims $S$, and above all on the upper tail, where the normal
//! approximation is worst.
//!
//! So compute the distribution. Put the amounts on a lattice, and convolve the policies; or pool
//! them into a compound Poisson model, which has a simple recursion. Reinsurance then reshapes the
//! tail, at a price.
//!
//! The problems are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd edition, chapter 9 and
//! appendix C.9 (exercises by S. H. Cox), in our own words. Where the book asks for a proof or a
//! formula, we derive it and then try it on numbers.
#![cfg(feature = "exercises")]

mod sections;
mod theory;

chapter! {
    sections: [x3, x4, x5, x6, x7],
    theory: [t01, t02, t03, t04, t05, t06, t07, t08],
}
