//! One policy, rolled forward period by period.

use super::kernels::{add, add_products, dot, dot_of_three};
use super::rates::Rates;
use super::results::Flows;
use super::shape::Shape;
use super::{ProjectedValues, Projection};
use crate::contract::Plan;
use std::ops::Range;

/// Present values for a sum assured and an instalment of 1.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    /// Its expenses are those that depend on neither.
    pub(super) values: ProjectedValues,
    pub(super) expenses_per_sum: f64,
    pub(super) expenses_per_premium: f64,
}

/// The sums over policies that are projected together.
#[derive(Default)]
pub(super) struct Amounts {
    pub(super) policies: f64,
    pub(super) sum_assured: f64,
    pub(super) instalments: f64,
}

/// What becomes of one policy, by period from the valuation date.
pub(super) struct Cohort<'a> {
    pub(super) projection: &'a Projection,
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

    /// Each of the shares by policy year, with the premiums to come that bear it.
    fn sharing(&self, shares: &[f64], m: usize) -> impl Iterator<Item = (f64, Range<usize>)> {
        (0..shares.len()).filter(|year| shares[*year] > 0.0).map(move |year| {
            let end = if year + 1 == shares.len() { usize::MAX } else { (year + 1) * m };
            (shares[year], self.remaining(year * m, end.min(self.premiums_end), self.premium_step))
        })
    }
}

impl<'a> Cohort<'a> {
    pub(super) fn new(projection: &'a Projection, rates: &'a Rates, periods: usize) -> Self {
        let column = || vec![0.0; periods + 1];
        Self { projection, rates, in_force: column(), deaths: column(), lapses: column() }
    }

    /// Rolls one policy forward.
    pub(super) fn project(&mut self, shape: &Shape, death_rates: &[f64]) -> Unit {
        self.roll(shape, death_rates);
        let (projection, rates, left) = (self.projection, self.rates, shape.end - shape.now);
        let while_in_force =
            |span: Range<usize>, step| dot(&self.in_force[span.clone()], &rates.discount[span], step);
        let of_premiums = |shares: &[f64]| {
            let parts = shape.sharing(shares, projection.per_year);
            parts.fold(0.0, |sum, (share, span)| sum + share * while_in_force(span, shape.premium_step))
        };
        let spent = |costs: &[f64], numbers: &[f64], discount: &[f64], span: Range<usize>| match costs {
            [] => 0.0,
            _ => dot_of_three(
                &numbers[span.clone()],
                &discount[span.clone()],
                &costs[shape.now + span.start..],
            ),
        };
        let (costs, claim_discount) = (&rates.costs, rates.claim_discount(projection, shape));
        let per_policy = spent(&costs.per_policy, &self.in_force, &rates.discount, 0..left)
            + spent(&costs.per_claim, &self.deaths, claim_discount, shape.death_cover());
        let cover = shape.death_cover();
        let values = ProjectedValues {
            premium: 0.0,
            premiums: while_in_force(shape.premiums(), shape.premium_step),
            claims: dot(&self.deaths[cover.clone()], &claim_discount[cover], 1),
            maturities: shape.maturity() * self.in_force[left] * rates.discount[left],
            annuities: while_in_force(shape.annuity(), shape.payment_step) * self.payment(shape),
            commission: of_premiums(&projection.commission),
            expenses: per_policy * costs.deflator(shape.now),
        };
        Unit {
            values,
            expenses_per_sum: spent(&costs.per_sum, &self.in_force, &rates.discount, 0..left),
            expenses_per_premium: of_premiums(&costs.per_premium),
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

    pub(super) fn add_to(&self, flows: &mut Flows, shape: &Shape, all: &Amounts) {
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
        let (costs, projection) = (&self.rates.costs, self.projection);
        for (totals, shares) in [
            (&mut flows.commission, &projection.commission[..]),
            (&mut flows.expenses, &costs.per_premium[..]),
        ] {
            for (share, span) in shape.sharing(shares, projection.per_year) {
                while_in_force(totals, share * all.instalments, span, shape.premium_step);
            }
        }
        let policies = all.policies * costs.deflator(shape.now);
        for (amounts, weight, numbers, span) in [
            (&costs.per_policy, policies, &self.in_force, 0..left),
            (&costs.per_sum, all.sum_assured, &self.in_force, 0..left),
            (&costs.per_claim, policies, &self.deaths, shape.death_cover()),
        ] {
            let amounts = amounts.get(shape.now + span.start..).unwrap_or_default();
            add_products(&mut flows.expenses[span.clone()], weight, &numbers[span], amounts);
        }
    }

    /// One payment of an annuity of 1 a year.
    fn payment(&self, shape: &Shape) -> f64 {
        shape.payment_step as f64 / self.projection.per_year as f64
    }
}
