//! A sheet of cells, as its users see it.

use super::eval::{Failure, Graph, Value};
use super::files::Files;
use super::functions::library;
use super::notes::notes_on;
use super::settings::any_takes;
use super::syntax::{Statement, Target};
use crate::error::{Error, Result};
use crate::export::Bundle;
use crate::export::block::Block;
use crate::export::display::Show;
use crate::quantity::Quantity;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// What every sheet starts with.
const DEFAULTS: [&str; 4] = [
    "table = \"sult\"",
    "interest = 5%",
    "fractional_ages = \"uniform\"",
    "basis = basis(table, interest, fractional_ages)",
];

/// A cell of a [`Sheet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CellId(usize);

/// What entering a statement did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The cell that the statement defines. A formula without a name has a cell too.
    pub cell: CellId,
    /// The other cells that were computed again, since they depend on it.
    pub recalculated: Vec<CellId>,
}

/// Named cells that recalculate when one that they read changes.
///
/// A new sheet has the cells `table` (`"sult"`), `interest` (5%), `fractional_ages` and `basis`,
/// which the functions use unless they are given others.
pub struct Sheet {
    pub(super) graph: Graph,
}

impl Sheet {
    /// A sheet on `sult` at 5%.
    pub fn new(files: Files) -> Self {
        Self { graph: Graph::new(library(), files, &DEFAULTS) }
    }

    /// Enters `name = formula`, `name(a, b) := formula`, or a formula alone. A fault stays in its
    /// cell, and in those that depend on it.
    pub fn enter(&mut self, statement: &str) -> Entry {
        let (entered, calculated) = self.graph.enter([Statement::parse(statement)].into_iter());
        let cell = entered[0];
        let others = calculated.into_iter().filter(|other| *other != cell);
        Entry { cell: CellId(cell), recalculated: others.map(CellId).collect() }
    }

    /// Enters statements in any order, and calculates once.
    pub fn enter_all(
        &mut self,
        statements: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Vec<CellId> {
        let statements = statements.into_iter().map(|text| Statement::parse(text.as_ref()));
        let (entered, _) = self.graph.enter(statements);
        entered.into_iter().map(CellId).collect()
    }

    /// The value of a cell.
    ///
    /// # Errors
    ///
    /// If its formula has a fault or fails, or needs a cell that is undefined or has failed.
    pub fn value(&self, cell: CellId) -> Result<Value> {
        let found = self.graph.scope().cells.get(cell.0);
        let found = found.ok_or_else(|| Error::invalid("that cell belongs to another sheet"))?;
        found.value.clone().map_err(|failure| {
            // A note on how the statement was read may be the very reason.
            let with_note =
                |error: Error, note| Error::new(error.kind(), format!("{error}\n{note}"));
            notes_on(&self.graph, cell.0).into_iter().fold(self.explained(failure), with_note)
        })
    }

    /// The value of the cell with this name.
    ///
    /// # Errors
    ///
    /// If no cell has the name, and as for [`value`](Self::value).
    pub fn get(&self, name: &str) -> Result<Value> {
        self.value(CellId(self.graph.find(name).ok_or_else(|| self.unknown(name))?))
    }

    /// Where a cell's statement, or a call behind its value, may not mean what its writer thinks.
    /// The value may have [notes](Value::notes) of its own too.
    pub fn notes(&self, cell: CellId) -> Vec<String> {
        let mut notes = notes_on(&self.graph, cell.0);
        let calculated = self.graph.scope().cells.get(cell.0);
        notes.extend(calculated.into_iter().flat_map(|cell| cell.notes.clone()));
        notes
    }

    /// What a notebook shows for a cell: its value and its notes.
    ///
    /// # Errors
    ///
    /// As for [`value`](Self::value).
    #[doc(hidden)]
    pub fn output(&self, cell: CellId) -> Result<Bundle> {
        let mut blocks = self.value(cell)?.blocks();
        blocks.extend(self.notes(cell).into_iter().map(Block::Note));
        Ok(Bundle::of(blocks))
    }

    /// Whether a cell depends on a `table` or an `interest` that has been left as the sheet
    /// started.
    pub fn uses_default_basis(&self, cell: CellId) -> bool {
        let scope = self.graph.scope();
        let is_read = |place| scope.with_all_they_read(&[cell.0]).contains(&place);
        let mut defaults = self.defaults().filter_map(|name| self.graph.find(name));
        cell.0 < scope.cells.len() && defaults.any(is_read)
    }

    /// Those of the two that the cell [takes](Self::takes).
    #[doc(hidden)]
    pub fn defaults_used(&self, cell: CellId) -> Vec<&'static str> {
        self.defaults().filter(|name| self.takes(cell, name)).collect()
    }

    /// Which of `table` and `interest` have been left as the sheet started.
    fn defaults(&self) -> impl Iterator<Item = &'static str> {
        ["table", "interest"].into_iter().filter(|name| self.graph.is_default(name))
    }

    /// Whether a cell's value rests on the sheet's `table`, `interest` or `fractional_ages`.
    #[doc(hidden)]
    pub fn takes(&self, cell: CellId, setting: &str) -> bool {
        cell.0 < self.graph.scope().cells.len() && any_takes(&self.graph, &[cell.0], setting)
    }

    /// A flag that another thread may set to stop the calculation under way. The cells that it did
    /// not finish fail, and the flag is cleared.
    pub fn interrupter(&self) -> Arc<AtomicBool> {
        self.graph.scope().context.interrupted.clone()
    }

    /// Whether the user has defined a function of just this name.
    #[doc(hidden)]
    pub fn has_function(&self, name: &str) -> bool {
        self.graph.is_function(name)
    }

    /// The name of the function that a statement defines, if it defines one.
    #[doc(hidden)]
    pub fn function_defined_by(statement: &str) -> Option<&str> {
        Statement::function_defined_by(statement)
    }

    /// Whether a cell is a formula without a name.
    #[doc(hidden)]
    pub fn is_unnamed(&self, cell: CellId) -> bool {
        self.graph.statement(cell.0).is_some_and(|statement| statement.target == Target::Nothing)
    }

    /// Gives a cell a value of the host's, or a failure.
    pub(crate) fn set(&mut self, name: &str, value: Result<Value>) {
        self.graph.set(name, value.map_err(Failure::from));
    }

    /// Records that a cell or a function could not be defined, for those that use it.
    pub(crate) fn fail(&mut self, name: &str, is_function: bool, error: Error) {
        let name = name.to_owned();
        let target = if is_function {
            Target::Function { name, parameters: None }
        } else {
            Target::Cell(name)
        };
        self.graph
            .enter([Statement { text: String::new(), target, formula: Err(error) }].into_iter());
    }

    /// The numbers that shaped a contract, a table or a grid, which a workbook must show as fixed.
    pub(crate) fn settings(&self) -> Vec<Quantity> {
        self.graph.scope().current_settings()
    }

    /// Those of the cells and the functions.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let cells = self.graph.scope().cells.iter();
        cells.filter(|cell| cell.is_named && cell.is_defined()).map(|cell| &*cell.name)
    }

    fn unknown(&self, name: &str) -> Error {
        let error = Error::unknown("cell", name, self.names());
        let Some(function) = library().find(name) else { return error };
        let name = function.name;
        let hint = format!("`{name}` is a built-in function; help(\"{name}\") says how to call it");
        Error::new(error.kind(), format!("{error}\n{hint}"))
    }

    /// Names the cell in which a failure began, if that is another.
    fn explained(&self, Failure { error, origin }: Failure) -> Error {
        match origin.map(|origin| self.graph.scope().cell(origin)) {
            Some(origin) if !origin.is_defined() => self.unknown(&origin.name),
            Some(origin) => {
                let message = format!("this needs `{}`, which failed: {error}", origin.name);
                Error::new(error.kind(), message)
            }
            None => error,
        }
    }
}
