//! The states of a model, and the moves that it allows.

use crate::error::{Error, Result, ensure};
use crate::quantity::{Diagram, Symbol};

const MOST_STATES: usize = 100;

#[derive(Clone)]
pub(crate) struct Network {
    pub(crate) states: Vec<String>,
    pub(crate) moves: Vec<(usize, usize)>,
}

impl Network {
    pub(super) fn new(states: impl IntoIterator<Item = impl ToString>) -> Result<Self> {
        let states: Vec<String> =
            states.into_iter().take(MOST_STATES + 1).map(|s| s.to_string()).collect();
        ensure!(
            (1..=MOST_STATES).contains(&states.len()),
            "a model needs from 1 to {MOST_STATES} states"
        );
        for (place, name) in states.iter().enumerate() {
            ensure!(!name.trim().is_empty(), "state number {} has no name", place + 1);
            ensure!(!states[..place].contains(name), "the state `{name}` is named twice");
        }
        Ok(Self { states, moves: Vec::new() })
    }

    pub(crate) fn size(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn find(&self, name: &str) -> Result<usize> {
        let place = self.states.iter().position(|known| known == name);
        place.ok_or_else(|| Error::unknown("state", name, &self.states))
    }

    pub(crate) fn is_absorbing(&self, state: usize) -> bool {
        self.moves.iter().all(|(from, _)| *from != state)
    }

    /// The marked states, and those from which one of them can be reached.
    pub(crate) fn leading_to(&self, mut marked: Vec<bool>) -> Vec<bool> {
        while let Some((from, _)) =
            self.moves.iter().find(|(from, to)| marked[*to] && !marked[*from])
        {
            marked[*from] = true;
        }
        marked
    }

    pub(crate) fn only(&self, state: usize) -> Vec<bool> {
        (0..self.size()).map(|other| other == state).collect()
    }

    pub(crate) fn describe(&self, from: usize, to: usize) -> String {
        format!("from `{}` to `{}`", self.states[from], self.states[to])
    }

    /// The letter, with the states above it.
    pub(crate) fn symbol(&self, letter: Symbol, states: &[usize]) -> Symbol {
        let names: Vec<&str> = states.iter().map(|state| self.states[*state].as_str()).collect();
        let above = Symbol::words(&names.join(","));
        Symbol::spelled(
            format!("{}[{}]", letter.text, above.text),
            format!("{}^{{{}}}", letter.latex, above.latex),
        )
    }

    pub(super) fn diagram(&self, label: impl Fn(usize) -> String) -> Diagram {
        let arrows =
            self.moves.iter().enumerate().map(|(place, (from, to))| (*from, *to, label(place)));
        Diagram { states: self.states.clone(), arrows: arrows.collect() }
    }
}
