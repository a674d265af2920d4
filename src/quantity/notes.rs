//! The notes that a quantity carries: those of every step that it is made from.

use super::Quantity;
use super::node::Expr;
use super::summary::{Part, Summaries};
use std::rc::Rc;

impl Quantity {
    /// What the reader must know to trust the figure, such as how a short table was closed.
    pub fn notes(&self) -> Vec<String> {
        NoteFinder::default().notes_of([self])
    }
}

/// Finds the notes of many quantities, and reads what they share only once. It builds no schedule.
#[derive(Default)]
pub(crate) struct NoteFinder<'a>(Summaries<'a, Option<Rc<[String]>>>);

impl<'a> NoteFinder<'a> {
    /// Each note once, the outermost first.
    pub(crate) fn notes_of(
        &mut self,
        quantities: impl IntoIterator<Item = &'a Quantity>,
    ) -> Vec<String> {
        let mut notes = Vec::new();
        for quantity in quantities {
            let found = self.0.of(Part::Number(quantity), parts_of, joined);
            add_notes(&mut notes, found.as_deref().unwrap_or_default());
        }
        notes
    }
}

/// Adds those that `notes` lacks.
pub(crate) fn add_notes(notes: &mut Vec<String>, more: &[String]) {
    for note in more {
        if !notes.contains(note) {
            notes.push(note.clone());
        }
    }
}

fn parts_of(part: Part) -> Vec<Part> {
    match part {
        Part::Column(column) => column.cells().iter().map(Part::Number).collect(),
        Part::Number(number) if let Some(sum) = number.as_long_sum() => {
            sum.sources.iter().map(Part::Number).collect()
        }
        Part::Number(number) => {
            let columns = number.expr().map_or(&[][..], Expr::columns).iter().map(Part::Column);
            number.operands().iter().map(Part::Number).chain(columns).collect()
        }
    }
}

fn own_notes<'a>(part: Part<'a>) -> &'a [String] {
    match part {
        Part::Number(number) if let Some(Expr::Named(_, label)) = number.expr() => &label.notes,
        Part::Number(_) => &[],
        Part::Column(column) => &column.heading().notes,
    }
}

fn joined(part: Part, below: Vec<Option<Rc<[String]>>>) -> Option<Rc<[String]>> {
    let mut below: Vec<Rc<[String]>> = below.into_iter().flatten().collect();
    below.dedup();
    if own_notes(part).is_empty() && below.len() <= 1 {
        return below.pop();
    }
    let mut notes = Vec::new();
    add_notes(&mut notes, own_notes(part));
    below.iter().for_each(|inner| add_notes(&mut notes, inner));
    Some(notes.into())
}
