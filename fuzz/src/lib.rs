//! What must hold of whatever is read from a file.

use lifesheet::import::{SelectBy, TableKind, TableOptions, Tables};
use std::path::Path;

/// Calls `check` on a file with these bytes. Binary workbooks are left out: calamine parses those.
pub fn with_text_file(bytes: &[u8], check: impl FnOnce(&Path)) {
    if !matches!(bytes, [b'P', b'K', ..] | [0xD0, 0xCF, ..]) {
        let file = tempfile::Builder::new().rand_bytes(0).prefix(&name()).tempfile().unwrap();
        std::fs::write(&file, bytes).unwrap();
        check(file.path());
    }
}

/// A file's name may become its table's, so it must be the same for every input.
fn name() -> String {
    format!("lifesheet-fuzz-{}", std::process::id())
}

/// Every rate is a number, every probability lies in [0, 1], and each table answers to its name.
/// The length of the file chooses the options, so that the input is the file and nothing else.
pub fn check_tables(path: &Path, length: usize) {
    let mut options = TableOptions::default();
    match length % 8 {
        0 => options.select_by = Some(SelectBy::Issue),
        1 => options.select_by = Some(SelectBy::Attained),
        2 => options.scale = "1000".parse().ok(),
        3 => options.decimal = "comma".parse().ok(),
        _ => {}
    }
    let Ok(file) = Tables::open_with(path, &options) else { return };
    assert!(!file.all().is_empty());
    assert!(file.notes().iter().all(|note| !note.is_empty()));
    for (index, table) in file.all().iter().enumerate() {
        assert!(
            file.all()[..index].iter().all(|other| other.name != table.name),
            "a name stands twice"
        );
        assert!(!table.rates.is_empty(), "a table has no rates");
        let is_probability = table.is_mortality() || table.kind == TableKind::Decrement;
        for rate in &table.rates {
            assert!(rate.value.is_finite(), "{rate:?}");
            assert!(!is_probability || (0.0..=1.0).contains(&rate.value), "{rate:?}");
        }
        let mut keys: Vec<_> =
            table.rates.iter().map(|rate| (rate.age, rate.duration, rate.year)).collect();
        keys.sort_unstable();
        assert!(
            !is_probability || keys.windows(2).all(|pair| pair[0] != pair[1]),
            "an age has two rates"
        );
        assert!(!table.ending().is_some_and(|ending| ending.contains("NaN")));
        if index < 2 {
            assert!(file.pick(&table.name).is_ok_and(|picked| picked == table), "`{}`", table.name);
            drop(table.life_table());
        }
    }
}
