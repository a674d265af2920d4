//! The functions that show and save other cells.

use super::help::help;
use super::save::save;
use crate::cells::eval::{Arguments, Choices, LibraryBuilder, Value, plain_objects};
use crate::error::Result;
use crate::quantity::{Chart, Explanation, Schedule};

plain_objects! {
    saved: Schedule = "a grid";
    saved: Chart = "a chart";
    shown: Explanation = "the working of a number";
}

pub(super) fn functions(library: &mut LibraryBuilder) {
    library
        .add("explain(number)")
        .gives("The formula, the numbers substituted, the method and the schedule")
        .example("explain(premium)")
        .body(|call| Ok(call.number("number")?.explain()));
    library.add("chart([grid], [columns]?, title?, style?)")
.gives("A chart of a grid's columns against its first, or of lists of calls such as `V(0..20)`; the \
             style is `\"line\"`, `\"bars\"` or `\"log\"`")
.example("chart(reserves(sold), style=\"bars\")")
.body(chart);
    library
        .add("save(file)")
        .gives("Writes every formula, named or not, to a live workbook. It runs only when it is entered")
        .example("save(\"quote.xlsx\")")
        .action()
        .body(save);
    library
        .add("help(name?)")
        .gives("The help for a function, or the list of them all")
        .example("help(\"annuity_due\")")
        .reading_functions()
        .body(help);
}

fn chart(call: &Arguments) -> Result<Chart> {
    let grid = match call.value("grid").and_then(Value::as_grid) {
        Some(grid) => grid,
        None => call.get::<Schedule>("grid")?,
    };
    let mut chart = match call.maybe::<Vec<String>>("columns")? {
        Some(names) => grid.chart_of(&names.iter().map(String::as_str).collect::<Vec<_>>())?,
        None => grid.chart(),
    };
    let styles: Choices<fn(Chart) -> Chart, 3> =
        [("line", |chart| chart), ("bars", Chart::bars), ("log", Chart::log_scale)];
    if let Some(style) = call.choice("style", &styles)? {
        chart = style(chart);
    }
    call.with(chart, "title", |chart, title: String| chart.titled(&title))
}
