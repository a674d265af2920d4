//! How service tables, policies on several lives and pensions enter a book.

use super::Book;
use super::sealed::AddTo;
use crate::survival::Decrements;
use crate::valuation::{LivesPolicy, PensionValuation};

impl AddTo for Decrements {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.schedule())
    }
}

impl AddTo for LivesPolicy {
    fn add_to(&self, book: Book) -> Book {
        let reserves = self.reserves();
        let chart =
            reserves.clone().map(|reserves| reserves.chart().axes("years since issue", "reserve"));
        book.with(&self.single_premium()).with(&self.net_premium()).with(&chart).with(&reserves)
    }
}

impl AddTo for PensionValuation {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.benefits())
    }
}
