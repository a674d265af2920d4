//! Released formulas give their released values.

use super::compare::{Kept, json_kept, require};
use super::{Release, assert_kept, entries, name_of};
use lifesheet::cells::{Files, Sheet};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::Path;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Statement {
    formula: String,
    gives: Outcome,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Outcome {
    /// A number, text, a list or a grid.
    Value(Value),
    /// Something that describes itself in words, such as a policy or a chart.
    Text,
    /// A refusal, of a formula that any answer would have to guess at.
    Error,
}

impl Statement {
    fn kept(&self, sheet: &mut Sheet) -> Kept {
        let cell = sheet.enter(&self.formula).cell;
        let today = sheet.value(cell).map(|value| json!(value));
        match (&self.gives, today) {
            (Outcome::Error, Err(_)) => Ok(()),
            (Outcome::Error, Ok(value)) => Err(format!("it was refused, and is now {value}")),
            (_, Err(error)) => Err(error.to_string()),
            (Outcome::Text, Ok(value)) => require(is_text(&value), || format!("it is {value}")),
            (Outcome::Value(released), Ok(value)) => json_kept(released, &value),
        }
    }
}

/// Help is a list of lines.
fn is_text(value: &Value) -> bool {
    value.is_string() || value.as_array().is_some_and(|lines| lines.iter().all(is_text))
}

/// Enters the statements of one file, in order, in one sheet.
fn breaks_in(release: &Release, file: &Path) -> Vec<String> {
    let scratch = release.scratch();
    let mut sheet = Sheet::new(Files::reading_and_writing(scratch.folder()));
    let mut breaks = Vec::new();
    for statement in release.records::<Statement>(file) {
        if let Err(fault) = statement.kept(&mut sheet) {
            breaks.push(format!("{}: {}: {fault}", name_of(file), statement.formula));
        }
    }
    breaks
}

#[test]
fn released_formulas_give_their_values() {
    assert_kept(|release| {
        let files = entries(&release.folder.join("formulas"));
        files.iter().flat_map(|file| breaks_in(release, file)).collect()
    });
}

#[test]
fn another_outcome_is_noticed() {
    let cases = [
        ("1 + 1", Outcome::Value(json!(3.0))),
        ("1 +", Outcome::Value(json!(1.0))),
        ("1 + 1", Outcome::Text),
        ("1 + 1", Outcome::Error),
    ];
    for (formula, gives) in cases {
        let statement = Statement { formula: formula.to_owned(), gives };
        assert!(statement.kept(&mut Sheet::new(Files::none())).is_err(), "{formula}");
    }
}
