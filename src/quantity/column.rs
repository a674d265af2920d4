//! Columns of quantities. A look-up in one is a node of the tree, which keeps formulas short.

use super::node::Expr;
use super::{Domain, Format, Quantity, Symbol};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Columns that share their rows and stand side by side in a workbook.
pub(crate) struct Group {
    pub(crate) title: String,
    /// Whether the columns are a life table, which deserves a sheet of its own.
    pub(crate) is_table: bool,
    columns_made: AtomicUsize,
}

impl Group {
    pub(crate) fn new(title: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { title: title.into(), is_table: false, columns_made: AtomicUsize::new(0) })
    }

    pub(crate) fn table(title: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { title: title.into(), is_table: true, columns_made: AtomicUsize::new(0) })
    }
}

/// What stands above a column.
#[derive(Clone)]
pub(crate) struct Heading {
    /// The header, and the stem of the column's defined name in a workbook.
    pub(crate) name: String,
    /// The symbol of a cell, before its row is added as a subscript.
    pub(crate) symbol: Symbol,
    /// What it holds, in words; may be empty.
    pub(crate) meaning: String,
    pub(crate) format: Format,
    /// If the column's plain numbers are inputs, the values that they may take.
    pub(crate) input: Option<Domain>,
    /// For a column of keys, how a key is written as a subscript.
    pub(crate) key_symbol: fn(f64) -> Symbol,
    /// The notes of every quantity that reads the column.
    pub(crate) notes: Vec<String>,
}

impl Heading {
    pub(crate) fn new(name: impl Into<String>) -> Self {
        let name = name.into();
        let (symbol, key_symbol) = (Symbol::new(&name), Symbol::number);
        Self {
            name,
            symbol,
            meaning: String::new(),
            format: Format::General,
            input: None,
            key_symbol,
            notes: Vec::new(),
        }
    }

    pub(crate) fn symbol(self, symbol: impl Into<Symbol>) -> Self {
        Self { symbol: symbol.into(), ..self }
    }

    pub(crate) fn meaning(self, meaning: impl Into<String>) -> Self {
        Self { meaning: meaning.into(), ..self }
    }

    pub(crate) fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }
}

#[derive(Clone)]
pub(crate) struct Column(Arc<Data>);

struct Data {
    group: Arc<Group>,
    position: usize,
    heading: Heading,
    /// The ascending column by which rows are looked up.
    keys: Option<Column>,
    cells: Vec<Quantity>,
    values: Vec<f64>,
}

/// Identifies a column for as long as it is alive.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ColumnId(usize);

impl Column {
    /// Stands in a row where a column has no entry.
    pub(crate) const BLANK: Quantity = Quantity { value: f64::NAN, node: None };

    pub(crate) fn new(
        group: &Arc<Group>,
        heading: Heading,
        keys: Option<&Column>,
        cells: Vec<Quantity>,
    ) -> Self {
        Self(Arc::new(Data {
            group: group.clone(),
            position: group.columns_made.fetch_add(1, Ordering::Relaxed),
            heading,
            keys: keys.cloned(),
            values: cells.iter().map(Quantity::value).collect(),
            cells,
        }))
    }

    pub(crate) fn id(&self) -> ColumnId {
        ColumnId(Arc::as_ptr(&self.0) as usize)
    }

    pub(crate) fn group(&self) -> &Arc<Group> {
        &self.0.group
    }

    /// Its place from the left among the columns of its group.
    pub(crate) fn position(&self) -> usize {
        self.0.position
    }

    pub(crate) fn heading(&self) -> &Heading {
        &self.0.heading
    }

    pub(crate) fn keys(&self) -> Option<&Column> {
        self.0.keys.as_ref()
    }

    /// The expressions in the cells.
    pub(crate) fn cells(&self) -> &[Quantity] {
        &self.0.cells
    }

    #[inline]
    pub(crate) fn values(&self) -> &[f64] {
        &self.0.values
    }

    pub(crate) fn len(&self) -> usize {
        self.0.cells.len()
    }

    /// Whether the column has no entry in this row.
    pub(crate) fn is_blank(&self, row: usize) -> bool {
        self.cells().get(row).is_none_or(|cell| cell.is_constant() && cell.value.is_nan())
    }

    /// A reference to one cell.
    pub(crate) fn cell(&self, row: usize) -> Quantity {
        Quantity::from_expr(self.0.values[row], Expr::Cell(self.clone(), row))
    }

    /// A reference to the cell in the last row whose key is at most `key`, as `LOOKUP` finds it.
    pub(crate) fn lookup(&self, key: &Quantity) -> Quantity {
        match self.row_of(key.value) {
            Some(row) if key.is_constant() => self.cell(row),
            _ => Quantity::from_expr(
                self.value_at(key.value),
                Expr::Lookup(self.clone(), key.clone()),
            ),
        }
    }

    #[inline]
    pub(crate) fn value_at(&self, key: f64) -> f64 {
        self.row_of(key).map_or(f64::NAN, |row| self.0.values[row])
    }

    #[inline]
    pub(crate) fn row_of(&self, key: f64) -> Option<usize> {
        let keys = self.keys().unwrap_or(self).values();
        // Keys are mostly consecutive ages, so the first guess is mostly right.
        let guess = ((key - keys.first()?) as usize).min(keys.len() - 1);
        if keys[guess] <= key && keys.get(guess + 1).is_none_or(|next| key < *next) {
            return Some(guess);
        }
        keys.partition_point(|candidate| *candidate <= key).checked_sub(1)
    }

    /// The subscript of one row.
    pub(crate) fn key_symbol(&self, row: usize) -> Symbol {
        let keys = self.keys().unwrap_or(self);
        keys.values().get(row).map_or(Symbol::default(), |key| (keys.heading().key_symbol)(*key))
    }

    /// The symbol of one cell, such as D₄₀.
    pub(crate) fn symbol_at(&self, row: usize) -> Symbol {
        let symbol = self.heading().symbol.clone();
        match self.keys().map(|_| self.key_symbol(row)) {
            Some(key) if symbol.latex.contains('_') => symbol.then("", &key.between("(", ")")),
            Some(key) => symbol.sub(&key),
            None => symbol,
        }
    }
}
