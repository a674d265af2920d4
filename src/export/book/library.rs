//! How the library's own results enter a book.

use super::Book;
use super::sealed::AddTo;
use crate::survival::LifeTable;
use crate::valuation::CommutationColumns;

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
