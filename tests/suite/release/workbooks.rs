//! Released workbooks open whole, and each kind is still written in its released layout.

use super::compare::{Kept, require};
use super::layout::{Layout, Workbook};
use super::{Release, Scratch, assert_kept};
use lifesheet::cells::{Files, Sheet};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Recording {
    /// Its name in `workbooks/`, and the name under which its writer saves it.
    file: String,
    written_by: Writer,
    /// Whether `calc`, given this workbook, writes it again.
    is_read_back: bool,
    layout: Layout,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Writer {
    Command(Vec<String>),
    Formulas(Vec<String>),
}

impl Writer {
    fn write(&self, scratch: &Scratch) -> Kept {
        match self {
            Self::Command(arguments) => {
                let output = scratch.run(arguments);
                require(output.status.success(), || String::from_utf8_lossy(&output.stderr).into())
            }
            Self::Formulas(statements) => {
                let mut sheet = Sheet::new(Files::reading_and_writing(scratch.folder()));
                for statement in statements {
                    let cell = sheet.enter(statement).cell;
                    sheet.value(cell).map_err(|error| error.to_string())?;
                }
                Ok(())
            }
        }
    }
}

impl Recording {
    fn kept_by(&self, writer: &Writer, release: &Release) -> Kept {
        let scratch = release.scratch();
        writer.write(&scratch)?;
        let today = Workbook::read(&scratch.path(&self.file));
        let outcome = self.layout.kept(&released(release, &self.file), &today);
        outcome.map_err(|fault| format!("{}: {fault}", self.file))
    }

    fn reader(&self) -> Writer {
        let input = format!("workbooks/{}", self.file);
        Writer::Command(vec!["calc".into(), input, "-o".into(), self.file.clone()])
    }
}

fn released(release: &Release, file: &str) -> Workbook {
    Workbook::read(&release.folder.join("workbooks").join(file))
}

#[test]
fn each_kind_is_written_in_its_released_layout() {
    assert_kept(|release| {
        let books = release.records::<Recording>("workbooks.jsonl");
        books.iter().filter_map(|book| book.kept_by(&book.written_by, release).err()).collect()
    });
}

/// The tables of the other kinds are read back by recorded command lines.
#[test]
fn released_outputs_of_calc_open_whole_with_the_same_results() {
    assert_kept(|release| {
        let mut books = release.records::<Recording>("workbooks.jsonl");
        books.retain(|book| book.is_read_back);
        assert!(!books.is_empty());
        books.iter().filter_map(|book| book.kept_by(&book.reader(), release).err()).collect()
    });
}

#[test]
fn another_layout_is_noticed() {
    let release = &Release::all()[0];
    let live = released(release, "live.xlsx");
    let written_with = |flag: &str| {
        let scratch = release.scratch();
        scratch.run(&["calc", "inputs/expenses.xlsx", flag, "-o", "other.xlsx"]);
        Workbook::read(&scratch.path("other.xlsx"))
    };
    let other_rate = written_with("--interest=3%");
    let no_formulas = written_with("--values");
    let other_sheets = written_with("--table=sult");

    let results = Layout { in_place: vec!["Results!O2".into()], ..Layout::default() };
    let totals = Layout { rows: vec!["Summary!A6:F6".into()], ..Layout::default() };
    let interest = Layout { names: vec!["interest".into()], ..Layout::default() };
    let cases = [
        (&results, &other_rate, "Results!O2: "),
        (&results, &no_formulas, "no longer a formula"),
        (&totals, &other_rate, "no row of Summary"),
        (&interest, &other_rate, "`interest` was 0.04"),
        (&interest, &other_sheets, "] are now ["),
    ];
    for (layout, today, words) in cases {
        let fault = layout.kept(&live, today).unwrap_err();
        assert!(fault.contains(words), "{fault}");
    }
}
