//! Runs every example of the README and of `docs/`. `docs/architecture.md` gives the conventions.

mod files;
mod page;
mod rust;

use lifesheet::cells::{Files, Sheet, statements};
use page::{Example, Kind, Page};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

type Outcome<T = ()> = Result<T, String>;

/// Where the examples of one page run, in order.
struct Desk {
    folder: PathBuf,
    sheet: Sheet,
}

impl Desk {
    /// `from_rust` is what the example showed, if it is Rust.
    fn check(&mut self, example: &Example, from_rust: &str) -> Outcome {
        let text = &example.text;
        match &example.kind {
            Kind::Rust => holds(from_rust, &example.shown),
            Kind::Formulas => holds(&self.formulas(text)?, &example.shown),
            Kind::Commands { only_ours } => {
                text.replace("\\\n", " ").lines().try_for_each(|line| match arguments(line) {
                    None if *only_ours => Ok(()),
                    _ => self.command(line, &[]).map(drop),
                })
            }
            Kind::Console => {
                let text = text.strip_prefix("$ ").ok_or("a console block starts with `$ `")?;
                text.split("\n$ ").try_for_each(|run| {
                    let (line, shown) = run.split_once('\n').unwrap_or((run, ""));
                    let typed: Vec<&str> =
                        shown.lines().filter_map(|line| line.strip_prefix("> ")).collect();
                    let printed: Vec<&str> =
                        shown.lines().filter(|line| !line.starts_with("> ")).collect();
                    // What is typed is not echoed, so the next output follows the prompt.
                    holds(&self.command(line, &typed)?.replace("\n> ", "\n"), &printed.join("\n"))
                })
            }
            Kind::Excerpt(path) => {
                let source = fs::read_to_string(Path::new(ROOT).join(path))
                    .map_err(|error| format!("{path}: {error}"))?;
                holds(&source, text)
            }
            Kind::Call(Some(formula)) => self.agrees(formula, from_rust),
            Kind::Call(None) | Kind::File(_) => Ok(()),
            Kind::Unknown(why) => Err(why.clone()),
        }
    }

    /// Enters them all, so that a name may be used above its definition, and gives what they show.
    fn formulas(&mut self, text: &str) -> Outcome<String> {
        let statements = statements(text);
        let cells: Vec<_> =
            statements.iter().map(|statement| self.sheet.enter(statement).cell).collect();
        let shown = |(cell, statement)| match self.sheet.value(cell) {
            Ok(value) => Ok(format!("{value}\n")),
            Err(error) => Err(format!("{statement}: {error}")),
        };
        cells.into_iter().zip(&statements).map(shown).collect()
    }

    fn agrees(&mut self, formula: &str, from_rust: &str) -> Outcome {
        let cell = self.sheet.enter(formula).cell;
        let value = self.sheet.value(cell).map_err(|error| format!("{formula}: {error}"))?;
        match (value.quantity(), from_rust.trim().parse::<f64>()) {
            (Ok(found), Ok(expected))
                if (found.value() - expected).abs() <= 1e-10 * expected.abs() =>
            {
                Ok(())
            }
            (Err(_), Err(_)) => holds(&value.to_string(), from_rust),
            _ => Err(format!("{formula} gives {value}, but its Rust call {from_rust}")),
        }
    }

    /// Gives its standard output, and then its standard error.
    fn command(&self, line: &str, typed: &[&str]) -> Outcome<String> {
        let mut arguments = arguments(line)
            .ok_or(format!("`{line}` is not ours; mark the block `partly-run` or `not-run`"))?;
        match arguments.first().map(String::as_str) {
            None => return Ok(String::new()),
            // These install programs, or take minutes. Their own tests run them; here they are only
            // parsed.
            Some("lab" | "kernel" | "generate") => arguments.push("--help".to_owned()),
            Some(_) => {}
        }
        let input = self.folder.join("typed.txt");
        fs::write(&input, typed.iter().map(|line| format!("{line}\n")).collect::<String>())
            .unwrap();
        let mut program = Command::new(env!("CARGO_BIN_EXE_lifesheet"));
        let output = program
            .args(arguments)
            .current_dir(&self.folder)
            .stdin(fs::File::open(input).unwrap())
            .output()
            .unwrap();
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        if output.status.success() { Ok(text) } else { Err(format!("`{line}` failed:\n{text}")) }
    }
}

/// The arguments that a line gives to lifesheet; `None` if it runs another program.
fn arguments(line: &str) -> Option<Vec<String>> {
    let (mut words, mut rest) = (Vec::new(), line.trim());
    while !rest.is_empty() && !rest.starts_with('#') {
        let (word, after) = match rest.chars().next() {
            Some(quote @ ('"' | '\'')) => rest[1..].split_once(quote)?,
            _ => rest.split_once(' ').unwrap_or((rest, "")),
        };
        words.push(word);
        rest = after.trim_start();
    }
    let starts: [&[&str]; 3] =
        [&["lifesheet"], &["cargo", "run", "--"], &["cargo", "run", "--release", "--"]];
    let ours = starts
        .iter()
        .find_map(|start| words.strip_prefix(*start))
        .or(words.is_empty().then_some(&[]))?;
    Some(ours.iter().map(|word| (*word).to_owned()).collect())
}

/// Every line that a page shows must be found, in that order. Spacing is free, and `…` stands for
/// lines left out.
fn holds(found: &str, shown: &str) -> Outcome {
    let plain = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut lines = found.lines().map(plain);
    let mut wanted =
        shown.lines().map(plain).filter(|line| !["", "…", "// …"].contains(&line.as_str()));
    match wanted.find(|wanted| !lines.any(|line| line == *wanted)) {
        Some(missing) => Err(format!(
            "`{missing}` is not in:\n{}",
            found.lines().take(60).collect::<Vec<_>>().join("\n")
        )),
        None => Ok(()),
    }
}

fn faults(page: &Page, program: Option<&rust::Program>) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    files::write_into(folder.path());
    let mut commands = page.examples.iter().flat_map(|example| example.text.lines());
    if !commands.any(|line| {
        arguments(line.trim_start_matches("$ ")).is_some_and(|words| words == ["sample"])
    }) {
        fs::copy(
            folder.path().join("workbooks/portfolio.xlsx"),
            folder.path().join("portfolio.xlsx"),
        )
        .unwrap();
    }
    for example in &page.examples {
        if let Kind::File(name) = &example.kind {
            fs::write(folder.path().join(name), format!("{}\n", example.text)).unwrap();
        }
    }
    let mut from_rust = match program.map(|program| program.run(page, folder.path())).transpose() {
        Ok(shown) => shown.unwrap_or_default(),
        Err(fault) => return vec![fault],
    };
    let mut desk = Desk {
        folder: folder.path().into(),
        sheet: Sheet::new(Files::reading_and_writing(folder.path())),
    };
    let fault = |example: &Example| {
        let shown =
            from_rust.get_mut(&example.line).map(|shown| shown.remove(0)).unwrap_or_default();
        desk.check(example, &shown)
            .err()
            .map(|why| format!("{}:{}: {why}", page.name, example.line))
    };
    page.examples.iter().filter_map(fault).collect()
}

#[test]
fn every_example_runs_and_shows_what_its_page_says() {
    let docs = fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    let docs = docs.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    let wanted = std::env::var("PAGE").unwrap_or_default();
    let names = docs
        .chain(["README.md".to_owned()])
        .filter(|name| name.ends_with(".md") && name.contains(&wanted));
    let read =
        |name: String| Page::read(&name, &fs::read_to_string(Path::new(ROOT).join(&name)).unwrap());
    let pages: Vec<Page> = names.map(read).filter(|page| !page.examples.is_empty()).collect();
    assert!(!pages.is_empty(), "no page with examples has `{wanted}` in its name");
    let program = rust::Program::build(&pages);
    let faults: Vec<String> = pages.iter().flat_map(|page| faults(page, Some(&program))).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn an_example_that_is_wrong_or_unmarked_is_reported() {
    let cases = [
        ("```\nanything\n```", "is not run"),
        ("```sh\ncargo install lifesheet\n```", "is not ours"),
        ("```sh\nlifesheet table missing.csv\n```", "failed"),
        ("```sh\nlifesheet lab --no-such-flag\n```", "failed"),
        ("```console\n$ lifesheet eval \"1 + 1\"\n3\n```", "`3` is not in"),
        ("```formula\nanuity_due(65)\n```", "there is no function"),
        ("```formula\n1 + 1\n```\n```output\n3\n```", "`3` is not in"),
        ("```rust from=src/lib.rs\nmod nothing;\n```", "is not in"),
        ("| Rust | Formula |\n|---|---|\n| `given(\"a\", 1)` | `2` |", "but its Rust call"),
    ];
    let markdown = cases.map(|(markdown, _)| markdown).join("\n\n");
    let found = faults(&Page::read("page", &markdown), None);
    assert_eq!(found.len(), cases.len(), "{found:?}");
    for (fault, (_, words)) in found.iter().zip(cases) {
        assert!(fault.contains(words), "{fault}");
    }
}
