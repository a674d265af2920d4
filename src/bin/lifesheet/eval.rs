//! `lifesheet eval`: the value of one formula.

use lifesheet::Result;
use lifesheet::cells::{Files, Sheet};
use lifesheet::import::parse_rate;
use std::io::Write;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// A formula such as "annuity_due(65, m=12)"; "help()" lists the functions
    #[arg(allow_hyphen_values = true)]
    formula: String,
    /// A file of tables, or gerber, sult or sssm [default: sult]
    #[arg(long, value_name = "FILE|NAME")]
    table: Option<String>,
    /// Which table of the file
    #[arg(long, value_name = "NAME", requires = "table")]
    pick: Option<String>,
    /// Whether the rows of a select table are ages at issue or attained ages
    #[arg(long, value_name = "issue|attained", requires = "table")]
    select_by: Option<String>,
    /// The effective yearly rate, as 5% or 0.05 [default: 5%]
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    interest: Option<String>,
    /// Survival between whole ages: uniform, constant_force or balducci
    #[arg(long, value_name = "ASSUMPTION")]
    fractional_ages: Option<String>,
    /// Show the working
    #[arg(long)]
    explain: bool,
    /// Print {"value": …}
    #[arg(long)]
    json: bool,
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

pub fn run(args: Args) -> Result<ExitCode> {
    let mut sheet = Sheet::new(Files::reading_and_writing(""));
    let options = [("pick", &args.pick), ("select_by", &args.select_by)];
    let options: String = options
        .iter()
        .filter_map(|(name, value)| Some(format!(", {name}={}", quoted(value.as_ref()?))))
        .collect();
    let settings = [
        args.table.as_ref().map(|name| format!("table = table({}{options})", quoted(name))),
        args.interest
            .as_deref()
            .map(parse_rate)
            .transpose()?
            .map(|rate| format!("interest = {}%", percent(rate))),
        args.fractional_ages.as_ref().map(|name| format!("fractional_ages = {}", quoted(name))),
    ];
    for cell in sheet.enter_all(settings.into_iter().flatten()) {
        sheet.value(cell)?;
    }
    sheet.get("basis")?;
    let cell = crate::progress::showing("Calculating", |_| sheet.enter(&args.formula).cell);
    let value = sheet.value(cell)?;
    let defaults = [
        args.table.is_none().then_some("the table is sult"),
        args.interest.is_none().then_some("the interest is 5%"),
    ];
    if sheet.uses_default_basis(cell) {
        eprintln!(
            "note: unless the formula says otherwise, {}",
            defaults.into_iter().flatten().collect::<Vec<_>>().join(" and ")
        );
    }
    let notes = value.quantity().map(|number| number.notes()).unwrap_or_default();
    let working = args
        .explain
        .then(|| value.quantity().map(|number| number.explain().to_string()))
        .transpose()?;
    let shown = match (args.json, working, value.quantity()) {
        (true, None, _) => serde_json::json!({ "value": value }).to_string(),
        (true, Some(working), _) => {
            serde_json::json!({ "value": value, "working": working }).to_string()
        }
        (false, Some(working), _) => working,
        (false, None, Ok(number)) => number.to_string(),
        (false, None, Err(_)) => format!("{value:#}"),
    };
    notes.iter().filter(|_| args.json || !args.explain).for_each(|note| eprintln!("note: {note}"));
    writeln!(std::io::stdout(), "{shown}").ok();
    Ok(ExitCode::SUCCESS)
}

/// A rate in per cent, with its digits as they are.
fn percent(rate: f64) -> String {
    let scientific = format!("{rate:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    format!("{digits}e{}", exponent.parse::<i32>().unwrap_or(0) + 2)
}
