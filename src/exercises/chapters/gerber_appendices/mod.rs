//! Gerber, appendices A, B and E: Commutation functions, simple interest and the tables
//!
//! Before computers, a premium had to be a few look-ups. Commutation columns make it so: discount
//! the survivors and the deaths to age 0 once, add them up from the oldest age, and any level cover
//! is a difference of two entries over a third. A spreadsheet still profits from that, and the
//! formulas in our workbooks are of this kind.
//!
//! The formulas and the two tables are those of H. U. Gerber, *Life Insurance Mathematics*, 3rd
//! edition, appendices A, B, E.0 and E.1.
#![cfg(feature = "exercises")]

mod formulas;
mod tables;

chapter! {
    formulas: [a_x3, a_x4, a_x5, b_x1],
    tables: [e0, e1],
}
