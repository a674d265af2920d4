//! A basis, and a life on it.

use super::{Approximation, Commutation};
use crate::contract::Contract;
use crate::error::{Result, ensure};
use crate::interest::Interest;
use crate::quantity::{Quantity, Real, traced};
use crate::survival::{FractionalAges, LifeTable, Lifetime, Model, Mortality};
use std::sync::Arc;

/// Mortality and interest together. It keeps the columns that its lives share, so make it once.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(40)?;
/// let cover = life.value(endowment(20))?;
/// let annuity = life.value(annuity_due().term(20))?;
/// assert_eq!(format!("{:.2}", 100_000 * cover / annuity), "2934.27");
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Basis {
    mortality: Mortality,
    interest: Interest,
    commutation: Option<Arc<Commutation>>,
    /// The one that was asked for. A law has no use for it, but a table put in its place has.
    assumption: Option<FractionalAges>,
}

/// Equal for bases of the very same table and interest, while those are alive.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct BasisId(usize, FractionalAges, usize);

impl Basis {
    /// A basis from a table or a law, and interest.
    pub fn new(mortality: impl Into<Mortality>, interest: impl Into<Interest>) -> Self {
        let (mortality, interest) = (mortality.into(), interest.into());
        let commutation = Commutation::of(&mortality.0, &interest);
        Self { mortality, interest, commutation, assumption: None }
    }

    /// Replaces uniform deaths between whole ages by another assumption. A law needs none.
    pub fn fractional_ages(self, assumption: FractionalAges) -> Self {
        let basis = match self.mortality.0 {
            Model::Table(table) => Self::new(table.fractional_ages(assumption), self.interest),
            Model::Law(_) => self,
        };
        Self { assumption: Some(assumption), ..basis }
    }

    /// With this assumption; without one, a table has uniform deaths.
    pub(crate) fn assuming(self, assumption: Option<FractionalAges>) -> Self {
        Self { assumption, ..self.fractional_ages(assumption.unwrap_or_default()) }
    }

    /// What is assumed between whole ages, if anything was said of that.
    pub(crate) fn assumption(&self) -> Option<FractionalAges> {
        self.assumption.or(assumption_of(&self.mortality.0))
    }

    /// A basis of a law has no columns to share, and so needs none.
    pub(crate) fn id(&self) -> Option<BasisId> {
        let table = self.table()?;
        let rates = std::ptr::from_ref(table.published()).addr();
        Some(BasisId(rates, table.assumption(), self.interest.address()))
    }

    /// A lifetime that stands on this basis's own table or law.
    pub(crate) fn valuing(&self, lifetime: Lifetime) -> Life {
        let (interest, commutation) = (self.interest.clone(), self.commutation.clone());
        Life { lifetime, interest, commutation, approximation: None, assumption: self.assumption() }
    }

    /// A life of this age, whole or not. On a select table it is the age at selection.
    ///
    /// # Errors
    ///
    /// If the table or law has no life of that age, as for [`Mortality::lifetime`].
    pub fn life(&self, age: impl Into<Quantity>) -> Result<Life> {
        Ok(self.valuing(self.mortality.lifetime(age)?))
    }

    /// The table or law.
    pub fn mortality(&self) -> &Mortality {
        &self.mortality
    }

    /// The interest.
    pub fn interest(&self) -> &Interest {
        &self.interest
    }

    pub(crate) fn table(&self) -> Option<&LifeTable> {
        match &self.mortality.0 {
            Model::Table(table) => Some(table),
            _ => None,
        }
    }

    pub(crate) fn commutation(&self) -> Option<&Commutation> {
        self.commutation.as_deref()
    }
}

/// A table's own assumption, unless it is the uniform deaths with which every table starts.
fn assumption_of(model: &Model) -> Option<FractionalAges> {
    let Model::Table(table) = model else { return None };
    Some(table.assumption()).filter(|own| *own != FractionalAges::Uniform)
}

impl From<&Interest> for Interest {
    fn from(interest: &Interest) -> Self {
        interest.clone()
    }
}

/// A lifetime with interest, which is all that valuing a contract takes. It answers the calls of
/// its [`Lifetime`] too.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(65)?;
/// assert_eq!(format!("{:.4}", life.value(annuity_due())?.value()), "13.5498");
/// assert!(life.p(10)?.value() < 1.0); // it answers the calls of its `Lifetime` too
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct Life {
    pub(super) lifetime: Lifetime,
    pub(super) interest: Interest,
    pub(super) commutation: Option<Arc<Commutation>>,
    pub(super) approximation: Option<Approximation>,
    /// What its basis assumes between whole ages, for a table that is put in place of its own.
    pub(crate) assumption: Option<FractionalAges>,
}

impl Lifetime {
    /// This lifetime with interest, ready to value contracts.
    pub fn at_interest(&self, interest: impl Into<Interest>) -> Life {
        let interest = interest.into();
        let commutation =
            self.single().and_then(|single| Commutation::of(&single.model, &interest));
        let assumption = self.single().and_then(|single| assumption_of(&single.model));
        Life { lifetime: self.clone(), interest, commutation, approximation: None, assumption }
    }
}

impl Life {
    /// The expected present value of a contract: its net single premium.
    ///
    /// # Errors
    ///
    /// If the contract is inconsistent, as with a negative term, too few listed amounts or an
    /// unknown cause; if the life's approximation cannot be applied to it; or if the value is not
    /// finite, does not converge or takes more than 2,000,000 payments.
    pub fn value(&self, contract: impl Into<Contract>) -> Result<Quantity> {
        self.value_at(0, contract)
    }

    /// The expected present value, for a survivor at a time from issue, of the payments still to
    /// come. Those due at that very time are among them.
    ///
    /// # Errors
    ///
    /// If the time is negative or not finite, nobody is alive at it, or as [`value`](Self::value).
    pub fn value_at(
        &self,
        time: impl Into<Quantity>,
        contract: impl Into<Contract>,
    ) -> Result<Quantity> {
        let (life, time, contract) = (self, time.into(), contract.into());
        contract.check()?;
        self.check_alive_at(&time)?;
        traced!(|R, life| life.expected(&contract, &R::of(&time)))
    }

    /// The same life, this many years after its selection at the age that was given.
    ///
    /// # Errors
    ///
    /// As [`Lifetime::since`].
    pub fn since(&self, years: impl Into<Quantity>) -> Result<Life> {
        Ok(Self { lifetime: self.lifetime.since(years)?, ..self.clone() })
    }

    /// The future lifetime.
    pub fn lifetime(&self) -> &Lifetime {
        &self.lifetime
    }

    /// The interest.
    pub fn interest(&self) -> &Interest {
        &self.interest
    }

    pub(super) fn check_alive_at(&self, time: &Quantity) -> Result<()> {
        time.check_years("the duration")?;
        let years = time.value();
        ensure!(
            self.lifetime.survival(&years) > 0.0,
            "the duration is {years}, but nobody is alive by then"
        );
        Ok(())
    }
}

impl std::ops::Deref for Life {
    type Target = Lifetime;
    fn deref(&self) -> &Lifetime {
        &self.lifetime
    }
}
