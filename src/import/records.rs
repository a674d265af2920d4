//! Records of individual lives, for a mortality study.

use super::cell::{Cell, Row};
use super::file::{Source, hold, locate};
use super::parse::{DateOrder, DateStyle, Decimal, Words, date_in, number_in};
use super::policies::years_between;
use crate::error::{Error, Result};
use crate::estimation::{Observation, Study};
use jiff::civil::Date;
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

/// The rows from which the header and the style of numbers and dates are learnt.
const LOOK_AHEAD: usize = 2000;
const HEADER_DEPTH: usize = 30;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    EntryAge,
    ExitAge,
    Birth,
    Entry,
    Exit,
    Cause,
    Count,
}

/// Our name of each column, and its headers run together.
const ROLES: [(Role, &str, &str); 7] = [
    (
        Role::EntryAge,
        "entry_age",
        "entryage|ageatentry|agein|startage|ageatstart|issueage|ageatissue",
    ),
    (Role::ExitAge, "exit_age", "exitage|ageatexit|ageout|endage|ageatend"),
    (Role::Birth, "birth_date", "birthdate|dateofbirth|dob|born|birth"),
    (
        Role::Entry,
        "entry_date",
        "entrydate|dateofentry|entry|startdate|issuedate|dateofissue|entered",
    ),
    (Role::Exit, "exit_date", "exitdate|dateofexit|exit|enddate|terminationdate"),
    (
        Role::Cause,
        "cause",
        "cause|causeofexit|exitcause|reason|exitreason|reasonforexit|status|event|decrement|died|death",
    ),
    (Role::Count, "count", "count|lives|numberoflives|policycount|weight"),
];
/// Each cause that needs no naming, with the words for it. The empty one is no exit at all.
const CAUSES: [(&str, &str); 5] = [
    ("", "in force|inforce|if|active|alive|censored|survived|end of study|end|none|no|false|0"),
    ("death", "death|dead|died|deceased"),
    ("withdrawal", "withdrawal|withdrawn|withdrew|lapse|lapsed|surrender|surrendered"),
    ("retirement", "retirement|retired"),
    ("disability", "disability|disabled"),
];

/// What a file of records does not say for itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StudyOptions {
    /// The sheet to read, where several hold records.
    pub sheet: Option<String>,
    /// The header of a column by which to split the study.
    pub group_by: Option<String>,
    /// Causes of exit, as the file writes them, beyond death, withdrawal, retirement and disability.
    pub causes: Vec<String>,
    /// Observation of dated records starts no earlier than this.
    pub from: Option<Date>,
    /// It ends no later than this, and a record without a date of exit runs to it.
    pub until: Option<Date>,
    /// Whether the day or the month comes first, where the dates do not show it.
    pub date_order: Option<DateOrder>,
    /// Our name of a column, and the file's header for it.
    pub columns: Vec<(String, String)>,
}

impl Study {
    /// Reads records from a workbook or a text file. Each has `entry_age` and `exit_age`, or else
    /// `birth_date`, `entry_date` and `exit_date`; and a `cause`, blank for a life still observed.
    /// A faulty row is left out, and listed in [`Study::left_out`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &StudyOptions::default())
    }

    /// Reads them with options.
    pub fn open_with(path: impl AsRef<Path>, options: &StudyOptions) -> Result<Self> {
        let (path, mut source) = (path.as_ref(), Source::open(&path)?);
        if let Some((ours, _)) =
            options.columns.iter().find(|(ours, _)| ROLES.iter().all(|(_, name, _)| name != ours))
        {
            return Err(Error::unknown("column of records", ours, ROLES.map(|(_, name, _)| name)));
        }
        let sheet = records_sheet(&mut source, options).map_err(|error| locate(path, "", error))?;
        let (from_1904, notes) = (source.counts_from_1904(), source.notes());
        let located = |error| locate(path, &sheet, error);
        let mut rest = source.rows(&sheet).map_err(located)?;
        let top = hold(&mut rest, LOOK_AHEAD).map_err(located)?;
        let (mut reader, start) = Reader::of(&top, options, from_1904).map_err(located)?;
        let (mut observations, mut left_out) = (Vec::new(), Vec::new());
        for row in top.into_iter().skip(start).map(Ok).chain(rest) {
            match reader.read(&row.map_err(located)?) {
                Ok(observation) => observations.extend(observation),
                Err(error) => left_out.push(located(error)),
            }
        }
        match left_out.first() {
            Some(error) if observations.is_empty() => Err(error.clone()),
            _ => Ok(Self { observations: observations.into(), left_out, notes }),
        }
    }
}

fn records_sheet(source: &mut Source, options: &StudyOptions) -> Result<String> {
    if let Some(name) = &options.sheet {
        return source
            .sheet_named(name)
            .ok_or_else(|| Error::unknown("sheet", name, source.sheets()));
    }
    let mut found = Vec::new();
    for sheet in source.sheets().to_vec() {
        found.extend(header(&source.top(&sheet, HEADER_DEPTH)?.rows, options).map(|_| sheet));
    }
    match &found[..] {
        [only] => Ok(only.clone()),
        [] => Err(no_header()),
        _ => Err(Error::ambiguous(format!(
            "the sheets `{}` all hold records; choose one as the option `sheet`",
            found.join("`, `")
        ))),
    }
}

fn no_header() -> Error {
    Error::invalid(
        "found no records; expected the headers `cause` and either `entry_age` and `exit_age`, or `birth_date`, `entry_date` and `exit_date`",
    )
}

/// The place of the header among the rows, and the column of each role.
fn header(rows: &[Row], options: &StudyOptions) -> Option<(usize, [Option<u32>; ROLES.len()])> {
    rows.iter().take(HEADER_DEPTH).enumerate().find_map(|(place, row)| {
        let columns = ROLES.map(|(_, name, headers)| {
            match options.columns.iter().find(|(ours, _)| ours == name) {
                Some((_, theirs)) => column_named(row, theirs),
                None => headers.split('|').find_map(|header| column_named(row, header)),
            }
        });
        let has = |roles: &[Role]| roles.iter().all(|role| columns[*role as usize].is_some());
        let has_ages =
            has(&[Role::EntryAge, Role::ExitAge]) || has(&[Role::Birth, Role::Entry, Role::Exit]);
        (has_ages && has(&[Role::Cause])).then_some((place, columns))
    })
}

fn column_named(row: &Row, header: &str) -> Option<u32> {
    let wanted = Words::of(header).joined();
    row.cells
        .iter()
        .find(|(_, cell)| cell.text().is_some_and(|text| Words::of(text).joined() == wanted))
        .map(|(column, _)| *column)
}

struct Reader<'a> {
    options: &'a StudyOptions,
    columns: [Option<u32>; ROLES.len()],
    group: Option<u32>,
    /// Whether the cause's header asks only if the life died, so that 1 and `yes` are deaths.
    is_death_flag: bool,
    decimal: Option<Decimal>,
    dates: DateStyle,
    causes: HashMap<String, Option<Arc<str>>>,
    groups: HashMap<String, Arc<str>>,
}

impl<'a> Reader<'a> {
    /// With the place of the first record among the rows.
    fn of(top: &[Row], options: &'a StudyOptions, from_1904: bool) -> Result<(Self, usize)> {
        let (place, columns) = header(top, options).ok_or_else(no_header)?;
        let headers = || top[place].cells.iter().map(|(_, cell)| cell.label());
        let group = options.group_by.as_ref().map(|name| {
            column_named(&top[place], name).ok_or_else(|| Error::unknown("column", name, headers()))
        });
        let cells = |roles: &'static [Role]| {
            top[place + 1..].iter().flat_map(move |row| {
                roles.iter().filter_map(move |role| Some(row.get(columns[*role as usize]?)))
            })
        };
        let mut orders =
            cells(&[Role::Birth, Role::Entry, Role::Exit]).filter_map(DateOrder::shown_by);
        let shown = orders.next().filter(|first| orders.all(|order| order == *first));
        let cause =
            columns[Role::Cause as usize].map(|column| Words::of(&top[place].get(column).label()));
        let reader = Self {
            options,
            columns,
            group: group.transpose()?,
            is_death_flag: cause.is_some_and(|header| header.is("died|death|event")),
            decimal: Decimal::shown_by(cells(&[Role::EntryAge, Role::ExitAge, Role::Count])),
            dates: DateStyle { order: options.date_order.or(shown), from_1904 },
            causes: HashMap::new(),
            groups: HashMap::new(),
        };
        Ok((reader, place + 1))
    }

    /// `None` for a row that holds no record, or one outside the period of observation.
    fn read(&mut self, row: &Row) -> Result<Option<Observation>> {
        let column = |role: Role| self.columns[role as usize];
        let cell = |role: Role| column(role).map_or(&Cell::Empty, |column| row.get(column));
        let at = |role: Role| {
            move |error: Error| {
                column(role).iter().fold(error, |error, column| error.at_cell(row.address(*column)))
            }
        };
        let is_remark = matches!(&row.cells[..], [(_, Cell::Text(text))] if text.split_whitespace().count() > 3);
        if is_remark || ROLES.iter().all(|(role, ..)| cell(*role).is_blank()) {
            return Ok(None);
        }
        // No age runs to thousands, so 40.125 has a decimal point unless the sheet shows otherwise.
        let number = |role: Role| {
            number_in(cell(role), self.decimal.or((role != Role::Count).then_some(Decimal::Point)))
                .map_err(at(role))
        };
        let date = |role: Role| date_in(cell(role), self.dates).map_err(at(role));
        let (mut observation, is_cut_short, exit_role) =
            if column(Role::EntryAge).and(column(Role::ExitAge)).is_some() {
                (
                    Observation::new(number(Role::EntryAge)?, number(Role::ExitAge)?),
                    false,
                    Role::ExitAge,
                )
            } else {
                let (born, entered) = (date(Role::Birth)?, date(Role::Entry)?);
                let left = self
                    .options
                    .until
                    .filter(|_| cell(Role::Exit).is_blank())
                    .map_or_else(|| date(Role::Exit), |until| Ok(until.max(entered)))?;
                if entered < born {
                    return Err(at(Role::Entry)(Error::invalid(format!(
                        "the entry on {entered} is before the birth on {born}"
                    ))));
                }
                if left < entered {
                    return Err(at(Role::Exit)(Error::invalid(format!(
                        "the exit on {left} is before the entry on {entered}"
                    ))));
                }
                let (from, until) = (
                    self.options.from.map_or(entered, |from| from.max(entered)),
                    self.options.until.map_or(left, |until| until.min(left)),
                );
                if until < from {
                    return Ok(None);
                }
                (
                    Observation::new(years_between(born, from), years_between(born, until)),
                    until < left,
                    Role::Exit,
                )
            };
        if !cell(Role::Count).is_blank() {
            observation.count = number(Role::Count)?;
        }
        observation.check().map_err(at(exit_role))?;
        let written = cell(Role::Cause).label();
        let cause = match self.causes.get(&written) {
            Some(known) if !cell(Role::Cause).is_broken() => known.clone(),
            _ => self.cause(cell(Role::Cause)).map_err(at(Role::Cause))?,
        };
        if cause.is_some() && cell(exit_role).is_blank() {
            return Err(at(exit_role)(Error::invalid(format!(
                "the life left by `{written}`, but has no date of exit"
            ))));
        }
        observation.cause = cause.clone().filter(|_| !is_cut_short);
        self.causes.entry(written).or_insert(cause);
        observation.group = self.group.map(|column| {
            self.groups
                .entry(row.get(column).label())
                .or_insert_with_key(|name| name.as_str().into())
                .clone()
        });
        Ok(Some(observation))
    }

    fn cause(&self, cell: &Cell) -> Result<Option<Arc<str>>> {
        let words = Words::of(&cell.label());
        let own =
            self.options.causes.iter().find(|cause| Words::of(cause) == words).map(String::as_str);
        let usual = CAUSES.iter().find(|(_, spellings)| words.is(spellings)).map(|(name, _)| *name);
        let flagged = (self.is_death_flag && words.is("1|yes|true")).then_some("death");
        match own.or(usual).or(flagged) {
            _ if cell.is_broken() => Err(Error::invalid(cell.unexpected("a cause of exit"))),
            _ if cell.is_blank() => Ok(None),
            Some(name) => Ok((!name.is_empty()).then(|| name.into())),
            None => {
                let known = CAUSES[1..]
                    .iter()
                    .map(|(name, _)| *name)
                    .chain(self.options.causes.iter().map(String::as_str));
                Err(Error::unknown("cause of exit", &cell.label(), known))
            }
        }
    }
}
