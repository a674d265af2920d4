//! Results as text, HTML, LaTeX, SVG, xlsx and CSV.

pub(crate) mod block;
pub(crate) mod book;
pub(crate) mod display;
mod found;
mod grid;
mod html;
mod latex;
mod svg;
mod text;
pub(crate) mod xlsx;

#[doc(hidden)]
pub use book::Landmark;
pub use book::{Book, Content};
pub use display::{Bundle, CellOutput};
