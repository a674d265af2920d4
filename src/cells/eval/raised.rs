//! The notes that calls raise while a cell is calculated.

use crate::quantity::notes::add_notes;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Each note stands once.
#[derive(Default)]
pub(super) struct RaisedNotes {
    notes: Mutex<Vec<String>>,
    /// It counts repeats too, and so tells whether a call has raised any.
    count: AtomicUsize,
}

impl RaisedNotes {
    pub(super) fn raise(&self, notes: &[String]) {
        add_notes(&mut self.locked(), notes);
        self.count.fetch_add(notes.len(), Ordering::Relaxed);
    }

    pub(super) fn count(&self) -> usize {
        self.count.load(Ordering::Relaxed)
    }

    pub(super) fn copy_to(&self, other: &RaisedNotes) {
        if self.count() > 0 {
            other.raise(&self.locked());
        }
    }

    pub(super) fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.locked())
    }

    fn locked(&self) -> MutexGuard<'_, Vec<String>> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
