//! `lifesheet kernel`: registers the Jupyter kernels, and starts one when Jupyter asks.
//!
//! All that the kernels need stands in one folder, this program included, so they outlive the
//! checkout or the binary that installed it.

pub mod cells;
mod evcxr;
mod library;
mod spec;
mod std_source;
mod toolchain;

use crate::system;
use lifesheet::{Error, Result};
use spec::Spec;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use toolchain::Toolchain;

pub const RUST: Spec =
    Spec { name: "lifesheet", display_name: "lifesheet (Rust)", language: "rust", action: "serve" };

pub const CELLS: Spec = Spec {
    name: "lifesheet-cells",
    display_name: "lifesheet (cells)",
    language: "lifesheet",
    action: "serve-cells",
};

/// Every kernel that `install` may have registered.
const KERNELS: [Spec; 2] = [RUST, CELLS];

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Build the Rust kernel, and register it and the cells kernel with Jupyter.
    Install {
        /// Install only the cells kernel, which needs no compiler
        #[arg(long)]
        cells_only: bool,
    },
    /// Remove what `install` added.
    Uninstall,
    /// Start the Rust kernel; Jupyter runs this.
    #[command(hide = true)]
    Serve { connection_file: PathBuf },
    /// Start the cells kernel; Jupyter runs this.
    #[command(hide = true)]
    ServeCells { connection_file: PathBuf },
}

pub fn run(args: Args) -> Result<ExitCode> {
    match args.action {
        Action::Install { cells_only } => {
            for (name, folder) in install(cells_only)? {
                system::print(format!("Installed the kernel `{name}` in {}", folder.display()))?;
            }
        }
        Action::ServeCells { connection_file } => cells::serve(&connection_file)?,
        Action::Uninstall => uninstall()?,
        Action::Serve { connection_file } => return serve(&connection_file),
    }
    Ok(ExitCode::SUCCESS)
}

fn folder() -> Result<PathBuf> {
    Ok(system::home()?.join("lifesheet-kernel"))
}

/// Keeps two installs, or two kernels that find the build stale, from working in the folder at
/// once.
fn lock(folder: &Path) -> Result<File> {
    let path = folder.join("lock");
    // Not truncated, which Windows may refuse while another program holds the lock.
    let file = File::options().write(true).create(true).truncate(false).open(&path);
    let file = file.map_err(system::cannot("write", &path))?;
    file.lock().map_err(system::cannot("lock", &path))?;
    Ok(file)
}

/// Does whatever is not done yet, and returns each kernel's name and the folder of its kernelspec.
pub fn install(cells_only: bool) -> Result<Vec<(&'static str, PathBuf)>> {
    let kernels: &[Spec] = if cells_only { &[CELLS] } else { &KERNELS };
    kernels.iter().try_for_each(Spec::check_is_free)?;
    let advised = |error: Error| {
        Error::invalid(format!("{error}; `lifesheet kernel install --cells-only` needs no Rust"))
    };
    let toolchain = (!cells_only).then(Toolchain::find).transpose().map_err(advised)?;
    let folder = folder()?;
    fs::create_dir_all(&folder).map_err(system::cannot("create", &folder))?;
    let _lock = lock(&folder)?;
    if let Some(toolchain) = toolchain {
        std_source::provide(&folder, &toolchain)?;
        evcxr::install(&folder, &toolchain)?;
        library::unpack(&folder)?;
        library::build(&folder, &toolchain)?;
    }

    let this_program =
        std::env::current_exe().map_err(system::cannot("find", "lifesheet".as_ref()))?;
    let launcher = folder.join(system::program("lifesheet"));
    system::copy_program(&this_program, &launcher)?;
    kernels
        .iter()
        .map(|kernel| Ok((kernel.name, kernel.register(&launcher, &system::home()?)?)))
        .collect()
}

fn uninstall() -> Result<()> {
    let mut removed = Vec::new();
    for kernel in KERNELS {
        removed.extend(kernel.unregister()?);
    }
    let folder = folder()?;
    let advised =
        |error| Error::invalid(format!("{error}; shut down any notebook that uses the kernel"));
    if system::remove_folder(&folder).map_err(advised)? {
        removed.push(folder);
    }
    if removed.is_empty() {
        system::print("The kernel is not installed")?;
    }
    removed.iter().try_for_each(|folder| system::print(format!("Removed {}", folder.display())))
}

fn serve(connection_file: &Path) -> Result<ExitCode> {
    let folder = folder()?;
    if !library::outline(&folder).is_dir() {
        return Err(Error::invalid("the kernel is not installed; run `lifesheet kernel install`"));
    }
    let toolchain = Toolchain::find()?;
    let lock = lock(&folder)?;
    let std_source = std_source::provide(&folder, &toolchain)?;
    // A cell links only to what the same compiler built, so an update of Rust needs a new build.
    let built = library::built(&folder, &toolchain)
        .map_or_else(|| library::build(&folder, &toolchain), Ok)?;
    drop(lock);
    system::hand_over(&mut evcxr::command(
        &folder,
        &toolchain,
        &built,
        &std_source,
        connection_file,
    )?)
}
