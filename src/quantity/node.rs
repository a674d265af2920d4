//! The expression tree.

use super::function::{Function, Operator};
use super::long_sum::LongSum;
use super::{Column, Given, Label, Quantity, Requirement, Schedule};
use foldhash::HashSet;
use std::cell::{Cell, RefCell};
use std::sync::{Arc, LazyLock};

pub(crate) struct Node {
    expr: Expr,
    /// A given below has been declared to take fractional values.
    may_be_fractional: bool,
    /// An [`Expr::Each`] stands below, so the node has one value for each row of a column.
    varies_by_row: bool,
}

pub(crate) type Lazy<T> = LazyLock<T, Box<dyn FnOnce() -> T + Send>>;

pub(crate) enum Expr {
    /// A plain number with an identity, so that formulas can refer to the cell that holds it.
    Literal,
    Given(Box<Given>),
    Negate(Quantity),
    Binary(Operator, [Quantity; 2]),
    Call(&'static Function, Box<[Quantity]>),
    /// Condition, value if it holds, value if not.
    Choose(Box<[Quantity; 3]>),
    /// A step of the working.
    Named(Quantity, Box<Label>),
    /// One cell of a column.
    Cell(Column, usize),
    /// The cell in the last row whose key is at most the given one.
    Lookup(Column, Quantity),
    /// The sum of one column of a schedule.
    Total(Schedule, usize),
    /// Each cell of a column in turn, inside an [`Expr::SumOver`].
    Each(Column),
    /// The sum of an expression over the rows of its columns.
    SumOver(Quantity),
    /// A figure with no spreadsheet form: how it was found, and what it was found from.
    Figure(&'static str, Vec<Quantity>),
    /// Reads as the first quantity, and is right only while the second meets the requirement.
    Requires(Box<([Quantity; 2], Requirement)>),
    /// Reads as the first quantity, a root; the second is zero while that root is right.
    Solved([Quantity; 2]),
    /// Reads as a tree that is built only when the working is wanted.
    Deferred(Lazy<Quantity>, Option<Arc<LongSum>>),
}

/// Identifies a node for as long as it is alive.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(usize);

impl Expr {
    /// The quantities held directly. Columns and deferred trees are not entered.
    pub(crate) fn held(&self) -> &[Quantity] {
        match self {
            Expr::Literal | Expr::Given(_) | Expr::Deferred(..) => &[],
            Expr::Cell(..) | Expr::Total(..) | Expr::Each(_) => &[],
            Expr::Negate(one) | Expr::Named(one, _) | Expr::Lookup(_, one) | Expr::SumOver(one) => {
                std::slice::from_ref(one)
            }
            Expr::Binary(_, pair) | Expr::Solved(pair) => pair,
            Expr::Requires(requires) => &requires.0,
            Expr::Call(_, arguments) => arguments,
            Expr::Choose(parts) => &parts[..],
            Expr::Figure(_, sources) => sources,
        }
    }

    /// The columns that this node reads.
    pub(crate) fn columns(&self) -> &[Column] {
        match self {
            Expr::Cell(column, _) | Expr::Lookup(column, _) | Expr::Each(column) => {
                std::slice::from_ref(column)
            }
            Expr::Total(schedule, _) => schedule.columns(),
            _ => &[],
        }
    }
}

impl Quantity {
    pub(crate) fn from_expr(value: f64, expr: Expr) -> Self {
        let below = || expr.held().iter().filter_map(|quantity| quantity.node.as_deref());
        let may_be_fractional = match &expr {
            Expr::Given(given) => given.domain.is_some_and(|domain| !domain.whole),
            Expr::Call(function, _) if function.gives_whole_numbers => false,
            _ => below().any(|node| node.may_be_fractional),
        };
        let varies_by_row = match &expr {
            Expr::Each(_) => true,
            Expr::SumOver(..) => false,
            _ => below().any(|node| node.varies_by_row),
        };
        Self { value, node: Some(Arc::new(Node { expr, may_be_fractional, varies_by_row })) }
    }

    /// A plain number that keeps its place in the working, where others are folded away.
    pub(crate) fn literal(value: f64) -> Self {
        Self::from_expr(value, Expr::Literal)
    }

    /// A value whose tree is built by `build` when first wanted.
    pub(crate) fn deferred(value: f64, build: impl FnOnce() -> Quantity + Send + 'static) -> Self {
        Self::from_expr(value, Expr::Deferred(LazyLock::new(Box::new(build)), None))
    }

    pub(crate) fn expr(&self) -> Option<&Expr> {
        self.node.as_deref().map(|node| &node.expr)
    }

    pub(crate) fn id(&self) -> Option<NodeId> {
        self.node.as_ref().map(|node| NodeId(Arc::as_ptr(node) as usize))
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.node.is_none()
    }

    pub(crate) fn may_be_fractional(&self) -> bool {
        self.node.as_deref().is_some_and(|node| node.may_be_fractional)
    }

    pub(crate) fn varies_by_row(&self) -> bool {
        self.node.as_deref().is_some_and(|node| node.varies_by_row)
    }

    /// The quantity that this one reads as, under any wrappers that add nothing to its formula.
    pub(crate) fn core(&self) -> &Quantity {
        let mut quantity = self;
        loop {
            quantity = match quantity.expr() {
                Some(Expr::Deferred(tree, _)) => tree,
                Some(Expr::Requires(requires)) => &requires.0[0],
                Some(Expr::Solved([root, _])) => root,
                _ => return quantity,
            };
        }
    }

    /// The quantities that this one is made from or depends on, short of the cells of columns.
    pub(crate) fn operands(&self) -> &[Quantity] {
        match self.expr() {
            Some(Expr::Deferred(tree, _)) => std::slice::from_ref(tree),
            Some(expr) => expr.held(),
            None => &[],
        }
    }

    /// Visits each node under `roots` once, parents first and through columns too.
    /// `visit` returns whether to go on below the node.
    pub(crate) fn walk<'a>(
        roots: impl IntoIterator<Item = &'a Quantity>,
        mut visit: impl FnMut(&'a Quantity) -> bool,
    ) {
        let mut pending: Vec<&Quantity> = roots.into_iter().collect();
        pending.reverse();
        let (mut seen_nodes, mut seen_columns) = (HashSet::default(), HashSet::default());
        while let Some(quantity) = pending.pop() {
            let (Some(id), Some(expr)) = (quantity.id(), quantity.expr()) else { continue };
            if !seen_nodes.insert(id) || !visit(quantity) {
                continue;
            }
            for column in expr.columns().iter().filter(|column| seen_columns.insert(column.id())) {
                pending.extend(column.cells().iter().rev());
            }
            pending.extend(quantity.operands().iter().rev());
        }
    }

    /// The value when each [`Expr::Each`] below stands for its cell in `row`.
    pub(super) fn value_in_row(&self, row: usize) -> f64 {
        let Some(expr) = self.expr().filter(|_| self.varies_by_row()) else { return self.value };
        match expr {
            Expr::Each(column) => column.values()[row],
            Expr::Negate(inner) => -inner.value_in_row(row),
            Expr::Binary(operator, [a, b]) => {
                operator.apply(a.value_in_row(row), b.value_in_row(row))
            }
            Expr::Lookup(column, key) => column.value_at(key.value_in_row(row)),
            Expr::Call(function, arguments) => {
                (function.apply)(&arguments.iter().map(|a| a.value_in_row(row)).collect::<Vec<_>>())
            }
            Expr::Choose(parts) => {
                parts[if parts[0].value_in_row(row) != 0.0 { 1 } else { 2 }].value_in_row(row)
            }
            other => other.held().first().map_or(self.value, |inner| inner.value_in_row(row)),
        }
    }
}

/// Nodes that are dropped inside more than this many others wait for their turn.
const DEEPEST_DROP: usize = 32;

thread_local! {
    static DROP_DEPTH: Cell<usize> = const { Cell::new(0) };
    static WAITING_DROPS: RefCell<Vec<Expr>> = const { RefCell::new(Vec::new()) };
}

// A sum of a million quantities is a tree a million deep, which a recursive drop would not survive.
// A chain may also run through columns, contracts and working that is not built yet.
impl Drop for Node {
    fn drop(&mut self) {
        if matches!(self.expr, Expr::Literal | Expr::Given(_)) {
            return;
        }
        let expr = std::mem::replace(&mut self.expr, Expr::Literal);
        let depth = DROP_DEPTH.get();
        if depth == DEEPEST_DROP {
            // If the thread is ending and the list has gone, the node is dropped here after all.
            WAITING_DROPS.try_with(|waiting| waiting.borrow_mut().push(expr)).ok();
            return;
        }
        DROP_DEPTH.set(depth + 1);
        drop(expr);
        while depth == 0
            && let Ok(Some(next)) = WAITING_DROPS.try_with(|waiting| waiting.borrow_mut().pop())
        {
            drop(next);
        }
        DROP_DEPTH.set(depth);
    }
}
