//! The five plans as products.

use super::definition::Product;
use super::results::Results;
use super::row::{Fault, Field, Inputs, Row};
use super::standard::{PremiumAndReserve, StandardResults};
use super::{look_ups, two_lives};
use crate::contract::{Plan, Policy, PolicyRecord};
use crate::error::Error;
use crate::error::advice::Way;
use crate::quantity::Quantity;
use crate::valuation::{PricedPolicy, Valuation};

/// The product that values a record.
pub(crate) fn product_of(record: &PolicyRecord) -> &dyn Product {
    &record.plan
}

impl Product for Plan {
    fn results(&self, row: &Row, inputs: &Inputs) -> Result<Results<Quantity>, Fault> {
        let mut results = match row.second_basis {
            Some(second) => two_lives::results(row, second, inputs, || self.terms(inputs))?,
            None => self.on_one_life(row, inputs)?,
        };
        // A reserve at issue is 0, of which its formula gives only the rounding.
        if row.record.duration == 0.0 {
            for pair in [&mut results.net].into_iter().chain(&mut results.gross) {
                pair.reserve = with_value_zero(pair.reserve.clone());
            }
        }
        Ok(results.named())
    }

    fn values(&self, row: &Row) -> Result<Results<f64>, Fault> {
        self.standard_values(row).map(StandardResults::named)
    }

    fn policy(&self, row: &Row, inputs: &Inputs) -> Result<Option<PricedPolicy>, Fault> {
        row.second_basis.is_none().then(|| self.price(row, inputs)).transpose()
    }
}

impl Plan {
    /// The results as plain numbers, by the quickest way that fits the row.
    #[inline]
    pub(super) fn standard_values(self, row: &Row) -> Result<StandardResults<f64>, Fault> {
        match look_ups::results(row) {
            Some(results) => Ok(results),
            None => self.values_in_full(row),
        }
    }

    #[cold]
    fn values_in_full(self, row: &Row) -> Result<StandardResults<f64>, Fault> {
        let inputs = Inputs::plain(row.record);
        if let Some(second) = row.second_basis {
            return two_lives::results(row, second, &inputs, || self.terms(&inputs));
        }
        let StandardResults { single_premium, net, gross } = self.on_one_life(row, &inputs)?;
        let plain = |pair: PremiumAndReserve<Quantity>| PremiumAndReserve {
            premium: pair.premium.value(),
            reserve: pair.reserve.value(),
        };
        let single_premium = single_premium.value();
        Ok(StandardResults { single_premium, net: plain(net), gross: gross.map(plain) })
    }

    fn on_one_life(self, row: &Row, inputs: &Inputs) -> Result<StandardResults<Quantity>, Fault> {
        let policy = self.price(row, inputs)?;
        let duration = inputs.number(Field::Duration)?;
        let read = |valuation: Valuation| -> Result<_, Fault> {
            let reserve = valuation.reserve(&duration).map_err(Field::Duration.blamed())?;
            Ok(PremiumAndReserve { premium: valuation.premium(), reserve })
        };
        Ok(StandardResults {
            single_premium: policy.single_premium(),
            net: read(policy.net())?,
            gross: row.expenses.map(|_| read(policy.gross())).transpose()?,
        })
    }

    pub(super) fn price(self, row: &Row, inputs: &Inputs) -> Result<PricedPolicy, Fault> {
        if row.record.second_life.is_some() {
            let way = Way { in_rust: "`value_two_lives`", elsewhere: "`lifesheet calc`" };
            let message = format!("a policy on two lives needs a basis for each; use {way}");
            return Err(Error::invalid(message).into());
        }
        let life = row.basis.life(inputs.number(Field::Age)?).map_err(Field::Age.blamed())?;
        let mut policy = self.terms(inputs)?;
        if let Some(shared) = row.expenses {
            policy = policy.expenses(&shared.expenses);
        }
        let field = row.record.premium_term.map(|_| Field::PremiumTerm);
        life.price(policy).map_err(|error| Fault { field, error })
    }

    /// The benefits and premiums that a row of this plan describes.
    fn terms(self, inputs: &Inputs) -> Result<Policy, Fault> {
        let record = inputs.record;
        inputs.get(Field::Count)?;
        let unit = self.benefits(inputs.get(Field::Term)?, record.timing, record.payments);
        let unit = unit.map_err(Field::Term.blamed())?.defer(inputs.number(Field::Defer)?);
        let benefits = unit * inputs.number(Field::SumAssured)?;
        let policy = Policy::new(benefits).premiums_per_year(record.frequency);
        Ok(match inputs.get(Field::PremiumTerm)? {
            Some(years) => policy.premium_term(years),
            None => policy,
        })
    }
}

fn with_value_zero(reserve: Quantity) -> Quantity {
    if reserve.value() == 0.0 { reserve } else { Quantity::deferred(0.0, move || reserve) }
}
