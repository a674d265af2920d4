//! Charts as SVG, drawn by plotters with no font files.
//!
//! A notebook shows an SVG as a picture that cannot see the theme, so the background is
//! transparent and every colour is a mid-tone.

mod axis;
mod diagram;

pub(super) use diagram::diagram;

use super::text::{one_line, width, wrapped};
use crate::quantity::{Chart, Format, Mark};
use axis::Axis;
use plotters::coord::Shift;
use plotters::prelude as plot;
use plotters::prelude::{Color, IntoDrawingArea, IntoFont, RGBColor};
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// plotters draws on whole pixels, so the chart is drawn this much larger and scaled down.
const ZOOM: i32 = 4;
const WIDTH: i32 = 680;
const PLOT_HEIGHT: i32 = 330;
const LINE_HEIGHT: i32 = 20;
const LETTER_WIDTH: i32 = 7;
const INK: RGBColor = RGBColor(0x78, 0x7d, 0x85);
const COLOURS: [RGBColor; 8] = [
    RGBColor(0x3a, 0x83, 0xd6),
    RGBColor(0xe0, 0x7b, 0x28),
    RGBColor(0x2f, 0xa3, 0x7c),
    RGBColor(0xd4, 0x50, 0x6a),
    RGBColor(0x94, 0x6f, 0xd0),
    RGBColor(0xb0, 0x98, 0x20),
    RGBColor(0x30, 0xa8, 0xc4),
    RGBColor(0x98, 0x78, 0x68),
];

type Area<'a> = plot::DrawingArea<plot::SVGBackend<'a>, Shift>;
type Drawn = Result<(), plot::DrawingAreaErrorKind<std::io::Error>>;

struct Curve {
    name: String,
    mark: Mark,
    colour: RGBColor,
    /// `None` is a gap.
    points: Vec<Option<(f64, f64)>>,
    /// Where its legend entry starts: across, and in which line.
    legend: (i32, i32),
}

pub(super) fn chart(chart: &Chart) -> String {
    let (curves, undrawn) = curves(chart);
    let mut notes = chart.schedule.notes();
    if undrawn > 0 {
        let why = if chart.log_scale { "not positive" } else { "undefined" };
        notes.push(format!("values that are {why} are not drawn ({undrawn})"));
    }
    let notes: Vec<String> =
        notes.iter().flat_map(|note| wrapped(&format!("Note: {note}"), 110)).collect();
    let has_legend = curves.len() > 1 || curves.iter().any(|curve| curve.name != chart.y_title);
    let legend_lines = curves.last().filter(|_| has_legend).map_or(0, |last| last.legend.1 + 1);
    let top = 32 + legend_lines * LINE_HEIGHT;
    let height = top + PLOT_HEIGHT + notes.len() as i32 * LINE_HEIGHT;

    let mut svg = String::new();
    let size = ((WIDTH * ZOOM) as u32, (height * ZOOM) as u32);
    let draw = |area: Area| -> Drawn {
        write(&area, &chart.title, (8, 14), font(18).style(plot::FontStyle::Bold))?;
        if has_legend {
            curves.iter().try_for_each(|curve| legend_entry(&area, curve))?;
        }
        for (line, note) in (0..).zip(&notes) {
            write(&area, note, (8, top + PLOT_HEIGHT + 10 + line * LINE_HEIGHT), font(14))?;
        }
        plot_area(
            &area.margin(top * ZOOM, (height - top - PLOT_HEIGHT) * ZOOM, 0, 0),
            chart,
            &curves,
        )?;
        area.present()
    };
    // Drawing into a string cannot fail.
    let _ = draw(plot::SVGBackend::with_string(&mut svg, size).into_drawing_area());
    let (drawn, shown) = (
        format!(r#"width="{}" height="{}""#, size.0, size.1),
        format!(r#"width="{WIDTH}" height="{height}""#),
    );
    svg.replacen(&drawn, &shown, 1).replace(r#" opacity="1""#, "").trim_end().to_owned()
}

/// The curves, and how many values cannot be drawn.
fn curves(chart: &Chart) -> (Vec<Curve>, usize) {
    let columns = chart.schedule.columns();
    let (mut curves, mut undrawn, mut legend) = (Vec::new(), 0, (8, 0));
    for (series, colour) in chart.series.iter().zip(COLOURS.into_iter().cycle()) {
        let (Some(keys), Some(column)) = (columns.first(), columns.get(series.column)) else {
            continue;
        };
        let mut points = Vec::new();
        for (row, (x, y)) in keys.values().iter().zip(column.values()).enumerate() {
            let is_drawable = x.is_finite() && y.is_finite() && (*y > 0.0 || !chart.log_scale);
            undrawn += usize::from(!is_drawable && !column.is_blank(row));
            points.push(is_drawable.then_some((*x, *y)));
        }
        let name = column.heading().name.clone();
        let entry_width = 40 + width(&name).min(200) as i32 * LETTER_WIDTH;
        if legend.0 > 8 && legend.0 + entry_width > WIDTH {
            legend = (8, legend.1 + 1);
        }
        curves.push(Curve { name, mark: series.mark, colour, points, legend });
        legend.0 += entry_width;
    }
    (curves, undrawn)
}

fn plot_area(area: &Area, chart: &Chart, curves: &[Curve]) -> Drawn {
    let points = || curves.iter().flat_map(|curve| curve.points.iter().flatten());
    let bar_count = curves.iter().filter(|curve| curve.mark == Mark::Bars).count();
    let spacing = least_gap(points().map(|point| point.0).collect());
    let across =
        Axis::tight(points().map(|point| point.0), if bar_count > 0 { 0.6 * spacing } else { 0.0 });
    let heights = points().map(|point| point.1);
    let up = match chart.log_scale {
        true => Axis::logarithmic(heights),
        false => Axis::rounded(heights.chain((bar_count > 0).then_some(0.0))),
    };
    let is_percent = |column: usize| {
        chart
            .schedule
            .columns()
            .get(column)
            .is_some_and(|column| column.heading().format == Format::Percent)
    };
    let up_is_percent = chart.series.iter().all(|series| is_percent(series.column));
    let up_label = |value: &f64| Axis::label(*value, up_is_percent);
    let across_label = |value: &f64| match Axis::label(*value, is_percent(0)) {
        year if across.high < 1e4 => year.replace(',', ""),
        label => label,
    };
    let label_width = up.ticks.iter().map(|tick| width(&up_label(tick))).max().unwrap_or(0) as i32;

    let mut plane = plot::ChartBuilder::on(area)
        .margin_top(10 * ZOOM)
        .margin_right(28 * ZOOM)
        .margin_left(8 * ZOOM)
        .margin_bottom(4 * ZOOM)
        .x_label_area_size(42 * ZOOM)
        .y_label_area_size((34 + label_width * LETTER_WIDTH) * ZOOM)
        .build_cartesian_2d(across.clone(), up.clone())?;
    plane
        .configure_mesh()
        .disable_x_mesh()
        .bold_line_style(INK.mix(0.25).stroke_width(ZOOM as u32))
        .axis_style(INK.stroke_width(ZOOM as u32))
        .set_all_tick_mark_size(4 * ZOOM)
        .label_style(font(15).color(&INK))
        .axis_desc_style(font(16).color(&INK))
        .x_label_formatter(&across_label)
        .y_label_formatter(&up_label)
        .x_desc(one_line(&chart.x_title))
        .y_desc(one_line(&chart.y_title))
        .draw()?;

    let (bar_width, mut bars_drawn) = (0.8 * spacing / bar_count.max(1) as f64, 0.0);
    let floor = if chart.log_scale { up.low } else { 0.0 };
    for Curve { mark, colour, points, .. } in curves {
        let dot = |point: &(f64, f64)| plot::Circle::new(*point, 3 * ZOOM, colour.filled());
        match mark {
            Mark::Points => drop(plane.draw_series(points.iter().flatten().map(dot))?),
            Mark::Line => {
                for run in points.split(Option::is_none) {
                    let run: Vec<(f64, f64)> = run.iter().flatten().copied().collect();
                    match &run[..] {
                        [] | [_] => plane.draw_series(run.iter().map(dot))?,
                        _ => plane.draw_series([plot::PathElement::new(
                            run,
                            colour.stroke_width(2 * ZOOM as u32),
                        )])?,
                    };
                }
            }
            Mark::Bars => {
                let left = bars_drawn * bar_width - 0.4 * spacing;
                plane.draw_series(points.iter().flatten().map(|(x, y)| {
                    plot::Rectangle::new(
                        [(x + left, floor), (x + left + bar_width, *y)],
                        colour.filled(),
                    )
                }))?;
                bars_drawn += 1.0;
            }
        }
    }
    Ok(())
}

fn least_gap(mut keys: Vec<f64>) -> f64 {
    keys.sort_by(f64::total_cmp);
    let gaps =
        keys.windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > 0.0 && *gap < 1e300);
    gaps.reduce(f64::min)
        .unwrap_or_else(|| keys.first().map_or(1.0, |key| (key.abs() / 10.0).clamp(0.1, 1e299)))
}

fn legend_entry(area: &Area, curve: &Curve) -> Drawn {
    let (x, y) = (curve.legend.0, 40 + curve.legend.1 * LINE_HEIGHT);
    let at = |right: i32, down: i32| ((x + right) * ZOOM, (y + down) * ZOOM);
    match curve.mark {
        Mark::Line => {
            area.draw(&plot::Rectangle::new([at(0, -1), at(16, 1)], curve.colour.filled()))?
        }
        Mark::Bars => {
            area.draw(&plot::Rectangle::new([at(4, -5), at(14, 5)], curve.colour.filled()))?
        }
        Mark::Points => area.draw(&plot::Circle::new(at(9, 0), 3 * ZOOM, curve.colour.filled()))?,
    }
    write(area, &curve.name, (x + 22, y), font(15))
}

fn font(size: i32) -> plot::FontDesc<'static> {
    ("sans-serif", size * ZOOM).into_font()
}

fn write(area: &Area, text: &str, (x, y): (i32, i32), font: plot::FontDesc) -> Drawn {
    let style = font.color(&INK).pos(Pos::new(HPos::Left, VPos::Center));
    area.draw_text(&one_line(text), &style, (x * ZOOM, y * ZOOM))
}
