//! The version of the layout of our own workbooks.

use crate::error::{Result, ensure};

/// Raise it when an earlier release would misread a new workbook, and add a fixture to the tests.
pub(crate) const FORMAT_VERSION: i32 = 1;
/// The custom property of a workbook that holds it.
pub(crate) const FORMAT_PROPERTY: &str = "lifesheet_format";

pub(crate) fn check_version(version: f64) -> Result<()> {
    ensure!(
        version <= FORMAT_VERSION.into(),
        "the workbook has format version {version}, and this lifesheet reads up to \
         {FORMAT_VERSION}; upgrade lifesheet to open it"
    );
    Ok(())
}

/// The version in the XML of a workbook's custom properties.
pub(super) fn declared_in(properties: &str) -> Option<f64> {
    let (_, after_name) = properties.split_once(&format!("name=\"{FORMAT_PROPERTY}\""))?;
    // <property … name="…"><vt:i4>1</vt:i4>
    after_name.split('>').nth(2)?.split('<').next()?.trim().parse().ok()
}
