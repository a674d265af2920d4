//! Shares the policies out between threads, and adds up their cash flows and present values.

use super::cohort::{Amounts, Cohort};
use super::rates::Rates;
use super::results::Flows;
use super::shape::{Group, Grouped, Shape};
use super::{Premiums, Projected, ProjectedValues, Projection};
use crate::contract::PolicyRecord;
use crate::error::{Error, Result, ensure};
use rayon::prelude::*;

/// The work is cut into at most this many parts, whatever the number of threads, and the parts are
/// added in order. So rounding is the same on every run.
const PARTS: usize = 16;

pub(super) fn run(
    projection: &Projection,
    records: &[PolicyRecord],
) -> Result<(Projected, Vec<(usize, Error)>)> {
    let Grouped { groups, faults, mut notes } = Grouped::of(records, projection);
    let periods = groups.iter().map(|group| group.shape.end).max().unwrap_or(0);
    let rates = Rates::new(projection, &groups, periods)?;
    let parts: Vec<Part> = groups
        .par_chunks(groups.len().div_ceil(PARTS).max(1))
        .map(|groups| Part::of(groups, records, projection, &rates, periods))
        .collect();

    let mut flows = Flows::new(periods + 1);
    let mut policies = vec![ProjectedValues::default(); records.len()];
    let mut places = groups.iter().flat_map(|group| &group.members);
    for part in parts {
        flows.add(&part.flows);
        part.values.iter().zip(&mut places).for_each(|(values, place)| policies[*place] = *values);
        notes.extend(part.notes);
    }
    notes.sort();
    notes.dedup();
    let counts = records.iter().map(|record| record.count).collect();
    let projected = Projected::new(projection.per_year, flows, policies, counts, notes);
    let net = projected.total().net();
    ensure!(net.is_finite(), "the present value is {net}: an amount or a rate is too large to project");
    Ok((projected, faults))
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
        let mut cohort = Cohort::new(projection, rates, periods);
        for of_age in groups.chunk_by(|a, b| a.shape.life() == b.shape.life()) {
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
        let (at_issue, values) = (at_issue.unwrap_or(unit).values, unit.values);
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
                premiums: instalment * values.premiums,
                claims: sum_assured * values.claims,
                maturities: sum_assured * values.maturities,
                annuities: sum_assured * values.annuities,
                commission: instalment * values.commission,
                expenses: values.expenses
                    + sum_assured * unit.expenses_per_sum
                    + instalment * unit.expenses_per_premium,
            });
            all.policies += count;
            all.sum_assured += count * sum_assured;
            all.instalments += count * instalment;
        }
        cohort.add_to(&mut self.flows, shape, &all);
    }
}
