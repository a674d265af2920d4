//! A contract laid on a model: which states and moves each stream is paid in.

use crate::contract::{Event, Frequency, Pattern, StateContract, Stream, Trigger};
use crate::error::{Result, ensure};
use crate::interest::Interest;
use crate::numeric::SAME_TIME;
use crate::quantity::{Quantity, Real};
use crate::survival::markov::Network;

/// One stream of payments, with the states or moves in which it is paid.
#[derive(Clone)]
pub(super) struct StateFlow {
    /// Never an endowment, which makes two flows.
    pub(super) stream: Stream,
    /// The moves of the network on which an insurance pays, or the states in which anything else
    /// does.
    pub(super) places: Vec<usize>,
}

/// All the payments of a contract, by state and by move.
#[derive(Clone)]
pub(super) struct StateFlows {
    pub(super) all: Vec<StateFlow>,
    /// By move, the share of the reserve that it pays.
    pub(super) shares: Vec<Quantity>,
    /// The states from which a payment can still come.
    pub(super) open: Vec<bool>,
}

fn marked(network: &Network, names: &[String]) -> Result<Vec<bool>> {
    ensure!(!names.is_empty(), "a payment needs at least one state");
    let places: Vec<usize> = names.iter().map(|name| network.find(name)).collect::<Result<_>>()?;
    Ok((0..network.size()).map(|state| places.contains(&state)).collect())
}

fn moves(network: &Network, trigger: &Trigger) -> Result<Vec<usize>> {
    let others = |states: &[bool]| states.iter().map(|is_in| !is_in).collect::<Vec<_>>();
    let (from, to, words) = match trigger {
        Trigger::WhileIn(names) => {
            let from = marked(network, names)?;
            (from.clone(), others(&from), format!("out of `{}`", names.join("`, `")))
        }
        Trigger::Move(from, names) => {
            let (to, into) = (marked(network, names)?, names.join("`, `"));
            match from {
                Some(from) => (
                    marked(network, from)?,
                    to,
                    format!("from `{}` to `{into}`", from.join("`, `")),
                ),
                None => (others(&to), to, format!("into `{into}`")),
            }
        }
    };
    let pays = |place: &usize| from[network.moves[*place].0] && to[network.moves[*place].1];
    let places: Vec<usize> = (0..network.moves.len()).filter(pays).collect();
    ensure!(!places.is_empty(), "the contract pays on a move {words}, but the model has none");
    Ok(places)
}

impl StateFlows {
    pub(super) fn new(network: &Network, contract: &StateContract) -> Result<Self> {
        let mut all = Vec::new();
        for (stream, trigger) in &contract.streams {
            stream.check()?;
            ensure!(stream.guarantee.is_none(), "an annuity in a state cannot be guaranteed");
            if stream.event.on_death() {
                all.push(StateFlow {
                    stream: Stream { event: Event::Death, ..stream.clone() },
                    places: moves(network, trigger)?,
                });
            }
            if stream.event != Event::Death {
                let Trigger::WhileIn(names) = trigger else {
                    return Err(crate::Error::invalid(
                        "only an insurance pays on a move; use `while_in` for an annuity or an \
                         endowment",
                    ));
                };
                let states = marked(network, names)?;
                let event = if stream.event.on_maturity() { Event::Maturity } else { stream.event };
                let places = (0..network.size()).filter(|state| states[*state]).collect();
                all.push(StateFlow { stream: Stream { event, ..stream.clone() }, places });
            }
        }
        let mut shares = vec![Quantity::from(0); network.moves.len()];
        for (trigger, share) in &contract.shares {
            for place in moves(network, trigger)? {
                shares[place] += share;
                let (total, (from, to)) = (shares[place].value(), network.moves[place]);
                ensure!(
                    (0.0..=1.0).contains(&total),
                    "the share of the reserve paid {} is {total}; it must be from 0 to 1",
                    network.describe(from, to)
                );
            }
        }
        let paying =
            (0..network.size()).map(|state| all.iter().any(|flow| flow.pays_from(network, state)));
        Ok(Self { open: network.leading_to(paying.collect()), all, shares })
    }

    pub(super) fn has_shares(&self) -> bool {
        self.shares.iter().any(|share| !share.is_always_zero())
    }

    /// The end of all cover; `None` if some is for life.
    pub(super) fn end(&self) -> Option<f64> {
        self.all.iter().try_fold(0f64, |latest, flow| Some(latest.max(flow.stream.end()?)))
    }

    /// The last time at which any cover starts or ends.
    pub(super) fn last_change(&self) -> f64 {
        self.all
            .iter()
            .map(|flow| flow.stream.end().unwrap_or(flow.stream.defer.value()))
            .fold(0.0, f64::max)
    }

    /// The times up to `until` at which a payment falls due or an amount may jump.
    pub(super) fn corners(&self, until: f64) -> Vec<f64> {
        let mut times = Vec::new();
        for flow in &self.all {
            let (stream, (start, end)) = (&flow.stream, flow.span());
            times.extend([start, end]);
            times.extend(flow.dates(until).into_iter().map(|(time, _)| time));
            let grids = [
                (flow.is_on_moves(), stream.frequency, 0.0),
                (stream.has_steps(), stream.steps, start),
            ];
            for (applies, frequency, origin) in grids {
                if applies && let Frequency::PerYear(m) = frequency {
                    let steps = (0..).map(|step| origin + f64::from(step) / f64::from(m));
                    times.extend(steps.take_while(|time| *time < until.min(end)));
                }
            }
        }
        times
    }

    /// Quantities that hold every given of the contract.
    pub(super) fn sources(&self) -> Vec<Quantity> {
        let mut sources = self.shares.clone();
        for StateFlow { stream, .. } in &self.all {
            sources
                .extend([&stream.amount, &stream.defer].into_iter().chain(&stream.term).cloned());
            match &stream.pattern {
                Pattern::Geometric(growth) => sources.push(growth.clone()),
                Pattern::Listed(amounts) => sources.extend_from_slice(amounts),
                Pattern::Function(amount) => sources.push(amount.at(&stream.defer)),
                _ => {}
            }
        }
        sources
    }
}

impl StateFlow {
    pub(super) fn is_on_moves(&self) -> bool {
        self.stream.event == Event::Death
    }

    /// Whether it is paid on fixed dates, to those who are then in its states.
    pub(super) fn is_dated(&self) -> bool {
        self.stream.event == Event::Maturity
            || (!self.is_on_moves() && self.stream.frequency != Frequency::Continuous)
    }

    pub(super) fn pays_from(&self, network: &Network, state: usize) -> bool {
        self.places
            .iter()
            .any(|place| state == if self.is_on_moves() { network.moves[*place].0 } else { *place })
    }

    pub(super) fn span(&self) -> (f64, f64) {
        (self.stream.defer.value(), self.stream.end().unwrap_or(f64::INFINITY))
    }

    pub(super) fn covers(&self, time: f64) -> bool {
        (self.span().0..self.span().1).contains(&time)
    }

    /// Its dates up to `until`, each with a time inside the step whose amount it pays.
    pub(super) fn dates(&self, until: f64) -> Vec<(f64, f64)> {
        const JUST: f64 = 1e-6;
        let (start, end) = self.span();
        let (until, period) = (until + SAME_TIME, self.stream.frequency.period());
        let times = (0..).map(|step| start + f64::from(step) * period);
        match self.stream.event {
            _ if !self.is_dated() => Vec::new(),
            Event::Maturity if end <= until => vec![(end, end - JUST)],
            Event::Maturity => Vec::new(),
            Event::AnnuityDue => times
                .take_while(|time| *time < until.min(end - SAME_TIME))
                .map(|time| (time, time + JUST))
                .collect(),
            _ => times
                .skip(1)
                .take_while(|time| *time < until.min(end + SAME_TIME))
                .map(|time| (time, time - JUST))
                .collect(),
        }
    }

    /// The payment on one of its dates.
    pub(super) fn instalment<R: Real>(&self, (date, within): (f64, f64)) -> R {
        let (stream, date) = (&self.stream, R::from(date));
        let amount = R::of(&stream.amount) * stream.pattern_at(within, &date, &date);
        match stream.frequency {
            Frequency::PerYear(m) if stream.event.is_annuity() => amount / f64::from(m),
            _ => amount,
        }
    }

    /// The value at `origin` of the benefit for a move at `time`, or of an annuity's yearly rate
    /// then. `within` lies inside the same period.
    pub(super) fn worth<R: Real>(
        &self,
        interest: &Interest,
        origin: &R,
        time: &R,
        within: f64,
    ) -> R {
        let paid = match self.stream.frequency {
            Frequency::PerYear(m) => R::from((within * f64::from(m)).ceil() / f64::from(m)),
            Frequency::Continuous => time.clone(),
        };
        R::of(&self.stream.amount)
            * self.stream.pattern_at(within, time, &paid)
            * interest.discount_between(origin, &paid)
    }

    /// Records that the dates of the cover decided the shape of a formula.
    pub(super) fn fixing<R: Real>(&self, value: R) -> R {
        [&self.stream.defer]
            .into_iter()
            .chain(&self.stream.term)
            .fold(value, |value, time| value.fixing(&R::of(time)))
    }
}
