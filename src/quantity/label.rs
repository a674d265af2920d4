//! What a step of the working says about itself.

use super::node::{Expr, Lazy};
use super::{Call, Format, Quantity, Schedule, Symbol};
use std::sync::{Arc, LazyLock};

#[derive(Clone)]
pub(crate) struct Label {
    pub(crate) symbol: Symbol,
    /// The name that the user gave it, if any.
    pub(crate) name: Option<String>,
    /// What it is, in words; may be empty.
    pub(crate) meaning: String,
    pub(crate) method: Option<String>,
    /// If it is a present value, what found it.
    pub(crate) engine: Option<Engine>,
    /// If it is a call of a function that the user wrote, which.
    pub(crate) call: Option<Box<Call>>,
    /// What the reader must know to trust the figure, such as how a table was closed.
    pub(crate) notes: Vec<String>,
    pub(crate) format: Format,
    /// The header under which a policy's row keeps this step in a cell of its own.
    pub(crate) column: Option<&'static str>,
    /// The payment-by-payment reading, where the formula itself is shorter than that.
    pub(crate) schedule: Option<Arc<Lazy<Option<Schedule>>>>,
}

/// What finds a present value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    /// A few look-ups, and so a short formula.
    CommutationColumns,
    ClosedForm,
    Payments,
    Integration,
    Approximation,
}

impl Engine {
    /// Completes "by …".
    pub(crate) fn words(self) -> &'static str {
        match self {
            Engine::CommutationColumns => "commutation columns",
            Engine::ClosedForm => "a closed form",
            Engine::Payments => "a sum, payment by payment",
            Engine::Integration => "numerical integration",
            Engine::Approximation => "an approximation",
        }
    }
}

impl Label {
    pub(crate) fn new(symbol: impl Into<Symbol>, meaning: impl Into<String>) -> Self {
        let (symbol, meaning) = (symbol.into(), meaning.into());
        Self {
            symbol,
            name: None,
            meaning,
            method: None,
            engine: None,
            call: None,
            notes: Vec::new(),
            format: Format::General,
            column: None,
            schedule: None,
        }
    }

    pub(crate) fn column(self, header: &'static str) -> Self {
        Self { column: Some(header), ..self }
    }

    pub(crate) fn method(self, method: impl Into<String>) -> Self {
        Self { method: Some(method.into()), ..self }
    }

    pub(crate) fn engine(self, engine: Engine) -> Self {
        Self { engine: Some(engine), ..self }
    }

    pub(crate) fn notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    pub(crate) fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    pub(crate) fn schedule(
        self,
        build: impl FnOnce() -> Option<Schedule> + Send + 'static,
    ) -> Self {
        Self { schedule: Some(Arc::new(LazyLock::new(Box::new(build)))), ..self }
    }
}

impl Quantity {
    /// Makes this quantity a step of the working, with a name that is also its symbol.
    pub fn named(&self, name: &str) -> Quantity {
        let label = Label { name: Some(name.to_owned()), ..Label::new(name, "") };
        self.clone().labelled(label.format(self.format_if_built()))
    }

    /// The same quantity, shown as money, as a percentage or to so many decimals.
    pub fn shown_as(&self, format: Format) -> Quantity {
        match self.expr() {
            Some(Expr::Named(inner, label)) => inner.clone().labelled(label.clone().format(format)),
            _ => {
                let symbol = self.symbol().unwrap_or_else(|| Symbol::new("value"));
                self.clone().labelled(Label::new(symbol, "").format(format))
            }
        }
    }

    pub(crate) fn labelled(self, label: Label) -> Quantity {
        if self.varies_by_row() {
            return self;
        }
        Quantity::from_expr(self.value, Expr::Named(self, Box::new(label)))
    }

    /// The same step under another symbol and meaning, keeping its method, notes and schedule.
    pub(crate) fn relabelled(&self, label: Label) -> Quantity {
        match self.core().expr() {
            Some(Expr::Named(inner, old)) => {
                let Label { symbol, meaning, format, .. } = label;
                inner.clone().labelled(Label { symbol, meaning, format, ..(**old).clone() })
            }
            _ => self.clone().labelled(label),
        }
    }

    /// The same, without building the working yet.
    pub(crate) fn relabelled_lazily(self, label: Label) -> Quantity {
        Quantity::deferred(self.value, move || self.relabelled(label))
    }

    pub(crate) fn label(&self) -> Option<&Label> {
        match self.core().expr() {
            Some(Expr::Named(_, label)) => Some(label),
            _ => None,
        }
    }

    /// Naming a result must not force its working to be built.
    pub(super) fn format_if_built(&self) -> Format {
        if matches!(self.expr(), Some(Expr::Deferred(..))) {
            Format::General
        } else {
            self.format()
        }
    }
}
