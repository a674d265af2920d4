//! The `Summary` sheet: totals by plan, a chart, and what the reader should know.

use super::ranges::Ranges;
use super::totals::TotalsTable;
use crate::calc::value::{Report, title};
use crate::error::Result;
use crate::export::xlsx::{Address, Placement, Plot, SheetId, SheetWriter, Style, wrapped_lines};
use crate::portfolio::product::names;
use crate::quantity::Mark;
use std::path::Path;

const HEADER_ROW: u32 = 4;
/// Paragraphs run across the first column and this many more.
const PARAGRAPH_COLUMNS: u16 = 5;
const LETTERS_ACROSS: usize = 115;
const WORKING: &str = "On Results, the green headers are the results, each for one policy, and the \
    grey ones their working. benefit_value is the present value of the benefits for a sum assured \
    of 1, and premium_annuity that of a premium of 1 a year; with _now they are taken at the \
    policy's duration. They look up the columns D, N and M on the table's sheet, and the columns \
    after them carry those to a duration between whole ages.";
const EXPENSE_WORKING: &str = "The columns expense_annuity value 1 at issue, 1 in each later year \
    of cover, and the first year's premiums, where no earlier column does. The expenses \
    themselves are inputs on Basis.";

/// `ranges` is `None` where the results are values.
pub(super) fn write(
    id: SheetId,
    report: &Report,
    input: &Path,
    ranges: Option<&Ranges>,
    placement: &mut Placement,
) -> Result<SheetWriter> {
    let mut sheet = SheetWriter::new(placement, id)?;
    sheet.text(id.at(0, 0), "Valuation summary", Style::Title)?;
    let source = input.file_name().unwrap_or_default().to_string_lossy();
    let about = format!(
        "Policies from {source}, weighted by their count. Premiums are for a year; see \
         Basis for the assumptions."
    );
    sheet.text(id.at(1, 0), &about, Style::Note)?;
    sheet.text(
        id.at(2, 0),
        &report.coverage(),
        if report.left_out + report.not_projected > 0 { Style::Problem } else { Style::Note },
    )?;

    let table = TotalsTable {
        header: "Plan",
        lines: report.by_plan(),
        live: ranges.map(|ranges| (&*ranges.plan, ranges)),
    };
    table.write(&mut sheet, id.at(HEADER_ROW, 0), report)?;
    let plans = table.lines.len();
    let mut next = id.at(HEADER_ROW, 0).down(plans + 3);
    if plans > 0 {
        let series = |name: &str| {
            let column = TotalsTable::column_of(name, report);
            (title(name), id.at(HEADER_ROW + 1, 0).right(column).run(plans), Mark::Bars)
        };
        let has_reserves =
            report.totals.by_plan().iter().any(|(_, total)| total.values.reserve != 0.0);
        let plot = Plot {
            title: if has_reserves {
                "Single premium and reserve by plan"
            } else {
                "Premiums by plan"
            }
            .to_owned(),
            x_title: "Plan".to_owned(),
            y_title: "Total".to_owned(),
            x: id.at(HEADER_ROW + 1, 0).run(plans),
            series: vec![
                series(names::SINGLE_PREMIUM),
                series(if has_reserves { names::RESERVE } else { names::NET_PREMIUM }),
            ],
            log_scale: false,
        };
        sheet.plot(next, &plot, placement)?;
        next = next.down(Plot::ROWS + 1);
    }
    let warnings = report.warnings.iter().map(|warning| (warning.as_str(), Style::Problem));
    let notes: Vec<_> =
        warnings.chain(report.notes.iter().map(|note| (note.as_str(), Style::Plain))).collect();
    if !notes.is_empty() {
        next = write_paragraphs(&mut sheet, next, "Notes", &notes)?.down(1);
    }
    let (guide, styles): (_, &[Style]) = match ranges {
        Some(_) if report.outlook.is_some() => {
            (WORKING, &[Style::Input, Style::Fixed, Style::Figure])
        }
        Some(_) => (WORKING, &[Style::Input, Style::Fixed]),
        None => (
            "The results are values. After a change, run lifesheet calc on this workbook.",
            &[Style::Fixed],
        ),
    };
    let on_expenses = (ranges.is_some() && report.results.contains(&names::GROSS_PREMIUM))
        .then_some(EXPENSE_WORKING);
    let guide: Vec<_> =
        [guide].into_iter().chain(on_expenses).map(|text| (text, Style::Plain)).collect();
    next = write_paragraphs(&mut sheet, next, "Reading this workbook", &guide)?;
    sheet.legend(next, styles)?;

    sheet
        .worksheet
        .set_column_range_width(1, TotalsTable::last_column(report), 20)?
        .set_column_width(0, 17)?;
    sheet.worksheet.set_column_width(1, 12)?.set_screen_gridlines(false);
    sheet.print_setup(false, None)?;
    Ok(sheet)
}

/// Returns the cell below them.
fn write_paragraphs(
    sheet: &mut SheetWriter,
    corner: Address,
    title: &str,
    paragraphs: &[(&str, Style)],
) -> Result<Address> {
    sheet.text(corner, title, Style::Section)?;
    for (row, (text, style)) in (corner.row + 1..).zip(paragraphs) {
        sheet.worksheet.merge_range(
            row,
            0,
            row,
            PARAGRAPH_COLUMNS,
            text,
            &style.format().set_text_wrap(),
        )?;
        sheet
            .worksheet
            .set_row_height(row, 4.0 + 15.0 * wrapped_lines(text, LETTERS_ACROSS) as f64)?;
    }
    Ok(corner.down(paragraphs.len() + 1))
}
