//! Prices 1,800 term policies by the bulk path and by the `Quantity` path, and prints each one's
//! seconds a premium and sum of premiums. `benches/premiums.py` runs this beside its peers.

mod timing;

use lifesheet::contract::PolicyRecord;
use lifesheet::prelude::*;
use std::hint::black_box;

fn policies() -> impl Iterator<Item = (u32, u32)> {
    (20..70).flat_map(|age| (5..=40).map(move |term| (age, term)))
}

fn time(name: &str, sum: impl Fn() -> Result<f64>) -> Result<()> {
    let (best, sum) = timing::best_round(sum)?;
    println!("{name} {:e} {sum}", best / policies().count() as f64);
    Ok(())
}

fn main() -> Result<()> {
    let basis = Basis::new(LifeTable::sult(), Interest::effective(0.05)?);
    let record = |(age, term): (u32, u32)| {
        let mut record = PolicyRecord::new(Plan::Term, age.into(), 1.0);
        record.term = Some(term.into());
        record
    };
    let records: Vec<PolicyRecord> = policies().map(record).collect();
    time("bulk", || {
        black_box(&records).iter().map(|record| Ok(basis.value_record(record)?.net_premium)).sum()
    })?;
    time("quantity", || {
        let premium = |(age, term)| {
            let life = basis.life(age)?;
            Ok((life.value(insurance().term(term))? / life.value(annuity_due().term(term))?)
                .value())
        };
        policies().map(premium).sum()
    })
}
