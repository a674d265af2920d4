//! Death benefits that depend on the reserve.

use super::PricedPolicy;
use super::principles::premium_where;
use super::reserve::PolicyFlows;
use crate::contract::{Frequency, Policy};
use crate::error::{Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Label, Quantity, Schedule};
use crate::valuation::Life;
use std::sync::Arc;

type Rule = dyn Fn(&Quantity, &Quantity, &Quantity) -> Quantity + Send + Sync;

/// What is paid on death, as a function of the reserve. Until it is said to be paid
/// [`at_death`](Self::at_death), it is paid at the end of the year and goes by the reserve then.
#[derive(Clone)]
#[must_use]
pub struct DeathBenefit {
    rule: Arc<Rule>,
    is_at_death: bool,
}

impl DeathBenefit {
    /// Any function of the time of payment, the policy's own death benefit and the reserve.
    pub fn new(
        rule: impl Fn(&Quantity, &Quantity, &Quantity) -> Quantity + Send + Sync + 'static,
    ) -> Self {
        Self { rule: Arc::new(rule), is_at_death: false }
    }

    /// The policy's own death benefit and this multiple of the reserve.
    pub fn plus_reserve(multiple: impl Into<Quantity>) -> Self {
        let multiple = multiple.into();
        Self::new(move |_, sum, reserve| sum + &multiple * reserve)
    }

    /// The greater of the policy's own death benefit and the reserve.
    pub fn at_least_reserve() -> Self {
        Self::new(|_, sum, reserve| sum.max(reserve))
    }

    /// It is paid at the moment of death, and goes by the reserve at that moment.
    pub fn at_death(self) -> Self {
        Self { is_at_death: true, ..self }
    }
}

/// A policy whose death benefit depends on its reserve, with its premium.
///
/// ```
/// use lifesheet::prelude::*;
///
/// // If the reserve is all that is paid on death, the policy is a savings account.
/// let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(40)?;
/// let benefit = DeathBenefit::plus_reserve(1).at_death();
/// let fund = life.price_linked(pure_endowment(2) * 1000, benefit)?;
/// assert!((fund.premium().value() - 1000.0 / (1.05 + 1.05 * 1.05)).abs() < 1e-8);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct LinkedPolicy {
    flows: Arc<PolicyFlows>,
    benefit: DeathBenefit,
}

impl Life {
    /// Finds the premium at which the reserve starts from 0, when the death benefit depends on that
    /// reserve. With expenses, these are the gross premium and the gross reserve.
    ///
    /// # Errors
    ///
    /// If [`price`](Self::price) refuses the policy; if it has a guarantee, or no term that ends
    /// while some are alive; if the rule and the death benefit are paid at different times; if a
    /// rule for the end of the year has a term that is not whole; or if no premium is found.
    pub fn price_linked(
        &self,
        policy: impl Into<Policy>,
        benefit: DeathBenefit,
    ) -> Result<LinkedPolicy> {
        let plain = self.exact().price(policy)?;
        check(&plain.gross().0, &benefit)?;
        let at = |premium: &Quantity| LinkedPolicy::of(&plain, premium, &benefit);
        let name = if plain.gross.is_some() { "G" } else { "P" };
        let premium = premium_where(name, &plain.gross_premium(), |premium| {
            at(premium)?.value_at(&0.into())
        })?;
        at(&premium.labelled(Label::new(name, "premium a year").format(plain.format())))
    }
}

fn check(flows: &PolicyFlows, benefit: &DeathBenefit) -> Result<()> {
    let (end, horizon) = (flows.end(), flows.life.horizon::<f64>().unwrap_or(f64::INFINITY));
    ensure!(
        end < horizon && flows.life.survival(&end) > 0.0,
        "a death benefit that depends on the reserve needs a term that ends while some are alive"
    );
    ensure!(
        flows.streams().all(|stream| stream.guarantee.is_none()),
        "a death benefit that depends on the reserve cannot go with a guaranteed annuity"
    );
    let timing = if benefit.is_at_death { Frequency::Continuous } else { Frequency::YEARLY };
    ensure!(
        flows.streams().all(|stream| !stream.event.on_death() || stream.frequency == timing),
        "the death benefit and its rule must both be paid `at_death`, or both at the end of the \
         year"
    );
    ensure!(
        benefit.is_at_death || (end - end.round()).abs() < SAME_TIME,
        "the term is {end}; a benefit at the end of the year that depends on the reserve needs \
         whole years"
    );
    Ok(())
}

impl LinkedPolicy {
    fn of(plain: &PricedPolicy, premium: &Quantity, benefit: &DeathBenefit) -> Result<Self> {
        let flows = PolicyFlows { name: "reserve", ..plain.flows_at(premium.clone())? };
        Ok(Self { flows: Arc::new(flows), benefit: benefit.clone() })
    }

    /// The premium for a year.
    pub fn premium(&self) -> Quantity {
        self.flows.premium.clone()
    }

    /// The reserve for a survivor at a duration, whole or not, just before any payment then due.
    ///
    /// # Errors
    ///
    /// If the duration is negative or past the end of the cover, or the rule gives no finite
    /// reserve or none that can be solved accurately.
    pub fn reserve(&self, duration: impl Into<Quantity>) -> Result<Quantity> {
        let duration = duration.into();
        self.flows.check_duration(&duration)?;
        let method = if self.benefit.is_at_death { "Thiele's equation" } else { "recursion" };
        self.flows.by_method(self.value_at(&duration)?, &duration, method).finite()
    }

    /// The `reserve` at each anniversary, by `duration`.
    ///
    /// # Errors
    ///
    /// If Thiele's equation cannot be solved accurately, or a year's payments cannot be valued.
    pub fn reserves(&self) -> Result<Schedule> {
        let years = self.flows.anniversaries();
        let mut reserves =
            if self.benefit.is_at_death { self.by_thiele(&years)? } else { self.by_recursion()? };
        reserves[0] = 0.into();
        let schedule = Schedule::new("Reserve by duration").column("duration", &years);
        Ok(schedule.column_as("reserve", self.flows.format, reserves.into_iter().take(years.len())))
    }

    fn value_at(&self, time: &Quantity) -> Result<Quantity> {
        if self.benefit.is_at_death {
            return Ok(self.by_thiele(std::slice::from_ref(time))?.remove(0));
        }
        let (flows, life) = (&self.flows, &self.flows.life);
        let reserves = self.by_recursion()?;
        let next = (time.value() - SAME_TIME).ceil().max(0.0);
        let (closing, end) = (&reserves[next as usize], Quantity::from(next));
        if next - time.value() < SAME_TIME {
            return Ok(closing.clone().shaped_by(time));
        }
        let dying = 1 - life.survival(&end) / life.survival(time);
        let later = &dying * self.added_on_death(next - 1.0, closing)? + (1 - &dying) * closing;
        let rest = life.value_at(time, flows.net_outgo().before(&end))?;
        Ok((rest + life.interest.discount_between(time, &end) * later).shaped_by(time))
    }

    /// What the rule adds to the policy's own benefit, for a death in the year after time k.
    fn added_on_death(&self, k: f64, closing: &Quantity) -> Result<Quantity> {
        let (_, sum) = self.flows.life.year_of(&self.flows.benefits.separated(), k)?;
        Ok((self.benefit.rule)(&(k + 1.0).into(), &sum, closing) - sum)
    }

    fn by_recursion(&self) -> Result<Vec<Quantity>> {
        let years = self.flows.first_years(self.flows.end().round() as usize)?;
        let mut reserves = vec![self.flows.closing(&years.len().into())?];
        for (k, mut year) in years.into_iter().enumerate().rev() {
            let closing = &reserves[reserves.len() - 1];
            year.death_benefit += self.added_on_death(k as f64, closing)?;
            reserves.push(year.opening(closing));
        }
        reserves.reverse();
        Ok(reserves)
    }

    fn by_thiele(&self, times: &[Quantity]) -> Result<Vec<Quantity>> {
        let (flows, life) = (&self.flows, &self.flows.life);
        let rule = &self.benefit.rule;
        let end = flows.end();
        let outgo = flows.net_outgo().separated();
        let stops = times.iter().map(|time| time.value().min(end));
        // The expenses of a claim come on top of whatever the rule gives.
        let on_death = |time: f64, outgo: f64, reserve: f64| {
            let settlement = life.paid_on_death(&flows.expenses, time);
            rule(&time.into(), &(outgo - settlement).into(), &reserve.into()).value() + settlement
        };
        let stops: Vec<f64> = stops.chain([end]).collect();
        let reserves = life.thiele(&outgo, &stops, life.expected(&outgo, &end)?, &on_death)?;
        let [time, sum, reserve] = [end / 2.0, 1.0, 1.0].map(Quantity::literal);
        let sources =
            [flows.sources()?, vec![rule(&time, &sum, &reserve)], times.to_vec()].concat();
        let figure = |reserve: &f64| {
            Quantity::figure(*reserve, "solving Thiele's equation", sources.clone())
        };
        Ok(reserves[..times.len()].iter().map(figure).collect())
    }
}
