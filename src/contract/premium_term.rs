//! For how long premiums are paid.

use super::plan::{Plan, PolicyRecord};
use crate::quantity::Real;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PremiumTerm<R> {
    /// For so many years from issue.
    Years(R),
    ToEndOfCover,
    /// Once, at issue, whatever the frequency of premiums.
    Single,
}

impl<R: Real> PremiumTerm<R> {
    /// The term that was chosen. Without one, an annuity is paid for during its deferral, or else
    /// by one premium; any other policy is paid for to the end of its cover.
    #[inline(always)]
    pub(crate) fn new(chosen: Option<R>, annuity_deferral: Option<R>) -> Self {
        match (chosen, annuity_deferral) {
            (Some(years), _) => PremiumTerm::Years(years),
            (None, Some(deferral)) if deferral.value() > 0.0 => PremiumTerm::Years(deferral),
            (None, Some(_)) => PremiumTerm::Single,
            (None, None) => PremiumTerm::ToEndOfCover,
        }
    }
}

impl PolicyRecord {
    #[inline(always)]
    pub(crate) fn paying_term(&self) -> PremiumTerm<f64> {
        PremiumTerm::new(self.premium_term, (self.plan == Plan::Annuity).then_some(self.defer))
    }
}
