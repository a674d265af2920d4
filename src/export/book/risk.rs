//! How claims and estimates enter a book.

use super::Book;
use super::sealed::AddTo;
use crate::estimation::{Graduation, MortalityRatio, Study};
use crate::risk::{Claims, Reinsured, Retention};

impl AddTo for Claims {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.mean()).with(&self.variance()).with(&self.schedule())
    }
}

impl AddTo for Reinsured {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.net_premium).with(&self.premium).with(&self.retained)
    }
}

impl AddTo for Retention {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.best).with(&self.comparison)
    }
}

impl AddTo for Study {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.schedule())
    }
}

impl AddTo for MortalityRatio {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.ratio)
    }
}

impl AddTo for Graduation {
    fn add_to(&self, book: Book) -> Book {
        self.parameters.iter().fold(book, Book::with).with(&self.chi_square).with(&self.residuals)
    }
}
