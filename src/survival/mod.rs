//! How long lives last: tables, laws, and the future lifetime of one life on either.

mod built_in;
mod fractional;
mod law;
mod lifetime;
mod table;
mod table_columns;
mod user_law;

pub use fractional::FractionalAges;
pub use law::Law;
pub(crate) use lifetime::Model;
pub use lifetime::{Lifetime, Mortality};
pub use table::LifeTable;
pub(crate) use table_columns::{Position, TableColumns};
