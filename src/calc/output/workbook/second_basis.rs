//! Cells that set a basis of their own. It serves the cells and never the policies, so a workbook
//! can hold two bases, and its reader must be told.

use crate::calc::input::{Bases, CELLS_SHEET, Settings, UsedTable};
use crate::calc::value::{CalculatedCells, Report};
use crate::cells::Value;
use crate::error::Result;
use crate::quantity::Format;
use crate::survival::{FractionalAges, LifeTable};
use crate::valuation::Basis;

/// Warns of each cell that differs from what the policies take; or, where there are none, from what
/// a flag or the `Basis` sheet gives.
pub(super) fn warn(
    cells: &CalculatedCells,
    settings: &Settings,
    bases: &Bases,
    report: &mut Report,
) -> Result<()> {
    let interest = settings.interest.i()?.value();
    let tables = bases.of_policies();
    let mut warnings = Vec::new();
    for row in &cells.rows {
        let (name, Some(Ok(value))) = (row.typed.name.as_str(), &row.value) else { continue };
        let others = match name {
            "interest" if value.number().is_none_or(|rate| rate.value() != interest) => {
                Format::Percent.show(interest)
            }
            "fractional_ages" if assumption_in(value) != Some(settings.fractional_ages) => {
                format!("`{}`", settings.fractional_ages.name())
            }
            "table" if !is_the_only_table(value, &tables, bases) => listed(&tables),
            "basis" if !is_the_only_basis(value, &tables, interest) => {
                format!("{} at {}", listed(&tables), Format::Percent.show(interest))
            }
            _ => continue,
        };
        let place = format!("Sheet `{CELLS_SHEET}`, cell {}", row.typed.address);
        if report.has_policies {
            // A quotation for one sex, beside policies of both, is as it is meant to be.
            let is_among = name == "table"
                && tables.iter().any(|used| is_the_only_table(value, &[used], bases));
            let remarks = if is_among { &mut report.notes } else { &mut warnings };
            remarks.push(format!(
                "{place}: `{name}` serves the cells only, and the policies are valued on {others}. \
                 To change theirs, use the Basis sheet or a flag."
            ));
        } else if name == "basis" {
            let given = ["table", "interest"].into_iter().filter(|name| settings.is_given(name));
            warnings.extend(given.map(|given| {
                format!("{place}: `basis` serves the cells, so `{given}` counts only where a formula names it.")
            }));
        } else if settings.is_given(name) {
            warnings.push(format!(
                "{place}: `{name}` serves the cells, in place of what a flag or the Basis sheet \
                 gives."
            ));
        }
    }
    report.warnings.extend(warnings);
    Ok(())
}

fn assumption_in(value: &Value) -> Option<FractionalAges> {
    value.text()?.parse().ok()
}

/// A cell holds a table, or the name of one.
fn is_the_only_table(value: &Value, tables: &[&UsedTable], bases: &Bases) -> bool {
    let named = || bases.table_named(value.text()?);
    let table = value.object::<LifeTable>().cloned().or_else(named);
    match (table, tables) {
        (Some(table), []) => bases.default_table().is_some_and(|other| other.has_rates_of(&table)),
        (Some(table), _) => tables.iter().all(|used| used.table.has_rates_of(&table)),
        (None, _) => false,
    }
}

fn is_the_only_basis(value: &Value, tables: &[&UsedTable], interest: f64) -> bool {
    let Some(basis) = value.object::<Basis>() else { return false };
    let is_its_table = |used: &&UsedTable| {
        basis.table().is_some_and(|table| {
            table.has_rates_of(&used.table) && table.assumption() == used.table.assumption()
        })
    };
    let has_the_rate = basis.interest().i().is_ok_and(|rate| rate.value() == interest);
    has_the_rate && !tables.is_empty() && tables.iter().all(is_its_table)
}

fn listed(tables: &[&UsedTable]) -> String {
    let names: Vec<String> = tables.iter().map(|used| format!("`{}`", used.table.name())).collect();
    if names.is_empty() { "their own tables".to_owned() } else { names.join(" and ") }
}
