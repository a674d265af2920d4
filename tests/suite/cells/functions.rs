//! Functions that users write.

use super::workbook::desk_with;
use super::{number, run_eval, sheet};
use crate::libreoffice::{Cells, Package, recalculate};
use lifesheet::cells::{Files, Sheet};

const RESERVE: [(&str, &str); 8] = [
    ("x", "40"),
    ("n", "20"),
    ("S", "100000"),
    ("interest", "5%"),
    ("P", "S * endowment(x, n) / annuity_due(x, term=n)"),
    ("V(t)", "if(t = n, S, v() * (S * q(x + t) + p(x + t) * V(t + 1)) - P)"),
    ("at_issue", "V(0)"),
    ("halfway", "V(10)"),
];

fn reserve_sheet() -> Sheet {
    let sign = |name: &str| if name.contains('(') { ":=" } else { "=" };
    let mut sheet = sheet(&["sold = policy(x, \"endowment\", S, term=n)"]);
    sheet.enter_all(RESERVE.map(|(name, formula)| format!("{name} {} {formula}", sign(name))));
    sheet
}

fn value(sheet: &mut Sheet, formula: &str) -> f64 {
    let cell = sheet.enter(formula).cell;
    sheet.value(cell).and_then(|value| value.quantity()).unwrap().value()
}

fn shown(sheet: &mut Sheet, formula: &str) -> String {
    let cell = sheet.enter(formula).cell;
    sheet.value(cell).unwrap().to_string()
}

#[track_caller]
fn assert_fails(sheet: &mut Sheet, formula: &str, words: &str) {
    let cell = sheet.enter(formula).cell;
    let error = sheet.value(cell).map(|value| value.to_string()).unwrap_err().to_string();
    assert!(error.contains(words), "`{words}` is not in: {error}");
}

#[track_caller]
fn assert_agree(sheet: &mut Sheet, one: &str, other: &str) {
    let (found, expected) = (value(sheet, one), value(sheet, other));
    assert!((found - expected).abs() < 1e-9 * expected.abs().max(1.0), "{found} and {expected}");
}

#[test]
fn a_recursive_reserve_is_the_prospective_one_and_follows_its_cells() {
    let mut sheet = reserve_sheet();
    for change in ["interest = 5%", "interest = 3%", "x = 55", "table = \"gerber\""] {
        sheet.enter(change);
        assert!(value(&mut sheet, "max(abs(V(0..n) - reserve(sold, 0..n)))") < 1e-7, "{change}");
        assert_agree(&mut sheet, "halfway", "reserve(sold, 10)");
    }
}

#[test]
fn recursion_goes_deep_on_a_small_stack_and_each_call_is_worked_out_once() {
    let work = || {
        let mut sheet = sheet(&[
            "total(k) := if(k = 0, 0, k + total(k - 1))",
            "fib(k) := if(k < 2, k, fib(k - 1) + fib(k - 2))",
            "even(k) := if(k = 0, 1, odd(k - 1))",
            "odd(k) := if(k = 0, 0, even(k - 1))",
            "grown(k, amount) := if(k = 0, amount, grown(k - 1, amount / v()))",
            "rate(k) := if(k = 0, 5%, i(interest=rate(k - 1)))",
            "age(k) := if(k = 0, 40, 40 + 0.0001 * annuity_due(age(k - 1), term=1))",
            "last = 70",
        ]);
        assert_eq!(value(&mut sheet, "total(5000)"), 12_502_500.0);
        assert_eq!(value(&mut sheet, "fib(last)"), 190_392_490_709_135.0);
        assert_eq!(value(&mut sheet, "odd(5001)"), 1.0);
        assert_agree(&mut sheet, "ln(grown(5000, 1))", "5000 * delta()");
        assert_agree(&mut sheet, "rate(5000)", "5%");
        for call in ["total(5000)", "rate(5000)", "age(5000)"] {
            assert!(shown(&mut sheet, &format!("explain({call})")).starts_with(call));
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn monthly_steps_reach_their_end() {
    let mut sheet = sheet(&["alive(t) := if(t = 0, 1, alive(t - 1/12) * (1 - 0.02 / 12))"]);
    assert_agree(&mut sheet, "alive(40)", "(1 - 0.02 / 12)^480");
    sheet.enter("halvings(a) := if(a < 1e-15, 0, 1 + halvings(a - a / 2))");
    assert_eq!(value(&mut sheet, "halvings(1)"), 50.0);
}

#[test]
fn a_function_hides_only_the_built_in_of_its_own_spelling_whenever_it_is_defined() {
    let mut sheet = sheet(&["mine = V(2)", "theirs = v(2)", "count = claims(3)"]);
    assert_eq!(number(&sheet, "mine"), number(&sheet, "theirs"));
    assert!(sheet.get("count").is_err());
    assert_eq!(sheet.enter("V(t) := 10 * t").recalculated.len(), 1);
    sheet.enter("claims(t) := t + 1");
    assert_eq!([number(&sheet, "mine"), number(&sheet, "count")], [20.0, 4.0]);
    assert!(number(&sheet, "theirs") < 1.0);
    // A cell of that name hides no function.
    sheet.enter("V = 7");
    assert_eq!(number(&sheet, "mine"), number(&sheet, "theirs"));
}

#[test]
fn arguments_go_by_place_or_by_name_and_lists_give_lists() {
    let mut sheet =
        sheet(&["a = 100", "f(a, b) := a - b", "twice(g, x) := g(g(x))", "h(x) := 3 * x"]);
    assert_eq!(value(&mut sheet, "f(b=1, a=5)"), 4.0);
    assert_eq!(value(&mut sheet, "sum(f([5, 7], [1, 2]) * [1, 10])"), 54.0);
    assert_eq!(value(&mut sheet, "count(h([]))"), 0.0);
    assert_eq!(value(&mut sheet, "sum(index(h([[1, 2], [3, 4]]), 2))"), 21.0);
    sheet.enter("nine = twice(h, 1)");
    sheet.enter("h(x) := 4 * x");
    assert_eq!(number(&sheet, "nine"), 16.0);
    assert_fails(&mut sheet, "f([1, 2], [1, 2, 3])", "one list has 2 items and another 3");
}

#[test]
fn an_argument_named_after_a_part_of_the_basis_is_used_as_it() {
    let mut sheet = sheet(&[
        "by_rate(interest) := annuity_due(40) + v(3)",
        "by_table(table) := annuity_due(joint(60, 60))",
        "between(fractional_ages) := p(40, 0.5)",
        "gerber = basis(\"gerber\", 5%)",
    ]);
    assert_agree(&mut sheet, "by_rate(3%)", "annuity_due(40, interest=3%) + 1.03^-3");
    assert_agree(&mut sheet, "by_table(\"gerber\")", "annuity_due(joint(60, 60, basis=gerber))");
    assert_agree(&mut sheet, "1e6 * between(\"constant_force\")", "1e6 * sqrt(p(40))");
}

#[test]
fn what_ifs_reach_through_functions() {
    let mut sheet = reserve_sheet();
    sheet.enter("P = 3000");
    assert_agree(&mut sheet, "goal_seek(V(0), 0, by=P)", "net_premium(sold)");
    sheet.enter("needed(t) := goal_seek(V(t), 0, by=P)");
    assert_agree(&mut sheet, "needed(5)", "S * endowment(45, 15) / annuity_due(45, term=15)");
    assert_agree(&mut sheet, "column(data_table(V(k), k=0..20), \"V\", 10)", "halfway");
    let at_three = value(&mut sheet, "column(data_table(V(10), interest=[3%]), \"V\", 3%)");
    sheet.enter("interest = 3%");
    assert_eq!(at_three, number(&sheet, "halfway"));
}

#[test]
fn a_function_is_a_law_a_benefit_or_an_intensity() {
    let mut sheet = sheet(&[
        "B = 0.0001",
        "mu(age) := B * 1.1^age",
        "left(age) := if(age < 100, 1 - age / 100, 0)",
        "rising(t) := if(t <= 1, 1, rising(t - 1) + 1)",
        "own = law(force=mu)",
        "chance = p(40, 30, table=own)",
    ]);
    sheet.enter("B = 0.0002");
    assert_agree(&mut sheet, "chance", "p(40, 30, table=gompertz(B, 1.1))");
    assert_agree(&mut sheet, "force(60, table=law(survival=left, ending_at=100))", "1 / 40");
    assert_agree(
        &mut sheet,
        "insurance(40, term=20, pattern=rising)",
        "insurance(40, term=20, pattern=\"increasing\")",
    );
    let staying = "p(start(markov_model([[\"alive\", \"dead\", mu]]), \"alive\", 40), 30)";
    assert_agree(&mut sheet, staying, "chance");
    assert_fails(&mut sheet, "p(40, table=mu)", "write law(force=mu)");
    sheet.enter_all([
        "bad(age) := ln(50 - age)",
        "two(a, b) := a",
        "loop(a) := p(a, table=law(force=loop))",
    ]);
    assert_fails(&mut sheet, "p(49.9, table=law(force=bad))", "in bad(50.025): ln");
    assert_fails(&mut sheet, "law(force=two)", "`two` must take one argument");
    assert_fails(&mut sheet, "loop(40)", "a rule inside more than 8");
}

#[test]
fn faults_name_the_function_and_the_argument_and_spare_the_other_cells() {
    let mut sheet = sheet(&[
        "up(t) := up(t + 1) + 1",
        "f(t) := g(t) + 1",
        "g(t) := f(t)",
        "ratio(t) := if(t = 9, 0, ratio(t + 1) + 1 / (t - 7))",
        "wide(a, b) := if(a * b = 0, 1, wide(a - 1, b) + wide(a, b - 1))",
        "scaled(k) := if(k = 0, gompertz(0.0001, 1.1), scale_force(scaled(k - 1), 1.001))",
        "endless = up(0)",
        "good = 6 * 7",
    ]);
    assert_fails(&mut sheet, "endless", "the calls from up(0) do not end: up(20000)");
    assert_fails(&mut sheet, "f(3)", "f(3) → g(3) → f(3)");
    assert_fails(&mut sheet, "ratio(0)", "in ratio(7): 1 / (7 − 7) is not a finite number");
    assert_fails(&mut sheet, "up(1, 2)", "too many arguments for up(t)");
    assert_fails(&mut sheet, "up()", "`t` is missing from up(t)");
    assert_fails(&mut sheet, "up(s=1)", "no argument of `up` named `s`");
    assert_fails(&mut sheet, "wide(1000, 1000)", "more than 200000 calls");
    assert_fails(&mut sheet, "p(40, table=scaled(5000))", "in scaled(100)");
    assert!(value(&mut sheet, "p(40, table=scaled(99))") < 1.0);
    assert_fails(&mut sheet, "h(t, t) := 1", "two arguments are named `t`");
    assert_fails(&mut sheet, "h(0) := 1", "if(t = 0, 1, …)");
    assert_fails(&mut sheet, "h(1)", "needs `h`, which failed");
    assert_fails(&mut sheet, "h(t) := t * intrest", "there is no cell `intrest`");
    assert_fails(&mut sheet, "y := 3", "a cell is defined by `=`");
    sheet.enter("h(t) := t * y");
    assert_fails(&mut sheet, "y = h(1)", "y → h → y");
    assert_eq!(number(&sheet, "good"), 42.0);
}

#[test]
fn a_statement_that_may_be_misread_gets_a_note() {
    let mut sheet = sheet(&["x = 40", "premium = 1 / annuity_due(x)", "f(t) := t"]);
    let mut notes = |statement: &str| {
        let cell = sheet.enter(statement).cell;
        sheet.notes(cell).join(" ")
    };
    assert!(
        notes("f(2) = 4").contains("`:=`") && notes("insurance(40) = 0.25").contains("comparison")
    );
    assert!(notes("by_age(x) := premium").contains("never uses its argument `x`"));
    assert_eq!(notes("f(2) == 4") + &notes("same = f(2) = 4") + &notes("level(x) := 0.02"), "");
    assert_eq!(value(&mut sheet, "f(2) = 4"), 0.0);
    assert_fails(&mut sheet, "g(t) = t^2", "`:=`");
}

#[test]
fn a_function_has_help_completion_working_a_grid_and_a_chart() {
    let mut sheet = reserve_sheet();
    sheet.enter_all(["help(\"at_risk\")", "at_risk(t) := S - V(t)  # the net amount"]);
    assert!(shown(&mut sheet, "help(\"at_risk\")").contains("S - V(t)  # the net amount"));
    assert!(shown(&mut sheet, "help()").contains("Your own: V, at_risk"));
    assert!(
        shown(&mut sheet, "help(V)").contains("V(t) :=")
            && shown(&mut sheet, "help(\"v\")").contains("v(t?")
    );
    assert_eq!(sheet.complete("at_r", 4).1, ["at_risk("]);
    assert_eq!(sheet.complete("V(", 2).1[0], "t=");
    assert!(sheet.inspect("1 + V(3", 7).unwrap().starts_with("V(t) :="));
    let working = shown(&mut sheet, "explain(V(18))");
    assert!(working.contains("V(18) = v(1) × (S × q_58 + p_58 × V(19)) − P"), "{working}");
    let grid = shown(&mut sheet, "[V(18..20), at_risk(18..20)]");
    let words: Vec<&str> =
        grid.split_whitespace().filter(|word| !word.starts_with(['-', '─'])).collect();
    assert_eq!(words[..8], ["V,", "at_risk", "by", "t", "t", "V", "at_risk", "18"], "{grid}");
    assert!(shown(&mut sheet, "chart(V(0..n))").contains("V by t"));
}

#[test]
fn eval_takes_definitions_before_its_formula() {
    let eval = |arguments: &[&str]| {
        let (status, out, _) = run_eval(arguments);
        (status, out)
    };
    let nine = (0, "{\"notes\":[],\"value\":9.0}\n".to_owned());
    assert_eq!(eval(&["f(t) := t^2", "f(3)", "--json"]), nine);
    assert_eq!(eval(&["--json", "f(t) := t^k; k = 2; f(3)"]), nine);
    assert_eq!(eval(&["f(t) := t^2\nf(3)", "--json"]), nine);
    assert_eq!(eval(&["4 +\n5", "--json"]), nine);
    assert_eq!(eval(&["f(t) := 1 +", "9"]), (1, String::new()));
    assert_eq!(eval(&["k = 1", "k = 2", "k"]), (1, String::new()));
}

/// The cells under the header `name` on a sheet, from the top.
fn column(cells: &Cells, sheet: &str, name: &str, rows: u32) -> Vec<String> {
    let is_header = |((on, cell), text): &(&(String, String), &calamine::Data)| {
        on == sheet && !cell.starts_with('A') && **text == *name
    };
    let ((_, header), _) = cells.values.iter().find(is_header).unwrap();
    let (letter, row) = header.split_at(1);
    let row: u32 = row.parse().unwrap();
    (row + 1..=row + rows).map(|row| format!("{letter}{row}")).collect()
}

#[test]
fn a_function_of_whole_times_is_a_column_whose_cells_refer_to_their_neighbours() {
    let desk = desk_with(&RESERVE);
    desk.calc("in.xlsx -o out.xlsx").succeeds();
    desk.calc("out.xlsx -o again.xlsx").succeeds();
    let cells = Cells::read(&desk.path("again.xlsx"));
    let addresses = column(&cells, "Working", "V", 21);
    let formula = |sheet: &str, cell: &str| &cells.formulas[&(sheet.to_owned(), cell.to_owned())];
    for (cell, below) in addresses.iter().zip(&addresses[1..]) {
        let (text, time) = (formula("Working", cell), format!("A{}", &cell[1..]));
        assert!(text.contains(below) && text.contains(&time), "{cell}: {text}");
    }
    assert_eq!(formula("Cells", "D12"), &format!("Working!{}", addresses[10]));
    // The term shaped the column, and the others did not.
    let remark = |row: u32| cells.values[&("Cells".to_owned(), format!("E{row}"))].to_string();
    assert!(remark(6).starts_with("Fixed"));
    assert_eq!([remark(5), remark(7), remark(8)], ["An input"; 3]);
}

#[test]
fn a_failed_function_on_the_sheet_is_named_and_hides_its_built_in_all_the_same() {
    let rows = [
        ("V(t)", "t"),
        ("V(s)", "s"),
        ("uses", "V(1)"),
        ("up(t)", "up(t + 1)"),
        ("far", "up(0)"),
        ("good", "12"),
    ];
    let desk = desk_with(&rows);
    let run = desk.calc("in.xlsx -o out.xlsx").fails_saying("2 rows are named `V`");
    run.fails_saying("needs `V`").fails_saying("up(0) do not end");
    assert_eq!(Cells::read(&desk.path("out.xlsx")).number("Cells", "D10"), 12.0);
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_recalculates_the_column_of_a_function() {
    let desk = desk_with(&RESERVE);
    desk.calc("in.xlsx -o out.xlsx").succeeds();
    let mut saving = Sheet::new(Files::reading_and_writing(desk.folder()));
    saving.enter_all(["x = 40", "n = 20", "S = 100000", "interest = 5%", "V(0..n)"]);
    saving.enter_all([format!("P = {}", RESERVE[4].1), format!("V(t) := {}", RESERVE[5].1)]);
    shown(&mut saving, "save(\"saved.xlsx\")");

    let mut engine = reserve_sheet();
    let mut packages = ["out.xlsx", "saved.xlsx"].map(|name| Package::open(&desk.path(name)));
    for (name, value) in [("interest", 0.031), ("x", 52.0), ("S", 7000.0)] {
        packages.iter_mut().for_each(|package| package.set_named(name, value));
        engine.enter(&format!("{name} = {value}"));
    }
    for file in recalculate(&packages, desk.folder()) {
        let cells = Cells::read(&file);
        for (t, cell) in column(&cells, "Working", "V", 21).iter().enumerate() {
            let expected = value(&mut engine, &format!("reserve(sold, {t})"));
            let found = cells.number("Working", cell);
            assert!((found - expected).abs() < 1e-8, "V({t}) is {found}, not {expected}");
        }
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn in_libreoffice_every_input_that_is_left_live_is_followed_through_functions() {
    let rows = [
        ("age", "40"),
        ("cap", "1500"),
        ("growth", "0.04"),
        ("early", "100"),
        ("late", "300"),
        ("premium(x)", "1 / annuity_due(x)"),
        ("fund(t)", "if(t = 0, 1000, if(fund(t - 1) > cap, cap, fund(t - 1) * (1 + growth)))"),
        ("alive(k)", "if(k = 0, 1, alive(k - 1) - dying(k - 1))"),
        ("dying(k)", "alive(k) * q(age + k)"),
        ("benefit(t)", "if(t <= 5, early, late)"),
        ("a", "premium(age) + premium(40)"),
        ("b", "fund(8)"),
        ("c", "sum(dying(0..9))"),
        ("d", "insurance(50, term=10, pattern=benefit)"),
    ];
    let changes =
        [("age", 47.0), ("cap", 1200.0), ("growth", 0.07), ("early", 9.0), ("late", 77.0)];
    let desk = desk_with(&rows);
    desk.calc("in.xlsx -o out.xlsx").succeeds();
    let written = Cells::read(&desk.path("out.xlsx"));
    let mut package = Package::open(&desk.path("out.xlsx"));
    for (row, (name, value)) in (5..).zip(changes) {
        assert_eq!(written.values[&("Cells".to_owned(), format!("E{row}"))], "An input", "{name}");
        package.set("Cells", &format!("B{row}"), value);
    }
    let edited = recalculate(&[package], desk.folder()).remove(0);
    std::fs::copy(&edited, desk.path("edited.xlsx")).unwrap();
    desk.calc("edited.xlsx -o fresh.xlsx").succeeds();
    let (live, fresh) = (Cells::read(&edited), Cells::read(&desk.path("fresh.xlsx")));
    for cell in (15..=18).map(|row| format!("D{row}")) {
        let [before, live, fresh] =
            [&written, &live, &fresh].map(|cells| cells.number("Cells", &cell));
        assert!((live / fresh - 1.0).abs() < 1e-10 && (live / before - 1.0).abs() > 1e-3, "{cell}");
    }
}
