//! Which file is written.

use crate::calc::options::Options;
use crate::error::{Error, Result};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FileKind {
    Workbook,
    Csv,
}

/// The output that the options name, or else a workbook beside the input.
pub(crate) fn choose(input: &Path, options: &Options) -> Result<(PathBuf, FileKind)> {
    let Some(output) = &options.output else {
        let mut name = input.file_stem().unwrap_or_default().to_owned();
        name.push(if options.policy.is_some() { "_policy.xlsx" } else { "_results.xlsx" });
        return Ok((input.with_file_name(name), FileKind::Workbook));
    };
    let ending = output.extension().unwrap_or_default().to_ascii_lowercase();
    match ending.to_str() {
        Some("xlsx") => Ok((output.clone(), FileKind::Workbook)),
        Some("csv") => Ok((output.clone(), FileKind::Csv)),
        _ => {
            Err(Error::invalid("the output must be an .xlsx or a .csv file")
                .in_file(output.display()))
        }
    }
}
