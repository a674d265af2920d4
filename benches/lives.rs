//! Times an annuity that is paid while at least k of 50 lives are alive, for the slowest k.

use lifesheet::prelude::*;
use std::hint::black_box;
use std::time::Instant;

/// The best of some rounds in milliseconds, from the ages to the value.
fn time(lives: u32, k: usize) -> Result<f64> {
    let (table, interest) = (LifeTable::sult(), Interest::effective(0.05)?);
    let mut best = f64::INFINITY;
    for _ in 0..10 {
        let started = Instant::now();
        let life = |number: u32| Ok((number.to_string(), table.lifetime(20 + number % 50)?));
        let group = Lives::new((0..lives).map(life).collect::<Result<Vec<_>>>()?)?;
        black_box(group.at_interest(&interest).value(annuity_due().on(Status::at_least(k)))?);
        best = best.min(started.elapsed().as_secs_f64() * 1e3);
    }
    Ok(best)
}

fn main() -> Result<()> {
    let slowest =
        (1..=50).map(|k| time(50, k)).collect::<Result<Vec<_>>>()?.into_iter().fold(0.0, f64::max);
    println!("k of 50 lives, slowest k: {slowest:.2} ms (target: under 10 ms)");
    for lives in [25, 50, 100, 200] {
        println!("half of {lives} lives: {:.2} ms", time(lives, lives as usize / 2)?);
    }
    Ok(())
}
