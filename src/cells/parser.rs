//! The grammar of a formula.

use super::lexer::{LONGEST_FORMULA, STRAY_COMMA, Token, error_at, is_name_letter, tokens};
use super::registry::{self, Function};
use crate::error::{Error, Result, ensure};

/// The same as Excel's. It bounds the recursion of parsing and of evaluation.
const DEEPEST_NESTING: usize = 64;
/// From the loosest to the tightest.
const LEVELS: [&[&str]; 4] =
    [&["=", "==", "<>", "!=", "<", "<=", ">", ">="], &[".."], &["+", "-"], &["*", "/"]];

pub(super) enum Formula {
    Number {
        value: f64,
        is_percent: bool,
    },
    Text(String),
    /// A cell, by its place in the sheet.
    Cell(usize),
    List(Vec<Formula>),
    /// Operators of one level, from left to right. Kept flat, so that a long sum is no deep tree.
    Chain(Box<Formula>, Vec<(&'static str, Formula)>),
    Negative(Box<Formula>),
    Call(Call),
}

pub(super) struct Call {
    pub(super) function: &'static Function,
    /// One for each parameter.
    pub(super) arguments: Vec<Option<Formula>>,
    /// What a function takes beyond its parameters: further values, or values under names of the user's.
    pub(super) rest: Vec<(Option<String>, Formula)>,
}

/// The name that a statement defines, if any, and where its formula starts.
pub(super) fn split(statement: &str) -> (Option<&str>, usize) {
    let named = statement
        .split_once('=')
        .filter(|(name, formula)| is_name(name.trim()) && !formula.starts_with('='));
    named.map_or((None, 0), |(name, _)| (Some(name.trim()), name.len() + 1))
}

pub(super) fn is_name(text: &str) -> bool {
    text.chars().all(is_name_letter)
        && text.starts_with(|first: char| !first.is_ascii_digit())
        && keyword(text).is_none()
}

fn keyword(name: &str) -> Option<Formula> {
    let truth = |value| Formula::Number { value, is_percent: false };
    match name.to_lowercase().as_str() {
        "true" => Some(truth(1.0)),
        "false" => Some(truth(0.0)),
        "continuous" => Some(Formula::Text("continuous".to_owned())),
        _ => None,
    }
}

/// Parses the formula that starts at `from`. `cell` is told of each name that it reads, and gives that cell's place.
pub(super) fn parse(
    source: &str,
    from: usize,
    cell: &mut dyn FnMut(&str) -> usize,
) -> Result<Formula> {
    ensure!(
        source.len() <= 4 * LONGEST_FORMULA && source.chars().count() <= LONGEST_FORMULA,
        "the formula is longer than {LONGEST_FORMULA} characters"
    );
    let mut parser = Parser { source, tokens: tokens(source, from)?, next: 0, depth: 0, cell };
    parser.take(&["="]);
    let formula = parser.level(0)?;
    match parser.peek() {
        Token::End => Ok(formula),
        Token::Sign(",") => Err(parser.error(STRAY_COMMA)),
        _ => Err(parser.error("expected an operator or the end of the formula")),
    }
}

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<(usize, Token)>,
    next: usize,
    depth: usize,
    cell: &'a mut dyn FnMut(&str) -> usize,
}

impl Parser<'_> {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].1
    }

    fn error(&self, message: &str) -> Error {
        self.error_from(self.next, message)
    }

    fn error_from(&self, token: usize, message: &str) -> Error {
        error_at(self.source, self.tokens[token].0, message)
    }

    fn take(&mut self, signs: &[&str]) -> Option<&'static str> {
        let Token::Sign(sign) = *self.peek() else { return None };
        signs.contains(&sign).then(|| self.next += 1).map(|()| sign)
    }

    fn level(&mut self, level: usize) -> Result<Formula> {
        let Some(signs) = LEVELS.get(level) else { return self.signed() };
        let (first, mut rest) = (self.level(level + 1)?, Vec::new());
        while let Some(sign) = self.take(signs) {
            if level < 2 && !rest.is_empty() {
                return Err(self.error_from(
                    self.next - 1,
                    "comparisons and ranges do not chain; use brackets",
                ));
            }
            rest.push((sign, self.level(level + 1)?));
        }
        Ok(if rest.is_empty() { first } else { Formula::Chain(Box::new(first), rest) })
    }

    fn signed(&mut self) -> Result<Formula> {
        let (is_negative, base) = self.operand()?;
        if self.take(&["^", "**"]).is_none() {
            return Ok(negated(is_negative, base));
        }
        if is_negative {
            return Err(self.error_from(
                self.next - 1,
                "Excel reads -a^b as (-a)^b and the textbooks as -(a^b); write the brackets",
            ));
        }
        let (is_negative, exponent) = self.operand()?;
        if self.take(&["^", "**"]).is_some() {
            return Err(self.error_from(
                self.next - 1,
                "Excel reads a^b^c as (a^b)^c and the textbooks as a^(b^c); write the brackets",
            ));
        }
        Ok(Formula::Chain(Box::new(base), vec![("^", negated(is_negative, exponent))]))
    }

    /// A term, with whether the signs before it make it negative.
    fn operand(&mut self) -> Result<(bool, Formula)> {
        let mut is_negative = false;
        while let Some(sign) = self.take(&["+", "-"]) {
            is_negative ^= sign == "-";
        }
        self.depth += 1;
        if self.depth > DEEPEST_NESTING {
            return Err(
                self.error(&format!("brackets are nested more than {DEEPEST_NESTING} deep"))
            );
        }
        let mut term = self.term()?;
        self.depth -= 1;
        if self.take(&["%"]).is_some() {
            term = Formula::Chain(
                Box::new(term),
                vec![("/", Formula::Number { value: 100.0, is_percent: false })],
            );
        }
        Ok((is_negative, term))
    }

    fn term(&mut self) -> Result<Formula> {
        let (start, token) = (self.next, self.peek().clone());
        self.next += usize::from(token != Token::End);
        match token {
            Token::Number(value) => Ok(Formula::Number { value, is_percent: false }),
            Token::Percent(value) => Ok(Formula::Number { value, is_percent: true }),
            Token::Text(text) => Ok(Formula::Text(text)),
            Token::Name(name) if self.take(&["("]).is_some() => self.call(&name, start),
            Token::Name(name) => {
                Ok(keyword(&name).unwrap_or_else(|| Formula::Cell((self.cell)(&name))))
            }
            Token::Sign("(") => {
                let inner = self.level(0)?;
                self.take(&[")"]).map(|_| inner).ok_or_else(|| self.error("expected `)`"))
            }
            Token::Sign("[") => Ok(Formula::List(self.items("]", |parser| parser.level(0))?)),
            _ => Err(self.error_from(start, "expected a number, a name or a bracket")),
        }
    }

    fn items<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while self.take(&[close]).is_none() {
            items.push(item(self)?);
            if self.take(&[",", ";"]).is_none()
                && !matches!(self.peek(), Token::Sign(sign) if *sign == close)
            {
                return Err(self.error(&format!("expected a comma or `{close}`")));
            }
        }
        Ok(items)
    }

    fn call(&mut self, name: &str, start: usize) -> Result<Formula> {
        let function =
            registry::find(name).map_err(|error| self.error_from(start, error.message()))?;
        let mut call = Call {
            function,
            arguments: function.parameters.iter().map(|_| None).collect(),
            rest: Vec::new(),
        };
        let (mut position, mut has_named) = (0, false);
        self.items(")", |parser| {
            let start = parser.next;
            let name = match &parser.tokens[start..] {
                [(_, Token::Name(name)), (_, Token::Sign("=")), ..] if !function.compares => {
                    Some(name.clone())
                }
                _ => None,
            };
            parser.next += 2 * usize::from(name.is_some());
            let formula = parser.level(0)?;
            let place = match &name {
                Some(name) => function
                    .parameters
                    .iter()
                    .position(|known| known.name.eq_ignore_ascii_case(name)),
                None if has_named => {
                    return Err(
                        parser.error_from(start, "after a named argument, the rest need names too")
                    );
                }
                None => Some(position).filter(|position| *position < function.positional),
            };
            (position, has_named) = (position + 1, name.is_some());
            match (place, &name) {
                (Some(place), _) if call.arguments[place].is_none() => {
                    call.arguments[place] = Some(formula)
                }
                (Some(place), _) => {
                    return Err(parser.error_from(
                        start,
                        &format!("`{}` is given twice", function.parameters[place].name),
                    ));
                }
                (None, None) if function.takes_more => call.rest.push((None, formula)),
                (None, Some(own)) if function.takes_names => {
                    // The name may be that of a cell to vary, which must then have a place.
                    (parser.cell)(own);
                    call.rest.push((name, formula));
                }
                (None, Some(name)) => {
                    let unknown = Error::unknown(
                        &format!("argument of `{}` named", function.name),
                        name,
                        function.parameters.iter().map(|known| known.name),
                    );
                    return Err(parser.error_from(start, unknown.message()));
                }
                (None, None) => {
                    return Err(parser.error_from(
                        start,
                        &format!("too many arguments for {}", function.signature()),
                    ));
                }
            }
            Ok(())
        })?;
        for (parameter, argument) in function
            .parameters
            .iter()
            .zip(&mut call.arguments)
            .filter(|(_, argument)| argument.is_none())
        {
            if parameter.is_from_cell {
                *argument = Some(Formula::Cell((self.cell)(parameter.name)));
            } else if parameter.is_required {
                return Err(self.error_from(
                    self.next - 1,
                    &format!("`{}` is missing from {}", parameter.name, function.signature()),
                ));
            }
        }
        Ok(Formula::Call(call))
    }
}

fn negated(is_negative: bool, formula: Formula) -> Formula {
    match formula {
        _ if !is_negative => formula,
        Formula::Number { value, is_percent } => Formula::Number { value: -value, is_percent },
        _ => Formula::Negative(Box::new(formula)),
    }
}

impl Formula {
    /// The formulas directly inside this one.
    pub(super) fn parts(&self) -> Vec<&Formula> {
        match self {
            Formula::Number { .. } | Formula::Text(_) | Formula::Cell(_) => Vec::new(),
            Formula::List(items) => items.iter().collect(),
            Formula::Chain(first, rest) => {
                [&**first].into_iter().chain(rest.iter().map(|(_, part)| part)).collect()
            }
            Formula::Negative(inner) => vec![inner],
            Formula::Call(call) => call
                .arguments
                .iter()
                .flatten()
                .chain(call.rest.iter().map(|(_, part)| part))
                .collect(),
        }
    }

    /// The cells that it reads, each once.
    pub(super) fn cells(&self) -> Vec<usize> {
        let (mut cells, mut pending) = (Vec::new(), vec![self]);
        while let Some(formula) = pending.pop() {
            cells.extend(if let Formula::Cell(cell) = formula { Some(*cell) } else { None });
            pending.extend(formula.parts());
        }
        cells.sort_unstable();
        cells.dedup();
        cells
    }
}
