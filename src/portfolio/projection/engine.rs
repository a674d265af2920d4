//! Rolls policies forward, and adds up their cash flows and present values.

use super::kernels::{add, dot};
use super::rates::Rates;
use super::results::Flows;
use super::shape::{Group, Shape, groups};
use super::{Premiums, Projected, ProjectedValues, Projection};
use crate::contract::{Plan, PolicyRecord};
use crate::error::{Result, ensure};
use rayon::prelude::*;
use std::ops::Range;

/// The work is cut into at most this many parts, whatever the number of threads, and the parts are
/// added in order. So rounding is the same on every run.
const PARTS: usize = 16;

pub(super) fn run(projection: &Projection, records: &[PolicyRecord]) -> Result<Projected> {
    let groups = groups(records, projection)?;
    let periods = groups.iter().map(|group| group.shape.end).max().unwrap_or(0);
    let rates = Rates::new(projection, &groups, periods)?;
    let parts: Vec<Part> = groups
        .par_chunks(groups.len().div_ceil(PARTS).max(1))
        .map(|groups| Part::of(groups, records, projection, &rates, periods))
        .collect();

    let (mut flows, mut notes) = (Flows::new(periods + 1), Vec::new());
    let mut policies = vec![ProjectedValues::default(); records.len()];
    let mut places = groups.iter().flat_map(|group| &group.members);
    for part in parts {
        flows.add(&part.flows);
        part.values.iter().zip(&mut places).for_each(|(values, place)| policies[*place] = *values);
        notes.extend(part.notes);
    }
    for ((spent, in_force), each) in flows.expenses.iter_mut().zip(&flows.in_force).zip(&rates.expense) {
        *spent += in_force * each;
    }
    if records.iter().any(|record| record.table.is_some()) {
        let name = projection.basis.mortality().name();
        notes.push(format!("Every policy is projected on `{name}`, whatever table or sex its row names."));
    }
    notes.sort();
    notes.dedup();
    let counts = records.iter().map(|record| record.count).collect();
    let projected = Projected::new(projection.period_name(), flows, policies, counts, notes);
    let net = projected.total().net();
    ensure!(net.is_finite(), "the present value is {net}: an amount or a rate is too large to project");
    Ok(projected)
}

/// The results of some groups, with the values in the order of their members.
struct Part {
    flows: Flows,
    values: Vec<ProjectedValues>,
    notes: Vec<String>,
}

impl Part {
    fn of(
        groups: &[Group],
        records: &[PolicyRecord],
        projection: &Projection,
        rates: &Rates,
        periods: usize,
    ) -> Self {
        let values = Vec::with_capacity(groups.iter().map(|group| group.members.len()).sum());
        let mut part = Self { flows: Flows::new(periods + 1), values, notes: Vec::new() };
        let column = || vec![0.0; periods + 1];
        let mut cohort = Cohort { projection, rates, in_force: column(), deaths: column(), lapses: column() };
        for of_age in groups.chunk_by(|a, b| a.shape.age() == b.shape.age()) {
            let end = of_age.iter().map(|group| group.shape.end).max().unwrap_or(0);
            let death_rates = projection.death_rates(&of_age[0], end);
            part.notes.extend(of_age[0].lifetime.notes_until(end as f64 / projection.per_year as f64));
            for Group { shape, members, .. } in of_age {
                for together in members.chunks(if projection.shares_work { members.len() } else { 1 }) {
                    part.project(&mut cohort, shape, &death_rates, together, records);
                }
            }
        }
        part
    }

    /// One projection, scaled to each of these policies.
    fn project(
        &mut self,
        cohort: &mut Cohort,
        shape: &Shape,
        death_rates: &[f64],
        places: &[usize],
        records: &[PolicyRecord],
    ) {
        let projection = cohort.projection;
        let must_price = shape.now > 0 && matches!(projection.premiums, Premiums::Loaded(_));
        let at_issue = must_price.then(|| cohort.project(&Shape { now: 0, ..*shape }, death_rates));
        let unit = cohort.project(shape, death_rates);
        let at_issue = at_issue.unwrap_or(unit);
        let net_rate = at_issue.benefits() / at_issue.premiums;
        let frequency = (projection.per_year / shape.premium_step) as f64;
        let mut all = Amounts::default();
        for &place in places {
            let PolicyRecord { sum_assured, count, .. } = records[place];
            let (premium, instalment) = match &projection.premiums {
                Premiums::Given(amounts) => (amounts[place], amounts[place] / frequency),
                Premiums::Loaded(share) => {
                    let exact = (1.0 + share) * sum_assured * net_rate;
                    let charged =
                        if projection.rounds_premiums { (exact * 100.0).round() / 100.0 } else { exact };
                    (charged * frequency, charged)
                }
            };
            self.values.push(ProjectedValues {
                premium,
                premiums: instalment * unit.premiums,
                claims: sum_assured * unit.claims,
                maturities: sum_assured * unit.maturities,
                annuities: sum_assured * unit.annuities,
                commission: instalment * unit.commission,
                expenses: unit.expenses,
            });
            all.policies += count;
            all.sum_assured += count * sum_assured;
            all.instalments += count * instalment;
        }
        cohort.add_to(&mut self.flows, shape, &all);
    }
}

/// The sums over policies that are projected together.
#[derive(Default)]
struct Amounts {
    policies: f64,
    sum_assured: f64,
    instalments: f64,
}

/// What becomes of one policy, by period from the valuation date.
struct Cohort<'a> {
    projection: &'a Projection,
    rates: &'a Rates,
    in_force: Vec<f64>,
    deaths: Vec<f64>,
    lapses: Vec<f64>,
}

impl Shape {
    /// The periods from the valuation date that span what is still to come of payments every `step`
    /// periods, from `first` until before `end`.
    fn remaining(&self, first: usize, end: usize, step: usize) -> Range<usize> {
        let next = if first >= self.now { first } else { first + (self.now - first).next_multiple_of(step) };
        let end = end.saturating_sub(self.now);
        (next - self.now).min(end)..end
    }

    fn premiums(&self) -> Range<usize> {
        self.remaining(0, self.premiums_end, self.premium_step)
    }

    fn death_cover(&self) -> Range<usize> {
        let pays = matches!(self.plan, Plan::WholeLife | Plan::Term | Plan::Endowment);
        if pays { self.remaining(self.start, self.end, 1) } else { 0..0 }
    }

    fn annuity(&self) -> Range<usize> {
        if self.plan == Plan::Annuity {
            self.remaining(self.start, self.end, self.payment_step)
        } else {
            0..0
        }
    }

    fn maturity(&self) -> f64 {
        f64::from(matches!(self.plan, Plan::Endowment | Plan::PureEndowment))
    }

    /// Each share of commission, with the premiums to come that bear it.
    fn commission(&self, projection: &Projection) -> impl Iterator<Item = (f64, Range<usize>)> {
        let (shares, m) = (&projection.commission, projection.per_year);
        (0..shares.len()).filter(|year| shares[*year] > 0.0).map(move |year| {
            let end = if year + 1 == shares.len() { usize::MAX } else { (year + 1) * m };
            (shares[year], self.remaining(year * m, end.min(self.premiums_end), self.premium_step))
        })
    }
}

impl Cohort<'_> {
    /// Rolls one policy forward, and gives its present values for a sum assured and an instalment of 1.
    fn project(&mut self, shape: &Shape, death_rates: &[f64]) -> ProjectedValues {
        self.roll(shape, death_rates);
        let (projection, rates, left) = (self.projection, self.rates, shape.end - shape.now);
        let while_in_force =
            |span: Range<usize>, step| dot(&self.in_force[span.clone()], &rates.discount[span], step);
        let commission = shape
            .commission(projection)
            .map(|(share, span)| share * while_in_force(span, shape.premium_step));
        let cover = shape.death_cover();
        ProjectedValues {
            premium: 0.0,
            premiums: while_in_force(shape.premiums(), shape.premium_step),
            claims: dot(&self.deaths[cover.clone()], &rates.claim_discount(projection, shape)[cover], 1),
            maturities: shape.maturity() * self.in_force[left] * rates.discount[left],
            annuities: while_in_force(shape.annuity(), shape.payment_step) * self.payment(shape),
            commission: commission.fold(0.0, |sum, value| sum + value),
            expenses: self.initial_expense(shape) + dot(&self.in_force[..left], &rates.discounted_expense, 1),
        }
    }

    fn roll(&mut self, shape: &Shape, death_rates: &[f64]) {
        let left = shape.end - shape.now;
        let last_premium = (shape.premiums_end - 1) / shape.premium_step * shape.premium_step;
        let lapsing = last_premium.saturating_sub(shape.now);
        let (q, w) = (&death_rates[shape.now..][..left], &self.rates.lapse[shape.now..][..lapsing]);
        let (in_force, deaths, lapses) =
            (&mut self.in_force[..=left], &mut self.deaths[..left], &mut self.lapses[..left]);
        // Only the one product waits for the period before.
        let mut number = 1.0;
        for ((((in_force, deaths), lapses), q), w) in
            in_force.iter_mut().zip(&mut *deaths).zip(&mut *lapses).zip(q).zip(w)
        {
            let lapse = (1.0 - q) * w;
            (*in_force, *deaths, *lapses) = (number, number * q, number * lapse);
            number *= 1.0 - q - lapse;
        }
        for ((in_force, deaths), q) in
            in_force[lapsing..].iter_mut().zip(&mut deaths[lapsing..]).zip(&q[lapsing..])
        {
            (*in_force, *deaths) = (number, number * q);
            number *= 1.0 - q;
        }
        lapses[lapsing..].fill(0.0);
        in_force[left] = number;
    }

    fn add_to(&self, flows: &mut Flows, shape: &Shape, all: &Amounts) {
        let left = shape.end - shape.now;
        let while_in_force = |totals: &mut [f64], amount, span: Range<usize>, step| {
            add(&mut totals[span.clone()], amount, &self.in_force[span], step);
        };
        while_in_force(&mut flows.in_force, all.policies, 0..left, 1);
        add(&mut flows.deaths, all.policies, &self.deaths[..left], 1);
        add(&mut flows.lapses, all.policies, &self.lapses[..left], 1);
        flows.expiries[left] += all.policies * self.in_force[left];
        while_in_force(&mut flows.premiums, all.instalments, shape.premiums(), shape.premium_step);
        let cover = shape.death_cover();
        add(&mut flows.claims[cover.clone()], all.sum_assured, &self.deaths[cover], 1);
        flows.maturities[left] += shape.maturity() * all.sum_assured * self.in_force[left];
        while_in_force(
            &mut flows.annuities,
            all.sum_assured * self.payment(shape),
            shape.annuity(),
            shape.payment_step,
        );
        for (share, span) in shape.commission(self.projection) {
            while_in_force(&mut flows.commission, share * all.instalments, span, shape.premium_step);
        }
        flows.expenses[0] += all.policies * self.initial_expense(shape);
    }

    /// One payment of an annuity of 1 a year.
    fn payment(&self, shape: &Shape) -> f64 {
        shape.payment_step as f64 / self.projection.per_year as f64
    }

    fn initial_expense(&self, shape: &Shape) -> f64 {
        if shape.now == 0 { self.projection.initial_expense } else { 0.0 }
    }
}
