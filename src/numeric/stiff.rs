//! Stiff differential equations, by the implicit Radau IIA rule of order 5 with step doubling.

use super::Ode;
use crate::error::{Error, Result};
use nalgebra::{DMatrix, DVector};

const RELATIVE: f64 = 1e-11;
const MOST_STEPS: usize = 20_000;
/// Above this product of the fastest rate and the time, implicit steps are the cheaper ones.
const STIFF: f64 = 500.0;

const ROOT_6: f64 = 2.449_489_742_783_178;
const NODES: [f64; 3] = [(4.0 - ROOT_6) / 10.0, (4.0 + ROOT_6) / 10.0, 1.0];
const STAGES: [[f64; 3]; 3] = [
    [
        (88.0 - 7.0 * ROOT_6) / 360.0,
        (296.0 - 169.0 * ROOT_6) / 1800.0,
        (-2.0 + 3.0 * ROOT_6) / 225.0,
    ],
    [
        (296.0 + 169.0 * ROOT_6) / 1800.0,
        (88.0 + 7.0 * ROOT_6) / 360.0,
        (-2.0 - 3.0 * ROOT_6) / 225.0,
    ],
    [(16.0 - ROOT_6) / 36.0, (16.0 + ROOT_6) / 36.0, 1.0 / 9.0],
];

type Slope<'a> = &'a mut dyn FnMut(f64, &[f64], &mut [f64]) -> Result<()>;

/// Takes explicit steps where they will do, and implicit ones elsewhere.
pub(crate) struct Solver {
    explicit: Ode,
    has_given_up: bool,
    absolute: f64,
    steps: usize,
    error: f64,
}

impl Solver {
    /// For a solution whose components are of about this size.
    pub(crate) fn new(size: f64) -> Self {
        let absolute = (1e-14 * size).max(f64::MIN_POSITIVE);
        Self {
            explicit: Ode::new(RELATIVE, absolute),
            has_given_up: false,
            absolute,
            steps: 0,
            error: 0.0,
        }
    }

    /// The sum of the estimated errors of all steps so far.
    pub(crate) fn error(&self) -> f64 {
        self.explicit.error() + self.error
    }

    /// As [`Ode::advance`]. `fastest` is the largest rate of decay between the two times.
    pub(crate) fn advance(
        &mut self,
        slope: Slope,
        state: &mut [f64],
        (from, to): (f64, f64),
        fastest: f64,
    ) -> Result<()> {
        if !self.has_given_up && fastest * (to - from).abs() < STIFF {
            let start = state.to_vec();
            match self.explicit.advance(&mut *slope, state, from, to) {
                Err(error) if error.kind() == crate::error::ErrorKind::Unsolved => {
                    self.has_given_up = true
                }
                outcome => return outcome,
            }
            state.copy_from_slice(&start);
        }
        // Time runs from 0 here, so that the first steps can be as short as a fast decay needs.
        let slope = &mut |elapsed: f64, y: &[f64], dy: &mut [f64]| slope(from + elapsed, y, dy);
        let (span, mut elapsed, mut step) = (to - from, 0.0, to - from);
        while elapsed != span {
            let next =
                if (span - elapsed).abs() <= 1.01 * step.abs() { span } else { elapsed + step };
            step = next - elapsed;
            self.steps += 1;
            if self.steps > MOST_STEPS || step == 0.0 {
                let time = from + elapsed;
                return Err(Error::unsolved(format!(
                    "the equations are too stiff to solve to full accuracy near time {time:.4}"
                )));
            }
            let whole = self.radau(slope, state, elapsed, step)?;
            let half = self.radau(slope, state, elapsed, step / 2.0)?;
            let halves = self.radau(slope, &half, elapsed + step / 2.0, step / 2.0)?;
            let (mut excess, mut largest) = (0f64, 0f64);
            for ((old, rough), fine) in state.iter().zip(&whole).zip(&halves) {
                let error =
                    if (rough - fine).is_finite() { (rough - fine).abs() } else { f64::INFINITY };
                excess = excess.max(error / self.allowed(old.abs().max(fine.abs().min(f64::MAX))));
                largest = largest.max(error);
            }
            if excess <= 1.0 {
                state.copy_from_slice(&halves);
                self.error += largest;
                elapsed = next;
            }
            step *= (0.9 * excess.powf(-1.0 / 6.0)).clamp(0.05, 8.0);
        }
        Ok(())
    }

    fn allowed(&self, size: f64) -> f64 {
        100.0 * self.absolute + 10.0 * RELATIVE * size
    }

    /// One step, by Newton's method on the three stages. It is NaN if that does not converge.
    fn radau(&self, slope: Slope, start: &[f64], time: f64, step: f64) -> Result<Vec<f64>> {
        let n = start.len();
        let mut stages = start.repeat(3);
        let (mut slopes, mut moved) = (vec![0.0; 3 * n], vec![0.0; n]);
        let mut matrix = DMatrix::<f64>::identity(3 * n, 3 * n);
        for (stage, node) in NODES.into_iter().enumerate() {
            let (time, base) = (time + node * step, &mut slopes[..n]);
            slope(time, start, base)?;
            for column in 0..n {
                // The equations are linear or nearly so, and a long difference loses fewest digits.
                let (mut point, shift) =
                    (start.to_vec(), 1e-2 * start[column].abs() + 1e10 * self.absolute);
                point[column] += shift;
                slope(time, &point, &mut moved)?;
                for row in 0..3 * n {
                    let derivative = (moved[row % n] - base[row % n]) / shift;
                    matrix[(row, stage * n + column)] -= step * STAGES[row / n][stage] * derivative;
                }
            }
        }
        let factors = matrix.lu();
        for _ in 0..8 {
            for (stage, node) in NODES.into_iter().enumerate() {
                let part = stage * n..(stage + 1) * n;
                slope(time + node * step, &stages[part.clone()], &mut slopes[part])?;
            }
            let residual = DVector::from_fn(3 * n, |row, _| {
                let gain: f64 =
                    (0..3).map(|stage| STAGES[row / n][stage] * slopes[stage * n + row % n]).sum();
                start[row % n] + step * gain - stages[row]
            });
            let Some(change) = factors.solve(&residual) else { break };
            let mut has_converged = true;
            for (value, change) in stages.iter_mut().zip(change.as_slice()) {
                *value += change;
                has_converged &= change.abs() <= self.allowed(value.abs());
            }
            if has_converged {
                return Ok(stages.split_off(2 * n));
            }
        }
        Ok(vec![f64::NAN; n])
    }
}
