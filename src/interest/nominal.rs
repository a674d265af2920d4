//! Nominal rates, and the factors α(m) and β(m) that are made of them.

use super::rate::effective_rate;
use super::{Flat, Frequency, Interest};
use crate::error::{Result, ensure};
use crate::quantity::{Format, Label, Quantity, Real, Symbol};

/// Below this force of interest, the textbook's quotients lose digits to cancellation, and at 0
/// they are 0/0.
const SMALL_FORCE: f64 = 0.005;

impl Interest {
    /// A nominal yearly rate i⁽ᵐ⁾, convertible m times a year.
    ///
    /// # Errors
    ///
    /// If m is not from 1 to 366, or the rate is not a finite number above −m.
    pub fn nominal(rate: impl Into<Quantity>, m: u32) -> Result<Self> {
        let rate = rate.into().or_given("nominal_rate", "j", Format::Percent);
        Frequency::PerYear(m).check("the conversion")?;
        let limit = -f64::from(m);
        ensure!(
            rate.value() > limit,
            "the nominal rate is {}; it must be above {limit}",
            rate.value()
        );
        Self::flat_at(effective_rate((1.0 + rate / m).pow(m) - 1.0), None)
    }

    /// An effective yearly rate of discount d: interest in advance.
    ///
    /// # Errors
    ///
    /// If the rate is not a finite number below 1.
    pub fn effective_discount(rate: impl Into<Quantity>) -> Result<Self> {
        Self::nominal_discount(rate, 1)
    }

    /// A nominal yearly rate of discount d⁽ᵐ⁾, convertible m times a year.
    ///
    /// # Errors
    ///
    /// If m is not from 1 to 366, or the rate is not a finite number below m.
    pub fn nominal_discount(rate: impl Into<Quantity>, m: u32) -> Result<Self> {
        let rate = rate.into().or_given("rate_of_discount", "d", Format::Percent);
        Frequency::PerYear(m).check("the conversion")?;
        ensure!(
            rate.value() < m.into(),
            "the rate of discount is {}; it must be below {m}",
            rate.value()
        );
        Self::flat_at(effective_rate((1.0 - rate / m).pow(-f64::from(m)) - 1.0), None)
    }

    /// The equivalent nominal rate i⁽ᵐ⁾.
    ///
    /// # Errors
    ///
    /// If m is a number outside 1 to 366, or the interest varies with time.
    pub fn nominal_i(&self, m: impl Into<Frequency>) -> Result<Quantity> {
        self.with_frequency(m.into(), Flat::nominal_i)
    }

    /// The equivalent nominal rate of discount d⁽ᵐ⁾.
    ///
    /// # Errors
    ///
    /// If m is a number outside 1 to 366, or the interest varies with time.
    pub fn nominal_d(&self, m: impl Into<Frequency>) -> Result<Quantity> {
        self.with_frequency(m.into(), Flat::nominal_d)
    }

    /// α(m) = i d / (i⁽ᵐ⁾ d⁽ᵐ⁾), or its limit 1 at i = 0.
    ///
    /// # Errors
    ///
    /// If m is a number outside 1 to 366, or the interest varies with time.
    pub fn alpha(&self, m: impl Into<Frequency>) -> Result<Quantity> {
        self.with_frequency(m.into(), Flat::alpha)
    }

    /// β(m) = (i − i⁽ᵐ⁾) / (i⁽ᵐ⁾ d⁽ᵐ⁾), or its limit (m − 1)/2m at i = 0.
    ///
    /// # Errors
    ///
    /// If m is a number outside 1 to 366, or the interest varies with time.
    pub fn beta(&self, m: impl Into<Frequency>) -> Result<Quantity> {
        self.with_frequency(m.into(), Flat::beta)
    }

    /// i / i⁽ᵐ⁾, or i/δ, which brings a death benefit forward within its year under uniform deaths.
    /// It is 1 at i = 0.
    ///
    /// # Errors
    ///
    /// If m is a number outside 1 to 366, or the interest varies with time.
    pub fn acceleration(&self, m: impl Into<Frequency>) -> Result<Quantity> {
        self.with_frequency(m.into(), Flat::acceleration)
    }

    fn with_frequency(
        &self,
        m: Frequency,
        formula: fn(&Flat, Frequency) -> Quantity,
    ) -> Result<Quantity> {
        m.check("the conversion")?;
        formula(self.constant()?, m).finite()
    }
}

impl Flat {
    /// The textbook's form of a quotient, or near i = 0 an equal one that stays finite and keeps
    /// its digits.
    pub(crate) fn textbook_or<R: Real>(
        &self,
        textbook: impl FnOnce() -> R,
        near_zero: impl FnOnce() -> R,
    ) -> R {
        let size = R::call(&crate::quantity::function::ABS, [&R::of(&self.delta)]);
        R::either(&size.below(&R::from(SMALL_FORCE)), near_zero, textbook)
    }

    /// i⁽ᵐ⁾/δ for a period of 1/m, and d⁽ᵐ⁾/δ for one of −1/m.
    pub(crate) fn over_force<R: Real>(&self, period: f64) -> R {
        (R::of(&self.delta) * period).exp_relative()
    }

    pub(crate) fn nominal_i<R: Real>(&self, frequency: Frequency) -> R {
        match frequency {
            Frequency::YEARLY => R::of(&self.i),
            Frequency::Continuous => R::of(&self.delta),
            Frequency::PerYear(m) => {
                let growth =
                    (R::from(1.0) + R::of(&self.i)).raised_to(&R::from(frequency.period()));
                let rate = self.textbook_or(
                    || R::from(f64::from(m)) * (growth - 1.0),
                    || self.by_force(frequency.period()),
                );
                rate.step(|| Label::new(Symbol::new("i").per_year(m), "nominal rate of interest"))
            }
        }
    }

    pub(crate) fn nominal_d<R: Real>(&self, frequency: Frequency) -> R {
        let Frequency::PerYear(m) = frequency else { return R::of(&self.delta) };
        let discount = || {
            R::from(f64::from(m))
                * R::of(&self.v).raised_to(&R::from(frequency.period())).complement()
        };
        let (rate, meaning) = match m {
            1 => (R::of(&self.i) / (R::from(1.0) + R::of(&self.i)), "rate of discount"),
            _ => (
                self.textbook_or(discount, || self.by_force(-frequency.period())),
                "nominal rate of discount",
            ),
        };
        rate.step(|| Label::new(Symbol::new("d").per_year(m), meaning))
    }

    fn by_force<R: Real>(&self, period: f64) -> R {
        R::of(&self.delta) * self.over_force::<R>(period)
    }

    pub(crate) fn alpha<R: Real>(&self, m: Frequency) -> R {
        let product = |m| self.nominal_i::<R>(m) * self.nominal_d::<R>(m);
        let near_zero =
            || self.squared_over_force::<R>(1.0) / self.squared_over_force::<R>(m.period());
        self.textbook_or(|| product(Frequency::YEARLY) / product(m), near_zero)
            .step(|| factor("alpha", m))
    }

    pub(crate) fn beta<R: Real>(&self, m: Frequency) -> R {
        let textbook = || {
            let nominal = self.nominal_i::<R>(m);
            (R::of(&self.i) - &nominal) / (nominal * self.nominal_d::<R>(m))
        };
        // i⁽ᵐ⁾ = δ + δ² g(δ/m)/m, where g(x) = (eˣ − 1 − x)/x².
        let excess = |period: f64| (R::of(&self.delta) * period).exp_second() * period;
        let near_zero =
            || (excess(1.0) - excess(m.period())) / self.squared_over_force::<R>(m.period());
        self.textbook_or(textbook, near_zero).step(|| factor("beta", m))
    }

    pub(crate) fn acceleration<R: Real>(&self, m: Frequency) -> R {
        let near_zero = || self.over_force::<R>(1.0) / self.over_force::<R>(m.period());
        self.textbook_or(|| R::of(&self.i) / self.nominal_i::<R>(m), near_zero).step(|| {
            let below = if let Frequency::PerYear(m) = m {
                Symbol::new("i").per_year(m)
            } else {
                Symbol::new("delta")
            };
            let symbol =
                Symbol::spelled(format!("(i/{below})"), format!(r"\tfrac{{i}}{{{}}}", below.latex));
            Label::new(symbol, "factor for earlier payment")
        })
    }

    /// i⁽ᵐ⁾ d⁽ᵐ⁾/δ².
    fn squared_over_force<R: Real>(&self, period: f64) -> R {
        self.over_force::<R>(period) * self.over_force::<R>(-period)
    }
}

fn factor(letter: &str, m: Frequency) -> Label {
    Label::new(
        Symbol::new(letter).then("", &m.symbol().between("(", ")")),
        "factor for payments within the year",
    )
}
