//! Between laws and tables: fitting the one to the other, and tabulating it.

use super::{Law, LifeTable, Lifetime};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Label, Quantity, Symbol, minimise};
use std::ops::RangeInclusive;

/// A law fitted by least squares.
#[derive(Clone)]
#[non_exhaustive]
pub struct Fit {
    /// The law at the best parameters.
    pub law: Law,
    /// Those parameters, in the order given.
    pub parameters: Vec<Quantity>,
    /// The sum of the squared differences in the probabilities of survival.
    pub sum_of_squares: Quantity,
}

impl Law {
    /// Fits a family of laws to a life's probabilities of surviving 1, 2, … `years` years.
    /// Each parameter comes with its name and a first guess.
    ///
    /// ```
    /// use lifesheet::prelude::*;
    ///
    /// let life = LifeTable::gerber().lifetime(50)?;
    /// let fit = Law::fit(&life, 50, [("B", 1e-4), ("c", 1.08)], |[b, c]| Law::gompertz(b, c))?;
    /// assert_eq!(format!("{:.4}", fit.parameters[1]), "c = 1.0942");
    /// # Ok::<(), lifesheet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `years` is below the number of parameters or above 500, the life is a status, the first
    /// guesses give no law that holds at its age, or no best fit is found.
    pub fn fit<const N: usize>(
        life: &Lifetime,
        years: u32,
        guesses: [(&str, f64); N],
        family: impl Fn(&[Quantity; N]) -> Result<Law>,
    ) -> Result<Fit> {
        ensure!(
            years as usize >= N && years <= 500,
            "{years} years cannot determine {N} parameters; give from {N} to 500"
        );
        let single = life
            .single()
            .ok_or_else(|| Error::invalid("a law is fitted to one life, not to a status"))?;
        let observed = (1..=years).map(|t| life.p(t)).collect::<Result<Vec<_>>>()?;
        let sum_of_squares = |parameters: &[Quantity; N]| {
            let (law, age) = (family(parameters)?, single.attained_age::<Quantity>());
            law.check_start(age.value())?;
            Ok((1..)
                .zip(&observed)
                .map(|(t, p)| (law.survival(&age, &t.into()) - p).pow(2))
                .sum::<Quantity>())
        };
        let parameters = minimise(guesses, sum_of_squares)?;
        let label = Label::new(Symbol::words("SS"), "sum of squares");
        let sum_of_squares = sum_of_squares(&parameters)?.labelled(label);
        Ok(Fit { law: family(&parameters)?, parameters: parameters.into(), sum_of_squares })
    }

    /// The law's yearly death rates at these ages, as a table.
    ///
    /// # Errors
    ///
    /// If the range is empty or reaches age 500, the law does not hold from its first age, or a
    /// rate is outside 0 to 1.
    pub fn table(&self, ages: RangeInclusive<u32>) -> Result<LifeTable> {
        let (first, last) = ages.into_inner();
        self.check_start(first.into())?;
        let end = self.limiting_age().map_or(f64::INFINITY, |age| age.value());
        let ages = (first..=last).take(1000).take_while(|age| f64::from(*age) < end);
        let rates = ages.map(|age| 1.0 - self.survival::<Quantity>(&age.into(), &1.into()));
        Ok(LifeTable::from_rates(first, rates)?.named(self.name()))
    }
}
