//! From the input to the output.

use super::input::{Input, Job, TypedCells, unused};
use super::options::{Options, Progress};
use super::output::{self, FileKind};
use super::value::{Policies, Report, Valuer};
use crate::error::{Result, ensure};
use crate::host;
use std::path::Path;

/// Values the policies of a file and writes the results. No input is ever changed. An earlier output
/// is replaced only by a whole new one, and is kept as a backup unless it is as we wrote it. A row
/// that cannot be valued is no error: it gets its reason, and the report counts it.
///
/// # Errors
///
/// If the input or a table cannot be read, a setting is wrong, policies have no interest rate or no
/// table, or the output is also an input or cannot be written.
pub fn run(input: impl AsRef<Path>, options: &Options) -> Result<Report> {
    run_with_progress(input, options, |_| {})
}

/// The same as [`run`], and tells `watcher` how far it has come, from any thread.
///
/// # Errors
///
/// As for [`run`].
pub fn run_with_progress(
    input: impl AsRef<Path>,
    options: &Options,
    watcher: impl Fn(Progress) + Sync,
) -> Result<Report> {
    let (report, backups) = host::as_one_run(|| value_and_write(input.as_ref(), options, &watcher));
    let mut report = report?;
    report.notes.extend(backups);
    Ok(report)
}

fn value_and_write(
    path: &Path,
    options: &Options,
    watcher: &(dyn Fn(Progress) + Sync),
) -> Result<Report> {
    let (output, kind) = output::choose(path, options)?;
    let Input { mut source, mut settings, bases, cells, policy_sheet } =
        Input::read(path, options)?;
    host::check_writable(&output)?;
    let (sheet, cells) = match (policy_sheet, cells) {
        (None, Some(cells)) => {
            ensure!(
                options.policy.is_none() && kind == FileKind::Workbook,
                "the workbook has cells and no policies, so the output must be a whole .xlsx file"
            );
            settings.notes = unused(options, &settings, Job::CellsAlone);
            return output::workbook::of_cells(cells, settings, bases, &output);
        }
        (sheet, cells) => (sheet.unwrap_or_default(), cells),
    };
    let reader = source.policies(&sheet, &settings.policies)?;
    let layout = reader.layout();
    let job = match (kind, &options.policy) {
        (_, Some(_)) => Job::OnePolicy(&layout),
        (FileKind::Workbook, None) => Job::Workbook(&layout),
        (FileKind::Csv, None) => Job::Csv(&layout),
    };
    settings.notes = unused(options, &settings, job);
    if let (Some(cells), Job::OnePolicy(_) | Job::Csv(_)) = (&cells, job) {
        settings.notes.extend(notes_on_idle(cells, job));
    }
    let valuer = Valuer::new(layout, bases, &settings, &output)?;
    let policies = Policies::new(reader, valuer, watcher);
    match (kind, &options.policy) {
        (FileKind::Workbook, None) => {
            output::workbook::of_policies(policies, cells, &settings, options.form, path)
        }
        (_, Some(id)) => {
            ensure!(
                kind == FileKind::Workbook,
                "one policy is written with its chart, so the output must be an .xlsx file"
            );
            output::one_policy::write(policies, id)
        }
        (FileKind::Csv, None) => output::csv::write(policies, cells.is_some()),
    }
}

/// On cells for which the output has no place, and which are so not calculated.
fn notes_on_idle(cells: &TypedCells, job: Job) -> Vec<String> {
    let mut notes = Vec::new();
    if matches!(job, Job::OnePolicy(_)) {
        notes.push("The Cells sheet was not used, as only one policy is written.".to_owned());
    }
    for name in ["table", "interest", "fractional_ages", "basis"] {
        if cells.defines(name) {
            notes.push(format!("The cell `{name}` serves the cells only, and not the policies."));
        }
    }
    notes
}
