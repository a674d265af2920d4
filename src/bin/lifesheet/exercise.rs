//! `lifesheet exercise`: lists the exercises, or works some of them.

use crate::progress::{Bar, showing};
use lifesheet::exercises::{Exercise, chapters, select};
use lifesheet::import::parse_number;
use lifesheet::prelude::*;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// Ids or their beginnings, such as gerber-3-t04 or gerber-3; with none, the exercises are
    /// listed
    #[arg(value_name = "ID-OR-PREFIX")]
    prefixes: Vec<String>,
    /// Another value for a given, as in i=0.04 or i=4%
    #[arg(long = "set", value_name = "GIVEN=VALUE", value_parser = setting)]
    settings: Vec<(String, f64)>,
    /// Print only the answers, as JSON
    #[arg(long)]
    json: bool,
    /// Print only the ids and titles
    #[arg(long, conflicts_with_all = ["json", "settings", "output"])]
    list: bool,
    /// Print long schedules in full
    #[arg(long)]
    full: bool,
    /// Write a live workbook with a sheet for each exercise
    #[arg(short, long, value_name = "OUT.xlsx")]
    output: Option<PathBuf>,
}

#[derive(serde::Serialize)]
struct Figure<'a> {
    id: &'a str,
    quantity: String,
    value: f64,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let exercises = select(&args.prefixes)?;
    let asks_nothing =
        args.prefixes.is_empty() && args.settings.is_empty() && !args.json && args.output.is_none();
    let prints_pages = !(args.list || asks_nothing || args.json || args.output.is_some());
    if args.full && !prints_pages {
        eprintln!("note: --full was not used, as no working is printed");
    }
    for (place, (name, value)) in args.settings.iter().enumerate() {
        if args.settings[place + 1..].iter().any(|(later, _)| later == name) {
            eprintln!("note: --set {name}={value} was not used, as a later --set gives `{name}`");
        }
    }
    if args.list || asks_nothing {
        return print(&listing(&exercises));
    }
    let worked = showing("Working", |bar| work(&exercises, &args.settings, bar))?;
    if let Some(path) = &args.output {
        let is_whole = |chapter: &&lifesheet::exercises::Chapter| {
            chapter
                .exercises()
                .iter()
                .map(Exercise::id)
                .eq(exercises.iter().map(|exercise| exercise.id()))
        };
        let title = chapters().iter().find(is_whole).map_or("Exercises", |chapter| chapter.title());
        showing("Writing", |_| Book::new().titled(title).with(&worked).save(path))?;
        eprintln!("Wrote {}", path.display());
    }
    if args.json {
        let figures = worked.iter().flat_map(|walkthrough| {
            let figure = |(quantity, value): (String, Quantity)| Figure {
                id: walkthrough.id(),
                quantity,
                value: value.value(),
            };
            walkthrough.answers().into_iter().map(figure)
        });
        let lines: Result<Vec<String>, _> =
            figures.map(|figure| serde_json::to_string(&figure)).collect();
        let lines = lines.map_err(|error| Error::invalid(error.to_string()))?;
        return print(&format!("[\n  {}\n]", lines.join(",\n  ")));
    }
    if args.output.is_some() {
        return Ok(ExitCode::SUCCESS);
    }
    let page = |walkthrough: &Walkthrough| {
        if args.full { format!("{walkthrough:#}") } else { walkthrough.to_string() }
    };
    print(&worked.iter().map(page).collect::<Vec<_>>().join("\n\n\n"))
}

/// Works each exercise with those of the settings that name its givens. Each setting must name one
/// somewhere.
fn work(
    exercises: &[&Exercise],
    settings: &[(String, f64)],
    bar: &Bar,
) -> Result<Vec<Walkthrough>> {
    let run = |(done, exercise): (u64, &&Exercise)| {
        bar.count("exercises", done, Some(exercises.len() as u64));
        exercise.run()
    };
    let as_set: Vec<Walkthrough> = (0..).zip(exercises).map(run).collect::<Result<_>>()?;
    let names = |walkthrough: &Walkthrough| {
        walkthrough.givens().into_iter().map(|(name, _)| name).collect::<Vec<_>>()
    };
    let known: std::collections::BTreeSet<String> = as_set.iter().flat_map(names).collect();
    if let Some((unknown, _)) = settings.iter().find(|(name, _)| !known.contains(name)) {
        return Err(Error::unknown("given", unknown, known));
    }
    let reworked = exercises.iter().zip(as_set).map(|(exercise, as_set)| {
        let own = settings.iter().filter(|(name, _)| names(&as_set).contains(name));
        let own: Vec<(&str, f64)> = own.map(|(name, value)| (name.as_str(), *value)).collect();
        if own.is_empty() { Ok(as_set) } else { exercise.run_with(&own) }
    });
    reworked.collect()
}

fn listing(exercises: &[&Exercise]) -> String {
    let width = exercises.iter().map(|exercise| exercise.id().len()).max().unwrap_or(0);
    let sections = chapters().iter().filter_map(|chapter| {
        let wanted = chapter
            .exercises()
            .iter()
            .filter(|own| exercises.iter().any(|other| other.id() == own.id()));
        let lines: String = wanted
            .map(|exercise| format!("\n  {:width$}  {}", exercise.id(), exercise.title()))
            .collect();
        (!lines.is_empty()).then(|| format!("{}{lines}", chapter.title()))
    });
    sections.collect::<Vec<_>>().join("\n\n")
}

fn setting(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("write it as GIVEN=VALUE, such as i=0.04")?;
    let number = parse_number(value)
        .map_err(|_| format!("`{value}` is not a number such as 40, 0.04 or 4%"))?;
    Ok((name.trim().to_owned(), number))
}

fn print(text: &str) -> Result<ExitCode> {
    crate::system::print(text).map(|()| ExitCode::SUCCESS)
}
