//! The page of the manual that lists the functions.

use super::help::SHARED_ARGUMENTS;
use super::registry::library;

const INTRODUCTION: &str = "The functions of [formula cells](cells.md). Their names may be in any \
    letter case. An argument with `?` is optional, and one with `=` comes from the cell of that \
    name unless it is given. `lifesheet generate` writes this page from the registry, and a test \
    runs every example.";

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
outlook = projection(policies("portfolio.xlsx"), lapses=5%)
mu(age) := 0.0001 * 1.1^age"#;

/// The reference page of the functions, in Markdown.
#[doc(hidden)]
pub fn reference() -> String {
    let mut page = format!("# Functions\n\n{INTRODUCTION}\n\n## Shared arguments\n\n");
    page += "| Argument | Meaning |\n|---|---|\n";
    for (name, meaning) in SHARED_ARGUMENTS {
        page += &format!("| `{name}` | {meaning} |\n");
    }
    page += &format!("\n## The cells that the examples read\n\n```formula\n{EXAMPLE_CELLS}\n```\n");
    for area in library().signatures().chunk_by(|one, next| one.area == next.area) {
        page +=
            &format!("\n## {}\n\n| Function | Gives | Example |\n|---|---|---|\n", area[0].area);
        for function in area {
            page += &format!("| `{function}` | {} | `{}` |\n", function.summary, function.example);
        }
    }
    page
}
