//! From a tree to a value. The built-in functions are given to it, and it knows none by name.
//!
//! [`resolve`] looks up the names of a formula, the [`machine`] works it out in a [`scope`], and the
//! [`graph`] decides which cells to work out, and in what order.

mod arguments;
mod call_stack;
mod cell;
mod evaluator;
mod expr;
mod function;
mod graph;
mod library;
mod lists;
mod machine;
mod names;
mod operators;
mod order;
mod policy;
mod raised;
mod resolve;
mod rule;
mod scope;
mod shared;
mod signature;
mod trial;
mod value;

pub(super) use arguments::{Argument, Arguments, Choices, Plain, plain_objects};
pub(super) use cell::{Cell, Definition, Failure, Outcome};
pub(super) use evaluator::Evaluator;
pub(super) use expr::{BuiltinCall, Expr};
pub(super) use function::Function;
pub(super) use graph::Graph;
pub(super) use library::{Library, LibraryBuilder};
pub(super) use lists::{LONGEST_LIST, range};
pub(super) use policy::AnyPolicy;
pub(super) use resolve::PARTS_OF_BASIS;
pub(super) use rule::Rule;
pub(super) use scope::Scope;
pub(super) use signature::Signature;
pub(super) use trial::Trial;
pub use value::Value;
pub(super) use value::{Described, IntoValue, Object, objects};
