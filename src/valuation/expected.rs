//! The expected present value of a contract: the choice of engine, and the one by commutation
//! columns.

use super::span::Span;
use super::{Commutation, Kind, Life};
use crate::contract::{Contract, Event, Frequency, Pattern, Stream};
use crate::error::Result;
use crate::quantity::{Engine, Format, Heading, Label, Quantity, Real, Requirement, Symbol};
use crate::survival::Position;

/// A life that can be valued by commutation columns.
struct OnColumns<'a, R> {
    columns: &'a Commutation,
    start: Position<R>,
}

impl Life {
    /// The value for a survivor at time `now`.
    pub(crate) fn expected<R: Real>(&self, contract: &Contract, now: &R) -> Result<R> {
        let (contract, mut total) = (contract.elementary(), R::from(0.0));
        for stream in &contract.streams {
            let (amount, value) = (R::of(&stream.amount), self.unit_value(stream, now)?);
            let is_taken_away = stream.amount.is_constant() && amount.value() < 0.0;
            total = if is_taken_away { total - -amount * value } else { total + amount * value };
        }
        Ok(match &contract.streams[..] {
            [only] if only.amount.is_constant() && only.amount.value() == 1.0 => total,
            _ => total.step(|| match self.is_endless() {
                true => Label::new(Symbol::words("PV"), "present value"),
                false => Label::new(Symbol::words("EPV"), "expected present value"),
            }),
        })
    }

    /// The value of a stream for an amount of 1, under its actuarial symbol.
    pub(super) fn unit_value<R: Real>(&self, stream: &Stream, now: &R) -> Result<R> {
        if let Some(cause) = &stream.cause {
            self.cause(cause)?;
        }
        if stream.is_certain && !self.is_endless() {
            return self.guaranteed(stream, now);
        }
        if let Some(method) = self.approximation.filter(|method| method.covers(stream)) {
            let value = self.approximated(method, stream, now)?;
            let label = || self.label(stream, now.value(), Engine::Approximation);
            return Ok(value.step(|| label().method(method.description())));
        }
        let (value, engine) = if let Some(value) = self.by_columns(stream, now)? {
            (value, Engine::CommutationColumns)
        } else if let Some(value) = self.in_closed_form(stream, now)? {
            (value, Engine::ClosedForm)
        } else {
            self.by_general_engine(stream, now)?
        };
        Ok(value.step(|| {
            let label = self.label(stream, now.value(), engine);
            if stream.is_continuous() && !matches!(stream.pattern, Pattern::Level) {
                return label;
            }
            let (life, stream, now) = (self.clone(), stream.clone(), now.quantity());
            label.schedule(move || life.schedule_of(&stream, &now))
        }))
    }

    /// The schedule behind a level or discrete stream; a continuous one is shown year by year.
    fn schedule_of(&self, stream: &Stream, now: &Quantity) -> Option<crate::quantity::Schedule> {
        let total = match stream.is_continuous() {
            true => self.by_years(stream, now).ok()??,
            false => self.by_payments(stream, now).ok()?,
        };
        total.explain().schedules.into_iter().next()
    }

    fn on_columns<R: Real>(&self, stream: &Stream) -> Option<OnColumns<'_, R>> {
        let (columns, single) = (
            self.commutation.as_deref()?,
            self.lifetime.single().filter(|_| !stream.is_by_cause())?,
        );
        let mut start = single.position::<R>(&columns.table);
        // The columns count payment dates from whole ages, so the stream's own must be among them.
        if let (Frequency::PerYear(m), false) = (stream.frequency, stream.event == Event::Maturity)
        {
            let first = if stream.event.is_annuity() { R::of(&stream.defer) } else { R::from(0.0) };
            let parts = (start.years.clone() + first) * f64::from(m);
            if !parts.value().is_whole() {
                return None;
            }
            start.years = start.years.given_that(&parts, Requirement::Whole);
        }
        Some(OnColumns { columns, start })
    }

    pub(super) fn by_columns<R: Real>(&self, stream: &Stream, now: &R) -> Result<Option<R>> {
        let Some(life) = self.on_columns(stream) else { return Ok(None) };
        let scaled = match (&stream.pattern, stream.event, stream.frequency) {
            (Pattern::Level, ..) => life.level(stream, now),
            (Pattern::Function(_), ..) => None,
            _ if stream.steps != Frequency::YEARLY => None,
            (Pattern::Increasing | Pattern::Decreasing, ..) if now.is_always_zero() => {
                life.arithmetic(stream)
            }
            (.., Frequency::Continuous) => return self.by_years(stream, now),
            (.., Frequency::PerYear(2..)) if now.is_always_zero() && has_whole_years(stream) => {
                return self.by_years(stream, now);
            }
            _ => None,
        };
        Ok(scaled.map(|scaled| scaled / life.columns.discounted_at(&life.start.after(now))))
    }

    /// The value of a stream whose amount is level within each year, as a sum over the years.
    fn by_years<R: Real>(&self, stream: &Stream, now: &R) -> Result<Option<R>> {
        let span = Span::of(self, stream, now.value())?;
        let Some(value) = self.schedule_of_years(&span, stream, &now.value()) else {
            return Ok(None);
        };
        let working =
            || self.long_sum(value, span, 1, stream, now.quantity(), Life::schedule_of_years);
        Ok(Some(R::worked(value, working)))
    }

    fn schedule_of_years<R: Real>(&self, span: &Span, stream: &Stream, now: &R) -> Option<R> {
        self.on_columns(stream)?.schedule_of_years(self, span, stream, now)
    }
}

/// Whether its cover is a whole number of policy years, so that no year has only some payments.
fn has_whole_years(stream: &Stream) -> bool {
    let term = stream.term.as_ref().map_or(0.0, Quantity::value);
    stream.defer.value().is_whole() && term.is_whole()
}

fn kind(stream: &Stream) -> Kind {
    if stream.event.is_annuity() {
        Kind::Annuity(stream.frequency)
    } else {
        Kind::Death(stream.frequency)
    }
}

impl<R: Real> OnColumns<'_, R> {
    /// The value of a level stream, times D at `now`.
    fn level(&self, stream: &Stream, now: &R) -> Option<R> {
        let (defer, end) = (R::of(&stream.defer), stream.end::<R>());
        let level = |defer: &R, end: Option<&R>| {
            self.columns.level(kind(stream), &self.start, now, defer, end)
        };
        let single = |time: &R| self.columns.single(&self.start, now, time);
        let at_end = || end.as_ref().map_or(R::from(0.0), single);
        Some(match (stream.event, stream.frequency) {
            (Event::Maturity, _) => at_end(),
            (Event::Endowment, _) => level(&defer, end.as_ref()) + at_end(),
            (Event::AnnuityImmediate, Frequency::PerYear(m)) => {
                let payments = stream.term.as_ref().map_or(R::from(0.0), R::of) * f64::from(m);
                if !payments.value().is_whole() {
                    return None;
                }
                let value = match m {
                    1 => level(&(defer + 1.0), end.clone().map(|end| end + 1.0).as_ref()),
                    _ => level(&defer, end.as_ref()) - (single(&defer) - at_end()) / f64::from(m),
                };
                value.given_that(&payments, Requirement::Whole)
            }
            _ => level(&defer, end.as_ref()),
        })
    }

    /// The value at issue of a stream that rises or falls by 1 a year, times D.
    fn arithmetic(&self, stream: &Stream) -> Option<R> {
        let (kind, term) = (kind(stream), stream.term.as_ref().map(R::of));
        let delay = match (stream.event, stream.frequency) {
            (Event::AnnuityImmediate, Frequency::YEARLY) => 1.0,
            (Event::Maturity, _) | (Event::AnnuityImmediate, Frequency::PerYear(_)) => return None,
            _ => 0.0,
        };
        let whole_key = |position: Position<R>| match position.year_and_part() {
            (key, None) => Some(key),
            _ => None,
        };
        let first = self.start.after(&(R::of(&stream.defer) + delay));
        let (tail, second) = (&self.columns.sums(kind).tail, self.columns.second_tail(kind));
        let from = whole_key(first.clone())?;
        let Some(term) = term else { return Some(R::lookup(second, &from)) };
        let to = whole_key(first.after(&term))?;
        let (value, last_amount) = match stream.pattern {
            Pattern::Increasing => (
                R::lookup(second, &from)
                    - R::lookup(second, &to)
                    - term.clone() * R::lookup(tail, &to),
                term,
            ),
            _ => {
                let later = R::lookup(second, &(from.clone() + 1.0))
                    - R::lookup(second, &(to.clone() + 1.0));
                (term.clone() * R::lookup(tail, &from) - later, R::from(0.0).below(&term))
            }
        };
        let matures = stream.event.on_maturity();
        Some(if matures {
            value + last_amount * R::lookup(self.columns.discounted(), &to)
        } else {
            value
        })
    }

    /// The schedule of a stream whose amount is level within each year.
    fn schedule_of_years(&self, life: &Life, span: &Span, stream: &Stream, now: &R) -> Option<R> {
        if stream.event == Event::Maturity || !(self.start.years.value() + span.defer).is_whole() {
            return None;
        }
        let (kind, survivors) = (kind(stream), self.columns.discounted_at(&self.start.after(now)));
        let tail = |time: f64| self.columns.tail_at(kind, &self.start.after(&R::from(time)));
        let years = span.pieces(span.steps(span.defer, 1));
        let rows = years.iter().map(|&(from, to)| {
            let time = R::literal(from);
            let year = match (self.start.after(&time).year_and_part(), to - from) {
                ((key, None), 1.0) => R::lookup(&self.columns.sums(kind).yearly, &key),
                _ => tail(from) - tail(to),
            };
            // In arrears, the year's first payment moves to its end.
            let year = match (stream.event, stream.frequency) {
                (Event::AnnuityImmediate, Frequency::PerYear(m)) => {
                    let single =
                        |time| self.columns.discounted_at(&self.start.after(&R::from(time)));
                    year - (single(from) - single(to)) / f64::from(m)
                }
                _ => year,
            };
            [time.clone(), stream.pattern_at(from.midpoint(to), &time, &time), year / &survivors]
        });
        let layout = || {
            let headings = [
                Heading::new("from year").symbol("t"),
                Heading::new("amount"),
                Heading::new("value of 1").format(Format::Decimals(6)),
            ];
            (
                format!(
                    "Value, year by year{}",
                    if stream.event.on_maturity() { ", and last at maturity" } else { "" }
                ),
                headings,
                super::payments::present_value_heading(),
            )
        };
        let maturity = span.maturity(stream, now.value()).map(|(end, within)| {
            let end = R::literal(end);
            let value = self.columns.discounted_at(&self.start.after(&end)) / &survivors;
            [end.clone(), stream.pattern_at(within, &end, &end), value]
        });
        let total = R::tabulate(layout, rows.chain(maturity));
        let on_whole_ages = self.start.years.clone() + R::of(&stream.defer);
        let total = total.given_that(&on_whole_ages, Requirement::Whole);
        Some(span.recorded(total, life, stream, now))
    }
}
