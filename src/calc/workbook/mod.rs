//! The results as a workbook: a summary, the basis, the tables, and a row for each policy.

mod basis;
mod cells;
mod live;
mod projection;
mod results;
mod summary;
mod table;
mod totals;

use super::cells::{self as typed, Typed};
use super::pipeline::Pipeline;
use super::settings::{self, Settings};
use super::tables::Bases;
use super::{Form, Report};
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
const MOST_POLICIES: usize = 1_048_575;
/// With more policies than this, live formulas make a workbook too slow to open.
const MOST_LIVE_POLICIES: usize = 20_000;
/// These names are always taken, since they mean something when the workbook is read back. No table's sheet gets one.
const OWN_SHEETS: [&str; 8] = [
    "Summary",
    settings::SHEET,
    "Results",
    "Policies",
    typed::SHEET,
    typed::WORKING,
    "Totals",
    "Projection",
];

pub(super) fn write(
    pipeline: Pipeline,
    cells: Option<Typed>,
    settings: &Settings,
    form: Form,
    input: &Path,
) -> Result<Report> {
    let mut document = Document::new("Valuation of policies")?;
    let mut placement = Placement::default();
    let [summary_id, basis_id, results_id, _, cells_id, working_id, totals_id, projection_id] =
        OWN_SHEETS.map(|name| placement.add_sheet(name));
    let mut results =
        Results::new(document.streamed_sheet(&placement, results_id)?, &pipeline.valuer);
    let (live_rows, mut report, mut bases) = pipeline.run(|rows| {
        let most = match form {
            Form::BySize => MOST_LIVE_POLICIES,
            Form::Formulas => MOST_POLICIES,
            Form::Values => results::SAMPLED_ROWS,
        };
        let first = rows.take(most + 1).collect::<Result<Vec<_>>>()?;
        results.fit_to(&first);
        if first.len() <= most && form != Form::Values {
            return Ok(Some(first));
        }
        results.write_values(first.into_iter().map(Ok).chain(rows)).map(|()| None)
    })?;
    let is_live = live_rows.is_some();
    if !is_live {
        document.pack_quickly();
    }
    if !is_live && form == Form::BySize {
        let note = "With over 20,000 policies the results are values, not formulas; --formulas overrides that.";
        report.notes.push(note.to_owned());
    }
    let cells =
        cells.map(|cells| cells.calculate(settings, &mut bases, &mut report)).transpose()?;

    let mut basis = BasisSheet::place(basis_id, settings, &bases, &report, &mut placement)?;
    let tables: Vec<TableSheet> =
        bases.used.iter().map(|used| TableSheet::place(used, is_live, &mut placement)).collect();
    basis.place_steps(tables.iter().flat_map(TableSheet::columns), &mut placement);
    let mut ranges = None;
    if let Some(rows) = &live_rows {
        let formulas =
            Formulas::of(rows, &results, &bases, settings, &report.breakdowns, &mut placement)?;
        if formulas.rows_of_values > 0 {
            report.notes.push(formulas.note_on_values());
        }
        if formulas.rows_of_values > 0 || report.outlook.is_some() {
            basis.add_guard(&bases, &mut placement);
        }
        ranges = Some(results.write_live(rows, &formulas, &mut placement)?);
    }
    let interest = settings.interest.i()?;
    let cells = cells.map(|cells| CellsSheet::place(cells_id, cells, &interest, &mut placement));
    if cells.as_ref().is_some_and(CellsSheet::needs_guard) {
        basis.add_guard(&bases, &mut placement);
    }
    let cells = cells.map(|cells| cells.write(working_id, &mut placement)).transpose()?;

    document.push(summary::write(summary_id, &report, input, ranges.as_ref(), &mut placement)?);
    if !report.breakdowns.is_empty() {
        document.push(totals::write(totals_id, &report, ranges.as_ref(), &placement)?);
    }
    if let Some(outlook) = &report.outlook {
        document.push(projection::write(
            projection_id,
            outlook,
            &report,
            ranges.as_ref(),
            &mut placement,
        )?);
    }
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
    let [_, basis_id, _, _, cells_id, working_id, ..] =
        OWN_SHEETS.map(|name| placement.add_sheet(name));
    let cells = CellsSheet::place(cells_id, cells, &settings.interest.i()?, &mut placement);
    let mut basis = BasisSheet::place(basis_id, &settings, &bases, &report, &mut placement)?;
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
