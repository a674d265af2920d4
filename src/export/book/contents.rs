//! The first sheet of a book of several walkthroughs.

use super::layout::Layout;

use super::write::link;
use crate::error::Result;
use crate::export::xlsx::{Placement, SheetId, SheetWriter, Style, TableSheet, wrapped_lines};
use crate::walkthrough::Prose;

const WIDTHS: [f64; 2] = [28.0, 72.0];

pub(super) fn write(
    title: &str,
    introduction: &str,
    id: SheetId,
    layouts: &[Layout],
    tables: &[TableSheet],
    placement: &Placement,
) -> Result<SheetWriter> {
    let mut sheet = SheetWriter::new(placement, id)?;
    sheet.text(id.at(0, 0), if title.is_empty() { "Contents" } else { title }, Style::Title)?;
    let mut at = id.at(2, 0);
    let how_to_use = "Each sheet is a live model: change a yellow cell, and its formulas follow.";
    for paragraph in introduction.split("\n\n").chain([how_to_use]).filter(|text| !text.is_empty())
    {
        let text = Prose::new(&paragraph.replace(['*', '`'], ""))?.text();
        let lines = wrapped_lines(&text, (1.08 * WIDTHS.iter().sum::<f64>()) as usize);
        sheet.worksheet.merge_range(at.row, 0, at.row, 1, &text, &Style::Prose.format())?;
        sheet.worksheet.set_row_height(at.row, 15.0 * lines as f64 + 8.0)?;
        at = at.down(1);
    }
    sheet.text(at, "Sheet", Style::TextHeader)?;
    sheet.text(at.right(1), "Subject", Style::TextHeader)?;
    let pages = layouts.iter().map(|layout| (layout.end.sheet, layout.survey.page.title.as_str()));
    for (target, title) in pages.chain(tables.iter().map(|table| (table.id, table.title.as_str())))
    {
        at = at.down(1);
        link(&mut sheet, at, placement.sheet_name(target), target.at(0, 0), placement)?;
        sheet.text(at.right(1), title, Style::Prose)?;
    }
    sheet
        .worksheet
        .set_column_width(0, WIDTHS[0])?
        .set_column_width(1, WIDTHS[1])?
        .set_screen_gridlines(false);
    sheet.print_setup(false, None)?;
    Ok(sheet)
}
