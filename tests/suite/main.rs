//! The integration tests, in one binary because each costs a link.

mod generated;
mod import;
mod kernel;
mod book;
mod exercises;
mod generated;
mod kernel;
mod layers;
mod libreoffice;

// The chapters, which `exercises` compiles as an outsider would, look for it here.
use lifesheet::prelude;
