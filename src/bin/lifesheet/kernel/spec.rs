//! Kernelspecs: the files by which Jupyter finds a kernel.

use crate::system;
use lifesheet::{Error, Result};
use serde_json::{Value, json};
use std::fs;
use std::path::{Path, PathBuf};

/// A kernel that Jupyter starts as `lifesheet kernel ACTION CONNECTION_FILE`.
pub struct Spec {
    pub name: &'static str,
    pub display_name: &'static str,
    pub language: &'static str,
    pub(super) action: &'static str,
}

/// Where Jupyter itself puts a user's kernels; finding it this way needs no Jupyter yet.
fn jupyter_data() -> Result<PathBuf> {
    system::folder_from("JUPYTER_DATA_DIR", || match cfg!(target_os = "macos") {
        true => Some(dirs::home_dir()?.join("Library").join("Jupyter")),
        false => Some(dirs::data_dir()?.join("jupyter")),
    })
}

/// Whether the kernelspec is one that we wrote; `None` if there is none.
fn is_ours(file: &Path) -> Option<bool> {
    let spec = serde_json::from_slice::<Value>(&fs::read(file).ok()?);
    Some(spec.is_ok_and(|spec| spec["metadata"]["lifesheet"].is_object()))
}

impl Spec {
    fn folder(&self) -> Result<PathBuf> {
        Ok(jupyter_data()?.join("kernels").join(self.name))
    }

    pub(super) fn check_is_free(&self) -> Result<()> {
        let folder = self.folder()?;
        if is_ours(&folder.join("kernel.json")) == Some(false) {
            let folder = folder.display();
            return Err(Error::invalid(format!(
                "{folder}: another kernel has this name; rename its folder first"
            )));
        }
        Ok(())
    }

    pub(super) fn register(&self, launcher: &Path, home: &Path) -> Result<PathBuf> {
        let text = |path: &Path| match path.to_str() {
            Some(text) => Ok(text.to_owned()),
            None => {
                Err(Error::invalid(format!("{}: Jupyter needs a path in Unicode", path.display())))
            }
        };
        let spec = json!({
            "argv": [text(launcher)?, "kernel", self.action, "{connection_file}"],
            "display_name": self.display_name,
            "language": self.language,
            "interrupt_mode": "message",
            "env": { "LIFESHEET_HOME": text(home)? },
            "metadata": { "lifesheet": { "version": env!("CARGO_PKG_VERSION") } },
        });
        let folder = self.folder()?;
        system::write(&folder.join("kernel.json"), format!("{spec:#}\n"))?;
        Ok(folder)
    }

    /// Returns the kernelspec's file, if it was there and ours.
    pub(super) fn unregister(&self) -> Result<Option<PathBuf>> {
        let folder = self.folder()?;
        let file = folder.join("kernel.json");
        if is_ours(&file) != Some(true) {
            return Ok(None);
        }
        fs::remove_file(&file).map_err(system::cannot("remove", &file))?;
        // This fails, rightly, if the user has put something there.
        let _ = fs::remove_dir(folder);
        Ok(Some(file))
    }
}
