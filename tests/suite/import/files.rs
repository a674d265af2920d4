//! File formats, encodings, damage and limits.

use super::{Scratch, assert_known, assert_says, by_age, fixture, l, lines, put, q, read, refusal};
use lifesheet::import::{PolicySheet, Tables};
use std::io::{Cursor, Write};

const SMALL: [(u32, f64); 3] = [(60, 0.1), (61, 0.2), (62, 0.5)];

pub fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn small_xlsx() -> Vec<u8> {
    std::fs::read(Scratch::workbook(|sheet| put(sheet, (0, 0), "age|qx\n60|0.1\n61|0.2\n62|0.5")))
        .unwrap()
}

/// The small table as xlsb, with a stray number in the last cell of the sheet.
fn small_xlsb() -> Vec<u8> {
    let record = |kind: u16, body: &[u8]| {
        let kind: &[u8] =
            if kind < 128 { &[kind as u8] } else { &[kind as u8 | 0x80, (kind >> 7) as u8] };
        [kind, &[body.len() as u8], body].concat()
    };
    let wide = |text: &str| {
        [
            (text.len() as u32).to_le_bytes().to_vec(),
            text.bytes().flat_map(|byte| [byte, 0]).collect(),
        ]
        .concat()
    };
    let row = |index: u32| record(0, &[&index.to_le_bytes()[..], &[0; 13]].concat());
    let cell = |kind, column: u32, value: &[u8]| {
        record(kind, &[&column.to_le_bytes()[..], &[0; 4], value].concat())
    };
    let mut sheet = [
        record(148, &[0; 16]),
        record(145, &[]),
        row(0),
        cell(6, 0, &wide("age")),
        cell(6, 1, &wide("qx")),
    ]
    .concat();
    for (index, (age, q)) in (1..).zip(SMALL) {
        sheet.extend(
            [row(index), cell(5, 0, &f64::from(age).to_le_bytes()), cell(5, 1, &q.to_le_bytes())]
                .concat(),
        );
    }
    sheet
        .extend([row(1_048_575), cell(5, 16_383, &1_f64.to_le_bytes()), record(146, &[])].concat());
    let book = [
        record(156, &[vec![0; 8], wide("rId1"), wide("Rates")].concat()),
        record(144, &[]),
        record(132, &[]),
    ]
    .concat();
    let relation = |kind, target| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(
            "<Relationships><Relationship Id=\"rId1\" Type=\"{kind}\" Target=\"{target}\"/>\
             </Relationships>"
        )
    };
    zipped(&[
        ("[Content_Types].xml", b"<Types/>"),
        ("_rels/.rels", relation("officeDocument", "xl/workbook.bin").as_bytes()),
        ("xl/workbook.bin", &book),
        ("xl/_rels/workbook.bin.rels", relation("worksheet", "worksheets/sheet1.bin").as_bytes()),
        ("xl/worksheets/sheet1.bin", &sheet),
    ])
}

fn every_format() -> Vec<Vec<u8>> {
    let html = "<html><body><h1>Rates</h1><table><tr><th rowspan=2>Age<th>Males<tr>\
        <th>q<sub>x</sub><tr><td>60<td>0.1&nbsp;<tr><td>61<td>0.2<tr><td>62</td><td><b>0.5</b></td>\
        </tr></table>";
    let stored = ["small.xls", "small.ods", "small_2003.xml"]
        .map(|name| std::fs::read(fixture(name)).unwrap());
    [small_xlsx(), small_xlsb(), html.into(), "age\tqx\n60\t0.1\n61\t0.2\n62\t0.5\n".into()]
        .into_iter()
        .chain(stored)
        .collect()
}

#[test]
fn every_format_is_recognised_by_its_content() {
    for content in every_format() {
        for name in ["table.xls", "table.csv", "table"] {
            assert_eq!(
                by_age(Tables::open(Scratch::new(name, &content)).unwrap().only().unwrap()),
                SMALL
            );
        }
    }
}

#[test]
fn no_damage_to_a_file_causes_a_panic_or_a_rate_that_is_none() {
    for content in every_format() {
        for position in (0..content.len()).step_by(content.len() / 60 + 1) {
            let mut flipped = content.clone();
            flipped[position] ^= 0x55;
            for damaged in [&content[..position], &flipped] {
                let file = Scratch::new("damaged", damaged);
                assert!(PolicySheet::open(&file).is_err());
                match Tables::open(&file) {
                    Ok(found) => {
                        assert!(
                            found
                                .all()
                                .iter()
                                .flat_map(by_age)
                                .all(|(_, q)| (0.0..=1.0).contains(&q))
                        )
                    }
                    Err(error) => assert_says(error.file().unwrap(), "damaged"),
                }
            }
        }
    }
}

#[test]
fn encodings_and_line_endings() {
    let text = "Âge;Décédés qx;Épouses qx\n60;0,1;0,1\n61;0,2;0,2\n62;0,5;0,5\n";
    for ending in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', ending);
        let marked = format!("\u{feff}{text}");
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
        };
        let legacy = encoding_rs::WINDOWS_1252.encode(&text).0.to_vec();
        let wide = [&text, &marked]
            .into_iter()
            .flat_map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
        for bytes in wide.chain([legacy, text.clone().into(), marked.clone().into()]) {
            let file = Tables::open(Scratch::new("t.csv", bytes)).unwrap();
            assert_eq!(
                (&*file.all()[0].name, by_age(&file.all()[0])),
                ("Décédés qx", SMALL.to_vec())
            );
        }
    }
    let japanese = encoding_rs::SHIFT_JIS
        .encode("年齢,死亡率 男性,死亡率 女性\n60歳,0.1,0.1\n61歳,0.2,0.2\n")
        .0;
    let file = Tables::open(Scratch::new("t.csv", japanese)).unwrap();
    assert_eq!(file.pick("female").unwrap().name, "死亡率 女性");
    assert_says(file.notes().concat(), "Shift_JIS");
}

#[test]
fn separators_and_number_styles() {
    for (separator, decimal) in [
        (",", "."),
        (", ", "."),
        (";", ","),
        (";", "."),
        ("\t", ","),
        (" | ", "."),
        (" ", "."),
        ("   ", ","),
    ] {
        let rows = lines(0..=100, |x| {
            format!("{x}{separator}{}", q(x, 1.0).to_string().replace('.', decimal))
        });
        assert_known(
            read(&format!("A title, with a comma\n\nage{separator}qx\n{rows}")).only().unwrap(),
            0..=100,
            1.0,
        );
    }
    for (separator, group) in [(";", "."), (";", " "), ("\t", ","), (";", "'"), ("    ", " ")] {
        let text = format!(
            "age{separator}lx\n0{separator}100{group}000\n1{separator}50{group}000\n\
             2{separator}500\n"
        );
        assert_eq!(by_age(read(&text).only().unwrap()), [(0, 0.5), (1, 0.99)], "{text}");
    }
    assert_eq!(by_age(&read("sep=:\nage:qx\n60:0.1\n61:0.2\n62:0.5\n\u{1a}").all()[0]), SMALL);
}

#[test]
fn a_blank_in_aligned_columns_shifts_nothing() {
    let row = |x| {
        let (age, first) = (
            if x == 100 { "100 and over".into() } else { format!("{x}") },
            if x < 30 { String::new() } else { format!("{:.6}", q(x, 1.0)) },
        );
        format!("{age:<14}{first:>10}{:>12.6}{:>14.0}", q(x, 0.6), l(x, 0.6))
    };
    let file = read(&format!(
        "Life tables for 2020\n\nAge              Male qx   Female qx     Female lx\n{}",
        lines(0..=100, row)
    ));
    assert_known(file.pick("male").unwrap(), 30..=100, 1.0);
    assert_known(file.pick("female").unwrap(), 0..=100, 0.6);
}

#[test]
fn files_that_cannot_be_read_say_why() {
    let whole = small_xlsx();
    for (content, message) in [
        (&b""[..], "the file is empty"),
        (b"\xEF\xBB\xBF \n", "the file is empty"),
        (&whole[..whole.len() / 2], "damaged or truncated"),
        (&std::fs::read(fixture("encrypted.xlsx")).unwrap(), "encrypted"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither a workbook"),
        (&zipped(&[("table.csv", b"age,qx")]), "unpack it"),
        (b"age,qx\n60,0.1\n61,\"0.2\n62,0.3\n", "a quote opened in row 3"),
        (b"age,lx,qx\n60,100,0.1\n61,90,0.2\n62,7", "truncated"),
    ] {
        assert_says(Tables::open(Scratch::new("table.xlsx", content)).unwrap_err(), message);
    }
    assert_says(Tables::open(fixture("absent.csv")).unwrap_err(), "absent.csv: cannot read it");
}

#[test]
fn a_stray_cell_in_the_far_corner_costs_nothing() {
    let file = Scratch::workbook(|sheet| {
        put(sheet, (0, 0), "age|qx\n60|0.1\n61|0.2\n62|0.5");
        put(sheet, (1_048_575, 16_383), "1");
    });
    assert_eq!(by_age(Tables::open(file).unwrap().only().unwrap()), SMALL);
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let open =
        |parts: &[(&str, &[u8])]| Tables::open(Scratch::new("big", zipped(parts))).unwrap_err();
    assert_says(
        open(&[("xl/worksheets/sheet1.xml", &vec![b' '; 40 << 20])]),
        "100 times its compressed size",
    );
    let sheet = "<table:table><table:table-row table:number-rows-repeated=\"1000000\">\
        <table:table-cell office:value=\"1\" table:number-columns-repeated=\"90\"/>\
        </table:table-row></table:table>";
    assert_says(open(&[("content.xml", sheet.as_bytes())]), "limit of 6000000 cells");
    assert_says(Tables::open(fixture("far_corner.xls")).unwrap_err(), "limit of 6000000 cells");
    assert_says(
        refusal(&format!("age,qx\n\"{}", "1,2\n".repeat(2 << 20))),
        "row 2 is longer than the limit",
    );
}

#[test]
fn a_long_text_counts_for_each_cell_of_an_ods_file_that_repeats_it() {
    let long = "a".repeat(30_000);
    let cells = [
        format!("office:value-type=\"string\"><text:p>{long}</text:p>"),
        format!("office:string-value=\"{long}\">"),
        format!("table:formula=\"{long}\">"),
        "office:value-type=\"string\"><text:p><text:s text:c=\"30000\"/></text:p>".to_owned(),
    ];
    for cell in cells {
        let sheet = format!(
            "<table:table><table:table-row table:number-rows-repeated=\"100\"><table:table-cell \
             table:number-columns-repeated=\"100\" {cell}</table:table-cell></table:table-row>\
             </table:table>"
        );
        let file = Scratch::new("long.ods", zipped(&[("content.xml", sheet.as_bytes())]));
        assert_says(
            Tables::open(file).unwrap_err(),
            "the text of the cells is 287 MiB, above the limit",
        );
    }
}

#[test]
fn a_shared_string_counts_for_each_cell_of_an_xls_file_that_shows_it() {
    let record = |kind: u16, data: &[u8]| {
        [&kind.to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat()
    };
    // `b` with one run of formatting; then 16,000 letters, which go on in a second record.
    let strings =
        [&[0; 8][..], &[1, 0, 8, 1, 0, b'b', 0, 0, 0, 0], &[0x80, 0x3E, 0], &[b'a'; 8000]].concat();
    let (begin, end) =
        (record(0x809, &[0, 6, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]), record(0xA, &[]));
    let globals = |sheet_at: usize| {
        let sheet =
            record(0x85, &[&(sheet_at as u32).to_le_bytes()[..], &[0, 0, 1, 0, b'S']].concat());
        let rest = record(0x3C, &[&[0][..], &[b'a'; 8000]].concat());
        [begin.clone(), sheet, record(0xFC, &strings), rest, end.clone()].concat()
    };
    let refusal = |string: u8| {
        let cell = |row: u16| {
            record(0xFD, &[&row.to_le_bytes()[..], &[0, 0, 0, 0, string, 0, 0, 0]].concat())
        };
        let cells = (0..10_000).flat_map(cell).collect();
        let stream = [globals(globals(0).len()), begin.clone(), cells, end.clone()].concat();
        let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
        file.create_stream("Workbook").unwrap().write_all(&stream).unwrap();
        Tables::open(Scratch::new("long.xls", file.into_inner().into_inner())).unwrap_err()
    };
    assert_says(refusal(0), "found no table");
    assert_says(refusal(1), "the text of the cells is 153 MiB, above the limit");
}

#[test]
fn the_working_of_a_saved_book_is_no_table() {
    use lifesheet::prelude::*;
    for table in [LifeTable::gerber(), LifeTable::sult(), LifeTable::sssm()] {
        let annuity = |table: LifeTable| {
            Basis::new(table, Interest::effective(0.05)?).life(40)?.value(annuity_due())
        };
        let (before, file) = (annuity(table).unwrap(), Scratch::new("book.xlsx", ""));
        Book::new().with(&before).save(&file).unwrap();
        let after = annuity(LifeTable::open(&file).unwrap()).unwrap();
        assert!((after.value() - before.value()).abs() < 1e-12, "{after}, not {before}");
    }
}
