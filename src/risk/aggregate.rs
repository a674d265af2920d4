//! The total claims of a portfolio, in the individual or the collective model.

use super::claims::of_claims;
use super::lattice::common_span;
use super::{ClaimCount, Claims, NormalClaims};
use crate::error::{Result, ensure};
use crate::quantity::{Label, Quantity};

/// The lattice leaves out tails whose probability is below e to the minus this.
const TAIL_EXPONENT: f64 = 40.0;

/// A model for the total of independent claims.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let portfolio = AggregateClaims::of_policies([(Claims::new([(100, 0.15), (1000, 0.001)])?, 5)]);
/// let total = portfolio.by_convolution()?;
/// assert_eq!(format!("{:.4}", total.cdf(200)?.value()), "0.9685");
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct AggregateClaims(pub(super) Model);

#[derive(Clone)]
pub(super) enum Model {
    /// Each policy's claims, with the number of such policies.
    Individual(Vec<(Claims, u32)>),
    Collective(ClaimCount, Claims),
}

impl AggregateClaims {
    /// The individual model: each policy's claims, with the number of such policies.
    pub fn of_policies(policies: impl IntoIterator<Item = (Claims, u32)>) -> Self {
        Self(Model::Individual(policies.into_iter().filter(|(_, count)| *count > 0).collect()))
    }

    /// The collective model: a random number of claims, each with this distribution.
    pub fn compound(count: ClaimCount, severity: Claims) -> Self {
        Self(Model::Collective(count, severity))
    }

    /// These policies together with another portfolio's.
    ///
    /// # Errors
    ///
    /// If either is a collective model.
    pub fn and(&self, other: &Self) -> Result<Self> {
        let (Model::Individual(ours), Model::Individual(theirs)) = (&self.0, &other.0) else {
            return Err(crate::Error::invalid(
                "only portfolios of individual policies can be joined",
            ));
        };
        Ok(Self::of_policies(ours.iter().chain(theirs).cloned()))
    }

    /// The mean.
    pub fn mean(&self) -> Quantity {
        let mean = match &self.0 {
            Model::Individual(policies) => {
                sum(policies, Claims::mean, |claims| claims.plain_moments().0)
            }
            Model::Collective(count, severity) => count.mean() * severity.expect(Quantity::clone),
        };
        mean.labelled(Label::new(of_claims("E", ""), "expected total claims"))
    }

    /// The variance.
    pub fn variance(&self) -> Quantity {
        let variance = match &self.0 {
            Model::Individual(policies) => {
                sum(policies, Claims::variance, |claims| claims.plain_moments().1)
            }
            Model::Collective(count, severity) => {
                let (mean, second) =
                    (severity.expect(Quantity::clone), severity.expect(|amount| amount.pow(2)));
                count.mean() * second + (count.variance() - count.mean()) * mean.pow(2)
            }
        };
        variance.labelled(Label::new(of_claims("Var", ""), "variance of the total claims"))
    }

    /// The moment generating function: the expected value of e to the power t times the total.
    ///
    /// # Errors
    ///
    /// If it is infinite or overflows at this t.
    pub fn moment_generating(&self, t: impl Into<Quantity>) -> Result<Quantity> {
        let t = t.into();
        let of = |claims: &Claims| claims.expect(|amount| (&t * amount).exp());
        match &self.0 {
            Model::Individual(policies) => {
                policies.iter().map(|(claims, count)| of(claims).pow(count)).product()
            }
            Model::Collective(count, severity) => count.log_generating(&(of(severity) - 1.0)).exp(),
        }
        .finite()
    }

    /// The normal distribution with this mean and variance.
    ///
    /// # Errors
    ///
    /// If the variance is 0, or the mean or the variance is not finite.
    pub fn normal(&self) -> Result<NormalClaims> {
        NormalClaims::new(self.mean(), self.variance().sqrt())
    }

    /// With every claim [dispersed](Claims::dispersed) to a lattice.
    ///
    /// # Errors
    ///
    /// If the span is not a finite number above 0.
    pub fn dispersed(&self, span: f64) -> Result<Self> {
        self.with_each(|claims| claims.dispersed(span))
    }

    /// With every claim [rounded](Claims::rounded) to a lattice.
    ///
    /// # Errors
    ///
    /// If the span is not a finite number above 0, or the changed probabilities of a claim add up
    /// to more than 1.
    pub fn rounded(&self, span: f64) -> Result<Self> {
        self.with_each(|claims| claims.rounded(span))
    }

    /// The compound Poisson model that expects as many claims of each amount as this one.
    ///
    /// # Errors
    ///
    /// If no claim other than 0 is expected.
    pub fn compound_poisson(&self) -> Result<Self> {
        let weighted: Vec<(&Claims, Quantity)> = match &self.0 {
            Model::Individual(policies) => {
                policies.iter().map(|(claims, count)| (claims, count.into())).collect()
            }
            Model::Collective(count, severity) => vec![(severity, count.mean())],
        };
        let frequencies = weighted.iter().flat_map(|(claims, count)| {
            claims
                .points
                .iter()
                .filter(|(amount, _)| amount.value() != 0.0)
                .map(move |(amount, p)| (amount.clone(), count * p))
        });
        let frequencies = Claims::of_points(frequencies.collect());
        let expected: Quantity = frequencies.points.iter().map(|(_, frequency)| frequency).sum();
        ensure!(expected.value() > 0.0, "no claim is expected, so there is no distribution of one");
        let expected = expected.labelled(Label::new("q", "expected number of claims"));
        let severity = Claims::of_points(
            frequencies.points.iter().map(|(amount, f)| (amount.clone(), f / &expected)).collect(),
        );
        Ok(Self::compound(ClaimCount::poisson(expected)?, severity))
    }

    /// The number of claims and the amount of each, if this is a collective model.
    pub fn count_and_severity(&self) -> Option<(ClaimCount, Claims)> {
        if let Model::Collective(count, severity) = &self.0 {
            Some((count.clone(), severity.clone()))
        } else {
            None
        }
    }

    /// The distribution of the total: by convolution or Panjer's recursion for a small model, and
    /// otherwise by FFT.
    ///
    /// # Errors
    ///
    /// If the model is too large for the method chosen: see
    /// [`by_convolution`](Self::by_convolution), [`by_panjer`](Self::by_panjer) and
    /// [`by_fft`](Self::by_fft).
    pub fn distribution(&self) -> Result<Claims> {
        match &self.0 {
            Model::Individual(policies)
                if policies.iter().map(|(_, count)| u64::from(*count)).sum::<u64>() <= 8 =>
            {
                self.by_convolution()
            }
            Model::Collective(..) if self.is_small() => self.by_panjer(),
            _ => self.by_fft(),
        }
    }

    pub(super) fn with_each(&self, change: impl Fn(&Claims) -> Result<Claims>) -> Result<Self> {
        Ok(Self(match &self.0 {
            Model::Individual(policies) => Model::Individual(
                policies
                    .iter()
                    .map(|(claims, count)| Ok((change(claims)?, *count)))
                    .collect::<Result<_>>()?,
            ),
            Model::Collective(count, severity) => {
                Model::Collective(count.clone(), change(severity)?)
            }
        }))
    }

    fn parts(&self) -> Vec<&Claims> {
        match &self.0 {
            Model::Individual(policies) => policies.iter().map(|(claims, _)| claims).collect(),
            Model::Collective(_, severity) => vec![severity],
        }
    }

    pub(super) fn span(&self) -> f64 {
        common_span(self.parts().into_iter())
    }

    /// A figure that stands for a distribution found from this model.
    pub(super) fn origin(&self, how: &'static str) -> Quantity {
        let count =
            if let Model::Collective(count, _) = &self.0 { Some(count.variance()) } else { None };
        Quantity::figure(
            0.0,
            how,
            self.parts().into_iter().flat_map(Claims::sources).chain(count).collect(),
        )
    }

    /// The amounts between which the total lies, but for negligible tails. Chernoff's bound gives
    /// them: Pr(S > s) ≤ exp(K(θ) − θ s) for the cumulant function K and any θ > 0.
    pub(super) fn range(&self) -> (f64, f64) {
        let ends = |claims: &Claims| {
            [claims.points.first(), claims.points.last()]
                .map(|point| point.map_or(0.0, |(x, _)| x.value()))
        };
        match &self.0 {
            // Bernstein's form of the bound needs only the moments and the largest deviation.
            Model::Individual(policies) => {
                let (mut mean, mut variance, mut widest, mut least, mut most) =
                    (0.0, 0.0, 0f64, 0.0, 0.0);
                for (claims, count) in policies {
                    let (n, (m, v), [low, high]) =
                        (f64::from(*count), claims.plain_moments(), ends(claims));
                    (mean, variance, widest) =
                        (mean + n * m, variance + n * v, widest.max(high - low));
                    (least, most) = (least + n * low, most + n * high);
                }
                let third = TAIL_EXPONENT * widest / 3.0;
                let reach = third + (third * third + 2.0 * TAIL_EXPONENT * variance).sqrt();
                (f64::max(least, mean - reach), f64::min(most, mean + reach))
            }
            Model::Collective(count, severity) => {
                let [low, high] = ends(severity);
                let reach = |sign: f64| {
                    let bounds = (-80..24)
                        .map(|quarter| (f64::from(quarter) / 4.0).exp2() / high.max(-low))
                        .map(|theta| {
                            let step = severity
                                .points
                                .iter()
                                .map(|(x, p)| p.value() * (sign * theta * x.value()).exp_m1())
                                .sum();
                            (count.log_generating::<f64>(&step) + TAIL_EXPONENT) / theta
                        });
                    bounds.fold(f64::INFINITY, f64::min)
                };
                let least = if low >= 0.0 { (-reach(-1.0)).max(0.0) } else { -reach(-1.0) };
                (least, if high <= 0.0 { 0.0 } else { reach(1.0) })
            }
        }
    }
}

impl Claims {
    fn plain_moments(&self) -> (f64, f64) {
        let expect = |f: &dyn Fn(f64) -> f64| {
            self.points.iter().map(|(x, p)| f(x.value()) * p.value()).sum::<f64>()
        };
        let mean = expect(&|x| x);
        (mean, expect(&|x| (x - mean).powi(2)))
    }
}

/// A sum over policies: with its working if they are few, and otherwise as a figure.
fn sum(
    policies: &[(Claims, u32)],
    of: impl Fn(&Claims) -> Quantity,
    plain: impl Fn(&Claims) -> f64,
) -> Quantity {
    if policies.len() <= 50 {
        return policies.iter().map(|(claims, count)| Quantity::from(count) * of(claims)).sum();
    }
    let total = policies.iter().map(|(claims, count)| f64::from(*count) * plain(claims)).sum();
    Quantity::figure(
        total,
        "adding up the policies",
        policies.iter().flat_map(|(claims, _)| claims.sources()).collect(),
    )
}
