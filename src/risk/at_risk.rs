//! The claims of a policy sheet in the coming year.

use super::{AggregateClaims, Claims};
use crate::contract::{Plan, PolicyRecord};
use crate::error::{Error, Result, ensure};
use crate::portfolio::product::Field;
use crate::quantity::Real;
use crate::valuation::Basis;

impl AggregateClaims {
    /// What deaths in the coming year would cost beyond the reserves. A policy's amount at risk is
    /// its death benefit less its reserve at the end of that year, and so is negative for an
    /// annuity. Disperse the result to a lattice before asking for its distribution.
    ///
    /// # Errors
    ///
    /// If a policy is on two lives, has a count that is not a whole number of 0 or more, or cannot
    /// be valued on the basis. The error gives its number, counted from 1.
    pub fn at_risk<'a>(
        basis: &Basis,
        records: impl IntoIterator<Item = &'a PolicyRecord>,
    ) -> Result<Self> {
        let policy = |(number, record): (usize, &PolicyRecord)| {
            claims_of(basis, record)
                .map_err(|error| Error::new(error.kind(), format!("policy {number}: {error}")))
        };
        Ok(Self::of_policies((1..).zip(records).map(policy).collect::<Result<Vec<_>>>()?))
    }
}

fn claims_of(basis: &Basis, record: &PolicyRecord) -> Result<(Claims, u32)> {
    let (now, count) = (record.duration, record.count);
    ensure!(
        count.is_whole() && (0.0..=f64::from(u32::MAX)).contains(&count),
        "the count is {count}; it must be a whole number of policies"
    );
    ensure!(record.second_life.is_none(), "a policy on two lives has no single amount at risk");
    basis.value_record(record)?;
    let life = basis.life(record.age)?;
    let end = Field::Term.of(record).map_or(now + 1.0, |term| (record.defer + term).min(now + 1.0));
    let reserve = match life.survival(&end) {
        0.0 => 0.0,
        _ => basis.value_record(&PolicyRecord { duration: end, ..record.clone() })?.reserve,
    };
    let pays_on_death = ![Plan::Annuity, Plan::PureEndowment].contains(&record.plan);
    let covered_from = if pays_on_death { record.defer.clamp(now, end.max(now)) } else { end };
    let dying =
        |from: f64, to: f64| (life.deaths(&from, &to) / life.survival(&now)).clamp(0.0, 1.0);
    let outcomes = [
        (-reserve, dying(now, covered_from)),
        (record.sum_assured - reserve, dying(covered_from, end)),
    ];
    Ok((Claims::new(outcomes)?, count as u32))
}
