//! In what order cells are calculated, and which of them read each other in a circle.

use super::cell::Cell;
use foldhash::HashMap;
use std::collections::VecDeque;

/// The changed cells and all that read them, in groups that each come after those that they read.
/// A group has several cells only if they read each other. This is Kosaraju's algorithm.
pub(super) fn groups_reached(
    changed: &[usize],
    cells: &[Cell],
    readers: &[Vec<usize>],
) -> Vec<Vec<usize>> {
    let mut is_waiting = vec![false; cells.len()];
    let mut finished = Vec::new();
    // Backwards, so that cells which do not read each other keep their order.
    for start in changed.iter().rev() {
        if std::mem::replace(&mut is_waiting[*start], true) {
            continue;
        }
        let mut path = vec![(*start, readers[*start].iter())];
        while let Some((cell, unvisited)) = path.last_mut() {
            match unvisited.rfind(|reader| !is_waiting[**reader]) {
                Some(reader) => {
                    is_waiting[*reader] = true;
                    path.push((*reader, readers[*reader].iter()));
                }
                None => {
                    finished.push(*cell);
                    path.pop();
                }
            }
        }
    }

    let mut groups = Vec::with_capacity(finished.len());
    for first in finished.into_iter().rev() {
        if !std::mem::replace(&mut is_waiting[first], false) {
            continue;
        }
        // All that it reads has had its turn, unless that reads it too.
        let mut group = vec![first];
        let mut next = 0;
        while let Some(member) = group.get(next) {
            let reads = cells[*member].reads.iter();
            group.extend(reads.filter(|read| std::mem::replace(&mut is_waiting[**read], false)));
            next += 1;
        }
        groups.push(group);
    }
    groups
}

/// A shortest circle from a cell, each reading the next, without the cell again at its end.
pub(super) fn circle_through(start: usize, cells: &[Cell]) -> Vec<usize> {
    let mut read_by: HashMap<usize, usize> = HashMap::default();
    let mut pending = VecDeque::from([start]);
    while let Some(cell) = pending.pop_front().filter(|_| !read_by.contains_key(&start)) {
        for read in cells[cell].reads.iter() {
            read_by.entry(*read).or_insert_with(|| {
                pending.push_back(*read);
                cell
            });
        }
    }
    let mut circle = Vec::new();
    let mut cell = start;
    while let Some(reader) = read_by.get(&cell).copied() {
        circle.push(reader);
        if reader == start {
            break;
        }
        cell = reader;
    }
    circle.reverse();
    circle
}
