//! Finding the tables in a file.
//!
//! `blocks` finds runs of ages, `headings` the words above them, and `frames` undoes long form,
//! stacking and page breaks. `select` and `columns` then give the columns their roles, from the
//! `vocabulary` and the `evidence` of the numbers. No rule knows a file or a publisher.

mod age;
mod blocks;
mod columns;
mod context;
mod declared;
mod decrements;
mod evidence;
mod found;
mod frames;
mod headings;
mod improvement;
mod life_table;
mod naming;
mod options;
mod own;
mod roles;
mod scan;
mod select;
mod series;
mod sheet;
mod unused;
mod vocabulary;
mod xtbml;

pub use found::{FoundTable, Rate, Scale, TableKind};
pub use options::{Expansion, SelectBy, TableOptions};

use super::parse::Words;
use super::policies::heads_policies;
use super::{PolicyOptions, Sex, Source};
use crate::error::advice::PICK;
use crate::error::{Error, Result};
use std::path::Path;

/// Every table of a file.
///
/// ```no_run
/// use lifesheet::import::Tables;
///
/// let file = Tables::open("national_life_tables.xlsx")?;
/// for table in file.all() {
///     println!("{}: {}", table.name, table.kind);
/// }
/// let men = file.pick("2017-2019 males")?.life_table()?;
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Tables {
    file: String,
    tables: Vec<FoundTable>,
    /// Tables that could not be read, as a name and a sheet with the reason.
    refused: Vec<(FoundTable, Error)>,
    skipped: Vec<Error>,
    notes: Vec<String>,
}

impl Tables {
    /// Reads a workbook, a text file or an XTbML file.
    ///
    /// # Errors
    ///
    /// If the file is missing, damaged, encrypted or too large, or no table in it can be read.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &TableOptions::default())
    }

    /// Reads it with options. With a `pick`, only that table is kept.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open), and as [`pick`](Self::pick) if the options pick a table.
    pub fn open_with(path: impl AsRef<Path>, options: &TableOptions) -> Result<Self> {
        let mut source = Source::open(path)?;
        let sheets = source.sheets().to_vec();
        let found = source.tables(&sheets, options)?;
        match &options.pick {
            _ if found.tables.is_empty() && found.refused.len() <= 1 => Err(found.why_none()),
            Some(name) => Ok(Self {
                tables: vec![found.pick(name)?.clone()],
                refused: Vec::new(),
                skipped: Vec::new(),
                ..found
            }),
            None if found.tables.is_empty() => Err(found.why_none()),
            None => Ok(found),
        }
    }

    /// The tables that were read, in the file's order.
    pub fn all(&self) -> &[FoundTable] {
        &self.tables
    }

    /// Every guess that was made, once, with the tables that it is about.
    pub fn notes(&self) -> Vec<String> {
        let all =
            self.tables.iter().flat_map(|table| table.notes.iter().map(|note| (note, &table.name)));
        let line = |(note, tables): (&String, Vec<(_, &String)>)| match tables.len() {
            count if count == self.tables.len() => note.clone(),
            1 => format!("`{}`: {note}", tables[0].1),
            count => format!("`{}` and {} more: {note}", tables[0].1, count - 1),
        };
        self.notes
            .iter()
            .cloned()
            .chain(frames::group_by(all, |(note, _)| *note).into_iter().map(line))
            .collect()
    }

    /// Why each block that looked like a table gave none.
    pub fn skipped(&self) -> impl Iterator<Item = &Error> {
        let mut last = None;
        self.faults().chain(&self.skipped).filter(move |error| last.replace(*error) != Some(*error))
    }

    /// The faults of the tables that were recognised but could not be read.
    pub(crate) fn faults(&self) -> impl Iterator<Item = &Error> {
        self.refused.iter().map(|(_, error)| error)
    }

    /// The table of this name; or the only one with these words in its name, its sheet or its sex;
    /// or the one at this place in the list, counted from 1.
    ///
    /// # Errors
    ///
    /// If the name matches no table, several tables, or one that could not be read.
    pub fn pick(&self, name: &str) -> Result<&FoundTable> {
        let wanted = Words::of(name);
        let sex = Sex::named(&wanted, false).filter(|_| wanted.iter().count() == 1);
        let words = |table: &FoundTable| {
            let (sheet, sex) =
                (table.sheet.as_deref().unwrap_or(""), table.sex.map_or("", Sex::name));
            Words::of(&format!("{} {sheet} {sex}", table.name))
        };
        let numbered = name
            .trim()
            .parse::<usize>()
            .ok()
            .and_then(|number| self.tables.get(number.checked_sub(1)?));
        let tests: [&dyn Fn(&FoundTable) -> bool; 7] = [
            &|table| table.name == name,
            &|table| Words::of(&table.name) == wanted,
            &|table| numbered.is_some_and(|numbered| std::ptr::eq(numbered, table)),
            &|table| table.sheet.as_ref().is_some_and(|sheet| Words::of(sheet) == wanted),
            &|table| sex.is_some() && table.sex == sex,
            &|table| !wanted.as_str().is_empty() && words(table).has(wanted.as_str()),
            &|table| wanted.iter().count() > 0 && wanted.iter().all(|word| words(table).has(word)),
        ];
        // Beside its improvement scale, `male` means the men's mortality.
        let lead = format!("`{name}` fits");
        let found = tests.iter().find_map(|test| {
            self.single(&|table| test(table) && table.is_mortality(), &lead)
                .or_else(|| self.single(test, &lead))
        });
        found.unwrap_or_else(|| {
            Err(Error::unknown("table", name, self.tables.iter().map(|table| &table.name))
                .in_file(&self.file))
        })
    }

    /// The file's one table of mortality, or an error that lists them if there are several.
    ///
    /// # Errors
    ///
    /// If the file has several tables of mortality, or none and several of other kinds. A table
    /// that could not be read counts as one of mortality, and gives its fault if it is the only
    /// one.
    pub fn only(&self) -> Result<&FoundTable> {
        let found = self
            .single(&FoundTable::is_mortality, "the file holds")
            .or_else(|| self.single(&|_| true, "the file holds"));
        found.unwrap_or_else(|| Err(self.why_none()))
    }

    /// A table that could not be read counts too, so that its neighbour is never chosen by
    /// mistake.
    fn single(
        &self,
        test: &dyn Fn(&FoundTable) -> bool,
        lead: &str,
    ) -> Option<Result<&FoundTable>> {
        let all = self
            .tables
            .iter()
            .map(|table| (table, None))
            .chain(self.refused.iter().map(|(table, error)| (table, Some(error))));
        let found: Vec<(&FoundTable, Option<&Error>)> =
            all.filter(|(table, _)| test(table)).collect();
        match found[..] {
            [] => None,
            [(table, None)] => Some(Ok(table)),
            [(_, Some(error))] => Some(Err(error.clone())),
            _ => {
                let names: Vec<String> =
                    found.iter().take(6).map(|(table, _)| format!("`{}`", table.name)).collect();
                let more = if found.len() > names.len() { ", …" } else { "" };
                let message = format!(
                    "{lead} {} tables ({}{more}); choose one with {PICK}",
                    found.len(),
                    names.join(", ")
                );
                Some(Err(Error::ambiguous(message).in_file(&self.file)))
            }
        }
    }

    fn why_none(&self) -> Error {
        let expected = "found no table; expected a column of whole ages with rates (q or p) or \
            survivors (l) beside it";
        match (self.refused.first(), self.skipped.first()) {
            (Some((_, error)), _) => error.clone(),
            (_, Some(error)) if error.cell().is_some() => error.clone(),
            (_, Some(error)) => {
                Error::invalid(format!("{expected} ({})", error.message())).in_file(&self.file)
            }
            _ => Error::invalid(expected).in_file(&self.file),
        }
    }
}

impl Source {
    /// The tables of these sheets, which may be none. Sheets of policies are skipped, and
    /// `options.pick` is left to the caller.
    pub(crate) fn tables(&mut self, sheets: &[String], options: &TableOptions) -> Result<Tables> {
        let (mut named, mut skipped) = (Vec::new(), Vec::new());
        if let Some(root) = self.xtbml() {
            named = xtbml::from_xml(root).tables("");
        }
        let mut is_book = false;
        let mut working = Vec::new();
        for sheet in sheets {
            if heads_policies(&self.top(sheet, 30)?.rows, &PolicyOptions::default())? {
                skipped.push(self.locate(sheet, Error::invalid("skipped a list of policies")));
                continue;
            }
            let grid = self.grid(sheet)?;
            let scan = scan::sheet(&grid, sheet, options);
            if own::title_in_book(&grid).is_some() {
                is_book = true;
            } else if own::is_working_of_book(&grid, sheet) {
                working.push(sheet);
            }
            named.extend(scan.tables);
            skipped.extend(scan.skipped.into_iter().map(|error| self.locate(sheet, error)));
        }
        if is_book {
            for sheet in working {
                named.retain(|table| table.sheet != *sheet);
                skipped.retain(|error| error.sheet() != Some(sheet));
                skipped.push(self.locate(sheet, Error::invalid("skipped a sheet of working")));
            }
        }
        naming::complete(
            &mut named,
            &self.path().file_stem().unwrap_or_default().to_string_lossy(),
        );
        let (mut tables, mut refused) = (Vec::new(), Vec::new());
        for naming::Named { name, sheet, range, sex, table, .. } in named {
            let place = |table| FoundTable {
                name,
                sheet: Some(sheet.clone()).filter(|sheet| !sheet.is_empty()),
                range,
                sex,
                expansion: options.expand,
                ..table
            };
            match table {
                Ok(mut table) => {
                    if table.kind == TableKind::Abridged {
                        table.notes.push(options.expand.note());
                    }
                    tables.push(place(table));
                }
                Err(error) => refused.push((
                    place(FoundTable::new(TableKind::Life, Vec::new())),
                    self.locate(&sheet, error),
                )),
            }
        }
        Ok(Tables {
            file: self.path().display().to_string(),
            tables,
            refused,
            skipped,
            notes: self.notes(),
        })
    }
}
