//! Totals by any key.

use crate::error::{Result, ensure};
use crate::quantity::{Format, Schedule};
use std::collections::BTreeMap;
use std::fmt;

/// A row for each key in order, and one for all. Each of `rows` is a count and the amounts of one
/// policy.
pub(super) fn summary<K: Ord + fmt::Display, const N: usize>(
    title: &str,
    header: &str,
    keys: impl IntoIterator<Item = K>,
    names: [&str; N],
    rows: impl ExactSizeIterator<Item = (f64, [f64; N])>,
) -> Result<Schedule> {
    let policies = rows.len();
    // The keys may be endless.
    let keys: Vec<K> = keys.into_iter().take(policies + 1).collect();
    ensure!(keys.len() <= policies, "there are more keys than the {policies} policies");
    ensure!(keys.len() == policies, "there are {} keys for {policies} policies", keys.len());
    let nothing = (0.0, [0.0; N]);
    let (mut by_key, mut all) = (BTreeMap::new(), nothing);
    for (key, (count, amounts)) in keys.into_iter().zip(rows) {
        for (number, sums) in [by_key.entry(key).or_insert(nothing), &mut all] {
            *number += count;
            sums.iter_mut().zip(amounts).for_each(|(sum, amount)| *sum += count * amount);
        }
    }
    let totals = || by_key.values().chain([&all]);
    let schedule = Schedule::new(&format!("{title} by {header}"))
        .rows_named(header, by_key.keys().map(K::to_string).chain(["Total".to_owned()]))
        .column("policies", totals().map(|total| total.0));
    Ok(names.iter().enumerate().fold(schedule, |schedule, (place, name)| {
        schedule.column_as(name, Format::Money, totals().map(|total| total.1[place]))
    }))
}
