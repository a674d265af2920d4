//! The one list of functions. It gives the calls, the help, the completion and the reference page.

use super::{
    contracts, estimation, general, interest, lifetimes, lives, output, policies, portfolios, risk,
    states, what_ifs,
};
use crate::cells::eval::{Library, LibraryBuilder};
use std::sync::LazyLock;

type Functions = fn(&mut LibraryBuilder);

const AREAS: [(&str, &[Functions]); 13] = [
    ("Mathematics and lists", &[general::mathematics]),
    ("Working, what-ifs and output", &[what_ifs::functions, output::functions]),
    ("Interest", &[interest::functions]),
    ("Mortality", &[lifetimes::mortality]),
    ("Lifetimes", &[lifetimes::functions]),
    ("Insurances and annuities", &[contracts::functions]),
    ("Premiums, reserves and expenses", &[policies::functions]),
    ("Profit testing", &[policies::profit]),
    ("Several causes and several lives", &[lives::functions]),
    ("Markov models", &[states::functions]),
    ("Aggregate claims", &[risk::claims]),
    ("Estimation", &[estimation::functions]),
    ("Portfolios", &[portfolios::functions]),
];

pub(crate) fn library() -> &'static Library {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
        let mut library = LibraryBuilder::default();
        for (area, parts) in AREAS {
            library.start_area(area);
            parts.iter().for_each(|add_functions| add_functions(&mut library));
        }
        library.finish(|call| call.basis())
    });
    &LIBRARY
}
