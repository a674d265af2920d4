//! How long lives last: tables, laws, and the future lifetime of one life on either.

mod adjustment;
mod built_in;
mod causes;
mod decrements;
mod fit;
mod fractional;
mod improvement;
mod law;
mod lifetime;
pub(crate) mod markov;
mod mortality_of;
mod quantile;
mod several;
mod table;
mod table_columns;
mod user_law;

pub use adjustment::Adjustment;
pub(crate) use causes::Causes;
pub use decrements::{Decrements, ExitsWithinYear};
pub use fit::Fit;
pub use fractional::FractionalAges;
pub use improvement::Improvement;
pub use law::Law;
pub(crate) use lifetime::Model;
pub use lifetime::{Lifetime, Mortality};
pub use markov::{EulerGrid, Intensity, MarkovChain, MarkovModel, Process};
pub use several::{Lives, Status, differences, schuette_nesbitt};
pub use table::LifeTable;
pub(crate) use table_columns::{Position, TableColumns};
