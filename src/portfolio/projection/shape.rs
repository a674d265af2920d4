//! Policies counted in periods, and grouped where only their amounts differ.

use super::rates::EXTINCT;
use super::{Projection, is_amount};
use crate::contract::{Plan, PolicyRecord, Timing};
use crate::error::{Result, ensure};
use crate::portfolio::{Field, of_policy};
use crate::survival::Lifetime;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::{Hash, Hasher};

const MOST_YEARS: usize = 200;
/// The end of a cover for life, until the lifetime says when that is.
const FOR_LIFE: usize = usize::MAX;
/// How far from a whole number of periods a time may be, as when 7/12 is typed as 0.5833.
const SLACK: f64 = 1e-3;

/// All that decides the projection of a policy of 1. Times are in periods from issue.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Shape {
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

// Hashing each field in turn would take longer than the rest of a shared projection.
impl Hash for Shape {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let parts = [self.now, self.start, self.end, self.premiums_end, self.plan as usize];
        state.write_u64(parts.iter().fold(self.age_bits, |all, part| all.rotate_left(12) ^ *part as u64));
    }
}

/// The policies of one shape, by their places among the records.
pub(super) struct Group {
    pub(super) shape: Shape,
    pub(super) lifetime: Lifetime,
    pub(super) members: Vec<usize>,
}

impl Shape {
    pub(super) fn age(&self) -> f64 {
        f64::from_bits(self.age_bits)
    }

    fn of(record: &PolicyRecord, projection: &Projection) -> Result<Self> {
        let (per_year, period, plan) = (projection.per_year, projection.period_name(), record.plan);
        ensure!(record.second_life.is_none(), "it is on two lives; a projection takes policies on one");
        for (name, amount) in [("sum_assured", record.sum_assured), ("count", record.count)] {
            ensure!(is_amount(amount), "{name} is {amount}; it must be 0 or more");
        }
        let periods = |name: &str, years: f64, least: u32| -> Result<usize> {
            let exact = years * per_year as f64;
            let whole = (exact + 0.5) as u32;
            ensure!(
                (exact - f64::from(whole)).abs() < SLACK && whole >= least && years <= MOST_YEARS as f64,
                "{name} is {years} years; it must be a whole number of {period}s, from {least} up to {MOST_YEARS} years"
            );
            Ok(whole as usize)
        };
        let step = |name: &str, times: u32| -> Result<usize> {
            ensure!(
                (per_year as u32).is_multiple_of(times),
                "{name} is {times} a year, which does not fit a projection by {period}s"
            );
            Ok((per_year as u32 / times) as usize)
        };
        let (start, now) = (periods("defer", record.defer, 0)?, periods("duration", record.duration, 0)?);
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
        let (premiums_end, frequency) = match (record.premium_term, plan) {
            (Some(years), _) => {
                let premiums_end = periods("premium_term", years, 1)?;
                ensure!(premiums_end <= end, "premium_term is {years}, which is after the cover ends");
                (premiums_end, record.frequency)
            }
            (None, Plan::Annuity) if start == 0 => (1, 1),
            (None, Plan::Annuity) => (start, record.frequency),
            (None, _) => (end, record.frequency),
        };
        Ok(Self {
            age_bits: record.age.to_bits(),
            plan,
            timing: record.timing,
            now,
            start,
            end,
            premiums_end,
            premium_step: step("frequency", frequency)?,
            payment_step: if plan == Plan::Annuity { step("payments", record.payments)? } else { 1 },
        })
    }
}

impl Group {
    fn new(mut shape: Shape, first: usize, projection: &Projection) -> Result<Self> {
        let per_year = projection.per_year as f64;
        let lifetime = projection.basis.mortality().lifetime(shape.age())?;
        let duration = shape.now as f64 / per_year;
        let alive = lifetime.survival(&duration);
        ensure!(alive > EXTINCT, "duration is {duration}, but nobody is alive by then");
        if shape.end == FOR_LIFE {
            let years = lifetime.horizon::<f64>().unwrap_or(f64::INFINITY).min(MOST_YEARS as f64);
            shape.end = ((years * per_year).ceil() as usize).max(shape.now + 1);
            let left = lifetime.survival(&(shape.end as f64 / per_year + 1e-6)) / alive;
            ensure!(left < 1e-12, "{left:e} of the lives outlast {MOST_YEARS} years, so it needs a term");
            shape.start = shape.start.min(shape.end);
            shape.premiums_end = shape.premiums_end.min(shape.end);
        }
        Ok(Self { shape, lifetime, members: vec![first] })
    }
}

/// The groups of like policies, in order of age.
pub(super) fn groups(records: &[PolicyRecord], projection: &Projection) -> Result<Vec<Group>> {
    let (mut groups, mut places) = (Vec::<Group>::new(), HashMap::<Shape, usize>::new());
    for (place, record) in records.iter().enumerate() {
        let shape = Shape::of(record, projection).map_err(of_policy(place))?;
        match places.entry(shape) {
            Entry::Occupied(known) => groups[*known.get()].members.push(place),
            Entry::Vacant(new) => {
                new.insert(groups.len());
                groups.push(Group::new(shape, place, projection).map_err(of_policy(place))?);
            }
        }
    }
    groups.sort_by(|a, b| a.shape.age().total_cmp(&b.shape.age()));
    Ok(groups)
}
