//! Kolmogorov's forward equations, solved with error control.

use super::{Dynamics, Intensity, Network, Process};
use crate::error::{Error, Result, ensure};
use crate::numeric::{SAME_TIME, Solver};
use crate::quantity::{Quantity, Real};

pub(crate) const MOST_YEARS: f64 = 5000.0;
/// In a faster round trip, rounding would swamp the slow moves.
const FASTEST_IN_A_LOOP: f64 = 1e7;
/// Completes "found by …".
pub(crate) const SOLVED: &str = "solving differential equations with error control";

/// The time, kept clear of the ends of its stretch, where an intensity may jump.
pub(crate) fn inside(time: f64, from: f64, to: f64) -> f64 {
    let margin = (2.0 * SAME_TIME).min((to - from) / 2.0);
    time.max(from + margin).min(to - margin)
}

/// The two ends, and the distinct times between them, in order.
pub(crate) fn sorted_stops(mut times: Vec<f64>, from: f64, to: f64) -> Vec<f64> {
    times.retain(|time| *time > from + SAME_TIME && *time < to - SAME_TIME);
    times.sort_by(f64::total_cmp);
    times.dedup_by(|later, earlier| *later - *earlier < SAME_TIME);
    [from].into_iter().chain(times).chain((to > from).then_some(to)).collect()
}

impl Process {
    pub(super) fn moves(&self) -> &[Intensity] {
        if let Dynamics::Continuous(model) = self.dynamics() { &model.intensities } else { &[] }
    }

    /// The intensity of one move at a time.
    #[inline]
    pub(crate) fn intensity<R: Real>(&self, place: usize, time: &R) -> Result<R> {
        self.moves()[place].at(&R::of(&self.age), time, || {
            let (from, to) = self.network().moves[place];
            self.network().describe(from, to)
        })
    }

    pub(crate) fn intensities<R: Real>(&self, time: &R) -> Result<Vec<R>> {
        (0..self.moves().len()).map(|place| self.intensity(place, time)).collect()
    }

    /// The largest intensity in the middle of a stretch.
    pub(crate) fn fastest(&self, from: f64, to: f64) -> Result<f64> {
        let (rates, network) = (self.intensities(&from.midpoint(to))?, self.network());
        let fastest = rates.iter().copied().fold(0.0, f64::max);
        if fastest > FASTEST_IN_A_LOOP {
            let fast =
                network.moves.iter().zip(&rates).filter(|(_, rate)| **rate > FASTEST_IN_A_LOOP);
            let fast = Network {
                states: network.states.clone(),
                moves: fast.map(|(pair, _)| *pair).collect(),
            };
            if let Some((i, j)) =
                fast.moves.iter().find(|(i, j)| fast.leading_to(fast.only(*i))[*j])
            {
                return Err(Error::unsolved(format!(
                    "the model is too stiff: the move {} and the way back are made over \
                     {FASTEST_IN_A_LOOP:e} times a year; merge those states",
                    network.describe(*i, *j)
                )));
            }
        }
        Ok(fastest)
    }

    /// Times at which an intensity may jump.
    pub(crate) fn corners(&self, from: f64, to: f64) -> Result<Vec<f64>> {
        ensure!(
            to <= MOST_YEARS,
            "the time is {to} years; a model is followed for at most {MOST_YEARS}"
        );
        let part = self.age.value().fract();
        let birthdays = (from as u32..=to as u32 + 1).map(|year| f64::from(year) - part);
        Ok(birthdays.chain(self.moves().iter().flat_map(|rate| rate.corners(to + 1.0))).collect())
    }

    /// Carries the probabilities of the states forwards. Without `arrivals`, whoever moves is lost.
    pub(crate) fn carry(
        &self,
        solver: &mut Solver,
        p: &mut [f64],
        (from, to): (f64, f64),
        arrivals: bool,
    ) -> Result<()> {
        for stretch in sorted_stops(self.corners(from, to)?, from, to).windows(2) {
            let (from, to) = (stretch[0], stretch[1]);
            let mut slope = |time: f64, p: &[f64], slope: &mut [f64]| {
                slope.fill(0.0);
                for (place, &(i, j)) in self.network().moves.iter().enumerate() {
                    let flow = p[i] * self.intensity(place, &inside(time, from, to))?;
                    slope[i] -= flow;
                    slope[j] += if arrivals { flow } else { 0.0 };
                }
                Ok(())
            };
            solver.advance(&mut slope, p, (from, to), self.fastest(from, to)?)?;
        }
        p.iter_mut().for_each(|p| *p = p.max(0.0));
        Ok(())
    }

    /// Quantities that hold every given of the model.
    pub(crate) fn sources(&self, until: f64) -> Vec<Quantity> {
        self.moves()
            .iter()
            .flat_map(|rate| rate.sources(&self.age, until))
            .chain([self.age.clone()])
            .collect()
    }

    pub(crate) fn notes(&self, until: f64) -> Vec<String> {
        self.moves().iter().flat_map(|rate| rate.notes(until)).collect()
    }
}
