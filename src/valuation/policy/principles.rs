//! Premiums that allow for the risk, and not only for its mean.

use super::PricedPolicy;
use crate::error::{Error, Result, ensure};
use crate::numeric::root;
use crate::quantity::{Label, Quantity};

/// A premium that is this many doublings from the first guess is taken not to exist.
const MOST_DOUBLINGS: i32 = 40;

/// The premium at which `shortfall`, which falls as the premium rises, is 0.
pub(super) fn premium_where(
    name: &str,
    guess: &Quantity,
    shortfall: impl Fn(&Quantity) -> Result<Quantity>,
) -> Result<Quantity> {
    let at = |premium: f64| Ok(shortfall(&premium.into())?.finite()?.value());
    let (start, first) = (guess.value(), at(guess.value())?);
    let step = (if start == 0.0 { 1.0 } else { start.abs() / 2.0 }).copysign(first);
    let (mut near, mut at_near) = (start, first);
    for doublings in 0..MOST_DOUBLINGS {
        let far = start + step * 2f64.powi(doublings);
        let at_far: f64 = at(far)?;
        if at_near * at_far <= 0.0 {
            // Most of these equations are linear, and the secant then needs no second step.
            let secant = if at_near == 0.0 {
                near
            } else {
                near + (far - near) * at_near / (at_near - at_far)
            };
            let is_met = at(secant)?.abs() <= 1e-12 * (at_near - at_far).abs();
            return Quantity::root(
                name,
                if is_met { secant } else { root(at, near, far)? },
                &shortfall,
            );
        }
        (near, at_near) = (far, at_far);
    }
    Err(Error::unsolved(format!("no premium from {start} to {near:e} meets the condition")))
}

fn checked_chance(probability: impl Into<Quantity>) -> Result<Quantity> {
    let probability = probability.into();
    let chance = probability.value();
    ensure!(
        chance > 0.0 && chance < 1.0,
        "the probability of a loss is {chance}; it must lie between 0 and 1"
    );
    Ok(probability)
}

impl PricedPolicy {
    /// The premium at which an insurer with exponential utility, and this risk aversion a, is
    /// indifferent to the policy: E\[e^(aL)\] = 1.
    ///
    /// # Errors
    ///
    /// If the risk aversion is not a finite number above 0, the expected utility does not converge,
    /// or no premium meets the condition.
    pub fn utility_premium(&self, aversion: impl Into<Quantity>) -> Result<Quantity> {
        let aversion = aversion.into();
        self.premium_at("exponential utility premium", |policy| {
            policy.loss()?.certainty_equivalent(&aversion)
        })
    }

    /// The least premium at which one policy makes a loss with at most this probability.
    ///
    /// # Errors
    ///
    /// If the probability is not strictly between 0 and 1, or no premium meets the condition.
    pub fn percentile_premium(&self, probability_of_loss: impl Into<Quantity>) -> Result<Quantity> {
        let level = 1 - checked_chance(probability_of_loss)?;
        self.premium_at("percentile premium", |policy| policy.loss()?.percentile(&level))
    }

    /// The premium at which so many independent policies together make a loss with this
    /// probability, by the normal approximation.
    ///
    /// # Errors
    ///
    /// If the probability is not strictly between 0 and 1, there is less than one policy, the loss
    /// has no finite variance, or no premium meets the condition.
    pub fn portfolio_premium(
        &self,
        policies: impl Into<Quantity>,
        probability_of_loss: impl Into<Quantity>,
    ) -> Result<Quantity> {
        let (policies, z) =
            (policies.into(), (1 - checked_chance(probability_of_loss)?).normal_quantile());
        ensure!(
            policies.value() >= 1.0,
            "the number of policies is {}; it must be 1 or more",
            policies.value()
        );
        self.premium_at("portfolio percentile premium, by the normal approximation", |policy| {
            let loss = policy.loss()?;
            Ok(loss.mean()? + &z * (loss.variance()? / &policies).sqrt())
        })
    }

    pub(super) fn premium_at(
        &self,
        meaning: &str,
        shortfall: impl Fn(&PricedPolicy) -> Result<Quantity>,
    ) -> Result<Quantity> {
        let premium = premium_where("G", &self.gross_premium(), |premium| {
            shortfall(&self.charging(premium)?)
        })?;
        Ok(premium.labelled(Label::new("G", meaning).format(self.format())))
    }
}
