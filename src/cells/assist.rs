//! Help, completion and the reference page, all read from the registry.

use super::lexer::is_name_letter;
use super::registry::{self, AREAS, EXAMPLE_CELLS, Function, SHARED};
use super::{Sheet, Value};
use crate::error::Result;
use std::fmt::Write;

impl Function {
    pub(super) fn help(&self) -> String {
        let mut help = format!("{}\n{}\nExample: {}", self.signature(), self.summary, self.example);
        for (name, meaning) in SHARED.iter().filter(|(name, _)| {
            self.parameters.iter().any(|known| known.name == *name && !known.is_required)
        }) {
            write!(help, "\n  {name}: {meaning}").ok();
        }
        help
    }
}

pub(super) fn help(name: Option<&str>) -> Result<Value> {
    let list = |(area, _): &(&str, _)| {
        let names: Vec<&str> = registry::all()
            .iter()
            .filter(|function| function.area == *area)
            .map(|function| function.name)
            .collect();
        Value::from(format!("{area}: {}", names.join(", ")).as_str())
    };
    match name {
        Some(name) => Ok(registry::find(name)?.help().lines().collect()),
        None => Ok(AREAS.iter().map(list).collect()),
    }
}

/// The byte at which the name that ends at `end` starts.
fn name_start(text: &str, end: usize) -> usize {
    text[..end].trim_end_matches(is_name_letter).len()
}

/// The function whose bracket is open at this byte.
fn enclosing(text: &str, offset: usize) -> Option<&'static Function> {
    let mut open = Vec::new();
    for (at, letter) in text[..offset].char_indices() {
        match letter {
            '(' => open.push(&text[name_start(text, at)..at]),
            ')' => drop(open.pop()),
            _ => {}
        }
    }
    open.into_iter().rev().find_map(|name| registry::find(name).ok())
}

fn byte_at(text: &str, cursor: usize) -> usize {
    text.char_indices().nth(cursor).map_or(text.len(), |(offset, _)| offset)
}

impl Sheet {
    /// What the name before the cursor could become, and the position at which that name starts.
    /// Positions count characters.
    pub fn complete(&self, text: &str, cursor: usize) -> (usize, Vec<String>) {
        let end = byte_at(text, cursor);
        let start = name_start(text, end);
        let arguments =
            enclosing(text, start).into_iter().flat_map(|function| &function.parameters);
        let arguments = arguments
            .filter(|parameter| !parameter.is_required)
            .map(|parameter| format!("{}=", parameter.name));
        let functions = registry::all().iter().map(|function| format!("{}(", function.name));
        let (all, typed) = (
            arguments.chain(self.names().map(str::to_owned)).chain(functions),
            text[start..end].to_lowercase(),
        );
        (
            text[..start].chars().count(),
            all.chain(["continuous".to_owned()])
                .filter(|name| name.to_lowercase().starts_with(&typed))
                .collect(),
        )
    }

    /// The help for the function, or the value of the cell, at or around the cursor.
    pub fn inspect(&self, text: &str, cursor: usize) -> Option<String> {
        let offset = byte_at(text, cursor);
        let end = text.len() - text[offset..].trim_start_matches(is_name_letter).len();
        let name = &text[name_start(text, end)..end];
        let is_cell = self.names().any(|known| known == name) && !text[end..].starts_with('(');
        if is_cell {
            return Some(
                self.get(name).map_or_else(|error| error.to_string(), |value| value.to_string()),
            );
        }
        registry::find(name).ok().or_else(|| enclosing(text, offset)).map(Function::help)
    }
}

/// The reference page of the functions, in Markdown.
#[doc(hidden)]
pub fn reference() -> String {
    let mut page = String::from(
        "# Functions\n\nThe functions of [formula cells](cells.md). Their names may be in any letter case. An argument \
         with `?` is optional, and one with `=` comes from the cell of that name unless it is given. `lifesheet generate` \
         writes this page from the registry, and a test runs every example.\n\n## Shared arguments\n\n| Argument | Meaning |\n|---|---|\n",
    );
    for (name, meaning) in SHARED {
        writeln!(page, "| `{name}` | {meaning} |").ok();
    }
    write!(page, "\n## The cells that the examples read\n\n```formula\n{EXAMPLE_CELLS}\n```\n")
        .ok();
    for (area, _) in AREAS {
        write!(page, "\n## {area}\n\n| Function | Gives | Example |\n|---|---|---|\n").ok();
        for function in registry::all().iter().filter(|function| function.area == area) {
            writeln!(
                page,
                "| `{}` | {} | `{}` |",
                function.signature(),
                function.summary,
                function.example
            )
            .ok();
        }
    }
    page
}
