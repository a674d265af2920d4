//! The `Results` sheet: each input row, its values, and the working behind them.

use super::MOST_POLICIES;
use super::live::{self, Content, Formulas};
use super::projection::strike_when_stale;
use crate::calc::projection;
use crate::calc::rows::{PROBLEM, ValuedRow, Valuer};
use crate::error::{Error, Result, ensure};
use crate::export::xlsx::{Address, Entry, Placement, Scope, Sheet, Style};
use crate::import::{Cell, PolicyLayout, Role};
use crate::quantity::Format;
use rust_xlsxwriter::{ExcelDateTime, Format as CellFormat};
use std::sync::Arc;

const MONEY: &str = "#,##0.00";
const NOTE: &str = "note";
/// The rows from which the widths of columns are judged.
pub(super) const SAMPLED_ROWS: usize = 1000;
const LONGEST_TEXT: usize = 32_767;

/// The first and the last row of a run of cells.
type Run = (u32, u32);

/// The defined names of the columns that the totals read.
pub(super) struct Ranges {
    pub(super) plan: String,
    pub(super) policies: String,
    /// The keys of any further totals.
    pub(super) groups: Vec<String>,
    /// The sums assured, and then each result.
    pub(super) amounts: Vec<String>,
}

pub(super) struct Results {
    sheet: Sheet,
    pub(super) layout: Arc<PolicyLayout>,
    headers: Vec<String>,
    widths: Vec<usize>,
    holds_text: Vec<bool>,
    inputs: usize,
    /// The number of columns of results, and how many of them come before those of a projection.
    results: usize,
    valued: usize,
    premium_column: Option<usize>,
    rows: usize,
    /// Whether each column has the format of its usual cells. Those then need none of their own, which
    /// spares rust_xlsxwriter a costly look-up for each.
    formats_columns: bool,
    formats: Formats,
}

/// Made once, since each cell would otherwise pay for its own.
struct Formats {
    /// For numbers, amounts, and dates: plain, input and fixed.
    inputs: [[CellFormat; 3]; 3],
    text: [CellFormat; 3],
    money: CellFormat,
    value: CellFormat,
    working: CellFormat,
    problem: CellFormat,
    note: CellFormat,
}

impl Results {
    pub(super) fn new(sheet: Sheet, valuer: &Valuer) -> Self {
        let ours = valuer.results.iter().chain(&[PROBLEM, NOTE]).map(ToString::to_string);
        let projected = valuer.projector.as_ref().map_or(0, |_| projection::COLUMNS.len());
        let formats = Formats {
            inputs: ["General", "#,##0.00", "yyyy-mm-dd"].map(|code| {
                [Style::Plain, Style::Input, Style::Fixed].map(|style| style.numbers(code))
            }),
            text: [Style::Plain, Style::Input, Style::Fixed].map(|style| style.indented()),
            money: Style::Plain.numbers(MONEY),
            value: Style::Figure.numbers(MONEY),
            working: Style::Note.numbers("#,##0.000000"),
            problem: Style::Problem.indented(),
            note: Style::Note.format(),
        };
        Self {
            sheet,
            layout: valuer.layout.clone(),
            headers: valuer.headers.iter().cloned().chain(ours).collect(),
            widths: Vec::new(),
            holds_text: Vec::new(),
            inputs: valuer.headers.len(),
            results: valuer.results.len(),
            valued: valuer.results.len() - projected,
            premium_column: valuer
                .projector
                .as_ref()
                .and_then(|projector| projector.premium_column),
            rows: 0,
            formats_columns: false,
            formats,
        }
    }

    /// Judges the columns by the first rows.
    pub(super) fn fit_to(&mut self, first: &[ValuedRow]) {
        let sample =
            |column: usize| first.iter().take(SAMPLED_ROWS).map(move |row| &row.cells[column]);
        let length = |cell: &Cell| match cell {
            Cell::Number(number) => (number.to_string().len() * 4 / 3).min(14),
            other => other.to_string().chars().count(),
        };
        let of_problems = if first.iter().any(|row| row.problem().is_some()) { 60 } else { 0 };
        self.widths =
            (0..self.inputs).map(|column| sample(column).map(length).max().unwrap_or(0)).collect();
        self.widths.extend(std::iter::repeat_n(14, self.results).chain([of_problems, 0]));
        self.holds_text = (0..self.inputs)
            .map(|column| sample(column).any(|cell| cell.text().is_some()))
            .collect();
        self.holds_text.extend(std::iter::repeat_n(false, self.results).chain([true; 2]));
    }

    /// The header cell of the first result.
    pub(super) fn first_result(&self) -> Address {
        self.sheet.id.at(0, 0).right(self.inputs)
    }

    /// The header cell of the first working column.
    pub(super) fn first_working(&self) -> Address {
        self.first_result().right(self.results + 2)
    }

    pub(super) fn write_values(
        &mut self,
        rows: impl Iterator<Item = Result<ValuedRow>>,
    ) -> Result<()> {
        self.write_header()?;
        self.formats_columns = true;
        for column in 0..self.inputs + self.results {
            let format = match column {
                _ if self.holds_text[column] => &self.formats.text[0],
                _ if column >= self.inputs
                    || self.layout.position(Role::SumAssured) == Some(column) =>
                {
                    &self.formats.money
                }
                _ => continue,
            };
            self.sheet.worksheet.set_column_format(column as u16, format)?;
        }
        for row in rows {
            let row = row?;
            let at = self.start_row(&row, |_| None)?;
            for (column, value) in row.results(self.results).enumerate() {
                self.sheet.plain_number(at.right(column), value)?;
            }
        }
        Ok(())
    }

    pub(super) fn write_live(
        &mut self,
        rows: &[ValuedRow],
        formulas: &Formulas,
        placement: &mut Placement,
    ) -> Result<Ranges> {
        let first_working = self.first_working();
        for header in &formulas.working_headers {
            let is_taken = self.headers.iter().any(|known| known.eq_ignore_ascii_case(header));
            self.headers.push(if is_taken { format!("{header}_working") } else { header.clone() });
            self.widths.push(14);
        }
        self.write_header()?;
        // For each kind of entry, the column and the runs of cells that take it.
        let mut runs: Vec<(Entry, usize, Vec<Run>)> = Vec::new();
        let (layout, premiums) = (self.layout.clone(), self.premium_column);
        let is_used = |position: usize| {
            layout.role(position).is_some_and(|role| role != Role::Id) || premiums == Some(position)
        };
        for (row, live) in rows.iter().zip(&formulas.rows) {
            let entry = |position: usize| {
                let read = live
                    .entries
                    .iter()
                    .find(|(known, _)| *known == position)
                    .map(|(_, entry)| *entry);
                read.or((row.outcome.is_ok() && is_used(position)).then_some(Entry::Fixed))
            };
            let at = self.start_row(row, entry)?;
            for (position, entry) in
                (0..self.inputs).filter_map(|position| Some((position, entry(position)?)))
            {
                let known = runs
                    .iter()
                    .position(|(known, column, _)| *known == entry && *column == position);
                let index = known.unwrap_or_else(|| {
                    runs.push((entry, position, Vec::new()));
                    runs.len() - 1
                });
                match runs[index].2.last_mut() {
                    Some((_, last)) if *last + 1 == at.row => *last = at.row,
                    _ => runs[index].2.push((at.row, at.row)),
                }
            }
            for (column, value) in row.results(self.results).enumerate().skip(self.valued) {
                self.sheet.number(at.right(column), value, &self.formats.value)?;
            }
            let results = live
                .results
                .iter()
                .enumerate()
                .map(|(column, content)| (at.right(column), content, true));
            let working = live.working.iter().map(|(column, content)| {
                (Address { row: at.row, ..first_working }.right(*column), content, false)
            });
            for (at, content, is_result) in results.chain(working) {
                let format = match content {
                    _ if is_result && live.holds_values => &self.formats.value,
                    _ if is_result => &self.formats.money,
                    Content::Formula(..) if at.col > first_working.col + 1 => &self.formats.working,
                    _ => &self.formats.note,
                };
                match content {
                    Content::Text(text) => self.sheet.text_as(at, text, format)?,
                    Content::Number(value) => self.sheet.number(at, *value, format)?,
                    Content::Formula(text, value) => {
                        self.sheet.formula(at, text, &(*value).into(), format)?
                    }
                }
            }
        }
        for (entry, column, rows) in runs {
            let area = |(first, last): &(u32, u32)| {
                self.sheet.id.at(*first, 0).right(column).run((last - first + 1) as usize)
            };
            let areas: Vec<_> = rows.iter().map(area).collect();
            self.sheet.validate_all(&areas, entry, Format::General)?;
        }

        if self.results > self.valued && self.rows > 0 {
            let first = self.first_result();
            strike_when_stale(
                &mut self.sheet,
                first.down(1).right(self.valued),
                first.down(self.rows).right(self.results - 1),
            )?;
        }
        let mut define = |name: &str, header: Address| {
            placement.define(
                &format!("results {name}"),
                Scope::Workbook,
                header.down(1).run(self.rows.max(2)),
            )
        };
        let working = |name: &str| {
            first_working
                .right(formulas.working_headers.iter().position(|known| known == name).unwrap_or(0))
        };
        let input = |position: usize| self.sheet.id.at(0, 0).right(position);
        let sums = match layout.position(Role::SumAssured).filter(|_| !formulas.converts_sums) {
            Some(position) => input(position),
            None => working(live::SUM_ASSURED),
        };
        let results = (self.inputs..self.inputs + self.valued)
            .map(|column| (self.headers[column].as_str(), input(column)));
        Ok(Ranges {
            plan: define("plan", working(live::PLAN)),
            policies: define("policies", working(live::POLICIES)),
            groups: formulas.groups.iter().map(|name| define(name, working(name))).collect(),
            amounts: [("sum_assured", sums)]
                .into_iter()
                .chain(results)
                .map(|(name, at)| define(name, at))
                .collect(),
        })
    }

    /// Writes a row's inputs and remarks, and gives the cell of its first result.
    fn start_row(
        &mut self,
        row: &ValuedRow,
        entry: impl Fn(usize) -> Option<Entry>,
    ) -> Result<Address> {
        ensure!(
            self.rows < MOST_POLICIES,
            "a sheet holds 1,048,575 policies, and there are more; write a .csv file instead"
        );
        self.rows += 1;
        let first = self.sheet.id.at(self.rows as u32, 0);
        let amounts = self.layout.position(Role::SumAssured);
        for (position, cell) in row.cells.iter().enumerate() {
            let style =
                entry(position).map_or(0, |entry| if entry == Entry::Fixed { 2 } else { 1 });
            let (at, [plain, amount, date]) = (
                first.right(position),
                self.formats.inputs.each_ref().map(|formats| &formats[style]),
            );
            let worksheet = &mut self.sheet.worksheet;
            let holds_text = self.holds_text[position];
            match cell {
                Cell::Number(number) if self.formats_columns && !holds_text => {
                    self.sheet.plain_number(at, *number)?
                }
                Cell::Number(number) => self.sheet.number(
                    at,
                    *number,
                    if amounts == Some(position) { amount } else { plain },
                )?,
                Cell::Bool(flag) => {
                    worksheet.write_boolean_with_format(at.row, at.col, *flag, plain)?;
                }
                Cell::Date(day)
                    if let Ok(day) = ExcelDateTime::parse_from_str(&day.to_string()) =>
                {
                    worksheet.write_datetime_with_format(at.row, at.col, day, date)?;
                }
                Cell::Empty if style == 0 => {}
                Cell::Empty => drop(worksheet.write_blank(at.row, at.col, plain)?),
                // Left blank, it would be read back as the column's default.
                Cell::NoResult => self.sheet.text_as(at, "#NO RESULT", plain)?,
                Cell::Text(text)
                    if text.len() > LONGEST_TEXT && text.chars().count() > LONGEST_TEXT =>
                {
                    let message =
                        "holds more text than a workbook's cell can; write a .csv file instead";
                    return Err(Error::invalid(format!(
                        "`{}` of policy {} {message}",
                        self.headers[position], self.rows
                    )));
                }
                Cell::Text(text) if self.formats_columns && holds_text => {
                    worksheet.write_string(at.row, at.col, text).map(drop)?
                }
                Cell::Text(text) => self.sheet.text_as(at, text, &self.formats.text[style])?,
                other => self.sheet.text_as(at, &other.to_string(), plain)?,
            }
        }
        let at = first.right(self.inputs);
        if let Some(error) = row.problem() {
            self.sheet.text_as(
                at.right(self.results),
                &error.to_string(),
                &self.formats.problem,
            )?;
        }
        if row.outcome.as_ref().is_ok_and(|valued| valued.note.is_some()) {
            self.sheet.text_as(at.right(self.results + 1), "table closed", &self.formats.note)?;
        }
        Ok(at)
    }

    fn write_header(&mut self) -> Result<()> {
        let (first, working) = (self.sheet.id.at(0, 0), usize::from(self.first_working().col));
        for (column, (header, width)) in self.headers.iter().zip(&self.widths).enumerate() {
            let format = match self.holds_text.get(column) {
                Some(true) => Style::TextHeader.indented(),
                // Clear of the filter's button.
                _ => Style::Header.format().set_indent(2),
            };
            let format = format.unset_text_wrap();
            let format = match column {
                _ if column < self.inputs => format,
                _ if column < working => format.set_background_color(0x2E6B45),
                _ => format.set_background_color(0x6B7280),
            };
            self.sheet.text_as(first.right(column), header, &format)?;
            // The filter's button takes the room of three letters.
            let width = (header.chars().count() + 4)
                .max(width + 3)
                .clamp(if header == NOTE { 13 } else { 6 }, 62);
            self.sheet.worksheet.set_column_width(first.right(column).col, width as f64)?;
        }
        Ok(self.sheet.worksheet.set_row_height(0, 20).map(drop)?)
    }

    pub(super) fn finish(mut self) -> Result<Sheet> {
        let (last, printed) = (self.headers.len() as u16 - 1, self.first_working().col - 1);
        let frozen = u16::from(self.layout.position(Role::Id) == Some(0));
        self.sheet.worksheet.set_freeze_panes(1, frozen)?.autofilter(
            0,
            0,
            self.rows as u32,
            last,
        )?;
        self.sheet.worksheet.set_print_area(0, 0, self.rows as u32, printed)?;
        self.sheet.print_setup(true, Some((0, 0)))?;
        Ok(self.sheet)
    }
}
