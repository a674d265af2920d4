//! Policies on two lives.

use super::libreoffice::address;
use super::{Desk, assert_same_results, number, results_of};
use crate::libreoffice::{Cells, Package, recalculate};
use lifesheet::prelude::*;

/// The last row pays within the year, and so has no short formula.
const POLICIES: &str = "plan,age,table,age_2,table_2,status,sum_assured,term,defer,premium_term,duration,frequency\n\
    endowment,40,gerber,37,sult,joint,1000,20,,,5,\nwhole_life,35,sssm,60,gerber,last_survivor,1000,,,25,7,\n\
    annuity,65,gerber,60,sssm,reversionary,1000,,,10,3,\nterm,50,sult,55,sult,last_survivor,1000,15,5,,8,\n\
    pure_endowment,50,sult,45,gerber,joint,1000,15,,,15,\nterm,40,gerber,37,sult,joint,1000,20,,,5.5,12\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.put("in.csv", POLICIES);
    desk
}

#[test]
fn rows_have_the_values_of_the_general_engine_and_survive_the_round_trip() -> Result<()> {
    let desk = desk();
    let rows = desk.rows("in.csv --interest 5%");
    let (joint, last) = (Status::joint, Status::last_survivor);
    let covers = [
        (endowment(20).on(joint()), annuity_due().term(20).on(joint())),
        (insurance().on(last()), annuity_due().term(25).on(last())),
        (annuity_due().reversionary("x", "y"), annuity_due().term(10).on(joint())),
        (insurance().term(15).defer(5).on(last()), annuity_due().term(20).on(last())),
        (pure_endowment(15).on(joint()), annuity_due().term(15).on(joint())),
        (insurance().term(20).on(joint()), annuity_due().term(20).monthly().on(joint())),
    ];
    assert_eq!(rows.len(), covers.len());
    for (row, (benefits, premiums)) in rows.iter().zip(covers) {
        let life = |table: &str, age| LifeTable::built_in(&row[table])?.lifetime(number(row, age));
        let lives = Lives::new([("x", life("table", "age")?), ("y", life("table_2", "age_2")?)])?;
        let policy =
            lives.at_interest(Interest::effective(0.05)?).price(benefits * 1000, premiums)?;
        let expected = [
            policy.single_premium(),
            policy.net_premium(),
            policy.reserve(&["x", "y"], number(row, "duration"))?,
        ];
        for (header, expected) in results_of(row).zip(expected) {
            assert!((number(row, header) - expected.value()).abs() < 1e-9, "{expected} in {row:?}");
        }
    }
    desk.calc("in.csv --interest 5% -o out.xlsx").succeeds();
    assert_same_results(&desk.rows("out.xlsx"), &rows);
    desk.calc("in.csv --interest 5% --policy 2").succeeds();
    Ok(())
}

#[test]
fn gross_values_are_those_of_the_joint_status_as_one_life() -> Result<()> {
    use lifesheet::contract::PolicyRecord;
    let record = r#"{"plan":"endowment","age":40,"sum_assured":1000,"term":20,"defer":0,"duration":6,"timing":"end_of_year",
        "frequency":1,"payments":1,"count":1,"second_life":{"age":35,"status":"joint"}}"#;
    let record: PolicyRecord = serde_json::from_str(record).unwrap();
    let (table, interest) = (LifeTable::gerber(), Interest::effective(0.04)?);
    let costs = Expenses::new()
        .initial(Per::Policy, 30)
        .initial(Per::Premium, 0.4)
        .renewal(Per::Premium, 0.05)
        .renewal(Per::Sum, 0.002);
    let basis = Basis::new(&table, &interest);
    let values = basis.value_two_lives(&basis, &record, Some(&costs))?;
    let joint = Lives::new([("x", table.lifetime(40)?), ("y", table.lifetime(35)?)])?.joint()?;
    let policy =
        joint.at_interest(interest).price(Policy::new(endowment(20) * 1000).expenses(costs))?;
    assert!((values.gross_premium - policy.gross_premium().value()).abs() < 1e-10);
    assert!((values.gross_reserve - policy.gross_reserve(6)?.value()).abs() < 1e-10);
    Ok(())
}

#[test]
fn a_bad_second_life_is_blamed_on_its_cell() {
    let desk = Desk::new();
    desk.put("in.csv", "plan,age,age_2,status,sum_assured,term\nterm,40,140,joint,1,5\nterm,40,40,reversionary,1,5\nterm,40,40,joint,1,5\n");
    let rows = desk.rows("in.csv --table gerber --interest 5%");
    assert!(
        rows[0]["problem"].contains("C2") && rows[0]["problem"].contains("140"),
        "{:?}",
        rows[0]
    );
    assert!(rows[1]["problem"].contains("must be `annuity`") && rows[2]["problem"].is_empty());
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_follows_both_ages_both_tables_and_the_interest() {
    let desk = desk();
    desk.calc("in.csv --interest 5% -o out.xlsx").succeeds();
    let original = Cells::read(&desk.path("out.xlsx"));
    let mut packages = [(); 3].map(|()| Package::open(&desk.path("out.xlsx")));
    for (package, interest) in packages[1..].iter_mut().zip([0.0, 0.07]) {
        package.set_named("interest", interest);
        package.set("gerber", "B71", 0.0345);
        package.set("sult", "B61", 0.0123);
        for (policy, header, value) in [
            (0, "age", 47.0),
            (0, "age_2", 70.0),
            (0, "term", 33.0),
            (1, "duration", 30.0),
            (2, "age_2", 41.0),
            (3, "duration", 2.0),
        ] {
            package.set("Results", &address(&original, header, policy), value);
        }
    }
    let files = recalculate(&packages, desk.folder());
    assert_eq!(original.differences(&Cells::read(&files[0])), [""; 0]);
    for file in &files[1..] {
        std::fs::copy(file, desk.path("saved.xlsx")).unwrap();
        let (cells, rows) = (Cells::read(file), desk.rows("saved.xlsx"));
        for (policy, row) in rows.iter().enumerate() {
            for header in results_of(row) {
                let found = cells.number("Results", &address(&original, header, policy));
                let is_right = if policy == 5 {
                    found.is_nan()
                } else {
                    (found - number(row, header)).abs() < 1e-7
                };
                assert!(is_right, "{header} is {found} in {row:?}");
            }
        }
    }
}
