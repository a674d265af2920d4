//! Estimates of survival that assume no shape for the force.

use super::Study;
use crate::error::{Result, ensure};
use crate::quantity::{Domain, Format, Heading, Quantity, Schedule};

impl Study {
    /// Kaplan and Meier's estimate. For each `age` at which some left by the cause: the lives `at risk`,
    /// the `exits`, the `survival` past that age, and its `standard error` by Greenwood's formula.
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

    /// Nelson and Aalen's estimate: the same ages with the cumulative `hazard`, its `standard error` by
    /// Aalen's formula, and the `survival` that it implies.
    pub fn nelson_aalen(&self, cause: &str) -> Result<Schedule> {
        let risk = ["at risk", "exits"];
        self.risk_sets("Nelson-Aalen estimate", cause)?
            .forward("hazard", 0, risk, |[lives, exits], before| Ok(before + exits / lives))?
            .forward("standard error", 0, risk, |[lives, exits], before| {
                Ok((before.pow(2) + exits / lives.pow(2)).sqrt())
            })?
            .computed("survival", ["hazard"], |[hazard]| Ok((-hazard).exp()))
    }

    /// A life is at risk after its entry, up to and including its exit. One that leaves as it enters is never at risk.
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
            rows.extend((exits > 0.0).then_some([at_once[0].0, at_risk.max(exits), exits]));
            at_risk += at_once.iter().map(|change| change.1).sum::<f64>();
        }
        ensure!(
            !rows.is_empty(),
            "nobody at risk left by `{cause}`, so the estimate never moves from 1"
        );
        let column =
            |index: usize| rows.iter().map(|row| Quantity::from(row[index])).collect::<Vec<_>>();
        let input = |name| Heading {
            input: Some(Domain { min: 0.0, max: f64::INFINITY, whole: false }),
            ..Heading::new(name)
        };
        let sets = Schedule::new(title)
            .column("age", column(0))
            .with(input("at risk"), column(1))
            .with(input("exits"), column(2));
        Ok(self.remarks().iter().fold(sets, |sets, note| sets.note(note)))
    }
}
