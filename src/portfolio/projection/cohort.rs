//! One policy, rolled forward period by period.

use super::kernels::{add, add_products, dot, dot_of_three, running_products};
use super::rates::Rates;
use super::results::PeriodTotals;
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
#[derive(Clone, Copy, Default)]
pub(super) struct Amounts {
    pub(super) policies: f64,
    pub(super) sum_assured: f64,
    pub(super) instalments: f64,
}

/// What becomes of the policies of one shape.
pub(super) struct Cohort<'a> {
    projection: &'a Projection,
    rates: &'a Rates,
    /// The chances of dying, of lapsing and of staying, by period from issue.
    pub(super) death_rates: Vec<f64>,
    lapse_rates: Vec<f64>,
    stay_rates: Vec<f64>,
    /// By period from the valuation date: the share in force of the last policy projected, and the
    /// policies, sums assured and instalments in force of all that were counted.
    in_force: Vec<f64>,
    policies: Vec<f64>,
    sums: Vec<f64>,
    instalments: Vec<f64>,
}

impl Shape {
    /// The periods from the valuation date that span what is still to come of payments every `step`
    /// periods, from `first` until before `end`.
    fn remaining(&self, first: usize, end: usize, step: usize) -> Range<usize> {
        let next = if first >= self.now {
            first
        } else {
            first + (self.now - first).next_multiple_of(step)
        };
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
        let [lapse_rates, stay_rates, in_force, policies, sums, instalments] =
            [(); 6].map(|()| vec![0.0; periods + 1]);
        Self {
            projection,
            rates,
            death_rates: Vec::new(),
            lapse_rates,
            stay_rates,
            in_force,
            policies,
            sums,
            instalments,
        }
    }

    /// Starts on a shape, whose death rates are set.
    #[inline(always)]
    pub(super) fn begin(&mut self, shape: &Shape) {
        let last_premium = (shape.premiums_end - 1) / shape.premium_step * shape.premium_step;
        let (q, lapses) = (&self.death_rates[..shape.end], &mut self.lapse_rates[..shape.end]);
        let (paying, paid) = lapses.split_at_mut(last_premium);
        paying
            .iter_mut()
            .zip(q)
            .zip(&self.rates.lapse)
            .for_each(|((lapse, q), w)| *lapse = (1.0 - q) * w);
        paid.fill(0.0);
        self.stay_rates
            .iter_mut()
            .zip(q)
            .zip(&*lapses)
            .for_each(|((stay, q), lapse)| *stay = 1.0 - q - lapse);
        for counted in [&mut self.policies, &mut self.sums, &mut self.instalments] {
            counted[..=shape.end - shape.now].fill(0.0);
        }
    }

    /// Rolls one policy forward.
    #[inline(always)]
    pub(super) fn project(&mut self, shape: &Shape) -> Unit {
        let (projection, rates, left) = (self.projection, self.rates, shape.end - shape.now);
        running_products(&mut self.in_force[..=left], &self.stay_rates[shape.now..shape.end]);
        let (in_force, q, costs) = (&self.in_force, &self.death_rates[shape.now..], &rates.costs);
        let (cover, at_claim) = (shape.death_cover(), rates.claim_discount(projection, shape));
        let per_claim = costs.per_claim.get(shape.now..).filter(|costs| !costs.is_empty());
        let settling = per_claim.map_or(0.0, |costs| {
            cover.clone().map(|k| in_force[k] * q[k] * at_claim[k] * costs[k]).sum()
        });
        let values = ProjectedValues {
            premium: 0.0,
            premiums: self.while_in_force(shape.premiums(), shape.premium_step),
            claims: dot_of_three(&in_force[cover.clone()], &q[cover.clone()], &at_claim[cover]),
            maturities: shape.maturity() * in_force[left] * rates.discount[left],
            annuities: self.while_in_force(shape.annuity(), shape.payment_step)
                * self.payment(shape),
            commission: self.of_premiums(shape, &projection.commission),
            expenses: (self.spent(shape, &costs.per_policy) + settling) * costs.deflator(shape.now),
        };
        Unit {
            values,
            expenses_per_sum: self.spent(shape, &costs.per_sum),
            expenses_per_premium: self.of_premiums(shape, &costs.per_premium),
        }
    }

    /// The present value of 1 in every `step`th period of a span.
    #[inline(always)]
    fn while_in_force(&self, span: Range<usize>, step: usize) -> f64 {
        dot(&self.in_force[span.clone()], &self.rates.discount[span], step)
    }

    /// The present value of shares of the premiums, given by policy year.
    #[inline(always)]
    fn of_premiums(&self, shape: &Shape, shares: &[f64]) -> f64 {
        let mut value = 0.0;
        for (share, span) in shape.sharing(shares, self.projection.per_year) {
            value += share * self.while_in_force(span, shape.premium_step);
        }
        value
    }

    /// The present value of costs, given by period from issue.
    #[inline(always)]
    fn spent(&self, shape: &Shape, costs: &[f64]) -> f64 {
        if costs.is_empty() {
            return 0.0;
        }
        dot_of_three(
            &self.in_force[..shape.end - shape.now],
            &self.rates.discount,
            &costs[shape.now..],
        )
    }

    /// Counts in policies that run off as the last one projected does.
    #[inline(always)]
    pub(super) fn count(&mut self, shape: &Shape, amounts: &Amounts) {
        let in_force = &self.in_force[..=shape.end - shape.now];
        let totals = self.policies.iter_mut().zip(&mut self.sums).zip(&mut self.instalments);
        for (((policies, sums), instalments), share) in totals.zip(in_force.iter().copied()) {
            *policies += amounts.policies * share;
            *sums += amounts.sum_assured * share;
            *instalments += amounts.instalments * share;
        }
    }

    /// Adds the numbers and cash flows of all that were counted.
    #[inline(always)]
    pub(super) fn add_to(&self, flows: &mut PeriodTotals, shape: &Shape) {
        let (left, costs, projection) = (shape.end - shape.now, &self.rates.costs, self.projection);
        let (policies, sums, q) =
            (&self.policies[..left], &self.sums[..left], &self.death_rates[shape.now..]);
        add(&mut flows.in_force, 1.0, policies, 1);
        add_products(&mut flows.deaths, 1.0, policies, q);
        add_products(&mut flows.lapses, 1.0, policies, &self.lapse_rates[shape.now..]);
        flows.expiries[left] += self.policies[left];

        let (cover, annuity) = (shape.death_cover(), shape.annuity());
        add_products(
            &mut flows.claims[cover.clone()],
            1.0,
            &sums[cover.clone()],
            &q[cover.clone()],
        );
        flows.maturities[left] += shape.maturity() * self.sums[left];
        add(
            &mut flows.annuities[annuity.clone()],
            self.payment(shape),
            &sums[annuity],
            shape.payment_step,
        );
        for (totals, shares) in [
            (&mut flows.premiums, &[1.0][..]),
            (&mut flows.commission, &projection.commission),
            (&mut flows.expenses, &costs.per_premium),
        ] {
            for (share, span) in shape.sharing(shares, projection.per_year) {
                add(&mut totals[span.clone()], share, &self.instalments[span], shape.premium_step);
            }
        }

        let [per_policy, per_sum, per_claim] =
            [&costs.per_policy, &costs.per_sum, &costs.per_claim]
                .map(|costs| costs.get(shape.now..).unwrap_or_default());
        let deflator = costs.deflator(shape.now);
        add_products(&mut flows.expenses, deflator, policies, per_policy);
        add_products(&mut flows.expenses, 1.0, sums, per_sum);
        for k in cover.take_while(|k| *k < per_claim.len()) {
            flows.expenses[k] += deflator * policies[k] * q[k] * per_claim[k];
        }
    }

    /// One payment of an annuity of 1 a year.
    fn payment(&self, shape: &Shape) -> f64 {
        shape.payment_step as f64 / self.projection.per_year as f64
    }
}
