//! The integration tests, in one binary because each costs a link.

mod advice;
mod book;
mod calc;
mod cells;
mod decrements;
mod described;
mod estimation;
mod exercises;
mod generated;
mod growing;
mod host;
mod import;
mod interest;
mod kernel;
mod layers;
mod libreoffice;
mod lifetimes;
mod lives;
mod manual;
mod markov;
mod nothing_lost;
mod policies;
mod portfolios;
mod practice;
mod release;
mod risk;
mod sample;
mod stored;
mod studies;
mod support;
mod terminal;
mod valuation;

// The chapters, which `exercises` compiles as an outsider would, look for it here.
use lifesheet::prelude;
