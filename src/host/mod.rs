//! Where the library reads and writes bytes, and whether it has threads.
//!
//! Nothing else in the library opens a file or starts a thread. By default a path names a file on
//! the disk, and large jobs use every core. Inside [`Memory::run`] neither holds.
//!
//! An output never costs a user's file. One that the same run has read is refused. Any other is
//! first kept as `NAME.backup-1.xlsx` or the like, unless it is empty or exactly as we wrote it.

mod backup;
mod disk;
mod files;
mod input;
mod label;
mod memory;
mod run;
mod seal;
pub(crate) mod threads;

#[doc(hidden)]
pub use disk::exit_cleanly;
#[doc(hidden)]
pub use files::write_output;
pub(crate) use files::{
    Output, Version, check_writable, is_file, open, protect, temporary_folder, version, write,
    write_archive,
};
pub(crate) use input::Input;
pub use memory::Memory;
#[doc(hidden)]
pub use run::as_one_run;
pub(crate) use run::{Run, note};
