//! Givens, which become a workbook's input cells, and what formulas require of them.

use super::node::Expr;
use super::{Format, Quantity, Symbol};
use std::borrow::Cow;

/// A named number that a calculation starts from. In a workbook it is an input cell.
///
/// The name is also its symbol: `"delta"` is shown as δ, and `"q_65"` with a subscript.
pub fn given(name: &str, value: impl Into<Quantity>) -> Quantity {
    Given::new(name.to_owned(), GivenKind::Input).with_value(value.into().value)
}

#[derive(Clone)]
pub(crate) struct Given {
    pub(crate) name: Cow<'static, str>,
    /// The symbol, in the spelling of [`Symbol::new`], where it is not the name.
    pub(crate) letter: Option<&'static str>,
    pub(crate) kind: GivenKind,
    pub(crate) domain: Option<Domain>,
    pub(crate) format: Format,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GivenKind {
    Input,
    /// A plain number passed as an age or a rate, which is worth an input cell if there are few.
    Implicit,
    /// The root of an equation; see [`Expr::Solved`].
    Root,
}

/// The values that an input may take, ends included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Domain {
    pub(crate) min: f64,
    pub(crate) max: f64,
    pub(crate) whole: bool,
}

/// What must stay true of a quantity for a formula to stay right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Requirement {
    /// It decided the model's shape, so no given under it may change.
    Fixed,
    /// It must stay a whole number.
    Whole,
    /// It must stay between these, ends included. That limits each given under it, with the others
    /// as they are.
    Between(f64, f64),
}

impl Given {
    pub(crate) fn new(name: impl Into<Cow<'static, str>>, kind: GivenKind) -> Self {
        Self { name: name.into(), letter: None, kind, domain: None, format: Format::General }
    }

    pub(crate) fn with_value(self, value: f64) -> Quantity {
        Quantity::from_expr(value, Expr::Given(Box::new(self)))
    }

    pub(crate) fn symbol(&self) -> Symbol {
        Symbol::new(self.letter.unwrap_or(&self.name))
    }
}

impl Quantity {
    /// Makes a plain number an implicit given; any other quantity is left as it is.
    pub(crate) fn or_given(self, name: &'static str, letter: &'static str, format: Format) -> Self {
        if !self.is_constant() {
            return self;
        }
        Given { letter: Some(letter), format, ..Given::new(name, GivenKind::Implicit) }
            .with_value(self.value)
    }

    /// This quantity, recording that it is right only while `other` meets the requirement.
    pub(crate) fn requiring(self, other: &Quantity, requirement: Requirement) -> Self {
        if other.is_constant() {
            return self;
        }
        Self::from_expr(self.value, Expr::Requires(Box::new(([self, other.clone()], requirement))))
    }

    /// This quantity, recording that the value of `setting` decided the shape of its working, such
    /// as the number of terms in a sum. A workbook then shows the setting as fixed, not as an
    /// input.
    pub fn shaped_by(self, setting: &Quantity) -> Self {
        self.requiring(setting, Requirement::Fixed)
    }

    /// A figure with no spreadsheet form. `how` completes "found by …".
    pub(crate) fn figure(value: f64, how: &'static str, sources: Vec<Quantity>) -> Self {
        Self::from_expr(value, Expr::Figure(how, sources))
    }

    /// The root of `residual`, already found at `value`, with the residual kept as its live check.
    pub(crate) fn root<E>(
        name: &str,
        value: f64,
        residual: impl FnOnce(&Quantity) -> Result<Quantity, E>,
    ) -> Result<Self, E> {
        let root = Given::new(name.to_owned(), GivenKind::Root).with_value(value);
        let check = residual(&root)?;
        Ok(Self::from_expr(value, Expr::Solved([root, check])))
    }
}
