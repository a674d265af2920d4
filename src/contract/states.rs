//! Contracts whose payments depend on the state of a Markov model.

use super::{Contract, Stream};
use crate::quantity::Quantity;
use std::ops::{Add, Mul, Neg, Sub};

/// One name of a state, or a list of them.
pub struct States(Vec<String>);

impl States {
    pub(crate) fn names(&self) -> &[String] {
        &self.0
    }
}

impl From<&str> for States {
    fn from(name: &str) -> Self {
        Self(vec![name.to_owned()])
    }
}

impl<T: AsRef<str>> From<&[T]> for States {
    fn from(names: &[T]) -> Self {
        Self(names.iter().map(|name| name.as_ref().to_owned()).collect())
    }
}

impl<T: AsRef<str>, const N: usize> From<[T; N]> for States {
    fn from(names: [T; N]) -> Self {
        names[..].into()
    }
}

impl<T: AsRef<str>> From<Vec<T>> for States {
    fn from(names: Vec<T>) -> Self {
        names[..].into()
    }
}

/// Payments in states and on moves between them. They add, subtract and scale.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let income = annuity_due().term(35).continuous().while_in("sick") * 75_000;
/// let cover = income + insurance().term(35).at_death().on_entering("dead") * 100_000;
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct StateContract {
    pub(crate) streams: Vec<(Stream, Trigger)>,
    /// Moves on which a share of the reserve is paid.
    pub(crate) shares: Vec<(Trigger, Quantity)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Trigger {
    WhileIn(Vec<String>),
    /// From these states, or from any, to those.
    Move(Option<Vec<String>>, Vec<String>),
}

impl Contract {
    /// Reads "alive" as being in one of these states: an annuity or a maturity benefit is paid
    /// while the life is in them, and an insurance each time that it leaves them for another.
    pub fn while_in(&self, states: impl Into<States>) -> StateContract {
        self.triggered(Trigger::WhileIn(states.into().0))
    }

    /// An insurance that pays each time the life enters one of these states from outside them.
    pub fn on_entering(&self, states: impl Into<States>) -> StateContract {
        self.triggered(Trigger::Move(None, states.into().0))
    }

    /// An insurance that pays on each direct move from one of the first states to one of the
    /// second.
    pub fn on_moving(&self, from: impl Into<States>, to: impl Into<States>) -> StateContract {
        self.triggered(Trigger::Move(Some(from.into().0), to.into().0))
    }

    fn triggered(&self, trigger: Trigger) -> StateContract {
        let streams = self.streams.iter().map(|stream| (stream.clone(), trigger.clone()));
        StateContract { streams: streams.collect(), shares: Vec::new() }
    }
}

impl StateContract {
    /// On these moves, also pays at once this share of the whole contract's reserve in the state
    /// that is left, as a surrender value does. Scaling the contract leaves the share as it is.
    pub fn paying_reserve(
        mut self,
        from: impl Into<States>,
        to: impl Into<States>,
        share: impl Into<Quantity>,
    ) -> Self {
        self.shares.push((Trigger::Move(Some(from.into().0), to.into().0), share.into()));
        self
    }
}

impl From<&StateContract> for StateContract {
    fn from(contract: &StateContract) -> Self {
        contract.clone()
    }
}

macro_rules! operators {
    ($($contract:ty),*) => {$(
        impl<T: Into<Quantity>> Mul<T> for $contract {
            type Output = StateContract;
            fn mul(self, factor: T) -> StateContract {
                let (mut scaled, factor) = (StateContract::from(self), factor.into());
                for (stream, _) in &mut scaled.streams {
                    stream.amount = Mul::mul(&factor, &stream.amount);
                }
                scaled
            }
        }
        impl<T: Into<StateContract>> Add<T> for $contract {
            type Output = StateContract;
            fn add(self, other: T) -> StateContract {
                let (mut sum, other) = (StateContract::from(self), other.into());
                sum.streams.extend(other.streams);
                sum.shares.extend(other.shares);
                sum
            }
        }
        impl<T: Into<StateContract>> Sub<T> for $contract {
            type Output = StateContract;
            fn sub(self, other: T) -> StateContract {
                Add::add(self, Neg::neg(other.into()))
            }
        }
        impl Neg for $contract {
            type Output = StateContract;
            fn neg(self) -> StateContract {
                Mul::mul(self, -1)
            }
        }
    )*};
}
operators!(StateContract, &StateContract);
