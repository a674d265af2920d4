//! `lifesheet calc`: value a policy sheet.

use crate::table::Reading;
use lifesheet::Result;
use lifesheet::calc::{self, Form, Options, Progress};
use lifesheet::contract::Plan;
use lifesheet::import::{AgeRule, DateOrder, Decimal, parse_date, parse_rate};
use lifesheet::portfolio::{Period, Shift};
use lifesheet::survival::FractionalAges;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// A workbook or CSV file of policies, with or without a Basis sheet and tables
    file: PathBuf,
    /// A file of tables, or gerber, sult or sssm
    #[arg(long, value_name = "FILE|NAME")]
    table: Option<String>,
    /// The effective yearly rate, as 5% or 0.05
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    interest: Option<String>,
    /// The plan of rows that name none: whole_life, term, endowment, pure_endowment or annuity
    #[arg(long)]
    plan: Option<Plan>,
    /// Survival between whole ages: uniform, constant_force or balducci
    #[arg(long, value_name = "ASSUMPTION")]
    fractional_ages: Option<FractionalAges>,
    /// Write values in place of formulas
    #[arg(long)]
    values: bool,
    /// Write formulas even for more than 20,000 policies
    #[arg(long, conflicts_with = "values")]
    formulas: bool,
    /// An .xlsx or .csv file [default: FILE_results.xlsx]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write only the policy with this id, year by year and with its reserve chart
    #[arg(long, value_name = "ID", conflicts_with_all = ["values", "formulas"])]
    policy: Option<String>,
    /// Total by age_band or by a column too; may be repeated
    #[arg(long, value_name = "COLUMN", conflicts_with = "policy", help_heading = "Portfolios")]
    totals_by: Vec<String>,
    /// Project the cash flows, with any lapses, commission and spot rates on the Basis sheet
    #[arg(
        long,
        value_name = "monthly|yearly",
        conflicts_with = "policy",
        help_heading = "Portfolios"
    )]
    projection: Option<Period>,
    /// Project again under a shift of interest, mortality, lapses or expenses, as interest=-1%; may
    /// be repeated
    #[arg(long, value_name = "NAME=SIZE", value_parser = shift, conflicts_with = "policy", help_heading = "Portfolios")]
    shift: Vec<Shift>,
    /// The sheet that holds the policies
    #[arg(long, help_heading = "Reading policies")]
    sheet: Option<String>,
    /// Which header is one of our columns, as age=EntryAge; may be repeated
    #[arg(long, value_name = "OURS=THEIRS", value_parser = mapping, help_heading = "Reading policies")]
    column: Vec<(String, String)>,
    /// Durations run from the issue dates to this date
    #[arg(long, value_name = "DATE", help_heading = "Reading policies")]
    valuation_date: Option<String>,
    /// How a date of birth becomes an age: last, nearest, next or exact
    #[arg(long, value_name = "RULE", help_heading = "Reading policies")]
    age_rule: Option<AgeRule>,
    /// Which comes first in a date such as 01/02/2024: day or month
    #[arg(long, value_name = "ORDER", help_heading = "Reading policies")]
    date_order: Option<DateOrder>,
    /// The decimal mark of numbers stored as text
    #[arg(long, value_name = "point|comma", help_heading = "Reading policies")]
    decimal: Option<Decimal>,
    #[command(flatten, next_help_heading = "Reading tables")]
    reading: Reading,
}

fn mapping(text: &str) -> Result<(String, String), &'static str> {
    let (ours, theirs) =
        text.split_once('=').ok_or("expected OURS=THEIRS, such as age=EntryAge")?;
    Ok((ours.trim().to_owned(), theirs.trim().to_owned()))
}

fn shift(text: &str) -> Result<Shift> {
    let malformed = || lifesheet::Error::invalid("expected NAME=SIZE, such as mortality=10%");
    let (name, size) = text.split_once('=').ok_or_else(malformed)?;
    Shift::named(name.trim(), parse_rate(size)?)
}

pub fn run(args: Args) -> Result<ExitCode> {
    let mut options = Options::default();
    options.table = args.table;
    options.interest = args.interest.as_deref().map(parse_rate).transpose()?;
    options.fractional_ages = args.fractional_ages;
    options.tables = args.reading.options(args.decimal);
    options.policies.sheet = args.sheet;
    options.policies.plan = args.plan;
    options.policies.columns = args.column;
    options.policies.valuation_date =
        args.valuation_date.map(|date| parse_date(&date, args.date_order)).transpose()?;
    options.policies.age_rule = args.age_rule;
    options.policies.date_order = args.date_order;
    options.policies.decimal = args.decimal;
    options.projection = args.projection;
    options.shifts = args.shift;
    options.totals_by = args.totals_by;
    options.output = args.output;
    options.policy = args.policy;
    options.form = match (args.values, args.formulas) {
        (true, _) => Form::Values,
        (_, true) => Form::Formulas,
        _ => Form::BySize,
    };
    let report = crate::progress::showing("Reading", |bar| {
        calc::run_with_progress(&args.file, &options, |progress| match progress {
            Progress::Valuing { rows, expected, .. } => bar.count("rows", rows, expected),
            _ => bar.doing("Writing"),
        })
    })?;
    report.notes.iter().for_each(|note| eprintln!("note: {note}"));
    report.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    report.problems().iter().for_each(|problem| eprintln!("problem: {problem}"));
    crate::system::print(&report)?;
    Ok(if report.is_complete() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
