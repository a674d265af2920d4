//! `lifesheet sample`: a workbook to try `calc` on, and to copy the layout from.

use lifesheet::{Error, Result};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// The workbook to write, which must not exist yet
    #[arg(default_value = "portfolio.xlsx")]
    file: PathBuf,
}

pub fn run(Args { file }: Args) -> Result<ExitCode> {
    if file.symlink_metadata().is_ok() {
        return Err(Error::invalid(format!(
            "{}: it exists already; delete it, or give another name",
            file.display()
        )));
    }
    lifesheet::calc::save_sample(&file)?;
    let advice = format!(
        "Wrote {}: invented policies, a basis, formula cells and two life tables.\n\
         Value it as it is, or with your own rows:\n\n    lifesheet calc {}",
        file.display(),
        as_typed(&file)
    );
    crate::system::print(advice)?;
    Ok(ExitCode::SUCCESS)
}

/// Double quotes are the ones that cmd, PowerShell and the Unix shells all know.
fn as_typed(path: &Path) -> String {
    let text = path.display().to_string();
    let is_plain = text.chars().all(|letter| letter.is_alphanumeric() || "._-/:".contains(letter));
    if is_plain { text } else { format!("\"{text}\"") }
}
