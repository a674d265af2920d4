//! The time to price a policy and give its reserves and variance, and how it grows with the term.

use lifesheet::prelude::*;
use std::hint::black_box;
use std::time::Instant;

const TARGET_MICROSECONDS: f64 = 50.0;

/// The best of many short batches, which other work on the machine disturbs least.
fn microseconds(work: impl Fn() -> Result<f64>) -> Result<f64> {
    let mut best = f64::INFINITY;
    for _ in 0..100 {
        let start = Instant::now();
        for _ in 0..10 {
            black_box(work()?);
        }
        best = best.min(start.elapsed().as_secs_f64() * 1e5);
    }
    Ok(best)
}

fn main() -> Result<()> {
    let basis = Basis::new(LifeTable::sult(), Interest::effective(0.05)?);
    let whole = microseconds(|| {
        let policy = basis.life(black_box(30))?.price(endowment(40) * 100_000)?;
        black_box(policy.reserves()?);
        Ok(policy.net_premium().value() + policy.loss()?.variance()?.value())
    })?;
    println!(
        "40-year endowment with premium, reserves and variance: {whole:.1} µs (target {TARGET_MICROSECONDS})"
    );

    for (name, growth) in [("level", None), ("growing", Some(0.02))] {
        let time = |years: u32| {
            let benefits = growth.into_iter().fold(endowment(years), Contract::growing);
            let policy = basis.life(20)?.price(benefits)?;
            microseconds(|| Ok(policy.reserves()?.rows() as f64))
        };
        let (short, long) = (time(20)?, time(80)?);
        println!(
            "reserves of a {name} policy: {short:.1} µs for 20 years, {long:.1} µs for 80 (linear is 4 times)"
        );
    }
    Ok(())
}
