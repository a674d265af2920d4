//! Kolmogorov's forward equations by Euler's method, as one sets them out in a spreadsheet.

use super::process::grid;
use super::{Matrix, Process};
use crate::error::{Result, ensure};
use crate::quantity::{Format, Quantity, Schedule};
use crate::survival::lifetime::time;

/// The intensities and the probabilities of the states, step by step by Euler's method. In a
/// workbook every cell is a live formula.
#[derive(Clone)]
pub struct EulerGrid {
    pub(crate) process: Process,
    pub(crate) per_year: u32,
    schedule: Schedule,
}

impl Process {
    /// Follows the life for so many years in equal steps, each at the intensities of its start.
    ///
    /// ```
    /// use lifesheet::prelude::*;
    ///
    /// let model = MarkovModel::new(["alive", "dead"])?.transition("alive", "dead", 0.5)?;
    /// assert_eq!(model.start("alive", 0)?.euler(1, 2)?.p("alive", 1)?.value(), 0.75 * 0.75);
    /// # Ok::<(), lifesheet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the model is a chain, the years do not make a whole number of steps from 0 to 20,000, an
    /// intensity is missing or invalid, or more than all the lives would leave a state in one step.
    pub fn euler(&self, years: impl Into<Quantity>, per_year: u32) -> Result<EulerGrid> {
        self.check_continuous("Euler's method")?;
        let network = self.network();
        let times = grid(&time("the time", years)?, per_year)?;
        let mut table = Schedule::new("Euler steps").column_as("time", Format::Decimals(4), times);
        let rates: Matrix<Quantity> = table
            .cells("time")?
            .iter()
            .map(|time| self.intensities(time))
            .collect::<Result<_>>()?;
        for (place, (from, to)) in network.moves.iter().enumerate() {
            let name = format!("{} to {}", network.states[*from], network.states[*to]);
            table = table.column(&name, rates.iter().map(|row| &row[place]));
        }
        let mut rows: Matrix<Quantity> =
            vec![self.at_start().into_iter().map(Quantity::literal).collect()];
        for step in 1..table.rows() {
            let (before, mut slopes) = (&rows[step - 1], vec![Quantity::from(0); network.size()]);
            let mut exits = vec![0.0; network.size()];
            for (&(from, to), column) in network.moves.iter().zip(&table.columns()[1..]) {
                let flow = &before[from] * column.cell(step - 1);
                slopes[to] += &flow;
                slopes[from] -= flow;
                exits[from] += column.values()[step - 1];
                ensure!(
                    exits[from] <= f64::from(per_year),
                    "at time {:.4} more than everyone would leave `{}` in one step; take more than \
                     {per_year} steps a year",
                    table.columns()[0].values()[step - 1],
                    network.states[from]
                );
            }
            rows.push(before.iter().zip(slopes).map(|(p, slope)| p + slope / per_year).collect());
        }
        Ok(EulerGrid { process: self.clone(), per_year, schedule: self.by_state(table, &rows) })
    }
}

impl EulerGrid {
    /// The whole grid: the `time`, the intensity of each move, and the probability of each state.
    pub fn schedule(&self) -> Schedule {
        self.schedule.clone()
    }

    /// The probability of a state at a time of the grid.
    ///
    /// # Errors
    ///
    /// If there is no such state, or the time is not on the grid.
    pub fn p(&self, state: &str, years: impl Into<Quantity>) -> Result<Quantity> {
        let years = years.into();
        Ok(self
            .probability(self.process.network().find(state)?, self.row("the time", years.value())?)
            .shaped_by(&years))
    }

    pub(crate) fn row(&self, what: &str, time: f64) -> Result<usize> {
        let (row, m) = (time * f64::from(self.per_year), self.per_year);
        let is_on_grid = (row - row.round()).abs() < 1e-6
            && (0.0..self.schedule.rows() as f64).contains(&row.round());
        ensure!(
            is_on_grid,
            "{what} is {time}, which is not on the grid of {} steps of 1/{m}",
            self.steps()
        );
        Ok(row.round() as usize)
    }

    pub(crate) fn steps(&self) -> usize {
        self.schedule.rows() - 1
    }

    pub(crate) fn time(&self, row: usize) -> Quantity {
        self.schedule.columns()[0].cell(row)
    }

    pub(crate) fn intensity(&self, place: usize, row: usize) -> Quantity {
        self.schedule.columns()[1 + place].cell(row)
    }

    pub(crate) fn probability(&self, state: usize, row: usize) -> Quantity {
        self.schedule.columns()[1 + self.process.network().moves.len() + state].cell(row)
    }
}
