//! The reading of a tree as a spreadsheet formula.

use super::function::{Operator, fill};
use super::node::Expr;
use super::{Column, Quantity};

/// Deeper or longer parts of a formula move to a cell of their own. That keeps formulas readable,
/// within Excel's limits, and the recursion here bounded.
const MAX_DEPTH: usize = 24;
const MAX_LENGTH: usize = 220;

/// Where a workbook keeps things, as seen from the cell whose formula is being written.
pub(crate) trait Cells {
    /// The reference for a quantity that has a cell of its own. Asked of every node, wrappers
    /// aside. Without one, a step is written out in place, and a given or a figure as its number.
    fn reference(&mut self, quantity: &Quantity) -> Option<String>;
    /// Gives a part that is too long a cell of its own, if there is room for one.
    fn set_aside(&mut self, quantity: &Quantity) -> Option<String>;
    fn cell(&mut self, column: &Column, row: usize) -> String;
    fn range(&mut self, column: &Column) -> String;
}

/// The formula, without its `=`, for the cell that holds `quantity`.
pub(crate) fn formula(quantity: &Quantity, cells: &mut impl Cells) -> String {
    written_out(quantity.core(), cells, 0).numeric().text
}

/// The formula for another cell that shows `quantity`: a reference if it has a cell already.
pub(crate) fn mention(quantity: &Quantity, cells: &mut impl Cells) -> String {
    part(quantity, cells, 0).numeric().text
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Comparison,
    Sum,
    Product,
    Power,
    Term,
}

struct Part {
    text: String,
    binding: Binding,
}

impl Part {
    fn term(text: String) -> Self {
        Self { text, binding: Binding::Term }
    }

    fn at_least(self, binding: Binding) -> String {
        if self.binding >= binding { self.text } else { format!("({})", self.text) }
    }

    /// A comparison is TRUE or FALSE until arithmetic makes it a number.
    fn numeric(self) -> Self {
        match self.binding {
            Binding::Comparison => {
                Self { text: format!("1*({})", self.text), binding: Binding::Product }
            }
            _ => self,
        }
    }
}

fn part(quantity: &Quantity, cells: &mut impl Cells, depth: usize) -> Part {
    let quantity = quantity.core();
    if quantity.is_constant() {
        return number(quantity.value);
    }
    if let Some(reference) = cells.reference(quantity) {
        return Part::term(reference);
    }
    let movable = depth > 0 && !quantity.varies_by_row() && !quantity.operands().is_empty();
    if movable
        && depth > MAX_DEPTH
        && let Some(reference) = cells.set_aside(quantity)
    {
        return Part::term(reference);
    }
    let written = written_out(quantity, cells, depth);
    if movable
        && written.text.len() > MAX_LENGTH
        && let Some(reference) = cells.set_aside(quantity)
    {
        return Part::term(reference);
    }
    written
}

fn written_out(quantity: &Quantity, cells: &mut impl Cells, depth: usize) -> Part {
    let depth = depth + 1;
    match quantity.expr() {
        // A spreadsheet reads -2^2 as 4, so whatever is negated or negative is bracketed.
        Some(Expr::Negate(inner)) => Part {
            text: format!("-{}", part(inner, cells, depth).at_least(Binding::Term)),
            binding: Binding::Sum,
        },
        Some(Expr::Binary(operator, [a, b])) => {
            binary(*operator, part(a, cells, depth), part(b, cells, depth))
        }
        Some(Expr::Call(function, arguments)) => {
            Part::term(fill(function.spreadsheet, |index, bracketed| {
                let argument = part(&arguments[index], cells, depth).numeric();
                argument.at_least(if bracketed { Binding::Term } else { Binding::Sum })
            }))
        }
        Some(Expr::Choose(parts)) => {
            let [condition, if_so, if_not] =
                parts.each_ref().map(|quantity| part(quantity, cells, depth));
            Part::term(format!(
                "IF({},{},{})",
                condition.text,
                if_so.numeric().text,
                if_not.numeric().text
            ))
        }
        Some(Expr::Named(inner, _)) => part(inner, cells, depth),
        Some(Expr::Cell(column, row)) => Part::term(cells.cell(column, *row)),
        Some(Expr::Lookup(column, key)) => {
            let key = part(key, cells, depth).numeric().text;
            let keys = cells.range(column.keys().unwrap_or(column));
            Part::term(format!("LOOKUP({key},{keys},{})", cells.range(column)))
        }
        Some(Expr::Total(schedule, position)) => {
            Part::term(format!("SUM({})", cells.range(&schedule.columns()[*position])))
        }
        Some(Expr::Each(column)) => Part::term(cells.range(column)),
        Some(Expr::SumOver(term)) => {
            Part::term(format!("SUMPRODUCT({})", part(term, cells, depth).numeric().text))
        }
        _ => number(quantity.value),
    }
}

fn binary(operator: Operator, a: Part, b: Part) -> Part {
    use Binding::{Comparison, Power, Product, Sum, Term};
    // A spreadsheet reads 2^3^2 as 64, so neither side of a power may be one.
    let (sign, binding, left, right) = match operator {
        Operator::Add => ("+", Sum, Sum, Product),
        Operator::Subtract => ("-", Sum, Sum, Product),
        Operator::Multiply => ("*", Product, Product, Power),
        Operator::Divide => ("/", Product, Product, Power),
        Operator::Power => ("^", Power, Term, Term),
        Operator::Less => ("<", Comparison, Sum, Sum),
        Operator::AtMost => ("<=", Comparison, Sum, Sum),
        Operator::Equal => ("=", Comparison, Sum, Sum),
    };
    let (a, b) = if operator.compares() { (a.numeric(), b.numeric()) } else { (a, b) };
    Part { text: a.at_least(left) + sign + &b.at_least(right), binding }
}

fn number(value: f64) -> Part {
    let text = match value.abs() {
        size if !size.is_finite() => "NA()".to_owned(),
        size if size == 0.0 || (1e-5..1e15).contains(&size) => (value + 0.0).to_string(),
        _ => format!("{value:E}"),
    };
    Part { text, binding: if value < 0.0 { Binding::Sum } else { Binding::Term } }
}
