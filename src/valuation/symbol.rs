//! The standard actuarial symbol of a stream on a life.

use super::Life;
use crate::contract::{Event, Frequency, Pattern, Stream};
use crate::quantity::{Engine, Label, Real, Symbol};

impl Life {
    /// The label of a stream's value for a survivor at `now`, found by this engine.
    pub(super) fn label(&self, stream: &Stream, now: f64, engine: Engine) -> Label {
        let (defer, end) = (stream.defer.value(), stream.end::<f64>());
        let age = self.single().map_or(0.0, |single| single.attained_age());
        let on_whole_ages = [now, defer, end.unwrap_or(0.0), age].iter().all(Real::is_whole);
        let assumption =
            self.assumption().filter(|_| !on_whole_ages || stream.frequency != Frequency::YEARLY);
        let method = match assumption {
            Some(words) => format!("exact, by {}, with {words}", engine.words()),
            None => format!("exact, by {}", engine.words()),
        };
        let last_payment = match (stream.event, stream.frequency, end) {
            (Event::AnnuityDue, Frequency::PerYear(m), Some(end)) => end - 1.0 / f64::from(m),
            _ => end.unwrap_or(f64::INFINITY),
        };
        Label::new(self.symbol_of(stream, now), meaning(stream))
            .method(method)
            .engine(engine)
            .notes(self.notes_until(last_payment))
            .notes(self.note_on_states(now))
    }

    pub(super) fn symbol_of(&self, stream: &Stream, now: f64) -> Symbol {
        self.symbol_with(stream, now, 'a')
    }

    /// `annuity` is the letter of an annuity: a for its present value, and s for its accumulated
    /// one.
    pub(super) fn symbol_with(&self, stream: &Stream, now: f64, annuity: char) -> Symbol {
        let defer = (stream.defer.value() - now).max(0.0);
        let term = stream.end::<f64>().map(|end| (end - now - defer).max(0.0));
        let status = self.symbol_after(now);
        if stream.event == Event::Maturity {
            let years = Symbol::number(defer + term.unwrap_or(0.0));
            let certain = || Symbol::new("v").then("", &years.clone().between("(", ")"));
            return if stream.is_certain {
                certain()
            } else {
                Symbol::new("E").sub(&status).left_sub(&years)
            };
        }
        let subscript = match term.map(|years| Symbol::number(years).angle()) {
            term if stream.is_certain => term.unwrap_or(Frequency::Continuous.symbol().angle()),
            Some(term) if stream.event == Event::Death => status.first().then(":", &term),
            Some(term) => status.then(":", &term),
            None => status,
        };
        let symbol = letter(stream, annuity).sub(&subscript);
        let symbol = stream.cause.iter().fold(symbol, |symbol, cause| symbol.by_cause(cause));
        if defer > 0.0 { symbol.left_sub(&Symbol::number(defer).between("", "|")) } else { symbol }
    }
}

fn letter(stream: &Stream, annuity: char) -> Symbol {
    let (continuous, due) = if annuity == 'a' { ("ā", "ä") } else { ("s\u{304}", "s\u{308}") };
    let plain = match (stream.event, stream.frequency) {
        (Event::AnnuityDue | Event::AnnuityImmediate, Frequency::Continuous) => {
            Symbol::spelled(continuous, format!(r"\bar{{{annuity}}}"))
        }
        (Event::AnnuityDue, _) => Symbol::spelled(due, format!(r"\ddot{{{annuity}}}")),
        (Event::AnnuityImmediate, _) => Symbol::spelled(annuity, annuity),
        (_, Frequency::Continuous) => Symbol::spelled("Ā", r"\bar{A}"),
        _ => Symbol::new("A"),
    };
    let stepping = |letter: &str| match stream.steps {
        Frequency::PerYear(q) => Symbol::new(letter).per_year(q),
        Frequency::Continuous => {
            Symbol::spelled(format!("{letter}\u{304}"), format!(r"\bar{{{letter}}}"))
        }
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
    match (stream.is_certain, stream.event, &stream.term) {
        (true, Event::Maturity, _) => "present value of 1".to_owned(),
        (true, _, None) => {
            format!("{deferred}{pattern}{}", product.replace("annuity", "perpetuity"))
        }
        (true, ..) => format!("{deferred}{pattern}{product}, certain"),
        _ => format!("{deferred}{pattern}{product}"),
    }
}
