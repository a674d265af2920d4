//! A faulty table is refused, with its place; it never passes for a shorter or another one.

use super::{Scratch, assert_says, lines, put, q, read, refusal};
use lifesheet::import::{parse_date, parse_number, parse_rate};
use lifesheet::prelude::*;

/// The known table with the line of one age replaced. Age 0 stands in row 2.
fn with_line(age: u32, line: &str) -> String {
    format!(
        "age,qx\n{}",
        lines(0..=100, |x| if x == age { line.to_owned() } else { format!("{x},{}", q(x, 1.0)) })
    )
}

#[test]
fn a_bad_line_is_named() {
    for (age, line, cell, message) in [
        (45, "45,abc", "B47", "expected a number at age 45, found `abc`"),
        (45, "45,", "B47", "found an empty cell"),
        (45, "45,-", "B47", "found `-`"),
        (45, "45,#DIV/0!", "B47", "the error #DIV/0!"),
        (45, "45,1.5", "B47", "expected a rate from 0 to 1 at age 45, found `1.5`"),
        (45, "45,-0.002", "B47", "found `-0.002`"),
        (45, "", "A48", "the ages jump from 44 to 46"),
        (45, "forty-five,0.002", "A48", "expected age 45 in A47"),
        (45, "45.5,0.002", "A48", "expected age 45 in A47"),
        (45, "44,0.002", "A47", "age 44 is repeated; it is also in A46"),
        (45, "54,0.002", "A48", "the ages jump from 44 to 46"),
        (45, "0,0.002", "A47", "age 0 is repeated"),
        (1, "", "A4", "the ages jump from 0 to 2"),
        (0, "#REF!,0.002", "A2", "the error #REF!"),
        (0, "0,oops", "B2", "found `oops`"),
        (0, "0,not known", "B2", "found `not known`"),
        (100, "100,oops", "B102", "found `oops`"),
        (100, "1000,0.4", "A102", "expected a whole age"),
    ] {
        let error =
            super::read_with(&with_line(age, line), &TableOptions::default()).expect_err(line);
        assert_says(&error, message);
        assert_eq!(error.cell(), Some(cell), "{error}");
        assert_says(error.file().unwrap(), "table.csv");
    }
}

#[test]
fn survivors_that_rise() {
    assert_eq!(refusal("age,lx\n0,100\n1,90\n2,95\n3,50").cell(), Some("B4"));
}

#[test]
fn a_page_that_is_missing() {
    let page = |ages| format!("age,qx\n{}", lines(ages, |x| format!("{x},{}", q(x, 1.0))));
    assert_says(refusal(&(page(0..=29) + &page(60..=90))), "jump from 29 to 60");
}

#[test]
fn a_fault_in_one_table_does_not_hand_over_its_neighbour() {
    let men = read("age,Men A qx,Men B qx\n60,0.01,0.005\n61,oops,0.006\n62,0.03,0.007");
    assert_says(men.pick("male").unwrap_err(), "2 tables");
    let file = read("age,male qx,female qx\n60,0.01,0.005\n61,oops,0.006\n62,0.03,0.007");
    assert_eq!(file.all().len(), 1);
    assert_eq!(file.skipped().next().unwrap().cell(), Some("B3"));
    assert_says(file.only().unwrap_err(), "2 tables");
    assert_eq!(file.pick("male").unwrap_err().cell(), Some("B3"));
}

#[test]
fn addresses_are_the_spreadsheets_own() {
    let file = Scratch::workbook(|sheet| {
        put(sheet, (1, 2), "Mortality\n\n\nage|qx\n60|0.1\n61|0.2\n62|0.3\n63|oops\n64|0.5")
    });
    let error = LifeTable::open(file).err().unwrap();
    assert_eq!((error.sheet(), error.cell()), (Some("Sheet1"), Some("D9")));
    assert_eq!(
        refusal("\"A title\nof two lines\"\r\n\r\nage,qx\r\n60,0.1\r\n\r\n61,oops").cell(),
        Some("B6")
    );
}

#[test]
fn formulas_without_stored_results() {
    for (column, stored, cell) in [(0, "", "A2"), (1, "", "B2"), (1, "0", "B2")] {
        let file = Scratch::workbook(|sheet| {
            put(sheet, (0, 0), "age|qx\n60|0.1\n61|0.2\n62|0.3");
            sheet.set_formula_result_default(stored);
            for row in 1..=3 {
                sheet.write_formula(row, column, "=1/10").unwrap();
            }
        });
        let error = LifeTable::open(file).err().unwrap();
        assert_says(&error, "recalculate");
        assert_eq!(error.cell(), Some(cell));
    }
}

#[test]
fn rates_numbers_and_dates_as_typed() {
    for text in ["5%", "5 %", "0.05", "0,05", "5,000%", "5e-2"] {
        assert_eq!(parse_rate(text).unwrap(), 0.05, "{text}");
    }
    assert_eq!(parse_rate("-1%").unwrap(), -0.01);
    assert_says(parse_rate("5").unwrap_err(), "write `5%` or `0.05`");
    for text in ["$1,234.50", "1.234,50 €", "1 234,5", "CHF 1'234.50", "1.2345E+3"] {
        assert_eq!(parse_number(text).unwrap(), 1234.5, "{text}");
    }
    assert_eq!(parse_number("(12,34,567)").unwrap(), -1_234_567.0);
    for text in ["", "NaN", "inf", "1e999", "1,23,4", "1.2.3", "12 34", "5k"] {
        assert!(parse_number(text).is_err() && parse_rate(text).is_err(), "{text}");
    }
    for text in [
        "2024-02-25",
        "25/02/2024",
        "2/25/2024",
        "25.2.2024",
        "25 Feb 2024",
        "February 25th, 2024",
        "20240225",
        "2024-02-25T10:00:00",
    ] {
        assert_eq!(parse_date(text, None).unwrap().to_string(), "2024-02-25", "{text}");
    }
    assert_says(parse_date("01/02/2024", None).unwrap_err(), "DateOrder::DayFirst");
    for text in ["1980", "30/02/2024", "25/02/24"] {
        assert!(parse_date(text, None).is_err(), "{text}");
    }
}
