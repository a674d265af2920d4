//! `lifesheet generate`: writes every notebook and workbook, the same bytes each time.
//!
//! No kernel is needed. A cell's code is compiled into this program too, and is run here.

mod cells;
mod chapter;
mod notebook;
mod written;

use crate::system;
use lifesheet::Result;
use lifesheet::exercises::chapters;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

/// Contents by path, with `/` on every system.
pub type Files = BTreeMap<String, Vec<u8>>;

#[derive(clap::Args)]
pub struct Args {
    /// The folder to hold notebooks/ and workbooks/; files that you changed are kept as backups
    folder: PathBuf,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let folder = &args.folder;
    let mut files = crate::progress::showing("Writing", |_| files(true))?;
    let count = files.len();
    let mut committed = BTreeSet::new();
    if is_checkout(folder) {
        files.insert("docs/functions.md".to_owned(), lifesheet::cells::reference().into());
        for (name, page) in lifesheet::exercises::pages()? {
            files.insert(format!("docs/{name}"), page.into());
        }
        committed = as_committed(folder).unwrap_or_default();
    }
    for (name, contents) in &files {
        let path = folder.join(name);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(system::cannot("create", parent))?;
        lifesheet::host::write_output(&path, contents, committed.contains(name))?;
    }
    system::print(format!("Wrote {count} notebooks and workbooks under {}", folder.display()))?;
    Ok(ExitCode::SUCCESS)
}

/// The files of a checkout that are as in its last commit. Git has them, so they need no backup.
fn as_committed(checkout: &Path) -> Option<BTreeSet<String>> {
    let listed_by = |arguments: &[&str]| {
        let names = system::answer(Command::new("git").current_dir(checkout).args(arguments))?;
        Some(names.lines().map(str::to_owned).collect::<BTreeSet<_>>())
    };
    let changed = listed_by(&["diff", "--name-only", "--relative", "HEAD"])?;
    Some(&listed_by(&["ls-files"])? - &changed)
}

/// Whether the folder is a checkout of this project, whose notebooks are committed.
pub fn is_checkout(folder: &Path) -> bool {
    let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
    manifest.contains("name = \"lifesheet\"") && folder.join("notebooks").is_dir()
}

pub fn files(with_chapter_workbooks: bool) -> Result<Files> {
    let scratch = tempfile::tempdir().map_err(system::cannot("write in", &env::temp_dir()))?;
    let (notebooks, workbooks) =
        (scratch.path().join("notebooks"), scratch.path().join("workbooks"));
    for folder in [&notebooks, &workbooks] {
        fs::create_dir(folder).map_err(system::cannot("create", folder))?;
    }

    lifesheet::calc::save_sample(workbooks.join("portfolio.xlsx"))?;
    let mut files = Files::new();
    for chapter in chapters() {
        files.insert(
            format!("notebooks/{}.ipynb", chapter.id()),
            chapter::notebook(chapter)?.to_json(),
        );
        if with_chapter_workbooks {
            chapter.book()?.save(workbooks.join(format!("{}.xlsx", chapter.id())))?;
        }
    }
    for name in system::files_under(&workbooks)? {
        let path = workbooks.join(&name);
        files.insert(
            format!("workbooks/{}", name.display()),
            fs::read(&path).map_err(system::cannot("read", &path))?,
        );
    }
    for source in written::SOURCES {
        let notebook = working_in(&notebooks, || source.notebook())?;
        files.insert(format!("notebooks/{}.ipynb", source.name), notebook.to_json());
    }
    for (name, source) in cells::SOURCES {
        let notebook = working_in(&notebooks, || cells::notebook(name, source))?;
        files.insert(format!("notebooks/{name}.ipynb"), notebook.to_json());
    }
    Ok(files)
}

/// Cells name their files relative to the notebook's folder.
fn working_in<T>(folder: &Path, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let before = env::current_dir().map_err(system::cannot("find", Path::new(".")))?;
    env::set_current_dir(folder).map_err(system::cannot("enter", folder))?;
    let outcome = work();
    env::set_current_dir(&before).map_err(system::cannot("enter", &before))?;
    outcome
}
