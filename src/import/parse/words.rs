//! Text reduced to plain words, so that case, accents, spacing and punctuation do not matter.

/// Lower-case words without accents, one space apart: `IssueAge2` is `issue age 2`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Words(String);

impl Words {
    pub(crate) fn of(text: &str) -> Self {
        let mut words = String::with_capacity(text.len());
        let mut last = ' ';
        // Combining accents and soft hyphens lie inside a word.
        for c in text.chars().filter(|c| !matches!(c, '\u{300}'..='\u{36f}' | '\u{ad}')) {
            if c.is_alphanumeric() {
                let starts_word = !last.is_alphanumeric()
                    || (last.is_lowercase() && c.is_uppercase())
                    || last.is_numeric() != c.is_numeric();
                if starts_word && !words.is_empty() {
                    words.push(' ');
                }
                words.extend(c.to_lowercase().filter(|c| *c != '\u{307}').map(plain));
            }
            last = c;
        }
        Self(words)
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.split(' ').filter(|word| !word.is_empty())
    }

    /// The words run together.
    pub(crate) fn joined(&self) -> String {
        self.0.replace(' ', "")
    }

    /// Whether these are exactly one of the phrases of `list`, which are separated by `|`.
    pub(crate) fn is(&self, list: &str) -> bool {
        list.split('|').any(|phrase| phrase == self.0)
    }

    /// Whether one of the phrases of `list` stands here as whole words. A `*` at either end of a
    /// phrase lets the word go on. East Asian phrases match anywhere, as those scripts do not
    /// separate words.
    pub(crate) fn has(&self, list: &str) -> bool {
        let bytes = self.0.as_bytes();
        list.split('|').any(|pattern| {
            let phrase = pattern.trim_matches('*');
            self.0.contains(phrase)
                && self.0.match_indices(phrase).any(|(start, _)| {
                    let end = start + phrase.len();
                    phrase.starts_with(|c| c >= '\u{2e80}')
                        || ((pattern.starts_with('*') || start == 0 || bytes[start - 1] == b' ')
                            && (pattern.ends_with('*')
                                || bytes.get(end).is_none_or(|next| *next == b' ')))
                })
        })
    }
}

fn plain(c: char) -> char {
    const ACCENTED: [(&str, char); 18] = [
        ("àáâãäåāăąæ", 'a'),
        ("çćč", 'c'),
        ("ďđ", 'd'),
        ("èéêëēėęě", 'e'),
        ("ğ", 'g'),
        ("ìíîïīı", 'i'),
        ("łľℓ", 'l'),
        ("ñńň", 'n'),
        ("òóôõöøő", 'o'),
        ("ř", 'r'),
        ("śšşșß", 's'),
        ("ťţț", 't'),
        ("ùúûüūůű", 'u'),
        ("ý", 'y'),
        ("źżž", 'z'),
        ("ₓ", 'x'),
        ("ₙ", 'n'),
        ("µ", 'μ'),
    ];
    match c {
        _ if c.is_ascii() => c,
        'ａ'..='ｚ' | '０'..='９' => char::from_u32(c as u32 - 0xFEE0).unwrap_or(c),
        _ => ACCENTED.iter().find(|(forms, _)| forms.contains(c)).map_or(c, |(_, plain)| *plain),
    }
}
