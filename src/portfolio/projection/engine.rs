//! Shares the policies out between threads, and adds up their cash flows and present values.

use super::cohort::{Amounts, Cohort, Unit};
use super::groups::{Group, Grouped, Size};
use super::rates::Rates;
use super::results::PeriodTotals;
use super::shape::Shape;
use super::{Premiums, Projected, ProjectedValues, Projection};
use crate::contract::PolicyRecord;
use crate::error::{Error, Result, ensure};
use crate::host::threads;
use fearless_simd::{Level, dispatch};

/// The work is cut into at most this many parts, whatever the number of threads, and the parts are
/// added in order. So rounding is the same on every run.
const PARTS: usize = 16;
/// A part with fewer projections would cost more to set up than it saves.
const LEAST_PART: usize = 30;

pub(super) fn run(
    projection: &Projection,
    records: &[PolicyRecord],
) -> Result<(Projected, Vec<(usize, Error)>)> {
    let Grouped { groups, members, units, sizes, faults, mut notes } =
        Grouped::of(records, projection);
    let periods = groups.iter().map(|group| group.shape.end).max().unwrap_or(0);
    let job = Job {
        projection,
        sizes: &sizes,
        members: &members,
        rates: Rates::new(projection, &groups, periods)?,
        periods,
    };
    let projections = if projection.shares_work { groups.len() } else { members.len() };
    let part_size = groups.len().div_ceil((projections / LEAST_PART).clamp(1, PARTS)).max(1);
    // `part` is compiled for each width of vector, with all that is marked `inline(always)` below
    // it. The order of the arithmetic is the same in each, and so are the results.
    let widest = Level::new();
    let part = |groups| dispatch!(widest, _ => job.part(groups));
    let parts: Vec<Part> = threads::map(groups.chunks(part_size).collect(), 1, part);

    let (mut flows, mut total) = (PeriodTotals::new(periods + 1), ProjectedValues::default());
    let mut priced = Vec::with_capacity(projections);
    for part in parts {
        flows.add(&part.flows);
        total.add(1.0, &part.total);
        priced.extend(part.priced);
        notes.extend(part.notes);
    }
    let net = total.net();
    ensure!(
        net.is_finite(),
        "the present value is {net}: an amount or a rate is too large to project"
    );
    notes.sort();
    notes.dedup();
    let of_policy = |(place, unit): (usize, &usize)| {
        let values = |priced: &Priced| {
            let sum_assured = sizes[place].sum_assured;
            let instalments = job.instalment(priced, place, sum_assured);
            priced.values(&Amounts { policies: 1.0, sum_assured, instalments })
        };
        priced.get(*unit).map(values).unwrap_or_default()
    };
    let policies = threads::map_slice(&units, 2048, of_policy);
    let counts = sizes.iter().map(|size| size.count).collect();
    Ok((Projected::new(projection.per_year, flows, policies, counts, total, notes), faults))
}

/// One projection, ready to be scaled to a policy's amounts.
struct Priced {
    unit: Unit,
    /// The net instalment for a sum assured of 1, and the instalments in a year.
    net_rate: f64,
    frequency: f64,
}

impl Priced {
    #[inline]
    fn values(&self, amounts: &Amounts) -> ProjectedValues {
        let Unit { values, expenses_per_sum, expenses_per_premium } = &self.unit;
        let Amounts { policies, sum_assured, instalments } = *amounts;
        ProjectedValues {
            premium: instalments * self.frequency,
            premiums: instalments * values.premiums,
            claims: sum_assured * values.claims,
            maturities: sum_assured * values.maturities,
            annuities: sum_assured * values.annuities,
            commission: instalments * values.commission,
            expenses: policies * values.expenses
                + sum_assured * expenses_per_sum
                + instalments * expenses_per_premium,
        }
    }
}

/// The results of some groups, with their projections in order.
struct Part {
    flows: PeriodTotals,
    total: ProjectedValues,
    priced: Vec<Priced>,
    notes: Vec<String>,
}

struct Job<'a> {
    projection: &'a Projection,
    sizes: &'a [Size],
    members: &'a [usize],
    rates: Rates,
    periods: usize,
}

impl Job<'_> {
    #[inline(always)]
    fn part(&self, groups: &[Group]) -> Part {
        let (projection, flows) = (self.projection, PeriodTotals::new(self.periods + 1));
        let mut part = Part {
            flows,
            total: ProjectedValues::default(),
            priced: Vec::new(),
            notes: Vec::new(),
        };
        let (mut cohort, mut gathered) =
            (Cohort::new(projection, &self.rates, self.periods), Vec::new());
        for of_age in groups.chunk_by(|a, b| a.shape.life() == b.shape.life()) {
            let end = of_age.iter().map(|group| group.shape.end).max().unwrap_or(0);
            cohort.death_rates = projection.death_rates(&of_age[0], end);
            part.notes
                .extend(of_age[0].lifetime.notes_until(end as f64 / projection.per_year as f64));
            for Group { shape, members, .. } in of_age {
                cohort.begin(shape);
                let members = &self.members[members.clone()];
                // Fetched at once, the scattered sizes wait for memory together.
                gathered.clear();
                gathered.extend(members.iter().map(|&place| (place, self.sizes[place])));
                let at_once = if projection.shares_work { members.len().max(1) } else { 1 };
                for together in gathered.chunks(at_once) {
                    let priced = self.price(&mut cohort, shape);
                    let amounts = self.amounts(&priced, together);
                    cohort.count(shape, &amounts);
                    part.total.add(1.0, &priced.values(&amounts));
                    part.priced.push(priced);
                }
                cohort.add_to(&mut part.flows, shape);
            }
        }
        part
    }

    #[inline(always)]
    fn price(&self, cohort: &mut Cohort, shape: &Shape) -> Priced {
        let must_price = shape.now > 0 && matches!(self.projection.premiums, Premiums::Loaded(_));
        let at_issue =
            if must_price { Some(cohort.project(&Shape { now: 0, ..*shape })) } else { None };
        let unit = cohort.project(shape);
        let at_issue = at_issue.unwrap_or(unit).values;
        let frequency = (self.projection.per_year / shape.premium_step) as f64;
        Priced { unit, net_rate: at_issue.benefits() / at_issue.premiums, frequency }
    }

    #[inline(always)]
    fn amounts(&self, priced: &Priced, members: &[(usize, Size)]) -> Amounts {
        let mut all = Amounts::default();
        for &(place, Size { sum_assured, count }) in members {
            all.policies += count;
            all.sum_assured += count * sum_assured;
            all.instalments += count * self.instalment(priced, place, sum_assured);
        }
        all
    }

    #[inline]
    fn instalment(&self, priced: &Priced, place: usize, sum_assured: f64) -> f64 {
        match &self.projection.premiums {
            Premiums::Given(amounts) => amounts[place] / priced.frequency,
            Premiums::Loaded(share) => {
                let exact = (1.0 + share) * sum_assured * priced.net_rate;
                if self.projection.rounds_premiums { to_cents(exact) } else { exact }
            }
        }
    }
}

/// For an amount of 0 or more. `round` is a slow call on processors that the compiler must allow
/// for.
#[inline]
fn to_cents(amount: f64) -> f64 {
    if amount < 1e13 { (amount * 100.0 + 0.5) as i64 as f64 / 100.0 } else { amount }
}
