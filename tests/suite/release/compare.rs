//! Whether today's result holds all that a released one did. It may hold more.

use serde_json::{Value, json};

/// Why today's result is not the released one.
pub type Kept = Result<(), String>;

/// The JSON fields that hold sentences. They keep their type, and may be reworded.
const WORDING: [&str; 2] = ["notes", "working"];

/// Whether two numbers agree to seven digits, which is as far as every solver goes.
pub fn is_close(released: f64, today: f64) -> bool {
    // What is left of a difference of large amounts, such as a reserve at issue.
    let is_noise = |number: f64| number.abs() < 1e-9;
    let both_noise = is_noise(released) && is_noise(today);
    both_noise || (released - today).abs() <= 1e-7 * released.abs()
}

pub fn require(holds: bool, fault: impl FnOnce() -> String) -> Kept {
    if holds { Ok(()) } else { Err(fault()) }
}

/// Whether the released items are all among today's, in their order.
pub fn is_among<T>(released: &[T], today: &[T], matches: impl Fn(&T, &T) -> bool) -> bool {
    let mut remaining = today.iter();
    released.iter().all(|item| remaining.any(|other| matches(item, other)))
}

/// An object may gain fields. All else stays, in type and in value.
pub fn json_kept(released: &Value, today: &Value) -> Kept {
    let changed = || format!("{released} is now {today}");
    match (released, today) {
        (Value::Number(old), Value::Number(new)) => {
            let stays_whole = old.is_f64() || !new.is_f64();
            let is_same = is_close(old.as_f64().unwrap(), new.as_f64().unwrap());
            require(stays_whole && is_same, changed)
        }
        (Value::Array(old), Value::Array(new)) => {
            require(old.len() == new.len(), || format!("{} items are {}", old.len(), new.len()))?;
            old.iter().zip(new).try_for_each(|(old, new)| json_kept(old, new))
        }
        (Value::Object(old), Value::Object(new)) => old.iter().try_for_each(|(name, value)| {
            field_kept(name, value, new.get(name)).map_err(|fault| format!("`{name}`: {fault}"))
        }),
        _ => require(released == today, changed),
    }
}

fn field_kept(name: &str, released: &Value, today: Option<&Value>) -> Kept {
    let today = today.ok_or("it is missing")?;
    if !WORDING.contains(&name) {
        return json_kept(released, today);
    }
    let is_same_type = std::mem::discriminant(released) == std::mem::discriminant(today);
    require(is_same_type, || "its type has changed".to_owned())
}

/// The released columns keep their places and their values. New ones may follow them.
pub fn csv_kept(released: &str, today: &str) -> Kept {
    let (released, today) = (csv_rows(released), csv_rows(today));
    let counts = || format!("{} rows are now {}", released.len(), today.len());
    require(released.len() == today.len(), counts)?;
    let headers = &released[0];
    require(today[0].starts_with(headers), || format!("{headers:?} are now {:?}", today[0]))?;
    for (old_row, new_row) in released.iter().zip(&today).skip(1) {
        for (column, header) in headers.iter().enumerate() {
            let (old, new) = (&old_row[column], &new_row[column]);
            let changed = || format!("`{header}` of {}: `{old}` is now `{new}`", old_row[0]);
            require(is_field_kept(header, old, new), changed)?;
        }
    }
    Ok(())
}

fn csv_rows(text: &str) -> Vec<Vec<String>> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.has_headers(false).from_reader(text.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

fn is_field_kept(header: &str, released: &str, today: &str) -> bool {
    match (header, released.parse(), today.parse()) {
        ("note", ..) => true,
        ("problem", ..) => released.is_empty() == today.is_empty(),
        (_, Ok(old), Ok(new)) => is_close(old, new),
        _ => released == today,
    }
}

#[test]
fn json_may_grow_and_be_reworded_but_not_change() {
    let released = json!({ "age": 40, "q": [0.001], "working": "old" });
    let allowed = json!({ "age": 40, "q": [0.001_000_000_000_1], "working": "new", "more": 1 });
    assert_eq!(json_kept(&released, &allowed), Ok(()));
    let breaks = [
        json!({ "age": 40, "q": [0.001_000_001], "working": "old" }),
        json!({ "age": 40, "q": [0.001, 0.002], "working": "old" }),
        json!({ "age": 40.0, "q": [0.001], "working": "old" }),
        json!({ "age": "40", "q": [0.001], "working": "old" }),
        json!({ "age": 40, "q": [0.001], "working": ["old"] }),
        json!({ "age": 40, "q": [0.001] }),
    ];
    for broken in breaks {
        assert!(json_kept(&released, &broken).is_err(), "{broken}");
    }
}

#[test]
fn csv_may_grow_and_be_reworded_but_not_change() {
    let released = "id,reserve,problem\nA,1.5,\nB,,old\n";
    let allowed = "id,reserve,problem,more\nA,1.50000000001,,1\nB,,new,2\n";
    assert_eq!(csv_kept(released, allowed), Ok(()));
    let breaks = [
        "id,reserve,problem\nA,1.5001,\nB,,old\n",
        "id,reserve,problem\nA,1.5,\nB,,\n",
        "id,reserve,problem\nA,1.5,\n",
        "id,value,problem\nA,1.5,\nB,,old\n",
        "id,more,reserve,problem\nA,1,1.5,\nB,2,,old\n",
    ];
    for broken in breaks {
        assert!(csv_kept(released, broken).is_err(), "{broken}");
    }
}
