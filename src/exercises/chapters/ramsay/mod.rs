//! Ramsay: Insurance functions for a disease in stages
//!
//! A life passes through the stages 0 (at risk), 1 (HIV positive), 2 and 3 (growing immune
//! deficiency) and 4 (AIDS), in that order, and may die in any of them. Every force is constant, so
//! the time already spent in a stage tells nothing about the future. A value in one stage then
//! follows from that in the next, and the whole model is solved from the last stage back.
//!
//! The problems follow C. M. Ramsay, "AIDS and the Calculation of Life Insurance Functions",
//! *Transactions of the Society of Actuaries*, and its discussions by E. S. Seah and E. S. W. Shiu
//! and by J. C. McK. Smith, in our own words. The forces are estimates from the 1980s, before there
//! was an effective treatment. They teach the method, and say nothing about lives today.
#![cfg(feature = "exercises")]

mod discussions;
mod tables;
mod term;

chapter! {
    term: [term],
    tables: [table_1, table_2, table_3, table_4, table_5, table_6, table_7, table_8],
    discussions: [spectral, smith],
}
