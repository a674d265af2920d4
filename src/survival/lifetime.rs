//! The future lifetime of a life: the survival calls that every valuation engine works from.

use super::causes::{Causes, Shares};
use super::several::Compound;
use super::table_columns::selected;
use super::{Law, LifeTable, Position};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Format, Label, Quantity, Real, Symbol, traced};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Below this chance of reaching it, the closing of a table changes no digit that is shown.
const NEGLIGIBLE: f64 = 1e-15;

/// A table or a law: either converts into this with `into()`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Mortality(pub(crate) Model);

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Model {
    Table(LifeTable),
    Law(Law),
}

macro_rules! mortality_from {
    ($($source:ident as $variant:ident),*) => {$(
        impl From<$source> for Mortality {
            fn from(source: $source) -> Self {
                Self(Model::$variant(source))
            }
        }
        impl From<&$source> for Mortality {
            fn from(source: &$source) -> Self {
                source.clone().into()
            }
        }
        impl $source {
            /// The future lifetime of a life of this age. On a select table it is the age at
            /// selection.
            ///
            /// # Errors
            ///
            /// As [`Mortality::lifetime`].
            pub fn lifetime(&self, age: impl Into<Quantity>) -> Result<Lifetime> {
                Mortality::from(self).lifetime(age)
            }
        }
    )*};
}
mortality_from!(LifeTable as Table, Law as Law);

impl std::fmt::Debug for Mortality {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

impl Mortality {
    /// The name of the table or law.
    pub fn name(&self) -> &str {
        match &self.0 {
            Model::Table(table) => table.name(),
            Model::Law(law) => law.name(),
        }
    }

    /// The future lifetime of a life of this age. On a select table it is the age at selection.
    ///
    /// # Errors
    ///
    /// If the age is outside the table or law, or is not a whole age at selection of a select
    /// table; or if a law that was written or adjusted by the caller is invalid at a later age.
    pub fn lifetime(&self, age: impl Into<Quantity>) -> Result<Lifetime> {
        Single {
            model: self.0.clone(),
            age: age.into().or_given("age", "x", Format::General),
            since: 0.into(),
        }
        .checked()
    }
}

/// The time that a life has still to live, or a status still to hold, as a random variable.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Law::de_moivre(100)?.lifetime(60)?;
/// assert_eq!(life.q(10)?.value(), 0.25);
/// assert!((life.complete_expectation()?.value() - 20.0).abs() < 1e-9);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Lifetime(pub(super) Arc<Kind>);

pub(super) enum Kind {
    Single(Single),
    /// One life on a table whose exits are shared among causes.
    Split(Single, Shares),
    Compound(Compound),
}

impl From<Compound> for Lifetime {
    fn from(compound: Compound) -> Self {
        Self(Arc::new(Kind::Compound(compound)))
    }
}

/// One life on a table or a law.
#[derive(Clone)]
pub(crate) struct Single {
    pub(crate) model: Model,
    pub(crate) age: Quantity,
    pub(crate) since: Quantity,
}

impl Lifetime {
    /// The same life, this many years after its selection at the age that was given.
    ///
    /// # Errors
    ///
    /// If the time is negative or takes the life past the end of its table or law, or the lifetime
    /// is made of several others, as a status is.
    pub fn since(&self, years: impl Into<Quantity>) -> Result<Lifetime> {
        match &*self.0 {
            Kind::Single(single) => Single { since: years.into(), ..single.clone() }.checked(),
            Kind::Split(single, shares) => Ok(Single { since: years.into(), ..single.clone() }
                .checked()?
                .split(shares.clone())),
            Kind::Compound(_) => Err(Error::invalid(
                "the time since selection belongs to one life on one table or law",
            )),
        }
    }

    /// The probability of living for this many years.
    ///
    /// # Errors
    ///
    /// If the time is negative or not finite, or the law gives no finite probability.
    pub fn p(&self, years: impl Into<Quantity>) -> Result<Quantity> {
        let (lifetime, years) = (self, time("the time", years)?);
        traced!(|R, lifetime, years| {
            let label =
                || lifetime.probability_label("p", "probability of surviving", 0.0, years.value());
            Ok(lifetime.survival(&R::of(&years)).step(label))
        })
    }

    /// The probability of dying within this many years.
    ///
    /// # Errors
    ///
    /// If the time is negative or not finite, or the law gives no finite probability.
    pub fn q(&self, years: impl Into<Quantity>) -> Result<Quantity> {
        self.deferred_q(0, years)
    }

    /// The probability of living for `defer` years and then dying within `years` more.
    ///
    /// # Errors
    ///
    /// If either time is negative or not finite, or the law gives no finite probability.
    pub fn deferred_q(
        &self,
        defer: impl Into<Quantity>,
        years: impl Into<Quantity>,
    ) -> Result<Quantity> {
        let lifetime = self;
        let defer = time("the deferral", defer)?;
        let years = time("the time", years)?;
        traced!(|R, lifetime, defer, years| {
            let label = || {
                lifetime.probability_label(
                    "q",
                    "probability of dying",
                    defer.value(),
                    years.value(),
                )
            };
            Ok(lifetime.deaths(&R::of(&defer), &(R::of(&defer) + R::of(&years))).step(label))
        })
    }

    /// The force of mortality after this many years.
    ///
    /// # Errors
    ///
    /// If the time is negative or not finite, nobody is alive at it, or all die at once there.
    pub fn force(&self, years: impl Into<Quantity>) -> Result<Quantity> {
        let (lifetime, years) = (self, time("the time", years)?);
        let t = years.value();
        ensure!(
            self.survival(&t) > 0.0,
            "nobody is alive after {t} years, so there is no force of mortality"
        );
        ensure!(
            self.hazard(&t).is_finite(),
            "all who are alive after {t} years die at once: the force is unbounded"
        );
        traced!(|R, lifetime, years| {
            let label = || {
                Label::new(Symbol::new("mu").sub(&lifetime.symbol_after(t)), "force of mortality")
            };
            Ok(lifetime
                .hazard(&R::of(&years))
                .step(|| label().notes(lifetime.notes_until(t + 1e-6))))
        })
    }

    pub(super) fn probability_label(
        &self,
        letter: &str,
        meaning: &str,
        defer: f64,
        years: f64,
    ) -> Label {
        let span = if years == 1.0 { Symbol::default() } else { Symbol::number(years) };
        let left = if defer == 0.0 { span } else { Symbol::number(defer).then("|", &span) };
        let symbol = Symbol::new(letter).sub(&self.symbol_after(0.0));
        let symbol = if left.text.is_empty() { symbol } else { symbol.left_sub(&left) };
        Label::new(symbol, meaning).notes(self.notes_until(defer + years))
    }

    /// A life that never ends, on which every payment is certain.
    pub(crate) fn endless() -> Self {
        Self(Arc::new(Kind::Single(Single {
            model: Model::Law(Law::without_deaths()),
            age: 0.into(),
            since: 0.into(),
        })))
    }

    pub(crate) fn is_endless(&self) -> bool {
        let Some(Single { model: Model::Law(law), .. }) = self.single() else { return false };
        law.constant().is_some_and(Real::is_always_zero)
    }

    pub(crate) fn single(&self) -> Option<&Single> {
        match &*self.0 {
            Kind::Single(single) | Kind::Split(single, _) => Some(single),
            Kind::Compound(_) => None,
        }
    }

    /// This life on a table, with its exits shared among causes.
    pub(super) fn split(self, shares: Shares) -> Self {
        self.single()
            .map_or(self.clone(), |single| Self(Arc::new(Kind::Split(single.clone(), shares))))
    }

    /// The probability of being alive at a time. Whoever dies at that very time counts as alive.
    pub(crate) fn survival<R: Real>(&self, time: &R) -> R {
        if time.is_always_zero() {
            return R::from(1.0);
        }
        match &*self.0 {
            Kind::Single(single) | Kind::Split(single, _) => single.survival(time),
            Kind::Compound(compound) => compound.survival(time, false),
        }
    }

    /// The probability of dying at or after `from` and before `to`.
    pub(crate) fn deaths<R: Real>(&self, from: &R, to: &R) -> R {
        self.survival(from) - self.survival(to)
    }

    /// The force of mortality at a time.
    pub(crate) fn hazard<R: Real>(&self, time: &R) -> R {
        match &*self.0 {
            Kind::Single(single) | Kind::Split(single, _) => single.hazard(time),
            Kind::Compound(compound) => compound.density(&Causes::ANY, time) / self.survival(time),
        }
    }

    /// The density of the time of death. Deaths at an exact time, which only a corner can have, are
    /// not in it.
    pub(crate) fn density_at(&self, time: f64) -> f64 {
        let alive = self.survival(&time);
        if alive == 0.0 { 0.0 } else { alive * self.hazard(&time) }
    }

    /// The time at which nobody is alive any more, if there is one.
    pub(crate) fn horizon<R: Real>(&self) -> Option<R> {
        match &*self.0 {
            Kind::Single(single) | Kind::Split(single, _) => single.horizon(),
            Kind::Compound(compound) => compound.horizon(),
        }
    }

    /// The times before `until` at which the density may jump.
    pub(crate) fn corners(&self, until: f64) -> Vec<f64> {
        match &*self.0 {
            Kind::Single(single) | Kind::Split(single, _) => single.corners(until),
            Kind::Compound(compound) => compound.corners(until),
        }
    }

    /// The subscript for this life at a later time.
    pub(crate) fn symbol_after(&self, time: f64) -> Symbol {
        match &*self.0 {
            Kind::Compound(compound) => compound.symbol_after(time),
            Kind::Single(Single { model, age, since })
            | Kind::Split(Single { model, age, since }, _) => match model {
                Model::Table(table) if table.is_select() => {
                    selected(age.value(), since.value() + time)
                }
                _ => Symbol::number(age.value() + since.value() + time),
            },
        }
    }

    /// One life on a law, so many years older. Its law is taken to hold there.
    pub(crate) fn older_by(&self, years: f64) -> Option<Self> {
        let Kind::Single(single @ Single { model: Model::Law(_), .. }) = &*self.0 else {
            return None;
        };
        let age = (single.attained_age::<f64>() + years).into();
        let older = Single { model: single.model.clone(), age, since: 0.into() };
        Some(Self(Arc::new(Kind::Single(older))))
    }

    /// The notes for a result that depends on survival up to a time.
    pub(crate) fn notes_until(&self, time: f64) -> Vec<String> {
        match &*self.0 {
            Kind::Single(single) => single.notes_and(single.closing_note(time)),
            Kind::Split(single, _) => single.notes_and(
                single.closing_note(time).map(|note| note + " Those exits have no named cause."),
            ),
            Kind::Compound(compound) => compound.notes_until(time),
        }
    }

    /// What is assumed between whole ages, in words, where that applies.
    pub(crate) fn assumption(&self) -> Option<&'static str> {
        if let Kind::Compound(compound) = &*self.0 {
            return compound.assumption();
        }
        match &self.single()?.model {
            Model::Table(table) => Some(table.assumption().description()),
            Model::Law(_) => None,
        }
    }
}

impl Single {
    pub(super) fn checked(self) -> Result<Lifetime> {
        let (age, since) = (self.age.value(), self.since.value());
        match &self.model {
            Model::Table(table) => table.check_start(age, since)?,
            Model::Law(law) => {
                ensure!(since >= 0.0, "the time since selection is {since}; it must be 0 or more");
                law.check_start(age + since)?;
            }
        }
        Ok(Lifetime(Arc::new(Kind::Single(self))))
    }

    pub(crate) fn attained_age<R: Real>(&self) -> R {
        R::of(&self.age) + R::of(&self.since)
    }

    pub(crate) fn position<R: Real>(&self, table: &LifeTable) -> Position<R> {
        table.position(&table.bounded(R::of(&self.age)), &R::of(&self.since))
    }

    fn survival<R: Real>(&self, time: &R) -> R {
        match &self.model {
            Model::Table(table) => {
                let start = self.position(table);
                table.survivors(&start.after(time)) / table.survivors(&start)
            }
            Model::Law(law) => law.survival(&self.attained_age(), time),
        }
    }

    fn hazard<R: Real>(&self, time: &R) -> R {
        match &self.model {
            Model::Table(table) => {
                let (key, part) = self.position(table).after(time).year_and_part();
                table
                    .assumption()
                    .force(&R::lookup(&table.columns().q, &key), &part.unwrap_or(R::from(0.0)))
            }
            Model::Law(law) => law.force(&(self.attained_age::<R>() + time)),
        }
    }

    fn horizon<R: Real>(&self) -> Option<R> {
        let end = match &self.model {
            Model::Table(table) => R::from(f64::from(table.last_age(self.age.value()) + 1)),
            Model::Law(law) => R::of(&law.limiting_age()?),
        };
        Some(end - self.attained_age::<R>())
    }

    fn corners(&self, until: f64) -> Vec<f64> {
        let (age, horizon) = (self.attained_age::<f64>(), self.horizon::<f64>());
        let ages = match &self.model {
            Model::Law(law) => law.corners(),
            Model::Table(table) => {
                (age as u32..=table.last_age(self.age.value())).map(f64::from).collect()
            }
        };
        let times = ages
            .into_iter()
            .map(|corner| corner - age)
            .filter(|time| horizon.is_none_or(|end| *time < end));
        times.chain(horizon).filter(|time| *time > 0.0 && *time < until).collect()
    }

    /// The notes that go with the table, and then this one.
    fn notes_and(&self, last: Option<String>) -> Vec<String> {
        let notes = match &self.model {
            Model::Table(table) => &table.published().notes[..],
            Model::Law(_) => &[],
        };
        notes.iter().cloned().chain(last).collect()
    }

    fn closing_note(&self, until: f64) -> Option<String> {
        let Model::Table(table) = &self.model else { return None };
        let closing = self.horizon::<f64>()? - 1.0;
        let matters = until > closing && self.survival(&closing.max(0.0)) > NEGLIGIBLE;
        table.closing_note_for(self.age.value()).filter(|_| matters)
    }
}

/// A length of time, which must be finite and not negative.
pub(crate) fn time(what: &str, years: impl Into<Quantity>) -> Result<Quantity> {
    let years = years.into();
    years.check_years(what)?;
    Ok(years)
}
