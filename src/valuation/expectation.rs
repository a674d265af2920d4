//! The distribution of a lifetime. Without interest, an annuity of 1 a year pays just the time
//! lived.

use super::PresentValue;
use crate::contract::{Contract, annuity_due, annuity_immediate, insurance};
use crate::error::{Error, Result, ensure};
use crate::interest::Interest;
use crate::quantity::{Label, Quantity, Symbol};
use crate::survival::Lifetime;

impl Lifetime {
    /// The expected future lifetime e̊ = E\[T\].
    ///
    /// # Errors
    ///
    /// If it is infinite, or its integral does not converge.
    pub fn complete_expectation(&self) -> Result<Quantity> {
        self.expectation(true, None)
    }

    /// The expected time lived within this many years.
    ///
    /// # Errors
    ///
    /// If the time is negative or not finite, or the integral does not converge.
    pub fn complete_expectation_for(&self, years: impl Into<Quantity>) -> Result<Quantity> {
        self.expectation(true, Some(years.into()))
    }

    /// The expected number of whole years still to be lived, e = E\[K\].
    ///
    /// # Errors
    ///
    /// If it is infinite, or its sum takes more than 2,000,000 years.
    pub fn curtate_expectation(&self) -> Result<Quantity> {
        self.expectation(false, None)
    }

    /// The expected number of whole years lived within this many.
    ///
    /// # Errors
    ///
    /// If the time is negative or not finite, or the sum takes more than 2,000,000 years.
    pub fn curtate_expectation_for(&self, years: impl Into<Quantity>) -> Result<Quantity> {
        self.expectation(false, Some(years.into()))
    }

    /// The variance of the future lifetime T.
    ///
    /// # Errors
    ///
    /// If it is infinite, or its integral does not converge.
    pub fn complete_variance(&self) -> Result<Quantity> {
        self.variance_of("T", annuity_due().continuous(), "variance of the future lifetime")
    }

    /// The variance of the number of whole years K.
    ///
    /// # Errors
    ///
    /// If it is infinite, or its sum takes more than 2,000,000 years.
    pub fn curtate_variance(&self) -> Result<Quantity> {
        self.variance_of("K", annuity_immediate(), "variance of the curtate lifetime")
    }

    /// The density of the time of death: the probability of surviving to it, times the force there.
    ///
    /// # Errors
    ///
    /// If the time is negative or not finite, or all who are alive at it die at once.
    pub fn density(&self, years: impl Into<Quantity>) -> Result<Quantity> {
        let years = years.into();
        let survival = self.p(&years)?;
        let density = if survival.value() == 0.0 {
            survival.shaped_by(&years)
        } else {
            survival * self.force(&years)?
        };
        let symbol = Symbol::new("f")
            .sub(&self.symbol_after(0.0))
            .then("", &Symbol::number(years.value()).between("(", ")"));
        Ok(density.labelled(Label::new(symbol, "density of the time of death")))
    }

    /// The central death rate over this many years: deaths for each year lived.
    ///
    /// # Errors
    ///
    /// If the time is not a finite number above 0, or all die at once so that no time is lived.
    pub fn central_rate(&self, years: impl Into<Quantity>) -> Result<Quantity> {
        let years = years.into();
        let symbol = Symbol::new("m").sub(&self.symbol_after(0.0));
        let symbol = if years.value() == 1.0 {
            symbol
        } else {
            symbol.left_sub(&Symbol::number(years.value()))
        };
        (self.q(&years)? / self.complete_expectation_for(&years)?)
            .labelled(Label::new(symbol, "central death rate"))
            .finite()
    }

    /// The probability that it ends by this cause, whenever that is. On a joint status, it is the
    /// probability that the life of that name dies first.
    ///
    /// # Errors
    ///
    /// If the lifetime has no such cause, or the integral does not converge.
    pub fn probability_of(&self, cause: &str) -> Result<Quantity> {
        let symbol = Symbol::new("q")
            .sub(&self.symbol_after(0.0))
            .left_sub(&Symbol::spelled("∞", r"\infty"));
        let label = Label::new(symbol.by_cause(cause), "probability of ever leaving by one cause");
        let cover = insurance().by_cause(cause);
        let cover = if self.horizon::<f64>().is_some() { cover } else { cover.at_death() };
        Ok(self.at_interest(Interest::none()).value(cover)?.relabelled_lazily(label))
    }

    /// The time by which half have died.
    ///
    /// # Errors
    ///
    /// If the probability of survival never falls to a half.
    pub fn median(&self) -> Result<Quantity> {
        self.percentile(0.5)
    }

    /// The time by which this part have died.
    ///
    /// # Errors
    ///
    /// If the probability is not strictly between 0 and 1, or so many never die.
    pub fn percentile(&self, probability: impl Into<Quantity>) -> Result<Quantity> {
        let probability = probability.into();
        let level = probability.value();
        ensure!(
            level > 0.0 && level < 1.0,
            "the probability is {level}; it must lie between 0 and 1"
        );
        let time = self.time_at_survival(1.0 - level)?;
        let label = Label::new(
            Symbol::new("t").sub(&Symbol::number(level)),
            "percentile of the future lifetime",
        );
        let is_met = (self.survival(&time) + level - 1.0).abs() < 1e-12;
        let found = if is_met {
            Quantity::root("t", time, |time| Ok::<_, Error>(self.q(time)? - &probability))?
        } else {
            // Many die at that very time, so no equation is met there.
            let sources = vec![self.q(time)?, probability];
            Quantity::figure(time, "searching the survival function", sources)
        };
        Ok(found.labelled(label.notes(self.notes_until(time))))
    }

    fn time_lived(&self, contract: Contract) -> Result<PresentValue> {
        self.at_interest(Interest::none()).present_value(contract)
    }

    fn expectation(&self, is_complete: bool, years: Option<Quantity>) -> Result<Quantity> {
        let (mut contract, letter, meaning) = if is_complete {
            (
                annuity_due().continuous(),
                Symbol::spelled("e̊", r"\overset{\circ}{e}"),
                "complete expectation of life",
            )
        } else {
            (annuity_immediate(), Symbol::new("e"), "curtate expectation of life")
        };
        let mut status = self.symbol_after(0.0);
        if let Some(years) = years {
            status = status.then(":", &Symbol::number(years.value()).angle());
            contract = contract.term(years);
        }
        let mean = self.time_lived(contract)?.mean()?;
        Ok(mean.relabelled_lazily(Label::new(letter.sub(&status), meaning)))
    }

    fn variance_of(&self, letter: &str, contract: Contract, meaning: &str) -> Result<Quantity> {
        let symbol = Symbol::words("Var")
            .then("", &Symbol::new(letter).sub(&self.symbol_after(0.0)).between("(", ")"));
        Ok(self.time_lived(contract)?.variance()?.relabelled_lazily(Label::new(symbol, meaning)))
    }
}
