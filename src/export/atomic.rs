//! Files that are replaced whole or not at all.

use crate::error::{Error, Result};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The temporary files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes the files that are half written and ends the process, as the command does on Ctrl-C.
#[doc(hidden)]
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

/// Lets `fill` write a temporary file beside `path`, then renames it. A failed or interrupted run
/// so leaves an earlier file whole.
pub(crate) fn write<T>(path: &Path, fill: impl FnOnce(&mut File) -> Result<T>) -> Result<T> {
    let failed = |cause: std::io::Error| Error::io("write", path, cause);
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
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
    let filled = fill(temporary.as_file_mut()).map_err(|error| error.in_file(path.display()))?;
    if let Ok(earlier) = path.metadata() {
        temporary.as_file().set_permissions(earlier.permissions()).map_err(failed)?;
    }
    temporary.as_file().sync_all().map_err(failed)?;
    temporary.persist(path).map(|_| filled).map_err(|refusal| match is_in_use(&refusal.error) {
        true => Error::io(
            "replace",
            path,
            format!("{}; close it if it is open in Excel", refusal.error),
        ),
        false => failed(refusal.error),
    })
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
        let put = |file: &mut File, text: &str| file.write_all(text.as_bytes()).unwrap();
        write(&path, |file| {
            put(file, "first");
            Ok(())
        })
        .unwrap();
        let failure = write(&path, |file| {
            put(file, "second");
            Err::<(), _>(Error::invalid("stopped"))
        });
        assert_eq!(failure.unwrap_err().message(), "stopped");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "first");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
