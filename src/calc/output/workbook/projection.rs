//! The `Projection` sheet: present values, sensitivities, a chart, and the cash flows.

use super::basis::GUARD;
use super::ranges::Ranges;
use crate::calc::value::{Outlook, Report, counted};
use crate::error::Result;
use crate::export::xlsx::{
    Address, Placement, Plot, Scope, SheetId, SheetWriter, Style, number_format, width_for,
};
use crate::quantity::{Chart, Mark, Schedule};
use rust_xlsxwriter::{ConditionalFormatFormula, Format as CellFormat};

/// The defined name of the cell that is 1 while the basis and the policies are as they were
/// projected.
const CURRENT: &str = "projection_is_current";
const STALE: &str = "Out of date: the basis or a policy has changed. Save, and run lifesheet calc on this workbook.";
const CHART_COLUMN: usize = 4;

/// Strikes out projected values once what they were made from has changed.
pub(super) fn strike_when_stale(
    sheet: &mut SheetWriter,
    first: Address,
    last: Address,
) -> Result<()> {
    let struck = CellFormat::new().set_font_strikethrough().set_font_color(0xA6A6A6);
    let rule = ConditionalFormatFormula::new()
        .set_rule(format!("={CURRENT}<>1").as_str())
        .set_format(struck);
    sheet.worksheet.add_conditional_format(first.row, first.col, last.row, last.col, &rule)?;
    Ok(())
}

/// `ranges` is `None` where the whole workbook is values.
pub(super) fn write(
    id: SheetId,
    outlook: &Outlook,
    report: &Report,
    ranges: Option<&Ranges>,
    placement: &mut Placement,
) -> Result<SheetWriter> {
    let mut page = ProjectionSheet {
        sheet: SheetWriter::new(placement, id)?,
        widths: vec![20.0],
        is_live: ranges.is_some(),
    };
    page.sheet.text(id.at(0, 0), "Projection", Style::Title)?;
    let mut remarks = vec![
        (format!("{} Each policy's present values are on Results.", outlook.method), Style::Note),
        (
            "These are values, not formulas. A claim stands in the period of death.".to_owned(),
            Style::Note,
        ),
    ];
    remarks.extend(outlook.projected.notes().iter().map(|note| (note.clone(), Style::Note)));
    if report.left_out + report.not_projected > 0 {
        let rows = counted(report.left_out + report.not_projected, "row");
        remarks.push((
            format!("This leaves out {rows}; Results gives the reason under problem."),
            Style::Problem,
        ));
    }
    for (row, (text, style)) in (1..).zip(&remarks) {
        page.sheet.text(id.at(row, 0), text, *style)?;
    }
    let banner = id.at(1, 0).down(remarks.len());
    let top = banner.down(2);
    let mut next = page.table(top, &outlook.projected.present_values())?;
    if let Some(sensitivities) = outlook.sensitivities() {
        next = page.table(next, &sensitivities)?;
    }
    if let Some(ranges) = ranges {
        page.write_guard(banner, next, report, ranges, placement)?;
        next = next.down(2);
    }

    let (yearly, corner) = (
        outlook.projected.cash_flows_by_year(),
        id.at(next.row.max(top.row + Plot::ROWS as u32 + 1), 0),
    );
    next = page.table(corner, &yearly)?;
    if yearly.rows() > 0 {
        let (chart, first) = (outlook.projected.chart()?, corner.down(2));
        let years = years_that_show(&yearly, &chart);
        let series = chart.series.iter().map(|series| {
            let name = yearly.columns()[series.column].heading().name.clone();
            let mark = if name == "premiums" { Mark::Line } else { Mark::Bars };
            (name, first.right(series.column).run(years), mark)
        });
        let plot = Plot {
            series: series.collect(),
            title: "Premiums against outgo".to_owned(),
            x_title: chart.x_title.clone(),
            y_title: chart.y_title.clone(),
            x: first.run(years),
            log_scale: false,
        };
        page.sheet.stacked_plot(top.right(CHART_COLUMN), &plot, placement)?;
    }
    if outlook.projected.is_monthly() {
        page.table(next, &outlook.projected.cash_flows())?;
    }
    for (column, width) in (0..).zip(page.widths) {
        page.sheet.worksheet.set_column_width(column, width)?;
    }
    page.sheet.worksheet.set_screen_gridlines(false);
    page.sheet.print_setup(true, None)?;
    Ok(page.sheet)
}

/// The last lives linger for decades, with amounts too small to see.
fn years_that_show(yearly: &Schedule, chart: &Chart) -> usize {
    let drawn = |year: usize| {
        chart.series.iter().map(move |series| yearly.columns()[series.column].values()[year].abs())
    };
    let largest = (0..yearly.rows()).flat_map(drawn).fold(0.0, f64::max);
    (0..yearly.rows())
        .rfind(|year| drawn(*year).any(|amount| amount >= largest / 300.0))
        .map_or(1, |last| last + 1)
}

struct ProjectionSheet {
    sheet: SheetWriter,
    widths: Vec<f64>,
    is_live: bool,
}

impl ProjectionSheet {
    /// Returns the cell at which the next may start.
    fn table(&mut self, corner: Address, schedule: &Schedule) -> Result<Address> {
        self.sheet.text(corner, schedule.title(), Style::Section)?;
        let header = corner.down(1);
        if let Some((title, names)) = schedule.row_names() {
            self.sheet.text(header, title, Style::TextHeader)?;
            for (row, name) in names.iter().enumerate() {
                self.sheet.text(header.down(row + 1), name, Style::Plain)?;
            }
        }
        let first = usize::from(schedule.row_names().is_some());
        for (place, column) in (first..).zip(schedule.columns()) {
            let (values, top) = (column.values(), header.right(place));
            let code = number_format(column.heading().format, values);
            let (style, format) = match place {
                0 => (
                    Style::TextHeader,
                    Style::Plain.numbers(&code).set_align(rust_xlsxwriter::FormatAlign::Left),
                ),
                _ => (
                    Style::Header,
                    if self.is_live { Style::Figure } else { Style::Plain }.numbers(&code),
                ),
            };
            self.sheet.text(top, &column.heading().name, style)?;
            for (row, value) in values.iter().enumerate() {
                self.sheet.number(top.down(row + 1), *value, &format)?;
            }
            self.widths.resize(self.widths.len().max(place + 1), 14.0);
            self.widths[place] = self.widths[place].max(width_for(&code, values) + 1.0);
        }
        if self.is_live && schedule.rows() > 0 {
            let last = header.down(schedule.rows()).right(first + schedule.columns().len() - 1);
            strike_when_stale(&mut self.sheet, header.down(1).right(1), last)?;
        }
        Ok(header.down(schedule.rows() + 2))
    }

    /// A change to any policy moves one of the live totals.
    fn write_guard(
        &mut self,
        banner: Address,
        at: Address,
        report: &Report,
        ranges: &Ranges,
        placement: &mut Placement,
    ) -> Result<()> {
        let total = report.totals.all();
        let is_still = |name: &str| {
            let (amounts, value) = (&ranges.amounts[name], total.amount(name).unwrap_or(0.0));
            let slack = 1e-11 * total.sum_assured.max(value.abs()).max(1.0);
            format!("ABS(SUMPRODUCT({},{amounts})-({value:E}))<{slack:.0E}", ranges.policies)
        };
        let checks: Vec<String> = report.amounts().into_iter().map(is_still).collect();
        let formula = format!("IFERROR(IF(AND({GUARD}=1,{}),1,0),0)", checks.join(","));
        self.sheet.text(at, "Up to date", Style::Note)?;
        self.sheet.formula(
            at.right(1),
            &formula,
            &1.into(),
            &Style::Note.numbers("\"yes\";;\"no\""),
        )?;
        placement.define(CURRENT, Scope::Workbook, at.right(1).run(1));
        let format = Style::Problem.format().set_bold();
        self.sheet.formula_giving(
            banner,
            &format!("IF({CURRENT}=1,\" \",\"{STALE}\")"),
            " ".to_owned(),
            &format,
        )
    }
}
