//! The `Cells` sheet, as statements.

use crate::cells::{Sheet, is_name, quoted_texts};
use crate::error::{Error, Result, ensure};
use crate::import::{Cell, FormulaRow, FormulaSheet, Source};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub(crate) const CELLS_SHEET: &str = "Cells";
/// The sheets of the formulas' working all start with this.
pub(crate) const WORKING_SHEET: &str = "Working";

/// The sheet as it was read.
pub(crate) struct TypedCells {
    pub(crate) formulas: FormulaSheet,
    pub(crate) file: PathBuf,
    pub(crate) sheet: String,
}

/// What a row with a formula says.
pub(crate) struct RowStatement {
    /// The cell or the function that it defines; empty if it defines none.
    pub(crate) name: String,
    pub(crate) is_function: bool,
    pub(crate) text: Result<String>,
}

impl TypedCells {
    pub(super) fn read(source: &mut Source) -> Result<Option<Self>> {
        let Some(sheet) = source.sheet_named(CELLS_SHEET) else { return Ok(None) };
        let formulas = source.formulas(&sheet)?;
        let file = source.path().to_owned();
        Ok((!formulas.rows.is_empty()).then_some(Self { formulas, file, sheet }))
    }

    pub(crate) fn defines(&self, name: &str) -> bool {
        self.formulas.rows.iter().any(|row| row.name == name && !row.formula.is_blank())
    }

    /// The files that the formulas may read: one for each text in quotes.
    pub(super) fn files_named(&self) -> impl Iterator<Item = PathBuf> {
        let folder = self.file.parent().unwrap_or(Path::new(""));
        let formulas = self.formulas.rows.iter().filter_map(|row| row.formula.text());
        formulas.flat_map(quoted_texts).map(|name| folder.join(name))
    }

    /// One for each row. A row without a formula, such as a heading, has none.
    pub(crate) fn statements(&self) -> Vec<Option<RowStatement>> {
        let of_row = |row: &FormulaRow| (!row.formula.is_blank()).then(|| RowStatement::of(row));
        let mut statements: Vec<Option<RowStatement>> =
            self.formulas.rows.iter().map(of_row).collect();
        let mut counts: HashMap<String, usize> = HashMap::new();
        for statement in statements.iter().flatten() {
            *counts.entry(statement.name.clone()).or_default() += 1;
        }
        for RowStatement { name, text, .. } in statements.iter_mut().flatten() {
            if counts[name] > 1 && is_name(name) && text.is_ok() {
                *text = Err(Error::invalid(format!("{} rows are named `{name}`", counts[name])));
            }
        }
        statements
    }
}

impl RowStatement {
    fn of(row: &FormulaRow) -> Self {
        let head = row.name.trim_end_matches(":=").trim_end();
        let text = statement(head, &row.formula);
        let as_function = format!("{head} :=");
        let function = Sheet::function_defined_by(text.as_deref().unwrap_or(&as_function));
        Self { name: function.unwrap_or(head).to_owned(), is_function: function.is_some(), text }
    }
}

/// `head` is a name, a function's name with its arguments, or empty.
fn statement(head: &str, formula: &Cell) -> Result<String> {
    let formula = match formula {
        Cell::Number(number) => number.to_string(),
        Cell::Text(_) => formula.text().unwrap_or_default().to_owned(),
        other => {
            let found = other.unexpected("a formula as text, or a number");
            return Err(Error::invalid(format!("{found}; type a formula without its `=`")));
        }
    };
    let formula = formula.trim_start_matches(":=").trim_start_matches('=');
    if head.is_empty() {
        let is_definition = Sheet::function_defined_by(formula).is_some();
        return Ok(if is_definition { formula.to_owned() } else { format!("={formula}") });
    }
    let function = format!("{head} := {}", formula.trim_start());
    if head.contains('(') && Sheet::function_defined_by(&function).is_some() {
        return Ok(function);
    }
    ensure!(
        is_name(head),
        "`{head}` cannot be a name: use letters, digits and `_`, and start with a letter"
    );
    Ok(format!("{head} = {formula}"))
}
