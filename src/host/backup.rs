//! Keeping a user's file that an output is about to replace.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// `out.backup-1.xlsx`, `out.backup-2.xlsx` and so on. The ending stays, so that it opens as before.
pub(super) fn name(path: &Path, number: u64) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!(".backup-{number}"));
    if let Some(ending) = path.extension() {
        name.push(".");
        name.push(ending);
    }
    path.with_file_name(name)
}

/// Gives a file on the disk the first of those names that is free, and leaves it its own too.
pub(super) fn keep(path: &Path) -> io::Result<PathBuf> {
    let mut number = 1;
    loop {
        let backup = name(path, number);
        // Neither way replaces a file. A link takes no room, but not every disk has links.
        match fs::hard_link(path, &backup).or_else(|_| copy(path, &backup)) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => number += 1,
            outcome => return outcome.map(|()| backup),
        }
    }
}

fn copy(path: &Path, backup: &Path) -> io::Result<()> {
    let mut original = File::open(path)?;
    let mut copy = File::create_new(backup)?;
    let mut fill = || {
        copy.set_permissions(original.metadata()?.permissions()).ok();
        io::copy(&mut original, &mut copy)?;
        copy.sync_all()
    };
    fill().inspect_err(|_| drop(fs::remove_file(backup)))
}
