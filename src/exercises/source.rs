//! Reading a chapter's own source text, so that a notebook shows the very code that is tested.
//!
//! It relies on rustfmt's layout: an item starts in the first column, and so does its closing
//! brace.

use crate::error::Result;
use crate::walkthrough::Page;

pub(super) type Body = fn(&mut Page) -> Result<()>;

/// The text of a file, and the name and code of each exercise in it.
type File = (&'static str, &'static [(&'static str, Body)]);

pub(super) struct Folder {
    /// The text of `mod.rs`, whose doc comment is the chapter's title and introduction.
    pub(super) index: &'static str,
    pub(super) files: &'static [File],
}

/// An exercise's function, whose doc comment reads `id: title`.
#[derive(Default)]
pub(super) struct Function {
    pub(super) id: String,
    pub(super) title: String,
    pub(super) body: String,
    /// Whether it calls `page.ask`. Working every exercise to find that out would take seconds.
    pub(super) asks: bool,
}

impl Folder {
    pub(super) fn title_and_introduction(&self) -> (String, String) {
        let mut lines =
            self.index.lines().filter_map(|line| line.strip_prefix("//!")).map(str::trim);
        let title = lines.next().unwrap_or_default().to_owned();
        (title, lines.collect::<Vec<_>>().join("\n").trim().to_owned())
    }

    /// Every item of the files that is neither an exercise nor an import from this crate.
    pub(super) fn helpers(&self) -> String {
        let mut helpers: Vec<String> = Vec::new();
        for (text, exercises) in self.files {
            for item in items(text) {
                let is_ours = item
                    .iter()
                    .any(|line| line.starts_with("use crate::") || line.starts_with("use super::"));
                let code = item.join("\n").replace("pub(super) ", "pub ");
                if !is_ours
                    && !exercises.iter().any(|(name, _)| defines(&item, name))
                    && !helpers.contains(&code)
                {
                    helpers.push(code);
                }
            }
        }
        helpers.join("\n\n")
    }
}

pub(super) fn function(text: &str, name: &str) -> Option<Function> {
    let item = items(text).into_iter().find(|item| defines(item, name))?;
    let comment: Vec<&str> = item.iter().map_while(|line| line.strip_prefix("/// ")).collect();
    let comment = comment.join(" ");
    let (id, title) = comment.split_once(": ")?;
    let first = item.iter().position(|line| line.ends_with('{') && !line.starts_with("//"))? + 1;
    let body = item
        .get(first..item.len() - 1)?
        .iter()
        .map(|line| line.strip_prefix("    ").unwrap_or(line));
    let body = body.collect::<Vec<_>>().join("\n");
    Some(Function {
        id: id.to_owned(),
        title: title.to_owned(),
        asks: body.contains("page.ask("),
        body,
    })
}

fn defines(item: &[&str], name: &str) -> bool {
    let signature = format!("fn {name}(");
    item.iter().any(|line| !line.starts_with([' ', '/']) && line.contains(&signature))
}

/// The lines of each top-level item, with the comments above it.
fn items(text: &str) -> Vec<Vec<&str>> {
    let (mut items, mut item) = (Vec::new(), Vec::new());
    for line in text.lines().filter(|line| !line.starts_with("//!")) {
        let is_open = item.iter().any(|line: &&str| line.ends_with('{'));
        if !item.is_empty() || !line.is_empty() {
            item.push(line);
        }
        let is_outermost = !line.starts_with([' ', '/']);
        if (is_outermost && line.ends_with('}'))
            || ((is_outermost || !is_open) && line.ends_with(';') && !line.starts_with('/'))
        {
            items.push(std::mem::take(&mut item));
        }
    }
    items
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "//! About.\n\nuse crate::prelude::*;\nuse std::f64::consts::E;\n\n\
        /// book-1: First\n\
        pub fn one(page: &mut Page) -> Result<()> {\n    // Why.\n    if a {\n        b;\n    }\n\
        \n    Ok(())\n}\n\n/// Shared;\npub(super) fn helper() {\n    c;\n}\n\n\
        const RATES: [f64; 1] =\n    [0.1];\n";

    #[test]
    fn a_body_keeps_its_comments_and_the_other_items_are_helpers() {
        let found = function(TEXT, "one").unwrap();
        assert_eq!(
            [found.id, found.title, found.body],
            ["book-1", "First", "// Why.\nif a {\n    b;\n}\n\nOk(())"]
        );
        let folder = Folder { index: "", files: &[(TEXT, &[("one", |_| Ok(()))])] };
        assert_eq!(
            folder.helpers(),
            "use std::f64::consts::E;\n\n/// Shared;\npub fn helper() {\n    c;\n}\n\n\
             const RATES: [f64; 1] =\n    [0.1];"
        );
    }
}
