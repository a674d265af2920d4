//! The `Cells` sheet: named formulas, calculated on the workbook's own basis and tables.

use super::Report;
use super::settings::Settings;
use super::tables::Bases;
use crate::cells::{Files, Sheet, Value};
use crate::error::{Error, Result, ensure};
use crate::import::{Cell, FormulaRow, FormulaSheet, Source};
use crate::quantity::Quantity;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub(super) const SHEET: &str = "Cells";
/// The sheets of the formulas' working all start with this, and are not read back.
pub(super) const WORKING: &str = "Working";

/// The sheet as it was read.
pub(super) struct Typed {
    formulas: FormulaSheet,
    file: PathBuf,
    sheet: String,
}

pub(super) struct Calculated {
    pub(super) other_headers: Vec<String>,
    /// A row without a formula, such as a heading, has no value.
    pub(super) rows: Vec<(FormulaRow, Option<Result<Value>>)>,
}

pub(super) fn is_own_sheet(name: &str) -> bool {
    name.trim().eq_ignore_ascii_case(SHEET) || name.starts_with(WORKING)
}

impl Typed {
    pub(super) fn read(source: &mut Source) -> Result<Option<Self>> {
        let Some(sheet) = source.sheet_named(SHEET) else { return Ok(None) };
        let formulas = source.formulas(&sheet)?;
        Ok((!formulas.rows.is_empty()).then(|| Self {
            formulas,
            file: source.path().to_owned(),
            sheet,
        }))
    }

    pub(super) fn defines(&self, name: &str) -> bool {
        self.formulas.rows.iter().any(|row| row.name == name && !row.formula.is_blank())
    }

    /// Calculates every row, and tells the report how each came out.
    pub(super) fn calculate(
        self,
        settings: &Settings,
        bases: &mut Bases,
        report: &mut Report,
    ) -> Result<Calculated> {
        let mut sheet = self.on_basis(settings, bases, report)?;
        let mut counts = HashMap::new();
        for row in self.formulas.rows.iter().filter(|row| !row.formula.is_blank()) {
            *counts.entry(row.name.as_str()).or_insert(0) += 1;
        }
        let rows = self.formulas.rows.iter();
        let statements: Vec<Option<Result<String>>> = rows
            .map(|row| (!row.formula.is_blank()).then(|| statement(row, counts[&*row.name])))
            .collect();
        for (row, statement) in self.formulas.rows.iter().zip(&statements) {
            if let Some(Err(error)) = statement.as_ref().filter(|_| Sheet::is_name(&row.name)) {
                sheet.set(&row.name, Err(error.clone()));
            }
        }
        let mut cells = sheet.enter_all(statements.iter().flatten().flatten()).into_iter();
        let shaped = |value: Value| {
            value.quantity().map_or(value, |number| sheet.with_settings(number).into())
        };
        let values = statements.into_iter().map(|statement| match statement? {
            Ok(_) => cells.next().map(|cell| sheet.value(cell).map(shaped)),
            Err(error) => Some(Err(error)),
        });
        let rows: Vec<_> = self.formulas.rows.into_iter().zip(values).collect();
        for (row, value) in &rows {
            match value {
                Some(Ok(value)) => {
                    let name =
                        if row.name.is_empty() { row.formula.label() } else { row.name.clone() };
                    report.cells.push((name, value.in_brief()));
                }
                Some(Err(error)) => {
                    let error = Error::new(error.kind(), error.to_string()).at_cell(row.address);
                    report
                        .failed_cells
                        .push(error.in_sheet(&self.sheet).in_file(self.file.display()));
                }
                None => {}
            }
        }
        Ok(Calculated { other_headers: self.formulas.other_headers, rows })
    }

    /// A sheet that has the workbook's settings, and every table of the workbook that a formula names.
    fn on_basis(
        &self,
        settings: &Settings,
        bases: &mut Bases,
        report: &mut Report,
    ) -> Result<Sheet> {
        let mut files = Files::reading(self.file.parent().unwrap_or(Path::new("")));
        files.own_policies =
            report.has_policies.then(|| (self.file.clone(), settings.policies.clone()));
        let texts = self.formulas.rows.iter().filter_map(|row| row.formula.text());
        for name in texts.flat_map(|text| text.split('"').skip(1).step_by(2)) {
            if let Some(table) = bases.table_called(name) {
                files.provide(name, table);
            }
        }
        let mut sheet = Sheet::new(files);
        sheet.set("interest", Ok(settings.interest.i()?.into()));
        sheet.set("fractional_ages", Ok(settings.fractional_ages.name().into()));
        if !self.defines("table") {
            if !bases.has_default() {
                report.notes.push("No table is given, so the cells use sult.".to_owned());
                bases.use_built_in("sult")?;
            }
            let table = bases.index(&None).map(|index| bases.used[index].table.clone());
            sheet.set("table", table.and_then(Value::of_table));
        }
        Ok(sheet)
    }
}

impl Calculated {
    pub(super) fn number(&self, name: &str) -> Option<Quantity> {
        let (_, value) =
            self.rows.iter().find(|(row, value)| row.name == name && value.is_some())?;
        value.as_ref()?.as_ref().ok()?.quantity().ok()
    }
}

/// `namesakes` counts the rows with this one's name, itself included.
fn statement(row: &FormulaRow, namesakes: usize) -> Result<String> {
    let name = &row.name;
    let formula = match &row.formula {
        Cell::Number(number) => number.to_string(),
        Cell::Text(_) => row.formula.text().unwrap_or_default().to_owned(),
        other => {
            let found = other.unexpected("a formula as text, or a number");
            return Err(Error::invalid(format!("{found}; type a formula without its `=`")));
        }
    };
    let formula = formula.trim_start_matches('=');
    if name.is_empty() {
        return Ok(format!("={formula}"));
    }
    ensure!(
        Sheet::is_name(name),
        "`{name}` cannot be a name: use letters, digits and `_`, and start with a letter"
    );
    ensure!(namesakes == 1, "{namesakes} rows are named `{name}`");
    Ok(format!("{name} = {formula}"))
}
