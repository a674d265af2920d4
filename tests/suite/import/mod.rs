//! Reading tables and policy sheets.

mod command;
mod corpus;
mod faults;
mod files;
mod fuzzed;
mod layouts;
mod policies;
mod random_layouts;
mod saved_ways;
mod select;
mod xtbml;

use lifesheet::import::{FoundTable, TableOptions, Tables};
use rust_xlsxwriter::{Workbook, Worksheet};
use std::path::{Path, PathBuf};
use tempfile::TempDir;

/// A file in a folder of its own, which goes when it does.
struct Scratch {
    path: PathBuf,
    _folder: TempDir,
}

impl Scratch {
    fn new(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        Self { path, _folder: folder }
    }

    fn workbook(fill: impl FnOnce(&mut Worksheet)) -> Self {
        let mut workbook = Workbook::new();
        fill(workbook.add_worksheet());
        Self::new("book.xlsx", workbook.save_to_buffer().unwrap())
    }
}

impl AsRef<Path> for Scratch {
    fn as_ref(&self) -> &Path {
        &self.path
    }
}

/// Writes lines of cells separated by `|`, with the first at `corner`. What reads as a number is
/// one.
fn put(sheet: &mut Worksheet, corner: (u32, u16), lines: &str) {
    for (row, line) in (corner.0..).zip(lines.lines()) {
        for (column, field) in
            (corner.1..).zip(line.split('|')).filter(|(_, field)| !field.is_empty())
        {
            match field.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, field).unwrap(),
            };
        }
    }
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/import").join(name)
}

fn read_with(text: &str, options: &TableOptions) -> lifesheet::Result<Tables> {
    Tables::open_with(Scratch::new("table.csv", text), options)
}

#[track_caller]
fn read(text: &str) -> Tables {
    read_with(text, &TableOptions::default()).unwrap()
}

#[track_caller]
fn refusal(text: &str) -> lifesheet::Error {
    read_with(text, &TableOptions::default()).unwrap_err()
}

/// The known table: Makeham mortality to six decimals, `weight` times as heavy.
fn q(age: u32, weight: f64) -> f64 {
    let force = weight * (0.0005 + 0.000_03 * 1.1_f64.powi(age as i32));
    ((1.0 - (-force).exp()) * 1e6).round() / 1e6
}

fn l(age: u32, weight: f64) -> f64 {
    (0..age).fold(100_000.0, |alive, age| alive * (1.0 - q(age, weight)))
}

/// A line for each age.
fn lines(ages: impl IntoIterator<Item = u32>, line: impl Fn(u32) -> String) -> String {
    ages.into_iter().map(|age| line(age) + "\n").collect()
}

fn by_age(table: &FoundTable) -> Vec<(u32, f64)> {
    let rates = table.rates.iter().filter(|rate| rate.duration.is_none());
    rates.map(|rate| (rate.age.unwrap(), rate.value)).collect()
}

#[track_caller]
fn assert_known(table: &FoundTable, ages: std::ops::RangeInclusive<u32>, weight: f64) {
    let found = by_age(table);
    assert_eq!(
        found.iter().map(|(age, _)| *age).collect::<Vec<_>>(),
        ages.collect::<Vec<_>>(),
        "{table}"
    );
    for (age, value) in found {
        assert!((value - q(age, weight)).abs() < 1e-12, "{value} at age {age} of {table}");
    }
}

#[track_caller]
fn assert_says(text: impl ToString, words: &str) {
    let text = text.to_string();
    assert!(text.contains(words), "expected `{words}` in: {text}");
}
