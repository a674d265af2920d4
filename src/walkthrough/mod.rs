//! Worked problems: a statement, its givens, the reasoning in steps, and named answers.
//!
//! A function writes on a [`Page`]. The finished [`Walkthrough`] is plain content, from which come
//! the notebook's display, the command line's text, the workbook sheet and the test.

mod answers;
mod page;
mod plain;
mod practice;
mod printed;
mod prose;
#[cfg(test)]
mod tests;

pub use page::{Page, Show};
#[cfg(feature = "exercises")]
pub(crate) use printed::Difference;
pub(crate) use printed::Printed;
pub(crate) use prose::{Prose, Span};

use crate::quantity::{Chart, Quantity, Schedule};

/// A problem, worked.
#[derive(Clone, Default)]
pub struct Walkthrough {
    pub(crate) id: String,
    /// Empty in a notebook, where the heading stands above the cell.
    pub(crate) title: String,
    pub(crate) problem: Prose,
    pub(crate) givens: Vec<Declared>,
    /// The solution, from the top of the page.
    pub(crate) blocks: Vec<PagePart>,
    /// Every answer: those that have a block, and those that are cells of a schedule.
    pub(crate) answers: Vec<Answer>,
    /// Quantities that carry requirements on the givens, and are not shown.
    pub(crate) conditions: Vec<Quantity>,
    /// The problem as practice states it, if that differs.
    pub(crate) restated: Option<Prose>,
    /// The parts of the practice question.
    pub(crate) asked: Vec<Asked>,
}

/// An answer or a named step that practice asks for.
#[derive(Clone)]
pub(crate) struct Asked {
    pub(crate) name: String,
    pub(crate) words: Prose,
    /// Found when the page is finished.
    pub(crate) quantity: Quantity,
}

/// A given of the problem.
#[derive(Clone)]
pub(crate) struct Declared {
    pub(crate) name: String,
    pub(crate) quantity: Quantity,
    pub(crate) meaning: Prose,
    /// The values that make a sensible problem for practice; empty if it is not to be varied.
    pub(crate) practice: Vec<f64>,
}

#[derive(Clone)]
pub(crate) enum PagePart {
    /// A paragraph of reasoning.
    Step(Prose),
    /// One line of working, as `Step::of` gives it.
    Working(Quantity),
    /// The rest of the working, as `explain` gives it, behind the line in the block before.
    Explained(Quantity),
    Schedule(Schedule),
    Chart(Chart),
    /// Shown in a notebook, and left out of a workbook.
    Diagram(crate::quantity::Diagram),
    /// Two routes to one figure, which have been found to agree.
    Check(Prose, [Quantity; 2]),
    Answer(Answer),
    /// A line of plain text about the book's figures.
    Remark(String),
}

#[derive(Clone)]
pub(crate) struct Answer {
    pub(crate) name: String,
    /// In a block of its own, its symbol is the answer's name.
    pub(crate) quantity: Quantity,
    /// The book's figure, as it is printed.
    pub(crate) printed: Option<String>,
    /// Why the book's figure differs from ours.
    pub(crate) remark: Option<String>,
}

impl Walkthrough {
    /// The exercise's id, such as `gerber-3-t04`.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The name and value of each given.
    pub fn givens(&self) -> Vec<(String, Quantity)> {
        self.givens.iter().map(|given| (given.name.clone(), given.quantity.clone())).collect()
    }

    /// The name and value of each answer.
    pub fn answers(&self) -> Vec<(String, Quantity)> {
        self.answers.iter().map(|answer| (answer.name.clone(), answer.quantity.clone())).collect()
    }

    /// The answer of this name.
    ///
    /// # Errors
    ///
    /// If no answer has the name.
    pub fn answer(&self, name: &str) -> crate::Result<Quantity> {
        let found = self.answers.iter().find(|answer| answer.name == name);
        let names = self.answers.iter().map(|answer| &answer.name);
        found
            .map(|answer| answer.quantity.clone())
            .ok_or_else(|| crate::Error::unknown("answer", name, names))
    }
}

impl Answer {
    /// What the book prints and why it differs, as a sentence or two.
    pub(crate) fn comparison(&self) -> Option<String> {
        let printed = self.printed.as_ref().map(|figure| format!("The book prints {figure}."));
        let sentences: Vec<String> = printed.into_iter().chain(self.remark.clone()).collect();
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }
}
