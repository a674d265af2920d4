//! Net reserves that allow for the cost of acquisition.

use super::reserve::PolicyFlows;
use super::{PricedPolicy, Valuation};
use crate::contract::annuity_due;
use crate::error::{Result, ensure};
use crate::quantity::{Label, Quantity};

impl PricedPolicy {
    /// Zillmer's reserves: the net ones, less what is still unrecovered of this amount spent at
    /// issue.
    ///
    /// # Errors
    ///
    /// If the amount is negative or not finite.
    pub fn zillmer(&self, acquisition: impl Into<Quantity>) -> Result<Valuation> {
        let (net, amount) = (&self.net.0, acquisition.into().finite()?);
        ensure!(
            amount.value() >= 0.0,
            "the acquisition expense is {}; it must be 0 or more",
            amount.value()
        );
        let premium = &net.premium + &amount / self.life().value(&net.premiums)?;
        Ok(Valuation::from(PolicyFlows {
            expenses: annuity_due().term(1) * amount,
            premium: premium
                .labelled(Label::new("P_Z", "Zillmer premium a year").format(net.format)),
            name: "Zillmer reserve",
            ..(**net).clone()
        }))
    }

    /// The most that Zillmer's method can spread before the reserve after one year is negative.
    ///
    /// # Errors
    ///
    /// If the policy cannot be in force after one year, or no premium is paid from then on.
    pub fn zillmer_limit(&self) -> Result<Quantity> {
        let net = &self.net.0;
        let limit = (self.renewal_premium()? - &net.premium) * self.life().value(&net.premiums)?;
        Ok(limit
            .labelled(Label::new("alpha_max", "greatest acquisition expense").format(net.format)))
    }

    /// The full preliminary term reserves: the first year pays only for its own cover, and the rest
    /// is valued as a new policy. Their premium is that of the later years.
    ///
    /// # Errors
    ///
    /// If the policy cannot be in force after one year, or no premium is paid in the first year or
    /// none after it.
    pub fn full_preliminary_term(&self) -> Result<Valuation> {
        let (net, life, one) = (&self.net.0, self.life(), Quantity::from(1));
        let (renewal, first_year) = (self.renewal_premium()?, net.premiums.before(&one));
        let paid = life.value_if_any(&first_year)?;
        ensure!(
            paid.value() > 0.0,
            "no premium is paid in the first year, so it cannot pay for its own cover"
        );
        let first = life.value_if_any(&life.past(&net.benefits, &one)?)? / paid;
        Ok(Valuation::from(PolicyFlows {
            expenses: first_year * (&renewal - first),
            premium: renewal
                .labelled(Label::new("beta", "renewal net premium a year").format(net.format)),
            name: "full preliminary term reserve",
            ..(**net).clone()
        }))
    }

    /// The net premium of the same benefits, bought a year later.
    fn renewal_premium(&self) -> Result<Quantity> {
        let net = &self.net.0;
        net.check_duration(&1.into())?;
        let annuity = self.life().value_at(1, &net.premiums)?;
        ensure!(
            annuity.value() > 0.0,
            "no premium is paid after the first year, so none can recover an expense"
        );
        Ok(self.life().value_at(1, &net.benefits)? / annuity)
    }
}
