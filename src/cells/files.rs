//! The files that formulas may reach. The host decides that, not the formula.

use crate::error::{Error, Result};
use crate::import::{PolicyOptions, TableOptions};
use crate::survival::LifeTable;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

type Opened = HashMap<(PathBuf, String), (Option<SystemTime>, LifeTable)>;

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
        Ok(self
            .folder
            .as_ref()
            .ok_or_else(|| {
                Error::invalid(format!("`{name}` cannot be read: these formulas have no files"))
            })?
            .join(name))
    }

    pub(super) fn path_to_write(&self, name: &str) -> Result<PathBuf> {
        let folder = self.folder.as_ref().filter(|_| self.may_write);
        let path =
            folder.ok_or_else(|| Error::invalid("formulas cannot write files here"))?.join(name);
        let is_read = |(read, _): &(PathBuf, _)| {
            read.canonicalize().is_ok_and(|read| path.canonicalize().is_ok_and(|path| path == read))
        };
        if self.opened.lock().unwrap_or_else(PoisonError::into_inner).keys().any(is_read) {
            return Err(Error::invalid(format!(
                "`{name}` holds a table that is in use, and is never changed"
            )));
        }
        Ok(path)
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
        let changed = path.metadata().and_then(|file| file.modified()).ok();
        let mut opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (path, format!("{options:?}"));
        match opened.get(&key) {
            Some((when, table)) if *when == changed && changed.is_some() => Ok(table.clone()),
            _ => {
                let table = LifeTable::open_with(&key.0, options)?;
                opened.insert(key, (changed, table.clone()));
                Ok(table)
            }
        }
    }
}
