//! Files and other programs, with errors that say what to do.

use lifesheet::{Error, Result};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// The folder for what lifesheet installs.
pub fn home() -> Result<PathBuf> {
    folder_from("LIFESHEET_HOME", || Some(dirs::data_local_dir()?.join("lifesheet")))
}

/// The folder that an environment variable names, or else the usual one.
pub fn folder_from(variable: &str, usual: impl FnOnce() -> Option<PathBuf>) -> Result<PathBuf> {
    let named = env::var_os(variable).filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folder = named
        .or_else(usual)
        .ok_or_else(|| Error::invalid(format!("there is no home folder; set {variable}")))?;
    std::path::absolute(&folder).map_err(cannot("find", &folder))
}

pub fn cannot(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Error + use<> {
    let path = path.display().to_string();
    move |cause| Error::invalid(format!("{path}: cannot {action} it: {cause}"))
}

/// Writes a whole file of our own or nothing, with no backup. One that is right already keeps its
/// date, so cargo leaves it alone.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    replace(path, contents.as_ref(), None)
}

/// Copies a program, also over an earlier copy that is running.
pub fn copy_program(from: &Path, to: &Path) -> Result<()> {
    let permissions = fs::metadata(from).map_err(cannot("read", from))?.permissions();
    let contents = fs::read(from).map_err(cannot("read", from))?;
    replace_in_use(to, || replace(to, &contents, Some(permissions.clone())))
}

/// Windows lets a running program be renamed, but not replaced. What is set aside goes the next
/// time.
fn replace_in_use(path: &Path, mut write: impl FnMut() -> Result<()>) -> Result<()> {
    let aside = path.with_extension("old");
    fs::remove_file(&aside).ok();
    write().or_else(|refusal| {
        fs::rename(path, &aside).map_err(|_| refusal)?;
        write().inspect_err(|_| drop(fs::rename(&aside, path)))
    })
}

fn replace(path: &Path, contents: &[u8], permissions: Option<fs::Permissions>) -> Result<()> {
    if fs::read(path).is_ok_and(|present| present == contents) {
        return Ok(());
    }
    let attempt = || -> io::Result<()> {
        let folder = path.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        // Unlike a plain temporary file, one made this way has the usual permissions.
        let mut file =
            tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
        file.write_all(contents)?;
        if let Some(permissions) = permissions {
            file.as_file().set_permissions(permissions)?;
        }
        file.persist(path).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(cannot("write", path))
}

/// Removes a folder of ours with all that it holds, and says whether it was there.
pub fn remove_folder(folder: &Path) -> Result<bool> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        removed => removed.map(|()| true).map_err(cannot("remove", folder)),
    }
}

/// The files under a folder, relative to it and in order.
pub fn files_under(root: &Path) -> Result<Vec<PathBuf>> {
    let (mut files, mut folders) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(folder) = folders.pop() {
        for entry in
            fs::read_dir(root.join(&folder)).map_err(cannot("read", &root.join(&folder)))?
        {
            let entry = entry.map_err(cannot("read", root))?;
            let list = if entry.path().is_dir() { &mut folders } else { &mut files };
            list.push(folder.join(entry.file_name()));
        }
    }
    files.sort();
    Ok(files)
}

/// Prints a result. A full disk is a fault, but a reader that stops early, as `head` does, is none.
pub fn print(text: impl std::fmt::Display) -> Result<()> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    unless_reader_left(writeln!(output, "{text}").and_then(|()| output.flush()))
}

pub fn unless_reader_left(outcome: io::Result<()>) -> Result<()> {
    match outcome {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::invalid(format!("cannot use standard input or output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// A program's file name on this system.
pub fn program(name: &str) -> String {
    format!("{name}{}", env::consts::EXE_SUFFIX)
}

/// What a program prints, if it runs and succeeds.
pub fn answer(command: &mut Command) -> Option<String> {
    let output =
        command.stdin(Stdio::null()).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Runs a program whose messages show the progress; `failure` is the error if it fails.
pub fn run(command: &mut Command, failure: &str) -> Result<()> {
    let status = command
        .stdout(io::stderr())
        .status()
        .map_err(cannot("run", command.get_program().as_ref()))?;
    if status.success() { Ok(()) } else { Err(Error::invalid(failure)) }
}

/// Lets a program take this one's place, so that a signal meant for it reaches it.
pub fn hand_over(command: &mut Command) -> Result<std::process::ExitCode> {
    #[cfg(unix)]
    let status =
        Err::<std::process::ExitStatus, _>(std::os::unix::process::CommandExt::exec(command));
    #[cfg(not(unix))]
    let status = command.status();
    let status = status.map_err(cannot("run", command.get_program().as_ref()))?;
    Ok(u8::from(!status.success()).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_in_use_is_set_aside_and_never_lost() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("program.exe");
        let refuse = || Err(Error::invalid("in use"));
        write(&path, "first").unwrap();
        assert!(replace_in_use(&path, refuse).is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "first");

        replace_in_use(&path, || if path.exists() { refuse() } else { write(&path, "second") })
            .unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "second");
        replace_in_use(&path, || write(&path, "third")).unwrap();
        assert_eq!(files_under(folder.path()).unwrap(), [Path::new("program.exe")]);
    }
}
