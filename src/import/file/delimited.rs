//! Text files: finding the separator, and reading the records.

use super::{Rows, aligned, damaged, limits};
use crate::error::{Error, Result, ensure};
use crate::import::cell::{CUT_SHORT, Cell, Row};
use crate::import::parse::{Numeral, is_date_in_words};
use std::io::{self, Read};

/// In order of preference: a comma may also be part of a number.
const SEPARATORS: [u8; 4] = [b'\t', b';', b'|', b','];

/// Put after the text, to learn whether its last line ended and its last quote was closed.
const END_MARK: &str = "\u{1a}\u{1a}";

pub(crate) enum Dialect {
    Separated(u8),
    /// By tabs, with the keys of a row packed into its first field and separated by commas.
    Packed,
    Aligned(aligned::Columns),
}

impl Dialect {
    /// The reading of the sample that gives the most numbers and the most even records.
    pub(crate) fn of(sample: &str) -> Self {
        let first = sample.lines().next().unwrap_or_default().trim_matches('"');
        if let Some(&[separator]) = first.strip_prefix("sep=").map(str::as_bytes) {
            return Self::Separated(separator);
        }
        let fit_with = |separator: u8| {
            let records = reader(sample.as_bytes(), separator).into_records().take(400).flatten();
            Fit::of(records.map(|record| record.iter().map(str::to_owned).collect()))
        };
        let (separator, best) = SEPARATORS
            .into_iter()
            .rev()
            .map(|separator| (separator, fit_with(separator)))
            .max_by_key(|(_, fit)| fit.numbers + fit.even_records)
            .unwrap_or((b',', Fit::default()));
        let words = |line: &str| line.split_whitespace().map(str::to_owned).collect();
        let spaced =
            Fit::of(sample.lines().filter(|line| !line.trim().is_empty()).take(400).map(words));
        let is_everywhere = separator != b',' && 5 * best.even_records >= 4 * spaced.even_records;
        let is_clean =
            best.even_records > 1 && (is_everywhere || 5 * best.numbers >= 3 * best.fields);
        if !is_clean
            && 2 * spaced.numbers > 3 * best.numbers
            && 2 * spaced.even_records > best.even_records
        {
            return Self::Aligned(aligned::Columns::of(sample));
        }
        let keys = |line: &str| {
            line.split_once('\t').map(|(first, _)| {
                first.split(',').filter(|key| !key.is_empty() && !key.contains(' ')).count()
            })
        };
        if separator == b'\t'
            && keys(first) > Some(2)
            && sample.lines().take(20).all(|line| keys(line) == keys(first))
        {
            return Self::Packed;
        }
        Self::Separated(separator)
    }

    pub(crate) fn separator(&self) -> Option<u8> {
        if let Self::Separated(separator) = self { Some(*separator) } else { None }
    }

    pub(crate) fn rows<'a>(&'a self, text: impl Read + Send + 'a) -> Rows<'a> {
        let text =
            Metered { text: text.chain(END_MARK.as_bytes()).chain(&b"\n"[..]), since_record: 0 };
        let reader = match self {
            Self::Separated(separator) => reader(text, *separator),
            Self::Packed => reader(text, b'\t'),
            Self::Aligned(_) => csv::ReaderBuilder::new()
                .has_headers(false)
                .flexible(true)
                // No UTF-8 holds this byte, so each line is one field.
                .delimiter(0xFF)
                .quoting(false)
                .from_reader(text),
        };
        let mut records = Records {
            dialect: self,
            reader,
            record: csv::StringRecord::new(),
            next: 0,
            widths: [0; 2],
        };
        let mut failed = false;
        Box::new(std::iter::from_fn(move || {
            let row = if failed { None } else { records.next_row().transpose() };
            failed = matches!(row, Some(Err(_)));
            row
        }))
    }
}

fn reader<R: Read>(text: R, separator: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text)
}

#[derive(Default)]
struct Fit {
    fields: usize,
    numbers: usize,
    /// Records of the commonest width above 1.
    even_records: usize,
}

impl Fit {
    fn of(records: impl Iterator<Item = Vec<String>>) -> Self {
        // `005` is what a wrong cut leaves of `0,005`.
        let is_number = |field: &&str| {
            Numeral::read(field).is_some() && !matches!(field.as_bytes(), [b'0', b'0'..=b'9', ..])
        };
        let mut fit = Self::default();
        let mut widths = Vec::new();
        for record in records.filter(|record| record.len() > 1) {
            let fields = record.iter().map(|field| field.trim()).filter(|field| !field.is_empty());
            fit.fields += fields.clone().count();
            // Cut at its spaces, `4 Mar 1950` would seem to give numbers where whole it gave none.
            fit.numbers +=
                fields.filter(|field| is_number(field) || is_date_in_words(field)).count();
            widths.push(record.len());
        }
        fit.even_records = crate::import::commonest(widths).map_or(0, |(_, count)| count);
        fit
    }
}

/// Fails once a single record passes the limit, as one does after a stray quote.
struct Metered<R> {
    text: R,
    since_record: usize,
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.since_record > limits::RECORD_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let count = self.text.read(out)?;
        self.since_record += count;
        Ok(count)
    }
}

struct Records<'a, R> {
    dialect: &'a Dialect,
    reader: csv::Reader<Metered<R>>,
    record: csv::StringRecord,
    /// The index of the next row, as a spreadsheet would count: blank lines too.
    next: u32,
    /// Of the last two records.
    widths: [usize; 2],
}

impl<R: Read> Records<'_, R> {
    fn next_row(&mut self) -> Result<Option<Row>> {
        loop {
            let line = self.reader.position().line();
            self.reader.get_mut().since_record = 0;
            match self.reader.read_record(&mut self.record) {
                Ok(true) => {}
                Ok(false) => return Ok(None),
                Err(_) if self.reader.get_ref().since_record > limits::RECORD_BYTES => {
                    return Err(Error::invalid(format!(
                        "row {} is longer than the limit of 4 MiB; is a quote left open?",
                        self.next + 1
                    )));
                }
                Err(cause) => return Err(damaged(cause)),
            }
            let text = self.record.as_slice();
            let lines = self.reader.position().line() - line;
            let within = if lines > 1 { text.matches('\n').count() as u64 } else { 0 };
            let index = self.next.saturating_add(lines.saturating_sub(within + 1) as u32);
            self.next = index.saturating_add(1);
            ensure!(
                !text.strip_suffix('\n').is_some_and(|text| text.ends_with(END_MARK)),
                "a quote opened in row {} is never closed; the file may be truncated",
                self.next
            );
            ensure!(
                self.record.len() <= limits::COLUMNS,
                "row {} has more than 16,384 fields",
                self.next
            );
            let cells = self.cells();
            if !cells.is_empty() {
                return Ok(Some(Row { index, cells }));
            }
        }
    }

    fn cells(&mut self) -> Vec<(u32, Cell)> {
        let unended = self.record.as_slice().ends_with(END_MARK);
        let fields = self
            .record
            .iter()
            .map(|field| if unended { field.trim_end_matches('\u{1a}') } else { field });
        let mut cells = Vec::with_capacity(self.record.len());
        let mut keep = |(column, field): (u32, &str)| {
            if !field.trim_start().is_empty() {
                cells.push((column, cell(field)));
            }
        };
        match self.dialect {
            Dialect::Separated(_) => (0..).zip(fields).for_each(keep),
            Dialect::Packed => {
                let unpacked = fields
                    .enumerate()
                    .flat_map(|(index, field)| field.splitn(if index == 0 { 64 } else { 1 }, ','));
                (0..).zip(unpacked).for_each(keep);
            }
            Dialect::Aligned(columns) => {
                fields
                    .flat_map(|line| columns.split(line))
                    .for_each(|(column, field)| keep((column, &field)));
            }
        }
        let width = self.record.len();
        let [before, last] = self.widths;
        let is_cut_short = unended && before == last && width < last;
        if is_cut_short && cells.iter().any(|(_, cell)| matches!(cell, Cell::Number(_))) {
            for column in width..last {
                cells.push((column as u32, Cell::Error(CUT_SHORT.into())));
            }
        }
        self.widths = [last, width];
        cells
    }
}

/// Only a plain whole number is typed here: it reads the same in every country and prints back as
/// it was. `007` and `1.10` stay text until their column is known.
pub(crate) fn cell(field: &str) -> Cell {
    const ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    match field.as_bytes() {
        digits @ ([b'0'] | [b'1'..=b'9', ..])
            if digits.len() < 16 && digits.iter().all(u8::is_ascii_digit) =>
        {
            Cell::Number(
                digits.iter().fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0')) as f64
            )
        }
        [b'#', ..] if ERRORS.contains(&field) => Cell::Error(field.to_owned()),
        _ => Cell::Text(field.to_owned()),
    }
}
