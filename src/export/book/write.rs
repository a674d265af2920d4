//! Writing a page's sheet from its layout.

use super::layout::{Item, Layout};
use super::scripts::Runs;
use crate::error::Result;
use crate::export::xlsx::{
    Address, ColumnBlock, InputRule, Placement, Requirements, SheetId, SheetWriter, Style,
    number_format, width_for, wrapped_lines,
};
use crate::quantity::formula::mention;
use crate::quantity::node::Expr;
use crate::quantity::{Format, Quantity, Schedule, Step};
use crate::walkthrough::{Prose, Span};
use rust_xlsxwriter::{FormatAlign, FormatBorder, Url};

/// A row is a label, a value and a remark; text runs to this column.
const LAST_COLUMN: u16 = 6;
/// Letters of running text for each unit of column width.
const LETTERS_PER_UNIT: f64 = 1.08;
/// A longer formula says less than its cell does.
const MAX_NOTATION: usize = 150;

struct Writer<'a> {
    layout: &'a Layout<'a>,
    sheet: SheetWriter,
    placement: &'a mut Placement,
    requirements: &'a Requirements,
    label_width: f64,
}

impl Layout<'_> {
    pub(super) fn write(
        &self,
        placement: &mut Placement,
        requirements: &Requirements,
        contents: Option<SheetId>,
    ) -> Result<SheetWriter> {
        let (id, page) = (self.end.sheet, self.survey.page);
        let labels = self.items.iter().filter_map(|(_, item)| label(item));
        let row_names = self.grids.iter().filter_map(|grid| grid.row_names.as_ref());
        let labels = labels.chain(row_names.flat_map(|(_, names)| names.clone()));
        let label_width =
            labels.map(|label| label.chars().count() + 2).max().unwrap_or(0).clamp(16, 44) as f64;
        let sheet = SheetWriter::new(placement, id)?;
        let mut writer = Writer { layout: self, sheet, placement, requirements, label_width };

        let (title, subtitle) =
            if page.title.is_empty() { (&page.id, "") } else { (&page.title, &*page.id) };
        writer.sheet.text(id.at(0, 0), title, Style::Title)?;
        writer.sheet.text(id.at(1, 0), subtitle, Style::Note)?;
        if let Some(contents) = contents {
            let name = writer.placement.sheet_name(contents);
            link(
                &mut writer.sheet,
                id.at(1, LAST_COLUMN),
                name,
                contents.at(0, 0),
                writer.placement,
            )?;
        }
        self.items.iter().try_for_each(|(at, item)| writer.item(*at, item))?;

        let Writer { mut sheet, placement, .. } = writer;
        for grid in &self.grids {
            grid.write(&mut sheet, placement, requirements)?;
        }
        if sheet.helpers(placement)? > 0 {
            sheet.text(self.end.down(1), "Parts of long formulas", Style::Section)?;
        }
        let widest = self.grids.iter().map(ColumnBlock::width).max().unwrap_or(0);
        let last = id.at(0, 0).right(widest.saturating_sub(1)).col.max(LAST_COLUMN);
        sheet.worksheet.set_column_width(0, label_width)?.set_column_range_width(
            1,
            last,
            ColumnBlock::COLUMN_WIDTH,
        )?;
        let values = self.items.iter().filter_map(|(_, item)| item.quantity());
        let widths = values.map(|quantity| (1, width_for(&numbers(quantity), &[quantity.value()])));
        let mut widths: Vec<(u16, f64)> =
            widths.chain(self.grids.iter().flat_map(ColumnBlock::widths)).collect();
        widths.retain(|(col, width)| {
            *width > if *col == 0 { label_width } else { ColumnBlock::COLUMN_WIDTH }
        });
        widths.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (col, width) in widths {
            sheet.worksheet.set_column_width(col, width)?;
        }
        sheet.worksheet.set_screen_gridlines(false);
        sheet.print_setup(widest > 9, None)?;
        Ok(sheet)
    }
}

pub(crate) fn link(
    sheet: &mut SheetWriter,
    at: Address,
    text: &str,
    to: Address,
    placement: &Placement,
) -> Result<()> {
    let target = Url::new(format!("internal:{}", placement.on_sheet(to.sheet, &to.relative())))
        .set_text(text);
    sheet.worksheet.write_url_with_format(at.row, at.col, target, &Style::Link.format())?;
    Ok(())
}

/// What stands in the first column of a row that holds a value.
fn label(item: &Item) -> Option<String> {
    match item {
        Item::Answer(answer) => Some(answer.name.clone()),
        Item::Given(quantity) | Item::Step(quantity) | Item::Root(quantity, _) => {
            Some(match quantity.core().expr() {
                Some(Expr::Given(given)) if given.letter.is_some() => given.name.to_string(),
                _ => quantity.symbol().map(|symbol| symbol.text).unwrap_or_default(),
            })
        }
        _ => None,
    }
}

/// A user's name is shown as typed, since formulas spell it that way.
fn has_library_symbol(step: &Quantity) -> bool {
    let is_words = step.symbol().is_some_and(|symbol| symbol.latex.contains(r"\_"));
    !is_words && step.label().is_none_or(|label| label.name.is_none())
}

fn numbers(quantity: &Quantity) -> String {
    number_format(quantity.format(), &[quantity.value()])
}

/// Text as a formula's string, in pieces within a spreadsheet's limit of 255 letters.
fn quoted(text: &str) -> String {
    let piece =
        |letters: &[char]| format!("\"{}\"", String::from_iter(letters).replace('"', "\"\""));
    let lines = text.split('\n').map(|line| match line.chars().collect::<Vec<_>>() {
        letters if letters.is_empty() => "\"\"".to_owned(),
        letters => letters.chunks(120).map(piece).collect::<Vec<_>>().join("&"),
    });
    lines.collect::<Vec<_>>().join("&CHAR(10)&")
}

impl Writer<'_> {
    fn item(&mut self, at: Address, item: &Item) -> Result<()> {
        if let Some(label) = label(item) {
            let style = if matches!(item, Item::Answer(_)) { Style::Strong } else { Style::Plain };
            let is_symbol = matches!(item, Item::Step(step) if has_library_symbol(step));
            let runs =
                if is_symbol { Runs::default().math(&label) } else { Runs::default().text(&label) };
            runs.write(&mut self.sheet, at, &style.indented())?;
        }
        let (value, remark) = (at.right(1), at.right(2));
        match item {
            Item::Section(title) => {
                let ruled = Style::Section
                    .format()
                    .set_border_bottom(FormatBorder::Thin)
                    .set_border_bottom_color(0xBFC7D5);
                for col in 1..=LAST_COLUMN {
                    self.sheet.worksheet.write_blank(at.row, col, &ruled)?;
                }
                self.sheet.text_as(at, title, &ruled)
            }
            Item::Prose(prose) => self.prose(at, "", prose),
            Item::Check(prose) => self.prose(at, "Check: ", prose),
            Item::Note(note) => self.note(at, note),
            Item::Remark(text) => self.about_the_book(at, "", text),
            Item::Given(given) => self.given(value, given),
            Item::Step(step) => {
                self.sheet.quantity(value, step, self.placement, Style::Plain, &numbers(step))?;
                let is_repeated = self.placement.home(step).is_some_and(|home| home != value);
                self.note(remark, &if is_repeated { String::new() } else { self.description(step) })
            }
            Item::Answer(answer) => {
                let quantity = &answer.quantity;
                self.sheet.quantity(
                    value,
                    quantity,
                    self.placement,
                    Style::Answer,
                    &numbers(quantity),
                )?;
                self.about_the_book(
                    remark,
                    &self.description(quantity),
                    &answer.comparison().unwrap_or_default(),
                )
            }
            Item::Root(root, check) => {
                self.sheet.number(value, root.value(), &Style::Root.numbers(&numbers(root)))?;
                self.sheet.quantity(remark, check, self.placement, Style::Plain, "0.000000")?;
                self.note(at.right(3), "← check: 0 while the root is right")
            }
            Item::Pointer(schedule) => self.pointer(at, schedule),
            Item::Chart(chart) => {
                let names = self.layout.grid_of(&chart.schedule).and_then(ColumnBlock::names_area);
                self.sheet.chart(at, chart, names, self.placement)
            }
            Item::Legend(styles) => self.sheet.legend(at, styles).map(drop),
        }
    }

    fn given(&mut self, at: Address, given: &Quantity) -> Result<()> {
        if self.placement.home(given) != Some(at) {
            self.sheet.quantity(at, given, self.placement, Style::Plain, &numbers(given))?;
            return self.note(at.right(1), "set on another sheet");
        }
        let entry = self.requirements.entry(given);
        self.sheet.given(at, given.value(), given.format(), entry)?;
        let declared =
            self.layout.survey.page.givens.iter().find(|known| known.quantity.id() == given.id());
        let fixed =
            (entry == InputRule::Fixed).then(|| "fixed: to change it, run again".to_owned());
        let parts = declared.map(|declared| declared.meaning.text()).into_iter().chain(fixed);
        self.note(
            at.right(1),
            &parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("; "),
        )
    }

    /// A step in notation and in words, from all the steps that share its cell.
    fn description(&self, quantity: &Quantity) -> String {
        let mut parts: Vec<String> = Vec::new();
        for (position, merged) in
            self.layout.survey.steps.in_cell_of(quantity).into_iter().enumerate()
        {
            if position > 0 && !matches!(merged.expr(), Some(Expr::Named(..) | Expr::Figure(..))) {
                break;
            }
            let Step { formula, meaning, method, .. } = Step::of(merged);
            let is_wanted = |text: &String| {
                position == 0 && meaning.is_empty() && text.chars().count() <= MAX_NOTATION
            };
            let formula = formula.map(|formula| format!("= {formula}")).filter(is_wanted);
            for part in formula.into_iter().chain([meaning]).chain(method) {
                if !part.is_empty() && !parts.contains(&part) {
                    parts.push(part);
                }
            }
        }
        parts.join("; ")
    }

    fn pointer(&mut self, at: Address, schedule: &Schedule) -> Result<()> {
        let table =
            || Some(self.placement.column_home(schedule.columns().first()?)?.sheet.at(0, 0));
        let (to, place) = match (self.layout.grid_of(schedule), table()) {
            (Some(grid), _) => (grid.corner, format!("row {}", grid.corner.row + 1)),
            (None, Some(top)) => (top, "its own sheet".to_owned()),
            (None, None) => return Ok(()),
        };
        link(&mut self.sheet, at, &format!("{}: see {place}", schedule.title()), to, self.placement)
    }

    /// A paragraph whose values follow their cells.
    fn prose(&mut self, at: Address, lead: &str, prose: &Prose) -> Result<()> {
        let (mut pieces, mut text) = (Vec::new(), lead.to_owned());
        for span in &prose.0 {
            let Span::Value(quantity) = span else {
                text += &span.text();
                continue;
            };
            let cell = mention(quantity, &mut self.placement.seen_from(at.sheet));
            // TEXT would be shorter, but its format codes depend on the reader's language.
            let shown = quantity.shown();
            let decimals = shown.split_once('.').map_or(0, |(_, decimals)| decimals.len());
            pieces.push(quoted(&std::mem::take(&mut text)));
            pieces.push(match quantity.format() {
                Format::Percent => format!("ROUND(100*({cell}),6)&\"%\""),
                Format::General if quantity.value().abs() < 1000.0 => {
                    format!("ROUND({cell},{})", decimals.max(8))
                }
                Format::General if decimals == 0 => {
                    format!("FIXED({cell},IF({cell}=INT({cell}),0,2))")
                }
                _ => format!("FIXED({cell},{decimals})"),
            });
        }
        let is_live = !pieces.is_empty();
        pieces.push(quoted(text.trim_end_matches('\n')));
        pieces.retain(|piece| piece != "\"\"");
        let formula = is_live.then(|| format!("{}&\"\"", pieces.join("&")));
        let runs = prose.0.iter().fold(Runs::default().text(lead), |runs, span| match span {
            Span::Math(_) | Span::Display(_) if !is_live => runs.math(&span.text()),
            _ => runs.text(&span.text()),
        });
        self.text(at, &runs.trimmed(), formula, Style::Plain)
    }

    /// Text, followed by a remark on the book's figures that goes when a given is changed.
    fn about_the_book(&mut self, at: Address, text: &str, remark: &str) -> Result<()> {
        let remark = if text.is_empty() || remark.is_empty() {
            remark.to_owned()
        } else {
            format!(". {remark}")
        };
        let unchanged = self.layout.survey.page.givens.iter().map(|given| {
            let mut cells = self.placement.seen_from(at.sheet);
            format!(
                "{}={}",
                mention(&given.quantity, &mut cells),
                mention(&given.quantity.value().into(), &mut cells)
            )
        });
        let unchanged = unchanged.collect::<Vec<_>>().join(",");
        let is_live = !remark.is_empty() && !unchanged.is_empty();
        let formula = is_live
            .then(|| format!("{}&IF(AND({unchanged}),{},\"\")", quoted(text), quoted(&remark)));
        self.text(at, &Runs::default().text(text).text(&remark), formula, Style::Note)
    }

    fn note(&mut self, at: Address, text: &str) -> Result<()> {
        self.text(at, &Runs::default().text(text), None, Style::Note)
    }

    /// Text that wraps in the rest of the row, from a formula if there is one that fits.
    fn text(
        &mut self,
        at: Address,
        runs: &Runs,
        formula: Option<String>,
        style: Style,
    ) -> Result<()> {
        let text = runs.plain();
        if text.is_empty() {
            return Ok(());
        }
        let mut format = style.format().set_text_wrap();
        let (mut width, mut padding) =
            (ColumnBlock::COLUMN_WIDTH * f64::from(LAST_COLUMN + 1 - at.col.max(1)), 0.0);
        if at.col > 0 {
            (format, width) = (style.indented().set_text_wrap(), width - 2.0);
        } else {
            width += self.label_width;
        }
        if style == Style::Plain {
            (format, padding) = (format.set_align(FormatAlign::VerticalCenter), 9.0);
        }
        let height =
            15.0 * wrapped_lines(&text, (width * LETTERS_PER_UNIT) as usize) as f64 + padding;
        self.sheet.worksheet.merge_range(at.row, at.col, at.row, LAST_COLUMN, "", &format)?;
        self.sheet.worksheet.set_row_height(at.row, height.min(409.0))?;
        match formula.filter(|formula| formula.len() < 8000) {
            Some(formula) => self.sheet.formula_giving(at, &formula, text, &format),
            None => runs.write(&mut self.sheet, at, &format),
        }
    }
}
