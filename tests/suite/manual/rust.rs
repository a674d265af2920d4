//! Compiles the Rust of all pages as one program, in which each page runs as a notebook would.

use super::page::{Kind, Page};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each example's output starts with this and its line, on a line of their own.
const MARK: &str = "\u{1}example ";

const HEAD: &str = r#"#![allow(unused)]
use lifesheet::prelude::*;

fn call<T: CellOutput + 'static>(result: T) -> Result<()> {
    let any: &dyn std::any::Any = &result;
    match any.downcast_ref().or_else(|| any.downcast_ref::<Result<Quantity>>()?.as_ref().ok()) {
        Some(number) => Ok(println!("{:?}", Quantity::clone(number).finite()?.value())),
        None => Ok(println!("{}", result.to_bundle()?)),
    }
}
"#;

pub struct Program(PathBuf);

impl Program {
    pub fn build(pages: &[Page]) -> Self {
        let mut source = format!(
            "{HEAD}fn main() -> Result<()> {{\nlet page = std::env::args().nth(1).unwrap();\n"
        );
        for page in pages {
            source += &format!("if page == {:?} {{\n", page.name);
            for example in &page.examples {
                let code = match example.kind {
                    Kind::Rust => as_cell(&example.text),
                    Kind::Call(_) => format!("call({})?;", example.text),
                    _ => continue,
                };
                source += &format!("println!({:?});\n", format!("{MARK}{}", example.line));
                // The compiler's messages quote the line, and so name the place.
                source.extend(
                    code.lines().map(|line| format!("{line} // {}:{}\n", page.name, example.line)),
                );
            }
            source += "}\n";
        }
        let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual.rs");
        std::fs::write(&file, source + "Ok(())\n}\n").unwrap();
        let (library, program) = (library(), file.with_extension(std::env::consts::EXE_EXTENSION));
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc
            .args(["--edition", "2024", "--extern"])
            .arg(format!("lifesheet={}", library.display()));
        let output = rustc
            .arg("-L")
            .arg(library.parent().unwrap())
            .arg(&file)
            .arg("-o")
            .arg(&program)
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Self(program)
    }

    /// What each example of a page shows, in order, by its line.
    pub fn run(&self, page: &Page, folder: &Path) -> Result<HashMap<usize, Vec<String>>, String> {
        let output = Command::new(&self.0).arg(&page.name).current_dir(folder).output().unwrap();
        let (mut shown, mut last) = (HashMap::<_, Vec<_>>::new(), 0);
        for part in String::from_utf8_lossy(&output.stdout).split(MARK).skip(1) {
            let (line, text) = part.split_once('\n').unwrap();
            last = line.parse().unwrap();
            shown.entry(last).or_default().push(text.to_owned());
        }
        match output.status.success() {
            true => Ok(shown),
            false => {
                Err(format!("{}:{last}: {}", page.name, String::from_utf8_lossy(&output.stderr)))
            }
        }
    }
}

/// A last expression without a semicolon is shown.
fn as_cell(code: &str) -> String {
    let lines: Vec<&str> = code.lines().collect();
    let ends_statement = |line: &&str| {
        let code = line.split(" //").next().unwrap_or_default().trim_end();
        code.ends_with(';') || code == "}"
    };
    let (statements, last) =
        lines.split_at(lines.iter().rposition(ends_statement).map_or(0, |place| place + 1));
    match last {
        [] => code.to_owned(),
        _ => {
            format!(
                "{}\nprintln!(\"{{}}\", (\n{}\n).to_bundle()?);",
                statements.join("\n"),
                last.join("\n")
            )
        }
    }
}

/// The library that these tests were linked with, which Cargo finds already built.
fn library() -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--no-run", "--test", "suite", "--message-format", "json"]);
    cargo.args((!cfg!(debug_assertions)).then_some("--release"));
    // Build scripts watch some of the variables that Cargo sets for a test, and would run again.
    for (name, _) in std::env::vars_os() {
        if ["CARGO_PKG_", "CARGO_MANIFEST_"]
            .iter()
            .any(|start| name.to_string_lossy().starts_with(start))
        {
            cargo.env_remove(name);
        }
    }
    let output = cargo.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    let messages =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let ours = messages.flatten().find(|message| {
        let target = &message["target"];
        // A warning names its target too, but no file.
        message["reason"] == "compiler-artifact"
            && target["name"] == "lifesheet"
            && target["kind"][0] == "lib"
    });
    let file = ours.as_ref().and_then(|message| message["filenames"][0].as_str());
    file.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr))).into()
}
