//! The results as a workbook: a summary, the basis, the tables, and a row for each policy.

mod basis;
mod cells;
mod live;
mod results;
mod summary;
mod table;

use super::Report;
use super::cells::{self as typed, Typed};
use super::rows::{ValuedRow, Valuer};
use super::settings::{self, Settings};
use super::tables::Bases;
use crate::error::Result;
use crate::export::xlsx::{Document, Placement};
use crate::interest::Interest;
use basis::BasisSheet;
use cells::CellsSheet;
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
    cells: Option<Typed>,
    settings: &Settings,
    is_live: bool,
    input: &Path,
) -> Result<Report> {
    let mut document = Document::new("Valuation of policies")?;
    let mut placement = Placement::default();
    let [summary_id, basis_id, results_id] =
        ["Summary", settings::SHEET, "Results"].map(|name| placement.add_sheet(name));
    // A table's sheet must not take a name that means something else when the workbook is read back.
    let [_, cells_id, working_id] =
        ["Policies", typed::SHEET, typed::WORKING].map(|name| placement.add_sheet(name));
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
    let (mut report, mut bases) = valuer.finish();
    let cells = cells.map(|cells| cells.calculate(settings, &mut bases, &mut report)).transpose()?;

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
    let interest = settings.interest.i()?;
    let cells = cells.map(|cells| CellsSheet::place(cells_id, cells, &interest, &mut placement));
    if cells.as_ref().is_some_and(CellsSheet::needs_guard) {
        basis.add_guard(&bases, &mut placement);
    }
    let cells = cells.map(|cells| cells.write(working_id, &mut placement)).transpose()?;

    document.push(summary::write(summary_id, &report, input, ranges.as_ref(), &mut placement)?);
    document.push(basis.write(is_live, &mut placement)?);
    document.push(results.finish()?);
    cells.into_iter().flatten().for_each(|sheet| document.push(sheet));
    for table in &tables {
        document.push(table.write(is_live, &mut placement)?);
    }
    document.save(&placement, &report.output)?;
    Ok(report)
}

/// Writes a workbook that has formulas and no policies. Its `interest` cell, if it has one, is the basis's too.
pub(super) fn write_cells_alone(
    cells: Typed,
    mut settings: Settings,
    mut bases: Bases,
    output: &Path,
) -> Result<Report> {
    let mut report = Report::new(output, &settings)?;
    report.has_policies = false;
    report.warnings.clone_from(&settings.warnings);
    if !settings.is_interest_given && !cells.defines("interest") {
        report.notes.push("No interest rate is given, so the cells use 5%.".to_owned());
    }
    let cells = cells.calculate(&settings, &mut bases, &mut report)?;
    report.notes.append(&mut bases.notes);
    if let Some(Ok(interest)) = cells.number("interest").map(Interest::effective) {
        settings.interest = interest;
    }

    let mut placement = Placement::default();
    let [cells_id, working_id, basis_id, ..] =
        [typed::SHEET, typed::WORKING, settings::SHEET, "Policies", "Results", "Summary"]
            .map(|name| placement.add_sheet(name));
    let cells = CellsSheet::place(cells_id, cells, &settings.interest.i()?, &mut placement);
    let mut basis = BasisSheet::place(basis_id, &settings, &bases, &mut placement)?;
    let tables: Vec<TableSheet> =
        bases.used.iter().map(|used| TableSheet::place(used, true, &mut placement)).collect();
    if cells.needs_guard() {
        basis.add_guard(&bases, &mut placement);
    }
    let mut document = Document::new("Formula cells")?;
    cells.write(working_id, &mut placement)?.into_iter().for_each(|sheet| document.push(sheet));
    document.push(basis.write(true, &mut placement)?);
    for table in &tables {
        document.push(table.write(true, &mut placement)?);
    }
    document.save(&placement, output)?;
    Ok(report)
}
