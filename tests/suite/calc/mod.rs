//! `lifesheet calc`, as its users run it.

mod bad_input;
mod expenses;
mod flags;
mod large;
mod libreoffice;
mod own_sheets;
mod portfolios;
mod round_trip;
mod second_basis;
mod two_lives;
mod versions;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A scratch folder in which the command runs.
pub struct Desk(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// One row of a CSV output, by header.
pub type Row = HashMap<String, String>;

pub const RESULTS: [&str; 3] = ["single_premium", "net_premium", "reserve"];

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With the sample workbook as `sample.xlsx`.
    pub fn with_sample() -> Self {
        let desk = Self::new();
        lifesheet::calc::save_sample(desk.path("sample.xlsx")).unwrap();
        desk
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    pub fn put(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    /// Runs `calc` with arguments separated by spaces.
    pub fn calc(&self, arguments: &str) -> Run {
        self.calc_with(arguments.split(' '))
    }

    pub fn calc_with(
        &self,
        arguments: impl IntoIterator<Item = impl AsRef<std::ffi::OsStr>>,
    ) -> Run {
        self.command("calc", arguments)
    }

    /// Runs any command, with arguments separated by spaces.
    pub fn run(&self, line: &str) -> Run {
        let mut words = line.split_whitespace();
        self.command(words.next().unwrap(), words)
    }

    /// Writes a workbook whose sheets are lines of cells, separated by `|`.
    pub fn put_book(&self, name: &str, sheets: &[(&str, &str)]) {
        let mut book = rust_xlsxwriter::Workbook::new();
        for (name, text) in sheets {
            let sheet = book.add_worksheet().set_name(*name).unwrap();
            for (row, line) in (0..).zip(text.lines()) {
                for (column, cell) in (0..).zip(line.split('|')) {
                    match cell.parse::<f64>() {
                        Ok(number) => sheet.write(row, column, number).unwrap(),
                        Err(_) => sheet.write(row, column, cell).unwrap(),
                    };
                }
            }
        }
        book.save(self.path(name)).unwrap();
    }

    fn command(
        &self,
        name: &str,
        arguments: impl IntoIterator<Item = impl AsRef<std::ffi::OsStr>>,
    ) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lifesheet"));
        let output = command.current_dir(self.folder()).arg(name).args(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// The rows that `calc` gives for these arguments.
    pub fn rows(&self, arguments: &str) -> Vec<Row> {
        std::fs::remove_file(self.path("rows.csv")).ok();
        let run = self.calc(&format!("{arguments} -o rows.csv"));
        let rows = csv::Reader::from_path(self.path("rows.csv"));
        rows.unwrap_or_else(|_| panic!("{}", run.err)).deserialize().map(Result::unwrap).collect()
    }
}

impl Run {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.err);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.err.contains(words), "`{words}` is not in: {}", self.err);
        self
    }

    #[track_caller]
    pub fn never_says(self, words: &str) -> Self {
        assert!(!self.err.contains(words), "`{words}` is in: {}", self.err);
        self
    }

    #[track_caller]
    pub fn fails_saying(self, words: &str) -> Self {
        assert_eq!(self.status, 1, "{}{}", self.out, self.err);
        assert!(self.err.contains(words), "`{words}` is not in: {}", self.err);
        self
    }
}

/// The headers of a row's results, with the gross ones if it has them.
pub fn results_of(row: &Row) -> impl Iterator<Item = &'static str> {
    RESULTS
        .into_iter()
        .chain(["gross_premium", "gross_reserve"])
        .filter(|header| row.contains_key(*header))
}

pub fn number(row: &Row, header: &str) -> f64 {
    row[header].parse().unwrap_or_else(|_| panic!("no `{header}` in {row:?}"))
}

#[track_caller]
pub fn assert_same_results(found: &[Row], expected: &[Row]) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert_eq!(found["problem"].is_empty(), expected["problem"].is_empty(), "{found:?}");
        for header in results_of(expected).filter(|_| expected["problem"].is_empty()) {
            let (a, b) = (number(found, header), number(expected, header));
            assert!(
                (a - b).abs() <= 1e-12 * number(expected, "single_premium").max(1.0),
                "{found:?} and {expected:?}"
            );
        }
    }
}
