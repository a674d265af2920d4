//! Panjer's recursion.

use super::aggregate::Model;
use super::count::Family;
use super::lattice::points_within;
use super::{AggregateClaims, ClaimCount, Claims};
use crate::error::advice::BY_FFT;
use crate::error::{Error, Result, ensure};
use crate::quantity::{Quantity, Real};

/// With more products than this, the result is figures and not formulas.
const MOST_LIVE_PRODUCTS: f64 = 3000.0;
const MOST_PRODUCTS: f64 = 2e10;
/// The recursion is linear, so it runs on scaled values where the true ones would underflow.
const RESCALE: f64 = 1e200;

impl AggregateClaims {
    /// The distribution of a collective model on a lattice, by Panjer's recursion.
    ///
    /// # Errors
    ///
    /// If the model is individual, has negative claims without a Poisson count, or needs too many
    /// lattice points or products; or if the recursion is unstable, as it can be for a binomial
    /// count.
    pub fn by_panjer(&self) -> Result<Claims> {
        let Model::Collective(count, severity) = &self.0 else {
            return Err(Error::invalid(
                "Panjer's recursion needs a collective model; take `compound_poisson` of the \
                 portfolio first",
            ));
        };
        if severity.points.iter().any(|(amount, _)| amount.value() < 0.0) {
            return with_negative_claims(count, severity);
        }
        let span = self.span();
        let rows = points_within(self.range().1, span)?;
        let products = rows as f64 * severity.points.len() as f64;
        ensure!(
            products <= MOST_PRODUCTS,
            "the recursion takes {products:e} products; use a wider span, or {BY_FFT}"
        );
        let claims = if self.is_small() {
            let amounts = (0..).map(|index| Quantity::from(f64::from(index) * span));
            let shaped =
                |p: Quantity| severity.points.iter().fold(p, |p, (amount, _)| p.shaped_by(amount));
            Claims::of_points(
                amounts
                    .zip(recursion::<Quantity>(count, severity, span, rows).into_iter().map(shaped))
                    .collect(),
            )
        } else {
            Claims::of_figures(
                0,
                span,
                &recursion::<f64>(count, severity, span, rows),
                self.origin("Panjer's recursion"),
            )
        };
        let size: f64 = claims.points.iter().map(|(_, p)| p.value().abs()).sum();
        if (size - 1.0).abs() > 1e-9 || size.is_nan() {
            return Err(Error::unsolved(format!(
                "Panjer's recursion is unstable for this binomial model; use {BY_FFT}"
            )));
        }
        Ok(Claims { moments: Some([self.mean(), self.variance()]), ..claims })
    }

    /// Whether the recursion is short enough to be kept as formulas.
    pub(super) fn is_small(&self) -> bool {
        let Model::Collective(count, severity) = &self.0 else { return false };
        let (least, most) = self.range();
        let is_short = most / self.span() * severity.points.len() as f64 <= MOST_LIVE_PRODUCTS;
        is_short
            && least == 0.0
            && severity.origin.is_none()
            && count.recursion::<f64>().0 >= -1.0
            && count.mean().value() < 200.0
    }
}

/// f(x) = Σ (a + b j/x) p(j) f(x − j) / (1 − a p(0)).
fn recursion<R: Real>(count: &ClaimCount, severity: &Claims, span: f64, rows: usize) -> Vec<R> {
    let (a, b) = count.recursion::<R>();
    let sizes = || severity.on_lattice(span).filter(|(size, _)| *size > 0);
    let positive = sizes().fold(R::from(0.0), |sum, (_, p)| sum + R::of(p));
    let divisor = (a.clone() * positive.complement()).complement();
    let weight = |(size, p): (i64, &Quantity)| {
        (size as usize, a.clone() * R::of(p), b.clone() * size as f64 * R::of(p))
    };
    let weights: Vec<(usize, R, R)> = sizes().map(weight).collect();
    let log_first = count.log_generating(&-positive);
    let is_scaled = log_first.value() < -RESCALE.ln();
    let (mut f, mut log_scale) =
        (vec![if is_scaled { R::from(1.0) } else { log_first.exp() }], log_first.value());
    let mut first_alive = 0;
    for x in 1..rows {
        let (mut level, mut rising) = (R::from(0.0), R::from(0.0));
        for (size, by_a, by_b) in weights.iter().take_while(|(size, ..)| *size <= x) {
            (level, rising) =
                (level + by_a.clone() * &f[x - size], rising + by_b.clone() * &f[x - size]);
        }
        f.push((level + rising / x as f64) / &divisor);
        if is_scaled && f[x].value() > RESCALE {
            f[first_alive..].iter_mut().for_each(|value| *value = value.clone() / RESCALE);
            first_alive += f[first_alive..].iter().take_while(|value| value.value() == 0.0).count();
            log_scale += RESCALE.ln();
        }
    }
    if is_scaled { f.into_iter().map(|value| value * log_scale.exp()).collect() } else { f }
}

/// With a Poisson count, the positive and the negative claims are independent compound Poisson
/// sums.
fn with_negative_claims(count: &ClaimCount, severity: &Claims) -> Result<Claims> {
    ensure!(
        matches!(count.0, Family::Poisson(_)),
        "with negative claims, Panjer's recursion needs a Poisson count; use {BY_FFT}"
    );
    let side = |sign: f64| {
        let total = AggregateClaims::compound(
            count.clone(),
            severity.mapped(|amount| (amount * sign).max(0)),
        )
        .by_panjer()?;
        let moments = Some([total.mean() * sign, total.variance()]);
        Ok::<_, Error>(Claims { moments, ..total.mapped(|amount| amount * sign) })
    };
    side(1.0)?.convolved(&side(-1.0)?)
}
