//! Rich display. A result describes itself once, as [`Block`]s; every form is set from those.
//!
//! To give a type rich display, implement [`Show`] for it and name it in [`displayed!`].

mod contracts;
mod lives;
mod markov;
mod models;
mod policies;
mod portfolios;
mod results;
mod risk;
#[cfg(test)]
mod tests;
mod walkthrough;

use super::block::{Block, Rows};
use super::{html, latex, svg, text};
use crate::error::Result;
use std::fmt;

/// A result that can be shown.
pub(crate) trait Show {
    fn blocks(&self) -> Vec<Block>;

    fn bundle(&self) -> Bundle {
        Bundle::of(self.blocks())
    }
}

/// One output of a notebook cell, in plain text and in the richer forms that suit it.
#[derive(Clone, PartialEq)]
pub struct Bundle {
    text: String,
    rich: Vec<(&'static str, String)>,
}

impl Bundle {
    pub(crate) fn of(blocks: Vec<Block>) -> Self {
        let blocks = &with_each_note_once(blocks)[..];
        let is_note = |block: &Block| matches!(block, Block::Note(_));
        let suits_html = |block: &Block| {
            matches!(
                block,
                Block::Title(_)
                    | Block::Text(_)
                    | Block::Grid(..)
                    | Block::List(..)
                    | Block::Note(_)
            )
        };
        let markdown = || ("text/markdown", html::markdown(blocks));
        let rich = match blocks {
            [] => Vec::new(),
            [Block::Chart(chart)] => vec![("image/svg+xml", svg::chart(chart))],
            [Block::Diagram(diagram)] => vec![("image/svg+xml", svg::diagram(diagram))],
            [Block::Equation(sides, remark), notes @ ..]
                if remark.is_empty() && notes.iter().all(is_note) =>
            {
                // Front ends prefer Markdown, in which a long note wraps.
                let latex = ("text/latex", latex::with_notes(sides, notes));
                if notes.is_empty() { vec![latex] } else { vec![latex, markdown()] }
            }
            _ if blocks.iter().all(suits_html) => vec![("text/html", html::page(blocks))],
            // Not every front end sets the mathematics in an HTML output; all do in Markdown.
            _ => vec![markdown()],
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

fn with_each_note_once(mut blocks: Vec<Block>) -> Vec<Block> {
    let mut seen = std::collections::HashSet::new();
    blocks.retain(|block| !matches!(block, Block::Note(note) if !seen.insert(note.clone())));
    blocks
}

/// Writes the plain-text form; `{:#}` shows long grids in full.
pub(crate) fn write_text(shown: &impl Show, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut blocks = with_each_note_once(shown.blocks());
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

/// What a notebook cell can end in: a result, a `Result` of one, or a tuple, array or `Vec` of
/// them.
pub trait CellOutput: sealed::Sealed {
    /// The forms in which it is shown.
    ///
    /// # Errors
    ///
    /// If it is a `Result` that holds one.
    fn to_bundle(&self) -> Result<Bundle>;

    /// Shows it in a notebook, which calls this on the last expression of a cell.
    fn evcxr_display(&self) {
        match self.to_bundle() {
            Ok(bundle) => bundle.evcxr_display(),
            // Where `?` puts it too.
            Err(error) => eprintln!("{error}"),
        }
    }
}

mod sealed {
    pub trait Sealed {}

    impl<T: super::Show> Sealed for T {}
    impl<T: super::Show> Sealed for crate::Result<T> {}
    impl Sealed for f64 {}
    impl Sealed for super::Bundle {}
}

impl<T: Show> CellOutput for T {
    fn to_bundle(&self) -> Result<Bundle> {
        Ok(self.bundle())
    }
}

impl<T: Show> CellOutput for Result<T> {
    fn to_bundle(&self) -> Result<Bundle> {
        self.as_ref().map(T::bundle).map_err(Clone::clone)
    }
}

/// evcxr would fall back on `Debug` by itself, but only after a compilation that fails.
impl CellOutput for f64 {
    fn to_bundle(&self) -> Result<Bundle> {
        Ok(Bundle { text: format!("{self:?}"), rich: Vec::new() })
    }
}

impl CellOutput for Bundle {
    fn to_bundle(&self) -> Result<Bundle> {
        Ok(self.clone())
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

macro_rules! one_after_another {
    ($([$($parameters:tt)*] $several:ty: |$each:pat_param| $blocks:expr;)+) => {$(
        impl<$($parameters)*> Show for $several {
            fn blocks(&self) -> Vec<Block> {
                let $each = self;
                $blocks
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
