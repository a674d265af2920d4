//! Tables of quantities.

use super::node::Expr;
use super::notes::{NoteFinder, add_notes};
use super::{Column, Format, Group, Heading, Quantity};
use crate::error::{Error, Result};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A titled table of quantities, such as a policy's reserves by year. In a workbook each cell is
/// a live formula.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let i = given("i", 0.05);
/// let growth = Schedule::new("Growth of 1")
///     .column("year", 0..=10)
///     .column("fund", (0..=10).map(|year| (1.0 + &i).pow(year)));
/// assert_eq!(growth.get("fund", 2)?.value(), 1.1025);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "Stored", from = "Stored")]
pub struct Schedule(Arc<Data>);

#[derive(Clone)]
struct Data {
    group: Arc<Group>,
    row_names: Option<(String, Vec<String>)>,
    columns: Vec<Column>,
    notes: Vec<String>,
}

impl Schedule {
    /// A schedule with no columns yet.
    pub fn new(title: &str) -> Self {
        Self::of_columns(Group::new(title), Vec::new())
    }

    /// Shows columns that exist already.
    pub(crate) fn of_columns(group: Arc<Group>, columns: Vec<Column>) -> Self {
        Self(Arc::new(Data { group, row_names: None, columns, notes: Vec::new() }))
    }

    /// Adds a column on the right. The first column is the one by which rows are found and charts
    /// are drawn. A column that is shorter than the others is left blank below.
    pub fn column(self, name: &str, cells: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        self.column_as(name, Format::General, cells)
    }

    /// Adds a column that is shown in the given format.
    pub fn column_as(
        self,
        name: &str,
        format: Format,
        cells: impl IntoIterator<Item = impl Into<Quantity>>,
    ) -> Self {
        self.with(Heading::new(name).format(format), cells.into_iter().map(Into::into).collect())
    }

    pub(crate) fn with(mut self, heading: Heading, cells: Vec<Quantity>) -> Self {
        let data = Arc::make_mut(&mut self.0);
        data.columns.push(Column::new(&data.group, heading, data.columns.first(), cells));
        self
    }

    /// Names the rows, in a column of text on the left.
    pub fn rows_named(
        mut self,
        header: &str,
        names: impl IntoIterator<Item = impl ToString>,
    ) -> Self {
        let names = names.into_iter().map(|name| name.to_string()).collect();
        Arc::make_mut(&mut self.0).row_names = Some((header.to_owned(), names));
        self
    }

    /// Adds a remark that is shown under the schedule.
    pub fn note(mut self, note: &str) -> Self {
        Arc::make_mut(&mut self.0).notes.push(note.to_owned());
        self
    }

    /// The title.
    pub fn title(&self) -> &str {
        &self.0.group.title
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.columns().iter().map(Column::len).max().unwrap_or(0)
    }

    /// The cells of the named column, from the top.
    ///
    /// # Errors
    ///
    /// If there is no such column.
    pub fn cells(&self, name: &str) -> Result<Vec<Quantity>> {
        let column = &self.columns()[self.position(name)?];
        Ok((0..column.len()).map(|row| column.cell(row)).collect())
    }

    /// The cell of the named column in the row whose first column holds `key`.
    ///
    /// # Errors
    ///
    /// If there is no such column or row, or the cell is blank.
    pub fn get(&self, name: &str, key: impl Into<Quantity>) -> Result<Quantity> {
        let (column, keys, key) =
            (&self.columns()[self.position(name)?], &self.columns()[0], key.into());
        let row = keys.values().iter().position(|value| (value - key.value()).abs() < 1e-9);
        match row.filter(|row| !column.is_blank(*row)) {
            Some(row) => Ok(column.cell(row).shaped_by(&key)),
            None => Err(Error::invalid(format!(
                "`{}` has no `{name}` where `{}` is {}",
                self.title(),
                keys.heading().name,
                key.value()
            ))),
        }
    }

    /// The sum of the named column.
    ///
    /// # Errors
    ///
    /// If there is no such column.
    pub fn total(&self, name: &str) -> Result<Quantity> {
        Ok(self.total_of(self.position(name)?))
    }

    pub(crate) fn total_of(&self, position: usize) -> Quantity {
        let column = &self.columns()[position];
        let entries = (0..column.len()).filter(|row| !column.is_blank(*row));
        let sum = entries.fold(0.0, |sum, row| sum + column.values()[row]);
        if column.len() == 0 {
            0.into()
        } else {
            Quantity::from_expr(sum, Expr::Total(self.clone(), position))
        }
    }

    pub(crate) fn position(&self, name: &str) -> Result<usize> {
        let names = || self.columns().iter().map(|column| column.heading().name.as_str());
        names()
            .position(|known| known == name)
            .ok_or_else(|| Error::unknown("column", name, names()))
    }

    pub(crate) fn columns(&self) -> &[Column] {
        &self.0.columns
    }

    pub(crate) fn row_names(&self) -> Option<&(String, Vec<String>)> {
        self.0.row_names.as_ref()
    }

    /// The remarks added to the schedule, and those that its cells carry.
    pub fn notes(&self) -> Vec<String> {
        self.notes_by(&mut NoteFinder::default())
    }

    pub(crate) fn notes_by<'a>(&'a self, finder: &mut NoteFinder<'a>) -> Vec<String> {
        let cells = self.columns().iter().flat_map(Column::cells);
        let mut notes = self.0.notes.clone();
        add_notes(&mut notes, &finder.notes_of(cells));
        notes
    }
}

/// A schedule's values without their working.
#[derive(Serialize, Deserialize)]
struct Stored {
    title: String,
    row_names: Option<(String, Vec<String>)>,
    columns: Vec<StoredColumn>,
    notes: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct StoredColumn {
    name: String,
    format: Format,
    values: Vec<Option<f64>>,
}

impl From<Schedule> for Stored {
    fn from(schedule: Schedule) -> Self {
        let store = |column: &Column| {
            let values =
                (0..column.len()).map(|row| (!column.is_blank(row)).then(|| column.values()[row]));
            StoredColumn {
                name: column.heading().name.clone(),
                format: column.heading().format,
                values: values.collect(),
            }
        };
        Self {
            title: schedule.title().to_owned(),
            row_names: schedule.row_names().cloned(),
            columns: schedule.columns().iter().map(store).collect(),
            notes: schedule.notes(),
        }
    }
}

impl From<Stored> for Schedule {
    fn from(Stored { title, row_names, columns, notes }: Stored) -> Self {
        let empty = Self(Arc::new(Data {
            group: Group::new(title),
            row_names,
            columns: Vec::new(),
            notes,
        }));
        columns.into_iter().fold(empty, |schedule, StoredColumn { name, format, values }| {
            schedule.column_as(
                &name,
                format,
                values.into_iter().map(|value| value.unwrap_or(f64::NAN)),
            )
        })
    }
}
