//! The one list of functions. It gives the calls, the help, the completion and the reference page.
//! It only wraps the library, and holds no mathematics.

mod arguments;
mod contracts;
mod general;
mod interest;
mod lifetimes;
mod lives;
mod policies;
mod portfolios;
mod risk;
mod states;

pub(super) use arguments::Arguments;

use super::Value;
use super::evaluate::{Outcome, Scope};
use super::parser::Call;
use crate::error::{Error, Result};
use std::sync::LazyLock;

type Area = (&'static str, fn() -> Vec<Function>);

pub(super) const AREAS: [Area; 13] = [
    ("Mathematics and lists", general::mathematics),
    ("Working, what-ifs and output", general::tools),
    ("Interest", interest::functions),
    ("Mortality", lifetimes::mortality),
    ("Lifetimes", lifetimes::functions),
    ("Insurances and annuities", contracts::functions),
    ("Premiums, reserves and expenses", policies::functions),
    ("Profit testing", policies::profit),
    ("Several causes and several lives", lives::functions),
    ("Markov models", states::functions),
    ("Aggregate claims", risk::claims),
    ("Estimation", risk::estimation),
    ("Portfolios", portfolios::functions),
];

/// The arguments that mean the same wherever they stand.
pub(super) const SHARED: [(&str, &str); 14] = [
    (
        "x",
        "An age; on a select table, that at selection. Or a lifetime from `life`, `joint`, `last_survivor` or `at_least`",
    ),
    ("term", "Years of cover, from the end of the deferral; for life if left out"),
    ("defer", "Years until the cover starts"),
    (
        "m",
        "Payments a year, or `continuous`. An insurance pays at the end of the m-th part of the year of death",
    ),
    ("since", "Years since selection"),
    ("moment", "The expected k-th power of the present value, in place of its mean"),
    ("pattern", "`\"increasing\"` or `\"decreasing\"`; or a list of amounts, one a year"),
    ("growth", "The yearly rate at which the amount grows"),
    ("steps", "How often a year the amount moves, or `continuous`"),
    ("guarantee", "Years for which an annuity is paid whether or not the life survives"),
    ("cause", "The one cause of leaving that counts"),
    (
        "method",
        "`\"alpha_beta\"`, `\"woolhouse2\"`, `\"woolhouse3\"` or `\"claims_acceleration\"`; exact if left out",
    ),
    (
        "basis",
        "A basis from `basis(…)`; by default the cell `basis`, made from the cells `table`, `interest` and `fractional_ages`",
    ),
    ("table", "With `interest`, replaces that part of the basis for one call"),
];

/// The cells that the examples read.
pub(super) const EXAMPLE_CELLS: &str = r#"x = 40
premium = 1000 * endowment(x, 20) / annuity_due(x, term=20)
costs = expenses(initial_per_sum=3%, renewal_per_premium=5%)
sold = policy(x, "endowment", 1000, term=20, expenses=costs)
test = profit_test(sold, interest=6%, lapses=[10%, 5%])
staff = decrements(death=gompertz(0.0001, 1.08), withdrawal=constant_force(0.05))
couple = lives(his=65, hers=62)
illness = markov_model([["well", "ill", 0.02], ["ill", "well", 0.1], ["well", "dead", 0.01], ["ill", "dead", 0.05]])
well = start(illness, "well", 50)
cover = state_policy(well, while_in(contract("annuity_due", 10), "ill"), while_in(contract("annuity_due", 10), "well"))
book = compound_poisson(claims([1, 2, 3], [0.3, 0.3, 0.25]))
seen = experience(40, [1150, 900, 1200, 1400, 1300], [6, 5, 12, 9, 13])
outlook = projection(policies("portfolio.xlsx"), lapses=5%)"#;

/// Groups of arguments that a signature takes in by name. They can be given only by name.
const GROUPS: [(&str, &str); 2] =
    [("@life", "since?, basis=, table?, interest?"), ("@amounts", "pattern?, growth?, steps?")];

pub(super) struct Function {
    pub(super) name: &'static str,
    pub(super) area: &'static str,
    pub(super) summary: &'static str,
    pub(super) example: &'static str,
    pub(super) parameters: Vec<Parameter>,
    /// How many of the parameters can be given without their names.
    pub(super) positional: usize,
    /// Whether it takes any number of further values, or of values under names of the user's.
    pub(super) takes_more: bool,
    pub(super) takes_names: bool,
    /// Whether `a=b` among its arguments is a comparison, as in Excel's `IF`.
    pub(super) compares: bool,
    /// Whether it does something, and so must not run again when other cells change.
    pub(super) is_action: bool,
    pub(super) body: Body,
}

pub(super) struct Parameter {
    pub(super) name: &'static str,
    pub(super) is_required: bool,
    pub(super) is_from_cell: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Body {
    Values(fn(&Arguments) -> Result<Value>),
    /// It decides for itself which arguments to evaluate, and with what in the cells.
    Formulas(fn(&Scope, &Call) -> Outcome),
}

impl Function {
    /// `signature` is as `name(a, b?, c=, ...)`: required, optional, from the cell of that name, and any more.
    fn new(
        signature: &'static str,
        summary: &'static str,
        example: &'static str,
        body: Body,
    ) -> Self {
        let (name, list) =
            signature.trim_end_matches(')').split_once('(').unwrap_or((signature, ""));
        let written: Vec<&str> = list.split(", ").filter(|word| !word.is_empty()).collect();
        let expanded = written.iter().flat_map(|word| {
            GROUPS
                .iter()
                .find(|(group, _)| group == word)
                .map_or(*word, |(_, words)| words)
                .split(", ")
        });
        let parameter = |word: &'static str| Parameter {
            name: word.trim_end_matches(['?', '=']),
            is_required: !word.ends_with(['?', '=']),
            is_from_cell: word.ends_with('='),
        };
        Self {
            name,
            area: "",
            summary,
            example,
            parameters: expanded.filter(|word| !word.contains("...")).map(parameter).collect(),
            positional: written
                .iter()
                .take_while(|word| !word.starts_with('@') && !word.contains("..."))
                .count(),
            takes_more: written.contains(&"..."),
            takes_names: written.contains(&"name=..."),
            compares: ["if", "and", "or", "not"].contains(&name),
            is_action: name == "save",
            body,
        }
    }

    pub(super) fn signature(&self) -> String {
        let mark = |parameter: &Parameter| {
            if parameter.is_from_cell {
                "="
            } else if parameter.is_required {
                ""
            } else {
                "?"
            }
        };
        let mut words: Vec<String> = self
            .parameters
            .iter()
            .map(|parameter| format!("{}{}", parameter.name, mark(parameter)))
            .collect();
        let more = self.takes_more.then_some("…").or(self.takes_names.then_some("name=…"));
        words.splice(self.positional..self.positional, more.map(str::to_owned));
        format!("{}({})", self.name, words.join(", "))
    }
}

/// Lists functions, each as its signature, what it gives, an example, and its body.
macro_rules! functions {
    ($($signature:literal, $summary:literal, $example:literal, |$arguments:pat_param| $body:expr;)*) => {
        vec![$($crate::cells::registry::Function::new($signature, $summary, $example, $crate::cells::registry::Body::Values(
            |$arguments| $crate::cells::value::IntoValue::into_value($body),
        ))),*]
    };
}
use functions;

pub(super) fn all() -> &'static [Function] {
    static ALL: LazyLock<Vec<Function>> = LazyLock::new(|| {
        AREAS
            .iter()
            .flat_map(|(area, list)| {
                list().into_iter().map(|function| Function { area, ..function })
            })
            .collect()
    });
    &ALL
}

pub(super) fn find(name: &str) -> Result<&'static Function> {
    let found = all().iter().find(|function| function.name.eq_ignore_ascii_case(name));
    found
        .ok_or_else(|| Error::unknown("function", name, all().iter().map(|function| function.name)))
}

#[cfg(test)]
mod tests {
    use crate::cells::{Files, Sheet};

    #[test]
    fn names_are_distinct_and_every_example_works() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(
            folder.path().join("records.csv"),
            "entry_age,exit_age,cause\n60,62.5,death\n60,63,\n",
        )
        .unwrap();
        crate::calc::save_sample(folder.path().join("portfolio.xlsx")).unwrap();
        let mut sheet = Sheet::new(Files::reading_and_writing(folder.path()));
        sheet.enter_all(crate::cells::statements(super::EXAMPLE_CELLS));
        let mut faults = Vec::new();
        for function in super::all() {
            assert!(
                std::ptr::eq(super::find(function.name).unwrap(), function),
                "{} is listed twice",
                function.name
            );
            assert!(function.example.contains(&format!("{}(", function.name)), "{}", function.name);
            let cell = sheet.enter(function.example).cell;
            faults.extend(
                sheet
                    .value(cell)
                    .map(|value| value.to_string())
                    .err()
                    .map(|error| format!("{}: {error}", function.example)),
            );
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }
}
