//! Workbooks that a release wrote keep opening. Never regenerate these fixtures; add new ones.

use super::libreoffice::address;
use super::{Desk, number};
use crate::libreoffice::Cells;
use lifesheet::prelude::*;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/format_1").join(name)
}

/// The numbers of a sheet, by the text that starts their row and by their column.
fn labelled(cells: &Cells, sheet: &str) -> Vec<((String, String), f64)> {
    let on_sheet = cells.values.keys().filter(|(name, _)| name == sheet);
    let numbers = on_sheet.filter_map(|(_, cell)| {
        let (column, row) = cell.split_at(cell.find(|letter: char| letter.is_ascii_digit())?);
        let label = cells.values.get(&(sheet.to_owned(), format!("A{row}")))?.to_string();
        Some(((label, column.to_owned()), cells.number(sheet, cell)))
            .filter(|(_, value)| value.is_finite())
    });
    numbers.collect()
}

#[test]
fn workbooks_of_version_1_open_and_give_the_same_results() {
    let expectations = [
        ("valuation.xlsx", 1, &["gross_premium", "gross_reserve"][..], &["Summary", "Cells"][..]),
        (
            "projection.xlsx",
            0,
            &["premium_charged", "pv_claims", "pv_net"],
            &["Summary", "Totals", "Projection"],
        ),
    ];
    for (name, status, columns, sheets) in expectations {
        let desk = Desk::new();
        std::fs::copy(fixture(name), desk.path("in.xlsx")).unwrap();
        let run = desk.calc("in.xlsx");
        assert!(run.status == status && !run.err.contains("warning"), "{name}: {}", run.err);
        let (then, now) = (Cells::read(&fixture(name)), Cells::read(&desk.path("in_results.xlsx")));
        let rows = desk.rows("in.xlsx");
        assert_eq!(rows.len(), 8);
        for (place, row) in rows.iter().enumerate() {
            for header in super::RESULTS.iter().chain(columns) {
                let stored = then.number("Results", &address(&then, header, place));
                assert_eq!(stored.is_nan(), !row["problem"].is_empty(), "{row:?}");
                assert!(
                    stored.is_nan() || (stored - number(row, header)).abs() < 1e-6,
                    "{header} in {row:?}"
                );
            }
        }
        for sheet in sheets {
            let (stored, found) = (labelled(&then, sheet), labelled(&now, sheet));
            assert!(stored.len() > 3, "{name}: {sheet}");
            for (key, value) in stored {
                let is_same =
                    |(other, again): &(_, f64)| *other == key && (again - value).abs() < 1e-6;
                assert!(found.iter().any(is_same), "{name}: {key:?} on {sheet} was {value}");
            }
        }
    }
}

#[test]
fn a_table_of_version_1_opens_with_the_same_rates() -> Result<()> {
    let (saved, built_in) = (LifeTable::open(fixture("table.xlsx"))?, LifeTable::sssm());
    for age in [20, 47, 80] {
        let [found, expected] = [&saved, &built_in].map(|table| table.lifetime(age)?.p(5));
        crate::support::assert_close(&found?, expected?.value(), 1e-14);
    }
    Ok(())
}

/// A copy of a fixture with one piece of one part replaced.
fn altered(path: &Path, part: &str, from: &str, to: &str) {
    let mut original =
        zip::ZipArchive::new(std::fs::File::open(fixture("projection.xlsx")).unwrap()).unwrap();
    let mut copy = zip::ZipWriter::new(std::fs::File::create(path).unwrap());
    for index in 0..original.len() {
        let (mut file, mut text) = (original.by_index(index).unwrap(), String::new());
        file.read_to_string(&mut text).unwrap();
        let name = file.name().unwrap().to_string();
        assert!(name != part || text.contains(from));
        copy.start_file(&name, zip::write::SimpleFileOptions::default()).unwrap();
        copy.write_all(if name == part { text.replace(from, to) } else { text }.as_bytes())
            .unwrap();
    }
    copy.finish().unwrap();
}

#[test]
fn a_workbook_of_a_later_version_asks_for_an_upgrade() {
    let (desk, words) =
        (Desk::new(), "format version 2, and this lifesheet reads up to 1; upgrade lifesheet");
    altered(&desk.path("property.xlsx"), "docProps/custom.xml", "<vt:i4>1<", "<vt:i4>2<");
    desk.calc("property.xlsx").fails_saying(words);
    assert!(
        Tables::open(desk.path("property.xlsx"))
            .is_err_and(|error| error.message().contains(words))
    );
    assert!(
        PolicySheet::open(desk.path("property.xlsx"))
            .is_err_and(|error| error.message().contains(words))
    );
    // Saved in another format, a workbook may lose its properties, but not its Basis sheet.
    altered(&desk.path("setting.xlsx"), "xl/sharedStrings.xml", "<t>1</t>", "<t>2</t>");
    desk.calc("setting.xlsx").fails_saying(words);
}
