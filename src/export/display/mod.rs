//! Rich display. A result describes itself once, as [`Block`]s; every form is set from those.
//!
//! To give a type rich display, implement [`Show`] for it and name it in [`displayed!`].

mod results;
#[cfg(test)]
mod tests;

use super::{html, latex, svg, text};
use crate::error::Result;
use crate::quantity::{Chart, Schedule, Symbol};
use std::fmt;

/// One part of what a result shows. All strings are plain text, escaped when they are set.
#[derive(Clone)]
pub(crate) enum Block {
    Title(String),
    Text(String),
    /// Sides joined by equals signs, and a remark that may be empty.
    Equation(Vec<Symbol>, String),
    /// A lead such as "Given", and short equations in one line.
    Values(String, Vec<Vec<Symbol>>),
    Grid(Schedule, Rows),
    Chart(Chart),
    /// What the reader must know to trust the figures.
    Note(String),
}

/// How much of a long grid is shown.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rows {
    Ends,
    All,
}

/// A result that can be shown.
pub(crate) trait Show {
    fn blocks(&self) -> Vec<Block>;

    fn bundle(&self) -> Bundle {
        Bundle::of(&self.blocks())
    }
}

/// One output of a notebook cell, in plain text and in the richer forms that suit it.
#[derive(Clone, PartialEq)]
pub struct Bundle {
    text: String,
    rich: Vec<(&'static str, String)>,
}

impl Bundle {
    pub(crate) fn of(blocks: &[Block]) -> Self {
        let is_note = |block: &Block| matches!(block, Block::Note(_));
        let needs_markdown =
            |block: &Block| matches!(block, Block::Equation(..) | Block::Values(..) | Block::Chart(_));
        let markdown = || ("text/markdown", html::markdown(blocks));
        let rich = match blocks {
            [] => Vec::new(),
            [Block::Chart(chart)] => vec![("image/svg+xml", svg::chart(chart))],
            [Block::Equation(sides, remark), notes @ ..]
                if remark.is_empty() && notes.iter().all(is_note) =>
            {
                // Front ends prefer Markdown, in which a long note wraps.
                let latex = ("text/latex", latex::with_notes(sides, notes));
                if notes.is_empty() { vec![latex] } else { vec![latex, markdown()] }
            }
            // Not every front end sets the mathematics in an HTML output; all do in Markdown.
            _ if blocks.iter().any(needs_markdown) => vec![markdown()],
            _ => vec![("text/html", html::page(blocks))],
        };
        Self { text: text::page(blocks), rich }
    }

    /// Each form as its MIME type and its content, `text/plain` first.
    pub fn forms(&self) -> impl Iterator<Item = (&str, &str)> {
        let plain = (!self.text.is_empty()).then_some(("text/plain", self.text.as_str()));
        plain.into_iter().chain(self.rich.iter().map(|(mime, content)| (*mime, content.as_str())))
    }

    /// Shows it in a notebook, which calls this on the last expression of a cell.
    pub fn evcxr_display(&self) {
        for (mime, content) in self.forms() {
            // evcxr reads a line that is just one of its markers as a command.
            let content = content.replace("EVCXR_", "EVCXR\u{2060}_");
            println!("EVCXR_BEGIN_CONTENT {mime}\n{content}\nEVCXR_END_CONTENT");
        }
    }
}

impl fmt::Display for Bundle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Bundle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Writes the plain-text form; `{:#}` shows long grids in full.
pub(crate) fn write_text(shown: &impl Show, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut blocks = shown.blocks();
    for block in &mut blocks {
        if let (Block::Grid(_, rows), true) = (block, f.alternate()) {
            *rows = Rows::All;
        }
    }
    f.write_str(&text::page(&blocks))
}

/// Gives types that implement [`Show`] their `evcxr_display`, `Display` and `Debug`.
/// After `notebook:`, only the first; after `keeping_debug:`, the first two.
macro_rules! displayed {
    (notebook: $($shown:ty),+) => {$(
        impl $shown {
            /// Shows it in a notebook, which calls this on the last expression of a cell.
            pub fn evcxr_display(&self) {
                $crate::export::display::Show::bundle(self).evcxr_display();
            }
        }
    )+};
    (keeping_debug: $($shown:ty),+) => {$(
        $crate::export::display::displayed!(notebook: $shown);

        impl std::fmt::Display for $shown {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                $crate::export::display::write_text(self, f)
            }
        }
    )+};
    ($($shown:ty),+) => {$(
        $crate::export::display::displayed!(keeping_debug: $shown);

        impl std::fmt::Debug for $shown {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                $crate::export::display::write_text(self, f)
            }
        }
    )+};
}
pub(crate) use displayed;

/// Lets a notebook cell end in a `Result`, a tuple, an array or a `Vec` of results.
pub trait CellOutput {
    /// Shows it in a notebook, which calls this on the last expression of a cell.
    fn evcxr_display(&self);
}

impl<T: Show> CellOutput for Result<T> {
    fn evcxr_display(&self) {
        match self {
            Ok(shown) => shown.bundle().evcxr_display(),
            // Where `?` puts it too.
            Err(error) => eprintln!("{error}"),
        }
    }
}

impl<T: Show> Show for &T {
    fn blocks(&self) -> Vec<Block> {
        T::blocks(self)
    }
}

impl Show for () {
    fn blocks(&self) -> Vec<Block> {
        Vec::new()
    }
}

impl CellOutput for () {
    fn evcxr_display(&self) {}
}

macro_rules! one_after_another {
    ($([$($parameters:tt)*] $several:ty: |$each:pat_param| $blocks:expr;)+) => {$(
        impl<$($parameters)*> Show for $several {
            fn blocks(&self) -> Vec<Block> {
                let $each = self;
                $blocks
            }
        }

        impl<$($parameters)*> CellOutput for $several {
            fn evcxr_display(&self) {
                self.bundle().evcxr_display();
            }
        }
    )+};
}

one_after_another! {
    [T: Show] Vec<T>: |all| all.iter().flat_map(T::blocks).collect();
    [T: Show, const N: usize] [T; N]: |all| all.iter().flat_map(T::blocks).collect();
    [A: Show, B: Show] (A, B): |(a, b)| [a.blocks(), b.blocks()].concat();
    [A: Show, B: Show, C: Show] (A, B, C): |(a, b, c)| [a.blocks(), b.blocks(), c.blocks()].concat();
}
