//! A schedule's cells as they are shown, for the text and the HTML form alike.

use super::block::Rows;
use crate::quantity::{Column, Format, Schedule, number};

pub(super) struct ShownGrid {
    pub(super) title: String,
    pub(super) headers: Vec<Header>,
    /// `None` stands for the rows that are left out.
    pub(super) rows: Vec<Option<Vec<String>>>,
    /// Says how many rows there are, if some are left out.
    pub(super) footer: Option<String>,
}

pub(super) struct Header {
    pub(super) name: String,
    pub(super) meaning: String,
    pub(super) is_text: bool,
}

impl ShownGrid {
    pub(super) fn of_text(headers: &[String], rows: &[Vec<String>]) -> Self {
        let cell = |row: &Vec<String>, column: usize| row.get(column).cloned().unwrap_or_default();
        let rows: Vec<Vec<String>> = rows
            .iter()
            .map(|row| (0..headers.len()).map(|column| cell(row, column)).collect())
            .collect();
        let header = |(column, name): (usize, &String)| {
            let is_text = rows
                .iter()
                .any(|row| !row[column].is_empty() && row[column].parse::<f64>().is_err());
            Header { name: name.clone(), meaning: String::new(), is_text }
        };
        let headers = headers.iter().enumerate().map(header).collect();
        let rows = rows.into_iter().map(Some).collect();
        Self { title: String::new(), headers, rows, footer: None }
    }

    pub(super) fn new(schedule: &Schedule, extent: Rows) -> Self {
        let count = schedule.rows().max(schedule.row_names().map_or(0, |(_, names)| names.len()));
        // With more rows than the most, only the first and the last ones are shown.
        let (most, first, last) = match extent {
            Rows::Few => (12, 5, 3),
            Rows::Ends => (26, 10, 5),
            Rows::All => (usize::MAX, 0, 0),
        };
        let is_shortened = count > most;
        let shown: Vec<usize> = match is_shortened {
            true => (0..first).chain(count - last..count).collect(),
            false => (0..count).collect(),
        };
        let (mut headers, mut columns) = (Vec::new(), Vec::<Vec<String>>::new());
        if let Some((header, names)) = schedule.row_names() {
            headers.push(Header { name: header.clone(), meaning: String::new(), is_text: true });
            columns.push(
                shown.iter().map(|row| names.get(*row).cloned().unwrap_or_default()).collect(),
            );
        }
        for column in schedule.columns() {
            let (name, meaning) = (column.heading().name.clone(), column.heading().meaning.clone());
            columns.push(cells(column, &shown, headers.is_empty()));
            headers.push(Header { name, meaning, is_text: false });
        }
        let row = |row: usize| Some(columns.iter().map(|cells| cells[row].clone()).collect());
        let mut rows: Vec<_> = (0..shown.len()).map(row).collect();
        if is_shortened {
            rows.insert(first, None);
        }
        let footer = is_shortened
            .then(|| format!("{} of {} rows", shown.len(), number::general(count as f64)));
        Self { title: schedule.title().to_owned(), headers, rows, footer }
    }
}

/// The cells of one column, all to the same decimals so that their points line up.
fn cells(column: &Column, rows: &[usize], is_key: bool) -> Vec<String> {
    let format = column.heading().format;
    let (scale, unit) = if format == Format::Percent { (100.0, "%") } else { (1.0, "") };
    let values: Vec<Option<f64>> = rows
        .iter()
        .map(|row| (!column.is_blank(*row)).then(|| column.values()[*row] * scale))
        .collect();
    let finite = || values.iter().flatten().copied().filter(|value| value.is_finite());
    let largest = finite().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let decimals = finite().map(decimals_needed).max().unwrap_or(0).min(decimals_allowed(largest));
    let show = |value: f64| match format {
        _ if !value.is_finite() => "undefined".to_owned(),
        Format::General | Format::Percent if largest >= 1e15 => number::general(value) + unit,
        // A figure too small for the column's decimals must not read as zero.
        Format::General | Format::Percent
            if value != 0.0 && value.abs() < 0.5 * 0.1f64.powi(decimals as i32) =>
        {
            format!("{value:.1e}{unit}")
        }
        // A calendar year has no separator.
        Format::General if is_key && largest < 1e4 => {
            number::fixed(value, decimals).replace(',', "")
        }
        Format::General | Format::Percent => number::fixed(value, decimals) + unit,
        _ => format.show(value),
    };
    values.iter().map(|value| value.map(show).unwrap_or_default()).collect()
}

fn decimals_needed(value: f64) -> usize {
    let shown = number::general(value);
    if shown.contains('e') {
        usize::MAX
    } else {
        shown.split_once('.').map_or(0, |(_, decimals)| decimals.len())
    }
}

/// Eight significant digits in the largest figure, but no fewer than two decimals or more than
/// twelve.
fn decimals_allowed(largest: f64) -> usize {
    (7.0 - largest.log10().floor()).clamp(2.0, 12.0) as usize
}
