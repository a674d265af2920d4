//! `lifesheet table`: lists the tables of a file, and writes them out clean.

use crate::progress::showing;
use lifesheet::import::{Decimal, Expansion, Scale, SelectBy, TableOptions, Tables};
use lifesheet::{Error, Result};
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// A workbook, a text file or an XTbML file; or a built-in table: gerber, sult or sssm
    #[arg(value_name = "FILE|NAME")]
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// The decimal mark of numbers stored as text
    #[arg(long, value_name = "point|comma")]
    decimal: Option<Decimal>,
    /// Print the tables with all their rates as JSON
    #[arg(long)]
    json: bool,
    /// Write the tables to a workbook, one a sheet
    #[arg(short, long, value_name = "OUT.xlsx")]
    output: Option<PathBuf>,
}

/// The flags of every command that reads a table.
#[derive(clap::Args)]
pub struct Reading {
    /// Which table of the file: its name, some words of it, or its number in the list
    #[arg(long, value_name = "NAME")]
    pick: Option<String>,
    /// Whether the rows of a select table are ages at issue or attained ages
    #[arg(long, value_name = "issue|attained")]
    select_by: Option<SelectBy>,
    /// Per how many the rates are printed
    #[arg(long, value_name = "1|100|1000|100000")]
    scale: Option<Scale>,
    /// How an abridged table is expanded to single ages [default: constant-force]
    #[arg(long, value_name = "constant_force|uniform")]
    expand: Option<Expansion>,
}

impl Reading {
    pub fn options(self, decimal: Option<Decimal>) -> TableOptions {
        let mut options = TableOptions::default();
        (options.pick, options.select_by, options.scale) = (self.pick, self.select_by, self.scale);
        (options.decimal, options.expand) = (decimal, self.expand.unwrap_or_default());
        options
    }
}

pub fn run(args: Args) -> Result<ExitCode> {
    let options = args.reading.options(args.decimal);
    let built_in = args.file.to_str().and_then(Tables::built_in);
    let is_built_in = built_in.is_some();
    let file = match built_in {
        Some(built_in) => built_in,
        None => showing("Reading", |_| Tables::open_with(&args.file, &options))?,
    };
    for note in file.notes() {
        eprintln!("note: {note}");
    }
    for skipped in file.skipped() {
        eprintln!("warning: {skipped}");
    }
    let read = if is_built_in { Vec::new() } else { file.all().iter().collect() };
    for unused in options.unused_by(&read) {
        eprintln!("warning: {unused}");
    }
    if let Some(output) = &args.output {
        file.save(output)?;
        eprintln!("Wrote {}", output.display());
    }
    let text = match args.json {
        true => {
            serde_json::to_string(file.all()).map_err(|error| Error::invalid(error.to_string()))?
        }
        false => file.listing(),
    };
    crate::system::print(text)?;
    Ok(ExitCode::SUCCESS)
}
