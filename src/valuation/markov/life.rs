//! A life in a Markov model, with a rate of interest.

use super::chain::Recursion;
use super::closed_form;
use super::flows::StateFlows;
use super::thiele::Equations;
use crate::contract::{StateContract, States, annuity_due, insurance};
use crate::error::{Result, ensure};
use crate::interest::Interest;
use crate::quantity::{Label, Quantity, Symbol};
use crate::survival::markov::{Dynamics, MarkovChain, Matrix, Process, SOLVED};

/// A [`Process`] and a rate of interest: all that is needed to value a [`StateContract`].
///
/// ```
/// use lifesheet::prelude::*;
///
/// let model = MarkovModel::new(["alive", "dead"])?.transition("alive", "dead", 0.02)?;
/// let life = model.start("alive", 40)?.at_interest(Interest::force(0.06)?);
/// let cover = life.value(insurance().at_death().on_entering("dead"))?;
/// assert!((cover.value() - 0.25).abs() < 1e-15);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct StateLife {
    pub(crate) process: Process,
    pub(super) interest: Interest,
}

impl Process {
    /// This life, with interest.
    pub fn at_interest(&self, interest: impl std::borrow::Borrow<Interest>) -> StateLife {
        StateLife { process: self.clone(), interest: interest.borrow().clone() }
    }

    /// The expected time that will ever be spent in these states. On a chain, it counts the periods
    /// that start in them.
    ///
    /// # Errors
    ///
    /// If no state is given or one is unknown, the time is infinite, or the equations cannot be
    /// solved, as for [`p`](Self::p).
    pub fn time_in(&self, states: impl Into<States>) -> Result<Quantity> {
        let unit = if matches!(self.dynamics(), Dynamics::Chain(_)) {
            annuity_due()
        } else {
            annuity_due().continuous()
        };
        self.expected(unit.while_in(states), "e", "expected time in the states")
    }

    /// The expected number of direct moves between the states within so many years. For a move that
    /// can be made only once, that is its probability.
    ///
    /// # Errors
    ///
    /// If a state is unknown, the model has no such move, or the time is refused or the equations
    /// cannot be solved, as for [`p`](Self::p).
    pub fn moves_between(
        &self,
        from: impl Into<States>,
        to: impl Into<States>,
        years: impl Into<Quantity>,
    ) -> Result<Quantity> {
        let unit = if matches!(self.dynamics(), Dynamics::Chain(_)) {
            insurance()
        } else {
            insurance().at_death()
        };
        self.expected(unit.term(years).on_moving(from, to), "N", "expected number of moves")
    }

    fn expected(&self, contract: StateContract, letter: &str, meaning: &str) -> Result<Quantity> {
        let label = Label::new(self.network().symbol(Symbol::new(letter), &[self.start]), meaning);
        Ok(self.at_interest(Interest::none()).value(contract)?.relabelled_lazily(label))
    }
}

impl StateLife {
    /// The expected present value at issue.
    ///
    /// # Errors
    ///
    /// If the contract is inconsistent, names a state or move that the model lacks, or has a
    /// guarantee or an annuity on a move; if its value may be infinite; or if the equations cannot
    /// be solved, as for [`Process::p`]. A chain also refuses a share of the reserve, payments that
    /// are not yearly, and cover without a term unless it is level at a flat rate.
    pub fn value(&self, contract: impl Into<StateContract>) -> Result<Quantity> {
        self.mean(
            &self.flows(&contract.into())?,
            self.process.start,
            &0.into(),
            "APV",
            "expected present value",
        )
    }

    /// The same by the forward equations, as each payment times its probability.
    /// [`value`](Self::value) works backwards, so each checks the other.
    ///
    /// # Errors
    ///
    /// If the model is a chain, the contract pays a share of the reserve, or as
    /// [`value`](Self::value).
    pub fn value_forwards(&self, contract: impl Into<StateContract>) -> Result<Quantity> {
        self.process.check_continuous("a valuation by the forward equations")?;
        let flows = self.flows(&contract.into())?;
        let equations = self.equations(&flows);
        let solution = equations.forward()?;
        let method = format!(
            "Kolmogorov's forward equations, with an estimated error of {:.0e}",
            solution.error
        );
        let label =
            self.label("APV", self.process.start, 0.0, "expected present value").method(method);
        Quantity::figure(solution.rows[0][0], SOLVED, equations.sources(solution.end))
            .labelled(label)
            .finite()
    }

    /// The variance of the present value at issue.
    ///
    /// # Errors
    ///
    /// As [`value`](Self::value), and if the variance may be infinite.
    pub fn variance(&self, contract: impl Into<StateContract>) -> Result<Quantity> {
        self.spread(&self.flows(&contract.into())?, self.process.start, &0.into())
    }

    /// An estimate of the most by which solving the differential equations moves the contract's
    /// value.
    ///
    /// # Errors
    ///
    /// If the model is a chain, or as [`value`](Self::value).
    pub fn error_estimate(&self, contract: impl Into<StateContract>) -> Result<f64> {
        self.process.check_continuous("an error estimate")?;
        Ok(self.equations(&self.flows(&contract.into())?).backward(&[0.0], false)?.error)
    }

    pub(super) fn flows(&self, contract: &StateContract) -> Result<StateFlows> {
        StateFlows::new(self.process.network(), contract)
    }

    pub(super) fn equations<'a>(&'a self, flows: &'a StateFlows) -> Equations<'a> {
        Equations { process: &self.process, interest: &self.interest, flows }
    }

    pub(super) fn label(&self, letter: &str, state: usize, time: f64, meaning: &str) -> Label {
        let symbol = self.process.network().symbol(Symbol::new(letter), &[state]);
        Label::new(
            if time == 0.0 { symbol } else { symbol.left_sub(&Symbol::number(time)) },
            meaning,
        )
    }

    fn closed<R: crate::quantity::Real>(
        &self,
        flows: &StateFlows,
        state: usize,
        time: &Quantity,
    ) -> Option<R> {
        let Dynamics::Continuous(model) = self.process.dynamics() else { return None };
        closed_form::value(model, self.interest.flat()?, flows, state, &R::of(time))
    }

    pub(super) fn mean(
        &self,
        flows: &StateFlows,
        state: usize,
        time: &Quantity,
        letter: &str,
        meaning: &str,
    ) -> Result<Quantity> {
        time.check_years("the time")?;
        let label = self.label(letter, state, time.value(), meaning);
        if let Some(value) = self.closed::<f64>(flows, state, time) {
            let (life, flows, time) = (self.clone(), flows.clone(), time.clone());
            return Quantity::traced(value, move || {
                let working = life.closed::<Quantity>(&flows, state, &time);
                let sources = || [life.equations(&flows).sources(0.0), vec![time.clone()]].concat();
                let working =
                    working.unwrap_or_else(|| Quantity::figure(value, "a closed form", sources()));
                Ok(working.labelled(label.method("the closed form for constant intensities")))
            });
        }
        let (mut rows, method, notes) = self.by_state(flows, &[time.value()], false)?;
        rows.swap_remove(0)
            .swap_remove(state)
            .shaped_by(time)
            .labelled(label.method(method).notes(notes))
            .finite()
    }

    pub(super) fn spread(
        &self,
        flows: &StateFlows,
        state: usize,
        time: &Quantity,
    ) -> Result<Quantity> {
        time.check_years("the time")?;
        let (mut rows, method, notes) = self.by_state(flows, &[time.value()], true)?;
        let label = self.label("Var", state, time.value(), "variance of the present value");
        rows.swap_remove(0)
            .swap_remove(state)
            .shaped_by(time)
            .labelled(label.method(method).notes(notes))
            .finite()
    }

    /// The reserves in every state at rising times.
    pub(super) fn table(
        &self,
        flows: &StateFlows,
        times: &[f64],
    ) -> Result<(Matrix<Quantity>, Vec<String>)> {
        let row = |time: &f64| {
            (0..flows.open.len()).map(|state| self.closed(flows, state, &time.into())).collect()
        };
        match times.iter().map(row).collect() {
            Some(rows) => Ok((rows, Vec::new())),
            None => self.by_state(flows, times, false).map(|(rows, _, notes)| (rows, notes)),
        }
    }

    /// The means or the variances in every state at rising times, with the method and the notes.
    fn by_state(
        &self,
        flows: &StateFlows,
        times: &[f64],
        variance: bool,
    ) -> Result<(Matrix<Quantity>, String, Vec<String>)> {
        if let Dynamics::Chain(chain) = self.process.dynamics() {
            let periods: Vec<usize> = times
                .iter()
                .map(|time| MarkovChain::periods("the time", *time))
                .collect::<Result<_>>()?;
            let solved = Recursion { chain, interest: &self.interest, flows }
                .solve(periods[periods.len() - 1], variance)?;
            let fixed = |value: &Quantity| {
                flows.all.iter().fold(value.clone(), |value, flow| flow.fixing(value))
            };
            let rows = periods
                .iter()
                .map(|period| solved[usize::from(variance)][*period].iter().map(fixed).collect());
            return Ok((rows.collect(), "recursion from the last period back".into(), Vec::new()));
        }
        let equations = self.equations(flows);
        let solution = equations.backward(times, variance)?;
        ensure!(
            solution.rows.iter().flatten().all(|value| value.is_finite()),
            "a payment is not a finite number"
        );
        let basis = Quantity::figure(0.0, SOLVED, equations.sources(solution.end));
        let figure = |value: &f64| {
            Quantity::figure(
                if variance { value.max(0.0) } else { *value },
                SOLVED,
                vec![basis.clone()],
            )
        };
        let rows = solution
            .rows
            .iter()
            .map(|row| row[row.len() - flows.open.len()..].iter().map(figure).collect());
        let method =
            format!("Thiele's equations, with an estimated error of {:.0e}", solution.error);
        Ok((rows.collect(), method, self.process.notes(solution.end)))
    }
}
