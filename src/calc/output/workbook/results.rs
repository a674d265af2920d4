//! The `Results` sheet: each input row, its values, and the working behind them.

use super::formulas::{self, Content, Formulas, ResultColumns, RowFormulas};
use super::projection::strike_when_stale;
use super::ranges::Ranges;
use crate::calc::value::{PROBLEM, ValuedRow, Valuer};
use crate::error::{Result, ensure};
use crate::export::xlsx::{Address, InputRule, Placement, Scope, SheetWriter, Style};
use crate::import::{Cell, PolicyLayout, Role};
use crate::portfolio::Total;
use crate::portfolio::product::Liveness;
use crate::quantity::Format;
use rust_xlsxwriter::{ExcelDateTime, Format as CellFormat};
use std::sync::Arc;

/// The rows of a sheet, less the header.
pub(super) const MOST_POLICIES: usize = 1_048_575;
/// The rows from which the widths of columns are judged.
pub(super) const SAMPLED_ROWS: usize = 1000;
const LONGEST_TEXT: usize = 32_767;
const MONEY: &str = "#,##0.00";
const NOTE: &str = "note";

pub(super) struct ResultsSheet {
    sheet: SheetWriter,
    layout: Arc<PolicyLayout>,
    /// Those of the inputs, the results, the remarks and the working.
    headers: Vec<String>,
    widths: Vec<usize>,
    holds_text: Vec<bool>,
    inputs: usize,
    results: Vec<&'static str>,
    /// Those of the results that the products give. The others are projected, and never live.
    of_products: Vec<&'static str>,
    premium_column: Option<usize>,
    rows: usize,
    /// Whether each column has the format of its usual cells. Those then need none of their own,
    /// which spares rust_xlsxwriter a costly look-up for each.
    formats_columns: bool,
    formats: Formats,
}

/// Made once, since each cell would otherwise pay for its own.
struct Formats {
    /// For the cells of the input that nothing reads, that are live, and that are fixed.
    unread: InputFormats,
    live: InputFormats,
    fixed: InputFormats,
    money: CellFormat,
    value: CellFormat,
    working: CellFormat,
    problem: CellFormat,
    note: CellFormat,
}

struct InputFormats {
    number: CellFormat,
    amount: CellFormat,
    date: CellFormat,
    text: CellFormat,
}

impl Formats {
    fn new() -> Self {
        let in_style = |style: Style| InputFormats {
            number: style.numbers("General"),
            amount: style.numbers(MONEY),
            date: style.numbers("yyyy-mm-dd"),
            text: style.indented(),
        };
        Self {
            unread: in_style(Style::Plain),
            live: in_style(Style::Input),
            fixed: in_style(Style::Fixed),
            money: Style::Plain.numbers(MONEY),
            value: Style::Figure.numbers(MONEY),
            working: Style::Note.numbers("#,##0.000000"),
            problem: Style::Problem.indented(),
            note: Style::Note.format(),
        }
    }

    fn of_input(&self, rule: Option<InputRule>) -> &InputFormats {
        match rule {
            None => &self.unread,
            Some(InputRule::Input(_)) => &self.live,
            Some(InputRule::Fixed) => &self.fixed,
        }
    }
}

/// The cells of one input column that have one rule, as the first and last row of each run.
struct RuleRuns {
    rule: InputRule,
    column: usize,
    runs: Vec<(u32, u32)>,
}

fn extend_runs(all: &mut Vec<RuleRuns>, rule: InputRule, column: usize, row: u32) {
    let Some(known) = all.iter_mut().find(|known| known.rule == rule && known.column == column)
    else {
        return all.push(RuleRuns { rule, column, runs: vec![(row, row)] });
    };
    match known.runs.last_mut() {
        Some((_, last)) if *last + 1 == row => *last = row,
        _ => known.runs.push((row, row)),
    }
}

impl ResultsSheet {
    pub(super) fn new(sheet: SheetWriter, valuer: &Valuer) -> Self {
        let ours = valuer.results.iter().chain(&[PROBLEM, NOTE]).map(ToString::to_string);
        Self {
            sheet,
            layout: valuer.layout.clone(),
            headers: valuer.headers.iter().cloned().chain(ours).collect(),
            widths: Vec::new(),
            holds_text: Vec::new(),
            inputs: valuer.headers.len(),
            results: valuer.results.clone(),
            of_products: valuer.report.results.clone(),
            premium_column: valuer
                .projector
                .as_ref()
                .and_then(|projector| projector.premium_column),
            rows: 0,
            formats_columns: false,
            formats: Formats::new(),
        }
    }

    /// Judges the columns by the first rows.
    pub(super) fn fit_to(&mut self, first: &[ValuedRow]) {
        let length = |cell: &Cell| match cell {
            Cell::Number(number) => (number.to_string().len() * 4 / 3).min(14),
            other => other.to_string().chars().count(),
        };
        for column in 0..self.inputs {
            let sample = || first.iter().take(SAMPLED_ROWS).map(|row| &row.cells[column]);
            self.widths.push(sample().map(length).max().unwrap_or(0));
            self.holds_text.push(sample().any(|cell| cell.text().is_some()));
        }
        let of_problems = if first.iter().any(|row| row.problem().is_some()) { 60 } else { 0 };
        self.widths.extend(self.results.iter().map(|_| 14).chain([of_problems, 0]));
        self.holds_text.extend(self.results.iter().map(|_| false).chain([true; 2]));
    }

    /// The header cell of a column, counted from 0.
    fn header(&self, column: usize) -> Address {
        self.sheet.id.at(0, 0).right(column)
    }

    fn first_working(&self) -> Address {
        self.header(self.inputs + self.results.len() + [PROBLEM, NOTE].len())
    }

    pub(super) fn columns(&self) -> ResultColumns {
        let headers = (self.inputs..).map(|column| self.header(column));
        let results = self.results.iter().copied().zip(headers).collect();
        ResultColumns { results, first_working: self.first_working() }
    }

    pub(super) fn write_values(
        &mut self,
        rows: impl Iterator<Item = Result<ValuedRow>>,
    ) -> Result<()> {
        self.write_header()?;
        self.formats_columns = true;
        let sums = self.layout.position(Role::SumAssured);
        for column in 0..self.inputs + self.results.len() {
            let format = match column {
                _ if self.holds_text[column] => &self.formats.unread.text,
                _ if column >= self.inputs || sums == Some(column) => &self.formats.money,
                _ => continue,
            };
            self.sheet.worksheet.set_column_format(column as u16, format)?;
        }
        for row in rows {
            let row = row?;
            let first_result = self.start_row(&row, |_| None)?;
            for (column, name) in self.results.iter().enumerate() {
                if let Some(value) = row.result(name) {
                    self.sheet.plain_number(first_result.right(column), value)?;
                }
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
        for header in &formulas.working_headers {
            let is_taken = self.headers.iter().any(|known| known.eq_ignore_ascii_case(header));
            self.headers.push(if is_taken { format!("{header}_working") } else { header.clone() });
            self.widths.push(14);
        }
        self.write_header()?;
        let mut rule_runs = Vec::new();
        for (row, live) in rows.iter().zip(&formulas.rows) {
            let rules: Vec<Option<InputRule>> =
                (0..self.inputs).map(|column| self.rule_for(column, row, live)).collect();
            let first_result = self.start_row(row, |column| rules[column])?;
            for (column, rule) in rules.into_iter().enumerate() {
                if let Some(rule) = rule {
                    extend_runs(&mut rule_runs, rule, column, first_result.row);
                }
            }
            self.write_projected(row, first_result)?;
            self.write_formulas(live, first_result.row)?;
        }
        for RuleRuns { rule, column, runs } in rule_runs {
            let area = |(first, last): (u32, u32)| {
                self.header(column).down(first as usize).run((last - first + 1) as usize)
            };
            let areas: Vec<_> = runs.into_iter().map(area).collect();
            self.sheet.validate_all(&areas, rule, Format::General)?;
        }
        if self.results.len() > self.of_products.len() && self.rows > 0 {
            let first = self.header(self.inputs + self.of_products.len()).down(1);
            let last = self.header(self.inputs + self.results.len() - 1).down(self.rows);
            strike_when_stale(&mut self.sheet, first, last)?;
        }
        Ok(self.define_ranges(formulas, placement))
    }

    /// How an input cell may be changed; `None` if nothing was made from it.
    fn rule_for(&self, column: usize, row: &ValuedRow, live: &RowFormulas) -> Option<InputRule> {
        if let Some((_, rule)) = live.rules.iter().find(|(known, _)| *known == column) {
            return Some(*rule);
        }
        let has_role = self.layout.role(column).is_some_and(|role| role != Role::Id);
        let is_used = has_role || self.premium_column == Some(column);
        (is_used && row.outcome.is_ok()).then_some(InputRule::Fixed)
    }

    fn write_projected(&mut self, row: &ValuedRow, first_result: Address) -> Result<()> {
        for (column, name) in self.results.iter().enumerate() {
            if let Some(value) = row.result(name).filter(|_| !self.of_products.contains(name)) {
                self.sheet.number(first_result.right(column), value, &self.formats.value)?;
            }
        }
        Ok(())
    }

    fn write_formulas(&mut self, live: &RowFormulas, row: u32) -> Result<()> {
        let first_working = Address { row, ..self.first_working() };
        let Formats { money, value, working, note, .. } = &self.formats;
        let of_results = if live.liveness == Liveness::Live { money } else { value };
        let mut write = |at: Address, content: &Content, format| match content {
            Content::Text(text) => self.sheet.text_as(at, text, format),
            Content::Number(number) => self.sheet.number(at, *number, format),
            Content::Formula(text, result) => self.sheet.formula(at, text, &result.into(), format),
        };
        for (at, content) in &live.results {
            write(*at, content, of_results)?;
        }
        for (column, content) in &live.working {
            // The first two hold the plan and the number of policies.
            let is_step = matches!(content, Content::Formula(..)) && *column > 1;
            write(first_working.right(*column), content, if is_step { working } else { note })?;
        }
        Ok(())
    }

    fn define_ranges(&self, formulas: &Formulas, placement: &mut Placement) -> Ranges {
        let mut define = |name: &str, header: Address| {
            let cells = header.down(1).run(self.rows.max(2));
            placement.define(&format!("results {name}"), Scope::Workbook, cells)
        };
        let working = |name: &str| {
            let column = formulas.working_headers.iter().position(|known| known == name);
            self.first_working().right(column.unwrap_or(0))
        };
        let sums = match self.layout.position(Role::SumAssured) {
            Some(column) if !formulas.converts_sums => self.header(column),
            _ => working(formulas::SUM_ASSURED),
        };
        let mut amounts = self.columns().results;
        amounts.retain(|(name, _)| self.of_products.contains(name));
        amounts.push((Total::SUM_ASSURED, sums));
        Ranges {
            plan: define("plan", working(formulas::PLAN)),
            policies: define("policies", working(formulas::POLICIES)),
            groups: formulas.groups.iter().map(|name| define(name, working(name))).collect(),
            amounts: amounts.into_iter().map(|(name, at)| (name, define(name, at))).collect(),
        }
    }

    /// Writes a row's inputs and remarks, and gives the cell of its first result.
    fn start_row(
        &mut self,
        row: &ValuedRow,
        rule: impl Fn(usize) -> Option<InputRule>,
    ) -> Result<Address> {
        ensure!(
            self.rows < MOST_POLICIES,
            "a sheet holds 1,048,575 policies, and there are more; write a .csv file instead"
        );
        self.rows += 1;
        for (column, cell) in row.cells.iter().enumerate() {
            self.write_input(column, cell, rule(column))?;
        }
        let first_result = self.header(self.inputs).down(self.rows);
        let problem = first_result.right(self.results.len());
        if let Some(error) = row.problem() {
            self.sheet.text_as(problem, &error.to_string(), &self.formats.problem)?;
        }
        if row.outcome.as_ref().is_ok_and(|policy| policy.note.is_some()) {
            self.sheet.text_as(problem.right(1), "table closed", &self.formats.note)?;
        }
        Ok(first_result)
    }

    fn write_input(&mut self, column: usize, cell: &Cell, rule: Option<InputRule>) -> Result<()> {
        let at = self.header(column).down(self.rows);
        let formats = self.formats.of_input(rule);
        let holds_text = self.holds_text[column];
        let sheet = &mut self.sheet;
        match cell {
            Cell::Number(number) if self.formats_columns && !holds_text => {
                sheet.plain_number(at, *number)?;
            }
            Cell::Number(number) => {
                let is_amount = self.layout.position(Role::SumAssured) == Some(column);
                sheet.number(
                    at,
                    *number,
                    if is_amount { &formats.amount } else { &formats.number },
                )?;
            }
            Cell::Bool(flag) => {
                sheet.worksheet.write_boolean_with_format(
                    at.row,
                    at.col,
                    *flag,
                    &formats.number,
                )?;
            }
            Cell::Date(day) if let Ok(day) = ExcelDateTime::parse_from_str(&day.to_string()) => {
                sheet.worksheet.write_datetime_with_format(at.row, at.col, day, &formats.date)?;
            }
            Cell::Empty if rule.is_none() => {}
            Cell::Empty => {
                sheet.worksheet.write_blank(at.row, at.col, &formats.number)?;
            }
            // Left blank, it would be read back as the column's default.
            Cell::NoResult => sheet.text_as(at, "#NO RESULT", &formats.number)?,
            Cell::Text(text) => {
                ensure!(
                    text.len() <= LONGEST_TEXT || text.chars().count() <= LONGEST_TEXT,
                    "`{}` of policy {} holds more text than a workbook's cell can; write a .csv \
                     file instead",
                    self.headers[column],
                    self.rows
                );
                if self.formats_columns && holds_text {
                    sheet.worksheet.write_string(at.row, at.col, text)?;
                } else {
                    sheet.text_as(at, text, &formats.text)?;
                }
            }
            other => sheet.text_as(at, &other.to_string(), &formats.number)?,
        }
        Ok(())
    }

    fn write_header(&mut self) -> Result<()> {
        const RESULT_COLOUR: u32 = 0x2E6B45;
        const WORKING_COLOUR: u32 = 0x6B7280;
        let first_working = usize::from(self.first_working().col);
        for (column, (header, width)) in self.headers.iter().zip(&self.widths).enumerate() {
            let format = match self.holds_text.get(column) {
                Some(true) => Style::TextHeader.indented(),
                // Clear of the filter's button.
                _ => Style::Header.format().set_indent(2),
            };
            let format = format.unset_text_wrap();
            let format = match column {
                _ if column < self.inputs => format,
                _ if column < first_working => format.set_background_color(RESULT_COLOUR),
                _ => format.set_background_color(WORKING_COLOUR),
            };
            let at = self.header(column);
            self.sheet.text_as(at, header, &format)?;
            // The filter's button takes the room of three letters.
            let needed = (header.chars().count() + 4).max(width + 3);
            let least = if header == NOTE { 13 } else { 6 };
            self.sheet.worksheet.set_column_width(at.col, needed.clamp(least, 62) as f64)?;
        }
        self.sheet.worksheet.set_row_height(0, 20)?;
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<SheetWriter> {
        let last_row = self.rows as u32;
        let last_printed = self.first_working().col - 1;
        let frozen = u16::from(self.layout.position(Role::Id) == Some(0));
        let worksheet = &mut self.sheet.worksheet;
        worksheet.set_freeze_panes(1, frozen)?;
        worksheet.autofilter(0, 0, last_row, self.headers.len() as u16 - 1)?;
        worksheet.set_print_area(0, 0, last_row, last_printed)?;
        self.sheet.print_setup(true, Some((0, 0)))?;
        Ok(self.sheet)
    }
}
