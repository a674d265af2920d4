//! Records of individual lives, for a mortality study.

mod header;
mod reader;
mod vocabulary;

use super::file::{Source, hold, locate};
use super::parse::{DateOrder, Decimal};
use crate::error::advice::SHEET;
use crate::error::{Error, Result, ensure};
use crate::estimation::Study;
use header::Header;
use jiff::civil::Date;
use reader::{Fault, Origin, Reader};
use std::path::Path;
use vocabulary::ROLES;

/// The rows from which the header and the style of numbers and dates are learnt.
const LOOK_AHEAD: usize = 2000;

/// What a file of records does not say for itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StudyOptions {
    /// The sheet to read, where several hold records.
    pub sheet: Option<String>,
    /// The header of a column by which to split the study.
    pub group_by: Option<String>,
    /// Causes of exit, as the file writes them, beyond death, withdrawal, retirement,
    /// disability and other.
    pub causes: Vec<String>,
    /// Observation of dated records starts no earlier than this.
    pub from: Option<Date>,
    /// It ends no later than this, and a record without a date of exit runs to it.
    pub until: Option<Date>,
    /// Whether the day or the month comes first, where the dates do not show it.
    pub date_order: Option<DateOrder>,
    /// The decimal mark of numbers stored as text, where they do not show it.
    pub decimal: Option<Decimal>,
    /// Our name of a column, and the file's header for it.
    pub columns: Vec<(String, String)>,
}

impl Study {
    /// Reads records from a workbook or a text file. Each has `entry_age` and `exit_age`, or else
    /// `birth_date`, `entry_date` and `exit_date`; and a `cause`, blank for a life still observed.
    /// A faulty row is left out, and listed in [`Study::left_out`].
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is too large, no sheet or more than one has those headers, or
    /// some rows are faulty and none gives a record.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &StudyOptions::default())
    }

    /// Reads them with options.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open), and if the options name a sheet or a column that does not exist,
    /// or a period that ends before it starts or for which the records have no dates.
    pub fn open_with(path: impl AsRef<Path>, options: &StudyOptions) -> Result<Self> {
        let path = path.as_ref();
        let mut source = Source::open(path)?;
        options.check()?;
        let sheet = records_sheet(&mut source, options).map_err(|error| locate(path, "", error))?;
        let origin = Origin::of(&source);
        let located = |error| locate(path, &sheet, error);
        let mut rest = source.rows(&sheet).map_err(located)?;
        let top = hold(&mut rest, LOOK_AHEAD).map_err(located)?;
        let mut reader = Reader::of(&top, options, origin).map_err(located)?;
        let (mut observations, mut faults) = (Vec::new(), Vec::new());
        for row in top.into_iter().skip(reader.header.place + 1).map(Ok).chain(rest) {
            match reader.read(&row.map_err(located)?) {
                Ok(observation) => observations.extend(observation),
                Err(fault) => faults.push(Fault { error: located(fault.error), ..fault }),
            }
        }
        if let Some(fault) = faults.first().filter(|_| observations.is_empty()) {
            return Err(fault.error.clone());
        }
        Ok(Self {
            warnings: warning_of(&faults, observations.len()).into_iter().collect(),
            left_out: faults.into_iter().map(|fault| fault.error).collect(),
            notes: reader.notes,
            group_by: options.group_by.clone(),
            ..Self::of(observations.into())
        })
    }
}

impl StudyOptions {
    fn check(&self) -> Result<()> {
        let names = ROLES.map(|(_, name, _)| name);
        for (place, (ours, _)) in self.columns.iter().enumerate() {
            if !names.contains(&ours.as_str()) {
                return Err(Error::unknown("column of records", ours, names));
            }
            let mut earlier = self.columns[..place].iter();
            ensure!(earlier.all(|(known, _)| known != ours), "two headers are given for `{ours}`");
        }
        if let (Some(from), Some(until)) = (self.from, self.until) {
            ensure!(from <= until, "the study ends on {until}, before it starts on {from}");
        }
        Ok(())
    }
}

/// How many records were left out, and for each reason the first of them, with what to do.
fn warning_of(faults: &[Fault], kept: usize) -> Option<String> {
    let mut reasons: Vec<(&Fault, usize)> = Vec::new();
    for fault in faults {
        match reasons.iter_mut().find(|(first, _)| first.reason == fault.reason) {
            Some((_, count)) => *count += 1,
            None => reasons.push((fault, 1)),
        }
    }
    let describe = |(first, count): &(&Fault, usize)| {
        let which = if *count > 1 { "the first " } else { "" };
        format!("{count} with {} ({which}in {})", first.reason, first.error)
    };
    let reasons: Vec<String> = reasons.iter().map(describe).collect();
    (!faults.is_empty()).then(|| {
        format!(
            "Records left out: {}. The results rest on the other {kept}, and may be far off until \
             these are put right: {}.",
            faults.len(),
            reasons.join("; ")
        )
    })
}

/// The one sheet that holds records. If none does, the likeliest, so that reading it says why not.
fn records_sheet(source: &mut Source, options: &StudyOptions) -> Result<String> {
    if let Some(name) = &options.sheet {
        return source
            .sheet_named(name)
            .ok_or_else(|| Error::unknown("sheet", name, source.sheets()));
    }
    let mut headers = Vec::new();
    for sheet in source.sheets().to_vec() {
        let top = source.top(&sheet, header::DEPTH)?;
        headers.extend(Header::nearest(&top.rows, options).map(|header| (sheet, header)));
    }
    let whole = headers.iter().filter(|(_, header)| header.is_whole());
    match &whole.map(|(sheet, _)| sheet.as_str()).collect::<Vec<_>>()[..] {
        [only] => Ok((*only).to_owned()),
        [] => {
            let likeliest = headers.iter().rev().max_by_key(|(_, header)| header.count());
            let sheet = likeliest.map(|(sheet, _)| sheet).or(source.sheets().first());
            Ok(sheet.cloned().unwrap_or_default())
        }
        several => Err(Error::ambiguous(format!(
            "the sheets `{}` all hold records; choose one with {SHEET}",
            several.join("`, `")
        ))),
    }
}
