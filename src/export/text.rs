//! The plain-text form, for terminals and as every notebook output's fallback.

use super::block::{Block, Rows};
use super::grid::ShownGrid;
use crate::quantity::{Chart, Schedule, Symbol};
use crate::walkthrough::Prose;

/// An equation that is longer than this puts each side on a line of its own.
const MAX_EQUATION_WIDTH: usize = 90;

const PROSE_WIDTH: usize = 100;

pub(super) fn page(blocks: &[Block]) -> String {
    let mut page = String::new();
    for (position, block) in blocks.iter().enumerate() {
        page += match (blocks[..position].last(), block) {
            (None, _) => "",
            (Some(Block::Title(_)), _) | (_, Block::Note(_)) => "\n",
            (Some(Block::Grid(..) | Block::List(..) | Block::Chart(_)), _) => "\n\n",
            (
                _,
                Block::Title(_)
                | Block::Prose(_)
                | Block::Grid(..)
                | Block::List(..)
                | Block::Chart(_),
            ) => "\n\n",
            _ => "\n",
        };
        page += &match block {
            Block::Title(text) | Block::Text(text) => one_line(text),
            Block::Equation(sides, remark) => equation(sides, remark),
            Block::Values(lead, values) => {
                let values: Vec<String> = values.iter().map(|sides| joined(sides, " = ")).collect();
                format!("{lead}: {}", values.join(", "))
            }
            Block::Prose(prose) => paragraph(prose),
            Block::Givens(givens) => list(givens),
            Block::Answer(sides, remark) => {
                format!("Answer: {}", equation(sides, remark).replace('\n', "\n        "))
            }
            Block::Grid(schedule, rows) => grid(&ShownGrid::new(schedule, *rows)),
            Block::List(headers, rows) => grid(&ShownGrid::of_text(headers, rows)),
            Block::Chart(described) => chart(described),
            Block::Diagram(diagram) => diagram.lines().join("\n"),
            Block::Note(note) => format!("Note: {}", one_line(note)),
        };
    }
    page
}

/// Users' text without the control characters that a terminal would obey and XML forbids.
pub(super) fn one_line(text: &str) -> String {
    text.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}

/// The columns that a text takes in a terminal. Accents, as in Ā, may be letters of their own.
pub(super) fn width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text)
}

fn fits_one_line(sides: &[Symbol]) -> bool {
    sides.len() < 3 || width(&joined(sides, " = ")) <= MAX_EQUATION_WIDTH
}

/// The words in lines of at most this width, where they allow it.
pub(super) fn wrapped(text: &str, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in one_line(text).split_whitespace() {
        match lines.last_mut().filter(|line| width(line) + width(word) < most) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

fn paragraph(prose: &Prose) -> String {
    let text = prose.text();
    let set = |line: &str| {
        if line.starts_with("    ") { vec![one_line(line)] } else { wrapped(line, PROSE_WIDTH) }
    };
    text.lines().flat_map(set).collect::<Vec<_>>().join("\n")
}

fn list(givens: &[(Vec<Symbol>, Prose)]) -> String {
    let widest = givens.iter().map(|(sides, _)| width(&joined(sides, " = "))).max().unwrap_or(0);
    let line = |(sides, meaning): &(Vec<Symbol>, Prose)| {
        let given = joined(sides, " = ");
        let padding = " ".repeat(widest - width(&given));
        format!("    {given}{padding}   {}", one_line(&meaning.text())).trim_end().to_owned()
    };
    givens.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn joined(sides: &[Symbol], between: &str) -> String {
    sides.iter().map(|side| one_line(side.text())).collect::<Vec<_>>().join(between)
}

fn equation(sides: &[Symbol], remark: &str) -> String {
    let line = match sides {
        [first, rest @ ..] if !fits_one_line(sides) => {
            let first = one_line(first.text());
            let indent = width(&first);
            let (indent, lead) = if indent <= 24 { (indent, " = ") } else { (1, "\n  = ") };
            format!("{first}{lead}{}", joined(rest, &format!("\n{:indent$} = ", "")))
        }
        _ => joined(sides, " = "),
    };
    if remark.is_empty() { line } else { format!("{line}\n    {}", one_line(remark)) }
}

fn grid(grid: &ShownGrid) -> String {
    let headers = grid.headers.iter().map(|header| one_line(&header.name)).collect();
    let rows = grid.rows.iter().map(|row| match row {
        Some(cells) => cells.iter().map(|cell| one_line(cell)).collect(),
        None => vec!["…".to_owned(); grid.headers.len()],
    });
    let rows: Vec<Vec<String>> = [headers].into_iter().chain(rows).collect();
    let widest = |column: usize| rows.iter().map(|row| width(&row[column])).max().unwrap_or(0);
    let widths: Vec<usize> = (0..grid.headers.len()).map(widest).collect();
    let line = |row: &Vec<String>| {
        let padded = row.iter().zip(&widths).zip(&grid.headers).map(|((cell, wanted), header)| {
            let padding = " ".repeat(wanted - width(cell));
            if header.is_text { format!("{cell}{padding}") } else { format!("{padding}{cell}") }
        });
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    let title = (!grid.title.is_empty()).then(|| one_line(&grid.title));
    let footer = grid.footer.iter().map(|footer| format!("({footer})"));
    title.into_iter().chain(rows.iter().map(line)).chain(footer).collect::<Vec<_>>().join("\n")
}

/// A chart's figures stand in for its picture.
fn chart(chart: &Chart) -> String {
    let all = chart.schedule.columns();
    let drawn = chart.series.iter().filter_map(|series| all.get(series.column));
    let group = crate::quantity::Group::new(format!("Chart: {}", chart.title));
    let figures =
        Schedule::of_columns(group, all.first().into_iter().chain(drawn).cloned().collect());
    let notes = chart.schedule.notes().into_iter().map(Block::Note);
    page(&[Block::Grid(figures, Rows::Few)].into_iter().chain(notes).collect::<Vec<_>>())
}
