//! Limits far above real use, which keep a damaged file from exhausting memory.

mod ods;
mod xls;

pub(crate) use ods::check_ods;
pub(crate) use xls::check_xls;

use crate::error::{Error, Result, ensure};
use std::io::{self, Read, Seek};
use zip::ZipArchive;

const MIB: u64 = 1 << 20;

/// All the parts of a workbook, unpacked.
const UNPACKED_BYTES: u64 = 4096 * MIB;
/// A part or a file that is held whole: shared strings, styles, an xls file, the text of its cells.
pub(crate) const HELD_BYTES: u64 = 128 * MIB;
/// The sheets of an ods file, whose XML is wordier.
const ODS_BYTES: u64 = 512 * MIB;
/// Real sheets pack by less than 50 to 1.
const PACKING_RATIO: u64 = 100;
/// An XML or HTML file.
pub(crate) const MARKUP_BYTES: u64 = 32 * MIB;
/// Elements nested in one another.
pub(crate) const XML_DEPTH: usize = 64;
/// Elements in an XML or HTML file.
pub(crate) const XML_ELEMENTS: usize = 1_000_000;
/// Filled cells of a sheet that is held whole, as a sheet of tables is.
const HELD_CELLS: usize = 3_000_000;
/// Its filled rows, as in Excel.
const HELD_ROWS: usize = 1 << 20;
/// Cells of an xls or ods file, the empty ones between them included.
pub(crate) const DENSE_CELLS: usize = 6_000_000;
/// One record of a text file.
pub(crate) const RECORD_BYTES: usize = 4 * MIB as usize;
/// As in Excel.
pub(crate) const COLUMNS: usize = 16_384;

pub(crate) fn check_size(what: &str, bytes: u64, most: u64) -> Result<()> {
    ensure!(
        bytes <= most,
        "{what} is {} MiB, above the limit of {} MiB",
        bytes.div_ceil(MIB),
        most / MIB
    );
    Ok(())
}

/// Counts what is kept in memory.
#[derive(Default)]
pub(crate) struct Budget {
    rows: usize,
    cells: usize,
    text: u64,
}

impl Budget {
    pub(crate) fn spend(&mut self, row: &super::Row) -> Result<()> {
        self.rows += 1;
        ensure!(
            self.rows <= HELD_ROWS,
            "the sheet has more than the limit of {HELD_ROWS} filled rows"
        );
        self.cells += row.cells.len();
        self.text += row
            .cells
            .iter()
            .filter_map(|(_, cell)| cell.text())
            .map(|t| t.len() as u64)
            .sum::<u64>();
        ensure!(
            self.cells <= HELD_CELLS,
            "the sheet has more than the limit of {HELD_CELLS} filled cells"
        );
        check_size("the text of the sheet", self.text, HELD_BYTES)
    }
}

/// Checks the sizes that an archive declares, and that its large parts keep to them.
pub(crate) fn check_archive<R: Read + Seek>(archive: &mut ZipArchive<R>) -> Result<()> {
    let mut total = 0_u64;
    let mut large = Vec::new();
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(super::damaged)?;
        let name = part.name().map_err(super::damaged)?.to_lowercase();
        ensure!(!part.encrypted(), "{}", super::ENCRYPTED);
        total = total.saturating_add(part.size());
        check_size("the uncompressed workbook", total, UNPACKED_BYTES)?;
        let held = ["sharedstrings", "styles", "workbook.", ".rels", "manifest"];
        if held.iter().any(|word| name.contains(word)) {
            check_size(&format!("the uncompressed part `{name}`"), part.size(), HELD_BYTES)?;
        } else if name == "content.xml" {
            check_size("the uncompressed workbook", part.size(), ODS_BYTES)?;
        }
        ensure!(
            part.size() <= (32 * MIB).max(part.compressed_size().saturating_mul(PACKING_RATIO)),
            "the part `{name}` expands to {} MiB, above the limit of {PACKING_RATIO} times its \
             compressed size",
            part.size() / MIB
        );
        // Deflate packs by about 1,000 to 1 at best, so a smaller part can do no harm.
        if part.compressed_size() > 32 * 1024 {
            large.push((index, name, part.size()));
        }
    }
    for (index, name, declared) in large {
        let part = archive.by_index(index).map_err(super::damaged)?;
        let found =
            io::copy(&mut part.take(declared + 1), &mut io::sink()).map_err(super::damaged)?;
        ensure!(
            found <= declared,
            "the workbook is damaged: its part `{name}` is larger than it declares"
        );
    }
    Ok(())
}

pub(crate) fn check_depth(depth: usize) -> Result<()> {
    if depth > XML_DEPTH {
        return Err(Error::invalid(format!(
            "its elements are nested deeper than the limit of {XML_DEPTH}"
        )));
    }
    Ok(())
}
