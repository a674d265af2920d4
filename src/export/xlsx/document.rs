//! The workbook file.

use super::{Placement, SheetId, SheetWriter};
use crate::error::{Error, ErrorKind, Result};
use crate::host;
use crate::import::version::{FORMAT_PROPERTY, FORMAT_VERSION};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, XlsxError};
use std::io::{BufWriter, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::Path;

/// A workbook that is being put together. The same content always gives the same bytes.
pub(crate) struct Document(Workbook);

impl Document {
    pub(crate) fn new(title: &str) -> Result<Self> {
        let properties = DocProperties::new()
            .set_title(title)
            .set_comment("Made with lifesheet")
            .set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?)
            .set_custom_property(FORMAT_PROPERTY, FORMAT_VERSION);
        let mut workbook = Workbook::new();
        workbook.set_properties(&properties);
        Ok(Self(workbook))
    }

    /// A sheet that keeps only its current row in memory, and so must be written from the top down.
    pub(crate) fn streamed_sheet(
        &mut self,
        placement: &Placement,
        id: SheetId,
    ) -> Result<SheetWriter> {
        // Without a temporary folder in which its rows can wait, they stay in memory.
        if host::temporary_folder().is_none() {
            return SheetWriter::new(placement, id);
        }
        SheetWriter::on(self.0.new_worksheet_with_constant_memory()?, placement, id)
    }

    /// Packs the file in under half the time, and a little larger.
    pub(crate) fn pack_quickly(&mut self) {
        self.0.set_zip_compression_level(2);
    }

    /// Adds a finished sheet as the last tab.
    pub(crate) fn push(&mut self, sheet: SheetWriter) {
        self.0.push_worksheet(sheet.worksheet);
    }

    /// Saves the workbook with the placement's defined names, replacing any earlier file in one
    /// step.
    pub(crate) fn save(mut self, placement: &Placement, path: &Path) -> Result<()> {
        if !path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xlsx")) {
            return Err(Error::invalid("the name of a workbook must end in `.xlsx`")
                .in_file(path.display()));
        }
        for (name, cells) in placement.definitions() {
            self.0.define_name(name, cells)?;
        }
        host::write_archive(path, |file| {
            let mut file = BufWriter::with_capacity(1 << 18, file);
            self.0.save_to_writer(&mut file)?;
            file.flush().map_err(|cause| Error::io("write", path, cause))
        })
    }

    /// Runs the writing of streamed sheets. Their rows wait in the system's temporary folder, and
    /// rust_xlsxwriter panics when that is full.
    pub(crate) fn streaming<T>(path: &Path, write: impl FnOnce() -> Result<T>) -> Result<T> {
        catch_unwind(AssertUnwindSafe(write)).unwrap_or_else(|panic| {
            let is_io = |text: &&String| text.contains("Os {");
            let Some(text) = panic.downcast_ref::<String>().filter(is_io) else {
                resume_unwind(panic)
            };
            let cause = text.rsplit('"').nth(1).unwrap_or(text);
            let folder = host::temporary_folder().unwrap_or_default();
            Err(Error::io(
                "write",
                path,
                format!("{cause}, in the temporary folder `{}`", folder.display()),
            ))
        })
    }
}

#[doc(hidden)]
impl From<XlsxError> for Error {
    fn from(error: XlsxError) -> Self {
        let is_io = matches!(error, XlsxError::IoError(_) | XlsxError::ZipError(_));
        let kind = if is_io { ErrorKind::Io } else { ErrorKind::Invalid };
        Error::new(kind, format!("cannot write the workbook: {error}"))
    }
}
