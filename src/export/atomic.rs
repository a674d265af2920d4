//! Files that are replaced whole or not at all.

use crate::error::{Error, Result};
use std::fs::File;
use std::path::Path;

/// Lets `fill` write a temporary file beside `path`, then renames it. A failed or interrupted run
/// so leaves an earlier file whole.
pub(crate) fn write(path: &Path, fill: impl FnOnce(&mut File) -> Result<()>) -> Result<()> {
    let failed = |cause: std::io::Error| Error::io("write", path, cause);
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(Error::io("write", path, format!("there is no folder `{}`", folder.display())));
    }
    // Opened by hand, because tempfile's own files can be read by their owner alone.
    let mut temporary = tempfile::Builder::new()
        .prefix(".lifesheet-")
        .make_in(folder, |name| File::options().write(true).create_new(true).open(name))
        .map_err(failed)?;
    fill(temporary.as_file_mut()).map_err(|error| error.in_file(path.display()))?;
    if let Ok(earlier) = path.metadata() {
        temporary.as_file().set_permissions(earlier.permissions()).map_err(failed)?;
    }
    temporary.as_file().sync_all().map_err(failed)?;
    temporary.persist(path).map(drop).map_err(|refusal| match refusal.error.kind() {
        std::io::ErrorKind::PermissionDenied => {
            Error::io("replace", path, format!("{}; close it if it is open in Excel", refusal.error))
        }
        _ => failed(refusal.error),
    })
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
            Err(Error::invalid("stopped"))
        });
        assert_eq!(failure.unwrap_err().message(), "stopped");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "first");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
