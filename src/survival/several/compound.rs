//! A lifetime that ends when too few of its independent parts are left. The part that ends it is
//! the cause.

use super::circuit::{Circuit, Gate, times};
use crate::error::Result;
use crate::numeric::{SAME_TIME, gauss_legendre, integrate_within};
use crate::quantity::{Quantity, Real, Symbol};
use crate::survival::Lifetime;
use crate::survival::causes::Causes;
use std::sync::Arc;

/// Deaths at an exact time fall within this of the end of a smooth stretch.
const INSTANT: f64 = 2.0 * SAME_TIME;
/// A symbol names no more lives than this.
const MOST_NAMED: usize = 6;

#[derive(Clone)]
pub(crate) struct Compound {
    parts: Vec<Part>,
    circuit: Circuit,
    /// For the causes of one life, that life, whose age is then the symbol.
    pub(crate) owner: Option<Lifetime>,
    /// A Gauss rule that is exact for a product of one linear factor for each life.
    rule: Vec<(f64, f64)>,
}

#[derive(Clone)]
pub(crate) struct Part {
    /// `None` for a life that has causes of its own.
    pub(crate) cause: Option<Arc<str>>,
    pub(crate) clock: Clock,
}

#[derive(Clone)]
pub(crate) enum Clock {
    /// A life that is known to be alive at a time.
    Life(Lifetime, Quantity),
    Dead,
    /// Times, each with the share of the survivors that leaves then.
    Steps(Moment, Vec<(Quantity, Quantity)>),
}

/// Where an exit at an exact time stands among the payments that are due then.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Moment {
    Before,
    /// After those in arrears and before those in advance, as the end of a term certain does.
    Between,
    After,
}

impl Clock {
    pub(crate) fn life(lifetime: Lifetime) -> Self {
        Clock::Life(lifetime, 0.into())
    }

    fn survival<R: Real>(&self, time: &R, in_arrears: bool) -> R {
        match self {
            Clock::Life(_, known) if time.value() < known.value() => R::from(1.0),
            Clock::Life(life, known) => {
                let alive =
                    if in_arrears { life.survival_in_arrears(time) } else { life.survival(time) };
                alive / life.survival(&R::of(known))
            }
            Clock::Dead => R::from(0.0),
            Clock::Steps(moment, steps) => {
                let is_late =
                    *moment == Moment::After || (*moment == Moment::Between && in_arrears);
                let delay = if is_late { SAME_TIME } else { -SAME_TIME } / 2.0;
                let passed = steps.iter().filter(|(at, _)| time.value() > at.value() + delay);
                let left =
                    passed.fold(R::from(1.0), |left, (_, share)| left * R::of(share).complement());
                steps.first().map_or(left.clone(), |(at, _)| left.fixing(&R::of(at)).fixing(time))
            }
        }
    }

    fn horizon<R: Real>(&self) -> Option<R> {
        match self {
            Clock::Life(life, _) => life.horizon(),
            Clock::Dead => Some(R::from(0.0)),
            Clock::Steps(moment, steps) => {
                let all_leave = steps.iter().filter(|(_, share)| share.value() == 1.0);
                let (at, share) = all_leave.min_by(|a, b| a.0.value().total_cmp(&b.0.value()))?;
                // Those who leave at a time are alive at it, so its year still counts, as a table's
                // last does.
                Some((R::of(at) + f64::from(*moment == Moment::After)).fixing(&R::of(share)))
            }
        }
    }
}

impl Part {
    fn is_shock(&self) -> bool {
        self.cause.as_deref() == Some(super::lives::SHOCK)
    }

    /// The share of this part's exits, near a time, that are by these causes.
    fn weight<R: Real>(&self, causes: &Causes, time: f64) -> R {
        match (&self.cause, &self.clock) {
            (None, Clock::Life(life, _)) => life.share(causes, time),
            (cause, _) => R::from(f64::from(causes.admit(cause.as_deref()))),
        }
    }
}

impl Compound {
    pub(crate) fn new(parts: Vec<Part>, gate: Gate) -> Result<Self> {
        let lives = parts.iter().filter(|part| matches!(part.clock, Clock::Life(..))).count();
        let circuit = Circuit::new(gate, parts.len())?;
        Ok(Self { parts, circuit, owner: None, rule: gauss_legendre(lives.div_ceil(2)) })
    }

    fn lives(&self) -> impl Iterator<Item = &Lifetime> {
        self.parts.iter().filter_map(|part| {
            if let Clock::Life(life, _) = &part.clock { Some(life) } else { None }
        })
    }

    /// The lives of a status, without any common shock.
    pub(crate) fn members(&self) -> impl Iterator<Item = &Lifetime> {
        self.parts.iter().filter_map(|part| match &part.clock {
            Clock::Life(life, _) if !part.is_shock() => Some(life),
            _ => None,
        })
    }

    /// The same status of other lives.
    pub(crate) fn with_members(
        &self,
        change: impl Fn(&Lifetime) -> Result<Lifetime>,
    ) -> Result<Self> {
        let mut status = self.clone();
        for part in status.parts.iter_mut().filter(|part| !part.is_shock()) {
            if let Clock::Life(life, _) = &mut part.clock {
                *life = change(life)?;
            }
        }
        Ok(status)
    }

    fn chances<R: Real>(&self, time: &R, in_arrears: bool) -> Vec<R> {
        self.parts.iter().map(|part| part.clock.survival(time, in_arrears)).collect()
    }

    pub(crate) fn survival<R: Real>(&self, time: &R, in_arrears: bool) -> R {
        self.circuit.holds(&self.chances(time, in_arrears))
    }

    /// The density of ending at a time by these causes.
    pub(crate) fn density<R: Real>(&self, causes: &Causes, time: &R) -> R {
        let alive = self.chances(time, false);
        let rate = |(part, alive): (&Part, &R)| match &part.clock {
            Clock::Life(life, _) => {
                let weight = part.weight::<R>(causes, time.value());
                if weight.is_always_zero() {
                    return weight;
                }
                R::either(
                    &R::from(0.0).below(alive),
                    || weight * alive * life.hazard(time),
                    || R::from(0.0),
                )
            }
            _ => R::from(0.0),
        };
        let rates: Vec<R> = self.parts.iter().zip(&alive).map(rate).collect();
        self.circuit.falls(&alive, &rates)
    }

    /// The chance of ending by these causes in a stretch without corners: at its start, within it,
    /// and at its end.
    pub(crate) fn exits<R: Real>(&self, causes: &Causes, from: f64, to: f64) -> Result<[R; 3]> {
        let weights: Vec<R> =
            self.parts.iter().map(|part| part.weight(causes, from.midpoint(to))).collect();
        let (mut alive, last) =
            (self.chances(&R::from(from), false), self.chances(&R::from(to), false));
        let at_start = self.take_steps(true, &weights, &mut alive, &last);
        let moved = |time: f64, alive: &[R]| -> Vec<R> {
            let chance = |(part, now): (&Part, &R)| match part.clock {
                Clock::Life(..) => part.clock.survival(&R::from(time), false),
                _ => now.clone(),
            };
            self.parts.iter().zip(alive).map(chance).collect()
        };
        let mut later = moved(to, &alive);
        let within = if self.lives().count() <= 1 || self.lives().all(Lifetime::is_linear) {
            self.along_a_line(&weights, &alive, &later)
        } else {
            let instant = INSTANT.min((to - from) / 2.0);
            let (first, end) = (from + instant, to - instant);
            let at_once = self.along_a_line(&weights, &alive, &moved(first, &alive)).value()
                + self.along_a_line(&weights, &moved(end, &alive), &later).value();
            let scale = 1e-3 * self.survival(&from, false) + 1e-290;
            let smooth = integrate_within(|time| self.density(causes, &time), first, end, scale)?;
            R::figure(at_once + smooth, "numerical integration", || {
                [&weights[..], &later].concat().iter().map(R::quantity).collect()
            })
        };
        Ok([at_start, within, self.take_steps(false, &weights, &mut later, &last)])
    }

    /// Takes the exits at an exact time, part by part, and gives those that count.
    fn take_steps<R: Real>(&self, at_start: bool, weights: &[R], alive: &mut [R], last: &[R]) -> R {
        let mut total = R::from(0.0);
        for (index, part) in self.parts.iter().enumerate() {
            let Clock::Steps(moment, steps) = &part.clock else { continue };
            let may_move = alive[index].value() != last[index].value()
                || steps.iter().any(|(_, share)| !share.is_constant());
            if (*moment == Moment::After) == at_start && may_move {
                let mut falls = vec![R::from(0.0); alive.len()];
                falls[index] = times(&weights[index], &(alive[index].clone() - &last[index]));
                total = total + self.circuit.falls(alive, &falls);
                alive[index] = last[index].clone();
            }
        }
        total
    }

    /// The exits while every life's chance falls in a straight line. That is so under uniform
    /// deaths, and it shares out evenly the deaths that fall at the same instant.
    fn along_a_line<R: Real>(&self, weights: &[R], first: &[R], last: &[R]) -> R {
        let is_life = |index: usize| matches!(self.parts[index].clock, Clock::Life(..));
        let drop = |index: usize| {
            if is_life(index) { first[index].clone() - &last[index] } else { R::from(0.0) }
        };
        let drops: Vec<R> = (0..first.len()).map(drop).collect();
        let falls: Vec<R> =
            weights.iter().zip(&drops).map(|(weight, drop)| times(weight, drop)).collect();
        self.rule.iter().fold(R::from(0.0), |sum, (point, weight)| {
            let at = |(first, drop): (&R, &R)| first.clone() - times(drop, &R::from(*point));
            let alive: Vec<R> = first.iter().zip(&drops).map(at).collect();
            sum + times(&self.circuit.falls(&alive, &falls), &R::from(*weight))
        })
    }

    pub(crate) fn horizon<R: Real>(&self) -> Option<R> {
        let ends: Vec<Option<R>> = self.parts.iter().map(|part| part.clock.horizon()).collect();
        self.circuit.gate.horizon(&ends)
    }

    pub(crate) fn corners(&self, until: f64) -> Vec<f64> {
        let of = |part: &Part| match &part.clock {
            Clock::Life(life, _) => life.corners(until),
            Clock::Dead => Vec::new(),
            Clock::Steps(_, steps) => steps.iter().map(|(at, _)| at.value()).collect(),
        };
        let mut times: Vec<f64> =
            self.parts.iter().flat_map(of).filter(|time| *time > 0.0 && *time < until).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        times
    }

    /// Records the givens that decide where the corners are.
    pub(crate) fn fixing_corners<R: Real>(&self, value: R) -> R {
        self.lives().fold(value, |value, life| life.fixing_corners(value))
    }

    pub(crate) fn causes(&self) -> Vec<String> {
        let mut names = Vec::new();
        for part in &self.parts {
            let own = match (&part.cause, &part.clock) {
                (Some(cause), _) => vec![cause.to_string()],
                (None, Clock::Life(life, _)) => life.causes(),
                _ => Vec::new(),
            };
            for name in own {
                if !names.contains(&name) {
                    names.push(name);
                }
            }
        }
        names
    }

    pub(crate) fn has_term(&self) -> bool {
        self.parts.iter().any(|part| matches!(part.clock, Clock::Steps(Moment::Between, _)))
            || self.lives().any(Lifetime::has_term_certain)
    }

    pub(crate) fn has_steps(&self) -> bool {
        self.parts.iter().any(|part| matches!(part.clock, Clock::Steps(..)))
            || self.lives().any(Lifetime::has_exact_exits)
    }

    /// Whether it can hold with different lives alive.
    pub(crate) fn has_states(&self) -> bool {
        let is_open =
            |part: &Part| matches!(&part.clock, Clock::Life(_, known) if known.value() == 0.0);
        (!self.circuit.gate.is_joint() && self.parts.iter().any(is_open))
            || self.lives().any(Lifetime::has_states)
    }

    pub(crate) fn notes_until(&self, time: f64) -> Vec<String> {
        // A life's table is of no account once the status has failed.
        let time = self.horizon::<f64>().map_or(time, |end| {
            let has_left = self.survival(&(end - 1.0 + INSTANT).max(0.0), false) == 0.0
                && self.owner.is_some();
            time.min(end - f64::from(has_left))
        });
        let mut notes: Vec<String> = self.lives().flat_map(|life| life.notes_until(time)).collect();
        notes.sort();
        notes.dedup();
        notes
    }

    pub(crate) fn assumption(&self) -> Option<&'static str> {
        let mut all = self.lives().filter_map(Lifetime::assumption);
        let first = all.next()?;
        Some(if all.all(|other| other == first) {
            first
        } else {
            "each life's own assumption between whole ages"
        })
    }

    pub(crate) fn symbol_after(&self, time: f64) -> Symbol {
        match &self.owner {
            Some(owner) => owner.symbol_after(time),
            None => self.symbol_of(&self.circuit.gate, time).unwrap_or_default(),
        }
    }

    fn symbol_of(&self, gate: &Gate, time: f64) -> Option<Symbol> {
        let (k, gates) = match gate {
            Gate::AtLeast(k, gates) => (*k, gates),
            Gate::Part(part) => {
                return match &self.parts[*part].clock {
                    _ if self.parts[*part].cause.as_deref() == Some(super::lives::SHOCK) => None,
                    Clock::Life(life, _) => Some(life.symbol_after(time)),
                    Clock::Dead => Some(Symbol::spelled("†", r"\dagger")),
                    Clock::Steps(_, steps) => {
                        Some(Symbol::number((steps[0].0.value() - time).max(0.0)).angle())
                    }
                };
            }
        };
        let mut symbols: Vec<Symbol> =
            gates.iter().filter_map(|gate| self.symbol_of(gate, time)).collect();
        if symbols.len() > MOST_NAMED {
            symbols.splice(2..symbols.len() - 1, [Symbol::spelled("…", r"\dots")]);
        }
        let Symbol { text, latex } =
            symbols.into_iter().reduce(|all, next| all.then(":", &next))?;
        Some(match k {
            _ if k == gates.len() => Symbol::spelled(text, latex),
            1 => Symbol::spelled(format!("last({text})"), format!(r"\overline{{{latex}}}")),
            _ => Symbol::spelled(
                format!("{k} of({text})"),
                format!(r"\overset{{{k}}}{{\overline{{{latex}}}}}"),
            ),
        })
    }
}
