//! Gerber, chapter 7: Multiple decrements
//!
//! A life can leave a group in more than one way: by death or by accident, by lapse or by
//! retirement. The model is then a pair of random variables, the time $T$ of the exit and its cause
//! $J$.
//!
//! One rule carries the chapter. Each cause has a force $\mu_j$, and the forces add up. Staying
//! depends on all of them, and leaving by cause $j$ at time $t$ has the density
//! ${}_tp_x \, \mu_{j,x+t}$. So the chance of one cause falls when another grows, although its own
//! force is the same.
//!
//! The problems are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd edition, appendix C.7
//! (exercises by S. H. Cox), in our own words, and the service table is that of appendix E.2.
#![cfg(feature = "exercises")]

mod table;
mod theory;

chapter! {
    theory: [t01, t02, t03, t04, t05, t06, t07, t08, t09, t10],
    table: [e2],
}
