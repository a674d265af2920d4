//! Policies counted in periods, and grouped where only their amounts differ.

use super::rates::EXTINCT;
use super::{Projection, is_amount};
use crate::contract::{Plan, PolicyRecord, Timing};
use crate::error::{Error, Result, ensure};
use crate::portfolio::Field;
use crate::survival::Lifetime;
use foldhash::HashMap;
use std::collections::hash_map::Entry;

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

/// What a record's shape is made from. Records that agree in it need their shape worked out only once.
#[derive(PartialEq, Eq, Hash)]
struct Outline(u128, u128, u128, u128);

impl Outline {
    fn of(record: &PolicyRecord, projection: &Projection) -> Self {
        let pair = |a: u64, b: u64| u128::from(a) << 64 | u128::from(b);
        let bits = |years: Option<f64>| years.unwrap_or(0.0).to_bits();
        let marks = [record.term.is_some(), record.premium_term.is_some(), record.second_life.is_some()];
        let choices = (record.plan as u64) << 4 | record.timing as u64;
        let choices = marks.into_iter().fold(choices, |all, mark| all << 1 | u64::from(mark));
        Self(
            pair(record.age.to_bits(), record.duration.to_bits()),
            pair(bits(record.term), bits(record.premium_term)),
            pair(record.defer.to_bits(), u64::from(record.frequency) << 32 | u64::from(record.payments)),
            pair(choices, projection.table_of(record) as u64),
        )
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

    /// What decides the rates of death.
    pub(super) fn life(&self) -> (usize, u64) {
        (self.table, self.age_bits)
    }

    fn of(record: &PolicyRecord, projection: &Projection) -> Result<Self> {
        let (per_year, period, plan) = (projection.per_year, projection.period_name(), record.plan);
        ensure!(record.second_life.is_none(), "it is on two lives; a projection takes policies on one");
        let periods = |name: &str, years: f64, least: u32| -> Result<usize> {
            let exact = years * per_year as f64;
            let whole = (exact + 0.5) as u32;
            ensure!(
                (exact - f64::from(whole)).abs() < SLACK && whole >= least && years <= MOST_YEARS as f64,
                "{name} is {years} years; it must be a whole number of {period}s, from {least} up to {MOST_YEARS} years"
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
            table: projection.table_of(record),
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

/// A duration from dates seldom ends on a month. Rounded up, it keeps just the payments still to come.
fn is_between_months(record: &PolicyRecord, projection: &Projection) -> bool {
    let months = 12.0 * record.duration;
    projection.per_year == 12 && months >= SLACK && (months - f64::from((months + 0.5) as u32)).abs() >= SLACK
}

impl Group {
    fn new(mut shape: Shape, projection: &Projection) -> Result<Self> {
        let per_year = projection.per_year as f64;
        let lifetime = projection.lifetime(shape.table, shape.age())?;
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
        Ok(Self { shape, lifetime, members: Vec::new() })
    }
}

/// The records, sorted into groups of like policies.
pub(super) struct Grouped {
    /// In order of table and age.
    pub(super) groups: Vec<Group>,
    /// The places of the records that are in no group, and why.
    pub(super) faults: Vec<(usize, Error)>,
    pub(super) notes: Vec<String>,
}

impl Grouped {
    pub(super) fn of(records: &[PolicyRecord], projection: &Projection) -> Self {
        let (mut groups, mut faults) = (Vec::<Group>::new(), Vec::new());
        let (mut by_outline, mut by_shape) = (HashMap::default(), HashMap::default());
        let (mut rounds_durations, mut lacks_tables) = (false, false);
        let mut group_of = |record: &PolicyRecord, groups: &mut Vec<Group>| -> Result<usize> {
            for (name, amount) in [("sum_assured", record.sum_assured), ("count", record.count)] {
                ensure!(is_amount(amount), "{name} is {amount}; it must be 0 or more");
            }
            lacks_tables |= record.table.is_some() && projection.table_of(record) == projection.tables.len();
            let unseen = match by_outline.entry(Outline::of(record, projection)) {
                Entry::Occupied(known) => return Ok(*known.get()),
                Entry::Vacant(unseen) => unseen,
            };
            let group = match by_shape.entry(Shape::of(record, projection)?) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    groups.push(Group::new(*new.key(), projection)?);
                    *new.insert(groups.len() - 1)
                }
            };
            rounds_durations |= is_between_months(record, projection);
            Ok(*unseen.insert(group))
        };
        for (place, record) in records.iter().enumerate() {
            match group_of(record, &mut groups) {
                Ok(group) => groups[group].members.push(place),
                Err(error) => faults.push((place, error)),
            }
        }
        groups.sort_by_key(|group| group.shape.life());
        let on_rounding = "A policy part of the way through a month is projected from the start of its next.";
        let on_tables = || {
            let name = projection.basis.mortality().name();
            format!("Policies are projected on `{name}` unless a table is given for their sex or table name.")
        };
        let notes =
            rounds_durations.then(|| on_rounding.to_owned()).into_iter().chain(lacks_tables.then(on_tables));
        Self { groups, faults, notes: notes.collect() }
    }
}
