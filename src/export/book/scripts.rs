//! Text in a cell, with the subscripts and powers of its mathematics set as such.

use crate::error::Result;
use crate::export::xlsx::{Address, SheetWriter};
use rust_xlsxwriter::{Format as CellFormat, FormatScript};

#[derive(Default)]
pub(crate) struct Runs(Vec<(FormatScript, String)>);

impl Runs {
    fn push(&mut self, script: FormatScript, text: &str) {
        match self.0.last_mut() {
            _ if text.is_empty() => {}
            Some((last, run)) if *last == script => run.push_str(text),
            _ => self.0.push((script, text.to_owned())),
        }
    }

    pub(crate) fn text(mut self, text: &str) -> Self {
        self.push(FormatScript::None, text);
        self
    }

    /// Adds the plain-text form of some mathematics, such as `A_(x+1) e^δ`.
    pub(crate) fn math(mut self, mut text: &str) -> Self {
        while let Some(at) = text.find(['_', '^']) {
            self.push(FormatScript::None, &text[..at]);
            let (script, rest) = script_at(&text[at + 1..]);
            let is_lowered = text[at..].starts_with('_');
            self.push(
                if is_lowered { FormatScript::Subscript } else { FormatScript::Superscript },
                script,
            );
            text = rest;
        }
        self.text(text)
    }

    /// Without the line breaks of displayed mathematics at its end.
    pub(crate) fn trimmed(mut self) -> Self {
        if let Some((_, last)) = self.0.last_mut() {
            last.truncate(last.trim_end_matches('\n').len());
        }
        self.0.retain(|(_, run)| !run.is_empty());
        self
    }

    pub(crate) fn plain(&self) -> String {
        self.0.iter().map(|(_, run)| run.as_str()).collect()
    }

    pub(crate) fn write(
        &self,
        sheet: &mut SheetWriter,
        at: Address,
        format: &CellFormat,
    ) -> Result<()> {
        if self.0.len() < 2 {
            return sheet.text_as(at, &self.plain(), format);
        }
        let fonts: Vec<CellFormat> =
            self.0.iter().map(|(script, _)| format.clone().set_font_script(*script)).collect();
        let runs: Vec<(&CellFormat, &str)> =
            fonts.iter().zip(&self.0).map(|(font, (_, run))| (font, &**run)).collect();
        sheet.worksheet.write_rich_string_with_format(at.row, at.col, &runs, format)?;
        Ok(())
    }
}

/// The script at the start of `text`, which is in brackets or else one term, and what follows it.
fn script_at(text: &str) -> (&str, &str) {
    let (mut depth, is_bracketed) = (0, text.starts_with('('));
    for (at, letter) in text.char_indices() {
        let is_point =
            letter == '.' && text[at + 1..].starts_with(|next: char| next.is_ascii_digit());
        match letter {
            '(' if is_bracketed => depth += 1,
            '[' => depth += 1,
            ')' if is_bracketed && depth == 1 => return (&text[1..at], &text[at + 1..]),
            ')' | ']' if depth > 0 => depth -= 1,
            _ if depth > 0 || is_point => {}
            _ if letter.is_whitespace() || "()]/,;.=^_·×−".contains(letter) => {
                return text.split_at(at);
            }
            _ => {}
        }
    }
    (text, "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scripts_end_where_their_terms_do() {
        let runs = Runs::default().math("(M_x − A_[x]+1)/e^(δ(k+1)) q_0.5.").0;
        let runs: Vec<&str> = runs.iter().map(|(_, run)| run.as_str()).collect();
        assert_eq!(runs, ["(M", "x", " − A", "[x]+1", ")/e", "δ(k+1)", " q", "0.5", "."]);
    }
}
