//! Present values, premiums and reserves: a contract and a basis, brought together.
//!
//! A stream of payments is valued by the first engine that fits it: commutation columns, a closed
//! form, a sum payment by payment, or an integral. All are exact for the basis.

mod approximation;
mod basis;
mod bond;
mod bounds;
mod cash_flows;
mod certain;
mod closed_form;
mod columns;
mod commutation;
mod endless;
mod equivalence;
mod expectation;
mod expected;
mod integral;
mod lives;
mod loan;
mod markov;
mod outcomes;
mod payments;
mod pension;
mod policy;
mod present_value;
mod realisation;
mod simulation;
mod span;
mod symbol;
mod within_year;

pub use approximation::Approximation;
pub(crate) use basis::BasisId;
pub use basis::{Basis, Life};
pub use bond::Bond;
pub use bounds::InsuranceBounds;
pub use cash_flows::CashFlows;
pub use columns::CommutationColumns;
pub(crate) use commutation::{Commutation, Kind, LIVE_RATES};
pub(crate) use equivalence::{Balance, ExpenseValues};
pub use lives::{InsuredLives, LivesPolicy};
pub use loan::{Loan, SinkingFund};
pub use markov::{StateLife, StatePolicy};
pub use pension::{Funding, Member, PensionValuation};
pub use policy::{
    Account, DeathBenefit, ExperienceBasis, ExtendedTerm, LinkedPolicy, Parts, PricedPolicy,
    ProfitTest, UniversalLife, Valuation,
};
pub use present_value::PresentValue;
