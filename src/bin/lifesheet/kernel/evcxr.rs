//! evcxr_jupyter, which compiles and runs the cells. The kernel has its own copy and its own
//! settings, so the user's are neither read nor changed.

use super::library::{self, BUILT_NAME, Built};
use super::toolchain::{Toolchain, extend_path, find_program};
use crate::system;
use lifesheet::Result;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const NAME: &str = "evcxr_jupyter";
const VERSION: &str = "0.22.0";

/// The second line makes evcxr allow `?` now, which spares the first such cell a second
/// compilation.
const PRELUDE: &str = "use lifesheet::prelude::*;\nOk::<(), lifesheet::Error>(())?;\n";

fn root(folder: &Path) -> PathBuf {
    folder.join(format!("evcxr-{VERSION}"))
}

fn program(folder: &Path) -> PathBuf {
    root(folder).join("bin").join(system::program(NAME))
}

/// The user's own program, if it is the pinned version. It cannot say, so cargo's record is read.
fn users_own() -> Option<PathBuf> {
    let program = find_program(NAME)?;
    let record = fs::read_to_string(program.parent()?.parent()?.join(".crates.toml")).ok()?;
    record.contains(&format!("\"{NAME} {VERSION} (")).then_some(program)
}

pub(super) fn install(folder: &Path, toolchain: &Toolchain) -> Result<()> {
    if !program(folder).is_file() {
        if let Some(own) = users_own() {
            system::copy_program(&own, &program(folder))?;
        } else {
            eprintln!(
                "Building {NAME} {VERSION}. This is done once, and takes up to a quarter of an hour."
            );
            let mut cargo = toolchain.cargo();
            cargo
                .args(["install", "--locked", "--version", VERSION, NAME, "--root"])
                .arg(root(folder));
            system::run(
                &mut cargo,
                "cargo could not install evcxr_jupyter; its messages above say why",
            )?;
        }
    }
    let settings = folder.join("settings");
    system::write(&settings.join("init.evcxr"), first_commands(&library::outline(folder)))?;
    system::write(&settings.join("prelude.rs"), PRELUDE)
}

/// Cells are not optimised; the library that they call is.
fn first_commands(outline: &Path) -> String {
    // A JSON string is a TOML string too.
    let outline = serde_json::Value::from(outline.to_string_lossy());
    format!(":opt 0\n:dep lifesheet = {{ path = {outline} }}\n")
}

pub(super) fn command(
    folder: &Path,
    toolchain: &Toolchain,
    built: &Built,
    std_source: &Path,
    connection_file: &Path,
) -> Result<Command> {
    let library = format!("--extern={BUILT_NAME}={}", built.shared_library.display());
    let searched =
        built.dependencies.iter().map(|folder| format!("-Ldependency={}", folder.display()));
    let flags: Vec<String> =
        ["-Cprefer-dynamic".to_owned(), library].into_iter().chain(searched).collect();

    let mut command = toolchain.command(&program(folder));
    command
        .arg("--control_file")
        .arg(connection_file)
        .env("EVCXR_CONFIG_DIR", folder.join("settings"))
        // Two kernels must not share a build folder.
        .env_remove("EVCXR_TMPDIR")
        // evcxr rewrites the `rust` kernelspec that it finds here to point at itself.
        .env("JUPYTER_PATH", folder.join("settings"))
        .env("RUST_SRC_PATH", std_source)
        // This outranks the RUSTFLAGS that evcxr sets, and allows spaces in paths.
        .env("CARGO_ENCODED_RUSTFLAGS", flags.join("\u{1f}"));
    extend_path(&mut command, "PATH", &[&toolchain.programs], false)?;
    let loader_path = match std::env::consts::OS {
        "windows" => "PATH",
        "macos" => "DYLD_LIBRARY_PATH",
        _ => "LD_LIBRARY_PATH",
    };
    let beside_library = built.shared_library.parent().unwrap_or(folder);
    extend_path(&mut command, loader_path, &[beside_library, &toolchain.libraries], true)?;
    Ok(command)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_windows_path_is_escaped_for_toml() {
        let commands = super::first_commands(r"C:\Users\Zoë O'Neil\new".as_ref());
        assert!(commands.contains(r#"{ path = "C:\\Users\\Zoë O'Neil\\new" }"#), "{commands}");
    }
}
