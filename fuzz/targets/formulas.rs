//! Formula cells: the lexer, the parser, and every function behind them.

#![no_main]

use lifesheet::cells::{Files, Sheet, statements};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const PAGE: &str = include_str!("../../docs/functions.md");

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut sheet = Sheet::new(Files::none());
    // A formula may ask for any amount of work, but must stop when the user interrupts it.
    let (interrupter, (finished, running)) = (sheet.interrupter(), channel::<()>());
    let user = std::thread::spawn(move || {
        while running.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
            interrupter.store(true, Ordering::Relaxed);
        }
    });
    check(&mut sheet, text);
    drop(finished);
    user.join().unwrap();
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    let text = std::str::from_utf8(&data[..size]).ok().filter(|_| !seed.is_multiple_of(3));
    match text
        .and_then(|text| with_other_argument(text, &mut fastrand::Rng::with_seed(seed.into())))
    {
        Some(text) if text.len() <= most => {
            data[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(data, size, most),
    }
});

/// Changes of single bytes seldom leave a formula, and so seldom reach the functions.
fn with_other_argument(text: &str, random: &mut fastrand::Rng) -> Option<String> {
    let value = match random.u8(..8) {
        0 => random.choice(
            PAGE.lines()
                .filter_map(|line| line.strip_suffix("` |")?.rsplit('`').next())
                .collect::<Vec<_>>(),
        )?,
        1 => random.choice([
            "[]",
            "[0]",
            "[1, -1]",
            "1..3",
            "continuous",
            "\"\"",
            "x",
            "sold",
            "couple",
            "well",
        ])?,
        _ => random.choice(include_str!("../numbers.txt").lines().collect::<Vec<_>>())?,
    };
    let ends: Vec<usize> = text.match_indices([',', ')', ']']).map(|(at, _)| at).collect();
    let (before, after) = text.split_at(random.choice(ends)?);
    if after.starts_with(')') && random.bool() {
        let call =
            before.rsplit_once('(')?.0.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next()?;
        let signature = PAGE.split_once(&format!("| `{call}("))?.1.split_once(')')?.0;
        let name =
            random.choice(signature.split(", ").collect::<Vec<_>>())?.trim_end_matches(['?', '=']);
        return Some(format!("{before}, {name}={value}{after}"));
    }
    Some(format!("{}{value}{after}", &before[..=before.rfind([',', '(', '[', '='])?]))
}

fn check(sheet: &mut Sheet, text: &str) {
    sheet.enter_all(example_cells(text));
    for statement in statements(text) {
        let cell = sheet.enter(&statement).cell;
        match sheet.value(cell) {
            Ok(value) => {
                assert!(
                    value.quantity().ok().is_none_or(|number| number.value().is_finite()),
                    "{value}"
                );
                let shown = value.to_string();
                assert!(!shown.contains("NaN") || text.contains("NaN"), "{shown}");
            }
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
    let cursor = text.len() / 2;
    assert!(sheet.complete(text, cursor).0 <= cursor);
    sheet.inspect(text, cursor);
}

/// Those cells of the reference page that the text needs. All of them would be too slow.
fn example_cells(text: &str) -> Vec<&'static str> {
    let cells = PAGE.split("```").nth(1).expect("the page lists its cells");
    let mut needed: Vec<&str> = Vec::new();
    for (line, (name, _)) in
        cells.lines().rev().filter_map(|line| Some((line, line.split_once(" = ")?)))
    {
        if needed.iter().chain([&text]).any(|reader| reader.contains(name)) {
            needed.push(line);
        }
    }
    needed
}
