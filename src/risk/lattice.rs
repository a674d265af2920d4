//! Moving claims onto the multiples of a span.

use super::Claims;
use super::claims::is_same;
use crate::error::{Error, Result, ensure};
use crate::quantity::{Quantity, number};

/// About 130 MB as a distribution.
pub(super) const MOST_POINTS: usize = 1 << 22;

impl Claims {
    /// Shares each amount's probability between the multiples of the span on either side, so that
    /// the mean is kept.
    ///
    /// # Errors
    ///
    /// If the span is not a finite number above 0, or depends on a given.
    pub fn dispersed(&self, span: impl Into<Quantity>) -> Result<Self> {
        let span = check_span(span.into())?;
        let mut points = Vec::with_capacity(2 * self.points.len());
        for (amount, probability) in self.points.iter() {
            let steps = amount.value() / span;
            let below = if is_same(steps, steps.round()) { steps.round() } else { steps.floor() };
            let upper =
                if is_same(steps, below) { 0.into() } else { probability * (steps - below) };
            points.push((
                (below * span).into(),
                (probability - &upper).shaped_by(amount).shaped_by(&span.into()),
            ));
            points.push((((below + 1.0) * span).into(), upper));
        }
        Ok(self.moved(points))
    }

    /// Moves each amount to the nearest multiple of the span other than 0, and changes its
    /// probability so that the mean is kept.
    ///
    /// # Errors
    ///
    /// If the span is not a finite number above 0 or depends on a given, or the changed
    /// probabilities add up to more than 1.
    pub fn rounded(&self, span: impl Into<Quantity>) -> Result<Self> {
        let span = check_span(span.into())?;
        let claims = self.points.iter().filter(|(amount, _)| amount.value() != 0.0).map(
            |(amount, probability)| {
                let nearest =
                    (amount.value().abs() / span).round().max(1.0).copysign(amount.value()) * span;
                (nearest, (probability * (amount.value() / nearest)).shaped_by(amount))
            },
        );
        let rounded = Self::new(claims).map_err(|error| {
            Error::invalid(format!("after rounding to {span}, {error}; disperse instead"))
        })?;
        Ok(self.moved(rounded.points.to_vec()))
    }

    fn moved(&self, points: Vec<(Quantity, Quantity)>) -> Self {
        Self { origin: self.origin.clone(), ..Self::of_points(points) }
    }

    /// Each point's multiple of the span, with its probability.
    pub(super) fn on_lattice(&self, span: f64) -> impl Iterator<Item = (i64, &Quantity)> + Clone {
        self.points
            .iter()
            .map(move |(amount, probability)| ((amount.value() / span).round() as i64, probability))
    }
}

fn check_span(span: Quantity) -> Result<f64> {
    ensure!(
        span.value() > 0.0 && span.value().is_finite(),
        "the span is {}; it must be above 0",
        span.value()
    );
    ensure!(
        span.is_constant(),
        "the span decides the rows of the distribution, so it must be a plain number"
    );
    Ok(span.value())
}

/// The largest span of which every amount is a multiple, or a tiny one if they have none in common.
pub(super) fn common_span<'a>(all: impl Iterator<Item = &'a Claims>) -> f64 {
    let amounts =
        all.flat_map(|claims| claims.points.iter().map(|(amount, _)| amount.value().abs()));
    let span = amounts.fold(0f64, |span, amount| {
        let (mut a, mut b, noise) = (amount, span, 1e-11 * amount.max(span));
        while b > noise {
            (a, b) = (b, (a - (a / b).round() * b).abs());
        }
        // Euclid's remainders gather rounding errors, which a division of the amount sheds.
        if a == span || amount == 0.0 { a } else { amount / (amount / a).round() }
    });
    if span > 0.0 { span } else { 1.0 }
}

/// The number of lattice points over a width, refused before any is allocated if there are too
/// many.
pub(super) fn points_within(width: f64, span: f64) -> Result<usize> {
    let points = (width / span).ceil() + 2.0;
    if points <= MOST_POINTS as f64 {
        return Ok(points as usize);
    }
    let least = 2.0 * width / MOST_POINTS as f64;
    let fitting = [1.0, 2.0, 5.0, 10.0]
        .map(|digit| digit * 10f64.powf(least.log10().floor()))
        .into_iter()
        .find(|span| *span >= least);
    Err(Error::invalid(format!(
        "the lattice of these claims has more than {} points; disperse or round them to a span of \
         {} or more",
        number::general(MOST_POINTS as f64),
        number::general(fitting.unwrap_or(least))
    )))
}
