//! Everything that a notebook has in scope.

pub use crate::contract::{
    Contract, Cover, Expenses, Pension, Per, Plan, Policy, PolicyRecord, Salaries, StateContract,
    Timing, annuity_due, annuity_immediate, endowment, insurance, pure_endowment,
};
pub use crate::estimation::{
    Estimate, ExperienceTable, GammaForce, Graduation, Observation, Study, poisson_limits,
};
pub use crate::exercises::walkthrough;
pub use crate::export::{Book, CellOutput};
pub use crate::import::{PolicyOptions, PolicySheet, SelectBy, StudyOptions, TableOptions, Tables};
pub use crate::interest::{Frequency, Interest};
pub use crate::portfolio::{Projected, Projection, Shift, Valued};
pub use crate::quantity::{Chart, Explanation, Format, Quantity, Schedule, given, minimise, solve};
pub use crate::risk::{AggregateClaims, ClaimCount, Claims, NormalClaims, Reinsurance};
pub use crate::survival::{
    Adjustment, Decrements, ExitsWithinYear, FractionalAges, Improvement, Intensity, Law,
    LifeTable, Lifetime, Lives, MarkovChain, MarkovModel, Mortality, Process, Status, differences,
    schuette_nesbitt,
};
pub use crate::valuation::{
    Approximation, Basis, Bond, CashFlows, CommutationColumns, DeathBenefit, ExperienceBasis,
    Funding, InsuranceBounds, InsuredLives, Life, LinkedPolicy, LivesPolicy, Loan, Member,
    PensionValuation, PresentValue, PricedPolicy, ProfitTest, SinkingFund, StateLife, StatePolicy,
    UniversalLife, Valuation,
};
pub use crate::walkthrough::{Page, Walkthrough};
pub use crate::{Error, Result};
