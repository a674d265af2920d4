//! The chapters and their exercises.

use super::source::{self, Body, Folder, Function};
use crate::error::{Error, Result};
use crate::export::Book;
use crate::walkthrough::{Page, Walkthrough};
use std::collections::HashSet;
use std::fmt;
use std::sync::LazyLock;

/// A chapter of a text, or a paper. It has one notebook and one workbook.
pub struct Chapter {
    id: String,
    title: String,
    introduction: String,
    helpers: String,
    exercises: Vec<Exercise>,
}

/// One solved exercise, example or table.
pub struct Exercise {
    function: Function,
    body: Body,
}

/// Every chapter, in reading order.
pub fn chapters() -> &'static [Chapter] {
    static CHAPTERS: LazyLock<Vec<Chapter>> =
        LazyLock::new(|| super::chapters::SOURCES.iter().map(Chapter::read).collect());
    &CHAPTERS
}

/// The exercises whose ids are, or start with, any of `prefixes`; all of them if there are none. A
/// prefix ends at `-` or `.`, so `gerber-1` does not take in `gerber-10`. A chapter's id will do
/// too.
///
/// ```
/// let exercise = lifesheet::exercises::select(&["gerber-3-t07"])?[0];
/// let worked = exercise.run_with(&[("mu", 0.05), ("delta", 0.05)])?;
/// assert_eq!(worked.answer("variance")?.to_string(), "variance = 0.083333333");
/// # Ok::<(), lifesheet::Error>(())
/// ```
///
/// # Errors
///
/// If a prefix matches no exercise and no chapter.
pub fn select(prefixes: &[impl AsRef<str>]) -> Result<Vec<&'static Exercise>> {
    let all = || chapters().iter().flat_map(Chapter::exercises);
    let mut wanted = HashSet::new();
    for prefix in prefixes.iter().map(AsRef::as_ref) {
        let mut own: Vec<&Exercise> = all().filter(|exercise| exercise.is_under(prefix)).collect();
        if own.is_empty() {
            let known = || chapters().iter().map(Chapter::id).chain(all().map(Exercise::id));
            let chapter = chapters().iter().find(|chapter| chapter.id() == prefix);
            own.extend(
                chapter.ok_or_else(|| Error::unknown("exercise", prefix, known()))?.exercises(),
            );
        }
        wanted.extend(own.into_iter().map(Exercise::id));
    }
    Ok(all().filter(|exercise| prefixes.is_empty() || wanted.contains(exercise.id())).collect())
}

impl Chapter {
    fn read((module, folder): &(&str, Folder)) -> Self {
        let (title, introduction) = folder.title_and_introduction();
        let exercises = folder.files.iter().flat_map(|(text, exercises)| {
            // A function without its `id: title` comment goes by its name, and fails the tests.
            let unnamed =
                |name| Function { id: format!("{module}::{name}"), ..Function::default() };
            exercises.iter().map(move |(name, body)| Exercise {
                function: source::function(text, name).unwrap_or_else(|| unnamed(name)),
                body: *body,
            })
        });
        let (id, helpers) = (module.replace('_', "-"), folder.helpers());
        Self { id, title, introduction, helpers, exercises: exercises.collect() }
    }

    /// The id, such as `gerber-3`, which also names its notebook and its workbook.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The title.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// What the chapter is about: paragraphs of Markdown, with LaTeX between `$` signs.
    pub fn introduction(&self) -> &str {
        &self.introduction
    }

    /// The Rust items that its exercises share, for a notebook's first cell; may be empty.
    #[doc(hidden)]
    pub fn helpers(&self) -> &str {
        &self.helpers
    }

    /// The exercises, in order.
    pub fn exercises(&self) -> &[Exercise] {
        &self.exercises
    }

    /// The chapter's workbook: a list of contents, and a sheet for each exercise.
    ///
    /// # Errors
    ///
    /// If one of its exercises fails to [`Exercise::run`].
    pub fn book(&self) -> Result<Book> {
        let worked: Result<Vec<_>> = self.exercises.iter().map(Exercise::run).collect();
        Ok(Book::new().titled(&self.title).introduced(&self.introduction).with(&worked?))
    }
}

impl Exercise {
    /// The id, such as `gerber-3-t04`.
    pub fn id(&self) -> &str {
        &self.function.id
    }

    /// The title.
    pub fn title(&self) -> &str {
        &self.function.title
    }

    /// The exercise as a notebook cell: its own code, inside a call of
    /// [`walkthrough`](super::walkthrough).
    pub fn source(&self) -> String {
        let indented =
            |line: &str| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") };
        let body: String = self.function.body.lines().map(indented).collect();
        format!("walkthrough({:?}, |page| {{\n{body}}})?", self.id())
    }

    /// Works the exercise as the book sets it.
    ///
    /// # Errors
    ///
    /// If a calculation or a check in the exercise fails. The error names the exercise.
    pub fn run(&self) -> Result<Walkthrough> {
        self.run_with(&[])
    }

    /// Works the exercise with other values for some givens. The book's figures are then left out.
    ///
    /// # Errors
    ///
    /// If a setting names no given, the exercise refuses its value, or a calculation or a check
    /// fails with it. The error names the exercise.
    pub fn run_with(&self, settings: &[(&str, f64)]) -> Result<Walkthrough> {
        let named = |error: Error| Error::new(error.kind(), format!("{}: {error}", self.id()));
        let page = Page::work(self.id(), settings, self.body).map_err(named)?;
        let printed = if settings.is_empty() { super::printed(self.id()) } else { Vec::new() };
        Ok(Walkthrough { title: self.title().to_owned(), ..page.beside(&printed) })
    }

    /// Whether [practice](crate::practice) can ask it.
    pub fn can_be_practised(&self) -> bool {
        self.function.asks
    }

    fn is_under(&self, prefix: &str) -> bool {
        let rest = self.id().strip_prefix(prefix.trim_end_matches(['-', '.']));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['-', '.']))
    }
}

impl fmt::Debug for Chapter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.id, self.title)
    }
}

impl fmt::Debug for Exercise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.id(), self.title())
    }
}
