//! The way of the policies from their sheet to whatever writes them.

use super::live::{LiveInputs, Working};
use super::report::Report;
use super::row::{ReadRow, ValuedRow};
use super::valuer::Valuer;
use crate::calc::input::Bases;
use crate::calc::options::Progress;
use crate::error::Result;
use crate::host::threads;
use crate::import::{PolicyReader, Row};

/// A draft may hold its row's working, which takes far more memory than numbers do.
const WORKED_AT_ONCE: usize = 512;
/// No thread works out fewer rows.
const LEAST_WORKED_ROWS: usize = 8;

type Watcher<'a> = &'a (dyn Fn(Progress) + Sync);

/// The policies of a run, none of them valued yet.
pub(crate) struct Policies<'a> {
    reader: PolicyReader<'a>,
    /// The rows that were read to learn how many there are.
    read_ahead: Vec<Row>,
    pub(crate) valuer: Valuer,
    watcher: Watcher<'a>,
}

/// Policies that have all been read, to be valued with their working.
pub(crate) struct LivePolicies<'a> {
    rows: Vec<ReadRow>,
    pub(crate) inputs: LiveInputs,
    pub(crate) valuer: Valuer,
    skipped: Option<String>,
    watcher: Watcher<'a>,
}

impl<'a> Policies<'a> {
    pub(crate) fn new(reader: PolicyReader<'a>, valuer: Valuer, watcher: Watcher<'a>) -> Self {
        Self { reader, read_ahead: Vec::new(), valuer, watcher }
    }

    pub(crate) fn are_at_most(&mut self, most: usize) -> Result<bool> {
        for row in self.reader.by_ref().take(most + 1 - self.read_ahead.len()) {
            self.read_ahead.push(row?);
        }
        Ok(self.read_ahead.len() <= most)
    }

    /// The rows as they stand in the sheet, for a caller that values only some.
    pub(crate) fn into_rows(self) -> (impl Iterator<Item = Result<Row>>, Valuer) {
        (self.read_ahead.into_iter().map(Ok).chain(self.reader), self.valuer)
    }

    /// Gives `write` the valued rows in their order. Reading, valuing and writing each have a
    /// thread, with a few batches between them.
    pub(crate) fn stream(
        self,
        write: impl FnOnce(&mut dyn Iterator<Item = Result<ValuedRow>>) -> Result<()>,
    ) -> Result<(Report, Bases)> {
        let Self { mut reader, read_ahead, mut valuer, watcher } = self;
        let expected = reader.expected_rows.filter(|expected| *expected > 0);
        let size = valuer.batch_size();
        let mut unread = read_ahead.into_iter().map(Ok).chain(reader.by_ref());
        let batches = std::iter::from_fn(|| {
            let batch: Result<Vec<Row>> = unread.by_ref().take(size).collect();
            Some(batch).filter(|batch| !batch.as_ref().is_ok_and(Vec::is_empty))
        });
        let mut rows = 0;
        let value = |batch: Result<Vec<Row>>| {
            let read = valuer.read(batch?);
            let mut valued = valuer.value(read);
            valuer.complete(&mut valued)?;
            rows += valued.len() as u64;
            watcher(Progress::Valuing { rows, expected });
            Ok(valued)
        };
        threads::ahead(batches, |batches| {
            threads::ahead(batches.map(value), |valued| write(&mut valued.flat_map(each_row)))
        })?;
        watcher(Progress::Writing);
        Ok(valuer.finish(reader.skipped()))
    }

    /// Reads every row, since the formulas of each depend on what the others hold.
    pub(crate) fn read_all(self) -> Result<LivePolicies<'a>> {
        let Self { mut reader, read_ahead: mut rows, mut valuer, watcher } = self;
        for row in reader.by_ref() {
            rows.push(row?);
        }
        let rows = valuer.read(rows);
        let inputs = LiveInputs::of(&rows, &valuer.layout);
        Ok(LivePolicies { rows, inputs, valuer, skipped: reader.skipped(), watcher })
    }
}

fn each_row(batch: Result<Vec<ValuedRow>>) -> impl Iterator<Item = Result<ValuedRow>> {
    let (rows, failure) = match batch {
        Ok(rows) => (rows, None),
        Err(error) => (Vec::new(), Some(error)),
    };
    rows.into_iter().map(Ok).chain(failure.map(Err))
}

/// What is made of the rows' working.
pub(crate) trait UsesWorking: Sync {
    type Draft: Send;

    /// Called on the thread that valued the row, where its working is cheapest to read and to drop.
    /// `place` counts the rows from 0.
    fn draft(&self, place: usize, row: &ValuedRow, working: Option<Working>) -> Self::Draft;

    /// Called for each batch in its order. Valuing it may have given the `bases` new columns.
    fn add(&mut self, batch: Vec<(&ValuedRow, Self::Draft)>, bases: &Bases);
}

impl LivePolicies<'_> {
    /// Values each row once, and gives its working to `user`.
    pub(crate) fn work_out(
        self,
        user: &mut impl UsesWorking,
    ) -> Result<(Vec<ValuedRow>, Report, Bases)> {
        let Self { rows, inputs, mut valuer, skipped, watcher } = self;
        let expected = Some(rows.len() as u64);
        let mut valued = Vec::with_capacity(rows.len());
        let mut rows = rows.into_iter().enumerate();
        while rows.len() > 0 {
            let batch = rows.by_ref().take(WORKED_AT_ONCE).collect();
            let drafts = threads::map(batch, LEAST_WORKED_ROWS, |(place, row)| {
                let (row, working) = valuer.work_out(row, &inputs);
                let draft = user.draft(place, &row, working);
                (row, draft)
            });
            let (batch, drafts): (Vec<_>, Vec<_>) = drafts.into_iter().unzip();
            user.add(batch.iter().zip(drafts).collect(), &valuer.bases);
            valued.extend(batch);
            watcher(Progress::Valuing { rows: valued.len() as u64, expected });
        }
        for batch in valued.chunks_mut(valuer.batch_size()) {
            valuer.complete(batch)?;
        }
        watcher(Progress::Writing);
        let (report, bases) = valuer.finish(skipped);
        Ok((valued, report, bases))
    }
}
