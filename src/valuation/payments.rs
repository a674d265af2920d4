//! The general engine for discrete streams: a sum over payments of amount × discount × probability.

use super::Life;
use super::span::Span;
use crate::contract::{Event, Frequency, Stream};
use crate::error::Result;
use crate::numeric::SAME_TIME;
use crate::quantity::{Format, Heading, Quantity, Real};

pub(super) fn present_value_heading() -> Heading {
    Heading::new("present value").format(Format::Decimals(6))
}

/// When a death at `time` is paid: at the end of its m-th part of the policy year.
pub(super) fn payment_after_death(time: f64, m: u32) -> f64 {
    ((time * f64::from(m)).floor() + 1.0) / f64::from(m)
}

impl Span {
    /// The times at which an annuity pays, each with a time within the period that it is paid for.
    pub(super) fn instalments(
        &self,
        stream: &Stream,
        m: u32,
        now: f64,
    ) -> impl Iterator<Item = (f64, f64)> + use<> {
        let (defer, to, m) = (self.defer, self.to, f64::from(m));
        let delay = if stream.event == Event::AnnuityImmediate { 1.0 } else { 0.0 };
        let first = (((now - SAME_TIME - defer) * m).ceil() - delay).max(0.0) as u64;
        let end = stream.end::<f64>().map_or(to, |end| end.min(to));
        // The last payment in advance falls before the end; the last in arrears may fall on it.
        let limit = if delay == 0.0 { end - SAME_TIME } else { end + SAME_TIME };
        let instalment =
            move |part: u64| (defer + (part as f64 + delay) / m, defer + (part as f64 + 1e-6) / m);
        (first..).map(instalment).take_while(move |(time, _)| *time < limit)
    }

    /// The time of a maturity payment that is still to come, with a time within the last period.
    pub(super) fn maturity(&self, stream: &Stream, now: f64) -> Option<(f64, f64)> {
        let end = stream
            .end::<f64>()
            .filter(|end| stream.event.on_maturity() && *end > now - SAME_TIME)?;
        Some((end, end - 1e-6))
    }

    /// The times at which the amount of a stream steps.
    pub(super) fn amount_steps(&self, stream: &Stream) -> impl Iterator<Item = f64> + use<> {
        let steps = match stream.steps {
            Frequency::PerYear(q) if stream.has_steps() => Some(self.steps(self.defer, q)),
            _ => None,
        };
        steps.into_iter().flatten()
    }
}

impl Life {
    pub(super) fn by_payments<R: Real>(&self, stream: &Stream, now: &R) -> Result<R> {
        let m = match stream.frequency {
            Frequency::PerYear(m) if stream.event != Event::Maturity => m,
            _ => return Ok(self.maturity(stream, now)),
        };
        let span = Span::of(self, stream, now.value())?;
        let value = self.sum_of_payments(&span, stream, m, &now.value())?;
        let build = move |life: &Life, span: &Span, stream: &Stream, now: &Quantity| {
            life.sum_of_payments(span, stream, m, now).ok()
        };
        Ok(R::worked(value, || self.long_sum(value, span, m, stream, now.quantity(), build)))
    }

    /// A value whose schedule, with so many rows a year, `build` makes when it is wanted.
    pub(super) fn long_sum(
        &self,
        value: f64,
        span: Span,
        rows_a_year: u32,
        stream: &Stream,
        now: Quantity,
        build: impl FnOnce(&Life, &Span, &Stream, &Quantity) -> Option<Quantity> + Send + 'static,
    ) -> Quantity {
        let rows = ((span.to - span.from) * f64::from(rows_a_year)).ceil() as usize;
        let sources = span.sources(self, stream, now.clone());
        let (life, stream) = (self.clone(), stream.clone());
        Quantity::long_sum(value, rows, sources, move || build(&life, &span, &stream, &now))
    }

    fn sum_of_payments<R: Real>(&self, span: &Span, stream: &Stream, m: u32, now: &R) -> Result<R> {
        let alive = self.survival(now);
        let row = |time: R, amount: R, probability: R| {
            let discount = self.interest.discount_between(now, &time);
            [time, amount, discount, probability / &alive]
        };
        let layout = |title: &'static str| {
            let decimals = |name| Heading::new(name).format(Format::Decimals(6));
            move || {
                let headings = [
                    Heading::new("time").symbol("t"),
                    Heading::new("amount"),
                    decimals("discount"),
                    decimals("probability"),
                ];
                (title.to_owned(), headings, present_value_heading())
            }
        };
        let total = if stream.event.is_annuity() {
            let rows = span.instalments(stream, m, now.value()).map(|(time, within)| {
                let time = R::literal(time);
                row(
                    time.clone(),
                    stream.pattern_at(within, &time, &time) / f64::from(m),
                    self.chance_of_payment(stream, now, &time),
                )
            });
            R::tabulate(layout("Payments on survival"), rows)
        } else {
            let periods = span.pieces(span.steps(0.0, m).chain(span.amount_steps(stream)));
            let rows = periods.into_iter().map(|(from, to)| {
                let within = from.midpoint(to);
                let paid = R::literal(payment_after_death(within, m));
                let amount = stream.pattern_at(within, &paid, &paid);
                Ok(row(paid, amount, self.exits(&stream.causes(), from, to)?))
            });
            let rows = rows.collect::<Result<Vec<_>>>()?.into_iter();
            let maturity = span.maturity(stream, now.value()).map(|(end, within)| {
                let end = R::literal(end);
                row(
                    end.clone(),
                    stream.pattern_at(within, &end, &end),
                    self.chance_of_payment(stream, now, &end),
                )
            });
            let title = if maturity.is_some() {
                "Payments on death, and last at maturity"
            } else {
                "Payments on death"
            };
            R::tabulate(layout(title), rows.chain(maturity))
        };
        Ok(span.recorded(total, self, stream, now))
    }

    /// The chance, from issue, that a payment to a survivor is made at a time.
    fn chance_of_payment<R: Real>(&self, stream: &Stream, now: &R, time: &R) -> R {
        if stream.is_in_arrears() && time.value() > now.value() + SAME_TIME {
            self.survival_in_arrears(time)
        } else {
            self.survival(time)
        }
    }

    /// The value of what a stream pays to a survivor at the end of its term.
    pub(super) fn maturity<R: Real>(&self, stream: &Stream, now: &R) -> R {
        let Some(end) = stream.end::<R>().filter(|_| stream.event.on_maturity()) else {
            return R::from(0.0);
        };
        let amount = stream.pattern_at(end.value() - 1e-6, &end, &end);
        let amount = if stream.has_steps() { amount.fixing(&end) } else { amount };
        let value = || {
            amount
                * self.interest.discount_between(now, &end)
                * self.chance_of_payment(stream, now, &end)
                / self.survival(now)
        };
        if now.is_always_zero() {
            return value();
        }
        R::either(&(now.clone() - &end).below(&R::from(SAME_TIME)), value, || R::from(0.0))
    }
}
