//! The cells as a formula sees them.

use super::cell::{Cell, Failure, Outcome};
use super::raised::RaisedNotes;
use super::shared::Shared;
use super::signature::Signature;
use super::value::Value;
use crate::cells::files::Files;
use crate::error::{Result, ensure};
use crate::quantity::Quantity;
use crate::quantity::node::NodeId;
use foldhash::{HashMap, HashSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The cells of a sheet, some of which may hold other values for the sake of a what-if.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub(crate) cells: &'a [Cell],
    /// These stand in for the cells at their places.
    pub(super) supposed: Option<&'a HashMap<usize, Cell>>,
    /// How many what-ifs this one is inside.
    pub(super) what_ifs: usize,
    pub(crate) context: &'a Context,
}

/// What all the formulas of a sheet share.
pub(crate) struct Context {
    pub(crate) files: Arc<Files>,
    pub(crate) builtins: &'static [Signature],
    pub(crate) interrupted: Arc<AtomicBool>,
    /// While the library calls a function as a rule: a quantity made from all that it may read.
    pub(super) rule_inputs: Option<Quantity>,
    pub(super) shared: Shared,
    /// Those of the cell that is being calculated.
    pub(super) notes: RaisedNotes,
    settings: Mutex<Settings>,
}

/// The numbers that shaped a contract, a table or a grid, none of which can record that itself.
#[derive(Default)]
struct Settings {
    all: Vec<Quantity>,
    ids: HashSet<NodeId>,
}

impl Context {
    pub(super) fn new(
        files: Arc<Files>,
        builtins: &'static [Signature],
        interrupted: Arc<AtomicBool>,
    ) -> Self {
        Self {
            files,
            builtins,
            interrupted,
            rule_inputs: None,
            shared: Shared::default(),
            notes: RaisedNotes::default(),
            settings: Mutex::default(),
        }
    }

    pub(crate) fn check_interrupt(&self) -> Result<()> {
        ensure!(!self.interrupted.load(Ordering::Relaxed), "the calculation was interrupted");
        Ok(())
    }

    /// The value, recording that it is right only while these numbers stay as they are.
    pub(super) fn shaped(&self, value: Value, settings: &[Quantity]) -> Value {
        if settings.is_empty() {
            return value;
        }
        if let Some(number) = value.number() {
            return settings.iter().fold(number.clone(), Quantity::shaped_by).into();
        }
        let mut known = self.locked_settings();
        for setting in settings {
            if setting.id().is_some_and(|id| known.ids.insert(id)) {
                known.all.push(setting.clone());
            }
        }
        value
    }

    /// All that have shaped a value which is no number.
    pub(super) fn settings(&self) -> Vec<Quantity> {
        self.locked_settings().all.clone()
    }

    fn locked_settings(&self) -> MutexGuard<'_, Settings> {
        self.settings.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<'a> Scope<'a> {
    pub(crate) fn cell(&self, place: usize) -> &'a Cell {
        let supposed = self.supposed.and_then(|supposed| supposed.get(&place));
        supposed.unwrap_or_else(|| &self.cells[place])
    }

    pub(crate) fn read(&self, place: usize) -> Outcome {
        let traced =
            |failure: Failure| Failure { origin: failure.origin.or(Some(place)), ..failure };
        self.cell(place).value.clone().map_err(traced)
    }

    /// These cells and all that they read, each after those that it reads.
    pub(crate) fn with_all_they_read(&self, places: &[usize]) -> Vec<usize> {
        let mut order = Vec::new();
        let mut seen = HashSet::default();
        let mut pending: Vec<(usize, bool)> = places.iter().map(|place| (*place, false)).collect();
        while let Some((place, is_ready)) = pending.pop() {
            if is_ready {
                order.push(place);
            } else if seen.insert(place) {
                pending.push((place, true));
                pending.extend(self.cell(place).reads.iter().map(|read| (*read, false)));
            }
        }
        order
    }

    /// The settings that a workbook must show as fixed. Those of earlier inputs are left out.
    pub(crate) fn current_settings(&self) -> Vec<Quantity> {
        let mut settings = self.context.settings();
        if settings.is_empty() {
            return settings;
        }
        let numbers = self.cells.iter().filter_map(|cell| {
            let number = cell.value.as_ref().ok()?.number()?;
            Some((&*cell.name, number.id()))
        });
        let current: HashMap<&str, Option<NodeId>> = numbers.collect();
        settings.retain(|setting| {
            let mut is_current = true;
            Quantity::walk([setting], |part| {
                if let Some(crate::quantity::node::Expr::Given(given)) = part.expr() {
                    is_current &= current.get(&*given.name).is_none_or(|now| *now == part.id());
                }
                true
            });
            is_current
        });
        settings
    }
}
