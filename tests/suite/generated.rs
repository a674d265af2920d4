//! The committed notebooks and workbooks are what `lifesheet generate` writes today.

use calamine::{Data, Reader, Xlsx, open_workbook};
use serde_json::Value;
use std::fs;
use std::path::Path;
use std::process::Command;

const ADVICE: &str = "is stale; run `cargo run -- generate .`";

fn names_in(folder: &Path, ending: &str) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.filter(|name| name.ends_with(ending)).collect();
    names.sort();
    names
}

/// A notebook's lines: its cells' code first, which must match exactly, then everything.
fn notebook(path: &Path) -> (Vec<String>, Vec<String>) {
    let json: Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    let sources =
        json["cells"].as_array().unwrap().iter().map(|cell| cell["source"].to_string()).collect();
    (sources, format!("{json:#}").lines().map(str::to_owned).collect())
}

/// A workbook's defined names, and each cell's formula and stored value.
fn workbook(path: &Path) -> (Vec<String>, Vec<String>) {
    let mut book: Xlsx<_> = open_workbook(path).unwrap();
    let names =
        book.defined_names().iter().map(|(name, range)| format!("{name} {range}")).collect();
    let mut cells = Vec::new();
    for sheet in book.sheet_names() {
        for (row, column, formula) in book.worksheet_formula(&sheet).unwrap().used_cells() {
            cells.push(format!("{sheet} R{row}C{column} ={formula}"));
        }
        for (row, column, value) in book.worksheet_range(&sheet).unwrap().used_cells() {
            let value = if let Data::Float(number) = value {
                format!("{number:e}")
            } else {
                value.to_string()
            };
            cells.push(format!("{sheet} R{row}C{column} {value}"));
        }
    }
    (names, cells)
}

/// The words of a line without its spacing, and each number with the unit of its last digit.
fn words_and_numbers(line: &str) -> (String, Vec<(f64, f64)>) {
    let line = line.replace("{,}", ",").replace('−', "-").replace(r" \\times 10^{", "e{");
    let (mut words, mut numbers, mut rest) = (String::new(), Vec::new(), line.as_str());
    while let Some(letter) = rest.chars().next() {
        let Some((length, number)) = leading_number(rest) else {
            words.extend((letter != ' ').then_some(letter));
            rest = &rest[letter.len_utf8()..];
            continue;
        };
        words.push('#');
        numbers.push(number);
        rest = &rest[length..];
    }
    (words, numbers)
}

fn leading_number(text: &str) -> Option<(usize, (f64, f64))> {
    let digits_from =
        |start: usize| start + text[start..].bytes().take_while(u8::is_ascii_digit).count();
    let after = |end: usize, lead: &str| {
        let start = end + lead.len();
        text[end..].starts_with(lead).then(|| digits_from(start)).filter(|next| *next > start)
    };
    let mut end = after(0, "-").or(after(0, ""))?;
    while let Some(next) = after(end, ",").filter(|next| *next == end + 4) {
        end = next;
    }
    let decimals = after(end, ".").map_or(0, |next| next - std::mem::replace(&mut end, next) - 1);
    let unit = if decimals == 0 { 0.0 } else { 0.1f64.powi(decimals as i32) };
    let (end, unit) =
        match (after(end, "e-").or(after(end, "e")), after(end, "e{-").or(after(end, "e{"))) {
            (Some(end), _) => (end, 0.0),
            (_, Some(end)) => (end + 1, 0.0),
            _ => (end, unit),
        };
    Some((end, (text.get(..end)?.replace([',', '{', '}'], "").parse().ok()?, unit)))
}

/// Last digits vary by platform: the eighth, or the last shown of five or more.
pub fn is_same(one: &str, other: &str) -> bool {
    let is_close = |((a, a_unit), (b, b_unit)): (&(f64, f64), &(f64, f64))| {
        let (size, unit) = (a.abs().max(b.abs()), a_unit.min(*b_unit));
        let rounding = if size >= 1e4 * unit { 1.01 * unit } else { 0.0 };
        (a - b).abs() <= 1e-9 + rounding.max(2e-7 * size)
    };
    one == other || {
        let (one, other) = (words_and_numbers(one), words_and_numbers(other));
        one.0 == other.0 && one.1.iter().zip(&other.1).all(is_close)
    }
}

#[test]
fn only_last_digits_may_differ() {
    assert!(
        is_same("a = 1,234.56  b", "a = 1,234.57 b") && is_same(r"1.1 \\times 10^{-16}$", "0$")
    );
    assert!(!is_same("1,234.56", "1,234.58") && !is_same("0.05", "0.06") && !is_same("40", "41"));
    assert!(!is_same("a = 1", "b = 1") && !is_same("1", "-1") && !is_same("1e-3", "1e3"));
}

#[test]
fn notebooks_and_workbooks_are_not_stale() {
    let fresh = tempfile::tempdir().unwrap();
    let generated = Command::new(env!("CARGO_BIN_EXE_lifesheet"))
        .arg("generate")
        .arg(fresh.path())
        .output()
        .unwrap();
    assert!(generated.status.success(), "{}", String::from_utf8_lossy(&generated.stderr));
    assert!(fresh.path().join("notebooks/tour.ipynb").is_file());

    for (folder, ending) in [("notebooks", ".ipynb"), ("workbooks", ".xlsx")] {
        let read = if folder == "notebooks" { notebook } else { workbook };
        let (committed, fresh) =
            (Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), fresh.path().join(folder));
        // A user's own notebooks may stand beside ours.
        for name in names_in(&fresh, ending) {
            assert!(committed.join(&name).is_file(), "{folder}/ lacks {name}, so it {ADVICE}");
            let (before, now) = (read(&committed.join(&name)), read(&fresh.join(&name)));
            assert!(before.0 == now.0 && before.1.len() == now.1.len(), "{folder}/{name} {ADVICE}");
            if let Some((before, now)) =
                before.1.iter().zip(&now.1).find(|(before, now)| !is_same(before, now))
            {
                panic!("{folder}/{name} {ADVICE}\nit has  {before}\ninstead of {now}");
            }
        }
    }
}
