//! Estimates for one year of age, from its deaths and exposure.

use crate::error::{Result, ensure};
use crate::numeric::root;
use crate::quantity::function::Function;
use crate::quantity::{Label, Quantity, Symbol};
use statrs::function::gamma::checked_gamma_lr;

/// The distribution function of the gamma distribution with scale 1, at the first argument, for the
/// second as shape.
pub(super) const GAMMA_CDF: Function = Function::new(
    |x| gamma_cdf(x[0], x[1]),
    ["G($0; $1)", r"G\left($0; $1\right)", "GAMMADIST($0,$1,1,TRUE)"],
);
const GAMMA_QUANTILE: Function = Function::new(
    |x| {
        root(|point| Ok(gamma_cdf(point, x[1]) - x[0]), 0.0, 50.0 + 10.0 * x[1]).unwrap_or(f64::NAN)
    },
    ["G⁻¹($0; $1)", r"G^{-1}\left($0; $1\right)", "GAMMAINV($0,$1,1)"],
);

/// Beyond this shape the series of the gamma distribution takes ever longer, and loses its digits.
const LARGEST_SHAPE: f64 = 1e9;

fn gamma_cdf(point: f64, shape: f64) -> f64 {
    if point == 0.0 {
        0.0
    } else if shape > LARGEST_SHAPE {
        f64::NAN
    } else {
        checked_gamma_lr(shape, point).unwrap_or(f64::NAN)
    }
}

/// The probability in each tail, for limits with this confidence.
pub(super) fn tail_of(confidence: Quantity) -> Result<Quantity> {
    let level = confidence.value();
    ensure!(level > 0.0 && level < 1.0, "the confidence is {level}; it must lie between 0 and 1");
    Ok((1.0 - confidence) / 2)
}

/// Exact confidence limits for the mean of a Poisson variable, from one observed count.
///
/// # Errors
///
/// If the confidence is not strictly between 0 and 1, or the count is negative or 10⁹ or more.
pub fn poisson_limits(
    count: impl Into<Quantity>,
    confidence: impl Into<Quantity>,
) -> Result<[Quantity; 2]> {
    let (count, tail) = (count.into(), tail_of(confidence.into())?);
    ensure!(
        (0.0..LARGEST_SHAPE).contains(&count.value()),
        "the count is {}; it must be 0 or more, and below {LARGEST_SHAPE}",
        count.value()
    );
    let lower = count
        .is_equal_to(0)
        .choose(0, Quantity::call(&GAMMA_QUANTILE, [tail.clone(), count.clone()]));
    let upper = Quantity::call(&GAMMA_QUANTILE, [1.0 - tail, count + 1]);
    Ok([lower.finite()?, upper.finite()?])
}

fn limits(letter: &str, meaning: &str, [lower, upper]: [Quantity; 2]) -> [Quantity; 2] {
    let label = |side: &str| {
        Label::new(
            Symbol::new(letter).sub(&Symbol::words(side)),
            format!("{side} limit of the {meaning}"),
        )
    };
    [lower.labelled(label("lower")), upper.labelled(label("upper"))]
}

fn estimate_of(letter: &str, meaning: &str) -> Label {
    let Symbol { text, latex } = Symbol::new(letter);
    Label::new(Symbol::spelled(text + "\u{302}", format!(r"\hat{{{latex}}}")), meaning)
}

/// The deaths and the exposure of one year of age.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let [lower, upper] = Estimate::new(19, 2000)?.q_limits(0.9)?;
/// assert_eq!(format!("{:.5} {:.5}", lower.value(), upper.value()), "0.00620 0.01384");
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Estimate {
    deaths: Quantity,
    exposure: Quantity,
    /// The years from each death to the next birthday, if the times of death are known.
    unexpired: Option<Quantity>,
}

impl Estimate {
    /// From the number of deaths, and the years for which lives were observed.
    ///
    /// # Errors
    ///
    /// If the deaths are negative, the exposure is not above 0, or either is not finite.
    pub fn new(deaths: impl Into<Quantity>, exposure: impl Into<Quantity>) -> Result<Self> {
        let (deaths, exposure) = (deaths.into().finite()?, exposure.into().finite()?);
        ensure!(deaths.value() >= 0.0, "the deaths are {}; they must be 0 or more", deaths.value());
        ensure!(
            exposure.value() > 0.0,
            "the exposure is {}, so there is no estimate; it must be above 0",
            exposure.value()
        );
        Ok(Self { deaths, exposure, unexpired: None })
    }

    pub(super) fn with_unexpired(self, unexpired: Option<Quantity>) -> Self {
        Self { unexpired, ..self }
    }

    /// The number of deaths D.
    pub fn deaths(&self) -> Quantity {
        self.deaths.clone().labelled(Label::new("D", "deaths"))
    }

    /// The exposure E: the years lived under observation.
    pub fn exposure(&self) -> Quantity {
        self.exposure.clone().labelled(Label::new("E", "exposure"))
    }

    /// The maximum likelihood estimate of a constant force, D/E.
    pub fn force(&self) -> Quantity {
        (&self.deaths / &self.exposure).labelled(estimate_of("mu", "estimated force"))
    }

    /// The maximum likelihood estimate of the death rate under a constant force.
    pub fn q(&self) -> Quantity {
        (1.0 - (-self.force()).exp()).labelled(estimate_of("q", "estimated death rate"))
    }

    /// The classical estimate of the death rate, which exposes each death to the end of its year of
    /// age. Without the times of death, it takes them at mid-year. With sparse data it can exceed
    /// 1.
    pub fn classical_q(&self) -> Quantity {
        let unexpired = self.unexpired.clone().unwrap_or_else(|| &self.deaths / 2);
        (&self.deaths / (&self.exposure + unexpired))
            .labelled(estimate_of("q", "classical estimate of the death rate"))
    }

    /// The probability of leaving by one cause, which took this many of the deaths.
    ///
    /// # Errors
    ///
    /// If these deaths are negative, or more than all the deaths.
    pub fn q_by(&self, deaths: impl Into<Quantity>) -> Result<Quantity> {
        let (deaths, all) = (deaths.into(), self.deaths.value());
        ensure!(
            (0.0..=all).contains(&deaths.value()),
            "the deaths by one cause are {}; they must lie from 0 to {all}",
            deaths.value()
        );
        let share = self.deaths.is_equal_to(0).choose(0, deaths / &self.deaths);
        Ok((share * self.q()).labelled(estimate_of("q", "estimated rate for one cause")))
    }

    /// Exact confidence limits for the force, taking the deaths as Poisson.
    ///
    /// # Errors
    ///
    /// If the confidence is not strictly between 0 and 1, or there are 10⁹ deaths or more.
    pub fn force_limits(&self, confidence: impl Into<Quantity>) -> Result<[Quantity; 2]> {
        Ok(limits(
            "mu",
            "force",
            poisson_limits(&self.deaths, confidence)?.map(|deaths| deaths / &self.exposure),
        ))
    }

    /// The same for the death rate.
    ///
    /// # Errors
    ///
    /// As [`force_limits`](Self::force_limits).
    pub fn q_limits(&self, confidence: impl Into<Quantity>) -> Result<[Quantity; 2]> {
        Ok(limits(
            "q",
            "death rate",
            self.force_limits(confidence)?.map(|force| 1.0 - (-force).exp()),
        ))
    }

    /// What is believed of the force after these data, from what was believed before.
    pub fn posterior(&self, prior: &GammaForce) -> GammaForce {
        GammaForce { shape: &prior.shape + &self.deaths, rate: &prior.rate + &self.exposure }
    }
}

/// An unknown force of mortality with a gamma distribution. Its shape counts like deaths, and its
/// rate like exposure.
#[derive(Clone)]
pub struct GammaForce {
    shape: Quantity,
    rate: Quantity,
}

impl GammaForce {
    /// With the shape α and the rate β.
    ///
    /// # Errors
    ///
    /// If the shape or the rate is not a finite number above 0.
    pub fn new(shape: impl Into<Quantity>, rate: impl Into<Quantity>) -> Result<Self> {
        let (shape, rate) = (shape.into().finite()?, rate.into().finite()?);
        ensure!(
            shape.value() > 0.0 && rate.value() > 0.0,
            "the shape is {} and the rate {}; both must be above 0",
            shape.value(),
            rate.value()
        );
        Ok(Self {
            shape: shape.labelled(Label::new("alpha", "shape")),
            rate: rate.labelled(Label::new("beta", "rate")),
        })
    }

    /// With this mean and variance.
    ///
    /// # Errors
    ///
    /// If the mean or the variance is not a finite number above 0.
    pub fn with_moments(mean: impl Into<Quantity>, variance: impl Into<Quantity>) -> Result<Self> {
        let (mean, variance) = (mean.into(), variance.into());
        ensure!(
            mean.value() > 0.0 && variance.value() > 0.0,
            "the mean is {} and the variance {}; both must be above 0",
            mean.value(),
            variance.value()
        );
        Self::new(mean.pow(2) / &variance, mean / variance)
    }

    /// The mean force.
    pub fn mean(&self) -> Quantity {
        (&self.shape / &self.rate).labelled(estimate_of("mu", "mean force"))
    }

    /// Its standard deviation.
    pub fn standard_deviation(&self) -> Quantity {
        (self.shape.sqrt() / &self.rate)
            .labelled(Label::new("sigma", "standard deviation of the force"))
    }

    /// The mean death rate.
    pub fn q(&self) -> Quantity {
        (1.0 - (&self.rate / (&self.rate + 1)).pow(&self.shape))
            .labelled(estimate_of("q", "mean death rate"))
    }

    /// The limits between which the force lies with this probability, leaving equal tails.
    ///
    /// # Errors
    ///
    /// If the probability is not strictly between 0 and 1.
    pub fn force_limits(&self, probability: impl Into<Quantity>) -> Result<[Quantity; 2]> {
        let tail = tail_of(probability.into())?;
        let percentile = |level: Quantity| {
            Quantity::call(&GAMMA_QUANTILE, [level, self.shape.clone()]) / &self.rate
        };
        Ok(limits("mu", "force", [tail.clone(), 1.0 - tail].map(percentile)))
    }
}
