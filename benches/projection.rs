//! Projects BasicTerm_M by both paths, loading excluded, and prints each one's seconds and result.
//! `benches/projection.py` runs this beside its peer.

#[allow(dead_code)]
#[path = "../examples/basic_term.rs"]
mod basic_term;
mod timing;

use lifesheet::prelude::*;
use std::hint::black_box;

fn main() -> Result<()> {
    let Some(folder) = std::env::args_os().skip(1).find(|argument| argument != "--bench") else {
        eprintln!(
            "not run: it needs BasicTerm_M's workbooks, as in `cargo bench --bench projection -- DIR`"
        );
        return Ok(());
    };
    let (shared, policies) = basic_term::load(folder.as_ref())?;
    for (name, projection) in [("separate", shared.clone().separately()), ("shared", shared)] {
        let (best, result) = timing::best_round(|| {
            Ok(black_box(projection.run(black_box(&policies))?).total().net())
        })?;
        println!("{name} {best:e} {result}");
    }
    Ok(())
}
