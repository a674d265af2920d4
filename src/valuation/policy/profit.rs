//! Profit testing: what a policy earns in each year, when it meets its experience and holds
//! reserves.

use super::years::Year;
use super::{ExperienceBasis, PricedPolicy, Valuation};
use crate::contract::Expenses;
use crate::error::{Error, Result, ensure};
use crate::interest::Interest;
use crate::quantity::{Column, Format, Label, Quantity, Schedule, Symbol};
use crate::valuation::{CashFlows, Life};
use std::sync::Arc;

/// The expected profit of a policy, year by year.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Basis::new(LifeTable::sult(), Interest::effective(0.04)?).life(50)?;
/// let policy = life.price(insurance().term(10) * 100_000)?.charging(300)?;
/// let earning = life.at_interest(Interest::effective(0.055)?);
/// let experience = ExperienceBasis::new(&earning).outlay(400).lapses([0.05]);
/// let test = policy.profit_test(experience)?.holding(&policy.net())?;
/// let hurdle = Interest::effective(0.1)?;
/// assert!(test.net_present_value(&hurdle)?.value() > 0.0);
/// assert!(test.internal_rate_of_return()?.value() > 0.1);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct ProfitTest {
    policy: PricedPolicy,
    experience: ExperienceBasis,
    projection: Arc<Projection>,
    /// At the start of each year, before its premium.
    reserves: Vec<Quantity>,
    is_zeroised: bool,
    /// At time 0 and at the end of each year: the profit, the share in force before it, and their
    /// product.
    profits: Arc<[Vec<Quantity>; 3]>,
}

type ByYear<'a> = &'a dyn Fn(usize) -> Quantity;

/// The years of a policy on one set of assumptions.
struct Projection {
    years: Vec<Year>,
    /// The lapse rate and the surrender value.
    exits: Vec<(Quantity, Quantity)>,
    /// What a survivor of the last year is owed.
    last: Quantity,
}

impl Projection {
    fn of(
        policy: &PricedPolicy,
        life: &Life,
        expenses: Option<&Expenses>,
        exits: Vec<(Quantity, Quantity)>,
    ) -> Result<Self> {
        let flows = policy.terms.flows(life, policy.gross_premium(), expenses)?;
        let last_start = exits.len().saturating_sub(1);
        ensure!(
            life.survival(&(last_start as f64)) > 0.0,
            "the policy runs into year {}, but on the experience basis nobody is alive by then",
            exits.len()
        );
        Ok(Self {
            years: flows.first_years(exits.len())?,
            last: flows.closing(&exits.len().into())?,
            exits,
        })
    }

    /// The share of the policies at the start of a year that go on after it.
    fn staying(&self, k: usize) -> Quantity {
        (1 - &self.years[k].q) * (1 - &self.exits[k].0)
    }

    fn claims(&self, k: usize) -> Quantity {
        &self.years[k].q * &self.years[k].death_benefit
    }

    fn surrenders(&self, k: usize) -> Quantity {
        (1 - &self.years[k].q) * &self.exits[k].0 * &self.exits[k].1
    }

    /// What a fund at the start of a year has become at its end, for each policy that started it.
    fn accumulated(&self, k: usize, fund: &Quantity) -> Quantity {
        (fund + self.years[k].income()) / &self.years[k].v - self.claims(k) - self.surrenders(k)
    }

    fn carried(&self, k: usize, reserves: &[Quantity]) -> Quantity {
        self.staying(k) * reserves.get(k + 1).unwrap_or(&self.last)
    }

    fn profits(&self, reserves: &[Quantity]) -> Vec<Quantity> {
        (0..self.years.len())
            .map(|k| self.accumulated(k, &reserves[k]) - self.carried(k, reserves))
            .collect()
    }

    fn zeroised(&self) -> Vec<Quantity> {
        let mut reserves = vec![Quantity::from(0); self.years.len()];
        for (k, year) in self.years.iter().enumerate().rev() {
            let needed =
                &year.v * (self.claims(k) + self.surrenders(k) + self.carried(k, &reserves));
            reserves[k] = (needed - year.income()).max(0);
        }
        reserves
    }
}

impl PricedPolicy {
    /// Projects the policy on an experience, holding its gross reserves until others are chosen.
    ///
    /// # Errors
    ///
    /// If the cover has no length or runs past the last survivor on the experience; if a lapse
    /// rate, an expense or the outlay is out of range; if the surrender values stop while policies
    /// still lapse; or if the policy cannot be followed year by year, as for
    /// [`Valuation::by_year`].
    pub fn profit_test(&self, experience: impl Into<ExperienceBasis>) -> Result<ProfitTest> {
        let gross = self.gross();
        let end = gross.0.end() - crate::numeric::SAME_TIME;
        let mut starts = gross.0.anniversaries();
        starts.retain(|start| start.value() < end);
        ensure!(!starts.is_empty(), "the cover has no length, so there is no year to project");
        ProfitTest::new(self, &experience.into(), gross.at_each(&starts)?, false)
    }
}

impl ProfitTest {
    fn new(
        policy: &PricedPolicy,
        experience: &ExperienceBasis,
        reserves: Vec<Quantity>,
        is_zeroised: bool,
    ) -> Result<Self> {
        let expenses = experience.expenses.as_ref().or(policy.expenses());
        let projection =
            Projection::of(policy, &experience.life, expenses, experience.exits(reserves.len())?)?;
        let reserves = if is_zeroised { projection.zeroised() } else { reserves };
        let at_issue = -(experience.outlay.clone().finite()? + &reserves[0]);
        let profits: Vec<Quantity> =
            [at_issue].into_iter().chain(projection.profits(&reserves)).collect();
        let mut in_force = vec![Quantity::from(1); 2];
        for k in 1..reserves.len() {
            in_force.push(&in_force[k] * projection.staying(k - 1));
        }
        let signature =
            profits.iter().zip(&in_force).map(|(profit, share)| profit * share).collect();
        let (policy, experience, profits) =
            (policy.clone(), experience.clone(), Arc::new([profits, in_force, signature]));
        Ok(Self {
            policy,
            experience,
            projection: Arc::new(projection),
            reserves,
            is_zeroised,
            profits,
        })
    }

    /// The same test, holding the reserves of this valuation, which may be on any basis.
    ///
    /// # Errors
    ///
    /// If the valuation covers fewer years than the test, or one of its reserves cannot be found.
    pub fn holding(&self, valuation: &Valuation) -> Result<Self> {
        let mut starts = valuation.0.anniversaries();
        starts.truncate(self.reserves.len());
        self.holding_amounts(valuation.at_each(&starts)?)
    }

    /// The same test, holding these reserves at the start of each year, before its premium.
    ///
    /// # Errors
    ///
    /// If there are fewer reserves than years, or one is not finite.
    pub fn holding_amounts(
        &self,
        reserves: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<Self> {
        let years = self.reserves.len();
        let reserves = reserves
            .into_iter()
            .take(years)
            .map(|reserve| reserve.into().finite())
            .collect::<Result<Vec<_>>>()?;
        ensure!(
            reserves.len() == years,
            "the policy runs for {years} years, but the reserves cover only {}",
            reserves.len()
        );
        Self::new(&self.policy, &self.experience, reserves, false)
    }

    /// The same test, holding the least reserves with which no year makes a loss.
    ///
    /// # Errors
    ///
    /// Never in practice: it repeats the checks that [`PricedPolicy::profit_test`] has made.
    pub fn zeroised(&self) -> Result<Self> {
        Self::new(&self.policy, &self.experience, self.reserves.clone(), true)
    }

    /// The account of each `year`, for a policy in force at its start. The `profit` is the
    /// `reserve`, `premium` and `interest`, less the `expenses`, `benefit`, `claims`, `surrenders`
    /// and what is `carried` for those who stay. Times the share `in_force`, it is the `signature`.
    pub fn schedule(&self) -> Schedule {
        let (projection, format, years) =
            (&self.projection, self.policy.format(), self.reserves.len());
        let interest = |k: usize| {
            let year = &projection.years[k];
            (&self.reserves[k] + year.income()) * (1 / &year.v - 1)
        };
        let zero = || Quantity::from(0);
        let columns: [(&str, Quantity, ByYear); 8] = [
            ("reserve", zero(), &|k| self.reserves[k].clone()),
            ("premium", zero(), &|k| projection.years[k].premium.clone()),
            ("expenses", self.experience.outlay.clone(), &|k| projection.years[k].expenses.clone()),
            ("benefit", zero(), &|k| projection.years[k].benefit.clone()),
            ("interest", zero(), &interest),
            ("claims", zero(), &|k| projection.claims(k)),
            ("surrenders", zero(), &|k| projection.surrenders(k)),
            ("carried", self.reserves[0].clone(), &|k| projection.carried(k, &self.reserves)),
        ];
        let rates =
            [Column::BLANK].into_iter().chain(projection.years.iter().map(|year| year.q.clone()));
        let table = Schedule::new("Profit test").column("year", 0..=years).column_as(
            "q",
            Format::Decimals(6),
            rates,
        );
        let table = columns.into_iter().fold(table, |table, (name, at_issue, cell)| {
            table.column_as(name, format, [at_issue].into_iter().chain((0..years).map(cell)))
        });
        let [profits, in_force, signature] = &*self.profits;
        table
            .column_as("profit", format, profits)
            .column_as("in_force", Format::Decimals(6), in_force)
            .column_as("signature", format, signature)
    }

    /// The profit at time 0 and at the end of each year, for a policy in force at the year's start.
    pub fn profit_vector(&self) -> Vec<Quantity> {
        self.profits[0].clone()
    }

    /// The same profits, for each policy that is sold.
    ///
    /// # Errors
    ///
    /// If a profit is not finite.
    pub fn signature(&self) -> Result<CashFlows> {
        CashFlows::new(self.profits[2].iter().enumerate())
    }

    /// The value of the signature at a risk discount rate.
    ///
    /// # Errors
    ///
    /// If a profit, or its value at that rate, is not finite.
    pub fn net_present_value(&self, hurdle: &Interest) -> Result<Quantity> {
        let label =
            Label::new(Symbol::words("NPV"), "net present value").format(self.policy.format());
        Ok(self.signature()?.value(hurdle)?.relabelled(label))
    }

    /// The net present value as a share of the value of the premiums, both at that rate.
    ///
    /// # Errors
    ///
    /// If the premiums are worth 0, or as [`net_present_value`](Self::net_present_value).
    pub fn margin(&self, hurdle: &Interest) -> Result<Quantity> {
        let label = Label::new(Symbol::words("margin"), "profit margin").format(Format::Percent);
        (self.net_present_value(hurdle)? / self.premium_value(hurdle)?).labelled(label).finite()
    }

    /// The rate at which the net present value is 0.
    ///
    /// # Errors
    ///
    /// If there is no such rate or more than one, or a profit is not finite.
    pub fn internal_rate_of_return(&self) -> Result<Quantity> {
        self.signature()?.internal_rate_of_return()
    }

    /// The first year by whose end the discounted profits have made good the losses before them.
    ///
    /// # Errors
    ///
    /// If the losses are never paid back, or as [`net_present_value`](Self::net_present_value).
    pub fn payback(&self, hurdle: &Interest) -> Result<Quantity> {
        let mut total = 0.0;
        let mut has_lost = false;
        let mut paid_back = None;
        let rounding = 1e-10 * self.policy.gross_premium().value().abs();
        for (year, profit) in self.profits[2].iter().enumerate() {
            total += profit.value() * hurdle.discount(year)?.value();
            has_lost |= total < -rounding;
            if paid_back.is_none() && has_lost && total >= -rounding {
                paid_back = Some(year);
            }
        }
        let year = paid_back.or((!has_lost).then_some(0)).ok_or_else(|| {
            Error::unsolved(format!(
                "the losses are never paid back: the net present value is {total}"
            ))
        })?;
        let years = Quantity::figure(
            year as f64,
            "adding up the discounted profits",
            vec![self.net_present_value(hurdle)?],
        );
        Ok(years.labelled(Label::new(Symbol::words("DPP"), "discounted payback period")))
    }

    /// The `asset_share` at each `duration`: what the policies have brought in, with interest, for
    /// each that is still in force. Less the `reserve`, it is the `surplus`.
    pub fn asset_shares(&self) -> Schedule {
        self.asset_shares_for(self.reserves.len())
    }

    /// The same, for at most this many years.
    pub fn asset_shares_for(&self, years: usize) -> Schedule {
        let (projection, format) = (&self.projection, self.policy.format());
        let mut shares = vec![-&self.experience.outlay];
        for k in
            (0..self.reserves.len().min(years)).take_while(|k| projection.staying(*k).value() > 0.0)
        {
            shares.push(projection.accumulated(k, &shares[k]) / projection.staying(k));
        }
        let reserves = || self.reserves.iter().chain([&projection.last]).take(shares.len());
        Schedule::new("Asset shares")
            .column("duration", 0..shares.len())
            .column_as("asset_share", format, &shares)
            .column_as("reserve", format, reserves())
            .column_as(
                "surplus",
                format,
                shares.iter().zip(reserves()).map(|(share, reserve)| share - reserve),
            )
    }

    /// Each `year`'s `profit` by its source. `expected` is the profit on the premium basis; then
    /// the experience replaces that basis in the order `interest`, `expenses`, `mortality` and
    /// `lapses`.
    ///
    /// # Errors
    ///
    /// If the policy cannot be valued on one of the mixed bases, as when the experience's expenses
    /// have no finite value on the premium basis.
    pub fn gains(&self) -> Result<Schedule> {
        let (policy, actual, years) = (&self.policy, &self.experience.life, self.reserves.len());
        let (assumed, spent) =
            (policy.expenses(), self.experience.expenses.as_ref().or(policy.expenses()));
        let earning =
            Life { interest: actual.interest.clone(), commutation: None, ..policy.life().exact() };
        let mut stages = Vec::new();
        for (life, expenses) in
            [(policy.life(), assumed), (&earning, assumed), (&earning, spent), (actual, spent)]
        {
            let no_exits = vec![(Quantity::from(0), Quantity::from(0)); years];
            stages.push(Projection::of(policy, life, expenses, no_exits)?.profits(&self.reserves));
        }
        stages.push(self.profits[0][1..].to_vec());
        let format = policy.format();
        let table = Schedule::new("Gains by source")
            .column("year", 1..=years)
            .column_as("expected", format, &stages[0]);
        let sources =
            ["interest", "expenses", "mortality", "lapses"].into_iter().zip(stages.windows(2));
        let table = sources.fold(table, |table, (name, pair)| {
            table.column_as(
                name,
                format,
                pair[1].iter().zip(&pair[0]).map(|(after, before)| after - before),
            )
        });
        Ok(table.column_as("profit", format, &stages[4]))
    }

    /// The premium that gives this net present value; with 0, the premium that earns just that
    /// rate. The reserves stay as they are, unless they are zeroised.
    ///
    /// # Errors
    ///
    /// If no premium gives that value, or as [`net_present_value`](Self::net_present_value).
    pub fn premium_for_value(
        &self,
        value: impl Into<Quantity>,
        hurdle: &Interest,
    ) -> Result<Quantity> {
        let value = value.into();
        self.premium_for(|test| Ok(&value - test.net_present_value(hurdle)?))
    }

    /// The premium that gives this profit margin.
    ///
    /// # Errors
    ///
    /// If no premium gives that margin, or as [`net_present_value`](Self::net_present_value).
    pub fn premium_for_margin(
        &self,
        margin: impl Into<Quantity>,
        hurdle: &Interest,
    ) -> Result<Quantity> {
        let margin = margin.into();
        self.premium_for(|test| {
            Ok(&margin * test.premium_value(hurdle)? - test.net_present_value(hurdle)?)
        })
    }

    fn premium_for(&self, shortfall: impl Fn(&Self) -> Result<Quantity>) -> Result<Quantity> {
        self.policy.premium_at("premium that meets the profit target", |policy| {
            shortfall(&Self::new(
                policy,
                &self.experience,
                self.reserves.clone(),
                self.is_zeroised,
            )?)
        })
    }

    fn premium_value(&self, hurdle: &Interest) -> Result<Quantity> {
        let received = self
            .projection
            .years
            .iter()
            .zip(&self.profits[1][1..])
            .map(|(year, share)| &year.premium * share);
        CashFlows::new(received.enumerate())?.value(hurdle)
    }
}
