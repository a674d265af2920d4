//! The commutation columns, as the textbooks use them.

use super::{Basis, Commutation, Kind};
use crate::contract::Frequency;
use crate::error::{Error, Result, ensure};
use crate::quantity::{Column, Quantity, Requirement, Schedule};

const DEATH: Kind = Kind::Death(Frequency::YEARLY);
const ANNUITY: Kind = Kind::Annuity(Frequency::YEARLY);

/// The columns D, N, S, C, M and R of a life table at a flat rate of interest. Each is 0 past the
/// end of the table.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let basis = Basis::new(LifeTable::gerber(), Interest::effective(0.05)?);
/// let columns = basis.commutation_columns()?;
/// assert_eq!(format!("{:.5}", columns.m(40)? / columns.d(40)?), "0.20799");
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone)]
pub struct CommutationColumns {
    basis: Basis,
    selected_at: Option<Quantity>,
}

impl Basis {
    /// The commutation columns. On a select table an age is that at selection, unless
    /// [`selected_at`](CommutationColumns::selected_at) gives an earlier one.
    ///
    /// # Errors
    ///
    /// If the mortality is a law, or the interest is not a flat rate from −5% to 100%.
    pub fn commutation_columns(&self) -> Result<CommutationColumns> {
        let columns = CommutationColumns { basis: self.clone(), selected_at: None };
        columns.prepared()?;
        Ok(columns)
    }
}

impl CommutationColumns {
    /// The columns of lives selected at this age, still by attained age.
    pub fn selected_at(&self, age: impl Into<Quantity>) -> Self {
        Self { selected_at: Some(age.into()), ..self.clone() }
    }

    /// Dₓ = vˣ lₓ, the discounted survivors.
    ///
    /// # Errors
    ///
    /// If the age is not whole, or is below the table's first age or the age at selection; or if
    /// the table has no lives selected at that age.
    pub fn d(&self, age: impl Into<Quantity>) -> Result<Quantity> {
        self.at(self.prepared()?.discounted(), age.into())
    }

    /// Nₓ, the sum of D from this age on.
    ///
    /// # Errors
    ///
    /// If the age is refused, as by [`d`](Self::d).
    pub fn n(&self, age: impl Into<Quantity>) -> Result<Quantity> {
        self.at(&self.prepared()?.sums(ANNUITY).tail, age.into())
    }

    /// Sₓ, the sum of N from this age on.
    ///
    /// # Errors
    ///
    /// If the age is refused, as by [`d`](Self::d).
    pub fn s(&self, age: impl Into<Quantity>) -> Result<Quantity> {
        self.at(self.prepared()?.second_tail(ANNUITY), age.into())
    }

    /// Cₓ = vˣ⁺¹ dₓ, the discounted deaths.
    ///
    /// # Errors
    ///
    /// If the age is refused, as by [`d`](Self::d).
    pub fn c(&self, age: impl Into<Quantity>) -> Result<Quantity> {
        self.at(&self.prepared()?.sums(DEATH).yearly, age.into())
    }

    /// Mₓ, the sum of C from this age on.
    ///
    /// # Errors
    ///
    /// If the age is refused, as by [`d`](Self::d).
    pub fn m(&self, age: impl Into<Quantity>) -> Result<Quantity> {
        self.at(&self.prepared()?.sums(DEATH).tail, age.into())
    }

    /// Rₓ, the sum of M from this age on.
    ///
    /// # Errors
    ///
    /// If the age is refused, as by [`d`](Self::d).
    pub fn r(&self, age: impl Into<Quantity>) -> Result<Quantity> {
        self.at(self.prepared()?.second_tail(DEATH), age.into())
    }

    /// All six columns by `age`: for every starting age of the table, or from the age at selection
    /// on.
    ///
    /// # Errors
    ///
    /// If the age at selection is not a whole age at which the table has lives, or a select table
    /// has a gap in its ages at selection and none was chosen.
    pub fn schedule(&self) -> Result<Schedule> {
        let table = &self.prepared()?.table;
        let ages = match &self.selected_at {
            Some(age) => {
                self.d(age)?;
                age.value() as u32..=table.last_age(age.value())
            }
            None => table.ages(),
        };
        let ages = ages.map(|x| match &self.selected_at {
            Some(selected_at) => Quantity::from(x).shaped_by(selected_at),
            None => Quantity::from(x),
        });
        let by_age = Schedule::new(&format!("Commutation columns of `{}`", table.name()))
            .column("age", ages);
        type Read = fn(&CommutationColumns, Quantity) -> Result<Quantity>;
        let columns: [(&str, Read); 6] = [
            ("D", Self::d),
            ("N", Self::n),
            ("S", Self::s),
            ("C", Self::c),
            ("M", Self::m),
            ("R", Self::r),
        ];
        columns.into_iter().try_fold(by_age, |schedule, (name, read)| {
            schedule.computed(name, ["age"], |[x]| read(self, x))
        })
    }

    fn prepared(&self) -> Result<&Commutation> {
        let (least, most) = super::LIVE_RATES;
        self.basis.commutation().ok_or_else(|| {
            Error::invalid(format!(
                "commutation columns need a life table and a flat rate from {least} to {most}"
            ))
        })
    }

    fn at(&self, column: &Column, age: Quantity) -> Result<Quantity> {
        let table = &self.prepared()?.table;
        let start = self.selected_at.as_ref().or(table.is_select().then_some(&age));
        let first = start.map_or(f64::from(*table.ages().start()), Quantity::value);
        ensure!(
            age.value() >= first && age.value().fract() == 0.0,
            "the age is {}; commutation columns need a whole age of at least {first}",
            age.value()
        );
        let position = match start {
            Some(start) => {
                table.check_start(first, 0.0)?;
                let selection = table.position(&table.bounded(start.clone()), &0.into());
                if self.selected_at.is_some() {
                    selection.after(&(&age - start))
                } else {
                    selection
                }
            }
            None => table.position(
                &age.clone().requiring(&age, Requirement::Between(first, f64::INFINITY)),
                &0.into(),
            ),
        };
        Ok(column.lookup(&position.year_and_part().0).requiring(&age, Requirement::Whole))
    }
}

#[cfg(test)]
mod tests {
    use crate::prelude::*;

    #[test]
    fn ratios_of_columns_are_the_values_of_contracts_for_select_lives_too() -> Result<()> {
        for table in [LifeTable::gerber(), LifeTable::sssm()] {
            let basis = Basis::new(table, Interest::effective(0.05)?);
            let (columns, life) = (basis.commutation_columns()?.selected_at(40), basis.life(40)?);
            for (ratio, contract) in [
                (columns.n(41)?, annuity_immediate()),
                (columns.s(40)?, annuity_due().increasing()),
                (columns.c(41)?, insurance().defer(1).term(1)),
                (columns.m(40)? - columns.m(500)?, insurance()),
                (columns.r(40)?, insurance().increasing()),
            ] {
                let gap = ratio / basis.commutation_columns()?.d(40)? - life.value(contract)?;
                assert!(gap.value().abs() < 1e-11);
            }
            assert!(columns.d(39).is_err() && columns.d(40.5).is_err());
            assert_eq!(columns.schedule()?.get("M", 45)?.value(), columns.m(45)?.value());
        }
        Ok(())
    }
}
