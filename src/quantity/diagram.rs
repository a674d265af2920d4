//! Descriptions of state diagrams.

/// States as boxes, and the moves between them as arrows.
#[derive(Clone)]
pub struct Diagram {
    pub(crate) states: Vec<String>,
    /// From, to, and a label that may be empty.
    pub(crate) arrows: Vec<(usize, usize, String)>,
}
