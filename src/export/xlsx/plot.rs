//! Native charts, which redraw when their cells change.

use super::style::{GREY, INK, RULE};
use super::{Address, Area, Placement, SheetWriter};
use crate::error::Result;
use crate::quantity::node::Expr;
use crate::quantity::{Chart, Column, Format, Mark};
use rust_xlsxwriter::{
    Chart as NativeChart, ChartAxisLabelPosition, ChartFont, ChartFormat, ChartLegendPosition,
    ChartLine, ChartMarker, ChartMarkerType, ChartSeries, ChartSolidFill, ChartType,
};

/// Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
const COLOURS: [u32; 7] = [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x555555];

/// A chart of cells.
pub(crate) struct Plot {
    pub(crate) title: String,
    pub(crate) x_title: String,
    pub(crate) y_title: String,
    /// The horizontal values, or the names of the bars.
    pub(crate) x: Area,
    pub(crate) series: Vec<(String, Area, Mark)>,
    pub(crate) log_scale: bool,
}

impl Plot {
    /// The number of rows of ordinary height that a chart covers.
    pub(crate) const ROWS: usize = 18;

    /// A chart of columns in their homes, with `names` under any bars; `None` if there is nothing
    /// to draw.
    pub(crate) fn of(chart: &Chart, names: Option<Area>, placement: &Placement) -> Option<Self> {
        let area = |position: usize| {
            let column =
                chart.schedule.columns().get(position).filter(|column| column.len() > 0)?;
            Some((column.heading().name.clone(), placement.column_home(column)?.run(column.len())))
        };
        let drawn =
            chart.series.iter().filter_map(|series| Some((area(series.column)?, series.mark)));
        let series: Vec<_> = drawn.map(|((name, area), mark)| (name, area, mark)).collect();
        let has_bars = series.iter().any(|(.., mark)| *mark == Mark::Bars);
        let x = names.filter(|_| has_bars).or(area(0).map(|(_, keys)| keys))?;
        (!series.is_empty()).then(|| Self {
            title: chart.title.clone(),
            x_title: chart.x_title.clone(),
            y_title: chart.y_title.clone(),
            x,
            series,
            log_scale: chart.log_scale,
        })
    }
}

/// Text for a chart, which would read `=Sheet!A1` as a reference.
fn literal(text: &str) -> String {
    if text.contains('!') || text.starts_with('=') {
        format!("\u{200b}{}", text.replace('!', "ǃ"))
    } else {
        text.into()
    }
}

impl SheetWriter {
    /// Draws a chart with its top left corner in the cell `at`.
    pub(crate) fn plot(&mut self, at: Address, plot: &Plot, placement: &Placement) -> Result<()> {
        self.worksheet.insert_chart_with_offset(
            at.row,
            at.col,
            &plot.native(placement, ChartType::Column),
            2,
            4,
        )?;
        Ok(())
    }

    /// The same, with the bars one upon another.
    pub(crate) fn stacked_plot(
        &mut self,
        at: Address,
        plot: &Plot,
        placement: &Placement,
    ) -> Result<()> {
        let mut native = plot.native(placement, ChartType::ColumnStacked);
        native.x_axis().set_label_interval(if plot.x.bottom().row - plot.x.top.row > 20 {
            5
        } else {
            1
        });
        self.worksheet.insert_chart_with_offset(at.row, at.col, native.set_width(820), 2, 4)?;
        Ok(())
    }

    /// As [`plot`](Self::plot), for [`Plot::of`] a chart, with axes that suit its columns.
    pub(crate) fn chart(
        &mut self,
        at: Address,
        chart: &Chart,
        names: Option<Area>,
        placement: &Placement,
    ) -> Result<()> {
        let Some(plot) = Plot::of(chart, names, placement) else { return Ok(()) };
        let (mut native, columns) =
            (plot.native(placement, ChartType::Column), chart.schedule.columns());
        let is_percent = |column: &Column| column.heading().format == Format::Percent;
        if is_percent(&columns[0]) {
            native.x_axis().set_num_format("0.0%");
        }
        if chart.series.iter().filter_map(|series| columns.get(series.column)).all(is_percent) {
            native.y_axis().set_num_format("0.0#%");
        }
        // Left to itself the axis starts at 0 and runs a step too far. Only plain keys cannot move.
        let keys = columns[0].values();
        let (least, most) =
            keys.iter().fold((f64::MAX, f64::MIN), |(a, b), key| (a.min(*key), b.max(*key)));
        let is_plain = columns[0]
            .cells()
            .iter()
            .all(|key| matches!(key.core().expr(), None | Some(Expr::Literal)))
            && columns[0].heading().input.is_none();
        if is_plain && least < most && plot.series.iter().all(|(.., mark)| *mark != Mark::Bars) {
            let unit = 10f64.powf(((most - least) / 2.0).log10().floor());
            let step = [1.0, 2.0, 5.0]
                .into_iter()
                .find(|step| (most - least) / (step * unit) <= 10.0)
                .unwrap_or(5.0)
                * unit;
            let (first, last) =
                ((least / step + 1e-9).floor() * step, (most / step - 1e-9).ceil() * step);
            native.x_axis().set_min(first).set_max(last).set_major_unit(step);
        }
        self.worksheet.insert_chart_with_offset(at.row, at.col, &native, 2, 4)?;
        Ok(())
    }
}

impl Plot {
    fn native(&self, placement: &Placement, bars: ChartType) -> NativeChart {
        let range = |area: Area| {
            (
                placement.sheet_name(area.top.sheet),
                area.top.row,
                area.top.col,
                area.bottom().row,
                area.top.col,
            )
        };
        let has_bars = self.series.iter().any(|(.., mark)| *mark == Mark::Bars);
        let mut chart = NativeChart::new(if has_bars { bars } else { ChartType::ScatterStraight });
        let mut over_bars = None;
        for ((name, values, mark), colour) in self.series.iter().zip(COLOURS.into_iter().cycle()) {
            let owner = match mark {
                Mark::Line | Mark::Points if has_bars => {
                    over_bars.get_or_insert_with(NativeChart::new_line)
                }
                _ => &mut chart,
            };
            let series = owner.add_series().set_name(&literal(name));
            paint(series.set_categories(range(self.x)).set_values(range(*values)), *mark, colour);
        }
        if let Some(lines) = &over_bars {
            chart.combine(lines);
        }
        let mut label = ChartFont::new();
        label.set_size(10).set_color(GREY).unset_bold();
        let mut rule = ChartLine::new();
        rule.set_color(RULE);
        chart
            .title()
            .set_name(&literal(&self.title))
            .set_font(ChartFont::new().set_size(12).set_color(INK));
        chart.x_axis().set_name(&literal(&self.x_title)).set_name_font(&label).set_font(&label);
        chart.x_axis().set_major_gridlines(false).set_label_position(ChartAxisLabelPosition::Low);
        chart.y_axis().set_name(&literal(&self.y_title)).set_name_font(&label).set_font(&label);
        chart
            .y_axis()
            .set_major_gridlines_line(&rule)
            .set_label_position(ChartAxisLabelPosition::Low);
        // Left to itself an axis takes the cells' format, with all its decimals.
        chart.y_axis().set_num_format("[>=1000]#,##0;[<=-1000]-#,##0;General");
        if self.log_scale {
            chart.y_axis().set_log_base(10);
        }
        match self.series.len() {
            1 => chart.legend().set_hidden(),
            _ => chart.legend().set_position(ChartLegendPosition::Bottom).set_font(&label),
        };
        chart.chart_area().set_format(ChartFormat::new().set_border(&rule));
        chart.set_width(680).set_height(20 * Plot::ROWS as u32 - 10).set_alt_text(&self.title);
        chart
    }
}

fn paint(series: &mut ChartSeries, mark: Mark, colour: u32) {
    let mut filled = ChartFormat::new();
    filled.set_solid_fill(ChartSolidFill::new().set_color(colour)).set_no_border();
    match mark {
        Mark::Bars => series.set_format(&mut filled).set_gap(60),
        Mark::Line => series.set_format(ChartLine::new().set_color(colour).set_width(2)),
        Mark::Points => series.set_format(ChartFormat::new().set_no_line()).set_marker(
            ChartMarker::new()
                .set_type(ChartMarkerType::Circle)
                .set_size(5)
                .set_format(&mut filled),
        ),
    };
}
