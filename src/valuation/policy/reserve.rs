//! Reserves: prospective, retrospective and interpolated, and the loss whose mean they are.

use super::format_for;
use crate::contract::{Contract, Pattern, Policy, Stream, pure_endowment};
use crate::error::{Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Format, Label, Quantity, Real, Schedule, Symbol, traced};
use crate::valuation::{Balance, ExpenseValues, Life, PresentValue};
use std::sync::Arc;

/// A schedule for life stops when fewer than this part of the lives are left, or after so many
/// years.
const LAST_SURVIVORS: f64 = 1e-12;
const MOST_YEARS: u32 = 150;

/// What a policy pays out, set against a premium: the source of one kind of reserve.
///
/// A priced policy has several: [`net`](super::PricedPolicy::net),
/// [`gross`](super::PricedPolicy::gross), [`zillmer`](super::PricedPolicy::zillmer) and
/// [`full_preliminary_term`](super::PricedPolicy::full_preliminary_term).
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(40)?;
/// let net = life.price(endowment(20) * 100_000)?.net();
/// assert!((net.reserve(7.5)? - net.retrospective(7.5)?).value().abs() < 1e-8);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Valuation(pub(super) Arc<PolicyFlows>);

#[derive(Clone)]
pub(super) struct PolicyFlows {
    pub(super) life: Life,
    pub(super) benefits: Contract,
    pub(super) expenses: Contract,
    /// What is paid for a premium of 1 a year.
    pub(super) premiums: Contract,
    pub(super) premium: Quantity,
    /// Whether the premium was found by equivalence.
    pub(super) is_balanced: bool,
    pub(super) is_floored: bool,
    pub(super) name: &'static str,
    pub(super) format: Format,
}

impl From<PolicyFlows> for Valuation {
    fn from(flows: PolicyFlows) -> Self {
        Self(Arc::new(flows))
    }
}

impl Life {
    /// Sets benefits against premiums whose amounts are both given.
    ///
    /// # Errors
    ///
    /// If either contract is not valid, or the premiums outlast the cover.
    pub fn valuation(
        &self,
        benefits: impl Into<Contract>,
        premiums: impl Into<Contract>,
    ) -> Result<Valuation> {
        let (benefits, premiums) = (benefits.into(), premiums.into());
        benefits.check().and(premiums.check())?;
        let policy = Policy::new(&benefits).premiums(&premiums);
        drop(policy.premium_pattern()?);
        Ok(Valuation::from(PolicyFlows {
            life: self.clone(),
            benefits,
            expenses: Contract::NOTHING,
            premiums,
            premium: 1.into(),
            is_balanced: false,
            is_floored: false,
            name: "reserve",
            format: format_for(policy.sum().value()),
        }))
    }

    /// The payments that a reserve at `time` no longer counts. A guarantee that has started cannot
    /// be cut there, as it goes on for the dead: it stays, less what a survivor is then still owed.
    pub(super) fn past(&self, contract: &Contract, time: &Quantity) -> Result<Contract> {
        let streams = contract.elementary().into_owned().streams;
        let (certain, contingent): (Vec<_>, Vec<_>) =
            streams.into_iter().partition(|stream| stream.is_certain);
        let (past, mut certain) =
            (Contract { streams: contingent }.before(time), Contract { streams: certain });
        certain.streams.retain(|stream| stream.defer.value() < time.value() - SAME_TIME);
        let past = contract
            .streams
            .iter()
            .filter(|stream| stream.guarantee.is_some())
            .fold(past, |past, stream| {
                past * Quantity::from(1).shaped_by(&stream.defer).shaped_by(time)
            });
        if certain.streams.is_empty() || self.survival(&time.value()) == 0.0 {
            return Ok(past + certain);
        }
        Ok(past - pure_endowment(time) * self.value_at(time, &certain)? + certain)
    }
}

impl Valuation {
    /// The yearly premium that the reserves count on.
    pub fn premium(&self) -> Quantity {
        self.0.premium.clone()
    }

    /// The prospective reserve for a survivor at a duration, whole or not, just before any payment
    /// then due. It may be negative.
    ///
    /// # Errors
    ///
    /// If the duration is negative or past the end of the cover, or nobody is alive by then.
    pub fn reserve(&self, duration: impl Into<Quantity>) -> Result<Quantity> {
        let duration = duration.into();
        self.0.check_duration(&duration)?;
        self.reserve_in_force(duration)
    }

    /// The reserve at a duration at which the policy is known to be in force.
    fn reserve_in_force(&self, duration: Quantity) -> Result<Quantity> {
        let flows = &self.0;
        traced!(|R, flows| {
            let duration = R::of(&duration);
            Ok(flows.shown(flows.prospective(&duration)?, duration.value()))
        })
    }

    /// The same with 0 in place of each negative reserve that it reports, or holds in a profit
    /// test.
    #[must_use]
    pub fn floored(&self) -> Self {
        PolicyFlows { is_floored: true, ..(*self.0).clone() }.into()
    }

    /// The `reserve` at each anniversary, by `duration`.
    ///
    /// # Errors
    ///
    /// If the payments of some year cannot be valued, as when a sum or an integral does not
    /// converge.
    pub fn reserves(&self) -> Result<Schedule> {
        let (years, (first, rest)) = (self.0.anniversaries(), self.0.name.split_at(1));
        let schedule = Schedule::new(&format!("{}{rest} by duration", first.to_uppercase()));
        let schedule = self
            .0
            .life
            .note_on_states(1.0)
            .iter()
            .fold(schedule, |schedule, note| schedule.note(note));
        Ok(schedule.column("duration", &years).column_as(
            "reserve",
            self.0.format,
            self.at_each(&years)?,
        ))
    }

    /// The premiums so far, less the benefits and expenses so far, with interest and shared among
    /// the survivors. It is the prospective reserve if the premium was found by equivalence.
    ///
    /// # Errors
    ///
    /// If the duration is negative or past the end of the cover, or nobody is alive by then.
    pub fn retrospective(&self, duration: impl Into<Quantity>) -> Result<Quantity> {
        let (flows, duration) = (&self.0, duration.into());
        flows.check_duration(&duration)?;
        let so_far =
            |contract: &Contract| flows.life.value_if_any(&flows.life.past(contract, &duration)?);
        let fund = &flows.premium * so_far(&flows.premiums)?
            - so_far(&flows.benefits)?
            - so_far(&flows.expenses)?;
        let reserve = fund / flows.life.value(pure_endowment(&duration))?;
        Ok(flows.by_method(reserve, &duration, "retrospective"))
    }

    /// The practical rule between anniversaries: a straight line from the reserve just after the
    /// year's premium to the reserve at its end.
    ///
    /// # Errors
    ///
    /// As for [`reserve`](Self::reserve), and unless premiums and annuities are yearly.
    pub fn interpolated(&self, duration: impl Into<Quantity>) -> Result<Quantity> {
        let (flows, duration) = (&self.0, duration.into());
        flows.check_duration(&duration)?;
        ensure!(
            flows.is_yearly_on_survival(),
            "the rule of interpolation needs yearly premiums and annuities; `reserve` is exact for any"
        );
        let (year, net) = (duration.floor().shaped_by(&duration), flows.net_outgo());
        if year.value() == duration.value() {
            return Ok(self.reserve(&duration)?.shaped_by(&duration));
        }
        let (part, paid_out) =
            (&duration - &year, flows.life.year_of(&net.separated(), year.value())?.0);
        let opening = flows.prospective(&year)? - flows.shaped(paid_out);
        let reserve = (1 - &part) * opening + part * flows.closing(&(year + 1))?;
        Ok(flows.by_method(reserve, &duration, "linear interpolation"))
    }

    /// The value of what is still to be paid out, less that of the premiums to come, for a survivor
    /// at a duration. Its mean is the reserve.
    ///
    /// # Errors
    ///
    /// If the duration is negative or past the end of the cover, or nobody is alive by then.
    pub fn loss_at(&self, duration: impl Into<Quantity>) -> Result<PresentValue> {
        let duration = duration.into();
        self.0.check_duration(&duration)?;
        self.0.life.random_value(duration, self.0.net_outgo(), true)
    }

    /// The reserves at [anniversaries](PolicyFlows::anniversaries) 0, 1, 2 and so on, in a time
    /// that is linear in their number.
    pub(super) fn at_each(&self, years: &[Quantity]) -> Result<Vec<Quantity>> {
        let flows = &self.0;
        if flows.has_short_formulas() {
            return years.iter().map(|year| self.reserve_in_force(year.clone())).collect();
        }
        let reserves = flows.recursion(&flows.years()?)?;
        Ok(reserves
            .into_iter()
            .take(years.len())
            .map(|reserve| flows.at_least_floor(reserve))
            .collect())
    }
}

impl PolicyFlows {
    pub(super) fn net_outgo(&self) -> Contract {
        &self.benefits + &self.expenses - &self.premiums * &self.premium
    }

    pub(super) fn streams(&self) -> impl Iterator<Item = &Stream> {
        [&self.benefits, &self.expenses, &self.premiums]
            .into_iter()
            .flat_map(|contract| &contract.streams)
    }

    /// The end of the cover; infinite if it is for life.
    pub(super) fn end(&self) -> f64 {
        self.benefits
            .streams
            .iter()
            .map(|stream| stream.end().unwrap_or(f64::INFINITY))
            .fold(0.0, f64::max)
    }

    pub(super) fn check_duration(&self, duration: &Quantity) -> Result<()> {
        duration.check_years("the duration")?;
        let (years, end) = (duration.value(), self.end());
        ensure!(
            years <= end + SAME_TIME,
            "the duration is {years}, which is past the end of the cover at {end}"
        );
        self.life.check_alive_at(duration)
    }

    /// The anniversaries, from issue, at which the policy can be in force.
    pub(super) fn anniversaries(&self) -> Vec<Quantity> {
        let end = self.end();
        let most = if end.is_finite() { u32::MAX } else { MOST_YEARS };
        let in_force =
            |year: &f64| *year <= end + SAME_TIME && self.life.survival(year) > LAST_SURVIVORS;
        (0..=most.min(10 * MOST_YEARS))
            .map(f64::from)
            .take_while(in_force)
            .map(Quantity::literal)
            .collect()
    }

    pub(super) fn prospective<R: Real>(&self, duration: &R) -> Result<R> {
        // At issue the two sides are equal by the choice of premium, and their difference is only
        // rounding.
        if self.is_balanced && duration.is_always_zero() {
            return Ok(R::from(0.0));
        }
        let value = |contract| self.life.expected(contract, duration);
        let benefits = value(&self.benefits)?;
        let expenses = match self.expenses.streams[..] {
            [] => None,
            // The premium is known, and so is the amount of every expense.
            _ => Some(ExpenseValues { fixed: value(&self.expenses)?, per_premium: R::from(0.0) }),
        };
        let balance = Balance { benefits, annuity: value(&self.premiums)?, expenses };
        Ok(balance.reserve(&R::of(&self.premium)))
    }

    /// The reserve at a time, or 0 if no policy is then in force.
    pub(super) fn closing(&self, time: &Quantity) -> Result<Quantity> {
        if self.check_duration(time).is_err() {
            return Ok(0.into());
        }
        self.prospective(time)
    }

    fn at_least_floor<R: Real>(&self, reserve: R) -> R {
        if self.is_floored { reserve.at_least(&R::from(0.0)) } else { reserve }
    }

    fn label(&self, duration: f64) -> Label {
        Label::new(Symbol::new("V").left_sub(&Symbol::number(duration)), self.name)
            .format(self.format)
            .notes(self.life.note_on_states(duration))
    }

    fn shown<R: Real>(&self, reserve: R, duration: f64) -> R {
        self.at_least_floor(reserve).step(|| self.label(duration))
    }

    pub(super) fn by_method(
        &self,
        reserve: Quantity,
        duration: &Quantity,
        method: &str,
    ) -> Quantity {
        self.at_least_floor(reserve).labelled(self.label(duration.value()).method(method))
    }

    /// Whether a reserve costs the same however many years are left.
    fn has_short_formulas(&self) -> bool {
        let life = &self.life;
        let is_short = |stream: &Stream| {
            matches!(stream.pattern, Pattern::Level)
                && (matches!(life.by_columns(stream, &0.0), Ok(Some(_)))
                    || matches!(life.in_closed_form(stream, &0.0), Ok(Some(_))))
        };
        life.approximation.is_some() || life.has_term_certain() || self.streams().all(is_short)
    }
}
