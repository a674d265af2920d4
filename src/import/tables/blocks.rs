//! From a grid to blocks: each a run of ages down a column, with the columns that belong to it.

use super::age::{Age, PART_YEAR};
use super::sheet::SheetReader;
use super::vocabulary::{self, Measure, names_age};
use crate::error::{Result, ensure};
use crate::import::cell::{Cell, Row};
use crate::import::commonest;
use crate::import::parse::Words;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Empty columns that may lie inside a table.
const WIDEST_SPACER: u32 = 4;
/// More blocks than any real sheet has; it bounds the work on one that is no table.
const MOST_BLOCKS: usize = 5_000;

/// Ages, each with its row.
pub(crate) type Ages = Vec<(usize, Age)>;

/// A run of ages down a column, with the columns that belong to it. Rows are positions among the
/// grid's filled rows.
#[derive(Debug)]
pub(crate) struct AgeBlock {
    pub column: u32,
    pub ages: Ages,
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
    pub right_ages: Ages,
}

impl AgeBlock {
    pub(crate) fn rows(&self) -> Range<usize> {
        self.ages.first().map_or(0, |(row, _)| *row)..self.ages.last().map_or(0, |(row, _)| row + 1)
    }

    fn overlaps(&self, other: &AgeBlock) -> bool {
        let (a, b) = (self.rows(), other.rows());
        a.start < b.end && b.start < a.end
    }

    /// Beside the true ages, another column that counts up is an index, the ends of the intervals,
    /// or numbers of deaths that happen to.
    fn yields_to(&self, other: &AgeBlock, sheet: &SheetReader<'_>) -> bool {
        let is_exact = || {
            self.ages.len() > 4
                && self.ages[2..].windows(3).all(|w| {
                    w[0].1.start + w[2].1.start == 2 * w[1].1.start && w[0].1.start != w[1].1.start
                })
        };
        let is_twin = || {
            self.header(sheet, self.column)
                .is_some_and(|own| Some(own) == other.header(sheet, other.column))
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
        let steps = self
            .ages
            .windows(2)
            .map(|pair| i64::from(pair[1].1.start) - i64::from(pair[0].1.start));
        let steps: Vec<i64> = steps.filter(|step| *step != 0).collect();
        let distinct = self.ages.iter().map(|(_, age)| age.start).collect::<BTreeSet<_>>().len();
        let is_even =
            |(step, count)| [1, -1, 5, 10].contains(&step) && 10 * count >= 6 * steps.len();
        distinct >= 3 && commonest(steps.iter().copied()).is_some_and(is_even)
    }

    fn is_attained(&self) -> bool {
        self.age_header.as_ref().is_some_and(|header| Words::of(header).has("att|attained"))
    }

    /// The nearest label above the block in `column`.
    pub(crate) fn header(&self, sheet: &SheetReader<'_>, column: u32) -> Option<String> {
        let mut above =
            sheet.rows()[self.lead.clone()].iter().rev().take(6).map(|row| row.get(column));
        above.find(|cell| sheet.is_words(cell)).map(Cell::label)
    }
}

/// The blocks of a sheet, from the left and then from the top.
pub(crate) fn find(sheet: &SheetReader<'_>) -> Result<Vec<AgeBlock>> {
    let mut columns = BTreeMap::<u32, Ages>::new();
    for (position, row) in sheet.rows().iter().enumerate().filter(|(_, row)| !is_ruler(sheet, row))
    {
        for (column, cell) in &row.cells {
            if let Some(age) = Age::read(cell) {
                columns.entry(*column).or_default().push((position, age));
            }
        }
    }
    let mut blocks: Vec<AgeBlock> = columns
        .into_iter()
        .flat_map(|(column, ages)| candidates(sheet, column, ages))
        .take(MOST_BLOCKS + 1)
        .collect();
    ensure!(
        blocks.len() <= MOST_BLOCKS,
        "the sheet has more than the limit of {MOST_BLOCKS} runs of ages"
    );
    let beaten: Vec<bool> = blocks
        .iter()
        .map(|block| blocks.iter().any(|other| block.yields_to(other, sheet)))
        .collect();
    let mut beaten = beaten.into_iter();
    blocks.retain(|_| beaten.next() == Some(false));
    for index in 0..blocks.len() {
        claim_columns(sheet, &mut blocks, index);
    }
    blocks.retain(|block| !block.values.is_empty());
    Ok(blocks)
}

/// A row that numbers the columns, under the header of a printed table.
pub(crate) fn is_ruler(sheet: &SheetReader<'_>, row: &Row) -> bool {
    let numbered = |cells: &[(u32, Cell)]| {
        (1..)
            .zip(cells)
            .all(|(n, (_, cell))| sheet.number(cell).map(f64::abs) == Some(f64::from(n)))
    };
    let below_words = || {
        let above = row.index.checked_sub(1).and_then(|index| sheet.grid.row(index));
        above.is_some_and(|above| {
            row.cells.iter().filter(|(column, _)| sheet.is_words(above.get(*column))).count() > 1
        })
    };
    row.cells.len() >= 2 && numbered(&row.cells) && below_words()
}

/// Cuts the ages of a column into runs, wherever a heading stands between two.
fn runs(sheet: &SheetReader<'_>, column: u32, ages: Ages) -> Vec<Ages> {
    let rows = sheet.rows();
    let has_words =
        |row: &Row| row.cells.iter().any(|(at, cell)| *at != column && sheet.is_words(cell));
    let is_heading = |row: &Row| has_words(row) && !sheet.has_fraction(&row.cells);
    let is_footnote = |row: &Row| match row.within(column + 1..u32::MAX) {
        [(_, text)] => sheet.is_words(text) && text.label().contains(' '),
        _ => false,
    };
    let mut runs: Vec<Ages> = Vec::new();
    for (position, age) in ages {
        let Some(&(last_position, last)) = runs.last().and_then(|run| run.last()) else {
            runs.push(vec![(position, age)]);
            continue;
        };
        let rises = age.start > last.start;
        let between = &rows[last_position + 1..position];
        let goes_on =
            between.is_empty() || (rises && between.len() <= 3 && !between.iter().any(is_heading));
        match runs.last_mut() {
            _ if !rises && is_footnote(&rows[position]) => {}
            Some(run) if goes_on => run.push((position, age)),
            _ => runs.push(vec![(position, age)]),
        }
    }
    runs
}

/// The runs of a column that may be the ages of a table.
fn candidates(sheet: &SheetReader<'_>, column: u32, ages: Ages) -> Vec<AgeBlock> {
    let rows = sheet.rows();
    let mut blocks: Vec<AgeBlock> = Vec::new();
    for mut ages in runs(sheet, column, ages) {
        let lead = blocks.last().map_or(0, |above| above.rows().end)..ages[0].0;
        drop_first_year_parts(rows, column, &mut ages);
        let is_whole = |row: &&Row| !sheet.has_fraction(row.within(column..column + 1));
        let above = rows[lead.clone()].iter().rev().take(12).take_while(is_whole);
        // An `x` marks a missing value, but above ages it is their symbol.
        let is_label =
            |cell: &Cell| sheet.is_words(cell) || cell.text().and_then(names_age) == Some(true);
        let labelled = above.filter(|row| is_label(row.get(column))).take(3);
        let said = labelled.enumerate().find_map(|(rank, row)| {
            let label = row.get(column).label();
            // A title alone in its row heads no column, and the corner of a grid may name either
            // side.
            let is_corner = sheet.is_transposed && Words::of(&label).is(vocabulary::YEAR);
            let can_deny =
                rank == 0 && row.cells.len() > 1 && !is_corner && !sheet.has_fraction(&row.cells);
            Some((names_age(&label).filter(|is_age| *is_age || can_deny)?, label))
        });
        let mut block = AgeBlock {
            column,
            ages,
            lead,
            age_header: None,
            keys: Vec::new(),
            values: Vec::new(),
            left: 0,
            right_ages: Vec::new(),
        };
        let first = block.ages[0].1.start;
        let goes_on =
            |above: &AgeBlock| above.ages.last().is_some_and(|(_, last)| first > last.start);
        let is_ages = match (said, blocks.last().filter(|_| block.lead.len() <= 40)) {
            (Some((true, header)), above) => {
                block.age_header = Some(header);
                above.is_some()
                    || rows.len() <= 3
                    || block.ages.iter().any(|(_, age)| age.start != first)
            }
            (_, Some(above)) if block.is_regular() || goes_on(above) => {
                block.age_header.clone_from(&above.age_header);
                true
            }
            (Some((false, _)), _) => false,
            (None, _) => block.is_regular(),
        };
        if is_ages {
            blocks.push(block);
        }
    }
    blocks
}

/// Some tables give the first year by weeks and months, and then start again at age 0.
fn drop_first_year_parts(rows: &[Row], column: u32, ages: &mut Ages) {
    let Some(restart) = ages.iter().take(16).rposition(|(_, age)| age.start == 0) else { return };
    let mut cells = rows[ages[0].0.saturating_sub(1)..ages[restart].0]
        .iter()
        .flat_map(|row| row.within(column..column + 2));
    if cells.any(|(_, cell)| Words::of(&cell.label()).has(PART_YEAR)) {
        ages.drain(..restart);
    }
}

/// What a column holds in the rows of a block.
#[derive(Default)]
struct Tally<'a> {
    numbers: usize,
    fractions: usize,
    years: usize,
    words: usize,
    /// The first few different cells.
    distinct: Vec<&'a Cell>,
}

impl<'a> Tally<'a> {
    fn add(&mut self, sheet: &SheetReader<'_>, cell: &'a Cell) {
        if self.distinct.len() < 10 && !self.distinct.contains(&cell) {
            self.distinct.push(cell);
        }
        match sheet.number(cell) {
            Some(number) => {
                self.numbers += 1;
                self.fractions += usize::from(number.fract() != 0.0);
                self.years += usize::from((1700.0..=2250.0).contains(&number));
            }
            None if cell.is_broken() => self.numbers += 1,
            None => {
                self.words += usize::from(sheet.is_words(cell) || matches!(cell, Cell::Date(_)))
            }
        }
    }

    /// Whether the column says which table a row belongs to.
    fn is_key(&self, header: &str, is_left: bool) -> bool {
        let is_labels = self.words > self.numbers || (self.words > 10 && self.distinct.len() < 10);
        let is_years = self.years == self.numbers && self.years > 2;
        let is_named = [vocabulary::DURATION, vocabulary::SEX, vocabulary::YEAR]
            .iter()
            .any(|list| Words::of(header).is(list));
        // Whole numbers to the left of the ages are an index or a code, unless headed otherwise.
        let is_code = is_left && Measure::named(header) == Measure::Unknown;
        is_labels || (self.numbers > 0 && self.fractions == 0 && (is_years || is_named || is_code))
    }
}

/// Gives a block the columns from its ages to the next block's, and the keys to its left.
fn claim_columns(sheet: &SheetReader<'_>, blocks: &mut [AgeBlock], index: usize) {
    let block = &blocks[index];
    let previous =
        blocks[..index].iter().rposition(|other| other.overlaps(block) && !other.values.is_empty());
    let next =
        blocks[index + 1..].iter().find(|other| other.overlaps(block)).map(|next| next.column);
    let left =
        previous.and_then(|previous| blocks[previous].values.last()).map_or(0, |last| last + 1);
    let mut tallies = BTreeMap::<u32, Tally<'_>>::new();
    for (row, _) in &block.ages {
        for (column, cell) in sheet.rows()[*row].within(left..next.unwrap_or(u32::MAX)) {
            tallies.entry(*column).or_default().add(sheet, cell);
        }
    }
    tallies.remove(&block.column);
    let (mut keys, mut values) = (Vec::new(), Vec::new());
    let mut last = block.column;
    for (column, tally) in tallies {
        let header = block.header(sheet, column);
        let is_left = column < block.column;
        if column > last + WIDEST_SPACER + 1 && !values.is_empty() && header.is_none() {
            break;
        }
        last = last.max(column);
        if tally.is_key(&header.unwrap_or_default(), is_left) {
            // A key to the left may be named once for its rows; words on some rows to the right are
            // remarks.
            if is_left || tally.words + tally.numbers == block.ages.len() {
                keys.push(column);
            }
        } else if tally.numbers > 0 {
            values.push(column);
        }
    }
    // What stands after the last value is the next block's, and so is everything if there is no
    // value.
    if next.is_some() {
        keys.retain(|key| values.last().is_some_and(|last| key < last));
        if values.last() < Some(&block.column) {
            values.clear();
        }
    }
    if let Some(previous) = previous
        && values.is_empty()
    {
        blocks[previous].right_ages = blocks[index].ages.clone();
    }
    let block = &mut blocks[index];
    block.keys = keys;
    block.values = values;
    block.left = left;
}
