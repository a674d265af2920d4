//! From text to a tree. Nothing here knows which cells or functions exist.

mod lexer;
mod parser;
mod statement;
mod tree;

pub(crate) use lexer::quoted_texts;
pub(super) use lexer::{error_at, is_name_letter};
pub(crate) use statement::is_name;
pub(super) use statement::{Statement, Target};
pub use statement::{statements, statements_in_argument};
pub(super) use tree::{Argument, Call, Formula, Operator};
