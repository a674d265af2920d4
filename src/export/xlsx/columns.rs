//! Columns side by side under their headers.

use super::{
    Address, Area, Placement, Requirements, Scope, SheetWriter, Style, number_format, width_for,
};
use crate::error::Result;
use crate::quantity::formula::Cells;
use crate::quantity::{Column, Format};

/// How many letters of a header, and of the caption under it, fit across a column.
const HEADER_LETTERS: usize = 14;
const CAPTION_LETTERS: usize = 19;

/// Columns that stand side by side: a row of headers, a row of meanings if any has one, and the
/// cells. A column whose home is elsewhere is shown by references to it.
pub(crate) struct ColumnBlock {
    /// The first header.
    pub(crate) corner: Address,
    pub(crate) columns: Vec<Column>,
    /// A column of text on the left, with its header.
    pub(crate) row_names: Option<(String, Vec<String>)>,
}

impl ColumnBlock {
    /// The width that a block's columns are meant to have.
    pub(crate) const COLUMN_WIDTH: f64 = 14.5;

    pub(crate) fn new(corner: Address, columns: Vec<Column>) -> Self {
        Self { corner, columns, row_names: None }
    }

    /// Makes this the home of each column that has none, with the defined name `prefix_header`.
    pub(crate) fn place(&self, placement: &mut Placement, prefix: &str, scope: Scope) {
        for (position, column) in self.columns.iter().enumerate() {
            let name = defined_name(prefix, column);
            placement.put_column(column, self.area(position).top, &name, scope);
        }
    }

    /// Names columns as [`place`](Self::place) will, for formulas that are written before that.
    pub(crate) fn name_ahead(columns: &[Column], placement: &mut Placement, prefix: &str) {
        for column in columns {
            placement.name_column(column, &defined_name(prefix, column), Scope::Workbook);
        }
    }

    pub(crate) fn header_rows(&self) -> usize {
        1 + usize::from(self.columns.iter().any(|column| !column.heading().meaning.is_empty()))
    }

    /// The number of rows, headers included.
    pub(crate) fn height(&self) -> usize {
        let names = self.row_names.iter().map(|(_, names)| names.len());
        self.header_rows() + self.columns.iter().map(Column::len).chain(names).max().unwrap_or(0)
    }

    pub(crate) fn width(&self) -> usize {
        self.columns.len() + usize::from(self.row_names.is_some())
    }

    /// The cells of the column at this place in the block.
    pub(crate) fn area(&self, position: usize) -> Area {
        let left = position + usize::from(self.row_names.is_some());
        self.corner.down(self.header_rows()).right(left).run(self.columns[position].len())
    }

    /// Each column of the sheet that holds numbers of the block, with the width that they need.
    pub(crate) fn widths(&self) -> impl Iterator<Item = (u16, f64)> {
        self.columns.iter().enumerate().map(|(position, column)| {
            let code = number_format(column.heading().format, column.values());
            (self.area(position).top.col, width_for(&code, column.values()).max(Self::COLUMN_WIDTH))
        })
    }

    pub(crate) fn names_area(&self) -> Option<Area> {
        self.row_names
            .as_ref()
            .map(|(_, names)| self.corner.down(self.header_rows()).run(names.len()))
    }

    /// Writes the block, and returns the styles that it used, for a legend.
    pub(crate) fn write(
        &self,
        sheet: &mut SheetWriter,
        placement: &mut Placement,
        requirements: &Requirements,
    ) -> Result<Vec<Style>> {
        self.write_headers(sheet)?;
        let mut styles = Vec::new();
        for (position, column) in self.columns.iter().enumerate() {
            let area = self.area(position);
            let numbers = number_format(column.heading().format, column.values());
            let is_home = placement.column_home(column).is_none_or(|home| home == area.top);
            let entry = requirements.column_entry(column).filter(|_| is_home);
            let is_entry = |row: usize| column.cells()[row].is_constant() && !column.is_blank(row);
            for row in (0..column.len()).filter(|row| !column.is_blank(*row)) {
                let (at, cell) = (area.top.down(row), &column.cells()[row]);
                let style =
                    entry.filter(|_| is_entry(row)).map_or(Style::Plain, |entry| entry.style());
                if is_home {
                    styles.push(sheet.quantity(at, cell, placement, style, &numbers)?);
                    styles.dedup();
                } else {
                    let reference = placement.seen_from(at.sheet).cell(column, row);
                    sheet.formula(at, &reference, cell, &style.numbers(&numbers))?;
                }
            }
            if let Some(entry) = entry {
                let rows: Vec<usize> = (0..column.len()).filter(|row| is_entry(*row)).collect();
                for run in rows.chunk_by(|above, below| above + 1 == *below) {
                    let format =
                        Some(column.heading().format).filter(|format| *format == Format::Percent);
                    sheet.validate(
                        area.top.down(run[0]).run(run.len()),
                        entry,
                        format.unwrap_or_default(),
                    )?;
                }
            }
        }
        Ok(styles)
    }

    fn write_headers(&self, sheet: &mut SheetWriter) -> Result<()> {
        let has_captions = self.header_rows() == 2;
        if let (Some((header, names)), Some(area)) = (&self.row_names, self.names_area()) {
            sheet.text(self.corner, header, Style::TextHeader)?;
            if has_captions {
                sheet.text(self.corner.down(1), "", Style::Caption)?;
            }
            for (row, name) in names.iter().enumerate() {
                sheet.text(area.top.down(row), name, Style::Plain)?;
            }
        }
        let (mut header_lines, mut caption_lines) = (1, 1);
        for (position, column) in self.columns.iter().enumerate() {
            let (at, heading) =
                (Address { row: self.corner.row, ..self.area(position).top }, column.heading());
            sheet.text(at, &heading.name, Style::Header)?;
            if has_captions {
                sheet.text(at.down(1), &heading.meaning, Style::Caption)?;
            }
            header_lines = header_lines.max(wrapped_lines(&heading.name, HEADER_LETTERS));
            caption_lines = caption_lines.max(wrapped_lines(&heading.meaning, CAPTION_LETTERS));
        }
        sheet.worksheet.set_row_height(self.corner.row, 3.0 + 15.0 * header_lines as f64)?;
        if has_captions {
            sheet
                .worksheet
                .set_row_height(self.corner.row + 1, 3.0 + 12.0 * caption_lines as f64)?;
        }
        Ok(())
    }
}

fn defined_name(prefix: &str, column: &Column) -> String {
    format!("{prefix} {}", column.heading().name)
}

/// How many lines the text takes when it wraps at so many letters.
pub(crate) fn wrapped_lines(text: &str, letters: usize) -> usize {
    let mut lines = 0;
    for paragraph in text.split('\n') {
        let mut used = 0;
        lines += 1;
        for length in paragraph.split(' ').map(|word| word.chars().count()) {
            if used > 0 && used + length > letters {
                (lines, used) = (lines + 1, 0);
            }
            lines += length.saturating_sub(1) / letters;
            used += length.saturating_sub(1) % letters + 2;
        }
    }
    lines
}
