//! What a report shows in a notebook.

use super::report::Report;
use crate::export::display::{Block, Show, displayed};
use crate::portfolio::Total;
use crate::quantity::{Format, Schedule};

displayed!(notebook: Report);

impl Show for Report {
    fn blocks(&self) -> Vec<Block> {
        let plans = self.totals.by_plan().into_iter().map(|(plan, total)| (plan.name(), total));
        let (names, totals): (Vec<&str>, Vec<Total>) = plans.chain([("Total", self.totals.all())]).unzip();
        let mut grid = Schedule::new("Totals by plan").rows_named("Plan", names);
        for (column, header) in self.headers.iter().enumerate() {
            let format = if column == 0 { Format::General } else { Format::Money };
            grid = grid.column_as(
                header,
                format,
                totals.iter().filter_map(|total| total.in_order().nth(column)),
            );
        }
        let outcome = Block::Text(format!("{} Wrote `{}`.", self.coverage(), self.output.display()));
        let problems =
            self.problems.iter().map(|(error, _)| error).chain(&self.failed_cells).map(ToString::to_string);
        let notes = problems.chain(self.warnings.iter().chain(&self.notes).cloned()).map(Block::Note);
        let totals = grid.blocks().into_iter().filter(|_| self.has_policies);
        let cells = self.cells.iter().map(|(name, value)| vec![name.clone(), value.clone()]);
        let cells = (!self.cells.is_empty())
            .then(|| Block::List(vec!["cell".into(), "value".into()], cells.collect()));
        totals.chain(cells).chain([outcome]).chain(notes).collect()
    }
}
