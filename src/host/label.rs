//! A seal that the file system keeps beside a file's bytes: as an extended attribute, or on Windows
//! as a named stream. Where it keeps none, the file only counts as the user's, so no failure here
//! is an error.

pub(super) use system::{get, set};

#[cfg(any(target_os = "linux", target_os = "macos"))]
mod system {
    use crate::host::seal::{SEAL_BYTES, Seal};
    use rustix::fs::{XattrFlags, getxattr, setxattr};
    use std::path::Path;

    const ATTRIBUTE: &str = "user.lifesheet";

    pub(in crate::host) fn get(path: &Path) -> Option<Seal> {
        let mut seal = [0; SEAL_BYTES];
        getxattr(path, ATTRIBUTE, &mut seal[..]).ok()?;
        Some(Seal(seal.to_vec()))
    }

    pub(in crate::host) fn set(path: &Path, seal: &Seal) {
        setxattr(path, ATTRIBUTE, &seal.0, XattrFlags::empty()).ok();
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
mod system {
    use crate::host::seal::Seal;
    use std::path::{Path, PathBuf};

    /// On any other system this name would be a file of its own.
    fn stream(path: &Path) -> Option<PathBuf> {
        let mut name = path.as_os_str().to_owned();
        name.push(":lifesheet");
        cfg!(windows).then(|| name.into())
    }

    pub(in crate::host) fn get(path: &Path) -> Option<Seal> {
        std::fs::read(stream(path)?).ok().map(Seal)
    }

    pub(in crate::host) fn set(path: &Path, seal: &Seal) {
        if let Some(stream) = stream(path) {
            std::fs::write(stream, &seal.0).ok();
        }
    }
}
