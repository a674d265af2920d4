//! The rows of a life table that a question needs, as an exam paper would supply them.

use crate::quantity::node::Expr;
use crate::quantity::{Column, Quantity, Schedule};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A table of no more ages than this is one whose rates the problem itself states.
const MAX_STATED: usize = 10;

/// For each life table or set of commutation columns that the answers read, the columns read at the
/// ages read.
pub(super) fn of<'a>(answers: impl IntoIterator<Item = &'a Quantity>) -> Vec<Schedule> {
    let mut tables: Vec<(Vec<&Column>, BTreeSet<usize>)> = Vec::new();
    Quantity::walk(answers, |quantity| {
        let (column, row) = match quantity.expr() {
            Some(Expr::Cell(column, row)) => (column, Some(*row)),
            Some(Expr::Lookup(column, key)) => (column, column.row_of(key.value())),
            _ => return true,
        };
        let is_by_age = column.keys().is_some_and(|keys| keys.group().is_table);
        if is_by_age && column.len() > MAX_STATED {
            let known = tables
                .iter()
                .position(|(columns, _)| Arc::ptr_eq(columns[0].group(), column.group()));
            let place = known.unwrap_or_else(|| {
                tables.push(Default::default());
                tables.len() - 1
            });
            let (columns, rows) = &mut tables[place];
            if columns.iter().all(|known| known.id() != column.id()) {
                columns.push(column);
            }
            rows.extend(row);
        }
        !is_by_age
    });
    tables.into_iter().map(|(columns, rows)| schedule(columns, &rows)).collect()
}

fn schedule(mut columns: Vec<&Column>, rows: &BTreeSet<usize>) -> Schedule {
    columns.sort_by_key(|column| column.position());
    let empty = Schedule::new(if columns[0].group().is_table {
        "From the life table"
    } else {
        "From the commutation columns"
    });
    columns[0].keys().into_iter().chain(columns.iter().copied()).fold(empty, |extract, column| {
        extract.column(&column.heading().name, rows.iter().map(|row| column.cell(*row)))
    })
}
