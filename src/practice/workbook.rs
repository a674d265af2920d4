//! The practice workbook: questions that mark themselves, the solutions, and each question's
//! working.

use super::marking::{RULE, Truth};
use super::question::{Part, Question};
use super::topics::TOPICS;
use crate::error::Result;
use crate::export::Book;
use crate::export::book::scripts::Runs;
use crate::export::book::{Front, link};
use crate::export::xlsx::{
    Address, Placement, SheetId, SheetWriter, Style, number_format, wrapped_lines,
};
use crate::quantity::{Format, Quantity, Schedule};
use crate::walkthrough::{Prose, Span, Walkthrough};
use rust_xlsxwriter::{ConditionalFormatFormula, Format as CellFormat, FormatAlign, FormatBorder};
use std::path::Path;

const RIGHT: &str = "Right";
const WRONG: &str = "Wrong";
const BLANK: &str = "Not answered";
const NO_NUMBER: &str = "Type a number";
const NO_PERCENT: &str = "Add the % sign";

/// The sheet of questions has equal columns. The last two hold the student's answer and its mark.
const COLUMN_WIDTH: f64 = 16.5;
const ANSWER: u16 = 5;
const MARK: u16 = 6;
/// In points: the height of a plain row, and what a printed page holds once it is fitted to the
/// width.
const ROW_HEIGHT: f64 = 15.0;
const PAGE_HEIGHT: f64 = 860.0;

/// The headers and widths of the sheet of solutions, and the places of those that formulas read.
const SOLUTIONS: [(&str, f64); 7] = [
    ("Question", 10.0),
    ("Topic", 13.0),
    ("Asked", 62.0),
    ("Answer", 15.0),
    ("Margin", 12.0),
    ("Your mark", 16.0),
    ("Working", 13.0),
];
const FIRST_SOLUTION: u32 = 4;
const TOPIC: usize = 1;
const TRUTH: usize = 3;
const MARGIN: usize = 4;
const MARKED: usize = 5;

pub(super) fn save(title: &str, questions: &[Question], path: &Path) -> Result<()> {
    let pages = questions.iter().enumerate().map(|(place, question)| {
        let mut page = Walkthrough {
            id: format!("Working {}", place + 1),
            title: format!("Question {}: {}", place + 1, question.page.title),
            ..question.page.clone()
        };
        // The text of a question could not follow a change.
        page.conditions
            .extend(page.givens.iter().map(|given| Quantity::from(0).shaped_by(&given.quantity)));
        page
    });
    let write = |own: &[SheetId], workings: &[SheetId], placement: &mut Placement| {
        let (sheet, solutions) =
            (SheetWriter::new(placement, own[0])?, SheetWriter::new(placement, own[1])?);
        let (at, sections) = (own[0].at(0, 0), Vec::new());
        let mut paper =
            Paper { sheet, solutions, at, parts: 0, extra_height: 0.0, sections, placement };
        paper.head(title, questions)?;
        for (place, (question, working)) in questions.iter().zip(workings).enumerate() {
            paper.question(place + 1, question, *working)?;
        }
        paper.score(questions)?;
        paper.finish()
    };
    let front = Front { names: &["Questions", "Solutions"], write: &write };
    Book::new().titled(title).with(&pages.collect::<Vec<_>>()).save_behind(front, path)
}

struct Paper<'a> {
    sheet: SheetWriter,
    solutions: SheetWriter,
    /// The start of the next free row of questions.
    at: Address,
    /// How many parts have been written.
    parts: usize,
    /// What the rows so far have above the plain height.
    extra_height: f64,
    /// The first row of each section, and how far down the sheet it starts.
    sections: Vec<(u32, f64)>,
    placement: &'a mut Placement,
}

fn runs(prose: &Prose) -> Runs {
    let add = |runs: Runs, span: &Span| match span {
        Span::Math(_) | Span::Display(_) => runs.math(&span.text()),
        _ => runs.text(&span.text()),
    };
    prose.0.iter().fold(Runs::default(), add).trimmed()
}

fn centred(format: CellFormat) -> CellFormat {
    format.set_align(FormatAlign::VerticalCenter)
}

/// Colours a mark by what it says.
fn colour(sheet: &mut SheetWriter, at: Address) -> Result<()> {
    let looks = [
        (RIGHT, 0x1E6B2E, 0xE2EFDA),
        (WRONG, 0xC00000, 0xFBE3E1),
        (NO_NUMBER, 0x833C0B, 0xFCE4D6),
        (NO_PERCENT, 0x833C0B, 0xFCE4D6),
    ];
    for (mark, ink, fill) in looks {
        let look = CellFormat::new().set_bold().set_font_color(ink).set_background_color(fill);
        let rule =
            ConditionalFormatFormula::new().set_rule(&*format!("={}=\"{mark}\"", at.absolute()));
        sheet.worksheet.add_conditional_format(
            at.row,
            at.col,
            at.row,
            at.col,
            &rule.set_format(look),
        )?;
    }
    Ok(())
}

impl Paper<'_> {
    /// Writes text that wraps from the first column to `last`, and moves down a row.
    fn paragraph(&mut self, text: &Runs, last: u16, format: CellFormat) -> Result<()> {
        let (at, format) = (self.at, centred(format).set_text_wrap());
        let lines =
            wrapped_lines(&text.plain(), (COLUMN_WIDTH * f64::from(last + 1) * 1.08) as usize);
        self.sheet.worksheet.merge_range(at.row, 0, at.row, last, "", &format)?;
        let height = ROW_HEIGHT * lines as f64 + 7.0;
        self.sheet.worksheet.set_row_height(at.row, height)?;
        self.extra_height += height - ROW_HEIGHT;
        self.at = at.down(1);
        text.write(&mut self.sheet, at, &format)
    }

    fn section(&mut self, title: &str) -> Result<()> {
        let ruled = Style::Section
            .format()
            .set_border_bottom(FormatBorder::Thin)
            .set_border_bottom_color(0xBFC7D5);
        self.at = self.at.down(1);
        self.sections.push((self.at.row, self.depth()));
        self.paragraph(&Runs::default().text(title), MARK, ruled)
    }

    fn depth(&self) -> f64 {
        f64::from(self.at.row) * ROW_HEIGHT + self.extra_height
    }

    /// The rows that start a printed page, so that no section is split.
    fn page_breaks(&self) -> Vec<u32> {
        let ends = self.sections.iter().skip(1).map(|(_, start)| *start).chain([self.depth()]);
        let (mut breaks, mut top) = (Vec::new(), 0.0);
        for ((row, start), end) in self.sections.iter().zip(ends) {
            if end - top > PAGE_HEIGHT {
                breaks.push(*row);
                top = *start;
            }
        }
        breaks
    }

    /// One column of all the rows of solutions, as the sheet of questions refers to it.
    fn solved(&self, column: usize, questions: &[Question]) -> String {
        let (id, rows) =
            (self.solutions.id, questions.iter().map(|question| question.parts.len()).sum());
        self.placement.on_sheet(id, &id.at(FIRST_SOLUTION, 0).right(column).run(rows).absolute())
    }

    fn head(&mut self, title: &str, questions: &[Question]) -> Result<()> {
        let (top, marks) = (self.at, self.solved(MARKED, questions));
        let count: usize = questions.iter().map(|question| question.parts.len()).sum();
        self.sheet.text_as(top, title, &centred(Style::Title.format()))?;
        let label = centred(Style::Section.format()).set_align(FormatAlign::Right).set_indent(1);
        self.sheet.text_as(top.right(ANSWER.into()), "Score", &label)?;
        self.sheet.formula_giving(
            top.right(MARK.into()),
            &format!("COUNTIF({marks},\"{RIGHT}\")&\" of {count}\""),
            format!("0 of {count}"),
            &centred(Style::Answer.format()).set_font_size(12).set_align(FormatAlign::Center),
        )?;
        self.sheet.worksheet.set_row_height(0, 28)?.set_freeze_panes(1, 0)?;
        self.at = top.down(1);
        let how = format!(
            "Type each answer, or a formula for it, in its yellow cell, and it is marked at once. {RULE}"
        );
        self.paragraph(&Runs::default().text(&how), MARK, Style::Note.format())?;

        let id = self.solutions.id;
        self.solutions.text(id.at(0, 0), "Solutions", Style::Title)?;
        self.solutions.text(
            id.at(1, 0),
            "An answer is right if it is within the margin.",
            Style::Note,
        )?;
        for (column, (header, width)) in SOLUTIONS.into_iter().enumerate() {
            let at = id.at(FIRST_SOLUTION - 1, 0).right(column);
            let is_number = [TRUTH, MARGIN].contains(&column);
            let format =
                if is_number { Style::Header.format() } else { Style::TextHeader.indented() };
            self.solutions.text_as(at, header, &format)?;
            self.solutions.worksheet.set_column_width(at.col, width)?;
        }
        Ok(())
    }

    fn question(&mut self, number: usize, question: &Question, working: SheetId) -> Result<()> {
        self.section(&format!("{number}. {}", question.title()))?;
        self.paragraph(&runs(&question.page.problem), MARK, Style::Plain.format())?;
        let givens =
            question.givens.iter().enumerate().fold(Runs::default(), |runs, (place, given)| {
                let equation = given.quantity.to_string().replace(' ', "\u{a0}");
                let runs = runs.text(if place == 0 { "" } else { ";  " }).math(&equation);
                runs.text(&format!(" ({})", given.meaning.text()))
            });
        self.paragraph(&givens, MARK, Style::Note.format())?;
        question.extracts.iter().try_for_each(|extract| self.extract(extract))?;
        for (place, part) in question.parts.iter().enumerate() {
            let (row, solution) =
                (self.at, self.solutions.id.at(FIRST_SOLUTION, 0).down(self.parts));
            self.parts += 1;
            self.paragraph(&runs(&question.request(place)), ANSWER - 1, Style::Plain.format())?;
            self.answer_and_mark(row, part.truth, solution)?;
            let label = if question.parts.len() > 1 {
                format!("{number}, part {}", place + 1)
            } else {
                number.to_string()
            };
            self.solutions.text_as(solution, &label, &Style::Strong.indented())?;
            self.solutions.text_as(
                solution.right(TOPIC),
                question.topic.name,
                &Style::Plain.indented(),
            )?;
            self.solution(solution, part, row.right(MARK.into()))?;
            let name = self.placement.sheet_name(working);
            link(
                &mut self.solutions,
                solution.right(MARKED + 1),
                name,
                working.at(0, 0),
                self.placement,
            )?;
        }
        Ok(())
    }

    fn extract(&mut self, extract: &Schedule) -> Result<()> {
        self.paragraph(&Runs::default().text(extract.title()), MARK, Style::Note.format())?;
        for (place, column) in extract.columns().iter().enumerate() {
            let (top, heading) = (self.at.right(place), column.heading());
            Runs::default().math(&heading.name).write(
                &mut self.sheet,
                top,
                &Style::Header.format(),
            )?;
            let numbers = number_format(heading.format, column.values());
            for (row, cell) in column.cells().iter().enumerate() {
                self.sheet.quantity(
                    top.down(row + 1),
                    cell,
                    self.placement,
                    Style::Plain,
                    &numbers,
                )?;
            }
        }
        self.at = self.at.down(extract.rows() + 2);
        Ok(())
    }

    fn answer_and_mark(&mut self, row: Address, truth: Truth, solution: Address) -> Result<()> {
        let (answer, mark) = (row.right(ANSWER.into()), row.right(MARK.into()));
        let input = centred(Style::Input.format()).set_border_color(0xA6A6A6);
        self.sheet.worksheet.write_blank(answer.row, answer.col, &input)?;
        let there =
            |column| self.placement.on_sheet(solution.sheet, &solution.right(column).absolute());
        let given = answer.relative();
        let is_right = Truth::accepts_formula(&given, &there(TRUTH), &there(MARGIN));
        let otherwise = match truth.is_rate {
            true => format!("IF(ABS({given})>=1,\"{NO_PERCENT}\",\"{WRONG}\")"),
            false => format!("\"{WRONG}\""),
        };
        let formula = format!(
            "IF(ISBLANK({given}),\"{BLANK}\",IF(ISNUMBER({given}),IF({is_right},\"{RIGHT}\",{otherwise}),\"{NO_NUMBER}\"))"
        );
        let format = centred(Style::Note.format()).set_align(FormatAlign::Center);
        self.sheet.formula_giving(mark, &formula, BLANK.to_owned(), &format)?;
        colour(&mut self.sheet, mark)
    }

    fn solution(&mut self, row: Address, part: &Part, mark: Address) -> Result<()> {
        let (sheet, words, truth) = (&mut self.solutions, runs(&part.words), row.right(TRUTH));
        words.write(sheet, row.right(TOPIC + 1), &Style::Prose.indented())?;
        let lines = wrapped_lines(&words.plain(), SOLUTIONS[TOPIC + 1].1 as usize);
        sheet.worksheet.set_row_height(row.row, ROW_HEIGHT * lines as f64 + 3.0)?;
        let format = if part.truth.is_rate { Format::Percent } else { Format::General };
        sheet.quantity(
            truth,
            &part.answer,
            self.placement,
            Style::Answer,
            &number_format(format, &[part.truth.value]),
        )?;
        let (formula, margin) = (Truth::margin_formula(&truth.relative()), part.truth.margin());
        let numbers = number_format(format, &[margin]);
        sheet.formula(
            row.right(MARGIN),
            &formula,
            &margin.into(),
            &Style::Note.numbers(&numbers),
        )?;
        let mark = self.placement.on_sheet(mark.sheet, &mark.absolute());
        sheet.formula_giving(
            row.right(MARKED),
            &mark,
            BLANK.to_owned(),
            &Style::Note.indented(),
        )?;
        colour(sheet, row.right(MARKED))
    }

    fn score(&mut self, questions: &[Question]) -> Result<()> {
        self.section("Score by topic")?;
        let (topics, marks) = (self.solved(TOPIC, questions), self.solved(MARKED, questions));
        let mut at = self.at.down(1);
        self.sheet.text(at, "Topic", Style::TextHeader)?;
        self.sheet.text(at.right(1), RIGHT, Style::Header)?;
        self.sheet.text(at.right(2), "Out of", Style::Header)?;
        let first = at.down(1);
        let mut rows = 0;
        for topic in &TOPICS {
            let own = questions.iter().filter(|question| question.topic.name == topic.name);
            let count: usize = own.map(|question| question.parts.len()).sum();
            if count > 0 {
                (at, rows) = (at.down(1), rows + 1);
                self.sheet.text(at, topic.name, Style::Plain)?;
                let right = format!("COUNTIFS({topics},{},{marks},\"{RIGHT}\")", at.relative());
                self.sheet.formula(at.right(1), &right, &0.into(), &Style::Plain.format())?;
                self.sheet.number(at.right(2), count as f64, &Style::Plain.format())?;
            }
        }
        self.sheet.text(at.down(1), "total", Style::Total)?;
        for (column, total) in [(1, 0), (2, self.parts)] {
            let sum = format!("SUM({})", first.right(column).run(rows).absolute());
            self.sheet.formula(
                at.down(1).right(column),
                &sum,
                &total.into(),
                &Style::Total.format(),
            )?;
        }
        self.at = at.down(2);
        Ok(())
    }

    fn finish(mut self) -> Result<Vec<SheetWriter>> {
        let breaks = self.page_breaks();
        self.sheet
            .worksheet
            .set_column_range_width(0, MARK, COLUMN_WIDTH)?
            .set_page_breaks(&breaks)?;
        self.solutions.worksheet.set_freeze_panes(FIRST_SOLUTION, 0)?;
        let mut sheets = vec![self.sheet, self.solutions];
        for sheet in &mut sheets {
            sheet.worksheet.set_screen_gridlines(false);
            sheet.print_setup(false, None)?;
        }
        Ok(sheets)
    }
}
