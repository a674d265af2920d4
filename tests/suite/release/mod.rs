//! What each release did, every later commit must do. The recordings are in
//! `tests/fixtures/release_*`, and are never regenerated.

mod commands;
mod compare;
mod formulas;
mod layout;
mod workbooks;

use serde::de::DeserializeOwned;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::TempDir;

/// The recordings of one release.
struct Release {
    folder: PathBuf,
}

/// A scratch folder with a copy of a release's files, so that no test can change a recording.
struct Scratch(TempDir);

impl Release {
    fn all() -> Vec<Self> {
        let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
        let mut folders = entries(&fixtures);
        folders.retain(|folder| name_of(folder).starts_with("release_"));
        folders.into_iter().map(|folder| Self { folder }).collect()
    }

    /// The records of a file that has one JSON value a line.
    fn records<T: DeserializeOwned>(&self, file: impl AsRef<Path>) -> Vec<T> {
        let text = fs::read_to_string(self.folder.join(file)).unwrap();
        assert!(!text.is_empty());
        text.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    fn scratch(&self) -> Scratch {
        let scratch = Scratch(tempfile::tempdir().unwrap());
        for part in ["inputs", "outputs", "workbooks"] {
            let copy = scratch.path(part);
            fs::create_dir(&copy).unwrap();
            for file in entries(&self.folder.join(part)) {
                fs::copy(&file, copy.join(name_of(&file))).unwrap();
            }
        }
        scratch
    }
}

impl Scratch {
    fn folder(&self) -> &Path {
        self.0.path()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    /// Runs today's program here, with nothing typed into it.
    fn run(&self, arguments: &[impl AsRef<std::ffi::OsStr>]) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lifesheet"));
        command.args(arguments).current_dir(self.folder());
        command.env("LIFESHEET_HOME", self.path("home"));
        command.output().unwrap()
    }
}

/// What a folder holds, which must be something.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(folder).unwrap();
    let mut paths: Vec<PathBuf> = listing.map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty(), "{} is empty", folder.display());
    paths.sort();
    paths
}

fn name_of(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// Runs a check on every release, and fails with all the breaks that it finds.
#[track_caller]
fn assert_kept(breaks_of: impl Fn(&Release) -> Vec<String>) {
    let releases = Release::all();
    assert!(!releases.is_empty());
    for release in releases {
        let breaks = breaks_of(&release);
        let name = name_of(&release.folder);
        assert!(breaks.is_empty(), "these differ from {name}:\n{}", breaks.join("\n"));
    }
}
