//! The whole job: a policy sheet and a basis in, a workbook or a CSV file out.
//!
//! It runs one way: `input` reads, `value` works out each row once, and `output` writes.

mod input;
mod job;
mod options;
mod output;
mod sample;
mod value;

pub use job::{run, run_with_progress};
pub use options::{Form, Options, Progress};
pub use sample::save_sample;
pub use value::Report;
