//! A run: one command, one call of `calc`, or the life of one sheet of cells. No file that it has
//! read may be written in it.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

thread_local! {
    /// The runs that this thread is in, the innermost last.
    static ENTERED: RefCell<Vec<Run>> = const { RefCell::new(Vec::new()) };
}

/// A clone is the same run.
#[derive(Clone, Default)]
pub(crate) struct Run(Arc<Mutex<Record>>);

#[derive(Default)]
struct Record {
    inputs: BTreeSet<PathBuf>,
    notes: Vec<String>,
}

/// Does `work` as one run, in which no file that was read is written. Gives the notes on what
/// was written too, such as any backups.
pub fn as_one_run<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    Run::default().resume(work)
}

impl Run {
    /// Does `work` as a further part of this run, and gives its notes too.
    pub(crate) fn resume<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<String>) {
        let outcome = within(vec![self.clone()], work);
        (outcome, std::mem::take(&mut self.record().notes))
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The runs of this thread, which another thread that works for it must be [`within`] too.
pub(super) fn entered() -> Vec<Run> {
    ENTERED.with_borrow(Clone::clone)
}

pub(super) fn within<T>(runs: Vec<Run>, work: impl FnOnce() -> T) -> T {
    let _outer = Restored(ENTERED.with_borrow(Vec::len));
    ENTERED.with_borrow_mut(|entered| entered.extend(runs));
    work()
}

/// Leaves a thread in so many runs, however its work ends.
struct Restored(usize);

impl Drop for Restored {
    fn drop(&mut self) {
        ENTERED.with_borrow_mut(|entered| entered.truncate(self.0));
    }
}

pub(super) fn add_input(path: &Path) {
    for run in entered() {
        run.record().inputs.insert(path.to_owned());
    }
}

pub(super) fn has_input(is_it: impl Fn(&Path) -> bool) -> bool {
    entered().iter().any(|run| run.record().inputs.iter().any(|input| is_it(input)))
}

/// Tells the user something about a file that was written.
/// Outside any run, as in a program's `Book::save`, only standard error can tell the user.
pub(crate) fn note(note: String) {
    match entered().last() {
        Some(run) => run.record().notes.push(note),
        None => drop(writeln!(std::io::stderr(), "note: {note}")),
    }
}
