//! `lifesheet sample`.

use std::path::Path;
use std::process::Command;

fn run(folder: &Path, arguments: &[&str]) -> (Option<i32>, String) {
    let output =
        Command::new(env!("CARGO_BIN_EXE_lifesheet")).args(arguments).current_dir(folder).output();
    let output = output.unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn the_command_that_it_advises_values_the_sample() {
    let folder = tempfile::tempdir().unwrap();
    let (status, said) = run(folder.path(), &["sample"]);
    assert_eq!(status, Some(0), "{said}");
    let advised: Vec<&str> = said.lines().last().unwrap().split_whitespace().collect();
    assert_eq!(advised, ["lifesheet", "calc", "portfolio.xlsx"]);
    assert_eq!(run(folder.path(), &advised[1..]).0, Some(0));
    assert!(run(folder.path(), &["sample", "my book.XLSX"]).1.ends_with("calc \"my book.XLSX\"\n"));
}

#[test]
fn it_replaces_nothing_and_writes_only_a_workbook() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("portfolio.xlsx"), "mine").unwrap();
    for (arguments, words) in
        [(&["sample"][..], "exists already"), (&["sample", "a.csv"], "end in `.xlsx`")]
    {
        let (status, said) = run(folder.path(), arguments);
        assert!(status == Some(1) && said.contains(words), "{said}");
    }
    assert_eq!(std::fs::read_to_string(folder.path().join("portfolio.xlsx")).unwrap(), "mine");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
