//! Which mortality serves each record.

use crate::contract::PolicyRecord;
use crate::survival::{LifeTable, Model, Mortality};
use std::sync::Arc;

/// The place of the basis's own mortality, when records choose by name.
const USUAL: usize = 0;

#[derive(Clone)]
pub(super) struct TableChoice {
    pub(super) all: Vec<Mortality>,
    rule: Rule,
}

#[derive(Clone)]
enum Rule {
    /// A record's sex or table name, with its place. Any other has the usual mortality.
    ByName(Vec<(String, usize)>),
    /// The place for each record, in order.
    Given(Arc<[usize]>),
}

impl TableChoice {
    pub(super) fn by_name(usual: Mortality) -> Self {
        Self { all: vec![usual], rule: Rule::ByName(Vec::new()) }
    }

    pub(super) fn given(all: Vec<Mortality>, places: Arc<[usize]>) -> Self {
        Self { all, rule: Rule::Given(places) }
    }

    /// Adds the table for a name. It takes the usual assumption between whole ages.
    pub(super) fn add(&mut self, name: &str, table: &LifeTable) {
        let assumption = self.table(USUAL).unwrap_or(table).assumption();
        if let Rule::ByName(names) = &mut self.rule {
            names.retain(|(known, _)| known != name);
            names.push((name.to_owned(), self.all.len()));
            self.all.push(table.clone().fractional_ages(assumption).into());
        }
    }

    /// The place of the mortality of the record at this position.
    #[inline]
    pub(super) fn place_for(&self, position: usize, record: &PolicyRecord) -> usize {
        match &self.rule {
            Rule::Given(places) => places[position],
            Rule::ByName(names) => {
                let named = names.iter().find(|(name, _)| record.table.as_deref() == Some(name));
                named.map_or(USUAL, |(_, place)| *place)
            }
        }
    }

    /// Whether a record names a table and was given the usual one at `place` all the same.
    pub(super) fn is_fallback(&self, record: &PolicyRecord, place: usize) -> bool {
        matches!(self.rule, Rule::ByName(_)) && record.table.is_some() && place == USUAL
    }

    /// The mortality at a place, if it is a table.
    pub(super) fn table(&self, place: usize) -> Option<&LifeTable> {
        if let Model::Table(table) = &self.all.get(place)?.0 { Some(table) } else { None }
    }
}
