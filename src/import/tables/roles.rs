//! The role of each column: its header proposes one, and the numbers confirm or supply it.

use super::context::Context;
use super::evidence::{
    self, Agreement, agreement, falls, has_radix, is_like_improvement, is_like_mortality, largest,
};
use super::series::{self, Point, Series};
use super::vocabulary::{DECREMENT, MORTALITY, Measure, names_age, stated_power};
use crate::import::Sex;
use crate::import::parse::Words;

/// How far apart, in columns, rates and their survivors may stand.
const REACH: usize = 60;

pub(crate) struct Column<'a> {
    pub series: &'a Series<'a>,
    pub points: Vec<Point>,
    pub unit: f64,
    pub measure: Measure,
    /// Columns of one sex and year describe the same lives.
    pub class: (Option<Sex>, Option<i32>),
    /// For rates, their fit to a column of survivors.
    pub confirmed: Option<Agreement>,
    /// For survivors, whether rates or exits were found for them.
    pub is_spent: bool,
    pub notes: Vec<String>,
}

impl<'a> Column<'a> {
    pub(crate) fn new(series: &'a Series<'a>) -> Self {
        let points = series.points();
        let is_ages = series.labels.last().is_some_and(|label| names_age(label) == Some(true))
            && evidence::unit(&points) == 1.0;
        let sex = series.labels.iter().rev().find_map(|label| Sex::named(&Words::of(label), false));
        Self {
            series,
            unit: evidence::unit(&points),
            points,
            measure: if is_ages { Measure::Other } else { Measure::of(&series.labels) },
            class: (sex, series.year()),
            confirmed: None,
            is_spent: false,
            notes: series.note.iter().cloned().collect(),
        }
    }

    fn is_named_decrement(&self, context: &Context<'_>) -> bool {
        let says = |line: &String| {
            let words = Words::of(line);
            if words.has(MORTALITY) {
                Some(false)
            } else {
                (words.has(DECREMENT) || words.is("term")).then_some(true)
            }
        };
        self.series.labels.iter().rev().chain(context.lines()).find_map(says).unwrap_or(false)
    }

    /// Rates of leaving for another cause than death. The mortality of the disabled or the retired
    /// is named alike, but runs on to the oldest ages.
    pub(crate) fn is_decrement(&self, context: &Context<'_>) -> bool {
        let reaches_old_age = self.points.last().is_some_and(|(age, _)| *age > 85)
            && evidence::growth(&self.points) > Some(0.0);
        let declines = self.points.len() >= 15
            && evidence::growth(&self.points).is_some_and(|growth| growth < -0.02);

        !reaches_old_age && (self.is_named_decrement(context) || (declines && !self.is_vague()))
    }

    fn is_vague(&self) -> bool {
        matches!(self.measure, Measure::Unknown | Measure::Rate)
    }
}

/// Pairs each column of survivors with the column of rates that fits it best.
pub(crate) fn confirm(columns: &mut [Column<'_>]) {
    for index in 0..columns.len() {
        let lives = &columns[index];
        if !(matches!(lives.measure, Measure::Survivors | Measure::YearsLived | Measure::Unknown)
            && falls(&lives.points))
        {
            continue;
        }
        let near = index.saturating_sub(REACH)..columns.len().min(index + REACH);
        let fits = near.filter(|other| *other != index).filter_map(|other| {
            let rates = Some(&columns[other]).filter(|c| {
                matches!(c.measure, Measure::Death | Measure::Rate | Measure::Unknown)
            })?;
            let fit = agreement((&rates.points, rates.unit), (&lives.points, lives.unit))?;
            Some((other, fit, fit.error - if rates.measure == Measure::Death { 10.0 } else { 0.0 }))
        });
        let Some((best, fit, _)) = fits.min_by(|a, b| a.2.total_cmp(&b.2)) else { continue };
        columns[index].measure = Measure::Survivors;
        columns[index].is_spent = true;
        let rates = &mut columns[best];
        if rates.measure != Measure::Death {
            rates.notes.push(
                "the column is taken as q, since it agrees with the survivors beside it".into(),
            );
        }
        rates.measure = Measure::Death;
        rates.confirmed = Some(fit);
    }
}

/// A role, and the reason for it if it is a guess.
type Verdict = (Measure, Option<&'static str>);

/// What holds for all the columns of a frame.
struct Setting<'a> {
    context: &'a Context<'a>,
    titled: Measure,
    count: usize,
    /// No header names a measure, so the title speaks for every column.
    is_uniform: bool,
    years_improve: bool,
    has_survivors: bool,
}

/// Gives a role to the columns whose headers gave none, or only a vague one.
pub(crate) fn supply_roles(context: &Context<'_>, columns: &mut [Column<'_>]) {
    let by_year = || columns.iter().filter(|column| column.is_vague() && column.class.1.is_some());
    let setting = Setting {
        context,
        titled: context.measure(),
        count: columns.len(),
        is_uniform: columns.iter().all(Column::is_vague),
        years_improve: 2 * by_year().filter(|column| is_like_improvement(&column.points)).count()
            > by_year().count(),
        has_survivors: columns.iter().any(|column| column.measure == Measure::Survivors),
    };
    for index in 0..columns.len() {
        let column = &columns[index];
        let near = &columns[index.saturating_sub(REACH)..columns.len().min(index + REACH)];
        let explains = |other: &Column<'_>| {
            other.class == column.class
                && (other.confirmed.is_some()
                    || evidence::is_central_of(&column.points, &other.points))
        };
        let verdict = if !column.is_vague() {
            setting.corrected(column)
        } else if near.iter().any(explains) {
            Some((Measure::Other, None))
        } else {
            setting.other_than_deaths(column).or_else(|| setting.deaths(column))
        };
        if let Some((measure, guess)) = verdict {
            columns[index].measure = measure;
            if let Some(guess) = guess {
                columns[index].notes.push(format!("the column is taken as {guess}"));
            }
        }
    }
    let idle: Vec<_> = columns
        .iter()
        .filter(|c| c.measure == Measure::Survivors && !c.is_spent)
        .map(|c| c.class)
        .collect();
    for column in
        columns.iter_mut().filter(|c| c.measure == Measure::Death && c.confirmed.is_none())
    {
        if idle.contains(&column.class) && column.points.len() > 2 {
            column.notes.push(
                "the survivors beside these rates do not agree with them; the rates are used"
                    .into(),
            );
        }
    }
}

impl Setting<'_> {
    /// For a header that the numbers contradict.
    fn corrected(&self, column: &Column<'_>) -> Option<Verdict> {
        let points = &column.points;
        match column.measure {
            Measure::YearsLived
                if !self.has_survivors && (has_radix(points) || self.count == 1) =>
            {
                Some((Measure::Survivors, None))
            }
            Measure::Survival
                if has_radix(points)
                    && falls(points)
                    && points.len() > 2
                    && points[1].1 < points[0].1 =>
            {
                Some((
                    Measure::Survivors,
                    Some("the share surviving from the first age, since it starts at 1 and falls"),
                ))
            }
            // The chance of surviving a year never rises through adult life; that of reaching a set
            // age does.
            Measure::Survival if points.len() > 10 && evidence::growth(points) > Some(0.0) => {
                Some((Measure::Other, None))
            }
            _ => None,
        }
    }

    fn other_than_deaths(&self, column: &Column<'_>) -> Option<Verdict> {
        let points = &column.points;
        let is_small = largest(points) <= 1.0;
        let improves = match column.class.1 {
            Some(_) => self.years_improve,
            None => is_like_improvement(points) && !column.is_decrement(self.context),
        };
        let dies_off = || !is_small || evidence::growth(&evidence::rates_of(points)) > Some(0.03);
        let is_mortal = || {
            let rates = evidence::rates_of(points);
            let level = evidence::level(&rates, series::step(points.iter().map(|(age, _)| *age)));
            self.is_uniform
                && evidence::growth(&rates) > Some(0.05)
                && level.is_some_and(|level| level.abs() < 0.7)
        };
        match self.titled {
            Measure::Improvement if !is_like_mortality(points) => {
                Some((Measure::Improvement, None))
            }
            _ if improves => Some((
                Measure::Improvement,
                Some("improvement rates, since they are small and do not rise with age"),
            )),
            Measure::Survivors if falls(points) => Some((Measure::Survivors, None)),
            _ if falls(points) && has_radix(points) && points.len() > 2 && dies_off() => {
                Some((Measure::Survivors, Some("survivors, since it falls from a round number")))
            }
            Measure::Unknown if falls(points) && largest(points) > 150.0 && is_mortal() => {
                Some((Measure::Survivors, Some("survivors, since it falls as they do")))
            }
            Measure::Central if is_small || is_like_mortality(points) => {
                Some((Measure::Central, None))
            }
            Measure::Survival if is_small && !is_like_mortality(points) => {
                Some((Measure::Survival, None))
            }
            _ => None,
        }
    }

    fn deaths(&self, column: &Column<'_>) -> Option<Verdict> {
        let points = &column.points;
        let is_small = largest(points) <= 1.0;
        let mut lines = self.context.lines().chain(&column.series.labels);
        let is_counts = column.unit == 1.0
            && self.context.options.scale.is_none()
            && !lines.any(|line| stated_power(line).is_some());
        // Among the many columns of a calculation, more than one rises with age; there only the
        // whole curve of human mortality will do.
        let stands_out = column.class != (None, None) || (self.is_uniform && self.count <= 3);
        let level = evidence::level(points, series::step(points.iter().map(|(age, _)| *age)));
        let is_whole_curve = points.last().is_some_and(|(age, _)| *age >= 75)
            && evidence::growth(points).is_some_and(|growth| growth > 0.05)
            && level.is_some_and(|level| !is_small || level.abs() < 0.7);
        let rises = is_like_mortality(points) && (stands_out || is_whole_curve);
        let is_alone = self.count == 1 || column.class.0.is_some();
        let guess = match self.titled {
            _ if column.measure == Measure::Rate && (is_small || rises || self.count <= 3) => None,
            Measure::Death | Measure::Rate
                if rises
                    || (self.is_uniform
                        && (is_small || (stands_out && !is_counts && !falls(points)))) =>
            {
                None
            }
            _ if is_small && self.is_uniform && column.is_named_decrement(self.context) => None,
            Measure::Deaths => return None,
            Measure::Other if self.context.says("premium*|price*|cost*|tariff*") => return None,
            _ if rises && !is_counts => Some("q, since it rises with age as mortality does"),
            Measure::Unknown
                if is_small
                    && is_alone
                    && points.iter().all(|(_, q)| *q >= 0.0)
                    && points.iter().any(|(_, q)| *q < 0.5) =>
            {
                Some("q, though nothing says so")
            }
            _ => return None,
        };
        // To an actuary a death rate is q, and to a demographer m.
        let mut lines = self.context.lines().chain(&column.series.labels);
        let may_be_central =
            self.titled != Measure::Death && lines.any(|line| Words::of(line).has("death rate*"));
        let warning = "q; if these death rates are central rates, head it `mx`";
        Some((Measure::Death, guess.or(may_be_central.then_some(warning))))
    }
}
