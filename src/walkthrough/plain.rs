//! A readable plain-text form of the LaTeX in a walkthrough's prose.

use crate::error::{Error, Result};
use crate::quantity::Symbol;
use std::iter::Peekable;
use std::str::Chars;

/// Commands that stand for a sign. Greek letters are [`Symbol`]'s; any other command reads as its
/// name.
#[rustfmt::skip]
const SIGNS: [(&str, &str); 46] = [
    ("cdot", "·"), ("times", "×"), ("pm", "±"), ("le", "≤"), ("leq", "≤"), ("ge", "≥"),
    ("geq", "≥"), ("ne", "≠"), ("neq", "≠"), ("lt", "<"), ("gt", ">"), ("approx", "≈"),
    ("sim", "~"), ("to", "→"), ("Rightarrow", "⇒"), ("in", "∈"), ("infty", "∞"), ("sum", "Σ"),
    ("prod", "Π"), ("int", "∫"), ("partial", "∂"), ("dots", "…"), ("ldots", "…"), ("cdots", "…"),
    ("mid", "|"), ("vert", "|"), ("ell", "l"), ("circ", "°"), ("prime", "′"), ("ast", "*"),
    ("lfloor", "⌊"), ("rfloor", "⌋"), ("lceil", "⌈"), ("rceil", "⌉"), ("wedge", "∧"),
    ("Gamma", "Γ"), ("Sigma", "Σ"), ("psi", "ψ"), ("varphi", "φ"), ("varepsilon", "ε"),
    ("quad", "\u{a0}\u{a0}"), ("qquad", "\u{a0}\u{a0}\u{a0}"), (",", " "), (";", " "), ("!", ""),
    ("\\", "; "),
];
const UNSEEN: [&str; 9] =
    ["left", "right", "big", "Big", "bigl", "bigr", "limits", "displaystyle", "textstyle"];
const RAISED: (&str, &str) = ("0123456789+−()hijkmnstux*′°", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ʰⁱʲᵏᵐⁿˢᵗᵘˣ*′°");
const LOWERED: (&str, &str) = ("0123456789+−hijkmnrstux|", "₀₁₂₃₄₅₆₇₈₉₊₋ₕᵢⱼₖₘₙᵣₛₜᵤₓ|");
const MAX_DEPTH: usize = 40;

pub(super) fn plain(latex: &str) -> Result<String> {
    let mut reader = Reader { letters: latex.chars().peekable(), depth: 0 };
    let text = reader.run().filter(|_| reader.letters.next().is_none());
    let text =
        text.ok_or_else(|| Error::invalid(format!("the braces do not match in `${latex}$`")))?;
    let words: Vec<&str> = text.split(' ').filter(|word| !word.is_empty()).collect();
    Ok(words
        .join(" ")
        .replace('\u{a0}', " ")
        .replace(" )", ")")
        .replace(" ]", "]")
        .replace(" ,", ","))
}

struct Reader<'a> {
    letters: Peekable<Chars<'a>>,
    depth: usize,
}

impl Reader<'_> {
    /// Everything up to a closing brace or the end.
    fn run(&mut self) -> Option<String> {
        let (mut text, mut is_on_the_left, mut after_subscript) = (String::new(), false, false);
        while let Some(letter) = self.letters.peek().copied().filter(|letter| *letter != '}') {
            if letter != '_' && letter != '^' {
                let atom = self.atom()?;
                // Without a space, `q_x v` would read as one subscript.
                if after_subscript && atom.starts_with(|letter: char| letter.is_alphanumeric()) {
                    text.push(' ');
                }
                is_on_the_left = letter == '{' && atom.is_empty();
                after_subscript &= is_on_the_left;
                text += &atom;
                continue;
            }
            self.letters.next();
            let script = self.argument()?.replace(' ', "");
            let is_limit = text.ends_with(['Σ', 'Π', '∫']);
            if is_on_the_left && std::mem::take(&mut after_subscript) {
                text.push(' ');
            }
            text +=
                &match (letter, respelled(&script, if letter == '^' { RAISED } else { LOWERED })) {
                    ('^', Some(raised)) if !after_subscript => raised,
                    ('^', _) if script.find('(').is_some_and(|at| at > 0) => format!("^({script})"),
                    ('^', _) => format!("^{}", bracketed(&script)),
                    (_, Some(lowered)) if is_on_the_left => lowered,
                    _ if is_on_the_left => bracketed(&script),
                    _ if is_limit || script.contains(['+', '−']) => {
                        format!("_{}", bracketed(&script))
                    }
                    _ => format!("_{script}"),
                };
            after_subscript |= letter == '_' && !is_on_the_left;
        }
        Some(text)
    }

    fn argument(&mut self) -> Option<String> {
        while self.letters.next_if_eq(&' ').is_some() {}
        Some(self.atom()?.trim().to_owned())
    }

    fn atom(&mut self) -> Option<String> {
        self.depth += 1;
        let text = match self.letters.next().filter(|_| self.depth < MAX_DEPTH)? {
            '{' => self.run().filter(|_| self.letters.next() == Some('}'))?,
            '}' => return None,
            '\\' => self.command()?,
            '-' => "−".to_owned(),
            '\'' => "′".to_owned(),
            '~' | '&' => " ".to_owned(),
            letter => letter.to_string(),
        };
        self.depth -= 1;
        Some(text)
    }

    fn command(&mut self) -> Option<String> {
        let mut name = self.letters.next()?.to_string();
        if name.chars().all(|letter| letter.is_ascii_alphabetic()) {
            name.extend(std::iter::from_fn(|| self.letters.next_if(char::is_ascii_alphabetic)));
        }
        Some(match name.as_str() {
            "frac" | "tfrac" | "dfrac" => {
                let fraction =
                    format!("{}/{}", bracketed(&self.argument()?), bracketed(&self.argument()?));
                let runs_on =
                    self.letters.peek().is_some_and(|next| next.is_alphanumeric() || *next == '(');
                if runs_on { fraction + " " } else { fraction }
            }
            "binom" => format!("C({}, {})", self.argument()?, self.argument()?),
            "sqrt" => format!("√{}", bracketed(&self.argument()?)),
            "overset" => {
                let above = self.argument()?;
                self.argument()? + &respelled(&above, RAISED).unwrap_or(above)
            }
            "overline" | "bar" => match (self.argument()?, name == "overline") {
                (term, true) if self.letters.next_if_eq(&'|').is_some() => term + "⌉",
                (letters, _) => accented(&letters, '\u{304}'),
            },
            "ddot" => accented(&self.argument()?, '\u{308}'),
            "mathring" => accented(&self.argument()?, '\u{30a}'),
            "hat" => accented(&self.argument()?, '\u{302}'),
            "tilde" => accented(&self.argument()?, '\u{303}'),
            "text" => self.atom()?.replace('−', "-"),
            "mathrm" | "operatorname" | "mathbf" | "mathbb" | "mathcal" | "boldsymbol" => {
                self.argument()?
            }
            "begin" | "end" => self.argument().map(|_| String::new())?,
            _ if UNSEEN.contains(&name.as_str()) => String::new(),
            _ => match SIGNS.iter().find(|(command, _)| *command == name) {
                Some((_, sign)) => (*sign).to_owned(),
                None => Symbol::new(&name).text,
            },
        })
    }
}

fn respelled(script: &str, (from, to): (&str, &str)) -> Option<String> {
    script
        .chars()
        .map(|letter| to.chars().nth(from.chars().position(|known| known == letter)?))
        .collect()
}

fn accented(letters: &str, accent: char) -> String {
    match (letters, accent) {
        ("a", '\u{308}') => "ä".to_owned(),
        ("a", '\u{304}') => "ā".to_owned(),
        ("A", '\u{304}') => "Ā".to_owned(),
        _ => letters.chars().flat_map(|letter| [letter, accent]).collect(),
    }
}

/// The text, in brackets unless it reads as one term.
fn bracketed(text: &str) -> String {
    let (mut depth, mut outside) = (0, String::new());
    for letter in text.chars() {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        outside.extend((depth == 0).then_some(letter));
    }
    let head = outside.split(['_', '^']).next().unwrap_or_default();
    let is_factor = |letter: &char| {
        letter.is_alphanumeric() && !RAISED.1.contains(*letter) && !LOWERED.1.contains(*letter)
    };
    let is_product = head.chars().filter(is_factor).count() + usize::from(text.starts_with('('))
        > 1
        && head.parse::<f64>().is_err();
    if is_product || outside.contains([' ', '+', '−', '/', '=', '·']) {
        format!("({text})")
    } else {
        text.into()
    }
}
