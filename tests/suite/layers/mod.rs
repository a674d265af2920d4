//! The folders of `src/` are layers, and each uses only those before it. Inside some of them no two
//! files or folders may use each other.

mod imports;

use imports::{Module, Source, paths_in};
use std::collections::{BTreeMap, BTreeSet};

/// Modules on one line may use each other.
const LAYERS: [&[&str]; 14] = [
    &["error"],
    &["host", "numeric"],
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

const WITHOUT_CIRCLES: [&str; 4] = ["cells", "calc", "export", "host"];

/// What only `host` may name.
const OF_THE_HOST: [&str; 10] = [
    "std::fs",
    "std::thread",
    "std::env",
    "std::process",
    "rayon",
    "tempfile",
    ".is_file()",
    ".is_dir()",
    ".canonicalize()",
    ".metadata()",
];

fn rank(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

#[test]
fn each_layer_uses_only_those_before_it() {
    let source = Source::of_library();
    let mut faults = Vec::new();
    for (user, used) in source.imports() {
        let own = rank(&user[0]).unwrap_or_else(|| panic!("give `{}` its layer", user[0]));
        if rank(&used[0]).is_some_and(|rank| rank > own) {
            faults.push(format!("{} uses {}", user.join("::"), used.join("::")));
        }
    }
    assert_eq!(faults, [""; 0]);
}

/// The modules that are in a circle, or between two. A folder uses whatever its files use.
fn in_circles(imports: &BTreeSet<(Module, Module)>) -> Vec<String> {
    let mut uses: BTreeMap<Module, BTreeSet<Module>> = BTreeMap::new();
    for (user, used) in imports {
        // Where their paths part. A folder's own file stands beside its other files.
        let shared = user.iter().zip(used).take_while(|(one, other)| one == other).count();
        let beside = |module: &Module| {
            let own = module.get(shared).map_or("mod", String::as_str);
            [&module[..shared], &[own.to_owned()]].concat()
        };
        if shared > 0 && WITHOUT_CIRCLES.contains(&user[0].as_str()) {
            uses.entry(beside(user)).or_default().insert(beside(used));
        }
    }
    let is_at_an_end = |uses: &BTreeMap<Module, BTreeSet<Module>>, module: &Module| {
        uses[module].iter().all(|used| !uses.contains_key(used))
            || uses.values().all(|used| !used.contains(module))
    };
    while let Some(end) = uses.keys().find(|module| is_at_an_end(&uses, module)).cloned() {
        uses.remove(&end);
    }
    uses.keys().map(|module| module.join("::")).collect()
}

#[test]
fn no_imports_run_in_a_circle() {
    assert_eq!(in_circles(&Source::of_library().imports()), [""; 0]);
}

#[test]
fn circles_are_found_between_files_between_folders_and_through_re_exports() {
    let circles = |files: &[(&str, &str)]| in_circles(&Source::of(files).imports());
    let index = ("calc", "mod a; mod b; pub use a::A; pub(crate) use b::{B, D};");
    let one_way = [index, ("calc::a", "use super::{D, b};"), ("calc::b", "// use super::A;")];
    assert_eq!(circles(&one_way), [""; 0]);
    let both_ways =
        [index, ("calc::a", "use super::D;"), ("calc::b", "fn f(_: crate::calc::A) {}")];
    assert_eq!(circles(&both_ways), ["calc::a", "calc::b"]);
    let with_the_index = [("calc", "mod a; fn f() { a::g() }"), ("calc::a", "use super::f;")];
    assert_eq!(circles(&with_the_index), ["calc::a", "calc::mod"]);
    let folders = [
        ("cells::x::a", "use crate::cells::y::c::C;"),
        ("cells::x::b", ""),
        ("cells::y::c", ""),
        ("cells::y::d", "use super::super::x::{b::{B, self}};"),
    ];
    assert_eq!(circles(&folders), ["cells::x", "cells::y"]);
    assert_eq!(paths_in("use a::{b::C, d};"), [["a", "b", "C"].to_vec(), ["a", "d"].to_vec()]);
}

#[test]
fn only_the_host_opens_files_and_starts_threads() {
    let mut faults = Vec::new();
    for (module, code) in
        Source::of_library().files.iter().filter(|(module, _)| module[0] != "host")
    {
        let named = OF_THE_HOST.iter().filter(|name| code.contains(*name));
        faults.extend(named.map(|name| format!("{} has `{name}`", module.join("::"))));
    }
    assert_eq!(faults, [""; 0]);
}
