//! The two pages of the manual that are written from the exercises: their index, and the errata.

use super::{Chapter, Exercise, chapters};
use crate::error::Result;
use crate::quantity::number;
use crate::walkthrough::{Difference, Printed};
use std::fmt::Write;

/// Each page's file name under `docs/`, and its Markdown.
///
/// # Errors
///
/// If an exercise of the errata fails, or lacks an answer that its printed figures name.
#[doc(hidden)]
pub fn pages() -> Result<[(&'static str, String); 2]> {
    Ok([("exercises.md", index()), ("errata.md", errata()?)])
}

fn cell(text: &str) -> String {
    text.replace('|', r"\|")
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|letter| letter.is_alphanumeric() || " -".contains(*letter));
    kept.collect::<String>().replace(' ', "-").to_lowercase()
}

/// Where an exercise stands in its text, as its id says.
fn place(id: &str) -> String {
    let number = |digits: &str| digits.trim_start_matches('0').to_owned();
    let capital = |word: &str| {
        word.get(..1).unwrap_or_default().to_uppercase() + word.get(1..).unwrap_or_default()
    };
    match id.split('-').collect::<Vec<_>>()[..] {
        ["gerber", chapter, item] => match item.split_at(1) {
            ("x", section) => format!("Section {}.{section}", chapter.to_uppercase()),
            ("t", exercise) => format!("C.{chapter}, theory {}", number(exercise)),
            (_, exercise) => format!("C.{chapter}, spreadsheet {}", number(exercise)),
        },
        ["gerber", table] => format!("Table {}", table.replace('e', "E.")),
        ["ramsay", "term"] => "The formulas, and figure 1".to_owned(),
        ["ramsay", "spectral"] => "Discussion by Seah and Shiu".to_owned(),
        ["ramsay" | "mereu", author] => format!("Discussion by {}", capital(author)),
        ["ramsay" | "mereu", kind, item] => format!("{} {item}", capital(kind)),
        ["dhw", exercise] => format!("Exercise {exercise}"),
        [_, set, item] if item.parse::<u8>().is_ok() => format!("Exercises {set}, number {item}"),
        [_, section, ..] => section.to_owned(),
        _ => String::new(),
    }
}

fn index() -> String {
    let practised =
        |chapter: &Chapter| chapter.exercises().iter().filter(|own| own.can_be_practised()).count();
    let total =
        |count: &dyn Fn(&Chapter) -> usize| chapters().iter().map(count).sum::<usize>().to_string();
    let mut page = include_str!("pages/exercises.md")
        .replace('\r', "")
        .replace("{all}", &total(&|chapter| chapter.exercises().len()))
        .replace("{practised}", &total(&practised));
    page += "\n| Chapter | Exercises | For practice |\n|---|--:|--:|\n";
    for chapter in chapters() {
        let (title, count) = (chapter.title(), chapter.exercises().len());
        writeln!(page, "| [{title}](#{}) | {count} | {} |", anchor(title), practised(chapter)).ok();
    }
    for chapter in chapters() {
        let (title, stem) = (chapter.title(), chapter.id());
        write!(
            page,
            "\n## {title}\n\n\
             [Notebook](../notebooks/{stem}.ipynb), [workbook](../workbooks/{stem}.xlsx)\n\n"
        )
        .ok();
        page += "| Id | Title | In the text | Practice |\n|---|---|---|---|\n";
        for exercise in chapter.exercises() {
            let (id, mark) = (exercise.id(), if exercise.can_be_practised() { "yes" } else { "" });
            writeln!(page, "| `{id}` | {} | {} | {mark} |", cell(exercise.title()), place(id)).ok();
        }
    }
    page
}

/// Our figure to the places of the printed one, and to three figures at least.
fn ours(value: f64, printed: &str) -> String {
    let decimals = printed.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let needed = (2.0 - value.abs().log10().floor()).clamp(0.0, 12.0) as usize;
    number::fixed(value, decimals.max(needed)).replace(',', "")
}

/// An exercise's figures that differ, one line for each reason, with the first figure as the
/// evidence.
fn differences(exercise: &Exercise) -> Result<Vec<(Difference, String)>> {
    let mut rows: Vec<Printed> = super::printed(exercise.id());
    rows.retain(|row| row.difference.is_some());
    if rows.is_empty() {
        return Ok(Vec::new());
    }
    let (worked, mut lines) = (exercise.run()?, Vec::new());
    while let Some(
        &first @ Printed { id, quantity, figure, remark, difference: Some(difference) },
    ) = rows.first()
    {
        let before = rows.len();
        rows.retain(|row| (row.remark, row.difference) != (first.remark, first.difference));
        let more = match before - rows.len() - 1 {
            0 => String::new(),
            more => format!(" and {more} more"),
        };
        let (value, remark) = (ours(worked.answer(quantity)?.value(), figure), cell(remark));
        lines.push((
            difference,
            format!("| `{id}` | `{quantity}`{more} | {figure} | {value} | {remark} |"),
        ));
    }
    Ok(lines)
}

fn errata() -> Result<String> {
    let all = chapters()
        .iter()
        .flat_map(Chapter::exercises)
        .map(differences)
        .collect::<Result<Vec<_>>>()?
        .concat();
    let mut page = include_str!("pages/errata.md").replace('\r', "");
    for (mark, wanted) in [
        ("{errors}", Difference::Error),
        ("{scans}", Difference::Scan),
        ("{roundings}", Difference::Rounding),
    ] {
        let head = "| Exercise | Figure | Printed | Ours | Why |\n|---|---|--:|--:|---|";
        let lines = all
            .iter()
            .filter(|(difference, _)| *difference == wanted)
            .map(|(_, line)| line.as_str());
        page = page.replace(mark, &[head].into_iter().chain(lines).collect::<Vec<_>>().join("\n"));
    }
    Ok(page)
}
