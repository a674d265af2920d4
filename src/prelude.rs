//! Everything that a notebook has in scope.

pub use crate::contract::StateContract;
pub use crate::contract::{
    Contract, Plan, Policy, annuity_due, annuity_immediate, endowment, insurance, pure_endowment,
};
pub use crate::contract::{Cover, Pension, Salaries};
pub use crate::contract::{Expenses, Per};
pub use crate::estimation::{
    Estimate, ExperienceTable, GammaForce, Graduation, Observation, Study, poisson_limits,
};
pub use crate::exercises::walkthrough;
pub use crate::export::{Book, CellOutput};
pub use crate::import::StudyOptions;
pub use crate::import::{PolicyOptions, PolicySheet, SelectBy, TableOptions, Tables};
pub use crate::interest::{Frequency, Interest};
pub use crate::portfolio::{Projected, Projection, Shift, Valued};
pub use crate::quantity::{Chart, Explanation, Format, Quantity, Schedule, given, minimise, solve};
pub use crate::risk::{AggregateClaims, ClaimCount, Claims, NormalClaims, Reinsurance};
pub use crate::survival::{Adjustment, FractionalAges, Improvement, Law, LifeTable, Lifetime};
pub use crate::survival::{
    Decrements, ExitsWithinYear, Lives, Mortality, Status, differences, schuette_nesbitt,
};
pub use crate::survival::{Intensity, MarkovChain, MarkovModel, Process};
pub use crate::valuation::{
    Approximation, Basis, Bond, CashFlows, CommutationColumns, InsuranceBounds, Life, Loan, PresentValue,
    PricedPolicy, SinkingFund,
};
pub use crate::valuation::{
    DeathBenefit, ExperienceBasis, LinkedPolicy, ProfitTest, UniversalLife, Valuation,
};
pub use crate::valuation::{Funding, InsuredLives, LivesPolicy, Member, PensionValuation};
pub use crate::valuation::{StateLife, StatePolicy};
pub use crate::walkthrough::{Page, Walkthrough};
pub use crate::{Error, Result};
