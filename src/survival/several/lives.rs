//! Several named lives, and the lifetimes of their statuses.

use super::status::{Needs, Shape};
use super::{Clock, Compound, Gate, Moment, Part, Status};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Label, Quantity, Symbol};
use crate::survival::causes::check_names;
use crate::survival::{Law, Lifetime, Mortality};
use std::sync::Arc;

/// The causes by which a status fails, other than the death of one life.
pub(super) const SHOCK: &str = "shock";
const TERM: &str = "term";

/// Named lives, each on its own table or law. They are independent, but for any common shock.
///
/// A status of them is a [`Lifetime`] like any other. Its causes are the names of the lives, so
/// that a benefit [`by_cause`](crate::contract::Contract::by_cause) depends on the order of death.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let table = LifeTable::from_rates(80, [0.5, 0.75, 1.0])?;
/// let lives = Lives::new([("x", table.lifetime(80)?), ("y", table.lifetime(81)?)])?;
/// assert_eq!(lives.last_survivor()?.q(1)?.value(), 0.375);
/// assert_eq!(lives.joint()?.q_by("x", 1)?.value(), 0.3125);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Lives {
    members: Arc<[(Arc<str>, Lifetime)]>,
    shock: Option<Lifetime>,
}

/// A time, and which of the lives are alive at it.
type Known<'a> = (&'a Quantity, &'a [bool]);

impl Lives {
    /// Lives with these names and lifetimes. One lifetime given twice is two independent lives.
    ///
    /// # Errors
    ///
    /// If there are no lives, or a name is blank, repeated, `shock` or `term`.
    pub fn new(lives: impl IntoIterator<Item = (impl AsRef<str>, Lifetime)>) -> Result<Self> {
        let members: Arc<[(Arc<str>, Lifetime)]> =
            lives.into_iter().map(|(name, life)| (name.as_ref().into(), life)).collect();
        check_names("life", members.iter().map(|(name, _)| &**name))?;
        for (name, _) in members.iter() {
            ensure!(
                ![SHOCK, TERM].contains(&&**name),
                "`{name}` is the name of a cause; call the life something else"
            );
        }
        Ok(Self { members, shock: None })
    }

    /// Adds a constant force that kills all who are alive at once, on top of each life's own
    /// mortality. It is the cause `shock`.
    ///
    /// # Errors
    ///
    /// If the force is negative or not finite.
    pub fn common_shock(self, force: impl Into<Quantity>) -> Result<Self> {
        let force = force.into();
        let value = force.value();
        ensure!(
            value >= 0.0 && value.is_finite(),
            "the force of the common shock is {value}; it must be 0 or more"
        );
        Ok(Self {
            shock: Some(Law::constant_force(force)?.lifetime(Quantity::literal(0.0))?),
            ..self
        })
    }

    /// The names, in order.
    pub fn names(&self) -> Vec<&str> {
        self.members.iter().map(|(name, _)| &**name).collect()
    }

    /// The time until the first death.
    ///
    /// # Errors
    ///
    /// Never for lives that [`new`](Self::new) has accepted.
    pub fn joint(&self) -> Result<Lifetime> {
        self.status(Status::joint())
    }

    /// The time until the last death.
    ///
    /// # Errors
    ///
    /// Never for lives that [`new`](Self::new) has accepted.
    pub fn last_survivor(&self) -> Result<Lifetime> {
        self.status(Status::last_survivor())
    }

    /// The time for which at least k are alive.
    ///
    /// # Errors
    ///
    /// If k is not from 1 to the number of lives.
    pub fn at_least(&self, k: usize) -> Result<Lifetime> {
        self.status(Status::at_least(k))
    }

    /// The time until any status fails. A name alone gives that life, with any common shock.
    ///
    /// # Errors
    ///
    /// If the status names an unknown life, has a count outside 1 to the number of its lives or a
    /// term that is negative or not finite, repeats more than 12 lives, or does not hold at the
    /// start.
    pub fn status(&self, status: impl Into<Status>) -> Result<Lifetime> {
        self.holding(&status.into(), None)?
            .ok_or_else(|| Error::invalid("the status does not hold at the start"))
    }

    /// The probability that exactly k are alive after this many years.
    ///
    /// # Errors
    ///
    /// If k is above the number of lives, or the time is negative or not finite.
    pub fn p_exactly(&self, k: usize, years: impl Into<Quantity>) -> Result<Quantity> {
        let years = years.into();
        let enough = if k == 0 { 1.into() } else { self.at_least(k)?.p(&years)? };
        let more = self
            .holding(&Status::more_than(k), None)?
            .map_or(Ok(0.into()), |more| more.p(&years))?;
        let symbol = Symbol::spelled(format!("p[{k}]"), format!("p^{{[{k}]}}"))
            .left_sub(&Symbol::number(years.value()));
        Ok((enough - more)
            .max(0)
            .labelled(Label::new(symbol, format!("probability that exactly {k} are alive"))))
    }

    pub(crate) fn place_of(&self, name: &str) -> Result<usize> {
        let place = self.members.iter().position(|(known, _)| **known == *name);
        place.ok_or_else(|| Error::unknown("life", name, self.names()))
    }

    pub(crate) fn own_lifetime(&self, place: usize) -> &Lifetime {
        &self.members[place].1
    }

    pub(crate) fn moved_to(&self, mortality: &Mortality) -> Result<Self> {
        let moved =
            |(name, life): &(Arc<str>, Lifetime)| Ok((name.clone(), life.moved_to(mortality)?));
        Ok(Self { members: self.members.iter().map(moved).collect::<Result<_>>()?, ..self.clone() })
    }

    pub(crate) fn has_shock(&self) -> bool {
        self.shock.is_some()
    }

    /// The lifetime of a status, given who is alive at a time; `None` if it does not hold then.
    pub(crate) fn holding(
        &self,
        status: &Status,
        known: Option<Known>,
    ) -> Result<Option<Lifetime>> {
        let mut builder = Builder { lives: self, known, parts: Vec::new() };
        let Some(gate) = builder.gate(status)? else { return Ok(None) };
        let compound = Compound::new(builder.parts, gate)?;
        let holds = compound.survival(&known.map_or(0.0, |(time, _)| time.value()), false) > 0.0;
        Ok(holds.then(|| compound.into()))
    }

    /// One life by itself, where its own columns can serve.
    pub(crate) fn plain(&self, status: &Status) -> Option<usize> {
        let (Shape::Life(name), None) = (&status.0, &self.shock) else { return None };
        self.place_of(name).ok()
    }
}

struct Builder<'a> {
    lives: &'a Lives,
    known: Option<Known<'a>>,
    parts: Vec<Part>,
}

impl Builder<'_> {
    fn gate(&mut self, status: &Status) -> Result<Option<Gate>> {
        let (needs, members) = match &status.0 {
            Shape::Life(name) => return Ok(Some(self.life(self.lives.place_of(name)?))),
            Shape::Term(years) => {
                years.check_years("the term certain")?;
                let clock = Clock::Steps(Moment::Between, vec![(years.clone(), 1.into())]);
                self.parts.push(Part { cause: Some(TERM.into()), clock });
                return Ok(Some(Gate::Part(self.parts.len() - 1)));
            }
            Shape::Among(needs, members) => (*needs, members),
        };
        let gates: Vec<Gate> = match members {
            Some(members) => members
                .iter()
                .filter_map(|member| self.gate(member).transpose())
                .collect::<Result<_>>()?,
            None => (0..self.lives.members.len()).map(|place| self.life(place)).collect(),
        };
        let m = gates.len();
        let k = match needs {
            Needs::AtLeast(k) => {
                ensure!(
                    (1..=m).contains(&k),
                    "the status needs at least {k} of {m} lives; k must be from 1 to {m}"
                );
                k
            }
            Needs::UntilDeath(number) => {
                ensure!(
                    (1..=m).contains(&number),
                    "there is no death number {number} among {m} lives"
                );
                m + 1 - number
            }
            Needs::MoreThan(k) if k >= m => return Ok(None),
            Needs::MoreThan(k) => k + 1,
        };
        Ok(Some(Gate::AtLeast(k, gates)))
    }

    fn life(&mut self, place: usize) -> Gate {
        let (name, lifetime) = &self.lives.members[place];
        let own = self.part(name, lifetime, self.known.is_none_or(|(_, alive)| alive[place]));
        match &self.lives.shock {
            Some(shock) => Gate::AtLeast(2, vec![own, self.part(SHOCK, shock, true)]),
            None => own,
        }
    }

    fn part(&mut self, name: &str, lifetime: &Lifetime, is_alive: bool) -> Gate {
        if let Some(place) = self.parts.iter().position(|part| part.cause.as_deref() == Some(name))
        {
            return Gate::Part(place);
        }
        let since = self.known.map_or(0.into(), |(time, _)| time.clone());
        let clock = if is_alive { Clock::Life(lifetime.clone(), since) } else { Clock::Dead };
        self.parts.push(Part { cause: Some(name.into()), clock });
        Gate::Part(self.parts.len() - 1)
    }
}
