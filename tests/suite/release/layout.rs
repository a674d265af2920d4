//! The parts of a workbook that users' own formulas and programs rely on.

use super::compare::{Kept, is_among, is_close, require};
use calamine::{Data, Range, Reader, Xlsx, open_workbook};
use serde::Deserialize;
use std::collections::HashMap;
use std::path::Path;

/// What is held of a released workbook, besides the names and the order of its sheets.
/// The values are those in the workbook itself.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Layout {
    /// Areas such as `Results!A1:U6`. Each cell keeps its place and its value, and stays live.
    pub in_place: Vec<String>,
    /// Areas whose rows may move on their sheet, and gain cells.
    pub rows: Vec<String>,
    /// Defined names of single cells. Each keeps its sheet and its value.
    pub names: Vec<String>,
}

pub struct Workbook {
    sheets: Vec<String>,
    values: HashMap<String, Range<Data>>,
    formulas: HashMap<String, Range<String>>,
    names: HashMap<String, String>,
}

/// A row and a column, counted from 0.
type Position = (u32, u32);

struct Area {
    sheet: String,
    first: Position,
    last: Position,
}

impl Layout {
    pub fn kept(&self, released: &Workbook, today: &Workbook) -> Kept {
        let has_sheets = is_among(&released.sheets, &today.sheets, String::eq);
        require(has_sheets, || format!("{:?} are now {:?}", released.sheets, today.sheets))?;
        for area in &self.in_place {
            cells_kept(&Area::parse(area), released, today)?;
        }
        for area in &self.rows {
            rows_kept(&Area::parse(area), released, today)?;
        }
        self.names.iter().try_for_each(|name| name_kept(name, released, today))
    }
}

fn cells_kept(area: &Area, released: &Workbook, today: &Workbook) -> Kept {
    let sheet = &area.sheet;
    for position in area.rows().flatten() {
        let (row, column) = position;
        let cell = rust_xlsxwriter::utility::row_col_to_cell(row, column as u16);
        let (old, new) = (released.value(sheet, position), today.value(sheet, position));
        require(is_same(&old, &new), || format!("{sheet}!{cell}: `{old}` is now `{new}`"))?;
        let stays_live = today.is_live(sheet, position) || !released.is_live(sheet, position);
        require(stays_live, || format!("{sheet}!{cell} is no longer a formula"))?;
    }
    Ok(())
}

fn rows_kept(area: &Area, released: &Workbook, today: &Workbook) -> Kept {
    let sheet = &area.sheet;
    for row in area.rows() {
        let mut old: Vec<Data> = row.map(|position| released.value(sheet, position)).collect();
        old.retain(|value| *value != Data::Empty);
        let is_there = today.values[sheet].rows().any(|new| is_among(&old, new, is_same));
        require(is_there, || format!("no row of {sheet} holds {old:?}"))?;
    }
    Ok(())
}

fn name_kept(name: &str, released: &Workbook, today: &Workbook) -> Kept {
    let target = today.names.get(name).ok_or_else(|| format!("`{name}` is not defined"))?;
    let (old, new) = (Area::parse(&released.names[name]), Area::parse(target));
    let old_value = released.value(&old.sheet, old.first);
    let new_value = today.value(&new.sheet, new.first);
    let is_kept = old.sheet == new.sheet && is_same(&old_value, &new_value);
    require(is_kept, || format!("`{name}` was {old_value}, and is now {new_value} in {target}"))
}

/// A formula that gives empty text is as good as an empty cell.
fn is_same(released: &Data, today: &Data) -> bool {
    match (released, today) {
        (Data::Float(old), Data::Float(new)) => is_close(*old, *new),
        (Data::Float(_), _) | (_, Data::Float(_)) => false,
        _ => released.to_string() == today.to_string(),
    }
}

impl Workbook {
    pub fn read(path: &Path) -> Self {
        let mut file: Xlsx<_> = open_workbook(path).unwrap();
        let sheets = file.sheet_names();
        let names = file.defined_names().iter().cloned().collect();
        let (mut values, mut formulas) = (HashMap::new(), HashMap::new());
        for sheet in &sheets {
            values.insert(sheet.clone(), file.worksheet_range(sheet).unwrap());
            formulas.insert(sheet.clone(), file.worksheet_formula(sheet).unwrap());
        }
        Self { sheets, values, formulas, names }
    }

    fn value(&self, sheet: &str, position: Position) -> Data {
        self.values[sheet].get_value(position).cloned().unwrap_or_default()
    }

    fn is_live(&self, sheet: &str, position: Position) -> bool {
        self.formulas[sheet].get_value(position).is_some_and(|formula| !formula.is_empty())
    }
}

impl Area {
    /// From text such as `Results!A1:U6` or `'Males qx'!$B$4`.
    fn parse(text: &str) -> Self {
        let plain = text.replace(['$', '\''], "");
        let (sheet, cells) = plain.rsplit_once('!').unwrap();
        let (first, last) = cells.split_once(':').unwrap_or((cells, cells));
        Self { sheet: sheet.to_owned(), first: position(first), last: position(last) }
    }

    fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = Position>> {
        let ((top, left), (bottom, right)) = (self.first, self.last);
        (top..=bottom).map(move |row| (left..=right).map(move |column| (row, column)))
    }
}

fn position(cell: &str) -> Position {
    let letters = cell.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let row: u32 = cell[letters.len()..].parse().unwrap();
    let column = rust_xlsxwriter::utility::column_name_to_number(letters);
    (row - 1, column.into())
}
