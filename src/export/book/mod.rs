//! A live workbook made from results.
//!
//! Each page is surveyed for what its formulas need, laid out, and only then written, because a
//! formula may refer to any cell of any sheet.

mod contents;
mod landmarks;
mod layout;
mod library;
mod lives;
mod markov;
mod policies;
mod portfolios;
mod risk;
pub(crate) mod scripts;
mod survey;
mod tables;
mod write;

#[doc(hidden)]
pub use landmarks::Landmark;
#[cfg(feature = "exercises")]
pub(crate) use write::link;

use super::xlsx::{Document, Placement, Requirements, Scope, SheetId, SheetWriter};
use crate::error::advice::Way;
use crate::error::{Error, Result, ensure};
use crate::quantity::{CallGrids, Chart, Quantity, Schedule};
use crate::walkthrough::{PagePart, Walkthrough};
use foldhash::HashSet;
use layout::Layout;
use std::path::Path;
use survey::Survey;

/// A workbook of results. Its givens are input cells, and all that follows from them is live
/// formulas.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let i = given("i", 0.05);
/// let d = (&i / (1.0 + &i)).named("d");
/// let growth = Schedule::new("Growth of 1")
///     .column("year", 0..=10)
///     .column("fund", (0..=10).map(|year| (1.0 + &i).pow(year)));
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("interest.xlsx");
/// Book::new().with(&d).with(&growth.chart()).save(path)?;
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Book {
    title: String,
    introduction: String,
    /// What was added piece by piece, which shares one sheet.
    loose: Vec<PagePart>,
    walkthroughs: Vec<Walkthrough>,
    /// The first error that was added in place of a result. Saving reports it.
    fault: Option<Error>,
}

/// Sheets that stand before the pages, in place of the list of contents. Each page links to the
/// first.
pub(crate) struct Front<'a> {
    pub(crate) names: &'a [&'a str],
    pub(crate) write: &'a WriteFront<'a>,
}

/// Takes the front's own sheets and those of the pages, once everything has its home.
type WriteFront<'a> =
    dyn Fn(&[SheetId], &[SheetId], &mut Placement) -> Result<Vec<SheetWriter>> + 'a;

/// What a [`Book`] can hold: quantities, schedules, charts, tables, policies, walkthroughs, and
/// lists of them.
pub trait Content: sealed::AddTo {}

impl<T: sealed::AddTo + ?Sized> Content for T {}

pub(crate) mod sealed {
    /// Implement this to let a type into a book, mostly as `book.with(&this).with(&that)`.
    pub trait AddTo {
        fn add_to(&self, book: super::Book) -> super::Book;
    }
}

macro_rules! content {
    ($([$($parameters:tt)*] $content:ty: |$this:ident, $book:pat_param| $added:expr;)*) => {$(
        impl<$($parameters)*> sealed::AddTo for $content {
            fn add_to(&self, $book: Book) -> Book {
                let $this = self;
                $added
            }
        }
    )*};
}

content! {
    [] Quantity: |quantity, book| book.with_block(PagePart::Working(quantity.clone()));
    [] Schedule: |schedule, book| book.with_block(PagePart::Schedule(schedule.clone()));
    [] Chart: |chart, book| book.with_block(PagePart::Chart(chart.clone()));
    [] Walkthrough: |walkthrough, mut book| {
        book.walkthroughs.push(with_checks_that_fix_nothing(walkthrough));
        book
    };
    [T: Content] Result<T>: |outcome, book| match outcome {
        Ok(content) => book.with(content),
        Err(error) => Book { fault: book.fault.or_else(|| Some(error.clone())), ..book },
    };
    [T: Content] &T: |content, book| T::add_to(content, book);
    [T: Content] [T]: |all, book| all.iter().fold(book, Book::with);
    [T: Content] Vec<T>: |all, book| book.with(&all[..]);
    [T: Content, const N: usize] [T; N]: |all, book| book.with(&all[..]);
}

/// A check by quadrature, or by a sum of fixed length, would fix givens that the answers leave
/// free. It becomes a remark, which goes when a given is changed.
fn with_checks_that_fix_nothing(walkthrough: &Walkthrough) -> Walkthrough {
    let mut walkthrough = walkthrough.clone();
    for block in &mut walkthrough.blocks {
        if let PagePart::Check(prose, pair) = block
            && Requirements::of(pair.iter()).fixes_an_input()
        {
            *block =
                PagePart::Remark(format!("Check: {} Both give {}.", prose.text(), pair[0].shown()));
        }
    }
    walkthrough
}

impl Book {
    /// An empty book.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the title that heads the first sheet.
    pub fn titled(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// Adds a result, with all that it was made from. A walkthrough and a life table get a sheet
    /// each; everything else shares one, in the order of adding.
    pub fn with(self, content: &(impl Content + ?Sized)) -> Self {
        content.add_to(self)
    }

    pub(crate) fn with_block(mut self, block: PagePart) -> Self {
        self.loose.push(block);
        self
    }

    /// How many parts have been added piece by piece.
    pub(crate) fn parts(&self) -> usize {
        self.loose.len()
    }

    /// Sets the paragraphs above the list of contents.
    #[cfg(feature = "exercises")]
    pub(crate) fn introduced(self, introduction: &str) -> Self {
        Self { introduction: introduction.to_owned(), ..self }
    }

    /// Writes an xlsx file. An earlier file of that name is replaced whole, or left as it was.
    /// Unless it is empty or exactly as lifesheet wrote it, it is first kept as
    /// `NAME.backup-1.xlsx` or the like, with a note on standard error.
    ///
    /// # Errors
    ///
    /// If the book is empty or was given an error, a result is not finite, the name does not end
    /// in `.xlsx`, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_with_landmarks(path.as_ref()).map(drop)
    }

    /// Saves the book and says where its inputs and answers are, for the tests that recalculate it.
    #[doc(hidden)]
    pub fn save_with_landmarks(&self, path: &Path) -> Result<Vec<Landmark>> {
        self.fault.clone().map_or(Ok(()), Err)?;
        self.write(None, path).map_err(|error| error.in_file(path.display()))
    }

    #[cfg(feature = "exercises")]
    pub(crate) fn save_behind(&self, front: Front, path: &Path) -> Result<()> {
        self.write(Some(front), path).map(drop).map_err(|error| error.in_file(path.display()))
    }

    /// Writes what was added piece by piece into another workbook, referring to whatever has a home
    /// there. Tables that have none get sheets whose names start with `lead`.
    pub(crate) fn write_beside(
        &self,
        sheet: SheetId,
        lead: &str,
        placement: &mut Placement,
    ) -> Result<(Vec<SheetWriter>, Requirements)> {
        self.fault.clone().map_or(Ok(()), Err)?;
        let page = Walkthrough {
            title: self.title.clone(),
            blocks: self.loose.clone(),
            ..Walkthrough::default()
        };
        Quantity::limit_long_sums(survey::roots(&page));
        let calls = survey::calls_under(&page);
        let surveys = [Survey::of(&page, &calls, false, &mut placement.placed_columns().collect())];
        let requirements = Requirements::of(survey::roots(&page));
        let layout = Layout::new(&surveys[0], sheet, Scope::Workbook, &requirements, placement);
        let tables = tables::place(&surveys, lead, placement);
        layout.place_columns(placement);
        let mut sheets = vec![layout.write(placement, &requirements, None)?];
        for table in &tables {
            sheets.push(table.write(placement, &requirements)?);
        }
        Ok((sheets, requirements))
    }

    fn write(&self, front: Option<Front>, path: &Path) -> Result<Vec<Landmark>> {
        ensure!(
            !self.loose.is_empty() || !self.walkthroughs.is_empty(),
            "the book is empty; {}",
            Way { in_rust: "add to it with `with`", elsewhere: "enter a formula first" }
        );
        let title = if self.title.is_empty() { "Working" } else { &self.title };
        let loose = Walkthrough {
            title: title.to_owned(),
            blocks: self.loose.clone(),
            ..Walkthrough::default()
        };

        let note_on_sums = Quantity::limit_long_sums(survey::roots(&loose));
        // Only formula cells have functions, and they write no walkthroughs.
        let (calls, no_calls) = (survey::calls_under(&loose), CallGrids::default());
        let mut known_columns = HashSet::default();
        let mut surveys = vec![Survey::of(&loose, &calls, true, &mut known_columns)];
        for page in &self.walkthroughs {
            surveys.push(Survey::of(page, &no_calls, false, &mut known_columns));
        }
        let requirements =
            Requirements::of(surveys.iter().flat_map(|survey| survey::roots(survey.page)));

        let mut placement = Placement::default();
        let listed: &[&str] = if self.walkthroughs.len() > 1 { &["Contents"] } else { &[] };
        let names = front.as_ref().map_or(listed, |front| front.names);
        let first: Vec<SheetId> = names.iter().map(|name| placement.add_sheet(name)).collect();
        let contents = first.first().copied();
        let mut layouts = Vec::new();
        for (position, survey) in
            surveys.iter().enumerate().filter(|(_, survey)| survey.needs_sheet())
        {
            let sheet =
                placement.add_sheet(if position == 0 { "Working" } else { &survey.page.id });
            let scope = if position == 0 { Scope::Workbook } else { Scope::Sheet(sheet) };
            layouts.push(Layout::new(survey, sheet, scope, &requirements, &mut placement));
        }
        let tables = tables::place(&surveys, "", &mut placement);
        for layout in &layouts {
            layout.place_columns(&mut placement);
        }

        let mut document = Document::new(title)?;
        if let Some(front) = front {
            let pages: Vec<SheetId> = layouts.iter().map(|layout| layout.end.sheet).collect();
            (front.write)(&first, &pages, &mut placement)?
                .into_iter()
                .for_each(|sheet| document.push(sheet));
        } else if let Some(sheet) = contents {
            document.push(contents::write(
                &self.title,
                &self.introduction,
                sheet,
                &layouts,
                &tables,
                &placement,
            )?);
        }
        for layout in &layouts {
            document.push(layout.write(&mut placement, &requirements, contents)?);
        }
        for table in &tables {
            document.push(table.write(&mut placement, &requirements)?);
        }
        document.save(&placement, path)?;
        if let Some(note) = note_on_sums {
            crate::host::note(note);
        }
        Ok(layouts
            .iter()
            .flat_map(|layout| landmarks::of(layout, &placement, &requirements))
            .collect())
    }
}
