//! Premiums and reserves by state.

use super::StateLife;
use super::flows::StateFlows;
use crate::contract::{StateContract, States};
use crate::error::{Result, ensure};
use crate::quantity::{Chart, Quantity, Schedule};
use crate::survival::markov::{Dynamics, MOST_YEARS};
use crate::valuation::Balance;

/// How many years of reserves are listed for cover without a term, at most.
const YEARS_LISTED: f64 = 50.0;

/// Benefits and premiums on a Markov model, with the reserve in each state.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let model = MarkovModel::staged([0.5], [0.01, 0.3])?;
/// let life = model.start("0", 0)?.at_interest(Interest::effective(0.05)?);
/// let policy = life.price(insurance().term(10).on_entering("dead"), annuity_due().term(10).while_in("0"))?;
/// assert!(policy.reserve("0", 0)?.value().abs() < 1e-12);
/// assert!(policy.reserve("1", 3)?.value() > 0.7);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct StatePolicy {
    pub(super) life: StateLife,
    premium: Quantity,
    /// Benefits less premiums.
    pub(super) contract: StateContract,
    pub(super) flows: StateFlows,
}

impl StateLife {
    /// Finds the multiple of `premiums` that pays for the benefits. With premiums of 1 a year, such
    /// as `annuity_due().monthly().while_in("healthy")`, that is the yearly premium.
    ///
    /// # Errors
    ///
    /// If a contract is not valid or names an unknown state, or the premiums are worth nothing.
    pub fn price(
        &self,
        benefits: impl Into<StateContract>,
        premiums: impl Into<StateContract>,
    ) -> Result<StatePolicy> {
        let (benefits, premiums) = (benefits.into(), premiums.into());
        // A share of the reserve acts on benefits and premiums alike.
        let shares = [&benefits.shares[..], &premiums.shares].concat();
        let value = |part: &StateContract| {
            self.value(StateContract { streams: part.streams.clone(), shares: shares.clone() })
        };
        let annuity = value(&premiums)?;
        ensure!(
            annuity.value() > 0.0,
            "the premiums are worth {}, so they cannot pay for anything",
            annuity.value()
        );
        let label =
            self.label("P", self.process.start, 0.0, "premium by the equivalence principle");
        let premium = Balance::net(value(&benefits)?, annuity).premium();
        self.with_premium(&benefits, &premiums, premium.labelled(label))
    }

    /// The policy with a premium that is given.
    ///
    /// # Errors
    ///
    /// If the premium is not finite, or a contract is not valid or names an unknown state.
    pub fn with_premium(
        &self,
        benefits: impl Into<StateContract>,
        premiums: impl Into<StateContract>,
        premium: impl Into<Quantity>,
    ) -> Result<StatePolicy> {
        let premium = premium.into().finite()?;
        let contract = benefits.into() - premiums.into() * &premium;
        Ok(StatePolicy { life: self.clone(), premium, flows: self.flows(&contract)?, contract })
    }
}

impl StatePolicy {
    /// The premium.
    pub fn premium(&self) -> Quantity {
        self.premium.clone()
    }

    /// The reserve for a life in a state at a time, just before any payment then due. It leaves out
    /// claims for earlier moves that are still to be paid.
    ///
    /// # Errors
    ///
    /// If the state is unknown or the time is negative, or the equations cannot be solved.
    pub fn reserve(&self, state: &str, time: impl Into<Quantity>) -> Result<Quantity> {
        self.life.mean(
            &self.flows,
            self.life.process.network().find(state)?,
            &time.into(),
            "V",
            "reserve",
        )
    }

    /// The reserve for a life that is known only to be in one of these states.
    ///
    /// # Errors
    ///
    /// As for [`reserve`](Self::reserve), and if a state is named twice or next to nobody is in
    /// them.
    pub fn reserve_among(
        &self,
        states: impl Into<States>,
        time: impl Into<Quantity>,
    ) -> Result<Quantity> {
        let time = time.into();
        let (mut total, mut chance) = (Quantity::from(0), Quantity::from(0));
        let states = states.into();
        for (place, state) in states.names().iter().enumerate() {
            ensure!(!states.names()[..place].contains(state), "the state `{state}` is named twice");
            let p = self.life.process.p(state, &time)?;
            total += &p * self.reserve(state, &time)?;
            chance += p;
        }
        ensure!(
            chance.value() > 1e-9,
            "next to nobody is in those states at time {}",
            time.value()
        );
        Ok(total / chance)
    }

    /// The variance of the future loss for a life in a state at a time.
    ///
    /// # Errors
    ///
    /// If the state is unknown or the time is negative, or the equations cannot be solved.
    pub fn loss_variance(&self, state: &str, time: impl Into<Quantity>) -> Result<Quantity> {
        self.life.spread(&self.flows, self.life.process.network().find(state)?, &time.into())
    }

    /// The reserves at each anniversary, in every state from which a payment can still come. Cover
    /// without a term is listed for up to 50 years.
    ///
    /// # Errors
    ///
    /// If the cover is too long to list, or the equations cannot be solved.
    pub fn reserves(&self) -> Result<Schedule> {
        let end = match (self.flows.end(), self.life.process.dynamics()) {
            (Some(end), _) => end,
            (None, Dynamics::Chain(_)) => YEARS_LISTED,
            (None, _) => (self.life.equations(&self.flows).horizon(0.0)? - 1.0).min(YEARS_LISTED),
        };
        ensure!(
            end <= MOST_YEARS,
            "the cover lasts {end} years; reserves are listed for at most {MOST_YEARS}"
        );
        let times: Vec<f64> = (0..end.ceil() as u32).map(f64::from).chain([end]).collect();
        let (rows, notes) = self.life.table(&self.flows, &times)?;
        let last = self.flows.all.iter().fold(Quantity::from(end), |end, flow| flow.fixing(end));
        let keys = times[..times.len() - 1].iter().map(Quantity::from).chain([last]);
        let mut table = notes
            .iter()
            .fold(Schedule::new("Reserves by state").column("duration", keys), |table, note| {
                table.note(note)
            });
        for (state, name) in self.life.process.network().states.iter().enumerate() {
            if self.flows.open[state] {
                table = table.column(name, rows.iter().map(|row| &row[state]));
            }
        }
        Ok(table)
    }

    /// The chart of [`reserves`](Self::reserves).
    ///
    /// # Errors
    ///
    /// As for [`reserves`](Self::reserves).
    pub fn chart(&self) -> Result<Chart> {
        Ok(self.reserves()?.chart().axes("years since issue", "reserve"))
    }
}
