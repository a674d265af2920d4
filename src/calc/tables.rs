//! Which table serves each policy.

use super::settings::{self, Settings};
use super::{Options, cells};
use crate::error::{Error, Result};
use crate::import::{FoundTable, Setting, Source, Tables};
use crate::interest::Interest;
use crate::survival::{FractionalAges, LifeTable};
use crate::valuation::Basis;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(super) const SEXES: [&str; 2] = ["male", "female"];
/// Unknown names past this many are looked up afresh, so that bad rows cannot fill the memory.
const MOST_REMEMBERED: usize = 1000;

/// A sex or a table's name, as a policy gives it.
pub(super) type Key = Option<Arc<str>>;

/// The bases of a run: one for each table that a policy has asked for.
pub(super) struct Bases {
    interest: Interest,
    fractional_ages: FractionalAges,
    /// Those of the input itself.
    own: Option<Tables>,
    default: Default,
    table_for: Vec<(String, Setting)>,
    pick: Option<String>,
    resolved: HashMap<Key, Result<usize>>,
    pub(super) used: Vec<Used>,
    pub(super) notes: Vec<String>,
}

pub(super) struct Used {
    pub(super) table: LifeTable,
    pub(super) basis: Basis,
    pub(super) keys: Vec<Key>,
}

/// Where the table of a policy that names none comes from.
enum Default {
    Own,
    BuiltIn(LifeTable),
    File(PathBuf, Tables),
}

impl Bases {
    pub(super) fn new(
        source: &mut Source,
        policies: &str,
        settings: &Settings,
        options: &Options,
    ) -> Result<Self> {
        let has_cells = source.sheet_named(cells::SHEET).is_some();
        let is_reserved = |sheet: &str| {
            [settings::SHEET, "Summary", policies]
                .iter()
                .any(|name| name.eq_ignore_ascii_case(sheet))
                || (settings.is_ours && ["Totals", "Projection"].contains(&sheet))
                || (has_cells && cells::is_own_sheet(sheet))
        };
        let sheets: Vec<String> =
            source.sheets().iter().filter(|sheet| !is_reserved(sheet)).cloned().collect();
        let own = source.tables(&sheets, &options.tables)?;
        let mut bases = Self {
            interest: settings.interest.clone(),
            fractional_ages: settings.fractional_ages,
            own: (!own.all().is_empty() || own.faults().next().is_some()).then_some(own),
            default: Default::Own,
            table_for: settings.table_for.clone(),
            pick: options.tables.pick.clone(),
            resolved: HashMap::new(),
            used: Vec::new(),
            notes: Vec::new(),
        };
        if let Some(name) = &options.table {
            bases.table_for.retain(|(key, _)| !SEXES.contains(&key.as_str()));
            bases.choose_default(name, Path::new(name), options)?;
        } else if let Some(setting) = &settings.table {
            let name = setting.text()?;
            let beside = source.path().parent().unwrap_or(Path::new("")).join(&name);
            bases.choose_default(&name, &beside, options).map_err(|error| match error.file() {
                Some(_) => error,
                None => setting.locate(error),
            })?;
        }
        Ok(bases)
    }

    fn choose_default(&mut self, name: &str, path: &Path, options: &Options) -> Result<()> {
        let own = self.own.iter().flat_map(Tables::all);
        let own_names: Vec<&str> = own.map(|table| table.name.as_str()).collect();
        let in_own = |name: &str| self.own.as_ref().is_some_and(|own| own.pick(name).is_ok());
        if own_names.contains(&name) && options.table.is_none() {
            self.pick = Some(name.to_owned());
        } else if let Ok(table) = LifeTable::built_in(name) {
            self.default = Default::BuiltIn(table);
        } else if !path.is_file()
            && (in_own(name) || SEXES.iter().any(|sex| in_own(&format!("{name} {sex}"))))
        {
            self.pick = Some(name.to_owned());
        } else if path.is_file() || path.extension().is_some() {
            let mut every = options.tables.clone();
            every.pick = None;
            self.default = Default::File(path.to_owned(), Tables::open_with(path, &every)?);
        } else {
            return Err(Error::unknown(
                "table or file",
                name,
                own_names.into_iter().chain(LifeTable::BUILT_IN),
            ));
        }
        Ok(())
    }

    pub(super) fn has_default(&self) -> bool {
        self.own.is_some() || !matches!(self.default, Default::Own)
    }

    pub(super) fn use_built_in(&mut self, name: &str) -> Result<()> {
        self.default = Default::BuiltIn(LifeTable::built_in(name)?);
        self.resolved.remove(&None);
        Ok(())
    }

    /// The table that has just this name, in any letter case; it is then among those used.
    pub(super) fn table_called(&mut self, name: &str) -> Option<LifeTable> {
        let in_file =
            if let Default::File(_, tables) = &self.default { Some(tables) } else { None };
        let mut own = in_file.into_iter().chain(&self.own).flat_map(Tables::all);
        let is_known = own.any(|table| table.name.eq_ignore_ascii_case(name))
            || LifeTable::BUILT_IN.contains(&name)
            || self.table_for.iter().any(|(key, _)| key == name);
        let index = self.index(&Some(is_known.then_some(name)?.into())).ok()?;
        Some(self.used[index].table.clone())
    }

    /// The file of tables that was read, if it is not the input.
    pub(super) fn file(&self) -> Option<&Path> {
        if let Default::File(path, _) = &self.default { Some(path) } else { None }
    }

    /// The place in `used` of the basis for a policy with this sex or table's name.
    pub(super) fn index(&mut self, key: &Key) -> Result<usize> {
        if let Some(known) = self.resolved.get(key) {
            return known.clone();
        }
        let index = self.find(key.as_deref()).map(|(table, notes)| self.keep(table, notes, key));
        if index.is_ok() || self.resolved.len() < MOST_REMEMBERED {
            self.resolved.insert(key.clone(), index.clone());
        }
        index
    }

    fn keep(&mut self, table: LifeTable, notes: Vec<String>, key: &Key) -> usize {
        let namesake = self.used.iter().position(|used| used.table.name() == table.name());
        let index = self.used.iter().position(|used| {
            used.table.has_rates_of(&table)
                && namesake.is_some_and(|_| used.table.name().starts_with(table.name()))
        });
        let index = index.unwrap_or_else(|| {
            let name = format!("{} ({})", table.name(), self.used.len() + 1);
            let table = if namesake.is_some() { table.named(&name) } else { table }
                .fractional_ages(self.fractional_ages);
            self.notes
                .extend(notes.into_iter().map(|note| format!("Table `{}`: {note}.", table.name())));
            self.used.push(Used {
                basis: Basis::new(&table, &self.interest),
                table,
                keys: Vec::new(),
            });
            self.used.len() - 1
        });
        self.used[index].keys.push(key.clone());
        index
    }

    fn find(&self, key: Option<&str>) -> Result<(LifeTable, Vec<String>)> {
        let assigned = key.and_then(|key| {
            self.table_for.iter().find(|(known, _)| *known == Setting::name_for(key))
        });
        match (assigned, key) {
            (Some((_, setting)), _) => {
                self.named(&setting.text()?).map_err(|error| match error.file() {
                    Some(_) => error,
                    None => setting.locate(error),
                })
            }
            (_, Some(name)) if !SEXES.contains(&name) => self.named(name),
            (_, sex) => self.by_sex(sex),
        }
    }

    fn named(&self, name: &str) -> Result<(LifeTable, Vec<String>)> {
        let in_file =
            if let Default::File(_, tables) = &self.default { Some(tables) } else { None };
        let picks: Vec<_> =
            in_file.into_iter().chain(&self.own).map(|tables| tables.pick(name)).collect();
        let exact = picks.iter().flatten().find(|found| found.name == name);
        // `--pick 2` is the second table of a file, but a 2 in a policy's row may be any code.
        let is_numbered = |found: &FoundTable| {
            !found.name.split(|c: char| !c.is_ascii_digit()).any(|digits| digits == name)
        };
        if exact.is_none()
            && name.parse::<u32>().is_ok()
            && picks.iter().flatten().any(|found| is_numbered(found))
        {
            return Err(Error::ambiguous(format!(
                "no table is named `{name}`; say which is meant with `table_for_{name}` on the Basis sheet"
            )));
        }
        match (exact, LifeTable::built_in(name), picks.iter().flatten().next()) {
            (Some(found), ..) | (None, Err(_), Some(found)) => life_table(found),
            (None, Ok(table), _) => Ok((table, Vec::new())),
            (None, Err(unknown), None) => {
                Err(picks.into_iter().find_map(Result::err).unwrap_or(unknown))
            }
        }
    }

    fn by_sex(&self, sex: Option<&str>) -> Result<(LifeTable, Vec<String>)> {
        let tables = match (&self.default, &self.own) {
            (Default::BuiltIn(table), _) => return Ok((table.clone(), Vec::new())),
            (Default::File(_, tables), _) | (Default::Own, Some(tables)) => tables,
            (Default::Own, None) => {
                return Err(Error::invalid(
                    "no life table is given; pass --table with a file or with gerber, sult or sssm, \
                     or add a table sheet to the workbook",
                ));
            }
        };
        // A single table serves every sex.
        let single = self.pick.as_ref().map_or_else(|| tables.only(), |pick| tables.pick(pick));
        let of_sex = |sex: &str| {
            tables.pick(&self.pick.as_ref().map_or(sex.to_owned(), |pick| format!("{pick} {sex}")))
        };
        life_table(match (single, sex) {
            (Ok(found), _) => found,
            (Err(_), Some(sex)) => of_sex(sex)?,
            (Err(error), None) => return Err(error),
        })
    }
}

fn life_table(found: &FoundTable) -> Result<(LifeTable, Vec<String>)> {
    Ok((found.life_table()?, found.notes.clone()))
}
