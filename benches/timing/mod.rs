//! How the benchmarks that run beside a peer are timed.

use lifesheet::Result;
use std::hint::black_box;
use std::time::Instant;

/// The seconds of the best round, and its result. Rounds go on for long enough to outlast a slow
/// spell of the machine.
pub fn best_round(work: impl Fn() -> Result<f64>) -> Result<(f64, f64)> {
    let (mut best, mut result) = (f64::INFINITY, 0.0);
    let first = Instant::now();
    while first.elapsed().as_secs() < 3 {
        let started = Instant::now();
        result = black_box(work()?);
        best = best.min(started.elapsed().as_secs_f64());
    }
    Ok((best, result))
}
