//! Records of individual lives, and their exposure by age.

use super::ExperienceTable;
use super::origin::Origin;
use crate::error::{Error, Result, ensure};
use crate::quantity::Schedule;
use crate::survival::Mortality;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

const OLDEST_AGE: f64 = 150.0;
const MOST_GROUPS_NAMED: usize = 20;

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
/// let survivors = Observation::new(40, 42).count(9);
/// let death = Observation::new(40.5, 41.25).ending_in("death");
/// let study = Study::new([survivors, death])?;
/// assert_eq!(study.experience("death")?.at(41)?.exposure().value(), 9.25);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Study {
    pub(crate) observations: Arc<[Observation]>,
    pub(crate) left_out: Vec<Error>,
    /// How the records were read or made.
    pub(crate) notes: Vec<String>,
    /// What puts the results in doubt, and so goes with every one of them.
    pub(crate) warnings: Vec<String>,
    /// The header of the column by which it is split.
    pub(crate) group_by: Option<String>,
    /// If it is one group of a larger study, which.
    pub(crate) part: Option<Part>,
}

/// A group's place in its study.
#[derive(Clone)]
pub(crate) struct Part {
    /// Such as "sex F".
    name: String,
    /// Those of the whole study. A group may have seen no exit by some of them.
    causes: Vec<String>,
}

impl Study {
    /// From observations, all of which must be valid.
    ///
    /// # Errors
    ///
    /// If an observation has an age outside 0 to 150, an exit before its entry, or a count that is
    /// negative or not finite.
    pub fn new(observations: impl IntoIterator<Item = Observation>) -> Result<Self> {
        let observations: Arc<[Observation]> = observations.into_iter().collect();
        for (number, observation) in (1u64..).zip(observations.iter()) {
            observation
                .check()
                .map_err(|error| Error::invalid(format!("observation {number}: {error}")))?;
        }
        Ok(Self::of(observations))
    }

    pub(crate) fn of(observations: Arc<[Observation]>) -> Self {
        Self {
            observations,
            left_out: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            group_by: None,
            part: None,
        }
    }

    /// Simulated records: lives enter at ages spread evenly over a range, and are followed until
    /// `death` or for so many years. The same seed gives the same records.
    ///
    /// # Errors
    ///
    /// If the range of ages is empty or goes outside the table or law, `years` is not above 0,
    /// there are more than 10,000,000 lives, or a life is followed past age 150.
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

    pub(crate) fn group_by(&self) -> Option<&str> {
        self.group_by.as_deref()
    }

    /// A study for each value of the grouping column. Each notes the records that the whole left
    /// out.
    pub fn groups(&self) -> Vec<(String, Study)> {
        let mut groups: BTreeMap<&str, Vec<Observation>> = BTreeMap::new();
        for life in self.observations.iter() {
            groups.entry(life.group.as_deref().unwrap_or("")).or_default().push(life.clone());
        }
        let causes = self.causes();
        let part = |name: &str| {
            let value = if name.is_empty() { "blank" } else { name };
            Some(Part { name: format!("{} {value}", self.group_by()?), causes: causes.clone() })
        };
        let study = |name: &str, lives: Vec<Observation>| Self {
            notes: self.notes.clone(),
            warnings: self.warnings.clone(),
            part: part(name),
            ..Self::of(lives.into())
        };
        groups.into_iter().map(|(name, lives)| (name.to_owned(), study(name, lives))).collect()
    }

    /// Each record's `entry_age` and `exit_age`, named by its cause of exit. Saved in a book, it
    /// can be read back.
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
        self.notes.iter().chain(&self.warnings).fold(records, |records, note| records.note(note))
    }

    /// The exposure and the exits by one cause, by age last birthday. Other exits only end a life's
    /// exposure.
    ///
    /// # Errors
    ///
    /// If the study has no records, or nobody left by this cause. A study with no deaths still
    /// accepts `death`.
    pub fn experience(&self, cause: &str) -> Result<ExperienceTable> {
        self.check_cause(cause)?;
        let warnings = self.warnings.iter().cloned().chain(self.warning_if_unseen(cause));
        self.by_age(|life| life.cause.as_deref() == Some(cause), warnings.collect())
    }

    /// The same, counting the exits by every cause.
    ///
    /// # Errors
    ///
    /// If the study has no records.
    pub fn all_exits(&self) -> Result<ExperienceTable> {
        self.by_age(|life| life.cause.is_some(), self.warnings.clone())
    }

    /// A study may have seen no deaths, but any other cause that it has not seen is a typing
    /// mistake.
    pub(super) fn check_cause(&self, cause: &str) -> Result<()> {
        if self.has_seen(cause) {
            return Ok(());
        }
        let known = self.causes_of_whole();
        let may_mean_death = |known: &String| known.to_lowercase().starts_with("de");
        if cause == "death" && !known.iter().any(may_mean_death) {
            return Ok(());
        }
        Err(Error::unknown("cause of exit", cause, known))
    }

    /// Whether a record of the whole study ends in this cause.
    fn has_seen(&self, cause: &str) -> bool {
        match &self.part {
            Some(part) => part.causes.iter().any(|known| known == cause),
            None => self.observations.iter().any(|life| life.cause.as_deref() == Some(cause)),
        }
    }

    fn causes_of_whole(&self) -> Vec<String> {
        self.part.as_ref().map_or_else(|| self.causes(), |part| part.causes.clone())
    }

    /// The deaths may go by a word of the user's, and then rates of 0 would mislead.
    fn warning_if_unseen(&self, cause: &str) -> Option<String> {
        if self.has_seen(cause) {
            return None;
        }
        let known = self.causes_of_whole();
        (!known.is_empty()).then(|| {
            format!(
                "No record ends in `{cause}`. To count another cause, name it: `{}`.",
                known.join("`, `")
            )
        })
    }

    /// Such as "sex F", if this is one group of a study.
    pub(super) fn group_name(&self) -> Option<&str> {
        self.part.as_ref().map(|part| part.name.as_str())
    }

    fn by_age(
        &self,
        counts: impl Fn(&Observation) -> bool,
        warnings: Vec<String>,
    ) -> Result<ExperienceTable> {
        ensure!(
            !self.observations.is_empty(),
            "the study has no records, or none within its period"
        );
        let mut years = [[0.0; 3]; OLDEST_AGE as usize + 1];
        let (mut first, mut last) = (usize::MAX, 0);
        let mut exits_at_entry = 0.0;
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
                if life.exit_age == life.entry_age {
                    exits_at_entry += life.count;
                }
            }
            (first, last) = (first.min(from), last.max(to));
        }
        let column = |index: usize| years[first..=last].iter().map(move |year| year[index]);
        let origin = Origin { group: self.group_name().map(str::to_owned), warnings };
        let notes = self.notes.iter().cloned().chain(note_on_exits_at_entry(exits_at_entry));
        Ok(ExperienceTable::of(origin, first as u32, column(0), column(1))?
            .with_records(column(2), notes.collect()))
    }

    /// What is said under the study when it is shown.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let split = self.group_by().map(|header| {
            let names = self.observations.iter().filter_map(|life| life.group.as_deref());
            let names: Vec<&str> = names.collect::<BTreeSet<_>>().into_iter().collect();
            let more = if names.len() > MOST_GROUPS_NAMED { ", …" } else { "" };
            let named = names[..names.len().min(MOST_GROUPS_NAMED)].join("`, `");
            format!("The groups by `{header}` are `{named}`{more}.")
        });
        self.notes.iter().chain(&self.warnings).cloned().chain(split).collect()
    }
}

/// A life that leaves as it enters is never at risk, though its exit is counted by age.
pub(super) fn note_on_exits_at_entry(exits: f64) -> Option<String> {
    (exits > 0.0).then(|| {
        format!(
            "Exits at the very age of entry: {exits}. They count in the rates by age, but not in \
             the Kaplan-Meier and Nelson-Aalen estimates, since those lives were never at risk. \
             To count them in both, record each exit a day later."
        )
    })
}
