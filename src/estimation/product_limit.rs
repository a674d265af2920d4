//! Estimates of survival that assume no shape for the force.

use super::Study;
use super::origin::Origin;
use super::study::note_on_exits_at_entry;
use crate::error::{Result, ensure};
use crate::quantity::{Format, Quantity, Schedule};

impl Study {
    /// Kaplan and Meier's estimate. For each `age` at which some left by the cause: the lives
    /// `at risk`, the `exits`, the `survival` past that age, and its `standard error` by
    /// Greenwood's formula.
    ///
    /// # Errors
    ///
    /// If no life that was at risk left by this cause.
    pub fn kaplan_meier(&self, cause: &str) -> Result<Schedule> {
        let risk = ["at risk", "exits"];
        let estimates = self
            .risk_sets("Kaplan-Meier estimate", cause)?
            .forward("survival", 1, risk, |[lives, exits], before| {
                Ok(before * (1.0 - exits / lives))
            })?
            // Once all at risk have left, survival is 0 and so is its error.
            .forward("Greenwood sum", 0, risk, |[lives, exits], before| {
                Ok(before + exits.is_below(&lives).choose(&exits / (&lives * (&lives - &exits)), 0))
            })?;
        estimates.computed_as(
            "standard error",
            Format::Decimals(6),
            ["survival", "Greenwood sum"],
            |[survival, sum]| Ok(survival * sum.sqrt()),
        )
    }

    /// Nelson and Aalen's estimate: the same ages with the cumulative `hazard`, its
    /// `standard error` by Aalen's formula, and the `survival` that it implies.
    ///
    /// # Errors
    ///
    /// If no life that was at risk left by this cause.
    pub fn nelson_aalen(&self, cause: &str) -> Result<Schedule> {
        let risk = ["at risk", "exits"];
        self.risk_sets("Nelson-Aalen estimate", cause)?
            .forward("hazard", 0, risk, |[lives, exits], before| Ok(before + exits / lives))?
            .forward("standard error", 0, risk, |[lives, exits], before| {
                Ok((before.pow(2) + exits / lives.pow(2)).sqrt())
            })?
            .computed("survival", ["hazard"], |[hazard]| Ok((-hazard).exp()))
    }

    /// A life is at risk after its entry, up to and including its exit. One that leaves as it
    /// enters is never at risk.
    fn risk_sets(&self, title: &str, cause: &str) -> Result<Schedule> {
        self.check_cause(cause)?;
        let observed = self
            .observations
            .iter()
            .filter(|life| life.exit_age > life.entry_age && life.count > 0.0);
        // Each change in the number at risk, with the exits by the cause among it.
        let mut changes: Vec<(f64, f64, f64)> = Vec::new();
        for life in observed {
            let exits = if life.cause.as_deref() == Some(cause) { life.count } else { 0.0 };
            changes
                .extend([(life.entry_age, life.count, 0.0), (life.exit_age, -life.count, exits)]);
        }
        changes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut rows, mut at_risk) = (Vec::new(), 0f64);
        for at_once in changes.chunk_by(|a, b| a.0 == b.0) {
            let exits: f64 = at_once.iter().map(|change| change.2).sum();
            if exits > 0.0 {
                rows.push([at_once[0].0, at_risk.max(exits), exits]);
            }
            at_risk += at_once.iter().map(|change| change.1).sum::<f64>();
        }
        let left_at_entry = self
            .observations
            .iter()
            .filter(|life| life.exit_age == life.entry_age && life.cause.as_deref() == Some(cause));
        let at_entry = note_on_exits_at_entry(left_at_entry.map(|life| life.count).sum());
        ensure!(
            !rows.is_empty(),
            "nobody at risk left by `{cause}`, so the estimate never moves from 1{}",
            at_entry.map(|note| format!(". {note}")).unwrap_or_default()
        );
        let column =
            |index: usize| rows.iter().map(|row| Quantity::from(row[index])).collect::<Vec<_>>();
        let warnings = self.warnings.iter().cloned().chain(at_entry).collect();
        let origin = Origin { group: self.group_name().map(str::to_owned), warnings };
        let sets = Schedule::new(&origin.title(title))
            .column("age", column(0))
            .with(origin.input("at risk"), column(1))
            .with(origin.input("exits"), column(2));
        Ok(self.notes.iter().chain(&origin.warnings).fold(sets, |sets, note| sets.note(note)))
    }
}
