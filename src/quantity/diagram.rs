//! Descriptions of state diagrams.

use serde::{Deserialize, Serialize};

/// States as boxes, and the moves between them as arrows.
#[derive(Clone, Serialize, Deserialize)]
pub struct Diagram {
    pub(crate) states: Vec<String>,
    /// From, to, and a label that may be empty.
    pub(crate) arrows: Vec<(usize, usize, String)>,
}
