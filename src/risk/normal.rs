//! The normal approximation to total claims.

use super::claims::{at_level, check_level, of_claims, stop_loss_label};
use crate::error::{Result, ensure};
use crate::quantity::{Label, Quantity, Symbol};

/// Total claims taken as normal. It is good near the mean, and too light in the upper tail.
#[derive(Clone)]
pub struct NormalClaims {
    pub(crate) mean: Quantity,
    pub(crate) deviation: Quantity,
}

impl NormalClaims {
    /// With this mean and standard deviation.
    ///
    /// # Errors
    ///
    /// If either is not finite, or the standard deviation is not above 0.
    pub fn new(mean: impl Into<Quantity>, standard_deviation: impl Into<Quantity>) -> Result<Self> {
        let (mean, deviation) = (mean.into().finite()?, standard_deviation.into().finite()?);
        ensure!(
            deviation.value() > 0.0,
            "the standard deviation is {}; it must be above 0",
            deviation.value()
        );
        let deviation = deviation.labelled(Label::new("sigma", "standard deviation"));
        Ok(Self { mean: mean.labelled(Label::new("mu", "mean")), deviation })
    }

    /// The probability of at most this amount, with no correction for continuity.
    ///
    /// # Errors
    ///
    /// If the amount is NaN.
    pub fn cdf(&self, amount: impl Into<Quantity>) -> Result<Quantity> {
        let amount = amount.into();
        let symbol = of_claims("Pr", &format!(" ≤ {}", Symbol::number(amount.value())));
        approximate(
            ((amount - &self.mean) / &self.deviation).normal_cdf(),
            Label::new(symbol, "probability"),
        )
    }

    /// The percentile.
    ///
    /// # Errors
    ///
    /// If the probability is not strictly between 0 and 1.
    pub fn percentile(&self, probability: impl Into<Quantity>) -> Result<Quantity> {
        let level = check_level(probability.into())?;
        approximate(
            &self.mean + &self.deviation * level.normal_quantile(),
            at_level("VaR", &level, "value at risk"),
        )
    }

    /// The mean of the outcomes above that percentile.
    ///
    /// # Errors
    ///
    /// If the probability is not strictly between 0 and 1.
    pub fn tail_expectation(&self, probability: impl Into<Quantity>) -> Result<Quantity> {
        let level = check_level(probability.into())?;
        let excess = &self.deviation * density(&level.normal_quantile()) / (1.0 - &level);
        approximate(&self.mean + excess, at_level("TVaR", &level, "tail expectation"))
    }

    /// The expected excess over a deductible.
    ///
    /// # Errors
    ///
    /// If the deductible is not finite.
    pub fn stop_loss_premium(&self, deductible: impl Into<Quantity>) -> Result<Quantity> {
        let deductible = deductible.into();
        let z = ((&self.mean - &deductible) / &self.deviation).named("z");
        approximate(
            &self.deviation * (&z * z.normal_cdf() + density(&z)),
            stop_loss_label(&deductible),
        )
    }
}

fn density(z: &Quantity) -> Quantity {
    (-z.pow(2) / 2).exp() / std::f64::consts::TAU.sqrt()
}

fn approximate(value: Quantity, label: Label) -> Result<Quantity> {
    value.labelled(label.method("approximate, by the normal distribution")).finite()
}
