//! Results as text, HTML, LaTeX, SVG, xlsx and CSV.

pub(crate) mod atomic;
pub(crate) mod display;
mod found;
mod grid;
mod html;
mod latex;
mod svg;
mod text;
pub(crate) mod xlsx;

pub use display::{Bundle, CellOutput};
