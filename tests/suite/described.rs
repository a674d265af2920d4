//! What contracts, policies and expenses say of themselves.

use lifesheet::cells::{Files, Sheet};
use lifesheet::prelude::*;

#[track_caller]
fn says(shown: impl ToString, lines: &[&str]) {
    let text = shown.to_string();
    assert_eq!(text.lines().filter(|line| !line.is_empty()).collect::<Vec<_>>(), lines);
}

#[test]
fn a_contract_says_what_it_pays() {
    says(
        insurance().term(20).at_death() * 500
            + annuity_due().defer(20).monthly().guaranteed(5).growing(0.02) * 12,
        &[
            "Pays 500 at the moment of death within 20 years.",
            "Pays 12 a year, monthly in advance, for life, after a deferral of 20 years, and in any case for the \
             first 5 years; the amount grows at 2% a year, moving yearly.",
        ],
    );
    assert!(insurance().term(-1).to_string().contains("the term is -1"));
}

#[test]
fn a_policy_adds_its_premiums_and_expenses() {
    let costs = Expenses::new().initial(Per::Policy, 200).initial(Per::Premium, 0.5).per_claim(100);
    says(
        Policy::new(endowment(20) * 900).premium_term(10).refund_premiums(5).expenses(costs),
        &[
            "Pays 900 at the end of the year of death within 20 years, or else at their end.",
            "Returns the premiums on death within 5 years, without interest.",
            "Each 1 of yearly premium is paid as 1 a year, in advance, while alive for up to 10 years.",
            "Initial expenses: 200 a policy, 50% of the premium.",
            "Each claim costs 100.",
        ],
    );
    says(Expenses::new(), &["No expenses."]);
}

#[test]
fn cells_show_the_same_words() -> Result<()> {
    let mut sheet = Sheet::new(Files::none());
    sheet.enter_all([
        r#"gift = 3 * contract("pure_endowment", 1)"#,
        "costs = expenses(renewal_per_sum=1%)",
    ]);
    says(sheet.get("gift")?, &["Pays 3 on survival for 1 year."]);
    says(sheet.get("costs")?, &["Renewal expenses: 1% of the sum assured."]);
    Ok(())
}
