//! Columns of a schedule that are computed from its other columns, as formulas are filled down a
//! sheet.

use super::node::Expr;
use super::{Column, Format, Quantity, Real, Schedule, function};
use crate::error::{Result, ensure};

impl Schedule {
    /// Adds a column whose cell in each row is a formula in that row's cells of the columns `from`.
    ///
    /// ```
    /// use lifesheet::prelude::*;
    ///
    /// let v = given("v", 0.9);
    /// let flows = Schedule::new("Cash flows")
    ///     .column("t", 0..3)
    ///     .computed("discount", ["t"], |[t]| Ok(v.pow(t)))?
    ///     .backward("value", 0, [], |[], later| Ok(1 + &v * later))?;
    /// assert!((flows.total("discount")?.value() - flows.get("value", 0)?.value()).abs() < 1e-15);
    /// # Ok::<(), lifesheet::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a name in `from` is not that of a column, or `cell` fails.
    pub fn computed<const N: usize>(
        self,
        name: &str,
        from: [&str; N],
        cell: impl FnMut([Quantity; N]) -> Result<Quantity>,
    ) -> Result<Self> {
        self.computed_as(name, Format::General, from, cell)
    }

    /// Adds a computed column that is shown in the given format.
    ///
    /// # Errors
    ///
    /// If a name in `from` is not that of a column, or `cell` fails.
    pub fn computed_as<const N: usize>(
        self,
        name: &str,
        format: Format,
        from: [&str; N],
        cell: impl FnMut([Quantity; N]) -> Result<Quantity>,
    ) -> Result<Self> {
        let cells: Result<Vec<Quantity>> = self.rows_of(from)?.into_iter().map(cell).collect();
        Ok(self.column_as(name, format, cells?))
    }

    /// Adds a column by a recursion from the top. `cell` is also given the cell above, which for
    /// the first row is `before`.
    ///
    /// # Errors
    ///
    /// If a name in `from` is not that of a column, or `cell` fails.
    pub fn forward<const N: usize>(
        self,
        name: &str,
        before: impl Into<Quantity>,
        from: [&str; N],
        cell: impl FnMut([Quantity; N], &Quantity) -> Result<Quantity>,
    ) -> Result<Self> {
        let cells = recursion(before.into(), self.rows_of(from)?.into_iter(), cell)?;
        Ok(self.column(name, cells))
    }

    /// Adds a column by a recursion from the bottom. `cell` is also given the cell below, which for
    /// the last row is `after`.
    ///
    /// # Errors
    ///
    /// If a name in `from` is not that of a column, or `cell` fails.
    pub fn backward<const N: usize>(
        self,
        name: &str,
        after: impl Into<Quantity>,
        from: [&str; N],
        cell: impl FnMut([Quantity; N], &Quantity) -> Result<Quantity>,
    ) -> Result<Self> {
        let cells = recursion(after.into(), self.rows_of(from)?.into_iter().rev(), cell)?;
        Ok(self.column(name, cells.into_iter().rev()))
    }

    /// The sum over all rows of a formula in the columns `from`. In a workbook it is one
    /// `SUMPRODUCT`, so a grid of such sums needs no columns of its own.
    ///
    /// The formula may only use arithmetic: its arguments stand for whole columns, not for numbers.
    /// In place of `min`, `max` or `choose`, multiply by a comparison such as `is_below`.
    ///
    /// # Errors
    ///
    /// If the schedule has no rows; if `from` is empty, or names a column that is missing or has a
    /// blank; if the formula uses `min`, `max` or `choose` on a column; or if the sum is not
    /// finite.
    pub fn sum_over<const N: usize>(
        &self,
        from: [&str; N],
        term: impl Fn([Quantity; N]) -> Quantity,
    ) -> Result<Quantity> {
        let columns = self.columns_named(from)?;
        let is_full = |column: &&Column| (0..self.rows()).all(|row| !column.is_blank(row));
        ensure!(
            N > 0 && self.rows() > 0 && columns.iter().all(is_full),
            "a sum over `{}` needs columns with an entry in every row",
            self.title()
        );
        let sum = <Quantity as Real>::sum_over(columns, term);
        let mut is_arithmetic = true;
        Quantity::walk(sum.operands(), |part| {
            let picks = match part.expr() {
                Some(Expr::Choose(_)) => true,
                Some(Expr::Call(called, _)) => {
                    [function::MIN.spreadsheet, function::MAX.spreadsheet]
                        .contains(&called.spreadsheet)
                }
                _ => false,
            };
            is_arithmetic &= !(picks && part.varies_by_row());
            part.varies_by_row()
        });
        ensure!(
            is_arithmetic,
            "a sum over rows cannot hold `min`, `max` or `choose`; multiply by a comparison"
        );
        sum.finite()
    }

    fn columns_named<const N: usize>(&self, names: [&str; N]) -> Result<[&Column; N]> {
        let positions: Vec<usize> =
            names.iter().map(|name| self.position(name)).collect::<Result<_>>()?;
        Ok(std::array::from_fn(|index| &self.columns()[positions[index]]))
    }

    /// The cells of those columns, down to the first row in which one of them is blank.
    fn rows_of<const N: usize>(&self, names: [&str; N]) -> Result<Vec<[Quantity; N]>> {
        let columns = self.columns_named(names)?;
        let rows =
            (0..self.rows()).take_while(|row| columns.iter().all(|column| !column.is_blank(*row)));
        Ok(rows.map(|row| columns.map(|column| column.cell(row))).collect())
    }
}

fn recursion<Row>(
    start: Quantity,
    rows: impl Iterator<Item = Row>,
    mut cell: impl FnMut(Row, &Quantity) -> Result<Quantity>,
) -> Result<Vec<Quantity>> {
    let mut cells: Vec<Quantity> = Vec::new();
    for row in rows {
        cells.push(cell(row, cells.last().unwrap_or(&start))?);
    }
    Ok(cells)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recursions_run_from_either_end_and_sums_refuse_what_a_spreadsheet_would_misread()
    -> Result<()> {
        let table = Schedule::new("")
            .column("k", 1..=3)
            .forward("down", 1, ["k"], |[k], above| Ok(above * 10 + k))?
            .backward("up", 0, ["k"], |[k], below| Ok(below * 10 + k))?;
        assert_eq!(table.columns()[1].values(), [11.0, 112.0, 1123.0]);
        assert_eq!(table.columns()[2].values(), [321.0, 32.0, 3.0]);
        assert_eq!(table.sum_over(["k", "up"], |[k, up]| k * up)?.value(), 394.0);
        assert!(table.sum_over(["k"], |[k]| 2 * k.min(2)).is_err());
        Ok(())
    }
}
