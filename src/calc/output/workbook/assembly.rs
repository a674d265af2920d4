//! Puts the sheets of a workbook together.

use super::basis::BasisSheet;
use super::cells::CellsSheet;
use super::formulas::FormulaWriter;
use super::ranges::Ranges;
use super::results::{self, MOST_POLICIES, ResultsSheet};
use super::{projection, second_basis, summary, table, totals};
use crate::calc::input::{BASIS_SHEET, Bases, CELLS_SHEET, Settings, TypedCells, WORKING_SHEET};
use crate::calc::options::Form;
use crate::calc::value::{CalculatedCells, Policies, Report, ValuedRow};
use crate::error::Result;
use crate::error::advice::FORMULAS;
use crate::export::xlsx::{Document, Placement, SheetId, SheetWriter, TableSheet};
use crate::interest::Interest;
use std::path::Path;

/// With more policies than this, live formulas make a workbook too slow to open.
const MOST_LIVE_POLICIES: usize = 20_000;

/// These names are always taken, since they mean something when the workbook is read back. No
/// table's sheet gets one.
struct OwnSheets {
    summary: SheetId,
    basis: SheetId,
    results: SheetId,
    cells: SheetId,
    working: SheetId,
    totals: SheetId,
    projection: SheetId,
}

impl OwnSheets {
    fn reserve(placement: &mut Placement) -> Self {
        placement.add_sheet("Policies");
        Self {
            summary: placement.add_sheet("Summary"),
            basis: placement.add_sheet(BASIS_SHEET),
            results: placement.add_sheet("Results"),
            cells: placement.add_sheet(CELLS_SHEET),
            working: placement.add_sheet(WORKING_SHEET),
            totals: placement.add_sheet("Totals"),
            projection: placement.add_sheet("Projection"),
        }
    }
}

/// Writes a workbook of valued policies, and of any formula cells beside them.
pub(crate) fn of_policies(
    policies: Policies,
    cells: Option<TypedCells>,
    settings: &Settings,
    form: Form,
    input: &Path,
) -> Result<Report> {
    let output = policies.valuer.report.output.clone();
    Document::streaming(&output, || write_policies(policies, cells, settings, form, input))
}

fn write_policies(
    mut policies: Policies,
    cells: Option<TypedCells>,
    settings: &Settings,
    form: Form,
    input: &Path,
) -> Result<Report> {
    let is_live = match form {
        Form::BySize => policies.are_at_most(MOST_LIVE_POLICIES)?,
        Form::Formulas => policies.are_at_most(MOST_POLICIES)?,
        Form::Values => false,
    };
    let mut document = Document::new("Valuation of policies")?;
    let mut placement = Placement::default();
    let own = OwnSheets::reserve(&mut placement);
    let mut basis = BasisSheet::new(own.basis, settings, &mut placement)?;
    let sheet = document.streamed_sheet(&placement, own.results)?;
    let mut results = ResultsSheet::new(sheet, &policies.valuer);

    let (mut report, mut bases, live) = if is_live {
        let (report, bases, live) = write_live(policies, &mut results, &mut basis, &mut placement)?;
        (report, bases, Some(live))
    } else {
        document.pack_quickly();
        let (report, bases) = write_values(policies, &mut results, form)?;
        (report, bases, None)
    };
    let cells = match cells {
        Some(cells) => Some(CalculatedCells::of(cells, settings, &mut bases, &mut report)?),
        None => None,
    };
    if let Some(cells) = &cells {
        second_basis::warn(cells, settings, &bases, &mut report)?;
    }
    report.warnings.extend(bases.unused(true));
    report.notes.extend(live.as_ref().and_then(|live| live.note_on_values.clone()));

    let tables = place_basis(&mut basis, settings, &bases, &report, is_live, &mut placement);
    if live.as_ref().is_some_and(|live| live.note_on_values.is_some() || report.outlook.is_some()) {
        basis.add_guard(&bases, &mut placement);
    }
    let mut cell_sheets = Vec::new();
    if let Some(cells) = cells {
        let cells = CellsSheet::place(own.cells, cells, &settings.interest.i()?, &mut placement);
        cell_sheets = write_cells(&cells, own.working, &mut basis, &bases, &mut placement)?;
    }

    let ranges = live.as_ref().map(|live| &live.ranges);
    document.push(summary::write(own.summary, &report, input, ranges, &mut placement)?);
    if !report.breakdowns.is_empty() {
        document.push(totals::write(own.totals, &report, ranges, &placement)?);
    }
    if let Some(outlook) = &report.outlook {
        document.push(projection::write(own.projection, outlook, &report, ranges, &mut placement)?);
    }
    document.push(basis.write(is_live, &mut placement)?);
    document.push(results.finish()?);
    cell_sheets.into_iter().for_each(|sheet| document.push(sheet));
    for (sheet, used) in tables.iter().zip(&bases.used) {
        document.push(table::write(sheet, used, is_live, &mut placement)?);
    }
    document.save(&placement, &report.output)?;
    Ok(report)
}

/// What the other sheets must know of live results.
struct LiveResults {
    ranges: Ranges,
    /// If some rows hold values all the same, says so.
    note_on_values: Option<String>,
}

fn write_live(
    policies: Policies,
    results: &mut ResultsSheet,
    basis: &mut BasisSheet,
    placement: &mut Placement,
) -> Result<(Report, Bases, LiveResults)> {
    let policies = policies.read_all()?;
    let mut writer = FormulaWriter::new(results.columns(), &policies, basis, placement);
    let (rows, report, bases) = policies.work_out(&mut writer)?;
    let formulas = writer.formulas;
    results.fit_to(&rows);
    let ranges = results.write_live(&rows, &formulas, placement)?;
    Ok((report, bases, LiveResults { ranges, note_on_values: formulas.note_on_values() }))
}

fn write_values(
    policies: Policies,
    results: &mut ResultsSheet,
    form: Form,
) -> Result<(Report, Bases)> {
    let (mut report, bases) = policies.stream(|rows| {
        let first: Vec<ValuedRow> = rows.take(results::SAMPLED_ROWS).collect::<Result<_>>()?;
        results.fit_to(&first);
        results.write_values(first.into_iter().map(Ok).chain(rows))
    })?;
    if form == Form::BySize {
        report.notes.push(format!(
            "With over 20,000 policies the results are values, not formulas; {FORMULAS} overrides \
             that."
        ));
    }
    Ok((report, bases))
}

/// Writes a workbook that has formulas and no policies. Its `interest` cell, if it has one, is the
/// basis's too.
pub(crate) fn of_cells(
    cells: TypedCells,
    mut settings: Settings,
    mut bases: Bases,
    output: &Path,
) -> Result<Report> {
    let mut report = Report::new(output, &settings)?;
    report.has_policies = false;
    if !settings.is_interest_given && !cells.defines("interest") {
        report.notes.push("No interest rate is given, so the cells use 5%.".to_owned());
    }
    let cells = CalculatedCells::of(cells, &settings, &mut bases, &mut report)?;
    report.notes.append(&mut bases.notes);
    second_basis::warn(&cells, &settings, &bases, &mut report)?;
    report.warnings.extend(bases.unused(false));
    if let Some(Ok(interest)) = cells.number("interest").map(Interest::effective) {
        settings.interest = interest;
    }

    let mut placement = Placement::default();
    let own = OwnSheets::reserve(&mut placement);
    let cells = CellsSheet::place(own.cells, cells, &settings.interest.i()?, &mut placement);
    let mut basis = BasisSheet::new(own.basis, &settings, &mut placement)?;
    let tables = place_basis(&mut basis, &settings, &bases, &report, true, &mut placement);
    let mut document = Document::new("Formula cells")?;
    for sheet in write_cells(&cells, own.working, &mut basis, &bases, &mut placement)? {
        document.push(sheet);
    }
    document.push(basis.write(true, &mut placement)?);
    for (sheet, used) in tables.iter().zip(&bases.used) {
        document.push(table::write(sheet, used, true, &mut placement)?);
    }
    document.save(&placement, output)?;
    Ok(report)
}

/// Gives their cells to the settings and the tables, once it is known which were used.
fn place_basis(
    basis: &mut BasisSheet,
    settings: &Settings,
    bases: &Bases,
    report: &Report,
    is_live: bool,
    placement: &mut Placement,
) -> Vec<TableSheet> {
    let tables: Vec<TableSheet> =
        bases.used.iter().map(|used| table::place(used, is_live, placement)).collect();
    if report.has_policies {
        for block in tables.iter().flat_map(|table| &table.blocks) {
            basis.name_steps(&block.columns, placement);
        }
    }
    basis.place(settings, bases, report, placement);
    tables
}

fn write_cells(
    cells: &CellsSheet,
    working: SheetId,
    basis: &mut BasisSheet,
    bases: &Bases,
    placement: &mut Placement,
) -> Result<Vec<SheetWriter>> {
    if cells.needs_guard() {
        basis.add_guard(bases, placement);
    }
    cells.write(working, placement)
}
