//! Markov models in continuous time.

use super::{Dynamics, Intensity, Network, Process, Rates};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Diagram, Quantity, Real, Schedule};

/// Named states, and the intensity of each move between them.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let model = MarkovModel::new(["healthy", "sick", "dead"])?
///     .transition("healthy", "sick", 0.02)?
///     .transition("sick", "healthy", Intensity::from_fn(|x| 10 / x))?
///     .transition("healthy", "dead", LifeTable::sult())?
///     .transition("sick", "dead", 0.05)?;
/// let life = model.start("healthy", 40)?;
/// assert!(life.stay(10)?.value() < life.p("healthy", 10)?.value());
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct MarkovModel {
    pub(crate) network: Network,
    /// One for each move of the network.
    pub(super) intensities: Vec<Intensity>,
}

impl MarkovModel {
    /// A model on these states, with no moves yet.
    ///
    /// # Errors
    ///
    /// If there are not 1 to 100 states, or a name is blank or repeated.
    pub fn new(states: impl IntoIterator<Item = impl ToString>) -> Result<Self> {
        Ok(Self { network: Network::new(states)?, intensities: Vec::new() })
    }

    /// A disease whose stages `"0"`, `"1"`, … are passed in order, with a move to `"dead"` from
    /// each. There is one force of progression fewer than there are forces of mortality.
    ///
    /// # Errors
    ///
    /// If the numbers of forces do not match so, there are more than 99 stages, or a force given as
    /// a number is negative or not finite.
    pub fn staged(
        progression: impl IntoIterator<Item = impl Into<Intensity>>,
        mortality: impl IntoIterator<Item = impl Into<Intensity>>,
    ) -> Result<Self> {
        let onward: Vec<Intensity> = progression.into_iter().map(Into::into).collect();
        let deaths: Vec<Intensity> = mortality.into_iter().map(Into::into).collect();
        let (stages, steps) = (deaths.len(), onward.len());
        ensure!(
            stages == steps + 1,
            "{steps} forces of progression need {} of mortality, not {stages}",
            steps + 1
        );
        let names: Vec<String> =
            (0..stages).map(|stage| stage.to_string()).chain(["dead".to_owned()]).collect();
        let mut model = Self::new(&names)?;
        for (pair, rate) in names.windows(2).zip(onward) {
            model = model.transition(&pair[0], &pair[1], rate)?;
        }
        names
            .iter()
            .zip(deaths)
            .try_fold(model, |model, (stage, rate)| model.transition(stage, "dead", rate))
    }

    /// Allows a move, at this intensity.
    ///
    /// # Errors
    ///
    /// If a state is unknown, the two are the same, the move is given twice, or an intensity given
    /// as a number is negative or not finite.
    pub fn transition(
        mut self,
        from: &str,
        to: &str,
        intensity: impl Into<Intensity>,
    ) -> Result<Self> {
        let pair = (self.network.find(from)?, self.network.find(to)?);
        let place = self.network.describe(pair.0, pair.1);
        ensure!(
            from != to,
            "a move {place} changes nothing; give only the intensities of leaving a state"
        );
        ensure!(!self.network.moves.contains(&pair), "the intensity {place} is given twice");
        self.intensities.push(intensity.into().checked(&place)?);
        self.network.moves.push(pair);
        Ok(self)
    }

    /// The names of the states.
    pub fn states(&self) -> &[String] {
        &self.network.states
    }

    /// A life that is now in this state, at this age.
    ///
    /// # Errors
    ///
    /// If there is no such state, or the age is negative, not finite, or outside a table or law of
    /// the model.
    pub fn start(&self, state: &str, age: impl Into<Quantity>) -> Result<Process> {
        let age = age.into();
        age.check_years("the age")?;
        let intensities =
            self.intensities.iter().map(|rate| rate.starting_at(&age)).collect::<Result<_>>()?;
        let model = Self { network: self.network.clone(), intensities };
        Process::new(Dynamics::Continuous(model), state, age)
    }

    /// The entry of the matrix of intensities at an age. From a state to itself, it is minus the
    /// total intensity of leaving.
    ///
    /// # Errors
    ///
    /// If a state is unknown, the age is refused as by [`start`](Self::start), or an intensity of
    /// the model is missing, negative or not finite at that age.
    pub fn intensity(&self, from: &str, to: &str, age: impl Into<Quantity>) -> Result<Quantity> {
        let (i, j) = (self.network.find(from)?, self.network.find(to)?);
        let life = self.start(from, age)?;
        let rates = life.intensities(&Quantity::from(0))?;
        let leaving = self
            .network
            .moves
            .iter()
            .zip(rates)
            .filter(|(pair, _)| pair.0 == i && (i == j || pair.1 == j));
        let total: Quantity = leaving.map(|(_, rate)| rate).sum();
        Ok(if i == j { -total } else { total })
    }

    /// The coefficient of e^(−αt) in each transition probability, where α is the total intensity of
    /// leaving `state`: the spectral projection for that eigenvalue. The intensities must be
    /// constant, no state may be entered twice, and the totals along any path must differ.
    ///
    /// # Errors
    ///
    /// If there is no such state, or the model does not meet those conditions.
    pub fn projection(&self, state: &str) -> Result<Schedule> {
        let chosen = self.network.find(state)?;
        let matrix = self
            .rates::<Quantity>()
            .and_then(|rates| rates.function(None, |k, _| f64::from(k == chosen).into()));
        let matrix = matrix.ok_or_else(|| {
            Error::invalid(
                "spectral projections need constant intensities, no way back to a \
                state, and total intensities that differ along each path",
            )
        })?;
        let table = Schedule::new(&format!("Projection for state {state}"))
            .rows_named("from", self.states());
        let column = |table: Schedule, (to, name): (usize, &String)| {
            table.column(name, matrix.iter().map(|row| &row[to]))
        };
        Ok(self.states().iter().enumerate().fold(table, column))
    }

    /// The state diagram.
    pub fn diagram(&self) -> Diagram {
        self.network.diagram(|place| self.intensities[place].describe())
    }

    /// The intensities, if they are all constant.
    pub(crate) fn rates<R: Real>(&self) -> Option<Rates<'_, R>> {
        let rates = self.intensities.iter().map(|rate| rate.constant().map(R::of));
        Some(Rates::new(&self.network, rates.collect::<Option<_>>()?))
    }
}
