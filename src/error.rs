//! The one error type.

pub(crate) mod advice;

use std::fmt;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, with the value that was found and, for input files, where it stands.
#[derive(Clone, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    sheet: Option<String>,
    cell: Option<String>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value breaks a rule, or a file does not hold what it should.
    Invalid,
    /// The input can be read in more than one way; the message says how to settle it.
    Ambiguous,
    /// An equation has no single solution, or a numerical method did not reach its accuracy.
    Unsolved,
    /// A file could not be read or written.
    Io,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            file: None,
            sheet: None,
            cell: None,
        }))
    }

    /// An error of kind [`ErrorKind::Invalid`].
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn ambiguous(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Ambiguous, message)
    }

    pub(crate) fn unsolved(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsolved, message)
    }

    pub(crate) fn io(action: &str, path: &std::path::Path, cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {action} it: {cause}")).in_file(path.display())
    }

    /// An error for a name that is not among `known`, with the nearest ones suggested.
    pub fn unknown(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let wanted = name.to_lowercase();
        let mut scored: Vec<(f64, String)> = known
            .into_iter()
            .map(|known| known.as_ref().to_owned())
            .map(|known| (strsim::jaro_winkler(&wanted, &known.to_lowercase()), known))
            .collect();
        // Equals go by the alphabet, so the order in which the names came never shows.
        scored.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
        scored.dedup();
        let (lead, shown) =
            if scored.len() <= 6 { ("choose from", 6) } else { ("the nearest are", 3) };
        let names: Vec<String> =
            scored.iter().take(shown).map(|(_, known)| format!("`{known}`")).collect();
        if names.is_empty() {
            return Self::invalid(format!("there is no {what} `{name}`"));
        }
        Self::invalid(format!("there is no {what} `{name}`; {lead} {}", names.join(", ")))
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// Names the sheet, unless one is named already.
    pub(crate) fn in_sheet(mut self, sheet: impl fmt::Display) -> Self {
        self.0.sheet.get_or_insert_with(|| sheet.to_string());
        self
    }

    /// Names the cell, such as `D9`, unless one is named already.
    pub(crate) fn at_cell(mut self, cell: impl fmt::Display) -> Self {
        self.0.cell.get_or_insert_with(|| cell.to_string());
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message without its place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file in which the fault stands.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The sheet in which the fault stands.
    pub fn sheet(&self) -> Option<&str> {
        self.0.sheet.as_deref()
    }

    /// The cell in which the fault stands, as a spreadsheet shows it.
    pub fn cell(&self) -> Option<&str> {
        self.0.cell.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place: Vec<String> = [
            self.file().map(str::to_owned),
            self.sheet().map(|sheet| format!("sheet `{sheet}`")),
            self.cell().map(|cell| format!("cell {cell}")),
        ]
        .into_iter()
        .flatten()
        .collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(", "))?;
        }
        f.write_str(self.message())
    }
}

// `main` and notebooks print an error passed up with `?` through `Debug`, so it must read as well.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// Returns an [`Error::invalid`] with the formatted message unless the condition holds.
/// A comparison with NaN does not hold, so NaN is refused along with the rest.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::Error::invalid(format!($($message)+)));
        }
    }};
}
pub(crate) use ensure;
