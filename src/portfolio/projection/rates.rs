//! The assumptions, period by period.

use super::costs::Costs;
use super::groups::Group;
use super::shape::Shape;
use super::{Projection, in_year};
use crate::contract::Timing;
use crate::error::{Result, ensure};
use crate::quantity::Real;
use crate::survival::FractionalAges;

/// Below this chance of being alive, everyone has died. It keeps a law's tail out of subnormal
/// numbers.
pub(super) const EXTINCT: f64 = 1e-60;

/// What all ages share.
pub(super) struct Rates {
    /// By period from issue.
    pub(super) lapse: Vec<f64>,
    pub(super) costs: Costs,
    /// By period from the valuation date, as are the rest.
    pub(super) discount: Vec<f64>,
    mid_period: Vec<f64>,
    /// The discount from the next anniversary, for each number of periods since the last.
    year_end: Vec<Vec<f64>>,
}

impl Rates {
    pub(super) fn new(projection: &Projection, groups: &[Group], periods: usize) -> Result<Self> {
        let m = projection.per_year;
        let discounts = |offset: f64, count: usize| -> Result<Vec<f64>> {
            (0..count)
                .map(|period| projection.discount((period as f64 + offset) / m as f64))
                .collect()
        };
        let needs = |timing| {
            !projection.claims_at_start && groups.iter().any(|group| group.shape.timing == timing)
        };
        let phases = if needs(Timing::EndOfYear) { m } else { 0 };
        let discount = discounts(0.0, periods + phases.max(1))?;
        let to_year_end = |phase| (0..periods).map(|k| discount[k + m - (k + phase) % m]).collect();
        let lapse_in = |year| 1.0 - (1.0 - in_year(&projection.lapses, year)).powf(1.0 / m as f64);
        Ok(Self {
            lapse: (0..periods.div_ceil(m))
                .flat_map(|year| std::iter::repeat_n(lapse_in(year), m))
                .collect(),
            costs: Costs::new(projection, periods)?,
            mid_period: discounts(0.5, if needs(Timing::AtDeath) { periods } else { 0 })?,
            year_end: (0..phases).map(to_year_end).collect(),
            discount,
        })
    }

    /// The value of a claim of 1, by the period of death.
    pub(super) fn claim_discount(&self, projection: &Projection, shape: &Shape) -> &[f64] {
        match shape.timing {
            _ if projection.claims_at_start => &self.discount,
            Timing::EndOfYear => &self.year_end[shape.now % projection.per_year],
            Timing::AtDeath => &self.mid_period,
        }
    }
}

impl Projection {
    fn discount(&self, years: f64) -> Result<f64> {
        let mut discount = self.interest.discount_between(&0.0, &years);
        if self.interest_shift != 0.0 && years > 0.0 {
            let growth = discount.powf(-1.0 / years) + self.interest_shift;
            ensure!(
                growth > 0.0,
                "a shift of {} takes the interest rate to -100% or below",
                self.interest_shift
            );
            discount = growth.powf(-years);
        }
        ensure!(super::is_amount(discount), "the discount factor for {years} years is {discount}");
        Ok(discount)
    }

    /// The chance of dying in each period from issue, for a life of this group's age.
    pub(super) fn death_rates(&self, group: &Group, periods: usize) -> Vec<f64> {
        let m = self.per_year;
        let table = self.tables.table(group.shape.table);
        let has_level_years = group.shape.age().is_whole()
            && table.is_some_and(|table| table.assumption() == FractionalAges::ConstantForce);
        // Under a constant force one rate serves a whole year.
        let span = if has_level_years { m } else { 1 };
        let power = self.mortality_factor / span as f64;
        let (mut rates, mut alive) = (Vec::with_capacity(periods + span), 1.0);
        while rates.len() < periods {
            let later = group.lifetime.survival(&((rates.len() + span) as f64 / m as f64));
            let stay = match later / alive {
                _ if later <= EXTINCT => 0.0,
                stay if power == 1.0 => stay,
                stay => stay.powf(power),
            };
            rates.extend(std::iter::repeat_n(1.0 - stay, span));
            alive = later;
        }
        rates
    }
}
