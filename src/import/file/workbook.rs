//! Workbooks, read through calamine.

use super::{ENCRYPTED, Rows, damaged, limits};
use crate::error::{Error, Result};
use crate::host;
use crate::import::cell::{Cell, Row};
use crate::import::version;
use calamine::{Data, DataRef, ExcelDateTime, Ods, OdsError, Range, Reader, SheetType};
use calamine::{Xls, XlsError, XlsOptions, Xlsb, Xlsx, XlsxError};
use jiff::civil::Date;

use std::io::{BufReader, Read, Seek};
use std::panic::{AssertUnwindSafe, catch_unwind};

type Input = BufReader<host::Input>;

/// A cell with its row and column.
type Placed = ((u32, u32), Cell);

pub(crate) enum Workbook {
    /// With whether its stored results are placeholders.
    Xlsx(Xlsx<Input>, bool),
    Xlsb(Xlsb<Input>),
    Xls(Xls<Input>),
    Ods(Ods<Input>),
}

impl Workbook {
    /// Opens a zip archive: xlsx, xlsm, xlsb or ods.
    pub(crate) fn zipped(file: host::Input) -> Result<Self> {
        let mut archive = zip::ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
        limits::check_archive(&mut archive)?;
        let has = |name| archive.index_for_name(name).is_some();
        let (is_xlsb, is_ods, is_office) = (
            has("xl/workbook.bin"),
            has("content.xml"),
            has("[Content_Types].xml") || has("xl/workbook.xml"),
        );
        if !(is_ods || is_office) || has("word/document.xml") {
            return Err(Error::invalid(
                "the file is a zip archive but no workbook; unpack it first",
            ));
        }
        let version = version::declared_in(&part_text(&mut archive, "docProps/custom.xml"));
        version.map_or(Ok(()), version::check_version)?;
        // A program that cannot calculate stores 0 for each formula, and asks for a full
        // calculation on opening. Ours asks too, but stores true results.
        let settings = part_text(&mut archive, "xl/workbook.xml");
        let asks = |answer| settings.contains(&format!("fullCalcOnLoad=\"{answer}\""));
        let has_placeholders = version.is_none() && (asks("1") || asks("true"));
        let mut input = archive.into_inner();
        input.rewind().map_err(damaged)?;
        guarded(|| match (is_ods, is_xlsb) {
            (true, _) => Self::ods(input),
            (_, true) => Xlsb::new(input).map(Self::Xlsb).map_err(damaged),
            _ => Xlsx::new(input).map(|book| Self::Xlsx(book, has_placeholders)).map_err(damaged),
        })
    }

    fn ods(mut input: Input) -> Result<Self> {
        let mut archive = zip::ZipArchive::new(&mut input).map_err(damaged)?;
        let manifest = archive.by_name("META-INF/manifest.xml").map(std::io::read_to_string);
        if matches!(manifest, Ok(Ok(text)) if text.contains("encryption-data")) {
            return Err(Error::invalid(ENCRYPTED));
        }
        limits::check_ods(archive.by_name("content.xml").map_err(damaged)?)?;
        input.rewind().map_err(damaged)?;
        Ods::new(input).map(Self::Ods).map_err(|error| match error {
            OdsError::Password => Error::invalid(ENCRYPTED),
            other => damaged(other),
        })
    }

    /// Opens a compound file: an xls workbook, or a newer one that is encrypted.
    pub(crate) fn compound(mut file: host::Input) -> Result<Self> {
        limits::check_size("the file", file.size().map_err(damaged)?, limits::HELD_BYTES)?;
        guarded(|| {
            if matches!(Xlsx::new(BufReader::new(&mut file)), Err(XlsxError::Password)) {
                return Err(Error::invalid(ENCRYPTED));
            }
            limits::check_xls(BufReader::new(&mut file))?;
            file.rewind().map_err(damaged)?;
            let mut options = XlsOptions::default();
            options.max_cells = limits::DENSE_CELLS;
            Xls::new_with_options(BufReader::new(file), options).map(Self::Xls).map_err(|error| match error {
                XlsError::Password => Error::invalid(ENCRYPTED),
                XlsError::CellLimitExceeded { .. } => Error::invalid(format!(
                    "the sheets span more than the limit of {} cells for an xls file, empty ones included; \
                     delete any stray cell far from the data, or save the file as xlsx",
                    limits::DENSE_CELLS
                )),
                other => damaged(other),
            })
        })
    }

    pub(crate) fn sheets(&self) -> Vec<String> {
        let sheets = match self {
            Self::Xlsx(book, _) => book.sheets_metadata(),
            Self::Xlsb(book) => book.sheets_metadata(),
            Self::Xls(book) => book.sheets_metadata(),
            Self::Ods(book) => book.sheets_metadata(),
        };
        sheets
            .iter()
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .map(|sheet| sheet.name.clone())
            .collect()
    }

    pub(crate) fn counts_from_1904(&self) -> bool {
        match self {
            Self::Xlsx(book, _) => book.has_1904_epoch(),
            Self::Xlsb(book) => book.has_1904_epoch(),
            Self::Xls(book) => book.has_1904_epoch(),
            Self::Ods(_) => false,
        }
    }

    pub(crate) fn declared_rows(&mut self, sheet: &str) -> Option<u64> {
        let Self::Xlsx(book, _) = self else { return None };
        let area =
            guarded(|| Ok(book.worksheet_cells_reader(sheet).map_err(damaged)?.dimensions()))
                .ok()?;
        Some(area.end.0.saturating_sub(area.start.0).into())
    }

    pub(crate) fn rows(&mut self, sheet: &str) -> Result<Rows<'_>> {
        match self {
            Self::Xlsx(book, has_placeholders) => {
                let is_placeholder = |value: &DataRef<'_>| {
                    *value == DataRef::Float(0.0)
                        || matches!(value, DataRef::String(text) if text.is_empty())
                };
                let has_placeholders = *has_placeholders;
                let mut cells = book.worksheet_cells_reader(sheet).map_err(damaged)?;
                Ok(into_rows(move || {
                    let next = cells.next_cell_with_formula_metadata().map_err(damaged)?;
                    Ok(next.map(|found| match (found.value, found.formula) {
                        (DataRef::Empty, Some(_)) => (found.pos, Cell::NoResult),
                        (value, Some(_)) if has_placeholders && is_placeholder(&value) => {
                            (found.pos, Cell::NoResult)
                        }
                        (value, _) => (found.pos, convert(value.into())),
                    }))
                }))
            }
            Self::Xlsb(book) => {
                let mut cells = book.worksheet_cells_reader(sheet).map_err(damaged)?;
                Ok(into_rows(move || {
                    let next = cells.next_cell().map_err(damaged)?;
                    Ok(next.map(|found| {
                        (found.get_position(), convert(found.get_value().clone().into()))
                    }))
                }))
            }
            Self::Xls(book) => Ok(dense_rows(book.worksheet_range(sheet).map_err(damaged)?)),
            Self::Ods(book) => {
                let formulas = book.worksheet_formula(sheet).map_err(damaged)?;
                Ok(ods_rows(&book.worksheet_range(sheet).map_err(damaged)?, &formulas))
            }
        }
    }
}

/// Empty where the part is missing or unreadable.
fn part_text(archive: &mut zip::ZipArchive<Input>, name: &str) -> String {
    let part = archive.by_name(name).ok();
    part.and_then(|part| std::io::read_to_string(part.take(1 << 24)).ok()).unwrap_or_default()
}

/// calamine indexes without checking in places, so a damaged file can make it panic.
fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged("its records are inconsistent")))
}

fn filled<T: calamine::CellType>(range: &Range<T>) -> impl Iterator<Item = ((u32, u32), &T)> {
    let (top, left) = range.start().unwrap_or_default();
    range
        .used_cells()
        .map(move |(row, column, value)| ((top + row as u32, left + column as u32), value))
}

fn dense_rows(range: Range<Data>) -> Rows<'static> {
    listed(filled(&range).map(|(at, value)| (at, convert(value.clone()))).collect())
}

fn ods_rows(values: &Range<Data>, formulas: &Range<String>) -> Rows<'static> {
    let uncomputed =
        filled(formulas).filter(|(at, _)| values.get_value(*at).is_none_or(|v| *v == Data::Empty));
    let mut cells: Vec<Placed> =
        filled(values).map(|(at, value)| (at, convert(value.clone()))).collect();
    // A formula that gives empty text is stored in the same way, so only a sheet with no results
    // counts.
    let uncomputed: Vec<Placed> = uncomputed.map(|(at, _)| (at, Cell::NoResult)).collect();
    if uncomputed.len() == formulas.used_cells().count() {
        cells.extend(uncomputed);
        cells.sort_by_key(|(at, _)| *at);
    }
    listed(cells)
}

fn listed(cells: Vec<Placed>) -> Rows<'static> {
    let mut cells = cells.into_iter();
    into_rows(move || Ok(cells.next()))
}

/// Gathers a stream of cells into rows.
fn into_rows<'a>(mut next: impl FnMut() -> Result<Option<Placed>> + Send + 'a) -> Rows<'a> {
    // `None` once the sheet has ended or failed.
    let mut current = Some(Row::default());
    let mut gather = move || -> Result<Option<Row>> {
        let Some(mut row) = current.take() else { return Ok(None) };
        while let Some(((index, column), cell)) = next()? {
            if cell.is_blank() {
                continue;
            }
            let in_order =
                row.cells.last().is_none_or(|(last, _)| (row.index, *last) < (index, column));
            if !in_order || column as usize >= limits::COLUMNS {
                return Err(damaged(format!(
                    "the cells of row {} are out of order",
                    u64::from(index) + 1
                )));
            }
            if index != row.index && !row.cells.is_empty() {
                let mut cells = Vec::with_capacity(row.cells.len());
                cells.push((column, cell));
                current = Some(Row { index, cells });
                return Ok(Some(row));
            }
            row.index = index;
            row.cells.push((column, cell));
        }
        Ok(Some(row).filter(|row| !row.cells.is_empty()))
    };
    Box::new(std::iter::from_fn(move || guarded(&mut gather).transpose()))
}

fn convert(value: Data) -> Cell {
    match value {
        Data::Empty => Cell::Empty,
        Data::Int(number) => Cell::Number(number as f64),
        Data::Float(number) if number.is_finite() => Cell::Number(number),
        Data::Float(_) => Cell::Error("#NUM!".into()),
        Data::Bool(flag) => Cell::Bool(flag),
        Data::DateTime(moment) => convert_moment(&moment),
        Data::DateTimeIso(text) => {
            let day = text.strip_suffix("T00:00:00").unwrap_or(&text);
            day.parse().ok().filter(|_| day.len() == 10).map_or(Cell::Text(text), Cell::Date)
        }
        Data::String(text) | Data::DurationIso(text) => Cell::Text(text),
        Data::Error(error) => Cell::Error(error.to_string()),
    }
}

/// A moment with a time of day becomes ISO text, so that the time is not lost.
fn convert_moment(moment: &ExcelDateTime) -> Cell {
    let serial = moment.as_f64();
    if moment.is_duration() || !(1.0..2_900_000.0).contains(&serial) {
        return convert(Data::Float(serial));
    }
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    match Date::new(year as i16, month as i8, day as i8) {
        Ok(date) if (hour, minute, second) == (0, 0, 0) => Cell::Date(date),
        Ok(date) => Cell::Text(format!("{date} {hour:02}:{minute:02}:{second:02}")),
        Err(_) => Cell::Number(serial),
    }
}
