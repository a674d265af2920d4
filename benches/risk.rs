//! The claim distribution of 100,000 policies, and the exposure of 1,000,000 records.

use lifesheet::contract::PolicyRecord;
use lifesheet::prelude::*;
use std::time::Instant;

fn main() -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut policy = || {
        let plan = [Plan::Term, Plan::Endowment, Plan::WholeLife][random.usize(..3)];
        let mut record =
            PolicyRecord::new(plan, random.u32(20..65).into(), (1000 * random.u32(10..500)).into());
        (record.term, record.duration) = (Some(25.0), random.u32(..25).into());
        record
    };
    let records: Vec<PolicyRecord> = (0..100_000).map(|_| policy()).collect();
    let basis = Basis::new(LifeTable::sult(), Interest::effective(0.04)?);
    let started = Instant::now();
    let total = AggregateClaims::at_risk(&basis, &records)?.dispersed(1000.0)?.by_fft()?;
    let percentile = total.percentile(0.995)?;
    println!(
        "claims of 100,000 policies, from their records: {:.2?} (target 1 s); {percentile}",
        started.elapsed()
    );

    let study = Study::simulated(LifeTable::sult(), 1_000_000, 20..90, 10.0, 1)?;
    let started = Instant::now();
    let at_seventy = study.experience("death")?.at(70)?.q();
    println!(
        "exposure of 1,000,000 records: {:.2?} (target 1 s); at 70, {at_seventy}",
        started.elapsed()
    );
    Ok(())
}
