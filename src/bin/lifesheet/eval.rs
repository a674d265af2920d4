//! `lifesheet eval`: the value of a formula, after any definitions that it needs.

use lifesheet::cells::{CellId, Files, Sheet, Value, statements_in_argument};
use lifesheet::import::parse_rate;
use lifesheet::{Error, Reader, Result};
use std::collections::HashSet;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// A formula such as "annuity_due(65, m=12)"; "help()" lists the functions
    #[arg(allow_hyphen_values = true)]
    formula: String,
    /// Further statements, as in "f(t) := t^2" "f(3)"; they may also be separated by ; or by lines
    more: Vec<String>,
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
    /// Print {"value": …, "notes": […]}
    #[arg(long)]
    json: bool,
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

pub fn run(args: Args) -> Result<ExitCode> {
    let flags = Reader::FlagsAsFormulas(&["pick", "select_by"]);
    let (mut sheet, settings) = flags.advised_in(|| sheet_on_basis(&args))?;
    let texts = [&args.formula].into_iter().chain(&args.more);
    let statements: Vec<String> = texts.flat_map(|text| statements_in_argument(text)).collect();
    let cells = crate::progress::showing("Calculating", |_| sheet.enter_all(&statements));
    let mut outputs = Vec::new();
    let mut notes = notes_on_idle_flags(&args, &sheet, &cells, &settings);
    let mut defaults = Vec::new();
    for (place, (cell, statement)) in cells.iter().zip(&statements).enumerate() {
        if cells[place + 1..].contains(cell) && !sheet.is_unnamed(*cell) {
            let message = format!("`{}` is replaced by a later statement", statement.trim());
            return Err(Error::invalid(message + "; define each name once"));
        }
        let value = sheet.value(*cell).map_err(|error| match statements.len() {
            1 => error,
            _ => Error::invalid(format!("in `{}`: {error}", statement.trim())),
        })?;
        let mut own_notes = sheet.notes(*cell);
        // A definition before the last statement only serves the others.
        if sheet.is_unnamed(*cell) || place + 1 == cells.len() {
            // The working of a number, and the display of anything else, show their own notes.
            if args.json || (!args.explain && value.quantity().is_ok()) {
                own_notes.extend(value.notes());
            }
            let all = each_once(notes.iter().chain(&own_notes));
            outputs.push(shown(&value, &all, &args)?);
            defaults.extend(note_on_defaults(&sheet, *cell));
        }
        notes.extend(own_notes);
    }
    for note in each_once(defaults.iter().chain(&notes)) {
        eprintln!("note: {note}");
    }
    crate::system::print(outputs.join("\n"))?;
    Ok(ExitCode::SUCCESS)
}

fn each_once<'a>(notes: impl Iterator<Item = &'a String>) -> Vec<&'a String> {
    let mut said = HashSet::new();
    notes.filter(|note| said.insert(*note)).collect()
}

/// A sheet with the table and the interest that the flags give, and the cells that hold them.
fn sheet_on_basis(args: &Args) -> Result<(Sheet, Vec<CellId>)> {
    let mut settings = Vec::new();
    if let Some(name) = &args.table {
        let mut arguments = vec![quoted(name)];
        for (option, value) in [("pick", &args.pick), ("select_by", &args.select_by)] {
            arguments.extend(value.as_ref().map(|value| format!("{option}={}", quoted(value))));
        }
        settings.push(format!("table = table({})", arguments.join(", ")));
    }
    if let Some(rate) = &args.interest {
        settings.push(format!("interest = {}%", percent(parse_rate(rate)?)));
    }
    if let Some(name) = &args.fractional_ages {
        settings.push(format!("fractional_ages = {}", quoted(name)));
    }
    let mut sheet = Sheet::new(Files::reading_and_writing(""));
    let cells = sheet.enter_all(settings);
    for cell in &cells {
        sheet.value(*cell)?;
    }
    sheet.get("basis")?;
    Ok((sheet, cells))
}

/// `settings` are the cells that the flags defined, in the order of the flags.
fn notes_on_idle_flags(
    args: &Args,
    sheet: &Sheet,
    cells: &[CellId],
    settings: &[CellId],
) -> Vec<String> {
    let flags = [
        ("table", &args.table),
        ("interest", &args.interest),
        ("fractional_ages", &args.fractional_ages),
    ];
    let given = flags.into_iter().filter(|(_, value)| value.is_some());
    let note = |((name, _), setting): ((&str, _), &CellId)| {
        let reason = if cells.contains(setting) {
            format!("a statement defines `{name}`")
        } else if cells.iter().any(|cell| sheet.takes(*cell, name)) {
            return None;
        } else {
            "no formula takes it".to_owned()
        };
        Some(format!("--{} has no effect, since {reason}", name.replace('_', "-")))
    };
    given.zip(settings).filter_map(note).collect()
}

fn note_on_defaults(sheet: &Sheet, cell: CellId) -> Option<String> {
    let described = |name| if name == "table" { "the table is sult" } else { "the interest is 5%" };
    let defaults: Vec<&str> = sheet.defaults_used(cell).into_iter().map(described).collect();
    let note = || format!("unless the formula says otherwise, {}", defaults.join(" and "));
    (!defaults.is_empty()).then(note)
}

fn shown(value: &Value, notes: &[&String], args: &Args) -> Result<String> {
    let working = if args.explain { Some(value.quantity()?.explain().to_string()) } else { None };
    Ok(match (args.json, working, value.quantity()) {
        (true, None, _) => serde_json::json!({ "value": value, "notes": notes }).to_string(),
        (true, Some(working), _) => {
            serde_json::json!({ "value": value, "working": working, "notes": notes }).to_string()
        }
        (false, Some(working), _) => working,
        (false, None, Ok(number)) => number.to_string(),
        (false, None, Err(_)) => format!("{value:#}"),
    })
}

/// A rate in per cent, with its digits as they are.
fn percent(rate: f64) -> String {
    let scientific = format!("{rate:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    format!("{digits}e{}", exponent.parse::<i32>().unwrap_or(0) + 2)
}
