//! The rows of the input, read and valued one at a time.

use super::Report;
use super::settings::Settings;
use super::tables::{Bases, SEXES};
use crate::contract::{Plan, PolicyRecord};
use crate::error::{Error, Result};
use crate::import::{Cell, PolicyLayout, PolicyReader, PolicyRow, Role};
use crate::portfolio::{Fault, Field, PolicyValues, SharedExpenses};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

/// The columns that we add to the input's own, before `problem`; the last two only with expenses.
const RESULTS: [&str; 5] = ["single_premium", "net_premium", "reserve", "gross_premium", "gross_reserve"];
pub(super) const PROBLEM: &str = "problem";

impl Settings {
    pub(super) fn results(&self) -> &'static [&'static str] {
        &RESULTS[..if self.expenses.is_some() { 5 } else { 3 }]
    }
}

pub(super) struct ValuedRow {
    pub(super) cells: Vec<Cell>,
    pub(super) outcome: Result<Valued>,
}

pub(super) struct Valued {
    pub(super) record: PolicyRecord,
    /// The place of its basis among those used.
    pub(super) basis: usize,
    /// The same for a second life.
    pub(super) second_basis: Option<usize>,
    pub(super) values: PolicyValues,
    /// How its table was closed, if that reaches its values.
    pub(super) note: Option<String>,
}

impl PolicyValues {
    /// In the order of [`RESULTS`].
    pub(super) fn in_order(&self) -> [f64; 5] {
        [self.single_premium, self.net_premium, self.reserve, self.gross_premium, self.gross_reserve]
    }
}

impl Field {
    /// The columns from which the number can come, the direct one first.
    pub(super) fn roles(self) -> &'static [Role] {
        match self {
            Field::Age => &[Role::Age, Role::BirthDate],
            Field::Age2 => &[Role::Age2, Role::BirthDate2],
            Field::SumAssured => &[Role::SumAssured],
            Field::Term => &[Role::Term, Role::EndDate],
            Field::Defer => &[Role::Defer],
            Field::PremiumTerm => &[Role::PremiumTerm],
            Field::Duration => &[Role::Duration, Role::IssueDate],
            Field::Count => &[Role::Count],
        }
    }
}

/// Gives the valued rows, and keeps the report on them.
pub(super) struct Valuer<'a> {
    reader: PolicyReader<'a>,
    pub(super) layout: Arc<PolicyLayout>,
    pub(super) results: &'static [&'static str],
    bases: Bases,
    expenses: Option<SharedExpenses>,
    report: Report,
    /// Remarks on some of the policies, each with their number.
    remarks: BTreeMap<String, usize>,
}

impl<'a> Valuer<'a> {
    pub(super) fn new(
        reader: PolicyReader<'a>,
        mut bases: Bases,
        settings: &Settings,
        output: &Path,
    ) -> Result<Self> {
        let layout = reader.layout();
        // A want of tables would be every row's problem, so it stops the run instead.
        if layout.position(Role::Sex).is_some() {
            let [male, female] = SEXES.map(|sex| bases.index(&Some(sex.into())));
            male.or(female).map(drop).or_else(|error| layout.position(Role::Table).map(drop).ok_or(error))?;
        } else if layout.position(Role::Table).is_none() {
            bases.index(&None)?;
        }
        let mut report = Report::new(output, settings)?;
        report.notes.extend(layout.notes.iter().map(|note| sentence(note)));
        report.warnings.extend(settings.warnings.iter().chain(&layout.warnings).cloned());
        let (results, expenses) = (settings.results(), settings.expenses.clone());
        Ok(Self { reader, layout, results, bases, expenses, report, remarks: BTreeMap::new() })
    }

    /// The input's headers as they are written out: one that we use ourselves ends in `_input`.
    pub(super) fn headers(&self) -> Vec<String> {
        let headers = &self.layout.headers;
        let rename = |header: &String| {
            let mut name = header.clone();
            let is_ours = RESULTS.iter().chain([&PROBLEM]).any(|ours| header.eq_ignore_ascii_case(ours));
            while is_ours && (name == *header || headers.contains(&name)) {
                name += "_input";
            }
            name
        };
        headers.iter().map(rename).collect()
    }

    pub(super) fn note(&mut self, note: &str) {
        self.report.notes.push(note.to_owned());
    }

    pub(super) fn finish(mut self) -> (Report, Bases) {
        let remarks = self.remarks.iter().map(|(remark, rows)| {
            format!("{remark} That concerns {}.", super::report::counted(*rows, "row"))
        });
        let skipped = self.reader.skipped().map(|note| sentence(&note));
        self.report.notes.extend(self.bases.notes.iter().cloned().chain(remarks).chain(skipped));
        self.report.tables = self.bases.used.iter().map(|used| used.table.name().to_owned()).collect();
        (self.report, self.bases)
    }

    fn value(&mut self, number: u32, record: PolicyRecord) -> Result<Valued> {
        let blame = |roles: &[Role], error: Error| {
            let error = Error::new(error.kind(), error.message());
            roles
                .iter()
                .find_map(|role| self.layout.address(number, *role))
                .into_iter()
                .fold(error, Error::at_cell)
        };
        let mut index_of = |key, roles| {
            self.bases.index(key).map_err(|error| match error.cell() {
                Some(_) => Error::invalid(format!("its table cannot be read: {error}")),
                None => blame(roles, error),
            })
        };
        let index = index_of(&record.table, &[Role::Table, Role::Sex])?;
        let second = record.second_life.as_ref();
        let second_basis =
            second.map(|life| index_of(&life.table, &[Role::Table2, Role::Sex2, Role::Age2])).transpose()?;
        let second = second.zip(second_basis).map(|(life, index)| (life.age, &self.bases.used[index].basis));
        let basis = &self.bases.used[index].basis;
        let expenses = self.expenses.as_ref();
        let values = match second {
            Some((_, other)) => {
                basis.two_lives_or_fault(other, &record, expenses.map(|shared| &shared.expenses))
            }
            None => basis.values_or_fault(&record, expenses),
        };
        let values = values.map_err(|Fault { field, error }| {
            blame(field.map_or(&[Role::Plan, Role::Age], Field::roles), error)
        })?;
        let note = basis
            .closing_note(&record, record.age)
            .or_else(|| second.and_then(|(age, other)| other.closing_note(&record, age)));
        let both_alive = (second.is_some() && record.duration > 0.0)
            .then_some("The reserve of a policy on two lives is that for when both are alive.");
        let has_idle_term = record.plan == Plan::WholeLife && record.term.is_some();
        let idle_term =
            has_idle_term.then_some("Whole life cover is for life, so a term given for it was not used.");
        for remark in note.as_deref().into_iter().chain(idle_term).chain(both_alive) {
            match self.remarks.get_mut(remark) {
                Some(rows) => *rows += 1,
                None => drop(self.remarks.insert(remark.to_owned(), 1)),
            }
        }
        Ok(Valued { record, basis: index, second_basis, values, note })
    }
}

impl Iterator for Valuer<'_> {
    type Item = Result<ValuedRow>;

    fn next(&mut self) -> Option<Result<ValuedRow>> {
        Some(self.reader.next()?.map(|row| {
            let PolicyRow { number, cells, record } = self.layout.read(row);
            let outcome = record.and_then(|record| self.value(number, record));
            match &outcome {
                Ok(valued) => self.report.count_valued(&valued.record, valued.values),
                Err(error) => self.report.count_left_out(error, || self.layout.locate(error.clone())),
            }
            ValuedRow { cells, outcome }
        }))
    }
}

fn sentence(note: &str) -> String {
    let mut letters = note.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
