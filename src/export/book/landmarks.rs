//! Where a saved book keeps its inputs and answers, for the tests that recalculate it.

use super::layout::{Item, Layout};
use crate::export::xlsx::{InputRule, Placement, Requirements};
use crate::quantity::Quantity;
use crate::quantity::node::Expr;

/// A cell of interest. No promise is made about this type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Landmark {
    /// The id of the walkthrough that it belongs to; empty for loose results.
    pub page: String,
    /// `input`, `fixed`, `root` or `answer`.
    pub role: &'static str,
    /// The name of the given or the answer.
    pub name: String,
    /// The sheet.
    pub sheet: String,
    /// The cell, such as `B7`.
    pub cell: String,
    /// The library's value.
    pub value: f64,
    /// For an input: the least and the greatest value allowed, and whether it must be whole.
    pub domain: Option<(f64, f64, bool)>,
}

pub(super) fn of(
    layout: &Layout,
    placement: &Placement,
    requirements: &Requirements,
) -> Vec<Landmark> {
    let page = layout.survey.page;
    let landmark = |role, name: &str, quantity: &Quantity, domain| {
        let at = match quantity.core().expr() {
            Some(Expr::Cell(column, row)) => placement.column_home(column)?.down(*row),
            _ => placement.home(quantity)?,
        };
        let (sheet, cell) = (placement.sheet_name(at.sheet).to_owned(), at.relative());
        Some(Landmark {
            page: page.id.clone(),
            role,
            name: name.into(),
            sheet,
            cell,
            value: quantity.value(),
            domain,
        })
    };
    let givens = layout.items.iter().filter_map(|(_, item)| {
        let (Item::Given(given) | Item::Root(given, _)) = item else { return None };
        let Some(Expr::Given(details)) = given.core().expr() else { return None };
        let (role, domain) = match (item, requirements.entry(given)) {
            (Item::Root(..), _) => ("root", None),
            (_, InputRule::Input(domain)) => {
                ("input", Some((domain.min, domain.max, domain.whole)))
            }
            (_, InputRule::Fixed) => ("fixed", None),
        };
        landmark(role, &details.name, given, domain)
    });
    let answers = page
        .answers
        .iter()
        .filter_map(|answer| landmark("answer", &answer.name, &answer.quantity, None));
    givens.chain(answers).collect()
}
