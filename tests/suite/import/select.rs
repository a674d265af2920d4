//! Select grids.

use super::{assert_says, by_age, l, lines, q, read, read_with, refusal};
use lifesheet::ErrorKind;
use lifesheet::import::{FoundTable, SelectBy, TableKind, TableOptions};

/// The rate in policy `year` of a life selected at `age`.
fn select(age: u32, year: u32) -> f64 {
    q(age + year - 1, [0.5, 0.8, 1.0][year as usize - 1])
}

fn issue_rows() -> String {
    lines(40..=80, |x| format!("{x},{},{},{}", select(x, 1), select(x, 2), select(x, 3)))
}

fn attained_rows() -> String {
    lines(40..=80, |x| format!("{x},{},{},{}", select(x, 1), select(x - 1, 2), select(x - 2, 3)))
}

#[track_caller]
fn assert_select(table: &FoundTable) {
    assert_eq!(table.kind, TableKind::Select);
    let survival = table.life_table().unwrap().lifetime(50).unwrap().p(4).unwrap().value();
    let expected =
        (1.0 - select(50, 1)) * (1.0 - select(50, 2)) * (1.0 - q(52, 1.0)) * (1.0 - q(53, 1.0));
    assert!((survival - expected).abs() < 1e-12, "{survival} is not {expected}: {table}");
}

#[test]
fn headers_that_say_which_age_a_row_is() {
    for header in [
        "Issue age,1,2,Ultimate",
        "x,q[x],q[x]+1,qx+2",
        "Age at entry,Year 1,Year 2,Years 3+",
        "[x],0,1,2+",
    ] {
        assert_select(read(&format!("{header}\n{}", issue_rows())).only().unwrap());
    }
    for header in [
        "Attained age,1,2,Ult.",
        "x,q[x],q[x-1]+1,qx",
        "Values of q[x-t]+t\nAge,Duration 0,Duration 1,Durations 2+",
    ] {
        assert_select(read(&format!("{header}\n{}", attained_rows())).only().unwrap());
    }
}

#[test]
fn a_grid_that_does_not_say_asks() {
    for (rows, by) in [(issue_rows(), SelectBy::Issue), (attained_rows(), SelectBy::Attained)] {
        let text = format!("Age,0,1,2\n{rows}");
        assert_eq!(refusal(&text).kind(), ErrorKind::Ambiguous);
        assert_says(refusal(&text), "(SelectBy::Issue)` or `select_by = Some(SelectBy::Attained)`");
        assert_select(
            read_with(&text, &TableOptions::default().select_by(by)).unwrap().only().unwrap(),
        );
    }
}

#[test]
fn the_steps_at_the_foot_of_a_grid_show_attained_ages() {
    let file = read(&format!(
        "Age,Duration 0,Duration 1,Durations 2+\n{}81,,{},{}",
        attained_rows(),
        select(80, 2),
        q(81, 1.0)
    ));
    assert_select(file.only().unwrap());
    assert_says(file.notes().concat(), "attained age");
}

#[test]
fn ultimate_rates_with_ages_of_their_own() {
    let rows = lines(40..=80, |x| {
        format!("{x},{},{},{},{}", select(x, 1), select(x, 2), select(x, 3), x + 2)
    });
    let tail = lines(83..=90, |x| format!(",,,{},{x}", q(x, 1.0)));
    let file = read(&format!("Age,1,2,Ult.,Att. age\n{rows}{tail}"));
    assert_select(file.only().unwrap());
    assert_eq!(by_age(&file.all()[0]).last().unwrap().0, 90);

    let grid = lines(40..=80, |x| format!("{x},{},{}", select(x, 1), select(x, 2)));
    let ultimate = lines(42..=100, |x| format!("{x},{}", q(x, 1.0)));
    assert_select(
        read(&format!("Issue age,Duration 1,Duration 2\n{grid}\nAge,Ultimate\n{ultimate}"))
            .only()
            .unwrap(),
    );
}

#[test]
fn select_survivors_as_textbooks_print_them() {
    let row = |x| {
        let second = l(x + 2, 1.0) / (1.0 - select(x, 2));
        format!("{x},{},{second},{},{}", second / (1.0 - select(x, 1)), l(x + 2, 1.0), x + 2)
    };
    assert_select(
        read(&format!("[x],l[x],l[x]+1,lx+2,x+2\n{}", lines(40..=80, row))).only().unwrap(),
    );
}

#[test]
fn select_rates_in_long_form() {
    let rows = lines(40..=80, |x| {
        (1..=3).map(|year| format!("{x},{year},{}", select(x, year))).collect::<Vec<_>>().join("\n")
    });
    assert_select(read(&format!("issue_age,duration,q\n{rows}")).only().unwrap());
}

#[test]
fn three_year_survival_from_two_select_rates() {
    let table = read("issue age,1,2,ultimate\n60,0.01,0.02,0.05\n61,0.02,0.03,0.06").all()[0]
        .life_table()
        .unwrap();
    assert!((table.lifetime(60).unwrap().p(3).unwrap().value() - 0.92169).abs() < 1e-12);
}

#[test]
fn a_blank_is_never_zero() {
    let file = read(
        "issue age,1,2,3,4,5,ultimate\n115,0.5,0.6,0.7,0.8,0.9,1\n116,0.6,0.7,0.8,0.9,1,\n\
         117,0.7,0.8,0.9,1,,\n118,0.8,0.9,1,,,",
    );
    let row: Vec<f64> = file.all()[0]
        .rates
        .iter()
        .filter(|rate| rate.age == Some(118))
        .map(|rate| rate.value)
        .collect();
    assert_eq!(row, [0.8, 0.9, 1.0]);
    let life = file.all()[0].life_table().unwrap().lifetime(118).unwrap();
    assert!((life.p(2).unwrap().value() - 0.02).abs() < 1e-12);
    assert_eq!(life.p(3).unwrap().value(), 0.0);
}

#[test]
fn a_hole_in_a_row_is_named() {
    assert_says(
        refusal("issue age,1,2,3,ult\n60,0.1,,0.3,0.4\n61,0.1,0.2,0.3,0.4"),
        "age 60 in year 2 is missing",
    );
}
