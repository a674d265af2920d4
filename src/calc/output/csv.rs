//! The results as a CSV file: one header row, then one row a policy at full precision.

use crate::calc::value::{PROBLEM, Policies, Report, ValuedRow};
use crate::error::{Error, Result};
use crate::host::{self, Output};
use crate::import::Cell;
use std::borrow::Cow;
use std::fmt::{Display, Write};

/// `has_cells` is whether the input has formula cells, for which the file has no place.
pub(crate) fn write(policies: Policies, has_cells: bool) -> Result<Report> {
    let path = policies.valuer.report.output.clone();
    let failed = |cause: csv::Error| Error::io("write", &path, cause);
    let mut report = host::write(&path, |file| {
        let csv = csv::WriterBuilder::new().buffer_capacity(1 << 18).from_writer(file);
        let results = policies.valuer.results.clone();
        let mut writer = Writer { csv, field: String::new() };
        let inputs = policies.valuer.headers.iter().map(String::as_str);
        let headers = inputs.chain(results.iter().copied()).chain([PROBLEM]);
        writer
            .csv
            .write_record(headers.map(|header| as_text(header).into_owned()))
            .map_err(failed)?;
        let (mut report, bases) = policies.stream(|rows| {
            for row in rows {
                writer.row(&row?, &results).map_err(failed)?;
            }
            Ok(())
        })?;
        writer.csv.flush().map_err(|cause| failed(cause.into()))?;
        report.warnings.extend(bases.unused(true));
        Ok(report)
    })?;
    for (sheet, is_wanted) in [("Cells", has_cells), ("Projection", report.outlook.is_some())] {
        if is_wanted {
            report.notes.push(format!(
                "A CSV file holds the policies only; the {sheet} sheet needs an .xlsx output."
            ));
        }
    }
    Ok(report)
}

struct Writer<'a> {
    csv: csv::Writer<&'a mut dyn Output>,
    /// Reused, so that a number needs no allocation.
    field: String,
}

impl Writer<'_> {
    fn row(&mut self, row: &ValuedRow, results: &[&str]) -> csv::Result<()> {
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
        for name in results {
            match row.result(name) {
                Some(value) => self.number(value)?,
                None => self.csv.write_field("")?,
            }
        }
        let problem = row.problem().map(ToString::to_string).unwrap_or_default();
        self.csv.write_record([as_text(&problem).as_bytes()])
    }

    /// The fewest digits that give the number back, with no exponent and no sign on 0.
    fn number(&mut self, value: f64) -> csv::Result<()> {
        let value = value + 0.0;
        let mut buffer = zmij::Buffer::new();
        let digits = buffer.format(value);
        // `Display` is several times slower, but never writes an exponent.
        if digits.contains('e') {
            return self.show(value);
        }
        self.csv.write_field(digits.strip_suffix(".0").unwrap_or(digits))
    }

    fn show(&mut self, value: impl Display) -> csv::Result<()> {
        self.field.clear();
        write!(self.field, "{value}").map_err(std::io::Error::other)?;
        self.csv.write_field(&self.field)
    }
}

/// Guards text that a spreadsheet would take for a formula, and text that only looks guarded.
fn as_text(text: &str) -> Cow<'_, str> {
    let looks_like_formula =
        text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\n']);
    if looks_like_formula { format!("'{text}").into() } else { text.into() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Cursor;

    fn written(value: f64) -> String {
        let mut file = Cursor::new(Vec::new());
        let mut writer = Writer { csv: csv::Writer::from_writer(&mut file), field: String::new() };
        writer.number(value).unwrap();
        drop(writer);
        String::from_utf8(file.into_inner()).unwrap()
    }

    #[test]
    fn a_result_is_written_in_full_and_without_an_exponent() {
        assert_eq!(
            [-0.0, 1200.0, -0.25, 1.5e-7, 2e21].map(written),
            ["0", "1200", "-0.25", "0.00000015", "2000000000000000000000"]
        );
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let value = (random.f64() - 0.5) * 10f64.powi(random.i32(-20..20));
            let text = written(value);
            assert_eq!((text.parse(), text.len()), (Ok(value), value.to_string().len()));
        }
    }
}
