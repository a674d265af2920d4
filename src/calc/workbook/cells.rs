//! The `Cells` sheet: each formula as it was typed, with its symbol, its live value and its working.

use super::basis::GUARD;
use crate::calc::cells::{Calculated, WORKING};
use crate::cells::Value;
use crate::error::Result;
use crate::export::Book;
use crate::export::book::scripts::Runs;
use crate::export::xlsx::{
    Address, Entry, Placement, Requirements, Scope, Sheet, SheetId, Style, number_format,
    wrapped_lines,
};
use crate::import::{Cell, FORMULA_RESULTS, FormulaRow};
use crate::quantity::node::Expr;
use crate::quantity::{Format, Quantity, Step};
use rust_xlsxwriter::FormatAlign;

const HEADER_ROW: u32 = 3;
const WIDTHS: [usize; 5] = [20, 48, 16, 17, 62];
/// Longer working says less than the Working sheet does.
const LONGEST_WORKING: usize = 300;
const ABOUT: &str = "Change an input, and the values follow. After changing a formula, run lifesheet calc on this workbook.";

pub(super) struct CellsSheet {
    id: SheetId,
    cells: Calculated,
    /// The rows that hold a value with no spreadsheet form, which a change of the basis would leave stale.
    guarded: Vec<usize>,
}

fn number_in(value: &Option<Result<Value>>) -> Option<Quantity> {
    value.as_ref()?.as_ref().ok()?.quantity().ok()
}

fn is_input(row: &FormulaRow, number: &Quantity) -> bool {
    matches!(number.core().expr(), Some(Expr::Given(given)) if given.name == row.name)
}

impl CellsSheet {
    /// An input's home is its formula's cell, so that a changed input is there when the sheet is read again.
    pub(super) fn place(
        id: SheetId,
        cells: Calculated,
        interest: &Quantity,
        placement: &mut Placement,
    ) -> Self {
        let mut guarded = Vec::new();
        for (place, (row, value)) in cells.rows.iter().enumerate() {
            let Some(number) = number_in(value) else { continue };
            let needs = Requirements::of([&number]);
            if needs.fixes_a_column() || needs.fixes(interest) {
                guarded.push(place);
            }
            if !row.name.is_empty() {
                let at =
                    id.at(HEADER_ROW + 1, if is_input(row, &number) { 1 } else { 3 }).down(place);
                placement.put_named(&number, at, &row.name, Scope::Workbook);
            }
        }
        placement.allow_helpers(id.at(HEADER_ROW, 3).down(cells.rows.len() + 2));
        Self { id, cells, guarded }
    }

    pub(super) fn needs_guard(&self) -> bool {
        !self.guarded.is_empty()
    }

    /// The sheet itself, and those of its working. Call it once the basis and its tables are placed.
    pub(super) fn write(&self, working: SheetId, placement: &mut Placement) -> Result<Vec<Sheet>> {
        let values = self
            .cells
            .rows
            .iter()
            .filter_map(|(row, value)| Some((row, value.as_ref()?.as_ref().ok()?)));
        let has_working = |(row, value): &(&FormulaRow, &Value)| {
            !value.is_table() && !value.quantity().is_ok_and(|number| is_input(row, &number))
        };
        let book = values
            .filter(has_working)
            .fold(Book::new().titled("The working of the cells"), |book, (_, value)| {
                book.with(value)
            });
        let (working, requirements) = book.write_beside(working, WORKING, placement)?;

        let mut sheet = Sheet::new(placement, self.id)?;
        sheet.text(self.id.at(0, 0), "Cells", Style::Title)?;
        sheet.text(self.id.at(1, 0), ABOUT, Style::Note)?;
        let others = self.cells.other_headers.iter().map(String::as_str);
        for (column, header) in
            ["name", "formula"].into_iter().chain(FORMULA_RESULTS).chain(others).enumerate()
        {
            let format =
                if column == 3 { Style::Header.format() } else { Style::TextHeader.indented() };
            sheet.text_as(self.id.at(HEADER_ROW, 0).right(column), header, &format)?;
            sheet
                .worksheet
                .set_column_width(column as u16, *WIDTHS.get(column).unwrap_or(&28) as f64)?;
        }
        for place in 0..self.cells.rows.len() {
            self.write_row(&mut sheet, place, &requirements, placement)?;
        }
        sheet.helpers(placement)?;
        sheet.worksheet.set_freeze_panes(HEADER_ROW + 1, 0)?.set_screen_gridlines(false);
        sheet.print_setup(true, Some((HEADER_ROW, HEADER_ROW)))?;
        Ok([sheet].into_iter().chain(working).collect())
    }

    fn write_row(
        &self,
        sheet: &mut Sheet,
        place: usize,
        requirements: &Requirements,
        placement: &mut Placement,
    ) -> Result<()> {
        let (at, (row, value)) =
            (self.id.at(HEADER_ROW + 1, 0).down(place), &self.cells.rows[place]);
        let mut lines = 1;
        let mut text = |sheet: &mut Sheet, column: usize, text: &str, style: Style| {
            lines = lines.max(wrapped_lines(text, WIDTHS.get(column).unwrap_or(&28) - 2));
            sheet.text_as(
                at.right(column),
                text,
                &style.indented().set_text_wrap().set_align(FormatAlign::VerticalCenter),
            )
        };
        let number = number_in(value);
        let input = number.as_ref().filter(|number| is_input(row, number));
        let typed = [(1, &row.formula)]
            .into_iter()
            .filter(|_| input.is_none())
            .chain((WIDTHS.len()..).zip(&row.others));
        for (column, cell) in typed {
            match cell {
                Cell::Number(number) => {
                    sheet.number(at.right(column), *number, &Style::Plain.indented())?
                }
                _ => text(sheet, column, &cell.to_string(), Style::Plain)?,
            }
        }
        text(sheet, 0, &row.name, if value.is_some() { Style::Strong } else { Style::Section })?;
        match (value, &number) {
            (_, Some(number)) => {
                let (symbol, working) = described(number, &row.name);
                if let Some(symbol) = symbol {
                    let format = Style::Plain.indented().set_align(FormatAlign::VerticalCenter);
                    Runs::default().math(&symbol).write(sheet, at.right(2), &format)?;
                }
                let entry = input.map(|given| requirements.entry(given));
                let remark = match entry {
                    Some(Entry::Fixed) => "Fixed: to change it, run lifesheet calc again",
                    Some(Entry::Input(_)) => "An input",
                    None => &working,
                };
                text(sheet, 4, remark, Style::Note)?;
                let format = if row.name == "interest" { Format::Percent } else { number.format() };
                let numbers = number_format(format, &[number.value()]);
                if let Some(entry) = entry {
                    let like_text = entry
                        .style()
                        .indented()
                        .set_num_format(&numbers)
                        .set_align(FormatAlign::VerticalCenter);
                    sheet.number(at.right(1), number.value(), &like_text)?;
                    sheet.validate(at.right(1).run(1), entry, format)?;
                }
                self.write_value(
                    sheet,
                    at.right(3),
                    number,
                    &numbers,
                    self.guarded.contains(&place),
                    placement,
                )?;
            }
            (Some(Ok(value)), None) => text(sheet, 4, &value.in_brief(), Style::Note)?,
            (Some(Err(error)), None) => text(sheet, 4, &error.to_string(), Style::Problem)?,
            (None, None) => {}
        }
        sheet.worksheet.set_row_height(at.row, (5.0 + 15.0 * lines as f64).min(409.0))?;
        Ok(())
    }

    fn write_value(
        &self,
        sheet: &mut Sheet,
        at: Address,
        number: &Quantity,
        numbers: &str,
        is_guarded: bool,
        placement: &mut Placement,
    ) -> Result<()> {
        let centred = |style: Style| style.numbers(numbers).set_align(FormatAlign::VerticalCenter);
        let formula = placement.formula(number, at);
        match is_guarded {
            true => sheet.formula(
                at,
                &format!("IF({GUARD}=1,{formula},NA())"),
                number,
                &centred(Style::Figure),
            ),
            false if formula.parse::<f64>().is_ok() => {
                sheet.quantity(at, number, placement, Style::Plain, numbers).map(drop)
            }
            false => sheet.formula(at, &formula, number, &centred(Style::Plain)),
        }
    }
}

/// The library's symbol for a number, and its working in a line.
fn described(number: &Quantity, name: &str) -> (Option<String>, String) {
    let inner = match number.core().expr() {
        Some(Expr::Named(inner, _)) if !name.is_empty() => inner,
        _ => number,
    };
    let symbol =
        inner.label().filter(|label| label.name.is_none()).map(|label| label.symbol.text.clone());
    let step = Step::of(if inner.label().is_some() { inner.core() } else { number.core() });
    let equations =
        step.formula.into_iter().chain(step.substituted).map(|side| format!("= {side}"));
    let equations: Vec<String> =
        equations.filter(|side| side.chars().count() <= LONGEST_WORKING / 2).collect();
    let parts = [equations.join(" "), step.meaning].into_iter().chain(step.method);
    (symbol, parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("; "))
}
