//! What a table's sheet holds: its rates as published, and the columns derived from them.

use crate::calc::input::UsedTable;
use crate::error::Result;
use crate::export::xlsx::{
    ColumnBlock, Placement, Requirements, SheetWriter, TableLayout, TableSheet,
};
use crate::quantity::{Column, Quantity};

const LONGEST_PREFIX: usize = 16;

/// The columns of each block of the sheet, as far as they have been needed.
fn column_groups(used: &UsedTable, is_live: bool) -> Vec<Vec<Column>> {
    let columns = used.table.columns();
    let commutation = used.basis.commutation().filter(|_| is_live);
    let (by_age, within_year) = commutation.map(|columns| columns.built()).unwrap_or_default();
    let mut groups = Vec::new();
    if used.table.is_select() {
        let (select, ultimate) = columns.published.split_at(columns.published.len() - 2);
        groups.extend([select.to_vec(), ultimate.to_vec()]);
    }
    if is_live || !used.table.is_select() {
        let mut own =
            [&columns.keys, &columns.ages, &columns.q, &columns.l].map(Clone::clone).to_vec();
        own.dedup_by_key(|column| column.id());
        groups.push([own, by_age].concat());
    }
    groups.extend(within_year);
    groups
}

/// What the names of its columns start with.
fn prefix(used: &UsedTable) -> String {
    let name = used.table.name();
    match &used.keys[..] {
        _ if name.chars().count() <= LONGEST_PREFIX => name.to_lowercase(),
        [Some(only_key)] => only_key.to_lowercase(),
        _ => "table".to_owned(),
    }
}

/// Names the columns that have been needed so far, and returns them.
pub(super) fn name_columns(used: &UsedTable, placement: &mut Placement) -> Vec<Column> {
    let columns = column_groups(used, true).concat();
    ColumnBlock::name_ahead(&columns, placement, &prefix(used));
    columns
}

pub(super) fn place(used: &UsedTable, is_live: bool, placement: &mut Placement) -> TableSheet {
    let table = &used.table;
    let about = if is_live {
        "Change a death rate, and every result follows."
    } else {
        "After changing a death rate, run lifesheet calc on this workbook."
    };
    let notes = [about.to_owned()].into_iter().chain(table.closing_note()).collect();
    let id = placement.add_sheet(table.name());
    let groups = column_groups(used, is_live);
    let title = table.name().to_owned();
    let mut sheet = TableSheet::new(id, TableLayout::Valuation, title, notes, groups);
    sheet.place(&prefix(used), placement);
    if !table.is_select() {
        let block = &sheet.blocks[0];
        let rows = block.columns[0].len();
        let added = 1 + usize::from(table.closing_note().is_some());
        let mark = |row| block.area(0).top.down(row).right(block.width());
        sheet.closed_marks = (rows - added..rows).map(mark).collect();
    }
    sheet
}

pub(super) fn write(
    sheet: &TableSheet,
    used: &UsedTable,
    is_live: bool,
    placement: &mut Placement,
) -> Result<SheetWriter> {
    // Where the results are values, they depend on every rate and follow none.
    let published = used.table.columns().published.iter();
    let values = Quantity::figure(0.0, "calc", published.map(|column| column.cell(0)).collect());
    sheet.write(placement, &Requirements::of((!is_live).then_some(&values)))
}
