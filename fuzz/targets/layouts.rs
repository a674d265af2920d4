//! Delimited, aligned and marked-up text, as tables, as policies and as the records of a study.

#![no_main]

use lifesheet::prelude::*;
use lifesheet_fuzz::{check_tables, with_text_file};
use std::path::Path;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| with_text_file(bytes, |path| {
    check_tables(path, bytes.len());
    check_policies(path, bytes.len());
    drop(Study::open(path));
}));

fn check_policies(path: &Path, length: usize) {
    let mut options = PolicyOptions::default();
    options.plan = length.is_multiple_of(2).then_some(Plan::Endowment);
    options.valuation_date = "2024-02-29".parse().ok().filter(|_| length.is_multiple_of(3));
    let Ok(sheet) = PolicySheet::open_with(path, &options) else { return };
    for row in sheet.rows() {
        assert_eq!(row.cells.len(), sheet.headers().len());
        let Ok(policy) = &row.record else { continue };
        let numbers = [policy.age, policy.sum_assured, policy.defer, policy.duration, policy.count];
        for number in numbers.into_iter().chain(policy.term).chain(policy.premium_term) {
            assert!(number.is_finite() && number >= 0.0, "{policy:?}");
        }
        assert!(policy.frequency > 0 && policy.payments > 0, "{policy:?}");
    }
}
