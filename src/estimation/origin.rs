//! What every estimate keeps of the records that it came from.

use crate::quantity::{Domain, Heading};

#[derive(Clone, Default)]
pub(super) struct Origin {
    /// Such as "sex F", for one group of a study.
    pub(super) group: Option<String>,
    /// Such as that some records were left out.
    pub(super) warnings: Vec<String>,
}

impl Origin {
    pub(super) fn title(&self, title: &str) -> String {
        self.group.as_ref().map_or(title.to_owned(), |group| format!("{title}, {group}"))
    }

    /// A column of counts from the records. Whatever is computed from it carries the warnings.
    pub(super) fn input(&self, name: &str) -> Heading {
        Heading {
            input: Some(Domain { min: 0.0, max: f64::INFINITY, whole: false }),
            notes: self.warnings.clone(),
            ..Heading::new(name)
        }
    }
}
