use super::*;
use crate::quantity::{Domain, Format, Quantity, Requirement, Schedule, given};

#[test]
fn any_text_gives_a_legal_and_distinct_defined_name() {
    let mut placement = Placement::default();
    let cell = placement.add_sheet("a").at(0, 0).run(1);
    let wanted =
        ["q65", "A40", "c", "r", "R1C1", "p", "P", "true", "2nd rate", "ä₄₀", "", "C", "q_65"];
    let names = wanted.map(|wanted| placement.define(wanted, Scope::Workbook, cell));
    assert_eq!(
        names,
        [
            "q_65",
            "A_40",
            "c_",
            "r_",
            "R_1C1",
            "p",
            "P_2",
            "true_",
            "_2nd_rate",
            "ä",
            "value",
            "C_2",
            "q_65_2"
        ]
    );
    assert!(names.iter().all(|name| rust_xlsxwriter::utility::check_name(name).is_ok()));
}

#[test]
fn sheets_share_local_names_but_never_hide_a_global_one() {
    let mut placement = Placement::default();
    let [a, b] = ["a", "b"].map(|name| placement.add_sheet(name));
    let scopes = [Scope::Sheet(a), Scope::Sheet(b), Scope::Workbook];
    assert_eq!(
        scopes.map(|scope| placement.define("i", scope, a.at(0, 0).run(1))),
        ["i", "i", "i_2"]
    );
}

#[test]
fn any_text_gives_a_legal_and_distinct_sheet_name() {
    let mut placement = Placement::default();
    let long = "x".repeat(40);
    let names = ["'a/b'", "A B", "History", "[]", &long, &long].map(|wanted| {
        let sheet = placement.add_sheet(wanted);
        placement.sheet_name(sheet).to_owned()
    });
    assert_eq!(
        names,
        ["a b", "A B (2)", "History (2)", "Sheet", &long[..31], &format!("{} (2)", &long[..27])]
    );
}

#[test]
fn a_node_is_referred_to_wherever_it_has_its_home() {
    let mut placement = Placement::default();
    let [here, there] = ["Here", "Over there"].map(|name| placement.add_sheet(name));
    let i = given("i", 0.05);
    let first = 1 + &i;
    let schedule = Schedule::new("").column("fund", [first.clone(), &first * &first]);
    placement.put_named(&i, here.at(0, 1), "i", Scope::Sheet(here));
    ColumnBlock::new(here.at(2, 0), schedule.columns().to_vec()).place(
        &mut placement,
        "",
        Scope::Workbook,
    );
    assert_eq!(placement.formula(&first, here.at(3, 0)), "1+i");
    assert_eq!(placement.formula(&schedule.columns()[0].cells()[1], here.at(4, 0)), "A4*A4");
    let sum = schedule.total("fund").unwrap() * &i - &first;
    assert_eq!(placement.formula(&sum, there.at(0, 0)), "SUM(fund)*Here!B1-Here!A4");
}

#[test]
fn requirements_reach_the_givens_below_them() {
    let [a, b, c, d, e] =
        [("a", 1.0), ("b", 2.0), ("c", 2.5), ("d", 3.0), ("e", 4.5)].map(|(n, v)| given(n, v));
    let through_column = Schedule::new("").column("x", [&a * 2]).total("x").unwrap();
    let result = Quantity::figure(1.0, "search", vec![through_column])
        .requiring(&(&b + &c + e.floor()), Requirement::Whole)
        .requiring(&d, Requirement::Between(0.0, 9.0));
    let requirements = Requirements::of([&result]);
    let input = |min, max, whole| InputRule::Input(Domain { min, max, whole });
    let (low, high) = (f64::NEG_INFINITY, f64::INFINITY);
    assert_eq!(
        [&a, &b, &c, &d, &e].map(|given| requirements.entry(given)),
        [
            InputRule::Fixed,
            input(low, high, true),
            InputRule::Fixed,
            input(0.0, 9.0, false),
            input(low, high, false)
        ]
    );
}

#[test]
fn bounds_on_a_computed_quantity_limit_its_givens() {
    let [x, n, delta, far] =
        [("x", 40.0), ("n", 5.0), ("delta", 0.05), ("far", 1.0)].map(|(n, v)| given(n, v));
    let result = given("result", 1)
        .requiring(&(&x + 2 * &n).named("age"), Requirement::Between(20.0, 99.0))
        .requiring(&(delta.exp() - 1), Requirement::Between(f64::NEG_INFINITY, 1.0))
        .requiring(
            &(0..1000).fold(far.clone(), |sum, _| sum + 1),
            Requirement::Between(0.0, 2000.0),
        );
    let requirements = Requirements::of([&result]);
    let input = |min, max| InputRule::Input(Domain { min, max, whole: false });
    let most_force = (std::f64::consts::LN_2 * 1e6).floor() / 1e6;
    assert_eq!(
        [&x, &n, &delta, &far].map(|given| requirements.entry(given)),
        [
            input(10.0, 89.0),
            input(-10.0, 29.5),
            input(f64::NEG_INFINITY, most_force),
            InputRule::Fixed
        ]
    );
}

#[test]
fn an_undefined_result_is_refused_with_its_step_and_cell() {
    let mut placement = Placement::default();
    let id = placement.add_sheet("Working");
    let mut sheet = SheetWriter::new(&placement, id).unwrap();
    let ratio = given("a", 1) / given("b", 0) + 1;
    let error = sheet.quantity(id.at(8, 3), &ratio, &mut placement, Style::Plain, "0").unwrap_err();
    assert_eq!(error.to_string(), "sheet `Working`, cell D9: 1 / 0 is not a finite number");
}

#[test]
fn the_general_format_fits_its_values() {
    let fitted = |values: &[f64]| number_format(Format::General, values);
    assert_eq!(fitted(&[2023.0, 2024.0]), "General");
    assert_eq!(fitted(&[100_000.0]), "#,##0");
    assert_eq!(fitted(&[0.001_234_567_8, 1.0]), "#,##0.000000");
    assert_eq!(fitted(&[7136.34370025]), "#,##0.0###");
}
