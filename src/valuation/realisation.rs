//! The present value that a contract turns out to have, as a function of the time and the cause of
//! death.

use super::Life;
use super::payments::payment_after_death;
use super::span::{Span, pieces};
use crate::contract::{Contract, Frequency, Stream};
use crate::error::Result;
use crate::numeric::{SAME_TIME, integrate};
use crate::quantity::{Quantity, Real};
use crate::survival::Causes;
use std::collections::BTreeSet;

/// The times of death from `from` up to `to`, over which the present value is smooth.
pub(super) struct Piece<R> {
    pub(super) from: f64,
    /// Infinite for the last piece, which holds those who outlive every payment.
    pub(super) to: f64,
    /// A contract that names causes has a piece for each of them, and one for the rest.
    pub(super) causes: Causes,
    /// The part of the present value that is the same throughout the piece.
    pub(super) settled: R,
    /// The continuous streams that run through the piece, by their place in the contract.
    running: Vec<usize>,
}

pub(super) struct Realisation<'a, R> {
    life: &'a Life,
    contract: &'a Contract,
    now: f64,
    spans: Vec<Span>,
    pub(super) pieces: Vec<Piece<R>>,
}

impl<'a, R: Real> Realisation<'a, R> {
    /// For a survivor at `now`, followed far enough for moments up to the k-th.
    pub(super) fn new(life: &'a Life, contract: &'a Contract, now: f64, k: u32) -> Result<Self> {
        let (streams, any) = (&contract.streams, [Causes::ANY]);
        let named: BTreeSet<_> = streams
            .iter()
            .filter(|stream| stream.is_by_cause())
            .flat_map(|stream| stream.cause.clone())
            .collect();
        let mut exits = named.iter().map(|cause| life.cause(cause)).collect::<Result<Vec<_>>>()?;
        exits.push(Causes::other_than(named.into_iter().collect()));
        let spans: Vec<Span> = streams
            .iter()
            .map(|stream| Span::for_moment(life, stream, now, k))
            .collect::<Result<_>>()?;
        let discount = |time: f64| life.interest.discount_between(&R::from(now), &R::from(time));

        // What a survivor receives, in order of time.
        let mut receipts: Vec<(f64, R)> = Vec::new();
        let mut cuts = Vec::new();
        for (stream, span) in streams.iter().zip(&spans) {
            if stream.is_certain {
                let value = life.interest.immortal().unit_value(stream, &R::from(now))?;
                receipts.push((span.from, R::of(&stream.amount) * value));
                continue;
            }
            let mut receive = |time: f64, within: f64, share: f64| {
                let amount = R::of(&stream.amount)
                    * stream.pattern_at(within, &R::from(time), &R::from(time));
                // A term certain fails at its very end, and those whom it ends have had this
                // payment.
                let is_early = stream.is_in_arrears() && life.has_term_certain();
                receipts.push((
                    time - f64::from(is_early) * 3.0 * SAME_TIME,
                    amount * share * discount(time),
                ));
            };
            match (stream.frequency, stream.end::<f64>()) {
                (Frequency::PerYear(m), _) if stream.event.is_annuity() => {
                    span.instalments(stream, m, now)
                        .for_each(|(time, within)| receive(time, within, 1.0 / f64::from(m)));
                }
                (_, Some(end)) if stream.event.on_maturity() && end > now - SAME_TIME => {
                    receive(end, end - 1e-6, 1.0)
                }
                _ => {}
            }
            cuts.extend([span.from, span.to]);
            match stream.frequency {
                _ if stream.is_continuous() => cuts.extend(life.corners_of(stream, span)),
                Frequency::PerYear(m) if stream.event.on_death() => {
                    cuts.extend(span.steps(0.0, m).chain(span.amount_steps(stream)));
                }
                _ => {}
            }
        }
        receipts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let end = spans
            .iter()
            .map(|span| span.to)
            .chain(receipts.last().map(|last| last.0))
            .fold(now, f64::max);
        let bounds =
            pieces(now, end, cuts.into_iter().chain(receipts.iter().map(|(time, _)| *time)));

        let mut realisation = Self { life, contract, now, spans, pieces: Vec::new() };
        let (mut received, mut receipts) = (R::from(0.0), receipts.into_iter().peekable());
        for (from, to) in bounds.into_iter().chain([(end, f64::INFINITY)]) {
            while let Some((_, receipt)) = receipts.next_if(|(time, _)| *time < from + SAME_TIME) {
                received = received + receipt;
            }
            for causes in if to.is_finite() { &exits[..] } else { &any } {
                let (settled, within) = (received.clone(), from.midpoint(to));
                let mut piece =
                    Piece { from, to, causes: causes.clone(), settled, running: Vec::new() };
                for (index, (stream, span)) in streams.iter().zip(&realisation.spans).enumerate() {
                    match stream.frequency {
                        _ if stream.is_certain || !(span.from..span.to).contains(&within) => {}
                        _ if stream.is_by_cause() && !causes.admit(stream.cause.as_deref()) => {}
                        _ if stream.is_continuous() => piece.running.push(index),
                        Frequency::PerYear(m) if stream.event.on_death() => {
                            let paid = payment_after_death(within, m);
                            let amount = stream.pattern_at(within, &R::from(paid), &R::from(paid));
                            piece.settled =
                                piece.settled + R::of(&stream.amount) * amount * discount(paid);
                        }
                        _ => {}
                    }
                }
                realisation.pieces.push(piece);
            }
            let piece = &realisation.pieces[realisation.pieces.len() - 1];
            for stream in realisation.running(piece).filter(|stream| stream.event.is_annuity()) {
                received = received + realisation.accrued(stream, piece, to);
            }
        }
        Ok(realisation)
    }

    fn running<'b>(&'b self, piece: &'b Piece<R>) -> impl Iterator<Item = &'a Stream> + 'b {
        piece.running.iter().map(|index| &self.contract.streams[*index])
    }

    /// What a continuous annuity pays from the start of a piece until a time; NaN if that has no
    /// value.
    fn accrued(&self, stream: &Stream, piece: &Piece<R>, until: f64) -> f64 {
        let rate = |time| self.life.payment(stream, self.now, piece.from.midpoint(piece.to), time);
        let years = until - piece.from;
        let accrued = match (self.life.interest.flat(), &stream.pattern) {
            (Some(flat), crate::contract::Pattern::Level) => {
                rate(piece.from) * years * (-flat.delta.value() * years).exp_relative()
            }
            _ => integrate(rate, piece.from, until).unwrap_or(f64::NAN),
        };
        stream.amount.value() * accrued
    }

    /// The present value for a death at a time within a piece, or at its end as a limit.
    pub(super) fn at(&self, piece: &Piece<R>, time: f64) -> f64 {
        let moving = self.running(piece).map(|stream| {
            if stream.event.is_annuity() {
                self.accrued(stream, piece, time)
            } else {
                stream.amount.value()
                    * self.life.payment(stream, self.now, piece.from.midpoint(piece.to), time)
            }
        });
        piece.settled.value() + moving.sum::<f64>()
    }

    /// The probability, for a survivor now, of dying by a piece's causes from `from` up to `to`;
    /// NaN if it cannot be found.
    pub(super) fn probability<S: Real>(&self, piece: &Piece<R>, from: f64, to: f64) -> S {
        let alive = self.life.survival(&S::from(self.now));
        if to.is_finite() {
            self.life.exits(&piece.causes, from, to).unwrap_or(S::from(f64::NAN)) / alive
        } else {
            self.life.survival(&S::from(from)) / alive
        }
    }

    /// E[g(Z)], for the present value Z.
    pub(super) fn expect(&self, g: impl Fn(f64) -> f64) -> Result<f64> {
        let (mut total, alive) = (0f64, self.life.survival(&self.now));
        for piece in &self.pieces {
            let probability = self.probability::<f64>(piece, piece.from, piece.to);
            total += if probability == 0.0 {
                0.0
            } else if piece.is_constant() {
                g(piece.settled.value()) * probability
            } else {
                let outcome = |time| g(self.at(piece, time));
                let scale = total.abs() * alive;
                self.life.expect_on_death(&piece.causes, outcome, piece.from, piece.to, scale)?
                    / alive
            };
        }
        Ok(total)
    }

    /// Records in `value` the givens that decided the pieces.
    pub(super) fn recorded(&self, value: R, now: &R) -> R {
        let streams = self.contract.streams.iter().zip(&self.spans);
        streams.fold(value, |value, (stream, span)| span.recorded(value, self.life, stream, now))
    }

    /// Everything that a figure from this realisation depends on.
    pub(super) fn sources(&self, now: &Quantity) -> Vec<Quantity> {
        let of = |(stream, span): (&Stream, &Span)| {
            [span.sources(self.life, stream, now.clone()), vec![stream.amount.clone()]]
        };
        self.contract.streams.iter().zip(&self.spans).flat_map(of).flatten().collect()
    }
}

impl<R> Piece<R> {
    pub(super) fn is_constant(&self) -> bool {
        self.running.is_empty()
    }
}
