//! What several causes, several lives and pensions show.

use super::models::{Described, or_reason};
use super::{Show, displayed};
use crate::export::block::Block;
use crate::survival::{Decrements, Lives};
use crate::valuation::{InsuredLives, LivesPolicy, PensionValuation};

displayed!(Decrements, Lives, InsuredLives, LivesPolicy, PensionValuation);

impl Show for Decrements {
    fn blocks(&self) -> Vec<Block> {
        let by_forces =
            |_| vec![Block::Text(format!("Causes of exit: {}", self.causes().join(", ")))];
        self.schedule().map_or_else(by_forces, |table| table.blocks())
    }
}

impl Show for Lives {
    fn blocks(&self) -> Vec<Block> {
        let row = |(place, name): (usize, &str)| {
            let life = self.own_lifetime(place);
            let model = life
                .single()
                .map(|single| crate::survival::Mortality(single.model.clone()).name().to_owned());
            vec![name.to_owned(), life.symbol_after(0.0).text, model.unwrap_or_default()]
        };
        let headers = ["life", "age", "mortality"].map(str::to_owned).into();
        let shock = self
            .has_shock()
            .then(|| Block::Note("A common shock can kill them all at once.".to_owned()));
        [Block::List(headers, self.names().into_iter().enumerate().map(row).collect())]
            .into_iter()
            .chain(shock)
            .collect()
    }
}

impl Show for InsuredLives {
    fn blocks(&self) -> Vec<Block> {
        [Lives::blocks(self), self.interest().blocks()].concat()
    }
}

impl Show for LivesPolicy {
    fn blocks(&self) -> Vec<Block> {
        [Described(self.net_premium()).blocks(), or_reason(self.reserves())].concat()
    }
}

impl Show for PensionValuation {
    fn blocks(&self) -> Vec<Block> {
        [or_reason(self.benefits().map(Described)), or_reason(self.schedule())].concat()
    }
}
