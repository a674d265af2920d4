//! What claims and estimates show.

use super::models::{Described, or_reason};
use super::{Show, displayed};
use crate::estimation::{Estimate, ExperienceTable, GammaForce, Graduation, MortalityRatio, Study};
use crate::export::block::Block;
use crate::quantity::{Quantity, Schedule, number};
use crate::risk::{AggregateClaims, Claims, NormalClaims, Reinsured, Retention};

displayed!(Claims, AggregateClaims, NormalClaims, Reinsured, Retention);
displayed!(Study, ExperienceTable, Estimate, GammaForce, MortalityRatio, Graduation);

/// Past this many amounts, a distribution is shown by its percentiles.
const MOST_AMOUNTS: usize = 200;

fn described(figures: impl IntoIterator<Item = Quantity>) -> Vec<Block> {
    figures.into_iter().flat_map(|figure| Described(figure).blocks()).collect()
}

impl Show for Claims {
    fn blocks(&self) -> Vec<Block> {
        let percentiles = || {
            Schedule::new("Percentiles of the claims")
                .column("probability", [0.5, 0.75, 0.9, 0.95, 0.99, 0.995, 0.999])
                .computed("value at risk", ["probability"], |[level]| self.percentile(level))?
                .computed("tail expectation", ["probability"], |[level]| {
                    self.tail_expectation(level)
                })
        };
        let grid = if self.amounts() > MOST_AMOUNTS { percentiles() } else { Ok(self.schedule()) };
        [described([self.mean(), self.variance()]), or_reason(grid)].concat()
    }
}

impl Show for AggregateClaims {
    fn blocks(&self) -> Vec<Block> {
        described([self.mean(), self.variance()])
    }
}

impl Show for NormalClaims {
    fn blocks(&self) -> Vec<Block> {
        vec![Block::Values(
            "Normal, with".to_owned(),
            vec![self.mean.sides(), self.deviation.sides()],
        )]
    }
}

impl Show for Reinsured {
    fn blocks(&self) -> Vec<Block> {
        let retained = vec![Block::Text("The insurer's cost, that premium included:".to_owned())];
        [
            described([self.net_premium.clone(), self.premium.clone()]),
            retained,
            self.retained.blocks(),
        ]
        .concat()
    }
}

impl Show for Retention {
    fn blocks(&self) -> Vec<Block> {
        (Described(self.best.clone()), &self.comparison).blocks()
    }
}

impl Show for Study {
    fn blocks(&self) -> Vec<Block> {
        let lives = self.observations();
        let total = |of: &dyn Fn(&crate::estimation::Observation) -> f64| {
            lives.iter().map(|life| life.count * of(life)).sum::<f64>()
        };
        let exits = |cause: &String| {
            format!(
                "{} by {cause}",
                number::general(total(&|life| f64::from(life.cause.as_deref() == Some(cause))))
            )
        };
        let exits: Vec<String> = self.causes().iter().map(exits).collect();
        let text = format!(
            "{} lives, observed for {} years in all. Exits: {}.",
            number::general(total(&|_| 1.0)),
            number::fixed(total(&|life| life.exit_age - life.entry_age), 1),
            if exits.is_empty() { "none".to_owned() } else { exits.join(", ") }
        );
        [Block::Text(text)].into_iter().chain(self.remarks().into_iter().map(Block::Note)).collect()
    }
}

impl Show for ExperienceTable {
    fn blocks(&self) -> Vec<Block> {
        or_reason(
            self.crude_rates(0.95)
                .map(|rates| rates.note("The limits are exact ones, at 95% confidence.")),
        )
    }
}

impl Show for Estimate {
    fn blocks(&self) -> Vec<Block> {
        described([self.deaths(), self.exposure(), self.force(), self.q()])
    }
}

impl Show for GammaForce {
    fn blocks(&self) -> Vec<Block> {
        described([self.mean(), self.standard_deviation(), self.q()])
    }
}

impl Show for MortalityRatio {
    fn blocks(&self) -> Vec<Block> {
        described([&self.deaths, &self.expected, &self.ratio].map(Quantity::clone))
    }
}

impl Show for Graduation {
    fn blocks(&self) -> Vec<Block> {
        let figures =
            self.parameters.iter().chain([&self.chi_square, &self.degrees_of_freedom]).cloned();
        [described(figures), or_reason(self.p_value().map(Described)), self.residuals.blocks()]
            .concat()
    }
}
