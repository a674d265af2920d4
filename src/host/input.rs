//! Bytes that are being read.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::sync::Arc;

/// An open file, on the disk or in memory.
pub(crate) enum Input {
    Disk(File),
    Memory(Cursor<Arc<[u8]>>),
}

impl Input {
    /// A reader of the same bytes from their start. It replaces any earlier one, since on the
    /// disk they share their position.
    pub(crate) fn reread(&self) -> io::Result<Self> {
        let mut again = match self {
            Input::Disk(file) => Input::Disk(file.try_clone()?),
            Input::Memory(bytes) => Input::Memory(bytes.clone()),
        };
        again.rewind()?;
        Ok(again)
    }

    /// The number of bytes.
    pub(crate) fn size(&self) -> io::Result<u64> {
        match self {
            Input::Disk(file) => Ok(file.metadata()?.len()),
            Input::Memory(bytes) => Ok(bytes.get_ref().len() as u64),
        }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Input::Disk(file) => file.read(buffer),
            Input::Memory(bytes) => bytes.read(buffer),
        }
    }
}

impl Seek for Input {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        match self {
            Input::Disk(file) => file.seek(position),
            Input::Memory(bytes) => bytes.seek(position),
        }
    }
}
