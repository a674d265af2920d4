//! What a page says about its use for practice: the ranges of its givens, and what is asked.

use super::page::MAX_COUNT;
use super::{Asked, Page, Prose, Walkthrough};
use crate::error::{Error, Result};
use crate::quantity::Quantity;
use std::ops::RangeInclusive;

impl Page {
    /// Lets practice draw a given from a range, in steps. Every combination of the page's ranges
    /// must make a sensible problem.
    pub fn practice<T: Into<f64>>(&mut self, given: &Quantity, range: RangeInclusive<T>, step: T) {
        let (first, last) = range.into_inner();
        let (first, last, step) = (first.into(), last.into(), step.into());
        let steps = ((last - first) / step + 1e-9).floor();
        let declared =
            self.content.givens.iter_mut().find(|known| known.quantity.id() == given.id());
        let outcome = match declared {
            Some(declared) if (1.0..=MAX_COUNT).contains(&steps) => {
                let drawn = |count: usize| ((first + step * count as f64) * 1e10).round() / 1e10;
                declared.practice = (0..=steps as usize).map(drawn).collect();
                Ok(())
            }
            Some(_) => Err(format!(
                "{first} to {last} in steps of {step} is not a valid range for practice"
            )),
            None => Err(format!("only a given can be drawn for practice, and {given} is not one")),
        };
        self.noting(outcome.map_err(Error::invalid));
    }

    /// Makes an answer or a named step the next part of the practice question. `words` follow
    /// "Give", as in "the net premium". The answer may be recorded later.
    pub fn ask(&mut self, answer: &str, words: &str) {
        let words = self.noting(Prose::new(words));
        self.content.asked.push(Asked { name: answer.to_owned(), words, quantity: 0.into() });
    }

    pub(super) fn find_asked(&mut self) -> Result<()> {
        let Walkthrough { answers, asked, .. } = &mut self.content;
        let recorded = answers.iter().map(|answer| (&answer.name, &answer.quantity));
        let known = recorded.chain(self.steps.iter().map(|(name, step)| (name, step)));
        for asked in asked {
            let unknown = || {
                Error::unknown("answer or step", &asked.name, known.clone().map(|(name, _)| name))
            };
            let (_, found) =
                known.clone().find(|(name, _)| **name == asked.name).ok_or_else(unknown)?;
            asked.quantity = found.clone();
        }
        Ok(())
    }

    /// States the problem anew for practice, where the book's wants more than is asked. It must
    /// mention every given that the student needs. The working then ends at the last answer asked
    /// for.
    pub fn restate(&mut self, text: &str) {
        self.content.restated = Some(self.noting(Prose::new(text)));
    }
}
