//! From the text of a formula to its tokens.

use crate::error::{Error, Result};

/// The same as Excel's.
pub(super) const LONGEST_FORMULA: usize = 8192;
pub(super) const STRAY_COMMA: &str =
    "a comma only parts arguments; write a number as 100000 or 100_000";
const SIGNS: [&str; 22] = [
    "..", "<=", ">=", "<>", "!=", "==", "**", "+", "-", "*", "/", "^", "%", "(", ")", "[", "]",
    ",", ";", "=", "<", ">",
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(f64),
    /// A number with its `%`, already divided by 100.
    Percent(f64),
    Text(String),
    Name(String),
    Sign(&'static str),
    End,
}

/// An error that shows the line, with a mark under the byte at `offset`.
pub(super) fn error_at(source: &str, offset: usize, message: &str) -> Error {
    let start = source[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    let column = source[start..offset].chars().count();
    let skipped = column.saturating_sub(60);
    let line: String =
        source[start..].lines().next().unwrap_or("").chars().skip(skipped).take(100).collect();
    Error::invalid(format!(
        "column {}: {message}\n  {line}\n  {}^",
        column + 1,
        " ".repeat(column - skipped)
    ))
}

pub(super) fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Each token with its byte offset, ending in [`Token::End`].
pub(super) fn tokens(source: &str, from: usize) -> Result<Vec<(usize, Token)>> {
    let (mut tokens, mut offset) = (Vec::new(), from);
    while let Some(first) = source[offset..].chars().next() {
        let rest = &source[offset..];
        let (length, token) = match first {
            _ if first.is_whitespace() => (first.len_utf8(), None),
            '#' => (rest.find('\n').unwrap_or(rest.len()), None),
            '"' | '\'' | '“' => text(rest, first)
                .ok_or_else(|| error_at(source, offset, "this text has no closing quote"))?,
            // Inside a call, 100,000 would pass for two arguments.
            ',' if source[..offset].ends_with(|c: char| c.is_ascii_digit())
                && is_thousands(&rest[1..]) =>
            {
                return Err(error_at(source, offset, STRAY_COMMA));
            }
            _ if first.is_ascii_digit()
                || (first == '.' && rest[1..].starts_with(|c: char| c.is_ascii_digit())) =>
            {
                number(rest).ok_or_else(|| {
                    error_at(source, offset, "this is not a number that can be held")
                })?
            }
            _ if is_name_letter(first) => {
                let name =
                    &rest[..rest.find(|letter| !is_name_letter(letter)).unwrap_or(rest.len())];
                (name.len(), Some(Token::Name(name.to_owned())))
            }
            // As a word processor sets them.
            '−' | '×' | '÷' => (
                first.len_utf8(),
                Some(Token::Sign(if first == '−' {
                    "-"
                } else if first == '×' {
                    "*"
                } else {
                    "/"
                })),
            ),
            _ => match SIGNS.into_iter().find(|sign| rest.starts_with(sign)) {
                Some(sign) => (sign.len(), Some(Token::Sign(sign))),
                None => {
                    return Err(error_at(
                        source,
                        offset,
                        &format!("`{first}` has no meaning here"),
                    ));
                }
            },
        };
        tokens.extend(token.map(|token| (offset, token)));
        offset += length;
    }
    tokens.push((source.trim_end().len().max(from), Token::End));
    Ok(tokens)
}

/// A backslash is an ordinary letter, as in a Windows path; a quote is doubled, as in Excel.
fn text(rest: &str, open: char) -> Option<(usize, Option<Token>)> {
    let close = if open == '“' { '”' } else { open };
    let (mut text, mut letters) = (String::new(), rest.char_indices().skip(1).peekable());
    loop {
        let (offset, letter) = letters.next()?;
        if letter == close && letters.next_if(|(_, next)| *next == close).is_none() {
            return Some((offset + close.len_utf8(), Some(Token::Text(text))));
        }
        text.push(letter);
    }
}

/// Whether text starts with three digits that nobody would write as a number of their own.
fn is_thousands(text: &str) -> bool {
    text.starts_with('0') && text.chars().take_while(char::is_ascii_digit).count() == 3
}

fn number(rest: &str) -> Option<(usize, Option<Token>)> {
    let digits = |from: usize| {
        from + rest[from..]
            .find(|c: char| !c.is_ascii_digit() && c != '_')
            .unwrap_or(rest.len() - from)
    };
    let mut end = digits(0);
    if rest[end..].starts_with('.') && !rest[end..].starts_with("..") {
        end = digits(end + 1);
    }
    let (mantissa, mut exponent) = (rest[..end].replace('_', ""), 0);
    if rest[end..].starts_with(['e', 'E']) {
        let start = end + 1 + usize::from(rest[end + 1..].starts_with(['+', '-']));
        if digits(start) > start {
            exponent = rest[end + 1..digits(start)].parse::<i16>().ok()?.into();
            end = digits(start);
        }
    }
    // Moving the decimal point makes 4.1% exactly 0.041, which dividing by 100 would not.
    let is_percent = rest[end..].starts_with('%');
    let value: f64 = format!("{mantissa}e{}", exponent - 2 * i32::from(is_percent)).parse().ok()?;
    value.is_finite().then_some((
        end + usize::from(is_percent),
        Some(if is_percent { Token::Percent(value) } else { Token::Number(value) }),
    ))
}

/// Splits the text of a notebook cell into statements: one a line, unless a bracket is still open.
/// Blank lines and comments are dropped.
pub fn statements(text: &str) -> Vec<String> {
    let (mut statements, mut open): (Vec<String>, i32) = (Vec::new(), 0);
    for line in text.lines() {
        let found = tokens(line, 0).unwrap_or_else(|_| vec![(0, Token::End); 2]);
        match statements.last_mut() {
            Some(last) if open > 0 => last.extend(["\n", line]),
            _ if found.len() > 1 => statements.push(line.to_owned()),
            _ => {}
        }
        let count = |signs: [&'static str; 2]| {
            found.iter().filter(|(_, token)| signs.map(Token::Sign).contains(token)).count() as i32
        };
        open = (open + count(["(", "["]) - count([")", "]"])).max(0);
    }
    statements
}
