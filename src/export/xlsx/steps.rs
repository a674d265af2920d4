//! The one placer of steps: which parts of some results deserve a cell, in what order, and which
//! are the same. A page lays them down its rows, and a policy across its working columns.

use super::{Address, Placement};
use crate::quantity::node::{Expr, NodeId};
use crate::quantity::{Column, ColumnId, GivenKind, Quantity};
use foldhash::{HashMap, HashSet};
use std::mem::{Discriminant, discriminant};

/// A plain number passed as an age or a rate becomes an input if at most this many share its name.
const MAX_IMPLICIT_INPUTS: usize = 3;

/// The place of a [`Class`].
type ClassId = usize;

/// Nodes of the same shape over the same givens. The library builds a step such as δ afresh in
/// every call, and one cell does for all of them.
struct Class<'a> {
    first: &'a Quantity,
    /// All of its nodes, if they are named steps.
    twins: Vec<&'a Quantity>,
    operands: Vec<ClassId>,
    /// How many formulas, cells and rows use it.
    uses: usize,
    /// Whether it is a cell of a column.
    is_cell: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Operand<'a> {
    Number(u64),
    Class(ClassId),
    Node(NodeId),
    Column(ColumnId, usize),
    Operation(usize),
    Text(&'a str),
}

/// The steps that have been given a cell so far.
#[derive(Default)]
pub(crate) struct Placed {
    classes: HashSet<ClassId>,
    /// Every step under these has its cell, so no later result looks there again.
    searched: HashSet<ClassId>,
}

#[derive(Default)]
pub(crate) struct Steps<'a> {
    /// The givens that get an input cell, in the order in which they are met.
    pub(crate) givens: Vec<&'a Quantity>,
    /// The columns that are read, other than those known from the start.
    pub(crate) columns: Vec<&'a Column>,
    pub(crate) known_columns: HashSet<ColumnId>,
    pub(crate) notes: Vec<String>,
    /// Each root's check.
    checks: HashMap<ClassId, &'a Quantity>,
    /// Operands come before their users.
    classes: Vec<Class<'a>>,
    class_of: HashMap<NodeId, ClassId>,
    shapes: HashMap<(Discriminant<Expr>, Vec<Operand<'a>>), ClassId>,
    implicit_inputs: HashSet<NodeId>,
    /// Settings and sources, which matter only for the givens and input columns under them.
    background: Vec<&'a Quantity>,
}

/// Finding the steps.
impl<'a> Steps<'a> {
    /// Gives input cells to the plain ages and rates under `roots` whose name few others share.
    pub(crate) fn allow_implicit_inputs(&mut self, roots: Vec<&Quantity>) {
        let mut by_name: HashMap<&str, Vec<NodeId>> = HashMap::default();
        Quantity::walk(roots, |quantity| {
            if let Some(Expr::Given(given)) = quantity.expr()
                && given.kind == GivenKind::Implicit
            {
                by_name.entry(&given.name).or_default().extend(quantity.id());
            }
            true
        });
        let rare = by_name.into_values().filter(|ids| ids.len() <= MAX_IMPLICIT_INPUTS);
        self.implicit_inputs = rare.flatten().collect();
    }

    /// Adds a result, short of the cells of the columns that it reads.
    pub(crate) fn add(&mut self, result: &'a Quantity) {
        self.visit(result, false);
    }

    pub(crate) fn add_column(&mut self, column: &'a Column) {
        for column in column.keys().into_iter().chain([column]) {
            if self.known_columns.insert(column.id()) {
                self.columns.push(column);
            }
        }
    }

    /// Goes on through the cells of the columns, and finds the inputs behind settings and figures.
    pub(crate) fn complete(&mut self) {
        let mut columns_done = 0;
        let mut met = HashSet::default();
        loop {
            if let Some(column) = self.columns.get(columns_done).copied() {
                columns_done += 1;
                column.cells().iter().for_each(|cell| self.visit(cell, true));
            } else if self.background.is_empty() {
                return;
            } else {
                let background = std::mem::take(&mut self.background);
                Quantity::walk(background, |part| met.insert(part.id()) && self.take_inputs(part));
            }
        }
    }

    /// Returns whether there may be more below the node.
    fn take_inputs(&mut self, quantity: &'a Quantity) -> bool {
        let Some(expr) = quantity.expr() else { return false };
        if matches!(expr, Expr::Given(given) if given.kind != GivenKind::Root) {
            self.add(quantity);
        }
        let inputs = expr.columns().iter().filter(|column| column.heading().input.is_some());
        inputs.for_each(|column| self.add_column(column));
        self.take_notes(quantity);
        true
    }

    fn take_notes(&mut self, quantity: &Quantity) {
        let Some(Expr::Named(_, label)) = quantity.expr() else { return };
        for note in &label.notes {
            if !self.notes.contains(note) {
                self.notes.push(note.clone());
            }
        }
    }

    /// Classes every node under `root`, operands first and without recursion.
    fn visit(&mut self, root: &'a Quantity, is_cell: bool) {
        let mut pending = vec![(root, false)];
        let mut solved = Vec::new();
        while let Some((quantity, operands_done)) = pending.pop() {
            let (Some(id), Some(expr)) = (quantity.id(), quantity.expr()) else { continue };
            match expr {
                _ if self.class_of.contains_key(&id) => {}
                Expr::Deferred(tree, _) => pending.push((tree, false)),
                Expr::Requires(requires) => {
                    let [inner, setting] = &requires.0;
                    self.background.push(setting);
                    pending.push((inner, false));
                }
                Expr::Solved([root, check]) => {
                    solved.push((root, check));
                    pending.extend([(check, false), (root, false)]);
                }
                Expr::Figure(_, sources) => {
                    self.background.extend(sources);
                    self.classify(quantity, id, expr, &[]);
                }
                _ if operands_done => {
                    expr.columns().iter().for_each(|column| self.add_column(column));
                    self.classify(quantity, id, expr, expr.held());
                }
                _ => {
                    pending.push((quantity, true));
                    pending.extend(expr.held().iter().rev().map(|operand| (operand, false)));
                }
            }
        }
        for (root, check) in solved {
            if let Some(class) = self.class(root) {
                self.checks.insert(class, check);
            }
        }
        if let Some(class) = self.class(root) {
            self.classes[class].uses += 1;
            self.classes[class].is_cell |= is_cell;
        }
    }

    fn classify(
        &mut self,
        quantity: &'a Quantity,
        id: NodeId,
        expr: &'a Expr,
        operands: &[Quantity],
    ) {
        let number = |quantity: &Quantity| Operand::Number(quantity.value().to_bits());
        let mut shape = Vec::with_capacity(1 + operands.len());
        shape.push(match expr {
            Expr::Given(given)
                if given.kind == GivenKind::Implicit && !self.implicit_inputs.contains(&id) =>
            {
                number(quantity)
            }
            Expr::Given(given) if given.kind != GivenKind::Root => {
                self.givens.push(quantity);
                Operand::Node(id)
            }
            Expr::Named(_, label) => Operand::Text(&label.symbol.text),
            Expr::Binary(operator, _) => Operand::Operation(*operator as usize),
            Expr::Call(function, _) => Operand::Text(function.spreadsheet),
            Expr::Negate(_) | Expr::Choose(_) | Expr::SumOver(..) => Operand::Operation(0),
            Expr::Cell(column, row) => Operand::Column(column.id(), *row),
            Expr::Lookup(column, _) | Expr::Each(column) => Operand::Column(column.id(), 0),
            Expr::Total(schedule, place) => Operand::Column(schedule.columns()[*place].id(), 0),
            _ => Operand::Node(id),
        });
        for operand in operands {
            shape.push(self.class(operand).map_or(number(operand), Operand::Class));
        }
        let next = self.classes.len();
        let class = *self.shapes.entry((discriminant(expr), shape)).or_insert(next);
        if class == next {
            let operands: Vec<ClassId> =
                operands.iter().filter_map(|operand| self.class(operand)).collect();
            operands.iter().for_each(|operand| self.classes[*operand].uses += 1);
            let twins = Vec::new();
            self.classes.push(Class { first: quantity, twins, operands, uses: 0, is_cell: false });
        }
        self.class_of.insert(id, class);
        if matches!(expr, Expr::Named(..)) {
            self.classes[class].twins.push(quantity);
            self.take_notes(quantity);
        }
    }

    fn class(&self, quantity: &Quantity) -> Option<ClassId> {
        self.class_of.get(&quantity.core().id()?).copied()
    }
}

/// Choosing those that get a cell.
impl<'a> Steps<'a> {
    /// Whether one cell does for both.
    pub(crate) fn are_twins(&self, one: &Quantity, other: &Quantity) -> bool {
        self.class(one).is_some_and(|class| self.class(other) == Some(class))
    }

    pub(crate) fn is_cell_of_column(&self, quantity: &Quantity) -> bool {
        self.class(quantity).is_some_and(|class| self.classes[class].is_cell)
    }

    /// The check of a root.
    pub(crate) fn check_of(&self, step: &Quantity) -> Option<&'a Quantity> {
        self.checks.get(&self.class(step)?).copied()
    }

    pub(crate) fn has_roots(&self) -> bool {
        !self.checks.is_empty()
    }

    pub(crate) fn has_figures(&self) -> bool {
        (0..self.classes.len()).any(|class| self.is_figure(class))
    }

    fn is_figure(&self, class: ClassId) -> bool {
        matches!(self.classes[class].first.expr(), Some(Expr::Figure(..)))
    }

    /// The class, and those under it that it merely renames and that nothing else uses. They share
    /// a cell.
    fn merged(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |outer| {
            let outer = &self.classes[*outer];
            let is_named = matches!(outer.first.expr(), Some(Expr::Named(..)));
            let inner = *outer.operands.first().filter(|_| is_named)?;
            (self.classes[inner].uses == 1).then_some(inner)
        })
    }

    /// The steps that share the cell of `quantity`, itself first.
    pub(crate) fn in_cell_of(&self, quantity: &Quantity) -> Vec<&'a Quantity> {
        let merged = self.class(quantity).into_iter().flat_map(|class| self.merged(class));
        merged.map(|class| self.classes[class].first).collect()
    }

    fn is_step(&self, id: ClassId) -> bool {
        let class = &self.classes[id];
        let is_named = matches!(class.first.expr(), Some(Expr::Named(..) | Expr::Figure(..)));
        // An undefined step stands in a branch that is not taken, and stays inside that formula.
        let is_defined = class.first.value().is_finite();
        self.checks.contains_key(&id) || (is_named && !class.is_cell && is_defined)
    }

    /// Records that the class has a cell, and with it those merged into it.
    fn mark(&self, class: ClassId, placed: &mut Placed) {
        placed.classes.insert(class);
        placed.classes.extend(self.merged(class).filter(|inner| !self.checks.contains_key(inner)));
    }

    /// Records that a result has a cell of its own. A root still needs one beside its check.
    pub(crate) fn mark_shown(&self, result: &Quantity, placed: &mut Placed) {
        if let Some(class) = self.class(result).filter(|class| !self.checks.contains_key(class)) {
            self.mark(class, placed);
        }
    }

    /// The steps that lead to `result` and have no cell yet, in the order of working.
    pub(crate) fn leading_to(&self, result: &Quantity, placed: &mut Placed) -> Vec<&'a Quantity> {
        let Some(top) = self.class(result) else { return Vec::new() };
        let mut steps = Vec::new();
        let mut pending = vec![top];
        while let Some(class) = pending.pop() {
            let is_other_cell = self.classes[class].is_cell && class != top;
            if is_other_cell || !placed.searched.insert(class) {
                continue;
            }
            if self.is_step(class) && !placed.classes.contains(&class) {
                self.mark(class, placed);
                steps.push(class);
            }
            pending.extend(&self.classes[class].operands);
        }
        steps.sort_unstable();
        steps.into_iter().map(|class| self.classes[class].first).collect()
    }

    /// The steps inside columns and checks that need a cell: roots, figures and whatever is used
    /// twice.
    pub(crate) fn supporting(&self, placed: &mut Placed) -> Vec<&'a Quantity> {
        let mut steps = Vec::new();
        for (id, class) in self.classes.iter().enumerate().rev() {
            let is_needed = || {
                class.uses > 1
                    || self.checks.contains_key(&id)
                    || self.merged(id).any(|inner| self.is_figure(inner))
            };
            if self.is_step(id) && !placed.classes.contains(&id) && is_needed() {
                steps.push(class.first);
                self.mark(id, placed);
            } else if class.is_cell {
                self.mark(id, placed);
            }
        }
        steps.reverse();
        steps
    }
}

/// Giving them their cells.
impl Steps<'_> {
    /// Makes `at` the home of a step and of its twins.
    pub(crate) fn place(&self, step: &Quantity, at: Address, placement: &mut Placement) {
        placement.put(step, at);
        self.share_home(step, placement);
    }

    /// Lets the twins of a step that have no home share its own.
    pub(crate) fn share_home(&self, step: &Quantity, placement: &mut Placement) {
        let Some(class) = self.class(step) else { return };
        for twin in &self.classes[class].twins {
            placement.share(twin, step);
        }
    }

    /// The same for every step that has a home by now, as the cell of a column has.
    pub(crate) fn share_all_homes(&self, placement: &mut Placement) {
        for class in &self.classes {
            if let Some(step) = class.twins.iter().find(|twin| placement.home(twin).is_some()) {
                self.share_home(step, placement);
            }
        }
    }
}
