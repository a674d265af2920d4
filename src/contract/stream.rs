//! One stream of payments: the unit that the valuation engines work on.

use crate::error::{Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Formula, Quantity, Real};
use serde::{Deserialize, Serialize};

/// More often than daily is better said as continuous.
const MOST_PER_YEAR: u32 = 366;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stream {
    pub(crate) event: Event,
    pub(crate) frequency: Frequency,
    pub(crate) defer: Quantity,
    /// From the end of the deferral; `None` is for life.
    pub(crate) term: Option<Quantity>,
    /// Multiplies the pattern.
    pub(crate) amount: Quantity,
    pub(crate) pattern: Pattern,
    /// How often the pattern steps.
    pub(crate) steps: Frequency,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Event {
    /// Death within the term; paid at the end of that part of the policy year.
    Death,
    /// Survival to the end of the term.
    Maturity,
    /// Either of those.
    Endowment,
    /// Being alive at the start of each part of a year.
    AnnuityDue,
    /// Being alive at its end.
    AnnuityImmediate,
}

impl Event {
    pub(crate) fn on_death(self) -> bool {
        matches!(self, Event::Death | Event::Endowment)
    }

    pub(crate) fn on_maturity(self) -> bool {
        matches!(self, Event::Maturity | Event::Endowment)
    }

    pub(crate) fn is_annuity(self) -> bool {
        matches!(self, Event::AnnuityDue | Event::AnnuityImmediate)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Frequency {
    PerYear(u32),
    Continuous,
}

impl Frequency {
    pub(crate) const YEARLY: Self = Self::PerYear(1);

    pub(crate) fn check(self, what: &str) -> Result<()> {
        if let Self::PerYear(m) = self {
            ensure!(
                (1..=MOST_PER_YEAR).contains(&m),
                "{what} is {m} a year; it must be from 1 to {MOST_PER_YEAR}"
            );
        }
        Ok(())
    }
}

/// How the amount moves with the time since the cover started.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Pattern {
    Level,
    Increasing,
    Decreasing,
    Geometric(Quantity),
    /// One amount for each step.
    Listed(Vec<Quantity>),
    /// A function of the time of payment, from issue.
    #[serde(skip)]
    Function(Formula),
}

impl Stream {
    pub(crate) fn new(event: Event, term: Option<Quantity>) -> Self {
        let (frequency, steps) = (Frequency::YEARLY, Frequency::YEARLY);
        Self { event, frequency, defer: 0.into(), term, amount: 1.into(), pattern: Pattern::Level, steps }
    }

    /// The end of the cover, from issue.
    pub(crate) fn end<R: Real>(&self) -> Option<R> {
        Some(R::of(&self.defer) + R::of(self.term.as_ref()?))
    }

    /// Whether the amount, or the time of payment, moves with the exact time of death.
    pub(crate) fn is_continuous(&self) -> bool {
        let amount_moves = self.event.on_death() && self.steps == Frequency::Continuous && self.has_steps();
        amount_moves || (self.frequency == Frequency::Continuous && self.event != Event::Maturity)
    }

    /// Whether the pattern is one that [`Stream::steps`] applies to.
    pub(crate) fn has_steps(&self) -> bool {
        !matches!(self.pattern, Pattern::Level | Pattern::Function(_))
    }

    /// The pattern's amount for an event at `time` that is paid at `paid`. The step is the one that
    /// holds at `within`, a time well inside it, so that rounding never picks its neighbour.
    pub(crate) fn pattern_at<R: Real>(&self, within: f64, time: &R, paid: &R) -> R {
        let (step, index, stepped) = match self.steps {
            Frequency::PerYear(q) => {
                let index = ((within - self.defer.value()) * f64::from(q)).floor().max(0.0);
                (1.0 / f64::from(q), index as usize, R::from(index / f64::from(q)))
            }
            Frequency::Continuous => (0.0, 0, time.clone() - R::of(&self.defer)),
        };
        match &self.pattern {
            Pattern::Level => R::from(1.0),
            Pattern::Increasing => stepped + step,
            Pattern::Decreasing => self.term.as_ref().map_or(R::from(0.0), R::of) - stepped,
            Pattern::Geometric(growth) => (R::from(1.0) + R::of(growth)).raised_to(&stepped),
            Pattern::Listed(amounts) => amounts.get(index).map_or(R::from(0.0), R::of),
            Pattern::Function(function) => function.at(paid),
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.defer.check_years("the deferral")?;
        self.term.as_ref().map_or(Ok(()), |term| term.check_years("the term"))?;
        self.frequency.check("the number of payments")?;
        self.steps.check("the number of steps")?;
        ensure!(
            self.amount.value().is_finite(),
            "the amount is {}; it must be a finite number",
            self.amount.value()
        );
        match (&self.pattern, self.steps, &self.term) {
            (Pattern::Decreasing, _, None) => {
                ensure!(false, "a decreasing benefit needs a term to decrease over")
            }
            (Pattern::Geometric(growth), ..) => {
                let growth = growth.value();
                ensure!(
                    growth > -1.0 && growth.is_finite(),
                    "the rate of growth is {growth}; it must be above -1"
                );
            }
            (Pattern::Listed(_), Frequency::Continuous, _) => {
                ensure!(false, "listed amounts cannot step continuously")
            }
            (Pattern::Listed(amounts), Frequency::PerYear(q), term) => {
                let (listed, term) =
                    (amounts.len() as f64 / f64::from(q), term.as_ref().map_or(0.0, Quantity::value));
                ensure!(
                    term <= listed + SAME_TIME,
                    "the term is {term} years, but the amounts cover only {listed}"
                );
                for (number, amount) in (1..).zip(amounts) {
                    ensure!(
                        amount.value().is_finite(),
                        "amount {number} is {}; it must be a finite number",
                        amount.value()
                    );
                }
            }
            _ => {}
        }
        Ok(())
    }
}
