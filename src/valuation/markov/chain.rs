//! Values on a chain, by recursion from the last period back.

use super::flows::StateFlows;
use crate::contract::{Event, Frequency, Pattern};
use crate::error::{Error, Result, ensure};
use crate::interest::Interest;
use crate::quantity::{Quantity, Real};
use crate::survival::markov::{MarkovChain, Matrix, solve_linear};

pub(super) struct Recursion<'a> {
    pub(super) chain: &'a MarkovChain,
    pub(super) interest: &'a Interest,
    pub(super) flows: &'a StateFlows,
}

impl Recursion<'_> {
    /// The mean and the variance in each state, at every time from 0 to at least `until`.
    pub(super) fn solve(&self, until: usize, with_variance: bool) -> Result<[Matrix<Quantity>; 2]> {
        ensure!(
            !self.flows.has_shares(),
            "a share of the reserve can be paid only in a model in continuous time"
        );
        for flow in &self.flows.all {
            let stream = &flow.stream;
            let is_yearly =
                stream.frequency == Frequency::YEARLY || stream.event == Event::Maturity;
            ensure!(is_yearly, "a chain moves once a year, so its payments must be yearly");
            MarkovChain::periods("the deferral", stream.defer.value())?;
            let is_level =
                matches!(stream.pattern, Pattern::Level) && self.interest.flat().is_some();
            ensure!(
                stream.term.is_some() || is_level,
                "on a chain, cover without a term needs level amounts and a flat rate"
            );
            MarkovChain::periods("the term", stream.term.as_ref().map_or(0.0, Quantity::value))?;
        }
        // From this period on, every period is like the next.
        let is_endless = self.flows.end().is_none();
        let mut settled = (self.flows.last_change() as usize + 1).max(until);
        if is_endless {
            settled = settled.max(self.chain.matrices.len());
        }
        let zeros = vec![Quantity::from(0); self.chain.network.size()];
        let (mut means, mut variances) =
            (vec![zeros.clone(); settled + 1], vec![zeros.clone(); settled + 1]);
        if is_endless {
            means[settled] = self.for_ever(settled, 1, self.mean(settled, &zeros))?;
            if with_variance {
                variances[settled] =
                    self.for_ever(settled, 2, self.variance(settled, &means[settled], &zeros))?;
            }
        }
        for period in (0..settled).rev() {
            means[period] = self.mean(period, &means[period + 1]);
            if with_variance {
                variances[period] =
                    self.variance(period, &means[period + 1], &variances[period + 1]);
            }
        }
        Ok([means, variances])
    }

    fn discount(&self, period: usize) -> Quantity {
        self.interest.discount_between(&period.into(), &(period + 1).into())
    }

    /// The value at the start of a period of ending it in `to`.
    fn outcome(&self, period: usize, pair: (usize, usize), later: &[Quantity]) -> Quantity {
        let (within, end) = (period as f64 + 0.5, Quantity::from(period + 1));
        let pays = |place: &usize| self.chain.network.moves[*place] == pair;
        let flows = self.flows.all.iter().filter(|flow| {
            flow.is_on_moves() && flow.covers(within) && flow.places.iter().any(pays)
        });
        let claims: Quantity = flows
            .map(|flow| &flow.stream.amount * flow.stream.pattern_at(within, &end, &end))
            .sum();
        self.discount(period) * (claims + &later[pair.1])
    }

    fn average(&self, period: usize, from: usize, of: impl Fn(usize) -> Quantity) -> Quantity {
        let row = self.chain.matrix(period)[from].iter().enumerate();
        row.filter(|(_, p)| !p.is_always_zero()).map(|(to, p)| p * of(to)).sum()
    }

    fn mean(&self, period: usize, later: &[Quantity]) -> Vec<Quantity> {
        let mut means: Vec<Quantity> = (0..later.len())
            .map(|from| self.average(period, from, |to| self.outcome(period, (from, to), later)))
            .collect();
        for flow in &self.flows.all {
            if let Some(date) =
                flow.dates(period as f64).pop().filter(|date| date.0 == period as f64)
            {
                flow.places
                    .iter()
                    .for_each(|state| means[*state] += flow.instalment::<Quantity>(date));
            }
        }
        means
    }

    fn variance(&self, period: usize, means: &[Quantity], later: &[Quantity]) -> Vec<Quantity> {
        let in_state = |from: usize| {
            let outcome = |to| self.outcome(period, (from, to), means);
            let mean = self.average(period, from, outcome);
            self.average(period, from, |to| {
                (outcome(to) - &mean).pow(2) + self.discount(period).pow(2) * &later[to]
            })
        };
        (0..later.len()).map(in_state).collect()
    }

    /// Solves x = `each_period` + v^`power` P x.
    fn for_ever(
        &self,
        period: usize,
        power: u32,
        each_period: Vec<Quantity>,
    ) -> Result<Vec<Quantity>> {
        let v = self.discount(period).pow(power);
        let row = |(from, row): (usize, &Vec<Quantity>)| {
            row.iter().enumerate().map(|(to, p)| f64::from(from == to) - &v * p).collect()
        };
        let matrix = self.chain.matrix(period).iter().enumerate().map(row).collect();
        solve_linear(matrix, each_period, &self.flows.open)
            .ok_or_else(|| Error::unsolved(super::thiele::ENDLESS))
    }
}
