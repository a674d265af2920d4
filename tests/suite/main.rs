//! The integration tests, in one binary because each costs a link.

mod book;
mod exercises;
mod generated;
mod import;
mod kernel;
mod layers;
mod libreoffice;

// The chapters, which `exercises` compiles as an outsider would, look for it here.
use lifesheet::prelude;
mod calc;
mod libreoffice;
mod support;
mod valuation;
