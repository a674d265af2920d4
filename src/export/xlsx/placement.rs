//! Which cell holds each quantity and column, and so how a formula refers to them.

use super::names::{DefinedNames, sheet_name};
use super::{Address, Area, Scope, SheetId};
use crate::quantity::formula::{self, Cells};
use crate::quantity::node::{Expr, NodeId};
use crate::quantity::{Column, ColumnId, Quantity};
use rust_xlsxwriter::utility::quote_sheet_name;
use std::collections::{HashMap, VecDeque};

/// The homes of a workbook's quantities and columns. A node's home is by identity, and the first
/// that it is given; wherever else the node appears, a formula refers to that cell.
#[derive(Default)]
pub(crate) struct Placement {
    sheet_names: Vec<String>,
    taken: DefinedNames,
    /// Each defined name, with its sheet before it if it is local, and what it stands for.
    definitions: Vec<(String, String)>,
    nodes: HashMap<NodeId, Home<Quantity>>,
    columns: HashMap<ColumnId, Home<Column>>,
    /// The next free helper cell of each sheet that has room for them.
    helper_cells: HashMap<SheetId, Address>,
    unwritten_helpers: VecDeque<(Address, Quantity)>,
}

struct Home<T> {
    /// An identity lasts only while its owner is alive.
    _tenant: T,
    at: Address,
    name: Option<(String, Scope)>,
}

impl Placement {
    /// Adds a sheet with a name like `wanted`.
    pub(crate) fn add_sheet(&mut self, wanted: &str) -> SheetId {
        self.sheet_names.push(sheet_name(wanted, &self.sheet_names));
        SheetId(self.sheet_names.len() - 1)
    }

    pub(crate) fn sheet_name(&self, sheet: SheetId) -> &str {
        &self.sheet_names[sheet.0]
    }

    /// Defines a name like `wanted` for some cells, and returns it.
    pub(crate) fn define(&mut self, wanted: &str, scope: Scope, area: Area) -> String {
        let name = self.taken.take(wanted, scope);
        let qualified = match scope {
            Scope::Workbook => name.clone(),
            Scope::Sheet(sheet) => self.on_sheet(sheet, &name),
        };
        self.definitions
            .push((qualified, format!("={}", self.on_sheet(area.top.sheet, &area.absolute()))));
        name
    }

    pub(super) fn definitions(&self) -> &[(String, String)] {
        &self.definitions
    }

    /// A reference with its sheet before it.
    pub(crate) fn on_sheet(&self, sheet: SheetId, reference: &str) -> String {
        format!("{}!{reference}", quote_sheet_name(self.sheet_name(sheet)))
    }

    /// Makes `at` the home of a quantity, unless it has one or is a plain number.
    pub(crate) fn put(&mut self, quantity: &Quantity, at: Address) {
        let core = quantity.core();
        if let Some(id) = core.id() {
            self.nodes.entry(id).or_insert_with(|| Home { _tenant: core.clone(), at, name: None });
        }
    }

    /// As [`put`](Self::put), and formulas then call the cell by a name like `wanted`.
    pub(crate) fn put_named(
        &mut self,
        quantity: &Quantity,
        at: Address,
        wanted: &str,
        scope: Scope,
    ) {
        let core = quantity.core();
        if let Some(id) = core.id().filter(|id| !self.nodes.contains_key(id)) {
            let name = Some((self.define(wanted, scope, at.run(1)), scope));
            self.nodes.insert(id, Home { _tenant: core.clone(), at, name });
        }
    }

    /// Lets `twin` share the home of `original`, if that has one and the twin has none.
    pub(crate) fn share(&mut self, twin: &Quantity, original: &Quantity) {
        if let (Some(id), Some(home)) = (twin.core().id(), self.node(original)) {
            let home = Home { _tenant: twin.core().clone(), at: home.at, name: home.name.clone() };
            self.nodes.entry(id).or_insert(home);
        }
    }

    /// Makes the cells from `top` down the home of a column and of the nodes in its cells, unless
    /// they have homes. Formulas call the whole column by a name like `wanted`.
    pub(crate) fn put_column(&mut self, column: &Column, top: Address, wanted: &str, scope: Scope) {
        if self.columns.contains_key(&column.id()) {
            return;
        }
        let name = Some((self.define(wanted, scope, top.run(column.len())), scope));
        self.columns.insert(column.id(), Home { _tenant: column.clone(), at: top, name });
        for (row, cell) in column.cells().iter().enumerate() {
            self.put(cell, top.down(row));
        }
    }

    fn node(&self, quantity: &Quantity) -> Option<&Home<Quantity>> {
        self.nodes.get(&quantity.core().id()?)
    }

    pub(crate) fn home(&self, quantity: &Quantity) -> Option<Address> {
        self.node(quantity).map(|home| home.at)
    }

    pub(crate) fn placed_columns(&self) -> impl Iterator<Item = ColumnId> {
        self.columns.keys().copied()
    }

    /// The top cell of a column.
    pub(crate) fn column_home(&self, column: &Column) -> Option<Address> {
        self.columns.get(&column.id()).map(|home| home.at)
    }

    /// Lets over-long parts of that sheet's formulas move to the cells from `first` down.
    /// [`Sheet::helpers`](super::Sheet::helpers) writes them.
    pub(crate) fn allow_helpers(&mut self, first: Address) {
        self.helper_cells.insert(first.sheet, first);
    }

    pub(super) fn next_helper(&mut self, sheet: SheetId) -> Option<(Address, Quantity)> {
        let position = self.unwritten_helpers.iter().position(|(at, _)| at.sheet == sheet)?;
        self.unwritten_helpers.remove(position)
    }

    /// The workbook as a formula on `sheet` sees it.
    pub(crate) fn seen_from(&mut self, sheet: SheetId) -> View<'_> {
        View { placement: self, sheet }
    }

    /// The formula, without its `=`, that shows `quantity` in the cell `at`: its working if that
    /// is its home or it has none, and otherwise a reference.
    pub(crate) fn formula(&mut self, quantity: &Quantity, at: Address) -> String {
        // Looking under the names keeps a long formula from being set aside whole.
        let mut quantity = quantity.core();
        while self.home(quantity).is_none_or(|home| home == at) {
            match quantity.expr() {
                Some(Expr::Named(inner, _)) => quantity = inner.core(),
                _ => return formula::formula(quantity, &mut self.seen_from(at.sheet)),
            }
        }
        formula::mention(quantity, &mut self.seen_from(at.sheet))
    }
}

/// A [`Placement`] as seen from one sheet. Wrap it to add homes that last for one row only.
pub(crate) struct View<'a> {
    placement: &'a mut Placement,
    sheet: SheetId,
}

impl View<'_> {
    fn name<T>(&self, home: &Home<T>) -> Option<String> {
        home.name
            .as_ref()
            .filter(|(_, scope)| scope.covers(self.sheet))
            .map(|(name, _)| name.clone())
    }

    fn qualified(&self, sheet: SheetId, reference: String) -> String {
        if sheet == self.sheet { reference } else { self.placement.on_sheet(sheet, &reference) }
    }
}

/// Stands for a column that has no home. [`Sheet::formula`](super::Sheet::formula) refuses it.
pub(super) const HOMELESS: &str = "#REF!";

impl Cells for View<'_> {
    fn reference(&mut self, quantity: &Quantity) -> Option<String> {
        let home = self.placement.node(quantity)?;
        Some(self.name(home).unwrap_or_else(|| self.qualified(home.at.sheet, home.at.relative())))
    }

    fn set_aside(&mut self, quantity: &Quantity) -> Option<String> {
        let next = self.placement.helper_cells.get_mut(&self.sheet)?;
        let at = std::mem::replace(next, next.down(1));
        self.placement.put(quantity, at);
        self.placement.unwritten_helpers.push_back((at, quantity.clone()));
        Some(at.relative())
    }

    fn cell(&mut self, column: &Column, row: usize) -> String {
        match self.placement.column_home(column) {
            Some(top) => self.qualified(top.sheet, top.down(row).relative()),
            None => HOMELESS.to_owned(),
        }
    }

    fn range(&mut self, column: &Column) -> String {
        let Some(home) = self.placement.columns.get(&column.id()) else {
            return HOMELESS.to_owned();
        };
        self.name(home)
            .unwrap_or_else(|| self.qualified(home.at.sheet, home.at.run(column.len()).absolute()))
    }
}
