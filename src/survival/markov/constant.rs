//! Closed forms for constant intensities. Each declines where it would lose digits.

use super::Network;
use crate::quantity::function::Function;
use crate::quantity::{Label, Real, Symbol};
use std::collections::HashMap;

pub(crate) type Matrix<R> = Vec<Vec<R>>;

const SMALLEST_DIVISOR: f64 = 1e-4;
/// The most that rounding may have moved a probability.
const MOST_ERROR: f64 = 1e-9;

/// A divisor, which in a workbook turns into `#N/A` if an edit makes it too small to trust.
const DIVISOR: Function = Function::new(|x| x[0], ["#0", "#0", "IF(ABS($0)<0.0001,NA(),$0)"]);
/// The same, for one that must be positive.
const PIVOT: Function = Function::new(|x| x[0], ["#0", "#0", "IF(#0<0.0001,NA(),$0)"]);

/// A quotient, which in a workbook gives way to its limit if an edit makes the divisor 0.
const OR_LIMIT: Function = Function::new(|x| x[0], ["#0", "#0", "IF(ABS($1)<1E-12,$2,$0)"]);

pub(crate) struct Rates<'a, R> {
    network: &'a Network,
    /// By move.
    pub(crate) of_moves: Vec<R>,
    /// The total out of each state.
    pub(crate) exits: Vec<R>,
}

/// The entries found so far, each with a bound on its rounding error.
struct Entries<R> {
    known: Matrix<Option<(R, f64)>>,
    /// By destination, the states from which it can be reached.
    sources: Matrix<bool>,
    /// The time, if they are transition probabilities.
    time: Option<R>,
    /// By the two states and the number of stays.
    delayed: HashMap<(usize, usize, u32), R>,
}

impl<'a, R: Real> Rates<'a, R> {
    pub(super) fn new(network: &'a Network, of_moves: Vec<R>) -> Self {
        let mut exits = vec![R::from(0.0); network.size()];
        for ((from, _), rate) in network.moves.iter().zip(&of_moves) {
            exits[*from] = exits[*from].clone() + rate;
        }
        let named = |(state, total): (usize, R)| {
            if network.is_absorbing(state) {
                total
            } else {
                total.step(|| {
                    Label::new(
                        network.symbol(Symbol::new("alpha"), &[state]),
                        "total intensity of leaving",
                    )
                })
            }
        };
        Self { network, exits: exits.into_iter().enumerate().map(named).collect(), of_moves }
    }

    /// The transition probabilities over a time.
    pub(crate) fn probabilities(&self, time: &R) -> Option<Matrix<R>> {
        if time.is_always_zero() {
            let states = 0..self.network.size();
            return Some(
                states
                    .clone()
                    .map(|i| states.clone().map(|j| f64::from(i == j).into()).collect())
                    .collect(),
            );
        }
        self.function(Some(time), |_, exit| (-(exit.clone() * time)).exp())
    }

    /// A function of the matrix Q of intensities, from its value on the diagonal for each state and
    /// total intensity. It commutes with Q, and that gives each entry from those of shorter paths
    /// (Parlett).
    pub(super) fn function(
        &self,
        time: Option<&R>,
        diagonal: impl Fn(usize, &R) -> R,
    ) -> Option<Matrix<R>> {
        let (network, size) = (self.network, self.network.size());
        let sources: Matrix<bool> =
            (0..size).map(|state| network.leading_to(network.only(state))).collect();
        if network.moves.iter().any(|(from, to)| sources[*from][*to]) {
            return None;
        }
        let mut entries = Entries {
            known: vec![vec![None; size]; size],
            sources,
            time: time.cloned(),
            delayed: HashMap::new(),
        };
        for (state, exit) in self.exits.iter().enumerate() {
            entries.known[state][state] = Some((diagonal(state, exit), f64::EPSILON));
        }
        (0..size)
            .map(|i| (0..size).map(|j| Some(self.entry(&mut entries, i, j)?.0)).collect())
            .collect()
    }

    fn entry(&self, entries: &mut Entries<R>, i: usize, j: usize) -> Option<(R, f64)> {
        if !entries.sources[j][i] {
            return Some((R::from(0.0), 0.0));
        }
        if let Some(known) = &entries.known[i][j] {
            return Some(known.clone());
        }
        let (mut sum, mut error) = (R::from(0.0), 0.0);
        for (&(from, to), rate) in self.network.moves.iter().zip(&self.of_moves) {
            for (applies, row, column, is_first) in
                [(from == i, to, j, true), (to == j, i, from, false)]
            {
                if applies {
                    let (part, bound) = self.entry(entries, row, column)?;
                    error += rate.value() * (bound + f64::EPSILON * part.value().abs());
                    sum = if is_first { sum + part * rate } else { sum - part * rate };
                }
            }
        }
        let gap = self.exits[i].clone() - &self.exits[j];
        error /= gap.value().abs();
        if gap.value().abs() < SMALLEST_DIVISOR || error > MOST_ERROR {
            return None;
        }
        let mut entry = sum / R::call(&DIVISOR, [&gap]);
        if entries.time.is_some() && !gap.quantity().is_constant() && !self.network.is_absorbing(j)
        {
            let limit = self.onwards(entries, i, j, 1)?;
            entry = R::call(&OR_LIMIT, [&entry, &gap, &limit]);
        }
        entries.known[i][j] = Some((entry, error));
        entries.known[i][j].clone()
    }

    /// The sum, over the moves from `i`, of their intensity times [`delayed`](Self::delayed).
    fn onwards(&self, entries: &mut Entries<R>, i: usize, j: usize, stays: u32) -> Option<R> {
        let mut sum = R::from(0.0);
        for (&(from, to), rate) in self.network.moves.iter().zip(&self.of_moves) {
            if from == i && entries.sources[j][to] {
                sum = sum + self.delayed(entries, to, j, stays)? * rate;
            }
        }
        Some(sum)
    }

    /// The probability from `i` to `j`, convolved `stays` times with exp(−αt) for the total
    /// intensity α of `j`. A state on the way that has that same total adds one more such stay.
    fn delayed(&self, entries: &mut Entries<R>, i: usize, j: usize, stays: u32) -> Option<R> {
        if stays == 0 {
            return Some(entries.known[i][j].as_ref()?.0.clone());
        }
        if let Some(found) = entries.delayed.get(&(i, j, stays)) {
            return Some(found.clone());
        }
        let fewer = self.delayed(entries, i, j, stays - 1)?;
        let found = if i == j {
            fewer * entries.time.as_ref()? / f64::from(stays)
        } else {
            let gap = self.exits[i].clone() - &self.exits[j];
            let quotient =
                (self.onwards(entries, i, j, stays)? - fewer) / R::call(&DIVISOR, [&gap]);
            R::call(&OR_LIMIT, [&quotient, &gap, &self.onwards(entries, i, j, stays + 1)?])
        };
        Some(entries.delayed.entry((i, j, stays)).or_insert(found).clone())
    }
}

/// Solves `matrix × x = right` for the wanted unknowns, the others being 0. No entry off the
/// diagonal is positive, so the rows need no exchange, and the values are finite just when every
/// pivot is positive.
pub(crate) fn solve_linear<R: Real>(
    mut matrix: Matrix<R>,
    mut right: Vec<R>,
    wanted: &[bool],
) -> Option<Vec<R>> {
    let order: Vec<usize> = (0..wanted.len()).filter(|state| wanted[*state]).collect();
    let diagonal: Vec<f64> = (0..wanted.len()).map(|k| matrix[k][k].value()).collect();
    for (place, &k) in order.iter().enumerate() {
        // A pivot far below the entry that it came from has lost digits by cancellation.
        if matrix[k][k].value() < SMALLEST_DIVISOR * diagonal[k].max(1.0) {
            return None;
        }
        matrix[k][k] = R::call(&PIVOT, [&matrix[k][k]]);
        for &i in &order[place + 1..] {
            if !matrix[i][k].is_always_zero() {
                let factor = matrix[i][k].clone() / &matrix[k][k];
                for &j in &order[place + 1..] {
                    matrix[i][j] = matrix[i][j].clone() - factor.clone() * &matrix[k][j];
                }
                right[i] = right[i].clone() - factor * &right[k];
            }
        }
    }
    let mut solution = vec![R::from(0.0); wanted.len()];
    for (place, &k) in order.iter().enumerate().rev() {
        let known = order[place + 1..]
            .iter()
            .fold(right[k].clone(), |sum, &j| sum - matrix[k][j].clone() * &solution[j]);
        solution[k] = known / &matrix[k][k];
    }
    Some(solution)
}
