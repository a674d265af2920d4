//! From tokens to a tree, by this grammar:
//!
//! ```text
//! statement  = name "=" formula | name "(" names ")" ":=" formula | formula
//! formula    = ["="] comparison
//! comparison = range [("=" | "<>" | "<" | "<=" | ">" | ">=") range]
//! range      = sum [".." sum]
//! sum        = product {("+" | "-") product}
//! product    = power {("*" | "/") power}
//! power      = signed ["^" signed]
//! signed     = {"+" | "-"} term ["%"]
//! term       = number | text | name | call | "(" comparison ")" | "[" comparison, … "]"
//! call       = name "(" [name "="] comparison, … ")"
//! ```
//!
//! `==`, `!=`, `**` and `;` may stand for `=`, `<>`, `^` and `,`.

use super::lexer::{STRAY_COMMA, Token, error_at, tokens};
use super::tree::{Argument, Call, Formula, Operator};
use crate::error::{Error, Result, ensure};
use Operator::{Add, AtLeast, AtMost, Divide, Equal, Greater, Less, Multiply, NotEqual};
use Operator::{Power, Range, Subtract};

/// Both are the same as Excel's. The second bounds every recursion over a tree.
const LONGEST_FORMULA: usize = 8192;
const DEEPEST_NESTING: usize = 64;

const COMPARISONS: [Operator; 6] = [Equal, NotEqual, Less, AtMost, Greater, AtLeast];
const NO_CHAINS: &str = "comparisons and ranges do not chain; use brackets";

/// Parses the formula that starts at the byte `from`.
pub(super) fn parse(source: &str, from: usize) -> Result<Formula> {
    ensure!(
        source.len() <= 4 * LONGEST_FORMULA && source.chars().count() <= LONGEST_FORMULA,
        "the formula is longer than {LONGEST_FORMULA} characters"
    );
    let mut parser = Parser { source, tokens: tokens(source, from)?, next: 0, depth: 0 };
    parser.take_sign("=");
    let formula = parser.comparison()?;
    match parser.peek() {
        Token::End => Ok(formula),
        Token::Sign(",") => Err(parser.error(STRAY_COMMA)),
        Token::Sign(":=") => Err(parser.error(
            "`:=` defines a function, as in f(t) := 2 * t; a cell is defined by `=`, as in x = 40",
        )),
        _ => Err(parser.error("expected an operator or the end of the formula")),
    }
}

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<(usize, Token)>,
    next: usize,
    depth: usize,
}

impl Parser<'_> {
    fn comparison(&mut self) -> Result<Formula> {
        let left = self.range()?;
        self.joined_once(left, &COMPARISONS, Self::range)
    }

    fn range(&mut self) -> Result<Formula> {
        let left = self.sum()?;
        self.joined_once(left, &[Range], Self::sum)
    }

    fn sum(&mut self) -> Result<Formula> {
        self.chain(&[Add, Subtract], Self::product)
    }

    fn product(&mut self) -> Result<Formula> {
        self.chain(&[Multiply, Divide], Self::power)
    }

    fn power(&mut self) -> Result<Formula> {
        let (is_negative, base) = self.signed()?;
        if self.take_operator(&[Power]).is_none() {
            return Ok(negated(is_negative, base));
        }
        if is_negative {
            return Err(self.error_at_last(
                "Excel reads -a^b as (-a)^b and the textbooks as -(a^b); write the brackets",
            ));
        }
        let (is_negative, exponent) = self.signed()?;
        if self.take_operator(&[Power]).is_some() {
            return Err(self.error_at_last(
                "Excel reads a^b^c as (a^b)^c and the textbooks as a^(b^c); write the brackets",
            ));
        }
        Ok(Formula::Chain(Box::new(base), vec![(Power, negated(is_negative, exponent))]))
    }

    /// A term, with whether the signs before it make it negative.
    fn signed(&mut self) -> Result<(bool, Formula)> {
        let mut is_negative = false;
        while let Some(sign) = self.take_operator(&[Add, Subtract]) {
            is_negative ^= sign == Subtract;
        }
        self.depth += 1;
        if self.depth > DEEPEST_NESTING {
            let message = format!("brackets are nested more than {DEEPEST_NESTING} deep");
            return Err(self.error(&message));
        }
        let mut term = self.term()?;
        self.depth -= 1;
        if self.take_sign("%") {
            let hundred = Formula::Number { value: 100.0, is_percent: false };
            term = Formula::Chain(Box::new(term), vec![(Divide, hundred)]);
        }
        Ok((is_negative, term))
    }

    fn term(&mut self) -> Result<Formula> {
        let (start, token) = self.tokens[self.next].clone();
        if token != Token::End {
            self.next += 1;
        }
        match token {
            Token::Number(value) => Ok(Formula::Number { value, is_percent: false }),
            Token::Percent(value) => Ok(Formula::Number { value, is_percent: true }),
            Token::Text(text) => Ok(Formula::Text(text)),
            Token::Name(name) if self.take_sign("(") => {
                let arguments = self.items(")", Self::argument)?;
                let end = self.tokens[self.next - 1].0;
                Ok(Formula::Call(Call { name, arguments, start, end }))
            }
            Token::Name(name) => Ok(Formula::of_word(&name)),
            Token::Sign("(") => {
                let inner = self.comparison()?;
                if self.take_sign(")") { Ok(inner) } else { Err(self.error("expected `)`")) }
            }
            Token::Sign("[") => Ok(Formula::List(self.items("]", Self::comparison)?)),
            _ => Err(error_at(self.source, start, "expected a number, a name or a bracket")),
        }
    }

    fn argument(&mut self) -> Result<Argument> {
        let start = self.tokens[self.next].0;
        let mut name = None;
        if let [(_, Token::Name(word)), (_, Token::Sign("=")), ..] = &self.tokens[self.next..] {
            name = Some(word.clone());
            self.next += 2;
        }
        let left = self.range()?;
        let is_bare_comparison = self.peek_operator(&COMPARISONS).is_some();
        let formula = self.joined_once(left, &COMPARISONS, Self::range)?;
        Ok(Argument { name, formula, is_bare_comparison, start })
    }

    /// Any number of operands with these operators between them.
    fn chain(
        &mut self,
        operators: &[Operator],
        operand: fn(&mut Self) -> Result<Formula>,
    ) -> Result<Formula> {
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Some(operator) = self.take_operator(operators) {
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() { first } else { Formula::Chain(Box::new(first), rest) })
    }

    /// `left`, alone or joined to one more operand by one of these operators.
    fn joined_once(
        &mut self,
        left: Formula,
        operators: &[Operator],
        operand: fn(&mut Self) -> Result<Formula>,
    ) -> Result<Formula> {
        let Some(operator) = self.take_operator(operators) else { return Ok(left) };
        let right = operand(self)?;
        if self.peek_operator(operators).is_some() {
            return Err(self.error(NO_CHAINS));
        }
        Ok(Formula::Chain(Box::new(left), vec![(operator, right)]))
    }

    /// What stands between commas, up to the closing bracket.
    fn items<T>(
        &mut self,
        close: &'static str,
        item: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.take_sign(close) {
            items.push(item(self)?);
            let is_separated = self.take_sign(",") || self.take_sign(";");
            if !is_separated && *self.peek() != Token::Sign(close) {
                return Err(self.error(&format!("expected a comma or `{close}`")));
            }
        }
        Ok(items)
    }

    fn peek(&self) -> &Token {
        &self.tokens[self.next].1
    }

    fn peek_operator(&self, wanted: &[Operator]) -> Option<Operator> {
        let Token::Sign(sign) = self.peek() else { return None };
        Operator::written_as(sign).filter(|operator| wanted.contains(operator))
    }

    fn take_operator(&mut self, wanted: &[Operator]) -> Option<Operator> {
        let operator = self.peek_operator(wanted)?;
        self.next += 1;
        Some(operator)
    }

    fn take_sign(&mut self, sign: &'static str) -> bool {
        let is_next = *self.peek() == Token::Sign(sign);
        if is_next {
            self.next += 1;
        }
        is_next
    }

    /// An error at the next token.
    fn error(&self, message: &str) -> Error {
        error_at(self.source, self.tokens[self.next].0, message)
    }

    /// An error at the token that was just taken.
    fn error_at_last(&self, message: &str) -> Error {
        error_at(self.source, self.tokens[self.next - 1].0, message)
    }
}

fn negated(is_negative: bool, formula: Formula) -> Formula {
    match formula {
        _ if !is_negative => formula,
        Formula::Number { value, is_percent } => Formula::Number { value: -value, is_percent },
        _ => Formula::Negative(Box::new(formula)),
    }
}
