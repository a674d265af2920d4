//! From the decrement tables of a file to a multiple-decrement model.

use super::{FoundTable, Scale, TableKind, Tables};
use crate::error::{Error, Result, ensure};
use crate::survival::{Decrements, ExitsWithinYear};
use std::path::Path;

type Columns = Vec<(String, Vec<f64>)>;

impl Tables {
    /// Its tables of exit as the dependent rates of one model, each under its name in the file.
    /// A service table of lives and exits gives such rates.
    ///
    /// # Errors
    ///
    /// If the file has a faulty table, no table of exit, or tables that may belong to different
    /// models; or if the rates are by duration, miss an age or add up to more than 1.
    pub fn decrements(&self) -> Result<Decrements> {
        let (first, columns) = self.side_by_side(self.tables_of_exit()?)?;
        Decrements::from_rates(first, columns).map_err(|error| error.in_file(&self.file))
    }

    /// The same from chosen tables of any kind: each pair is a cause's name and the table to
    /// [`pick`](Self::pick). With an assumption they are read as single-decrement rates, and with
    /// `None` as dependent ones.
    ///
    /// # Errors
    ///
    /// If a table cannot be picked, holds no rates of exit by age alone or misses an age; or if
    /// [`Decrements::from_rates`] or [`Decrements::from_single_rates`] refuses the causes.
    pub fn decrements_from(
        &self,
        causes: &[(&str, &str)],
        single: Option<ExitsWithinYear>,
    ) -> Result<Decrements> {
        let tables = causes
            .iter()
            .map(|(cause, table)| Ok(((*cause).to_owned(), self.pick(table)?)))
            .collect::<Result<_>>()?;
        let (first, columns) = self.side_by_side(tables)?;
        let model = match single {
            Some(assumption) => Decrements::from_single_rates(first, columns, assumption),
            None => Decrements::from_rates(first, columns),
        };
        model.map_err(|error| error.in_file(&self.file))
    }

    fn tables_of_exit(&self) -> Result<Vec<(String, &FoundTable)>> {
        // A cause that is left out would raise the survival of all the others.
        if let Some(fault) = self.faults().next() {
            return Err(fault.clone());
        }
        let exits: Vec<&FoundTable> =
            self.tables.iter().filter(|table| table.kind == TableKind::Decrement).collect();
        let refuse = |error: Error| Err(error.in_file(&self.file));
        let Some(first) = exits.first() else {
            return refuse(Error::invalid(
                "it holds no service table and no rates of exit; name its tables with \
                 `decrements_from`",
            ));
        };
        let is_apart = |table: &FoundTable| table.sheet != first.sheet || table.sex != first.sex;
        let may_be_a_cause = |table: &&FoundTable| {
            table.is_mortality() && !is_apart(table) && first.scale != Scale::Survivors
        };
        if let Some(other) = exits
            .iter()
            .copied()
            .find(|table| is_apart(table))
            .or(self.tables.iter().find(may_be_a_cause))
        {
            let message = format!(
                "`{}` and `{}` may or may not belong to one model; name its tables with \
                 `decrements_from`",
                first.name, other.name
            );
            return refuse(Error::ambiguous(message));
        }
        Ok(exits.into_iter().map(|table| (table.name.clone(), table)).collect())
    }

    /// The rates over the ages that the tables of exit span. A cause has none outside its own ages,
    /// but a table of mortality must cover them all.
    fn side_by_side(&self, tables: Vec<(String, &FoundTable)>) -> Result<(u32, Columns)> {
        let has_exits = tables.iter().any(|(_, table)| table.kind == TableKind::Decrement);
        let spans = tables
            .iter()
            .filter(|(_, table)| table.kind == TableKind::Decrement || !has_exits)
            .filter_map(|(_, table)| table.ages());
        let (first, last) = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let column = |(cause, table): (String, &FoundTable)| {
            let name = &table.name;
            ensure!(
                table.is_mortality() || table.kind == TableKind::Decrement,
                "`{name}` holds no rates of exit"
            );
            ensure!(
                table.rates.iter().all(|rate| rate.duration.is_none()),
                "`{name}` has rates by duration, not by age alone"
            );
            let (rates, (from, to)) = (table.single_ages(), table.ages().unwrap_or_default());
            let rate = |age: u32| match rates.iter().find(|(known, _)| *known == age) {
                Some((_, rate)) => Ok(*rate),
                None if table.kind == TableKind::Decrement && !(from..=to).contains(&age) => {
                    Ok(0.0)
                }
                None => Err(Error::invalid(format!("`{name}` has no rate for age {age}"))),
            };
            Ok((cause, (first..=last).map(rate).collect::<Result<_>>()?))
        };
        let columns: Result<Columns> = tables.into_iter().map(column).collect();
        Ok((first, columns.map_err(|error| error.in_file(&self.file))?))
    }
}

impl Decrements {
    /// Reads the service table, or the dependent rates of exit, of a workbook or a text file.
    /// Whatever had to be guessed is printed to standard error; [`Tables`] gives the same as data.
    ///
    /// # Errors
    ///
    /// As [`Tables::open`] and [`Tables::decrements`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let file = Tables::open(path)?;
        let model = file.decrements()?;
        for note in file.notes() {
            eprintln!("note: {note}");
        }
        Ok(model)
    }
}
