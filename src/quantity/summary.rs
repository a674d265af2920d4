//! A summary of all that stands under a quantity, found once for each node however many quantities
//! share it. So a chain of n cells costs n steps, and not n².

use super::node::NodeId;
use super::{Column, ColumnId, Quantity};
use foldhash::HashMap;
use std::marker::PhantomData;

/// What a working is made of.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Number(&'a Quantity),
    /// It stands for all its cells.
    Column(&'a Column),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum PartId {
    Number(NodeId),
    Column(ColumnId),
}

impl Part<'_> {
    /// A plain number has none.
    fn id(self) -> Option<PartId> {
        match self {
            Part::Number(number) => number.id().map(PartId::Number),
            Part::Column(column) => Some(PartId::Column(column.id())),
        }
    }
}

/// The summaries found so far. That of a plain number is the default.
#[derive(Default)]
pub(crate) struct Summaries<'a, T> {
    known: HashMap<PartId, T>,
    /// An identity lasts only while its owner is alive.
    parts: PhantomData<Part<'a>>,
}

impl<'a, T: Clone + Default> Summaries<'a, T> {
    /// `summarise` is given a part, and the summaries of those that `below` lists for it.
    pub(crate) fn of(
        &mut self,
        root: Part<'a>,
        below: impl Fn(Part<'a>) -> Vec<Part<'a>>,
        mut summarise: impl FnMut(Part<'a>, Vec<T>) -> T,
    ) -> T {
        // A part waits here twice: to be opened, and then with its own parts to be summarised.
        let mut pending = vec![(root, None::<Vec<Part>>)];
        while let Some((part, opened)) = pending.pop() {
            let Some(id) = part.id() else { continue };
            if let Some(inner) = opened {
                let summaries = inner.into_iter().map(|inner| self.known_for(inner)).collect();
                self.known.insert(id, summarise(part, summaries));
            } else if !self.known.contains_key(&id) {
                let inner = below(part);
                pending.push((part, Some(inner.clone())));
                pending.extend(inner.into_iter().map(|inner| (inner, None)));
            }
        }
        self.known_for(root)
    }

    fn known_for(&self, part: Part) -> T {
        part.id().and_then(|id| self.known.get(&id)).cloned().unwrap_or_default()
    }
}
