//! The Rust toolchain that builds the library and then every cell.

use crate::system;
use lifesheet::{Error, Result};
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

pub(super) struct Toolchain {
    /// The folder in which cargo was found.
    pub(super) programs: PathBuf,
    pub(super) sysroot: PathBuf,
    /// The folder of the standard library's shared object.
    pub(super) libraries: PathBuf,
    /// All that `rustc -Vv` says.
    pub(super) version: String,
}

/// Finds a program that cargo installs, also where an editor started us without the user's PATH.
pub(super) fn find_program(name: &str) -> Option<PathBuf> {
    let cargo_home =
        system::folder_from("CARGO_HOME", || Some(dirs::home_dir()?.join(".cargo"))).ok();
    let usual = cargo_home.map(|home| home.join("bin").join(system::program(name)));
    which::which(name).ok().or(usual.filter(|program| program.is_file()))
}

impl Toolchain {
    pub(super) fn find() -> Result<Self> {
        let find = || {
            let programs = find_program("cargo")?.parent()?.to_owned();
            let rustc = find_program("rustc")?;
            // Away from the notebook's folder, which may name another toolchain.
            let ask = |question: &[&str]| {
                system::answer(Command::new(&rustc).args(question).current_dir(&programs))
            };
            let (sysroot, libraries) =
                (ask(&["--print", "sysroot"])?, ask(&["--print", "target-libdir"])?);
            let version = ask(&["-Vv"])?;
            Some(Self { programs, sysroot: sysroot.into(), libraries: libraries.into(), version })
        };
        find().ok_or_else(|| {
            Error::invalid("the kernel needs cargo and rustc; install Rust from https://rustup.rs")
        })
    }

    /// A command in which cargo and rustc mean this toolchain, whatever its working folder.
    pub(super) fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        // rustup knows a toolchain by the name of its folder; without rustup this has no effect.
        let is_from_rustup =
            self.sysroot.parent().is_some_and(|folder| folder.ends_with("toolchains"));
        if let Some(name) = self.sysroot.file_name().filter(|_| is_from_rustup) {
            command.env("RUSTUP_TOOLCHAIN", name);
        }
        command.env_remove("CARGO_BUILD_TARGET");
        command
    }

    pub(super) fn cargo(&self) -> Command {
        self.command(&self.programs.join(system::program("cargo")))
    }
}

/// Adds folders at the end of a search path such as PATH, or with `first` at its start.
pub(super) fn extend_path(
    command: &mut Command,
    variable: &str,
    folders: &[&Path],
    first: bool,
) -> Result<()> {
    let set = command
        .get_envs()
        .find(|(name, _)| *name == variable)
        .and_then(|(_, value)| value.map(Into::into));
    let present = set.or_else(|| env::var_os(variable)).filter(|path| !path.is_empty());
    let mut all: Vec<PathBuf> = present.iter().flat_map(env::split_paths).collect();
    let at = if first { 0 } else { all.len() };
    all.splice(at..at, folders.iter().map(PathBuf::from));
    let joined = env::join_paths(all)
        .map_err(|cause| Error::invalid(format!("cannot set {variable}: {cause}")))?;
    command.env(variable, joined);
    Ok(())
}
