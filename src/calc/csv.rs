//! The results as a CSV file: one header row, then one row a policy at full precision.

use super::Report;
use super::pipeline::Pipeline;
use super::rows::{PROBLEM, ValuedRow};
use crate::error::{Error, Result};
use crate::export::atomic;
use crate::import::Cell;
use std::borrow::Cow;
use std::fmt::{Display, Write};
use std::fs::File;
use std::path::Path;

pub(super) fn write(pipeline: Pipeline, path: &Path) -> Result<Report> {
    let failed = |cause: csv::Error| Error::io("write", path, cause);
    let (headers, results) = (pipeline.valuer.headers.clone(), pipeline.valuer.results.clone());
    atomic::write(path, |file| {
        let csv = csv::WriterBuilder::new().buffer_capacity(1 << 18).from_writer(file);
        let mut writer = Writer { csv, field: String::new(), results: results.len() };
        let headers = headers.iter().map(String::as_str).chain(results).chain([PROBLEM]);
        writer
            .csv
            .write_record(headers.map(|header| as_text(header).into_owned()))
            .map_err(failed)?;
        let ((), report, _) = pipeline.run(|rows| {
            for row in rows {
                writer.row(&row?).map_err(failed)?;
            }
            Ok(())
        })?;
        writer.csv.flush().map_err(|cause| failed(cause.into()))?;
        Ok(report)
    })
}

struct Writer<'a> {
    csv: csv::Writer<&'a mut File>,
    /// Reused, so that a number needs no allocation.
    field: String,
    results: usize,
}

impl Writer<'_> {
    fn row(&mut self, row: &ValuedRow) -> csv::Result<()> {
        for cell in &row.cells {
            match cell {
                Cell::Text(text) => self.csv.write_field(as_text(text).as_bytes())?,
                // Whole numbers are most of the input, and print far faster as such.
                Cell::Number(number) if f64::from(*number as u32) == *number => {
                    self.show(*number as u32)?
                }
                other => self.show(other)?,
            }
        }
        let mut values = row.results(self.results);
        for _ in 0..self.results {
            match values.next() {
                Some(value) => self.show(value + 0.0)?,
                None => self.csv.write_field("")?,
            }
        }
        let problem = row.problem().map(ToString::to_string).unwrap_or_default();
        self.csv.write_record([as_text(&problem).as_bytes()])
    }

    fn show(&mut self, value: impl Display) -> csv::Result<()> {
        self.field.clear();
        write!(self.field, "{value}").map_err(std::io::Error::other)?;
        self.csv.write_field(&self.field)
    }
}

/// Guards text that a spreadsheet would take for a formula, and text that only looks guarded.
fn as_text(text: &str) -> Cow<'_, str> {
    match text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\n']) {
        true => format!("'{text}").into(),
        false => text.into(),
    }
}
