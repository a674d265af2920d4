//! Recording answers, one at a time or a schedule at once.

use super::{Answer, Page, PagePart};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Column, Quantity, Schedule};

/// In a pattern, the name of each column in turn.
const EACH_COLUMN: &str = "{column}";

impl Page {
    /// Records and shows an answer, and hands it back under its name.
    pub fn answer(&mut self, name: &str, quantity: impl Into<Quantity>) -> Quantity {
        let quantity = self.name(name, quantity.into());
        let recorded = self.record(name.to_owned(), quantity.clone());
        self.noting(recorded);
        self.content.blocks.extend(self.content.answers.last().cloned().map(PagePart::Answer));
        quantity
    }

    /// Records cells of a schedule as answers, and shows the schedule unless it is shown already.
    ///
    /// The pattern names the answer in each row. In it `{x}` is that row's entry in the column `x`
    /// (or its name, if `x` heads the row names), and `{x:.3}` the same to three decimals.
    ///
    /// | Pattern | Answers |
    /// |---|---|
    /// | `reserve[k={k}]` | The column `reserve` |
    /// | `{column}[x={x}]` | Every column but `x`, each under its own name |
    /// | `A[x={x},{column}]` | The same, for columns with names such as `i=0.05` |
    pub fn answers(&mut self, schedule: &Schedule, pattern: &str) {
        if !pattern.contains(EACH_COLUMN) {
            return self.answers_in(
                schedule,
                pattern.split('[').next().unwrap_or(pattern),
                pattern,
            );
        }
        for name in schedule.columns().iter().map(|column| &column.heading().name) {
            if !pattern.contains(&format!("{{{name}}}")) && !pattern.contains(&format!("{{{name}:"))
            {
                self.answers_in(schedule, name, pattern);
            }
        }
    }

    /// As [`answers`](Self::answers), for one column whose name is not that of its answers.
    pub fn answers_in(&mut self, schedule: &Schedule, column: &str, pattern: &str) {
        let first = self.content.answers.len();
        let pattern = pattern.replace(EACH_COLUMN, column);
        let recorded = schedule.position(column).and_then(|position| {
            let column = &schedule.columns()[position];
            let mut rows = (0..column.len()).filter(|row| !column.is_blank(*row));
            rows.try_for_each(|row| {
                self.record(name_in_row(&pattern, schedule, row)?, column.cell(row))
            })
        });
        self.noting(recorded);
        let ids =
            |schedule: &Schedule| schedule.columns().iter().map(Column::id).collect::<Vec<_>>();
        let is_it = |block: &PagePart| matches!(block, PagePart::Schedule(shown) if ids(shown) == ids(schedule));
        let block = self.content.blocks.iter().position(is_it).unwrap_or_else(|| {
            self.show(schedule);
            self.content.blocks.len() - 1
        });
        let places = first..self.content.answers.len();
        match self.tabulated.iter_mut().find(|(known, _)| *known == block) {
            Some((_, earlier)) => earlier.extend(places),
            None => self.tabulated.push((block, places.collect())),
        }
    }

    fn record(&mut self, name: String, quantity: Quantity) -> Result<()> {
        let answers = &mut self.content.answers;
        ensure!(
            answers.iter().all(|answer| answer.name != name),
            "the answer `{name}` is recorded twice"
        );
        ensure!(quantity.value().is_finite(), "the answer `{name}` is not a finite number");
        answers.push(Answer { name, quantity, printed: None, remark: None });
        Ok(())
    }
}

fn name_in_row(pattern: &str, schedule: &Schedule, row: usize) -> Result<String> {
    let mut pieces = pattern.split('{');
    let mut name = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let malformed =
            || Error::invalid(format!("the pattern `{pattern}` needs `{{x}}` or `{{x:.3}}`"));
        let (field, rest) = piece.split_once('}').ok_or_else(malformed)?;
        let (header, decimals) = match field.split_once(":.") {
            Some((header, decimals)) => {
                (header, Some(decimals.parse::<u8>().map_err(|_| malformed())?))
            }
            None => (field, None),
        };
        let entry = match schedule.row_names().filter(|(names_header, _)| names_header == header) {
            Some((_, names)) => names.get(row).cloned(),
            None => schedule.columns()[schedule.position(header)?].values().get(row).map(|value| {
                let tidy = (value * 1e10).round() / 1e10 + 0.0;
                decimals.map_or(tidy.to_string(), |decimals| format!("{tidy:.0$}", decimals.into()))
            }),
        };
        name +=
            &entry.ok_or_else(|| Error::invalid(format!("`{header}` has no row {}", row + 1)))?;
        name += rest;
    }
    Ok(name)
}
