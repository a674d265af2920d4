//! From a grid to blocks: each a run of ages down a column, with the columns that belong to it.

use super::age::Age;
use super::sheet::Sheet;
use super::vocabulary::{self, Measure, names_age};
use crate::import::cell::{Cell, Row};
use crate::import::commonest;
use crate::import::parse::Words;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Empty columns that may lie inside a table.
const WIDEST_SPACER: u32 = 4;
/// More blocks than any real sheet has; it bounds the work on one that is no table.
const MOST_BLOCKS: usize = 5_000;

/// Rows are positions among the grid's filled rows.
#[derive(Debug)]
pub struct Block {
    pub column: u32,
    pub ages: Vec<(usize, Age)>,
    /// The rows between the block above in this column and this one.
    pub lead: Range<usize>,
    /// The header of the ages, if it says that they are ages.
    pub age_header: Option<String>,
    /// Columns that say which table a row belongs to: a year, a sex, a duration.
    pub keys: Vec<u32>,
    pub values: Vec<u32>,
    /// The first column that is this block's, for its titles.
    pub left: u32,
    /// Ages at the right edge, which label the last column.
    pub right_ages: Vec<(usize, Age)>,
}

impl Block {
    pub fn rows(&self) -> Range<usize> {
        self.ages.first().map_or(0, |(row, _)| *row)..self.ages.last().map_or(0, |(row, _)| row + 1)
    }

    fn overlaps(&self, other: &Block) -> bool {
        let (a, b) = (self.rows(), other.rows());
        a.start < b.end && b.start < a.end
    }

    /// Beside the true ages, another column that counts up is an index, the ends of the intervals, or
    /// numbers of deaths that happen to.
    fn yields_to(&self, other: &Block, sheet: &Sheet<'_>) -> bool {
        let is_exact = || {
            self.ages.len() > 4
                && self.ages[2..]
                    .windows(3)
                    .all(|w| w[0].1.start + w[2].1.start == 2 * w[1].1.start && w[0].1.start != w[1].1.start)
        };
        let is_twin = || {
            self.header(sheet, self.column).is_some_and(|own| Some(own) == other.header(sheet, other.column))
        };
        other.column != self.column
            && other.overlaps(self)
            && match (&self.age_header, &other.age_header) {
                (None, Some(_)) => true,
                (Some(_), Some(_)) => other.column + 1 == self.column && !self.is_attained(),
                (None, None) => other.column < self.column && !is_exact() && !is_twin(),
                (Some(_), None) => false,
            }
    }

    /// Whether the ages mostly rise, or fall, by one even step.
    fn is_regular(&self) -> bool {
        let steps = self.ages.windows(2).map(|pair| i64::from(pair[1].1.start) - i64::from(pair[0].1.start));
        let steps: Vec<i64> = steps.filter(|step| *step != 0).collect();
        let distinct = self.ages.iter().map(|(_, age)| age.start).collect::<BTreeSet<_>>().len();
        let is_even = |(step, count)| [1, -1, 5, 10].contains(&step) && 10 * count >= 6 * steps.len();
        distinct >= 3 && commonest(steps.iter().copied()).is_some_and(is_even)
    }

    fn is_attained(&self) -> bool {
        self.age_header.as_ref().is_some_and(|header| Words::of(header).has("att|attained"))
    }

    /// Whether `label` heads the column, as a title alone in its row does not.
    fn lead_has_header(&self, sheet: &Sheet<'_>, label: &str) -> bool {
        sheet.rows()[self.lead.clone()]
            .iter()
            .rev()
            .take(12)
            .any(|row| row.cells.len() > 1 && row.get(self.column).label() == label)
    }

    /// The nearest label above the block in `column`.
    pub fn header(&self, sheet: &Sheet<'_>, column: u32) -> Option<String> {
        let mut above = sheet.rows()[self.lead.clone()].iter().rev().take(6).map(|row| row.get(column));
        above.find(|cell| sheet.is_words(cell)).map(Cell::label)
    }
}

/// The blocks of a sheet, from the left and then from the top.
pub fn find(sheet: &Sheet<'_>) -> Vec<Block> {
    let mut columns = BTreeMap::<u32, Vec<(usize, Age)>>::new();
    for (position, row) in sheet.rows().iter().enumerate().filter(|(_, row)| !is_ruler(sheet, row)) {
        for (column, cell) in &row.cells {
            if let Some(age) = Age::read(cell) {
                columns.entry(*column).or_default().push((position, age));
            }
        }
    }
    let mut blocks: Vec<Block> =
        columns.into_iter().flat_map(|(column, ages)| runs(sheet, column, ages)).take(MOST_BLOCKS).collect();
    let beaten: Vec<bool> =
        blocks.iter().map(|block| blocks.iter().any(|other| block.yields_to(other, sheet))).collect();
    let mut beaten = beaten.into_iter();
    blocks.retain(|_| beaten.next() == Some(false));
    for index in 0..blocks.len() {
        claim_columns(sheet, &mut blocks, index);
    }
    blocks.retain(|block| !block.values.is_empty());
    blocks
}

/// A row that numbers the columns, under the header of a printed table.
pub fn is_ruler(sheet: &Sheet<'_>, row: &Row) -> bool {
    let numbered = |cells: &[(u32, Cell)]| {
        (1..).zip(cells).all(|(n, (_, cell))| sheet.number(cell).map(f64::abs) == Some(f64::from(n)))
    };
    let below_words = || {
        let above = row.index.checked_sub(1).and_then(|index| sheet.grid.row(index));
        above.is_some_and(|above| {
            row.cells.iter().filter(|(column, _)| sheet.is_words(above.get(*column))).count() > 1
        })
    };
    row.cells.len() >= 2 && numbered(&row.cells) && below_words()
}

/// Cuts the ages of a column into runs, and keeps those that may be the ages of a table.
fn runs(sheet: &Sheet<'_>, column: u32, ages: Vec<(usize, Age)>) -> Vec<Block> {
    let rows = sheet.rows();
    let beside = |row: &Row| row.cells.iter().any(|(at, cell)| *at != column && sheet.is_words(cell));
    let is_heading = |row: &Row| beside(row) && !sheet.has_fraction(&row.cells);
    let mut runs: Vec<Vec<(usize, Age)>> = Vec::new();
    for (position, age) in ages {
        let last = runs.last().and_then(|run| run.last());
        let rises = last.is_some_and(|(_, last)| age.start > last.start);
        // A numbered footnote.
        if !rises
            && last.is_some()
            && matches!(rows[position].within(column + 1..u32::MAX), [(_, text)] if sheet.is_words(text) && text.label().contains(' '))
        {
            continue;
        }
        let between = last.map(|(last, _)| &rows[last + 1..position]);
        let goes_on = between.is_some_and(|rows| {
            rows.is_empty() || (rises && rows.len() <= 3 && !rows.iter().any(is_heading))
        });
        match runs.last_mut() {
            Some(run) if goes_on => run.push((position, age)),
            _ => runs.push(vec![(position, age)]),
        }
    }
    let mut blocks: Vec<Block> = Vec::new();
    for ages in runs {
        let lead = blocks.last().map_or(0, |above| above.rows().end)..ages[0].0;
        let above = rows[lead.clone()].iter().rev().take(12).map(|row| row.get(column));
        let labels = above
            .take_while(|cell| sheet.number(cell).is_none_or(|n| n.fract() == 0.0))
            .filter(|cell| cell.text().is_some())
            .map(Cell::label);
        let labels: Vec<String> = labels.take(3).collect();
        let said = labels.iter().find_map(|label| Some((names_age(label)?, label.clone())));
        let (keys, values, right_ages) = Default::default();
        let mut block = Block { column, ages, lead, age_header: None, keys, values, left: 0, right_ages };
        let varies = block.ages.iter().any(|(_, age)| age.start != block.ages[0].1.start);
        let follows = blocks.last().filter(|_| block.lead.len() <= 40);
        let is_ages = match (said, follows) {
            (Some((true, header)), _) => {
                block.age_header = Some(header);
                varies || follows.is_some() || rows.len() <= 3
            }
            (_, Some(above))
                if block.is_regular() || block.ages[0].1.start > above.ages[above.ages.len() - 1].1.start =>
            {
                block.age_header.clone_from(&above.age_header);
                true
            }
            (Some((false, label)), _)
                if labels.first() == Some(&label) && block.lead_has_header(sheet, &label) =>
            {
                false
            }
            _ => block.is_regular(),
        };
        if is_ages {
            blocks.push(block);
        }
    }
    blocks
}

#[derive(Default)]
struct Tally {
    numbers: usize,
    years: usize,
    words: usize,
}

/// Gives a block the columns from its ages to the next block's, and the keys to its left.
fn claim_columns(sheet: &Sheet<'_>, blocks: &mut [Block], index: usize) {
    let block = &blocks[index];
    let previous =
        blocks[..index].iter().rposition(|other| other.overlaps(block) && !other.values.is_empty());
    let end =
        blocks[index + 1..].iter().find(|other| other.overlaps(block)).map_or(u32::MAX, |next| next.column);
    let left = previous.and_then(|previous| blocks[previous].values.last()).map_or(0, |last| last + 1);
    let mut tallies = BTreeMap::<u32, Tally>::new();
    for (column, cell) in block.ages.iter().flat_map(|(row, _)| sheet.rows()[*row].within(left..end)) {
        let tally = tallies.entry(*column).or_default();
        let number = sheet.number(cell);
        tally.numbers += usize::from(number.is_some() || cell.is_broken());
        tally.years +=
            usize::from(number.is_some_and(|n| n.fract() == 0.0 && (1700.0..=2250.0).contains(&n)));
        tally.words +=
            usize::from(number.is_none() && (sheet.is_words(cell) || matches!(cell, Cell::Date(_))));
    }
    tallies.remove(&block.column);
    let (mut keys, mut values, mut last) = (Vec::new(), Vec::new(), block.column);
    for (column, tally) in tallies {
        if column > last + WIDEST_SPACER + 1 && !values.is_empty() && block.header(sheet, column).is_none() {
            break;
        }
        last = last.max(column);
        let header = block.header(sheet, column).unwrap_or_default();
        let words = Words::of(&header);
        let is_named_key =
            words.is(vocabulary::DURATION) || words.is(vocabulary::SEX) || words.is(vocabulary::YEAR);
        let is_whole = || {
            !block
                .ages
                .iter()
                .any(|(row, _)| sheet.has_fraction(sheet.rows()[*row].within(column..column + 1)))
        };
        let is_years =
            tally.years == tally.numbers && tally.years > 0 && (tally.years > 2 || column < block.column);
        if tally.words > tally.numbers || is_years || (is_named_key && is_whole()) {
            // A key to the left may be named once for its rows; words on some rows to the right are remarks.
            let is_remarks = column > block.column && tally.words + tally.numbers < block.ages.len();
            keys.extend(Some(column).filter(|_| !is_remarks));
        } else if tally.numbers > 0 {
            // Whole numbers to the left of the ages are an index or a code, unless headed otherwise.
            let is_code = column < block.column && Measure::named(&header) == Measure::Unknown && is_whole();
            if is_code { keys.push(column) } else { values.push(column) }
        }
    }
    // Keys that stand after the last value belong to the next block.
    if end != u32::MAX {
        keys.retain(|key| values.last().is_some_and(|last| key < last));
    }
    if end != u32::MAX && values.iter().all(|value| *value < block.column) {
        values.clear();
    }
    if let Some(previous) = previous.filter(|_| values.is_empty()) {
        blocks[previous].right_ages = blocks[index].ages.clone();
    }
    (blocks[index].keys, blocks[index].values, blocks[index].left) = (keys, values, left);
}
