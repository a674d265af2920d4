//! The time at which survival reaches a level.

use super::Lifetime;
use crate::error::{Error, Result};
use crate::numeric::root;

impl Lifetime {
    /// The first time at which survival has fallen to this level.
    pub(crate) fn time_at_survival(&self, level: f64) -> Result<f64> {
        let mut ends = (0..70).map(|doublings| 2f64.powi(doublings));
        let end = ends.find(|time| self.survival(time) <= level);
        let end = end.ok_or_else(|| {
            Error::unsolved(format!("the probability of survival never falls to {level}"))
        })?;
        // Where survival is level, the earliest time is wanted, so being at the level counts as
        // past it.
        let gap = |time: f64| {
            let gap = self.survival(&time) - level;
            Ok(if gap == 0.0 { -1e-300 } else { gap })
        };
        root(gap, 0.0, end)
    }
}
