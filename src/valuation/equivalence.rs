//! The equivalence principle. Every premium and every prospective reserve is found here, whatever
//! the status, the expenses and the engine that gave the present values.

use crate::error::{Result, ensure};
use crate::quantity::{Format, Real};

/// The present values at one time of what a policy pays out and takes in.
#[derive(Clone)]
pub(crate) struct Balance<R> {
    pub(crate) benefits: R,
    /// The value of premiums of 1 a year.
    pub(crate) annuity: R,
    pub(crate) expenses: Option<ExpenseValues<R>>,
}

#[derive(Clone)]
pub(crate) struct ExpenseValues<R> {
    /// Those whose amounts are known.
    pub(crate) fixed: R,
    /// Those that are a share of the premiums, for premiums of 1 a year.
    pub(crate) per_premium: R,
}

impl<R: Real> Balance<R> {
    /// Benefits against premiums, with no expenses.
    #[inline(always)]
    pub(crate) fn net(benefits: R, annuity: R) -> Self {
        Self { benefits, annuity, expenses: None }
    }

    /// The premium for a year at which the premiums are worth as much as all that is paid out.
    #[inline(always)]
    pub(crate) fn premium(&self) -> R {
        self.outgo() / self.income()
    }

    /// What is still to be paid out, less what this premium for a year will bring in.
    #[inline(always)]
    pub(crate) fn reserve(&self, premium: &R) -> R {
        self.outgo() - premium.clone() * self.income()
    }

    /// Checks that some premium can meet the benefits.
    pub(crate) fn check(&self) -> Result<()> {
        let annuity = self.annuity.value();
        ensure!(annuity > 0.0, "no premium is ever paid, so none can meet the benefits");
        let spent = self.expenses.as_ref().map_or(0.0, |expenses| expenses.per_premium.value());
        ensure!(
            spent < annuity * (1.0 - 1e-12),
            "the expenses take {} of the premiums, so no premium can meet the benefits",
            Format::Percent.show(spent / annuity)
        );
        Ok(())
    }

    #[inline(always)]
    fn outgo(&self) -> R {
        match &self.expenses {
            Some(expenses) => self.benefits.clone() + &expenses.fixed,
            None => self.benefits.clone(),
        }
    }

    /// What is left of premiums of 1 a year after their own expenses.
    #[inline(always)]
    fn income(&self) -> R {
        match &self.expenses {
            Some(expenses) => self.annuity.clone() - &expenses.per_premium,
            None => self.annuity.clone(),
        }
    }
}
