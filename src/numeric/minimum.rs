//! The minimum of a smooth function of a few variables, by Newton's method with Marquardt's
//! damping.

use crate::error::{Error, Result};
use nalgebra::{DMatrix, DVector};

const MOST_STEPS: usize = 2000;
/// Differences are taken over a step that changes the function by about this part of its size.
const PROBED_CHANGE: f64 = 1e-6;

/// A point, and for each variable a step fit for differences there.
type Found = (Vec<f64>, Vec<f64>);

/// A local minimum near `start`. Where `f` fails or is not finite, it counts as too high. A
/// variable that may not be negative can end at exactly 0.
pub(crate) fn minimum(f: impl Fn(&[f64]) -> Result<f64>, start: &[f64]) -> Result<Found> {
    f(start)?;
    let height = |x: &[f64]| f(x).ok().filter(|y| y.is_finite()).unwrap_or(f64::INFINITY);
    let with = |x: &[f64], i: usize, value: f64| [&x[..i], &[value], &x[i + 1..]].concat();
    let direct = search(&f, start);
    let has_shrunk =
        |(x, _): &Found| x.iter().zip(start).any(|(x, start)| x.abs() < 1e-3 * start.abs());
    if direct.as_ref().is_ok_and(|found| !has_shrunk(found)) {
        return direct;
    }
    // Near a limit of 0 there is no room for differences, and the search sticks. A square root has
    // no limit.
    let is_limited = |i: usize| start[i] >= 0.0 && height(&with(start, i, -1e-9)).is_infinite();
    let limited: Vec<bool> = (0..start.len()).map(is_limited).collect();
    if !limited.contains(&true) {
        return direct;
    }
    let on_limited = |x: &[f64], map: fn(f64) -> f64| -> Vec<f64> {
        x.iter()
            .zip(&limited)
            .map(|(x, is_limited)| if *is_limited { map(*x) } else { *x })
            .collect()
    };
    let first_roots = on_limited(start, |x| if x == 0.0 { 1e-2 } else { x.sqrt() });
    let Ok((roots, root_steps)) =
        search(|roots| f(&on_limited(roots, |root| root * root)), &first_roots)
    else {
        return direct;
    };
    let (mut x, mut steps) = (on_limited(&roots, |root| root * root), root_steps);
    for i in (0..x.len()).filter(|i| limited[*i]) {
        let least = height(&x);
        (x[i], steps[i]) = if height(&with(&x, i, 0.0)) <= least + 1e-13 * least.abs() {
            (0.0, steps[i].powi(2))
        } else {
            (x[i], (2.0 * roots[i].abs() * steps[i]).min(x[i] / 2.0))
        };
    }
    match direct {
        Ok(found) if height(&found.0) < height(&x) => Ok(found),
        _ => Ok((x, steps)),
    }
}

fn search(f: impl Fn(&[f64]) -> Result<f64>, start: &[f64]) -> Result<Found> {
    let (mut x, mut value) = (DVector::from_column_slice(start), f(start)?);
    let mut f =
        |x: &DVector<f64>| f(x.as_slice()).ok().filter(|y| y.is_finite()).unwrap_or(f64::INFINITY);
    let mut steps = x.map(|x| 1e-4 * if x == 0.0 { 1.0 } else { x.abs() });
    let (mut damping, first) = (1e-3, value.abs());
    for _ in 0..MOST_STEPS {
        let size = value.abs().max(1e-16 * first).max(f64::MIN_POSITIVE);
        let Some((gradient, hessian)) = derivatives(&mut f, &x, value, &mut steps, size) else {
            break;
        };
        let scale = hessian.diagonal().map(|h| h.abs().max(1e-12 * size));
        let step_at = |brakes: &DVector<f64>| {
            let braked = &hessian + DMatrix::from_diagonal(&scale.component_mul(brakes));
            braked.cholesky().map(|factor| -factor.solve(&gradient))
        };
        let mut held = DVector::zeros(x.len());
        // The gain that is left is lost in rounding, but the gradient still points the way.
        let newton = step_at(&held)
            .map(|step| (-gradient.dot(&step) / size, &x + step.component_mul(&steps)));
        let within = |gain: f64| {
            newton.as_ref().filter(|(left, _)| *left <= gain).map(|(_, x)| x.as_slice().to_vec())
        };
        if let Some(best) = within(1e-13) {
            return Ok((best, steps.as_slice().to_vec()));
        }
        let better = loop {
            let trial =
                step_at(&held.add_scalar(damping)).map(|step| &x + step.component_mul(&steps));
            let y = trial.as_ref().map_or(f64::INFINITY, &mut f);
            // Most limits are at 0. Braking only what crosses it lets the other variables go on.
            let crosses = |i: &usize| {
                y.is_infinite()
                    && held[*i] < 1e12
                    && trial.as_ref().is_some_and(|to| to[*i] * x[*i] < 0.0)
            };
            match (0..x.len()).find(crosses) {
                _ if y < value => break trial.map(|trial| (y, trial)),
                Some(i) => held[i] = f64::max(10.0 * held[i], damping),
                None if damping < 1e12 => damping *= 4.0,
                None => break None,
            }
        };
        match better {
            // A noisy function stops improving sooner.
            None if let Some(best) = within(1e-9) => return Ok((best, steps.as_slice().to_vec())),
            Some(better) => ((value, x), damping) = (better, (damping / 8.0).max(1e-14)),
            None if hessian.diagonal().min() >= 0.0
                && (value.abs() <= 1e-20 * first || gradient.norm() <= 1e-9 * size) =>
            {
                return Ok((x.as_slice().to_vec(), steps.as_slice().to_vec()));
            }
            None => break,
        }
    }
    Err(Error::unsolved(format!(
        "no minimum was found; the search stopped at {:?}. There may be none, or it may lie on a \
         limit or a corner",
        x.as_slice()
    )))
}

/// The gradient and the Hessian, in units of `steps`, which are first fitted to the curvature.
fn derivatives(
    f: &mut impl FnMut(&DVector<f64>) -> f64,
    x: &DVector<f64>,
    value: f64,
    steps: &mut DVector<f64>,
    size: f64,
) -> Option<(DVector<f64>, DMatrix<f64>)> {
    let n = x.len();
    let mut at = |moves: &[(usize, f64)]| {
        let mut moved = x.clone();
        moves.iter().for_each(|(i, by)| moved[*i] += by);
        f(&moved)
    };
    let (mut gradient, mut hessian) = (DVector::zeros(n), DMatrix::zeros(n, n));
    for i in 0..n {
        let (least, most) =
            (1e-9 * x[i].abs(), 1e-2 * if x[i] == 0.0 { 1.0 } else { x[i].abs().max(steps[i]) });
        for _ in 0..8 {
            let bend = (at(&[(i, steps[i])]) + at(&[(i, -steps[i])]) - 2.0 * value).abs();
            let factor = (PROBED_CHANGE * size / bend).sqrt().clamp(1e-2, 1e2);
            steps[i] = (steps[i] * factor).min(most.max(steps[i])).max(least);
            if (0.3..3.0).contains(&factor) {
                break;
            }
        }
        let [far_down, down, up, far_up] = [-2.0, -1.0, 1.0, 2.0].map(|k| at(&[(i, k * steps[i])]));
        gradient[i] = (8.0 * (up - down) - (far_up - far_down)) / 12.0;
        hessian[(i, i)] = up + down - 2.0 * value;
        for j in 0..i {
            let mut corner = |a: f64, b: f64| a * b * at(&[(i, a * steps[i]), (j, b * steps[j])]);
            hessian[(i, j)] =
                (corner(1.0, 1.0) + corner(1.0, -1.0) + corner(-1.0, 1.0) + corner(-1.0, -1.0))
                    / 4.0;
            hessian[(j, i)] = hessian[(i, j)];
        }
    }
    gradient
        .iter()
        .chain(&hessian)
        .all(|entry: &f64| entry.is_finite())
        .then_some((gradient, hessian))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curved_valley_is_followed_and_a_slope_without_end_refused() {
        for floor in [0.0, 5.0] {
            let valley =
                |p: &[f64]| Ok(floor + (1.0 - p[0]).powi(2) + 100.0 * (p[1] - p[0] * p[0]).powi(2));
            let (best, _) = minimum(valley, &[-1.2, 1.0]).unwrap();
            assert!(best.iter().all(|x| (x - 1.0).abs() < 1e-8), "{best:?}");
        }
        assert!(minimum(|p| Ok(p[0]), &[1.0]).is_err());
        assert!(minimum(|p| Ok(-p[0] * p[0]), &[0.0]).is_err());
    }
}
