//! Values rows on all cores, and keeps the report on them.

use super::breakdown::Breakdown;
use super::live::{LiveInputs, Working};
use super::projection::{self, Projector};
use super::report::{Report, counted};
use super::row::{PROBLEM, PolicyOnBasis, ReadRow, ValuedPolicy, ValuedRow, roles_of};
use crate::calc::input::{Bases, SEXES, Settings};
use crate::contract::{Plan, PolicyRecord};
use crate::error::{Error, Result};
use crate::host::threads;
use crate::import::{Cell, PolicyLayout, PolicyRow, Role, Row};
use crate::portfolio::PolicyValues;
use crate::portfolio::product::{self, Fault, Results, SharedExpenses, names, product_of};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

/// The fewest rows that are worth giving to a thread.
const LEAST_ROWS: usize = 128;

pub(crate) struct Valuer {
    pub(crate) layout: Arc<PolicyLayout>,
    /// The input's headers as they are written out.
    pub(crate) headers: Vec<String>,
    /// The names of the results that follow them, those of a projection last.
    pub(crate) results: Vec<&'static str>,
    pub(crate) projector: Option<Projector>,
    pub(crate) bases: Bases,
    pub(crate) report: Report,
    expenses: Option<SharedExpenses>,
    /// Remarks on some of the policies, each with their number.
    remarks: BTreeMap<String, usize>,
}

impl Valuer {
    pub(crate) fn new(
        layout: Arc<PolicyLayout>,
        mut bases: Bases,
        settings: &Settings,
        output: &Path,
    ) -> Result<Self> {
        check_some_table(&layout, &mut bases)?;
        bases.begin_rows();
        let mut report = Report::new(output, settings)?;
        report.notes.extend(layout.notes.iter().map(|note| sentence(note)));
        report.warnings.extend(layout.warnings.iter().cloned());
        let mut results = settings.results();
        if settings.projection.is_some() {
            results.extend(projection::result_names());
        }
        let headers = renamed(&layout.headers, &results);
        for name in &settings.totals_by {
            report.breakdowns.push(Breakdown::new(layout.grouping(name)?, &headers));
        }
        let projector = match &settings.projection {
            Some(assumptions) => Some(Projector::new(assumptions, settings, &layout, &headers)?),
            None => None,
        };
        let expenses = settings.expenses.clone();
        let remarks = BTreeMap::new();
        Ok(Self { layout, headers, results, projector, bases, report, expenses, remarks })
    }

    /// It never depends on the machine, so neither do the totals. Like policies in a batch share a
    /// projection.
    pub(super) fn batch_size(&self) -> usize {
        if self.projector.is_some() { 16_384 } else { 1024 }
    }

    /// Makes a record of each row, and finds its tables.
    pub(crate) fn read(&mut self, rows: Vec<Row>) -> Vec<ReadRow> {
        let rows = threads::map(rows, LEAST_ROWS, |row| self.layout.read(row));
        // Tables are opened as rows first ask for them, so this step keeps their order.
        let with_tables = |PolicyRow { number, cells, record }| {
            let policy = record.and_then(|record| self.find_tables(number, record));
            ReadRow { number, cells, policy }
        };
        rows.into_iter().map(with_tables).collect()
    }

    fn find_tables(&mut self, number: u32, record: PolicyRecord) -> Result<PolicyOnBasis> {
        let mut place_of = |key, roles| {
            self.bases.index(key).map_err(|error| match error.cell() {
                Some(_) => Error::invalid(format!("its table cannot be read: {error}")),
                None => blame(&self.layout, number, roles, error),
            })
        };
        let table = place_of(&record.table, &[Role::Table, Role::Sex])?;
        let second_table = match &record.second_life {
            Some(life) => Some(place_of(&life.table, &[Role::Table2, Role::Sex2, Role::Age2])?),
            None => None,
        };
        Ok(PolicyOnBasis { record, table, second_table })
    }

    /// A policy as its product takes it.
    fn product_row<'a>(&'a self, policy: &'a PolicyOnBasis) -> product::Row<'a> {
        let basis_at = |place: usize| &self.bases.used[place].basis;
        product::Row {
            record: &policy.record,
            basis: basis_at(policy.table),
            second_basis: policy.second_table.map(basis_at),
            expenses: self.expenses.as_ref(),
        }
    }

    /// The results of each row as plain numbers.
    pub(super) fn value(&self, rows: Vec<ReadRow>) -> Vec<ValuedRow> {
        threads::map(rows, LEAST_ROWS, |row| {
            self.value_by(row, |policy, _| product_of(policy.record).values(policy))
        })
    }

    /// Values one row, with its working if it has results.
    pub(super) fn work_out(&self, row: ReadRow, live: &LiveInputs) -> (ValuedRow, Option<Working>) {
        let mut working = None;
        let row = self.value_by(row, |policy, cells| {
            let (givens, inputs) = live.givens(policy.record, cells, &self.layout);
            let results = product_of(policy.record).results(policy, &givens)?;
            let values = results.values();
            working = Some(Working { liveness: results.liveness(), results, inputs });
            Ok(values)
        });
        (row, working)
    }

    /// Values a row by `results`, which is given its policy and its cells.
    pub(crate) fn value_by(
        &self,
        ReadRow { number, cells, policy }: ReadRow,
        results: impl FnOnce(&product::Row, &[Cell]) -> Result<Results<f64>, Fault>,
    ) -> ValuedRow {
        let outcome = policy.and_then(|policy| {
            let row = self.product_row(&policy);
            let results = results(&row, &cells).map_err(|Fault { field, error }| {
                let roles = field.map_or(&[Role::Plan, Role::Age][..], roles_of);
                blame(&self.layout, number, roles, error)
            })?;
            let note = row.closing_note();
            Ok(ValuedPolicy { record: policy.record, table: policy.table, results, note })
        });
        ValuedRow { number, cells, outcome, not_projected: None }
    }

    /// Projects a batch of valued rows, if that is asked for, and counts them in the report.
    pub(crate) fn complete(&mut self, rows: &mut [ValuedRow]) -> Result<()> {
        if let Some(projector) = &mut self.projector {
            projector.project(rows, &self.layout, &self.bases)?;
        }
        rows.iter().try_for_each(|row| self.count(row))
    }

    fn count(&mut self, row: &ValuedRow) -> Result<()> {
        if let Some(error) = row.problem() {
            self.report.count_problem(error, || self.layout.locate(error.clone()));
        }
        let Ok(ValuedPolicy { record, results, note, .. }) = &row.outcome else {
            self.report.left_out += 1;
            return Ok(());
        };
        let values = PolicyValues::of(results);
        self.report.not_projected += usize::from(row.not_projected.is_some());
        self.report.count_valued(record, values);
        for breakdown in &mut self.report.breakdowns {
            breakdown
                .count(&row.cells, record, values)
                .map_err(|error| self.layout.locate(error))?;
        }
        if let Some(note) = note {
            self.remark(note);
        }
        if record.plan == Plan::WholeLife && record.term.is_some() {
            self.remark("Whole life cover is for life, so a term given for it was not used.");
        }
        if record.second_life.is_some() && record.duration > 0.0 {
            self.remark("The reserve of a policy on two lives is that for when both are alive.");
        }
        Ok(())
    }

    fn remark(&mut self, text: &str) {
        match self.remarks.get_mut(text) {
            Some(rows) => *rows += 1,
            None => {
                self.remarks.insert(text.to_owned(), 1);
            }
        }
    }

    /// `skipped` says which rows were no policies.
    pub(crate) fn finish(self, skipped: Option<String>) -> (Report, Bases) {
        let Self { mut report, mut bases, remarks, projector, .. } = self;
        bases.end_rows();
        report.notes.extend(bases.note_on_default());
        report.notes.extend(bases.notes.iter().cloned());
        for (remark, rows) in remarks {
            report.notes.push(format!("{remark} That concerns {}.", counted(rows, "row")));
        }
        report.notes.extend(skipped.map(|note| sentence(&note)));
        report.tables = bases.used.iter().map(|used| used.table.name().to_owned()).collect();
        report.outlook = projector.map(|projector| projector.outlook);
        (report, bases)
    }
}

/// Having no table at all would be every row's problem, so it stops the run instead.
fn check_some_table(layout: &PolicyLayout, bases: &mut Bases) -> Result<()> {
    let rows_name_tables = layout.position(Role::Table).is_some();
    if layout.position(Role::Sex).is_some() {
        let [male, female] = SEXES.map(|sex| bases.index(&Some(sex.into())));
        if male.is_err() && !rows_name_tables {
            female?;
        }
    } else if !rows_name_tables {
        bases.index(&None)?;
    }
    Ok(())
}

/// Puts an error at the row's cell for the first of these roles that has a column.
fn blame(layout: &PolicyLayout, number: u32, roles: &[Role], error: Error) -> Error {
    let error = Error::new(error.kind(), error.message());
    match roles.iter().find_map(|role| layout.address(number, *role)) {
        Some(cell) => error.at_cell(cell),
        None => error,
    }
}

/// A header that we use ourselves ends in `_input`.
fn renamed(headers: &[String], results: &[&str]) -> Vec<String> {
    let ours = [results, &names::GROSS, &[PROBLEM]].concat();
    let rename = |header: &String| {
        let mut name = header.clone();
        let is_ours = ours.iter().any(|ours| header.eq_ignore_ascii_case(ours));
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
