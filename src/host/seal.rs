//! How a file is known to be exactly as we wrote it: by a seal, which is its length and checksum.
//!
//! A workbook carries its seal as the comment of its zip archive, so a copy has it too. Other files
//! have no room for one, and it is kept beside their bytes, as a label.

use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};

const LEAD: &str = "lifesheet ";
/// The length of every seal.
pub(super) const SEAL_BYTES: usize = LEAD.len() + 16 + 8;
/// An archive ends with the length of its comment, and then the comment.
const COMMENT_LENGTH: [u8; 2] = (SEAL_BYTES as u16).to_le_bytes();
const NO_COMMENT: [u8; 2] = [0, 0];

#[derive(Clone, PartialEq)]
pub(super) struct Seal(pub(super) Vec<u8>);

/// Where a file's seal is kept.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sealed {
    InComment,
    ByLabel,
}

/// Works out the seal of the bytes that pass through it.
pub(super) struct Sealing<W> {
    output: W,
    length: u64,
    checksum: crc32fast::Hasher,
}

impl<W: Write> Sealing<W> {
    pub(super) fn new(output: W) -> Self {
        Self { output, length: 0, checksum: crc32fast::Hasher::new() }
    }

    pub(super) fn finish(self) -> Seal {
        Seal(format!("{LEAD}{:016x}{:08x}", self.length, self.checksum.finalize()).into_bytes())
    }
}

impl<W: Write> Write for Sealing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.output.write(bytes)?;
        self.checksum.update(&bytes[..written]);
        self.length += written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

impl Seal {
    pub(super) fn of(bytes: impl Read) -> io::Result<Self> {
        let mut sealing = Sealing::new(io::sink());
        io::copy(&mut BufReader::with_capacity(1 << 17, bytes), &mut sealing)?;
        Ok(sealing.finish())
    }

    /// Becomes the comment of a finished archive that has none.
    pub(super) fn add_to(&self, archive: &mut (impl Write + Seek)) -> io::Result<()> {
        archive.seek(SeekFrom::End(-(NO_COMMENT.len() as i64)))?;
        archive.write_all(&[&COMMENT_LENGTH, &self.0[..]].concat())
    }

    /// The seal that ends an archive of this size, and how many bytes stand before its comment.
    fn ending(file: &mut (impl Read + Seek), size: u64) -> io::Result<Option<(Self, u64)>> {
        let mut ending = [0; COMMENT_LENGTH.len() + SEAL_BYTES];
        let Some(start) = size.checked_sub(ending.len() as u64) else { return Ok(None) };
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(&mut ending)?;
        let comment = ending.strip_prefix(&COMMENT_LENGTH);
        let seal = comment.filter(|comment| comment.starts_with(LEAD.as_bytes()));
        Ok(seal.map(|seal| (Self(seal.to_vec()), start)))
    }
}

/// Whether nothing of a user's goes with this file: it is empty, or as we wrote it, or the same as
/// its replacement.
pub(super) fn is_expendable(
    mut file: impl Read + Seek,
    label: Option<Seal>,
    replacement: &Seal,
) -> io::Result<bool> {
    let size = file.seek(SeekFrom::End(0))?;
    let ending = Seal::ending(&mut file, size)?;
    file.rewind()?;
    if let Some((seal, start)) = ending {
        return Ok(Seal::of(file.take(start).chain(&NO_COMMENT[..]))? == seal);
    }
    let found = Seal::of(file)?;
    Ok(size == 0 || found == *replacement || Some(found) == label)
}
