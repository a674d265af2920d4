//! A chapter's notebook: each walkthrough's own code as a cell, with what it shows.

use super::notebook::Notebook;
use lifesheet::exercises::Chapter;
use lifesheet::prelude::*;

pub(super) fn notebook(chapter: &Chapter) -> Result<Notebook> {
    let mut notebook = Notebook::default();
    let how = format!(
        "Each cell states and works one problem. Change a given and run the cell again, or open the same \
         problems as live formulas in `workbooks/{}.xlsx`.",
        chapter.id()
    );
    notebook.markdown(
        "title",
        &format!("# {}\n\n{}\n\n{how}", chapter.title(), chapter.introduction()),
    );
    if !chapter.helpers().is_empty() {
        notebook.markdown(
            "about-helpers",
            "Several problems share these definitions, so run this cell first.",
        );
        notebook.code("helpers", chapter.helpers(), None);
    }
    for exercise in chapter.exercises() {
        let id = exercise.id();
        notebook.markdown(&format!("about-{id}"), &format!("## {} (`{id}`)", exercise.title()));
        notebook.code(id, &exercise.source(), Some(&exercise.run().to_bundle()?));
    }
    Ok(notebook)
}
