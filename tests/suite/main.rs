//! The integration tests, in one binary because each costs a link.

mod generated;
mod import;
mod kernel;
mod book;
mod libreoffice;
