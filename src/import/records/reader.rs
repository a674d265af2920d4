//! From one row to one observation.

use super::StudyOptions;
use super::header::{Header, column_named, unknown_column};
use super::vocabulary::{CAUSES, DEATH_FLAGS, ROLES, Role, YES};
use crate::error::advice::{self, UNTIL};
use crate::error::{Error, Result};
use crate::estimation::Observation;
use crate::import::cell::{Cell, Row};
use crate::import::file::Source;
use crate::import::parse::{DateStyle, Decimal, Words, date_in, number_in};
use crate::import::policies::years_between;
use jiff::civil::Date;
use std::collections::HashMap;
use std::sync::Arc;

/// Why a row is left out.
pub(super) struct Fault {
    /// Completes "… records with".
    pub(super) reason: &'static str,
    pub(super) error: Error,
}

pub(super) struct Reader<'a> {
    options: &'a StudyOptions,
    pub(super) header: Header,
    /// What was assumed in reading the file.
    pub(super) notes: Vec<String>,
    group: Option<u32>,
    /// Whether the cause's header asks only if the life died, so that 1 and `yes` are deaths.
    is_death_flag: bool,
    decimal: Option<Decimal>,
    dates: DateStyle,
    causes: HashMap<String, Option<Arc<str>>>,
    groups: HashMap<String, Arc<str>>,
}

/// What the reader must know of the file.
pub(super) struct Origin {
    is_text: bool,
    from_1904: bool,
    notes: Vec<String>,
}

impl Origin {
    pub(super) fn of(source: &Source) -> Self {
        Self {
            is_text: source.is_text(),
            from_1904: source.counts_from_1904(),
            notes: source.notes(),
        }
    }
}

impl<'a> Reader<'a> {
    pub(super) fn of(top: &[Row], options: &'a StudyOptions, origin: Origin) -> Result<Self> {
        let header = Header::of(top, options)?;
        let (headers, body) = (&top[header.place], &top[header.place + 1..]);
        let group = options.group_by.as_ref().map(|name| {
            column_named(headers, name).ok_or_else(|| unknown_column(headers, name, "column"))
        });
        let cells = |roles: &[Role]| -> Vec<&Cell> {
            let columns = roles.iter().filter_map(|role| header.column(*role));
            columns.flat_map(|column| body.iter().map(move |row| row.get(column))).collect()
        };
        let mut notes = origin.notes;
        let mut dates = DateStyle { order: options.date_order, from_1904: origin.from_1904 };
        notes.extend(dates.learn(&cells(&[Role::Birth, Role::Entry, Role::Exit]), origin.is_text)?);
        let numbers = cells(&[Role::EntryAge, Role::ExitAge, Role::Count]);
        let cause = header.column(Role::Cause).map(|at| Words::of(&headers.get(at).label()));
        Ok(Self {
            options,
            notes,
            group: group.transpose()?,
            is_death_flag: cause.is_some_and(|header| header.is(DEATH_FLAGS)),
            decimal: options.decimal.or_else(|| Decimal::shown_by(numbers.into_iter())),
            dates,
            causes: HashMap::new(),
            groups: HashMap::new(),
            header,
        })
    }

    /// `None` for a row that holds no record, or one outside the period of observation.
    pub(super) fn read(&mut self, row: &Row) -> Result<Option<Observation>, Fault> {
        let is_remark = match &row.cells[..] {
            [(_, Cell::Text(text))] => text.split_whitespace().count() > 3,
            _ => false,
        };
        if is_remark || ROLES.iter().all(|(role, ..)| self.cell(row, *role).is_blank()) {
            return Ok(None);
        }
        let (mut observation, exit, is_cut_short) = if self.header.column(Role::Exit).is_some() {
            let Some((observation, is_cut_short)) = self.dated(row)? else { return Ok(None) };
            (observation, Role::Exit, is_cut_short)
        } else {
            let (entry, exit) =
                (self.number(row, Role::EntryAge)?, self.number(row, Role::ExitAge)?);
            (Observation::new(entry, exit), Role::ExitAge, false)
        };
        if !self.cell(row, Role::Count).is_blank() {
            observation.count = self.number(row, Role::Count)?;
        }
        observation
            .check()
            .map_err(|error| self.fault(row, exit, "an impossible figure", error))?;
        let cause = self.cause(row)?;
        if cause.is_some() && self.cell(row, exit).is_blank() {
            return Err(self.undated_exit(row));
        }
        observation.cause = cause.filter(|_| !is_cut_short);
        observation.group = self.group.map(|column| {
            let known = self.groups.entry(row.get(column).label());
            known.or_insert_with_key(|name| name.as_str().into()).clone()
        });
        Ok(Some(observation))
    }

    /// The ages within the period, and whether that ends before the exit.
    fn dated(&mut self, row: &Row) -> Result<Option<(Observation, bool)>, Fault> {
        let (born, entered) = (self.date(row, Role::Birth)?, self.date(row, Role::Entry)?);
        let left = match (self.cell(row, Role::Exit).is_blank(), self.options.until) {
            (false, _) => self.date(row, Role::Exit)?,
            (true, Some(until)) => until.max(entered),
            (true, None) if self.cause(row)?.is_some() => return Err(self.undated_exit(row)),
            (true, None) => {
                let error = Error::invalid(format!(
                    "the life is still in force; give the date on which the study ends with {UNTIL}"
                ));
                return Err(self.fault(row, Role::Exit, "no date of exit", error));
            }
        };
        let out_of_order =
            |role, message| self.fault(row, role, "dates out of order", Error::invalid(message));
        if entered < born {
            let message = format!("the entry on {entered} is before the birth on {born}");
            return Err(out_of_order(Role::Entry, message));
        }
        if left < entered {
            let message = format!("the exit on {left} is before the entry on {entered}");
            return Err(out_of_order(Role::Exit, message));
        }
        let from = self.options.from.map_or(entered, |from| from.max(entered));
        let until = self.options.until.map_or(left, |until| until.min(left));
        let observed = || Observation::new(years_between(born, from), years_between(born, until));
        Ok((from <= until).then(|| (observed(), until < left)))
    }

    fn undated_exit(&self, row: &Row) -> Fault {
        let written = self.cell(row, Role::Cause).label();
        let error =
            Error::invalid(format!("the life left by `{written}`, but has no date of exit"));
        self.fault(row, Role::Exit, "an exit that has no date", error)
    }

    fn cell<'r>(&self, row: &'r Row, role: Role) -> &'r Cell {
        self.header.column(role).map_or(&Cell::Empty, |column| row.get(column))
    }

    fn fault(&self, row: &Row, role: Role, reason: &'static str, error: Error) -> Fault {
        match self.header.column(role) {
            Some(column) => Fault { reason, error: error.at_cell(row.address(column)) },
            None => Fault { reason, error },
        }
    }

    fn number(&self, row: &Row, role: Role) -> Result<f64, Fault> {
        // No age runs to thousands, so 40.125 has a decimal point unless the sheet shows otherwise.
        let decimal = self.decimal.or((role != Role::Count).then_some(Decimal::Point));
        number_in(self.cell(row, role), decimal)
            .map_err(|error| self.fault(row, role, "a number that cannot be read", error))
    }

    fn date(&self, row: &Row, role: Role) -> Result<Date, Fault> {
        date_in(self.cell(row, role), self.dates)
            .map_err(|error| self.fault(row, role, "a date that cannot be read", error))
    }

    fn cause(&mut self, row: &Row) -> Result<Option<Arc<str>>, Fault> {
        let cell = self.cell(row, Role::Cause);
        let written = cell.label();
        if let Some(known) = self.causes.get(&written).filter(|_| !cell.is_broken()) {
            return Ok(known.clone());
        }
        let cause = self.cause_in(cell);
        let cause =
            cause.map_err(|error| self.fault(row, Role::Cause, "an unknown cause", error))?;
        self.causes.insert(written, cause.clone());
        Ok(cause)
    }

    fn cause_in(&self, cell: &Cell) -> Result<Option<Arc<str>>> {
        let words = Words::of(&cell.label());
        let own = || self.options.causes.iter().map(String::as_str);
        let usual = CAUSES.iter().find(|(_, spellings)| words.is(spellings)).map(|(name, _)| *name);
        let flagged = (self.is_death_flag && words.is(YES)).then_some("death");
        match own().find(|cause| Words::of(cause) == words).or(usual).or(flagged) {
            _ if cell.is_broken() => Err(Error::invalid(cell.unexpected("a cause of exit"))),
            _ if cell.is_blank() => Ok(None),
            Some(name) => Ok((!name.is_empty()).then(|| name.into())),
            None => {
                let known = CAUSES[1..].iter().map(|(name, _)| *name).chain(own());
                let unknown = Error::unknown("cause of exit", &cell.label(), known);
                Err(Error::invalid(format!("{unknown}, or list your own in {}", advice::CAUSES)))
            }
        }
    }
}
