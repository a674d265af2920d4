//! The distribution of a large portfolio, by the fast Fourier transform.
//!
//! Lattice points are taken modulo the transform's length, which covers all but negligible tails.

use super::aggregate::Model;
use super::lattice::points_within;
use super::{AggregateClaims, Claims};
use crate::error::{Error, Result};
use realfft::RealFftPlanner;
use realfft::num_complex::Complex64;
use std::f64::consts::TAU;

/// A policy's logarithm is taken by series while its other outcomes have at most these odds against
/// its likeliest.
const LARGEST_ODDS: f64 = 0.8;

impl AggregateClaims {
    /// The distribution on a lattice, for a portfolio of any size. It is exact for the model, to
    /// about 10⁻¹⁵ in each probability.
    ///
    /// # Errors
    ///
    /// If the lattice has more than 4,194,304 points.
    pub fn by_fft(&self) -> Result<Claims> {
        let (span, (least, most)) = (self.span(), self.range());
        let (first, points) = ((least / span).floor() as i64, points_within(most - least, span)?);
        let length = points.next_power_of_two();
        let mut planner = RealFftPlanner::new();
        let failed = |cause: realfft::FftError| {
            Error::unsolved(format!("the Fourier transform failed: {cause}"))
        };
        let mut transform = |mut values: Vec<f64>| {
            let mut spectrum = vec![Complex64::default(); length / 2 + 1];
            planner
                .plan_fft_forward(length)
                .process(&mut values, &mut spectrum)
                .map(|()| spectrum)
                .map_err(failed)
        };
        let place = |index: i64| index.rem_euclid(length as i64) as usize;

        let (mut spectrum, offset) = match &self.0 {
            Model::Collective(count, severity) => {
                let mut values = vec![0.0; length];
                severity.on_lattice(span).for_each(|(index, p)| values[place(index)] += p.value());
                let spectrum = transform(values)?;
                (
                    spectrum
                        .iter()
                        .map(|z| count.generating(z / spectrum[0].re))
                        .collect::<Vec<_>>(),
                    0,
                )
            }
            Model::Individual(policies) => {
                let mut product =
                    Product { logarithm: vec![0.0; length], offset: 0, others: Vec::new() };
                policies.iter().for_each(|(claims, count)| product.multiply(claims, *count, span));
                let logarithm = transform(std::mem::take(&mut product.logarithm))?;
                // The generating function is 1 at frequency 0, which gives the series' constant
                // term.
                let mut spectrum: Vec<Complex64> =
                    logarithm.iter().map(|value| (value - logarithm[0]).exp()).collect();
                product.apply_others(&mut spectrum, length);
                (spectrum, product.offset)
            }
        };
        (spectrum[0].im, spectrum[length / 2].im) = (0.0, 0.0);
        let mut values = vec![0.0; length];
        RealFftPlanner::new()
            .plan_fft_inverse(length)
            .process(&mut spectrum, &mut values)
            .map_err(failed)?;
        // Rounding leaves noise of both signs where there is no probability; the negative shows its
        // size.
        let noise = -values.iter().copied().fold(0.0, f64::min);
        let probability = |index: i64| {
            Some(values[place(index - offset)]).filter(|p| *p > noise).unwrap_or(0.0)
                / length as f64
        };
        let probabilities: Vec<f64> = (first..first + points as i64).map(probability).collect();
        let claims = Claims::of_figures(
            first,
            span,
            &probabilities,
            self.origin("the fast Fourier transform"),
        );
        Ok(Claims { moments: Some([self.mean(), self.variance()]), ..claims })
    }
}

/// A product of policies' generating functions.
struct Product {
    /// The coefficients of its logarithm, apart from a constant.
    logarithm: Vec<f64>,
    /// The sum of the policies' likeliest amounts, from which the rest is measured.
    offset: i64,
    /// The policies whose series would be too long, with their counts.
    others: Vec<(Vec<(i64, f64)>, u32)>,
}

impl Product {
    /// ln(p + Σ q zʲ) = ln p + Σ (−1)ᵏ⁺¹ (Σ (q/p) zʲ)ᵏ / k, as De Pril used it.
    fn multiply(&mut self, claims: &Claims, count: u32, span: f64) {
        let points = claims.on_lattice(span).map(|(index, p)| (index, p.value()));
        let Some((mode, likeliest)) = points.clone().max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return;
        };
        let odds: Vec<(i64, f64)> = points
            .clone()
            .filter(|(index, _)| *index != mode)
            .map(|(j, q)| (j - mode, q / likeliest))
            .collect();
        let total_odds: f64 = odds.iter().map(|(_, odds)| odds).sum();
        if total_odds > LARGEST_ODDS || odds.len() > 6 {
            return self.others.push((points.collect(), count));
        }
        self.offset += mode * i64::from(count);
        let (mut power, mut next, mut size) = (odds.clone(), Vec::new(), total_odds);
        let mask = self.logarithm.len() as i64 - 1;
        for k in 1.. {
            let weight = f64::from(count) / f64::from(k) * if k % 2 == 1 { 1.0 } else { -1.0 };
            power
                .iter()
                .for_each(|(index, term)| self.logarithm[(index & mask) as usize] += weight * term);
            size *= total_odds;
            if size <= 1e-17 * total_odds {
                break;
            }
            next.clear();
            next.extend(
                odds.iter().flat_map(|(j, q)| {
                    power.iter().map(move |(index, term)| (index + j, term * q))
                }),
            );
            next.sort_by_key(|(index, _)| *index);
            next.dedup_by(|(index, term), (kept, sum)| {
                let is_repeat = index == kept;
                if is_repeat {
                    *sum += *term;
                }
                is_repeat
            });
            std::mem::swap(&mut power, &mut next);
        }
    }

    fn apply_others(&self, spectrum: &mut [Complex64], length: usize) {
        if self.others.is_empty() {
            return;
        }
        let roots: Vec<Complex64> =
            (0..length).map(|k| Complex64::cis(-TAU * k as f64 / length as f64)).collect();
        for (frequency, value) in (0..).zip(spectrum) {
            for (points, count) in &self.others {
                if value.norm_sqr() < 1e-44 {
                    *value = Complex64::default();
                    break;
                }
                let root = |index: i64| {
                    roots[(index.wrapping_mul(frequency) & (length as i64 - 1)) as usize]
                };
                *value *= points
                    .iter()
                    .map(|(index, p)| root(*index) * p)
                    .sum::<Complex64>()
                    .powu(*count);
            }
        }
    }
}
