//! Level payments on constant intensities and a flat rate: values for ever solve a linear system,
//! and a term is the difference of two of them, each carried back by the transition probabilities.

use super::flows::{StateFlow, StateFlows};
use crate::contract::{Event, Frequency, Pattern};
use crate::interest::Flat;
use crate::quantity::Real;
use crate::survival::markov::{MarkovModel, Matrix, Network, Rates, solve_linear};

struct Constant<'a, R> {
    network: &'a Network,
    rates: Rates<'a, R>,
    flat: &'a Flat,
}

/// The value in a state at a time, or `None` if no closed form is safe.
pub(super) fn value<R: Real>(
    model: &MarkovModel,
    flat: &Flat,
    flows: &StateFlows,
    state: usize,
    time: &R,
) -> Option<R> {
    if flows.has_shares() {
        return None;
    }
    let constant = Constant { network: &model.network, rates: model.rates()?, flat };
    flows.all.iter().try_fold(R::from(0.0), |sum, flow| {
        Some(sum + R::of(&flow.stream.amount) * constant.of_flow(flow, state, time)?)
    })
}

impl<R: Real> Constant<'_, R> {
    fn of_flow(&self, flow: &StateFlow, state: usize, time: &R) -> Option<R> {
        let stream = &flow.stream;
        if !matches!(stream.pattern, Pattern::Level) {
            return None;
        }
        let zero = R::from(0.0);
        let carried = |values: &[R], date: R| {
            let wait = if time.is_always_zero() { date } else { (date - time).at_least(&zero) };
            let row = self.rates.probabilities(&wait)?.swap_remove(state);
            let mean =
                row.into_iter().zip(values).fold(zero.clone(), |sum, (p, value)| sum + p * value);
            Some(R::of(&self.flat.v).raised_to(&wait) * mean)
        };
        if stream.event == Event::Maturity {
            let end: R = stream.end()?;
            let is_due = if time.is_always_zero() {
                R::from(1.0)
            } else {
                (end.clone() + 1e-9).below(time).complement()
            };
            return Some(is_due * carried(&self.paid_in(flow), end)?);
        }
        let period = stream.frequency.period();
        let lag = if stream.event == Event::AnnuityImmediate { period } else { 0.0 };
        let for_ever = self.for_ever(flow)?;
        let mut value = carried(&for_ever, R::of(&stream.defer) + lag)?;
        if let Some(end) = stream.end::<R>() {
            value = value - carried(&for_ever, end + lag)?;
        }
        if let Frequency::PerYear(m) = stream.frequency {
            for date in [R::of(&stream.defer), time.clone()].into_iter().chain(stream.end()) {
                if (date.value() * f64::from(m)).fract() != 0.0 {
                    return None;
                }
                value = if date.value().fract() == 0.0 {
                    value.given_that(&date, crate::quantity::Requirement::Whole)
                } else {
                    value.fixing(&date)
                };
            }
        }
        Some(value)
    }

    fn paid_in(&self, flow: &StateFlow) -> Vec<R> {
        (0..self.network.size())
            .map(|state| f64::from(flow.places.contains(&state)).into())
            .collect()
    }

    /// By state, the value of the stream without end, from the start of one of its periods.
    fn for_ever(&self, flow: &StateFlow) -> Option<Vec<R>> {
        let (network, size) = (self.network, self.network.size());
        let open =
            network.leading_to((0..size).map(|state| flow.pays_from(network, state)).collect());
        let mut right =
            if flow.is_on_moves() { vec![R::from(0.0); size] } else { self.paid_in(flow) };
        let mut matrix: Matrix<R> = vec![vec![R::from(0.0); size]; size];
        let Frequency::PerYear(m) = flow.stream.frequency else {
            // (δ − Q) V = the rate of payment.
            for (place, (&(from, to), rate)) in
                network.moves.iter().zip(&self.rates.of_moves).enumerate()
            {
                matrix[from][to] = -rate.clone();
                if flow.is_on_moves() && flow.places.contains(&place) {
                    right[from] = right[from].clone() + rate;
                }
            }
            for (state, exit) in self.rates.exits.iter().enumerate() {
                matrix[state][state] = R::of(&self.flat.delta) + exit;
            }
            return solve_linear(matrix, right, &open);
        };
        // (1 − vP) V = one period's payment. P counts the moves only if they are all the ways into
        // final states.
        let claims: Vec<usize> = flow
            .places
            .iter()
            .filter(|_| flow.is_on_moves())
            .map(|place| network.moves[*place].1)
            .collect();
        let is_missed = |(place, (_, to)): (usize, &(usize, usize))| {
            claims.contains(to) && !flow.places.contains(&place)
        };
        if claims.iter().any(|to| !network.is_absorbing(*to))
            || network.moves.iter().enumerate().any(is_missed)
        {
            return None;
        }
        let period = R::from(1.0 / f64::from(m));
        let v = R::of(&self.flat.v).raised_to(&period);
        for (from, row) in self.rates.probabilities(&period)?.into_iter().enumerate() {
            right[from] = right[from].clone() * &period;
            for (to, p) in row.into_iter().enumerate() {
                let discounted = v.clone() * p;
                if claims.contains(&to) {
                    right[from] = right[from].clone() + &discounted;
                }
                matrix[from][to] = R::from(f64::from(from == to)) - discounted;
            }
        }
        solve_linear(matrix, right, &open)
    }
}
