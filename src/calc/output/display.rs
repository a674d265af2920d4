//! What a report shows in a notebook.

use crate::calc::value::Report;
use crate::export::block::Block;
use crate::export::display::{Show, displayed};

displayed!(notebook: Report);

impl Show for Report {
    fn blocks(&self) -> Vec<Block> {
        let outcome =
            Block::Text(format!("{} Wrote `{}`.", self.coverage(), self.output.display()));
        let problems = self.problems().into_iter();
        let notes =
            problems.chain(self.warnings.iter().chain(&self.notes).cloned()).map(Block::Note);
        let totals = self.schedules().into_iter().flat_map(|schedule| schedule.blocks());
        let cells = self.cells.iter().map(|(name, value)| vec![name.clone(), value.clone()]);
        let cells = (!self.cells.is_empty())
            .then(|| Block::List(vec!["cell".into(), "value".into()], cells.collect()));
        totals.chain(cells).chain([outcome]).chain(notes).collect()
    }
}
