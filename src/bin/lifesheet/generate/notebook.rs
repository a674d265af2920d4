//! A notebook with its outputs, laid out as Jupyter saves one.

use crate::kernel::{self, cells::Output};
use lifesheet::export::Bundle;
use serde::Serialize;
use serde_json::ser::{PrettyFormatter, Serializer};
use serde_json::{Map, Value, json};

#[derive(Default)]
pub(super) struct Notebook {
    cells: Vec<Value>,
    executed: usize,
    /// Whether it is for the cells kernel.
    is_formulas: bool,
}

fn lines(text: &str) -> Value {
    text.split_inclusive('\n').collect()
}

impl Notebook {
    pub(super) fn of_formulas() -> Self {
        Self { is_formulas: true, ..Self::default() }
    }

    /// A cell's id may hold only letters, digits, `-` and `_`.
    fn push(&mut self, id: &str, source: &str, mut cell: Value) {
        cell["id"] = id.replace(|letter: char| !letter.is_ascii_alphanumeric(), "-").into();
        cell["metadata"] = json!({});
        cell["source"] = lines(source.trim());
        self.cells.push(cell);
    }

    pub(super) fn markdown(&mut self, id: &str, text: &str) {
        self.push(id, text, json!({ "cell_type": "markdown" }));
    }

    pub(super) fn code(&mut self, id: &str, source: &str, shown: Option<&Bundle>) {
        self.executed += 1;
        let forms = shown.into_iter().flat_map(Bundle::forms);
        let data: Map<String, Value> =
            forms.map(|(mime, content)| (mime.to_owned(), lines(content))).collect();
        let outputs = (!data.is_empty()).then(|| {
            json!({ "output_type": "execute_result", "execution_count": self.executed, "metadata": {}, "data": data })
        });
        let cell = json!({ "cell_type": "code", "execution_count": self.executed, "outputs": outputs.as_slice() });
        self.push(id, source, cell);
    }

    pub(super) fn formulas(&mut self, id: &str, source: &str, outputs: &[Output]) {
        self.executed += 1;
        let stored = |output: &Output| {
            let data: Map<String, Value> =
                output.forms.iter().map(|(mime, content)| (mime.clone(), lines(content))).collect();
            json!({ "output_type": "display_data", "metadata": output.metadata(), "data": data })
        };
        let outputs: Vec<Value> = outputs.iter().map(stored).collect();
        self.push(
            id,
            source,
            json!({ "cell_type": "code", "execution_count": self.executed, "outputs": outputs }),
        );
    }

    pub(super) fn to_json(&self) -> Vec<u8> {
        // As evcxr reports it, so that saving in Jupyter changes nothing here.
        let rust = json!({
            "name": "Rust",
            "version": "",
            "mimetype": "text/rust",
            "file_extension": ".rs",
            "pygment_lexer": "rust",
            "codemirror_mode": "rust",
        });
        let (kernel, language) = if self.is_formulas {
            (kernel::CELLS, kernel::cells::language_info())
        } else {
            (kernel::RUST, rust)
        };
        let notebook = json!({
            "cells": self.cells,
            "metadata": {
                "kernelspec": { "name": kernel.name, "display_name": kernel.display_name, "language": kernel.language },
                "language_info": language,
            },
            "nbformat": 4,
            "nbformat_minor": 5,
        });
        let mut json = Vec::new();
        // A JSON value always serialises into memory.
        let _ = notebook.serialize(&mut Serializer::with_formatter(
            &mut json,
            PrettyFormatter::with_indent(b" "),
        ));
        json.push(b'\n');
        json
    }
}
