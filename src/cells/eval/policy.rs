//! What every kind of policy in a cell can be asked.

use crate::error::{Result, ensure};
use crate::quantity::{Quantity, Schedule};
use crate::valuation::{LinkedPolicy, PresentValue, PricedPolicy, StatePolicy, Valuation};

/// A premium, and reserves against it.
pub(crate) trait AnyPolicy {
    fn premium(&self) -> Quantity;

    /// `state` is for a policy on states, which needs one.
    fn reserve_in(&self, state: Option<&str>, duration: Quantity) -> Result<Quantity>;

    fn reserve_grid(&self) -> Result<Schedule>;

    /// Whether it is sold at a premium that its reserves take no account of.
    fn ignores_premium_charged(&self) -> bool {
        false
    }

    /// The payments behind its reserves, if they are contracts on one lifetime.
    fn valuation(&self) -> Option<Valuation> {
        None
    }

    /// The insurer's loss, if it has one as a random variable.
    fn future_loss(&self, _duration: Quantity) -> Option<Result<PresentValue>> {
        None
    }
}

fn refuse_state(state: Option<&str>) -> Result<()> {
    ensure!(state.is_none(), "`state` needs a `state_policy`");
    Ok(())
}

impl AnyPolicy for PricedPolicy {
    fn premium(&self) -> Quantity {
        self.net_premium()
    }

    fn ignores_premium_charged(&self) -> bool {
        self.has_given_premium()
    }

    fn reserve_in(&self, state: Option<&str>, duration: Quantity) -> Result<Quantity> {
        refuse_state(state)?;
        self.reserve(duration)
    }

    fn reserve_grid(&self) -> Result<Schedule> {
        self.reserves()
    }

    fn valuation(&self) -> Option<Valuation> {
        Some(self.net())
    }

    fn future_loss(&self, duration: Quantity) -> Option<Result<PresentValue>> {
        Some(self.loss_at(duration))
    }
}

impl AnyPolicy for Valuation {
    fn premium(&self) -> Quantity {
        Valuation::premium(self)
    }

    fn reserve_in(&self, state: Option<&str>, duration: Quantity) -> Result<Quantity> {
        refuse_state(state)?;
        self.reserve(duration)
    }

    fn reserve_grid(&self) -> Result<Schedule> {
        self.reserves()
    }

    fn valuation(&self) -> Option<Valuation> {
        Some(self.clone())
    }

    fn future_loss(&self, duration: Quantity) -> Option<Result<PresentValue>> {
        Some(self.loss_at(duration))
    }
}

impl AnyPolicy for LinkedPolicy {
    fn premium(&self) -> Quantity {
        LinkedPolicy::premium(self)
    }

    fn reserve_in(&self, state: Option<&str>, duration: Quantity) -> Result<Quantity> {
        refuse_state(state)?;
        self.reserve(duration)
    }

    fn reserve_grid(&self) -> Result<Schedule> {
        self.reserves()
    }
}

impl AnyPolicy for StatePolicy {
    fn premium(&self) -> Quantity {
        StatePolicy::premium(self)
    }

    fn reserve_in(&self, state: Option<&str>, duration: Quantity) -> Result<Quantity> {
        match state {
            Some(state) => self.reserve(state, duration),
            None => Err(crate::Error::invalid("`state` is missing")),
        }
    }

    fn reserve_grid(&self) -> Result<Schedule> {
        self.reserves()
    }
}
