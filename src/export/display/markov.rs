//! What Markov models and their policies show.

use super::models::{Described, or_reason};
use super::{Show, displayed};
use crate::export::block::Block;
use crate::quantity::Diagram;
use crate::survival::markov::{Dynamics, EulerGrid, MarkovChain, MarkovModel, Process};
use crate::valuation::{StateLife, StatePolicy};

displayed!(Diagram, MarkovModel, MarkovChain, Process, EulerGrid, StateLife, StatePolicy);

impl Show for Diagram {
    fn blocks(&self) -> Vec<Block> {
        vec![Block::Diagram(self.clone())]
    }
}

impl Diagram {
    /// One line for each arrow.
    pub(crate) fn lines(&self) -> Vec<String> {
        let line = |(from, to, label): &(usize, usize, String)| {
            let line = format!("{} → {}  {label}", self.states[*from], self.states[*to]);
            crate::export::text::one_line(line.trim_end())
        };
        if self.arrows.is_empty() {
            vec![self.states.join(", ")]
        } else {
            self.arrows.iter().map(line).collect()
        }
    }
}

impl Show for MarkovModel {
    fn blocks(&self) -> Vec<Block> {
        self.diagram().blocks()
    }
}

impl Show for MarkovChain {
    fn blocks(&self) -> Vec<Block> {
        self.diagram().blocks()
    }
}

impl Show for Process {
    fn blocks(&self) -> Vec<Block> {
        let state = &self.network().states[self.start];
        let (start, model) = match self.dynamics() {
            Dynamics::Continuous(model) => {
                (format!("In the state {state} at age {}", self.age.value()), model.blocks())
            }
            Dynamics::Chain(chain) => (format!("In the state {state}"), chain.blocks()),
        };
        [vec![Block::Text(start)], model].concat()
    }
}

impl Show for EulerGrid {
    fn blocks(&self) -> Vec<Block> {
        self.schedule().blocks()
    }
}

impl Show for StateLife {
    fn blocks(&self) -> Vec<Block> {
        self.process.blocks()
    }
}

impl Show for StatePolicy {
    fn blocks(&self) -> Vec<Block> {
        [Described(self.premium()).blocks(), or_reason(self.reserves())].concat()
    }
}
