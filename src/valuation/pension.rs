//! Defined-benefit pensions on a service table.

use super::Basis;
use crate::contract::{Contract, Pension, Salaries, annuity_due};
use crate::error::{Error, Result, ensure};
use crate::interest::Interest;
use crate::numeric::SAME_TIME;
use crate::quantity::{Format, Label, Quantity, Real, Schedule, Symbol};
use crate::survival::{Decrements, Lifetime};
use serde::{Deserialize, Serialize};

/// How the pension that is already earned is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Funding {
    /// Service so far, on the salaries so far.
    TraditionalUnitCredit,
    /// Service so far, on the salaries at exit.
    ProjectedUnitCredit,
}

/// An employee in service.
#[derive(Clone, Debug)]
#[must_use]
pub struct Member {
    age: Quantity,
    salary: Quantity,
    scale: Salaries,
    service: Quantity,
    past_earnings: Option<Quantity>,
}

impl Member {
    /// A new member of this whole age, with the salary for the year ahead and the scale that it
    /// follows.
    pub fn new(age: impl Into<Quantity>, salary: impl Into<Quantity>, scale: Salaries) -> Self {
        Self {
            age: age.into(),
            salary: salary.into(),
            scale,
            service: 0.into(),
            past_earnings: None,
        }
    }

    /// The years of service so far.
    pub fn service(self, years: impl Into<Quantity>) -> Self {
        Self { service: years.into(), ..self }
    }

    /// The total earned so far, with any revaluation to date. Without it, the scale is followed
    /// backwards.
    pub fn past_earnings(self, total: impl Into<Quantity>) -> Self {
        Self { past_earnings: Some(total.into()), ..self }
    }

    /// The salary for the year that starts this long from now.
    fn salary_from(&self, time: f64) -> Result<Quantity> {
        let age = self.age.value();
        Ok(&self.salary * self.scale.at(age + time)? / self.scale.at(age)?)
    }
}

/// One time and cause of exit that earns a pension.
#[derive(Clone)]
struct Exit {
    cause: String,
    time: f64,
    probability: Quantity,
    /// The value at the exit of a pension of 1 a year.
    annuity: Quantity,
}

/// A member's pension, valued on a service table. Exits within a year of age are taken at its
/// middle, and those at an exact age at that age.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let member = Member::new(45, 60_000, Salaries::growing(0.03)?).service(15);
/// let basis = Basis::new(LifeTable::sult(), Interest::effective(0.05)?);
/// let valued = basis.pension(Pension::final_salary(0.015), &member, &Decrements::gerber()?)?;
/// let traditional = valued.accrued_liability(Funding::TraditionalUnitCredit)?;
/// let projected = valued.accrued_liability(Funding::ProjectedUnitCredit)?;
/// assert!(projected.value() > traditional.value());
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct PensionValuation {
    plan: Pension,
    member: Member,
    interest: Interest,
    service: Lifetime,
    exits: Vec<Exit>,
}

impl Basis {
    /// Values a member's pension. This basis gives the interest, and the mortality after leaving
    /// service.
    ///
    /// # Errors
    ///
    /// If a rule of the plan is out of range or names an unknown cause; if the member's age is not
    /// whole or is outside the service table, the salary is not above 0, or past service or
    /// earnings are negative; if service never ends; or if this basis cannot value the pension at
    /// an age of exit.
    pub fn pension(
        &self,
        plan: Pension,
        member: &Member,
        service: &Decrements,
    ) -> Result<PensionValuation> {
        plan.check()?;
        let (age, salary) = (member.age.value(), member.salary.value());
        ensure!(age.is_whole(), "the member's age is {age}; it must be a whole number");
        ensure!(salary > 0.0 && salary.is_finite(), "the salary is {salary}; it must be above 0");
        member.service.check_years("the past service")?;
        let past = member.past_earnings.as_ref().map_or(0.0, Quantity::value);
        ensure!(
            past >= 0.0 && past.is_finite(),
            "the past earnings are {past}; they must be 0 or more"
        );
        let service = service.lifetime(&member.age)?;
        let end = service.horizon::<f64>().ok_or_else(|| {
            Error::invalid("service never ends; say with `exit_at` when the last members retire")
        })?;
        let pension = plan.annuity.clone().unwrap_or_else(|| annuity_due().monthly());
        let (mut exits, mut left_out) = (Vec::new(), Quantity::from(0));
        for (cause, start) in plan.exits() {
            let causes = service.cause(&cause)?;
            for (from, to) in stretches(&service, end) {
                let chances = service.exits_in_stages::<Quantity>(&causes, from, to)?;
                for (time, probability) in [from, from.midpoint(to), to].into_iter().zip(chances) {
                    if probability.value() > 0.0 {
                        let annuity = self.pension_from(age + time, start, &pension)?;
                        exits.push(Exit { cause: cause.clone(), time, probability, annuity });
                    } else {
                        left_out += probability;
                    }
                }
            }
        }
        // An exit that cannot happen has no row, so a workbook must not let its rate change.
        if let Some(first) = exits.first_mut() {
            first.probability = first.probability.clone().shaped_by(&left_out);
        }
        exits.sort_by(|a, b| a.time.total_cmp(&b.time));
        Ok(PensionValuation {
            plan,
            member: member.clone(),
            interest: self.interest().clone(),
            service,
            exits,
        })
    }

    fn pension_from(&self, age: f64, start: Option<f64>, pension: &Contract) -> Result<Quantity> {
        let wait = start.map_or(0.0, |start| (start - age).max(0.0));
        let life = self.life(Quantity::literal(age))?;
        life.value(pension.clone().defer(wait))
    }
}

/// The time in service, cut at birthdays and at exits of an exact age.
fn stretches(service: &Lifetime, end: f64) -> Vec<(f64, f64)> {
    let years = (0..end.ceil() as u32).map(f64::from).filter(|year| service.survival(year) > 0.0);
    let stretches = years.flat_map(|year| service.smooth_stretches(year, end.min(year + 1.0)));
    stretches.filter(|(from, _)| service.survival(from) > 0.0).collect()
}

impl PensionValuation {
    /// The yearly pension for service until the time `served`, on the salaries as they stand at
    /// `paid`.
    fn pension(&self, served: f64, paid: f64) -> Result<Quantity> {
        let Self { plan, member, .. } = self;
        let Some(revaluation) = &plan.revaluation else {
            return Ok(&plan.accrual
                * (&member.service + served)
                * self.final_salary(paid, plan.averaged)?);
        };
        // A year's earnings are revalued from the end of that year.
        let earned = |from: f64, to: f64, year: f64| -> Result<Quantity> {
            Ok(member.salary_from(year)? * (to - from) * (1 + revaluation).pow(paid - to))
        };
        let mut total = member
            .past_earnings
            .as_ref()
            .map_or(0.into(), |past| past * (1 + revaluation).pow(paid));
        let entry = if member.past_earnings.is_some() { 0.0 } else { -member.service.value() };
        for year in (entry.floor() as i32..served.ceil() as i32).map(f64::from) {
            total += earned(year.max(entry), served.min(year + 1.0), year)?;
        }
        let pension = &plan.accrual * total;
        Ok(if member.past_earnings.is_some() {
            pension
        } else {
            pension.shaped_by(&member.service)
        })
    }

    /// The mean salary of the years before a time.
    fn final_salary(&self, time: f64, years: u32) -> Result<Quantity> {
        let salaries = (1..=years).map(|back| self.member.salary_from(time - f64::from(back)));
        Ok(salaries.sum::<Result<Quantity>>()? / years)
    }

    fn by_exit(&self, title: &str, pension: impl Fn(f64) -> Result<Quantity>) -> Result<Schedule> {
        let exits = || self.exits.iter();
        let discounts =
            exits().map(|exit| self.interest.discount(exit.time)).collect::<Result<Vec<_>>>()?;
        Schedule::new(title)
            .rows_named("cause", exits().map(|exit| &exit.cause))
            .column("age", exits().map(|exit| self.member.age.value() + exit.time))
            .column_as("probability", Format::Decimals(6), exits().map(|exit| &exit.probability))
            .column_as(
                "pension",
                Format::Money,
                exits().map(|exit| pension(exit.time)).collect::<Result<Vec<_>>>()?,
            )
            .column_as("annuity", Format::Decimals(4), exits().map(|exit| &exit.annuity))
            .column_as("discount", Format::Decimals(6), discounts)
            .computed_as(
                "value",
                Format::Money,
                ["probability", "pension", "annuity", "discount"],
                |row| Ok(row.into_iter().product()),
            )
    }

    fn result(
        &self,
        value: Quantity,
        symbol: &str,
        meaning: &str,
        format: Format,
    ) -> Result<Quantity> {
        let label = Label::new(Symbol::words(symbol), meaning)
            .format(format)
            .notes(self.service.notes_until(f64::INFINITY));
        value.shaped_by(&self.member.age).labelled(label).finite()
    }

    /// Each exit that earns a pension: its `age`, `probability`, yearly `pension`, the `annuity`
    /// that values it then, the `discount` to now, and their product, the `value`.
    ///
    /// # Errors
    ///
    /// If the salary scale lacks an age that is needed, or the interest gives no finite discount.
    pub fn schedule(&self) -> Result<Schedule> {
        self.by_exit("Pensions by age at exit", |time| {
            Ok(self.pension(time, time)?.shaped_by(&self.member.age))
        })
    }

    /// The expected present value of the pension for past and future service.
    ///
    /// # Errors
    ///
    /// As [`schedule`](Self::schedule).
    pub fn benefits(&self) -> Result<Quantity> {
        self.result(
            self.schedule()?.total("value")?,
            "PVFB",
            "value of the whole pension",
            Format::Money,
        )
    }

    /// The expected present value of the salaries still to be earned, each paid evenly over its
    /// year.
    ///
    /// # Errors
    ///
    /// If the salary scale lacks an age of future service, or the value is not finite.
    pub fn salaries(&self) -> Result<Quantity> {
        let life = self.service.at_interest(&self.interest);
        let end = self.service.horizon::<f64>().unwrap_or(0.0);
        // The year in which the last members leave at its very start needs no salary.
        let years = (0..end.ceil() as u32)
            .map(f64::from)
            .filter(|year| self.service.survival(&(year + 2.0 * SAME_TIME)) > 0.0);
        let salaries =
            years.map(|year| self.member.salary_from(year)).collect::<Result<Vec<_>>>()?;
        let value = life.value(annuity_due().continuous().amounts(salaries))?;
        self.result(value, "PVFS", "value of future salaries", Format::Money)
    }

    /// The level share of future salaries that pays for the whole pension, beyond a fund that is
    /// already held.
    ///
    /// # Errors
    ///
    /// If the member leaves at once, the fund is not finite, or [`benefits`](Self::benefits) or
    /// [`salaries`](Self::salaries) fails.
    pub fn contribution_rate(&self, fund: impl Into<Quantity>) -> Result<Quantity> {
        let salaries = self.salaries()?;
        ensure!(
            salaries.value() > 0.0,
            "the member leaves at once, so there is no salary to contribute from"
        );
        self.result(
            (self.benefits()? - fund.into()) / salaries,
            "c",
            "contribution rate",
            Format::Percent,
        )
    }

    /// The yearly pension of a member who leaves at this age.
    ///
    /// # Errors
    ///
    /// If the age is below the member's or more than 150 years above it, or the salary scale lacks
    /// an age that is needed.
    pub fn pension_at(&self, age: impl Into<Quantity>) -> Result<Quantity> {
        let age = age.into();
        let time = self.time_to(&age)?;
        self.result(self.pension(time, time)?.shaped_by(&age), "B", "yearly pension", Format::Money)
    }

    /// That pension over the salary of the last year before it.
    ///
    /// # Errors
    ///
    /// As [`pension_at`](Self::pension_at).
    pub fn replacement_ratio(&self, age: impl Into<Quantity>) -> Result<Quantity> {
        let age = age.into();
        let ratio = self.pension_at(&age)? / self.final_salary(self.time_to(&age)?, 1)?;
        self.result(ratio, "R", "replacement ratio", Format::Percent)
    }

    fn time_to(&self, age: &Quantity) -> Result<f64> {
        let (age, now) = (age.value(), self.member.age.value());
        ensure!(
            (now..=now + 150.0).contains(&age),
            "the age at exit is {age}, but the member is now {now}"
        );
        Ok(age - now)
    }

    /// The pension that counts as earned at `served`, for an exit at `exit`.
    fn accrued(&self, funding: Funding, served: f64, exit: f64) -> Result<Quantity> {
        self.pension(served, if funding == Funding::ProjectedUnitCredit { exit } else { served })
    }

    /// The value of the pension that past service has earned.
    ///
    /// # Errors
    ///
    /// If the salary scale lacks an age that is needed, or the value is not finite.
    pub fn accrued_liability(&self, funding: Funding) -> Result<Quantity> {
        let table = self.by_exit("Accrued pensions", |exit| self.accrued(funding, 0.0, exit))?;
        self.result(table.total("value")?, "AL", "accrued liability", Format::Money)
    }

    /// The contribution now that, with the accrued liability, meets the coming year's exits and the
    /// liability for those who stay.
    ///
    /// # Errors
    ///
    /// If the salary scale lacks an age that is needed, or the value is not finite.
    pub fn normal_cost(&self, funding: Funding) -> Result<Quantity> {
        let growth = |exit: f64| {
            Ok(self.accrued(funding, exit.min(1.0), exit)? - self.accrued(funding, 0.0, exit)?)
        };
        let table = self.by_exit("Pensions earned in the coming year", growth)?;
        self.result(table.total("value")?, "NC", "normal cost", Format::Money)
    }
}
