//! Arguments far outside ordinary use, such as the target in `fuzz/` tries.

use super::{assert_refused, outcome};

#[test]
fn work_without_end_is_refused() {
    assert_refused("poisson_limits(1e15, 0.999999999)", "below 1000000000");
    assert_refused("q_limits(1e18, 2000, 90%)", "below 1000000000");
    assert_refused(
        "whittaker_henderson(experience(0, 1..10000, 1..10000), 2, 1)",
        "the limit is 500",
    );
    assert_refused("experience(4294967295, [1, 1], [1, 1])", "runs to age 4294967296");
}

#[test]
fn a_high_rate_is_plain_with_its_sign() {
    assert_eq!(outcome("v(1, interest=300%)").unwrap(), 0.25);
    assert_refused("v(1, interest=3)", "write 3% or 0.03");
}
