//! Thiele's equation, V′ = δV + premium − outgo − μ(benefit − V), solved backwards from the end.

use super::Valuation;
use super::reserve::PolicyFlows;
use crate::contract::{Contract, Event, Frequency, Stream};
use crate::error::{Error, Result, ensure};
use crate::numeric::{Ode, SAME_TIME};
use crate::quantity::{Quantity, Real, Schedule};
use crate::survival::Causes;
use crate::valuation::Life;
use crate::valuation::payments::payment_after_death;
use crate::valuation::span::{Span, pieces};

/// For one step and for them all, relative to the largest amount.
const TOLERANCE: f64 = 1e-13;
const LARGEST_ERROR: f64 = 1e-8;
/// The force is read this far inside a piece, since at its ends it may be the neighbour's.
const INSIDE: f64 = 4.0 * SAME_TIME;
const MOST_EULER_STEPS: f64 = 100_000.0;

/// What is paid for a death at a time, given the contract's own benefit and the reserve.
pub(super) type OnDeath<'a> = &'a dyn Fn(f64, f64, f64) -> f64;

impl Life {
    /// What a survivor receives at single moments, in order of time.
    pub(super) fn lump_sums<R: Real>(&self, contract: &Contract) -> Result<Vec<(f64, R)>> {
        let mut sums = Vec::new();
        for stream in &contract.streams {
            let amount = |time: f64, within: f64| {
                R::of(&stream.amount) * stream.pattern_at(within, &R::from(time), &R::from(time))
            };
            match (stream.frequency, stream.end::<f64>()) {
                (_, Some(end)) if stream.event.on_maturity() => {
                    sums.push((end, amount(end, end - 1e-6)))
                }
                (Frequency::PerYear(m), _) if stream.event.is_annuity() => {
                    let instalments = Span::of(self, stream, 0.0)?.instalments(stream, m, 0.0);
                    sums.extend(
                        instalments
                            .map(|(time, within)| (time, amount(time, within) / f64::from(m))),
                    );
                }
                _ => {}
            }
        }
        sums.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(sums)
    }

    /// The rate at which a survivor is paid at a time near `within`, and the value of a death then.
    /// `share` gives the part of the deaths then that are by some causes.
    fn rates<R: Real>(
        &self,
        contract: &Contract,
        within: f64,
        time: &R,
        share: impl Fn(&Causes) -> R,
    ) -> (R, R) {
        let (mut rate, mut on_death) = (R::from(0.0), R::from(0.0));
        let runs = |stream: &&Stream| {
            (stream.defer.value()..stream.end().unwrap_or(f64::INFINITY)).contains(&within)
        };
        for stream in contract.streams.iter().filter(runs) {
            let share = if stream.is_by_cause() { share(&stream.causes()) } else { R::from(1.0) };
            let amount =
                |paid: &R| R::of(&stream.amount) * stream.pattern_at(within, time, paid) * &share;
            match (stream.event, stream.frequency) {
                (Event::Death | Event::Endowment, Frequency::Continuous) => {
                    on_death = on_death + amount(time)
                }
                (Event::Death | Event::Endowment, Frequency::PerYear(m)) => {
                    let paid = R::from(payment_after_death(within, m));
                    on_death =
                        on_death + amount(&paid) * self.interest.discount_between(time, &paid);
                }
                (Event::AnnuityDue | Event::AnnuityImmediate, Frequency::Continuous) => {
                    rate = rate + amount(time)
                }
                _ => {}
            }
        }
        (rate, on_death)
    }

    pub(super) fn paid_on_death(&self, contract: &Contract, time: f64) -> f64 {
        self.rates(contract, time, &time, |causes| self.share_at(causes, &time)).1
    }

    /// The reserve at each of the ascending `times`, carried back from its value at the last of
    /// them.
    pub(super) fn thiele(
        &self,
        outgo: &Contract,
        times: &[f64],
        last: f64,
        on_death: OnDeath,
    ) -> Result<Vec<f64>> {
        let (first, end) = (times[0], times[times.len() - 1]);
        let mut sums = self.lump_sums::<f64>(&outgo.before(&end.into()))?;
        let mut cuts: Vec<f64> =
            sums.iter().map(|(time, _)| *time).chain(times.iter().copied()).collect();
        let mut scale =
            sums.iter().fold(last.abs(), |largest, (_, amount)| largest.max(amount.abs()));
        for stream in &outgo.streams {
            self.check_no_term_ends(stream)?;
            let span = Span::of(self, stream, first)?;
            cuts.extend(self.corners_of(stream, &span).into_iter().chain([span.from, span.to]));
            scale = scale.max(stream.amount.value().abs());
        }
        cuts.extend(self.corners(end).into_iter().chain(self.interest.corners(end)));
        cuts.extend((0..end as u32).map(|year| f64::from(year + 1)));

        let mut ode = Ode::new(TOLERANCE, TOLERANCE * scale * 1e-2);
        let (mut reserves, mut reserve) = (vec![last; times.len()], last);
        let mut stops = times
            .iter()
            .zip(&mut reserves)
            .rev()
            .skip_while(|(time, _)| **time > end - SAME_TIME)
            .peekable();
        for (from, to) in pieces(first, end, cuts.into_iter()).into_iter().rev() {
            let within = from.midpoint(to);
            let margin = INSIDE.min(within - from);
            let inside =
                |time: f64| time.clamp((from + margin).min(within), (to - margin).max(within));
            // Discounted to the start of the piece, the reserve needs no force of interest, which a
            // curve may lack. Beside it the force of mortality is summed, in units of the scale.
            let slope = |time: f64, state: &[f64], slope: &mut [f64]| {
                let (discount, force) =
                    (self.interest.discount_between(&from, &time), self.hazard(&inside(time)));
                let share = |causes: &Causes| self.share_at(causes, &inside(time));
                let (rate, benefit) = self.rates(outgo, within, &time, share);
                let reserve = state[0] / discount;
                slope[0] = -discount
                    * (rate + force * (on_death(inside(time), benefit, reserve) - reserve));
                slope[1] = -force * scale;
                Ok(())
            };
            // What is paid for an exit at one end of the piece, by the causes that act at that very
            // time.
            let at_once_at = |time: f64, start: f64, reserve: f64| {
                let exits = |causes: &Causes| {
                    self.exits::<f64>(causes, start, start + margin).unwrap_or(f64::NAN)
                };
                let benefit = self
                    .rates(outgo, within, &time, |causes| exits(causes) / exits(&Causes::ANY))
                    .1;
                on_death(time, benefit, reserve)
            };
            let last_instant = to - margin;
            let at_end = 1.0 - self.survival(&to) / self.survival(&last_instant);
            let at_end = if at_end > 1e-8 + 2.0 * margin * self.hazard(&last_instant) {
                at_end
            } else {
                0.0
            };
            if at_end > 0.0 {
                reserve += at_end * (at_once_at(to, last_instant, reserve) - reserve);
            }
            let mut state = [reserve * self.interest.discount_between(&from, &to), 0.0];
            ode.advance(slope, &mut state, to, from)?;
            reserve = state[0];
            // Deaths that the force does not account for fall at the very start of the piece.
            let at_once = 1.0
                - self.survival(&to) / self.survival(&from) / (1.0 - at_end)
                    * (state[1] / scale).exp();
            if at_once > 1e-8 {
                reserve += at_once * (at_once_at(from, from, reserve) - reserve);
            }
            while let Some((_, amount)) = sums.pop_if(|(time, _)| *time > from - SAME_TIME) {
                reserve += amount;
            }
            while let Some((_, stop)) = stops.next_if(|(time, _)| **time > from - SAME_TIME) {
                *stop = reserve;
            }
        }
        if ode.error()
            > LARGEST_ERROR
                * reserves.iter().fold(scale, |largest, reserve| largest.max(reserve.abs()))
        {
            return Err(Error::unsolved(format!(
                "Thiele's equation could be solved only to within {:e}",
                ode.error()
            )));
        }
        Ok(reserves)
    }
}

impl PolicyFlows {
    /// Where a solution starts: at the end of the cover, or short of the year in which all die.
    fn last_smooth_time(&self) -> f64 {
        let listed = self.anniversaries().len() as f64;
        match self.life.horizon::<f64>() {
            Some(horizon) if horizon - 1.0 < self.end() => (horizon - 1.0).clamp(0.0, listed),
            _ => self.end().min(listed),
        }
    }

    /// The payments that stop on death, and the guaranteed ones, which the equation has no need of.
    fn contingent_and_certain(&self) -> (Contract, Contract) {
        let (certain, streams) =
            self.net_outgo().separated().streams.into_iter().partition(|stream| stream.is_certain);
        (Contract { streams }, Contract { streams: certain })
    }

    /// Everything that a figure for this policy depends on.
    pub(super) fn sources(&self) -> Result<Vec<Quantity>> {
        let mut sources = Vec::new();
        for stream in &self.net_outgo().elementary().streams {
            sources.extend(Span::of(&self.life, stream, 0.0)?.sources(
                &self.life,
                stream,
                stream.amount.clone(),
            ));
        }
        Ok(sources)
    }
}

impl Valuation {
    /// The reserve at a duration by Thiele's equation, solved with control of the error.
    ///
    /// The force of mortality is unbounded in the year in which all die, so a solution that would
    /// reach into it starts from the prospective reserve at its beginning.
    ///
    /// # Errors
    ///
    /// If the policy cannot be in force at the duration, or that is past where the solution starts;
    /// if it pays in arrears on a status with a term certain; or if the equation cannot be solved
    /// accurately.
    pub fn thiele(&self, duration: impl Into<Quantity>) -> Result<Quantity> {
        let (flows, duration) = (&self.0, duration.into());
        flows.check_duration(&duration)?;
        let life = &flows.life;
        let time = duration.value();
        let end = flows.last_smooth_time();
        ensure!(
            time <= end + SAME_TIME,
            "the duration is {time}, but Thiele's equation stops at {end}, after which almost all \
             die; use `reserve`"
        );
        let (outgo, certain) = flows.contingent_and_certain();
        let last = life.expected(&outgo, &end)?;
        let reserve =
            life.thiele(&outgo, &[time.min(end), end], last, &|_, benefit, _| benefit)?[0];
        let sources = [flows.sources()?, vec![duration.clone()]].concat();
        let reserve = Quantity::figure(
            reserve + life.expected(&certain, &time)?,
            "solving Thiele's equation",
            sources,
        );
        flows.by_method(reserve, &duration, "Thiele's equation").finite()
    }

    /// The `reserve` at each `duration` by Euler's method, in this many steps a year back from the
    /// end. Each step takes the slope at its earlier end, and counts there the payments that fall
    /// in it.
    ///
    /// # Errors
    ///
    /// If there are not 1 to 100,000 steps in all, the policy has guaranteed payments, the lifetime
    /// has exits at an exact time, or a reserve is not finite.
    pub fn thiele_by_euler(&self, steps_per_year: u32) -> Result<Schedule> {
        let (flows, m) = (&self.0, f64::from(steps_per_year));
        let (life, end) = (&flows.life, flows.last_smooth_time());
        let steps = (end * m + SAME_TIME).floor();
        ensure!(
            (1.0..=MOST_EULER_STEPS).contains(&steps),
            "{m} steps a year for {end} years is {steps} steps; there must be from 1 to \
             {MOST_EULER_STEPS}"
        );
        let (outgo, certain) = flows.contingent_and_certain();
        ensure!(
            certain.streams.is_empty(),
            "Euler's method does not take guaranteed payments; use `thiele`"
        );
        ensure!(
            !life.has_exact_exits(),
            "Euler's method follows the force, and misses exits at an exact time; use `thiele`"
        );
        let times: Vec<Quantity> =
            (0..=steps as u32).map(|step| Quantity::literal(f64::from(step) / m)).collect();
        let (h, last) = (1.0 / m, &times[steps as usize]);
        let mut sums = life.lump_sums::<Quantity>(&outgo.before(&last.value().into()))?;
        let forces: Vec<Quantity> =
            times[..steps as usize].iter().map(|time| life.hazard(time)).collect();
        let mut reserves = vec![flows.shaped(flows.closing(last)?)];
        for (time, force) in times.iter().zip(&forces).rev() {
            let over_the_step = |_| -life.interest.discount_between(time, &(time + h)).ln() / h;
            let delta = life.interest.delta().unwrap_or_else(over_the_step);
            let (rate, benefit) =
                life.rates(&outgo, time.value() + 1e-6, time, |causes| life.share_at(causes, time));
            let mut reserve = (&reserves[reserves.len() - 1] + h * (rate + force * benefit))
                / (1 + h * (delta + force));
            while let Some((_, amount)) = sums.pop_if(|(due, _)| *due > time.value() - SAME_TIME) {
                reserve += amount;
            }
            reserves.push(reserve.finite()?);
        }
        Ok(Schedule::new("Reserve by Euler's method")
            .column("duration", times)
            .column("force", forces)
            .column_as("reserve", flows.format, reserves.into_iter().rev()))
    }
}
