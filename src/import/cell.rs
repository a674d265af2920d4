//! Cells, their addresses, and the sparse grid that every file format becomes.

use jiff::civil::Date;
use std::fmt;

/// What one cell of a sheet holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// Nothing.
    #[default]
    Empty,
    /// A finite number.
    Number(f64),
    /// Text, as it was typed.
    Text(String),
    /// True or false.
    Bool(bool),
    /// A date, as the spreadsheet shows it.
    Date(Date),
    /// An error value such as `#DIV/0!`.
    Error(String),
    /// A formula whose result was not saved with it.
    NoResult,
}

/// The error value of a field that a text file breaks off before.
pub(super) const CUT_SHORT: &str = "#CUT";

impl Cell {
    /// Whether the cell is empty or holds only spaces.
    pub fn is_blank(&self) -> bool {
        matches!(self, Cell::Empty) || self.text() == Some("")
    }

    /// The text of a text cell, without the spaces round it.
    pub fn text(&self) -> Option<&str> {
        match self {
            Cell::Text(text) => {
                Some(text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c)))
            }
            _ => None,
        }
    }

    /// The cell as one line of text.
    pub(crate) fn label(&self) -> String {
        match self.text() {
            Some(text) => text.replace("-\n", "").split_whitespace().collect::<Vec<_>>().join(" "),
            None => self.to_string(),
        }
    }

    pub(super) fn is_broken(&self) -> bool {
        matches!(self, Cell::Error(_) | Cell::NoResult)
    }

    /// The message for this cell standing where `expected` should.
    pub(crate) fn unexpected(&self, expected: &str) -> String {
        let found = match self {
            Cell::Error(code) if code == CUT_SHORT => {
                "the end of the file; it seems to be truncated".into()
            }
            Cell::Error(code) => format!("the error {code}"),
            Cell::NoResult => "a formula with no stored result; open the file in a spreadsheet, \
                               recalculate it and save it"
                .into(),
            Cell::Date(date) => format!("the date {date}"),
            _ if self.is_blank() => "an empty cell".into(),
            _ => format!("`{}`", shorten(&self.label(), 60)),
        };
        format!("expected {expected}, found {found}")
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cell::Empty | Cell::NoResult => Ok(()),
            Cell::Number(number) => write!(f, "{number}"),
            Cell::Text(text) | Cell::Error(text) => f.write_str(text),
            Cell::Bool(flag) => f.write_str(if *flag { "TRUE" } else { "FALSE" }),
            Cell::Date(date) => write!(f, "{date}"),
        }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Cell::Text(text.to_owned())
    }
}

/// Marks of zero width that come along with text pasted from a web page.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}')
}

pub(super) fn shorten(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text.to_owned(),
    }
}

/// The place of a cell, counted from 0. It displays as a spreadsheet does: `D9`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Address {
    pub row: u32,
    pub column: u32,
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", column_letters(self.column), u64::from(self.row) + 1)
    }
}

pub(super) fn column_letters(column: u32) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_letters(column / 26 - 1)) }
}

/// The cells of one row that hold something, by rising column.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// Counted from 0.
    pub index: u32,
    pub cells: Vec<(u32, Cell)>,
}

impl Row {
    pub(crate) fn get(&self, column: u32) -> &Cell {
        self.cells
            .binary_search_by_key(&column, |(at, _)| *at)
            .map_or(&Cell::Empty, |i| &self.cells[i].1)
    }

    pub(crate) fn address(&self, column: u32) -> Address {
        Address { row: self.index, column }
    }

    /// The cells in these columns.
    pub(super) fn within(&self, columns: std::ops::Range<u32>) -> &[(u32, Cell)] {
        let position = |column| self.cells.partition_point(|(at, _)| *at < column);
        &self.cells[position(columns.start)..position(columns.end.max(columns.start))]
    }
}

/// The rows of a sheet that hold something. Empty space takes no memory.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    pub rows: Vec<Row>,
}

impl Grid {
    pub(crate) fn row(&self, index: u32) -> Option<&Row> {
        self.rows.binary_search_by_key(&index, |row| row.index).ok().map(|i| &self.rows[i])
    }

    pub(crate) fn get(&self, row: u32, column: u32) -> &Cell {
        self.row(row).map_or(&Cell::Empty, |row| row.get(column))
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = (Address, &Cell)> {
        self.rows
            .iter()
            .flat_map(|row| row.cells.iter().map(|(column, cell)| (row.address(*column), cell)))
    }

    pub(super) fn transposed(&self) -> Grid {
        let mut columns = std::collections::BTreeMap::<u32, Vec<(u32, Cell)>>::new();
        for (at, cell) in self.cells() {
            columns.entry(at.column).or_default().push((at.row, cell.clone()));
        }
        Grid { rows: columns.into_iter().map(|(index, cells)| Row { index, cells }).collect() }
    }
}
