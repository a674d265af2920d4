//! The standard actuarial symbol of a stream on a life.

use super::Life;
use crate::contract::{Event, Frequency, Pattern, Stream};
use crate::quantity::{Label, Real, Symbol};

impl Life {
    /// The label of a stream's value for a survivor at `now`, found by the named engine.
    pub(super) fn label(&self, stream: &Stream, now: f64, engine: &str) -> Label {
        let (defer, end) = (stream.defer.value(), stream.end::<f64>());
        let age = self.single().map_or(0.0, |single| single.attained_age());
        let on_whole_ages = [now, defer, end.unwrap_or(0.0), age].iter().all(Real::is_whole);
        let assumption =
            self.assumption().filter(|_| !on_whole_ages || stream.frequency != Frequency::YEARLY);
        let method = assumption
            .map_or(format!("exact, by {engine}"), |words| format!("exact, by {engine}, with {words}"));
        let last_payment = match (stream.event, stream.frequency, end) {
            (Event::AnnuityDue, Frequency::PerYear(m), Some(end)) => end - 1.0 / f64::from(m),
            _ => end.unwrap_or(f64::INFINITY),
        };
        Label::new(self.symbol_of(stream, now), meaning(stream))
            .method(method)
            .notes(self.notes_until(last_payment))
    }

    pub(super) fn symbol_of(&self, stream: &Stream, now: f64) -> Symbol {
        let defer = (stream.defer.value() - now).max(0.0);
        let term = stream.end::<f64>().map(|end| (end - now - defer).max(0.0));
        let status = self.symbol_after(now);
        if stream.event == Event::Maturity {
            return Symbol::new("E").sub(&status).left_sub(&Symbol::number(defer + term.unwrap_or(0.0)));
        }
        let subscript = match term.map(|years| Symbol::number(years).angle()) {
            Some(term) if stream.event == Event::Death => status.first().then(":", &term),
            Some(term) => status.then(":", &term),
            None => status,
        };
        let symbol = letter(stream).sub(&subscript);
        if defer > 0.0 { symbol.left_sub(&Symbol::number(defer).between("", "|")) } else { symbol }
    }
}

fn letter(stream: &Stream) -> Symbol {
    let plain = match (stream.event, stream.frequency) {
        (Event::AnnuityDue | Event::AnnuityImmediate, Frequency::Continuous) => {
            Symbol::spelled("ā", r"\bar{a}")
        }
        (Event::AnnuityDue, _) => Symbol::spelled("ä", r"\ddot{a}"),
        (Event::AnnuityImmediate, _) => Symbol::new("a"),
        (_, Frequency::Continuous) => Symbol::spelled("Ā", r"\bar{A}"),
        _ => Symbol::new("A"),
    };
    let stepping = |letter: &str| match stream.steps {
        Frequency::PerYear(q) => Symbol::new(letter).per_year(q),
        Frequency::Continuous => Symbol::spelled(format!("{letter}\u{304}"), format!(r"\bar{{{letter}}}")),
    };
    let prefix = match stream.pattern {
        Pattern::Level => None,
        Pattern::Increasing => Some(stepping("I")),
        Pattern::Decreasing => Some(stepping("D")),
        Pattern::Geometric(_) => Some(stepping("G")),
        // No symbol is standard for other varying amounts.
        Pattern::Listed(_) | Pattern::Function(_) => Some(Symbol::new("b")),
    };
    let letter = prefix.map_or(plain.clone(), |prefix| prefix.then("", &plain).between("(", ")"));
    if let Frequency::PerYear(m) = stream.frequency { letter.per_year(m) } else { letter }
}

fn meaning(stream: &Stream) -> String {
    let pattern = match stream.pattern {
        Pattern::Level => "",
        Pattern::Increasing => "increasing ",
        Pattern::Decreasing => "decreasing ",
        Pattern::Geometric(_) => "growing ",
        Pattern::Listed(_) | Pattern::Function(_) => "varying ",
    };
    let deferred = if stream.defer.value() > 0.0 { "deferred " } else { "" };
    let product = match (stream.event, stream.frequency, &stream.term) {
        (Event::Death, _, None) => "whole life insurance",
        (Event::Death, ..) => "term insurance",
        (Event::Endowment, ..) => "endowment insurance",
        (Event::Maturity, ..) => "pure endowment",
        (_, Frequency::Continuous, _) => "continuous annuity",
        (Event::AnnuityDue, ..) => "annuity-due",
        (Event::AnnuityImmediate, ..) => "annuity-immediate",
    };
    format!("{deferred}{pattern}{product}")
}
