//! Finding the header of a file of records, and the column of each role.

use super::StudyOptions;
use super::vocabulary::{ROLES, Role};
use crate::error::advice::{self, FROM, UNTIL};
use crate::error::{Error, Result, ensure};
use crate::import::cell::Row;
use crate::import::parse::Words;

/// The header is looked for in this many filled rows.
pub(super) const DEPTH: usize = 30;

const BY_AGES: &[Role] = &[Role::EntryAge, Role::ExitAge, Role::Cause];
const BY_DATES: &[Role] = &[Role::Birth, Role::Entry, Role::Exit, Role::Cause];

pub(super) struct Header {
    /// Among the rows given.
    pub(super) place: usize,
    columns: [Option<u32>; ROLES.len()],
}

impl Header {
    /// The first row that names all the columns needed, or else the one that names the most.
    pub(super) fn nearest(rows: &[Row], options: &StudyOptions) -> Option<Self> {
        let candidates = rows.iter().take(DEPTH).enumerate().map(|(place, row)| Self {
            place,
            columns: ROLES.map(|(role, ..)| column_of(role, row, options)),
        });
        let merit = |header: &Self| if header.is_whole() { usize::MAX } else { header.count() };
        candidates.rev().max_by_key(|header| (merit(header), rows[header.place].cells.len() > 1))
    }

    /// The header by which the records are read. It keeps either the ages or the dates.
    pub(super) fn of(rows: &[Row], options: &StudyOptions) -> Result<Self> {
        let mut header = Self::nearest(rows, options).ok_or_else(|| no_records(String::new()))?;
        let row = &rows[header.place];
        for (role, name, _) in ROLES {
            if let Some(theirs) = chosen(role, options).filter(|theirs| !theirs.is_empty()) {
                let unknown =
                    || unknown_column(row, theirs, &format!("column for `{name}` headed"));
                header.column(role).ok_or_else(unknown)?;
            }
        }
        if !header.is_whole() {
            return Err(header.lack(row));
        }
        let has_period = options.from.is_some() || options.until.is_some();
        ensure!(
            !has_period || header.has(BY_DATES),
            "the records have ages and no dates, so they cannot be limited to a period; leave out \
             {FROM} and {UNTIL}"
        );
        // A bare `age` beside the dates need not be the age at entry.
        let entry_age = header.column(Role::EntryAge).map(|column| row.get(column).label());
        let is_vague = chosen(Role::EntryAge, options).is_none()
            && entry_age.is_some_and(|name| Words::of(&name).is("age|x|alter|edad|idade"));
        let is_dated = header.has(BY_DATES) && (has_period || is_vague || !header.has(BY_AGES));
        for role in if is_dated { &BY_AGES[..2] } else { &BY_DATES[..3] } {
            header.columns[*role as usize] = None;
        }
        Ok(header)
    }

    pub(super) fn column(&self, role: Role) -> Option<u32> {
        self.columns[role as usize]
    }

    pub(super) fn is_whole(&self) -> bool {
        self.has(BY_AGES) || self.has(BY_DATES)
    }

    pub(super) fn count(&self) -> usize {
        self.columns.iter().flatten().count()
    }

    fn has(&self, roles: &[Role]) -> bool {
        roles.iter().all(|role| self.column(*role).is_some())
    }

    fn lack(&self, row: &Row) -> Error {
        let missing = |roles: &'static [Role]| roles.iter().filter(|role| !self.has(&[**role]));
        let has_an_age = missing(&BY_AGES[..2]).count() < 2;
        let has_a_date = missing(&BY_DATES[..3]).count() < 3;
        let nearer = if has_an_age && !has_a_date { BY_AGES } else { BY_DATES };
        let missing: Vec<&str> = missing(nearer).map(|role| role.name()).collect();
        let found: Vec<String> = row.cells.iter().take(30).map(|(_, cell)| cell.label()).collect();
        no_records(format!(
            ". Row {} has `{}`, and nothing gives `{}`; name your own headers as in {}",
            row.index + 1,
            found.join("`, `"),
            missing.join("`, `"),
            advice::column(missing.first().unwrap_or(&"cause"), "HEADER")
        ))
    }
}

fn no_records(detail: String) -> Error {
    Error::invalid(format!(
        "found no records; expected the headers `cause` and either `entry_age` and `exit_age`, or \
         `birth_date`, `entry_date` and `exit_date`{detail}"
    ))
}

/// The user's header for a role. An empty one leaves it without a column.
fn chosen(role: Role, options: &StudyOptions) -> Option<&str> {
    let found = options.columns.iter().find(|(ours, _)| ours == role.name());
    found.map(|(_, theirs)| theirs.as_str())
}

fn column_of(role: Role, row: &Row, options: &StudyOptions) -> Option<u32> {
    if let Some(theirs) = chosen(role, options) {
        return column_named(row, theirs);
    }
    let is_taken = |column| {
        options.columns.iter().any(|(_, theirs)| column_named(row, theirs) == Some(column))
    };
    let ranked = row.cells.iter().filter_map(|(at, cell)| Some((role.rank_of(cell.text()?)?, *at)));
    ranked.filter(|(_, column)| !is_taken(*column)).min().map(|(_, column)| column)
}

pub(super) fn column_named(row: &Row, header: &str) -> Option<u32> {
    let wanted = Words::of(header).joined();
    let is_wanted = |text: &str| !header.is_empty() && Words::of(text).joined() == wanted;
    row.cells.iter().find(|(_, cell)| cell.text().is_some_and(is_wanted)).map(|(at, _)| *at)
}

pub(super) fn unknown_column(row: &Row, header: &str, what: &str) -> Error {
    Error::unknown(what, header, row.cells.iter().map(|(_, cell)| cell.label()))
}
