//! The `Cells` sheet: each formula as it was typed, with its symbol, its live value and its
//! working.

use super::basis::GUARD;
use crate::calc::input::WORKING_SHEET;
use crate::calc::value::{CalculatedCells, CalculatedRow};
use crate::error::Result;
use crate::export::Book;
use crate::export::book::scripts::Runs;
use crate::export::xlsx::{
    Address, InputRule, Placement, Requirements, Scope, SheetId, SheetWriter, Style, number_format,
    wrapped_lines,
};
use crate::import::{Cell, FORMULA_RESULTS, FormulaRow, Setting};
use crate::quantity::node::Expr;
use crate::quantity::{Format, Quantity, Step};
use rust_xlsxwriter::FormatAlign;
use std::collections::HashSet;

const HEADER_ROW: u32 = 3;
/// The columns, before those of the user's own.
const NAME: usize = 0;
const FORMULA: usize = 1;
const SYMBOL: usize = 2;
const VALUE: usize = 3;
const WORKING: usize = 4;
const WIDTHS: [usize; 5] = [20, 48, 16, 17, 62];
/// Longer working says less than the Working sheet does.
const LONGEST_WORKING: usize = 300;
const ABOUT: &str = "Change an input, and the values follow. After changing a formula, \
    run lifesheet calc on this workbook.";

pub(super) struct CellsSheet {
    id: SheetId,
    cells: CalculatedCells,
    /// The rows that hold a value with no spreadsheet form, which a change of the basis would leave
    /// stale.
    guarded: HashSet<usize>,
}

/// The row's number, if it is a plain one that the reader may change.
fn input_in(row: &CalculatedRow) -> Option<&Quantity> {
    row.number().filter(|number| {
        matches!(number.core().expr(), Some(Expr::Given(given)) if given.name == row.typed.name)
    })
}

impl CellsSheet {
    /// An input's home is its formula's cell, so that a changed input is there when the sheet is
    /// read again.
    pub(super) fn place(
        id: SheetId,
        cells: CalculatedCells,
        interest: &Quantity,
        placement: &mut Placement,
    ) -> Self {
        let numbers =
            cells.rows.iter().enumerate().filter_map(|(place, row)| Some((place, row.number()?)));
        let (places, numbers): (Vec<usize>, Vec<&Quantity>) = numbers.unzip();
        let is_stale = Requirements::fix_given_or_column(&numbers, interest);
        let guarded = places.iter().zip(is_stale).filter(|(_, is_stale)| *is_stale);
        let guarded = guarded.map(|(place, _)| *place).collect();
        for (place, number) in places.into_iter().zip(numbers) {
            let row = &cells.rows[place];
            if !row.typed.name.is_empty() {
                let column = if input_in(row).is_some() { FORMULA } else { VALUE };
                let at = id.at(HEADER_ROW + 1, 0).down(place).right(column);
                placement.put_named(number, at, &row.typed.name, Scope::Workbook);
            }
        }
        placement.allow_helpers(id.at(HEADER_ROW, 0).right(VALUE).down(cells.rows.len() + 2), 1);
        Self { id, cells, guarded }
    }

    pub(super) fn needs_guard(&self) -> bool {
        !self.guarded.is_empty()
    }

    /// The sheet itself, and those of its working. Call it once the basis and its tables are
    /// placed.
    pub(super) fn write(
        &self,
        working: SheetId,
        placement: &mut Placement,
    ) -> Result<Vec<SheetWriter>> {
        let mut book = Book::new().titled("The working of the cells");
        for row in self.cells.rows.iter().filter(|row| input_in(row).is_none()) {
            let Some(Ok(value)) = &row.value else { continue };
            let name = &row.typed.name;
            match value.as_grid_named(name).filter(|_| !name.is_empty()) {
                Some(grid) => book = book.with(&grid),
                None if value.is_table() => {}
                None => book = book.with(value),
            }
        }
        let (working, requirements) = book.write_beside(working, WORKING_SHEET, placement)?;

        let mut sheet = SheetWriter::new(placement, self.id)?;
        sheet.text(self.id.at(0, 0), "Cells", Style::Title)?;
        sheet.text(self.id.at(1, 0), ABOUT, Style::Note)?;
        let others = self.cells.other_headers.iter().map(String::as_str);
        for (column, header) in
            ["name", "formula"].into_iter().chain(FORMULA_RESULTS).chain(others).enumerate()
        {
            let format =
                if column == VALUE { Style::Header.format() } else { Style::TextHeader.indented() };
            sheet.text_as(self.id.at(HEADER_ROW, 0).right(column), header, &format)?;
            sheet
                .worksheet
                .set_column_width(column as u16, *WIDTHS.get(column).unwrap_or(&28) as f64)?;
        }
        for place in 0..self.cells.rows.len() {
            self.write_row(&mut sheet, place, &requirements, placement)?;
        }
        if sheet.helpers(placement)? > 0 {
            let heading = self.id.at(HEADER_ROW, 0).down(self.cells.rows.len() + 2).right(FORMULA);
            sheet.text_as(heading, "Parts of long formulas", &Style::Note.indented())?;
        }
        sheet.worksheet.set_freeze_panes(HEADER_ROW + 1, 0)?.set_screen_gridlines(false);
        sheet.print_setup(true, Some((HEADER_ROW, HEADER_ROW)))?;
        Ok([sheet].into_iter().chain(working).collect())
    }

    fn write_row(
        &self,
        sheet: &mut SheetWriter,
        place: usize,
        requirements: &Requirements,
        placement: &mut Placement,
    ) -> Result<()> {
        let at = self.id.at(HEADER_ROW + 1, 0).down(place);
        let row = &self.cells.rows[place];
        let FormulaRow { name, formula, others, .. } = &row.typed;
        let mut lines = 1;
        let mut text = |sheet: &mut SheetWriter, column: usize, text: &str, style: Style| {
            lines = lines.max(wrapped_lines(text, WIDTHS.get(column).unwrap_or(&28) - 2));
            let format = style.indented().set_text_wrap().set_align(FormatAlign::VerticalCenter);
            sheet.text_as(at.right(column), text, &format)
        };
        let rule = input_in(row).map(|given| requirements.entry(given));
        let typed = rule.is_none().then_some((FORMULA, formula));
        for (column, cell) in typed.into_iter().chain((WIDTHS.len()..).zip(others)) {
            match cell {
                Cell::Number(number) => {
                    sheet.number(at.right(column), *number, &Style::Plain.indented())?
                }
                _ => text(sheet, column, &cell.to_string(), Style::Plain)?,
            }
        }
        text(sheet, NAME, name, if row.value.is_some() { Style::Strong } else { Style::Section })?;
        let (symbol, working) =
            row.number().map(|number| described(number, name)).unwrap_or_default();
        let remark = match (&row.value, rule) {
            (_, Some(InputRule::Fixed)) => {
                "Fixed: to change it, run lifesheet calc again".to_owned()
            }
            (_, Some(InputRule::Input(_))) => "An input".to_owned(),
            (Some(Ok(value)), _) if value.is_function() => {
                format!("A function; the calls that other rows make are on {WORKING_SHEET}")
            }
            (Some(Ok(value)), _) if value.as_grid().is_some() => {
                format!("{}, shown on {WORKING_SHEET}", value.in_brief())
            }
            (Some(Ok(value)), _) if value.number().is_none() => value.in_brief(),
            _ => working,
        };
        let is_large_rate =
            |given: &Quantity| given.format() == Format::Percent && given.value() >= 1.0;
        let size = if input_in(row).is_some_and(is_large_rate) { Setting::LARGE_RATE } else { "" };
        let remark = remark + size;
        match &row.value {
            Some(Ok(_)) => {
                text(sheet, WORKING, &[&[remark], &row.notes[..]].concat().join("\n"), Style::Note)?
            }
            Some(Err(error)) => text(sheet, WORKING, &error.to_string(), Style::Problem)?,
            None => {}
        }
        sheet.worksheet.set_row_height(at.row, (5.0 + 15.0 * lines as f64).min(409.0))?;

        let Some(number) = row.number() else { return Ok(()) };
        if let Some(symbol) = symbol {
            let format = Style::Plain.indented().set_align(FormatAlign::VerticalCenter);
            Runs::default().math(&symbol).write(sheet, at.right(SYMBOL), &format)?;
        }
        let format = if name == "interest" { Format::Percent } else { number.format() };
        let numbers = number_format(format, &[number.value()]);
        if let Some(rule) = rule {
            let like_text = rule
                .style()
                .indented()
                .set_num_format(&numbers)
                .set_align(FormatAlign::VerticalCenter);
            sheet.number(at.right(FORMULA), number.value(), &like_text)?;
            sheet.validate(at.right(FORMULA).run(1), rule, format)?;
        }
        let is_guarded = self.guarded.contains(&place);
        self.write_value(sheet, at.right(VALUE), number, &numbers, is_guarded, placement)
    }

    fn write_value(
        &self,
        sheet: &mut SheetWriter,
        at: Address,
        number: &Quantity,
        numbers: &str,
        is_guarded: bool,
        placement: &mut Placement,
    ) -> Result<()> {
        let centred = |style: Style| style.numbers(numbers).set_align(FormatAlign::VerticalCenter);
        let formula = placement.formula(number, at);
        if is_guarded {
            let guarded = format!("IF({GUARD}=1,{formula},NA())");
            sheet.formula(at, &guarded, number, &centred(Style::Figure))
        } else if formula.parse::<f64>().is_ok() {
            sheet.quantity(at, number, placement, Style::Plain, numbers)?;
            Ok(())
        } else {
            sheet.formula(at, &formula, number, &centred(Style::Plain))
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
