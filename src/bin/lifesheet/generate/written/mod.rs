//! Notebooks that are not a chapter of walkthroughs, such as the tour.
//!
//! Each is one file here with one function, `cells`, and is named in [`SOURCES`]. The function's
//! text becomes the cells, and running it gives their outputs:
//!
//! - a `//` comment that opens a paragraph of the function is a Markdown cell;
//! - the statements after it are a code cell;
//! - `notebook.show(result);` ends a code cell, with `result` as its last expression.
//!
//! It runs in `notebooks/`, so it reads the sample as `../workbooks/portfolio.xlsx`.

use super::notebook::Notebook;
use lifesheet::export::Bundle;
use lifesheet::prelude::*;

mod experience;
mod pensions;
mod portfolio;
mod tour;

macro_rules! sources {
    ($($name:ident),*) => {
        &[$(Source {
            name: stringify!($name),
            text: include_str!(concat!(stringify!($name), ".rs")),
            cells: $name::cells,
        }),*]
    };
}

pub(super) const SOURCES: &[Source] = sources![tour, pensions, experience, portfolio];

pub(super) struct Source {
    pub(super) name: &'static str,
    text: &'static str,
    cells: fn(&mut Outputs) -> Result<()>,
}

/// What the cells have shown, in order.
#[derive(Default)]
struct Outputs(Vec<Result<Bundle>>);

impl Outputs {
    fn show(&mut self, result: impl CellOutput) {
        self.0.push(result.to_bundle());
    }
}

#[derive(Debug, PartialEq)]
enum Cell {
    Markdown(String),
    Code { source: String, shows: bool },
}

impl Source {
    pub(super) fn notebook(&self) -> Result<Notebook> {
        let named = |error: Error| Error::invalid(format!("the notebook `{}`: {error}", self.name));
        let mut outputs = Outputs::default();
        (self.cells)(&mut outputs).map_err(named)?;

        let cells = cells_of(self.text);
        if cells.iter().filter(|cell| matches!(cell, Cell::Code { shows: true, .. })).count()
            != outputs.0.len()
        {
            return Err(named(Error::invalid(
                "each `notebook.show` must be a statement of `cells` itself",
            )));
        }
        let (mut notebook, mut outputs) = (Notebook::default(), outputs.0.into_iter());
        for (position, cell) in cells.iter().enumerate() {
            let id = format!("{}-{position}", self.name);
            match cell {
                Cell::Markdown(text) => notebook.markdown(&id, text),
                Cell::Code { source, shows } => {
                    let shown =
                        if *shows { outputs.next().transpose().map_err(named)? } else { None };
                    notebook.code(&id, source, shown.as_ref());
                }
            }
        }
        Ok(notebook)
    }
}

/// Relies on rustfmt's layout: the function's own statements are indented once.
fn cells_of(text: &str) -> Vec<Cell> {
    let body = text.lines().skip_while(|line| !line.contains("fn cells(")).skip(1);
    let mut lines = body.take_while(|line| *line != "    Ok(())").map(unindented).peekable();
    let (mut cells, mut code) = (Vec::new(), Vec::<String>::new());
    let end = |code: &mut Vec<String>, shows| {
        let source = std::mem::take(code).join("\n").trim().to_owned();
        (!source.is_empty()).then_some(Cell::Code { source, shows })
    };
    while let Some(line) = lines.next() {
        if line.starts_with("//") && code.last().is_none_or(String::is_empty) {
            cells.extend(end(&mut code, false));
            let comment = [line]
                .into_iter()
                .chain(std::iter::from_fn(|| lines.next_if(|line| line.starts_with("//"))));
            let prose: Vec<&str> =
                comment.map(|line| line.strip_prefix("// ").unwrap_or("")).collect();
            cells.push(Cell::Markdown(prose.join("\n")));
        } else if let Some(first) = line.strip_prefix("notebook.show(") {
            let mut call = vec![first];
            while call.last().is_some_and(|line| line.starts_with(' ') || !line.ends_with(");")) {
                let Some(next) = lines.next() else { break };
                call.push(next);
            }
            code.push(argument(&call));
            cells.extend(end(&mut code, true));
        } else {
            code.push(line.to_owned());
        }
    }
    cells.extend(end(&mut code, false));
    cells
}

fn unindented(line: &str) -> &str {
    line.strip_prefix("    ").unwrap_or(line)
}

/// The argument of a call, from the lines after its opening bracket.
fn argument(call: &[&str]) -> String {
    let text = match call {
        ["", inner @ .., _] => {
            inner.iter().map(|line| unindented(line)).collect::<Vec<_>>().join("\n")
        }
        _ => call.join("\n"),
    };
    let text = text.strip_suffix(");").or(text.strip_suffix(',')).unwrap_or(&text);
    // A cell does not move a variable that it shows.
    let is_variable =
        |name: &&str| name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    text.strip_prefix('&').filter(is_variable).unwrap_or(text).to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_statements_become_cells() {
        let text = "\
fn cells(notebook: &mut Outputs) -> Result<()> {
    // # Title
    //
    // Prose.
    let a = 1;
    // Stays in the code.
    notebook.show(&a);
    notebook.show(
        long()
            .chain(),
    );

    let b = 2;

    // The end.
    Ok(())
}";
        let code = |source: &str, shows| Cell::Code { source: source.to_owned(), shows };
        let expected = [
            Cell::Markdown("# Title\n\nProse.".to_owned()),
            code("let a = 1;\n// Stays in the code.\na", true),
            code("long()\n    .chain()", true),
            code("let b = 2;", false),
            Cell::Markdown("The end.".to_owned()),
        ];
        assert_eq!(cells_of(text), expected);
    }
}
