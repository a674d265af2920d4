//! Work on all cores, or on this thread alone where there are no others. The results are the same.

use super::memory::Memory;
use super::run;
use crate::error::advice::Reader;
use rayon::prelude::*;
use std::sync::mpsc;

/// The items that may wait between two stages. With their size, this bounds the memory.
const WAITING: usize = 2;

fn has_threads() -> bool {
    !cfg!(target_family = "wasm") && Memory::current().is_none()
}

/// On other threads, `work` still words its messages for the reader of this one.
fn map_on_pool<T, U: Send>(
    items: impl ParallelIterator<Item = T>,
    work: impl Fn(T) -> U + Send + Sync,
) -> Vec<U> {
    let reader = Reader::current();
    items.map_init(|| reader.address(), |_, item| work(item)).collect()
}

/// `work` on each item, in their order. No thread is given fewer than `least` items.
pub(crate) fn map<T: Send, U: Send>(
    items: Vec<T>,
    least: usize,
    work: impl Fn(T) -> U + Send + Sync,
) -> Vec<U> {
    if !has_threads() {
        return items.into_iter().map(work).collect();
    }
    map_on_pool(items.into_par_iter().with_min_len(least), work)
}

/// The same for items that stay where they are. `work` is given the place of each too.
pub(crate) fn map_slice<T: Sync, U: Send>(
    items: &[T],
    least: usize,
    work: impl Fn((usize, &T)) -> U + Send + Sync,
) -> Vec<U> {
    if !has_threads() {
        return items.iter().enumerate().map(work).collect();
    }
    map_on_pool(items.par_iter().enumerate().with_min_len(least), work)
}

/// Begun on one of the pool's threads, the steps of `work` need not each wake the pool anew.
pub(crate) fn on_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let reader = Reader::current();
    if has_threads() { rayon::scope(|_| reader.advised_in(work)) } else { work() }
}

/// Gives `consume` the items, which another thread makes a few ahead of it.
pub(crate) fn ahead<T: Send, U>(
    mut items: impl Iterator<Item = T> + Send,
    consume: impl FnOnce(&mut (dyn Iterator<Item = T> + Send)) -> U,
) -> U {
    if !has_threads() {
        return consume(&mut items);
    }
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(WAITING);
        // It stops once nobody takes the items.
        let make = move || items.try_for_each(|item| sender.send(item)).is_ok();
        let (runs, reader) = (run::entered(), Reader::current());
        scope.spawn(move || run::within(runs, || reader.advised_in(make)));
        consume(&mut receiver.into_iter())
    })
}
