//! The chance that a status holds, from the chances of its independent parts.

use crate::error::{Result, ensure};
use crate::quantity::Real;

/// Each part that stands in several places doubles the work.
const MOST_REPEATED: usize = 12;
/// Past this many parts, a count of survivors is too long to write as a formula.
const MOST_WRITTEN_OUT: usize = 5;

#[derive(Clone)]
pub(crate) enum Gate {
    /// A part, by its place in the list.
    Part(usize),
    AtLeast(usize, Vec<Gate>),
}

#[derive(Clone)]
pub(super) struct Circuit {
    pub(super) gate: Gate,
    /// The parts that stand in more than one place, so that the gates above them are not
    /// independent.
    repeated: Vec<usize>,
}

impl Circuit {
    pub(super) fn new(gate: Gate, parts: usize) -> Result<Self> {
        let mut uses = vec![0; parts];
        gate.visit(&mut |part| uses[part] += 1);
        let repeated: Vec<usize> = (0..parts).filter(|part| uses[*part] > 1).collect();
        ensure!(
            repeated.len() <= MOST_REPEATED,
            "{} lives appear more than once in the status; the limit is {MOST_REPEATED}",
            repeated.len()
        );
        Ok(Self { gate, repeated })
    }

    /// The chance that it holds, if each part holds with the chance in `alive`.
    pub(super) fn holds<R: Real>(&self, alive: &[R]) -> R {
        self.holds_given(&mut alive.to_vec(), &self.repeated)
    }

    fn holds_given<R: Real>(&self, alive: &mut [R], open: &[usize]) -> R {
        let [part, rest @ ..] = open else { return self.gate.holds(alive) };
        let chance = alive[*part].clone();
        let [with, without] = [1.0, 0.0].map(|state| {
            alive[*part] = R::from(state);
            self.holds_given(alive, rest)
        });
        alive[*part] = chance.clone();
        times(&chance, &with) + times(&chance.complement(), &without)
    }

    /// How fast that chance falls, if each part's falls at the rate in `falls`.
    pub(super) fn falls<R: Real>(&self, alive: &[R], falls: &[R]) -> R {
        self.falls_given(&mut alive.to_vec(), &mut falls.to_vec(), &self.repeated)
    }

    fn falls_given<R: Real>(&self, alive: &mut [R], falls: &mut [R], open: &[usize]) -> R {
        let [part, rest @ ..] = open else { return self.gate.falls(alive, falls) };
        let chance = alive[*part].clone();
        let rate = std::mem::replace(&mut falls[*part], R::from(0.0));
        let [(holds_with, falls_with), (holds_without, falls_without)] = [1.0, 0.0].map(|state| {
            alive[*part] = R::from(state);
            (self.holds_given(alive, rest), self.falls_given(alive, falls, rest))
        });
        alive[*part] = chance.clone();
        falls[*part] = rate.clone();
        times(&rate, &(holds_with - holds_without))
            + times(&chance, &falls_with)
            + times(&chance.complement(), &falls_without)
    }
}

/// A product that leaves no term in a formula when a factor is 0.
pub(super) fn times<R: Real>(a: &R, b: &R) -> R {
    if a.is_always_zero() || b.is_always_zero() { R::from(0.0) } else { a.clone() * b }
}

impl Gate {
    pub(super) fn visit(&self, each: &mut impl FnMut(usize)) {
        match self {
            Gate::Part(part) => each(*part),
            Gate::AtLeast(_, gates) => gates.iter().for_each(|gate| gate.visit(each)),
        }
    }

    /// Whether it needs every one of its parts.
    pub(super) fn is_joint(&self) -> bool {
        match self {
            Gate::Part(_) => true,
            Gate::AtLeast(k, gates) => *k == gates.len() && gates.iter().all(Gate::is_joint),
        }
    }

    fn holds<R: Real>(&self, alive: &[R]) -> R {
        let (k, gates) = match self {
            Gate::Part(part) => return alive[*part].clone(),
            Gate::AtLeast(k, gates) => (*k, gates),
        };
        let chances: Vec<R> = gates.iter().map(|gate| gate.holds(alive)).collect();
        match k {
            _ if k == gates.len() => {
                chances.iter().fold(R::from(1.0), |all, chance| times(&all, chance))
            }
            // Unlike 1 − Π(1 − p), this keeps its digits when every chance is small.
            1 => chances.iter().rfold(R::from(0.0), |any, chance| {
                chance.clone() + times(&chance.complement(), &any)
            }),
            _ if gates.len() <= MOST_WRITTEN_OUT => at_least(k, &chances),
            _ => counted(at_least(k, &values(&chances)), &[&chances]),
        }
    }

    fn falls<R: Real>(&self, alive: &[R], falls: &[R]) -> R {
        let (k, gates) = match self {
            Gate::Part(part) => return falls[*part].clone(),
            Gate::AtLeast(k, gates) => (*k, gates),
        };
        let chances: Vec<R> = gates.iter().map(|gate| gate.holds(alive)).collect();
        let rates: Vec<R> = gates.iter().map(|gate| gate.falls(alive, falls)).collect();
        if gates.len() <= MOST_WRITTEN_OUT {
            decisive(k, &chances, &rates)
        } else {
            counted(decisive(k, &values(&chances), &values(&rates)), &[&chances, &rates])
        }
    }

    /// The time by which it has surely failed, given that of each part.
    pub(super) fn horizon<R: Real>(&self, ends: &[Option<R>]) -> Option<R> {
        let (k, gates) = match self {
            Gate::Part(part) => return ends[*part].clone(),
            Gate::AtLeast(k, gates) => (*k, gates),
        };
        let mut finite: Vec<R> = gates.iter().filter_map(|gate| gate.horizon(ends)).collect();
        finite.sort_by(|a, b| a.value().total_cmp(&b.value()));
        let end = finite.get(gates.len() - k)?.clone();
        Some(finite.iter().fold(end, R::fixing))
    }
}

fn values<R: Real>(numbers: &[R]) -> Vec<f64> {
    numbers.iter().map(R::value).collect()
}

fn counted<R: Real>(value: f64, sources: &[&[R]]) -> R {
    R::figure(value, "counting the survivors life by life", || {
        sources.concat().iter().map(R::quantity).collect()
    })
}

/// Adds one life to `counts`, in which place j is about j survivors.
fn add_life<R: Real>(counts: &mut [R], chance: &R) {
    let dies = chance.complement();
    for j in (1..counts.len()).rev() {
        counts[j] = times(&counts[j], &dies) + times(&counts[j - 1], chance);
    }
    counts[0] = times(&counts[0], &dies);
}

fn nobody_yet<R: Real>(k: usize) -> Vec<R> {
    (0..k).map(|j| R::from(f64::from(j == 0))).collect()
}

/// The chance of at least k survivors, in m × k steps that add only positive terms.
fn at_least<R: Real>(k: usize, chances: &[R]) -> R {
    let (mut exactly, mut enough) = (nobody_yet::<R>(k), R::from(0.0));
    for chance in chances {
        enough = enough + times(&exactly[k - 1], chance);
        add_life(&mut exactly, chance);
    }
    enough
}

/// The sum over the lives of each one's rate, times the chance that exactly k − 1 of the others are
/// alive.
fn decisive<R: Real>(k: usize, chances: &[R], rates: &[R]) -> R {
    let (mut exactly, mut weighted) = (nobody_yet::<R>(k), vec![R::from(0.0); k]);
    for (chance, rate) in chances.iter().zip(rates) {
        add_life(&mut weighted, chance);
        for (sum, others) in weighted.iter_mut().zip(&exactly) {
            *sum = sum.clone() + times(rate, others);
        }
        add_life(&mut exactly, chance);
    }
    weighted[k - 1].clone()
}
