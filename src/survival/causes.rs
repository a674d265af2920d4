//! Why a lifetime ends: the survival calls, cause by cause.

use super::lifetime::{Kind, time};
use super::{FractionalAges, Lifetime, Model};
use crate::error::{Error, Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Column, Format, Heading, Label, Quantity, Real, Symbol, traced};
use std::sync::Arc;

/// Some causes, or all but some.
#[derive(Clone)]
pub(crate) struct Causes {
    names: Vec<Arc<str>>,
    are_left_out: bool,
}

impl Causes {
    pub(crate) const ANY: Causes = Causes { names: Vec::new(), are_left_out: true };

    /// The one cause, or any if there is none.
    pub(crate) fn of(cause: Option<&Arc<str>>) -> Self {
        Self { names: cause.cloned().into_iter().collect(), are_left_out: cause.is_none() }
    }

    pub(crate) fn other_than(names: Vec<Arc<str>>) -> Self {
        Self { names, are_left_out: true }
    }

    fn is_any(&self) -> bool {
        self.are_left_out && self.names.is_empty()
    }

    /// Whether an exit by this cause, or by none that has a name, is among them.
    pub(crate) fn admit(&self, cause: Option<&str>) -> bool {
        self.names.iter().any(|name| Some(&**name) == cause) != self.are_left_out
    }

    pub(crate) fn describe(&self) -> String {
        if self.are_left_out { "other".to_owned() } else { self.names.join(", ") }
    }
}

/// For each cause, its share of the exits at each age.
pub(super) type Shares = Arc<[(Arc<str>, Column)]>;

pub(super) fn check_names<'a>(what: &str, names: impl Iterator<Item = &'a str>) -> Result<()> {
    let mut seen = std::collections::HashSet::new();
    for name in names {
        ensure!(!name.trim().is_empty(), "{what} number {} has no name", seen.len() + 1);
        ensure!(seen.insert(name), "the {what} `{name}` is listed twice");
    }
    ensure!(!seen.is_empty(), "at least one {what} is needed");
    Ok(())
}

impl Symbol {
    /// Adds a cause above.
    pub(crate) fn by_cause(self, cause: &str) -> Self {
        let latex = format!("{{{}}}^{{({})}}", self.latex, Symbol::words(cause).latex);
        Self::spelled(format!("{}({cause})", self.text), latex)
    }
}

impl Lifetime {
    /// The names of the causes by which it can end. A life on a table or a law has none.
    pub fn causes(&self) -> Vec<String> {
        match &*self.0 {
            Kind::Single(_) => Vec::new(),
            Kind::Split(_, shares) => shares.iter().map(|(name, _)| name.to_string()).collect(),
            Kind::Compound(compound) => compound.causes(),
        }
    }

    /// The probability of leaving by a cause within this many years, while the other causes act
    /// too.
    ///
    /// # Errors
    ///
    /// If the lifetime has no such cause, the time is negative or not finite, or an integral does
    /// not converge.
    pub fn q_by(&self, cause: &str, years: impl Into<Quantity>) -> Result<Quantity> {
        self.deferred_q_by(cause, 0, years)
    }

    /// The probability of staying for `defer` years and then leaving by a cause within `years`
    /// more.
    ///
    /// # Errors
    ///
    /// If the lifetime has no such cause, either time is negative or not finite, or an integral
    /// does not converge.
    pub fn deferred_q_by(
        &self,
        cause: &str,
        defer: impl Into<Quantity>,
        years: impl Into<Quantity>,
    ) -> Result<Quantity> {
        let lifetime = self;
        let defer = time("the deferral", defer)?;
        let years = time("the time", years)?;
        let causes = self.cause(cause)?;
        let from = defer.value();
        traced!(|R, lifetime| {
            let label = || {
                let label = lifetime.probability_label(
                    "q",
                    "probability of leaving by one cause",
                    from,
                    years.value(),
                );
                Label { symbol: label.symbol.clone().by_cause(&causes.describe()), ..label }
            };
            let exits: R = lifetime.exits(&causes, from, from + years.value())?;
            Ok(exits.fixing(&R::of(&defer)).fixing(&R::of(&years)).step(label))
        })
    }

    /// The force of one cause after this many years.
    ///
    /// # Errors
    ///
    /// If the lifetime has no such cause, or as [`force`](Self::force).
    pub fn force_by(&self, cause: &str, years: impl Into<Quantity>) -> Result<Quantity> {
        let (causes, years) = (self.cause(cause)?, years.into());
        let symbol = Symbol::new("mu").sub(&self.symbol_after(years.value())).by_cause(cause);
        let force = self.force(&years)? * self.share_at(&causes, &years);
        force.labelled(Label::new(symbol, "force of one cause")).finite()
    }

    pub(crate) fn cause(&self, name: &str) -> Result<Causes> {
        let known = self.causes();
        ensure!(
            !known.is_empty(),
            "there is no cause `{name}`: a life on one table or law has no causes"
        );
        if known.iter().any(|cause| cause == name) {
            Ok(Causes::of(Some(&name.into())))
        } else {
            Err(Error::unknown("cause", name, known))
        }
    }

    /// The share of these causes in a table's exits in the year of age that holds this time.
    pub(super) fn share<R: Real>(&self, causes: &Causes, time: f64) -> R {
        let Kind::Split(single, shares) = &*self.0 else {
            return R::from(f64::from(causes.admit(None)));
        };
        let age = R::from((single.attained_age::<f64>() + time).floor());
        let named = shares.iter().filter(|(name, _)| causes.names.contains(name));
        let share = named.fold(R::from(0.0), |sum, (_, column)| sum + R::lookup(column, &age));
        if !causes.are_left_out {
            share
        } else if share.value() > 1.0 - 1e-14 && causes.names.len() == shares.len() {
            // Shares that add up to 1 must leave nothing, not a rounding error.
            R::from(0.0)
        } else {
            share.complement()
        }
    }

    /// The share of these causes in the force at a time.
    pub(crate) fn share_at<R: Real>(&self, causes: &Causes, time: &R) -> R {
        match &*self.0 {
            _ if causes.is_any() => R::from(1.0),
            Kind::Compound(compound) => {
                let all = compound.density(&Causes::ANY, time);
                let share = || compound.density(causes, time) / &all;
                self.fixing_corners(R::either(&R::from(0.0).below(&all), share, || R::from(0.0)))
                    .fixing(time)
            }
            _ => self.fixing_corners(self.share::<R>(causes, time.value())).fixing(time),
        }
    }

    /// The density of leaving by these causes, without the exits at an exact time.
    pub(crate) fn density_by(&self, causes: &Causes, time: f64) -> f64 {
        match &*self.0 {
            Kind::Compound(compound) => compound.density(causes, &time),
            _ if causes.is_any() => self.density_at(time),
            _ => self.density_at(time) * self.share::<f64>(causes, time),
        }
    }

    /// The probability of leaving by these causes at or after `from` and before `to`.
    pub(crate) fn exits<R: Real>(&self, causes: &Causes, from: f64, to: f64) -> Result<R> {
        if causes.is_any() {
            return Ok(self.deaths(&R::from(from), &R::from(to)));
        }
        let exits = |(from, to): (f64, f64)| {
            let [at_start, within, at_end] = self.exits_in_stages::<R>(causes, from, to)?;
            Ok([R::literal(from), at_start + within + at_end])
        };
        let rows =
            self.smooth_stretches(from, to).into_iter().map(exits).collect::<Result<Vec<_>>>()?;
        let layout = || {
            let exits = Heading::new("probability").format(Format::Decimals(6));
            (
                format!("Exits by {}", causes.describe()),
                [Heading::new("from").symbol("t"), exits],
                Heading::new("term"),
            )
        };
        Ok(self.fixing_corners(match rows.len() {
            0..=4 => rows.into_iter().fold(R::from(0.0), |sum, [_, exits]| sum + exits),
            _ => R::tabulate(layout, rows.into_iter()),
        }))
    }

    /// The exits in a smooth stretch: those at its very start, those within it, and those at its
    /// very end.
    pub(crate) fn exits_in_stages<R: Real>(
        &self,
        causes: &Causes,
        from: f64,
        to: f64,
    ) -> Result<[R; 3]> {
        if let Kind::Compound(compound) = &*self.0 {
            return compound.exits(causes, from, to);
        }
        let within =
            self.share::<R>(causes, from.midpoint(to)) * self.deaths(&R::from(from), &R::from(to));
        Ok([R::from(0.0), within, R::from(0.0)])
    }

    /// The time from `from` to `to`, cut at the corners, and into lengths that a quadrature can
    /// take.
    pub(crate) fn smooth_stretches(&self, from: f64, to: f64) -> Vec<(f64, f64)> {
        let mut times = self.corners(to);
        if self.horizon::<f64>().is_none() {
            times.extend((0..70).map(|doublings| from + 2f64.powi(doublings)));
        }
        times.retain(|time| *time > from + SAME_TIME && *time < to - SAME_TIME);
        times.sort_by(f64::total_cmp);
        times.dedup_by(|later, earlier| *later - *earlier < SAME_TIME);
        let times = [&[from][..], &times, &[to]].concat();
        times.windows(2).map(|pair| (pair[0], pair[1])).filter(|(from, to)| from < to).collect()
    }

    /// Records in `value` the ages that decided where the corners are.
    pub(crate) fn fixing_corners<R: Real>(&self, value: R) -> R {
        match &*self.0 {
            Kind::Single(single) | Kind::Split(single, _) => value.fixing(&single.attained_age()),
            Kind::Compound(compound) => compound.fixing_corners(value),
        }
    }

    /// Whether survival falls in a straight line between corners.
    pub(super) fn is_linear(&self) -> bool {
        self.single().is_some_and(|single| match &single.model {
            Model::Table(table) => table.assumption() == FractionalAges::Uniform,
            Model::Law(law) => law.uniform_up_to().is_some(),
        })
    }

    /// The chance of a payment in arrears or at maturity: unlike one in advance, it is made at the
    /// end of a term certain.
    pub(crate) fn survival_in_arrears<R: Real>(&self, time: &R) -> R {
        match &*self.0 {
            Kind::Compound(compound) if !time.is_always_zero() => compound.survival(time, true),
            _ => self.survival(time),
        }
    }

    pub(crate) fn has_term_certain(&self) -> bool {
        matches!(&*self.0, Kind::Compound(compound) if compound.has_term())
    }

    pub(crate) fn has_exact_exits(&self) -> bool {
        matches!(&*self.0, Kind::Compound(compound) if compound.has_steps())
    }

    /// Whether it is a status that can hold with different lives alive.
    pub(crate) fn has_states(&self) -> bool {
        matches!(&*self.0, Kind::Compound(compound) if compound.has_states())
    }

    /// What the reader must know of a value at a later time.
    pub(crate) fn note_on_states(&self, now: f64) -> Option<String> {
        let note = "After issue, a value on this status is an average over who may be alive while \
            it holds. For one policy, price it on the lives and say who is alive.";
        (now > 0.0 && self.has_states()).then(|| note.to_owned())
    }
}
