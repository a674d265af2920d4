//! State diagrams as SVG: states that can be left in a row, and final states in a row below.

use crate::export::text::{one_line, width};
use crate::quantity::Diagram;
use quick_xml::escape::escape;

const HEIGHT: f64 = 36.0;
const GAP: f64 = 76.0;
const DROP: f64 = 130.0;
const INK: &str = "#787d85";

pub(crate) fn diagram(diagram: &Diagram) -> String {
    let names: Vec<String> = diagram.states.iter().map(|name| one_line(name)).collect();
    let is_final = |state: usize| diagram.arrows.iter().all(|arrow| arrow.0 != state);
    let (lower, upper): (Vec<usize>, Vec<usize>) =
        (0..names.len()).partition(|state| is_final(*state));
    let place = |state: usize| {
        (0..state).filter(|other| is_final(*other) == is_final(state)).count() as f64
    };
    let box_width = names.iter().map(|name| width(name)).max().unwrap_or(0) as f64 * 8.0 + 32.0;
    let total = upper.len().max(lower.len()) as f64 * (box_width + GAP);
    // An arrow that skips a state arches over the row.
    let arch = |from: usize, to: usize| match place(to) - place(from) {
        _ if is_final(to) => 0.0,
        1.0 | -1.0 => 0.0,
        span => 22.0 * span.abs() + if span > 0.0 { 0.0 } else { 11.0 },
    };
    let top = 22.0
        + HEIGHT / 2.0
        + diagram.arrows.iter().map(|arrow| arch(arrow.0, arrow.1)).fold(0.0, f64::max);
    let centre = |state: usize| {
        let (count, y) =
            if is_final(state) { (lower.len(), top + DROP) } else { (upper.len(), top) };
        (total / 2.0 + (place(state) - (count as f64 - 1.0) / 2.0) * (box_width + GAP), y)
    };
    let height = top + HEIGHT + if lower.is_empty() { 0.0 } else { DROP };
    let text = |x: f64, y: f64, size: u32, anchor: &str, words: &str| {
        format!(
            r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" text-anchor="{anchor}" fill="{INK}">{}</text>"#,
            escape(words)
        )
    };
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{total}" height="{height}" viewBox="0 0 {total} {height}" font-family="sans-serif"><defs><marker id="head" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L10 5L0 10z" fill="{INK}"/></marker></defs>"#
    );
    for (from, to, label) in &diagram.arrows {
        let ((x0, y0), (x1, y1), rise) = (centre(*from), centre(*to), arch(*from, *to));
        let (path, x, y, anchor) = if is_final(*to) {
            let (x1, y0, y1) =
                (x1 + (x0 - x1) / total * box_width * 0.9, y0 + HEIGHT / 2.0, y1 - HEIGHT / 2.0);
            let along = if upper.len() == 1 { 0.8 } else { 0.3 };
            let (side, anchor) = if x1 > x0 { (-7.0, "end") } else { (7.0, "start") };
            (
                format!("M{x0} {y0}L{x1:.1} {y1}"),
                x0 + along * (x1 - x0) + side,
                y0 + along * (y1 - y0) + 14.0,
                anchor,
            )
        } else if rise == 0.0 {
            // Between neighbours, the way back runs under the way there.
            let edge = (box_width / 2.0).copysign(x1 - x0);
            let (y, label_y) = if x1 > x0 { (y0 - 5.0, y0 - 11.0) } else { (y0 + 7.0, y0 + 22.0) };
            (format!("M{} {y}H{}", x0 + edge, x1 - edge), x0.midpoint(x1), label_y, "middle")
        } else {
            let (shift, y) = (8f64.copysign(x1 - x0), y0 - HEIGHT / 2.0);
            let path = format!(
                "M{} {y}Q{} {} {} {y}",
                x0 + shift,
                x0.midpoint(x1),
                y - 2.0 * rise,
                x1 - shift
            );
            (path, x0.midpoint(x1), y - rise - 5.0, "middle")
        };
        svg += &format!(
            r#"<path d="{path}" fill="none" stroke="{INK}" stroke-width="1.3" marker-end="url(#head)"/>"#
        );
        svg += &text(x, y, 12, anchor, label);
    }
    for (state, name) in names.iter().enumerate() {
        let ((x, y), colour) = (centre(state), if is_final(state) { INK } else { "#3a83d6" });
        svg += &format!(
            r#"<rect x="{}" y="{}" width="{box_width}" height="{HEIGHT}" rx="7" fill="{colour}" fill-opacity="0.12" stroke="{colour}" stroke-width="1.5"/>"#,
            x - box_width / 2.0,
            y - HEIGHT / 2.0
        );
        svg += &text(x, y + 5.0, 14, "middle", name);
    }
    svg + "</svg>"
}
