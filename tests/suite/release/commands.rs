//! Released command lines keep their exit statuses, their JSON and their CSV files.

use super::compare::{Kept, csv_kept, is_among, json_kept, require};
use super::{Release, assert_kept};
use serde::Deserialize;
use serde_json::{Value, json};
use std::fs;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Run {
    arguments: Vec<String>,
    status: i32,
    /// What it printed, if that was JSON.
    json: Option<Value>,
    /// Names that it printed, such as the ids of exercises.
    #[serde(default)]
    words: Vec<String>,
    /// The file that it wrote. `outputs/` has a copy of each CSV file.
    writes: Option<String>,
}

impl Run {
    fn kept(&self, release: &Release) -> Kept {
        let scratch = release.scratch();
        let output = scratch.run(&self.arguments);
        let messages = String::from_utf8_lossy(&output.stderr);
        let changed = || format!("status {} is now {}: {messages}", self.status, output.status);
        require(output.status.code() == Some(self.status), changed)?;
        self.printed_kept(&String::from_utf8_lossy(&output.stdout))?;

        let Some(name) = &self.writes else { return Ok(()) };
        let written = fs::read(scratch.path(name)).map_err(|_| format!("{name} is not written"))?;
        if name.ends_with(".csv") {
            let released = fs::read_to_string(release.folder.join("outputs").join(name)).unwrap();
            csv_kept(&released, &String::from_utf8_lossy(&written))?;
        }
        Ok(())
    }

    fn printed_kept(&self, printed: &str) -> Kept {
        for word in &self.words {
            let is_printed = printed.split_whitespace().any(|other| other == word);
            require(is_printed, || format!("`{word}` is not printed"))?;
        }
        let Some(released) = &self.json else { return Ok(()) };
        let today: Value = serde_json::from_str(printed).map_err(|error| error.to_string())?;
        match self.arguments[0].as_str() {
            "exercise" => answers_kept(released, &today),
            _ => json_kept(released, &today),
        }
    }
}

/// An exercise may gain answers.
fn answers_kept(released: &Value, today: &Value) -> Kept {
    let answers = today.as_array().ok_or("the answers are not a list")?;
    let is_same = |old: &Value, new: &Value| json_kept(old, new).is_ok();
    let is_kept = is_among(released.as_array().unwrap(), answers, is_same);
    require(is_kept, || format!("{released} is now {today}"))
}

#[test]
fn released_command_lines_do_what_they_did() {
    assert_kept(|release| {
        let mut breaks = Vec::new();
        for run in release.records::<Run>("commands.jsonl") {
            if let Err(fault) = run.kept(release) {
                breaks.push(format!("lifesheet {}: {fault}", run.arguments.join(" ")));
            }
        }
        breaks
    });
}

#[test]
fn another_outcome_is_noticed() {
    let release = &Release::all()[0];
    let exercise = ["exercise", "gerber-3-t04", "--json"];
    let calc = ["calc", "inputs/policies.csv", "--table=sult", "--interest=3%", "-oplain.csv"];
    let cases = [
        (json!({ "arguments": ["eval", "1"], "status": 1 }), "status 1 is now"),
        (json!({ "arguments": ["eval", "1"], "status": 0, "words": ["2"] }), "not printed"),
        (json!({ "arguments": ["eval", "1"], "status": 0, "writes": "a" }), "not written"),
        (json!({ "arguments": ["eval", "1", "--json"], "status": 0, "json": 2 }), "2 is now"),
        (json!({ "arguments": exercise, "status": 0, "json": [{ "value": 2.0 }] }), "] is now"),
        (json!({ "arguments": calc, "status": 0, "writes": "plain.csv" }), "`single_premium`"),
    ];
    for (record, words) in cases {
        let run: Run = serde_json::from_value(record).unwrap();
        let fault = run.kept(release).unwrap_err();
        assert!(fault.contains(words), "{fault}");
    }
}
