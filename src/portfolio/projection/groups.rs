//! Records, sorted into groups in which only the amounts differ.

use super::shape::{Shape, is_between_months};
use super::{Projection, is_amount};
use crate::contract::PolicyRecord;
use crate::error::{Error, Result, ensure};
use crate::host::threads;
use crate::survival::Lifetime;
use foldhash::{HashMap, HashMapExt};
use std::collections::hash_map::Entry;
use std::ops::Range;

/// The records that one thread sorts at a time.
const STRETCH: usize = 5000;
/// The unit of a record that is in no group.
const NONE: usize = usize::MAX;

pub(super) struct Group {
    pub(super) shape: Shape,
    pub(super) lifetime: Lifetime,
    /// Its part of [`Grouped::members`].
    pub(super) members: Range<usize>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Size {
    pub(super) sum_assured: f64,
    pub(super) count: f64,
}

pub(super) struct Grouped {
    /// In order of table and age.
    pub(super) groups: Vec<Group>,
    /// The places of the records, group by group.
    pub(super) members: Vec<usize>,
    /// For each record, which projection serves it: its group's, or else its own, by its place in
    /// `members`.
    pub(super) units: Vec<usize>,
    /// Each record's sum assured and count, where they are quicker to reach than in the records.
    pub(super) sizes: Vec<Size>,
    /// The places of the records that are in no group, and why.
    pub(super) faults: Vec<(usize, Error)>,
    pub(super) notes: Vec<String>,
}

impl Grouped {
    pub(super) fn of(records: &[PolicyRecord], projection: &Projection) -> Self {
        let (mut units, mut sizes) = (vec![0; records.len()], vec![Size::default(); records.len()]);
        let stretches = units.chunks_mut(STRETCH).zip(sizes.chunks_mut(STRETCH)).enumerate();
        let kinds = threads::map(stretches.collect(), 1, |(stretch, (places, sizes))| {
            sort(records, stretch * STRETCH, places, sizes, projection)
        });

        let (mut groups, mut by_shape) = (Vec::<(usize, Group)>::new(), HashMap::new());
        let mut join = |kind: &Kind| -> Result<usize> {
            let number = match by_shape.entry(kind.shape.clone()?) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    let (shape, lifetime) = new.key().on_its_life(projection)?;
                    groups.push((groups.len(), Group { shape, lifetime, members: 0..0 }));
                    *new.insert(groups.len() - 1)
                }
            };
            groups[number].1.members.end += kind.records;
            Ok(number)
        };
        let numbers: Vec<Vec<Result<usize>>> =
            kinds.iter().map(|kinds| kinds.iter().map(&mut join).collect()).collect();
        groups.sort_by_key(|(_, group)| group.shape.life());

        // By a group's number: its rank, and where its next member goes.
        let (mut slots, mut size) = (vec![(0, 0); groups.len()], 0);
        for (rank, (number, group)) in groups.iter_mut().enumerate() {
            slots[*number] = (rank, size);
            group.members = size..size + group.members.end;
            size = group.members.end;
        }
        let (mut members, mut faults) = (vec![0; size], Vec::new());
        for (stretch, (units, numbers)) in units.chunks_mut(STRETCH).zip(&numbers).enumerate() {
            for (place, unit) in (stretch * STRETCH..).zip(units) {
                match &numbers[*unit] {
                    Ok(number) => {
                        let (rank, next) = &mut slots[*number];
                        (members[*next], *unit) =
                            (place, if projection.shares_work { *rank } else { *next });
                        *next += 1;
                    }
                    Err(error) => {
                        *unit = NONE;
                        faults.push((place, error.clone()));
                    }
                }
            }
        }
        let groups = groups.into_iter().map(|(_, group)| group).collect();
        Self {
            groups,
            members,
            units,
            sizes,
            faults,
            notes: notes(kinds.iter().flatten(), projection),
        }
    }
}

/// Records of one stretch that agree in all but their amounts.
struct Kind<'a> {
    first: &'a PolicyRecord,
    shape: Result<Shape>,
    records: usize,
}

/// Gives the kinds among the records of the stretch from `first`, and sets each record's place
/// among those, and its size.
fn sort<'a>(
    records: &'a [PolicyRecord],
    first: usize,
    places: &mut [usize],
    sizes: &mut [Size],
    projection: &Projection,
) -> Vec<Kind<'a>> {
    let mut kinds: Vec<Kind> = Vec::new();
    let mut by_outline = HashMap::with_capacity(places.len() / 16);
    for (((position, record), place), size) in
        (first..).zip(&records[first..]).zip(places).zip(sizes)
    {
        *size = Size { sum_assured: record.sum_assured, count: record.count };
        let table = projection.tables.place_for(position, record);
        let outline = outline(record, table);
        let is_sound = is_amount(size.sum_assured) && is_amount(size.count);
        *place = by_outline.get(&outline).copied().filter(|_| is_sound).unwrap_or_else(|| {
            by_outline.extend(is_sound.then_some((outline, kinds.len())));
            kinds.push(Kind::new(record, table, projection));
            kinds.len() - 1
        });
        kinds[*place].records += 1;
    }
    kinds
}

impl<'a> Kind<'a> {
    #[cold]
    fn new(first: &'a PolicyRecord, table: usize, projection: &Projection) -> Self {
        let shape = || {
            for (name, amount) in [("sum_assured", first.sum_assured), ("count", first.count)] {
                ensure!(is_amount(amount), "{name} is {amount}; it must be 0 or more");
            }
            Shape::of(first, table, projection)
        };
        Self { first, shape: shape(), records: 0 }
    }
}

/// All that a record's shape is made from, packed so that it hashes quickly.
#[inline]
fn outline(record: &PolicyRecord, table: usize) -> (u64, u64, u64, u64, u64, u64, u64) {
    let bits = |years: Option<f64>| years.unwrap_or(0.0).to_bits();
    let is_given = [
        record.term.is_some(),
        record.premium_term.is_some(),
        record.second_life.is_some(),
        record.table.is_some(),
    ];
    let choices = (table as u64) << 8 | (record.plan as u64) << 4 | record.timing as u64;
    (
        record.age.to_bits(),
        record.duration.to_bits(),
        record.defer.to_bits(),
        bits(record.term),
        bits(record.premium_term),
        u64::from(record.frequency) << 32 | u64::from(record.payments),
        is_given.into_iter().fold(choices, |all, is_given| all << 1 | u64::from(is_given)),
    )
}

fn notes<'a>(
    kinds: impl Iterator<Item = &'a Kind<'a>> + Clone,
    projection: &Projection,
) -> Vec<String> {
    let examples =
        || kinds.clone().filter_map(|kind| Some((kind.first, kind.shape.as_ref().ok()?)));
    let mut notes = Vec::new();
    if examples().any(|(record, _)| is_between_months(record, projection)) {
        notes.push(
            "A policy part of the way through a month is projected from the start of its next."
                .to_owned(),
        );
    }
    if let Some((_, shape)) =
        examples().find(|(record, shape)| projection.tables.is_fallback(record, shape.table))
    {
        let name = projection.tables.all[shape.table].name();
        notes.push(format!(
            "Policies are projected on `{name}` unless a table is given for their sex or \
             table name."
        ));
    }
    notes
}
