//! The distribution of a sum, by going through every pair of outcomes.

use super::aggregate::Model;
use super::lattice::{MOST_POINTS, points_within};
use super::{AggregateClaims, Claims};
use crate::error::advice::{BY_FFT, BY_PANJER};
use crate::error::{Error, Result, ensure};
use crate::quantity::Quantity;

/// With more pairs than this in one step, the result is figures and not formulas.
const MOST_LIVE_PAIRS: usize = 2000;
const MOST_PAIRS_IN_ALL: usize = 50_000_000;

impl Claims {
    /// The distribution of the sum of this amount and another, independent one.
    ///
    /// # Errors
    ///
    /// If there are more than 4,194,304 pairs of outcomes.
    pub fn convolved(&self, other: &Claims) -> Result<Claims> {
        let pairs = self.points.len().saturating_mul(other.points.len());
        ensure!(
            pairs <= MOST_POINTS,
            "that is {pairs} pairs of outcomes, and the limit is {MOST_POINTS}; {WIDEN}, or use \
                 {BY_FFT}"
        );
        let is_live = pairs <= MOST_LIVE_PAIRS && self.origin.is_none() && other.origin.is_none();
        let mut points = Vec::with_capacity(pairs);
        for (y, q) in other.points.iter() {
            points.extend(self.points.iter().map(|(x, p)| {
                if is_live {
                    ((x.value() + y.value()).into(), (p * q).shaped_by(x).shaped_by(y))
                } else {
                    ((x.value() + y.value()).into(), (p.value() * q.value()).into())
                }
            }));
        }
        let origin = || {
            Quantity::figure(0.0, "convolution", self.sources().chain(other.sources()).collect())
        };
        let sum = Claims { origin: (!is_live).then(origin), ..Claims::of_points(points) };
        let has_cut_tail = self.moments.is_some() || other.moments.is_some();
        Ok(Claims {
            moments: has_cut_tail
                .then(|| [self.mean() + other.mean(), self.variance() + other.variance()]),
            ..sum
        })
    }
}

const WIDEN: &str = "disperse the claims to a wider span";

impl AggregateClaims {
    /// The exact distribution, adding one policy or one claim at a time. It needs no lattice, but
    /// is for small portfolios.
    ///
    /// # Errors
    ///
    /// If it takes more than 4,194,304 pairs of outcomes in one step or 50,000,000 in all; or if a
    /// collective model expects too many claims, or has more than 4,194,304 lattice points.
    pub fn by_convolution(&self) -> Result<Claims> {
        let (mut total, mut pairs) = (Claims::new([(0, 1)])?, 0);
        let mut add = |total: &Claims, claims: &Claims| {
            pairs += total.points.len() * claims.points.len();
            ensure!(
                pairs <= MOST_PAIRS_IN_ALL,
                "the convolution takes more than {MOST_PAIRS_IN_ALL} products; {WIDEN}, or use \
                 {BY_FFT}"
            );
            total.convolved(claims)
        };
        let (count, severity) = match &self.0 {
            Model::Individual(policies) => {
                let mut each = policies
                    .iter()
                    .flat_map(|(claims, count)| std::iter::repeat_n(claims, *count as usize));
                return each.try_fold(total, |total, claims| add(&total, claims));
            }
            Model::Collective(count, severity) => (count, severity),
        };
        // The sums of 0, 1, 2, … claims, mixed by the probabilities of those numbers.
        let (span, (least, most)) = (self.span(), self.range());
        let (first, mut mixture) =
            ((least / span).floor() as i64, vec![0.0; points_within(most - least, span)?]);
        let ((a, b), mut weight) = (count.recursion::<f64>(), count.log_generating(&-1.0f64).exp());
        if weight < 1e-300 {
            return Err(Error::invalid(format!(
                "so many claims are expected that convolution cannot start; use {BY_PANJER} or \
                 {BY_FFT}"
            )));
        }
        for claims in (1..).map(f64::from) {
            for (index, p) in total.on_lattice(span) {
                if let Some(sum) = mixture.get_mut((index - first) as usize) {
                    *sum += weight * p.value();
                }
            }
            weight *= a + b / claims;
            if weight < 1e-19 && claims > count.mean().value() {
                break;
            }
            total = add(&total, severity)?;
        }
        Ok(Claims::of_figures(first, span, &mixture, self.origin("convolution")))
    }
}
