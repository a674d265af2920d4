//! The flags, settings and sheets that give a table or say how to read one, and that no row or cell
//! had a use for.

use super::bases::{Bases, Chosen, DefaultTable, SEXES, is_aside};
use super::settings::TABLE_FOR;
use crate::error::Error;
use crate::error::advice::{PICK, TABLE};
use crate::import::{FoundTable, Setting, Tables};

impl Bases {
    /// A warning for each. Call it once the rows and the cells have all been calculated.
    pub(crate) fn unused(&self, has_policies: bool) -> Vec<String> {
        [self.unused_options(has_policies), self.unused_assignments(), self.unused_sheets()]
            .concat()
    }

    /// The same without `table_for_`, of which one policy can use few.
    pub(crate) fn unused_options(&self, has_policies: bool) -> Vec<String> {
        let read = self.tables_read();
        let mut options = self.options.clone();
        // It is the policies' decimal mark too.
        options.decimal.take_if(|_| has_policies);
        let mut unused = options.unused_by(&read);

        let is_built_in = matches!(self.default, DefaultTable::BuiltIn(_));
        let has_picked = self.is_default_used() && !is_built_in && self.pick == options.pick;
        if options.pick.is_some() && !read.is_empty() && !has_picked {
            unused.push(format!("{PICK} was not used, as each table is chosen by its name"));
        }
        unused
    }

    /// A note if no policy took the default table. Call it before any cell is calculated.
    pub(crate) fn note_on_default(&self) -> Option<String> {
        let by = self.default_given_by.as_ref()?;
        // We write `table` for the cells too.
        let is_our_own = self.is_ours && *by != TABLE.to_string();
        let is_used = self.is_default_used() || any_among(&self.tables_read(), self.in_file());
        (!is_used && !is_our_own && !self.of_policies().is_empty())
            .then(|| format!("{by} was not used for any policy, as each has a table of its own."))
    }

    fn is_default_used(&self) -> bool {
        let takes_default = |key: &str| SEXES.contains(&key) && self.assigned_to(key).is_none();
        self.keys().any(|key| key.is_none_or(takes_default))
    }

    fn unused_assignments(&self) -> Vec<String> {
        let is_used = |name: &str| {
            let is_our_own = self.is_ours && SEXES.contains(&name);
            is_our_own || self.keys().flatten().any(|key| Setting::name_for(key) == name)
        };
        let warning = |(name, setting): &(String, Setting)| {
            let message = format!(
                "`{TABLE_FOR}{name}` was not used, as no policy has `{name}` as its sex or table"
            );
            setting.locate(Error::invalid(message)).to_string()
        };
        self.table_for.iter().filter(|(name, _)| !is_used(name)).map(warning).collect()
    }

    /// Those that were set aside in order to settle which table is meant.
    fn unused_sheets(&self) -> Vec<String> {
        if !any_among(&self.tables_read(), self.main.as_ref()) {
            return Vec::new();
        }
        let warning = |table: &FoundTable| {
            let sheet = table.sheet.as_ref().filter(|sheet| is_aside(sheet))?;
            Some(format!(
                "the table `{}` on the sheet `{sheet}` serves only where it is named; {PICK} \
                 chooses it",
                table.name
            ))
        };
        self.own.iter().flat_map(Tables::all).filter_map(warning).collect()
    }

    fn keys(&self) -> impl Iterator<Item = Option<&str>> {
        self.resolved.keys().map(Option::as_deref)
    }

    /// The tables in use that are not built in.
    fn tables_read(&self) -> Vec<&FoundTable> {
        let read_for = |key| match self.find(key) {
            Ok(Chosen::Read(found)) => Some(found),
            _ => None,
        };
        self.keys().filter_map(read_for).collect()
    }
}

fn any_among(read: &[&FoundTable], file: Option<&Tables>) -> bool {
    let is_read = |table: &FoundTable| read.iter().any(|found| std::ptr::eq(*found, table));
    file.is_some_and(|file| file.all().iter().any(is_read))
}
