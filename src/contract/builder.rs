//! Contracts, and the words that describe them.

use super::{Event, Frequency, Pattern, Stream};
use crate::error::Result;
use crate::quantity::{Closure, Quantity};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::ops::{Add, Mul, Neg, Sub};

/// What is paid, when, and on which event. It knows nothing of mortality or interest.
///
/// Start from [`insurance`], [`endowment`], [`pure_endowment`], [`annuity_due`] or
/// [`annuity_immediate`], each for an amount of 1. Contracts add, subtract and scale.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let contract = insurance().term(20).at_death() * 100_000
///     + annuity_due().defer(20).monthly() * 12_000;
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Contract {
    pub(crate) streams: Vec<Stream>,
}

/// 1 at the end of the year of death, whenever that comes: whole life, until it is given a term.
pub fn insurance() -> Contract {
    Stream::new(Event::Death, None).into()
}

/// 1 at the end of the year of death, or at the end of the term if that comes first.
pub fn endowment(term: impl Into<Quantity>) -> Contract {
    Stream::new(Event::Endowment, Some(term.into())).into()
}

/// 1 at the end of the term, to a survivor.
pub fn pure_endowment(term: impl Into<Quantity>) -> Contract {
    Stream::new(Event::Maturity, Some(term.into())).into()
}

/// 1 a year for life, in advance.
pub fn annuity_due() -> Contract {
    Stream::new(Event::AnnuityDue, None).into()
}

/// 1 a year for life, in arrears.
pub fn annuity_immediate() -> Contract {
    Stream::new(Event::AnnuityImmediate, None).into()
}

impl Contract {
    pub(crate) fn each(mut self, change: impl FnMut(&mut Stream)) -> Self {
        self.streams.iter_mut().for_each(change);
        self
    }

    /// Limits the cover to this many years from the end of any deferral.
    pub fn term(self, years: impl Into<Quantity>) -> Self {
        let years = years.into();
        self.each(|stream| stream.term = Some(years.clone()))
    }

    /// Starts the cover this many years later. Death before then pays nothing.
    pub fn defer(self, years: impl Into<Quantity>) -> Self {
        let years = years.into();
        self.each(|stream| stream.defer += &years)
    }

    /// An annuity pays its yearly amount in m parts. An insurance pays at the end of the m-th part
    /// of the year in which death falls.
    pub fn per_year(self, m: impl Into<Frequency>) -> Self {
        let m = m.into();
        self.each(|stream| stream.frequency = m)
    }

    /// The same as `per_year(12)`.
    pub fn monthly(self) -> Self {
        self.per_year(12)
    }

    /// An annuity pays continuously, and an insurance at the moment of death.
    pub fn continuous(self) -> Self {
        self.each(|stream| stream.frequency = Frequency::Continuous)
    }

    /// Death benefits are paid at the moment of death.
    pub fn at_death(self) -> Self {
        self.each(|stream| {
            if stream.event.on_death() {
                stream.frequency = Frequency::Continuous;
            }
        })
    }

    /// Death benefits are paid only for an exit by this cause. On a status of several lives, the
    /// cause is the name of the life whose death ends it.
    pub fn by_cause(self, cause: &str) -> Self {
        // With no death benefit to take it, the cause is kept for the check to refuse.
        let pays_on_death = self.streams.iter().any(|stream| stream.event.on_death());
        self.each(|stream| {
            if stream.event.on_death() || !pays_on_death {
                stream.cause = Some(cause.into());
            }
        })
    }

    /// Once an annuity has started, its first years are paid whether or not the life survives.
    pub fn guaranteed(self, years: impl Into<Quantity>) -> Self {
        let years = years.into();
        self.each(|stream| stream.guarantee = stream.event.is_annuity().then(|| years.clone()))
    }

    /// The amount is 1 in the first year of cover, 2 in the second, and so on.
    pub fn increasing(self) -> Self {
        self.each(|stream| stream.pattern = Pattern::Increasing)
    }

    /// The amount is n in the first of the n years of cover, and 1 in the last.
    pub fn decreasing(self) -> Self {
        self.each(|stream| stream.pattern = Pattern::Decreasing)
    }

    /// The amount is 1 in the first year of cover, and grows at this yearly rate.
    pub fn growing(self, rate: impl Into<Quantity>) -> Self {
        let rate = rate.into();
        self.each(|stream| stream.pattern = Pattern::Geometric(rate.clone()))
    }

    /// The amount in each year of cover. Without a term, the cover ends with the list.
    pub fn amounts(self, by_year: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        let amounts: Vec<Quantity> = by_year.into_iter().map(Into::into).collect();
        self.each(|stream| {
            let steps = if let Frequency::PerYear(q) = stream.steps { q } else { 1 };
            stream.term.get_or_insert_with(|| Quantity::from(amounts.len()) / steps);
            stream.pattern = Pattern::Listed(amounts.clone());
        })
    }

    /// The amount as a function of the time of payment, in years from issue.
    pub fn amount_at<T: Into<Quantity>>(
        self,
        amount: impl Fn(&Quantity) -> T + Send + Sync + 'static,
    ) -> Self {
        let amount = Closure::new(amount);
        self.each(|stream| stream.pattern = Pattern::Function(amount.clone()))
    }

    /// The amount moves in q steps a year; an increasing one is then 1/q, 2/q, and so on.
    pub fn steps_per_year(self, q: u32) -> Self {
        self.each(|stream| stream.steps = Frequency::PerYear(q))
    }

    /// The amount moves continuously; an increasing one then equals the time since the cover
    /// started.
    pub fn steps_continuously(self) -> Self {
        self.each(|stream| stream.steps = Frequency::Continuous)
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.streams.iter().try_for_each(Stream::check)
    }

    /// The same payments, in streams that the engines can take.
    pub(crate) fn elementary(&self) -> Cow<'_, Contract> {
        if self.streams.iter().all(|stream| stream.guarantee.is_none()) {
            return Cow::Borrowed(self);
        }
        Cow::Owned(Self {
            streams: self.streams.iter().flat_map(Stream::without_guarantee).collect(),
        })
    }

    /// The end of the last cover, from issue; `None` if some cover is for life.
    pub(crate) fn end(&self) -> Option<Quantity> {
        let mut ends = self.streams.iter().map(Stream::end::<Quantity>);
        let first = ends.next()??;
        ends.try_fold(first, |latest, end| Some(latest.max(end?)))
    }
}

impl From<Stream> for Contract {
    fn from(stream: Stream) -> Self {
        Self { streams: vec![stream] }
    }
}

impl From<&Contract> for Contract {
    fn from(contract: &Contract) -> Self {
        contract.clone()
    }
}

macro_rules! operators {
    ($($contract:ty),*) => {$(
        impl<T: Into<Quantity>> Mul<T> for $contract {
            type Output = Contract;
            fn mul(self, factor: T) -> Contract {
                let factor = factor.into();
                Contract::from(self)
                    .each(|stream| stream.amount = Mul::mul(&factor, &stream.amount))
            }
        }
        impl<T: Into<Contract>> Add<T> for $contract {
            type Output = Contract;
            fn add(self, other: T) -> Contract {
                let mut sum = Contract::from(self);
                sum.streams.extend(other.into().streams);
                sum
            }
        }
        impl<T: Into<Contract>> Sub<T> for $contract {
            type Output = Contract;
            fn sub(self, other: T) -> Contract {
                Add::add(self, Neg::neg(other.into()))
            }
        }
        impl Neg for $contract {
            type Output = Contract;
            fn neg(self) -> Contract {
                Contract::from(self).each(|stream| stream.amount = Neg::neg(&stream.amount))
            }
        }
    )*};
}
operators!(Contract, &Contract);
