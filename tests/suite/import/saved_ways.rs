//! One table and one policy sheet, saved in many ways, give the same results through `calc`.

use super::{Scratch, l, lines, put, q};
use std::process::Command;

const POLICIES: &str = "id|plan|sex|age|sum_assured|term|duration|frequency\n\
                        Zoë|term|male|40|150000|20|2.5|12\n\
                        José|whole_life|female|35|2500.75||0|1\n\
                        Renée|endowment|female|50|1250000|15|10.5|4\n";

fn table() -> String {
    format!(
        "age|male qx|female qx\n{}",
        lines(0..=105, |x| format!("{x}|{}|{}", q(x, 1.0), q(x, 0.6)))
    )
}

/// The premiums and reserves, row by row.
fn results(policies: &Scratch, table: &Scratch) -> Vec<f64> {
    let out = Scratch::new("out.csv", "");
    let mut command = Command::new(env!("CARGO_BIN_EXE_lifesheet"));
    command
        .arg("calc")
        .arg(&policies.path)
        .arg("--table")
        .arg(&table.path)
        .arg("-o")
        .arg(&out.path);
    let output =
        command.args(["--interest", "4%", "--valuation-date", "2024-07-02"]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let rows = csv::Reader::from_path(&out).unwrap().into_records().map(Result::unwrap);
    rows.flat_map(|row| (2..=4).map(move |back| row[row.len() - back].parse().unwrap())).collect()
}

/// The same cells in each format, separator, encoding and style of number.
fn saved(cells: &str) -> Vec<Scratch> {
    let continental = cells.replace('.', ",").replace('|', ";").replace('\n', "\r\n");
    let utf16 = format!("\u{feff}{}", cells.replace('|', "\t"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect::<Vec<_>>();
    let pad =
        |line: &str| line.split('|').map(|field| format!("{field:>14}")).collect::<String>() + "\n";
    vec![
        Scratch::new("clean.csv", cells.replace('|', ",")),
        Scratch::new("legacy.csv", encoding_rs::WINDOWS_1252.encode(&continental).0),
        Scratch::new("unicode.xls", utf16),
        Scratch::new("aligned.txt", cells.lines().map(pad).collect::<String>()),
        Scratch::workbook(|sheet| {
            put(sheet, (1, 2), &format!("A title\n\n{cells}\nSource: our own"))
        }),
        Scratch::workbook(|sheet| {
            put(sheet, (0, 0), &cells.replace('|', " |").replace('\n', " \n"))
        }),
    ]
}

#[test]
fn every_way_gives_the_results_of_the_clean_files() {
    let (mut policies, mut tables) = (saved(POLICIES), saved(&table()));
    let per_mille =
        lines(0..=105, |x| format!("{x}–{};{:.3};{:.3}", x + 1, 1e3 * q(x, 1.0), 1e3 * q(x, 0.6)));
    let survivors = |sex, weight| {
        format!("{sex}\nx,lx\n{}", lines(0..=106, |x| format!("{x},{}", l(x, weight))))
    };
    tables
        .push(Scratch::new("per_mille.csv", format!("Rates per 1000\nAge;Men;Women\n{per_mille}")));
    tables.push(Scratch::new("stacked.csv", survivors("Males", 1.0) + &survivors("Females", 0.6)));
    policies.push(Scratch::new(
        "theirs.csv",
        "Policy No,Product,Gender,Date of Birth,Start Date,Face Amount,Policy Term,Premium Mode\n\
         1,TERM,M,25/12/1981,01/01/2022,\"$150,000\",20,Monthly\n\
         2,WL,F,02/07/1989,02/07/2024,\"$2,500.75\",,Annual\n\
         3,ENDW,F,01/01/1964,01/01/2014,\"$1,250,000\",15,Q\n\
         Total,,,,,\"$1,402,500.75\",,\n",
    ));
    let clean = results(&policies[0], &tables[0]);
    assert_eq!(clean.len(), 9);
    let pairs = policies
        .iter()
        .map(|file| (file, &tables[0]))
        .chain(tables.iter().map(|file| (&policies[0], file)));
    for (policies, table) in pairs {
        let found = results(policies, table);
        let is_same = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-6;
        assert!(
            found.len() == 9 && found.iter().zip(&clean).all(is_same),
            "{:?} on {:?}: {found:?}",
            policies.path,
            table.path
        );
    }
}
