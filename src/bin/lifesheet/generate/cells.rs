//! The notebooks of the cells kernel. Their outputs come from the session that the kernel itself
//! runs.

use super::notebook::Notebook;
use crate::kernel::cells::Session;
use lifesheet::{Error, Result};

/// Each one's name and its Markdown, in which each fenced block is a code cell.
pub(super) const SOURCES: [(&str, &str); 2] =
    [("cells", include_str!("cells.md")), ("practice", include_str!("practice.md"))];

pub(super) fn notebook(name: &str, source: &str) -> Result<Notebook> {
    let (mut notebook, mut session) = (Notebook::of_formulas(), Session::new("tour"));
    for (position, text) in source.replace('\r', "").split("```").enumerate() {
        let id = format!("{name}-{position}");
        if position % 2 == 1 {
            let outputs = session.run(text, || false);
            let fault = |fault: &str| {
                Err(Error::invalid(format!("the notebook `{name}`, in {id}: {fault}")))
            };
            if let Some(failure) = outputs.iter().find_map(|output| output.failure.as_ref()) {
                return fault(failure);
            }
            if outputs.iter().any(|output| output.is_update) {
                return fault("a cell must leave the earlier outputs as they are");
            }
            notebook.formulas(&id, text, &outputs);
        } else if !text.trim().is_empty() {
            notebook.markdown(&id, text);
        }
    }
    Ok(notebook)
}
