//! Every exercise against the answer key, its committed workbook and LibreOffice.
//!
//! `EXERCISES=gerber-3 cargo test --test suite exercises::` tests only those ids or prefixes.

use crate::libreoffice::{Cells, Package, recalculate};
use lifesheet::exercises::{Chapter, Exercise, chapters, select};
use lifesheet::export::Landmark;
use lifesheet::prelude::*;
use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

// A notebook can use only the public interface, so the chapters are compiled against that too.
macro_rules! chapter {
    ($($file:ident: [$($function:ident),* $(,)?]),* $(,)?) => {
        $($(const _: fn(&mut crate::prelude::Page) -> crate::prelude::Result<()> = $file::$function;)*)*
    };
}
macro_rules! chapters {
    ($($chapter:ident),* $(,)?) => {};
}
#[path = "../../src/exercises/chapters/mod.rs"]
mod from_outside;

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn wanted() -> Vec<&'static Exercise> {
    let prefixes = std::env::var("EXERCISES").unwrap_or_default();
    select(&prefixes.split([' ', ',']).filter(|prefix| !prefix.is_empty()).collect::<Vec<_>>())
        .unwrap()
}

/// Each chapter that has wanted exercises, with those.
fn wanted_by_chapter() -> Vec<(&'static Chapter, Vec<&'static Exercise>)> {
    let ids: BTreeSet<&str> = wanted().into_iter().map(Exercise::id).collect();
    let own = |chapter: &'static Chapter| {
        chapter.exercises().iter().filter(|own| ids.contains(own.id())).collect()
    };
    let all = chapters().iter().map(|chapter| (chapter, own(chapter)));
    all.filter(|(_, exercises): &(_, Vec<_>)| !exercises.is_empty()).collect()
}

fn rows(path: &Path) -> Vec<Vec<String>> {
    let fields = |line: &str| line.split('\t').map(str::to_owned).collect();
    fs::read_to_string(path).unwrap().lines().skip(1).map(fields).collect()
}

/// The rows of the key: id, quantity, printed, expected, tolerance, status and note.
pub fn key() -> Vec<Vec<String>> {
    let files =
        fs::read_dir(in_project("tests/answers")).unwrap().map(|entry| entry.unwrap().path());
    files
        .filter(|path| path.extension().is_some_and(|ending| ending == "tsv"))
        .flat_map(|path| rows(&path))
        .collect()
}

#[track_caller]
fn report(faults: Vec<String>) {
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        faults[..faults.len().min(40)].join("\n")
    );
}

#[test]
fn answers_meet_the_key() {
    let (key, disputed) = (key(), rows(&in_project("tests/disputed.tsv")));
    let (mut faults, mut met) = (Vec::new(), 0);
    for exercise in wanted() {
        let (id, own) = (exercise.id(), key.iter().filter(|row| row[0] == exercise.id()));
        let answers: HashMap<String, Quantity> = match exercise.run() {
            Ok(worked) => worked.answers().into_iter().collect(),
            Err(error) => {
                faults.push(error.to_string());
                continue;
            }
        };
        if own.clone().count() == 0 {
            faults.push(format!("{id} is not in the key; is its doc comment `id: title`?"));
        }
        for row in own {
            let [expected, tolerance] =
                [&row[3], &row[4]].map(|field| field.parse::<f64>().unwrap());
            let is_disputed = disputed.iter().any(|dispute| dispute[..2] == row[..2]);
            match answers.get(&row[1]).map(Quantity::value) {
                None => faults
                    .push(format!("{id}: {}", Error::unknown("answer", &row[1], answers.keys()))),
                Some(ours) => match ((ours - expected).abs() <= tolerance, is_disputed) {
                    (true, true) => {
                        faults.push(format!("{id} {} is disputed, yet meets the key", row[1]))
                    }
                    (false, false) => faults
                        .push(format!("{id} {}: {ours}, not {expected} ± {tolerance}", row[1])),
                    (meets, _) => met += usize::from(meets),
                },
            }
        }
    }
    println!("{met} figures meet the key");
    report(faults);
}

#[test]
fn ids_are_distinct_and_a_chapter_has_every_figure_that_the_key_says_is_printed() {
    let (key, mut faults, mut ids) = (key(), Vec::new(), BTreeSet::new());
    for (chapter, exercises) in wanted_by_chapter() {
        let folder = chapter.id().replace('-', "_");
        let printed = rows(&in_project(&format!("src/exercises/chapters/{folder}/printed.tsv")));
        for id in exercises.into_iter().map(Exercise::id) {
            assert!(ids.insert(id), "{id} is registered twice");
            let figures = key.iter().filter(|row| row[0] == id && !row[2].is_empty());
            let missing = figures.filter(|row| printed.iter().all(|own| own[..2] != row[..2]));
            faults.extend(missing.map(|row| format!("{folder}/printed.tsv lacks {id} {}", row[1])));
        }
    }
    report(faults);
}

#[test]
fn committed_workbooks_are_current() {
    let (folder, mut faults) = (tempfile::tempdir().unwrap(), Vec::new());
    for (chapter, _) in wanted_by_chapter() {
        let name = format!("{}.xlsx", chapter.id());
        let (fresh, committed) = (folder.path().join(&name), in_project("workbooks").join(&name));
        chapter.book().unwrap().save(&fresh).unwrap();
        let is_current = committed.exists() && {
            let (ours, theirs) = (Cells::read(&fresh), Cells::read(&committed));
            let (parts, committed_parts) = (Package::open(&fresh).0, Package::open(&committed).0);
            let is_same = |part: &String| {
                let has_numbers = part.contains("worksheets/sheet") || part.contains("charts/");
                has_numbers || parts[part] == committed_parts[part]
            };
            parts.keys().eq(committed_parts.keys())
                && parts.keys().all(is_same)
                && ours.is_like(&theirs)
        };
        if !is_current {
            faults.push(format!("workbooks/{name} is stale; run `cargo run -- generate .`"));
        }
    }
    report(faults);
}

/// Other values for as many of an exercise's inputs as will still make a problem, and its page with
/// them.
fn nudged<'a>(
    exercise: &Exercise,
    marks: &'a [Landmark],
) -> (Vec<(&'a Landmark, f64)>, Walkthrough) {
    let (mut changes, mut worked) = (Vec::new(), exercise.run().unwrap());
    for mark in marks.iter().filter(|mark| mark.page == exercise.id()) {
        let (Some((min, max, whole)), value) = (mark.domain, mark.value) else { continue };
        let by = if value == 0.0 { 0.001 } else { 0.013 * value };
        let steps = if whole { vec![1.0, -1.0] } else { vec![by, -by, by / 100.0, 1.0, -1.0] };
        for other in
            steps.into_iter().map(|step| value + step).filter(|other| (min..=max).contains(other))
        {
            changes.push((mark, other));
            let settings: Vec<(&str, f64)> =
                changes.iter().map(|(mark, value)| (&*mark.name, *value)).collect();
            if let Ok(changed) = exercise.run_with(&settings) {
                worked = changed;
                break;
            }
            changes.pop();
        }
    }
    (changes, worked)
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_recalculates_each_workbook_and_follows_its_inputs() {
    let folder = tempfile::tempdir().unwrap();
    let (mut packages, mut expectations, mut faults) = (Vec::new(), Vec::new(), Vec::new());
    for (chapter, exercises) in wanted_by_chapter() {
        let save = |name: String, pages: &[Walkthrough]| {
            let path = folder.path().join(name);
            (Book::new().with(pages).save_with_landmarks(&path).unwrap(), path)
        };
        let pages: Vec<Walkthrough> =
            exercises.iter().map(|exercise| exercise.run().unwrap()).collect();
        let (marks, path) = save(format!("{}.xlsx", chapter.id()), &pages);
        let (mut edited, mut pages) = (Package::open(&path), Vec::new());
        for (changes, page) in exercises.iter().map(|exercise| nudged(exercise, &marks)) {
            changes.iter().for_each(|(mark, value)| edited.set(&mark.sheet, &mark.cell, *value));
            pages.push(page);
        }
        let (changed_marks, _) = save("changed.xlsx".to_owned(), &pages);
        let mut answers = Vec::new();
        for (exercise, role) in
            exercises.iter().flat_map(|exercise| [(exercise, "root"), (exercise, "answer")])
        {
            let [before, after] = [&marks, &changed_marks].map(|marks| {
                marks
                    .iter()
                    .filter(|mark| mark.page == exercise.id() && mark.role == role)
                    .collect::<Vec<_>>()
            });
            if before.len() != after.len() {
                faults.push(format!(
                    "{}: an input changes the number of {role}s; use `page.count`",
                    exercise.id()
                ));
                continue;
            }
            for (mark, changed) in before.into_iter().zip(after) {
                match role {
                    // This stands for the reader's Goal Seek.
                    "root" => edited.set(&mark.sheet, &mark.cell, changed.value),
                    _ => answers.push((mark.clone(), changed.value)),
                }
            }
        }
        packages.extend([Package::open(&path), edited]);
        expectations.push((path, answers));
    }
    let files = recalculate(&packages, folder.path());
    for ((path, answers), pair) in expectations.iter().zip(files.chunks(2)) {
        let (ours, changed) = (Cells::read(path), Cells::read(&pair[1]));
        faults.extend(ours.differences(&Cells::read(&pair[0])));
        let moved = answers.iter().filter(|(mark, expected)| mark.value != *expected).count();
        println!(
            "{:?}: {} formulas; {moved} of {} answers moved",
            path.file_stem().unwrap(),
            ours.formulas.len(),
            answers.len()
        );
        for (Landmark { page, name, sheet, cell, .. }, expected) in answers {
            let found = changed.number(sheet, cell);
            if !changed.is_near(sheet, *expected, found) {
                faults.push(format!(
                    "{page} {name} in {cell} is {found}, not {expected}, once the inputs change; \
                     keep its givens live, or declare them with `page.fixed`"
                ));
            }
        }
    }
    report(faults);
}

fn command(arguments: &str) -> (Option<i32>, String, String) {
    let Output { status, stdout, stderr } = Command::new(env!("CARGO_BIN_EXE_lifesheet"))
        .arg("exercise")
        .args(arguments.split_whitespace())
        .output()
        .unwrap();
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[test]
fn the_command_lists_shows_and_gives_json() {
    assert!(command("").1.contains("\n  gerber-3-t04  "));
    assert!(command("gerber-3-t04").1.contains("The book prints 0.40822"));
    let figures: serde_json::Value =
        serde_json::from_str(&command("gerber-3-t04 gerber-3-t14 --json").1).unwrap();
    assert_eq!(figures.as_array().unwrap().len(), 3);
    assert_eq!(
        (&figures[0]["id"], &figures[0]["quantity"]),
        (&"gerber-3-t04".into(), &"premium".into())
    );
    assert!((figures[0]["value"].as_f64().unwrap() - 0.40822).abs() < 5e-6);
}

#[test]
fn a_changed_given_changes_the_problem_and_drops_the_printed_figure() -> Result<()> {
    let premium = Basis::new(LifeTable::gerber(), Interest::effective(0.04)?)
        .life(45)?
        .value(endowment(20))?;
    let (status, page, _) = command("gerber-3-t04 --set i=4%");
    assert_eq!((status, &page), (Some(0), &command("gerber-3-t04 --set i=0.04").1));
    assert!(
        page.contains("4%")
            && page.contains(&premium.named("premium").to_string()["premium = ".len()..])
    );
    assert!(!page.contains("prints") && !page.contains("0.408"));
    Ok(())
}

#[test]
fn the_command_names_what_is_wrong() {
    for (arguments, status, message) in [
        ("gerber-3-t4", 1, "`gerber-3-t04`"),
        ("gerb", 1, "there is no exercise `gerb`"),
        ("gerber-3-t04 --set j=0.04", 1, "there is no given `j`; choose from `i`"),
        ("gerber-3-t04 --set i=4", 1, "did you mean 4%"),
        ("gerber-3-t04 --set x=120", 1, "age 120 is outside"),
        ("gerber-3-t04 --set i=NaN", 2, "not a number"),
        ("gerber-3-t04 -o out.csv", 1, "must end in `.xlsx`"),
    ] {
        let (code, output, error) = command(arguments);
        assert!(
            code == Some(status) && output.is_empty() && error.contains(message),
            "{arguments}: {error}"
        );
    }
}
