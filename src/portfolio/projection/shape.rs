//! A policy, counted in periods.

use super::Projection;
use super::rates::EXTINCT;
use crate::contract::{Plan, PolicyRecord, PremiumTerm, Timing};
use crate::error::{Result, ensure};
use crate::portfolio::product::Field;
use crate::survival::Lifetime;

const MOST_YEARS: usize = 200;
/// The end of a cover for life, until the lifetime says when that is.
const FOR_LIFE: usize = usize::MAX;
/// How far from a whole number of periods a time may be, as when 7/12 is typed as 0.5833.
const SLACK: f64 = 1e-3;

/// All that decides the projection of a policy of 1. Times are in periods from issue.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub(super) table: usize,
    pub(super) age_bits: u64,
    pub(super) plan: Plan,
    pub(super) timing: Timing,
    pub(super) now: usize,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) premiums_end: usize,
    /// The periods from one premium to the next, and from one payment of an annuity to the next.
    pub(super) premium_step: usize,
    pub(super) payment_step: usize,
}

impl Shape {
    pub(super) fn age(&self) -> f64 {
        f64::from_bits(self.age_bits)
    }

    /// What decides the rates of death.
    pub(super) fn life(&self) -> (usize, u64) {
        (self.table, self.age_bits)
    }

    pub(super) fn of(record: &PolicyRecord, table: usize, projection: &Projection) -> Result<Self> {
        let (per_year, period, plan) = (projection.per_year, projection.period_name(), record.plan);
        ensure!(
            record.second_life.is_none(),
            "it is on two lives; a projection takes policies on one"
        );
        let periods = |name: &str, years: f64, least: u32| -> Result<usize> {
            let exact = years * per_year as f64;
            let whole = (exact + 0.5) as u32;
            ensure!(
                (exact - f64::from(whole)).abs() < SLACK
                    && whole >= least
                    && years <= MOST_YEARS as f64,
                "{name} is {years} years; it must be a whole number of {period}s, \
                 from {least} up to {MOST_YEARS} years"
            );
            Ok(whole as usize)
        };
        let duration = if is_between_months(record, projection) {
            (12.0 * record.duration).ceil() / 12.0
        } else {
            record.duration
        };
        let (start, now) = (periods("defer", record.defer, 0)?, periods("duration", duration, 0)?);
        let end = match Field::Term.of(record) {
            Some(term) => start + periods("term", term, 1)?,
            None => {
                ensure!(
                    !matches!(plan, Plan::Endowment | Plan::PureEndowment),
                    "the plan `{}` needs a term",
                    plan.name()
                );
                FOR_LIFE
            }
        };
        ensure!(now <= end, "duration is {}, which is after the cover ends", record.duration);
        let (premiums_end, frequency) = match record.paying_term() {
            PremiumTerm::Years(years) => {
                let premiums_end = periods("premium_term", years, 1)?;
                ensure!(
                    premiums_end <= end,
                    "premium_term is {years}, which is after the cover ends"
                );
                (premiums_end, record.frequency)
            }
            PremiumTerm::Single => (1, 1),
            PremiumTerm::ToEndOfCover => (end, record.frequency),
        };
        Ok(Self {
            table,
            age_bits: record.age.to_bits(),
            plan,
            timing: record.timing,
            now,
            start,
            end,
            premiums_end,
            premium_step: projection.step("frequency", frequency)?,
            payment_step: if plan == Plan::Annuity {
                projection.step("payments", record.payments)?
            } else {
                1
            },
        })
    }
}

/// A duration from dates seldom ends on a month. Rounded up, it keeps just the payments still to
/// come.
pub(super) fn is_between_months(record: &PolicyRecord, projection: &Projection) -> bool {
    let months = 12.0 * record.duration;
    projection.per_year == 12
        && months >= SLACK
        && (months - f64::from((months + 0.5) as u32)).abs() >= SLACK
}

impl Shape {
    /// The shape with any cover for life given its end, and the lifetime from which that comes.
    pub(super) fn on_its_life(self, projection: &Projection) -> Result<(Self, Lifetime)> {
        let mut shape = self;
        let per_year = projection.per_year as f64;
        let lifetime = projection.tables.all[shape.table].lifetime(shape.age())?;
        let duration = shape.now as f64 / per_year;
        let alive = lifetime.survival(&duration);
        ensure!(alive > EXTINCT, "duration is {duration}, but nobody is alive by then");
        if shape.end == FOR_LIFE {
            let years = lifetime.horizon::<f64>().unwrap_or(f64::INFINITY).min(MOST_YEARS as f64);
            shape.end = ((years * per_year).ceil() as usize).max(shape.now + 1);
            let left = lifetime.survival(&(shape.end as f64 / per_year + 1e-6)) / alive;
            ensure!(
                left < 1e-12,
                "{left:e} of the lives outlast {MOST_YEARS} years, so it needs a term"
            );
            shape.start = shape.start.min(shape.end);
            shape.premiums_end = shape.premiums_end.min(shape.end);
        }
        Ok((shape, lifetime))
    }
}
