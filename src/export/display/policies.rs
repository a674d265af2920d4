//! What policies, their reserves and their profit tests show.

use super::models::{Described, or_reason};
use super::{Show, displayed};
use crate::export::block::Block;
use crate::valuation::{
    Account, ExtendedTerm, LinkedPolicy, Parts, PricedPolicy, ProfitTest, Valuation,
};

displayed!(PricedPolicy, Valuation, LinkedPolicy, Parts, ExtendedTerm, ProfitTest, Account);

impl Show for PricedPolicy {
    fn blocks(&self) -> Vec<Block> {
        let premiums = self.premiums().into_iter().flat_map(|premium| Described(premium).blocks());
        premiums.chain(or_reason(self.reserves())).collect()
    }
}

impl Show for Valuation {
    fn blocks(&self) -> Vec<Block> {
        [Described(self.premium()).blocks(), or_reason(self.reserves())].concat()
    }
}

impl Show for LinkedPolicy {
    fn blocks(&self) -> Vec<Block> {
        [Described(self.premium()).blocks(), or_reason(self.reserves())].concat()
    }
}

impl Show for Parts {
    fn blocks(&self) -> Vec<Block> {
        self.schedule().blocks()
    }
}

impl Show for ExtendedTerm {
    fn blocks(&self) -> Vec<Block> {
        [&self.years, &self.pure_endowment].map(|part| Described(part.clone())).blocks()
    }
}

impl Show for ProfitTest {
    fn blocks(&self) -> Vec<Block> {
        self.schedule().blocks()
    }
}

impl Show for Account {
    fn blocks(&self) -> Vec<Block> {
        self.schedule().blocks()
    }
}
