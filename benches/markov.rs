//! Times the converged exercise 8.7 of Dickson, Hardy and Waters, and all eight of Ramsay's tables.

use lifesheet::prelude::*;
use std::hint::black_box;
use std::time::Instant;

/// The monthly premium, the continuous premium, and both reserves after ten years.
fn disability() -> Result<f64> {
    let sickness =
        |k: f64| Intensity::from_fn(move |x| k * (4e-4 + 3.5e-6 * (0.14 * x.value()).exp()));
    let death =
        |k: f64| Intensity::from_fn(move |x| k * (5e-4 + 7.6e-5 * (0.09 * x.value()).exp()));
    let model = MarkovModel::new(["healthy", "sick", "dead", "critical"])?
        .transition("healthy", "sick", sickness(1.0))?
        .transition("sick", "healthy", sickness(0.1))?
        .transition("healthy", "critical", sickness(0.05))?
        .transition("sick", "critical", sickness(0.05))?
        .transition("healthy", "dead", death(1.0))?
        .transition("sick", "dead", death(1.0))?
        .transition("critical", "dead", death(1.2))?;
    let life = model.start("healthy", 30)?.at_interest(Interest::effective(0.05)?);
    let benefits = insurance().term(35).at_death().while_in(["healthy", "sick"]) * 100_000
        + annuity_due().term(35).continuous().while_in("sick") * 75_000;
    let policy = life.price(&benefits, annuity_due().term(35).continuous().while_in("healthy"))?;
    black_box([policy.reserve("healthy", 10)?, policy.reserve("sick", 10)?]);
    Ok(life
        .price(&benefits, annuity_due().term(35).monthly().while_in("healthy") * 12)?
        .premium()
        .value())
}

/// The sum of the 1,640 entries.
fn ramsay() -> Result<f64> {
    let (stages, mut sum) = (["0", "1", "2", "3", "4"], 0.0);
    for b in (0..=40).map(|step| f64::from(step) / 200.0) {
        let deaths =
            [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| b.powf(1.0 - share) * 1.1f64.powf(share));
        let model = MarkovModel::staged([0.45, 0.86, 0.53, 0.30], deaths)?;
        for m in [Frequency::Continuous, 1.into()] {
            let cover = insurance().per_year(m).while_in(stages) * 1000;
            let premiums = annuity_due().per_year(m).while_in(stages);
            for (rate, stage) in
                [0.055, 0.07].into_iter().flat_map(|rate| stages.map(|stage| (rate, stage)))
            {
                let life = model.start(stage, 0)?.at_interest(Interest::effective(rate)?);
                sum +=
                    life.value(&cover)?.value() + life.price(&cover, &premiums)?.premium().value();
            }
        }
    }
    Ok(sum)
}

fn time(name: &str, target: u32, run: fn() -> Result<f64>) -> Result<()> {
    let mut times = Vec::new();
    for _ in 0..21 {
        let started = Instant::now();
        black_box(run()?);
        times.push(started.elapsed().as_secs_f64() * 1e3);
    }
    times.sort_by(f64::total_cmp);
    println!(
        "{name}: median {:.2} ms, best {:.2} ms, target {target} ms (result {:.4})",
        times[10],
        times[0],
        run()?
    );
    Ok(())
}

fn main() -> Result<()> {
    time("exercise 8.7, converged", 5, disability)?;
    time("Ramsay's tables", 200, ramsay)
}
