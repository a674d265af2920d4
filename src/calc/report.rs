//! What a run found, for the terminal and for the summary sheet.

use super::settings::Settings;
use crate::contract::PolicyRecord;
use crate::error::{Error, Result};
use crate::portfolio::{PolicyValues, Total, Totals};
use crate::quantity::{Format, number};
use std::fmt;
use std::path::{Path, PathBuf};

/// Further kinds of problem are only counted; each row still gets its own reason.
const MOST_REASONS: usize = 8;
const MOST_CELLS: usize = 20;
const TOTAL_HEADERS: [&str; 7] =
    ["Policies", "Sum assured", "Single premium", "Net premium", "Reserve", "Gross premium", "Gross reserve"];

/// What [`run`](super::run) found. It displays as a table of totals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The file that was written.
    pub output: PathBuf,
    /// The number of rows that were valued.
    pub valued: usize,
    /// The number of rows that could not be, and are in no total.
    pub left_out: usize,
    /// The totals of the valued rows.
    pub totals: Totals,
    /// The first problem of each of the first few kinds, with the number of rows that have one like it.
    pub problems: Vec<(Error, usize)>,
    /// Why each formula of the `Cells` sheet that failed did so.
    pub failed_cells: Vec<Error>,
    /// What was assumed.
    pub notes: Vec<String>,
    /// What was not used and may matter.
    pub warnings: Vec<String>,
    pub(super) tables: Vec<String>,
    /// The name and value of each of the other formulas.
    pub(super) cells: Vec<(String, String)>,
    pub(super) has_policies: bool,
    /// The columns of the totals.
    pub(super) headers: &'static [&'static str],
    interest: f64,
}

impl Report {
    pub(super) fn new(output: &Path, settings: &Settings) -> Result<Self> {
        Ok(Self {
            output: output.to_owned(),
            valued: 0,
            left_out: 0,
            totals: Totals::default(),
            problems: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            tables: Vec::new(),
            failed_cells: Vec::new(),
            cells: Vec::new(),
            has_policies: true,
            headers: &TOTAL_HEADERS[..2 + settings.results().len()],
            interest: settings.interest.i()?.value(),
        })
    }

    pub(super) fn count_valued(&mut self, record: &PolicyRecord, values: PolicyValues) {
        self.valued += 1;
        self.totals.add(record, values);
    }

    pub(super) fn count_left_out(&mut self, error: &Error, located: impl FnOnce() -> Error) {
        self.left_out += 1;
        let is_alike = |first: &Error| wording(first).eq(wording(error));
        match self.problems.iter().position(|(first, _)| is_alike(first)) {
            Some(known) => self.problems[known].1 += 1,
            None if self.problems.len() < MOST_REASONS => self.problems.push((located(), 1)),
            None => {}
        }
    }

    /// How many rows are in the totals, and how many not.
    pub(super) fn coverage(&self) -> String {
        if !self.has_policies {
            return format!("Calculated {}.", counted(self.cells.len(), "cell"));
        }
        let valued = counted(self.valued, "row");
        match self.left_out {
            0 => format!("Valued {valued}."),
            rows => format!(
                "Valued {valued}; {} left out of the totals, with the reason under `problem`.",
                counted(rows, "row")
            ),
        }
    }
}

/// A message without its numbers and quoted values.
fn wording(error: &Error) -> impl Iterator<Item = char> {
    let unquoted = error.message().split('`').enumerate().filter(|(part, _)| part % 2 == 0 || *part == 1);
    unquoted.flat_map(|(_, text)| text.chars()).filter(|letter| letter.is_alphabetic())
}

/// As "1 row" or "2,000 rows".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", number::fixed(count as f64, 0), if count == 1 { "" } else { "s" })
}

impl Total {
    /// In the order of [`TOTAL_HEADERS`].
    pub(super) fn in_order(&self) -> impl Iterator<Item = f64> + use<> {
        [self.policies, self.sum_assured].into_iter().chain(self.values.in_order())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.has_policies {
            self.write_totals(f)?;
        }
        let shown = &self.cells[..self.cells.len().min(MOST_CELLS)];
        let width = shown.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        shown.iter().try_for_each(|(name, value)| writeln!(f, "{name:<width$}  {value}"))?;
        match self.cells.len() - shown.len() {
            0 if shown.is_empty() => {}
            0 => writeln!(f)?,
            more => writeln!(f, "and {} on the Cells sheet\n", counted(more, "other"))?,
        }
        write!(f, "{}\nWrote {}", self.coverage(), self.output.display())
    }
}

impl Report {
    fn write_totals(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |name: &str, total: Total| -> Vec<String> {
            let shown = |(column, value)| {
                if column == 0 { number::general(value) } else { Format::Money.show(value) }
            };
            [name.to_owned()]
                .into_iter()
                .chain(total.in_order().take(self.headers.len()).enumerate().map(shown))
                .collect()
        };
        let mut lines = vec![["Plan"].iter().chain(self.headers).map(ToString::to_string).collect()];
        lines.extend(self.totals.by_plan().into_iter().map(|(plan, total)| line(plan.name(), total)));
        lines.push(line("Total", self.totals.all()));
        let width =
            |column: usize| lines.iter().map(|line: &Vec<String>| line[column].len()).max().unwrap_or(0);
        writeln!(
            f,
            "Interest {}; mortality: {}.\n",
            Format::Percent.show(self.interest),
            self.tables.join(", ")
        )?;
        for line in &lines {
            write!(f, "{:<1$}", line[0], width(0))?;
            (1..line.len()).try_for_each(|column| write!(f, "  {:>1$}", line[column], width(column)))?;
            writeln!(f)?;
        }
        writeln!(f)
    }
}
