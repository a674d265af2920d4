//! Systems of ordinary differential equations, by the Dormand-Prince pair of orders 5 and 4.

use crate::error::{Error, Result};

/// An explicit method needs about one step for each unit of (fastest rate × time), so this is
/// where a stiff system is refused.
const MOST_STEPS: usize = 200_000;

const NODES: [f64; 6] = [0.2, 0.3, 0.8, 8.0 / 9.0, 1.0, 1.0];
/// The last row gives the solution of order 5.
const STAGES: [&[f64]; 6] = [
    &[0.2],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];
/// The weights of order 5 less those of order 4.
const ERROR: [f64; 7] = [
    71.0 / 57600.0,
    0.0,
    -71.0 / 16695.0,
    71.0 / 1920.0,
    -17253.0 / 339_200.0,
    22.0 / 525.0,
    -1.0 / 40.0,
];

/// A solver that remembers its step, so that one solution can be carried from stop to stop.
pub(crate) struct Ode {
    relative: f64,
    absolute: f64,
    step: f64,
    steps: usize,
    error: f64,
}

impl Ode {
    /// Each step keeps the error of each component y below `absolute + relative × |y|`.
    pub(crate) fn new(relative: f64, absolute: f64) -> Self {
        Self {
            relative,
            absolute: absolute.max(f64::MIN_POSITIVE),
            step: 0.25,
            steps: 0,
            error: 0.0,
        }
    }

    /// The sum over all steps so far of the largest estimated error of a component.
    pub(crate) fn error(&self) -> f64 {
        self.error
    }

    /// Carries `state` from one time to another, forwards or backwards. `slope(t, y, dy)` writes
    /// the derivative. It is called at both ends and should be smooth between them: stop at each
    /// jump.
    pub(crate) fn advance(
        &mut self,
        mut slope: impl FnMut(f64, &[f64], &mut [f64]) -> Result<()>,
        state: &mut [f64],
        from: f64,
        to: f64,
    ) -> Result<()> {
        let mut slopes: [Vec<f64>; 7] = std::array::from_fn(|_| vec![0.0; state.len()]);
        let (mut time, mut trial) = (from, state.to_vec());
        if from != to {
            slope(from, state, &mut slopes[0])?;
        }
        while time != to {
            let is_last = (to - time).abs() <= 1.01 * self.step;
            let next = if is_last { to } else { time + self.step.copysign(to - time) };
            let step = next - time;
            self.steps += 1;
            if self.steps > MOST_STEPS || step == 0.0 {
                return Err(Error::unsolved(format!(
                    "the differential equation is too stiff, or has no finite solution, near time \
                     {time}"
                )));
            }
            let combined = |weights: &[f64], slopes: &[Vec<f64>], index: usize| {
                step * weights
                    .iter()
                    .zip(slopes)
                    .map(|(weight, slope)| weight * slope[index])
                    .sum::<f64>()
            };
            for (stage, (weights, node)) in STAGES.iter().zip(NODES).enumerate() {
                for (index, value) in trial.iter_mut().enumerate() {
                    *value = state[index] + combined(weights, &slopes, index);
                }
                slope(
                    if node == 1.0 { next } else { time + node * step },
                    &trial,
                    &mut slopes[stage + 1],
                )?;
            }
            let (mut excess, mut largest) = (0f64, 0f64);
            for (index, (old, new)) in state.iter().zip(&trial).enumerate() {
                let error = combined(&ERROR, &slopes, index).abs();
                let allowed = self.absolute + self.relative * old.abs().max(new.abs());
                let is_number = error.is_finite() && new.is_finite();
                excess = excess.max(if is_number { error / allowed } else { f64::INFINITY });
                largest = largest.max(error);
            }
            let proposed = step.abs() * (0.9 * excess.powf(-0.2)).clamp(0.1, 5.0);
            // A step that was cut short to land on the end says little about the next one.
            self.step = if is_last && excess <= 1.0 { proposed.max(self.step) } else { proposed };
            if excess <= 1.0 {
                state.copy_from_slice(&trial);
                slopes.swap(0, 6);
                self.error += largest;
                time = next;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circle_is_followed_both_ways_and_a_pole_is_refused() -> Result<()> {
        let turn = |_, y: &[f64], dy: &mut [f64]| {
            dy.copy_from_slice(&[y[1], -y[0]]);
            Ok(())
        };
        let (mut ode, mut state) = (Ode::new(1e-12, 1e-12), [0.0, 1.0]);
        ode.advance(turn, &mut state, 0.0, 10.0)?;
        assert!((state[0] - 10f64.sin()).abs() < ode.error().min(1e-10));
        ode.advance(turn, &mut state, 10.0, 0.0)?;
        assert!(state[0].abs() < 1e-10);
        let square = |_, y: &[f64], dy: &mut [f64]| {
            dy[0] = y[0] * y[0];
            Ok(())
        };
        assert!(Ode::new(1e-10, 1e-10).advance(square, &mut [1.0], 0.0, 2.0).is_err());
        Ok(())
    }
}
