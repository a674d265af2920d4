//! No output costs a user's file, a formula, or a word of what was to be printed.

mod backups;
mod inputs;
#[cfg(unix)]
mod outputs;
mod save;

use crate::calc::Desk;

const POLICIES: &str = "plan,age,sum_assured,term\nterm,40,1000,2\n";
const POLICY_SHEET: &str = "plan|age|sum_assured|term\nterm|40|1000|2";
const TABLE: &str = "age,qx\n40,0.1\n41,0.2\n42,0.3\n43,1\n";
const TABLE_SHEET: &str = "age|qx\n40|0.1\n41|0.2\n42|0.3\n43|1";
const CALC: &str = "calc in.csv --table sult --interest";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.put("in.csv", POLICIES);
    desk
}

fn bytes(desk: &Desk, name: &str) -> Vec<u8> {
    std::fs::read(desk.path(name)).unwrap()
}

fn names(desk: &Desk) -> Vec<String> {
    let entries = desk.folder().read_dir().unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}
