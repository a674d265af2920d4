//! Which of the sheet's settings, `table`, `interest` and `fractional_ages`, a formula takes.
//!
//! Nearly every call reads the cell `basis`, which reads all three. But a call may replace a part
//! of the basis, or have no use for it.

use super::eval::{BuiltinCall, Expr, Graph, PARTS_OF_BASIS};
use foldhash::HashSet;

/// Whether one of these cells is the setting or takes it, directly or through other cells.
pub(super) fn any_takes(graph: &Graph, cells: &[usize], setting: &str) -> bool {
    let Some(wanted) = graph.find(setting) else { return false };
    let mut seen = HashSet::default();
    let mut pending = cells.to_vec();
    while let Some(place) = pending.pop() {
        if place == wanted {
            return true;
        }
        if seen.insert(place)
            && let Some(formula) = graph.scope().cell(place).definition.formula()
        {
            pending.extend(cells_that_may_bring(graph, formula, setting));
        }
    }
    false
}

/// The cells that a formula reads, without the sheet's basis where the setting is not taken from it.
fn cells_that_may_bring(graph: &Graph, formula: &Expr, setting: &str) -> Vec<usize> {
    let mut cells = Vec::new();
    let mut passed_over = HashSet::default();
    // A call comes before its arguments.
    for part in formula.parts() {
        match part {
            Expr::Builtin(call) if !takes_from_basis(call, setting) => {
                let Some(basis) = sheets_basis(graph, call) else { continue };
                passed_over.insert(std::ptr::from_ref(basis));
                let others = PARTS_OF_BASIS.into_iter().filter(|other| *other != setting);
                let taken = others.filter(|other| takes_from_basis(call, other));
                cells.extend(taken.filter_map(|other| graph.find(other)));
            }
            Expr::Cell(place) if !passed_over.contains(&std::ptr::from_ref(part)) => {
                cells.push(*place);
            }
            _ => {}
        }
    }
    cells
}

fn takes_from_basis(call: &BuiltinCall, setting: &str) -> bool {
    let is_of_no_use = setting == "interest" && call.is_about_survival();
    !is_of_no_use && call.argument(setting).is_none()
}

/// The call's argument `basis`, if that is the cell as the sheet started with it.
fn sheets_basis<'a>(graph: &Graph, call: &'a BuiltinCall) -> Option<&'a Expr> {
    let basis = call.argument("basis")?;
    let Expr::Cell(place) = basis else { return None };
    let cell = graph.scope().cell(*place);
    (&*cell.name == "basis" && cell.defined_at == 0).then_some(basis)
}
