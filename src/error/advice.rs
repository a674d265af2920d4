//! Advice that is worded for whoever reads it.
//!
//! A message names an option by one of the constants here, as in `"choose one with {PICK}"`. The
//! words are chosen as the message is written, by the [`Reader`] for whom the thread is working.
//! So they are plain text from then on, in an error, a note or a warning, however it is wrapped.

use std::cell::Cell;
use std::fmt;

thread_local! {
    static READER: Cell<Reader> = const { Cell::new(Reader::Rust) };
}

/// Who will read the messages of some work.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reader {
    /// A programmer, who sets fields and calls methods.
    Rust,
    /// A user of `lifesheet calc` or `lifesheet table`, who gives flags.
    CommandLine,
    /// The writer of a formula, who gives arguments.
    Formula,
    /// A user of a command that makes formulas of these flags, and has no others.
    FlagsAsFormulas(&'static [&'static str]),
}

impl Reader {
    pub(crate) fn current() -> Self {
        READER.get()
    }

    /// The reader of what a built-in function says.
    pub(crate) fn of_formula() -> Self {
        match Self::current() {
            flags @ Self::FlagsAsFormulas(_) => flags,
            _ => Self::Formula,
        }
    }

    /// Does the work, with its messages worded for this reader.
    pub fn advised_in<T>(self, work: impl FnOnce() -> T) -> T {
        let _addressed = self.address();
        work()
    }

    /// Words this thread's messages for this reader, until the result is dropped.
    pub(crate) fn address(self) -> Addressed {
        Addressed { earlier: READER.replace(self) }
    }
}

/// Gives the thread back to its earlier reader when it is dropped.
pub(crate) struct Addressed {
    earlier: Reader,
}

impl Drop for Addressed {
    fn drop(&mut self) {
        READER.set(self.earlier);
    }
}

/// An option, by its path in Rust. Its last word is the argument, and with hyphens the flag.
#[derive(Clone, Copy)]
pub(crate) struct OptionName(&'static str);

pub(crate) const PICK: OptionName = OptionName("TableOptions::pick");
pub(crate) const SELECT_BY: OptionName = OptionName("TableOptions::select_by");
pub(crate) const SCALE: OptionName = OptionName("TableOptions::scale");
pub(crate) const EXPAND: OptionName = OptionName("TableOptions::expand");
pub(crate) const PLAN: OptionName = OptionName("PolicyOptions::plan");
pub(crate) const VALUATION_DATE: OptionName = OptionName("PolicyOptions::valuation_date");
pub(crate) const AGE_RULE: OptionName = OptionName("PolicyOptions::age_rule");
pub(crate) const UNTIL: OptionName = OptionName("StudyOptions::until");
pub(crate) const FROM: OptionName = OptionName("StudyOptions::from");
pub(crate) const CAUSES: OptionName = OptionName("StudyOptions::causes");
pub(crate) const TABLE: OptionName = OptionName("Options::table");
pub(crate) const INTEREST: OptionName = OptionName("Options::interest");
pub(crate) const FRACTIONAL_AGES: OptionName = OptionName("Options::fractional_ages");
pub(crate) const TOTALS_BY: OptionName = OptionName("Options::totals_by");
pub(crate) const PROJECTION: OptionName = OptionName("Options::projection");
// The options of several kinds of file have these.
pub(crate) const SHEET: OptionName = OptionName("sheet");
pub(crate) const DECIMAL: OptionName = OptionName("decimal");
pub(crate) const DATE_ORDER: OptionName = OptionName("date_order");

impl OptionName {
    fn name(self) -> &'static str {
        self.0.rsplit_once("::").map_or(self.0, |(_, name)| name)
    }

    /// The flag, if the reader has it.
    fn flag(self) -> Option<String> {
        let has_flag = match Reader::current() {
            Reader::CommandLine => true,
            Reader::FlagsAsFormulas(names) => names.contains(&self.name()),
            Reader::Rust | Reader::Formula => false,
        };
        has_flag.then(|| format!("--{}", self.name().replace('_', "-")))
    }

    /// The option with a value, which is given as a user types it and as Rust spells it.
    pub(crate) fn set_to(self, typed: &str, in_rust: &str) -> String {
        let name = self.name();
        match (self.flag(), Reader::current()) {
            (Some(flag), _) => format!("{flag} {typed}"),
            (None, Reader::Rust) => format!("`{name} = Some({in_rust})`"),
            (None, reader) if typed.parse::<f64>().is_ok() => {
                format!("`{name}={typed}`{}", place_of_argument(reader))
            }
            (None, reader) => format!("`{name}=\"{typed}\"`{}", place_of_argument(reader)),
        }
    }
}

impl fmt::Display for OptionName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.flag(), Reader::current()) {
            (Some(flag), _) => f.write_str(&flag),
            (None, Reader::Rust) if self.0.contains("::") => write!(f, "`{}`", self.0),
            (None, Reader::Rust) => write!(f, "the option `{}`", self.0),
            (None, reader) => write!(f, "`{}=`{}", self.name(), place_of_argument(reader)),
        }
    }
}

/// One who gave flags has yet to write the formula that takes an argument.
fn place_of_argument(reader: Reader) -> &'static str {
    if reader == Reader::Formula { "" } else { " in the statement `table = table(\"FILE\", …)`" }
}

/// How to say that a header of the file is one of our columns.
pub(crate) fn column(ours: &str, theirs: &str) -> String {
    let needs_quotes = theirs.contains(|c: char| !c.is_alphanumeric() && c != '_');
    match Reader::current() {
        Reader::Rust => format!("`({ours:?}, {theirs:?})` in the option `columns`"),
        Reader::CommandLine if needs_quotes => format!("--column \"{ours}={theirs}\""),
        Reader::CommandLine => format!("--column {ours}={theirs}"),
        _ => format!("`columns=[\"{ours}={}\"]`", theirs.replace('"', "\"\"")),
    }
}

/// A way of doing something that is no option, in the words of Rust and of the other readers.
#[derive(Clone, Copy)]
pub(crate) struct Way {
    pub(crate) in_rust: &'static str,
    pub(crate) elsewhere: &'static str,
}

pub(crate) const BY_FFT: Way =
    Way { in_rust: "`by_fft`", elsewhere: "`distribution(…, \"fft\")`" };
pub(crate) const BY_PANJER: Way =
    Way { in_rust: "`by_panjer`", elsewhere: "`distribution(…, \"panjer\")`" };
pub(crate) const REFUNDING: Way =
    Way { in_rust: "`refunding`", elsewhere: "an insurance whose `pattern` is your own function" };
pub(crate) const FORMULAS: Way = Way { in_rust: "`Form::Formulas`", elsewhere: "--formulas" };

pub(crate) const VALUES: Way = Way { in_rust: "`Form::Values`", elsewhere: "--values" };
pub(crate) const SHIFTS: Way = Way { in_rust: "`Options::shifts`", elsewhere: "--shift" };
pub(crate) const COLUMNS: Way = Way { in_rust: "`PolicyOptions::columns`", elsewhere: "--column" };

impl fmt::Display for Way {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if Reader::current() == Reader::Rust { self.in_rust } else { self.elsewhere })
    }
}
