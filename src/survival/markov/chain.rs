//! Markov chains in discrete time.

use super::{Dynamics, Matrix, Network, Process};
use crate::error::{Result, ensure};
use crate::quantity::function::Function;
use crate::quantity::{Diagram, Quantity, Real, Requirement, number};

const ROW_SUM: f64 = 1e-9;
/// An entry and the sum of its row. In a workbook it turns into `#N/A` if an edit spoils the row.
const IN_ROW: Function =
    Function::new(|x| x[0], ["#0", "#0", "IF(OR(#0<-1E-15,ABS(#1-1)>1E-9),NA(),$0)"]);

/// Named states, and a matrix of transition probabilities for each period. In a valuation a period
/// is a year.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let chain = MarkovChain::new(["home", "town"], [[0.2, 0.8], [0.7, 0.3]])?
///     .then([[0.5, 0.5], [1.0, 0.0]])?;
/// assert_eq!(chain.start("home")?.p("home", 2)?.value(), 0.9);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct MarkovChain {
    pub(crate) network: Network,
    pub(crate) matrices: Vec<Matrix<Quantity>>,
}

impl MarkovChain {
    /// A chain with this matrix in every period. A row holds the probabilities of going from one
    /// state to each, in the order of `states`.
    ///
    /// # Errors
    ///
    /// If there are not 1 to 100 states, a name is blank or repeated, or the matrix is refused as
    /// by [`then`](Self::then).
    pub fn new(
        states: impl IntoIterator<Item = impl ToString>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Quantity>>>,
    ) -> Result<Self> {
        Self { network: Network::new(states)?, matrices: Vec::new() }.then(rows)
    }

    /// Gives the next period a matrix of its own. The last matrix holds for all later periods.
    ///
    /// # Errors
    ///
    /// If the matrix does not have one row and one column for each state, an entry is outside 0 to
    /// 1, or a row does not add up to 1.
    pub fn then(
        mut self,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Quantity>>>,
    ) -> Result<Self> {
        let mut matrix: Matrix<Quantity> =
            rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect();
        let (size, period) = (self.network.size(), self.matrices.len() + 1);
        ensure!(
            matrix.len() == size,
            "matrix {period} has {} rows, for {size} states",
            matrix.len()
        );
        for (from, row) in matrix.iter_mut().enumerate() {
            let place = format!("the row of `{}` in matrix {period}", self.network.states[from]);
            ensure!(row.len() == size, "{place} has {} entries, for {size} states", row.len());
            let sum: Quantity = row.iter().cloned().sum();
            for (to, entry) in row.iter_mut().enumerate() {
                ensure!(
                    (-1e-15..=1.0 + 1e-15).contains(&entry.value()),
                    "the probability {} in matrix {period} is {}; it must be from 0 to 1",
                    self.network.describe(from, to),
                    entry.value()
                );
                if from != to
                    && !entry.is_always_zero()
                    && !self.network.moves.contains(&(from, to))
                {
                    self.network.moves.push((from, to));
                }
                *entry = entry.clone().requiring(entry, Requirement::Between(0.0, 1.0));
                if !entry.is_always_zero() {
                    *entry = Quantity::call(&IN_ROW, [entry.clone(), sum.clone()]);
                }
            }
            ensure!(
                (sum.value() - 1.0).abs() <= ROW_SUM,
                "{place} sums to {}, not to 1",
                (sum.value() * 1e12).round() / 1e12
            );
        }
        self.matrices.push(matrix);
        Ok(self)
    }

    /// The names of the states.
    pub fn states(&self) -> &[String] {
        &self.network.states
    }

    /// The chain from the start of its first period, in this state.
    ///
    /// # Errors
    ///
    /// If there is no such state.
    pub fn start(&self, state: &str) -> Result<Process> {
        Process::new(Dynamics::Chain(self.clone()), state, 0.into())
    }

    /// The state diagram. The arrows are labelled if there is only one matrix.
    pub fn diagram(&self) -> Diagram {
        self.network.diagram(|place| match (&self.matrices[..], self.network.moves[place]) {
            ([only], (from, to)) => number::general((only[from][to].value() * 1e6).round() / 1e6),
            _ => String::new(),
        })
    }

    /// The matrix of a period, counted from 0.
    pub(crate) fn matrix(&self, period: usize) -> &Matrix<Quantity> {
        &self.matrices[period.min(self.matrices.len() - 1)]
    }

    /// The probability of each state at the times 0 to `periods`.
    pub(crate) fn occupancy<R: Real>(&self, start: usize, periods: usize) -> Matrix<R> {
        let states = 0..self.network.size();
        let mut rows: Matrix<R> =
            vec![states.clone().map(|state| f64::from(state == start).into()).collect()];
        for period in 0..periods {
            let (before, matrix) = (&rows[period], self.matrix(period));
            let reach = |to: usize| {
                before
                    .iter()
                    .zip(matrix)
                    .fold(R::from(0.0), |sum, (p, row)| sum + R::of(&row[to]) * p)
            };
            rows.push(states.clone().map(reach).collect());
        }
        rows
    }

    /// A time as a number of periods.
    pub(crate) fn periods(what: &str, time: f64) -> Result<usize> {
        let most = super::MOST_YEARS;
        ensure!(
            time.fract() == 0.0 && time <= most,
            "{what} is {time}; a chain needs a whole number of periods, up to {most}"
        );
        Ok(time as usize)
    }
}
