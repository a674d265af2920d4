//! Payments that depend on several lives.

use super::{Contract, Event, Stream};
use crate::quantity::Quantity;
use crate::survival::Status;
use std::ops::{Add, Mul, Neg, Sub};

/// Contracts, each on a status of some lives. Covers add, subtract and scale.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let pension = annuity_due().on("member") + annuity_due().reversionary("member", "spouse") * 0.6;
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Cover {
    pub(crate) parts: Vec<(Status, Contract)>,
    /// Whether some part makes sense only for payments on survival.
    pub(crate) misplaces_death: bool,
}

impl Contract {
    /// The contract with a status in place of the life: an annuity is paid while that holds, and an
    /// insurance when it fails.
    pub fn on(self, status: impl Into<Status>) -> Cover {
        Cover { parts: vec![(status.into(), self)], misplaces_death: false }
    }

    /// An annuity or pure endowment that is paid to the second status, once the first has failed.
    pub fn reversionary(self, after: impl Into<Status>, to: impl Into<Status>) -> Cover {
        let to = to.into();
        self.between(to.clone(), after.into() & to)
    }

    /// An annuity or pure endowment that is paid while exactly k of the lives are alive, for k from
    /// 1.
    pub fn while_exactly(self, k: usize) -> Cover {
        self.between(Status::at_least(k), Status::more_than(k))
    }

    /// An insurance on the death of one life, paid only if that is the death with this number among
    /// all the lives.
    pub fn on_death_of(self, life: &str, number: usize) -> Cover {
        self.by_cause(life).on(Status::until_death(number))
    }

    fn between(self, longer: Status, shorter: Status) -> Cover {
        let is_misplaced = |stream: &Stream| {
            stream.guarantee.is_some() || matches!(stream.event, Event::Death | Event::Endowment)
        };
        let misplaces_death = self.streams.iter().any(is_misplaced);
        Cover { parts: vec![(longer, self.clone()), (shorter, -self)], misplaces_death }
    }
}

impl From<&Cover> for Cover {
    fn from(cover: &Cover) -> Self {
        cover.clone()
    }
}

macro_rules! operators {
    ($($cover:ty),*) => {$(
        impl<T: Into<Quantity>> Mul<T> for $cover {
            type Output = Cover;
            fn mul(self, factor: T) -> Cover {
                let (mut cover, factor) = (Cover::from(self), factor.into());
                for (_, contract) in &mut cover.parts {
                    *contract = Mul::mul(&*contract, &factor);
                }
                cover
            }
        }
        impl<T: Into<Cover>> Add<T> for $cover {
            type Output = Cover;
            fn add(self, other: T) -> Cover {
                let (mut sum, other) = (Cover::from(self), other.into());
                sum.parts.extend(other.parts);
                Cover { misplaces_death: sum.misplaces_death || other.misplaces_death, ..sum }
            }
        }
        impl<T: Into<Cover>> Sub<T> for $cover {
            type Output = Cover;
            fn sub(self, other: T) -> Cover {
                Add::add(self, Neg::neg(other.into()))
            }
        }
        impl Neg for $cover {
            type Output = Cover;
            fn neg(self) -> Cover {
                Mul::mul(self, -1)
            }
        }
    )*};
}
operators!(Cover, &Cover);
