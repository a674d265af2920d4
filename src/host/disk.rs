//! Files on the disk. One that is written is replaced whole or not at all.

use super::seal::{Seal, Sealed, is_expendable};
use super::{backup, label};
use crate::error::{Error, Result, ensure};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

const MOST_PIPED_BYTES: u64 = 1 << 30;
/// More links than this, each to the next, are taken to run in a circle.
const MOST_LINKS: usize = 40;

pub(super) fn open(path: &Path) -> Result<File> {
    ensure!(!path.is_dir(), "expected a file, found a folder");
    seekable(path).map_err(|cause| Error::io("read", path, cause))
}

/// A pipe can be read only once, so it is copied to a temporary file.
fn seekable(path: &Path) -> io::Result<File> {
    let file = File::open(path)?;
    if file.metadata()?.is_file() {
        return Ok(file);
    }
    let mut copy = tempfile::tempfile()?;
    if io::copy(&mut file.take(MOST_PIPED_BYTES), &mut copy)? == MOST_PIPED_BYTES {
        return Err(io::Error::other("a pipe may hold no more than 1 GiB"));
    }
    Ok(copy)
}

/// The temporary files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes the files that are half written and ends the process, as the command does on Ctrl-C.
pub fn exit_cleanly(status: i32) -> ! {
    // While this is held no thread can begin a file.
    let paths = unfinished();
    paths.iter().for_each(|path| drop(std::fs::remove_file(path)));
    std::process::exit(status)
}

/// Takes a file off the list, however its writing ends.
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

/// Whether both name one file that exists, by any spelling or link.
pub(super) fn is_same_file(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        path.metadata().map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = Path::canonicalize;
    matches!((identity(one), identity(other)), (Ok(one), Ok(other)) if one == other)
}

/// Renaming asks only the folder, and root may write anything, so the file is asked here.
pub(super) fn check_writable(path: &Path) -> Result<()> {
    let Ok(earlier) = path.metadata() else { return Ok(()) };
    if earlier.is_dir() {
        return Err(Error::io("write", path, "it is a folder; choose another name"));
    }
    let is_denied = || {
        let opened = File::options().write(true).open(path);
        opened.is_err_and(|cause| cause.kind() == io::ErrorKind::PermissionDenied)
    };
    if earlier.permissions().readonly() || (earlier.is_file() && is_denied()) {
        let cause = "it is read-only; make it writable, or choose another name";
        return Err(Error::io("replace", path, cause));
    }
    Ok(())
}

/// The file to which any symbolic links lead. It need not exist yet.
fn target_of(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = target.read_link() else { return Ok(target) };
        target = target.parent().unwrap_or(Path::new("")).join(next);
    }
    Err(io::Error::other("it is a link that leads in a circle"))
}

/// Lets `fill` write a temporary file beside `path`, then renames it. A failed or interrupted run
/// so leaves an earlier file whole. `fill` gives the seal of what it wrote, and this gives the name
/// of any backup.
pub(super) fn write<T>(
    path: &Path,
    sealed: Sealed,
    fill: impl FnOnce(&mut File) -> Result<(T, Seal)>,
) -> Result<(T, Option<PathBuf>)> {
    let failed = |cause: io::Error| Error::io("write", path, cause);
    // A pipe or a device holds nothing to keep, and must not become a plain file.
    if path.metadata().is_ok_and(|earlier| !earlier.is_file()) {
        let (filled, _) = fill(&mut File::options().write(true).open(path).map_err(failed)?)?;
        return Ok((filled, None));
    }
    let target = target_of(path).map_err(failed)?;
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(Error::io("write", path, format!("there is no folder `{}`", folder.display())));
    }
    // Declared first, so that the file is deleted before it leaves the list.
    let _listed;
    let mut paths = unfinished();
    // Opened by hand, because tempfile's own files can be read by their owner alone.
    let mut temporary = tempfile::Builder::new()
        .prefix(".lifesheet-")
        .make_in(folder, |name| File::options().write(true).create_new(true).open(name))
        .map_err(failed)?;
    paths.push(temporary.path().to_owned());
    drop(paths);
    _listed = Listed(temporary.path().to_owned());
    let (filled, seal) = fill(temporary.as_file_mut())?;
    match sealed {
        Sealed::InComment => seal.add_to(temporary.as_file_mut()).map_err(failed)?,
        Sealed::ByLabel => label::set(temporary.path(), &seal),
    }
    if let Ok(earlier) = target.metadata() {
        temporary.as_file().set_permissions(earlier.permissions()).map_err(failed)?;
    }
    temporary.as_file().sync_all().map_err(failed)?;

    let backup = keep_if_users(&target, &seal)?;
    let Err(refusal) = temporary.persist(&target) else { return Ok((filled, backup)) };
    if let Some(needless) = backup {
        std::fs::remove_file(needless).ok();
    }
    if is_in_use(&refusal.error) {
        let cause = format!("{}; close it if it is open in Excel", refusal.error);
        return Err(Error::io("replace", path, cause));
    }
    Err(failed(refusal.error))
}

/// A file that cannot be read may hold anything, so it is kept too.
fn keep_if_users(path: &Path, replacement: &Seal) -> Result<Option<PathBuf>> {
    let may_go =
        File::open(path).and_then(|file| is_expendable(file, label::get(path), replacement));
    if may_go.unwrap_or_else(|cause| cause.kind() == io::ErrorKind::NotFound) {
        return Ok(None);
    }
    backup::keep(path).map(Some).map_err(|cause| Error::io("keep a backup of", path, cause))
}

/// Labels a file as ours, as it stands.
pub(super) fn adopt(path: &Path) {
    if let Ok(seal) = File::open(path).and_then(Seal::of) {
        label::set(path, &seal);
    }
}

/// Windows refuses to replace an open file in two ways, and Rust has no kind for the second.
fn is_in_use(refusal: &std::io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    refusal.kind() == std::io::ErrorKind::PermissionDenied
        || (cfg!(windows) && refusal.raw_os_error() == Some(SHARING_VIOLATION))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

    #[test]
    fn a_failed_write_leaves_the_earlier_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.csv");
        std::fs::write(&path, "first").unwrap();
        let failure = write::<()>(&path, Sealed::ByLabel, |file| {
            file.write_all(b"second").unwrap();
            Err(Error::invalid("stopped"))
        });
        assert_eq!(failure.unwrap_err().message(), "stopped");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "first");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
