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
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

/// Contents by path, with `/` on every system.
pub type Files = BTreeMap<String, Vec<u8>>;

#[derive(clap::Args)]
pub struct Args {
    /// The folder to hold notebooks/ and workbooks/; files of the same names are replaced
    folder: PathBuf,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let files = crate::progress::showing("Writing", |_| files(true))?;
    for (name, contents) in &files {
        system::write(&args.folder.join(name), contents)?;
    }
    if is_checkout(&args.folder) {
        system::write(
            &args.folder.join("docs/functions.md"),
            lifesheet::cells::reference().as_bytes(),
        )?;
        for (name, page) in lifesheet::exercises::pages()? {
            system::write(&args.folder.join("docs").join(name), page)?;
        }
    }
    println!("Wrote {} notebooks and workbooks under {}", files.len(), args.folder.display());
    Ok(ExitCode::SUCCESS)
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
