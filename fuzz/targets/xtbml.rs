//! XTbML, and the grid that it is exported as.

#![no_main]

use lifesheet_fuzz::{check_tables, with_text_file};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| with_text_file(bytes, |path| check_tables(
    path,
    bytes.len()
)));
