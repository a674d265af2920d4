//! `save`: every formula of a sheet, as a workbook.

use crate::cells::eval::{Arguments, Cell, Definition, Value};
use crate::error::Result;
use crate::export::Book;
use crate::quantity::{Label, Quantity};
use crate::walkthrough::{PagePart, Prose, Span};

/// A longer formula would be cut off by the value beside it.
const LONGEST_LABEL: usize = 42;
/// Longer text, such as a page of help, is not repeated.
const LONGEST_TEXT: usize = 200;

pub(super) fn save(call: &Arguments) -> Result<Value> {
    let name = call.text("file")?;
    let scope = call.scope();
    let is_formula =
        |cell: &&Cell| cell.defined_at > 0 && !matches!(cell.definition, Definition::Action(_));
    let mut cells: Vec<&Cell> = scope.cells.iter().filter(is_formula).collect();
    // A cell that is run again stays where it is in the notebook.
    cells.sort_by_key(|cell| cell.first_defined_at);

    let mut page = Page {
        book: Book::new(),
        settings: scope.current_settings().into_iter().sum(),
        failed: Vec::new(),
        without_values: Vec::new(),
        notes: Vec::new(),
    };
    for cell in cells {
        page.add_cell(cell);
        page.add_notes(&cell.notes);
    }
    let notes = call.files().write(&name, |path| page.book.save(path))?;

    let mut message = format!("Saved {name}");
    if !page.failed.is_empty() {
        message += &format!(", without the cells that have failed: {}", page.failed.join(", "));
    }
    if !page.without_values.is_empty() {
        let names = page.without_values.join(", ");
        message +=
            &format!(". Written only as typed, as a sheet cannot hold their values: {names}");
    }
    for note in notes {
        message += &format!(". {}", note.trim_end_matches('.'));
    }
    Ok(message.as_str().into())
}

struct Page {
    book: Book,
    /// The sum of the numbers that the workbook must show as fixed.
    settings: Quantity,
    failed: Vec<String>,
    without_values: Vec<String>,
    /// Those of calls. The book finds those of values itself.
    notes: Vec<String>,
}

impl Page {
    fn add_cell(&mut self, cell: &Cell) {
        let typed = cell.typed.trim().trim_start_matches('=').trim_start();
        let name = if cell.is_named { &*cell.name } else { typed };
        let Ok(value) = &cell.value else { return self.failed.push(name.to_owned()) };
        match (value.number(), value.text()) {
            (Some(number), _) if cell.is_named => self.add_number(number.clone()),
            // Its calls are columns, wherever another cell makes them.
            _ if cell.is_function() => self.add_line(typed),
            (_, Some(text)) if typed.contains(text) => self.add_line(typed),
            _ if value.items().is_some() || value.number().is_some() || value.text().is_some() => {
                self.add_value(name, value);
            }
            _ => {
                self.add_line(typed);
                self.add_object(name, value);
            }
        }
    }

    /// Each stands once, under the first cell that has it.
    fn add_notes(&mut self, notes: &[String]) {
        for note in notes {
            if !self.notes.contains(note) {
                self.add_line(&format!("Note: {note}"));
                self.notes.push(note.clone());
            }
        }
    }

    fn add_value(&mut self, name: &str, value: &Value) {
        match (value.number(), value.text(), value.items()) {
            (Some(number), ..) => self.add_labelled(name, number),
            (_, Some(text), _) if text.chars().count() <= LONGEST_TEXT => {
                self.add_line(&format!("{name}: {text}"));
            }
            (.., Some([])) => self.add_line(&format!("{name}: an empty list")),
            (.., Some(_)) if let Some(grid) = value.as_grid_named(name) => {
                self.add(|book| book.with(&grid));
            }
            (.., Some(items)) => {
                for (position, item) in (1..).zip(items) {
                    self.add_value(&format!("{name}, item {position}"), item);
                }
            }
            _ => {
                self.add_line(name);
                self.add_object(name, value);
            }
        }
    }

    fn add_labelled(&mut self, label: &str, number: &Quantity) {
        let is_long = label.chars().count() > LONGEST_LABEL;
        if is_long {
            self.add_line(label);
        }
        let label = Label::new(if is_long { "which gives" } else { label }, "");
        self.add_number(number.clone().labelled(label.format(number.format())));
    }

    fn add_number(&mut self, number: Quantity) {
        let number = number.shaped_by(&self.settings);
        self.add(|book| book.with(&number));
    }

    fn add_object(&mut self, name: &str, value: &Value) {
        let before = self.book.parts();
        self.add(|book| book.with(value));
        if self.book.parts() == before {
            self.without_values.push(name.to_owned());
        }
    }

    fn add_line(&mut self, text: &str) {
        let line = Prose(vec![Span::Text(text.to_owned())]);
        self.add(|book| book.with_block(PagePart::Step(line)));
    }

    fn add(&mut self, addition: impl FnOnce(Book) -> Book) {
        self.book = addition(std::mem::take(&mut self.book));
    }
}
