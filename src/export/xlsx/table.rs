//! The one writer of a life table's sheet. The import layer reads both of its layouts back.

use super::{Address, ColumnBlock, Placement, Requirements, Scope, SheetId, SheetWriter, Style};
use crate::error::Result;
use crate::quantity::Column;
use rust_xlsxwriter::FormatAlign;

/// Marks a row that was added to close a table. The import layer skips such rows.
const CLOSED: &str = "closed";
/// A wider table is printed sideways.
const WIDEST_UPRIGHT: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TableLayout {
    /// As `calc` and `table` write it: the notes in one line, and the headers always in row 4.
    Valuation,
    /// As a `Book` writes it: a key to the styles, each note in a row, and then the headers.
    Book,
}

pub(crate) struct TableSheet {
    pub(crate) id: SheetId,
    pub(crate) title: String,
    layout: TableLayout,
    notes: Vec<String>,
    /// From left to right, with a blank column after each.
    pub(crate) blocks: Vec<ColumnBlock>,
    /// The cells that say that their row was added.
    pub(crate) closed_marks: Vec<Address>,
}

impl TableSheet {
    /// `groups` are the columns of each block.
    pub(crate) fn new(
        id: SheetId,
        layout: TableLayout,
        title: String,
        notes: Vec<String>,
        groups: Vec<Vec<Column>>,
    ) -> Self {
        let mut corner = match layout {
            TableLayout::Valuation => id.at(3, 0),
            TableLayout::Book => id.at(2, 0).down(notes.len()),
        };
        let mut blocks = Vec::new();
        for columns in groups {
            let block = ColumnBlock::new(corner, columns);
            corner = corner.right(block.width() + 1);
            blocks.push(block);
        }
        Self { id, title, layout, notes, blocks, closed_marks: Vec::new() }
    }

    /// Makes the sheet the home of its columns, whose names then start with `prefix`.
    pub(crate) fn place(&self, prefix: &str, placement: &mut Placement) {
        for block in &self.blocks {
            block.place(placement, prefix, Scope::Workbook);
        }
        if let Some(first) = self.helper_cell() {
            placement.allow_helpers(first, 1);
        }
    }

    /// Where parts of long formulas go, if the layout has room for them.
    fn helper_cell(&self) -> Option<Address> {
        let block = self.blocks.first().filter(|_| self.layout == TableLayout::Book)?;
        Some(block.corner.down(block.height() + 2))
    }

    pub(crate) fn write(
        &self,
        placement: &mut Placement,
        requirements: &Requirements,
    ) -> Result<SheetWriter> {
        let mut sheet = SheetWriter::new(placement, self.id)?;
        sheet.text(self.id.at(0, 0), &self.title, Style::Title)?;
        let mut styles = Vec::new();
        for block in &self.blocks {
            styles.extend(block.write(&mut sheet, placement, requirements)?);
            self.set_widths(&mut sheet, block)?;
        }
        self.write_notes(&mut sheet, &styles)?;
        for at in &self.closed_marks {
            sheet.text_as(*at, CLOSED, &Style::Note.format().set_align(FormatAlign::Right))?;
        }
        if let Some(first) = self.helper_cell()
            && sheet.helpers(placement)? > 0
        {
            let heading = Address { row: first.row - 1, ..first };
            sheet.text(heading, "Parts of long formulas", Style::Section)?;
        }
        self.set_view(&mut sheet)?;
        Ok(sheet)
    }

    /// `styles` are those that the cells have.
    fn write_notes(&self, sheet: &mut SheetWriter, styles: &[Style]) -> Result<()> {
        if self.layout == TableLayout::Valuation {
            return sheet.text(self.id.at(1, 0), &self.notes.join(" "), Style::Note);
        }
        let explained = [Style::Input, Style::Fixed, Style::Figure];
        if let Some(style) = explained.into_iter().find(|style| styles.contains(style)) {
            sheet.legend(self.id.at(1, 0), &[style])?;
        }
        for (row, note) in self.notes.iter().enumerate() {
            sheet.text(self.id.at(2, 0).down(row), note, Style::Note)?;
        }
        Ok(())
    }

    fn set_widths(&self, sheet: &mut SheetWriter, block: &ColumnBlock) -> Result<()> {
        for (column, needed) in block.widths() {
            // A valuation's columns leave room for what a change of interest makes of them.
            let is_roomy = self.layout == TableLayout::Valuation && column > block.corner.col;
            let least = ColumnBlock::COLUMN_WIDTH + if is_roomy { 2.0 } else { 0.0 };
            sheet.worksheet.set_column_width(column, needed.max(least))?;
        }
        Ok(())
    }

    /// Keeps the headers in view, on the screen and on every printed page.
    fn set_view(&self, sheet: &mut SheetWriter) -> Result<()> {
        let Some(first) = self.blocks.first() else { return Ok(()) };
        let header_rows = self.blocks.iter().map(ColumnBlock::header_rows).max().unwrap_or(1);
        let last_header = first.corner.down(header_rows - 1).row;
        sheet.worksheet.set_freeze_panes(first.corner.down(first.header_rows()).row, 1)?;
        sheet.worksheet.set_screen_gridlines(self.layout == TableLayout::Valuation);
        let width: usize = self.blocks.iter().map(ColumnBlock::width).sum();
        sheet.print_setup(width > WIDEST_UPRIGHT, Some((first.corner.row, last_header)))
    }
}
