//! How the library's own results enter a book.

use super::Book;
use super::sealed::AddTo;
use crate::survival::LifeTable;
use crate::valuation::{CommutationColumns, PricedPolicy};

impl AddTo for LifeTable {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.schedule())
    }
}

impl AddTo for CommutationColumns {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.schedule())
    }
}

impl AddTo for PricedPolicy {
    fn add_to(&self, book: Book) -> Book {
        let reserves = self.reserves();
        let chart = reserves.clone().map(|reserves| reserves.chart());
        book.with(&[self.single_premium(), self.net_premium()]).with(&chart).with(&reserves)
    }
}
