//! Mathematics, lists, and the tools that show, vary and save other cells.

use super::arguments::Choices;
use super::arguments::plain_objects;
use super::{Arguments, Body, Function, functions};
use crate::cells::{Value, assist, operators, what_if};
use crate::error::{Error, Result, ensure};
use crate::export::Book;
use crate::quantity::{Chart, Explanation, Quantity, Schedule};

plain_objects! {
    saved: Schedule = "a grid";
    saved: Chart = "a chart";
    shown: Explanation = "the working of a number";
}

pub(super) fn mathematics() -> Vec<Function> {
    let mut list = functions! {
        "exp(number)", "e to the power", "exp(1)", |a| a.number("number")?.exp();
        "ln(number)", "The natural logarithm", "ln(1.05)", |a| a.number("number")?.ln();
        "log(number, base)", "The logarithm to a base, which Excel and the textbooks assume differently", "log(1000, 10)",
            |a| a.number("number")?.ln() / a.number("base")?.ln();
        "sqrt(number)", "The square root", "sqrt(2)", |a| a.number("number")?.sqrt();
        "power(number, exponent)", "The power", "power(1.05, 10)", |a| a.number("number")?.pow(a.number("exponent")?);
        "abs(number)", "The absolute value", "abs(-3)", |a| a.number("number")?.abs();
        "round(number, decimals?)", "Rounded, with halves away from zero", "round(premium, 2)", |a| {
            a.number("number")?.round(a.maybe::<f64>("decimals")?.unwrap_or(0.0).clamp(-300.0, 300.0) as i32)
        };
        "floor(number)", "Rounded down to a whole number", "floor(2.7)", |a| a.number("number")?.floor();
        "ceiling(number)", "Rounded up to a whole number", "ceiling(2.1)", |a| a.number("number")?.ceil();
        "normal_cdf(number)", "The standard normal distribution function", "normal_cdf(1.645)", |a| a.number("number")?.normal_cdf();
        "normal_quantile(probability)", "Its inverse", "normal_quantile(95%)", |a| a.number("probability")?.normal_quantile();
        "ln_gamma(number)", "The logarithm of the gamma function", "ln_gamma(5)", |a| a.number("number")?.ln_gamma();
        "min(...)", "The least of numbers and lists", "min(3, [1, 2])", |a| reduced(a, |least, next| least.min(next));
        "max(...)", "The greatest", "max(3, [1, 2])", |a| reduced(a, |most, next| most.max(next));
        "sum(...)", "The sum", "sum(p(x, 1..10))", |a| a.more::<Quantity>()?.into_iter().sum::<Quantity>();
        "product(...)", "The product", "product(1..5)", |a| a.more::<Quantity>()?.into_iter().product::<Quantity>();
        "average(...)", "The mean", "average(1..5)", |a| reduced(a, |sum, next| sum + next)? / a.more::<Quantity>()?.len();
        "count(...)", "The number of items", "count(30..60)", |a| Quantity::from(a.more::<Value>()?.len());
        "and(...)", "1 if all are true, and otherwise 0", "and(x > 30, x < 50)", |a| 1 - reduced(a, |all, next| all * next)?.is_equal_to(0);
        "or(...)", "1 if any is true", "or(x = 40, x = 50)", |a| 1 - reduced(a, |any, next| any.abs() + next.abs())?.is_equal_to(0);
        "not(condition)", "1 if it is false", "not(x = 40)", |a| a.number("condition")?.is_equal_to(0);
        "range(from, to, step)", "A list in steps, both ends included; `30..60` has steps of 1", "range(1%, 5%, 0.5%)",
            |a| operators::range(&a.number("from")?, &a.number("to")?, &a.number("step")?);
        "index(list, position)", "The item at a position, counted from 1", "index([10, 20], 2)", |a| {
            let (items, position) = (a.get::<Vec<Value>>("list")?, a.get::<u32>("position")? as usize);
            ensure!((1..=items.len()).contains(&position), "the position is {position}; the list has {} items", items.len());
            items[position - 1].clone()
        };
        "column(grid, name, row?)", "A column of a grid as a list; or its cell in the row whose first column holds `row`",
            "column(reserves(sold), \"reserve\", 10)", |a| {
            let (grid, name) = (a.get::<Schedule>("grid")?, a.text("name")?);
            match a.maybe::<Quantity>("row")? {
                Some(row) => grid.get(&name, row)?.into(),
                None => grid.cells(&name)?.into_iter().map(Quantity::finite).collect::<Result<Value>>()?,
            }
        };
    };
    let summary = "One value or the other";
    list.push(Function::new(
        "if(condition, then, otherwise?)",
        summary,
        "if(x < 50, 1, 2)",
        Body::Formulas(what_if::choose),
    ));
    list
}

fn reduced(
    arguments: &Arguments,
    join: impl Fn(Quantity, Quantity) -> Quantity,
) -> Result<Quantity> {
    arguments
        .more::<Quantity>()?
        .into_iter()
        .reduce(join)
        .ok_or_else(|| Error::invalid("there are no numbers"))
}

pub(super) fn tools() -> Vec<Function> {
    let what_ifs = [
        Function::new(
            "goal_seek(formula, target, by, between?)",
            "The value of the cell `by` at which the formula meets the target. The cell itself does not change",
            "goal_seek(premium, 30, by=interest)",
            Body::Formulas(what_if::goal_seek),
        ),
        Function::new(
            "data_table(formula, name=...)",
            "The formula for each listed value of one cell, or of two",
            "data_table(premium, x=30..35, interest=[3%, 5%])",
            Body::Formulas(what_if::data_table),
        ),
        Function::new(
            "minimise(formula, by)",
            "The value of a cell, or of each of a list of cells, at which a smooth formula is least",
            "minimise((x - 45)^2, by=x)",
            Body::Formulas(what_if::minimise),
        ),
    ];
    let others = functions! {
        "explain(number)", "The formula, the numbers substituted, the method and the schedule", "explain(premium)",
            |a| a.number("number")?.explain();
        "chart(grid, columns?, title?, style?)", "A chart of a grid's columns against its first; the style is `\"line\"`, `\"bars\"` or `\"log\"`",
            "chart(reserves(sold), style=\"bars\")", |a| chart(a);
        "save(file)", "Writes every cell to a live workbook. It runs only when it is entered", "save(\"quote.xlsx\")", |a| save(a);
        "help(name?)", "The help for a function, or the list of them all", "help(\"annuity_due\")",
            |a| assist::help(a.maybe::<String>("name")?.as_deref());
    };
    what_ifs.into_iter().chain(others).collect()
}

fn chart(a: &Arguments) -> Result<Chart> {
    let grid = a
        .get::<Value>("grid")?
        .as_schedule("List")
        .map_or_else(|| a.get::<Schedule>("grid"), Ok)?;
    let chart = match a.maybe::<Vec<String>>("columns")? {
        Some(names) => grid.chart_of(&names.iter().map(String::as_str).collect::<Vec<_>>())?,
        None => grid.chart(),
    };
    let styles: Choices<fn(Chart) -> Chart, 3> =
        [("line", |chart| chart), ("bars", Chart::bars), ("log", Chart::log_scale)];
    let chart = a.choice("style", &styles)?.map_or(chart.clone(), |style| style(chart));
    a.with(chart, "title", |chart, title: String| chart.titled(&title))
}

fn save(a: &Arguments) -> Result<Value> {
    let name = a.text("file")?;
    let path = a.sheet.files.path_to_write(&name)?;
    let mut cells: Vec<_> = a.sheet.cells.iter().filter(|cell| cell.defined_at > 0).collect();
    cells.sort_by_key(|cell| cell.defined_at);
    // Of the formulas without a name, only grids and charts are worth a place.
    let is_kept = |is_named: bool, value: &Value| {
        is_named || value.object::<Schedule>().is_some() || value.object::<Chart>().is_some()
    };
    let kept = cells
        .iter()
        .filter_map(|cell| cell.value.as_ref().ok().filter(|value| is_kept(cell.is_named, value)));
    let shaped = |value: &Value| {
        value.quantity().map_or(value.clone(), |number| a.sheet.with_settings(number).into())
    };
    kept.fold(Book::new(), |book, value| book.with(&shaped(value))).save(&path)?;
    let failed: Vec<&str> = cells
        .iter()
        .filter(|cell| cell.is_named && cell.value.is_err())
        .map(|cell| cell.name.as_str())
        .collect();
    let without = if failed.is_empty() {
        String::new()
    } else {
        format!(", without the cells that have failed: {}", failed.join(", "))
    };
    Ok(format!("Saved {name}{without}").as_str().into())
}
