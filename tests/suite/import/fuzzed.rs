//! The kinds of input on which the targets in `fuzz/` found a fault.

use super::{assert_says, refusal};

#[test]
fn a_null_byte_does_not_start_an_aligned_line_again() {
    let lines: String = (40..60).map(|age| format!("{age}    0.00{age}\n")).collect();
    let text = format!("age   qx\n{lines}60    0.00\u{0}60\n61    0.0061\n");
    assert_says(refusal(&text), "B22");
}
