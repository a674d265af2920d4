//! The table or law that a lifetime stands on, and the same lives on another.

use super::lifetime::{Kind, Single};
use super::{Lifetime, Model, Mortality};
use crate::error::{Error, Result};
use std::sync::Arc;

impl Model {
    /// Whether the two give the same survival.
    fn is_same_as(&self, other: &Model) -> bool {
        match (self, other) {
            (Model::Table(ours), Model::Table(theirs)) => {
                let is_same_table = std::ptr::eq(ours.published(), theirs.published())
                    || (ours.ages() == theirs.ages() && ours.has_rates_of(theirs));
                is_same_table && ours.assumption() == theirs.assumption()
            }
            (Model::Law(ours), Model::Law(theirs)) => {
                // A law may be a function, so two can be compared only by their values.
                let agree_at = |age: u8| {
                    let age = f64::from(age) + 0.5;
                    ours.force(&age).to_bits() == theirs.force(&age).to_bits()
                };
                Arc::ptr_eq(&ours.0, &theirs.0)
                    || (ours.name() == theirs.name() && (0..130).all(agree_at))
            }
            _ => false,
        }
    }
}

impl Lifetime {
    /// That of one life.
    pub(crate) fn mortality(&self) -> Option<Mortality> {
        self.single().map(|single| Mortality(single.model.clone()))
    }

    /// Whether each of its lives stands on this table or law.
    pub(crate) fn is_on(&self, mortality: &Mortality) -> bool {
        match &*self.0 {
            Kind::Single(single) => single.model.is_same_as(&mortality.0),
            Kind::Split(..) => false,
            Kind::Compound(status) => {
                status.owner.is_none() && status.members().all(|life| life.is_on(mortality))
            }
        }
    }

    /// The same life or status, with each life at its own age on this table or law.
    pub(crate) fn moved_to(&self, mortality: &Mortality) -> Result<Lifetime> {
        match &*self.0 {
            Kind::Single(single) => {
                Single { model: mortality.0.clone(), ..single.clone() }.checked()
            }
            Kind::Compound(status) if status.owner.is_none() => {
                Ok(status.with_members(|life| life.moved_to(mortality))?.into())
            }
            _ => Err(Error::invalid(
                "a life with several causes of exit has a table for each; change them in its model",
            )),
        }
    }
}
