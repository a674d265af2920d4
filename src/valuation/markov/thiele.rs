//! Thiele's equations for the reserves and their variances, and the forward valuation that checks
//! them.

use super::flows::StateFlows;
use crate::error::{Error, Result, ensure};
use crate::interest::Interest;
use crate::numeric::{SAME_TIME, Solver};
use crate::quantity::Quantity;
use crate::survival::markov::{MOST_YEARS, Matrix, Process, inside, sorted_stops};

pub(super) const ENDLESS: &str =
    "the payments do not die away, so their value may be infinite; give them a term";
/// Cover for life is followed until a year of it is worth this little, beside the most that one
/// was.
const NEGLIGIBLE: f64 = 1e-13;

pub(super) struct Equations<'a> {
    pub(super) process: &'a Process,
    pub(super) interest: &'a Interest,
    pub(super) flows: &'a StateFlows,
}

pub(super) struct Solution {
    /// For each time, the means by state and then the variances.
    pub(super) rows: Matrix<f64>,
    pub(super) error: f64,
    pub(super) end: f64,
}

impl Equations<'_> {
    /// The size of the payments at a time.
    fn size_at(&self, time: f64) -> f64 {
        let sizes = self.flows.all.iter().map(|flow| flow.instalment::<f64>((time, time)).abs());
        sizes.filter(|size| size.is_finite()).sum()
    }

    /// The time after which nothing matters to a value at `from`, in any state.
    pub(super) fn horizon(&self, from: f64) -> Result<f64> {
        if let Some(end) = self.flows.end() {
            return Ok(end.max(from));
        }
        let open = &self.flows.open;
        let mut p: Vec<f64> = open.iter().copied().map(f64::from).collect();
        let mut solver = Solver::new(0.01);
        let mut time = from;
        let mut most = 0f64;
        while time + 1.0 < MOST_YEARS {
            let next = time.floor() + 1.0;
            most = most
                .max(self.size_at(time) * self.interest.discount_between(&from, &time).min(1.0));
            self.process.carry(&mut solver, &mut p, (time, next), true)?;
            p.iter_mut().zip(open).for_each(|(p, is_open)| *p *= f64::from(*is_open));
            time = next;
            let left = p.iter().sum::<f64>() * self.interest.discount_between(&from, &time);
            let is_spent =
                left * self.size_at(time).max(most) <= NEGLIGIBLE * most && left < NEGLIGIBLE;
            if is_spent && (time > self.flows.last_change() || left == 0.0) {
                return Ok(time);
            }
        }
        Err(Error::unsolved(ENDLESS))
    }

    pub(super) fn stops(&self, wanted: &[f64], from: f64, to: f64) -> Result<Vec<f64>> {
        let corners = [
            self.process.corners(from, to)?,
            self.flows.corners(to),
            self.interest.corners(to),
            wanted.to_vec(),
        ];
        Ok(sorted_stops(corners.concat(), from, to))
    }

    /// By stop, what is then paid in each state.
    pub(super) fn dated(&self, stops: &[f64]) -> Matrix<f64> {
        let mut paid = vec![vec![0.0; self.flows.open.len()]; stops.len()];
        for flow in &self.flows.all {
            for date in flow
                .dates(stops[stops.len() - 1])
                .into_iter()
                .filter(|date| date.0 >= stops[0] - SAME_TIME)
            {
                let (stop, amount) = (stop_at(stops, date.0), flow.instalment::<f64>(date));
                flow.places.iter().for_each(|state| paid[stop][*state] += amount);
            }
        }
        paid
    }

    /// Writes the rates of payment in each state and the benefits on each move, as values at
    /// `origin`.
    pub(super) fn payments(
        &self,
        origin: f64,
        time: f64,
        within: f64,
        rates: &mut [f64],
        benefits: &mut [f64],
    ) -> Result<()> {
        rates.fill(0.0);
        benefits.fill(0.0);
        for flow in self.flows.all.iter().filter(|flow| !flow.is_dated() && flow.covers(within)) {
            let worth = flow.worth(self.interest, &origin, &time, within);
            ensure!(worth.is_finite(), "the payment at time {time:.4} is not a finite number");
            let into = if flow.is_on_moves() { &mut *benefits } else { &mut *rates };
            flow.places.iter().for_each(|place| into[*place] += worth);
        }
        Ok(())
    }

    fn solver(&self, stops: &[f64]) -> Solver {
        let size = self
            .flows
            .all
            .iter()
            .map(|flow| flow.span().0)
            .chain([stops[0]])
            .map(|time| self.size_at(time))
            .fold(0.0, f64::max);
        Solver::new(if size > 0.0 { size } else { 1.0 })
    }

    /// The reserves at rising times. Hattendorff's theorem gives the variances: each move adds the
    /// square of its sum at risk.
    pub(super) fn backward(&self, times: &[f64], with_variance: bool) -> Result<Solution> {
        let (network, size) = (self.process.network(), self.flows.open.len());
        let end = self.horizon(times[times.len() - 1])?;
        let stops = self.stops(times, times[0], end)?;
        let mut solver = self.solver(&stops);
        let mut rows = self.dated(&stops);
        let (mut rates, mut benefits) = (vec![0.0; size], vec![0.0; network.moves.len()]);
        let mut state = vec![0.0; if with_variance { 2 * size } else { size }];
        for stop in (0..stops.len()).rev() {
            let from = stops[stop];
            if let Some(&to) = stops.get(stop + 1) {
                // Within a stretch all money is valued at its start, so interest drops out of the
                // equations.
                let v = self.interest.discount_between(&from, &to);
                for (place, value) in state.iter_mut().enumerate() {
                    let is_mean = place < size;
                    *value *= if is_mean { v } else { v * v };
                }
                let mut slope = |time: f64, y: &[f64], slope: &mut [f64]| {
                    let time = inside(time, from, to);
                    self.payments(from, time, from.midpoint(to), &mut rates, &mut benefits)?;
                    slope.fill(0.0);
                    slope.iter_mut().zip(&rates).for_each(|(slope, rate)| *slope = -rate);
                    for (place, &(i, j)) in
                        network.moves.iter().enumerate().filter(|(_, pair)| self.flows.open[pair.0])
                    {
                        let mu = self.process.intensity(place, &time)?;
                        let at_risk = benefits[place] + y[j]
                            - (1.0 - self.flows.shares[place].value()) * y[i];
                        slope[i] -= mu * at_risk;
                        if with_variance {
                            slope[size + i] -= mu * (at_risk * at_risk + y[size + j] - y[size + i]);
                        }
                    }
                    Ok(())
                };
                solver.advance(
                    &mut slope,
                    &mut state,
                    (to, from),
                    self.process.fastest(from, to)?,
                )?;
            }
            state.iter_mut().zip(&rows[stop]).for_each(|(value, paid)| *value += paid);
            rows[stop].clone_from(&state);
        }
        let rows = times.iter().map(|time| rows[stop_at(&stops, *time)].clone()).collect();
        Ok(Solution { rows, error: solver.error(), end })
    }

    /// The value at issue, as the sum of each payment times its probability.
    pub(super) fn forward(&self) -> Result<Solution> {
        ensure!(
            !self.flows.has_shares(),
            "a benefit that depends on the reserve can only be valued backwards"
        );
        let network = self.process.network();
        let size = self.flows.open.len();
        let end = self.horizon(0.0)?;
        let stops = self.stops(&[], 0.0, end)?;
        let (mut rates, mut benefits) = (vec![0.0; size], vec![0.0; network.moves.len()]);
        let mut solver = Solver::new(1.0);
        // The probability of each state, and then the value so far.
        let mut state = [self.process.at_start(), vec![0.0]].concat();
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        for (stop, paid) in self.dated(&stops).iter().enumerate() {
            let from = stops[stop];
            state[size] += self.interest.discount_between(&0.0, &from) * dot(paid, &state);
            let Some(&to) = stops.get(stop + 1) else { break };
            let mut slope = |time: f64, p: &[f64], slope: &mut [f64]| {
                let time = inside(time, from, to);
                self.payments(0.0, time, from.midpoint(to), &mut rates, &mut benefits)?;
                slope.fill(0.0);
                slope[size] = dot(&rates, p);
                for (place, &(i, j)) in network.moves.iter().enumerate() {
                    let flow = p[i] * self.process.intensity(place, &time)?;
                    slope[i] -= flow;
                    slope[j] += flow;
                    slope[size] += flow * benefits[place];
                }
                Ok(())
            };
            solver.advance(&mut slope, &mut state, (from, to), self.process.fastest(from, to)?)?;
        }
        Ok(Solution { rows: vec![vec![state[size]]], error: solver.error(), end })
    }

    /// Quantities that hold every given of the valuation.
    pub(super) fn sources(&self, end: f64) -> Vec<Quantity> {
        let discount = |time: f64| self.interest.discount_between(&Quantity::from(0), &time.into());
        let dates = self.interest.corners(end).into_iter().chain([end + 0.5]);
        [self.process.sources(end), self.flows.sources(), dates.map(discount).collect()].concat()
    }
}

fn stop_at(stops: &[f64], time: f64) -> usize {
    stops.partition_point(|stop| *stop < time - 1.5 * SAME_TIME).min(stops.len() - 1)
}
