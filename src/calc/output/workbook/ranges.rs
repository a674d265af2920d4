//! The columns of `Results` that other sheets read.

use std::collections::HashMap;

/// Their defined names.
pub(super) struct Ranges {
    pub(super) plan: String,
    pub(super) policies: String,
    /// The keys of any further totals.
    pub(super) groups: Vec<String>,
    /// The sums assured and each result, by its own name.
    pub(super) amounts: HashMap<&'static str, String>,
}
