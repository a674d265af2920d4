//! Text in any encoding and with any line ending, as a stream of UTF-8 lines.

use super::damaged;
use crate::error::{Result, ensure};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::{self, Read};

const CHUNK: usize = 1 << 16;

/// The encoding of a file.
#[derive(Clone, Copy)]
pub(crate) struct Detected {
    encoding: &'static Encoding,
    guessed: bool,
}

/// A mark or a declaration decides. Otherwise a file is UTF-8 if all of it is valid as that, and
/// the code page is guessed from the first stretch that is not.
pub(crate) fn detect(mut file: impl Read) -> Result<Detected> {
    let known = |encoding| Ok(Detected { encoding, guessed: false });
    let mut chunk = Vec::new();
    let mut more =
        |chunk: &mut Vec<u8>| file.by_ref().take(CHUNK as u64).read_to_end(chunk).map_err(damaged);
    more(&mut chunk)?;
    let is_utf32 = chunk.starts_with(&[0xFF, 0xFE, 0, 0]) || chunk.starts_with(&[0, 0, 0xFE, 0xFF]);
    ensure!(!is_utf32, "the text is in UTF-32; save it as UTF-8");
    if let Some((encoding, _)) = Encoding::for_bom(&chunk) {
        return known(encoding);
    }
    let zeros = |offset| chunk.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    for (encoding, high, low) in [(UTF_16LE, zeros(1), zeros(0)), (UTF_16BE, zeros(0), zeros(1))] {
        if high > chunk.len() / 4 && low < high / 8 + 1 {
            return known(encoding);
        }
    }
    let declared = declared(&chunk);
    loop {
        let valid = match std::str::from_utf8(&chunk) {
            Ok(_) => chunk.len(),
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            Err(_) => break,
        };
        chunk.drain(..valid);
        if more(&mut chunk)? == 0 {
            if chunk.is_empty() {
                return known(UTF_8);
            }
            break;
        }
    }
    if let Some(encoding) = declared.filter(|encoding| encoding.output_encoding() != UTF_8) {
        return known(encoding);
    }
    more(&mut chunk)?;
    // Text in a code page is valid UTF-8 only by accident, so this is UTF-8 with a stray byte.
    let wide: usize = chunk
        .utf8_chunks()
        .map(|part| part.valid().chars().filter(|c| !c.is_ascii()).count())
        .sum();
    if wide > 3 * chunk.utf8_chunks().filter(|part| !part.invalid().is_empty()).count() {
        return Ok(Detected { encoding: UTF_8, guessed: true });
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&chunk, false);
    Ok(Detected { encoding: detector.guess(None, Utf8Detection::Deny), guessed: true })
}

/// The encoding that an XML or HTML file names at its start.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]).to_lowercase();
    let (_, rest) = start.split_once("encoding=").or_else(|| start.split_once("charset="))?;
    let label = rest.split(['"', '\'', ' ', '>']).find(|word| !word.is_empty())?;
    Encoding::for_label(label.as_bytes()).filter(|_| start.trim_start().starts_with('<'))
}

impl Detected {
    pub(crate) fn decode<R: Read>(self, input: R) -> Decoded<R> {
        let decoder = Some(self.encoding.new_decoder_with_bom_removal());
        Decoded { input, decoder, ready: io::Cursor::default(), after_return: false }
    }

    pub(crate) fn note(self) -> Option<String> {
        self.guessed.then(|| match self.encoding.name() {
            "UTF-8" => "some bytes of the text are not UTF-8, and were read as \u{fffd}".to_owned(),
            name => format!("the text is not UTF-8, and was read as {name}"),
        })
    }
}

/// UTF-8 in which every line ends with `\n`.
pub(crate) struct Decoded<R> {
    input: R,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    ready: io::Cursor<Vec<u8>>,
    after_return: bool,
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(out)?;
            let Some(decoder) = self.decoder.as_mut().filter(|_| count == 0 && !out.is_empty())
            else {
                return Ok(count);
            };
            let mut raw = Vec::with_capacity(CHUNK);
            let last = self.input.by_ref().take(CHUNK as u64).read_to_end(&mut raw)? == 0;
            let mut text =
                String::with_capacity(decoder.max_utf8_buffer_length(raw.len()).unwrap_or(0));
            let _ = decoder.decode_to_string(&raw, &mut text, last);
            let splits_line_end = self.after_return && text.starts_with('\n');
            self.after_return = text.ends_with('\r');
            if splits_line_end {
                text.remove(0);
            }
            if text.contains('\r') {
                text = text.replace("\r\n", "\n").replace('\r', "\n");
            }
            self.ready = io::Cursor::new(text.into_bytes());
            if last {
                self.decoder = None;
            }
        }
    }
}
