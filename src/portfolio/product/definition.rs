//! What a product must be able to do.

use super::results::Results;
use super::row::{Fault, Inputs, Row};
use crate::quantity::Quantity;
use crate::valuation::PricedPolicy;

pub(crate) trait Product: Sync {
    /// The results of a row, with their working. `inputs` are the row's numbers, which may stand in
    /// the cells of a workbook.
    fn results(&self, row: &Row, inputs: &Inputs) -> Result<Results<Quantity>, Fault>;

    /// The same as plain numbers. A product may find them faster, but never otherwise.
    fn values(&self, row: &Row) -> Result<Results<f64>, Fault> {
        Ok(self.results(row, &Inputs::plain(row.record))?.values())
    }

    /// The policy behind the results, where there is one that can be shown year by year.
    fn policy(&self, _row: &Row, _inputs: &Inputs) -> Result<Option<PricedPolicy>, Fault> {
        Ok(None)
    }
}
