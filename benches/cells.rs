//! A chain of 10,000 formula cells, recalculated from its start.

use lifesheet::cells::{Files, Sheet};
use std::time::Instant;

fn main() -> lifesheet::Result<()> {
    let mut sheet = Sheet::new(Files::none());
    sheet.enter("c0 = 1");
    sheet.enter_all((1..=10_000).map(|n| format!("c{n} = c{} * (1 + interest / 365) + 1", n - 1)));
    let time = |start| {
        let started = Instant::now();
        sheet.enter(&format!("c0 = {start}"));
        started.elapsed()
    };
    let mut times: Vec<_> = (2..23).map(time).collect();
    times.sort();
    println!(
        "10,000 cells: median {:.2?} (target 100 ms); {}",
        times[10],
        sheet.get("c10000")?.quantity()?
    );
    Ok(())
}
