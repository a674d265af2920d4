//! `lifesheet lab`: from nothing to an open JupyterLab.

use crate::{generate, kernel, system};
use lifesheet::{Error, Result};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// Records each file as we wrote it, which tells later whether the user has changed it.
const RECORD: &str = ".lifesheet-files.json";
const JUPYTERLAB: &str = "jupyterlab>=4.2,<5";

#[derive(clap::Args)]
pub struct Args {
    /// Where the notebooks are kept [default: this checkout, or ./lifesheet-lab]
    folder: Option<PathBuf>,
    /// Print JupyterLab's address, and open no browser
    #[arg(long)]
    no_browser: bool,
    /// Install only the cells kernel, which needs no compiler, and open its tour
    #[arg(long)]
    cells_only: bool,
    /// The port to try first
    #[arg(long)]
    port: Option<u16>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let here = Path::new(".");
    let is_ready = generate::is_checkout(here) || here.join(RECORD).is_file();
    let folder = args.folder.unwrap_or_else(|| if is_ready { "." } else { "lifesheet-lab" }.into());
    let folder = std::path::absolute(&folder).map_err(system::cannot("find", &folder))?;

    let jupyter = Jupyter::find_or_install()?;
    kernel::install(args.cells_only)?;
    eprintln!("Preparing the notebooks and workbooks in {}", folder.display());
    let files = generate::files(!generate::is_checkout(&folder))?;
    if !generate::is_checkout(&folder) {
        for kept in update(&folder, &files)? {
            eprintln!("note: {kept} has your changes, and is left as it is");
        }
    }
    jupyter.trust(&folder, &files);

    let mut lab = jupyter.command("jupyterlab");
    lab.current_dir(&folder).arg("--ip=127.0.0.1").arg(joined("--ServerApp.root_dir=", &folder));
    // In a container or under WSL root may be the only user. For any other this changes nothing.
    lab.arg("--allow-root");
    lab.args(args.no_browser.then_some("--no-browser"))
        .args(args.port.map(|port| format!("--port={port}")));
    let tour = if args.cells_only { "notebooks/cells.ipynb" } else { "notebooks/tour.ipynb" };
    if folder.join(tour).is_file() {
        lab.arg(format!("--LabApp.default_url=/lab/tree/{tour}"));
    }
    system::hand_over(&mut lab)
}

fn joined(option: &str, path: &Path) -> OsString {
    [option.as_ref(), path.as_os_str()].into_iter().collect()
}

/// Writes the files that are missing or still as we wrote them, and names the others.
fn update(folder: &Path, files: &generate::Files) -> Result<Vec<String>> {
    let digest = |contents: &[u8]| {
        let mut hasher = DefaultHasher::new();
        hasher.write(contents);
        format!("{:016x}", hasher.finish())
    };
    let stored =
        fs::read(folder.join(RECORD)).ok().and_then(|record| serde_json::from_slice(&record).ok());
    let mut record: BTreeMap<String, String> = stored.unwrap_or_default();
    let mut kept = Vec::new();
    for (name, contents) in files {
        let path = folder.join(name);
        let is_ours = match fs::read(&path) {
            Ok(present) => present == *contents || record.get(name) == Some(&digest(&present)),
            Err(error) => error.kind() == std::io::ErrorKind::NotFound,
        };
        if is_ours {
            system::write(&path, contents)?;
            record.insert(name.clone(), digest(contents));
        } else {
            kept.push(name.clone());
        }
    }
    system::write(&folder.join(RECORD), format!("{:#}\n", serde_json::json!(record)))?;
    Ok(kept)
}

enum Jupyter {
    /// The `jupyter` program on the user's PATH.
    Program(PathBuf),
    /// A Python that has JupyterLab.
    Python(PathBuf),
}

impl Jupyter {
    /// `module` is `jupyterlab` or `nbformat.sign`.
    fn command(&self, module: &str) -> Command {
        let (program, arguments) = match self {
            Self::Program(jupyter) => {
                (jupyter, vec![if module == "jupyterlab" { "lab" } else { "trust" }])
            }
            Self::Python(python) => (python, vec!["-m", module]),
        };
        let mut command = Command::new(program);
        // Safe mode keeps a file in the working folder from standing in for a module.
        command.args(arguments).env("PYTHONSAFEPATH", "1");
        command
    }

    fn works(&self) -> bool {
        system::answer(self.command("jupyterlab").arg("--version")).is_some()
    }

    fn find_or_install() -> Result<Self> {
        let environment = system::home()?.join("lifesheet-jupyter");
        let private = environment
            .join(if cfg!(windows) { "Scripts" } else { "bin" })
            .join(system::program("python"));
        let pythons: Vec<PathBuf> =
            ["python3", "python", "py"].iter().filter_map(|name| which::which(name).ok()).collect();
        let candidates = pythons.iter().chain([&private]).cloned().map(Self::Python);
        if let Some(found) = which::which("jupyter")
            .map(Self::Program)
            .into_iter()
            .chain(candidates)
            .find(Self::works)
        {
            return Ok(found);
        }

        let is_recent = |python: &&PathBuf| {
            system::answer(
                Command::new(python)
                    .args(["-c", "import sys; sys.exit(sys.version_info < (3, 9))"]),
            )
            .is_some()
        };
        let python = pythons.iter().find(is_recent).ok_or_else(|| {
            Error::invalid(
                "JupyterLab needs Python 3.9 or later; install it from https://www.python.org/downloads",
            )
        })?;
        eprintln!("Installing JupyterLab in {}", environment.display());
        system::run(
            Command::new(python).args(["-m", "venv", "--clear"]).arg(&environment),
            "Python could not make a private environment; install its venv module (on Debian, python3-venv)",
        )?;
        system::run(
            Command::new(&private).args(["-m", "pip", "install", JUPYTERLAB]),
            "pip could not install JupyterLab; its messages above say why",
        )?;
        Ok(Self::Python(private))
    }

    /// Jupyter shows stored charts only in notebooks that it trusts. We vouch for those that are
    /// exactly ours. If that fails, the charts appear when their cells are run.
    fn trust(&self, folder: &Path, files: &generate::Files) {
        let notebooks = files.iter().filter(|(name, _)| name.ends_with(".ipynb"));
        let ours = notebooks.filter(|(name, contents)| {
            fs::read(folder.join(name)).is_ok_and(|present| present == **contents)
        });
        let paths: Vec<PathBuf> = ours.map(|(name, _)| folder.join(name)).collect();
        if !paths.is_empty() {
            system::answer(self.command("nbformat.sign").args(paths));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_files_that_the_user_left_alone_are_updated() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        let names = ["n/changed", "n/deleted", "n/same", "n/theirs"];
        let version =
            |text: &str| names.iter().map(|name| (name.to_string(), text.into())).collect();
        system::write(&folder.join("n/theirs"), "mine").unwrap();
        assert_eq!(update(folder, &version("first")).unwrap(), ["n/theirs"]);

        fs::write(folder.join("n/changed"), "edited").unwrap();
        fs::remove_file(folder.join("n/deleted")).unwrap();
        assert_eq!(update(folder, &version("second")).unwrap(), ["n/changed", "n/theirs"]);
        let contents = names.map(|name| fs::read_to_string(folder.join(name)).unwrap());
        assert_eq!(contents, ["edited", "second", "second", "mine"]);
    }
}
