//! Measures the text of an xls file before calamine, which copies a shared string for each cell.

use super::{HELD_BYTES, check_size};
use crate::error::Result;
use std::io::{Read, Seek};

const BEGIN: u16 = 0x0809;
const END: u16 = 0x000A;
const CONTINUE: u16 = 0x003C;
const SHEET: u16 = 0x0085;
const SHARED_STRINGS: u16 = 0x00FC;
const SHARED_STRING_CELL: u16 = 0x00FD;
/// A label, a formatted label, and the text that a formula gave.
const OWN_STRING_CELLS: [u16; 3] = [0x0204, 0x00D6, 0x0207];

/// A file that cannot be measured passes, so that calamine says what is wrong with it.
pub(crate) fn check_xls(file: impl Read + Seek) -> Result<()> {
    let mut stream = Vec::new();
    if let Ok(mut compound) = cfb::CompoundFile::open(file)
        && let Ok(workbook) = compound.open_stream("Workbook")
    {
        workbook.take(HELD_BYTES).read_to_end(&mut stream).ok();
    }
    let lengths = shared_lengths(&stream);
    let mut text = 0;
    for (_, sheet) in substream(&stream).filter(|(kind, _)| *kind == SHEET) {
        let start = number::<4>(sheet).and_then(|start| stream.get(start..));
        for (kind, data) in substream(start.unwrap_or_default()) {
            text += match kind {
                SHARED_STRING_CELL => data
                    .get(6..)
                    .and_then(number::<4>)
                    .and_then(|at| lengths.get(at))
                    .map_or(0, |n| *n),
                _ if OWN_STRING_CELLS.contains(&kind) => data.len(),
                _ => 0,
            } as u64;
        }
        check_size("the text of the cells", text, HELD_BYTES)?;
    }
    Ok(())
}

fn number<const BYTES: usize>(data: &[u8]) -> Option<usize> {
    Some(data.get(..BYTES)?.iter().rev().fold(0, |number, byte| number << 8 | usize::from(*byte)))
}

/// The kind and data of each record, up to the end that matches the first beginning.
fn substream(mut rest: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0;
    std::iter::from_fn(move || {
        let (kind, length) = (number::<2>(rest)? as u16, number::<2>(rest.get(2..)?)?);
        let (data, after) = rest[4..].split_at_checked(length)?;
        rest = after;
        depth += i32::from(kind == BEGIN) - i32::from(kind == END);
        (kind != END || depth > 0).then_some((kind, data))
    })
}

/// The length of each shared string, as far as their table can be followed ([MS-XLS] 2.5.293).
fn shared_lengths(stream: &[u8]) -> Vec<usize> {
    let mut records = substream(stream).skip_while(|(kind, _)| *kind != SHARED_STRINGS);
    let first = records.next().and_then(|(_, data)| data.get(8..)).unwrap_or_default();
    let mut later = records.take_while(|(kind, _)| *kind == CONTINUE).map(|(_, data)| data);
    let mut rest = first;
    let next_length = || {
        while rest.is_empty() {
            rest = later.next()?;
        }
        let (length, mut flags) = (number::<2>(rest)?, *rest.get(2)?);
        rest = &rest[3..];
        let mut extras = 0;
        if flags & 8 != 0 {
            extras = 4 * number::<2>(rest)?;
            rest = &rest[2..];
        }
        if flags & 4 != 0 {
            extras = extras.saturating_add(number::<4>(rest)?);
            rest = &rest[4..];
        }
        // Letters that go on in another record start there with their width again.
        let mut letters = length;
        loop {
            let width = 1 + usize::from(flags & 1);
            let here = letters.min(rest.len() / width);
            letters -= here;
            rest = &rest[here * width..];
            if letters == 0 {
                break;
            }
            (flags, rest) = later.next()?.split_first().map(|(flags, rest)| (*flags, rest))?;
        }
        while extras > rest.len() {
            extras -= rest.len();
            rest = later.next()?;
        }
        rest = &rest[extras..];
        Some(length)
    };
    std::iter::from_fn(next_length).collect()
}
