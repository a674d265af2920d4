//! What a caller chooses, and what it is told on the way.

use crate::import::{PolicyOptions, TableOptions};
use crate::portfolio::{Period, Shift};
use crate::survival::FractionalAges;
use std::path::PathBuf;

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
    pub fractional_ages: Option<FractionalAges>,
    /// How to read the tables.
    pub tables: TableOptions,
    /// How to read the policies.
    pub policies: PolicyOptions,
    /// Projects the cash flows too, on the assumptions of the `Basis` sheet.
    pub projection: Option<Period>,
    /// The shifts under which to project again. They imply a projection, by default monthly.
    pub shifts: Vec<Shift>,
    /// What to total by, besides the plan: `age_band` or the header of any column.
    pub totals_by: Vec<String>,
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

/// How far [`run_with_progress`](super::run_with_progress) has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// Rows are being read and valued.
    #[non_exhaustive]
    Valuing {
        /// The rows so far.
        rows: u64,
        /// Roughly how many there are, where the file shows it.
        expected: Option<u64>,
    },
    /// Every row is valued, and the output is being finished.
    Writing,
}
