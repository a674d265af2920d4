//! Measures an ods file before calamine, which holds it as rectangles and copies what is repeated.

use super::{DENSE_CELLS, HELD_BYTES, check_depth, check_size};
use crate::error::{Result, ensure};
use crate::import::file::damaged;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Read};

/// Checks the part `content.xml`.
pub(crate) fn check_ods(content: impl Read) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut size = Size::default();
    let mut buffer = Vec::new();
    let mut depth = 0;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => {
                depth += 1;
                check_depth(depth)?;
                size.open(&tag);
            }
            Event::Empty(tag) => size.open(&tag),
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Text(text) => size.add_text(text.len() as u64),
            Event::GeneralRef(_) => size.add_text(4),
            Event::Eof => break,
            _ => {}
        }
    }
    size.end_sheet();
    ensure!(
        size.area <= DENSE_CELLS as u64,
        "the sheets span more than the limit of {DENSE_CELLS} cells for an ods file, empty ones \
         included; delete any stray cell far from the data, or save the file as xlsx"
    );
    check_size("the text of the cells", size.text, HELD_BYTES)
}

#[derive(Default)]
struct Size {
    /// The cells of the sheets that have ended.
    area: u64,
    text: u64,
    /// Where the last cell ends, and where the last filled ones do.
    rows: u64,
    columns: u64,
    height: u64,
    width: u64,
    /// How often the last row stands, and how often the last cell does if it is filled.
    row_copies: u64,
    cell_copies: u64,
}

impl Size {
    fn open(&mut self, tag: &BytesStart<'_>) {
        let count = |name: &str| {
            let found = tag.try_get_attribute(name).ok().flatten();
            found.and_then(|attribute| attribute.value.parse::<u64>().ok()).unwrap_or(1)
        };
        match tag.local_name().as_ref() {
            "table" => self.end_sheet(),
            "table-row" => {
                self.row_copies = count("table:number-rows-repeated");
                self.rows = self.rows.saturating_add(self.row_copies);
                self.columns = 0;
                self.cell_copies = 0;
            }
            "table-cell" | "covered-table-cell" => {
                let repeats = count("table:number-columns-repeated");
                self.columns = self.columns.saturating_add(repeats);
                self.cell_copies = 0;
                if ["value", "formula"].iter().any(|word| tag.attributes_raw().contains(word)) {
                    self.height = self.rows;
                    self.width = self.width.max(self.columns);
                    // The row is built once even if it then stands nowhere.
                    self.cell_copies = repeats.saturating_mul(self.row_copies.max(1));
                    for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
                        let name = attribute.key.local_name();
                        if name.as_ref().ends_with("-value") || name.as_ref() == "formula" {
                            self.add_text(attribute.value.len() as u64);
                        }
                    }
                }
            }
            "s" => self.add_text(count("text:c")),
            "p" | "tab" | "line-break" => self.add_text(1),
            _ => {}
        }
    }

    fn add_text(&mut self, bytes: u64) {
        self.text = self.text.saturating_add(bytes.saturating_mul(self.cell_copies));
    }

    fn end_sheet(&mut self) {
        let area = self.area.saturating_add(self.height.saturating_mul(self.width));
        *self = Self { area, text: self.text, ..Self::default() };
    }
}
