//! The kernel `lifesheet-cells`: formula cells behind Jupyter's protocol.

mod practice;
mod server;
mod session;
mod shell;

pub(super) use server::serve;
pub use session::{Output, Session};
pub use shell::language_info;
