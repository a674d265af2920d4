use super::formula::{Cells, formula};
use super::node::{Expr, NodeId};
use super::*;

/// Refers to givens by name, and counts the parts that are set aside.
#[derive(Default)]
struct Names(Vec<NodeId>);

impl Cells for Names {
    fn reference(&mut self, quantity: &Quantity) -> Option<String> {
        match quantity.expr() {
            Some(Expr::Given(given)) => Some(given.name.to_string()),
            _ => self.0.contains(&quantity.id()?).then(|| "aside".to_owned()),
        }
    }
    fn set_aside(&mut self, quantity: &Quantity) -> Option<String> {
        self.0.extend(quantity.id());
        Some("aside".to_owned())
    }
    fn cell(&mut self, column: &Column, row: usize) -> String {
        format!("{}{row}", column.heading().name)
    }
    fn range(&mut self, column: &Column) -> String {
        column.heading().name.clone()
    }
}

fn spreadsheet(quantity: &Quantity) -> String {
    formula(quantity, &mut Names::default())
}

#[test]
fn one_tree_has_three_readings() {
    let (i, n) = (given("i", 0.25), given("n", 2));
    let annuity = ((1 - (1 + &i).pow(-&n)) / &i).named("a");
    assert!((annuity.value() - 1.44).abs() < 1e-15);
    let sides: Vec<String> = Step::of(&annuity).sides().into_iter().map(|side| side.text).collect();
    assert_eq!(sides, ["a", "(1 − (1 + i)^(−n)) / i", "(1 − (1 + 0.25)^(−2)) / 0.25", "1.44"]);
    assert_eq!(spreadsheet(&annuity), "(1-(1+i)^(-n))/i");
}

#[test]
fn formulas_bracket_what_a_spreadsheet_would_read_otherwise() {
    let (a, b) = (given("a", 2), given("b", 3));
    assert_eq!(spreadsheet(&-a.pow(2)), "-(a^2)");
    assert_eq!(spreadsheet(&(-&a).pow(2)), "(-a)^2");
    assert_eq!(spreadsheet(&a.pow(b.pow(2))), "a^(b^2)");
    assert_eq!(spreadsheet(&a.pow(&b).pow(2)), "(a^b)^2");
    assert_eq!(spreadsheet(&(&a - (&b - -1))), "a-(b-(-1))");
    assert_eq!(spreadsheet(&(&a / (&a * &b))), "a/(a*b)");
    assert_eq!(spreadsheet(&a.is_below(&b).max(0)), "MAX(1*(a<b),0)");
}

#[test]
fn an_undefined_result_names_its_step() {
    let ratio = (given("a", 1) / given("b", 0) + 1).min(5) + Quantity::from(-1).sqrt();
    assert_eq!(ratio.finite().unwrap_err().message(), "√(−1) is not a finite number");
}

#[test]
fn a_very_deep_tree_is_read_and_dropped() {
    let one = given("a", 1);
    let sum: Quantity = (0..200_000).map(|_| &one).sum();
    assert_eq!(sum.value(), 200_000.0);
    assert!(spreadsheet(&sum).starts_with("aside+a+"));
    assert_eq!(sum.explain().givens.len(), 1);
    let doubled = (0..100_000).fold(one, |sum, _| (&sum + &sum) / 2);
    assert!(spreadsheet(&doubled).len() < 500);
}

#[test]
fn a_sum_over_rows_has_the_same_value_on_both_kinds_of_number() {
    fn weighted<R: Real>(times: &Column, v: R) -> R {
        R::sum_over([times], |[t]| v.raised_to(&t) * t.below(&R::from(2.0)))
    }
    let schedule = Schedule::new("").column("t", 0..4);
    let sum = weighted(&schedule.columns()[0], given("v", 0.5));
    assert_eq!((sum.value(), weighted(&schedule.columns()[0], 0.5)), (1.5, 1.5));
    assert_eq!(spreadsheet(&sum), "SUMPRODUCT(v^t*(t<2))");
}

#[test]
fn names_become_symbols_and_stay_text() {
    assert_eq!(Symbol::new("mu_x").latex, r"{\mu}_{x}");
    assert_eq!(Symbol::new("q65").text, "q_65");
    assert_eq!(Symbol::new(r"5% \b{$").latex, r"\mathrm{5\%\ {\backslash}b\{\$}");
}

#[test]
fn numbers_are_shown_to_eight_digits() {
    let shown = [0.1 + 0.2, -1234567.891, 100.0, 2.7e-9, -0.0].map(number::general);
    assert_eq!(shown, ["0.3", "-1,234,567.89", "100", "2.7e-9", "0"]);
    assert_eq!(Format::Money.show(-0.001), "0.00");
    assert_eq!(given("a", 1.005).round(2).value(), 1.01);
}

#[test]
fn the_normal_distribution_is_right_to_the_last_digits() {
    assert!((Quantity::from(1.0).normal_cdf().value() - 0.841_344_746_068_542_9).abs() < 1e-15);
    assert!(
        (Quantity::from(0.95).normal_quantile().value() - 1.644_853_626_951_472_2).abs() < 1e-14
    );
}
