//! The options that had no effect on the tables that were read.

use super::found::{FoundTable, Scale, TableKind};
use super::options::{Expansion, TableOptions};
use crate::error::advice::{DECIMAL, EXPAND, PICK, SCALE, SELECT_BY};

impl TableOptions {
    /// A sentence for each option that none of these tables took. They are those that came from a
    /// file, and so there are none for a built-in table.
    #[doc(hidden)]
    pub fn unused_by(&self, read: &[&FoundTable]) -> Vec<String> {
        // Named one by one, so that a new option cannot be forgotten.
        let Self { pick, select_by, scale, decimal, expand } = self;
        let has = |kind| read.iter().any(|table| table.kind == kind);
        let is_scaled_by = |given: Scale| {
            let is_printed_so = |scale: Scale| scale.power() == given.power();
            read.iter().any(|table| table.scale != Scale::Survivors && is_printed_so(table.scale))
        };
        let no_file = "no table of a file is in use";
        let options = [
            (PICK, pick.is_some() && read.is_empty(), no_file),
            (DECIMAL, decimal.is_some() && read.is_empty(), no_file),
            (
                SELECT_BY,
                select_by.is_some() && !has(TableKind::Select),
                "no table in use is select",
            ),
            (
                SCALE,
                scale.is_some_and(|scale| !is_scaled_by(scale)),
                "the tables in use give survivors, or fix their own scale",
            ),
            (
                EXPAND,
                *expand != Expansion::default() && !has(TableKind::Abridged),
                "no table in use is abridged",
            ),
        ];
        let unused = options.into_iter().filter(|(_, is_unused, _)| *is_unused);
        let sentence = |(flag, _, reason)| {
            format!("{flag} was not used, as {}", if read.is_empty() { no_file } else { reason })
        };
        unused.map(sentence).collect()
    }
}
