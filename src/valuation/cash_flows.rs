//! Certain payments at given times: their value, yield, duration and convexity.

use super::span::Span;
use crate::contract::{Contract, Frequency};
use crate::error::{Error, Result, ensure};
use crate::interest::Interest;
use crate::numeric::{SAME_TIME, exponential_roots};
use crate::quantity::{Format, Heading, Label, Quantity, Real, Schedule, Symbol};

/// Amounts that are certain, each at its time in years. What is paid out is negative.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let project = CashFlows::new([(0, -100), (1, 60), (2, 72)])?;
/// assert!((project.internal_rate_of_return()?.value() - 0.2).abs() < 1e-14);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct CashFlows(Vec<(Quantity, Quantity)>);

impl CashFlows {
    /// From pairs of a time and an amount.
    ///
    /// # Errors
    ///
    /// If a time is negative, or a time or an amount is not finite.
    pub fn new(
        flows: impl IntoIterator<Item = (impl Into<Quantity>, impl Into<Quantity>)>,
    ) -> Result<Self> {
        flows.into_iter().try_fold(Self::default(), |flows, (time, amount)| flows.and(time, amount))
    }

    /// The payments of a contract of annuities and pure endowments, taken as certain.
    ///
    /// # Errors
    ///
    /// If the contract has a death benefit, is continuous or has no term, or is refused as by
    /// [`Life::value`](crate::valuation::Life::value).
    pub fn of(contract: impl Into<Contract>) -> Result<Self> {
        let contract = contract.into().certain()?;
        let life = Interest::none().immortal();
        contract.check()?;
        let mut flows = Self::default();
        for stream in &contract.streams {
            let (Some(end), Frequency::PerYear(m)) = (stream.end::<Quantity>(), stream.frequency)
            else {
                return Err(Error::invalid(
                    "payments that are continuous or never end cannot be listed",
                ));
            };
            if !stream.event.is_annuity() {
                flows = flows
                    .and(end, &stream.amount * life.maturity::<Quantity>(stream, &0.into()))?;
                continue;
            }
            for (time, within) in Span::of(&life, stream, 0.0)?.instalments(stream, m, 0.0) {
                let amount = &stream.amount
                    * stream.pattern_at::<Quantity>(within, &time.into(), &time.into())
                    / m;
                flows = flows.and(time, amount.shaped_by(&end))?;
            }
        }
        Ok(flows)
    }

    /// With one more amount.
    ///
    /// # Errors
    ///
    /// If the time is negative, or the time or the amount is not finite.
    pub fn and(mut self, time: impl Into<Quantity>, amount: impl Into<Quantity>) -> Result<Self> {
        let (time, amount) = (time.into(), amount.into().finite()?);
        time.check_years("the time")?;
        let place = self.0.partition_point(|(known, _)| known.value() < time.value() - SAME_TIME);
        match self.0.get_mut(place).filter(|(known, _)| known.value() < time.value() + SAME_TIME) {
            Some((known, sum)) => *sum = (&*sum + amount).shaped_by(known).shaped_by(&time),
            None => self.0.insert(place, (time, amount)),
        }
        Ok(self)
    }

    /// The times and amounts, in order of time.
    pub fn schedule(&self) -> Schedule {
        let (times, amounts): (Vec<_>, Vec<_>) = self.0.iter().cloned().unzip();
        Schedule::new("Cash flows").column("time", times).column("amount", amounts)
    }

    /// The present value.
    ///
    /// # Errors
    ///
    /// If the interest gives no finite present value.
    pub fn value(&self, interest: &Interest) -> Result<Quantity> {
        self.weighted(interest, |_| 1.into())
            .labelled(Label::new(Symbol::words("PV"), "present value"))
            .finite()
    }

    /// Macaulay's duration: the mean time of payment, weighted by present value.
    ///
    /// # Errors
    ///
    /// If the present value is 0 or not finite.
    pub fn macaulay_duration(&self, interest: &Interest) -> Result<Quantity> {
        self.mean(interest, Quantity::clone)?
            .labelled(Label::new("D", "Macaulay duration"))
            .finite()
    }

    /// The relative fall in value for a rise in the effective rate, −P′/P.
    ///
    /// # Errors
    ///
    /// If the present value is 0 or not finite, or the interest varies with time.
    pub fn modified_duration(&self, interest: &Interest) -> Result<Quantity> {
        Ok((self.macaulay_duration(interest)? * interest.v()?)
            .labelled(Label::new("D_mod", "modified duration")))
    }

    /// P″/P, in the effective rate.
    ///
    /// # Errors
    ///
    /// If the present value is 0 or not finite, or the interest varies with time.
    pub fn convexity(&self, interest: &Interest) -> Result<Quantity> {
        let mean = self.mean(interest, |time| time * (time + 1))?;
        (mean * interest.v()?.pow(2)).labelled(Label::new("C", "convexity")).finite()
    }

    /// The effective yearly rate at which the present value is 0.
    ///
    /// # Errors
    ///
    /// If there is no such rate or more than one, or as
    /// [`internal_rates_of_return`](Self::internal_rates_of_return).
    pub fn internal_rate_of_return(&self) -> Result<Quantity> {
        match &self.internal_rates_of_return()?[..] {
            [only] => Ok(only.clone()),
            [] => Err(Error::unsolved(
                "these cash flows have no internal rate of return: their present value is never 0",
            )),
            several => {
                let rates: Vec<String> = several.iter().map(Quantity::shown).collect();
                Err(Error::unsolved(format!(
                    "these cash flows have more than one internal rate of return: {}",
                    rates.join(", ")
                )))
            }
        }
    }

    /// Every such rate, in rising order.
    ///
    /// # Errors
    ///
    /// If every amount is 0, the amounts change sign more than 200 times, or the present value
    /// overflows at one of the rates.
    pub fn internal_rates_of_return(&self) -> Result<Vec<Quantity>> {
        let terms: Vec<(f64, f64)> =
            self.0.iter().map(|(time, amount)| (time.value(), amount.value())).collect();
        ensure!(
            terms.iter().any(|(_, amount)| *amount != 0.0),
            "every cash flow is 0, so any rate is a rate of return"
        );
        let rate = |force: f64| {
            let root = Quantity::root("i", force.exp_m1(), |rate| {
                self.value(&Interest::effective(rate)?)
            })?;
            Ok(root.labelled(
                Label::new(Symbol::words("IRR"), "internal rate of return").format(Format::Percent),
            ))
        };
        exponential_roots(&terms)?.into_iter().map(rate).collect()
    }

    pub(super) fn flows(&self) -> &[(Quantity, Quantity)] {
        &self.0
    }

    fn mean(&self, interest: &Interest, of: impl Fn(&Quantity) -> Quantity) -> Result<Quantity> {
        let value = self.value(interest)?;
        ensure!(
            value.value() != 0.0,
            "the present value is 0, so the cash flows have no duration or convexity"
        );
        Ok(self.weighted(interest, of) / value)
    }

    fn weighted(&self, interest: &Interest, weight: impl Fn(&Quantity) -> Quantity) -> Quantity {
        let rows = self.0.iter().map(|(time, amount)| {
            let time =
                if time.is_constant() { Quantity::literal(time.value()) } else { time.clone() };
            [time.clone(), amount * weight(&time), interest.discount_between(&0.into(), &time)]
        });
        let discount = Heading::new("discount").format(Format::Decimals(6));
        let headings = [Heading::new("time").symbol("t"), Heading::new("amount"), discount];
        Quantity::tabulate(
            || ("Cash flows".to_owned(), headings, Heading::new("present value")),
            rows,
        )
    }
}
