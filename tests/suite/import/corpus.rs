//! Real files, as their publishers issue them.

use super::assert_says;
use lifesheet::import::{Cell, PolicyOptions, PolicySheet};
use lifesheet::prelude::*;
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::PathBuf;

fn corpus(file: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("LIFESHEET_SHARED").expect("LIFESHEET_SHARED"))
        .join("corpus")
        .join(file)
}

type Probe = BTreeMap<String, String>;

fn probes(of_policies: bool) -> BTreeMap<String, Vec<Probe>> {
    let mut reader =
        csv::ReaderBuilder::new().delimiter(b'\t').from_path(corpus("expected.tsv")).unwrap();
    let mut files = BTreeMap::<String, Vec<Probe>>::new();
    for probe in reader.deserialize::<Probe>().map(|probe| probe.unwrap()) {
        if (probe["kind"] == "policies") == of_policies && probe["measure"] != "ex" {
            files.entry(probe["file"].clone()).or_default().push(probe);
        }
    }
    files
}

#[test]
#[ignore = "needs LIFESHEET_SHARED"]
fn every_table_file_gives_its_probe_values() {
    let files = probes(false);
    assert_eq!(files.len(), 24);
    for (file, probes) in files {
        let hint: &[&str] = if file == "lifelib_select_mortality.xlsx" {
            &["--select-by", "attained"]
        } else {
            &[]
        };
        let output = super::command::table(corpus(&file), &[hint, &["--json"]].concat());
        assert!(output.status.success(), "{file}: {}", String::from_utf8_lossy(&output.stderr));
        let tables: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
        for probe in probes {
            let is_probed = |rate: &Value| {
                ["age", "duration", "year"]
                    .iter()
                    .all(|key| rate[key].as_i64() == probe[*key].parse().ok())
                    && (rate["value"].as_f64().unwrap() - probe["value"].parse::<f64>().unwrap())
                        .abs()
                        < 1e-12
            };
            let holds = |table: &Value| {
                table["kind"] == *probe["kind"]
                    && table["sheet"].as_str().unwrap_or("") == probe["sheet"]
                    && table["rates"].as_array().unwrap().iter().any(is_probed)
            };
            assert!(tables.iter().any(holds), "{probe:?}");
        }
    }
}

#[test]
#[ignore = "needs LIFESHEET_SHARED"]
fn every_table_of_mortality_can_be_valued() {
    for file in probes(false).keys().filter(|file| !file.starts_with("lifelib")) {
        for table in
            Tables::open(corpus(file)).unwrap().all().iter().filter(|table| table.is_mortality())
        {
            assert_eq!(
                table.life_table().unwrap_or_else(|error| panic!("{file}: {error}")).name(),
                table.name
            );
        }
    }
}

#[test]
#[ignore = "needs LIFESHEET_SHARED"]
fn a_bare_select_grid_asks() {
    assert_says(
        Tables::open(corpus("lifelib_select_mortality.xlsx")).unwrap_err(),
        "SelectBy::Attained",
    );
}

#[test]
#[ignore = "needs LIFESHEET_SHARED"]
fn every_policy_sheet_gives_its_counts_and_sums() {
    let files = probes(true);
    assert_eq!(files.len(), 4);
    for (file, probes) in files {
        let sheet = PolicySheet::open(corpus(&file)).unwrap();
        for probe in probes {
            let found = probe["measure"].strip_prefix("sum_of_").map_or(
                sheet.rows().len() as f64,
                |header| {
                    let column = sheet.headers().iter().position(|own| own == header).unwrap();
                    let number = |cell: &Cell| cell.to_string().parse::<f64>().unwrap();
                    sheet.rows().iter().map(|row| number(&row.cells[column])).sum()
                },
            );
            assert_eq!(found, probe["value"].parse::<f64>().unwrap(), "{probe:?}");
        }
    }
}

#[test]
#[ignore = "needs LIFESHEET_SHARED"]
fn products_that_cannot_be_valued_are_named_row_by_row() {
    let mut options = PolicyOptions::default();
    options.plan = Some(Plan::Term);
    let open = |file| PolicySheet::open_with(corpus(file), &options).unwrap();
    for row in open("policies_protolinc_disability.xlsx").rows() {
        assert_says(row.record.as_ref().unwrap_err(), "TwoStateDisability");
    }
    let uk = open("policies_lifelib_uk_term.csv");
    let refused: Vec<u32> =
        uk.rows().iter().filter(|row| row.record.is_err()).map(|row| row.number).collect();
    assert_eq!(refused, [3, 4, 5]);
    assert_eq!(uk.rows()[5].record.as_ref().unwrap().second_life.as_ref().unwrap().age, 33.0);
    assert_says(uk.warnings().join("\n"), "`indexation`");

    let mixed = open("policies_lifelib_mixed.csv").records().unwrap();
    assert_eq!(
        mixed
            .iter()
            .filter(|policy| policy.plan == Plan::WholeLife && policy.frequency == 12)
            .count(),
        100
    );
    let third = &open("policies_lifelib_term.xlsx").records().unwrap()[2];
    assert_eq!(
        (third.premium_term, third.frequency, third.count, third.duration),
        (Some(10.0), 12, 83.0, 0.0)
    );
}
