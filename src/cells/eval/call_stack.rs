//! The calls of users' functions that are under way, and the limits on them.

use super::function::{CallKey, Function};
use super::value::Value;
use crate::error::{Error, Result, ensure};
use crate::quantity::{Call, Quantity};
use foldhash::HashMap;

/// Enough for daily steps over 50 years, and few enough that a recursion without end soon stops.
const DEEPEST_CALLS: usize = 20_000;
/// For one formula. Each keeps its working, so this bounds the memory.
pub(super) const MOST_CALLS: usize = 200_000;
/// A longer circle is shown by its start.
const LONGEST_CIRCLE: usize = 8;

pub(super) struct OpenCall {
    /// The cell that defines the function, and its value.
    pub(super) cell: usize,
    pub(super) function: Value,
    pub(super) key: CallKey,
    pub(super) arguments: Vec<Value>,
    /// The arguments for which plain copies were passed, and which must so stay as they are.
    pub(super) settings: Vec<Quantity>,
    /// How many notes had been raised when it began.
    pub(super) notes_before: usize,
}

impl OpenCall {
    pub(super) fn function(&self) -> Option<&Function> {
        self.function.object()
    }

    pub(super) fn call(&self) -> Option<Call> {
        Some(self.function()?.call_with(&self.arguments))
    }

    /// As `V(10)`.
    pub(super) fn shown(&self) -> String {
        self.call().map(|call| call.symbol().to_string()).unwrap_or_default()
    }
}

#[derive(Default)]
pub(super) struct CallStack {
    open: Vec<OpenCall>,
    /// The place of each open call, by its function's cell and its arguments.
    places: HashMap<(usize, CallKey), usize>,
    begun: usize,
}

impl CallStack {
    pub(super) fn innermost(&self) -> Option<&OpenCall> {
        self.open.last()
    }

    /// Opens a call, unless it needs itself or passes a limit.
    pub(super) fn push(&mut self, call: OpenCall) -> Result<()> {
        let first = || self.open.first().map(OpenCall::shown).unwrap_or_default();
        ensure!(
            self.open.len() < DEEPEST_CALLS,
            "the calls from {} do not end: {} is {DEEPEST_CALLS} deep. \
             Check the case that should stop them",
            first(),
            call.shown()
        );
        ensure!(
            self.begun < MOST_CALLS,
            "the formula needs more than {MOST_CALLS} calls; it had reached {}",
            call.shown()
        );
        let key = (call.cell, call.key.clone());
        if let Some(start) = self.places.get(&key) {
            return Err(self.circle_from(*start));
        }
        self.places.insert(key, self.open.len());
        self.open.push(call);
        self.begun += 1;
        Ok(())
    }

    pub(super) fn pop(&mut self) -> Option<OpenCall> {
        let call = self.open.pop()?;
        self.places.remove(&(call.cell, call.key.clone()));
        Some(call)
    }

    /// Gives up every open call.
    pub(super) fn abandon(&mut self) {
        self.open.clear();
    }

    fn circle_from(&self, start: usize) -> Error {
        let circle = &self.open[start..];
        let mut calls: Vec<String> =
            circle.iter().take(LONGEST_CIRCLE).map(OpenCall::shown).collect();
        if circle.len() > LONGEST_CIRCLE {
            calls.push("…".to_owned());
        }
        let first = circle[0].shown();
        Error::invalid(format!(
            "{first} needs itself, in a circle: {} → {first}",
            calls.join(" → ")
        ))
    }
}
