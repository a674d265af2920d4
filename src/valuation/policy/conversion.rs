//! What a reserve can be turned into: cash, a paid-up policy, extended term cover, or a tontine's
//! raise.

use super::{PricedPolicy, Valuation};
use crate::contract::pure_endowment;
use crate::error::{Error, Result, ensure};
use crate::quantity::{Label, Quantity, Symbol, solve};
use crate::survival::Lifetime;
use serde::{Deserialize, Serialize};

/// Term cover for the full sum assured, bought with a policy's cash value.
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ExtendedTerm {
    /// How long the cover lasts, from the conversion.
    pub years: Quantity,
    /// What any cash left over buys for a survivor at the end of the original term.
    pub pure_endowment: Quantity,
}

impl Valuation {
    /// The reserve at a duration less a charge, or 0 if the charge is greater.
    ///
    /// # Errors
    ///
    /// If the charge is negative or not finite, or as [`reserve`](Self::reserve).
    pub fn surrender_value(
        &self,
        duration: impl Into<Quantity>,
        charge: impl Into<Quantity>,
    ) -> Result<Quantity> {
        let (duration, charge) = (duration.into(), not_negative("the surrender charge", charge)?);
        let symbol = Symbol::words("CV").left_sub(&Symbol::number(duration.value()));
        let label = Label::new(symbol, "surrender value").format(self.0.format);
        Ok((self.reserve(duration)? - charge).max(0).labelled(label))
    }
}

fn not_negative(what: &str, amount: impl Into<Quantity>) -> Result<Quantity> {
    let amount = amount.into().finite()?;
    ensure!(amount.value() >= 0.0, "{what} is {}; it must be 0 or more", amount.value());
    Ok(amount)
}

impl PricedPolicy {
    /// The sum assured of the same benefits with no more premiums, bought at a duration with an
    /// amount of cash as their net single premium.
    ///
    /// ```
    /// use lifesheet::prelude::*;
    ///
    /// let life = Basis::new(LifeTable::gerber(), Interest::effective(0.05)?).life(35)?;
    /// let policy = life.price(endowment(20) * 1000)?;
    /// assert_eq!(format!("{:.2}", policy.paid_up(5, policy.reserve(5)?)?.value()), "337.84");
    /// # Ok::<(), lifesheet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the cash is negative or not finite, the policy cannot be in force at the duration, or no
    /// benefit is left to buy.
    pub fn paid_up(
        &self,
        duration: impl Into<Quantity>,
        cash: impl Into<Quantity>,
    ) -> Result<Quantity> {
        let (duration, cash) = (duration.into(), not_negative("the cash value", cash)?);
        self.net.0.check_duration(&duration)?;
        let cost = self.life().value_at(&duration, &self.terms.policy.benefits)?;
        ensure!(cost.value() > 0.0, "no benefit is left to buy at duration {}", duration.value());
        let symbol = Symbol::new("W").left_sub(&Symbol::number(duration.value()));
        let label = Label::new(symbol, "paid-up sum assured").format(self.format());
        Ok((self.terms.policy.sum() * cash / cost).labelled(label))
    }

    /// How long an amount of cash keeps the death benefits in force from a duration, with no more
    /// premiums.
    ///
    /// # Errors
    ///
    /// If the cash is negative or not finite, the policy cannot be in force at the duration or has
    /// no death benefit, the cash buys the cover for life, or no term is found that costs just the
    /// cash.
    pub fn extended_term(
        &self,
        duration: impl Into<Quantity>,
        cash: impl Into<Quantity>,
    ) -> Result<ExtendedTerm> {
        let duration = duration.into();
        let cash = not_negative("the cash value", cash)?;
        let life = self.life();
        self.net.0.check_duration(&duration)?;
        let mut cover = self.terms.policy.benefits.separated();
        cover.streams.retain(|stream| stream.event.on_death());
        ensure!(!cover.streams.is_empty(), "the policy has no death benefit to extend");
        let whole = life.value_at(&duration, &cover)?;
        let end = cover.end().or(life.horizon());
        let left_over = &cash - &whole;
        let (years, on_survival) = if left_over.value() < -1e-12 * whole.value() {
            let longest = end.map_or(1000.0, |end| end.value() - duration.value());
            let cost =
                |years: &Quantity| life.value_at(&duration, cover.before(&(&duration + years)));
            (
                solve("s", 0.0..=longest, |years| Ok(cost(years)? - &cash))?,
                Quantity::from(0).shaped_by(&left_over),
            )
        } else {
            let survivable = cover.end().filter(|end| life.survival(&end.value()) > 0.0);
            let end = survivable.ok_or_else(|| {
                Error::invalid(format!(
                    "{} buys the cover for life, so the policy is paid up",
                    cash.value()
                ))
            })?;
            let years = (&end - &duration).shaped_by(&left_over);
            (years, left_over.max(0) / life.value_at(&duration, pure_endowment(end))?)
        };
        Ok(ExtendedTerm {
            years: years.labelled(Label::new("s", "years of extended term cover")),
            pure_endowment: on_survival
                .labelled(Label::new("E", "sum on survival").format(self.format())),
        })
    }
}

impl Lifetime {
    /// The yearly rate paid to each survivor of a tontine at a time, if so many of its members are
    /// then alive. All started with this lifetime and a rate of 1, and share their gains and losses
    /// from mortality (Gerber, section 6.11).
    ///
    /// # Errors
    ///
    /// If the number alive is not from 1 to the number of members, or the time is negative or not
    /// finite.
    pub fn tontine_rate(
        &self,
        members: impl Into<Quantity>,
        alive: impl Into<Quantity>,
        time: impl Into<Quantity>,
    ) -> Result<Quantity> {
        let (members, alive) = (members.into(), alive.into());
        let (n, k) = (members.value(), alive.value());
        ensure!(
            (1.0..=n).contains(&k),
            "{k} of {n} members are alive; it must be from 1 to all of them"
        );
        (members / alive * self.p(time)?)
            .labelled(Label::new("r", "rate of the tontine annuity"))
            .finite()
    }
}
