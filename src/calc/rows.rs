//! The rows of the input, valued a batch at a time on all cores.

use super::Report;
use super::breakdown::Breakdown;
use super::projection::{self, Projector};
use super::settings::Settings;
use super::tables::{Bases, SEXES};
use crate::contract::{Plan, PolicyRecord};
use crate::error::{Error, Result};
use crate::import::{Cell, PolicyLayout, PolicyRow, Role, Row};
use crate::portfolio::{Fault, Field, PolicyValues, ProjectedValues, SharedExpenses};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

/// The columns that we add to the input's own, before `problem`; the last two only with expenses.
const RESULTS: [&str; 5] =
    ["single_premium", "net_premium", "reserve", "gross_premium", "gross_reserve"];
pub(super) const PROBLEM: &str = "problem";

impl Settings {
    pub(super) fn results(&self) -> &'static [&'static str] {
        &RESULTS[..if self.expenses.is_some() { 5 } else { 3 }]
    }
}

pub(super) struct ValuedRow {
    /// As a spreadsheet shows it.
    pub(super) number: u32,
    pub(super) cells: Vec<Cell>,
    pub(super) outcome: Result<Valued>,
    pub(super) projected: Option<Result<ProjectedValues>>,
}

impl ValuedRow {
    /// What the row has for so many columns of results, from the first.
    pub(super) fn results(&self, columns: usize) -> impl Iterator<Item = f64> {
        let of_valuation =
            columns - if self.projected.is_some() { projection::COLUMNS.len() } else { 0 };
        let values =
            self.outcome.iter().flat_map(|valued| valued.values.in_order()).take(of_valuation);
        values.chain(self.projected.iter().flatten().flat_map(ProjectedValues::in_order))
    }

    pub(super) fn problem(&self) -> Option<&Error> {
        self.outcome.as_ref().err().or_else(|| self.projected.as_ref()?.as_ref().err())
    }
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
        [
            self.single_premium,
            self.net_premium,
            self.reserve,
            self.gross_premium,
            self.gross_reserve,
        ]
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

/// Values rows, and keeps the report on them.
pub(super) struct Valuer {
    pub(super) layout: Arc<PolicyLayout>,
    /// The input's headers as they are written out, and the columns that follow them.
    pub(super) headers: Vec<String>,
    pub(super) results: Vec<&'static str>,
    pub(super) projector: Option<Projector>,
    bases: Bases,
    expenses: Option<SharedExpenses>,
    report: Report,
    /// Remarks on some of the policies, each with their number.
    remarks: BTreeMap<String, usize>,
}

/// The places among the bases used of those for a policy's first and second life.
type Places = (usize, Option<usize>);

impl Valuer {
    pub(super) fn new(
        layout: Arc<PolicyLayout>,
        mut bases: Bases,
        settings: &Settings,
        output: &Path,
    ) -> Result<Self> {
        // A want of tables would be every row's problem, so it stops the run instead.
        if layout.position(Role::Sex).is_some() {
            let [male, female] = SEXES.map(|sex| bases.index(&Some(sex.into())));
            male.or(female)
                .map(drop)
                .or_else(|error| layout.position(Role::Table).map(drop).ok_or(error))?;
        } else if layout.position(Role::Table).is_none() {
            bases.index(&None)?;
        }
        let mut report = Report::new(output, settings)?;
        report.notes.extend(layout.notes.iter().map(|note| sentence(note)));
        report.warnings.extend(settings.warnings.iter().chain(&layout.warnings).cloned());
        let projected = settings.projection.iter().flat_map(|_| projection::COLUMNS);
        let results: Vec<&str> = settings.results().iter().copied().chain(projected).collect();
        let headers = renamed(&layout.headers, &results);
        for name in &settings.totals_by {
            report.breakdowns.push(Breakdown::new(layout.grouping(name)?, &headers));
        }
        let projector = settings
            .projection
            .as_ref()
            .map(|given| Projector::new(given, settings, &layout, &headers));
        let (projector, expenses) = (projector.transpose()?, settings.expenses.clone());
        Ok(Self {
            layout,
            headers,
            results,
            projector,
            bases,
            expenses,
            report,
            remarks: BTreeMap::new(),
        })
    }

    /// It never depends on the machine, so neither do the totals. Like policies in a batch share a projection.
    pub(super) fn batch_size(&self) -> usize {
        if self.projector.is_some() { 16_384 } else { 1024 }
    }

    pub(super) fn value(&mut self, rows: Vec<Row>) -> Result<Vec<ValuedRow>> {
        const LEAST_TASK: usize = 128;
        let rows: Vec<PolicyRow> = rows
            .into_par_iter()
            .with_min_len(LEAST_TASK)
            .map(|row| self.layout.read(row))
            .collect();
        // Tables are opened as rows first ask for them, so this step keeps their order.
        let places: Vec<Result<Places>> = rows.iter().map(|row| self.places(row)).collect();
        let valued =
            rows.into_par_iter().zip(places).with_min_len(LEAST_TASK).map(|(row, places)| {
                let PolicyRow { number, cells, record } = row;
                let outcome = places.and_then(|places| self.value_one(number, record?, places));
                ValuedRow { number, cells, outcome, projected: None }
            });
        let mut rows: Vec<ValuedRow> = valued.collect();
        if let Some(projector) = &mut self.projector {
            projector.project(&mut rows, &self.layout, &self.bases)?;
        }
        rows.iter().try_for_each(|row| self.count(row))?;
        Ok(rows)
    }

    /// `skipped` says which rows were no policies.
    pub(super) fn finish(mut self, skipped: Option<String>) -> (Report, Bases) {
        let remarks = self.remarks.iter().map(|(remark, rows)| {
            format!("{remark} That concerns {}.", super::report::counted(*rows, "row"))
        });
        let skipped = skipped.map(|note| sentence(&note));
        self.report.notes.extend(self.bases.notes.iter().cloned().chain(remarks).chain(skipped));
        self.report.tables =
            self.bases.used.iter().map(|used| used.table.name().to_owned()).collect();
        self.report.outlook = self.projector.map(|projector| projector.outlook);
        (self.report, self.bases)
    }

    fn places(&mut self, row: &PolicyRow) -> Result<Places> {
        let record = row.record.as_ref().map_err(Clone::clone)?;
        let mut index_of = |key, roles| {
            self.bases.index(key).map_err(|error| match error.cell() {
                Some(_) => Error::invalid(format!("its table cannot be read: {error}")),
                None => blame(&self.layout, row.number, roles, error),
            })
        };
        let first = index_of(&record.table, &[Role::Table, Role::Sex])?;
        let second = record
            .second_life
            .as_ref()
            .map(|life| index_of(&life.table, &[Role::Table2, Role::Sex2, Role::Age2]));
        Ok((first, second.transpose()?))
    }

    fn value_one(
        &self,
        number: u32,
        record: PolicyRecord,
        (first, second_basis): Places,
    ) -> Result<Valued> {
        let basis_at = |place: usize| &self.bases.used[place].basis;
        let (basis, expenses) = (basis_at(first), self.expenses.as_ref());
        let second = record
            .second_life
            .as_ref()
            .zip(second_basis)
            .map(|(life, place)| (life.age, basis_at(place)));
        let values = match second {
            Some((_, other)) => {
                basis.two_lives_or_fault(other, &record, expenses.map(|shared| &shared.expenses))
            }
            None => basis.values_or_fault(&record, expenses),
        };
        let values = values.map_err(|Fault { field, error }| {
            blame(&self.layout, number, field.map_or(&[Role::Plan, Role::Age], Field::roles), error)
        })?;
        let note = basis
            .closing_note(&record, record.age)
            .or_else(|| second.and_then(|(age, other)| other.closing_note(&record, age)));
        Ok(Valued { record, basis: first, second_basis, values, note })
    }

    fn count(&mut self, row: &ValuedRow) -> Result<()> {
        if let Some(error) = row.problem() {
            self.report.count_problem(error, || self.layout.locate(error.clone()));
        }
        let Ok(Valued { record, values, note, .. }) = &row.outcome else {
            self.report.left_out += 1;
            return Ok(());
        };
        self.report.not_projected += usize::from(row.problem().is_some());
        self.report.count_valued(record, *values);
        for breakdown in &mut self.report.breakdowns {
            breakdown
                .count(&row.cells, record, *values)
                .map_err(|error| self.layout.locate(error))?;
        }
        let both_alive = (record.second_life.is_some() && record.duration > 0.0)
            .then_some("The reserve of a policy on two lives is that for when both are alive.");
        let idle_term = (record.plan == Plan::WholeLife && record.term.is_some())
            .then_some("Whole life cover is for life, so a term given for it was not used.");
        for remark in note.as_deref().into_iter().chain(idle_term).chain(both_alive) {
            match self.remarks.get_mut(remark) {
                Some(rows) => *rows += 1,
                None => drop(self.remarks.insert(remark.to_owned(), 1)),
            }
        }
        Ok(())
    }
}

/// Puts an error at the row's cell for the first of these roles that has a column.
fn blame(layout: &PolicyLayout, number: u32, roles: &[Role], error: Error) -> Error {
    let cell = roles.iter().find_map(|role| layout.address(number, *role));
    cell.into_iter().fold(Error::new(error.kind(), error.message()), Error::at_cell)
}

/// A header that we use ourselves ends in `_input`.
fn renamed(headers: &[String], results: &[&str]) -> Vec<String> {
    let rename = |header: &String| {
        let mut name = header.clone();
        let is_ours = RESULTS
            .iter()
            .chain(results)
            .chain([&PROBLEM])
            .any(|ours| header.eq_ignore_ascii_case(ours));
        while is_ours && (name == *header || headers.contains(&name)) {
            name += "_input";
        }
        name
    };
    headers.iter().map(rename).collect()
}

fn sentence(note: &str) -> String {
    let mut letters = note.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
