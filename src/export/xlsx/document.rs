//! The workbook file.

use super::{Placement, Sheet, SheetId};
use crate::error::{Error, ErrorKind, Result};
use crate::export::atomic;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, XlsxError};
use std::path::Path;

/// A workbook that is being put together. The same content always gives the same bytes.
pub(crate) struct Document(Workbook);

impl Document {
    /// The custom property that holds [`FORMAT_VERSION`](Self::FORMAT_VERSION).
    pub(crate) const FORMAT_PROPERTY: &str = "lifesheet_format";
    pub(crate) const FORMAT_VERSION: i32 = 1;

    pub(crate) fn new(title: &str) -> Result<Self> {
        let properties = DocProperties::new()
            .set_title(title)
            .set_comment("Made with lifesheet")
            .set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?)
            .set_custom_property(Self::FORMAT_PROPERTY, Self::FORMAT_VERSION);
        let mut workbook = Workbook::new();
        workbook.set_properties(&properties);
        Ok(Self(workbook))
    }

    /// A sheet that keeps only its current row in memory, and so must be written from the top down.
    pub(crate) fn streamed_sheet(&mut self, placement: &Placement, id: SheetId) -> Result<Sheet> {
        Sheet::on(self.0.new_worksheet_with_constant_memory()?, placement, id)
    }

    /// Adds a finished sheet as the last tab.
    pub(crate) fn push(&mut self, sheet: Sheet) {
        self.0.push_worksheet(sheet.worksheet);
    }

    /// Saves the workbook with the placement's defined names, replacing any earlier file in one step.
    pub(crate) fn save(mut self, placement: &Placement, path: &Path) -> Result<()> {
        for (name, cells) in placement.definitions() {
            self.0.define_name(name, cells)?;
        }
        atomic::write(path, |file| Ok(self.0.save_to_writer(file)?))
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
