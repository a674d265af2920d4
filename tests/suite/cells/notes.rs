//! What is given is used, refused or noted, and a note follows its value.

use super::workbook::desk_with;
use super::{assert_refused, number, outcome, run_eval, sheet};
use crate::libreoffice::Cells;

/// The notes of the last statement.
fn notes(statements: &[&str]) -> String {
    let mut sheet = sheet(&[]);
    let cells = sheet.enter_all(statements);
    let last = *cells.last().unwrap();
    sheet.value(last).unwrap();
    sheet.notes(last).join("\n")
}

#[track_caller]
fn assert_noted(statements: &[&str], words: &str) {
    let notes = notes(statements);
    assert!(notes.contains(words), "`{words}` is not in: {notes}");
}

/// Its standard output and its standard error.
fn eval(arguments: &[&str]) -> (String, String) {
    let (status, out, err) = run_eval(arguments);
    assert_eq!(status, 0, "{err}");
    (out, err)
}

#[test]
fn lives_that_are_made_from_ages_follow_the_table_of_the_call() {
    let pairs = [
        ("annuity_due(joint(60, 60), GIVEN)", "annuity_due(joint(60, 60))"),
        ("insurance(last_survivor(couple), GIVEN)", "insurance(last_survivor(couple))"),
        ("p(life(60, since=2), 10.5, GIVEN)", "p(62, 10.5)"),
        (
            "annuity_due(at_least(2, 60, 65, 70), m=12, GIVEN)",
            "annuity_due(at_least(2, 60, 65, 70), m=12)",
        ),
    ];
    let couple = "couple = lives(his=65, hers=62, common_shock=0.01)";
    for (call, plain) in pairs {
        let expected =
            number(&sheet(&["table = \"gerber\"", couple, &format!("a = {plain}")]), "a");
        for given in ["table=\"gerber\"", "basis=basis(\"gerber\", 5%)"] {
            let found =
                number(&sheet(&[couple, &format!("a = {}", call.replace("GIVEN", given))]), "a");
            assert!((found - expected).abs() < 1e-12, "{call} with {given}");
        }
    }
}

#[test]
fn an_argument_of_a_users_function_reaches_lives_in_other_cells() {
    let sheet = sheet(&[
        "couple = joint(60, 60)",
        "f(table) := annuity_due(couple)",
        "gap = f(\"gerber\") - annuity_due(joint(60, 60, basis=basis(\"gerber\", 5%)))",
    ]);
    assert!(number(&sheet, "gap").abs() < 1e-12);
}

#[test]
fn lives_with_tables_of_their_own_keep_them() {
    let mixed = "joint(60, life(62, table=\"gerber\"))";
    assert_refused(&format!("annuity_due({mixed}, table=\"sssm\")"), "mortality of its own");
    assert_refused("p(life(40, service_table()), table=\"gerber\")", "mortality of its own");
    let with_basis = format!("annuity_due({mixed}, basis=basis(\"sssm\", 3%))");
    assert_eq!(
        outcome(&with_basis).unwrap(),
        outcome(&format!("annuity_due({mixed}, interest=3%)")).unwrap()
    );
    assert_noted(&[&with_basis], "does not use the table of `basis`");
    assert_eq!(notes(&["p(life(60, table=\"gerber\"), table=\"gerber\")"]), "");
}

#[test]
fn lives_keep_no_interest_and_a_value_at_another_rate_says_so() {
    let low = "low = basis(\"gerber\", 3%)";
    for formula in [
        "annuity_due(life(40, basis=low))",
        "insurance(life(40, interest=3%))",
        "annuity_due(joint(40, 50, basis=low))",
        "net_premium(policy(last_survivor(life(40, basis=low), 50), \"whole_life\"))",
        "reversionary(lives(a=40, b=50, basis=low), contract(\"annuity_due\"), \"a\", \"b\")",
    ] {
        assert_noted(&[low, formula], "discounts at 5%");
        assert_noted(&[low, formula], "was made with 3%");
        assert!(!notes(&[low, "interest = 3%", formula]).contains("discounts"), "{formula}");
    }
    assert_eq!(notes(&[low, "annuity_due(life(40, basis=low), interest=4%)"]), "");
    assert_eq!(notes(&[low, "annuity_due(life(40, basis=low), basis=low)"]), "");
    assert_eq!(notes(&[low, "p(life(40, basis=low), 10)"]), "");
}

#[test]
fn an_argument_without_a_meaning_is_refused() {
    let well = "start(markov_model([[\"a\", \"b\", 0.1]]), \"a\")";
    assert_refused(
        &format!("p({well}, 5, table=\"gerber\")"),
        "`table` has no meaning when `x` is",
    );
    assert_refused("irr(profit_test(policy(40, \"term\", term=2)), times=[1, 2, 3])", "`times`");
    assert_refused("p(40, table=table(\"sult\", pick=\"female\"))", "`pick` has no meaning");
    assert_refused("p(joint(lives(his=60, interest=4%)))", "the name of a life");
}

#[test]
fn an_argument_that_cannot_matter_keeps_the_value_and_gets_a_note() {
    assert_eq!(outcome("p(40, 10, interest=3%)").unwrap(), outcome("p(40, 10)").unwrap());
    assert_noted(&["p(40, 10, interest=3%)"], "`interest` has no effect on `p`");
    assert_noted(&["insurance(40, m=12, method=\"woolhouse2\")"], "the value is exact");
    assert_eq!(notes(&["annuity_due(40, m=12, method=\"woolhouse2\")"]), "");
    assert_eq!(notes(&["f(interest) := p(40) * v()", "f(3%)"]), "");
}

#[test]
fn a_profit_test_on_another_table_keeps_the_assumption_between_ages() {
    let sheet = sheet(&[
        "fractional_ages = \"balducci\"",
        "sold = policy(80.5, \"term\", 1000, term=10)",
        "gap = npv(profit_test(sold, table=\"sult\")) - npv(profit_test(sold))",
    ]);
    assert!(number(&sheet, "gap").abs() < 1e-10);
}

#[test]
fn a_profit_test_on_a_table_uses_the_assumption_for_which_the_policys_law_had_no_use() {
    let sheet = sheet(&[
        "fractional_ages = \"balducci\"",
        "sold = policy(80.5, \"pure_endowment\", 1000, term=1, table=constant_force(0.1))",
        "profit = npv(profit_test(sold, table=\"sult\"), interest=0)",
        "by_hand = 1000 * (exp(-0.1) - p(80.5))",
    ]);
    assert!((number(&sheet, "profit") - number(&sheet, "by_hand")).abs() < 1e-9);
}

#[test]
fn a_law_says_that_it_has_no_use_for_an_assumption_between_ages() {
    let law = "table = gompertz(0.0003, 1.07)";
    assert_noted(&[law, "fractional_ages = \"uniform\"", "p(60, 0.5)"], "`table_of`");
    assert_noted(&["fractional_ages = \"balducci\"", "p(60, 0.5, table=de_moivre(100))"], "a law");
    assert_eq!(notes(&[law, "p(60, 0.5)"]), "");
    assert_eq!(notes(&["p(60, 0.5, table=de_moivre(100))"]), "");

    let sheet = sheet(&[
        law,
        "fractional_ages = \"constant_force\"",
        "gap = p(60, 0.5, table=table_of(table)) - sqrt(p(60))",
    ]);
    assert!(number(&sheet, "gap").abs() < 1e-14);
    assert_refused("scale_rates(gompertz(0.0003, 1.07), 2)", "`table_of`");
}

#[test]
fn a_cell_that_looks_like_a_setting_and_is_not_read_names_the_setting() {
    for statement in ["i = 4%", "delta = 0.06", "Interest = 6%", "intrest = 6%", "d = 0.05"] {
        assert_noted(&[statement], "the cell `interest`, which is 5%");
        let price = number(&sheet(&[statement, "a = insurance(40)"]), "a");
        assert_eq!(price, outcome("insurance(40)").unwrap());
    }
    assert_noted(&["delta = 0.06"], "`interest = force_of_interest(delta)`");
    assert_noted(&["Table = \"gerber\""], "the cell `table`");
    assert_eq!(notes(&["interest = i", "i = 4%"]), "");
    assert_eq!(notes(&["i = irr([-100, 110])"]), "");
    assert_eq!(notes(&["table2 = \"gerber\""]), "");
    assert_noted(&["insurance(40) = 0.25"], "is a comparison");
}

#[test]
fn a_cell_that_looks_like_a_setting_and_serves_only_arithmetic_names_the_setting() {
    assert_noted(&["i * insurance(40)", "i = 4%"], "`i` does not set `interest`");
    assert_noted(&["mortality = \"gerber\""], "`table = mortality`");
    assert_eq!(notes(&["i * p(40)", "i = 4%"]), "");
    assert_eq!(notes(&["insurance(40, interest=2 * i) - insurance(40)", "i = 4%"]), "");
    assert_eq!(notes(&["i * insurance(40)", "interest = 3%", "i = 4%"]), "");
}

#[test]
fn a_built_in_function_without_its_brackets_is_named_as_one() {
    assert_refused("help(study)", "help(\"study\") says how to call it");
}

#[test]
fn the_net_reserve_of_a_policy_at_a_given_premium_names_the_gross_one() {
    let sold = "sold = policy(40, \"endowment\", 1000, term=20, expenses=expenses(per_claim=9))";
    assert_noted(&[sold, "reserve(charging(sold, 40), 5)"], "`gross_reserve`");
    assert_noted(&[sold, "thiele(charging(sold, 40), 5)"], "`gross_reserve`");
    assert_eq!(notes(&[sold, "reserve(sold, 5) + gross_reserve(charging(sold, 40), 5)"]), "");
}

#[test]
fn a_note_follows_its_value_through_cells_and_remembered_calls() {
    let function = "f(t) := p(40, t, interest=3%)";
    assert_noted(&["a = p(40, interest=3%)", "b = 2 * a", "b + 1"], "`interest`");
    assert_noted(&[function, "first = f(1)", "second = f(1)"], "`interest`");
    assert_noted(&["second = f(1)", function, "first = f(1)"], "`interest`");
    assert_eq!(notes(&[function, "first = f(1)", "p(40)"]), "");
}

#[test]
fn eval_prints_notes_and_its_json_holds_them() {
    let short = "table = rates(60, [0.1, 0.2])";
    for formula in
        ["annuity_due(60)", "annuity_due([60, 60.5])", "reserves(policy(60, \"whole_life\"))"]
    {
        let (out, _) = eval(&[short, "i = 4%", formula, "--json"]);
        let json: serde_json::Value = serde_json::from_str(&out).unwrap();
        let notes = json["notes"].to_string();
        assert!(notes.contains("`interest`") && notes.contains("62"), "{formula}: {notes}");
        let (out, err) = eval(&[short, formula]);
        assert!((out + &err).contains("62"), "{formula}");
    }
    assert!(eval(&["1 + 1", "--json"]).0.contains("\"notes\":[]"));
}

#[test]
fn a_flag_of_eval_that_no_formula_uses_is_named() {
    let (_, err) = eval(&["v(2)", "--table", "gerber"]);
    assert!(err.contains("--table has no effect"), "{err}");
    let (_, err) = eval(&["interest = 3%", "v(2)", "--interest", "4%"]);
    assert!(err.contains("--interest has no effect"), "{err}");
    let (_, err) = eval(&["annuity_due(40)", "--table", "gerber", "--interest", "4%"]);
    assert_eq!(err, "");
}

#[test]
fn a_flag_of_eval_that_every_call_replaces_or_has_no_use_for_is_named() {
    for (formula, flag, value) in [
        ("insurance(40, table=\"gerber\")", "--table", "sult"),
        ("insurance(40, interest=3%)", "--interest", "4%"),
        ("p(40, 10)", "--interest", "3%"),
        ("f(t) := p(joint(40, 50), t); f(2)", "--interest", "3%"),
    ] {
        let (_, err) = eval(&[formula, flag, value]);
        assert!(err.contains(&format!("{flag} has no effect")), "{formula}: {err}");
    }
    let (_, err) =
        eval(&["table = scale_rates(\"sult\", 1 + interest); p(40)", "--interest", "3%"]);
    assert_eq!(err, "");
}

#[test]
fn eval_names_only_the_defaults_that_a_formula_takes() {
    assert_eq!(eval(&["insurance(40, table=\"gerber\", interest=3%)"]).1, "");
    assert!(eval(&["p(40)"]).1.ends_with("otherwise, the table is sult\n"));
    assert!(
        eval(&["insurance(40, table=\"gerber\")"]).1.ends_with("otherwise, the interest is 5%\n")
    );
}

#[test]
fn in_a_workbook_a_note_stands_on_each_row_that_it_concerns_and_once_in_the_terminal() {
    let desk = desk_with(&[
        ("table", "rates(60, [0.1, 0.2])"),
        ("price", "annuity_due(60.5)"),
        ("twice", "2 * price"),
        ("apart", "v(2)"),
    ]);
    let run = desk.calc("in.xlsx -o out.xlsx").succeeds();
    let said = run.out + &run.err;
    assert_eq!(said.matches("B3 and B4: ").count(), 1, "{said}");
    let cells = Cells::read(&desk.path("out.xlsx"));
    let working = |cell: &str| cells.values[&("Cells".to_owned(), cell.to_owned())].to_string();
    assert!(working("E6").contains("62") && working("E7").contains("62"));
    assert!(!working("E8").contains("62"));
}
