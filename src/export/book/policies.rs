//! How policies, their reserves and their profit tests enter a book.

use super::Book;
use super::sealed::AddTo;
use crate::error::Result;
use crate::quantity::Schedule;
use crate::valuation::{
    Account, ExtendedTerm, LinkedPolicy, Parts, PricedPolicy, ProfitTest, Valuation,
};

fn with_reserves(book: Book, reserves: Result<Schedule>) -> Book {
    let chart =
        reserves.clone().map(|reserves| reserves.chart().axes("years since issue", "reserve"));
    book.with(&chart).with(&reserves)
}

impl AddTo for PricedPolicy {
    fn add_to(&self, book: Book) -> Book {
        let book = self.premiums().iter().fold(book, Book::with);
        with_reserves(book, self.reserves())
    }
}

impl AddTo for Valuation {
    fn add_to(&self, book: Book) -> Book {
        with_reserves(book.with(&self.premium()), self.reserves())
    }
}

impl AddTo for LinkedPolicy {
    fn add_to(&self, book: Book) -> Book {
        with_reserves(book.with(&self.premium()), self.reserves())
    }
}

impl AddTo for Parts {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.schedule())
    }
}

impl AddTo for ExtendedTerm {
    fn add_to(&self, book: Book) -> Book {
        book.with(&self.years).with(&self.pure_endowment)
    }
}

impl AddTo for ProfitTest {
    fn add_to(&self, book: Book) -> Book {
        let schedule = self.schedule();
        let chart =
            schedule.chart_of(&["signature"]).map(|chart| chart.bars().titled("Profit signature"));
        book.with(&chart).with(&schedule)
    }
}

impl AddTo for Account {
    fn add_to(&self, book: Book) -> Book {
        let schedule = self.schedule();
        book.with(&schedule.chart_of(&["account_value", "death_benefit"])).with(&schedule)
    }
}
