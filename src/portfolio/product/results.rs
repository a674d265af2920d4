//! What a product gives for a row.

use crate::quantity::node::Expr;
use crate::quantity::{Engine, Quantity};
use std::borrow::Cow;

/// Numbers or quantities, each under the name of its column.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Results<T>(Vec<(Cow<'static, str>, T)>);

/// Whether the results of a row can follow an edit in a workbook.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Liveness {
    /// They are short formulas, of look-ups in the columns of a table.
    #[default]
    Live,
    /// They need a schedule of their own, or have no formula. The row holds their values.
    ValuesOnly,
}

impl<T> Results<T> {
    pub(crate) fn with_capacity(results: usize) -> Self {
        Self(Vec::with_capacity(results))
    }

    pub(crate) fn insert(&mut self, name: impl Into<Cow<'static, str>>, result: T) {
        self.0.push((name.into(), result));
    }

    pub(crate) fn get(&self, name: &str) -> Option<&T> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, result)| result)
    }

    /// In the order of working: a result may use those before it.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.0.iter().map(|(name, result)| (&**name, result))
    }
}

impl Results<Quantity> {
    pub(crate) fn values(&self) -> Results<f64> {
        Results(self.0.iter().map(|(name, result)| (name.clone(), result.value())).collect())
    }

    pub(crate) fn liveness(&self) -> Liveness {
        if self.iter().all(|(_, result)| is_from_look_ups(result)) {
            Liveness::Live
        } else {
            Liveness::ValuesOnly
        }
    }
}

fn is_from_look_ups(quantity: &Quantity) -> bool {
    let quantity = quantity.core();
    let is_short = match quantity.expr() {
        Some(Expr::Named(_, label)) => {
            matches!(label.engine, None | Some(Engine::CommutationColumns))
        }
        Some(Expr::Total(..) | Expr::Figure(..)) => false,
        _ => true,
    };
    is_short && quantity.operands().iter().all(is_from_look_ups)
}
