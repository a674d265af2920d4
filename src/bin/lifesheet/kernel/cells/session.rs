//! A sheet, and which of its cells a notebook shows. It keeps those outputs current.

use super::practice::Command;
use lifesheet::Result;
use lifesheet::cells::{CellId, Files, Sheet, statements};
use lifesheet::export::Bundle;
use lifesheet::practice::Practice;

use serde_json::{Value, json};
use std::collections::{HashMap, HashSet};

pub(super) const GREETING: &str =
    "A new sheet starts on the table sult at 5% interest. Define table or interest to change that.";

/// An output to add, or the new contents of an earlier one.
pub struct Output {
    /// Its display id.
    pub id: String,
    pub is_update: bool,
    /// Contents by MIME type.
    pub forms: Vec<(String, String)>,
    /// The message, if it shows a failure.
    pub failure: Option<String>,
}

impl Output {
    fn of(id: String, is_update: bool, shown: Result<Bundle>) -> Self {
        match shown {
            Ok(bundle) => {
                let forms =
                    bundle.forms().map(|(mime, content)| (mime.to_owned(), content.to_owned()));
                Self { id, is_update, forms: forms.collect(), failure: None }
            }
            Err(error) => Self::failed(id, is_update, error.to_string()),
        }
    }

    fn plain(id: String, is_update: bool, text: &str) -> Self {
        Self {
            id,
            is_update,
            forms: vec![("text/plain".to_owned(), text.to_owned())],
            failure: None,
        }
    }

    /// Jupyter's own error outputs cannot be updated, and a failed cell may be fixed by another.
    fn failed(id: String, is_update: bool, message: String) -> Self {
        let text = format!("Error: {message}");
        let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let style =
            "background: rgba(255, 0, 0, 0.13); margin: 0; padding: 0.4em; white-space: pre-wrap";
        let mut output = Self::plain(id, is_update, &text);
        output
            .forms
            .push(("text/html".to_owned(), format!("<pre style=\"{style}\">{escaped}</pre>")));
        Self { failure: Some(message), ..output }
    }

    pub fn metadata(&self) -> Value {
        if self.failure.is_some() { json!({ "lifesheet": { "failed": true } }) } else { json!({}) }
    }
}

/// The output of a cell, and the statement that it stands under.
struct Shown {
    id: String,
    statement: String,
}

pub struct Session {
    pub(super) sheet: Sheet,
    shown: HashMap<CellId, Shown>,
    /// Keeps display ids apart from those of the kernel before a restart.
    name: String,
    ids: usize,
    has_greeted: bool,
    practice: Option<Practice>,
}

impl Session {
    /// Files are relative to the working folder, which Jupyter makes the notebook's.
    pub fn new(name: &str) -> Self {
        let sheet = Sheet::new(Files::reading_and_writing(""));
        Self {
            sheet,
            shown: HashMap::new(),
            name: name.to_owned(),
            ids: 0,
            has_greeted: false,
            practice: None,
        }
    }

    /// Enters the statements of a notebook cell, until `is_interrupted`. They are shown after the
    /// last is entered, so they may read one another in any order. Commands of practice come after
    /// them.
    pub fn run(&mut self, code: &str, is_interrupted: impl Fn() -> bool) -> Vec<Output> {
        let (mut outputs, mut entered, mut changed) = (Vec::new(), Vec::new(), Vec::new());
        let (formulas, commands) = self.formulas_and_commands(code);
        let calculates =
            !formulas.is_empty() || commands.iter().any(|command| command.formula().is_some());
        let mut pending = formulas.into_iter().peekable();
        if calculates && !std::mem::replace(&mut self.has_greeted, true) {
            outputs.push(Output::plain(self.new_id(), false, GREETING));
        }
        while let Some(statement) = pending.next_if(|_| !is_interrupted()) {
            let entry = self.sheet.enter(&statement);
            changed.extend(entry.recalculated.into_iter().chain([entry.cell]));
            entered.push((entry.cell, statement.trim().to_owned()));
        }

        // Of two definitions of one name, the later stands.
        let mut seen = HashSet::new();
        entered.reverse();
        entered.retain(|(cell, _)| seen.insert(*cell));
        entered.reverse();
        for (cell, statement) in &entered {
            if self.shown.get(cell).is_some_and(|shown| shown.statement != *statement)
                && let Some(old) = self.shown.remove(cell)
            {
                outputs.push(Output::plain(old.id, true, &format!("Replaced by: {statement}")));
            }
        }
        seen.clear();
        for cell in changed.into_iter().filter(|cell| seen.insert(*cell)) {
            outputs.extend(
                self.shown.get(&cell).map(|shown| self.output(cell, shown.id.clone(), true)),
            );
        }
        for (cell, statement) in entered {
            let id = self.shown.remove(&cell).map_or_else(|| self.new_id(), |shown| shown.id);
            outputs.push(self.output(cell, id.clone(), false));
            self.shown.insert(cell, Shown { id, statement });
        }
        if let Some(next) = pending.next() {
            let message = format!("interrupted; nothing was entered from `{}` on", next.trim());
            outputs.push(Output::failed(self.new_id(), false, message));
        }
        for command in commands.iter().take_while(|_| !is_interrupted()) {
            for shown in command.run(&mut self.practice, &mut self.sheet) {
                outputs.push(Output::of(self.new_id(), false, shown));
            }
        }
        outputs
    }

    /// A user's function hides a command of its name, as it hides a built-in function.
    fn formulas_and_commands(&self, code: &str) -> (Vec<String>, Vec<Command>) {
        let all = statements(code);
        let defined: Vec<&str> =
            all.iter().filter_map(|text| Sheet::function_defined_by(text)).collect();
        let is_users = |name: &str| defined.contains(&name) || self.sheet.has_function(name);
        let (mut formulas, mut commands) = (Vec::new(), Vec::new());
        for statement in &all {
            let first_name = statement.split('(').next().unwrap_or_default().trim();
            match Command::of(statement).filter(|_| !is_users(first_name)) {
                Some(command) => commands.push(command),
                None => formulas.push(statement.clone()),
            }
        }
        (formulas, commands)
    }

    fn new_id(&mut self) -> String {
        self.ids += 1;
        format!("{}-{}", self.name, self.ids)
    }

    fn output(&self, cell: CellId, id: String, is_update: bool) -> Output {
        Output::of(id, is_update, self.sheet.output(cell))
    }
}
