//! From the columns of a frame, once they have roles, to tables.

use super::Scale;
use super::context::{Context, by_age, probabilities, survivors};
use super::evidence::{self, falls, largest};
use super::found::{FoundTable, TableKind};
use super::naming::Draft;
use super::roles::{Column, confirm, supply_roles};
use super::series::{self, Point, Series};
use super::vocabulary::{Measure, stated_power};
use crate::error::{Error, Result};
use crate::import::parse::{Words, shift};

/// The tables in these columns.
pub(crate) fn read(context: &Context<'_>, series: &[&Series<'_>]) -> Vec<Draft> {
    let mut columns: Vec<Column<'_>> = series.iter().map(|series| Column::new(series)).collect();
    confirm(&mut columns);
    let mut drafts = service_table(context, &mut columns);
    supply_roles(context, &mut columns);
    let has_decrements = columns
        .iter()
        .any(|column| column.measure == Measure::Death && column.is_decrement(context));
    // The years of one scale share a unit.
    let yearly =
        columns.iter().filter(|c| c.measure == Measure::Improvement && c.class.1.is_some());
    let yearly_peak = yearly.map(|column| largest(&column.points)).fold(0.0, f64::max);
    for column in &columns {
        let count = |measure| {
            columns
                .iter()
                .filter(|c| {
                    c.measure == measure
                        && (c.class == column.class || column.class == (None, None))
                })
                .count()
        };
        // q decides where there are several; then come p, l and m.
        let is_best = |better: &[Measure]| {
            count(column.measure) > better.iter().map(|measure| count(*measure)).sum()
        };
        let table = match column.measure {
            Measure::Death => column.rates(context, has_decrements),
            Measure::Improvement => column.improvement(context, yearly_peak),
            Measure::Survival if is_best(&[Measure::Death]) => column.complements(context),
            Measure::Survivors
                if !column.is_spent && is_best(&[Measure::Death, Measure::Survival]) =>
            {
                column.survivors(context)
            }
            Measure::Central
                if [Measure::Death, Measure::Survival, Measure::Survivors]
                    .iter()
                    .all(|m| count(*m) == 0) =>
            {
                column.central(context)
            }
            _ => continue,
        };
        let table = table.map(|mut table| {
            table.notes.splice(..0, column.notes.iter().cloned());
            table
        });
        drafts.push(context.draft(&[column.series], column.series.labels.clone(), table));
    }
    drafts
}

/// Survivors followed by the numbers who leave by each cause.
fn service_table(context: &Context<'_>, columns: &mut [Column<'_>]) -> Vec<Draft> {
    let Some(start) = columns
        .iter()
        .position(|column| !column.is_spent && column.points.len() > 2 && falls(&column.points))
    else {
        return Vec::new();
    };
    let lives = columns[start].points.clone();
    let explains = |exits: &[Column<'_>]| {
        let left = |age| {
            exits.iter().filter_map(|exit| evidence::value_at(&exit.points, age)).sum::<f64>()
        };
        let slack = columns[start].unit * exits.len() as f64;
        let fits = lives
            .windows(2)
            .filter(|pair| (pair[0].1 - pair[1].1 - left(pair[0].0)).abs() <= slack)
            .count();
        10 * fits >= 9 * (lives.len() - 1)
    };
    let causes = (1..(columns.len() - start).min(10))
        .find(|count| explains(&columns[start + 1..=start + count]));
    let Some(causes) = causes else { return Vec::new() };
    columns[start].measure = Measure::Survivors;
    if causes == 1 {
        columns[start + 1].measure = Measure::Deaths;
        return Vec::new();
    }
    let alive = columns[start].series;
    columns[start].is_spent = true;
    let mut drafts = Vec::new();
    for exit in &mut columns[start + 1..=start + causes] {
        exit.measure = Measure::Deaths;
        let table = survivors(alive).and_then(|lives| {
            if let Some(entry) = exit
                .series
                .entries
                .iter()
                .find(|entry| entry.value.is_none() && !entry.is_missing())
            {
                return Err(entry.fault("a number"));
            }
            let rate = |(age, alive): &Point| {
                (*age, evidence::value_at(&exit.points, *age).unwrap_or(0.0) / alive)
            };
            let rates: Vec<Point> =
                lives.iter().filter(|(_, alive)| *alive > 0.0).map(rate).collect();
            let mut table =
                by_age(TableKind::Decrement, &probabilities(exit.series, &rates, 0)?, None);
            table.scale = Scale::Survivors;
            table.notes.push(
                "these are dependent rates: the exits by this cause over the lives in service"
                    .into(),
            );
            Ok(table)
        });
        drafts.push(context.draft(&[alive, exit.series], exit.series.labels.clone(), table));
    }
    drafts
}

impl Column<'_> {
    fn table(&self, context: &Context<'_>, rates: &[Point], scale: Scale) -> FoundTable {
        let skips_ages =
            self.series.entries.windows(2).any(|pair| pair[1].age.start > pair[0].age.start + 1);
        let kind = if skips_ages {
            TableKind::Abridged
        } else if context.is_by_cohort(self.series) {
            TableKind::Generational
        } else {
            TableKind::Life
        };
        let mut table = by_age(kind, rates, context.year(self.series));
        table.scale = scale;
        table
    }

    fn rates(&self, context: &Context<'_>, beside_decrements: bool) -> Result<FoundTable> {
        let mut points = self.series.whole()?;
        let mut notes = Vec::new();
        let is_decrement = self.is_decrement(context)
            || (beside_decrements && points.last().is_some_and(|(age, _)| *age <= 75));
        let power = match self.confirmed {
            Some(fit) => fit.power,
            None if is_decrement && largest(&points) <= 1.0 => 0,
            None => context.power(self.series, &points, &mut notes)?,
        };
        // Zeros after certain death only fill the column.
        let end = points.iter().rposition(|(_, value)| *value != 0.0).unwrap_or(0);
        if points[end].1 == 10_f64.powi(power) {
            points.truncate(end + 1);
        }
        let mut table =
            self.table(context, &probabilities(self.series, &points, power)?, Scale::of(power));
        if is_decrement {
            table.kind = TableKind::Decrement;
        } else if let Some((age, _)) =
            [points[0], points[points.len() - 1]].into_iter().find(|(_, value)| *value == 0.0)
        {
            notes.push(format!(
                "the rate at age {age} is 0 and is taken as it stands; leave the cell blank if \
                 there is none"
            ));
        }
        if table.kind == TableKind::Abridged && self.confirmed.is_none() {
            self.check_intervals(&points, power, &mut notes)?;
        }
        table.notes = notes;
        Ok(table)
    }

    /// Rates at every fifth age may be for five years, or be specimens of one-year rates.
    fn check_intervals(&self, points: &[Point], power: i32, notes: &mut Vec<String>) -> Result<()> {
        let is_stated = self
            .series
            .entries
            .iter()
            .any(|entry| entry.age.end.is_some_and(|end| end > entry.age.start + 1))
            || self
                .series
                .labels
                .iter()
                .any(|label| Words::of(label).has("nqx|n qx|n q x|5 qx|5 q x|q x n"));
        let step = series::step(points.iter().map(|(age, _)| *age));
        let is_light =
            evidence::level(points, step).is_some_and(|level| level - f64::from(power) < -0.5);
        if is_light && points.last().is_some_and(|(age, _)| *age >= 60) {
            let message = format!(
                "the ages are {step} years apart, but the rates are as low as those of one year; \
                 give a rate for every age, or the probability of death over each whole interval"
            );
            return Err(Error::ambiguous(message).at_cell(series::range([self.series])));
        }
        if !is_stated {
            notes.push("each rate is taken to cover the whole interval to the next age".to_owned());
        }
        Ok(())
    }

    fn complements(&self, context: &Context<'_>) -> Result<FoundTable> {
        let points = self.series.whole()?;
        let power = [0, 2, 3, 5]
            .into_iter()
            .find(|power| points[0].1.min(points[points.len() / 2].1) <= 10_f64.powi(*power))
            .unwrap_or(0);
        let rates: Vec<Point> = probabilities(self.series, &points, power)?
            .iter()
            .map(|(age, p)| (*age, 1.0 - p))
            .collect();
        let mut table = self.table(context, &rates, Scale::of(power));
        table.notes.push("the rates are 1 − p".into());
        Ok(table)
    }

    fn survivors(&self, context: &Context<'_>) -> Result<FoundTable> {
        let lives = survivors(self.series)?;
        let mut table = self.table(context, &evidence::rates_of(&lives), Scale::Survivors);
        table.survivors = lives.iter().map(|(_, alive)| *alive).collect();
        Ok(table)
    }

    fn central(&self, context: &Context<'_>) -> Result<FoundTable> {
        let points = self.series.whole()?;
        let mut notes = Vec::new();
        let power = context.power(self.series, &points, &mut notes)?;
        let step = series::step(points.iter().map(|(age, _)| *age));
        let mut rates = Vec::new();
        for (index, (age, value)) in points.iter().enumerate() {
            let m = shift(*value, -power);
            let years = points.get(index + 1).map_or(step, |next| next.0 - age);
            if m < 0.0 {
                return Err(self.series.fault(*age, "a rate of 0 or more"));
            }
            let q = if step == 1 {
                (m / (1.0 + m / 2.0)).min(1.0)
            } else {
                -(-m * f64::from(years)).exp_m1()
            };
            rates.push((*age, q));
        }
        let formula = if step == 1 {
            "m / (1 + m/2), for uniform deaths"
        } else {
            "1 − exp(−n·m), for a constant force"
        };
        notes.push(format!("the file gives central rates m; q is computed as {formula}"));
        Ok(FoundTable { notes, ..self.table(context, &rates, Scale::of(power)) })
    }

    fn improvement(&self, context: &Context<'_>, yearly_peak: f64) -> Result<FoundTable> {
        let points = self.series.whole()?;
        let mut notes = Vec::new();
        let peak = if self.class.1.is_some() { yearly_peak } else { largest(&points) };
        let is_stated =
            context.lines().chain(&self.series.labels).any(|line| stated_power(line) == Some(2));
        // Cells formatted as percentages hold plain fractions, whatever their header says.
        let is_per_cent = peak > if is_stated { 0.15 } else { 0.5 };
        let given = context.options.scale.map(Scale::power);
        let power = given.unwrap_or(if is_per_cent && !self.series.is_scaled() { 2 } else { 0 });
        if power == 2 && !is_stated && given.is_none() {
            notes.push("no scale is stated; by their size the rates are per cent".to_owned());
        }
        if let Some((age, _)) = points.iter().find(|(_, value)| value.abs() > 50.0) {
            return Err(self.series.fault(*age, "a yearly rate of improvement"));
        }
        let rates: Vec<Point> =
            points.iter().map(|(age, value)| (*age, shift(*value, -power))).collect();
        Ok(FoundTable {
            notes,
            scale: Scale::of(power),
            ..by_age(TableKind::Improvement, &rates, context.year(self.series))
        })
    }
}
