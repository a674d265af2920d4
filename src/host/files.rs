//! Reading and writing by path: in the memory in which this thread runs, or else on the disk.

use super::input::Input;
use super::memory::{Memory, normalised};
use super::seal::{Sealed, Sealing};
use super::{disk, run};
use crate::error::{Error, Result, ensure};
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A file that is being written.
pub(crate) trait Output: Write + Send {}

impl<T: Write + Send> Output for T {}

/// Differs once a file has been written again.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Version {
    OnDisk(SystemTime),
    InMemory(u64),
}

/// From now on the file is an input of the run, if there is one.
pub(crate) fn open(path: &Path) -> Result<Input> {
    protect(path);
    let Some(memory) = Memory::current() else { return disk::open(path).map(Input::Disk) };
    match memory.file(path) {
        Some(file) => Ok(Input::Memory(Cursor::new(file.bytes))),
        None => Err(Error::io("read", path, "there is no such file in memory")),
    }
}

/// Makes a file an input of the run, whether or not it comes to be read.
pub(crate) fn protect(path: &Path) {
    match Memory::current() {
        Some(memory) if memory.file(path).is_some() => run::add_input(path),
        // In full, since the working folder may change.
        None if let Ok(path) = path.canonicalize() => run::add_input(&path),
        _ => {}
    }
}

/// Refuses an input of the run, and a file that is read-only. Every write does so; a long job can
/// ask beforehand.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    ensure!(
        !run::has_input(|input| is_same_file(input, path)),
        "the output `{}` is also an input, which is never changed; choose another name",
        path.display()
    );
    if Memory::current().is_some() { Ok(()) } else { disk::check_writable(path) }
}

/// Lets `fill` write a file. If that fails, an earlier file of the same name stays whole. Otherwise
/// one that holds anything of the user's is kept as a backup, and the run gets a note.
pub(crate) fn write<T>(path: &Path, fill: impl FnOnce(&mut dyn Output) -> Result<T>) -> Result<T> {
    replace(path, Sealed::ByLabel, fill)
}

/// The same for a zip archive without a comment.
pub(crate) fn write_archive(
    path: &Path,
    fill: impl FnOnce(&mut dyn Output) -> Result<()>,
) -> Result<()> {
    replace(path, Sealed::InComment, fill)
}

fn replace<T>(
    path: &Path,
    sealed: Sealed,
    fill: impl FnOnce(&mut dyn Output) -> Result<T>,
) -> Result<T> {
    check_writable(path)?;
    let fill = |output: &mut dyn Output| {
        let mut output = Sealing::new(output);
        let filled = fill(&mut output).map_err(|error| error.in_file(path.display()))?;
        // The filling may have read further files.
        check_writable(path)?;
        Ok((filled, output.finish()))
    };
    let (filled, backup) = match Memory::current() {
        Some(memory) => memory.write(path, sealed, |bytes| fill(bytes))?,
        None => disk::write(path, sealed, |file| fill(file))?,
    };
    if let Some(backup) = backup {
        run::note(format!(
            "The earlier `{}` may hold your own work, so it is kept as `{}`.",
            path.display(),
            backup.display()
        ));
    }
    Ok(filled)
}

/// Writes bytes as the library writes any output. If the earlier file `is_kept_elsewhere`, as in
/// git, it needs no backup.
///
/// # Errors
///
/// If the file is an input of the run, is read-only, or cannot be written.
pub fn write_output(path: &Path, contents: &[u8], is_kept_elsewhere: bool) -> Result<()> {
    if Memory::current().is_none() && path.is_file() {
        let is_right = std::fs::read(path).is_ok_and(|present| present == contents);
        if is_right || is_kept_elsewhere {
            disk::adopt(path);
        }
        // It keeps its date, so that tools which watch it leave it alone.
        if is_right {
            return Ok(());
        }
    }
    write(path, |file| file.write_all(contents).map_err(|cause| Error::io("write", path, cause)))
}

pub(crate) fn is_file(path: &Path) -> bool {
    match Memory::current() {
        Some(memory) => memory.file(path).is_some(),
        None => path.is_file(),
    }
}

/// Whether both name one file that exists.
fn is_same_file(one: &Path, other: &Path) -> bool {
    if Memory::current().is_some() {
        return is_file(one) && normalised(one) == normalised(other);
    }
    disk::is_same_file(one, other)
}

pub(crate) fn version(path: &Path) -> Option<Version> {
    match Memory::current() {
        Some(memory) => Some(Version::InMemory(memory.file(path)?.written_at)),
        None => Some(Version::OnDisk(path.metadata().ok()?.modified().ok()?)),
    }
}

/// Where large outputs may wait, if there is such a place.
pub(crate) fn temporary_folder() -> Option<PathBuf> {
    Memory::current().is_none().then(std::env::temp_dir)
}
