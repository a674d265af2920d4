//! Seeded draws of a present value, and the covariance of two.

use super::realisation::{Piece, Realisation};
use super::{Life, PresentValue};
use crate::contract::Contract;
use crate::error::{Result, ensure};
use crate::quantity::{Format, Label, Quantity, Schedule, Symbol};

const MOST_DRAWS: usize = 1_000_000;
/// The cause of a death is drawn from the exits within this time of it.
const NEAR: f64 = 1e-6;

impl PresentValue {
    /// Draws times of death and gives each `draw`'s `lifetime` and `present value`. The same seed
    /// gives the same draws.
    ///
    /// # Errors
    ///
    /// If the number of draws is not from 1 to 1,000,000, a life that is drawn never dies or has no
    /// finite present value, or as [`mean`](Self::mean).
    pub fn simulate(&self, draws: usize, seed: u64) -> Result<Schedule> {
        ensure!(
            (1..=MOST_DRAWS).contains(&draws),
            "the number of draws is {draws}; it must be from 1 to {MOST_DRAWS}"
        );
        let (life, now) = (&self.0.life, self.0.now.value());
        let realisation = Realisation::<f64>::new(life, &self.0.contract, now, 1)?;
        let sources = Quantity::figure(0.0, "simulation", realisation.sources(&self.0.now));
        let drawn =
            |value: f64| Quantity::figure(value, "simulation", vec![sources.clone()]).finite();
        let (mut random, alive) = (fastrand::Rng::with_seed(seed), life.survival(&now));
        let (mut lifetimes, mut values) = (Vec::new(), Vec::new());
        for _ in 0..draws {
            let death = life.time_at_survival(alive * (1.0 - random.f64()))?.max(now);
            // Those who die at the very start of a piece are in it, though the search stops a
            // rounding error short.
            let place = realisation.pieces.partition_point(|piece| piece.to <= death + 1e-11);
            lifetimes.push(drawn(death - now)?);
            values.push(drawn(
                realisation.at(realisation.draw_cause(place, death, &mut random), death),
            )?);
        }
        let schedule = Schedule::new("Simulated present values").column("draw", 1..=draws);
        Ok(schedule
            .column_as("lifetime", Format::Decimals(3), lifetimes)
            .column("present value", values))
    }
}

impl Realisation<'_, f64> {
    /// One of the pieces that hold this time of death, which start at `first`, by the chance of its
    /// cause.
    fn draw_cause(&self, first: usize, death: f64, random: &mut fastrand::Rng) -> &Piece<f64> {
        let (from, to) = (self.pieces[first].from, self.pieces[first].to);
        let rivals = &self.pieces[first..self.pieces.partition_point(|piece| piece.from <= from)];
        if let [only] = rivals {
            return only;
        }
        let chance =
            |piece| self.probability::<f64>(piece, from.max(death - NEAR), to.min(death + NEAR));
        let mut left = random.f64() * rivals.iter().map(chance).sum::<f64>();
        let is_drawn = |piece: &&Piece<f64>| {
            left -= self.probability::<f64>(piece, from.max(death - NEAR), to.min(death + NEAR));
            left < 0.0
        };
        rivals.iter().find(is_drawn).unwrap_or(&rivals[0])
    }
}

impl Life {
    /// The covariance of the present values of two contracts on this life.
    ///
    /// # Errors
    ///
    /// If either contract is inconsistent or has no finite variance, as for
    /// [`PresentValue::variance`].
    pub fn covariance(
        &self,
        one: impl Into<Contract>,
        other: impl Into<Contract>,
    ) -> Result<Quantity> {
        let (one, other) = (one.into(), other.into());
        let variance = |contract: Contract| self.present_value(contract)?.variance();
        // Brought to one size first, so that neither is lost in the other's variance.
        let ratio = (variance(one.clone())? / variance(other.clone())?).value().sqrt();
        let scale = if ratio.is_normal() { 10f64.powf(ratio.log10().round()) } else { 1.0 };
        let covariance =
            (variance(&one + &other * scale)? - variance(&one - &other * scale)?) / (4.0 * scale);
        let symbol = Symbol::spelled("Cov(Z_1, Z_2)", r"\mathrm{Cov}(Z_1, Z_2)");
        Ok(covariance.labelled(Label::new(symbol, "covariance of the present values")))
    }
}
