//! The reading of a tree as notation: with symbols, or with the numbers substituted.

use super::function::{Operator, fill};
use super::node::Expr;
use super::{Quantity, Symbol, number};

/// Past this many nodes, the remaining parts of a formula are shown by their values.
const MAX_NODES: usize = 80;

/// The formula for `quantity` in terms of its givens and steps.
pub(super) fn symbolic(quantity: &Quantity) -> Symbol {
    Writer { substitute: false, nodes_left: MAX_NODES }.part(quantity).notation
}

/// The same with their values in their places.
pub(super) fn substituted(quantity: &Quantity) -> Symbol {
    Writer { substitute: true, nodes_left: MAX_NODES }.part(quantity).notation
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Signed,
    Sum,
    Product,
    /// A quotient, which needs brackets in a line of text but not as a built-up fraction.
    Fraction,
    Power,
    Term,
}

struct Part {
    notation: Symbol,
    binding: Binding,
}

impl Part {
    fn new(text: String, latex: String, binding: Binding) -> Self {
        Self { notation: Symbol::spelled(text, latex), binding }
    }

    fn term(notation: Symbol) -> Self {
        Self { notation, binding: Binding::Term }
    }

    fn number(value: f64) -> Self {
        let shown = number::general(value);
        let binding = match shown.contains('e') {
            _ if value < 0.0 => Binding::Signed,
            true => Binding::Product,
            false => Binding::Term,
        };
        Self::new(
            shown.replacen('-', "−", usize::from(value < 0.0)),
            number::latex(&shown),
            binding,
        )
    }

    fn text(&self, binding: Binding) -> String {
        let text = &self.notation.text;
        if self.binding >= binding { text.clone() } else { format!("({text})") }
    }

    fn latex(&self, binding: Binding) -> String {
        let latex = &self.notation.latex;
        if self.binding >= binding { latex.clone() } else { format!(r"\left({latex}\right)") }
    }
}

struct Writer {
    substitute: bool,
    nodes_left: usize,
}

impl Writer {
    fn part(&mut self, quantity: &Quantity) -> Part {
        let quantity = quantity.core();
        let Some(expr) =
            quantity.expr().filter(|_| self.nodes_left > 0 || quantity.varies_by_row())
        else {
            return Part::number(quantity.value);
        };
        self.nodes_left = self.nodes_left.saturating_sub(1);
        match expr {
            Expr::Negate(inner) => {
                let inner = self.part(inner);
                let (text, latex) = (inner.text(Binding::Product), inner.latex(Binding::Product));
                Part::new(format!("−{text}"), format!("-{latex}"), Binding::Signed)
            }
            Expr::Binary(operator, [a, b]) => {
                let (a, b) = (self.part(a), self.part(b));
                binary(*operator, &a, &b)
            }
            Expr::Call(function, arguments) => {
                let parts: Vec<Part> =
                    arguments.iter().map(|argument| self.part(argument)).collect();
                let needed = |bracketed| if bracketed { Binding::Term } else { Binding::Signed };
                let text =
                    fill(function.text, |index, bracketed| parts[index].text(needed(bracketed)));
                let latex =
                    fill(function.latex, |index, bracketed| parts[index].latex(needed(bracketed)));
                Part::new(text, latex, Binding::Term)
            }
            Expr::Choose(parts) => self.part(&parts[if parts[0].value != 0.0 { 1 } else { 2 }]),
            Expr::Each(column) => Part::term(column.heading().symbol.clone()),
            Expr::Lookup(column, key) if key.varies_by_row() => {
                let key = self.part(key).notation;
                let Symbol { text, latex } = &column.heading().symbol;
                Part::new(
                    format!("{text}[{}]", key.text),
                    format!("{latex}_{{{}}}", key.latex),
                    Binding::Term,
                )
            }
            Expr::SumOver(term) => sum(&self.part(term)),
            Expr::Total(schedule, position) if !self.substitute => {
                sum(&Part::term(schedule.columns()[*position].heading().symbol.clone()))
            }
            _ => match quantity.symbol().filter(|_| !self.substitute) {
                Some(symbol) => Part::term(symbol),
                None => Part::number(quantity.value),
            },
        }
    }
}

fn sum(term: &Part) -> Part {
    let (text, latex) = (term.text(Binding::Product), term.latex(Binding::Product));
    Part::new(format!("Σ {text}"), format!(r"\sum {latex}"), Binding::Sum)
}

fn binary(operator: Operator, a: &Part, b: &Part) -> Part {
    use Binding::{Fraction, Power, Product, Signed, Sum, Term};
    let infix = |text: &str, latex: &str, left, right, binding| {
        let text = format!("{} {text} {}", a.text(left), b.text(right));
        Part::new(text, format!("{} {latex} {}", a.latex(left), b.latex(right)), binding)
    };
    let indicator = |text, latex| {
        let Symbol { text, latex } = infix(text, latex, Signed, Signed, Term).notation;
        Part::new(format!("[{text}]"), format!(r"\left[{latex}\right]"), Term)
    };
    match operator {
        Operator::Add => {
            infix("+", "+", Signed, Sum, if a.binding == Signed { Signed } else { Sum })
        }
        Operator::Subtract => {
            infix("−", "-", Signed, Product, if a.binding == Signed { Signed } else { Sum })
        }
        Operator::Multiply => infix("×", r"\cdot", Product, Product, Product),
        Operator::Divide => {
            let text = format!("{} / {}", a.text(Product), b.text(Power));
            Part::new(
                text,
                format!(r"\frac{{{}}}{{{}}}", a.latex(Signed), b.latex(Signed)),
                Fraction,
            )
        }
        Operator::Power => {
            let text = format!("{}^{}", a.text(Term), b.text(Term));
            Part::new(text, format!("{{{}}}^{{{}}}", a.latex(Term), b.latex(Signed)), Power)
        }
        Operator::Less => indicator("<", r"\lt"),
        Operator::AtMost => indicator("≤", r"\le"),
        Operator::Equal => indicator("=", "="),
    }
}
