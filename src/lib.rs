//! Life contingencies that show their working.
//!
//! A [`Contract`](contract::Contract) says what is paid, and a [`Basis`](valuation::Basis) holds
//! mortality and interest. A life on the basis values the contract:
//!
//! ```
//! use lifesheet::prelude::*;
//!
//! let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(40)?;
//! let cover = life.value(endowment(20))?;
//! let annuity = life.value(annuity_due().term(20))?;
//! let premium = (100_000.0 * &cover / &annuity).named("P");
//! assert_eq!(format!("{premium:.2}"), "P = 2934.27");
//! println!("{}", premium.explain());
//!
//! let policy = life.price(endowment(20) * 100_000.0)?;
//! assert_eq!(format!("{:.0}", policy.reserve(20)?.value()), "100000");
//! # let folder = tempfile::tempdir().unwrap();
//! # let path = folder.path().join("endowment.xlsx");
//! Book::new().with(&premium).with(&policy).save(path)?;
//! # Ok::<(), lifesheet::Error>(())
//! ```
//!
//! Every result is a [`Quantity`](quantity::Quantity): a number with its symbol and its working.
//! Arithmetic keeps the working, `explain()` prints it, and a [`Book`](export::Book) writes it as
//! live formulas. Whatever takes a quantity takes a plain number too; [`given`](quantity::given)
//! names one, which makes it an input cell.
//!
//! # Where to look
//!
//! | For | Start at |
//! |---|---|
//! | Rates, loans and bonds | [`Interest`](interest::Interest), [`Loan`](valuation::Loan), [`Bond`](valuation::Bond) |
//! | Tables and laws | [`LifeTable`](survival::LifeTable), [`Law`](survival::Law), [`Tables`](import::Tables) |
//! | Insurances and annuities | [`Contract`](contract::Contract), [`Life`](valuation::Life) |
//! | Premiums, reserves and profit | [`Policy`](contract::Policy), [`PricedPolicy`](valuation::PricedPolicy) |
//! | Several causes, lives or states | [`Decrements`](survival::Decrements), [`Lives`](survival::Lives), [`MarkovModel`](survival::MarkovModel) |
//! | Total claims, and estimates | [`AggregateClaims`](risk::AggregateClaims), [`Study`](estimation::Study) |
//! | Many policies | [`PolicySheet`](import::PolicySheet), [`portfolio`], [`calc`] |
//! | Formulas in place of Rust | [`cells`] |
//! | Bytes in place of files | [`Memory`](host::Memory) |
//! | Solved exercises | [`exercises`] |
//!
//! The [`prelude`] has all that most programs need.
//!
//! # Conventions
//!
//! - Times and ages are in years, whole or not, and a rate of 5% is `0.05`.
//! - Deaths are uniform between whole ages, and results exact for the basis, unless another method
//!   is named.
//! - A term runs from the end of any deferral. A reserve is taken just before the payments then
//!   due.
//! - Bad input gives an [`Error`] that names the value. A contract is checked when it is valued.
//! - Quantities, schedules, interest, mortality, decrements, contracts on one life, policies,
//!   expenses and the records and totals of portfolios implement serde's traits. They store values
//!   without their working.
//! - Items that this documentation hides serve the program and the tests, and may change.

#![warn(unreachable_pub)]

mod error;
mod numeric;

pub mod calc;
pub mod cells;
pub mod contract;
pub mod estimation;
pub mod exercises;
pub mod export;
pub mod host;
pub mod import;
pub mod interest;
pub mod portfolio;
#[cfg(feature = "exercises")]
pub mod practice;
pub mod prelude;
pub mod quantity;
pub mod risk;
pub mod survival;
pub mod valuation;
pub mod walkthrough;

#[doc(hidden)]
pub use error::advice::Reader;
pub use error::{Error, ErrorKind, Result};
