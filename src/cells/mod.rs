//! Named formula cells that recalculate like a spreadsheet, over the whole library.
//!
//! ```
//! use lifesheet::cells::{Files, Sheet};
//!
//! let mut sheet = Sheet::new(Files::none());
//! sheet.enter("premium = 100000 * endowment(x, 20) / annuity_due(x, term=20)");
//! sheet.enter("x = 40");
//! assert_eq!(format!("{:.2}", sheet.get("premium")?.quantity()?), "premium = 2934.27");
//! sheet.enter("interest = 4%");
//! assert!(sheet.get("premium")?.quantity()?.value() > 3000.0);
//!
//! sheet.enter("fund(t) := if(t = 0, 0, (fund(t - 1) + 100) * (1 + interest))");
//! sheet.enter("saved = fund(2)");
//! assert_eq!(format!("{:.2}", sheet.get("saved")?.quantity()?), "saved = 212.16");
//! # Ok::<(), lifesheet::Error>(())
//! ```

mod assist;
mod eval;
mod files;
mod functions;
mod notes;
mod settings;
mod sheet;
mod syntax;

pub use eval::Value;
pub use files::Files;
pub use functions::reference;
pub use sheet::{CellId, Entry, Sheet};
pub(crate) use syntax::{is_name, quoted_texts};
pub use syntax::{statements, statements_in_argument};
