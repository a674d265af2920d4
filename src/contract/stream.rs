//! One stream of payments: the unit that the valuation engines work on.

use crate::error::{Result, ensure};
use crate::interest::Frequency;
use crate::numeric::SAME_TIME;
use crate::quantity::{Closure, Quantity, Real};
use crate::survival::Causes;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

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
    /// For how many years an annuity is paid whether or not the life survives, once it has started.
    pub(crate) guarantee: Option<Quantity>,
    /// Whether all of it is paid so.
    #[serde(skip)]
    pub(crate) is_certain: bool,
    /// The only cause of death that is paid for.
    #[serde(default)]
    pub(crate) cause: Option<Arc<str>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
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

/// How the amount moves with the time since the cover started.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Pattern {
    Level,
    Increasing,
    Decreasing,
    Geometric(Quantity),
    /// One amount for each step.
    Listed(Vec<Quantity>),
    /// A function of the time of payment, from issue.
    #[serde(skip)]
    Function(Closure),
}

impl Stream {
    pub(crate) fn new(event: Event, term: Option<Quantity>) -> Self {
        let (frequency, steps) = (Frequency::YEARLY, Frequency::YEARLY);
        Self {
            event,
            frequency,
            defer: 0.into(),
            term,
            amount: 1.into(),
            pattern: Pattern::Level,
            steps,
            guarantee: None,
            is_certain: false,
            cause: None,
        }
    }

    /// A guaranteed annuity as streams that are each wholly certain or wholly contingent.
    pub(super) fn without_guarantee(&self) -> Vec<Stream> {
        let plain = Stream { guarantee: None, ..self.clone() };
        let Some(years) = &self.guarantee else { return vec![plain] };
        let first = Stream { term: Some(years.clone()), ..plain.clone() };
        let certain = |stream: &Stream| Stream { is_certain: true, ..stream.clone() };
        let periods = years.value() / self.frequency.period();
        if matches!(self.pattern, Pattern::Level) && (periods.is_whole() || periods.is_infinite()) {
            let (defer, term) =
                (&self.defer + years.whole(), self.term.as_ref().map(|term| term - years));
            return vec![certain(&first), Stream { defer, term, ..plain }];
        }
        // Cut short, a decreasing amount counts down to the wrong end. A level one makes that good.
        let level = self.term.as_ref().filter(|_| matches!(self.pattern, Pattern::Decreasing)).map(
            |term| Stream {
                pattern: Pattern::Level,
                amount: &self.amount * (term - years),
                ..first.clone()
            },
        );
        let guaranteed: Vec<Stream> = [first].into_iter().chain(level).collect();
        let taken_away = |stream: &Stream| Stream { amount: -&stream.amount, ..stream.clone() };
        guaranteed
            .iter()
            .map(certain)
            .chain([plain])
            .chain(guaranteed.iter().map(taken_away))
            .collect()
    }

    /// The causes of death that it pays for.
    pub(crate) fn causes(&self) -> Causes {
        Causes::of(self.cause.as_ref())
    }

    /// Whether it pays on some deaths and not on others.
    pub(crate) fn is_by_cause(&self) -> bool {
        self.cause.is_some() && self.event.on_death()
    }

    /// Whether it pays a survivor at the end of a period.
    pub(crate) fn is_in_arrears(&self) -> bool {
        self.event.on_maturity()
            || (self.event == Event::AnnuityImmediate && self.frequency != Frequency::Continuous)
    }

    /// The end of the cover, from issue.
    pub(crate) fn end<R: Real>(&self) -> Option<R> {
        Some(R::of(&self.defer) + R::of(self.term.as_ref()?))
    }

    /// Whether the amount, or the time of payment, moves with the exact time of death.
    pub(crate) fn is_continuous(&self) -> bool {
        let amount_moves =
            self.event.on_death() && self.steps == Frequency::Continuous && self.has_steps();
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
        ensure!(self.term.is_some() || !self.event.on_maturity(), "an endowment needs a term");
        if let Some(cause) = &self.cause {
            ensure!(
                !self.event.is_annuity(),
                "an annuity is paid on survival, so it cannot depend on the cause `{cause}`"
            );
        }
        if let Some(term) = &self.term {
            term.check_years("the term")?;
        }
        if let Some(years) = &self.guarantee {
            years.check_years("the guarantee")?;
            let (years, term) =
                (years.value(), self.term.as_ref().map_or(f64::INFINITY, Quantity::value));
            ensure!(
                years <= term,
                "the guarantee of {years} years is longer than the term of {term}"
            );
        }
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
                let (listed, term) = (
                    amounts.len() as f64 / f64::from(q),
                    term.as_ref().map_or(0.0, Quantity::value),
                );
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
