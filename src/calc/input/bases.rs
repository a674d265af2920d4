//! Which table serves each policy.

use super::cells::WORKING_SHEET;
use super::settings::Settings;
use crate::calc::options::Options;
use crate::error::advice::{PICK, TABLE};
use crate::error::{Error, Result};
use crate::host;
use crate::import::{FoundTable, Setting, Source, TableOptions, Tables};
use crate::interest::Interest;
use crate::survival::{FractionalAges, LifeTable};
use crate::valuation::Basis;
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

pub(crate) const SEXES: [&str; 2] = ["male", "female"];

/// Unknown names past this many are looked up afresh, so that bad rows cannot fill the memory.
const MOST_REMEMBERED: usize = 1000;

/// A sex or a table's name, as a policy gives it.
pub(crate) type Key = Option<Arc<str>>;

/// The bases of a run: one for each table that a policy has asked for.
pub(crate) struct Bases {
    interest: Interest,
    fractional_ages: FractionalAges,
    /// Those of the input itself.
    pub(super) own: Option<Tables>,
    /// The same without those of sheets named like our own, which may hold a user's side
    /// calculations. These decide where all of them together leave a row's table in doubt.
    pub(super) main: Option<Tables>,
    pub(super) default: DefaultTable,
    pub(super) table_for: Vec<(String, Setting)>,
    pub(super) pick: Option<String>,
    /// As they were given.
    pub(super) options: TableOptions,
    /// How a message names whatever gave the default table.
    pub(super) default_given_by: Option<String>,
    /// Whether we wrote the settings, and so gave each sex a table whether or not a row has it.
    pub(super) is_ours: bool,
    pub(super) resolved: HashMap<Key, Result<usize>>,
    /// The places in `used` that policies asked for.
    of_policies: Vec<usize>,
    pub(crate) used: Vec<UsedTable>,
    pub(crate) notes: Vec<String>,
}

pub(crate) struct UsedTable {
    pub(crate) table: LifeTable,
    pub(crate) basis: Basis,
    pub(crate) keys: Vec<Key>,
}

/// Where the table of a policy that names none comes from.
pub(super) enum DefaultTable {
    Own,
    BuiltIn(LifeTable),
    File(Tables),
}

pub(super) enum Chosen<'a> {
    Read(&'a FoundTable),
    BuiltIn(LifeTable),
}

impl Chosen<'_> {
    /// With its notes.
    fn into_table(self) -> Result<(LifeTable, Vec<String>)> {
        match self {
            Chosen::Read(found) => Ok((found.life_table()?, found.notes.clone())),
            Chosen::BuiltIn(table) => Ok((table, Vec::new())),
        }
    }
}

impl Bases {
    /// `sheets` are those of the input that may hold tables.
    pub(crate) fn new(
        source: &mut Source,
        sheets: &[String],
        settings: &Settings,
        options: &Options,
    ) -> Result<Self> {
        let own = source.tables(sheets, &options.tables)?;
        let main: Vec<String> = sheets.iter().filter(|sheet| !is_aside(sheet)).cloned().collect();
        let has_both = !main.is_empty() && main.len() < sheets.len();
        let main = has_both.then(|| source.tables(&main, &options.tables)).transpose()?;
        let mut bases = Self {
            interest: settings.interest.clone(),
            fractional_ages: settings.fractional_ages,
            own: (!own.all().is_empty() || own.faults().next().is_some()).then_some(own),
            main,
            default: DefaultTable::Own,
            table_for: settings.table_for.clone(),
            pick: options.tables.pick.clone(),
            options: options.tables.clone(),
            default_given_by: None,
            is_ours: settings.is_ours,
            resolved: HashMap::new(),
            of_policies: Vec::new(),
            used: Vec::new(),
            notes: Vec::new(),
        };
        if let Some(name) = &options.table {
            bases.table_for.retain(|(key, _)| !SEXES.contains(&key.as_str()));
            bases.choose_default(name, Path::new(name), options)?;
            bases.default_given_by = Some(TABLE.to_string());
        } else if let Some(setting) = &settings.table {
            let name = setting.text()?;
            let beside = source.path().parent().unwrap_or(Path::new("")).join(&name);
            bases.choose_default(&name, &beside, options).map_err(|error| match error.file() {
                Some(_) => error,
                None => setting.locate(error),
            })?;
            bases.default_given_by = Some(setting.locate(Error::invalid("`table`")).to_string());
            // Both choose among the input's own tables, and a flag overrides a setting.
            if options.tables.pick.is_some() && bases.pick != options.tables.pick {
                let by = bases.default_given_by.take().unwrap_or_default();
                bases.notes.push(format!("{by} was not used, as {PICK} overrides it."));
                bases.pick.clone_from(&options.tables.pick);
            }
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
            self.default = DefaultTable::BuiltIn(table);
        } else if !host::is_file(path)
            && (in_own(name) || SEXES.iter().any(|sex| in_own(&format!("{name} {sex}"))))
        {
            self.pick = Some(name.to_owned());
        } else if host::is_file(path) || path.extension().is_some() {
            let mut every = options.tables.clone();
            every.pick = None;
            self.default = DefaultTable::File(Tables::open_with(path, &every)?);
        } else {
            return Err(Error::unknown(
                "table or file",
                name,
                own_names.into_iter().chain(LifeTable::BUILT_IN),
            ));
        }
        Ok(())
    }

    pub(crate) fn has_default(&self) -> bool {
        self.own.is_some() || !matches!(self.default, DefaultTable::Own)
    }

    pub(crate) fn use_built_in(&mut self, name: &str) -> Result<()> {
        self.default = DefaultTable::BuiltIn(LifeTable::built_in(name)?);
        self.resolved.remove(&None);
        Ok(())
    }

    /// The table that has just this name, in any letter case; it is then among those used.
    pub(crate) fn table_called(&mut self, name: &str) -> Option<LifeTable> {
        let mut own = self.in_file().into_iter().chain(&self.own).flat_map(Tables::all);
        let is_known = own.any(|table| table.name.eq_ignore_ascii_case(name))
            || LifeTable::BUILT_IN.contains(&name)
            || self.table_for.iter().any(|(key, _)| key == name);
        let index = self.index(&Some(is_known.then_some(name)?.into())).ok()?;
        Some(self.used[index].table.clone())
    }

    /// The table that a cell means by this name, if it is the workbook's or a built-in one.
    pub(crate) fn table_named(&self, name: &str) -> Option<LifeTable> {
        Some(self.find(Some(name)).and_then(Chosen::into_table).ok()?.0)
    }

    /// The table of a policy that names none.
    pub(crate) fn default_table(&self) -> Option<LifeTable> {
        Some(self.find(None).and_then(Chosen::into_table).ok()?.0)
    }

    /// Forgets what has been asked for so far, so that only the rows and cells count as users.
    pub(crate) fn begin_rows(&mut self) {
        self.resolved.clear();
    }

    /// Records which tables the rows took, before any cell asks for more.
    pub(crate) fn end_rows(&mut self) {
        self.of_policies = self.resolved.values().flatten().copied().collect();
    }

    pub(crate) fn of_policies(&self) -> Vec<&UsedTable> {
        let places = (0..self.used.len()).filter(|place| self.of_policies.contains(place));
        places.map(|place| &self.used[place]).collect()
    }

    pub(super) fn in_file(&self) -> Option<&Tables> {
        if let DefaultTable::File(tables) = &self.default { Some(tables) } else { None }
    }

    pub(super) fn assigned_to(&self, key: &str) -> Option<&Setting> {
        let name = Setting::name_for(key);
        self.table_for.iter().find(|(known, _)| *known == name).map(|(_, setting)| setting)
    }

    /// The place in `used` of the basis for a policy with this sex or table's name.
    pub(crate) fn index(&mut self, key: &Key) -> Result<usize> {
        if let Some(known) = self.resolved.get(key) {
            return known.clone();
        }
        let found = self.find(key.as_deref()).and_then(Chosen::into_table);
        let index = found.map(|(table, notes)| self.keep(table, notes, key));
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
            self.used.push(UsedTable {
                basis: Basis::new(&table, &self.interest),
                table,
                keys: Vec::new(),
            });
            self.used.len() - 1
        });
        if !self.used[index].keys.contains(key) {
            self.used[index].keys.push(key.clone());
        }
        index
    }

    pub(super) fn find(&self, key: Option<&str>) -> Result<Chosen<'_>> {
        match (key.and_then(|key| self.assigned_to(key)), key) {
            (Some(setting), _) => {
                self.named(&setting.text()?).map_err(|error| match error.file() {
                    Some(_) => error,
                    None => setting.locate(error),
                })
            }
            (_, Some(name)) if !SEXES.contains(&name) => self.named(name),
            (_, sex) => self.by_sex(sex),
        }
    }

    fn named(&self, name: &str) -> Result<Chosen<'_>> {
        let picks: Vec<_> =
            self.in_file().into_iter().chain(&self.own).map(|tables| tables.pick(name)).collect();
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
            (Some(found), ..) | (None, Err(_), Some(found)) => Ok(Chosen::Read(found)),
            (None, Ok(table), _) => Ok(Chosen::BuiltIn(table)),
            (None, Err(unknown), None) => {
                Err(picks.into_iter().find_map(Result::err).unwrap_or(unknown))
            }
        }
    }

    fn by_sex(&self, sex: Option<&str>) -> Result<Chosen<'_>> {
        let tables = match (&self.default, &self.own) {
            (DefaultTable::BuiltIn(table), _) => return Ok(Chosen::BuiltIn(table.clone())),
            (DefaultTable::File(tables), _) | (DefaultTable::Own, Some(tables)) => tables,
            (DefaultTable::Own, None) => {
                return Err(Error::invalid(format!(
                    "no life table is given; name a file, or gerber, sult or sssm, with {TABLE}, \
                     or add a table sheet to the workbook"
                )));
            }
        };
        let main = self.main.as_ref().filter(|_| self.in_file().is_none());
        let found = self
            .among(tables, sex)
            .or_else(|doubt| main.and_then(|main| self.among(main, sex).ok()).ok_or(doubt));
        found.map(Chosen::Read)
    }

    fn among<'a>(&self, tables: &'a Tables, sex: Option<&str>) -> Result<&'a FoundTable> {
        // A single table serves every sex.
        let single = self.pick.as_ref().map_or_else(|| tables.only(), |pick| tables.pick(pick));
        match (single, sex, &self.pick) {
            (Err(_), Some(sex), Some(pick)) => tables.pick(&format!("{pick} {sex}")),
            (Err(_), Some(sex), None) => tables.pick(sex),
            (single, ..) => single,
        }
    }
}

pub(super) fn is_aside(sheet: &str) -> bool {
    sheet.eq_ignore_ascii_case("Summary") || sheet.starts_with(WORKING_SHEET)
}
