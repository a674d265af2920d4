//! Between the dependent rates of one year of age and the single-decrement ones.

use crate::error::{Error, Result, ensure};
use crate::quantity::{Quantity, Real, function};
use serde::{Deserialize, Serialize};

const MOST_ITERATIONS: usize = 1_000_000;

/// How the exits of a year of age are spread over it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ExitsWithinYear {
    /// Evenly for each cause, while all act.
    #[default]
    Uniform,
    /// At a constant force for each cause.
    ConstantForce,
    /// Evenly for each cause, if it acted alone.
    UniformInSingleTables,
}

impl ExitsWithinYear {
    pub(super) fn dependent(self, single: &[Quantity], age: u32) -> Result<Vec<Quantity>> {
        if self == Self::UniformInSingleTables {
            return Ok((0..single.len())
                .map(|cause| &single[cause] * exposure(single, cause))
                .collect());
        }
        // Under both other assumptions each cause keeps its share of the force all year.
        let certain = single.iter().filter(|rate| rate.value() == 1.0).count();
        ensure!(
            certain <= 1,
            "{certain} single-decrement rates at age {age} are 1, so the exits cannot be divided \
             among the causes"
        );
        if certain == 1 {
            return Ok(single.iter().map(|rate| rate.is_equal_to(1).shaped_by(rate)).collect());
        }
        let forces: Vec<Quantity> = single
            .iter()
            .map(|rate| -<Quantity as Real>::call(&function::LN_1P, [&-rate]))
            .collect();
        let mean_survival = (-forces.iter().sum::<Quantity>()).exp_relative();
        Ok(forces.iter().map(|force| force * &mean_survival).collect())
    }

    /// `total` is the sum of the dependent rates.
    pub(super) fn single(
        self,
        dependent: &[Quantity],
        total: &Quantity,
        age: u32,
    ) -> Result<Vec<Quantity>> {
        if self != Self::UniformInSingleTables {
            let single =
                |rate: &Quantity| rate.is_equal_to(0).choose(0, 1 - (1 - total).pow(rate / total));
            return Ok(dependent.iter().map(single).collect());
        }
        let wanted: Vec<f64> = dependent.iter().map(Quantity::value).collect();
        let largest = wanted.iter().copied().fold(0.0, f64::max);
        let mut single = wanted.clone();
        // Each round raises every rate towards the solution. If nobody stays, the largest is 1.
        for _ in 0..MOST_ITERATIONS {
            let next = |cause: usize| {
                if total.value() == 1.0 && wanted[cause] == largest {
                    1.0
                } else {
                    f64::min(wanted[cause] / exposure(&single, cause), 1.0)
                }
            };
            let next: Vec<f64> = (0..wanted.len()).map(next).collect();
            if next
                .iter()
                .zip(&single)
                .all(|(next, last)| (next - last).abs() <= 4.0 * f64::EPSILON * next)
            {
                let how = "solving for the single-decrement rates";
                return Ok(next
                    .into_iter()
                    .map(|rate| Quantity::figure(rate, how, dependent.to_vec()))
                    .collect());
            }
            single = next;
        }
        Err(Error::unsolved(format!("the single-decrement rates at age {age} do not converge")))
    }
}

/// ∫ Π (1 − t q) dt over the year, for the causes other than one.
fn exposure<R: Real>(single: &[R], cause: usize) -> R {
    let mut powers = vec![R::from(1.0)];
    for (_, rate) in single.iter().enumerate().filter(|(other, _)| *other != cause) {
        powers.push(R::from(0.0));
        for power in (1..powers.len()).rev() {
            powers[power] = powers[power].clone() - powers[power - 1].clone() * rate;
        }
    }
    powers
        .into_iter()
        .zip(1..)
        .fold(R::from(0.0), |sum, (term, power)| sum + term / f64::from(power))
}
