//! The solved exercises of the texts, each written once as a walkthrough.
//!
//! The exercises themselves need the `exercises` feature. [`walkthrough`] and the printed figures
//! do not, because a notebook's cell holds the exercise's code.

/// Lists a chapter's files, each with its exercises in order.
#[cfg(feature = "exercises")]
macro_rules! chapter {
    ($($file:ident: [$($function:ident),* $(,)?]),* $(,)?) => {
        pub(super) const SOURCE: $crate::exercises::source::Folder =
            $crate::exercises::source::Folder {
                index: include_str!("mod.rs"),
                files: &[$((
                    include_str!(concat!(stringify!($file), ".rs")),
                    &[$((stringify!($function), $file::$function)),*],
                )),*],
            };
    };
}

/// Lists the chapters in order.
macro_rules! chapters {
    ($($chapter:ident),* $(,)?) => {
        pub(super) const PRINTED: &[&str] =
            &[$(include_str!(concat!(stringify!($chapter), "/printed.tsv"))),*];
        #[cfg(feature = "exercises")]
        pub(super) const SOURCES: &[(&str, $crate::exercises::source::Folder)] =
            &[$((stringify!($chapter), $chapter::SOURCE)),*];
    };
}

// A walkthrough is read as a notebook cell too, where `pub fn` is the plainest form.
#[allow(unreachable_pub)]
mod chapters;
#[cfg(feature = "exercises")]
mod listing;
#[cfg(feature = "exercises")]
mod pages;
#[cfg(feature = "exercises")]
mod source;
#[cfg(all(test, feature = "exercises"))]
mod tests;

#[cfg(feature = "exercises")]
pub use listing::{Chapter, Exercise, chapters, select};
#[cfg(feature = "exercises")]
#[doc(hidden)]
pub use pages::pages;

use crate::error::Result;
use crate::walkthrough::{Page, Printed, Walkthrough};

/// Works a problem on a fresh [`Page`]. If `id` is that of an exercise in one of the texts, the
/// figures printed there are shown beside the answers.
///
/// # Errors
///
/// If `body` fails, or the page has a mistake, such as a failed check, a given declared twice, an
/// unknown `{name}` or a result that is not finite.
pub fn walkthrough(id: &str, body: impl FnOnce(&mut Page) -> Result<()>) -> Result<Walkthrough> {
    Ok(Page::work(id, &[], body)?.beside(&printed(id)))
}

fn printed(id: &str) -> Vec<Printed<'static>> {
    chapters::PRINTED.iter().flat_map(|tsv| Printed::rows(tsv)).filter(|row| row.id == id).collect()
}
