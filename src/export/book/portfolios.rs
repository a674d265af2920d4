//! How valued and projected portfolios enter a book.

use super::Book;
use super::sealed::AddTo;
use crate::portfolio::{Projected, Valued};

impl AddTo for Projected {
    fn add_to(&self, book: Book) -> Book {
        let book = book.with(&self.present_values()).with(&self.chart());
        if self.is_monthly() { book.with(&self.cash_flows()) } else { book }
    }
}

impl AddTo for Valued {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.by_plan())
    }
}
