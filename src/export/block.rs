//! What a result shows, before it is set as text, HTML or LaTeX.

use crate::quantity::{Chart, Diagram, Schedule, Symbol};
use crate::walkthrough::Prose;

/// One part of what a result shows. All strings are plain text, escaped when they are set.
#[derive(Clone)]
pub(crate) enum Block {
    Title(String),
    Text(String),
    /// Sides joined by equals signs, and a remark that may be empty.
    Equation(Vec<Symbol>, String),
    /// A lead such as "Given", and short equations in one line.
    Values(String, Vec<Vec<Symbol>>),
    /// A paragraph with mathematics in it.
    Prose(Prose),
    /// A list of short equations, each with its meaning.
    Givens(Vec<(Vec<Symbol>, Prose)>),
    /// An equation whose last side stands out, and a remark that may be empty.
    Answer(Vec<Symbol>, String),
    Grid(Schedule, Rows),
    /// A grid of text: its headers and its rows.
    List(Vec<String>, Vec<Vec<String>>),
    Chart(Chart),
    Diagram(Diagram),
    /// What the reader must know to trust the figures.
    Note(String),
}

/// How much of a long grid is shown.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rows {
    /// For a schedule that only backs up a figure or a chart.
    Few,
    Ends,
    All,
}
