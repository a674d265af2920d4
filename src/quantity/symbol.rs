//! Mathematical notation, in plain text and in LaTeX.

use super::number;
use std::fmt;

/// A piece of notation, such as ä with its subscripts, in plain text and in LaTeX.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbol {
    pub(crate) text: String,
    pub(crate) latex: String,
}

const GREEK: [(&str, char); 23] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("omega", 'ω'),
    ("Delta", 'Δ'),
    ("Lambda", 'Λ'),
    ("Pi", 'Π'),
    ("Phi", 'Φ'),
];

impl Symbol {
    /// The symbol for a name: a letter, a Greek letter's name, either with a subscript (`q_65`,
    /// `mu_x`, `A40`), or any words. The name is text, never LaTeX.
    pub fn new(name: &str) -> Self {
        let split = name
            .find(|letter: char| letter == '_' || letter.is_ascii_digit())
            .unwrap_or(name.len());
        let (head, tail) = (&name[..split], name[split..].trim_start_matches('_'));
        let is_subscript =
            tail.len() <= 7 && tail.chars().all(|c| c.is_ascii_alphanumeric() || "+.".contains(c));
        match Self::letter(head) {
            Some(letter) if tail.is_empty() => letter,
            Some(letter) if is_subscript => {
                letter.sub(&Self::letter(tail).unwrap_or_else(|| Self::words(tail)))
            }
            _ => Self::words(name),
        }
    }

    fn letter(name: &str) -> Option<Self> {
        if name.len() == 1 && name.chars().all(|letter| letter.is_ascii_alphabetic()) {
            return Some(Self::spelled(name, name));
        }
        let (word, letter) =
            GREEK.iter().find(|(word, letter)| *word == name || letter.to_string() == name)?;
        Some(Self::spelled(*letter, format!(r"{{\{word}}}")))
    }

    /// Any text, set upright.
    pub(crate) fn words(text: &str) -> Self {
        let mut latex = String::new();
        for letter in text.chars() {
            match letter {
                '_' | '%' | '&' | '#' | '$' | '{' | '}' => latex.extend(['\\', letter]),
                '\\' => latex += r"{\backslash}",
                '^' => latex += r"{\wedge}",
                '~' => latex += r"{\sim}",
                '<' => latex += r"{\lt}",
                '>' => latex += r"{\gt}",
                _ if letter.is_whitespace() || letter.is_control() => latex += r"\ ",
                _ if letter.is_ascii_alphanumeric() || "+=.,()[]|/".contains(letter) => {
                    latex.push(letter)
                }
                _ => latex += &format!(r"\text{{{letter}}}"),
            }
        }
        Self::spelled(text, format!(r"\mathrm{{{latex}}}"))
    }

    /// Both spellings as they are. Never pass users' text.
    pub(crate) fn spelled(text: impl Into<String>, latex: impl Into<String>) -> Self {
        Self { text: text.into(), latex: latex.into() }
    }

    /// An age, a term or another number inside a symbol.
    pub(crate) fn number(value: f64) -> Self {
        let text = number::general((value * 1e4).round() / 1e4).replace(',', "");
        let latex = number::latex(&text);
        Self { text, latex }
    }

    /// A term certain: n under its angle.
    pub(crate) fn angle(self) -> Self {
        Self::spelled(self.text + "⌉", format!(r"\overline{{{}}}|", self.latex))
    }

    /// Marks the status that must fail first.
    pub(crate) fn first(self) -> Self {
        Self::spelled(self.text + "¹", format!(r"\overset{{1}}{{{}}}", self.latex))
    }

    /// This symbol followed by `between`, the same in both spellings, and by the other.
    pub(crate) fn then(self, between: &str, other: &Symbol) -> Self {
        Self::spelled(self.text + between + &other.text, self.latex + between + &other.latex)
    }

    pub(crate) fn between(self, open: &str, close: &str) -> Self {
        Self::spelled(format!("{open}{}{close}", self.text), format!("{open}{}{close}", self.latex))
    }

    pub(crate) fn sub(self, below: &Symbol) -> Self {
        Self::spelled(
            format!("{}_{}", self.text, below.text),
            format!("{}_{{{}}}", self.latex, below.latex),
        )
    }

    /// Adds (m) above, unless m is 1.
    pub(crate) fn per_year(self, m: u32) -> Self {
        if m == 1 {
            self
        } else {
            Self::spelled(format!("{}({m})", self.text), format!("{}^{{({m})}}", self.latex))
        }
    }

    /// Adds a subscript on the left, as the t of ₜpₓ.
    pub(crate) fn left_sub(self, left: &Symbol) -> Self {
        Self::spelled(
            format!("{}{}", left.text, self.text),
            format!("{{}}_{{{}}}{}", left.latex, self.latex),
        )
    }

    /// The plain-text spelling.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The LaTeX spelling, which both MathJax and KaTeX render.
    pub fn latex(&self) -> &str {
        &self.latex
    }
}

impl From<&str> for Symbol {
    fn from(name: &str) -> Self {
        Self::new(name)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}
