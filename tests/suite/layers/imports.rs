//! Which file of the library uses which, read from the paths in its source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module's path below the crate.
pub type Module = Vec<String>;

/// The code of each file, without its comments and its unit tests.
pub struct Source {
    pub files: BTreeMap<Module, String>,
}

impl Source {
    pub fn of_library() -> Self {
        let mut source = Self { files: BTreeMap::new() };
        source.read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]);
        assert!(source.files.len() > 100);
        source
    }

    /// From each module's path, as `a::b`, and its text.
    pub fn of(files: &[(&str, &str)]) -> Self {
        let file = |(path, text): &(&str, &str)| {
            (path.split("::").map(str::to_owned).collect(), code_in(text))
        };
        Self { files: files.iter().map(file).collect() }
    }

    fn read_folder(&mut self, folder: &Path, parent: &[String]) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_string_lossy().into_owned();
            if ["lib", "bin", "tests"].contains(&name.as_str()) {
                continue;
            }
            let module = if name == "mod" { parent.to_vec() } else { [parent, &[name]].concat() };
            if path.is_dir() {
                self.read_folder(&path, &module);
            } else if path.extension().is_some_and(|ending| ending == "rs") {
                self.files.insert(module, code_in(&fs::read_to_string(path).unwrap()));
            }
        }
    }

    /// Each file, with each other in which something that it names is defined.
    pub fn imports(&self) -> BTreeSet<(Module, Module)> {
        let mut imports = BTreeSet::new();
        for (user, code) in &self.files {
            // To pass a name on is not to use it.
            let statements = code.split_inclusive(';').filter(|text| re_exported(text).is_none());
            for path in paths_in(&statements.collect::<String>()) {
                let used = self.defining(user, &path).filter(|used| used != user);
                imports.extend(used.map(|used| (user.clone(), used)));
            }
        }
        imports
    }

    /// The file that defines what a path names, if it is one of ours.
    fn defining(&self, from: &Module, path: &[&str]) -> Option<Module> {
        let mut module = from.clone();
        for (place, name) in path.iter().enumerate() {
            let child = [&module[..], &[name.to_string()]].concat();
            match *name {
                "crate" => module.clear(),
                "super" => module.truncate(module.len() - 1),
                "self" => {}
                _ if self.files.keys().any(|file| file.starts_with(&child)) => module = child,
                _ if place == 0 || module.is_empty() => return None,
                _ => return Some(self.passed_on(&module, name).unwrap_or(module)),
            }
        }
        Some(module)
    }

    /// The file that defines a name which `module` only re-exports.
    fn passed_on(&self, module: &Module, name: &str) -> Option<Module> {
        let lists = self.files.get(module)?.split_inclusive(';').filter_map(re_exported);
        let path = lists.flat_map(paths_in).find(|path| path.last() == Some(&name))?;
        self.defining(module, &path)
    }
}

fn code_in(text: &str) -> String {
    let text = text.replace('\r', "");
    let without_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = without_tests.lines().filter(|line| !line.trim_start().starts_with("//"));
    lines.collect::<Vec<_>>().join("\n")
}

/// What follows `pub use`, with any visibility, if a statement has that.
fn re_exported(statement: &str) -> Option<&str> {
    let (before, list) = statement.rsplit_once(" use ")?;
    before.lines().last()?.trim_start().starts_with("pub").then_some(list)
}

/// Every path of two names or more, with lists in braces spread out.
pub fn paths_in(code: &str) -> Vec<Vec<&str>> {
    let is_name_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut paths = Vec::new();
    let mut path: Vec<&str> = Vec::new();
    // What each open list adds to the start of its paths.
    let mut prefixes: Vec<Vec<&str>> = Vec::new();
    let mut rest = code;
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|letter| !is_name_letter(letter)).unwrap_or(rest.len());
        let (name, after) = rest.split_at(length);
        if name.is_empty() {
            if first == '}' {
                prefixes.pop();
            }
            rest = &rest[first.len_utf8()..];
            continue;
        }
        if path.is_empty() {
            path = prefixes.last().cloned().unwrap_or_default();
        }
        path.push(name);
        rest = after;
        if let Some(list) = after.strip_prefix("::{") {
            prefixes.push(std::mem::take(&mut path));
            rest = list;
        } else if let Some(next) =
            after.strip_prefix("::").filter(|next| next.starts_with(is_name_letter))
        {
            rest = next;
        } else if path.len() > 1 {
            paths.push(std::mem::take(&mut path));
        } else {
            path.clear();
        }
    }
    paths
}
