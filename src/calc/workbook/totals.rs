//! Tables of totals, and the `Totals` sheet of those by other keys than the plan.

use super::results::Ranges;
use crate::calc::Report;
use crate::error::Result;
use crate::export::xlsx::{Address, Placement, Sheet, SheetId, Style};
use crate::portfolio::Total;

/// A line for each key, and then the total of all.
pub(super) struct Table<'a> {
    pub(super) header: &'a str,
    pub(super) lines: Vec<(String, Total)>,
    /// The name of the column of keys, and the others; `None` where the results are values.
    pub(super) live: Option<(&'a str, &'a Ranges)>,
}

impl Table<'_> {
    pub(super) fn write(&self, sheet: &mut Sheet, corner: Address, report: &Report) -> Result<()> {
        sheet.text(corner, self.header, Style::TextHeader)?;
        for (column, header) in report.headers.iter().enumerate() {
            sheet.text(corner.right(column + 1), header, Style::Header)?;
        }
        let lines = self.lines.iter().map(|(key, total)| (key.as_str(), *total, Style::Plain));
        for (row, (key, total, style)) in
            lines.chain([("Total", report.totals.all(), Style::Total)]).enumerate()
        {
            let label = corner.down(row + 1);
            sheet.text(label, key, style)?;
            for (column, value) in total.in_order().take(report.headers.len()).enumerate() {
                let at = label.right(column + 1);
                let format = style.numbers(if column == 0 { "#,##0" } else { "#,##0.00" });
                let Some((keys, ranges)) = self.live.filter(|_| !self.lines.is_empty()) else {
                    sheet.number(at, value, &format)?;
                    continue;
                };
                let formula = if row == self.lines.len() {
                    format!("SUM({})", Address { row: corner.row + 1, ..at }.run(row).absolute())
                } else {
                    let amounts = column
                        .checked_sub(1)
                        .map_or(String::new(), |at| format!(",{}", ranges.amounts[at]));
                    format!(
                        "SUMPRODUCT(EXACT({keys},{})*1,{}{amounts})",
                        label.relative(),
                        ranges.policies
                    )
                };
                sheet.formula(at, &formula, &value.into(), &format)?;
            }
        }
        Ok(())
    }
}

pub(super) fn write(
    id: SheetId,
    report: &Report,
    ranges: Option<&Ranges>,
    placement: &Placement,
) -> Result<Sheet> {
    let mut sheet = Sheet::new(placement, id)?;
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
        let table = Table { header: &breakdown.name, lines: breakdown.lines(), live };
        table.write(&mut sheet, corner, report)?;
        corner = corner.down(table.lines.len() + 3);
        longest =
            table.lines.iter().fold(longest, |longest, (key, _)| key.chars().count().max(longest));
    }
    sheet
        .worksheet
        .set_column_range_width(1, report.headers.len() as u16, 20)?
        .set_column_width(1, 12)?;
    sheet
        .worksheet
        .set_column_width(0, (longest + 2).clamp(17, 50) as f64)?
        .set_screen_gridlines(false);
    sheet.print_setup(true, None)?;
    Ok(sheet)
}
