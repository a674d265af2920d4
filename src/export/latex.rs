//! Equations as LaTeX that both MathJax and KaTeX render.

use super::block::Block;
use super::text;
use crate::quantity::Symbol;

/// An equation between dollar signs. Set inline, it stands on the left in every front end.
pub(super) fn equation(sides: &[Symbol]) -> String {
    format!(r"$\displaystyle {}$", body(sides))
}

/// An equation with a frame round its last side.
pub(super) fn boxed(sides: &[Symbol]) -> String {
    let mut sides = sides.to_vec();
    if let Some(last) = sides.last_mut() {
        last.latex = format!(r"\boxed{{{}}}", last.latex);
    }
    equation(&sides)
}

/// An equation with the notes among `blocks` under it.
pub(super) fn with_notes(sides: &[Symbol], blocks: &[Block]) -> String {
    let notes = blocks.iter().filter_map(|block| match block {
        Block::Note(note) => {
            Some(format!(r" \\ {{\small {}}}", Symbol::words(&format!("Note: {note}")).latex()))
        }
        _ => None,
    });
    match notes.collect::<String>() {
        notes if notes.is_empty() => equation(sides),
        notes => {
            format!(r"$\begin{{array}}{{l}} \displaystyle {}{notes} \end{{array}}$", body(sides))
        }
    }
}

/// A built-up fraction takes about two thirds of the width of its text.
fn fits_one_line(sides: &[Symbol]) -> bool {
    let width = |side: &Symbol| {
        text::width(side.text()) * if side.latex().contains(r"\frac") { 2 } else { 3 } / 3
    };
    sides.len() < 3 || sides.iter().map(|side| width(side) + 3).sum::<usize>() <= 100
}

fn body(sides: &[Symbol]) -> String {
    let spelled: Vec<&str> = sides.iter().map(Symbol::latex).collect();
    let lines = |sides: &[&str]| sides.join(r" \\ &= ");
    match &spelled[..] {
        _ if fits_one_line(sides) => spelled.join(" = "),
        [first, rest @ ..] if text::width(sides[0].text()) <= 24 => {
            format!(r"\begin{{aligned}} {first} &= {} \end{{aligned}}", lines(rest))
        }
        all => format!(r"\begin{{aligned}} & {} \end{{aligned}}", lines(all)),
    }
}
