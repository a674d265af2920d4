//! The part of a contract that falls before a time.

use super::{Contract, Event, Frequency, Pattern, Stream};
use crate::numeric::SAME_TIME;
use crate::quantity::{Quantity, Real};

impl Contract {
    pub(crate) const NOTHING: Contract = Contract { streams: Vec::new() };

    /// The payments that a reserve at `time` no longer counts: those for deaths before it, and
    /// those to a survivor that were due before it.
    pub(crate) fn before(&self, time: &Quantity) -> Contract {
        Contract {
            streams: self
                .separated()
                .streams
                .iter()
                .flat_map(|stream| stream.before(time))
                .collect(),
        }
    }

    /// The same payments, with each stream either on death or on survival.
    pub(crate) fn separated(&self) -> Contract {
        let parts = |stream: &Stream| match stream.event {
            Event::Endowment => [Event::Death, Event::Maturity]
                .map(|event| Stream { event, ..stream.clone() })
                .into(),
            _ => vec![stream.clone()],
        };
        Contract { streams: self.elementary().streams.iter().flat_map(parts).collect() }
    }
}

impl Stream {
    fn before(&self, time: &Quantity) -> Vec<Stream> {
        let room = (time - &self.defer).max(0);
        let room = match (self.event, self.frequency) {
            (Event::Maturity, _) => {
                let end = self.end::<Quantity>().unwrap_or(0.into());
                let is_paid = (end + SAME_TIME).is_below(time);
                let paid = Stream { amount: &is_paid * &self.amount, ..self.clone() };
                return if is_paid.is_always_zero() { Vec::new() } else { vec![paid] };
            }
            (Event::AnnuityImmediate, Frequency::PerYear(m)) => {
                (((room - SAME_TIME) * m).ceil() - 1).max(0) / m
            }
            _ => room,
        };
        if room.is_always_zero() {
            return Vec::new();
        }
        let cut = Stream {
            term: Some(self.term.as_ref().map_or(room.clone(), |term| term.min(&room))),
            ..self.clone()
        };
        // A decreasing amount counts down to the end of its term, which must not move with the cut.
        let (Pattern::Decreasing, Some(term)) = (&self.pattern, &self.term) else {
            return vec![cut];
        };
        vec![
            Stream {
                pattern: Pattern::Level,
                amount: &self.amount * (term + self.steps.period()),
                ..cut.clone()
            },
            Stream { pattern: Pattern::Increasing, amount: -&self.amount, ..cut },
        ]
    }
}
