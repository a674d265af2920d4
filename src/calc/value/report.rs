//! What a run found, for the terminal and for the summary sheet.

use super::breakdown::Breakdown;
use super::projection::Outlook;
use crate::calc::input::Settings;
use crate::contract::PolicyRecord;
use crate::error::{Error, Result};
use crate::portfolio::{PolicyValues, Total, Totals};
use crate::quantity::{Format, Schedule, number};
use std::fmt;
use std::path::{Path, PathBuf};

/// Further kinds of problem are only counted; each row still gets its own reason.
const MOST_REASONS: usize = 8;
const MOST_CELLS: usize = 20;

/// What [`run`](crate::calc::run) found. It displays as a table of totals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The file that was written.
    pub output: PathBuf,
    /// The number of rows that were valued.
    pub valued: usize,
    /// The number of rows that could not be, and are in no total.
    pub left_out: usize,
    /// The number of rows that were valued, and are left out of the projection.
    pub not_projected: usize,
    /// The totals of the valued rows.
    pub totals: Totals,
    /// The first problem of each of the first few kinds, with the number of rows that have one like
    /// it.
    problems: Vec<(Error, usize)>,
    /// Why each formula of the `Cells` sheet that failed did so.
    pub(crate) failed_cells: Vec<Error>,
    /// What was assumed, what was given and could not matter, and any backup that was made.
    pub notes: Vec<String>,
    /// What was not used and may matter.
    pub warnings: Vec<String>,
    pub(crate) breakdowns: Vec<Breakdown>,
    pub(crate) outlook: Option<Outlook>,
    pub(crate) tables: Vec<String>,
    /// The name and value of each of the other formulas.
    pub(crate) cells: Vec<(String, String)>,
    pub(crate) has_policies: bool,
    /// The names of the results that are totalled.
    pub(crate) results: Vec<&'static str>,
    interest: f64,
}

impl Report {
    pub(crate) fn new(output: &Path, settings: &Settings) -> Result<Self> {
        Ok(Self {
            output: output.to_owned(),
            valued: 0,
            left_out: 0,
            not_projected: 0,
            breakdowns: Vec::new(),
            outlook: None,
            totals: Totals::default(),
            problems: Vec::new(),
            notes: settings.notes.clone(),
            warnings: settings.warnings.clone(),
            tables: Vec::new(),
            failed_cells: Vec::new(),
            cells: Vec::new(),
            has_policies: true,
            results: settings.results(),
            interest: settings.interest.i()?.value(),
        })
    }

    pub(crate) fn count_valued(&mut self, record: &PolicyRecord, values: PolicyValues) {
        self.valued += 1;
        self.totals.add(record, values);
    }

    pub(crate) fn count_problem(&mut self, error: &Error, located: impl FnOnce() -> Error) {
        let is_alike = |first: &Error| wording(first).eq(wording(error));
        match self.problems.iter().position(|(first, _)| is_alike(first)) {
            Some(known) => self.problems[known].1 += 1,
            None if self.problems.len() < MOST_REASONS => self.problems.push((located(), 1)),
            None => {}
        }
    }

    /// What went wrong, in a few lines: the first row with each kind of problem and how many are
    /// like it, and then each formula cell that failed.
    pub fn problems(&self) -> Vec<String> {
        let more = |rows: usize| number::fixed(rows as f64, 0);
        let listed = self.problems.iter().map(|(first, rows)| match rows - 1 {
            0 => first.to_string(),
            others => format!("{first} (and {} more like it)", more(others)),
        });
        let unlisted = self.left_out + self.not_projected
            - self.problems.iter().map(|(_, rows)| rows).sum::<usize>();
        let unlisted = (unlisted > 0).then(|| format!("{} more of other kinds", more(unlisted)));
        listed.chain(unlisted).chain(self.failed_cells.iter().map(ToString::to_string)).collect()
    }

    /// Whether every row was valued, and projected if that was asked for, and every cell
    /// calculated.
    pub fn is_complete(&self) -> bool {
        self.left_out + self.not_projected + self.failed_cells.len() == 0
    }

    /// The totals by plan, and then whatever else was asked for: totals by other keys, the
    /// projection's present values, and the sensitivities.
    pub fn schedules(&self) -> Vec<Schedule> {
        let by_plan = self.has_policies.then(|| self.totals_schedule("plan", self.by_plan()));
        let by_others = self.breakdowns.iter().map(|by| self.totals_schedule(&by.name, by.lines()));
        let projected = self.outlook.iter().flat_map(|outlook| {
            let values = outlook.projected.present_values().note(&outlook.method);
            [outlook.projected.noted(values)].into_iter().chain(outlook.sensitivities())
        });
        by_plan.into_iter().chain(by_others).chain(projected).collect()
    }

    /// The projected numbers and cash flows by period, if a projection was asked for.
    pub fn cash_flows(&self) -> Option<Schedule> {
        self.outlook.as_ref().map(|outlook| outlook.projected.cash_flows())
    }

    pub(crate) fn by_plan(&self) -> Vec<(String, Total)> {
        self.totals
            .by_plan()
            .into_iter()
            .map(|(plan, total)| (plan.name().to_owned(), total))
            .collect()
    }

    fn totals_schedule(&self, name: &str, mut lines: Vec<(String, Total)>) -> Schedule {
        lines.push(("Total".to_owned(), self.totals.all()));
        let totals = || lines.iter().map(|(_, total)| total);
        let mut schedule = Schedule::new(&format!("Totals by {name}"))
            .rows_named(name, lines.iter().map(|(key, _)| key))
            .column("Policies", totals().map(|total| total.policies));
        for amount in self.amounts() {
            let cells = totals().map(|total| total.amount(amount).unwrap_or(0.0));
            schedule = schedule.column_as(&title(amount), Format::Money, cells);
        }
        schedule
    }

    /// The names of what is totalled, after the number of policies.
    pub(crate) fn amounts(&self) -> Vec<&'static str> {
        [&[Total::SUM_ASSURED], &self.results[..]].concat()
    }

    /// How many rows are in the totals, and how many not.
    pub(crate) fn coverage(&self) -> String {
        if !self.has_policies {
            return format!("Calculated {}.", counted(self.cells.len(), "cell"));
        }
        let gaps = [(self.left_out, "totals"), (self.not_projected, "projection")].into_iter();
        let gaps: Vec<String> = gaps
            .filter(|(rows, _)| *rows > 0)
            .map(|(rows, what)| format!("{} left out of the {what}", counted(rows, "row")))
            .collect();
        match (counted(self.valued, "row"), gaps.join(" and ")) {
            (valued, gaps) if gaps.is_empty() => format!("Valued {valued}."),
            (valued, gaps) => format!("Valued {valued}; {gaps}, with the reason under `problem`."),
        }
    }
}

/// A message without its numbers and quoted values.
fn wording(error: &Error) -> impl Iterator<Item = char> {
    let unquoted =
        error.message().split('`').enumerate().filter(|(part, _)| part % 2 == 0 || *part == 1);
    unquoted.flat_map(|(_, text)| text.chars()).filter(|letter| letter.is_alphabetic())
}

/// As "1 row" or "2,000 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", number::fixed(count as f64, 0), if count == 1 { "" } else { "s" })
}

/// The header of an amount among the totals: "Net premium" for `net_premium`.
pub(crate) fn title(name: &str) -> String {
    let mut letters = name.chars().map(|letter| if letter == '_' { ' ' } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.has_policies {
            let interest = Format::Percent.show(self.interest);
            writeln!(f, "Interest {interest}; mortality: {}.\n", self.tables.join(", "))?;
        }
        self.schedules()
            .iter()
            .try_for_each(|schedule| writeln!(f, "{}\n", schedule.to_string().trim_end()))?;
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
