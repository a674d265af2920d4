//! Notes on statements that are valid, but may not mean what their writer thinks.

use super::eval::{Cell, Definition, Expr, Graph, Value};
use super::settings::any_takes;
use crate::interest::Interest;
use crate::survival::Law;
use crate::valuation::Basis;

/// What the texts call a rate of interest, or one of its forms, with the formula for the rate.
const NAMES_OF_RATES: [(&str, &str); 11] = [
    ("i", "{}"),
    ("rate", "{}"),
    ("int", "{}"),
    ("interest_rate", "{}"),
    ("rate_of_interest", "{}"),
    ("discount_rate", "{}"),
    ("delta", "force_of_interest({})"),
    ("δ", "force_of_interest({})"),
    ("force_of_interest", "force_of_interest({})"),
    ("d", "nominal_discount({})"),
    ("v", "1/{} - 1"),
];

/// Other names for the table.
const NAMES_OF_TABLES: [&str; 3] = ["mortality", "mortality_table", "life_table"];

pub(super) fn notes_on(graph: &Graph, place: usize) -> Vec<String> {
    let Some(statement) = graph.statement(place) else { return Vec::new() };
    let mut notes = idle_parameters(graph, place);
    notes.extend(idle_setting(graph, place));
    if let Some(call) = statement.compared_call() {
        notes.push(format!(
            "`{call} = …` is a comparison, which gives 1 if it holds and 0 if not, and defines \
             nothing. To define a function, write `:=`, as in f(t) := 2 * t."
        ));
    }
    notes
}

/// In `f(x) := premium`, the cell `premium` goes on reading the cell `x`.
fn idle_parameters(graph: &Graph, place: usize) -> Vec<String> {
    let scope = graph.scope();
    let cell = scope.cell(place);
    let Definition::Function(function) = &cell.definition else { return Vec::new() };
    let parts = function.body.parts();
    let is_used = |parameter: usize| {
        parts.iter().any(|part| matches!(part, Expr::Parameter(used) if *used == parameter))
    };
    let is_read_as_cell = |name: &str| {
        graph.find(name).is_some_and(|read| scope.with_all_they_read(&[place]).contains(&read))
    };
    let idle = function.parameters.iter().enumerate();
    idle.filter(|(parameter, name)| !is_used(*parameter) && is_read_as_cell(name))
        .map(|(_, name)| {
            format!(
                "`{}` never uses its argument `{name}`. The cells and functions that it reads take \
                 the cell `{name}` instead; write their formulas in the function, or use \
                 `data_table`.",
                cell.name
            )
        })
        .collect()
}

/// `i = 4%` and `Table = "gerber"` look like settings, but are cells that no price reads.
fn idle_setting(graph: &Graph, place: usize) -> Option<String> {
    let scope = graph.scope();
    let cell = scope.cell(place);
    if !cell.is_named {
        return None;
    }
    let value = cell.value.as_ref().ok()?;
    let (setting, formula) = setting_meant_by(cell, value)?;
    let in_use = scope.cell(graph.find(setting)?).value.as_ref().ok()?;
    let rate = |value: &Value| value.number().map(|number| number.value());
    if formula == "{}" && rate(value).is_some() && rate(value) == rate(in_use) {
        return None;
    }
    let name = &cell.name;
    let finding = match graph.is_read(place) {
        false => format!("Nothing reads the cell `{name}`"),
        true if is_passed_by(graph, place, setting) => {
            format!("The cell `{name}` does not set `{setting}`")
        }
        true => return None,
    };
    let is_brief = in_use.number().is_some() || in_use.text().is_some();
    let now = if is_brief { format!(", which is {}", in_use.in_brief()) } else { String::new() };
    let formula = if value.number().is_some() { formula } else { "{}" };
    Some(format!(
        "{finding}. Values take the cell `{setting}`{now}; to change that, write `{setting} = {}`.",
        formula.replace("{}", name)
    ))
}

/// Whether some formula takes the setting as the sheet started, and none is given this cell for it.
fn is_passed_by(graph: &Graph, place: usize, setting: &str) -> bool {
    let cells = graph.scope().cells;
    if !graph.is_default(setting) {
        return false;
    }
    let users: Vec<usize> = (0..cells.len()).filter(|user| cells[*user].defined_at > 0).collect();
    let formulas = users.iter().filter_map(|user| cells[*user].definition.formula());
    let mut given = Vec::new();
    for part in formulas.flat_map(Expr::parts) {
        let Expr::Builtin(call) = part else { continue };
        given.extend(call.argument(setting).into_iter().flat_map(Expr::cells));
    }
    let is_given = graph.scope().with_all_they_read(&given).contains(&place);
    !is_given && any_takes(graph, &users, setting)
}

/// The setting that a cell's name and value suggest, with the formula that would set it.
fn setting_meant_by(cell: &Cell, value: &Value) -> Option<(&'static str, &'static str)> {
    let Definition::Formula(formula) = &cell.definition else { return None };
    // A rate that is computed from other cells is a result, such as a yield.
    let is_typed =
        |part: &&Expr| !matches!(part, Expr::Cell(_) | Expr::Builtin(_) | Expr::Function(_));
    let is_typed_rate = value.number().is_some() && formula.parts().iter().all(is_typed);
    let is_rate = is_typed_rate || value.object::<Interest>().is_some();
    let is_small = value.number().is_none_or(|number| number.value().abs() < 1.0);
    let name = cell.name.to_lowercase();
    if let Some((_, formula)) = NAMES_OF_RATES.iter().find(|(known, _)| *known == name) {
        return (is_rate && (is_small || name == "i")).then_some(("interest", formula));
    }
    let is_text = value.text().is_some();
    let is_mortality = is_text || value.is_table() || value.object::<Law>().is_some();
    if is_mortality && NAMES_OF_TABLES.contains(&name.as_str()) {
        return Some(("table", "{}"));
    }
    let settings = [
        ("interest", is_rate),
        ("table", is_mortality),
        ("fractional_ages", is_text),
        ("basis", value.object::<Basis>().is_some()),
    ];
    // `table2` is another table, and no slip.
    let is_numbered = name.ends_with(|last: char| last.is_ascii_digit());
    let is_slip_for = |setting: &str| {
        let slips = if setting.len() > 5 { 2 } else { 1 };
        *cell.name != *setting && !is_numbered && strsim::osa_distance(&name, setting) <= slips
    };
    let meant = settings.into_iter().find(|(setting, suits)| *suits && is_slip_for(setting));
    meant.map(|(setting, _)| (setting, "{}"))
}
