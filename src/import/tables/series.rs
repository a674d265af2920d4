//! One column of values by age, and the checks that it is whole.

use super::age::Age;
use super::vocabulary;
use crate::error::{Error, Result};
use crate::import::cell::{Address, Cell};
use crate::import::commonest;
use crate::import::parse::is_missing;

/// The cell of a series at one age.
#[derive(Clone, Copy)]
pub(crate) struct SeriesEntry<'a> {
    pub age: Age,
    pub age_at: Address,
    pub at: Address,
    pub cell: &'a Cell,
    pub value: Option<f64>,
}

impl SeriesEntry<'_> {
    pub(crate) fn is_missing(&self) -> bool {
        self.value.is_none() && (self.cell.is_blank() || self.cell.text().is_some_and(is_missing))
    }

    pub(crate) fn fault(&self, expected: &str) -> Error {
        Error::invalid(self.cell.unexpected(&format!("{expected} at age {}", self.age.start)))
            .at_cell(self.at)
    }
}

/// An age and its value.
pub(crate) type Point = (u32, f64);

#[derive(Clone)]
pub(crate) struct Series<'a> {
    /// From the top.
    pub labels: Vec<String>,
    pub entries: Vec<SeriesEntry<'a>>,
    /// Whether the ages come from a column of its own, to its right.
    pub has_own_ages: bool,
    pub note: Option<String>,
}

impl Series<'_> {
    /// Sorts by age, and drops what stands outside the table: missing values at its ends, and rows
    /// such as `0-4` or `85+` beside the finer ones that they sum up.
    pub(crate) fn tidy(&mut self) {
        let entries = &mut self.entries;
        entries.sort_by_key(|entry| entry.age.start);
        let reach = |entry: &SeriesEntry<'_>| {
            if entry.age.is_open { u32::MAX } else { entry.age.end.unwrap_or(entry.age.start) }
        };
        let all = std::mem::take(entries);
        for same in all.chunk_by(|a, b| a.age.start == b.age.start) {
            let finest = same.iter().filter(|entry| !entry.is_missing()).map(reach).min();
            match finest {
                Some(finest) => entries.extend(
                    same.iter().filter(|entry| !entry.is_missing() && reach(entry) == finest),
                ),
                None => entries.push(same[0]),
            }
        }
        entries.truncate(
            entries.iter().rposition(|entry| !entry.is_missing()).map_or(0, |last| last + 1),
        );
        let missing = entries.iter().take_while(|entry| entry.is_missing()).count();
        // A column may start at a later age than its neighbours, but one value short is more likely
        // a mistake.
        if missing == 1 {
            self.note = Some(format!(
                "{} has no value, so the table starts at age {}",
                entries[0].at, entries[1].age.start
            ));
        }
        entries.drain(..missing);
    }

    /// The values that can be read, as evidence.
    pub(crate) fn points(&self) -> Vec<Point> {
        self.entries.iter().filter_map(|entry| Some((entry.age.start, entry.value?))).collect()
    }

    /// Every value, or the first fault: a cell that is not a number, or a gap or a repeat in the
    /// ages.
    pub(crate) fn whole(&self) -> Result<Vec<Point>> {
        let step = step(self.entries.iter().map(|entry| entry.age.start));
        for pair in self.entries.windows(2) {
            let (from, to) = (pair[0].age.start, pair[1].age.start);
            // An abridged table splits its first interval: 0, 1, 5, 10.
            let fault = match to - from {
                0 => format!("age {to} is repeated; it is also in {}", pair[0].age_at),
                gap if gap == step || (gap < step && to <= step.max(5)) => continue,
                _ if pair[0]
                    .age
                    .end
                    .is_some_and(|end| end > from + 1 && (to == end || to == end + 1)) =>
                {
                    continue;
                }
                _ => format!(
                    "the ages jump from {from} to {to}; expected age {}{}",
                    from + step,
                    between(&pair[0], &pair[1])
                ),
            };
            return Err(Error::invalid(fault).at_cell(pair[1].age_at));
        }
        self.entries
            .iter()
            .map(|entry| Ok((entry.age.start, entry.value.ok_or_else(|| entry.fault("a number"))?)))
            .collect()
    }

    /// The error for the value at `age`.
    pub(crate) fn fault(&self, age: u32, expected: &str) -> Error {
        let entry = self.entries.iter().find(|entry| entry.age.start == age);
        entry.map_or_else(
            || Error::invalid(format!("expected {expected} at age {age}")),
            |entry| entry.fault(expected),
        )
    }

    /// Whether the cells carry their own `%` or `‰`.
    pub(crate) fn is_scaled(&self) -> bool {
        self.entries
            .iter()
            .any(|entry| entry.cell.text().is_some_and(|text| text.ends_with(['%', '‰'])))
    }

    pub(crate) fn year(&self) -> Option<i32> {
        self.labels.iter().rev().find_map(|label| vocabulary::year(label))
    }
}

/// Points at a row that was skipped because its age could not be read.
fn between(above: &SeriesEntry<'_>, below: &SeriesEntry<'_>) -> String {
    let (a, b) = (above.age_at, below.age_at);
    if a.column == b.column && a.row + 2 == b.row {
        format!(" in {}", Address { row: a.row + 1, ..a })
    } else {
        String::new()
    }
}

/// The usual distance between ages: 1, or the width of an abridged table's intervals.
pub(crate) fn step(ages: impl Iterator<Item = u32> + Clone) -> u32 {
    let steps = ages
        .clone()
        .zip(ages.skip(1))
        .filter(|(from, to)| to > from && (*to > 5 || to - from > 1))
        .map(|(from, to)| (to - from).max(if (from, to) == (1, 5) { 5 } else { 1 }));
    commonest(steps).map(|(step, _)| step).filter(|step| step.is_multiple_of(5)).unwrap_or(1)
}

/// The smallest rectangle round these series and their ages, as `A4:B104`.
pub(crate) fn range<'a, 'b: 'a>(series: impl IntoIterator<Item = &'a Series<'b>>) -> String {
    let places = series
        .into_iter()
        .flat_map(|series| &series.entries)
        .flat_map(|entry| [entry.at, entry.age_at]);
    let corners = places.map(|at| (at, at)).reduce(|(low, high), (at, _)| {
        let low = Address { row: low.row.min(at.row), column: low.column.min(at.column) };
        (low, Address { row: high.row.max(at.row), column: high.column.max(at.column) })
    });
    corners.map_or_else(String::new, |(low, high)| format!("{low}:{high}"))
}
