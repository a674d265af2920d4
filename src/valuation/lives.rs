//! Values, premiums and reserves on several lives. Each status goes to the engines of one life.

use super::{Balance, Life};
use crate::contract::{Contract, Cover, Stream};
use crate::error::{Result, ensure};
use crate::interest::Interest;
use crate::numeric::SAME_TIME;
use crate::quantity::{Column, Format, Label, Quantity, Schedule, Symbol};
use crate::survival::{Lives, Status};

/// A table of reserves has a column for every set of survivors, of which there are 2ᵐ − 1.
const MOST_TABULATED: usize = 4;
const MOST_YEARS: u32 = 150;
/// A table of reserves leaves out a life once its chance of being alive is below this.
const LAST_SURVIVORS: f64 = 1e-12;

/// Several lives with interest, which is all that valuing a [`Cover`] takes. It answers the calls
/// of its [`Lives`] too.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let table = LifeTable::gerber();
/// let couple = Lives::new([("x", table.lifetime(65)?), ("y", table.lifetime(60)?)])?;
/// let widow = couple.at_interest(Interest::effective(0.05)?).value(annuity_immediate().reversionary("x", "y"))?;
/// assert_eq!(format!("{:.5}", widow.value()), "3.10736");
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct InsuredLives {
    lives: Lives,
    interest: Interest,
}

impl Lives {
    /// These lives with interest, ready to value covers.
    pub fn at_interest(&self, interest: impl Into<Interest>) -> InsuredLives {
        InsuredLives { lives: self.clone(), interest: interest.into() }
    }
}

impl std::ops::Deref for InsuredLives {
    type Target = Lives;
    fn deref(&self) -> &Lives {
        &self.lives
    }
}

impl InsuredLives {
    /// One status as a life, for its variances, distributions, expenses and so on.
    ///
    /// # Errors
    ///
    /// If the status names a life that is not among these, or cannot be formed from them.
    pub fn life(&self, status: impl Into<Status>) -> Result<Life> {
        Ok(self.status(status)?.at_interest(&self.interest))
    }

    /// The interest.
    pub fn interest(&self) -> &Interest {
        &self.interest
    }

    /// The expected present value of a cover.
    ///
    /// # Errors
    ///
    /// If a contract is not valid, a status names an unknown life, or a reversionary payment is
    /// on death or guaranteed.
    pub fn value(&self, cover: impl Into<Cover>) -> Result<Quantity> {
        self.value_at(0, &self.names(), cover)
    }

    /// The value at a time from issue of the payments still to come, if just the named lives are
    /// then alive.
    ///
    /// # Errors
    ///
    /// As for [`value`](Self::value), and if the time is negative or a named life is unknown or
    /// cannot be alive by then.
    pub fn value_at(
        &self,
        time: impl Into<Quantity>,
        alive: &[&str],
        cover: impl Into<Cover>,
    ) -> Result<Quantity> {
        let (time, cover) = (time.into(), cover.into());
        time.check_years("the duration")?;
        ensure!(
            !cover.misplaces_death,
            "a reversionary payment, or one to exactly k lives, must be an annuity without a guarantee or a pure endowment"
        );
        let mut is_alive = vec![false; self.names().len()];
        for name in alive {
            let (place, years) = (self.place_of(name)?, time.value());
            ensure!(
                self.own_lifetime(place).survival(&years) > 0.0,
                "the duration is {years}, but `{name}` cannot be alive by then"
            );
            is_alive[place] = true;
        }
        let mut values = Vec::new();
        for (status, contract) in &cover.parts {
            // A part that is taken away reads better as a difference than as a sum with a factor of
            // −1.
            let is_taken_away = contract.streams.iter().all(|stream| stream.amount.value() < 0.0);
            let contract = if is_taken_away { -contract } else { contract.clone() };
            let value = match &contract.streams[..] {
                // With its amount outside, each part stands in the working under its own symbol.
                [only] if cover.parts.len() > 1 => {
                    let unit = Stream { amount: 1.into(), ..only.clone() };
                    (&only.amount * self.part(status, &unit.into(), &time, &is_alive)?).finite()?
                }
                _ => self.part(status, &contract, &time, &is_alive)?,
            };
            values.push((is_taken_away, value));
        }
        let total = values.iter().fold(
            0.into(),
            |sum: Quantity, (minus, value)| if *minus { sum - value } else { sum + value },
        );
        Ok(match values.len() {
            1 => total,
            _ => total.labelled(Label::new(Symbol::words("EPV"), "expected present value")),
        })
    }

    fn part(
        &self,
        status: &Status,
        contract: &Contract,
        time: &Quantity,
        alive: &[bool],
    ) -> Result<Quantity> {
        let has_causes = contract.streams.iter().any(|stream| stream.cause.is_some());
        let lifetime = match self.plain(status).filter(|_| !has_causes) {
            Some(place) => alive[place].then(|| self.own_lifetime(place).clone()),
            None => self.holding(status, Some((time, alive)))?,
        };
        let value = match lifetime {
            Some(lifetime) => lifetime.at_interest(&self.interest).value_at(time, contract)?,
            None => self.guaranteed(contract, time)?,
        };
        // Whether a term certain has run out was decided by the time.
        let has_term =
            self.holding(status, None)?.is_some_and(|lifetime| lifetime.has_term_certain());
        Ok(if has_term { value.shaped_by(time) } else { value })
    }

    /// What is still owed on a status that has failed.
    fn guaranteed(&self, contract: &Contract, time: &Quantity) -> Result<Quantity> {
        contract.check()?;
        let is_running = |stream: &&Stream| {
            stream.is_certain
                && stream.defer.value() <= time.value()
                && stream.end().is_none_or(|end: f64| end >= time.value())
        };
        let streams: Vec<Stream> =
            contract.elementary().streams.iter().filter(is_running).cloned().collect();
        ensure!(
            streams.iter().all(|stream| stream.defer.value() == 0.0),
            "whether a deferred guarantee is being paid depends on when the death fell; value it as an annuity certain"
        );
        if streams.is_empty() {
            return Ok(0.into());
        }
        self.interest.immortal().value_at(time, Contract { streams })
    }

    /// The symmetric sum Sⱼ: the values of the contract on the joint status of every j of the
    /// lives, added up. It takes m values, not one for each set.
    ///
    /// # Errors
    ///
    /// If j is 0 or more than the number of lives, or the contract is not valid.
    pub fn symmetric_sum(&self, j: usize, contract: impl Into<Contract>) -> Result<Quantity> {
        let contract = contract.into();
        // n survivors hold C(n, j) of the joint statuses, and the k-th of them adds C(k − 1, j −
        // 1).
        let (mut total, mut sets) = (self.value(contract.clone().on(Status::at_least(j)))?, 1.0);
        for k in j + 1..=self.names().len() {
            sets = sets * (k - 1) as f64 / (k - j) as f64;
            total += sets * self.value(contract.clone().on(Status::at_least(k)))?;
        }
        Ok(total
            .labelled(Label::new(Symbol::new("S").sub(&Symbol::number(j as f64)), "symmetric sum")))
    }

    /// Finds the premium at which `premiums`, given for a premium of 1 a year, pay for the
    /// benefits.
    ///
    /// # Errors
    ///
    /// If either cover cannot be valued, or no premium is ever paid.
    pub fn price(
        &self,
        benefits: impl Into<Cover>,
        premiums: impl Into<Cover>,
    ) -> Result<LivesPolicy> {
        let (benefits, premiums) = (benefits.into(), premiums.into());
        let balance = Balance::net(self.value(&benefits)?, self.value(&premiums)?);
        balance.check()?;
        let streams = benefits.parts.iter().flat_map(|(_, contract)| &contract.streams);
        let is_money = streams.into_iter().any(|stream| stream.amount.value().abs() >= 100.0);
        let format = if is_money { Format::Money } else { Format::General };
        let premium =
            balance.premium().labelled(Label::new("P", "net premium a year").format(format));
        Ok(LivesPolicy {
            lives: self.clone(),
            benefits,
            premiums,
            single_premium: balance.benefits,
            premium,
            format,
        })
    }
}

/// A policy on several lives, with its premium. Its reserve depends on who is alive.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let table = LifeTable::gerber();
/// let couple = Lives::new([("x", table.lifetime(35)?), ("y", table.lifetime(40)?)])?;
/// let policy = couple
///     .at_interest(Interest::effective(0.05)?)
///     .price(insurance().on(Status::last_survivor()), annuity_due().on(Status::joint()))?;
/// assert_eq!(format!("{:.4}", policy.reserve(&["x"], 7)?.value()), "0.2247");
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct LivesPolicy {
    lives: InsuredLives,
    benefits: Cover,
    premiums: Cover,
    single_premium: Quantity,
    premium: Quantity,
    format: Format,
}

impl LivesPolicy {
    /// The expected present value of the benefits at issue.
    pub fn single_premium(&self) -> Quantity {
        self.single_premium.clone()
    }

    /// The net premium a year.
    pub fn net_premium(&self) -> Quantity {
        self.premium.clone()
    }

    /// The net reserve at a duration, whole or not, if just the named lives are alive.
    ///
    /// # Errors
    ///
    /// If the duration is negative or past the end of the cover, or a named life is unknown or
    /// cannot be alive by then.
    pub fn reserve(&self, alive: &[&str], duration: impl Into<Quantity>) -> Result<Quantity> {
        let (duration, end) = (duration.into(), self.end());
        let years = duration.value();
        ensure!(
            years <= end + SAME_TIME || years.is_nan(),
            "the duration is {years}, which is past the end of the cover at {end}"
        );
        let value = |cover: &Cover| self.lives.value_at(&duration, alive, cover);
        let balance = Balance::net(value(&self.benefits)?, value(&self.premiums)?);
        let reserve = balance.reserve(&self.premium);
        let who = if alive.is_empty() { "nobody".to_owned() } else { alive.join(" and ") };
        let symbol = Symbol::new("V").left_sub(&Symbol::number(years));
        Ok(reserve.labelled(
            Label::new(symbol, format!("net reserve, with {who} alive")).format(self.format),
        ))
    }

    /// The reserve at each `duration`, with a column such as `x and y` or `x` for each set of
    /// survivors.
    ///
    /// # Errors
    ///
    /// If there are more than four lives, or a reserve cannot be found.
    pub fn reserves(&self) -> Result<Schedule> {
        let (names, end) = (self.lives.names(), self.end());
        let m = names.len();
        ensure!(
            m <= MOST_TABULATED,
            "{m} lives have too many sets of survivors for one table; ask for each `reserve`"
        );
        let may_live = |place: usize, year: f64| {
            self.lives.own_lifetime(place).survival(&year) > LAST_SURVIVORS
        };
        let in_force =
            |year: &f64| *year <= end + SAME_TIME && (0..m).any(|place| may_live(place, *year));
        let years: Vec<f64> = (0..=MOST_YEARS).map(f64::from).take_while(in_force).collect();
        let mut sets: Vec<Vec<usize>> = (1..1 << m)
            .map(|set: usize| (0..m).filter(|place| set >> place & 1 == 1).collect())
            .collect();
        sets.sort_by_key(|set| std::cmp::Reverse(set.len()));
        sets.iter().try_fold(
            Schedule::new("Reserves by who is alive").column("duration", &years),
            |table, set| {
                let alive: Vec<&str> = set.iter().map(|place| names[*place]).collect();
                let reserve = |year: &f64| match set.iter().all(|place| may_live(*place, *year)) {
                    true if *year == 0.0 && set.len() == m => Ok(0.into()),
                    true => self.reserve(&alive, *year),
                    false => Ok(Column::BLANK),
                };
                Ok(table.column_as(
                    &alive.join(" and "),
                    self.format,
                    years.iter().map(reserve).collect::<Result<Vec<_>>>()?,
                ))
            },
        )
    }

    fn end(&self) -> f64 {
        let ends = self
            .benefits
            .parts
            .iter()
            .map(|(_, contract)| contract.end().map_or(f64::INFINITY, |end| end.value()));
        ends.fold(0.0, f64::max)
    }
}
