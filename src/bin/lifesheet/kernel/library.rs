//! The library as a notebook sees it.
//!
//! It is built once, from the source inside this program and with the locked dependencies, as a
//! shared library. What evcxr depends on is an *outline* of it: a crate with no dependencies,
//! which rustc reads as a re-export of that build, and rust-analyzer as the library's source.
//! So evcxr neither resolves nor builds anything of ours, any number of kernels share the one
//! build, and a cell links in a moment.

use super::toolchain::Toolchain;
use crate::system;
use include_dir::{Dir, DirEntry, include_dir};
use lifesheet::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

static SOURCE: Dir = include_dir!("$CARGO_MANIFEST_DIR/src");
static DATA: Dir = include_dir!("$CARGO_MANIFEST_DIR/data");
const MANIFEST: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"));
const LOCK: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.lock"));

/// The name under which the outline finds the built library.
pub(super) const BUILT_NAME: &str = "lifesheet_built";

type Files = BTreeMap<PathBuf, Vec<u8>>;

/// A finished build.
#[derive(Serialize, Deserialize)]
pub(super) struct Built {
    compiler: String,
    pub(super) shared_library: PathBuf,
    /// Where rustc finds the library's dependencies.
    pub(super) dependencies: BTreeSet<PathBuf>,
}

pub(super) fn outline(folder: &Path) -> PathBuf {
    folder.join("outline")
}

pub(super) fn unpack(folder: &Path) -> Result<()> {
    let mut source = Files::new();
    collect(&SOURCE, Path::new("src"), &mut source);
    source.retain(|path, _| !path.starts_with("src/bin"));

    let mut library = source.clone();
    collect(&DATA, Path::new("data"), &mut library);
    library.insert("Cargo.toml".into(), library_manifest(MANIFEST).into());
    library.insert("Cargo.lock".into(), LOCK.into());
    mirror(&folder.join("library"), &library)?;

    let root = source.entry("src/lib.rs".into()).or_default();
    *root = outline_root(&String::from_utf8_lossy(root)).into();
    let version = env!("CARGO_PKG_VERSION");
    let manifest = format!(
        "[package]\nname = \"lifesheet\"\nversion = \"{version}\"\nedition = \"2024\"\n\n[workspace]\n"
    );
    source.insert("Cargo.toml".into(), manifest.into());
    mirror(&outline(folder), &source)
}

fn collect(embedded: &Dir, under: &Path, files: &mut Files) {
    for entry in embedded.entries() {
        match entry {
            DirEntry::Dir(inner) => collect(inner, under, files),
            DirEntry::File(file) => {
                drop(files.insert(under.join(file.path()), file.contents().to_vec()))
            }
        }
    }
}

/// Makes the folder hold just these files.
fn mirror(folder: &Path, files: &Files) -> Result<()> {
    files.iter().try_for_each(|(path, contents)| system::write(&folder.join(path), contents))?;
    for stale in system::files_under(folder)?.iter().filter(|path| !files.contains_key(*path)) {
        fs::remove_file(folder.join(stale))
            .map_err(system::cannot("remove", &folder.join(stale)))?;
    }
    Ok(())
}

/// The manifest without the targets that are not unpacked, and with the kernel's own profile.
fn library_manifest(manifest: &str) -> String {
    let dropped = ["[[", "[profile", "[lints", "[workspace"];
    let mut is_kept = true;
    let kept = manifest.lines().filter(|line| {
        if line.starts_with('[') {
            is_kept = !dropped.iter().any(|table| line.starts_with(table));
        }
        is_kept && !line.starts_with("default-run") && !line.starts_with("readme")
    });
    kept.collect::<Vec<_>>().join("\n") + "\n\n[workspace]\n\n[profile.release]\nopt-level = 2\n"
}

/// The crate's root with each item left to rust-analyzer alone.
fn outline_root(root: &str) -> String {
    let line =
        |line: &str| match ["pub", "mod ", "use "].iter().any(|start| line.starts_with(start)) {
            true => format!("#[cfg(rust_analyzer)]\n{line}\n"),
            false if line.starts_with("#![doc") => String::new(),
            false => format!("{line}\n"),
        };
    let items: String = root.lines().map(line).collect();
    format!("#![allow(warnings)]\n{items}\n#[cfg(not(rust_analyzer))]\npub use {BUILT_NAME}::*;\n")
}

/// The last build, if this compiler can use it.
pub(super) fn built(folder: &Path, toolchain: &Toolchain) -> Option<Built> {
    let built: Built = serde_json::from_slice(&fs::read(folder.join("built.json")).ok()?).ok()?;
    (built.compiler == toolchain.version && built.shared_library.is_file()).then_some(built)
}

pub(super) fn build(folder: &Path, toolchain: &Toolchain) -> Result<Built> {
    if built(folder, toolchain).is_none() {
        eprintln!("Building the library for notebooks, which takes a few minutes.");
    }
    let target = folder.join("target");
    let mut cargo = toolchain.cargo();
    cargo
        .args([
            "rustc",
            "--lib",
            "--release",
            "--locked",
            "--no-default-features",
            "--crate-type=dylib",
        ])
        .args([
            "--message-format=json-render-diagnostics",
            "--",
            "-Cprefer-dynamic",
            "--cap-lints=allow",
        ])
        .current_dir(folder.join("library"))
        .envs([("CARGO_TARGET_DIR", &target), ("CARGO_BUILD_BUILD_DIR", &target)])
        // The user's own settings for release builds may not suit a shared library.
        .envs([("CARGO_PROFILE_RELEASE_LTO", "false"), ("CARGO_PROFILE_RELEASE_PANIC", "unwind")])
        .stderr(Stdio::inherit());
    // Windows keeps a library that is loaded from being replaced.
    let advice =
        if cfg!(windows) { ". If a file is in use, shut down the open notebooks" } else { "" };
    let failed = || {
        Error::invalid(format!(
            "cargo could not build the library; its messages above say why{advice}"
        ))
    };
    let messages = system::answer(&mut cargo).ok_or_else(failed)?;

    let artifacts: Vec<PathBuf> = messages
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .filter_map(|mut message| {
            serde_json::from_value::<Vec<PathBuf>>(message["filenames"].take()).ok()
        })
        .flatten()
        .collect();
    let file_name = format!("{DLL_PREFIX}lifesheet{DLL_SUFFIX}");
    let is_crate = |path: &&PathBuf| {
        path.extension()
            .is_some_and(|ending| ending == "rlib" || ending == std::env::consts::DLL_EXTENSION)
    };
    let built = Built {
        compiler: toolchain.version.clone(),
        shared_library: artifacts
            .iter()
            .find(|path| path.ends_with(&file_name))
            .ok_or_else(failed)?
            .clone(),
        dependencies: artifacts
            .iter()
            .filter(is_crate)
            .filter_map(|path| Some(path.parent()?.to_owned()))
            .collect(),
    };
    system::write(&folder.join("built.json"), serde_json::to_vec(&built).map_err(|_| failed())?)?;
    Ok(built)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_unpacked_library_is_whole_and_locked() {
        let folder = tempfile::tempdir().unwrap();
        let library = folder.path().join("library");
        system::write(&library.join("src/left_over.rs"), "").unwrap();
        unpack(folder.path()).unwrap();
        assert!(library.join("data/gerber_illustrative_life_table.csv").is_file());
        assert!(!library.join("src/bin").exists() && !library.join("src/left_over.rs").exists());
        let mut tree = std::process::Command::new(env!("CARGO"));
        tree.args(["tree", "--locked", "--offline", "--no-default-features", "--edges=normal"]);
        let tree = system::answer(tree.current_dir(&library).stderr(Stdio::inherit())).unwrap();
        assert!(tree.contains("calamine") && !tree.contains("clap"), "{tree}");
    }
}
