//! The stretch of time over which a stream must be summed or integrated.

use super::Life;
use crate::contract::{Frequency, Stream};
use crate::error::{Error, Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Quantity, Real};

/// Cover for life stops being counted where what is left is this small a part of the largest term.
const NEGLIGIBLE: f64 = 1e-18;
/// A law under which lives outlast this has a tail that only interest cuts off.
const LONGEST_LIFE: f64 = 250.0;
/// Long enough for survival that falls like 1/t².
const LONGEST_SPAN: f64 = 1e20;
const MOST_PAYMENTS: f64 = 2_000_000.0;

pub(super) struct Span {
    pub(super) defer: f64,
    /// The later of the valuation time and the end of the deferral.
    pub(super) from: f64,
    pub(super) to: f64,
    limit: Limit,
}

/// What ends a span, and so which givens decide its length.
#[derive(Clone, Copy, PartialEq)]
enum Limit {
    Term,
    Horizon,
    Survival,
    Discounting,
}

impl Span {
    pub(super) fn of(life: &Life, stream: &Stream, now: f64) -> Result<Self> {
        Self::for_moment(life, stream, now, 1)
    }

    /// The span that the k-th moment of the present value needs.
    pub(super) fn for_moment(life: &Life, stream: &Stream, now: f64, k: u32) -> Result<Self> {
        let (defer, end) = (stream.defer.value(), stream.end::<f64>().unwrap_or(f64::INFINITY));
        let from = defer.max(now);
        let (to, limit) = match life.horizon::<f64>() {
            Some(horizon) if end <= horizon => (end, Limit::Term),
            Some(horizon) => (horizon, Limit::Horizon),
            None if end <= from + LONGEST_LIFE => (end, Limit::Term),
            None => cut_off(life, stream, from, end, k)?,
        };
        for frequency in
            [stream.frequency].into_iter().chain(stream.has_steps().then_some(stream.steps))
        {
            if let Frequency::PerYear(m) = frequency {
                let count = (to - from) * f64::from(m);
                ensure!(
                    count <= MOST_PAYMENTS,
                    "that is {count:.0} payments to add up; the limit is {MOST_PAYMENTS}"
                );
            }
        }
        Ok(Self { defer, from, to: to.max(from), limit })
    }

    /// The times within the span that are a whole number of m-th parts of a year after `origin`.
    pub(super) fn steps(&self, origin: f64, m: u32) -> impl Iterator<Item = f64> + use<> {
        let (m, to) = (f64::from(m), self.to);
        let first = ((self.from - origin) * m).floor().max(0.0) as u64;
        (first..).map(move |part| origin + part as f64 / m).take_while(move |time| *time < to)
    }

    /// The span, cut at the given times.
    pub(super) fn pieces(&self, cuts: impl Iterator<Item = f64>) -> Vec<(f64, f64)> {
        pieces(self.from, self.to, cuts)
    }

    /// Records in `value` the givens that decided the rows of its schedule.
    pub(super) fn recorded<R: Real>(&self, value: R, life: &Life, stream: &Stream, now: &R) -> R {
        let value = value.fixing(now).fixing(&R::of(&stream.defer));
        let value = stream.end::<R>().map_or(value.clone(), |end| value.fixing(&end));
        let time = R::literal(self.to);
        match (self.limit, life.horizon::<R>()) {
            (Limit::Horizon, Some(horizon)) => value.fixing(&horizon),
            (Limit::Survival, _) => value.fixing(&life.survival(&time)),
            (Limit::Discounting, _) => value.fixing(&last_term(life, stream, &time)),
            _ => value,
        }
    }

    /// Everything that a figure for this stream depends on.
    pub(super) fn sources(&self, life: &Life, stream: &Stream, now: Quantity) -> Vec<Quantity> {
        let listed = match &stream.pattern {
            crate::contract::Pattern::Listed(amounts) => amounts.clone(),
            _ => Vec::new(),
        };
        let middle = Quantity::literal(self.from.midpoint(self.to));
        let others = [last_term(life, stream, &middle), now, stream.defer.clone()];
        let by_cause = stream.is_by_cause().then(|| life.share_at(&stream.causes(), &middle));
        listed.into_iter().chain(others).chain(stream.term.clone()).chain(by_cause).collect()
    }
}

/// The stretch from `from` to `to`, cut at those of the times that lie within it.
pub(super) fn pieces(from: f64, to: f64, cuts: impl Iterator<Item = f64>) -> Vec<(f64, f64)> {
    if to - from < SAME_TIME {
        return Vec::new();
    }
    let mut times: Vec<f64> =
        cuts.filter(|time| *time > from + SAME_TIME && *time < to - SAME_TIME).collect();
    times.extend([from, to]);
    times.sort_by(f64::total_cmp);
    times.dedup_by(|later, earlier| *later - *earlier < SAME_TIME);
    times.windows(2).map(|pair| (pair[0], pair[1])).collect()
}

/// What a stream pays at a time, discounted.
fn payment<R: Real>(life: &Life, stream: &Stream, time: &R) -> R {
    stream.pattern_at(time.value(), time, time)
        * life.interest.discount_between(&R::from(0.0), time)
}

/// The same, weighted by survival.
fn last_term<R: Real>(life: &Life, stream: &Stream, time: &R) -> R {
    payment(life, stream, time) * life.survival(time)
}

/// Where a stream on a life with no limiting age stops mattering to moments up to the k-th.
fn cut_off(life: &Life, stream: &Stream, from: f64, end: f64, k: u32) -> Result<(f64, Limit)> {
    let alive = life.survival(&from);
    let mut largest = 0f64;
    let mut before = 0.0;
    let mut cut = None;
    let mut time = from.floor();
    while time < end && time < LONGEST_SPAN {
        time += ((time - from) / 50.0).ceil().max(1.0);
        // What is paid from here on is at most about this, for a life that gets here. A payment of
        // 0 says nothing of later ones, so it counts as 1.
        let years = if stream.event.is_annuity() { 1.0 + time - from } else { 1.0 };
        let amount = years
            * payment(life, stream, &time).abs().max(life.interest.discount_between(&0.0, &time));
        let survival = life.survival(&time) / alive;
        let size = if survival == 0.0 { 0.0 } else { survival * amount.max(amount.powi(k as i32)) };
        largest = largest.max(size);
        let has_underflowed =
            survival == 0.0 && before > 1e-12 * largest && time > from + LONGEST_LIFE;
        if !size.is_finite() || has_underflowed {
            break;
        }
        // The cut is where the present run of negligible terms began.
        let is_negligible = size <= NEGLIGIBLE * largest;
        cut = if is_negligible { cut.or(Some(time)) } else { None };
        match cut {
            Some(cut) if time > from + LONGEST_LIFE => {
                return Ok((cut.min(end), Limit::Discounting));
            }
            Some(_) if survival <= NEGLIGIBLE * 1e-3 => {
                return Ok((time.min(end), Limit::Survival));
            }
            _ => before = size,
        }
    }
    if time >= end {
        return Ok((end, Limit::Term));
    }
    Err(too_slow())
}

pub(super) fn too_slow() -> Error {
    Error::unsolved(
        "the value is not finite, or converges too slowly: mortality and interest do not reduce \
         the payments fast enough",
    )
}
