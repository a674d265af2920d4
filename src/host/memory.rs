//! Files that are held in memory.

use super::backup;
use super::seal::{Seal, Sealed, is_expendable};
use crate::error::{Error, Result};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

thread_local! {
    /// The memory in which this thread is running, if any.
    static CURRENT: RefCell<Option<Memory>> = const { RefCell::new(None) };
}

/// Files held in memory, for a program that has no disk or must not touch it. A clone shares them.
///
/// ```
/// use lifesheet::calc::{self, Options};
/// use lifesheet::host::Memory;
///
/// let memory = Memory::new();
/// memory.insert("book.csv", "plan,age,sum_assured\nwhole_life,40,1000\n");
/// let mut options = Options::default();
/// options.table = Some("sult".to_owned());
/// options.interest = Some(0.05);
/// let report = memory.run(|| calc::run("book.csv", &options))?;
/// assert!(memory.get(&report.output).is_some_and(|workbook| workbook.starts_with(b"PK")));
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Memory(Arc<Mutex<Contents>>);

#[derive(Default)]
struct Contents {
    files: BTreeMap<PathBuf, File>,
    writes: u64,
}

#[derive(Clone)]
pub(super) struct File {
    pub(super) bytes: Arc<[u8]>,
    /// How many files had been written when this one was.
    pub(super) written_at: u64,
    label: Option<Seal>,
}

impl Contents {
    fn insert(&mut self, path: &Path, bytes: Arc<[u8]>, label: Option<Seal>) {
        self.writes += 1;
        self.files.insert(normalised(path), File { bytes, written_at: self.writes, label });
    }

    fn keep_if_users(&mut self, path: &Path, replacement: &Seal) -> Option<PathBuf> {
        let File { bytes, label, .. } = self.files.get(&normalised(path))?.clone();
        if is_expendable(Cursor::new(&bytes), label, replacement).unwrap_or(false) {
            return None;
        }
        let mut names = (1..).map(|number| backup::name(path, number));
        let free = names.find(|name| !self.files.contains_key(&normalised(name)))?;
        self.insert(&free, bytes, None);
        Some(free)
    }
}

impl Memory {
    /// No files yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Holds these bytes under a path, in place of any that it had.
    pub fn insert(&self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) {
        self.contents().insert(path.as_ref(), bytes.into().into(), None);
    }

    /// The bytes under a path.
    pub fn get(&self, path: impl AsRef<Path>) -> Option<Vec<u8>> {
        self.file(path.as_ref()).map(|file| file.bytes.to_vec())
    }

    /// The paths of all the files, in order.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.contents().files.keys().cloned().collect()
    }

    /// Runs `work` with these files in place of the disk. Whatever the library reads or writes in
    /// it is here, no temporary folder is used, and every calculation stays on this thread.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        let _outer = Restored(CURRENT.replace(Some(self.clone())));
        work()
    }

    pub(super) fn current() -> Option<Self> {
        CURRENT.with_borrow(Clone::clone)
    }

    pub(super) fn file(&self, path: &Path) -> Option<File> {
        self.contents().files.get(&normalised(path)).cloned()
    }

    /// As on the disk: `fill` gives the seal of what it wrote, and this the name of any backup.
    pub(super) fn write<T>(
        &self,
        path: &Path,
        sealed: Sealed,
        fill: impl FnOnce(&mut Cursor<Vec<u8>>) -> Result<(T, Seal)>,
    ) -> Result<(T, Option<PathBuf>)> {
        let mut bytes = Cursor::new(Vec::new());
        let (filled, seal) = fill(&mut bytes)?;
        if sealed == Sealed::InComment {
            seal.add_to(&mut bytes).map_err(|cause| Error::io("write", path, cause))?;
        }
        let mut contents = self.contents();
        let backup = contents.keep_if_users(path, &seal);
        contents.insert(path, bytes.into_inner().into(), Some(seal));
        Ok((filled, backup))
    }

    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::fmt::Debug for Memory {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Memory").field(&self.paths()).finish()
    }
}

/// Puts back the memory from before a run, however that ends.
struct Restored(Option<Memory>);

impl Drop for Restored {
    fn drop(&mut self) {
        CURRENT.set(self.0.take());
    }
}

/// The path without its `.` and `..`, so that one file has one name.
pub(super) fn normalised(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => {
                plain.pop();
            }
            _ => plain.push(part),
        }
    }
    plain
}
