//! Interest that varies with time.

use super::Interest;
use super::rate::{Model, check_rate};
use crate::error::{Result, ensure};
use crate::quantity::{Closure, Format, Quantity, Real};
use std::sync::Arc;

/// A user's function may jump at whole years; past this many, the quadrature must find them.
const WHOLE_YEARS: usize = 200;

#[derive(Clone)]
pub(super) enum Curve {
    /// The discount factors at 0, 1, 2, …, and the yearly one after the last. The force is constant
    /// between them.
    Discounts(Vec<Quantity>, Quantity),
    Simple(Quantity),
    Force(Closure),
    Discount(Closure),
    /// The discount factors of another curve, to a power.
    Power(Box<Curve>, u32),
}

impl Interest {
    /// Effective yearly spot rates for the terms 1, 2, 3, … years. Between those the forward rate
    /// is constant, and the last spot rate holds for all longer terms.
    ///
    /// # Errors
    ///
    /// If there are no rates, or one is not a finite number above −100%.
    pub fn spot(rates: impl IntoIterator<Item = impl Into<Quantity>>) -> Result<Self> {
        Self::by_year(rates, |years, growth, _| growth.pow(-f64::from(years)))
    }

    /// An effective rate for each year in turn. The last holds for all later years.
    ///
    /// # Errors
    ///
    /// If there are no rates, or one is not a finite number above −100%.
    pub fn yearly(rates: impl IntoIterator<Item = impl Into<Quantity>>) -> Result<Self> {
        Self::by_year(rates, |_, growth, before| before / growth)
    }

    fn by_year(
        rates: impl IntoIterator<Item = impl Into<Quantity>>,
        discount: impl Fn(u32, &Quantity, &Quantity) -> Quantity,
    ) -> Result<Self> {
        let (mut discounts, mut growth) = (vec![Quantity::from(1)], Quantity::from(1));
        for (year, rate) in (1..).zip(rates.into_iter().map(Into::into)) {
            check_rate(&format!("the rate of year {year}"), &rate)?;
            growth = 1.0 + rate;
            discounts.push(discount(year, &growth, &discounts[discounts.len() - 1]));
        }
        ensure!(discounts.len() > 1, "a curve needs at least one rate");
        Ok(Self::curved(Curve::Discounts(discounts, 1.0 / growth)))
    }

    /// Simple interest from time 0: 1 grows to 1 + i t.
    ///
    /// # Errors
    ///
    /// If the rate is not a finite number above −100%.
    pub fn simple(rate: impl Into<Quantity>) -> Result<Self> {
        let rate = rate.into().or_given("simple_rate", "i", Format::Percent);
        check_rate("the interest rate", &rate)?;
        Ok(Self::curved(Curve::Simple(rate)))
    }

    /// A force of interest that is a function of time.
    pub fn from_force<T: Into<Quantity>>(
        force: impl Fn(&Quantity) -> T + Send + Sync + 'static,
    ) -> Self {
        Self::curved(Curve::Force(Closure::new(force)))
    }

    /// The present value of 1, as a function of the time at which it is due.
    pub fn from_discount<T: Into<Quantity>>(
        discount: impl Fn(&Quantity) -> T + Send + Sync + 'static,
    ) -> Self {
        Self::curved(Curve::Discount(Closure::new(discount)))
    }

    pub(super) fn curved(curve: Curve) -> Self {
        Self(Arc::new(Model::Curve(curve)))
    }
}

impl Curve {
    /// The present value of 1 due at a time; NaN where the curve gives no positive one.
    pub(super) fn discount<R: Real>(&self, time: &R) -> R {
        if time.is_always_zero() {
            return R::from(1.0);
        }
        let discount = match self {
            Curve::Discounts(discounts, beyond) => {
                let year = (time.value() as usize).min(discounts.len() - 1);
                let (start, part) = (R::of(&discounts[year]), time.clone() - year as f64);
                let yearly =
                    discounts.get(year + 1).map_or(R::of(beyond), |end| R::of(end) / &start);
                (start * yearly.raised_to(&part)).fixing(time)
            }
            Curve::Simple(rate) => R::from(1.0) / (R::from(1.0) + R::of(rate) * time),
            Curve::Force(force) => {
                let sources = || vec![force.at(&time.quantity()), time.quantity()];
                R::figure(
                    (-force.integral(0.0, time.value())).exp(),
                    "integrating the force of interest",
                    sources,
                )
            }
            Curve::Discount(discount) => discount.at(time) / discount.at(&R::from(0.0)),
            Curve::Power(curve, k) => curve.discount(time).raised_to(&R::from(f64::from(*k))),
        };
        if discount.value() < 0.0 { R::from(f64::NAN) } else { discount }
    }

    pub(super) fn corners(&self) -> impl Iterator<Item = f64> + use<> {
        let mut curve = self;
        while let Curve::Power(inner, _) = curve {
            curve = inner;
        }
        let years = match curve {
            Curve::Discounts(discounts, _) => discounts.len(),
            Curve::Simple(_) => 0,
            _ => WHOLE_YEARS,
        };
        (1..=years).map(|year| year as f64)
    }
}
