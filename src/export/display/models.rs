//! What tables, laws and lives show.

use super::{Show, displayed};
use crate::error::Result;
use crate::export::block::Block;
use crate::interest::Interest;
use crate::quantity::{Quantity, Step};
use crate::survival::{Fit, Law, LifeTable, Lifetime, Mortality};
use crate::valuation::{
    Basis, Bond, CashFlows, CommutationColumns, InsuranceBounds, Life, Loan, PresentValue,
    SinkingFund,
};

displayed!(LifeTable, Law, Lifetime, Interest, Basis, CommutationColumns, Life, PresentValue);

displayed!(CashFlows, Bond, Loan, SinkingFund, Fit);

displayed!(keeping_debug: InsuranceBounds);

/// A result, or the reason why there is none.
pub(super) fn or_reason(result: Result<impl Show>) -> Vec<Block> {
    result.map_or_else(|error| vec![Block::Note(error.to_string())], |shown| shown.blocks())
}

/// A figure with its meaning beside it.
pub(super) struct Described(pub(super) Quantity);

impl Show for Described {
    fn blocks(&self) -> Vec<Block> {
        let mut blocks = self.0.blocks();
        blocks[0] = Block::Equation(self.0.sides(), Step::of(&self.0).meaning);
        blocks
    }
}

impl Show for InsuranceBounds {
    fn blocks(&self) -> Vec<Block> {
        [&self.lower, &self.upper, &self.secant].map(|bound| Described(bound.clone())).blocks()
    }
}

impl Show for LifeTable {
    fn blocks(&self) -> Vec<Block> {
        self.schedule().blocks()
    }
}

impl Show for Law {
    fn blocks(&self) -> Vec<Block> {
        vec![Block::Text(format!("Law of mortality: {}", self.name()))]
    }
}

impl Show for Interest {
    fn blocks(&self) -> Vec<Block> {
        match [self.i(), self.v(), self.d(), self.delta()].into_iter().collect::<Result<Vec<_>>>() {
            Ok(forms) => {
                vec![Block::Values(
                    "Interest".to_owned(),
                    forms.iter().map(Quantity::sides).collect(),
                )]
            }
            Err(_) => vec![Block::Text("Interest that varies with time".to_owned())],
        }
    }
}

impl Show for Basis {
    fn blocks(&self) -> Vec<Block> {
        [
            vec![Block::Text(format!("Mortality: {}", self.mortality().name()))],
            self.interest().blocks(),
        ]
        .concat()
    }
}

impl Show for CommutationColumns {
    fn blocks(&self) -> Vec<Block> {
        or_reason(self.schedule())
    }
}

impl Show for Lifetime {
    fn blocks(&self) -> Vec<Block> {
        let status = vec![vec![self.symbol_after(0.0).between("(", ")")]];
        let lead = match self.single() {
            Some(single) => format!("A life on {}", Mortality(single.model.clone()).name()),
            None => "The status".to_owned(),
        };
        vec![Block::Values(lead, status)]
    }
}

impl Show for Life {
    fn blocks(&self) -> Vec<Block> {
        (self.lifetime(), self.interest()).blocks()
    }
}

impl Show for PresentValue {
    fn blocks(&self) -> Vec<Block> {
        [self.mean(), self.standard_deviation()]
            .into_iter()
            .flat_map(|figure| or_reason(figure.map(Described)))
            .collect()
    }
}

impl Show for CashFlows {
    fn blocks(&self) -> Vec<Block> {
        self.schedule().blocks()
    }
}

impl Show for Bond {
    fn blocks(&self) -> Vec<Block> {
        or_reason(self.cash_flows())
    }
}

impl Show for Loan {
    fn blocks(&self) -> Vec<Block> {
        (Described(self.payment()), self.schedule()).blocks()
    }
}

impl Show for SinkingFund {
    fn blocks(&self) -> Vec<Block> {
        (Described(self.deposit()), self.schedule()).blocks()
    }
}

impl Show for Fit {
    fn blocks(&self) -> Vec<Block> {
        let figures = self.parameters.iter().chain([&self.sum_of_squares]).map(Quantity::sides);
        vec![Block::Values(
            format!("Fitted by least squares: {}", self.law.name()),
            figures.collect(),
        )]
    }
}
