//! A sum with a row for each payment. Its schedule is built only when it is shown or exported.

use super::node::Expr;
use super::{Format, Quantity};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

/// The most rows of such schedules in one workbook. Each row takes about 10 KiB to lay out.
const MOST_ROWS_LAID_OUT: usize = 40_000;

/// What is known of a long sum without building it.
pub(crate) struct LongSum {
    /// Between them, these depend on all that the sum depends on.
    pub(super) sources: Vec<Quantity>,
    rows: usize,
    /// Whether it is to read as a figure, and have no schedule.
    is_left_out: AtomicBool,
}

impl Quantity {
    /// A value whose schedule, of about so many rows, `build` makes when it is first wanted.
    pub(crate) fn long_sum(
        value: f64,
        rows: usize,
        sources: Vec<Quantity>,
        build: impl FnOnce() -> Option<Quantity> + Send + 'static,
    ) -> Self {
        let sum = Arc::new(LongSum { sources, rows, is_left_out: AtomicBool::new(false) });
        let outline = sum.clone();
        let tree = move || {
            let schedule = if sum.is_left_out.load(Ordering::Relaxed) { None } else { build() };
            let how = "a sum over more payments than a workbook lays out";
            schedule.unwrap_or_else(|| Quantity::figure(value, how, sum.sources.clone()))
        };
        Self::from_expr(value, Expr::Deferred(LazyLock::new(Box::new(tree)), Some(outline)))
    }

    pub(super) fn as_long_sum(&self) -> Option<&LongSum> {
        match self.expr()? {
            Expr::Deferred(_, sum) => sum.as_deref(),
            _ => None,
        }
    }

    /// Builds the long sums under `roots` as far as [`MOST_ROWS_LAID_OUT`] allows, and makes figures
    /// of the rest. Gives a note if there are any such.
    pub(crate) fn limit_long_sums<'a>(
        roots: impl IntoIterator<Item = &'a Quantity>,
    ) -> Option<String> {
        let (mut rows_left, mut left_out) = (MOST_ROWS_LAID_OUT, 0);
        Quantity::walk(roots, |quantity| {
            let Some(sum) = quantity.as_long_sum() else { return true };
            if sum.rows > rows_left || sum.is_left_out.load(Ordering::Relaxed) {
                sum.is_left_out.store(true, Ordering::Relaxed);
                left_out += 1;
            } else {
                rows_left -= sum.rows;
            }
            true
        });
        (left_out > 0).then(|| {
            format!(
                "A workbook lays out at most {} rows of payments, so {left_out} of the sums behind \
                 the cells are written as values. After changing their inputs, make the workbook \
                 again.",
                Format::General.show(MOST_ROWS_LAID_OUT as f64)
            )
        })
    }
}
