//! Which cell holds each quantity and column, and so how a formula refers to them.

use super::names::{DefinedNames, sheet_name};
use super::{Address, Area, Scope, SheetId};
use crate::quantity::formula::{self, Cells};
use crate::quantity::node::{Expr, NodeId};
use crate::quantity::{Column, ColumnId, Quantity};
use foldhash::HashMap;
use rust_xlsxwriter::utility::quote_sheet_name;
use std::collections::VecDeque;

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
    /// For each sheet that has room for them.
    helper_cells: HashMap<SheetId, HelperCells>,
    unwritten_helpers: VecDeque<(Address, Quantity)>,
}

struct Home<T> {
    /// An identity lasts only while its owner is alive.
    _owner: T,
    /// `None` while only its name is known.
    at: Option<Address>,
    name: Option<(String, Scope)>,
}

impl<T> Home<T> {
    /// Its name, if formulas on that sheet can use it.
    fn name_on(&self, sheet: SheetId) -> Option<String> {
        let (name, scope) = self.name.as_ref()?;
        scope.covers(sheet).then(|| name.clone())
    }

    /// Gives an address to one that has only a name, and returns that.
    fn settle(&mut self, at: Address) -> Option<(String, Scope)> {
        if self.at.is_some() {
            return None;
        }
        self.at = Some(at);
        self.name.clone()
    }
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
        self.bind(&name, scope, area);
        name
    }

    fn bind(&mut self, name: &str, scope: Scope, area: Area) {
        let qualified = match scope {
            Scope::Workbook => name.to_owned(),
            Scope::Sheet(sheet) => self.on_sheet(sheet, name),
        };
        let cells = self.on_sheet(area.top.sheet, &area.absolute());
        self.definitions.push((qualified, format!("={cells}")));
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
        self.add_home(quantity, Some(at), None);
    }

    fn add_home(
        &mut self,
        quantity: &Quantity,
        at: Option<Address>,
        name: Option<(String, Scope)>,
    ) {
        let core = quantity.core();
        let Some(id) = core.id().filter(|id| !self.nodes.contains_key(id)) else { return };
        self.nodes.insert(id, Home { _owner: core.clone(), at, name });
    }

    /// Lets formulas call a quantity by a name like `wanted`, unless it has a home. Its cell may be
    /// chosen later, by [`put_named`](Self::put_named).
    pub(crate) fn name(&mut self, quantity: &Quantity, wanted: &str, scope: Scope) {
        if !quantity.core().is_constant() && self.node(quantity).is_none() {
            let name = self.taken.take(wanted, scope);
            self.add_home(quantity, None, Some((name, scope)));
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
        self.name(quantity, wanted, scope);
        let home = quantity.core().id().and_then(|id| self.nodes.get_mut(&id));
        if let Some((name, scope)) = home.and_then(|home| home.settle(at)) {
            self.bind(&name, scope, at.run(1));
        }
    }

    /// Lets `twin` share the home of `original`, if that has one and the twin has none.
    pub(crate) fn share(&mut self, twin: &Quantity, original: &Quantity) {
        if let Some(home) = self.node(original) {
            self.add_home(twin, home.at, home.name.clone());
        }
    }

    /// Lets formulas call a whole column by a name like `wanted`, unless it has a home. Its cells
    /// may be chosen later, by [`put_column`](Self::put_column).
    pub(crate) fn name_column(&mut self, column: &Column, wanted: &str, scope: Scope) {
        if !self.knows(column) {
            let name = Some((self.taken.take(wanted, scope), scope));
            self.columns.insert(column.id(), Home { _owner: column.clone(), at: None, name });
        }
    }

    /// Makes the cells from `top` down the home of a column and of the nodes in its cells, unless
    /// they have homes. Formulas call the whole column by a name like `wanted`.
    pub(crate) fn put_column(&mut self, column: &Column, top: Address, wanted: &str, scope: Scope) {
        self.name_column(column, wanted, scope);
        let home = self.columns.get_mut(&column.id());
        let Some((name, scope)) = home.and_then(|home| home.settle(top)) else { return };
        self.bind(&name, scope, top.run(column.len()));
        for (row, cell) in column.cells().iter().enumerate() {
            self.put(cell, top.down(row));
        }
    }

    /// Whether the column has a name or an address.
    pub(crate) fn knows(&self, column: &Column) -> bool {
        self.columns.contains_key(&column.id())
    }

    fn node(&self, quantity: &Quantity) -> Option<&Home<Quantity>> {
        self.nodes.get(&quantity.core().id()?)
    }

    pub(crate) fn home(&self, quantity: &Quantity) -> Option<Address> {
        self.node(quantity)?.at
    }

    pub(crate) fn placed_columns(&self) -> impl Iterator<Item = ColumnId> {
        self.columns.keys().copied()
    }

    /// The top cell of a column.
    pub(crate) fn column_home(&self, column: &Column) -> Option<Address> {
        self.columns.get(&column.id())?.at
    }

    /// Lets over-long parts of that sheet's formulas move to the cells from `first` down, and into
    /// at most so many columns. [`SheetWriter::helpers`](super::SheetWriter::helpers) writes them.
    pub(crate) fn allow_helpers(&mut self, first: Address, columns: usize) {
        self.helper_cells.insert(first.sheet, HelperCells { first, columns, used: 0 });
    }

    /// Gives a quantity the next helper cell of a sheet, if that has any.
    pub(crate) fn set_aside(&mut self, sheet: SheetId, quantity: &Quantity) -> Option<Address> {
        let at = self.helper_cells.get_mut(&sheet)?.next();
        self.put(quantity, at);
        self.unwritten_helpers.push_back((at, quantity.clone()));
        Some(at)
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

/// Stands for a column that has no home. [`SheetWriter::formula`](super::SheetWriter::formula)
/// refuses it.
pub(super) const HOMELESS: &str = "#REF!";

/// How a formula on the sheet `from` refers to things.
impl Placement {
    pub(crate) fn reference(&self, quantity: &Quantity, from: SheetId) -> Option<String> {
        let home = self.node(quantity)?;
        let by_address = || home.at.map(|at| self.qualified(at.sheet, at.relative(), from));
        home.name_on(from).or_else(by_address)
    }

    pub(crate) fn cell(&self, column: &Column, row: usize, from: SheetId) -> String {
        match self.column_home(column) {
            Some(top) => self.qualified(top.sheet, top.down(row).relative(), from),
            None => format!("INDEX({},{})", self.range(column, from), row + 1),
        }
    }

    pub(crate) fn range(&self, column: &Column, from: SheetId) -> String {
        let home = self.columns.get(&column.id());
        let by_address = || {
            let top = home?.at?;
            Some(self.qualified(top.sheet, top.run(column.len()).absolute(), from))
        };
        let name = home.and_then(|home| home.name_on(from));
        name.or_else(by_address).unwrap_or_else(|| HOMELESS.to_owned())
    }

    fn qualified(&self, sheet: SheetId, reference: String, from: SheetId) -> String {
        if sheet == from { reference } else { self.on_sheet(sheet, &reference) }
    }
}

/// A [`Placement`] as seen from one sheet.
pub(crate) struct View<'a> {
    placement: &'a mut Placement,
    sheet: SheetId,
}

impl Cells for View<'_> {
    fn reference(&mut self, quantity: &Quantity) -> Option<String> {
        self.placement.reference(quantity, self.sheet)
    }

    fn set_aside(&mut self, quantity: &Quantity) -> Option<String> {
        self.placement.set_aside(self.sheet, quantity).map(|at| at.relative())
    }

    fn cell(&mut self, column: &Column, row: usize) -> String {
        self.placement.cell(column, row, self.sheet)
    }

    fn range(&mut self, column: &Column) -> String {
        self.placement.range(column, self.sheet)
    }
}

/// Cells for the parts of formulas. They fill blocks, each one column after another.
struct HelperCells {
    first: Address,
    columns: usize,
    used: usize,
}

impl HelperCells {
    const BLOCK_ROWS: usize = 100;

    fn next(&mut self) -> Address {
        let (run, row) = (self.used / Self::BLOCK_ROWS, self.used % Self::BLOCK_ROWS);
        let (block, column) = (run / self.columns, run % self.columns);
        self.used += 1;
        self.first.down(block * Self::BLOCK_ROWS + row).right(column)
    }
}
