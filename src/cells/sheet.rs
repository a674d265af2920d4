//! The cells, who reads whom, and recalculation of only what a change reaches.

use super::evaluate::Scope;
use super::parser::{self, Formula};
use super::{Files, Value};
use crate::error::{Error, Result};
use crate::quantity::Quantity;
use std::collections::{HashMap, HashSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// What every sheet starts with.
const DEFAULTS: [&str; 4] = [
    "table = \"sult\"",
    "interest = 5%",
    "fractional_ages = \"uniform\"",
    "basis = basis(table, interest, fractional_ages)",
];

/// A cell of a [`Sheet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CellId(pub(super) usize);

/// What entering a statement did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The cell that the statement defines. A formula without a name has a cell too.
    pub cell: CellId,
    /// The other cells that were computed again, since they depend on it.
    pub recalculated: Vec<CellId>,
}

pub(super) struct Cell {
    /// For a formula without a name, its text.
    pub(super) name: String,
    pub(super) is_named: bool,
    pub(super) state: State,
    /// When it was last defined; 0 for the defaults.
    pub(super) defined_at: usize,
    pub(super) reads: Vec<usize>,
    readers: Vec<usize>,
    pub(super) value: Result<Value, Failure>,
}

pub(super) enum State {
    /// Some formula reads it, but nothing defines it yet.
    Undefined,
    Formula(Formula),
    /// The host set its value, or its text is no formula.
    Settled,
}

/// Why a cell has no value.
#[derive(Clone)]
pub(super) struct Failure {
    pub(super) error: Error,
    /// The cell that failed first, if it is another.
    pub(super) origin: Option<usize>,
}

/// Named cells that recalculate when one that they read changes.
///
/// A new sheet has the cells `table` (`"sult"`), `interest` (5%), `fractional_ages` and `basis`, which
/// the functions use unless they are given others.
pub struct Sheet {
    pub(super) cells: Vec<Cell>,
    pub(super) places: HashMap<String, usize>,
    pub(super) files: Files,
    pub(super) interrupted: Arc<AtomicBool>,
    definitions: usize,
    /// The numbers that shaped a contract, a table or a grid, none of which can record that itself.
    settings: Mutex<Vec<Quantity>>,
}

impl Sheet {
    /// A sheet on `sult` at 5%.
    pub fn new(files: Files) -> Self {
        let mut sheet = Self {
            cells: Vec::new(),
            places: HashMap::new(),
            files,
            interrupted: Arc::default(),
            definitions: 0,
            settings: Mutex::default(),
        };
        sheet.enter_all(DEFAULTS);
        sheet.cells.iter_mut().for_each(|cell| cell.defined_at = 0);
        sheet
    }

    /// Enters `name = formula`, or a formula alone. A fault stays in its cell, and in those that depend on it.
    pub fn enter(&mut self, statement: &str) -> Entry {
        let cell = self.define(statement);
        let recalculated = self
            .recalculate(&[cell])
            .into_iter()
            .filter(|other| *other != cell)
            .map(CellId)
            .collect();
        Entry { cell: CellId(cell), recalculated }
    }

    /// Enters statements in any order, and calculates once.
    pub fn enter_all(
        &mut self,
        statements: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Vec<CellId> {
        let cells: Vec<usize> =
            statements.into_iter().map(|statement| self.define(statement.as_ref())).collect();
        self.recalculate(&cells);
        cells.into_iter().map(CellId).collect()
    }

    /// The value of a cell, or why it has none.
    pub fn value(&self, cell: CellId) -> Result<Value> {
        let found = self
            .cells
            .get(cell.0)
            .ok_or_else(|| Error::invalid("that cell belongs to another sheet"))?;
        found.value.clone().map_err(|Failure { error, origin }| {
            match origin.map(|origin| &self.cells[origin]) {
                Some(origin) if matches!(origin.state, State::Undefined) => {
                    self.unknown(&origin.name)
                }
                Some(origin) => Error::new(
                    error.kind(),
                    format!("this needs `{}`, which failed: {error}", origin.name),
                ),
                None => error,
            }
        })
    }

    /// The value of the cell with this name.
    pub fn get(&self, name: &str) -> Result<Value> {
        let place = self
            .places
            .get(name)
            .filter(|place| !matches!(self.cells[**place].state, State::Undefined));
        self.value(CellId(*place.ok_or_else(|| self.unknown(name))?))
    }

    /// Whether a cell depends on a `table` or an `interest` that has been left as the sheet started.
    pub fn uses_default_basis(&self, cell: CellId) -> bool {
        let is_default = |place: &usize| {
            self.cells[*place].defined_at == 0
                && ["table", "interest"].contains(&&*self.cells[*place].name)
        };
        cell.0 < self.cells.len() && self.in_order_before(&[cell.0]).iter().any(is_default)
    }

    /// A flag that another thread may set to stop the calculation under way. The cells that it did
    /// not finish fail, and the flag is cleared.
    pub fn interrupter(&self) -> Arc<AtomicBool> {
        self.interrupted.clone()
    }

    /// Gives a cell a value of the host's, or a failure.
    pub(crate) fn set(&mut self, name: &str, value: Result<Value>) -> CellId {
        let cell = self.place(name, true);
        self.redefine(cell, State::Settled, value.map_err(|error| Failure { error, origin: None }));
        self.recalculate(&[cell]);
        CellId(cell)
    }

    pub(super) fn fix(&self, settings: Vec<Quantity>) {
        let mut known = self.settings.lock().unwrap_or_else(PoisonError::into_inner);
        for setting in settings {
            if known.iter().all(|known| known.id() != setting.id()) {
                known.push(setting);
            }
        }
    }

    /// A number, recording the settings that a workbook must show as fixed.
    pub(crate) fn with_settings(&self, number: Quantity) -> Quantity {
        let is_current = |setting: &&Quantity| {
            let mut current = true;
            Quantity::walk([*setting], |part| {
                if let Some(crate::quantity::node::Expr::Given(given)) = part.expr() {
                    let now = self.get(&given.name).and_then(|value| value.quantity());
                    current &= now.is_err() || now.is_ok_and(|now| now.id() == part.id());
                }
                true
            });
            current
        };
        self.settings
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .iter()
            .filter(is_current)
            .fold(number, Quantity::shaped_by)
    }

    /// Whether text can be the name of a cell.
    pub(crate) fn is_name(text: &str) -> bool {
        parser::is_name(text)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .filter(|cell| cell.is_named && !matches!(cell.state, State::Undefined))
            .map(|cell| cell.name.as_str())
    }

    pub(super) fn unknown(&self, name: &str) -> Error {
        Error::unknown("cell", name, self.names())
    }

    fn place(&mut self, name: &str, is_named: bool) -> usize {
        if let Some(place) = self.places.get(name) {
            return *place;
        }
        let (place, error) =
            (self.cells.len(), Error::invalid(format!("there is no cell `{name}`")));
        let value = Err(Failure { error, origin: Some(place) });
        let (reads, readers) = (Vec::new(), Vec::new());
        self.cells.push(Cell {
            name: name.to_owned(),
            is_named,
            state: State::Undefined,
            defined_at: 0,
            reads,
            readers,
            value,
        });
        self.places.insert(name.to_owned(), place);
        place
    }

    fn define(&mut self, statement: &str) -> usize {
        let (name, start) = parser::split(statement);
        // No name starts with `=`, so a formula that is just a name gets a cell of its own.
        let cell = name.map_or_else(|| format!("={}", statement.trim()), str::to_owned);
        let cell = self.place(&cell, name.is_some());
        let failed = |error| Err(Failure { error, origin: None });
        match parser::parse(statement, start, &mut |name| self.place(name, true)) {
            Ok(formula) => self.redefine(
                cell,
                State::Formula(formula),
                failed(Error::invalid("not calculated")),
            ),
            Err(error) => self.redefine(cell, State::Settled, failed(error)),
        }
        cell
    }

    fn redefine(&mut self, cell: usize, state: State, value: Result<Value, Failure>) {
        // An action happens when it is entered, and never because another cell changes.
        let reads = match &state {
            State::Formula(Formula::Call(call)) if call.function.is_action => Vec::new(),
            State::Formula(formula) => formula.cells(),
            _ => Vec::new(),
        };
        for read in std::mem::take(&mut self.cells[cell].reads) {
            self.cells[read].readers.retain(|reader| *reader != cell);
        }
        reads.iter().for_each(|read| self.cells[*read].readers.push(cell));
        self.definitions += 1;
        let cell = &mut self.cells[cell];
        (cell.state, cell.reads, cell.value, cell.defined_at) =
            (state, reads, value, self.definitions);
    }

    /// Calculates the changed cells and all that read them, each after those that it reads. Returns them all.
    fn recalculate(&mut self, changed: &[usize]) -> Vec<usize> {
        // For each cell that is reached, how many of those that it reads are still to be calculated.
        let mut waiting: Vec<Option<usize>> = vec![None; self.cells.len()];
        let mut reached: Vec<usize> =
            changed.iter().copied().filter(|cell| waiting[*cell].replace(0).is_none()).collect();
        let mut next = 0;
        while let Some(cell) = reached.get(next).copied() {
            next += 1;
            for reader in &self.cells[cell].readers {
                reached.extend(waiting[*reader].is_none().then_some(*reader));
                *waiting[*reader].get_or_insert(0) += 1;
            }
        }
        let mut ready: Vec<usize> =
            reached.iter().copied().rev().filter(|cell| waiting[*cell] == Some(0)).collect();
        while let Some(cell) = ready.pop() {
            if let State::Formula(_) = self.cells[cell].state {
                self.cells[cell].value = Scope::of(self).calculate(cell);
            }
            waiting[cell] = None;
            for reader in &self.cells[cell].readers {
                waiting[*reader] = waiting[*reader].map(|count| count - 1);
                ready.extend((waiting[*reader] == Some(0)).then_some(*reader));
            }
        }
        // Whatever still waits is in a circle, or reads one.
        for cell in &reached {
            self.fail_circle(*cell, &mut waiting);
        }
        self.interrupted.store(false, Ordering::Relaxed);
        reached
    }

    fn fail_circle(&mut self, start: usize, waiting: &mut [Option<usize>]) {
        let (mut path, mut seen, mut cell) = (Vec::new(), HashSet::new(), start);
        while waiting[cell].is_some() && seen.insert(cell) {
            path.push(cell);
            let reads = &self.cells[cell].reads;
            let has_failed = |read: &&usize| self.cells[**read].value.is_err();
            cell = reads
                .iter()
                .find(|read| waiting[**read].is_some())
                .or(reads.iter().find(has_failed))
                .copied()
                .unwrap_or(cell);
        }
        let first = path.iter().position(|on_path| *on_path == cell).unwrap_or(path.len());
        let failure = match (&self.cells[cell].value, &path[first..]) {
            (Err(failure), []) => {
                Failure { origin: failure.origin.or(Some(cell)), ..failure.clone() }
            }
            (_, circle) => {
                let mut names: Vec<&str> =
                    circle.iter().take(20).map(|cell| self.cells[*cell].name.as_str()).collect();
                names.extend(
                    (circle.len() > names.len())
                        .then_some("…")
                        .into_iter()
                        .chain([self.cells[cell].name.as_str()]),
                );
                Failure {
                    error: Error::invalid(format!(
                        "these cells depend on each other in a circle: {}",
                        names.join(" → ")
                    )),
                    origin: Some(cell),
                }
            }
        };
        for (place, cell) in path.into_iter().enumerate() {
            self.cells[cell].value = Err(Failure {
                origin: failure.origin.filter(|_| place < first),
                ..failure.clone()
            });
            waiting[cell] = None;
        }
    }

    /// These cells and all that they read, each after those that it reads.
    pub(super) fn in_order_before(&self, cells: &[usize]) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), HashSet::new());
        let mut pending: Vec<(usize, bool)> = cells.iter().map(|cell| (*cell, false)).collect();
        while let Some((cell, is_ready)) = pending.pop() {
            if is_ready {
                order.push(cell);
            } else if seen.insert(cell) {
                pending.push((cell, true));
                pending.extend(self.cells[cell].reads.iter().map(|read| (*read, false)));
            }
        }
        order
    }
}
