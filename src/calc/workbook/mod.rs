//! The results as a workbook: a summary, the basis, the tables, and a row for each policy.

mod basis;
mod live;
mod results;
mod summary;
mod table;

use super::Report;
use super::rows::{ValuedRow, Valuer};
use super::settings::{self, Settings};
use crate::error::Result;
use crate::export::xlsx::{Document, Placement};
use basis::BasisSheet;
use live::Formulas;
use results::Results;
use std::path::Path;
use table::TableSheet;

/// The rows of a sheet, less the header.
pub(super) const MOST_POLICIES: usize = 1_048_575;

/// Writes the rows `first`, which are all there are if the workbook is live, and then the valuer's.
pub(super) fn write(
    first: Vec<ValuedRow>,
    mut valuer: Valuer,
    settings: &Settings,
    is_live: bool,
    input: &Path,
) -> Result<Report> {
    let mut document = Document::new("Valuation of policies")?;
    let mut placement = Placement::default();
    let [summary_id, basis_id, results_id] =
        ["Summary", settings::SHEET, "Results"].map(|name| placement.add_sheet(name));
    // A table's sheet must not take a name that means something else when the workbook is read back.
    for name in ["Policies", "Cells"] {
        placement.add_sheet(name);
    }
    let (layout, headers) = (valuer.layout.clone(), valuer.headers());
    let mut results = Results::new(
        document.streamed_sheet(&placement, results_id)?,
        &layout,
        headers,
        settings.results(),
        &first,
    );
    if !is_live {
        results.write_values(first.iter().map(Ok))?;
        valuer.by_ref().try_for_each(|row| results.write_values([Ok(&row?)]))?;
    }
    let (mut report, bases) = valuer.finish();

    let mut basis = BasisSheet::place(basis_id, settings, &bases, &mut placement)?;
    let tables: Vec<TableSheet> =
        bases.used.iter().map(|used| TableSheet::place(used, is_live, &mut placement)).collect();
    basis.place_steps(tables.iter().flat_map(TableSheet::columns), &mut placement);
    let ranges = if is_live {
        let formulas =
            Formulas::of(&first, &layout, results.first_working(), &bases, settings, &mut placement)?;
        if formulas.rows_of_values > 0 {
            basis.add_guard(&bases, &mut placement);
            report.notes.push(formulas.note_on_values());
        }
        Some(results.write_live(&first, &formulas, &mut placement)?)
    } else {
        None
    };

    document.push(summary::write(summary_id, &report, input, ranges.as_ref(), &mut placement)?);
    document.push(basis.write(is_live, &mut placement)?);
    document.push(results.finish()?);
    for table in &tables {
        document.push(table.write(is_live, &mut placement)?);
    }
    document.save(&placement, &report.output)?;
    Ok(report)
}
