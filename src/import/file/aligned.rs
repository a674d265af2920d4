//! Text whose columns are set apart by spaces.

use crate::import::commonest;
use crate::import::parse::Numeral;
use std::cmp::Reverse;
use std::ops::Range;

/// Where the columns stand.
pub(crate) struct Columns {
    count: usize,
    /// Character positions. Empty where fields are only spaced, and do not line up.
    spans: Vec<Range<usize>>,
}

struct Word {
    span: Range<usize>,
    text: String,
}

impl Word {
    fn is_number(&self) -> bool {
        Numeral::read(&self.text).is_some()
    }

    fn append(&mut self, next: &Word) {
        self.span.end = next.span.end;
        self.text = format!("{} {}", self.text, next.text);
    }
}

impl Columns {
    pub(crate) fn of(sample: &str) -> Self {
        let is_data = |fields: &Vec<Word>| fields.len() > 1 && 3 * numbers(fields) >= fields.len();
        let lines: Vec<Vec<Word>> = sample.lines().take(400).map(fields).filter(is_data).collect();
        let widths = lines.iter().map(|line| Reverse(line.len()));
        let count = commonest(widths).map_or(1, |(Reverse(width), _)| width);
        let mut spans: Vec<Range<usize>> = Vec::new();
        let mut all: Vec<Range<usize>> = lines
            .iter()
            .filter(|line| line.len() == count || numbers(line) == line.len())
            .flat_map(|line| line.iter().map(|word| word.span.clone()))
            .collect();
        all.sort_by_key(|span| span.start);
        for span in all {
            match spans.last_mut() {
                Some(last) if span.start < last.end => last.end = last.end.max(span.end),
                _ => spans.push(span),
            }
        }
        if spans.len() < count {
            return Self { count, spans: Vec::new() };
        }
        Self { count: spans.len(), spans }
    }

    /// The fields of a line with their columns. A blank in the middle shifts nothing.
    pub(crate) fn split(&self, line: &str) -> Vec<(u32, String)> {
        let (fields, words) = (fields(line), words(line));
        let in_turn =
            |words: Vec<Word>| (0..).zip(words.into_iter().map(|word| word.text)).collect();
        if fields.len() == self.count {
            return in_turn(fields);
        }
        if words.len() == self.count
            && (self.spans.is_empty() || numbers(&words) == 0 || numbers(&words) == self.count)
        {
            return in_turn(words);
        }
        if self.spans.is_empty() {
            let is_data = 2 * numbers(&words) > words.len();
            return if is_data { in_turn(words) } else { vec![(0, line.trim().to_owned())] };
        }
        let is_prose = numbers(&fields) < fields.len().div_ceil(2);
        let mut placed: Vec<(u32, String)> = Vec::new();
        for field in if is_prose { join(words, |_, _| true) } else { fields } {
            let distance = |span: &Range<usize>| {
                span.start.max(field.span.start) as i64 - span.end.min(field.span.end) as i64
            };
            let nearest = (0..).zip(&self.spans).min_by_key(|(_, span)| distance(span));
            let is_title = is_prose && field.span.start < self.spans[0].end;
            let column = nearest.filter(|_| !is_title).map_or(0, |(column, _)| column);
            match placed.last_mut() {
                // The bar keeps two numbers from reading as one with a space for thousands.
                Some((last, text)) if *last >= column && field.is_number() => {
                    *text += &format!(" | {}", field.text)
                }
                Some((last, text)) if *last >= column => *text += &format!(" {}", field.text),
                _ => placed.push((column, field.text)),
            }
        }
        placed
    }
}

fn numbers(words: &[Word]) -> usize {
    words.iter().filter(|word| word.is_number()).count()
}

fn words(line: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut position = 0;
    let mut quoted = false;
    let mut in_word = false;
    for c in line.chars() {
        let next = if c == '\t' { position / 8 * 8 + 8 } else { position + 1 };
        quoted ^= c == '"';
        if matches!(c, ' ' | '\t' | '\u{c}') && !quoted {
            in_word = false;
        } else {
            if !in_word {
                words.push(Word { span: position..next, text: String::new() });
                in_word = true;
            }
            if let Some(word) = words.last_mut() {
                word.span.end = next;
                if c != '"' {
                    word.text.push(c);
                }
            }
        }
        position = next;
    }
    words
}

/// In a line padded with runs of spaces, one space lies inside a field, as in `85 and over` or
/// `99 441`, unless it separates two numbers that cannot be one.
fn fields(line: &str) -> Vec<Word> {
    let words = words(line);
    if words.windows(2).all(|pair| pair[1].span.start - pair[0].span.end < 2) {
        return words;
    }
    let first = words[0].span.start;
    join(words, |left, right| {
        !right.is_number()
            || (left.span.start > first
                && Numeral::read(&format!("{} {}", left.text, right.text)).is_some())
    })
}

/// Joins the neighbours, one space apart, that `belong` together.
fn join(words: Vec<Word>, belong: impl Fn(&Word, &Word) -> bool) -> Vec<Word> {
    let mut joined: Vec<Word> = Vec::new();
    for word in words {
        match joined.last_mut() {
            Some(last) if word.span.start - last.span.end == 1 && belong(last, &word) => {
                last.append(&word)
            }
            _ => joined.push(word),
        }
    }
    joined
}
