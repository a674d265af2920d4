//! What one page's formulas need: its givens, the steps that deserve a row, and the columns read.

use crate::quantity::node::{Expr, NodeId};
use crate::quantity::{Column, ColumnId, GivenKind, Quantity, Schedule};
use crate::walkthrough::{Block, Walkthrough};
use std::collections::{HashMap, HashSet};
use std::mem::{Discriminant, discriminant};

/// A plain number passed as an age or a rate becomes an input if at most this many share its name.
const MAX_IMPLICIT_INPUTS: usize = 3;

/// Nodes of the same shape over the same givens. The library builds a step such as δ afresh in
/// every call, and one row does for all of them.
pub(super) type Class = usize;

#[derive(PartialEq, Eq, Hash)]
enum Operand {
    Number(u64),
    Class(Class),
    Node(NodeId),
    Column(ColumnId, usize),
    Operation(usize),
    Text(String),
}

struct Kin<'a> {
    first: &'a Quantity,
    operands: Vec<Class>,
    /// How many formulas, cells and rows use it.
    uses: usize,
    is_cell: bool,
}

pub(super) struct Survey<'a> {
    pub(super) page: &'a Walkthrough,
    /// The givens that get an input cell, in the order in which they are met.
    pub(super) givens: Vec<&'a Quantity>,
    /// The columns that no earlier page has read.
    pub(super) columns: Vec<&'a Column>,
    pub(super) notes: Vec<String>,
    /// Each root's check.
    pub(super) checks: HashMap<Class, &'a Quantity>,
    /// Every named node, with its class.
    pub(super) named: Vec<(&'a Quantity, Class)>,
    /// Operands come before their users.
    classes: Vec<Kin<'a>>,
    class_of: HashMap<NodeId, Class>,
    shapes: HashMap<(Discriminant<Expr>, Vec<Operand>), Class>,
    implicit_inputs: HashSet<NodeId>,
    /// Settings and sources, which matter only for the givens and input columns under them.
    background: Vec<&'a Quantity>,
}

/// The quantities that a block shows, each in a cell of its own.
pub(super) fn shown(block: &Block) -> &[Quantity] {
    match block {
        Block::Working(quantity) => std::slice::from_ref(quantity),
        Block::Answer(answer) => std::slice::from_ref(&answer.quantity),
        Block::Check(_, pair) => pair,
        _ => &[],
    }
}

pub(super) fn schedule(block: &Block) -> Option<&Schedule> {
    match block {
        Block::Schedule(schedule) => Some(schedule),
        Block::Chart(chart) => Some(&chart.schedule),
        _ => None,
    }
}

/// Whether the schedule is just a view of a table, which has a sheet of its own.
pub(super) fn is_table(schedule: &Schedule) -> bool {
    let columns = schedule.columns();
    !columns.is_empty()
        && schedule.row_names().is_none()
        && columns.iter().all(|column| column.group().is_table)
}

impl<'a> Survey<'a> {
    pub(super) fn of(
        page: &'a Walkthrough,
        implicit_inputs: bool,
        seen: &mut HashSet<ColumnId>,
    ) -> Self {
        let mut survey = Survey {
            page,
            givens: Vec::new(),
            columns: Vec::new(),
            notes: Vec::new(),
            checks: HashMap::new(),
            named: Vec::new(),
            classes: Vec::new(),
            class_of: HashMap::new(),
            shapes: HashMap::new(),
            implicit_inputs: HashSet::new(),
            background: Vec::new(),
        };
        if implicit_inputs {
            survey.implicit_inputs = few_of_a_name(survey.roots());
        }
        let declared = page.givens.iter().map(|given| &given.quantity);
        for quantity in declared.chain(page.blocks.iter().flat_map(shown)) {
            survey.visit(quantity, false, seen);
        }
        for column in page.blocks.iter().filter_map(schedule).flat_map(Schedule::columns) {
            survey.read(column, seen);
        }
        let (mut columns_done, mut met) = (0, HashSet::new());
        loop {
            if let Some(column) = survey.columns.get(columns_done).copied() {
                columns_done += 1;
                column.cells().iter().for_each(|cell| survey.visit(cell, true, seen));
            } else if !survey.background.is_empty() {
                Quantity::walk(std::mem::take(&mut survey.background), |quantity| {
                    let Some(expr) = quantity.expr().filter(|_| met.insert(quantity.id())) else {
                        return false;
                    };
                    if matches!(expr, Expr::Given(given) if given.kind != GivenKind::Root) {
                        survey.visit(quantity, false, seen);
                    }
                    let inputs =
                        expr.columns().iter().filter(|column| column.heading().input.is_some());
                    inputs.for_each(|column| survey.read(column, seen));
                    survey.take_notes(quantity);
                    true
                });
            } else {
                return survey;
            }
        }
    }

    /// Everything on the page from which requirements can be reached.
    pub(super) fn roots(&self) -> Vec<&'a Quantity> {
        let blocks = self.page.blocks.iter();
        let cells =
            blocks.clone().filter_map(schedule).flat_map(Schedule::columns).flat_map(Column::cells);
        blocks.flat_map(shown).chain(cells).chain(&self.page.conditions).collect()
    }

    /// Whether there is more to the page than tables.
    pub(super) fn needs_sheet(&self) -> bool {
        let is_table =
            |block: &Block| matches!(block, Block::Schedule(schedule) if is_table(schedule));
        !self.page.id.is_empty()
            || !self.page.problem.0.is_empty()
            || !self.page.blocks.iter().all(is_table)
            || !self.givens.is_empty()
            || !self.supporting(&mut HashSet::new()).is_empty()
            || self.columns.iter().any(|column| !column.group().is_table)
    }

    fn read(&mut self, column: &'a Column, seen: &mut HashSet<ColumnId>) {
        self.columns.extend(
            column.keys().into_iter().chain([column]).filter(|column| seen.insert(column.id())),
        );
    }

    fn take_notes(&mut self, quantity: &Quantity) {
        if let Some(Expr::Named(_, label)) = quantity.expr() {
            for note in &label.notes {
                if !self.notes.contains(note) {
                    self.notes.push(note.clone());
                }
            }
        }
    }

    /// Classes every node under `root`, operands first and without recursion.
    fn visit(&mut self, root: &'a Quantity, is_cell: bool, seen: &mut HashSet<ColumnId>) {
        let (mut pending, mut solved) = (vec![(root, false)], Vec::new());
        while let Some((quantity, operands_done)) = pending.pop() {
            let (Some(id), Some(expr)) = (quantity.id(), quantity.expr()) else { continue };
            match expr {
                _ if self.class_of.contains_key(&id) => {}
                Expr::Deferred(tree) => pending.push((tree, false)),
                Expr::Requires(requires) => {
                    self.background.push(&requires.0[1]);
                    pending.push((&requires.0[0], false));
                }
                Expr::Solved([root, check]) => {
                    solved.push((root, check));
                    pending.extend([(check, false), (root, false)]);
                }
                Expr::Figure(_, sources) => {
                    self.background.extend(sources);
                    self.classify(quantity, id, expr);
                }
                _ if operands_done => {
                    expr.columns().iter().for_each(|column| self.read(column, seen));
                    self.classify(quantity, id, expr);
                }
                _ => {
                    pending.push((quantity, true));
                    pending.extend(
                        quantity.operands().into_iter().rev().map(|operand| (operand, false)),
                    );
                }
            }
        }
        for (root, check) in solved {
            self.checks.extend(self.class(root).map(|class| (class, check)));
        }
        if let Some(class) = self.class(root) {
            self.classes[class].uses += 1;
            self.classes[class].is_cell |= is_cell;
        }
    }

    fn classify(&mut self, quantity: &'a Quantity, id: NodeId, expr: &Expr) {
        let operands =
            if matches!(expr, Expr::Figure(..)) { Vec::new() } else { quantity.operands() };
        let number = |quantity: &Quantity| Operand::Number(quantity.value().to_bits());
        let mut shape = vec![match expr {
            Expr::Given(given)
                if given.kind == GivenKind::Implicit && !self.implicit_inputs.contains(&id) =>
            {
                number(quantity)
            }
            Expr::Given(given) if given.kind != GivenKind::Root => {
                self.givens.push(quantity);
                Operand::Node(id)
            }
            Expr::Named(_, label) => Operand::Text(label.symbol.text.clone()),
            Expr::Binary(operator, _) => Operand::Operation(*operator as usize),
            Expr::Call(function, _) => Operand::Text(function.spreadsheet.to_owned()),
            Expr::Negate(_) | Expr::Choose(_) | Expr::SumOver(..) => Operand::Operation(0),
            Expr::Cell(column, row) => Operand::Column(column.id(), *row),
            Expr::Lookup(column, _) | Expr::Each(column) => Operand::Column(column.id(), 0),
            Expr::Total(schedule, position) => {
                Operand::Column(schedule.columns()[*position].id(), 0)
            }
            _ => Operand::Node(id),
        }];
        shape.extend(
            operands
                .iter()
                .map(|operand| self.class(operand).map_or(number(operand), Operand::Class)),
        );
        let next = self.classes.len();
        let class = *self.shapes.entry((discriminant(expr), shape)).or_insert(next);
        if class == next {
            let operands: Vec<Class> =
                operands.iter().filter_map(|operand| self.class(operand)).collect();
            operands.iter().for_each(|operand| self.classes[*operand].uses += 1);
            self.classes.push(Kin { first: quantity, operands, uses: 0, is_cell: false });
        }
        self.class_of.insert(id, class);
        if matches!(expr, Expr::Named(..)) {
            self.named.push((quantity, class));
            self.take_notes(quantity);
        }
    }

    pub(super) fn class(&self, quantity: &Quantity) -> Option<Class> {
        self.class_of.get(&quantity.core().id()?).copied()
    }

    /// The class, and those under it that it merely renames and that nothing else uses. They share a cell.
    fn merged(&self, class: Class) -> impl Iterator<Item = Class> {
        std::iter::successors(Some(class), |class| {
            let kin = &self.classes[*class];
            let inner = *kin
                .operands
                .first()
                .filter(|_| matches!(kin.first.expr(), Some(Expr::Named(..))))?;
            (self.classes[inner].uses == 1).then_some(inner)
        })
    }

    /// The steps that share the cell of `quantity`, itself first.
    pub(super) fn in_cell_of(&self, quantity: &Quantity) -> Vec<&'a Quantity> {
        let merged = self.class(quantity).into_iter().flat_map(|class| self.merged(class));
        merged.map(|class| self.classes[class].first).collect()
    }

    fn is_step(&self, class: Class) -> bool {
        let kin = &self.classes[class];
        // An undefined step stands in a branch that is not taken, and stays inside that formula.
        let is_named = matches!(kin.first.expr(), Some(Expr::Named(..) | Expr::Figure(..)));
        self.checks.contains_key(&class)
            || (is_named && !kin.is_cell && kin.first.value().is_finite())
    }

    /// Notes in `housed` that the class has a cell, and with it those merged into it.
    fn house(&self, class: Class, housed: &mut HashSet<Class>) {
        housed.insert(class);
        housed.extend(self.merged(class).filter(|inner| !self.checks.contains_key(inner)));
    }

    /// The classes of the quantities that the page shows in rows of their own.
    pub(super) fn housed(&self) -> HashSet<Class> {
        let mut housed = HashSet::new();
        let classes =
            self.page.blocks.iter().flat_map(shown).filter_map(|quantity| self.class(quantity));
        classes
            .filter(|class| !self.checks.contains_key(class))
            .for_each(|class| self.house(class, &mut housed));
        housed
    }

    /// The steps that lead to `quantity` and have no cell yet, in the order of working.
    pub(super) fn steps_to(
        &self,
        quantity: &Quantity,
        housed: &mut HashSet<Class>,
    ) -> Vec<&'a Quantity> {
        let (mut steps, mut seen) = (Vec::new(), HashSet::new());
        let mut pending: Vec<Class> = self.class(quantity).into_iter().collect();
        let top = pending.first().copied();
        while let Some(class) = pending.pop() {
            if !seen.insert(class) || (self.classes[class].is_cell && Some(class) != top) {
                continue;
            }
            if self.is_step(class) && !housed.contains(&class) {
                self.house(class, housed);
                steps.push(class);
            }
            pending.extend(&self.classes[class].operands);
        }
        steps.sort_unstable();
        steps.into_iter().map(|class| self.classes[class].first).collect()
    }

    /// The steps inside columns and checks that need a cell: roots, figures and whatever is used twice.
    pub(super) fn supporting(&self, housed: &mut HashSet<Class>) -> Vec<&'a Quantity> {
        let is_figure =
            |class: Class| matches!(self.classes[class].first.expr(), Some(Expr::Figure(..)));
        let mut steps = Vec::new();
        for (class, kin) in self.classes.iter().enumerate().rev() {
            let is_needed = || {
                kin.uses > 1
                    || self.checks.contains_key(&class)
                    || self.merged(class).any(is_figure)
            };
            if self.is_step(class) && !housed.contains(&class) && is_needed() {
                steps.push(kin.first);
                self.house(class, housed);
            } else if kin.is_cell {
                self.house(class, housed);
            }
        }
        steps.reverse();
        steps
    }

    pub(super) fn has_figures(&self) -> bool {
        self.classes.iter().any(|kin| matches!(kin.first.expr(), Some(Expr::Figure(..))))
    }
}

/// The implicit givens whose name few others share.
fn few_of_a_name(roots: Vec<&Quantity>) -> HashSet<NodeId> {
    let mut by_name: HashMap<&str, Vec<NodeId>> = HashMap::new();
    Quantity::walk(roots, |quantity| {
        if let Some(Expr::Given(given)) = quantity.expr()
            && given.kind == GivenKind::Implicit
        {
            by_name.entry(&given.name).or_default().extend(quantity.id());
        }
        true
    });
    by_name.into_values().filter(|ids| ids.len() <= MAX_IMPLICIT_INPUTS).flatten().collect()
}
