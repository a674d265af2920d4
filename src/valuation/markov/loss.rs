//! The distribution of the loss, where it depends only on when the life leaves a set of states.

use super::StatePolicy;
use crate::contract::{Pattern, Trigger};
use crate::error::{Error, Result, ensure};
use crate::numeric::{Solver, integrate, root};
use crate::quantity::Quantity;
use crate::survival::markov::SOLVED;

impl StatePolicy {
    /// The probability that the future loss is at most `amount`, for a life in a state at a time.
    ///
    /// Every payment must be `while_in` the same states, with no way back into them, and no amount
    /// may vary continuously. The loss is then a function of the time of leaving them.
    ///
    /// # Errors
    ///
    /// If the model is a chain, the payments do not meet those conditions, the state is not one of
    /// theirs, the time is negative, the time or the amount is not finite, or the equations cannot
    /// be solved, as for [`Process::p`](crate::survival::Process::p).
    pub fn loss_cdf(
        &self,
        state: &str,
        time: impl Into<Quantity>,
        amount: impl Into<Quantity>,
    ) -> Result<Quantity> {
        let process = &self.life.process;
        let time = time.into();
        let amount = amount.into().finite()?;
        process.check_continuous("the distribution of the loss")?;
        time.check_years("the time")?;
        let alive = self.alive()?;
        let start = process.network().find(state)?;
        ensure!(alive[start], "nothing is paid in `{state}`, so there is no loss");
        let (now, limit) = (time.value(), amount.value());
        let equations = self.life.equations(&self.flows);
        let end = equations.horizon(now)?;
        let stops = equations.stops(&[], now, end)?;
        let mut solver = Solver::new(1.0);
        let mut p = process.starting_in(state)?.at_start();
        let surviving =
            |p: &[f64]| p.iter().zip(&alive).map(|(p, is_in)| p * f64::from(*is_in)).sum::<f64>();
        let (mut paid, mut chance) = (0.0, 0.0);
        for (stop, due) in equations.dated(&stops).iter().enumerate() {
            let from = stops[stop];
            paid += due[start] * self.life.interest.discount_between(&now, &from);
            let Some(&to) = stops.get(stop + 1) else { break };
            let within = from.midpoint(to);
            let worth = |time: f64, on_moves: bool| {
                let flows = self.flows.all.iter().filter(|flow| {
                    !flow.is_dated() && flow.covers(within) && flow.is_on_moves() == on_moves
                });
                flows.map(|flow| flow.worth(&self.life.interest, &now, &time, within)).sum::<f64>()
            };
            let accrued = |time: f64| integrate(|time| worth(time, false), from, time);
            // Between stops the loss moves one way, so it meets the limit at most once.
            let excess = |time: f64| Ok(paid + accrued(time)? + worth(time, true) - limit);
            let crosses = excess(from)? * excess(to)? < 0.0;
            let middle = if crosses { root(excess, from, to)? } else { to };
            for (from, to) in [(from, middle), (middle, to)] {
                let before = surviving(&p);
                process.carry(&mut solver, &mut p, (from, to), true)?;
                if to > from && excess(from.midpoint(to))? <= 0.0 {
                    chance += before - surviving(&p);
                }
            }
            paid += accrued(to)?;
        }
        chance += if paid <= limit { surviving(&p) } else { 0.0 };
        let label =
            self.life.label("F", start, now, "probability that the loss is at most the amount");
        let sources = [equations.sources(end), vec![time, amount]].concat();
        Quantity::figure(chance.clamp(0.0, 1.0), SOLVED, sources).labelled(label).finite()
    }

    fn alive(&self) -> Result<Vec<bool>> {
        let network = self.life.process.network();
        let mut sets = self.contract.streams.iter().map(|(stream, trigger)| match trigger {
            Trigger::WhileIn(names) => {
                let moves = matches!(stream.pattern, Pattern::Function(_))
                    || (stream.has_steps() && stream.steps.period() == 0.0);
                (!moves).then(|| {
                    network.states.iter().map(|state| names.contains(state)).collect::<Vec<bool>>()
                })
            }
            Trigger::Move(..) => None,
        });
        let first = sets.next().flatten().filter(|first| {
            let is_final = network.moves.iter().all(|(from, to)| first[*from] || !first[*to]);
            is_final && !self.flows.has_shares() && sets.all(|set| set.as_ref() == Some(first))
        });
        first.ok_or_else(|| {
            Error::invalid(
                "the distribution of the loss needs payments that are level or stepped, \
                all made while in the same states, with no way back into them",
            )
        })
    }
}
