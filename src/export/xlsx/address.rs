//! Where cells stand. Rows and columns count from 0.

use rust_xlsxwriter::utility::{row_col_to_cell, row_col_to_cell_absolute};

/// A sheet, as numbered by its [`Placement`](super::Placement).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SheetId(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Address {
    pub(crate) sheet: SheetId,
    pub(crate) row: u32,
    pub(crate) col: u16,
}

/// A run of cells down one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Area {
    pub(crate) top: Address,
    pub(crate) rows: usize,
}

impl SheetId {
    pub(crate) fn at(self, row: u32, col: u16) -> Address {
        Address { sheet: self, row, col }
    }
}

// Steps past the edge of a sheet saturate, so that writing there fails and does not wrap around.
impl Address {
    pub(crate) fn down(self, rows: usize) -> Self {
        Self { row: self.row.saturating_add(rows.try_into().unwrap_or(u32::MAX)), ..self }
    }

    pub(crate) fn right(self, columns: usize) -> Self {
        Self { col: self.col.saturating_add(columns.try_into().unwrap_or(u16::MAX)), ..self }
    }

    /// This cell and those below it, so many in all.
    pub(crate) fn run(self, rows: usize) -> Area {
        Area { top: self, rows }
    }

    /// As `D9`.
    pub(crate) fn relative(self) -> String {
        row_col_to_cell(self.row, self.col)
    }

    /// As `$D$9`.
    pub(crate) fn absolute(self) -> String {
        row_col_to_cell_absolute(self.row, self.col)
    }
}

impl Area {
    pub(crate) fn bottom(self) -> Address {
        self.top.down(self.rows.saturating_sub(1))
    }

    /// As `$D$9:$D$20`, or `$D$9` for one cell.
    pub(crate) fn absolute(self) -> String {
        match self.rows {
            0 | 1 => self.top.absolute(),
            _ => format!("{}:{}", self.top.absolute(), self.bottom().absolute()),
        }
    }
}
