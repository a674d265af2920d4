//! A statement: what it defines, and by which formula.

use super::lexer::{Token, error_at, is_name_letter, tokens};
use super::parser::parse;
use super::tree::{Formula, Operator};
use crate::error::Result;

/// What it defines is known even if its formula has a fault, so that the fault has a cell.
pub(crate) struct Statement {
    pub(crate) text: String,
    pub(crate) target: Target,
    pub(crate) formula: Result<Formula>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Target {
    /// It is a formula alone.
    Nothing,
    Cell(String),
    /// `parameters` is `None` if they have a fault.
    Function {
        name: String,
        parameters: Option<Vec<String>>,
    },
}

impl Statement {
    pub(crate) fn parse(text: &str) -> Self {
        let (target, formula) = if let Some((name, start)) = cell_head(text) {
            (Target::Cell(name.to_owned()), parse(text, start))
        } else if let Some((name, start)) = function_head(text) {
            let parameters = parameters(text, start - ":=".len());
            let formula = parameters.clone().and_then(|_| parse(text, start));
            (Target::Function { name: name.to_owned(), parameters: parameters.ok() }, formula)
        } else {
            (Target::Nothing, parse(text, 0))
        };
        Self { text: text.to_owned(), target, formula }
    }

    /// The name of the function that `text` defines, if it defines one.
    pub(crate) fn function_defined_by(text: &str) -> Option<&str> {
        function_head(text).map(|(name, _)| name)
    }

    /// If the whole statement is `f(…) = …`, which compares and defines nothing, the text of `f(…)`.
    pub(crate) fn compared_call(&self) -> Option<&str> {
        let (Target::Nothing, Ok(Formula::Chain(left, rest))) = (&self.target, &self.formula)
        else {
            return None;
        };
        let (Formula::Call(call), [(Operator::Equal, _)]) = (&**left, &rest[..]) else {
            return None;
        };
        // Whoever writes `==` means to compare.
        let is_meant = self.text[call.end + 1..].trim_start().starts_with("==");
        (!is_meant).then(|| &self.text[call.start..=call.end])
    }
}

/// Whether text can be the name of a cell, a function or an argument.
pub(crate) fn is_name(text: &str) -> bool {
    text.chars().all(is_name_letter)
        && text.starts_with(|first: char| !first.is_ascii_digit())
        && matches!(Formula::of_word(text), Formula::Name(_))
}

/// The name in `name = formula`, and the byte at which the formula starts.
fn cell_head(text: &str) -> Option<(&str, usize)> {
    let (head, formula) = text.split_once('=')?;
    let is_definition = is_name(head.trim()) && !formula.starts_with('=');
    is_definition.then(|| (head.trim(), head.len() + "=".len()))
}

/// The name in `name(…) := formula`, and the byte at which the formula starts.
fn function_head(text: &str) -> Option<(&str, usize)> {
    let (head, _) = text.split_once(":=")?;
    let (name, _) = head.split_once('(')?;
    // Elsewhere the sign is part of a text or a comment.
    let is_outside_text = tokens(head, 0).is_ok() && !head.lines().last()?.contains('#');
    let is_definition = is_name(name.trim()) && is_outside_text;
    is_definition.then(|| (name.trim(), head.len() + ":=".len()))
}

/// The names in the brackets of a function's head, which ends at the byte `end`.
fn parameters(text: &str, end: usize) -> Result<Vec<String>> {
    const NO_NAME: &str = "expected the name of an argument, as in f(t) := …; \
                           give the value at one time with `if`, as in if(t = 0, 1, …)";
    let tokens = tokens(&text[..end], 0)?;
    let mut names: Vec<String> = Vec::new();
    // After the function's own name and the opening bracket.
    let mut rest = &tokens[2..];
    loop {
        let fault = |message: &str| Err(error_at(text, rest[0].0, message));
        rest = match rest {
            [(_, Token::Sign(")")), (_, Token::End)] => return Ok(names),
            [(_, Token::Name(name)), ..] if names.contains(name) => {
                return fault(&format!("two arguments are named `{name}`"));
            }
            [(_, Token::Name(name)), (_, Token::Sign(next @ ("," | ";" | ")"))), ..]
                if is_name(name) =>
            {
                names.push(name.clone());
                &rest[if *next == ")" { 1 } else { 2 }..]
            }
            _ => return fault(NO_NAME),
        };
    }
}

/// Splits the text of a notebook cell into statements. One ends with its line or at a `;`, unless
/// a bracket is still open. Blank lines and comments are dropped.
pub fn statements(text: &str) -> Vec<String> {
    let mut statements: Vec<String> = Vec::new();
    let mut open_brackets: usize = 0;
    for line in text.lines() {
        let continues = open_brackets > 0;
        let mut parts = split_line(line, &mut open_brackets).into_iter();
        if continues && let (Some(last), Some(part)) = (statements.last_mut(), parts.next()) {
            last.extend(["\n", part]);
        }
        let is_blank = |part: &&str| tokens(part, 0).is_ok_and(|found| found.len() == 1);
        statements.extend(parts.filter(|part| !is_blank(part)).map(str::to_owned));
    }
    statements
}

/// The same for an argument of a command, in which one formula may run over several lines.
#[doc(hidden)]
pub fn statements_in_argument(text: &str) -> Vec<String> {
    let several = statements(text);
    let is_one = several.len() < 2 || Statement::parse(text).formula.is_ok();
    if is_one { vec![text.to_owned()] } else { several }
}

/// The parts of a line between the semicolons that stand in no bracket.
fn split_line<'a>(line: &'a str, open_brackets: &mut usize) -> Vec<&'a str> {
    let mut parts = Vec::new();
    let mut start = 0;
    // A line with a fault stays whole, and the parser reports it.
    for (offset, token) in tokens(line, 0).unwrap_or_default() {
        match token {
            Token::Sign("(" | "[") => *open_brackets += 1,
            Token::Sign(")" | "]") => *open_brackets = open_brackets.saturating_sub(1),
            Token::Sign(";") if *open_brackets == 0 => {
                parts.push(&line[start..offset]);
                start = offset + 1;
            }
            _ => {}
        }
    }
    parts.push(&line[start..]);
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_statement_is_parsed_whether_or_not_its_names_exist() {
        let statement = Statement::parse("f(a; b) := nowhere(a, n=b)");
        let parameters = Some(vec!["a".to_owned(), "b".to_owned()]);
        assert_eq!(statement.target, Target::Function { name: "f".to_owned(), parameters });
        assert_eq!(statement.formula.unwrap().calls()[0].name, "nowhere");
    }

    #[test]
    fn the_sign_of_a_function_in_a_text_or_a_comment_defines_none() {
        for text in ["help(\":=\")", "q(40) # not :=", "x = f(\"a:=b\")"] {
            assert_eq!(Statement::function_defined_by(text), None, "{text}");
            assert!(Statement::parse(text).formula.is_ok(), "{text}");
        }
    }

    #[test]
    fn statements_end_outside_brackets() {
        let found = statements("a = 1; b = max(1;\n\n 2); # none; here\n\"x;y\"");
        assert_eq!(found, ["a = 1", " b = max(1;\n\n 2)", "\"x;y\""]);
    }
}
