//! Several causes of exit that compete for one life.

mod conversion;
mod table;

pub use conversion::ExitsWithinYear;

use super::causes::{Causes, check_names};
use super::several::{Clock, Compound, Gate, Moment, Part};
use super::{Lifetime, Mortality};
use crate::error::{Error, Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Format, Quantity, Schedule};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use table::Table;

/// A multiple-decrement model: named causes of exit, given by forces, by rates or by a service
/// table.
///
/// Its [`lifetime`](Self::lifetime) is the time to the first exit, and serves every valuation.
/// [`by_cause`](crate::contract::Contract::by_cause) ties a benefit to one cause.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let model = Decrements::from_rates(60, [("death", [0.01, 0.02]), ("lapse", [0.15, 0.10])])?;
/// let life = model.lifetime(60)?.at_interest(Interest::effective(0)?);
/// let cover = life.value(insurance().term(2).by_cause("death") * 1000)?;
/// assert!((cover.value() - 26.8).abs() < 1e-12);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Decrements {
    #[serde(flatten)]
    form: Form,
    exact: Vec<Exact>,
}

#[derive(Deserialize)]
struct Unchecked {
    #[serde(flatten)]
    form: Form,
    exact: Vec<Exact>,
}

impl TryFrom<Unchecked> for Decrements {
    type Error = crate::Error;

    fn try_from(Unchecked { form, exact }: Unchecked) -> Result<Self> {
        let model = match form {
            Form::Forces(forces) => Self::from_forces(forces)?,
            Form::Table(_) => Self { form, exact: Vec::new() },
        };
        exact.into_iter().try_fold(model, Self::with)
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Form {
    Forces(Vec<(Arc<str>, Mortality)>),
    Table(Arc<Table>),
}

/// A share of the lives that leaves at one age.
#[derive(Clone, Serialize, Deserialize)]
struct Exact {
    cause: Arc<str>,
    age: f64,
    share: Quantity,
    /// Whether they leave just before reaching it.
    is_before: bool,
}

/// Figures by age for each cause.
type ByCause = Vec<(Arc<str>, Vec<Quantity>)>;

fn by_cause<Name: AsRef<str>>(
    columns: impl IntoIterator<Item = (Name, impl IntoIterator<Item = impl Into<Quantity>>)>,
) -> ByCause {
    columns
        .into_iter()
        .map(|(name, cells)| (name.as_ref().into(), cells.into_iter().map(Into::into).collect()))
        .collect()
}

impl Decrements {
    /// Each cause has the force of a law or of a life table, which is then its single-decrement
    /// table. To mix the two kinds, turn each into a [`Mortality`].
    ///
    /// # Errors
    ///
    /// If there are no causes, or a name is blank or repeated.
    pub fn from_forces(
        causes: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Mortality>)>,
    ) -> Result<Self> {
        let forces: Vec<(Arc<str>, Mortality)> =
            causes.into_iter().map(|(name, force)| (name.as_ref().into(), force.into())).collect();
        check_names("cause", forces.iter().map(|(name, _)| &**name))?;
        Ok(Self { form: Form::Forces(forces), exact: Vec::new() })
    }

    /// From dependent rates at consecutive ages: the chance of leaving by each cause while all act.
    ///
    /// If some lives outlast the rates, they all leave in the next year by no named cause, and
    /// every result that depends on this carries a note.
    ///
    /// # Errors
    ///
    /// If there are no causes, or a name is blank or repeated; if the lists are empty, differ in
    /// length or reach age 500; or if a rate, or an age's total, is outside 0 to 1.
    pub fn from_rates(
        first_age: u32,
        causes: impl IntoIterator<
            Item = (impl AsRef<str>, impl IntoIterator<Item = impl Into<Quantity>>),
        >,
    ) -> Result<Self> {
        Table::dependent(first_age, by_cause(causes)).map(Self::on_table)
    }

    /// From single-decrement rates: the chance of leaving by each cause if it acted alone.
    ///
    /// # Errors
    ///
    /// As [`from_rates`](Self::from_rates), but the rates of an age may add up to more than 1. Two
    /// of them may both be 1 only under [`ExitsWithinYear::UniformInSingleTables`].
    pub fn from_single_rates(
        first_age: u32,
        causes: impl IntoIterator<
            Item = (impl AsRef<str>, impl IntoIterator<Item = impl Into<Quantity>>),
        >,
        assumption: ExitsWithinYear,
    ) -> Result<Self> {
        Table::independent(first_age, by_cause(causes), assumption).map(Self::on_table)
    }

    /// From a service table: the lives at the first age, and the numbers that leave by each cause.
    ///
    /// # Errors
    ///
    /// If the names or the lengths of the lists are wrong, as for [`from_rates`](Self::from_rates);
    /// if there are no lives at first; or if a number of exits is negative, or more leave than are
    /// left.
    pub fn from_exits(
        first_age: u32,
        lives: impl Into<Quantity>,
        causes: impl IntoIterator<
            Item = (impl AsRef<str>, impl IntoIterator<Item = impl Into<Quantity>>),
        >,
    ) -> Result<Self> {
        Table::counted(first_age, lives.into(), by_cause(causes)).map(Self::on_table)
    }

    /// The Illustrative Service Table of Gerber, *Life Insurance Mathematics*, appendix E.2: ages
    /// 30 to 70. We call its four causes `death`, `withdrawal`, `disability` and `retirement`.
    ///
    /// # Errors
    ///
    /// Never: the built-in table passes the checks of [`from_exits`](Self::from_exits).
    pub fn gerber() -> Result<Self> {
        let lines =
            include_str!("../../../data/gerber_illustrative_service_table.csv").lines().skip(1);
        let rows: Vec<Vec<f64>> = lines
            .map(|line| line.split(',').filter_map(|cell| cell.trim().parse().ok()).collect())
            .collect();
        let column = |place: usize| rows.iter().map(move |row| row[2 + place]);
        let causes =
            ["death", "withdrawal", "disability", "retirement"].into_iter().zip((0..).map(column));
        Self::from_exits(rows[0][0] as u32, rows[0][1], causes)
    }

    fn on_table(table: Table) -> Self {
        Self { form: Form::Table(Arc::new(table)), exact: Vec::new() }
    }

    /// The same dependent rates, with another assumption within the year than uniform exits.
    ///
    /// # Errors
    ///
    /// If the model is given by forces, or the single-decrement rates do not converge.
    pub fn assuming(self, assumption: ExitsWithinYear) -> Result<Self> {
        let table = self.table("an assumption within the year")?.assuming(assumption)?;
        Ok(Self { form: Form::Table(Arc::new(table)), ..self })
    }

    /// This share of those who reach an age leave at once, as on retiring at 60. Payments due at
    /// that age are still made. The year's other rates, and exits added later, apply to those who
    /// stay.
    ///
    /// # Errors
    ///
    /// If the cause is blank, the age is negative or not finite, or the share is outside 0 to 1.
    pub fn exit_at(
        self,
        age: impl Into<f64>,
        cause: &str,
        share: impl Into<Quantity>,
    ) -> Result<Self> {
        self.with(Exact {
            cause: cause.into(),
            age: age.into(),
            share: share.into(),
            is_before: false,
        })
    }

    /// At the end of each year of age from the first, these shares of the survivors leave, as on a
    /// lapse: before any payment that is then due.
    ///
    /// # Errors
    ///
    /// If the cause is blank, or a share is outside 0 to 1.
    pub fn exits_at_year_end(
        self,
        first_age: u32,
        cause: &str,
        shares: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Result<Self> {
        shares.into_iter().enumerate().try_fold(self, |model, (year, share)| {
            let age = f64::from(first_age) + year as f64 + 1.0;
            model.with(Exact { cause: cause.into(), age, share: share.into(), is_before: true })
        })
    }

    fn with(mut self, exit: Exact) -> Result<Self> {
        exit.check()?;
        self.exact.push(exit);
        Ok(self)
    }

    /// The names of the causes.
    pub fn causes(&self) -> Vec<String> {
        let mut names: Vec<String> = match &self.form {
            Form::Forces(forces) => forces.iter().map(|(name, _)| name.to_string()).collect(),
            Form::Table(table) => table.names().map(str::to_owned).collect(),
        };
        for exit in &self.exact {
            if !names.iter().any(|name| **name == *exit.cause) {
                names.push(exit.cause.to_string());
            }
        }
        names
    }

    /// The time until a life of this age leaves, by any cause.
    ///
    /// # Errors
    ///
    /// If the age is outside the model's rates, or outside the table or law of one of its causes.
    pub fn lifetime(&self, age: impl Into<Quantity>) -> Result<Lifetime> {
        let age = age.into().or_given("age", "x", Format::General);
        let mut lives: Vec<(Option<Arc<str>>, Lifetime)> = match &self.form {
            Form::Table(table) => {
                table.lifetimes(&age)?.into_iter().map(|life| (None, life)).collect()
            }
            Form::Forces(forces) => {
                let life = |(name, force): &(Arc<str>, Mortality)| {
                    Ok((Some(name.clone()), force.lifetime(&age)?))
                };
                forces.iter().map(life).collect::<Result<_>>()?
            }
        };
        let owner =
            lives.first().ok_or_else(|| Error::invalid("at least one cause is needed"))?.1.clone();
        let is_one_table = matches!(lives[..], [(None, _)]);
        if is_one_table && self.exact.is_empty() {
            return Ok(owner);
        }
        let mut parts: Vec<Part> =
            lives.drain(..).map(|(cause, life)| Part { cause, clock: Clock::life(life) }).collect();
        self.exact.iter().try_for_each(Exact::check)?;
        for exits in self.exact.chunk_by(|a, b| a.cause == b.cause && a.is_before == b.is_before) {
            let is_ahead = |exit: &&Exact| {
                exit.age - age.value() > if exit.is_before { SAME_TIME } else { -SAME_TIME }
            };
            let steps = exits
                .iter()
                .filter(is_ahead)
                .map(|exit| (exit.age - &age, exit.share.clone()))
                .collect();
            let moment = if exits[0].is_before { Moment::Before } else { Moment::After };
            parts.push(Part {
                cause: Some(exits[0].cause.clone()),
                clock: Clock::Steps(moment, steps),
            });
        }
        let gate = Gate::AtLeast(parts.len(), (0..parts.len()).map(Gate::Part).collect());
        let mut compound = Compound::new(parts, gate)?;
        compound.owner = Some(owner);
        Ok(compound.into())
    }

    /// The dependent rate of each cause, by `age`. Exits at an exact age are among those of their
    /// year.
    ///
    /// # Errors
    ///
    /// If an age is outside the model, as for [`lifetime`](Self::lifetime), or an integral does not
    /// converge.
    pub fn rates(&self, ages: impl IntoIterator<Item = u32>) -> Result<Schedule> {
        let ages: Vec<u32> = ages.into_iter().collect();
        let lives = ages
            .iter()
            .map(|age| self.lifetime(Quantity::literal(f64::from(*age))))
            .collect::<Result<Vec<_>>>()?;
        self.causes().iter().try_fold(
            Schedule::new("Dependent rates").column("age", ages),
            |table, cause| {
                let rates =
                    lives.iter().map(|life| life.q_by(cause, 1)).collect::<Result<Vec<_>>>()?;
                Ok(table.column_as(cause, Format::Decimals(6), rates))
            },
        )
    }

    /// The single-decrement rate of each cause, by `age`: the chance of leaving by it if it acted
    /// alone.
    ///
    /// # Errors
    ///
    /// If an age is outside the model's rates, or outside the table or law of one of its causes.
    pub fn single_rates(&self, ages: impl IntoIterator<Item = u32>) -> Result<Schedule> {
        let ages: Vec<u32> = ages.into_iter().collect();
        let rate = |cause: &str, age: u32| -> Result<Quantity> {
            let gradual = match &self.form {
                Form::Table(table) => table.single_rate(cause, age)?,
                Form::Forces(forces) => match forces.iter().find(|(name, _)| **name == *cause) {
                    Some((_, force)) => force.lifetime(Quantity::literal(age.into()))?.q(1)?,
                    None => 0.into(),
                },
            };
            let year = |exit: &Exact| {
                if exit.is_before { exit.age.ceil() - 1.0 } else { exit.age.floor() }
            };
            let exact = self
                .exact
                .iter()
                .filter(|exit| *exit.cause == *cause && year(exit) == f64::from(age));
            Ok(exact.fold(gradual, |rate, exit| 1 - (1 - rate) * (1 - &exit.share)))
        };
        self.causes().iter().try_fold(
            Schedule::new("Single-decrement rates").column("age", &ages),
            |table, cause| {
                let rates = ages.iter().map(|age| rate(cause, *age)).collect::<Result<Vec<_>>>()?;
                Ok(table.column_as(cause, Format::Decimals(6), rates))
            },
        )
    }

    /// The service table of a model made from rates or exits: by `age`, the lives `l` and the
    /// number that leave by each cause.
    ///
    /// # Errors
    ///
    /// If the model is given by forces, or an integral does not converge.
    pub fn schedule(&self) -> Result<Schedule> {
        let table = self.table("a service table without ages (use `rates`)")?;
        let life = self.lifetime(Quantity::literal(f64::from(table.first_age())))?;
        // One year more than the rates, for exits at the age at which they end.
        let is_there = |year: &f64| life.survival(year) > 0.0;
        let closing = self.exact.iter().any(|exit| {
            !exit.is_before && exit.age == f64::from(table.first_age() + table.years())
        });
        let years: Vec<f64> =
            (0..table.years() + u32::from(closing)).map(f64::from).filter(is_there).collect();
        let lives =
            years.iter().map(|year| table.radix() * life.survival::<Quantity>(&year.into()));
        let schedule = Schedule::new("Service table")
            .column("age", years.iter().map(|year| year + f64::from(table.first_age())))
            .column_as("l", Format::Decimals(2), lives);
        self.causes().iter().try_fold(schedule, |schedule, cause| {
            let causes = Causes::of(Some(&cause.as_str().into()));
            let exits = |year: &f64| {
                Ok(table.radix() * life.exits::<Quantity>(&causes, *year, year + 1.0)?)
            };
            Ok(schedule.column_as(
                cause,
                Format::Decimals(2),
                years.iter().map(exits).collect::<Result<Vec<_>>>()?,
            ))
        })
    }

    fn table(&self, what: &str) -> Result<&Table> {
        match &self.form {
            Form::Table(table) => Ok(table),
            Form::Forces(_) => {
                Err(Error::invalid(format!("a model given by forces cannot have {what}")))
            }
        }
    }
}

impl Exact {
    fn check(&self) -> Result<()> {
        let (cause, age, share) = (&self.cause, self.age, self.share.value());
        check_names("cause", [&**cause].into_iter())?;
        ensure!(
            age >= 0.0 && age.is_finite(),
            "the age of exit by `{cause}` is {age}; it must be 0 or more"
        );
        ensure!(
            (0.0..=1.0).contains(&share),
            "the share that leaves by `{cause}` at age {age} is {share}; it must lie from 0 to 1"
        );
        Ok(())
    }
}
