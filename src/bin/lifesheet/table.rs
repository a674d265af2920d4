//! `lifesheet table`: lists the tables of a file, and writes them out clean.

use crate::progress::showing;
use lifesheet::import::{Decimal, Expansion, Scale, SelectBy, TableOptions, Tables};
use lifesheet::{Error, Result};
use std::io::{self, Write};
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
    let file = match args.file.to_str().and_then(Tables::built_in) {
        Some(built_in) => built_in,
        None => showing("Reading", |_| {
            Tables::open_with(&args.file, &args.reading.options(args.decimal))
        })?,
    };
    for note in file.notes() {
        eprintln!("note: {note}");
    }
    for skipped in file.skipped() {
        eprintln!("warning: {skipped}");
    }
    if let Some(output) = &args.output {
        if output
            .canonicalize()
            .is_ok_and(|output| args.file.canonicalize().is_ok_and(|input| input == output))
        {
            return Err(Error::invalid(format!(
                "{} is the input; choose another name for -o",
                output.display()
            )));
        }
        file.save(output)?;
        eprintln!("Wrote {}", output.display());
    }
    let mut out = io::BufWriter::new(io::stdout().lock());
    let printed = match args.json {
        true => serde_json::to_writer(&mut out, file.all())
            .map_err(io::Error::from)
            .and_then(|()| writeln!(out)),
        false => writeln!(out, "{}", file.listing()),
    };
    match printed.and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::invalid(format!("cannot print: {cause}")))
        }
        _ => Ok(ExitCode::SUCCESS),
    }
}
