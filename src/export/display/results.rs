//! What each kind of result shows.

use super::{Bundle, Show, displayed};
use crate::export::block::{Block, Rows};
use crate::quantity::{Chart, Explanation, Quantity, Schedule, Step, Symbol, number};

displayed!(notebook: Quantity, Symbol);
displayed!(Explanation, Schedule, Chart);

impl Show for Symbol {
    fn blocks(&self) -> Vec<Block> {
        vec![Block::Equation(vec![self.clone()], String::new())]
    }
}

impl Quantity {
    /// The symbol, if there is one, and the value.
    pub(crate) fn sides(&self) -> Vec<Symbol> {
        let shown = self.shown();
        let value = match self.value().is_finite() {
            true => Symbol::spelled(shown.clone(), number::latex(&shown)),
            false => Symbol::words("undefined"),
        };
        self.symbol().into_iter().chain([value]).collect()
    }
}

impl Show for Quantity {
    fn blocks(&self) -> Vec<Block> {
        let fault = self.clone().finite().err().map(|error| error.to_string());
        let notes = fault.into_iter().chain(self.notes()).map(Block::Note);
        [Block::Equation(self.sides(), String::new())].into_iter().chain(notes).collect()
    }
}

impl Step {
    /// The line of working, with its meaning and method as the remark.
    pub(crate) fn block(&self) -> Block {
        let remarks = [Some(&self.meaning), self.method.as_ref()].into_iter().flatten();
        let remarks: Vec<&str> =
            remarks.map(String::as_str).filter(|remark| !remark.is_empty()).collect();
        Block::Equation(self.sides(), remarks.join("; "))
    }
}

impl Show for Explanation {
    fn blocks(&self) -> Vec<Block> {
        let mut blocks: Vec<Block> = self.steps.iter().map(Step::block).collect();
        if self.steps_left_out > 0 {
            let left_out = self.steps_left_out;
            blocks.push(Block::Text(format!(
                "Further steps: {left_out}. Use `explain` on a part to see its own."
            )));
        }
        let mut givens: Vec<Vec<Symbol>> = Vec::new();
        for given in self.givens.iter().map(Quantity::sides) {
            if !givens.contains(&given) {
                givens.push(given);
            }
        }
        if !givens.is_empty() {
            blocks.push(Block::Values("Given".to_owned(), givens));
        }
        blocks
            .extend(self.schedules.iter().map(|schedule| Block::Grid(schedule.clone(), Rows::Few)));
        let notes =
            self.notes.iter().cloned().chain(self.schedules.iter().flat_map(Schedule::notes));
        blocks.extend(notes.map(Block::Note));
        blocks
    }
}

impl Schedule {
    /// The schedule with every row shown; by itself a long one shows only its two ends.
    pub fn in_full(&self) -> Bundle {
        Bundle::of(self.with_notes(Rows::All))
    }

    fn with_notes(&self, rows: Rows) -> Vec<Block> {
        [Block::Grid(self.clone(), rows)]
            .into_iter()
            .chain(self.notes().into_iter().map(Block::Note))
            .collect()
    }
}

impl Show for Schedule {
    fn blocks(&self) -> Vec<Block> {
        self.with_notes(Rows::Ends)
    }
}

impl Show for Chart {
    fn blocks(&self) -> Vec<Block> {
        vec![Block::Chart(self.clone())]
    }
}

impl Chart {
    /// The chart as an SVG picture, legible on a light or a dark background.
    pub fn to_svg(&self) -> String {
        crate::export::svg::chart(self)
    }
}
