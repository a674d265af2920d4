//! Ages as tables label them: `65`, `0–1`, `85+`, `≤ 20`, `1 Jahr`, `Y_GE85`.

use super::vocabulary::AGE;
use crate::import::Cell;
use crate::import::parse::Words;

pub(crate) const OLDEST: u32 = 150;

/// An age, or the interval that starts at it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Age {
    pub start: u32,
    /// The second number of a label such as `1-4`.
    pub end: Option<u32>,
    /// As in `85+`.
    pub is_open: bool,
}

const BELOW: &str = "under|below|less|lt|unter|moins|menos|menor|menores|meno|до|미만|未満";
const ABOVE: &str = "over|older|above|more|plus|up|ge|mais|mas|mehr|alter|alteren|piu|oltre|ouder|\
    meer|старше|более|이상|以上";
const LEADING: &str = "y|ages|aged|from|than|de|di|d|von|van|up|to|at|от";
pub(crate) const PART_YEAR: &str = "day|days|week|weeks|month|months|tag|tage|woche*|monat*|jour*|\
    semaine*|mois|dia|dias|semana*|mes|meses|mesi|日|週|月|개월";

impl Age {
    pub(crate) fn exact(start: u32) -> Self {
        Self { start, end: None, is_open: false }
    }

    pub(crate) fn read(cell: &Cell) -> Option<Self> {
        let whole = |number: f64| {
            (number.fract() == 0.0 && (0.0..=f64::from(OLDEST)).contains(&number))
                .then(|| Self::exact(number as u32))
        };
        let text = match cell {
            Cell::Number(number) => return whole(*number),
            _ => cell.text().filter(|text| text.len() <= 48)?,
        };
        if let Ok(number) = text.parse() {
            return whole(number);
        }
        if text.bytes().all(|byte| byte.is_ascii_digit() || matches!(byte, b',' | b'.' | b' ')) {
            return whole(
                text.strip_suffix(",0").or_else(|| text.strip_suffix(",00"))?.parse().ok()?,
            );
        }
        Self::labelled(text)
    }

    fn labelled(text: &str) -> Option<Self> {
        let words = Words::of(text);
        let numbers: Vec<u32> = words.iter().filter_map(|word| word.parse().ok()).collect();
        let is_lead =
            |word| [AGE, BELOW, ABOVE, LEADING].iter().any(|list| Words::of(word).is(list));
        let leads_well =
            || words.iter().take_while(|word| word.parse::<u32>().is_err()).all(is_lead);
        let is_quantity = text.contains(['%', '‰', '$', '€', '£', '=', ':', '/'])
            && !text.contains(">=")
            && !text.contains("<=");
        let has_fraction = text.as_bytes().windows(3).any(|w| {
            w[0].is_ascii_digit()
                && w[2].is_ascii_digit()
                && (w[1] == b'.' || (w[1] == b',' && !text.starts_with('[')))
        });
        if numbers.is_empty()
            || is_quantity
            || has_fraction
            || words.iter().count() > 6
            || !leads_well()
            || words.has(PART_YEAR)
        {
            return None;
        }
        let is_below = text.starts_with('<') && !text.starts_with("<=") || words.has(BELOW);
        let is_open = text.contains(['+', '≥', '>'])
            || text.ends_with(['-', '–', '～'])
            || (words.has(ABOVE) && !words.has("up to") && !words.as_str().starts_with("alter"));
        let age = match numbers[..] {
            // `Under 1` starts at birth. `20 and under` stands for age 20, as it does in a scale.
            [end] if is_below && (end <= 5 && !words.has("and|or")) => {
                Self { start: 0, end: Some(end), is_open: false }
            }
            [start] => Self { start, end: None, is_open },
            // A footnote mark, as in `100 (1)`.
            [start, mark] if mark < start && text.ends_with([')', ']']) => {
                Self { start, end: None, is_open }
            }
            [start, end] if end >= start && end <= 999 => {
                Self { start, end: Some(end), is_open: false }
            }
            _ => return None,
        };
        (age.start <= OLDEST && !text.starts_with(['-', '−'])).then_some(age)
    }
}
