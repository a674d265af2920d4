//! What the tests share.

use lifesheet::prelude::*;
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};

#[track_caller]
pub fn assert_close(found: &Quantity, expected: f64, tolerance: f64) {
    let gap = (found.value() - expected).abs();
    assert!(gap <= tolerance, "{found} ({}) is {gap:e} from {expected}", found.value());
}

/// 100 lives at age 0, losing 10 a year.
pub fn table_u() -> LifeTable {
    LifeTable::from_survivors(0, (0..=10).map(|age| 100 - 10 * age)).unwrap()
}

/// Checks a property on the same random cases in every run.
#[track_caller]
pub fn seeded<S: Strategy>(
    cases: u32,
    inputs: S,
    property: impl Fn(S::Value) -> lifesheet::Result<()>,
) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&inputs, |input| {
        property(input).map_err(|error| TestCaseError::fail(error.to_string()))
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}
