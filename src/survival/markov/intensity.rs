//! The rate at which one move is made.

use crate::error::{Error, Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Closure, Quantity, Real, Requirement};
use crate::survival::{Law, LifeTable, Lifetime, Mortality};

/// Stands for the unbounded force at the end of a table or law: whoever is left goes in 3
/// milliseconds.
const AT_ONCE: f64 = 1e10;
/// How long before that end, in years, it takes over.
const LAST_MOMENT: f64 = 1e-7;

/// The intensity of a move. A number converts into a constant one, and a table or a law into its
/// force of mortality. So does a [`Lifetime`], which keeps its own age: that suits models of
/// several lives.
#[derive(Clone)]
pub struct Intensity(Kind);

#[derive(Clone)]
enum Kind {
    Constant(Quantity),
    ByAge(Closure),
    Column(u32, Vec<Quantity>),
    Mortality(Mortality),
    Lifetime(Lifetime),
}

impl<T: Into<Quantity>> From<T> for Intensity {
    fn from(rate: T) -> Self {
        Self(Kind::Constant(rate.into()))
    }
}

macro_rules! intensity_from {
    ($($source:ty as $kind:ident),*) => {$(
        impl From<$source> for Intensity {
            fn from(source: $source) -> Self {
                Self(Kind::$kind(source.into()))
            }
        }
        impl From<&$source> for Intensity {
            fn from(source: &$source) -> Self {
                source.clone().into()
            }
        }
    )*};
}
intensity_from!(
    LifeTable as Mortality,
    Law as Mortality,
    Mortality as Mortality,
    Lifetime as Lifetime
);

impl Intensity {
    /// A function of age. It may jump at whole ages.
    pub fn from_fn<T: Into<Quantity>>(
        rate: impl Fn(&Quantity) -> T + Send + Sync + 'static,
    ) -> Self {
        Self(Kind::ByAge(Closure::new(rate)))
    }

    /// A column of intensities, each of which holds for one year of age.
    pub fn by_age(first_age: u32, rates: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self(Kind::Column(first_age, rates.into_iter().map(Into::into).collect()))
    }

    pub(crate) fn constant(&self) -> Option<&Quantity> {
        if let Kind::Constant(rate) = &self.0 { Some(rate) } else { None }
    }

    /// Refuses the numbers that are known already to be wrong. `place` names the move.
    pub(super) fn checked(self, place: &str) -> Result<Self> {
        match self.0 {
            Kind::Constant(rate) => {
                check(rate.value(), || place.to_owned())?;
                Ok(rate.clone().requiring(&rate, Requirement::Between(0.0, f64::INFINITY)).into())
            }
            Kind::Column(first, ref rates) => {
                for (age, rate) in (u64::from(first)..).zip(rates) {
                    check(rate.value(), || format!("{place} at age {age}"))?;
                }
                Ok(self)
            }
            _ => Ok(self),
        }
    }

    pub(super) fn starting_at(&self, age: &Quantity) -> Result<Self> {
        Ok(if let Kind::Mortality(source) = &self.0 {
            source.lifetime(age)?.into()
        } else {
            self.clone()
        })
    }

    /// The intensity, `time` years after the start at `age`.
    pub(super) fn at<R: Real>(&self, age: &R, time: &R, place: impl Fn() -> String) -> Result<R> {
        let attained = || age.clone() + time;
        let rate = match &self.0 {
            Kind::Constant(rate) => return Ok(R::of(rate)),
            Kind::ByAge(formula) => formula.at(&attained()),
            Kind::Column(first, rates) => {
                let age = attained();
                let row = (age.value() + SAME_TIME).floor() - f64::from(*first);
                // The last rate also holds at the very end of its year.
                let is_at_end =
                    (age.value() - f64::from(*first) - rates.len() as f64).abs() < SAME_TIME;
                let row = row - f64::from(is_at_end);
                let missing = || {
                    Error::invalid(format!(
                        "there is no intensity {} at age {}",
                        place(),
                        age.value().floor()
                    ))
                };
                R::of(rates.get(row as usize).filter(|_| row >= 0.0).ok_or_else(missing)?)
                    .fixing(&age)
            }
            Kind::Mortality(source) => source.lifetime(age.quantity())?.hazard(time),
            Kind::Lifetime(life) => match life.horizon::<f64>() {
                Some(end) if time.value() >= end - LAST_MOMENT => R::from(AT_ONCE),
                _ => {
                    let force = life.hazard(time);
                    if force.value() == f64::INFINITY { R::from(AT_ONCE) } else { force }
                }
            },
        };
        check(rate.value(), || format!("{} at age {:.4}", place(), attained().value()))?;
        Ok(rate)
    }

    /// The times at which it may jump, whole ages aside.
    pub(super) fn corners(&self, until: f64) -> Vec<f64> {
        let Kind::Lifetime(life) = &self.0 else { return Vec::new() };
        life.corners(until)
            .into_iter()
            .chain(life.horizon::<f64>().map(|end| end - LAST_MOMENT))
            .collect()
    }

    /// Quantities that hold every given on which it depends.
    pub(super) fn sources(&self, age: &Quantity, until: f64) -> Vec<Quantity> {
        match &self.0 {
            Kind::Constant(rate) => vec![rate.clone()],
            Kind::ByAge(formula) => vec![formula.at(age), formula.at(&(age + until))],
            Kind::Column(_, rates) => rates.clone(),
            Kind::Mortality(_) => Vec::new(),
            Kind::Lifetime(life) => vec![life.survival(&Quantity::from(0.5))],
        }
    }

    pub(super) fn notes(&self, until: f64) -> Vec<String> {
        if let Kind::Lifetime(life) = &self.0 { life.notes_until(until) } else { Vec::new() }
    }

    pub(super) fn describe(&self) -> String {
        match &self.0 {
            Kind::Constant(rate) => crate::quantity::number::general(
                format!("{:.3e}", rate.value()).parse().unwrap_or(0.0),
            ),
            Kind::ByAge(_) | Kind::Column(..) | Kind::Mortality(_) | Kind::Lifetime(_) => {
                "μ(x)".to_owned()
            }
        }
    }
}

fn check(rate: f64, place: impl FnOnce() -> String) -> Result<()> {
    ensure!(
        rate >= 0.0 && rate.is_finite(),
        "the intensity {} is {rate}; it must be a finite number, 0 or more",
        place()
    );
    Ok(())
}
