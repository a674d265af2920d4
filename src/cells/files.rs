//! The files that formulas may reach. The host decides that, not the formula.

use crate::error::{Error, Result};
use crate::host::{self, Run, Version};
use crate::import::{PolicyOptions, TableOptions};
use crate::survival::LifeTable;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

type Opened = HashMap<(PathBuf, String), (Option<Version>, LifeTable)>;

/// What a [`Sheet`](super::Sheet) may read and write.
#[derive(Default)]
pub struct Files {
    /// Where relative paths start; `None` if no file may be read.
    folder: Option<PathBuf>,
    may_write: bool,
    /// The host's own tables, by name.
    provided: Vec<(String, LifeTable)>,
    /// The host's own policies, and how they are read.
    pub(crate) own_policies: Option<(PathBuf, PolicyOptions)>,
    /// So that a change of interest does not read the table again.
    opened: Mutex<Opened>,
    /// It lasts as long as the sheet, so `save` never writes a file that any formula has read.
    run: Run,
}

impl Files {
    /// No files at all.
    pub fn none() -> Self {
        Self::default()
    }

    /// Files may be read. Relative paths start from this folder.
    pub fn reading(folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()), ..Self::default() }
    }

    /// Files may be read, and `save` may write workbooks.
    pub fn reading_and_writing(folder: impl Into<PathBuf>) -> Self {
        Self { may_write: true, ..Self::reading(folder) }
    }

    /// Makes a table known by a name, ahead of the built-in ones.
    pub(crate) fn provide(&mut self, name: &str, table: LifeTable) {
        self.provided.push((name.to_owned(), table));
    }

    pub(super) fn path_to_read(&self, name: &str) -> Result<PathBuf> {
        let refusal =
            || Error::invalid(format!("`{name}` cannot be read: these formulas have no files"));
        let path = self.folder.as_ref().ok_or_else(refusal)?.join(name);
        self.run.resume(|| host::protect(&path));
        Ok(path)
    }

    /// Lets `write` write the file of this name. Gives the notes on any backup.
    pub(super) fn write(
        &self,
        name: &str,
        write: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<Vec<String>> {
        let folder = self.folder.as_ref().filter(|_| self.may_write);
        let path =
            folder.ok_or_else(|| Error::invalid("formulas cannot write files here"))?.join(name);
        let (written, notes) =
            self.run.resume(|| host::check_writable(&path).and_then(|()| write(&path)));
        written.map(|()| notes)
    }

    /// The host's table of this name, or a built-in one, or the one in that file.
    pub(super) fn table(&self, name: &str, options: &TableOptions) -> Result<LifeTable> {
        if let Some((_, table)) = self.provided.iter().find(|(known, _)| known == name) {
            return Ok(table.clone());
        }
        let unknown = match LifeTable::built_in(name) {
            Ok(table) => return Ok(table),
            Err(unknown) => unknown,
        };
        if !name.contains('.') {
            return Err(unknown);
        }
        let path = self.path_to_read(name)?;
        let changed = host::version(&path);
        let mut opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (path, format!("{options:?}"));
        match opened.get(&key) {
            Some((when, table)) if *when == changed && changed.is_some() => Ok(table.clone()),
            _ => {
                let (table, notes) = LifeTable::open_with_notes(&key.0, options)?;
                let table = table.noting(&notes);
                opened.insert(key, (changed, table.clone()));
                Ok(table)
            }
        }
    }
}
