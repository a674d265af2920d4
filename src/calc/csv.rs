//! The results as a CSV file: one header row, then one row a policy at full precision.

use super::rows::{PROBLEM, Valuer};
use crate::error::{Error, Result};
use crate::export::atomic;
use crate::import::Cell;
use std::borrow::Cow;
use std::path::Path;

pub(super) fn write(valuer: &mut Valuer, path: &Path) -> Result<()> {
    let failed = |cause: csv::Error| Error::io("write", path, cause);
    atomic::write(path, |file| {
        let mut csv = csv::Writer::from_writer(file);
        let (headers, results) = (valuer.headers(), valuer.results);
        let headers = headers.iter().map(String::as_str).chain(results.iter().copied()).chain([PROBLEM]);
        csv.write_record(headers.map(|header| as_text(header).into_owned())).map_err(failed)?;
        for row in valuer {
            let row = row?;
            let inputs = row.cells.iter().map(|cell| match cell {
                Cell::Text(text) => as_text(text).into_owned(),
                other => other.to_string(),
            });
            let (values, problem) = match &row.outcome {
                Ok(valued) => {
                    (valued.values.in_order().map(|value| (value + 0.0).to_string()), String::new())
                }
                Err(error) => (Default::default(), as_text(&error.to_string()).into_owned()),
            };
            csv.write_record(inputs.chain(values.into_iter().take(results.len())).chain([problem]))
                .map_err(failed)?;
        }
        csv.flush().map_err(|cause| failed(cause.into()))
    })
}

/// Guards text that a spreadsheet would take for a formula, and text that only looks guarded.
fn as_text(text: &str) -> Cow<'_, str> {
    match text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\n']) {
        true => format!("'{text}").into(),
        false => text.into(),
    }
}
