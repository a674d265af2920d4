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
//! # Ok::<(), lifesheet::Error>(())
//! ```

mod assist;
mod evaluate;
mod files;
mod lexer;
mod operators;
mod parser;
mod registry;
mod sheet;
mod value;
mod what_if;

pub use assist::reference;
pub use files::Files;
pub use lexer::statements;
pub use sheet::{CellId, Entry, Sheet};
pub use value::Value;
