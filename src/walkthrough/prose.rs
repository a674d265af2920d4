//! Text with mathematics and values in it.

use super::plain::plain;
use crate::error::{Error, Result};
use crate::quantity::{Quantity, Symbol};

/// A paragraph. Its spans carry their own spaces.
#[derive(Clone, Default)]
pub(crate) struct Prose(pub(crate) Vec<Span>);

#[derive(Clone)]
pub(crate) enum Span {
    /// Plain text, to be escaped wherever it is set.
    Text(String),
    Math(Symbol),
    /// Mathematics on a line of its own.
    Display(Symbol),
    /// Stands as `quantity.shown()`.
    Value(Quantity),
}

impl Prose {
    /// Reads text with LaTeX between `$` or `$$`. Line breaks and indentation count as one space.
    pub(crate) fn new(text: &str) -> Result<Self> {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let (mut spans, mut rest) = (Vec::new(), text.as_str());
        while let Some((before, after)) = rest.split_once('$') {
            if let Some(before) = before.strip_suffix('\\') {
                spans.push(Span::Text(format!("{before}$")));
                rest = after;
                continue;
            }
            let (fence, inside) =
                after.strip_prefix('$').map_or(("$", after), |inside| ("$$", inside));
            let unclosed = || Error::invalid(format!("a `{fence}` is not closed in `{text}`"));
            let (latex, after) = inside.split_once(fence).ok_or_else(unclosed)?;
            let math = Symbol::spelled(plain(latex)?, latex.trim());
            if fence == "$" {
                spans.extend([Span::Text(before.to_owned()), Span::Math(math)]);
                rest = after;
            } else {
                spans.extend([Span::Text(before.trim_end().to_owned()), Span::Display(math)]);
                rest = after.trim_start();
            }
        }
        spans.push(Span::Text(rest.to_owned()));
        spans.retain(|span| !matches!(span, Span::Text(text) if text.is_empty()));
        Ok(Self(spans))
    }

    /// Replaces each `{name}` in the text by the first value of that name.
    pub(super) fn fill_in(&mut self, values: &[(String, Quantity)]) -> Result<()> {
        for span in std::mem::take(&mut self.0) {
            let Span::Text(text) = &span else {
                self.0.push(span);
                continue;
            };
            let mut rest = text.as_str();
            while let Some((before, (name, after))) = rest
                .split_once('{')
                .and_then(|(before, inside)| Some((before, inside.split_once('}')?)))
            {
                let unknown =
                    || Error::unknown("given or step", name, values.iter().map(|(name, _)| name));
                let (_, value) =
                    values.iter().find(|(known, _)| known == name).ok_or_else(unknown)?;
                self.0.extend([Span::Text(before.to_owned()), Span::Value(value.clone())]);
                rest = after;
            }
            self.0.push(Span::Text(rest.to_owned()));
        }
        self.0.retain(|span| !matches!(span, Span::Text(text) if text.is_empty()));
        Ok(())
    }

    /// The values that it mentions.
    #[cfg(feature = "exercises")]
    pub(crate) fn values(&self) -> impl Iterator<Item = &Quantity> {
        self.0
            .iter()
            .filter_map(|span| if let Span::Value(value) = span { Some(value) } else { None })
    }

    /// The paragraph in plain text. Displayed mathematics is indented on a line of its own.
    pub(crate) fn text(&self) -> String {
        self.0.iter().map(Span::text).collect::<String>().trim_matches('\n').to_owned()
    }
}

impl Span {
    pub(crate) fn text(&self) -> String {
        match self {
            Span::Text(text) => text.clone(),
            Span::Math(math) => math.text.clone(),
            Span::Display(math) => format!("\n    {}\n", math.text),
            Span::Value(quantity) => quantity.shown(),
        }
    }
}
