//! `lifesheet table`.

use super::{Scratch, assert_known, assert_says, lines, q};
use lifesheet::import::{FoundTable, TableKind, Tables};
use std::path::Path;
use std::process::{Command, Output};

pub fn table(file: impl AsRef<Path>, flags: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_lifesheet"))
        .arg("table")
        .arg(file.as_ref())
        .args(flags)
        .output()
        .unwrap()
}

fn two_sexes() -> Scratch {
    let rows = lines(20..=100, |x| format!("{x},{},{}", q(x, 1.0), q(x, 0.6)));
    Scratch::new("two.csv", format!("Age,Males qx,Females qx\n{rows}"))
}

#[test]
fn lists_what_it_found() {
    let listing = String::from_utf8(table(two_sexes(), &[]).stdout).unwrap();
    let expected = "\
#  name        cells   kind  ages    scale  ends
1  Males qx    A2:B82  life  20–100  plain  q = 0.338946 at 100; closed at 101
2  Females qx  A2:C82  life  20–100  plain  q = 0.219912 at 100; closed at 101
";
    assert_eq!(
        listing,
        expected
            .replace("0.338946", &q(100, 1.0).to_string())
            .replace("0.219912", &q(100, 0.6).to_string())
    );
}

#[test]
fn picks_by_name_word_sex_or_number() {
    for pick in ["Females qx", "females", "female", "F", "2"] {
        let found: Vec<FoundTable> =
            serde_json::from_slice(&table(two_sexes(), &["--json", "--pick", pick]).stdout)
                .unwrap();
        assert_eq!(found.len(), 1);
        assert_known(&found[0], 20..=100, 0.6);
    }
    for (pick, message) in [("qx", "fits 2 tables"), ("smokers", "there is no table `smokers`")] {
        let output = table(two_sexes(), &["--pick", pick]);
        assert_eq!(output.status.code(), Some(1));
        assert_says(String::from_utf8_lossy(&output.stderr), message);
    }
    assert_eq!(table(two_sexes(), &["--select-by", "sideways"]).status.code(), Some(2));
}

#[test]
fn what_it_writes_reads_back_the_same() {
    let scale = lines(20..=100, |x| format!("{x},-0.002,0.00{},0.01", 1 + x % 9));
    let scale =
        Scratch::new("scale.csv", format!("Mortality improvement\nAge,2020,2021,2022\n{scale}"));
    let (two, out) = (two_sexes(), Scratch::new("out.xlsx", ""));
    for input in [two.as_ref(), scale.as_ref(), Path::new("sssm"), Path::new("gerber")] {
        let output = table(input, &["--json", "-o", out.path.to_str().unwrap()]);
        let before: Vec<FoundTable> = serde_json::from_slice(&output.stdout).unwrap();
        let essence = |tables: &[FoundTable]| -> Vec<(TableKind, _)> {
            tables.iter().map(|t| (t.kind, t.rates.clone())).collect()
        };
        assert_eq!(
            essence(Tables::open(&out).unwrap().all()),
            essence(&before),
            "{}",
            input.display()
        );
    }
}

#[test]
fn never_writes_over_its_input() {
    let file = Scratch::workbook(|sheet| super::put(sheet, (0, 0), "age|q\n60|0.1\n61|0.2"));
    let before = std::fs::read(&file).unwrap();
    assert_eq!(table(&file, &["-o", file.path.to_str().unwrap()]).status.code(), Some(1));
    assert_eq!(std::fs::read(&file).unwrap(), before);
}
