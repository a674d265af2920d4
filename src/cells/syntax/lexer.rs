//! From the text of a formula to its tokens.

use crate::error::{Error, Result};

pub(super) const STRAY_COMMA: &str =
    "a comma only separates arguments; write a number as 100000 or 100_000";

/// A longer sign stands before any with which it starts.
const SIGNS: [&str; 23] = [
    ":=", "..", "<=", ">=", "<>", "!=", "==", "**", "+", "-", "*", "/", "^", "%", "(", ")", "[",
    "]", ",", ";", "=", "<", ">",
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
pub(crate) fn error_at(source: &str, offset: usize, message: &str) -> Error {
    let start = source[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    let column = source[start..offset].chars().count();
    let skipped = column.saturating_sub(60);
    let line = source[start..].lines().next().unwrap_or("");
    let line: String = line.chars().skip(skipped).take(100).collect();
    let indent = " ".repeat(column - skipped);
    Error::invalid(format!("column {}: {message}\n  {line}\n  {indent}^", column + 1))
}

pub(crate) fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Each token from the byte `from` on, with its own first byte. The last is [`Token::End`].
pub(super) fn tokens(source: &str, from: usize) -> Result<Vec<(usize, Token)>> {
    let mut tokens = Vec::new();
    let mut offset = from;
    while let Some(first) = source[offset..].chars().next() {
        let rest = &source[offset..];
        if first.is_whitespace() {
            offset += first.len_utf8();
        } else if first == '#' {
            offset += rest.find('\n').unwrap_or(rest.len());
        } else {
            let (length, token) = token_at(source, offset, first)?;
            tokens.push((offset, token));
            offset += length;
        }
    }
    tokens.push((source.trim_end().len().max(from), Token::End));
    Ok(tokens)
}

/// The token that starts with the letter `first`, and its length in bytes.
fn token_at(source: &str, offset: usize, first: char) -> Result<(usize, Token)> {
    let (before, rest) = source.split_at(offset);
    let fault = |message: &str| error_at(source, offset, message);
    let is_digit = |letter: char| letter.is_ascii_digit();
    let sign = |sign| Ok((first.len_utf8(), Token::Sign(sign)));
    match first {
        '"' | '\'' | '“' | '‘' => {
            text(rest, first).ok_or_else(|| fault("this text has no closing quote"))
        }
        // Inside a call, 100,000 would pass for two arguments.
        ',' if before.ends_with(is_digit) && is_thousands(&rest[1..]) => Err(fault(STRAY_COMMA)),
        _ if is_digit(first) || (first == '.' && rest[1..].starts_with(is_digit)) => {
            number(rest).ok_or_else(|| fault("this number is too large or too small"))
        }
        _ if is_name_letter(first) => {
            let length = rest.find(|letter| !is_name_letter(letter)).unwrap_or(rest.len());
            Ok((length, Token::Name(rest[..length].to_owned())))
        }
        // As a word processor sets them.
        '−' => sign("-"),
        '×' => sign("*"),
        '÷' => sign("/"),
        _ => match SIGNS.into_iter().find(|sign| rest.starts_with(sign)) {
            Some(sign) => Ok((sign.len(), Token::Sign(sign))),
            None => Err(fault(&format!("`{first}` has no meaning here"))),
        },
    }
}

/// A backslash is an ordinary letter, as in a Windows path; a quote is doubled, as in Excel.
fn text(rest: &str, open: char) -> Option<(usize, Token)> {
    let close = match open {
        '“' => '”',
        '‘' => '’',
        _ => open,
    };
    let mut text = String::new();
    let mut letters = rest.char_indices().skip(1).peekable();
    loop {
        let (offset, letter) = letters.next()?;
        if letter == close && letters.next_if(|(_, next)| *next == close).is_none() {
            return Some((offset + close.len_utf8(), Token::Text(text)));
        }
        text.push(letter);
    }
}

/// Whether text starts with three digits that nobody would write as a number of their own.
fn is_thousands(text: &str) -> bool {
    text.starts_with('0') && text.chars().take_while(char::is_ascii_digit).count() == 3
}

fn number(rest: &str) -> Option<(usize, Token)> {
    let end_of_digits = |from: usize| {
        let is_past = |letter: char| !letter.is_ascii_digit() && letter != '_';
        rest[from..].find(is_past).map_or(rest.len(), |length| from + length)
    };
    let mut end = end_of_digits(0);
    if rest[end..].starts_with('.') && !rest[end..].starts_with("..") {
        end = end_of_digits(end + 1);
    }
    let mantissa = rest[..end].replace('_', "");
    let mut exponent = 0;
    if rest[end..].starts_with(['e', 'E']) {
        let start = end + 1 + usize::from(rest[end + 1..].starts_with(['+', '-']));
        if end_of_digits(start) > start {
            exponent = i32::from(rest[end + 1..end_of_digits(start)].parse::<i16>().ok()?);
            end = end_of_digits(start);
        }
    }
    // Moving the decimal point makes 4.1% exactly 0.041, which dividing by 100 would not.
    let is_percent = rest[end..].starts_with('%');
    if is_percent {
        exponent -= 2;
        end += 1;
    }
    let value: f64 = format!("{mantissa}e{exponent}").parse().ok()?;
    let token = if is_percent { Token::Percent(value) } else { Token::Number(value) };
    value.is_finite().then_some((end, token))
}

/// The texts in quotes in a formula. One that cannot be read has none.
pub(crate) fn quoted_texts(formula: &str) -> Vec<String> {
    let text = |(_, token)| if let Token::Text(text) = token { Some(text) } else { None };
    tokens(formula, 0).unwrap_or_default().into_iter().filter_map(text).collect()
}
