//! How the results of Markov models enter a book.

use super::Book;
use super::sealed::AddTo;
use crate::survival::markov::EulerGrid;
use crate::valuation::StatePolicy;

impl AddTo for EulerGrid {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.schedule())
    }
}

impl AddTo for StatePolicy {
    fn add_to(&self, book: Book) -> Book {
        let reserves = self.reserves();
        let chart =
            reserves.clone().map(|reserves| reserves.chart().axes("years since issue", "reserve"));
        book.with(&self.premium()).with(&chart).with(&reserves)
    }
}
