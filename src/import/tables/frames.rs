//! From blocks to frames. Long form, stacking and page breaks end here: a frame is the columns of
//! one population, side by side.

use super::age::Age;
use super::blocks::{self, AgeBlock, Ages};
use super::headings::Headings;
use super::series::{Series, SeriesEntry};
use super::sheet::SheetReader;
use super::vocabulary::{self, Measure};
use crate::error::{Error, Result};
use crate::import::Sex;
use crate::import::cell::{Address, Cell, column_letters};
use crate::import::parse::Words;
use std::collections::{BTreeMap, HashMap, HashSet};

pub(crate) struct Frame<'a> {
    /// What tells this frame from the others of its block: section lines and the values of keys.
    pub captions: Vec<String>,
    /// The block's own titles, the nearest first.
    pub titles: Vec<String>,
    /// The headers of the ages and of the keys.
    pub age_header: String,
    pub key_headers: Vec<String>,
    /// Of the ages.
    column: u32,
    pub series: Vec<Series<'a>>,
    pub notes: Vec<String>,
    /// A fault that every table of the frame shares.
    pub fault: Option<Error>,
}

/// The frames of a sheet, in reading order.
pub(crate) fn find<'a>(sheet: &SheetReader<'a>) -> Result<Vec<Frame<'a>>> {
    let mut blocks = blocks::find(sheet)?;
    blocks.sort_by_key(|block| (block.rows().start, block.column));
    let mut above = HashMap::<u32, Headings>::new();
    let mut frames: Vec<Frame<'a>> = Vec::new();
    for mut block in blocks {
        let mut headings = Headings::of(sheet, &block);
        let is_bare = headings.labels.is_empty() && headings.captions.is_empty();
        inherit(&mut headings, above.get(&block.column));
        let (notes, fault) = edges(sheet, &mut block, &headings);
        let earlier = frames.len();
        for mut frame in split(sheet, &block, &headings) {
            frame.notes.extend(notes.iter().cloned());
            frame.fault.clone_from(&fault);
            let fitting = frames[earlier.saturating_sub(200)..earlier]
                .iter_mut()
                .filter(|first| first.continues_in(&frame, is_bare));
            let likeness = |first: &&mut Frame<'_>| {
                let has_title =
                    frame.titles.first().is_some_and(|title| first.titles.contains(title));
                (first.captions == frame.captions, has_title, first.column == frame.column)
            };
            match fitting.max_by_key(likeness) {
                Some(first) => first.append(frame),
                None => frames.push(frame),
            }
        }
        above.insert(block.column, headings);
    }
    for frame in &mut frames {
        frame.series.iter_mut().for_each(Series::tidy);
        frame.series.retain(|series| !series.entries.is_empty());
    }
    Ok(frames)
}

/// A block with no header of its own is a section under the one above.
fn inherit(headings: &mut Headings, above: Option<&Headings>) {
    match above {
        _ if !headings.labels.is_empty() => {}
        Some(above) if !above.labels.is_empty() => {
            let outer = above.captions.len().saturating_sub(headings.captions.len());
            headings.captions.splice(..0, above.captions[..outer].iter().cloned());
            headings.labels = above.labels.clone();
            headings.titles = above.titles.clone();
        }
        _ => headings.titles = headings.captions.drain(..).rev().collect(),
    }
}

pub(crate) fn place(sheet: &SheetReader<'_>, position: usize, column: u32) -> Address {
    let row = sheet.rows()[position].index;
    if sheet.is_transposed { Address { row: column, column: row } } else { Address { row, column } }
}

/// Looks at rows of values just outside the ages, which would otherwise be lost without a word.
fn edges(
    sheet: &SheetReader<'_>,
    block: &mut AgeBlock,
    headings: &Headings,
) -> (Vec<String>, Option<Error>) {
    let rows = sheet.rows();
    let mut notes = Vec::new();
    let mut fault = None;
    if block.age_header.is_none()
        && block.ages.iter().all(|(row, _)| !sheet.is_words(rows[*row].get(block.column)))
    {
        let line = if sheet.is_transposed {
            format!("row {}", block.column + 1)
        } else {
            format!("column {}", column_letters(block.column))
        };
        notes.push(format!("the numbers in {line} are taken as ages"));
    }
    let end = block.rows().end;
    let has_values = |position: &usize| {
        let row = rows.get(*position).filter(|row| row.index == rows[end - 1].index + 1);
        row.is_some_and(|row| {
            block.values.iter().all(|column| sheet.number(row.get(*column)).is_some())
        })
    };
    let is_header = |position: &usize| {
        rows.get(position + 1).is_some_and(|row| Age::read(row.get(block.column)).is_some())
    };
    let stray_below = (has_values(&end) && !is_header(&end)).then_some(end);
    for position in [headings.stray, stray_below].into_iter().flatten() {
        let cell = rows[position].get(block.column);
        let at = place(sheet, position, block.column);
        let is_infancy = position < end && block.ages[0].1.start == 1 && sheet.is_words(cell);
        if is_infancy && !Words::of(&cell.label()).has("total|all") {
            notes.push(format!("`{}` in {at} is taken as age 0", cell.label()));
            block.ages.insert(0, (position, Age::exact(0)));
        } else if cell.is_broken() || sheet.number(cell).is_some() {
            fault = Some(Error::invalid(cell.unexpected("a whole age")).at_cell(at));
        } else if !Words::of(&cell.label()).has("total|sum|all") {
            notes.push(format!("{at} holds no age, so the values beside it are left out"));
        }
    }
    (notes, fault)
}

/// A column whose values separate the rows of a block.
struct Key {
    header: String,
    /// For each row, filled down.
    values: Vec<String>,
    /// Durations and measures are the columns of one table; other keys separate tables.
    is_across: bool,
}

/// The keys that tell rows of the same age apart, and those that are the same for a whole table.
fn keys(sheet: &SheetReader<'_>, block: &AgeBlock) -> Vec<Key> {
    let mut candidates: Vec<Key> =
        block.keys.iter().take(40).map(|column| key(sheet, block, *column)).collect();
    let distinct = |keys: &[&Key], with_age: bool| {
        let row = |i: usize| {
            (
                keys.iter().map(|key| &key.values[i]).collect::<Vec<_>>(),
                with_age.then(|| block.ages[i].1.start),
            )
        };
        (0..block.ages.len()).map(row).collect::<HashSet<_>>().len()
    };
    let mut chosen: Vec<&Key> = Vec::new();
    let mut used = vec![false; candidates.len()];
    for with_age in [true, false] {
        for (index, key) in candidates.iter().enumerate() {
            let before = distinct(&chosen, with_age);
            chosen.push(key);
            let after = distinct(&chosen, with_age);
            // A flag on a few rows, or a label that changes with the age, separates no tables.
            let separates = after > before + before / 50
                && (2 * distinct(&[key], false) <= block.ages.len() || distinct(&[], true) == 1);
            let is_wanted = if with_age { separates } else { after == before };
            if !used[index] && is_wanted {
                used[index] = true;
            } else {
                chosen.pop();
            }
        }
    }
    let mut used = used.into_iter();
    candidates.retain(|_| used.next() == Some(true));
    candidates
}

fn key(sheet: &SheetReader<'_>, block: &AgeBlock, column: u32) -> Key {
    let header = block.header(sheet, column).unwrap_or_default();
    let words = Words::of(&header);
    let (is_duration, is_sex) = (words.is(vocabulary::DURATION), words.is(vocabulary::SEX));
    let mut last = String::new();
    let mut values = Vec::new();
    for (position, _) in &block.ages {
        let cell = sheet.rows()[*position].get(column);
        last = match cell {
            _ if cell.is_blank() => last,
            _ if is_duration => format!("duration {}", cell.label()),
            Cell::Number(_) if is_sex => format!("{header} {cell}"),
            _ => cell.label(),
        };
        values.push(last.clone());
    }
    let named: HashSet<&String> = values.iter().collect();
    let is_measure = |value: &&&String| {
        !matches!(Measure::named(value), Measure::Unknown | Measure::Rate | Measure::Other)
    };
    let is_across = is_duration
        || ((2..=20).contains(&named.len()) && named.iter().any(|value| is_measure(&value)));
    Key { header, values, is_across }
}

fn split<'a>(sheet: &SheetReader<'a>, block: &AgeBlock, headings: &Headings) -> Vec<Frame<'a>> {
    let keys = keys(sheet, block);
    let values_of = |row: usize, across: bool| -> Vec<&String> {
        keys.iter()
            .filter(|key| key.is_across == across)
            .map(|key| &key.values[row])
            .filter(|v| !v.is_empty())
            .collect()
    };
    let groups = group_by(0..block.ages.len(), |row| values_of(*row, false));
    let mut frames = Vec::new();
    for (captions, rows) in groups {
        let columns = group_by(rows, |row| values_of(*row, true));
        let ages = |rows: &[usize]| -> Ages { rows.iter().map(|row| block.ages[*row]).collect() };
        let parts: Vec<Vec<(Vec<&String>, Ages)>> = match &columns[..] {
            [(labels, rows)] => {
                restarts(ages(rows)).into_iter().map(|ages| vec![(labels.clone(), ages)]).collect()
            }
            _ => vec![columns.iter().map(|(labels, rows)| (labels.clone(), ages(rows))).collect()],
        };
        for part in parts {
            let mut series = Vec::new();
            for (column, (keyed, ages)) in
                block.values.iter().flat_map(|column| part.iter().map(move |rows| (*column, rows)))
            {
                let labels =
                    headings.labels.get(&column).into_iter().flatten().chain(keyed.iter().copied());
                series.push(read(sheet, block, column, ages, labels.cloned().collect()));
            }
            // In a list of measures every column stands under each of them, the codes of its units
            // too.
            let is_code = |series: &Series<'_>| {
                series.entries.len() > 5
                    && series.entries.iter().all(|entry| entry.cell == series.entries[0].cell)
            };
            series.retain(|series| part.len() == 1 || block.values.len() == 1 || !is_code(series));
            frames.push(Frame {
                captions: headings
                    .captions
                    .iter()
                    .chain(captions.iter().copied())
                    .cloned()
                    .collect(),
                titles: headings.titles.clone(),
                age_header: block.age_header.clone().unwrap_or_default(),
                key_headers: keys.iter().map(|key| key.header.clone()).collect(),
                column: block.column,
                series,
                notes: Vec::new(),
                fault: None,
            });
        }
    }
    frames
}

/// Groups in the order in which they first appear.
pub(crate) fn group_by<T, K: Ord + Clone>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let mut positions = BTreeMap::new();
    let mut groups: Vec<(K, Vec<T>)> = Vec::new();
    for item in items {
        let position = *positions.entry(key(&item)).or_insert_with_key(|key| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[position].1.push(item);
    }
    groups
}

/// Cuts where the ages start again with no heading between. One age out of place is no new table.
fn restarts(ages: Ages) -> Vec<Ages> {
    let mut parts: Vec<Ages> = Vec::new();
    for (index, (row, age)) in ages.iter().enumerate() {
        let is_restart = |part: &Ages| {
            let (first, last) = (part[0].1.start, part[part.len() - 1].1.start);
            let rises_again = ages
                .get(index + 1)
                .is_some_and(|(_, next)| next.start > age.start && next.start <= last);
            age.start <= first
                && first < last
                && rises_again
                && part.iter().any(|(_, seen)| seen.start == ages[index + 1].1.start.max(first))
        };
        match parts.last_mut() {
            Some(part) if !is_restart(part) => part.push((*row, *age)),
            _ => parts.push(vec![(*row, *age)]),
        }
    }
    parts
}

fn read<'a>(
    sheet: &SheetReader<'a>,
    block: &AgeBlock,
    column: u32,
    ages: &Ages,
    labels: Vec<String>,
) -> Series<'a> {
    let right = &block.right_ages;
    let shifts = |(row, age): &(usize, Age)| {
        right.binary_search_by_key(row, |(row, _)| *row).is_ok_and(|i| right[i].1.start > age.start)
    };
    let has_own_ages = block.values.len() > 1
        && block.values.last() == Some(&column)
        && ages.last().is_some_and(shifts)
        && ages.len() == block.ages.len();
    let entries = if has_own_ages { right } else { ages }.iter().map(|(position, age)| {
        let cell = sheet.rows()[*position].get(column);
        let (age_at, at) = (place(sheet, *position, block.column), place(sheet, *position, column));
        SeriesEntry { age: *age, age_at, at, cell, value: sheet.number(cell) }
    });
    Series { labels, entries: entries.collect(), has_own_ages, note: None }
}

impl<'a> Frame<'a> {
    /// Whether `next` is the rest of this frame, after a page break or in a second panel.
    fn continues_in(&self, next: &Frame<'_>, next_is_bare: bool) -> bool {
        let ages = |frame: &Frame<'_>| {
            frame
                .series
                .first()
                .map_or(Vec::new(), |s| s.entries.iter().map(|e| e.age.start).collect())
        };
        let (Some(&last), Some(&first)) = (ages(self).last(), ages(next).first()) else {
            return false;
        };
        if first < last || self.series.len() != next.series.len() {
            return false;
        }
        // Page two may leave out what page one says, but must not say otherwise.
        let agree = |a: &[String], b: &[String]| {
            let sex = |lines: &[String]| {
                lines.iter().find_map(|line| Sex::named(&Words::of(line), false))
            };
            let year = |lines: &[String]| lines.iter().find_map(|line| vocabulary::year(line));
            (sex(b).is_none() || sex(a) == sex(b)) && (year(b).is_none() || year(a) == year(b))
        };
        let same_columns = self.series.iter().zip(&next.series).all(|(a, b)| {
            b.labels.is_empty()
                || (a.labels.last() == b.labels.last() && agree(&a.labels, &b.labels))
        });
        let is_near = first <= last + 2 * super::series::step(ages(self).into_iter());
        let same_keys = next.key_headers.is_empty() || self.captions.last() == next.captions.last();
        same_columns
            && same_keys
            && agree(&self.captions, &next.captions)
            && agree(&self.titles, &next.titles)
            && (is_near
                || next_is_bare
                || (self.captions == next.captions
                    && next.titles.iter().take(1).all(|title| self.titles.contains(title))))
    }

    fn append(&mut self, next: Frame<'a>) {
        self.fault = self.fault.take().or(next.fault);
        for (series, rest) in self.series.iter_mut().zip(next.series) {
            series.entries.extend(rest.entries);
        }
    }
}
