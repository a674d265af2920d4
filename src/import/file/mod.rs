//! From bytes to a grid of cells. The format is told by the content, never by the extension.

mod aligned;
mod delimited;
mod encoding;
mod limits;
mod markup;
mod workbook;

pub(super) use markup::Element;

use super::cell::{Grid, Row};
use crate::error::{Error, Result, ensure};
use crate::host::{self, Input};
use std::io::Read;
use std::path::{Path, PathBuf};

const ENCRYPTED: &str = "the workbook is encrypted; save a copy without the password";

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::invalid(format!("the file is damaged or truncated ({cause})"))
}

/// The rows of a sheet that hold something, from the top.
pub(super) type Rows<'a> = Box<dyn Iterator<Item = Result<Row>> + Send + 'a>;

/// An open file of any format that we read.
pub(crate) struct Source {
    path: PathBuf,
    sheets: Vec<String>,
    content: Content,
}

enum Content {
    Workbook(Box<workbook::Workbook>),
    Text(Input, encoding::Detected, delimited::Dialect),
    /// An HTML page or an XML spreadsheet, which some systems give the extension xls.
    Grids(Vec<Grid>),
    Xtbml(Element),
}

impl Source {
    pub(crate) fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (sheets, content) =
            Self::recognise(path).map_err(|error| error.in_file(path.display()))?;
        Ok(Self { path: path.to_owned(), sheets, content })
    }

    fn recognise(path: &Path) -> Result<(Vec<String>, Content)> {
        let unreadable = |cause| Error::io("read", path, cause);
        let file = host::open(path)?;
        let open = || file.reread().map_err(unreadable);
        let mut start = Vec::new();
        open()?.take(8).read_to_end(&mut start).map_err(unreadable)?;
        let workbook = match start[..] {
            [b'P', b'K', 3 | 5, ..] => Some(workbook::Workbook::zipped(open()?)?),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Some(workbook::Workbook::compound(open()?)?),
            [b'%', b'P', b'D', b'F', ..] => {
                return Err(Error::invalid("expected a sheet, found a PDF file"));
            }
            [0x1F, 0x8B, ..] => {
                return Err(Error::invalid("the file is packed with gzip; unpack it first"));
            }
            _ => None,
        };
        if let Some(workbook) = workbook {
            return Ok((workbook.sheets(), Content::Workbook(Box::new(workbook))));
        }

        let encoding = encoding::detect(open()?)?;
        let mut sample = Vec::new();
        encoding.decode(open()?).take(1 << 17).read_to_end(&mut sample).map_err(unreadable)?;
        let sample = String::from_utf8_lossy(&sample);
        ensure!(!sample.trim().is_empty(), "the file is empty");
        ensure!(
            sample.matches('\0').count() <= sample.len() / 100,
            "the file is neither a workbook (xlsx, xlsm, xlsb, xls, ods) nor text"
        );
        if !markup::starts(&sample) {
            return Ok((
                vec![String::new()],
                Content::Text(file, encoding, delimited::Dialect::of(&sample)),
            ));
        }
        limits::check_size("the file", file.size().map_err(unreadable)?, limits::MARKUP_BYTES)?;
        let mut text = String::new();
        encoding.decode(open()?).read_to_string(&mut text).map_err(unreadable)?;
        Ok(match markup::read(&text)? {
            markup::Document::Xtbml(root) => (vec![String::new()], Content::Xtbml(root)),
            markup::Document::Sheets(sheets) => {
                let (names, grids) = sheets.into_iter().unzip();
                (names, Content::Grids(grids))
            }
        })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The names of the worksheets. A file without sheets has one, with an empty name.
    pub(crate) fn sheets(&self) -> &[String] {
        &self.sheets
    }

    /// The sheet of this name, whatever its letter case.
    pub(crate) fn sheet_named(&self, name: &str) -> Option<String> {
        self.sheets.iter().find(|sheet| sheet.trim().to_lowercase() == name.to_lowercase()).cloned()
    }

    /// Names this file and `sheet` in an error.
    pub(crate) fn locate(&self, sheet: &str, error: Error) -> Error {
        locate(&self.path, sheet, error)
    }

    /// What was guessed in order to read the file.
    pub(crate) fn notes(&self) -> Vec<String> {
        match &self.content {
            Content::Text(_, encoding, _) => encoding.note().into_iter().collect(),
            _ => Vec::new(),
        }
    }

    /// A whole sheet.
    pub(crate) fn grid(&mut self, sheet: &str) -> Result<Grid> {
        self.top(sheet, usize::MAX)
    }

    /// The first `count` rows that hold something.
    pub(super) fn top(&mut self, sheet: &str, count: usize) -> Result<Grid> {
        let rows = self.rows(sheet).and_then(|mut rows| hold(&mut rows, count));
        Ok(Grid { rows: rows.map_err(|error| self.locate(sheet, error))? })
    }

    /// A sheet, a row at a time. Errors do not yet name the file.
    pub(super) fn rows(&mut self, sheet: &str) -> Result<Rows<'_>> {
        let Some(index) = self.sheets.iter().position(|name| name == sheet) else {
            return Err(Error::unknown("sheet", sheet, &self.sheets));
        };
        match &mut self.content {
            Content::Workbook(workbook) => workbook.rows(sheet),
            Content::Text(file, encoding, dialect) => {
                let file = file.reread().map_err(|cause| Error::io("read", &self.path, cause))?;
                Ok(dialect.rows(encoding.decode(file)))
            }
            Content::Grids(grids) => Ok(Box::new(grids[index].rows.iter().cloned().map(Ok))),
            Content::Xtbml(_) => Ok(Box::new(std::iter::empty())),
        }
    }

    /// Roughly how many rows a sheet has, where that can be told without reading it.
    pub(super) fn expected_rows(&mut self, sheet: &str) -> Option<u64> {
        match &mut self.content {
            Content::Workbook(workbook) => workbook.declared_rows(sheet),
            Content::Text(file, ..) => {
                let mut sample = Vec::new();
                file.reread().ok()?.take(1 << 18).read_to_end(&mut sample).ok()?;
                let lines = sample.iter().filter(|byte| **byte == b'\n').count() as u64;
                file.size().ok()?.saturating_mul(lines).checked_div(sample.len() as u64)
            }
            _ => None,
        }
    }

    pub(super) fn xtbml(&self) -> Option<&Element> {
        if let Content::Xtbml(root) = &self.content { Some(root) } else { None }
    }

    /// The separator of a delimited text file.
    pub(super) fn separator(&self) -> Option<u8> {
        if let Content::Text(.., dialect) = &self.content { dialect.separator() } else { None }
    }

    /// Whether the file is text, whose cells have no types.
    pub(super) fn is_text(&self) -> bool {
        matches!(self.content, Content::Text(..))
    }

    /// Whether day numbers count from 1904.
    pub(crate) fn counts_from_1904(&self) -> bool {
        matches!(&self.content, Content::Workbook(workbook) if workbook.counts_from_1904())
    }
}

pub(super) fn locate(path: &Path, sheet: &str, error: Error) -> Error {
    let error = error.in_file(path.display());
    if sheet.is_empty() { error } else { error.in_sheet(sheet) }
}

/// Takes up to `count` rows into memory, within the limits.
pub(super) fn hold(rows: &mut Rows<'_>, count: usize) -> Result<Vec<Row>> {
    let mut budget = limits::Budget::default();
    rows.take(count).map(|row| row.and_then(|row| budget.spend(&row).map(|()| row))).collect()
}
