//! The net premium of a policy by equivalence, and its prospective reserves.

use super::Life;
use crate::contract::{Contract, Policy};
use crate::error::{Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Format, Label, Quantity, Real, Schedule, Symbol, traced};
use std::sync::Arc;

/// A schedule of reserves for life stops when fewer than this part of the lives are left.
const LAST_SURVIVORS: f64 = 1e-12;
const MOST_YEARS: u32 = 150;

/// A policy on a life, with its premium.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(40)?;
/// let policy = life.price(Policy::new(endowment(20) * 100_000))?;
/// assert_eq!(policy.net_premium().to_string(), "P = 2,934.27");
/// assert_eq!(policy.reserve(20)?.value(), 100_000.0);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct PricedPolicy(Arc<Priced>);

struct Priced {
    life: Life,
    benefits: Contract,
    /// What is paid for a premium of 1 a year.
    premiums: Contract,
    single_premium: Quantity,
    net_premium: Quantity,
    format: Format,
}

impl Life {
    /// Finds the level net premium at which the premiums are worth as much as the benefits.
    pub fn price(&self, policy: impl Into<Policy>) -> Result<PricedPolicy> {
        let policy = policy.into();
        let (premiums, benefits) = (policy.premium_pattern()?, policy.benefits);
        let is_money = benefits.streams.iter().any(|stream| stream.amount.value().abs() >= 100.0);
        let format = if is_money { Format::Money } else { Format::General };
        let (single_premium, annuity) = (self.value(&benefits)?, self.value(&premiums)?);
        ensure!(annuity.value() > 0.0, "no premium is ever paid, so none can meet the benefits");
        let label = Label::new("P", "net premium a year").format(format);
        let net_premium = (&single_premium / annuity).labelled(label);
        Ok(PricedPolicy(Arc::new(Priced {
            life: self.clone(),
            benefits,
            premiums,
            single_premium,
            net_premium,
            format,
        })))
    }
}

impl PricedPolicy {
    /// The net single premium: the expected present value of the benefits at issue.
    pub fn single_premium(&self) -> Quantity {
        self.0.single_premium.clone()
    }

    /// The net premium for a year, however many parts it is paid in.
    pub fn net_premium(&self) -> Quantity {
        self.0.net_premium.clone()
    }

    /// The net reserve for a survivor at a duration, whole or not, just before any premium,
    /// annuity payment or maturity benefit then due.
    pub fn reserve(&self, duration: impl Into<Quantity>) -> Result<Quantity> {
        let (policy, duration) = (&self.0, duration.into());
        duration.check_years("the duration")?;
        if let Some(end) = policy.benefits.end().map(|end| end.value()) {
            let years = duration.value();
            ensure!(
                years <= end + SAME_TIME,
                "the duration is {years}, which is past the end of the cover at {end}"
            );
        }
        policy.life.check_alive_at(&duration)?;
        traced!(|R, policy| policy.reserve(&R::of(&duration)))
    }

    /// The net reserve at each policy anniversary.
    pub fn reserves(&self) -> Result<Schedule> {
        let end = self.0.benefits.end().map_or(f64::INFINITY, |end| end.value());
        let in_force = |year: &u32| {
            let year = f64::from(*year);
            year <= end + SAME_TIME && self.0.life.survival(&year) > LAST_SURVIVORS
        };
        let years: Vec<Quantity> =
            (0..=MOST_YEARS).take_while(in_force).map(|year| Quantity::literal(year.into())).collect();
        let reserves = years.iter().map(|year| self.reserve(year)).collect::<Result<Vec<_>>>()?;
        Ok(Schedule::new("Net reserve by duration").column("duration", years).column_as(
            "reserve",
            self.0.format,
            reserves,
        ))
    }

    /// The life that is insured.
    pub fn life(&self) -> &Life {
        &self.0.life
    }
}

impl Priced {
    fn reserve<R: Real>(&self, duration: &R) -> Result<R> {
        let benefits = self.life.expected(&self.benefits, duration)?;
        let premiums = R::of(&self.net_premium) * self.life.expected(&self.premiums, duration)?;
        // At issue the two are equal by the choice of premium, and their difference is only rounding.
        let reserve = if duration.is_always_zero() { R::from(0.0) } else { benefits - premiums };
        let symbol = || Symbol::new("V").left_sub(&Symbol::number(duration.value()));
        Ok(reserve.step(|| Label::new(symbol(), "net reserve").format(self.format)))
    }
}
