//! Which cell has each name, and which of them are functions.

use foldhash::HashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Names {
    /// In the order of their places.
    pub(super) all: Vec<Arc<str>>,
    places: HashMap<Arc<str>, usize>,
    /// The parameters of each function, by its place; `None` if they have a fault.
    pub(super) functions: BTreeMap<usize, Option<Vec<String>>>,
}

impl Names {
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.places.get(name).copied()
    }

    /// The place of a cell, which it gets now if no formula has mentioned it before.
    pub(super) fn place(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| {
            let name: Arc<str> = name.into();
            self.places.insert(name.clone(), self.all.len());
            self.all.push(name);
            self.all.len() - 1
        })
    }

    pub(super) fn function_names(&self) -> impl Iterator<Item = &str> {
        self.functions.keys().map(|place| &*self.all[*place])
    }
}
