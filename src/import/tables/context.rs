//! Everything that a sheet says about one frame, and the scale that follows from it.

use super::evidence::{largest, level};
use super::found::{FoundTable, Rate, TableKind};
use super::frames::Frame;
use super::naming::Draft;
use super::series::{self, Point, Series};
use super::vocabulary::{self, Measure, stated_power};
use super::{Scale, TableOptions};
use crate::error::advice::SCALE;
use crate::error::{Error, Result};
use crate::import::parse::{Words, shift};

/// The lines of text that belong to a whole sheet.
#[derive(Default)]
pub(crate) struct Margins {
    pub sheet: String,
    pub titles: Vec<String>,
    pub footnotes: Vec<String>,
}

pub(crate) struct Context<'a> {
    pub frame: &'a Frame<'a>,
    pub margins: &'a Margins,
    pub options: &'a TableOptions,
}

impl Context<'_> {
    /// The lines that describe the frame, the nearest first.
    pub(crate) fn lines(&self) -> impl Iterator<Item = &String> {
        let own = self.frame.captions.iter().rev().chain(&self.frame.titles);
        own.chain(&self.margins.titles).chain([&self.margins.sheet])
    }

    pub(crate) fn says(&self, list: &str) -> bool {
        self.lines().any(|line| Words::of(line).has(list))
    }

    /// What the titles say that the values are.
    pub(crate) fn measure(&self) -> Measure {
        let named: Vec<Measure> = self.lines().take(12).map(|line| Measure::named(line)).collect();
        let telling =
            named.iter().find(|measure| !matches!(measure, Measure::Unknown | Measure::Other));
        *telling
            .or(named.iter().find(|measure| **measure == Measure::Other))
            .unwrap_or(&Measure::Unknown)
    }

    pub(crate) fn year(&self, series: &Series<'_>) -> Option<i32> {
        series.year().or_else(|| {
            self.frame.captions.iter().rev().find_map(|caption| vocabulary::year(caption))
        })
    }

    pub(crate) fn is_by_cohort(&self, series: &Series<'_>) -> bool {
        let labels =
            series.labels.iter().chain(&self.frame.key_headers).chain([&self.frame.age_header]);
        let is_named = || labels.clone().any(|label| Words::of(label).has(vocabulary::COHORT));
        self.year(series).is_some()
            && (is_named() || (self.says(vocabulary::COHORT) && !self.says("period")))
    }

    /// The power of ten by which rates of death are printed. What the sheet states is checked
    /// against the numbers, since `%` in a title may be about interest and `100,000` about the
    /// radix.
    pub(crate) fn power(
        &self,
        series: &Series<'_>,
        points: &[Point],
        notes: &mut Vec<String>,
    ) -> Result<i32> {
        if series.is_scaled() {
            return Ok(0);
        }
        if let Some(scale) = self.options.scale {
            return Ok(scale.power());
        }
        let level = level(points, series::step(points.iter().map(|(age, _)| *age))).unwrap_or(0.0);
        let most = largest(points);
        let is_long = points.len() >= 10;
        let miss = |power: i32| (level - f64::from(power)).abs();
        let fits = |power: i32| most <= 10_f64.powi(power);
        if let Some(power) = series.labels.iter().rev().find_map(|label| stated_power(label)) {
            // Cells formatted as percentages hold plain fractions, whatever their header says.
            if !(most <= 1.0 && miss(0) < 0.7 && miss(power) > 1.3) {
                return Ok(power);
            }
            notes.push("the header gives a scale, but the numbers are plain probabilities".into());
            return Ok(0);
        }
        let stated =
            self.lines().chain(&self.margins.footnotes).filter_map(|line| stated_power(line));
        let is_credible =
            |power: &i32| fits(*power) && (miss(*power) < 1.0 || (most > 1.0 && !is_long));
        if let Some(power) = stated.filter(is_credible).min_by(|a, b| miss(*a).total_cmp(&miss(*b)))
        {
            return Ok(power);
        }
        let above_one = points.iter().filter(|(_, value)| *value > 1.0).count();
        if above_one == 0
            && is_long
            && level > 2.3
            && miss(3) < 0.7
            && points.iter().all(|(age, _)| *age < 50)
            && points[0].0 > 0
        {
            notes.push(format!(
                "the rates are taken as probabilities, though they are very high; {SCALE} changes \
                 that"
            ));
        }
        // A few values above 1 among probabilities are faults, to be named.
        if above_one == 0 || (is_long && miss(0) < 1.0) || (!is_long && above_one == 1) {
            return Ok(0);
        }
        let mut powers = [2, 3, 5];
        powers.sort_by(|a, b| miss(*a).total_cmp(&miss(*b)));
        let [best, second, _] = powers;
        let closes_at = |power: &i32| {
            points.last().is_some_and(|(_, value)| *value == 10_f64.powi(*power))
                && miss(*power) < 1.0
        };
        let power = match powers.into_iter().find(closes_at) {
            Some(power) => power,
            None if miss(best) < 0.4 && (is_long || fits(best)) => best,
            None if miss(best) < 0.9 && fits(best) && (!fits(second) || miss(second) > 1.2) => best,
            None if miss(second) < 0.9 && fits(second) && !fits(best) => second,
            None => {
                let message = format!(
                    "the rates are above 1, and no scale is stated; say whether they are per 100, \
                     1000 or 100000, as in {}",
                    SCALE.set_to("1000", "Scale::Per(1000)")
                );
                return Err(Error::ambiguous(message).at_cell(series::range([series])));
            }
        };
        notes.push(format!(
            "no scale is stated; by their size the rates are {}, and {SCALE} changes that",
            Scale::of(power)
        ));
        Ok(power)
    }

    /// Wraps what was read from these series.
    pub(crate) fn draft(
        &self,
        series: &[&Series<'_>],
        labels: Vec<String>,
        table: Result<FoundTable>,
    ) -> Draft {
        let range = series::range(series.iter().copied());
        let mut table = match &self.frame.fault {
            Some(fault) => Err(fault.clone()),
            None => table,
        };
        if let Ok(table) = &mut table {
            table.notes.splice(..0, self.frame.notes.iter().cloned());
        }
        Draft {
            captions: self.frame.captions.clone(),
            titles: self.frame.titles.clone(),
            labels,
            range,
            table,
        }
    }
}

/// The printed values as probabilities, or the first that is none.
pub(crate) fn probabilities(
    series: &Series<'_>,
    points: &[Point],
    power: i32,
) -> Result<Vec<Point>> {
    let expected = || format!("a rate from 0 to {}", 10_f64.powi(power));
    let convert = |(age, value): &Point| {
        let rate = shift(*value, -power);
        if (0.0..=1.0).contains(&rate) {
            Ok((*age, rate))
        } else {
            Err(series.fault(*age, &expected()))
        }
    };
    points.iter().map(convert).collect()
}

/// The survivors of a series, or the first age at which they rise.
pub(crate) fn survivors(series: &Series<'_>) -> Result<Vec<Point>> {
    let points = super::evidence::living(&series.whole()?).to_vec();
    match points.windows(2).find(|pair| !(0.0..=pair[0].1).contains(&pair[1].1)) {
        Some(pair) => Err(series.fault(
            pair[1].0,
            &format!("no more survivors than the {} before, and none below 0,", pair[0].1),
        )),
        None if points.len() < 2 => {
            Err(Error::invalid("survivors at one age give no rate")
                .at_cell(series::range([series])))
        }
        None => Ok(points),
    }
}

/// A table of one rate an age.
pub(crate) fn by_age(kind: TableKind, points: &[Point], year: Option<i32>) -> FoundTable {
    FoundTable::new(
        kind,
        points
            .iter()
            .map(|(age, value)| Rate { age: Some(*age), duration: None, year, value: *value })
            .collect(),
    )
}
