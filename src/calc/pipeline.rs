//! Reading, valuing and writing at once, each on its own thread, with a few batches between them.

use super::rows::{ValuedRow, Valuer};
use super::tables::Bases;
use super::{Progress, Report};
use crate::error::Result;
use crate::import::PolicyReader;
use std::sync::mpsc;
use std::thread::{self, Scope};

/// The batches that may wait between two stages. With their size, this bounds the memory.
const WAITING: usize = 2;

pub(super) type Watcher<'a> = &'a (dyn Fn(Progress) + Sync);

pub(super) struct Pipeline<'a> {
    pub(super) reader: PolicyReader<'a>,
    pub(super) valuer: Valuer,
    pub(super) watcher: Watcher<'a>,
}

impl Pipeline<'_> {
    /// Gives the valued rows to `write`, in their order.
    pub(super) fn run<T>(
        self,
        write: impl FnOnce(&mut dyn Iterator<Item = Result<ValuedRow>>) -> Result<T>,
    ) -> Result<(T, Report, Bases)> {
        let Self { mut reader, mut valuer, watcher } = self;
        let (size, expected, mut rows) = (valuer.batch_size(), reader.expected_rows, 0);
        let read = std::iter::from_fn(|| {
            let batch: Result<Vec<_>> = reader.by_ref().take(size).collect();
            batch.map(|batch| Some(batch).filter(|batch| !batch.is_empty())).transpose()
        });
        let written = thread::scope(|scope| {
            let valued = ahead(scope, read).map(|batch| {
                let batch = valuer.value(batch?)?;
                rows += batch.len() as u64;
                watcher(Progress::Valuing {
                    rows,
                    expected: expected.filter(|expected| *expected > 0),
                });
                Ok(batch)
            });
            write(&mut ahead(scope, valued).flat_map(|batch| {
                let (rows, failure) =
                    batch.map_or_else(|error| (Vec::new(), Some(error)), |rows| (rows, None));
                rows.into_iter().map(Ok).chain(failure.map(Err))
            }))
        })?;
        watcher(Progress::Writing);
        let (report, bases) = valuer.finish(reader.skipped());
        Ok((written, report, bases))
    }
}

/// The same items, made on another thread until nobody takes them.
fn ahead<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    mut items: impl Iterator<Item = T> + Send + 'scope,
) -> mpsc::IntoIter<T> {
    let (sender, receiver) = mpsc::sync_channel(WAITING);
    scope.spawn(move || items.try_for_each(|item| sender.send(item)).is_ok());
    receiver.into_iter()
}
