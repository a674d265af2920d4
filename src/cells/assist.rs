//! Completion and help at the cursor.

use super::eval::{Function, Signature, Value};
use super::functions::{help_for, library};
use super::sheet::Sheet;
use super::syntax::is_name_letter;

/// A function that a formula may call.
enum Callee {
    Users(Value),
    Builtin(&'static Signature),
}

impl Callee {
    fn help(&self) -> String {
        match self {
            Callee::Users(function) => function.to_string(),
            Callee::Builtin(signature) => help_for(signature),
        }
    }

    /// The arguments that are worth giving by name.
    fn argument_names(&self) -> Vec<&str> {
        match self {
            Callee::Users(function) => {
                let parameters = function.object().map_or(&[][..], Function::parameters);
                parameters.iter().map(String::as_str).collect()
            }
            Callee::Builtin(signature) => {
                let optional = signature.parameters.iter().filter(|known| !known.is_required);
                optional.map(|parameter| parameter.name).collect()
            }
        }
    }
}

impl Sheet {
    /// What the name before the cursor could become, and the position at which that name starts.
    /// Positions count characters.
    pub fn complete(&self, text: &str, cursor: usize) -> (usize, Vec<String>) {
        let end = byte_at(text, cursor);
        let start = name_start(text, end);
        let mut all: Vec<String> = Vec::new();
        if let Some(callee) = self.enclosing(text, start) {
            all.extend(callee.argument_names().into_iter().map(|name| format!("{name}=")));
        }
        for name in self.names() {
            all.push(if self.has_function(name) { format!("{name}(") } else { name.to_owned() });
        }
        let builtins = library().signatures().iter().map(|signature| signature.name);
        all.extend(builtins.filter(|name| !self.has_function(name)).map(|name| format!("{name}(")));
        all.push("continuous".to_owned());

        let typed = text[start..end].to_lowercase();
        all.retain(|name| name.to_lowercase().starts_with(&typed));
        (text[..start].chars().count(), all)
    }

    /// The help for the function, or the value of the cell, at or around the cursor.
    pub fn inspect(&self, text: &str, cursor: usize) -> Option<String> {
        let offset = byte_at(text, cursor);
        let end = text.len() - text[offset..].trim_start_matches(is_name_letter).len();
        let name = &text[name_start(text, end)..end];
        let is_cell = self.names().any(|known| known == name) && !text[end..].starts_with('(');
        if is_cell || self.has_function(name) {
            return Some(match self.get(name) {
                Ok(value) => value.to_string(),
                Err(error) => error.to_string(),
            });
        }
        self.callee(name).or_else(|| self.enclosing(text, offset)).map(|callee| callee.help())
    }

    fn callee(&self, name: &str) -> Option<Callee> {
        if self.has_function(name) {
            return self.get(name).ok().map(Callee::Users);
        }
        library().find(name).map(Callee::Builtin)
    }

    /// The function whose bracket is open at this byte.
    fn enclosing(&self, text: &str, offset: usize) -> Option<Callee> {
        let mut open = Vec::new();
        for (at, letter) in text[..offset].char_indices() {
            if letter == '(' {
                open.push(&text[name_start(text, at)..at]);
            } else if letter == ')' {
                open.pop();
            }
        }
        open.into_iter().rev().find_map(|name| self.callee(name))
    }
}

/// The byte at which the name that ends at `end` starts.
fn name_start(text: &str, end: usize) -> usize {
    text[..end].trim_end_matches(is_name_letter).len()
}

fn byte_at(text: &str, cursor: usize) -> usize {
    text.char_indices().nth(cursor).map_or(text.len(), |(offset, _)| offset)
}
