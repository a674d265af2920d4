//! Totals by an age band or a column.

use crate::contract::PolicyRecord;
use crate::error::{Result, ensure};
use crate::import::{Cell, Grouping};
use crate::portfolio::{Key, PolicyValues, Total};
use std::collections::BTreeMap;

/// More would be no summary, and would let the memory grow with the rows.
const MOST_GROUPS: usize = 1000;

#[derive(Clone, Debug)]
pub(crate) struct Breakdown {
    pub(crate) name: String,
    pub(crate) grouping: Grouping,
    totals: BTreeMap<Key, Total>,
}

impl Breakdown {
    /// `headers` are those of the output.
    pub(crate) fn new(grouping: Grouping, headers: &[String]) -> Self {
        Self { name: grouping.name(headers).to_owned(), grouping, totals: BTreeMap::new() }
    }

    pub(crate) fn count(
        &mut self,
        cells: &[Cell],
        record: &PolicyRecord,
        values: PolicyValues,
    ) -> Result<()> {
        self.totals.entry(self.grouping.key(cells, record)).or_default().count(record, values);
        ensure!(
            self.totals.len() <= MOST_GROUPS,
            "`{}` has more than 1,000 different values, which is too many to total by",
            self.name
        );
        Ok(())
    }

    pub(crate) fn lines(&self) -> Vec<(String, Total)> {
        self.totals.iter().map(|(key, total)| (key.to_string(), *total)).collect()
    }
}
