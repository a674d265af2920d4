//! What a worked problem shows.

use super::{Show, displayed, write_text};
use crate::export::block::Block;
use crate::quantity::{Quantity, Step};
use crate::walkthrough::{PagePart, Prose, Span, Walkthrough};
use std::fmt;

displayed!(notebook: Walkthrough);

/// Without its title, which in a notebook stands above the cell.
impl Show for Walkthrough {
    fn blocks(&self) -> Vec<Block> {
        let mut blocks = Vec::new();
        if !self.problem.0.is_empty() {
            blocks.extend([Block::Title("Problem".to_owned()), Block::Prose(self.problem.clone())]);
        }
        if !self.givens.is_empty() {
            let givens =
                self.givens.iter().map(|given| (given.quantity.sides(), given.meaning.clone()));
            blocks.push(Block::Givens(givens.collect()));
        }
        blocks.push(Block::Title("Solution".to_owned()));
        blocks.extend(self.blocks.iter().flat_map(part));
        blocks
    }
}

impl Show for PagePart {
    fn blocks(&self) -> Vec<Block> {
        part(self)
    }
}

fn part(block: &PagePart) -> Vec<Block> {
    let noted = |block: Block, notes: Vec<String>| {
        [block].into_iter().chain(notes.into_iter().map(Block::Note)).collect()
    };
    match block {
        PagePart::Step(prose) => vec![Block::Prose(prose.clone())],
        PagePart::Working(quantity) => noted(Step::of(quantity).block(), quantity.notes()),
        PagePart::Explained(quantity) => {
            // The page has shown the first line with its notes, and the givens.
            let mut rest = quantity.explain();
            rest.steps.remove(0);
            rest.notes.clear();
            rest.givens.clear();
            rest.blocks()
        }
        PagePart::Schedule(schedule) => schedule.blocks(),
        PagePart::Chart(chart) => chart.blocks(),
        PagePart::Diagram(diagram) => diagram.blocks(),
        PagePart::Check(prose, pair) => vec![Block::Prose(check(prose, pair))],
        PagePart::Answer(answer) => {
            let line = Block::Answer(
                Step::of(&answer.quantity).sides(),
                answer.comparison().unwrap_or_default(),
            );
            noted(line, answer.quantity.notes())
        }
        PagePart::Remark(remark) => vec![Block::Text(remark.clone())],
    }
}

fn check(prose: &Prose, [one, other]: &[Quantity; 2]) -> Prose {
    let text = |text: &str| Span::Text(text.to_owned());
    let is_sentence = prose.text().ends_with(['.', ':', '?']);
    let figures = [
        text(if is_sentence { " " } else { ": " }),
        Span::Value(one.clone()),
        text(" = "),
        Span::Value(other.clone()),
        text(" ✓"),
    ];
    Prose([text("Check: ")].into_iter().chain(prose.0.iter().cloned()).chain(figures).collect())
}

/// `{:#}` shows long schedules in full.
impl fmt::Display for Walkthrough {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.title.is_empty() {
            writeln!(f, "{}: {}\n", self.id, self.title)?;
        }
        write_text(self, f)
    }
}

impl fmt::Debug for Walkthrough {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
