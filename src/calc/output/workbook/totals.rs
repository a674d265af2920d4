//! Tables of totals, and the `Totals` sheet of those by other keys than the plan.

use super::ranges::Ranges;
use crate::calc::value::{Report, title};
use crate::error::Result;
use crate::export::xlsx::{Address, Placement, SheetId, SheetWriter, Style};
use crate::portfolio::Total;

/// A line for each key, and then the total of all.
pub(super) struct TotalsTable<'a> {
    pub(super) header: &'a str,
    pub(super) lines: Vec<(String, Total)>,
    /// The name of the column of keys, and the others; `None` where the results are values.
    pub(super) live: Option<(&'a str, &'a Ranges)>,
}

impl TotalsTable<'_> {
    /// The amounts follow the keys and the number of policies.
    const FIRST_AMOUNT: usize = 2;

    /// The column of the amount with this name, counted from that of the keys.
    pub(super) fn column_of(name: &str, report: &Report) -> usize {
        Self::FIRST_AMOUNT + report.amounts().iter().position(|known| *known == name).unwrap_or(0)
    }

    pub(super) fn last_column(report: &Report) -> u16 {
        (Self::FIRST_AMOUNT + report.amounts().len() - 1) as u16
    }

    pub(super) fn write(
        &self,
        sheet: &mut SheetWriter,
        corner: Address,
        report: &Report,
    ) -> Result<()> {
        let all = report.totals.all();
        sheet.text(corner, self.header, Style::TextHeader)?;
        for (row, (key, _)) in self.lines.iter().enumerate() {
            sheet.text(corner.down(row + 1), key, Style::Plain)?;
        }
        sheet.text(corner.down(self.lines.len() + 1), "Total", Style::Total)?;
        self.write_column(sheet, corner, corner.right(1), None, &all)?;
        for name in report.amounts() {
            let header = corner.right(Self::column_of(name, report));
            self.write_column(sheet, corner, header, Some(name), &all)?;
        }
        Ok(())
    }

    /// The column of an amount, or without one that of the number of policies.
    fn write_column(
        &self,
        sheet: &mut SheetWriter,
        corner: Address,
        header: Address,
        amount: Option<&str>,
        all: &Total,
    ) -> Result<()> {
        sheet.text(header, &title(amount.unwrap_or("policies")), Style::Header)?;
        let numbers = if amount.is_some() { "#,##0.00" } else { "#,##0" };
        let live = self.live.filter(|_| !self.lines.is_empty());
        let mut write = |row: usize, total: &Total, style: Style, formula: Option<String>| {
            let value = amount.map_or(total.policies, |name| total.amount(name).unwrap_or(0.0));
            let (at, format) = (header.down(row), style.numbers(numbers));
            match formula {
                Some(formula) => sheet.formula(at, &formula, &value.into(), &format),
                None => sheet.number(at, value, &format),
            }
        };
        for (row, (_, total)) in (1..).zip(&self.lines) {
            let formula = live.map(|(keys, ranges)| {
                let key = corner.down(row).relative();
                let amounts =
                    amount.map(|name| format!(",{}", ranges.amounts[name])).unwrap_or_default();
                format!("SUMPRODUCT(EXACT({keys},{key})*1,{}{amounts})", ranges.policies)
            });
            write(row, total, Style::Plain, formula)?;
        }
        let rows = self.lines.len();
        let sum = live.map(|_| format!("SUM({})", header.down(1).run(rows).absolute()));
        write(rows + 1, all, Style::Total, sum)
    }
}

pub(super) fn write(
    id: SheetId,
    report: &Report,
    ranges: Option<&Ranges>,
    placement: &Placement,
) -> Result<SheetWriter> {
    let mut sheet = SheetWriter::new(placement, id)?;
    sheet.text(id.at(0, 0), "Totals", Style::Title)?;
    let on_groups =
        if ranges.is_some() { " A row keeps its group until calc is run again." } else { "" };
    let about = format!(
        "Weighted by count. An age band is by the age at issue plus the duration.{on_groups}"
    );
    sheet.text(id.at(1, 0), &about, Style::Note)?;
    let (mut corner, mut longest) = (id.at(3, 0), 0);
    for (place, breakdown) in report.breakdowns.iter().enumerate() {
        let live = ranges.map(|ranges| (ranges.groups[place].as_str(), ranges));
        let table = TotalsTable { header: &breakdown.name, lines: breakdown.lines(), live };
        table.write(&mut sheet, corner, report)?;
        corner = corner.down(table.lines.len() + 3);
        longest =
            table.lines.iter().fold(longest, |longest, (key, _)| key.chars().count().max(longest));
    }
    sheet
        .worksheet
        .set_column_range_width(1, TotalsTable::last_column(report), 20)?
        .set_column_width(1, 12)?;
    sheet
        .worksheet
        .set_column_width(0, (longest + 2).clamp(17, 50) as f64)?
        .set_screen_gridlines(false);
    sheet.print_setup(true, None)?;
    Ok(sheet)
}
