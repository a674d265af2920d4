//! The help for a function.

use crate::cells::eval::{Arguments, Function, Signature, Value};
use crate::error::{Error, Result};

/// The arguments that mean the same wherever they stand.
pub(super) const SHARED_ARGUMENTS: [(&str, &str); 14] = [
    (
        "x",
        "An age; on a select table, that at selection. Or a lifetime from `life`, \
         `joint`, `last_survivor` or `at_least`",
    ),
    ("term", "Years of cover, from the end of the deferral; for life if left out"),
    ("defer", "Years until the cover starts"),
    (
        "m",
        "Payments a year, or `continuous`. An insurance pays at the end of the m-th \
         part of the year of death",
    ),
    ("since", "Years since selection"),
    ("moment", "The expected k-th power of the present value, in place of its mean"),
    (
        "pattern",
        "`\"increasing\"` or `\"decreasing\"`; a list of amounts, one a year; or a \
         function of the time of payment, in years from issue",
    ),
    ("growth", "The yearly rate at which the amount grows"),
    ("steps", "How often a year the amount moves, or `continuous`"),
    ("guarantee", "Years for which an annuity is paid whether or not the life survives"),
    ("cause", "The one cause of leaving that counts"),
    (
        "method",
        "`\"alpha_beta\"`, `\"woolhouse2\"`, `\"woolhouse3\"` or `\"claims_acceleration\"`; \
         exact if left out",
    ),
    (
        "basis",
        "A basis from `basis(…)`; by default the cell `basis`, made from the cells \
         `table`, `interest` and `fractional_ages`",
    ),
    ("table", "With `interest`, replaces that part of the basis for one call"),
];

pub(crate) fn help_for(signature: &Signature) -> String {
    let Signature { summary, example, parameters, .. } = signature;
    let mut lines =
        vec![signature.to_string(), (*summary).to_owned(), format!("Example: {example}")];
    for (name, meaning) in SHARED_ARGUMENTS {
        if parameters.iter().any(|known| known.name == name && !known.is_required) {
            lines.push(format!("  {name}: {meaning}"));
        }
    }
    lines.join("\n")
}

pub(super) fn help(call: &Arguments) -> Result<Value> {
    let scope = call.scope();
    let values = scope.cells.iter().filter(|cell| cell.is_function()).map(|cell| &cell.value);
    let users: Vec<&Function> = values.flatten().filter_map(Value::object).collect();
    let builtins = scope.context.builtins;
    let Some(asked) = call.value("name") else { return Ok(listing(builtins, &users)) };
    if let Some(function) = asked.object::<Function>() {
        return Ok(function.text().lines().collect());
    }
    let name = call.text("name")?;
    if let Some(function) = users.iter().find(|function| function.name() == name) {
        return Ok(function.text().lines().collect());
    }
    match builtins.iter().find(|known| known.name.eq_ignore_ascii_case(&name)) {
        Some(signature) => Ok(help_for(signature).lines().collect()),
        None => {
            let users = users.iter().map(|function| function.name());
            Err(Error::unknown(
                "function",
                &name,
                users.chain(builtins.iter().map(|known| known.name)),
            ))
        }
    }
}

/// A line for each area, and one for the user's own functions.
fn listing(builtins: &[Signature], users: &[&Function]) -> Value {
    let mut lines = Vec::new();
    for area in builtins.chunk_by(|one, next| one.area == next.area) {
        let names: Vec<&str> = area.iter().map(|signature| signature.name).collect();
        lines.push(format!("{}: {}", area[0].area, names.join(", ")));
    }
    if !users.is_empty() {
        let names: Vec<&str> = users.iter().map(|function| function.name()).collect();
        lines.push(format!("Your own: {}", names.join(", ")));
    }
    lines.iter().map(String::as_str).collect()
}
