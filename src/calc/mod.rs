//! The whole job: a policy sheet and a basis in, a workbook or a CSV file out.

mod breakdown;
mod cells;
mod csv;
mod display;
mod expenses;
mod one_policy;
mod options;
mod pipeline;
mod projection;
mod report;
mod rows;
mod sample;
mod settings;
mod tables;
mod workbook;

pub use options::{Form, Options, Progress};
pub use report::Report;
pub use sample::save_sample;

use crate::error::{Error, Result, ensure};
use crate::export::xlsx::Document;
use crate::import::Source;
use pipeline::Pipeline;
use rows::Valuer;
use settings::Settings;
use std::path::{Path, PathBuf};
use tables::Bases;

/// Values the policies of a file and writes the results. The input is never changed, and an
/// earlier output is replaced only by a whole new one. A row that cannot be valued is no error:
/// it gets its reason, and the report counts it.
pub fn run(input: impl AsRef<Path>, options: &Options) -> Result<Report> {
    run_with_progress(input, options, |_| {})
}

/// The same as [`run`], and tells `watcher` how far it has come, from any thread.
pub fn run_with_progress(
    input: impl AsRef<Path>,
    options: &Options,
    watcher: impl Fn(Progress) + Sync,
) -> Result<Report> {
    let input = input.as_ref();
    let mut source = Source::open(input)?;
    let output = output_path(input, options)?;
    let settings = Settings::read(&mut source, options)?;
    let cells = cells::Typed::read(&mut source)?;
    let sheet = match (source.policy_sheet(&settings.policies)?, &cells) {
        (found, Some(_)) => found.filter(|sheet| !cells::is_own_sheet(sheet)),
        (found, None) => found.or_else(|| source.sheets().first().cloned()).or(Some(String::new())),
    };
    let has_policies = sheet.is_some();
    if has_policies && !settings.is_interest_given {
        let message = "no interest rate is given; pass --interest 5%, or set `interest` on a sheet named Basis";
        return Err(source.locate("", Error::invalid(message)));
    }
    let sheet = sheet.unwrap_or_default();
    let bases = Bases::new(&mut source, &sheet, &settings, options)?;
    for read in [input].into_iter().chain(bases.file()) {
        let is_same = output
            .canonicalize()
            .is_ok_and(|output| read.canonicalize().is_ok_and(|read| read == output));
        ensure!(
            !is_same,
            "the output `{}` is also an input, which is never changed",
            output.display()
        );
    }
    let cells = match cells {
        Some(cells) if !has_policies => {
            ensure!(
                options.policy.is_none() && has_extension(&output, "xlsx"),
                "the workbook has cells and no policies, so the output must be a whole .xlsx file"
            );
            return workbook::write_cells_alone(cells, settings, bases, &output);
        }
        cells => cells,
    };
    let reader = source.policies(&sheet, &settings.policies)?;
    let valuer = Valuer::new(reader.layout(), bases, &settings, &output)?;
    let pipeline = Pipeline { reader, valuer, watcher: &watcher };
    if let Some(id) = &options.policy {
        ensure!(
            has_extension(&output, "xlsx"),
            "one policy is written with its chart, so the output must be an .xlsx file"
        );
        return one_policy::write(pipeline, id, &settings);
    }
    if has_extension(&output, "xlsx") {
        return Document::streaming(&output, || {
            workbook::write(pipeline, cells, &settings, options.form, input)
        });
    }
    let mut report = csv::write(pipeline, &output)?;
    let sheets = [("Cells", cells.is_some()), ("Projection", report.outlook.is_some())];
    report.notes.extend(sheets.iter().filter(|(_, is_wanted)| *is_wanted).map(|(sheet, _)| {
        format!("A CSV file holds the policies only; the {sheet} sheet needs an .xlsx output.")
    }));
    Ok(report)
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn output_path(input: &Path, options: &Options) -> Result<PathBuf> {
    let Some(output) = &options.output else {
        let mut name = input.file_stem().unwrap_or_default().to_owned();
        name.push(if options.policy.is_some() { "_policy.xlsx" } else { "_results.xlsx" });
        return Ok(input.with_file_name(name));
    };
    if has_extension(output, "xlsx") || has_extension(output, "csv") {
        return Ok(output.clone());
    }
    Err(Error::invalid("the output must be an .xlsx or a .csv file").in_file(output.display()))
}
