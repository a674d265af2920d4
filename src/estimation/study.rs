//! Records of individual lives, and their exposure by age.

use super::ExperienceTable;
use crate::error::{Error, Result, ensure};
use crate::quantity::Schedule;
use crate::survival::Mortality;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

const OLDEST_AGE: f64 = 150.0;

/// One life, or several alike, observed from one exact age to another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Observation {
    /// The age at which observation began.
    pub entry_age: f64,
    /// The age at which it ended.
    pub exit_age: f64,
    /// Why the life left; `None` if it was still there when observation ended.
    pub cause: Option<Arc<str>>,
    /// How many such lives there are.
    pub count: f64,
    /// Its value in the column by which the study is split.
    pub group: Option<Arc<str>>,
}

impl Observation {
    /// A life that was still there at the end.
    pub fn new(entry_age: impl Into<f64>, exit_age: impl Into<f64>) -> Self {
        Self {
            entry_age: entry_age.into(),
            exit_age: exit_age.into(),
            cause: None,
            count: 1.0,
            group: None,
        }
    }

    /// It left by this cause.
    pub fn ending_in(self, cause: &str) -> Self {
        Self { cause: Some(cause.into()), ..self }
    }

    /// There are this many such lives.
    pub fn count(self, count: impl Into<f64>) -> Self {
        Self { count: count.into(), ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let Self { entry_age: entry, exit_age: exit, count, .. } = *self;
        ensure!(
            (0.0..=OLDEST_AGE).contains(&entry),
            "the age at entry is {entry}; it must lie from 0 to {OLDEST_AGE}"
        );
        ensure!(exit >= entry, "the exit at age {exit} is before the entry at {entry}");
        ensure!(exit <= OLDEST_AGE, "the age at exit is {exit}; it must be at most {OLDEST_AGE}");
        ensure!(count >= 0.0 && count.is_finite(), "the count is {count}; it must be 0 or more");
        Ok(())
    }
}

/// The records of a mortality investigation.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let study = Study::new([Observation::new(40, 42).count(9), Observation::new(40.5, 41.25).ending_in("death")])?;
/// assert_eq!(study.experience("death")?.at(41)?.exposure().value(), 9.25);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Study {
    pub(crate) observations: Arc<[Observation]>,
    pub(crate) left_out: Vec<Error>,
    pub(crate) notes: Vec<String>,
}

impl Study {
    /// From observations, all of which must be sound.
    pub fn new(observations: impl IntoIterator<Item = Observation>) -> Result<Self> {
        let observations: Arc<[Observation]> = observations.into_iter().collect();
        for (number, observation) in (1u64..).zip(observations.iter()) {
            observation
                .check()
                .map_err(|error| Error::invalid(format!("observation {number}: {error}")))?;
        }
        Ok(Self { observations, left_out: Vec::new(), notes: Vec::new() })
    }

    /// Simulated records: lives enter at ages spread evenly over a range, and are followed until
    /// `death` or for so many years. The same seed gives the same records.
    pub fn simulated(
        mortality: impl Into<Mortality>,
        lives: usize,
        entry_ages: std::ops::Range<u32>,
        years: f64,
        seed: u64,
    ) -> Result<Self> {
        ensure!(
            lives <= 10_000_000 && years > 0.0 && !entry_ages.is_empty(),
            "a simulation needs ages, years above 0, and at most 10,000,000 lives"
        );
        let (mortality, mut random, death) =
            (mortality.into(), fastrand::Rng::with_seed(seed), Arc::<str>::from("death"));
        let by_age =
            entry_ages.clone().map(|age| mortality.lifetime(age)).collect::<Result<Vec<_>>>()?;
        let mut observe = || {
            let (year, part) = (random.u32(entry_ages.clone()), random.f64());
            let life = &by_age[(year - entry_ages.start) as usize];
            let level = life.survival(&part) * (1.0 - random.f64());
            let dies = level > life.survival(&(part + years));
            let exit = if dies { life.time_at_survival(level)?.max(part) } else { part + years };
            Ok(Observation {
                cause: dies.then(|| death.clone()),
                ..Observation::new(f64::from(year) + part, f64::from(year) + exit)
            })
        };
        let study = Self::new((0..lives).map(|_| observe()).collect::<Result<Vec<_>>>()?)?;
        Ok(Self {
            notes: vec![format!("These records are simulated from `{}`.", mortality.name())],
            ..study
        })
    }

    /// The observations.
    pub fn observations(&self) -> &[Observation] {
        &self.observations
    }

    /// The rows of the file that were left out, each with its place and its reason.
    pub fn left_out(&self) -> &[Error] {
        &self.left_out
    }

    /// The causes of exit that occur.
    pub fn causes(&self) -> Vec<String> {
        let causes: BTreeSet<&str> =
            self.observations.iter().filter_map(|life| life.cause.as_deref()).collect();
        causes.into_iter().map(str::to_owned).collect()
    }

    /// A study for each value of the grouping column.
    pub fn groups(&self) -> Vec<(String, Study)> {
        let mut groups: BTreeMap<&str, Vec<Observation>> = BTreeMap::new();
        for life in self.observations.iter() {
            groups.entry(life.group.as_deref().unwrap_or("")).or_default().push(life.clone());
        }
        let study = |lives: Vec<Observation>| Self {
            observations: lives.into(),
            left_out: Vec::new(),
            notes: self.notes.clone(),
        };
        groups.into_iter().map(|(name, lives)| (name.to_owned(), study(lives))).collect()
    }

    /// Each record's `entry_age` and `exit_age`, named by its cause of exit. Saved in a book, it can be read back.
    pub fn schedule(&self) -> Schedule {
        let lives = || self.observations.iter();
        let records = Schedule::new("Records")
            .rows_named("cause", lives().map(|life| life.cause.as_deref().unwrap_or("in force")))
            .column("entry_age", lives().map(|life| life.entry_age))
            .column("exit_age", lives().map(|life| life.exit_age));
        let records = if lives().all(|life| life.count == 1.0) {
            records
        } else {
            records.column("count", lives().map(|life| life.count))
        };
        self.notes.iter().fold(records, |records, note| records.note(note))
    }

    /// The exposure and the exits by one cause, by age last birthday. Other exits only end a life's exposure.
    pub fn experience(&self, cause: &str) -> Result<ExperienceTable> {
        self.check_cause(cause)?;
        self.by_age(|life| life.cause.as_deref() == Some(cause))
    }

    /// The same, counting the exits by every cause.
    pub fn all_exits(&self) -> Result<ExperienceTable> {
        self.by_age(|life| life.cause.is_some())
    }

    /// A study may have seen no deaths, but any other cause that it has not seen is a slip of the pen.
    pub(super) fn check_cause(&self, cause: &str) -> Result<()> {
        let occurs = self.observations.iter().any(|life| life.cause.as_deref() == Some(cause));
        if occurs
            || (cause == "death"
                && self.causes().iter().all(|known| !known.to_lowercase().starts_with("de")))
        {
            return Ok(());
        }
        Err(Error::unknown("cause of exit", cause, self.causes()))
    }

    fn by_age(&self, counts: impl Fn(&Observation) -> bool) -> Result<ExperienceTable> {
        ensure!(!self.observations.is_empty(), "the study has no records");
        let mut years = [[0.0; 3]; OLDEST_AGE as usize + 1];
        let (mut first, mut last) = (usize::MAX, 0);
        for life in self.observations.iter() {
            // An exit on a birthday ends the year of age before it.
            let (from, to) = (
                life.entry_age as usize,
                (life.exit_age.ceil() as usize).saturating_sub(1).max(life.entry_age as usize),
            );
            for (age, [exposure, ..]) in years.iter_mut().enumerate().take(to + 1).skip(from) {
                *exposure += life.count
                    * (life.exit_age.min(age as f64 + 1.0) - life.entry_age.max(age as f64));
            }
            if counts(life) {
                years[to][1] += life.count;
                years[to][2] += life.count * (to as f64 + 1.0 - life.exit_age);
            }
            (first, last) = (first.min(from), last.max(to));
        }
        let column = |index: usize| years[first..=last].iter().map(move |year| year[index]);
        Ok(ExperienceTable::new(first as u32, column(0), column(1))?
            .with_records(column(2), self.remarks()))
    }

    /// What the reader of any result should know.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let left_out = self.left_out.first().map(|first| {
            format!("Records left out: {}. The first is {first}.", self.left_out.len())
        });
        self.notes.iter().cloned().chain(left_out).collect()
    }
}
