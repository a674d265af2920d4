//! The folders of `src/` are layers, and each uses only those before it.

use std::fs;
use std::path::{Path, PathBuf};

/// Modules on one line may use each other.
const LAYERS: [&[&str]; 14] = [
    &["error"],
    &["numeric"],
    &["quantity"],
    &["interest"],
    &["survival"],
    &["contract"],
    &["valuation"],
    &["risk", "estimation", "portfolio"],
    &["walkthrough"],
    &["import", "export"],
    &["cells"],
    &["calc"],
    &["exercises", "prelude"],
    &["practice"],
];

fn rank(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => path
            .extension()
            .filter(|ending| *ending == "rs")
            .map(|_| path.clone())
            .into_iter()
            .collect(),
    }
}

/// The words that follow `crate::`, and all those of a list in braces there. Comments and unit tests are left out.
fn modules_used(source: &str) -> Vec<String> {
    let source = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: String = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let is_break = |letter: char| !letter.is_alphanumeric() && letter != '_';
    let heads = code.split("crate::").skip(1).flat_map(|path| match path.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').collect(),
        None => vec![path],
    });
    heads.map(|head| head.trim().split(is_break).next().unwrap().to_owned()).collect()
}

#[test]
fn each_layer_uses_only_those_before_it() {
    assert_eq!(
        modules_used("use crate::{a::B, c};\n// crate::d\nfn e() { crate::f::g() }"),
        ["a", "c", "f"]
    );
    let mut faults = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_string_lossy().into_owned();
        if ["lib", "bin"].contains(&module.as_str()) {
            continue;
        }
        let own =
            rank(&module).unwrap_or_else(|| panic!("give `{module}` its place among the layers"));
        for file in files(path).into_iter().filter(|file| !file.ends_with("tests.rs")) {
            let used = modules_used(&fs::read_to_string(&file).unwrap().replace('\r', ""));
            let later = used.into_iter().filter(|used| rank(used).is_some_and(|rank| rank > own));
            faults.extend(later.map(|used| format!("{} uses `{used}`", file.display())));
        }
    }
    assert_eq!(faults, [""; 0]);
}
