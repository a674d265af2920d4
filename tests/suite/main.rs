//! The integration tests, in one binary because each costs a link.

mod book;
mod calc;
mod cells;
mod decrements;
mod described;
mod estimation;
mod exercises;
mod generated;
mod import;
mod interest;
mod kernel;
mod layers;
mod libreoffice;
mod lifetimes;
mod lives;
mod manual;
mod markov;
mod policies;
mod portfolios;
mod practice;
mod release;
mod risk;
mod sample;
mod stored;
mod support;
mod terminal;
mod valuation;

// The chapters, which `exercises` compiles as an outsider would, look for it here.
use lifesheet::prelude;
