//! Policy sheets: one policy a row, read as a stream.

mod ages;
mod codes;
mod columns;
mod header;
mod layout;
mod options;
mod record;
mod roles;

pub use ages::AgeRule;
pub(super) use ages::years_between;
pub(crate) use columns::Grouping;
pub(crate) use layout::PolicyLayout;
pub use options::PolicyOptions;
pub(crate) use roles::Role;

use super::cell::{Cell, Row, shorten};
use super::file::{Rows, Source, hold, locate};
use super::parse::Numeral;
use crate::contract::PolicyRecord;
use crate::error::advice::SHEET;
use crate::error::{Error, Result};
use header::{Chosen, Header};
use std::path::Path;
use std::sync::Arc;

/// The rows from which the header and the style of numbers and dates are learnt.
const LOOK_AHEAD: usize = 2000;

/// One row of a policy sheet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PolicyRow {
    /// The row's number, as a spreadsheet shows it.
    pub number: u32,
    /// Its cells, one for each header.
    pub cells: Vec<Cell>,
    /// The policy, or why the row gives none.
    pub record: Result<PolicyRecord>,
}

/// A whole policy sheet.
///
/// ```no_run
/// let sheet = lifesheet::import::PolicySheet::open("policies.xlsx")?;
/// let policies = sheet.records()?;
/// let insured: f64 = policies.iter().map(|policy| policy.count * policy.sum_assured).sum();
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct PolicySheet {
    layout: Arc<PolicyLayout>,
    notes: Vec<String>,
    rows: Vec<PolicyRow>,
}

impl PolicySheet {
    /// Reads the policies of a workbook or a text file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is too large, several sheets hold policies, a needed column is
    /// missing or given twice, the dates mix two orders, or a `Basis` setting is unreadable. A
    /// faulty row is no error here: see [`rows`](Self::rows).
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &PolicyOptions::default())
    }

    /// Reads them with options.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open), and if the options name a sheet or a column that does not exist.
    pub fn open_with(path: impl AsRef<Path>, options: &PolicyOptions) -> Result<Self> {
        let mut source = Source::open(path)?;
        let options = &options.completed_by(&source.basis()?)?;
        // Where no sheet looks right, reading the first says which column it lacks.
        let sheet = source
            .policy_sheet(options)?
            .or_else(|| source.sheets().first().cloned())
            .unwrap_or_default();
        let mut reader = source.policies(&sheet, options)?;
        let layout = reader.layout();
        let rows = reader.by_ref().map(|row| Ok(layout.read(row?))).collect::<Result<_>>()?;
        let notes = layout.notes.iter().cloned().chain(reader.skipped()).collect();
        Ok(Self { layout, notes, rows })
    }

    /// The file's own headers.
    pub fn headers(&self) -> &[String] {
        &self.layout.headers
    }

    /// Every row that should be a policy, the faulty ones too.
    pub fn rows(&self) -> &[PolicyRow] {
        &self.rows
    }

    /// Every policy, or the fault of the first row that gives none.
    ///
    /// # Errors
    ///
    /// If a row gives no policy, as when its plan is unknown or its age is not a number.
    pub fn records(&self) -> Result<Vec<PolicyRecord>> {
        self.rows
            .iter()
            .map(|row| row.record.clone().map_err(|error| self.layout.locate(error)))
            .collect()
    }

    /// What was assumed in reading the sheet, and which rows were skipped.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The columns that may matter and are not used.
    pub fn warnings(&self) -> &[String] {
        &self.layout.warnings
    }
}

/// Whether these rows, the top of a sheet, head policies.
pub(super) fn heads_policies(top: &[Row], options: &PolicyOptions) -> Result<bool> {
    let header = Header::find(top, &Chosen::new(&options.columns)?, false);
    Ok(header.is_some_and(|header| {
        header.is_of_policies() || (!options.columns.is_empty() && header.lacks().is_none())
    }))
}

impl Source {
    /// The sheet that holds the policies: the one asked for, `Policies`, or the only one whose
    /// headers say so.
    pub(crate) fn policy_sheet(&mut self, options: &PolicyOptions) -> Result<Option<String>> {
        if let Some(name) = &options.sheet {
            let unknown = || self.locate("", Error::unknown("sheet", name, self.sheets()));
            return self.sheet_named(name).map(Some).ok_or_else(unknown);
        }
        if let Some(sheet) = self.sheet_named("Policies") {
            return Ok(Some(sheet));
        }
        let mut found = Vec::new();
        for sheet in self.sheet_named("Results").into_iter().chain(self.sheets().to_vec()) {
            if heads_policies(&self.top(&sheet, header::DEPTH)?.rows, options)? {
                if sheet.eq_ignore_ascii_case("Results") {
                    return Ok(Some(sheet));
                }
                found.push(sheet);
            }
        }
        if found.len() > 1 {
            let message = format!(
                "the sheets `{}` all hold policies; choose one with {SHEET}",
                found.join("`, `")
            );
            return Err(self.locate("", Error::ambiguous(message)));
        }
        Ok(found.pop())
    }

    /// Starts to read the policies of a sheet.
    pub(crate) fn policies(
        &mut self,
        sheet: &str,
        options: &PolicyOptions,
    ) -> Result<PolicyReader<'_>> {
        let origin = layout::Origin {
            path: self.path().to_owned(),
            sheet: sheet.to_owned(),
            is_text: self.is_text(),
            separator: self.separator(),
            from_1904: self.counts_from_1904(),
            notes: self.notes(),
        };
        let path = origin.path.clone();
        let located = |error| locate(&path, sheet, error);
        let expected_rows = self.expected_rows(sheet);
        let mut rest = self.rows(sheet).map_err(located)?;
        let mut top = hold(&mut rest, LOOK_AHEAD).map_err(located)?;
        let (layout, start) = PolicyLayout::of(&top, origin, options).map_err(located)?;
        let body = top.split_off(start);
        Ok(PolicyReader {
            layout: Arc::new(layout),
            rows: Box::new(body.into_iter().map(Ok).chain(rest)),
            expected_rows,
            above: top,
            sums: [0.0; 2],
            skipped: Vec::new(),
            skipped_count: 0,
        })
    }
}

/// The raw rows that should be policies; [`PolicyLayout::read`] makes each a [`PolicyRow`]. An
/// error here is a fault of the file, and ends the rows.
pub(crate) struct PolicyReader<'a> {
    layout: Arc<PolicyLayout>,
    rows: Rows<'a>,
    /// Roughly how many rows the sheet has, where the file shows it.
    pub expected_rows: Option<u64>,
    /// The titles and the header, which a printed list repeats on each page.
    above: Vec<Row>,
    /// The sums assured so far, and since the last total.
    sums: [f64; 2],
    skipped: Vec<String>,
    skipped_count: usize,
}

impl PolicyReader<'_> {
    pub(crate) fn layout(&self) -> Arc<PolicyLayout> {
        self.layout.clone()
    }

    /// A note of the totals, repeated headers and remarks skipped so far.
    pub(crate) fn skipped(&self) -> Option<String> {
        let more = match self.skipped_count - self.skipped.len() {
            0 => String::new(),
            more => format!(" and {more} more"),
        };
        (self.skipped_count > 0).then(|| {
            format!("skipped rows that are not policies: {}{more}", self.skipped.join(", "))
        })
    }

    /// What a row is, if it is not a policy. In doubt it is one, so that its fault gets named.
    fn other_than_policy(&mut self, row: &Row) -> Option<String> {
        let layout = &self.layout;
        let cell = |role| {
            layout.position(role).map_or(&Cell::Empty, |position| row.get(layout.columns[position]))
        };
        let amount = match cell(Role::SumAssured) {
            Cell::Number(amount) => Some(*amount),
            other => other
                .text()
                .and_then(Numeral::read)
                .map(|n| n.value(layout.decimal).unwrap_or(n.larger())),
        };
        let has_digits = |cell: &Cell| {
            !cell.is_blank()
                && cell.text().is_none_or(|text| text.contains(|c: char| c.is_ascii_digit()))
        };
        let has_age = has_digits(cell(Role::Age)) || has_digits(cell(Role::BirthDate));
        let has_plan = || codes::plan(cell(Role::Plan)).is_some();
        let first = &row.cells.first()?.1;
        // A row of totals may sum or average the ages too.
        let is_labelled_total = || {
            first.text().is_some_and(|text| text.len() < 13 && text.len() > 2)
                && !has_digits(first)
                && codes::is_total(first)
                && cell(Role::Plan).is_blank()
        };
        let found = if has_age && (layout.is_results || !is_labelled_total()) {
            None
        } else if self.above.iter().any(|above| above.cells == row.cells) {
            Some("a repeated heading".to_owned())
        } else if layout.is_results && has_plan() {
            None
        } else if row.cells.iter().take(3).any(|(_, cell)| codes::is_total(cell))
            && (!has_plan() || !has_digits(cell(Role::Id)))
        {
            Some("a total".to_owned())
        } else if let ([_], Some(text), None) = (&row.cells[..], first.text(), amount) {
            let is_remark = text.contains([' ', ':']) || !text.contains(char::is_alphanumeric);
            (is_remark && !has_plan()).then(|| format!("`{}`", shorten(text, 30)))
        } else {
            let is_sum =
                |amount: f64| self.sums.iter().any(|sum| *sum > 0.0 && (sum - amount).abs() < 0.01);
            let is_unnamed = cell(Role::Id).is_blank() && cell(Role::Plan).is_blank();
            (is_unnamed && amount.is_some_and(is_sum)).then(|| "a total".to_owned())
        };
        match found {
            None => self.sums = self.sums.map(|sum| sum + amount.unwrap_or(0.0)),
            Some(_) if amount.is_some() => self.sums[1] = 0.0,
            Some(_) => {}
        }
        found
    }
}

impl Iterator for PolicyReader<'_> {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Result<Row>> {
        loop {
            let row = match self.rows.next()? {
                Ok(row) => row,
                Err(error) => return Some(Err(self.layout.locate(error))),
            };
            let columns = &self.layout.columns;
            let end = self.layout.results_from.or(columns.last().map(|last| last + 1)).unwrap_or(0);
            let what = match row.within(columns.first().copied().unwrap_or(0)..end) {
                [] if self.layout.is_results => continue,
                [] => "outside the columns".to_owned(),
                _ => match self.other_than_policy(&row) {
                    Some(what) => what,
                    None => return Some(Ok(row)),
                },
            };
            self.skipped_count += 1;
            if self.skipped.len() < 8 {
                self.skipped.push(format!("row {} ({what})", u64::from(row.index) + 1));
            }
        }
    }
}
