//! The whole job: a policy sheet and a basis in, a workbook or a CSV file out.

mod cells;
mod csv;
mod display;
mod expenses;
mod one_policy;
mod report;
mod rows;
mod sample;
mod settings;
mod tables;
mod workbook;

pub use report::Report;
pub use sample::save_sample;

use crate::error::{Error, Result, ensure};
use crate::import::{PolicyOptions, Source, TableOptions};
use rows::Valuer;
use settings::Settings;
use std::path::{Path, PathBuf};
use tables::Bases;

/// With more policies than this, live formulas make a workbook too slow to open.
const MOST_LIVE_POLICIES: usize = 20_000;

/// That of formula cells, where nothing gives another.
const USUAL_INTEREST: f64 = 0.05;

/// How to value a file. What is set here overrides its `Basis` sheet.
///
/// ```no_run
/// let mut options = lifesheet::calc::Options::default();
/// options.interest = Some(0.04);
/// let report = lifesheet::calc::run("policies.xlsx", &options)?;
/// println!("{report}");
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A file of tables, or the name of a built-in table or of one in the input.
    pub table: Option<String>,
    /// The effective yearly rate of interest.
    pub interest: Option<f64>,
    /// The assumption between whole ages.
    pub fractional_ages: Option<crate::survival::FractionalAges>,
    /// How to read the tables.
    pub tables: TableOptions,
    /// How to read the policies.
    pub policies: PolicyOptions,
    /// Whether a workbook's results are formulas or values.
    pub form: Form,
    /// An `.xlsx` or `.csv` file; by default `NAME_results.xlsx` beside the input.
    pub output: Option<PathBuf>,
    /// Writes only the policy with this id, year by year and with its reserve chart; by default to
    /// `NAME_policy.xlsx`. Where the sheet has no ids, it is the policy's place from 1.
    pub policy: Option<String>,
}

/// What the cells of a workbook's results hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Formulas for up to 20,000 policies, and values for more.
    #[default]
    BySize,
    /// Live formulas.
    Formulas,
    /// Plain values.
    Values,
}

/// Values the policies of a file and writes the results. The input is never changed, and an
/// earlier output is replaced only by a whole new one. A row that cannot be valued is no error:
/// it gets its reason, and the report counts it.
pub fn run(input: impl AsRef<Path>, options: &Options) -> Result<Report> {
    let input = input.as_ref();
    let mut source = Source::open(input)?;
    let output = output_path(input, options)?;
    let cells = cells::Typed::read(&mut source)?;
    let settings = Settings::read(&mut source, options, cells.as_ref().map(|_| USUAL_INTEREST))?;
    let sheet = match (source.policy_sheet(&settings.policies)?, &cells) {
        (found, Some(_)) => found.filter(|sheet| !cells::is_own_sheet(sheet)),
        (found, None) => found.or_else(|| source.sheets().first().cloned()).or(Some(String::new())),
    };
    let has_policies = sheet.is_some();
    // Policies are never valued at a rate that nobody gave.
    let settings = if has_policies && !settings.is_interest_given {
        Settings::read(&mut source, options, None)?
    } else {
        settings
    };
    let sheet = sheet.unwrap_or_default();
    let bases = Bases::new(&mut source, &sheet, &settings, options)?;
    for read in [input].into_iter().chain(bases.file()) {
        let is_same =
            output.canonicalize().is_ok_and(|output| read.canonicalize().is_ok_and(|read| read == output));
        ensure!(!is_same, "the output `{}` is also an input, which is never changed", output.display());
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
    let mut valuer = Valuer::new(source.policies(&sheet, &settings.policies)?, bases, &settings, &output)?;
    if let Some(id) = &options.policy {
        ensure!(
            has_extension(&output, "xlsx"),
            "one policy is written with its chart, so the output must be an .xlsx file"
        );
        return one_policy::write(valuer, id, &settings);
    }
    if has_extension(&output, "csv") {
        if cells.is_some() {
            valuer.note("A CSV file holds the policies only; the Cells sheet needs an .xlsx output.");
        }
        csv::write(&mut valuer, &output)?;
        return Ok(valuer.finish().0);
    }
    let most = match options.form {
        Form::BySize => MOST_LIVE_POLICIES,
        Form::Formulas => workbook::MOST_POLICIES,
        Form::Values => 0,
    };
    let first = valuer.by_ref().take(most + 1).collect::<Result<Vec<_>>>()?;
    let is_live = first.len() <= most && options.form != Form::Values;
    if !is_live && options.form == Form::BySize {
        valuer.note(
            "With over 20,000 policies the results are values, not formulas; --formulas overrides that.",
        );
    }
    workbook::write(first, valuer, cells, &settings, is_live, input)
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
