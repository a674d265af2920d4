//! A life in a model, from a known state: where it will be.

use super::{MarkovChain, MarkovModel, Matrix, Network, SOLVED};
use crate::error::{Result, ensure};
use crate::numeric::Solver;
use crate::quantity::{Label, Quantity, Real, Schedule, Symbol};
use crate::survival::lifetime::time;
use std::sync::Arc;

const MOST_ROWS: f64 = 20_000.0;

/// A life that starts in a known state of a [`MarkovModel`] or a [`MarkovChain`].
#[derive(Clone)]
pub struct Process {
    dynamics: Arc<Dynamics>,
    pub(crate) start: usize,
    pub(crate) age: Quantity,
}

pub(crate) enum Dynamics {
    Continuous(MarkovModel),
    Chain(MarkovChain),
}

impl Process {
    pub(super) fn new(dynamics: Dynamics, state: &str, age: Quantity) -> Result<Self> {
        Self { dynamics: Arc::new(dynamics), start: 0, age }.starting_in(state)
    }

    /// The same model and age, from another state.
    pub(crate) fn starting_in(&self, state: &str) -> Result<Self> {
        Ok(Self { start: self.network().find(state)?, ..self.clone() })
    }

    /// The probability of being in a state after this many years.
    ///
    /// # Errors
    ///
    /// If there is no such state; if the time is negative, not finite, or on a chain not whole; or
    /// if the equations cannot be solved: an intensity is missing or invalid, the model is too
    /// stiff, or the time is over 5,000 years.
    pub fn p(&self, state: &str, years: impl Into<Quantity>) -> Result<Quantity> {
        let (to, years) = (self.network().find(state)?, time("the time", years)?);
        let (mut rows, method) = self.probabilities(std::slice::from_ref(&years))?;
        let label =
            self.label(Symbol::new("p"), to, &years, "probability of being in the second state");
        rows.swap_remove(0).swap_remove(to).labelled(label.method(method)).finite()
    }

    /// The probability of not leaving the starting state at all for this many years.
    ///
    /// # Errors
    ///
    /// If the time is refused or the equations cannot be solved, as for [`p`](Self::p).
    pub fn stay(&self, years: impl Into<Quantity>) -> Result<Quantity> {
        let (years, state) = (time("the time", years)?, self.start);
        let value = match self.dynamics() {
            Dynamics::Chain(chain) => {
                let periods = 0..MarkovChain::periods("the time", years.value())?;
                periods
                    .map(|period| chain.matrix(period)[state][state].clone())
                    .product::<Quantity>()
                    .fixing(&years)
            }
            Dynamics::Continuous(model) => match model.rates::<Quantity>() {
                Some(rates) => (-(&rates.exits[state] * &years)).exp(),
                None => {
                    let mut p = self.at_start();
                    self.carry(&mut Solver::new(1.0), &mut p, (0.0, years.value()), false)?;
                    Quantity::figure(
                        p[state],
                        SOLVED,
                        [self.sources(years.value()), vec![years.clone()]].concat(),
                    )
                }
            },
        };
        let letter = Symbol::spelled("p̄", r"\bar{p}");
        value
            .labelled(self.label(letter, state, &years, "probability of an unbroken stay"))
            .finite()
    }

    /// How fast the probability of a state changes after this many years: the right side of
    /// Kolmogorov's forward equation, what flows in less what flows out.
    ///
    /// # Errors
    ///
    /// If the model is a chain, an intensity is missing or invalid at that time, or as
    /// [`p`](Self::p).
    pub fn slope(&self, state: &str, years: impl Into<Quantity>) -> Result<Quantity> {
        self.check_continuous("a rate of change")?;
        let (state, years) = (self.network().find(state)?, time("the time", years)?);
        let mut slope = Quantity::from(0);
        for (&(from, to), rate) in self.network().moves.iter().zip(self.intensities(&years)?) {
            if from == state || to == state {
                let flow = self.p(&self.network().states[from], &years)? * rate;
                slope = if to == state { slope + flow } else { slope - flow };
            }
        }
        let letter = Symbol::spelled("p′", "{p'}");
        slope
            .labelled(self.label(letter, state, &years, "rate of change of the probability"))
            .finite()
    }

    /// The probability of each state, `per_year` times a year. Its `chart()` shows the occupancy.
    ///
    /// # Errors
    ///
    /// If the years do not make a whole number of steps from 0 to 20,000, or [`p`](Self::p) fails
    /// at one of the times.
    pub fn occupancy(&self, years: impl Into<Quantity>, per_year: u32) -> Result<Schedule> {
        let times = grid(&time("the time", years)?, per_year)?;
        let (rows, _) = self.probabilities(&times)?;
        let title =
            format!("Probability of each state, from {}", self.network().states[self.start]);
        let table = self.by_state(Schedule::new(&title).column("time", &times), &rows);
        Ok(self
            .notes(times[times.len() - 1].value())
            .iter()
            .fold(table, |table, note| table.note(note)))
    }

    pub(super) fn by_state(&self, table: Schedule, rows: &Matrix<Quantity>) -> Schedule {
        let states = self.network().states.iter().enumerate();
        states.fold(table, |table, (state, name)| {
            table.column(name, rows.iter().map(|row| &row[state]))
        })
    }

    /// The probabilities of all states at rising times, and the method in words.
    pub(crate) fn probabilities(&self, times: &[Quantity]) -> Result<(Matrix<Quantity>, String)> {
        let last = times.last().map_or(0.0, Quantity::value);
        let model = match self.dynamics() {
            Dynamics::Continuous(model) => model,
            Dynamics::Chain(chain) => {
                let all = chain
                    .occupancy::<Quantity>(self.start, MarkovChain::periods("the time", last)?);
                let row = |time: &Quantity| {
                    let row = &all[MarkovChain::periods("the time", time.value())?];
                    Ok(row.iter().map(|p| p.clone().fixing(time)).collect())
                };
                return Ok((
                    times.iter().map(row).collect::<Result<_>>()?,
                    "a product of transition matrices".into(),
                ));
            }
        };
        let closed = model.rates::<Quantity>().and_then(|rates| {
            times
                .iter()
                .map(|time| Some(rates.probabilities(time)?.swap_remove(self.start)))
                .collect()
        });
        if let Some(rows) = closed {
            return Ok((rows, "the closed form for constant intensities".into()));
        }
        let mut solver = Solver::new(1.0);
        let mut p = self.at_start();
        let mut now = 0.0;
        let mut rows = Vec::new();
        let model = Quantity::figure(0.0, SOLVED, self.sources(last));
        for time in times {
            self.carry(&mut solver, &mut p, (now, time.value()), true)?;
            now = time.value();
            rows.push(
                p.iter()
                    .map(|p| {
                        Quantity::figure(p.min(1.0), SOLVED, vec![model.clone(), time.clone()])
                    })
                    .collect(),
            );
        }
        Ok((
            rows,
            format!(
                "Kolmogorov's forward equations, with an estimated error of {:.0e}",
                solver.error()
            ),
        ))
    }

    fn label(&self, letter: Symbol, to: usize, years: &Quantity, meaning: &str) -> Label {
        let symbol = self
            .network()
            .symbol(letter, &[self.start, to])
            .left_sub(&Symbol::number(years.value()));
        Label::new(symbol, meaning).notes(self.notes(years.value()))
    }

    pub(crate) fn at_start(&self) -> Vec<f64> {
        self.network().only(self.start).into_iter().map(f64::from).collect()
    }

    pub(crate) fn check_continuous(&self, what: &str) -> Result<()> {
        ensure!(
            matches!(self.dynamics(), Dynamics::Continuous(_)),
            "{what} needs a model in continuous time, not a chain"
        );
        Ok(())
    }

    pub(crate) fn dynamics(&self) -> &Dynamics {
        &self.dynamics
    }

    pub(crate) fn network(&self) -> &Network {
        match self.dynamics() {
            Dynamics::Continuous(model) => &model.network,
            Dynamics::Chain(chain) => &chain.network,
        }
    }
}

/// The times from 0 to `years`, in steps.
pub(super) fn grid(years: &Quantity, per_year: u32) -> Result<Vec<Quantity>> {
    let steps = years.value() * f64::from(per_year);
    ensure!(
        per_year > 0 && (steps - steps.round()).abs() < 1e-6 && steps <= MOST_ROWS,
        "{} years at {per_year} steps a year must make a whole number of steps, up to {MOST_ROWS}",
        years.value()
    );
    let time = |step: u32| Quantity::from(f64::from(step) / f64::from(per_year));
    let last = steps.round() as u32;
    Ok((0..last).map(time).chain([time(last).fixing(years)]).collect())
}
