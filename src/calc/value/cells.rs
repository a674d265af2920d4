//! The `Cells` sheet, calculated on the workbook's own basis and tables.

use super::report::Report;
use crate::calc::input::{Bases, Settings, TypedCells};
use crate::cells::{Files, Sheet, Value, is_name, quoted_texts};
use crate::error::{Error, Result};
use crate::import::FormulaRow;
use crate::quantity::Quantity;
use crate::quantity::notes::{NoteFinder, add_notes};
use std::collections::HashMap;
use std::path::Path;

pub(crate) struct CalculatedCells {
    pub(crate) other_headers: Vec<String>,
    pub(crate) rows: Vec<CalculatedRow>,
}

pub(crate) struct CalculatedRow {
    pub(crate) typed: FormulaRow,
    /// A row without a formula, such as a heading, has none.
    pub(crate) value: Option<Result<Value>>,
    pub(crate) notes: Vec<String>,
}

impl CalculatedRow {
    fn result(&self) -> Option<&Value> {
        self.value.as_ref()?.as_ref().ok()
    }

    pub(crate) fn number(&self) -> Option<&Quantity> {
        self.result()?.number()
    }
}

impl CalculatedCells {
    /// Calculates every row, and tells the report how each came out.
    pub(crate) fn of(
        cells: TypedCells,
        settings: &Settings,
        bases: &mut Bases,
        report: &mut Report,
    ) -> Result<Self> {
        let mut sheet = sheet_on_basis(&cells, settings, bases, report)?;
        let statements = cells.statements();
        let mut texts = Vec::new();
        for statement in statements.iter().flatten() {
            match &statement.text {
                Ok(text) => texts.push(text),
                Err(error) if is_name(&statement.name) => {
                    sheet.fail(&statement.name, statement.is_function, error.clone());
                }
                Err(_) => {}
            }
        }
        let mut entered = sheet.enter_all(texts).into_iter();

        let mut rows = Vec::new();
        for (typed, statement) in cells.formulas.rows.into_iter().zip(statements) {
            let mut row = CalculatedRow { typed, value: None, notes: Vec::new() };
            match statement.map(|statement| statement.text) {
                Some(Ok(_)) if let Some(cell) = entered.next() => {
                    row.value = Some(sheet.value(cell));
                    row.notes = sheet.notes(cell);
                }
                Some(Err(error)) => row.value = Some(Err(error)),
                _ => {}
            }
            report_row(&row, &cells.sheet, &cells.file, report);
            rows.push(row);
        }
        add_notes_of_values(&mut rows);
        report.notes.extend(placed_notes(&rows, &cells.sheet));
        report.notes.extend(limit_schedules(&rows));
        // A contract or a table cannot record what shaped it, so every number does.
        let fixed: Quantity = sheet.settings().into_iter().sum();
        for row in &mut rows {
            if let Some(number) = row.number() {
                row.value = Some(Ok(number.clone().shaped_by(&fixed).into()));
            }
        }
        Ok(Self { other_headers: cells.formulas.other_headers, rows })
    }

    pub(crate) fn number(&self, name: &str) -> Option<&Quantity> {
        self.rows.iter().find(|row| row.typed.name == name && row.value.is_some())?.number()
    }
}

fn add_notes_of_values(rows: &mut [CalculatedRow]) {
    let mut finder = NoteFinder::default();
    let notes = rows.iter().map(|row| row.result().map(|value| value.notes_by(&mut finder)));
    let notes: Vec<Vec<String>> = notes.map(Option::unwrap_or_default).collect();
    for (row, notes) in rows.iter_mut().zip(notes) {
        add_notes(&mut row.notes, &notes);
    }
}

/// Each note once, with the cells that have it.
fn placed_notes(rows: &[CalculatedRow], sheet: &str) -> Vec<String> {
    let mut notes = Vec::new();
    let mut addresses: HashMap<&str, Vec<String>> = HashMap::new();
    for row in rows.iter().filter(|row| row.result().is_some()) {
        for note in &row.notes {
            let cells = addresses.entry(note).or_default();
            if cells.is_empty() {
                notes.push(note.as_str());
            }
            cells.push(row.typed.address.to_string());
        }
    }
    let placed = |note: &str| {
        let cells = match &addresses[note][..] {
            [only] => format!("cell {only}"),
            [some @ .., last] if some.len() < 4 => format!("cells {} and {last}", some.join(", ")),
            many => format!("cells {} and {} more", many[..3].join(", "), many.len() - 3),
        };
        format!("Sheet `{sheet}`, {cells}: {note}")
    };
    notes.into_iter().map(placed).collect()
}

/// Keeps the schedules within what a workbook lays out. Gives a note if some are left out.
fn limit_schedules(rows: &[CalculatedRow]) -> Option<String> {
    let numbers = rows.iter().filter_map(CalculatedRow::result).flat_map(Value::all_numbers);
    Quantity::limit_long_sums(numbers)
}

fn report_row(row: &CalculatedRow, sheet: &str, file: &Path, report: &mut Report) {
    let FormulaRow { name, formula, address, .. } = &row.typed;
    match &row.value {
        Some(Ok(value)) => {
            let name = if name.is_empty() { formula.label() } else { name.clone() };
            report.cells.push((name, value.in_brief()));
        }
        Some(Err(error)) => {
            let error = Error::new(error.kind(), error.to_string()).at_cell(address);
            report.failed_cells.push(error.in_sheet(sheet).in_file(file.display()));
        }
        None => {}
    }
}

/// A sheet that has the workbook's settings, and every table of the workbook that a formula names.
fn sheet_on_basis(
    cells: &TypedCells,
    settings: &Settings,
    bases: &mut Bases,
    report: &mut Report,
) -> Result<Sheet> {
    let mut files = Files::reading(cells.file.parent().unwrap_or(Path::new("")));
    if report.has_policies {
        files.own_policies = Some((cells.file.clone(), settings.policies.clone()));
    }
    let formulas = cells.formulas.rows.iter().filter_map(|row| row.formula.text());
    for name in formulas.flat_map(quoted_texts) {
        if let Some(table) = bases.table_called(&name) {
            files.provide(&name, table);
        }
    }
    let mut sheet = Sheet::new(files);
    sheet.set("interest", Ok(settings.interest.i()?.into()));
    sheet.set("fractional_ages", Ok(settings.fractional_ages.name().into()));
    if !cells.defines("table") {
        if !bases.has_default() {
            report.notes.push("No table is given, so the cells use sult.".to_owned());
            bases.use_built_in("sult")?;
        }
        let table = bases.index(&None).map(|index| bases.used[index].table.clone());
        sheet.set("table", table.and_then(Value::of_table));
    }
    Ok(sheet)
}
