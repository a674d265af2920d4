//! The input file, with all but its policies read.

use super::bases::Bases;
use super::cells::{CELLS_SHEET, TypedCells};
use super::settings::{BASIS_SHEET, Settings};
use crate::calc::options::Options;
use crate::error::advice::{INTEREST, SHEET};
use crate::error::{Error, Result};
use crate::host;
use crate::import::Source;
use std::path::Path;

pub(crate) struct Input {
    pub(crate) source: Source,
    pub(crate) settings: Settings,
    pub(crate) bases: Bases,
    pub(crate) cells: Option<TypedCells>,
    /// `None` only where there are cells.
    pub(crate) policy_sheet: Option<String>,
}

impl Input {
    pub(crate) fn read(path: &Path, options: &Options) -> Result<Self> {
        let mut source = Source::open(path)?;
        let mut settings = Settings::read(&mut source, options)?;
        let cells = TypedCells::read(&mut source)?;
        protect_named_files(path, &settings, cells.as_ref());
        let mut others = sheets_of_data(&mut source)?;
        let found = source.policy_sheet(&settings.policies)?;
        let policy_sheet = match cells {
            Some(_) => found.filter(|sheet| others.contains(sheet)),
            // Where no sheet looks right, reading the first says which column it lacks.
            None => Some(found.or_else(|| source.sheets().first().cloned()).unwrap_or_default()),
        };
        if policy_sheet.is_some() && !settings.is_interest_given {
            let message = format!(
                "no interest rate is given; give {}, or set `interest` on a sheet named Basis",
                INTEREST.set_to("5%", "0.05")
            );
            return Err(source.locate("", Error::invalid(message)));
        }
        others.retain(|sheet| Some(sheet) != policy_sheet.as_ref());
        if let (Some(valued), None) = (&policy_sheet, &settings.policies.sheet) {
            for sheet in &others {
                if source.lists_policies(sheet, &settings.policies)? {
                    settings.warnings.push(format!(
                        "the sheet `{sheet}` holds policies too, but only those of `{valued}` \
                         were valued; {SHEET} chooses another"
                    ));
                }
            }
        }
        let bases = Bases::new(&mut source, &others, &settings, options)?;
        Ok(Self { source, settings, bases, cells, policy_sheet })
    }
}

/// The sheets that may hold policies or tables.
fn sheets_of_data(source: &mut Source) -> Result<Vec<String>> {
    let reserved = [BASIS_SHEET, CELLS_SHEET].map(|name| source.sheet_named(name));
    let mut sheets = source.sheets().to_vec();
    // Nothing is derived in a file of one sheet, and a large one is slow to look into.
    if sheets.len() == 1 && reserved.iter().all(Option::is_none) {
        return Ok(sheets);
    }
    sheets.retain(|sheet| !reserved.iter().flatten().any(|name| name == sheet));
    let mut of_data = Vec::new();
    for sheet in sheets {
        if !source.is_derived(&sheet)? {
            of_data.push(sheet);
        }
    }
    Ok(of_data)
}

/// A file that a setting or a cell names is an input, even if this run has no need to read it.
fn protect_named_files(input: &Path, settings: &Settings, cells: Option<&TypedCells>) {
    let tables = settings.table.iter().chain(settings.table_for.iter().map(|(_, table)| table));
    let of_settings = tables.map(|table| input.with_file_name(table.value.label()));
    let of_cells = cells.into_iter().flat_map(TypedCells::files_named);
    of_settings.chain(of_cells).for_each(|file| host::protect(&file));
}
