//! Values on an Euler grid: Simpson's rule forwards, and Euler steps of Thiele's equations
//! backwards.

use super::flows::{StateFlow, StateFlows};
use crate::contract::{Frequency, StateContract};
use crate::error::{Result, ensure};
use crate::interest::Interest;
use crate::quantity::{Format, Label, Quantity, Schedule};
use crate::survival::markov::{EulerGrid, Matrix};

impl EulerGrid {
    /// The expected present value on the grid's probabilities. Payments on fixed dates are added
    /// up, and the others are integrated by Simpson's rule, which needs an even number of steps.
    ///
    /// # Errors
    ///
    /// If the contract does not fit the model, as for
    /// [`StateLife::value`](crate::valuation::StateLife::value), or pays a share of the reserve; if
    /// a payment has no term or is off the grid; or if the cover or one of its periods has an odd
    /// number of steps.
    pub fn simpson(
        &self,
        contract: impl Into<StateContract>,
        interest: &Interest,
    ) -> Result<Quantity> {
        let flows = self.flows(contract.into())?;
        let network = self.process.network();
        ensure!(
            !flows.has_shares(),
            "a benefit that depends on the reserve can only be valued backwards"
        );
        let mut terms = vec![Quantity::from(0); self.steps() + 1];
        let origin = Quantity::from(0);
        for flow in &flows.all {
            let exposed = |row: usize| -> Quantity {
                let of = |place: &usize| {
                    if flow.is_on_moves() {
                        self.probability(network.moves[*place].0, row) * self.intensity(*place, row)
                    } else {
                        self.probability(*place, row)
                    }
                };
                flow.places.iter().map(of).sum()
            };
            let (first, last) = self.rows(flow)?;
            for date in flow.dates(flow.span().1) {
                let row = self.row("a date of payment", date.0)?;
                terms[row] += flow.instalment::<Quantity>(date)
                    * interest.discount_between(&origin, &self.time(row))
                    * exposed(row);
            }
            if flow.is_dated() {
                continue;
            }
            // A panel of two steps must not straddle a jump in the amount or in the date of
            // payment.
            let fits_panels = |frequency: Frequency, offset: usize| match frequency {
                Frequency::PerYear(m) => {
                    self.per_year.is_multiple_of(2 * m) && offset.is_multiple_of(2)
                }
                Frequency::Continuous => true,
            };
            let fits = fits_panels(flow.stream.frequency, first)
                && (!flow.stream.has_steps() || fits_panels(flow.stream.steps, 0));
            ensure!(
                fits && (last - first).is_multiple_of(2),
                "Simpson's rule needs an even number of steps in the cover, and in each of its \
                 periods"
            );
            let is_smooth =
                flow.stream.frequency == Frequency::Continuous && !flow.stream.has_steps();
            for panel in (first..last).step_by(2) {
                let (opening, closing) = if is_smooth {
                    (if panel == first { 1 } else { 2 }, i32::from(panel + 2 == last))
                } else {
                    (1, 1)
                };
                for (row, weight) in
                    (panel..).zip([opening, 4, closing]).filter(|(_, weight)| *weight > 0)
                {
                    let worth = flow.worth(
                        interest,
                        &origin,
                        &self.time(row),
                        self.time(panel + 1).value(),
                    );
                    terms[row] += weight * worth * exposed(row) / (3 * self.per_year);
                }
            }
        }
        let sum = self.times("Terms of the sum").column("term", terms).total("term")?;
        let label =
            Label::new("APV", "expected present value").method("Euler's method and Simpson's rule");
        flows.all.iter().fold(sum, |sum, flow| flow.fixing(sum)).labelled(label).finite()
    }

    /// The contract's reserves in each state, by Euler steps of Thiele's equations from the end of
    /// the grid. Each step takes the slope at its later end. Subtract premiums from the benefits.
    ///
    /// # Errors
    ///
    /// If the contract does not fit the model, as for
    /// [`StateLife::value`](crate::valuation::StateLife::value); if a payment has no term or is off
    /// the grid; or if the interest varies with time.
    pub fn thiele(
        &self,
        contract: impl Into<StateContract>,
        interest: &Interest,
    ) -> Result<Schedule> {
        let flows = self.flows(contract.into())?;
        let network = self.process.network();
        let delta = interest.delta()?;
        let mut rows: Matrix<Quantity> = vec![vec![0.into(); network.size()]; self.steps() + 1];
        for flow in &flows.all {
            self.rows(flow)?;
            for date in flow.dates(flow.span().1) {
                let row = self.row("a date of payment", date.0)?;
                flow.places
                    .iter()
                    .for_each(|state| rows[row][*state] += flow.instalment::<Quantity>(date));
            }
        }
        for value in &mut rows[self.steps()] {
            let start =
                if value.is_constant() { Quantity::literal(value.value()) } else { value.clone() };
            *value = flows.all.iter().fold(start, |value, flow| flow.fixing(value));
        }
        for row in (1..=self.steps()).rev() {
            let open =
                |state: usize| if flows.open[state] { rows[row][state].clone() } else { 0.into() };
            let later: Vec<Quantity> = (0..network.size()).map(open).collect();
            let time = self.time(row);
            let within = time.value() - 0.5 / f64::from(self.per_year);
            let paid = |on_moves: bool, place: usize| -> Quantity {
                let applies = |flow: &&StateFlow| {
                    !flow.is_dated()
                        && flow.is_on_moves() == on_moves
                        && flow.covers(within)
                        && flow.places.contains(&place)
                };
                let worth = |flow: &StateFlow| match flow.stream.frequency {
                    Frequency::Continuous => {
                        &flow.stream.amount * flow.stream.pattern_at(within, &time, &time)
                    }
                    Frequency::PerYear(_) => flow.worth(interest, &time, &time, within),
                };
                flows.all.iter().filter(applies).map(worth).sum()
            };
            for state in (0..network.size()).filter(|state| flows.open[*state]) {
                let mut slope = &delta * &later[state] - paid(false, state);
                for (place, (_, to)) in
                    network.moves.iter().enumerate().filter(|(_, pair)| pair.0 == state)
                {
                    slope -= self.intensity(place, row)
                        * (paid(true, place) + &later[*to]
                            - (1 - &flows.shares[place]) * &later[state]);
                }
                rows[row - 1][state] += &later[state] - slope / self.per_year;
            }
        }
        let states = network.states.iter().enumerate().filter(|(state, _)| flows.open[*state]);
        Ok(states.fold(self.times("Thiele steps"), |table, (state, name)| {
            table.column(name, rows.iter().map(|row| &row[state]))
        }))
    }

    fn flows(&self, contract: StateContract) -> Result<StateFlows> {
        let flows = StateFlows::new(self.process.network(), &contract)?;
        ensure!(flows.end().is_some(), "on a grid, every payment needs a term");
        Ok(flows)
    }

    fn rows(&self, flow: &StateFlow) -> Result<(usize, usize)> {
        Ok((
            self.row("the start of the cover", flow.span().0)?,
            self.row("the end of the cover", flow.span().1)?,
        ))
    }

    fn times(&self, title: &str) -> Schedule {
        Schedule::new(title).column_as(
            "time",
            Format::Decimals(4),
            (0..=self.steps()).map(|row| self.time(row).value()),
        )
    }
}
