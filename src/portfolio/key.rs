//! What policies are grouped by.

use crate::contract::PolicyRecord;
use std::cmp::Ordering;
use std::fmt;

/// The name of a group of policies, for totals. Numbers and bands sort by size, ahead of words.
#[derive(Clone, Debug)]
pub struct Key {
    size: Option<f64>,
    name: String,
}

impl Key {
    pub(crate) fn new(name: String) -> Self {
        let name = if name.is_empty() { "(blank)".to_owned() } else { name };
        Self { size: name.parse().ok().filter(|size: &f64| size.is_finite()), name }
    }
}

impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        let size = |key: &Self| key.size.unwrap_or(f64::INFINITY);
        size(self).total_cmp(&size(other)).then_with(|| self.name.cmp(&other.name))
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Key {}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}

impl PolicyRecord {
    /// The band of this many years in which the attained age falls, such as 40–49. A width of 0 or
    /// 1 gives single ages.
    pub fn age_band(&self, width: u32) -> Key {
        let width = width.max(1);
        let first = (self.age + self.duration) as u32 / width * width;
        let name = match width {
            1 => first.to_string(),
            _ => format!("{first}–{}", first.saturating_add(width - 1)),
        };
        Key { size: Some(first.into()), name }
    }
}
