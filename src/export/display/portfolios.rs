//! What valued and projected portfolios show.

use super::models::or_reason;
use super::{Show, displayed};
use crate::export::block::Block;
use crate::portfolio::{Projected, Valued};

displayed!(Projected, Valued);

impl Show for Projected {
    fn blocks(&self) -> Vec<Block> {
        [self.present_values().blocks(), self.cash_flows_by_year().blocks()].concat()
    }
}

impl Show for Valued {
    fn blocks(&self) -> Vec<Block> {
        or_reason(self.by_plan())
    }
}
